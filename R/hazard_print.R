# A fitted curve and a replacement decision in plain sentences.

#' @export
print.hazard_curve <- function(x, ...) {
  say("Hazard curve of ", x$data.name)
  say(describe_sample(x))
  cat("\n")
  ages <- round_ages(x)
  with_limits <- function(type, format) {
    table <- curve_at(x, ages, type)
    paste0(format(table$estimate), " (", format(table$lower), " to ",
           format(table$upper), ")")
  }
  table <- list(format_number(ages, 7), with_limits("hazard", format_number),
                with_limits("survival", function(p) sprintf("%.3f", p)))
  names(table) <- c(with_unit("Age", x$time_unit),
                    with_unit("Hazard", x$time_unit, "per "), "Survival")
  print(list2DF(table), row.names = FALSE)
  cat("\n")
  say(describe_lives(x))
  say_paragraphs(c(
    paste0("Limits are ", format_percent(x$level), " intervals, each for one ",
           "age. The curve ends at age ", format_age(x$ages[["to"]], x), "."),
    if (x$ages[["from"]] > 0) describe_late_start(x),
    describe_doubts(x),
    if (is_string(x$cause)) {
      paste0("Survival and B-lives are as if units could fail only by ",
             x$cause, ", and take the other modes to be independent of it.")
    },
    if (!is.null(x$adjustment)) c(describe_adjustment(x), average_unit_note)
  ))
  invisible(x)
}

#' @export
print.replacement_age <- function(x, ...) {
  say("Replacement age for ", x$data.name)
  if (!is.null(x$curve)) say(describe_sample(x$curve))
  if (length(x$age) == 1) {
    say_paragraphs(describe_decision(x))
  } else {
    print_cases(x)
    say_paragraphs(c(describe_table(x), x$note))
  }
  if (!is.null(x$curve$adjustment)) say_paragraphs(describe_adjustment(x$curve))
  invisible(x)
}

# With several costs, each kind of unit gets a table of its own.
print_cases <- function(decision) {
  table <- decision_table(decision)
  tables <- list(table)
  if (!is.null(table$Unit) && length(unique(decision$cost_failure)) > 1) {
    tables <- split(table[-1], factor(table$Unit, unique(table$Unit)))
  }
  for (i in seq_along(tables)) {
    cat("\n")
    if (!is.null(names(tables))) say("For ", names(tables)[i], ":")
    print(tables[[i]], row.names = FALSE, right = FALSE)
  }
}

say_paragraphs <- function(paragraphs) {
  for (paragraph in paragraphs) {
    cat("\n")
    say(paragraph)
  }
}

with_unit <- function(label, unit, prefix = "") {
  if (is.na(unit)) label else
    paste0(label, " (", prefix, if (prefix == "") unit else singular(unit), ")")
}

singular <- function(unit) {
  sub("s$", "", unit)
}

format_share <- function(share) {
  # 99.7% must not read as all.
  digits <- ifelse(abs(share) > 0.99, 4, 2)
  paste0(mapply(format_number, 100 * share, digits), "%")
}

# Enough digits to tell the limits apart.
digits_between <- function(lower, upper) {
  if (upper == Inf || upper <= lower) 3 else
    min(max(3, ceiling(log10(upper / (upper - lower))) + 1), 15)
}

# One sentence each for B10 and median life.
describe_lives <- function(curve, unit = average_unit(curve)) {
  lives <- life_quantiles(curve, c(0.1, 0.5), unit)
  sentences <- vapply(1:2, function(i) {
    life <- lives[i, ]
    digits <- digits_between(life$lower, life$upper)
    age <- function(value) format_age(value, curve, digits)
    if (life$caveat == "unreached") {
      return(paste0("not reached within the data (at least ", age(life$lower),
                    ")."))
    }
    limits <- if (life$upper == Inf) paste("at least", age(life$lower)) else
      paste(format_number(life$lower, digits), "to", age(life$upper))
    paste0(age(life$estimate), " (", limits, ")",
           if (life$caveat == "early") {
             paste(", extrapolated to before the first", first_event(curve))
           }, ".")
  }, "")
  paste(c("B10 life:", "Median life:"), sentences)
}

# Paragraphs of advice, for a result with one case.
describe_decision <- function(decision) {
  costs <- paste0(
    if (!is.null(decision[["unit"]])) paste0("For ", decision[["unit"]], ". "),
    "A planned replacement costs ", format_number(decision$cost_planned, 7),
    ", and a failure ", format_number(decision$cost_failure, 7), "."
  )
  advice <- if (decision$cost_planned >= decision$cost_failure) {
    paste("Advice: run to failure. A failure costs no more than a planned",
          "replacement, so replacing early cannot pay.")
  } else if (decision$age == Inf) {
    describe_no_replacement(decision)
  } else {
    c(describe_best_age(decision), describe_baseline(decision))
  }
  c(costs, advice, decision$note)
}

describe_rate <- function(rate, decision) {
  unit <- decision$time_unit
  paste(format_number(rate), "per",
        if (is.na(unit)) "unit of time" else singular(unit))
}

describe_no_replacement <- function(decision) {
  earliest <- decision$age_interval[["lower"]]
  advice <- if (decision$baseline_age == Inf) {
    paste0("Advice: run to failure, which costs ",
           describe_rate(decision$cost_rate, decision), ". No replacement age ",
           if (is.null(decision$curve)) "saves as much as 0.1%." else
             "is expected to cost less.")
  } else {
    paste0("Advice: run to failure, as far as the data go. They end at age ",
           format_age(decision$baseline_age, decision), ", which units can ",
           "outlive, and replacing sooner is not expected to pay. ",
           "They say nothing about older units, so look again as units ",
           "pass that age.")
  }
  if (earliest >= decision$baseline_age) advice else
    paste0(advice, " A best age as young as ",
           format_age(earliest, decision, 3), " is not ruled out.")
}

