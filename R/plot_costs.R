# The figures of the decisions: cost against the age of replacement, and against
# the length of burn-in.

#' Plot the cost of replacing at each age
#'
#' Draws the long-run cost per unit of time against the replacement age, with a
#' band of pointwise intervals and the numbers at risk. A point marks the best
#' age, a bar its interval, and a dashed level the baseline that the saving is
#' measured against. Each group, cost of failure and row of `newdata` has its
#' own curve, which is dashed beyond the data. `x$rates` holds the numbers.
#'
#' The band is for the cost rate itself. The saving is known better than the
#' band suggests, since errors in the curve and in the baseline go together.
#'
#' @inheritParams plot.hazard_curve
#' @param x,object A result of [replacement_age()].
#' @return `plot()` returns `x`, invisibly, and `autoplot()` a ggplot.
#' @examples
#' set.seed(1)
#' decision <- replacement_age(rweibull(60, 2.5, 1000), 1, c(3, 10))
#' plot(decision, time_unit = "hours")
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' ggplot2::autoplot(decision)
#' @export
plot.replacement_age <- function(x, time_unit = NULL, ...) {
  draw_figure(cost_figure(overlaid(x), time_unit), ...)
  invisible(x)
}

#' @export
plot.replacement_age_groups <- plot.replacement_age

#' Plot the cost of each length of burn-in
#'
#' Draws the cost for each unit shipped against the length of burn-in, with a
#' band of pointwise intervals. A point marks the best time, a bar its interval,
#' and a dashed level the cost without burn-in. `x$rates` holds the numbers.
#'
#' @inheritParams plot.hazard_curve
#' @param x,object A result of [burn_in()].
#' @return `plot()` returns `x`, invisibly, and `autoplot()` a ggplot.
#' @examples
#' law <- life_distribution("weibull", shape = 0.3, scale = 1e7)
#' plot(burn_in(law, mission = 1000, 0.02, 5, c(200, 400)), time_unit = "hours")
#' @export
plot.burn_in <- function(x, time_unit = NULL, ...) {
  draw_figure(burn_in_figure(overlaid(x), time_unit), ...)
  invisible(x)
}

#' @export
plot.burn_in_groups <- plot.burn_in

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter.

