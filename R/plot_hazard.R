# The figures of a fitted curve and of a replacement decision.

#' Plot a hazard curve
#'
#' Draws the hazard, survival, mean residual life or mean time to failure over
#' the ages observed, with a band of pointwise intervals and the numbers at
#' risk. Each group, and each row of `newdata`, has its own curve.
#' `as.data.frame(x, type = , extrapolate = TRUE)` gives the numbers.
#'
#' A curve is dashed where it is [extrapolated][predict.hazard_curve], as mean
#' residual life is where it depends on units that outlive the data. The hazard
#' starts at the first failure, and is on a log scale unless you pass `log`.
#'
#' @inheritParams predict.hazard_curve
#' @param x,object A result of [hazard_curve()].
#' @param time_unit String: the unit to name on the axes. A `difftime` brings
#'   its own.
#' @param ... [Settings of the plot][plot_settings], such as `main` or `log`.
#' @return `plot()` returns `x`, invisibly, and `autoplot()` a ggplot.
#' @examples
#' fit <- hazard_curve(aarset$time)
#' plot(fit)
#' plot(fit, type = "mean_residual_life")
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' ggplot2::autoplot(fit, type = "survival")
#' @export
plot.hazard_curve <- function(x, type = "hazard", newdata = NULL,
                              time_unit = NULL, ...) {
  draw_figure(curve_figure(overlaid(x), type, newdata, time_unit), ...)
  invisible(x)
}

#' @export
plot.hazard_curve_groups <- plot.hazard_curve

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

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter.