describe_best_age <- function(decision) {
  interval <- decision$age_interval
  is_exact <- is.null(decision$curve)
  digits <- if (is_exact) 6 else digits_between(interval[1], interval[2])
  age <- function(value) format_age(value, decision, digits)
  effect <- paste0(
    describe_rate(decision$cost_rate, decision), ", which is ",
    format_share(decision$saving), " less than ",
    if (decision$baseline_age == Inf) "running to failure" else
      paste("replacing at age", format_age(decision$baseline_age, decision))
  )
  advice <- paste0("Advice: replace at age ", age(decision$age),
                   ", or at failure if sooner. That costs ")
  if (is_exact) {
    return(paste0(advice, effect, "."))
  }
  confidence <- paste("With", format_percent(decision$level), "confidence")
  best <- paste0("the best age is ", if (interval[2] == Inf) {
    if (interval[1] == 0) "not narrowed down at all" else
      paste(age(interval[1]), "or more, perhaps past the end of the data")
  } else {
    paste("between", format_number(interval[1], digits), "and",
          age(interval[2]))
  }, ".")
  if (decision$saving_lower > 0) {
    return(paste0(advice, "an estimated ", effect, ". ", confidence, " the ",
                  "saving is at least ", format_share(decision$saving_lower),
                  ", and ", best))
  }
  paste0("Advice: the data cannot show a saving from replacing by age. The ",
         "best guess is to replace at age ", age(decision$age), ", for an ",
         "estimated ", effect, ". But it may instead cost up to ",
         format_share(-decision$saving_lower), " more. ", confidence, " ", best)
}

describe_baseline <- function(decision) {
  last <- min(decision$baseline_age)
  if (last < Inf) {
    paste0("The data end at age ", format_age(last, decision), ", which units ",
           "can outlive, so the cost of running to failure is unknown. ",
           if (all(decision$baseline_age < Inf)) "Savings" else
             "For those units, savings",
           " are measured against replacing at that last observed age.")
  }
}

decision_table <- function(decision) {
  cases <- as.data.frame(decision)
  pays <- cases$age < Inf
  is_cut_short <- cases$baseline_age < Inf &
    cases$cost_planned < cases$cost_failure
  digits <- mapply(digits_between, cases$age_lower, cases$age_upper)
  age <- function(values) mapply(format_number, values, digits)
  table <- list(
    Unit = cases[["unit"]], Failure = format_number(cases$cost_failure, 7),
    Advice = ifelse(
      pays, paste0("replace at ", age(cases$age),
                   ifelse(cases$saving_lower > 0, "", "?")),
      paste0("run to failure", ifelse(is_cut_short, "*", ""))
    ),
    `Best age` = ifelse(cases$age_lower == Inf, "", paste(
      age(cases$age_lower),
      ifelse(cases$age_upper == Inf, "or more",
             paste("to", age(cases$age_upper)))
    )),
    `Cost rate` = format_number(cases$cost_rate),
    Saving = ifelse(pays, format_share(cases$saving), ""),
    `At least` = ifelse(pays, format_share(cases$saving_lower), "")
  )
  if (is.null(decision$curve)) table[c("Best age", "At least")] <- NULL
  list2DF(table[lengths(table) > 0])
}

describe_table <- function(decision) {
  pays <- decision$age < Inf
  c(
    paste0(
      "\"Failure\" is the cost of one, and a planned replacement costs ",
      format_number(decision$cost_planned, 7), ".",
      if (!is.na(decision$time_unit)) {
        paste0(" Ages are in ", decision$time_unit, ".")
      },
      if (!is.null(decision$curve)) {
        paste0(" Limits have ", format_percent(decision$level), " confidence.")
      }
    ),
    if (any(pays & decision$saving_lower <= 0)) {
      "? A best guess: the data cannot show a saving."
    },
    if (any(!pays & decision$baseline_age < Inf &
              decision$cost_planned < decision$cost_failure)) {
      "* As far as the data go. They say nothing about older units."
    },
    describe_baseline(decision)
  )
}

describe_unseen_youth <- function(curve, is_skipped) {
  paste0("No unit was watched before age ",
         format_age(curve$ages[["from"]], curve), ", so no younger age is ",
         "advised. ", if (is_skipped) {
           paste("The costs assume that none fails before it. If many do, the",
                 "costs are higher and the best age is later.")
         } else {
           "The costs continue the curve's shape back to age 0."
         })
}

describe_early_age <- function(curve) {
  paste0("A replacement age below ",
         format_age(curve$ages[["first_failure"]], curve), ", that of the ",
         "first ", first_event(curve), ", is extrapolated from the curve's ",
         "shape at later ages.")
}

describe_one_cause <- function(curve) {
  paste0("The costs count failures by ", curve$cause, " alone, as if no other ",
         "mode could end a unit's life. For a policy on whole units, count ",
         "every mode as a failure.")
}

describe_doubts <- function(curve) {
  c(
    if (curve$failures < 10) {
      paste0("With only ", count_of(curve$failures, "failure"), ", the ",
             "estimates lean on the Weibull's shape, and their limits are ",
             "rough.")
    },
    if (curve$has_few_ages && curve$coarseness == "fine") {
      paste("Many failures share an age, which can by itself pass for",
            "wear-out. If they were found at inspections, give each one's",
            "interval before you act on this.")
    },
    if (curve$coarseness != "fine") {
      paste("Do not act on this yet: the times look rounded or heaped, which",
            "can by itself pass for wear-out. Say how they were recorded, with",
            "`rounding` or as intervals.")
    }
  )
}