#' @rdname plot.replacement_age
#' @exportS3Method ggplot2::autoplot
autoplot.replacement_age <- function(object, time_unit = NULL, ...) {
  ggplot_figure(cost_figure(overlaid(object), time_unit), ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.replacement_age_groups <- autoplot.replacement_age

#' @rdname plot.burn_in
#' @exportS3Method ggplot2::autoplot
autoplot.burn_in <- function(object, time_unit = NULL, ...) {
  ggplot_figure(burn_in_figure(overlaid(object), time_unit), ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.burn_in_groups <- autoplot.burn_in

# nolint end

# The `cases` of some decisions and their `curves`, with a `series` for each
# group, kind of unit and cost. A curve's first column is its `age`.
cost_series <- function(decisions) {
  cases <- Map(function(decision, group) {
    costs <- paste("failure costs", format_number(decision$cost_failure, 7))
    cbind(as.data.frame(decision), series = join_labels(
      group, decision[["unit"]], if (length(unique(costs)) > 1) costs
    ), last = max(decision$rates[[2]]))
  }, decisions, names(decisions))
  curves <- bind_series(Map(function(decision, own) {
    names(decision$rates)[2] <- "age"
    rates <- split(decision$rates[-1], decision$rates$case)
    is_new <- !duplicated(own$series)
    do.call(rbind, Map(cost_rows, rates[is_new], own$series[is_new],
                       list(decision$curve)))
  }, decisions, cases))
  list(cases = bind_series(cases), curves = curves)
}

cost_figure <- function(decisions, time_unit) {
  first <- decisions[[1]]
  time_unit <- read_time_unit(time_unit, first)
  series <- cost_series(decisions)
  cases <- series$cases
  curves <- series$curves
  best <- cases[cases$age < Inf, ]
  fits <- if (!is.null(first$curve)) lapply(decisions, `[[`, "curve")
  top <- 1.7 * max(cases$baseline_rate, tapply(curves$estimate, curves$series,
                                               min))
  least <- min(curves$estimate)
  log_y <- top > 15 * least
  ages <- cost_ages(curves, best$age, top, fits)
  list(
    curves = curves, at_risk = if (!is.null(fits)) at_risk_of(fits),
    marks = data.frame(series = best$series, age = best$age,
                       estimate = best$cost_rate, from = best$age_lower,
                       to = pmin(best$age_upper, best$last)),
    guides = data.frame(series = cases$series, estimate = cases$baseline_rate),
    title = name_lone_series(cost_title(cases, decision_words(first)),
                             curves$series),
    subtitle = paste(c(
      cost_subtitle(cases, first$level, is_repaired(first[["curve"]])),
      if (any(curves$dashed)) "Dashed curve: beyond the data.",
      law_caution(first$curve),
      if (is.null(first[["unit"]])) adjustment_caution(fits),
      rounding_caution(fits)
    ), collapse = " "),
    xlab = with_unit(decision_words(first)$title, time_unit),
    ylab = paste("Cost per", if (is.na(time_unit)) "unit of time" else
      singular(time_unit)),
    xlim = ages$limits, ylim = c(if (log_y) least / 2 else 0, top),
    log = paste0(if (ages$is_log) "x", if (log_y) "y", "")
  )
}

# The age axis covers the data and the `best` ages, but not a law's whole tail.
cost_ages <- function(curves, best, top, fits) {
  last <- max(curves$age)
  if (!is.null(fits)) last <- min(last, max(age_limits(fits), 2 * best))
  is_log <- any(best < last * squeezed_share)
  first <- if (is_log) min(curves$age[curves$estimate < top], best) / 2 else 0
  list(limits = c(first, last), is_log = is_log)
}

cost_rows <- function(rates, series, curve) {
  last <- curve$ages[["to"]] %||% Inf
  in_series(series, dash_where(rates, rates$age > last * (1 + 1e-9)))
}

cost_title <- function(cases, words) {
  if (nrow(cases) > 1) {
    paste("Cost of", words$gerund, "at each age")
  } else if (cases$advice == "not_before") {
    paste("Do not", words$verb, "before age",
          format_number(cases$baseline_age, 4))
  } else if (cases$advice == "run_to_failure") {
    capitalise(words$never)
  } else if (cases$saving_lower > 0) {
    paste(capitalise(words$verb), "at age", format_number(
      cases$age, digits_between(cases$age_lower, cases$age_upper)
    ))
  } else {
    "The data cannot show a saving"
  }
}

cost_subtitle <- function(cases, level, is_repaired) {
  baselines <- c("running to failure", if (is_repaired) "a later overhaul" else
    "replacing at the last age")
  used <- unique(baselines[1 + (cases$baseline_age < Inf)])
  cost_key("age", any(cases$age < Inf), level, list_words(used, "or"))
}

cost_key <- function(what, has_best, level, baseline) {
  paste0(
    if (has_best) paste0("Point: best ", what, ". "),
    if (!is.na(level)) {
      paste0(if (has_best) "Bar and band: " else "Band: ",
             format_percent(level), " intervals. ")
    },
    "Dashed level: ", baseline, "."
  )
}

burn_in_figure <- function(plans, time_unit) {
  first <- plans[[1]]
  series <- cost_series(plans)
  cases <- series$cases
  curves <- series$curves
  best <- cases[cases$time > 0, ]
  last <- min(max(curves$age), if (nrow(best) == 0) first$mission / 4 else
    max(4 * best$time, pmin(1.2 * best$time_upper, 20 * best$time)))
  shown <- curves[curves$age <= last, ]
  top <- min(max(shown$estimate, shown$upper), 3 * max(cases$baseline_rate))
  list(
    curves = curves,
    marks = data.frame(series = best$series, age = best$time,
                       estimate = best$cost_rate, from = best$time_lower,
                       to = best$time_upper),
    guides = data.frame(series = cases$series, estimate = cases$baseline_rate),
    title = name_lone_series(burn_in_title(cases), curves$series),
    subtitle = paste(c(
      cost_key("time", nrow(best) > 0, first$level, "no burn-in"),
      if (any(shown$dashed)) "Dashed curve: beyond the data.",
      law_caution(first$curve)
    ), collapse = " "),
    xlab = with_unit("Length of burn-in", read_time_unit(time_unit, first)),
    ylab = "Cost for each unit shipped", xlim = c(0, last),
    ylim = c(0, max(top, 1.1 * cases$baseline_rate)), log = ""
  )
}

burn_in_title <- function(cases) {
  if (nrow(cases) > 1) {
    "Cost of each length of burn-in"
  } else if (cases$time == 0) {
    "No burn-in pays"
  } else if (cases$saving_lower > 0) {
    paste("Burn in to age", format_number(cases$time))
  } else {
    "The data cannot show a saving"
  }
}
