# The figures of a fitted curve and of a replacement decision.

#' Plot a hazard curve
#'
#' Draws the hazard, survival or mean residual life against age, with a band of
#' pointwise intervals and the numbers at risk. Groups, and the rows of
#' `newdata`, are overlaid. `as.data.frame(x, type = )` gives the numbers.
#'
#' Each curve is drawn only where it is not
#' [extrapolated][predict.hazard_curve]. So the hazard starts at the first
#' failure, and mean residual life stops where it would depend on units that
#' outlive the data. The hazard is on a log scale, unless you pass `log = ""`.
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
#' age, a bar its interval, and a dashed line the baseline that the saving is
#' measured against. Groups, costs of failure and rows of `newdata` are
#' overlaid. `x$rates` holds the numbers.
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

curve_figure <- function(fits, type, newdata, time_unit) {
  type <- check_choice(type, "type", curve_types)
  time_unit <- read_time_unit(time_unit, fits[[1]])
  curves <- bind_series(Map(function(fit, group) {
    table <- as.data.frame(fit, type = type, newdata = newdata)
    cbind(series = join_labels(group, table[["unit"]]),
          table[c("age", "estimate", "lower", "upper")])
  }, fits, names(fits)))
  figure <- estimate_figure(curves, type, fits[[1]]$level, time_unit)
  if (!is.null(figure$message)) {
    return(figure)
  }
  starts_late <- any(vapply(fits, function(fit) fit$ages[["from"]] > 0, TRUE))
  figure$at_risk <- at_risk_of(fits)
  figure$xlim <- age_limits(fits)
  figure$title <- name_lone_series(figure$title, curves$series)
  figure$subtitle <- paste(c(
    figure$subtitle,
    if (type == "survival" && starts_late) "Counted from the earliest entry.",
    if (is.null(newdata)) adjustment_caution(fits), rounding_caution(fits)
  ), collapse = " ")
  figure
}

# All of a figure but `xlim`.
estimate_figure <- function(curves, type, level, time_unit) {
  title <- c(hazard = "Hazard", survival = "Survival",
             mean_residual_life = "Mean residual life")[[type]]
  if (all(is.na(curves$estimate))) {
    return(empty_figure(title, outlived_message))
  }
  list(
    curves = curves, title = title,
    subtitle = paste(c(
      if (all(is.na(curves$lower))) "A rough estimate." else
        paste("Band: pointwise", format_percent(level), "intervals."),
      if (anyNA(curves$estimate)) "Not drawn where it rests on unseen ages."
    ), collapse = " "),
    xlab = with_unit("Age", time_unit),
    ylab = switch(type, hazard = with_unit("Hazard", time_unit, "per "),
                  survival = "Share still working",
                  mean_residual_life = with_unit("Mean life left", time_unit)),
    ylim = curve_limits(curves, type), log = if (type == "hazard") "y" else ""
  )
}

outlived_message <- paste(
  "Cannot be estimated: too many units were still working when the data ended."
)

curve_limits <- function(curves, type) {
  curves <- curves[!is.na(curves$estimate), ]
  if (type == "survival") {
    # A fleet with few failures would otherwise be a flat line.
    return(c(if (min(curves$lower) > 0.8) min(curves$lower) else 0, 1))
  }
  if (type == "mean_residual_life") {
    top <- max(curves$upper, curves$estimate, na.rm = TRUE)
    return(c(0, min(top, 2 * max(curves$estimate))))
  }
  # The band can be huge at the ends, and must not flatten the curve.
  top <- min(max(curves$upper), 5 * max(curves$estimate))
  bottom <- max(min(curves$lower), min(curves$estimate) / 5, top / 1e15)
  at_least_fourfold(c(bottom, top))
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
    cbind(series = own$series[decision$rates$case], decision$rates[-1])
  }, decisions, cases))
  cases <- bind_series(cases)
  best <- cases[cases$age < Inf, ]
  fits <- if (!is.null(first$curve)) lapply(decisions, `[[`, "curve")
  top <- 1.7 * max(cases$baseline_rate, tapply(curves$estimate, curves$series,
                                               min))
  least <- min(curves$estimate)
  log_y <- top > 15 * least
  list(
    curves = curves[!duplicated(curves[c("series", "age")]), ],
    at_risk = if (!is.null(fits)) at_risk_of(fits),
    marks = data.frame(series = best$series, age = best$age,
                       estimate = best$cost_rate, from = best$age_lower,
                       to = pmin(best$age_upper, best$last)),
    guides = data.frame(series = cases$series, estimate = cases$baseline_rate),
    title = name_lone_series(cost_title(cases), curves$series),
    subtitle = paste(c(
      cost_subtitle(cases, first$level),
      if (is.null(first[["unit"]])) adjustment_caution(fits),
      rounding_caution(fits)
    ), collapse = " "),
    xlab = with_unit("Replacement age", time_unit),
    ylab = paste("Cost per", if (is.na(time_unit)) "unit of time" else
      singular(time_unit)),
    xlim = c(0, max(curves$age)), ylim = c(if (log_y) least / 2 else 0, top),
    log = if (log_y) "y" else ""
  )
}

cost_title <- function(cases) {
  if (nrow(cases) > 1) {
    "Cost of replacing at each age"
  } else if (cases$age == Inf) {
    paste0("Run to failure",
           if (cases$baseline_age < Inf) ", as far as the data go")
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
    "Dashed: ", list_words(used, "or"), "."
  )
}