#' @rdname plot.hazard_curve
#' @exportS3Method ggplot2::autoplot
autoplot.hazard_curve <- function(object, type = "hazard", newdata = NULL,
                                  time_unit = NULL, ...) {
  ggplot_figure(curve_figure(overlaid(object), type, newdata, time_unit), ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.hazard_curve_groups <- autoplot.hazard_curve

#' @rdname plot.replacement_age
#' @exportS3Method ggplot2::autoplot
autoplot.replacement_age <- function(object, time_unit = NULL, ...) {
  ggplot_figure(cost_figure(overlaid(object), time_unit), ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.replacement_age_groups <- autoplot.replacement_age

# nolint end

# The results to overlay, named by their groups.
overlaid <- function(x) {
  x <- upgrade(x)
  if (!is_grouped(x)) {
    return(stats::setNames(list(x), ""))
  }
  results <- analysed(x)
  if (length(results) == 0) {
    abort("no_fit", "There is nothing to plot: no group was analysed.")
  }
  left_out <- setdiff(names(x), names(results))
  if (length(left_out) > 0) {
    warn("unanalysed_group", "The plot leaves out ", list_words(left_out),
         ", which could not be analysed.")
  }
  results
}

join_labels <- function(...) {
  parts <- Filter(function(part) any(part != ""), list(...))
  if (length(parts) == 0) "" else do.call(paste, c(parts, sep = ", "))
}

read_time_unit <- function(time_unit, result) {
  if (is.null(time_unit)) {
    return(result$time_unit)
  }
  if (!is_string(time_unit) && !isTRUE(is.na(time_unit))) {
    bad_argument("time_unit", "a string", time_unit)
  }
  time_unit
}

at_risk_of <- function(curves) {
  function(ages) {
    counts <- do.call(rbind, lapply(unname(curves), at_risk_at, ages))
    rownames(counts) <- names(curves) %||% ""
    counts
  }
}

age_limits <- function(curves) {
  range(vapply(curves, `[[`, numeric(3), "ages"))
}

# What a lone series is for, since it gets no legend.
name_lone_series <- function(title, series) {
  if (nlevels(series) > 1 || levels(series) == "") title else
    paste0(title, ", for ", levels(series))
}

adjustment_caution <- function(results) {
  if (!is.null(results[[1]]$adjustment)) {
    paste0("For covariates at ", if (length(results) > 1) "each group's" else
      "their", " means.")
  }
}

rounding_caution <- function(results) {
  if (any(vapply(results, `[[`, "", "coarseness") != "fine")) {
    "The times look rounded or heaped, which may distort this."
  }
}

# Would a linear axis squeeze half of the failures into this share of its
# length? A million exponential lifetimes take a twentieth.
squeezed_share <- 1 / 30

needs_log_age <- function(fits) {
  limits <- age_limits(fits)
  early <- limits[2] * squeezed_share
  any(vapply(fits, function(fit) {
    ages <- fit$ages
    if (ages[["first_failure"]] > early || ages[["from"]] > early) {
      return(FALSE)
    }
    failed <- 1 - quiet_predict(fit, pmin(c(early, Inf), ages[["to"]]),
                                "survival")$estimate
    failed[1] > failed[2] / 2
  }, TRUE))
}

# Adds the age axis and the numbers at risk of the curves `fits`.
with_ages_of <- function(figure, fits) {
  figure$at_risk <- at_risk_of(fits)
  figure$xlim <- figure$xlim %||% age_limits(fits)
  if (needs_log_age(fits)) figure$log <- paste0("x", figure$log)
  figure
}

# The rows that draw a curve, with the `unit` that each is for, or "".
curve_rows <- function(fit, type, newdata = NULL) {
  table <- as.data.frame(fit, type = type, newdata = newdata,
                         extrapolate = if (type == "mean_residual_life") TRUE)
  table$unit <- table[["unit"]] %||% ""
  table$estimate[table$estimate == Inf] <- NA
  do.call(rbind, lapply(split(table, factor(table$unit, unique(table$unit))),
                        function(own) dash_where(own, own$extrapolated)))
}

drawn_columns <- c("age", "estimate", "lower", "upper", "dashed")

curve_figure <- function(fits, type, newdata, time_unit) {
  type <- check_choice(type, "type", curve_types)
  time_unit <- read_time_unit(time_unit, fits[[1]])
  curves <- bind_series(Map(function(fit, group) {
    table <- curve_rows(fit, type, newdata)
    cbind(series = join_labels(group, table$unit), table[drawn_columns])
  }, fits, names(fits)))
  figure <- estimate_figure(curves, type, fits[[1]]$level, time_unit)
  if (!is.null(figure$message)) {
    return(figure)
  }
  starts_late <- any(vapply(fits, function(fit) {
    fit$ages[["from"]] > 0 && fit$law == "spline"
  }, TRUE))
  figure$title <- name_lone_series(figure$title, curves$series)
  figure$subtitle <- paste(c(
    figure$subtitle, law_caution(fits[[1]]),
    if (type %in% c("survival", "mttf") && starts_late) {
      "Counted from the earliest entry."
    },
    if (is.null(newdata)) adjustment_caution(fits), rounding_caution(fits)
  ), collapse = " ")
  with_ages_of(figure, fits)
}

law_caution <- function(fit) {
  if (!is.null(fit) && fit$law != "spline") {
    paste("Assumes the", law_names[[fit$law]], "law.")
  }
}

curve_titles <- c(hazard = "Hazard", survival = "Survival",
                  mean_residual_life = "Mean residual life",
                  mttf = "Mean time to failure, if replaced by age")

# All of a figure but `xlim`.
estimate_figure <- function(curves, type, level, time_unit) {
  is_log <- type %in% c("hazard", "mttf")
  if (!any(curves$estimate > 0, na.rm = TRUE)) {
    return(empty_figure(curve_titles[[type]],
                        "Cannot be estimated: there are too few failures."))
  }
  c(curve_labels(type, time_unit), list(
    curves = curves, title = curve_titles[[type]],
    subtitle = paste(c(
      if (all(is.na(curves$lower))) "A rough estimate." else
        paste("Band: pointwise", format_percent(level), "intervals."),
      if (any(curves$dashed)) "Dashed: rests on ages not observed."
    ), collapse = " "),
    ylim = curve_limits(curves[!is.na(curves$estimate), ], type),
    log = if (is_log) "y" else ""
  ))
}

curve_labels <- function(type, time_unit) {
  list(
    xlab = with_unit(if (type == "mttf") "Replacement age" else "Age",
                     time_unit),
    ylab = switch(type, hazard = with_unit("Hazard", time_unit, "per "),
                  survival = "Share still working",
                  mean_residual_life = with_unit("Mean life left", time_unit),
                  mttf = with_unit("Mean time", time_unit))
  )
}

curve_limits <- function(curves, type) {
  if (type == "survival") {
    # A fleet with few failures would otherwise be a flat line.
    return(c(if (min(curves$lower) > 0.8) min(curves$lower) else 0, 1))
  }
  # The band can be huge at the ends, and must not flatten the curve.
  estimates <- range(curves$estimate)
  band <- range(estimates, curves$lower, curves$upper, na.rm = TRUE)
  if (type == "mean_residual_life") {
    return(c(0, min(band[2], 2 * estimates[2])))
  }
  top <- min(band[2], 5 * estimates[2])
  # The mean time to failure grows without limit as the age falls.
  if (type == "mttf") top <- min(top, 30 * stats::median(curves$estimate))
  at_least_fourfold(c(max(band[1], estimates[1] / 5, top / 1e15), top))
}

# The limits of a log axis. A narrow one would make a flat curve look steep.
at_least_fourfold <- function(values) {
  limits <- range(values)
  limits * max(sqrt(4 * (limits[1] / limits[2])), 1)^c(-1, 1)
}

cost_figure <- function(decisions, time_unit) {
  first <- decisions[[1]]
  time_unit <- read_time_unit(time_unit, first)
  cases <- Map(function(decision, group) {
    costs <- paste("failure costs", format_number(decision$cost_failure, 7))
    cbind(as.data.frame(decision), series = join_labels(
      group, decision[["unit"]], if (length(unique(costs)) > 1) costs
    ), last = max(decision$rates$age))
  }, decisions, names(decisions))
  curves <- bind_series(Map(function(decision, own) {
    rates <- split(decision$rates[-1], decision$rates$case)
    is_new <- !duplicated(own$series)
    do.call(rbind, Map(cost_rows, rates[is_new], own$series[is_new],
                       list(decision$curve)))
  }, decisions, cases))
  cases <- bind_series(cases)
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
    title = name_lone_series(cost_title(cases), curves$series),
    subtitle = paste(c(
      cost_subtitle(cases, first$level),
      if (any(curves$dashed)) "Dashed curve: beyond the data.",
      law_caution(first$curve),
      if (is.null(first[["unit"]])) adjustment_caution(fits),
      rounding_caution(fits)
    ), collapse = " "),
    xlab = with_unit("Replacement age", time_unit),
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

cost_title <- function(cases) {
  if (nrow(cases) > 1) {
    "Cost of replacing at each age"
  } else if (cases$advice == "not_before") {
    paste("Do not replace before age", format_number(cases$baseline_age, 4))
  } else if (cases$advice == "run_to_failure") {
    "Run to failure"
  } else if (cases$saving_lower > 0) {
    paste("Replace at age", format_number(
      cases$age, digits_between(cases$age_lower, cases$age_upper)
    ))
  } else {
    "The data cannot show a saving"
  }
}

cost_subtitle <- function(cases, level) {
  baselines <- c("running to failure", "replacing at the last age")
  used <- unique(baselines[1 + (cases$baseline_age < Inf)])
  paste0(
    if (any(cases$age < Inf)) "Point: best age. ",
    if (!is.na(level)) {
      paste0(if (any(cases$age < Inf)) "Bar and band: " else "Band: ",
             format_percent(level), " intervals. ")
    },
    "Dashed level: ", list_words(used, "or"), "."
  )
}
