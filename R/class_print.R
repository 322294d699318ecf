# The verdicts on the classes, in plain sentences.

#' @export
print.ageing_classes <- function(x, ...) {
  say("Ageing classes of ", short_name(x$data.name),
      if (!is_known_law(x)) paste(":", x$sample))
  say_answer(classes_headline(x), classes_rows(x),
             c(describe_class_basis(x), x$note,
               if (shows_unadjusted_fall(x)) mixture_warning))
  invisible(x)
}

#' @export
print.ageing_classes_groups <- function(x, ...) {
  if (!any(vapply(analysed(x), is_known_law, TRUE))) {
    return(print.agetest_groups(x))
  }
  for (result in x) {
    print(result)
    cat("\n")
  }
  invisible(x)
}

is_known_law <- function(result) {
  is.na(result$level)
}

with_verdict <- function(result, verdict) {
  result$classes$class[result$classes$verdict == verdict]
}

shows_unadjusted_fall <- function(result) {
  !is_known_law(result) && !result$is_adjusted &&
    "ifr" %in% with_verdict(result, "fails")
}

# "IFRA holds", or "IFRA and DMRL hold".
say_of <- function(classes, verb) {
  paste0(list_words(class_labels(classes)), " ", verb,
         if (length(classes) == 1) "s")
}

describe_held_ages <- function(result) {
  if (is_known_law(result)) "at all ages" else
    paste("from age", format_number(result$ages[["from"]]), "to",
          format_age(result$ages[["to"]], result, 3))
}

# What the first of the `classes` lets a user conclude.
class_use <- function(classes) {
  place <- match(classes[1], with_duals(listed_classes)) - 1
  class_table[[listed_classes[place %/% 2 + 1]]]$uses[place %% 2 + 1]
}

# The narrowest classes that hold. Of those with a turn, one is enough to name.
# IMRL comes last, since an infinite mean life alone makes it hold.
leading_classes <- function(result) {
  classes <- result$narrowest
  has_turn <- classes %in% with_duals(Filter(function(class) {
    class_table[[class]]$turns
  }, listed_classes))
  classes <- c(classes[!has_turn], utils::head(classes[has_turn], 1))
  classes[order(classes == "imrl")]
}

classes_headline <- function(result) {
  law <- result$law
  capitalise(paste0(
    if (!is_known_law(result) && law != "spline") {
      paste0("if the ", law_words(result), " is right, ")
    }, describe_leading(result), "."
  ))
}

describe_leading <- function(result) {
  leading <- leading_classes(result)
  if (length(leading) == 0) {
    return(if (length(with_verdict(result, "open")) == 0) {
      "none of the classes holds: the hazard changes direction more than once"
    } else {
      "the data do not show that any class holds"
    })
  }
  use <- if (all(c("ifr", "dfr") %in% leading)) {
    paste0("the hazard is constant", if (!is_known_law(result)) {
      paste(" to within", format_percent(result$tolerance))
    }, ", so neither burn-in nor replacing by age is of use")
  } else {
    paste0(if (length(leading) > 1) "by the first, ", class_use(leading))
  }
  paste0(say_of(leading, "hold"), " ", describe_held_ages(result), ": ",
         if (!is_known_law(result)) "at those ages, ", use)
}

capitalise <- function(text) {
  paste0(toupper(substr(text, 1, 1)), substring(text, 2))
}

classes_rows <- function(result) {
  listed <- function(verdict) {
    classes <- with_verdict(result, verdict)
    if (length(classes) > 0) toString(class_labels(classes))
  }
  c(Hold = listed("holds") %||% "none", Fail = listed("fails") %||% "none",
    Open = listed("open"), describe_breaches(result))
}

# Where the hazard is seen to fall, and to rise.
describe_breaches <- function(result) {
  rows <- result$classes[1:2, ]
  text <- vapply(which(!is.na(rows$from)), function(i) {
    if (rows$verdict[i] != "fails") {
      return(NA_character_)
    }
    from <- if (rows$from[i] < rows$to[i] / 1000) 0 else rows$from[i]
    paste0("somewhere between ages ",
           describe_span(min(from, rows$to[i] * (1 - 1e-9)), rows$to[i]),
           if (!is.na(result$time_unit)) paste0(" ", result$time_unit),
           if (isTRUE(rows$ratio[i] < 1 + result$tolerance)) {
             paste(", but only by about", format_share(rows$ratio[i] - 1))
           })
  }, "")
  names(text) <- c("Hazard falls", "Hazard rises")[!is.na(rows$from)]
  text[!is.na(text)]
}

describe_class_basis <- function(result) {
  if (is_known_law(result)) {
    return(paste0(
      "This is a numerical check from age ", format_number(result$ages[[1]], 2),
      " to ", format_number(result$ages[[2]]), ", and no proof. It can miss a ",
      "departure of under ",
      format_percent(max(result$tolerance, integral_accuracy)), ", or one ",
      "that is very brief."
    ))
  }
  paste0("Each verdict has ", format_percent(result$level), " confidence. A ",
         "class that holds may be broken by up to ",
         format_percent(result$tolerance), ", or at other ages.")
}

class_cautions <- function(curve, lacks, newdata) {
  c(
    if ("tail" %in% lacks) {
      paste("Too many units outlive the data to tell their mean life, so the",
            "classes that need it stay open.")
    },
    if ("new" %in% lacks) {
      paste0("No unit was watched before age ",
             format_age(curve$ages[["from"]], curve), ", so the classes that ",
             "compare with a new unit stay open.")
    },
    if ("t0" %in% lacks) {
      "Too few failures come on one side of `t0` to judge its classes."
    },
    describe_doubts(curve),
    if (is_string(curve$cause)) {
      paste0("The verdicts are on failures by ", curve$cause, " alone.")
    },
    if (is.null(newdata) && !is.null(curve$adjustment)) average_unit_note
  )
}

# For a profile: the narrowest classes that hold, and whether IFR and DFR fail.
describe_classes <- function(profile) {
  if (is.null(profile[["curve"]])) {
    return(NULL)
  }
  result <- classes_of_fit(profile)
  holding <- leading_classes(result)
  failing <- intersect(c("ifr", "dfr"), with_verdict(result, "fails"))
  parts <- c(
    if (length(holding) > 0) {
      paste(say_of(holding, "hold"), describe_held_ages(result))
    },
    if (length(failing) > 0) say_of(failing, "fail")
  )
  # To keep to one line. The rows above it say where the hazard falls or rises.
  if (sum(nchar(parts)) > 44) parts <- parts[1]
  paste(c(parts %||% "none is settled", "see ageing_classes()"),
        collapse = "; ")
}
