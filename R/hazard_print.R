# A fitted curve in plain sentences.

#' @export
print.hazard_curve <- function(x, ...) {
  x <- upgrade(x)
  curve <- with_draws(x)
  if (is_repaired(x)) {
    print_repair_curve(curve)
    return(invisible(x))
  }
  say("Hazard curve of ", x$data.name, ": ", describe_sample(x))
  cat("\n")
  say_each(describe_lives(curve))
  say_each(c(describe_jumps(curve), describe_law(curve)))
  cat("\n")
  print(curve_table_text(curve), row.names = FALSE)
  say_paragraphs(c(
    paste0(describe_limits(x),
           " The data end at age ", format_age(x$ages[["to"]], x), ".",
           if (x$failures %in% 10:49 && x$law == "spline") {
             paste(" With so few failures a sudden change in the hazard can",
                   "go unseen, and the limits near it are then too narrow.")
           }),
    if (lives_view(x)$given > 0) describe_late_start(x),
    describe_doubts(x),
    if (is_string(x$cause)) {
      paste0("Survival and B-lives are as if units could fail only by ",
             x$cause, ", and take the other modes to be independent of it.")
    },
    if (!is.null(x$adjustment)) c(describe_adjustment(x), average_unit_note)
  ))
  invisible(x)
}

describe_limits <- function(curve) {
  paste0("Limits are ", format_percent(curve$level),
         if (curve$failures > 0) " intervals, each for one age." else
           paste(" one-sided bounds, since no", unit_word(curve),
                 "has failed."))
}

curve_table_text <- function(curve) {
  ages <- round_ages(curve)
  with_limits <- function(type, format = format_number) {
    table <- curve_at(curve, ages, type)
    paste0(format(table$estimate), " (", format(table$lower), " to ",
           format(table$upper), ")")
  }
  table <- list(format_number(ages, 7), with_limits("hazard"),
                if (is_repaired(curve)) with_limits("cumulative_hazard") else
                  with_limits("survival", function(p) sprintf("%.3f", p)))
  words <- if (is_repaired(curve)) c("Rate", "Mean count") else
    c("Hazard", "Survival")
  names(table) <- c(with_unit("Age", curve$time_unit),
                    with_unit(words[1], curve$time_unit, "per "), words[2])
  list2DF(table)
}

# The failure modes, and a named law's parameters.
describe_law <- function(curve) {
  models <- life_models(curve)
  law <- curve$law
  parameters <- if (law != "spline") {
    values <- cbind(stats::coef(curve), stats::confint(curve))
    # Each mode has the law's own parameters, and then the covariates'.
    each <- nrow(values) / length(models)
    is_own <- seq_len(each) <= each - length(curve$adjustment$terms)
    values <- values[rep(is_own, length(models)), , drop = FALSE]
    limits <- apply(values, 1, format_limits)
    paste0("This assumes the ", law_words(curve),
           if (!is.null(curve$adjustment)) {
             paste(". Where the covariates are",
                   if (holds_only_at_means(curve)) "at their means" else "0")
           }, ": ",
           paste0(rownames(values), " ", limits,
                  parameter_units(curve, rownames(values)), collapse = ", "),
           ".")
  }
  counts <- vapply(models, function(model) sum(model$causes), 0)
  c(parameters, if (curve$cure) describe_cure(curve), if (sum(counts) > 0) {
    paste0("The hazard is the whole unit's, from failures by ",
           list_words(paste0(vapply(models, mode_label, ""), " (",
                             vapply(counts, format_count, ""), ")")), ".")
  })
}

# What follows each of the parameters with these `names`, if it has a unit.
parameter_units <- function(curve, names) {
  unit <- curve$time_unit
  if (is.na(unit)) {
    return(character(length(names)))
  }
  # Whatever changes with the unit of time has one.
  at <- function(centre) known_parameters(curve$law, 0, 2, centre)[, 1]
  power <- round(log(at(1) / at(0)))[sub(".*:", "", names)]
  ifelse(power %in% 1, paste0(" ", unit),
         ifelse(power %in% -1, paste(" per", singular(unit)), ""))
}

describe_cure <- function(curve) {
  models <- life_models(curve)
  vapply(models, function(model) {
    p <- model$cure_p_value
    by <- if (length(models) > 1) paste(" by", mode_label(model))
    if (p < (1 - curve$level) / 2) {
      paste0("Under this law, some units never fail", by, " (", format_p(p),
             "). The other parameters describe the rest.")
    } else {
      paste0("It is not established that any unit never fails", by, " (",
             format_p(p), "): the data cannot tell that from a long life.")
    }
  }, "")
}

# `values` are an estimate and its limits, and `format_last` adds any unit.
format_limits <- function(values, format_last = format_number) {
  digits <- digits_between(values[2], values[3])
  number <- function(i, format = format_last) format(values[[i]], digits)
  if (values[[2]] == values[[3]] && values[[2]] < Inf) {
    paste(format_number(values[[1]], 7), "(known)")
  } else if (!is.finite(values[[1]])) {
    paste("at least", number(2))
  } else if (values[[3]] == Inf) {
    paste0(number(1), " (at least ", number(2), ")")
  } else {
    paste0(number(1), " (", number(2, format_number), " to ", number(3), ")")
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
  if (upper == Inf || upper <= max(lower, 0)) 3 else
    min(max(3, ceiling(log10(upper / (upper - lower))) + 1), 15)
}

# Lives in prints go past the last age, and are marked where they do. They do
# not go back before a late start, unless the law is named.
lives_view <- function(curve) {
  replace(read_view(curve), "extrapolate", TRUE)
}

# A table of lives, as text. One that many draws never reach says so.
format_lives <- function(lives, curve) {
  limits <- apply(lives[c("estimate", "lower", "upper")], 1, format_limits,
                  function(age, digits) format_age(age, curve, digits))
  is_open <- lives$upper == Inf & !is.na(lives$estimate) & curve$failures > 0
  limits[is_open] <- sub("([)]?)$", ", and perhaps never\\1", limits[is_open])
  replace(limits, lives$lower == Inf, "not expected to be reached")
}

# One sentence each for B10 and median life.
describe_lives <- function(curve, unit = average_unit(curve)) {
  lives <- life_quantiles(curve, c(0.1, 0.5), unit, lives_view(curve))
  is_early <- curve$law == "spline" &
    lives$estimate < curve$ages[["first_failure"]]
  paste0(c("B10 life: ", "Median life: "), format_lives(lives, curve),
         ifelse(lives$extrapolated, ", extrapolated beyond the data",
                ifelse(is_early, paste(", extrapolated to before the first",
                                       first_event(curve)), "")), ".")
}

# `rounding_matters` says whether to stop the reader from acting.
describe_doubts <- function(curve, rounding_matters = FALSE) {
  c(
    if (curve$failures < 10 && curve$law == "spline") {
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
      describe_rounding_doubt(curve, rounding_matters)
    },
    if (curve$exits_mislead) exit_doubt,
    if (rests_on_wide_interval(curve)) describe_wide_interval(curve),
    curve$outdated
  )
}

describe_rounding_doubt <- function(curve, matters) {
  paste(
    if (matters || is.null(curve$if_rounded)) {
      paste("Do not act on this yet: the times look rounded or heaped, which",
            "can by itself pass for wear-out.")
    } else {
      "The times look rounded, which shifts the estimates."
    },
    "Say how they were recorded, with `rounding` or as intervals."
  )
}
