# The figures of a fitted curve against age.

#' Plot a hazard curve
#'
#' Draws the hazard, or any other `type` that [predict()][predict.hazard_curve]
#' gives, with a band of pointwise intervals and the numbers at risk. Each
#' group, and each row of `newdata`, has its own curve. It covers the ages
#' observed, and goes on past them if `xlim` asks.
#' `as.data.frame(x, type = , extrapolate = TRUE)` gives the numbers.
#'
#' A curve is dashed where it is [extrapolated][predict.hazard_curve], as mean
#' residual life is where it depends on units that outlive the data. The hazard
#' starts at the first failure, and is on a log scale unless you pass `log`.
#'
#' @section The probability plot:
#' `type = "probability"` draws the share failed against age, on the paper that
#' makes the law a straight line. The lognormal and the log-logistic have their
#' own, and the rest are drawn on the Weibull's. The band is a pointwise
#' confidence band for the share failed. Circles mark B10 and median life, with
#' their intervals, and the corner has the estimates.
#'
#' The points assume no law. They are Benard's median ranks, with Johnson's
#' adjustment for censoring. If failures were found at inspections, they are
#' Turnbull's estimate. In a large sample, each stands for several failures.
#'
#' Each failure mode has a line, as if it acted alone. So has each of up to
#' eight stresses, and each row of `newdata`. With more stresses, or with
#' stresses that change, the ages are moved to those of a unit at the mean
#' covariates.
#'
#' @section Life against stress:
#' `type = "life_stress"` draws B10 and median life against the numeric variable
#' in `adjust`, with the failures at each level. Give the stress of use as
#' `newdata` to carry the lines there.
#'
#' @inheritParams predict.hazard_curve
#' @param x,object A result of [hazard_curve()].
#' @param type String: a `type` of [predict()][predict.hazard_curve],
#'   `"probability"` or `"life_stress"`. For [repairs], the default is the mean
#'   count, `"cumulative_hazard"`.
#' @param time_unit String: the unit to name on the axes. A `difftime` brings
#'   its own.
#' @param ... [Settings of the plot][plot_settings], such as `main` or `log`.
#' @return `plot()` returns `x`, invisibly, and `autoplot()` a ggplot.
#' @examples
#' fit <- hazard_curve(aarset$time)
#' plot(fit)
#' plot(fit, type = "mean_residual_life")
#' plot(hazard_curve(aarset$time, law = "weibull"), type = "probability")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' motors <- hazard_curve(survival::Surv(time, status) ~ 1, law = "lognormal",
#'                        data = survival::imotor,
#'                        adjust = ~ I(11604.5 / (temp + 273.15)))
#' plot(motors, type = "probability")
#' plot(motors, type = "life_stress", newdata = data.frame(temp = 150))
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' ggplot2::autoplot(fit, type = "survival")
#' @export
plot.hazard_curve <- function(x, type = "hazard", newdata = NULL,
                              time_unit = NULL, ...) {
  if (missing(type)) type <- usual_type(x)
  draw_figure(curve_figure(overlaid(x), type, newdata, time_unit,
                           list(...)[["xlim"]]), ...)
  invisible(x)
}

#' @export
plot.hazard_curve_groups <- plot.hazard_curve

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter.

#' @rdname plot.hazard_curve
#' @exportS3Method ggplot2::autoplot
autoplot.hazard_curve <- function(object, type = "hazard", newdata = NULL,
                                  time_unit = NULL, ...) {
  if (missing(type)) type <- usual_type(object)
  ggplot_figure(curve_figure(overlaid(object), type, newdata, time_unit,
                             list(...)[["xlim"]]), ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.hazard_curve_groups <- autoplot.hazard_curve

# nolint end

usual_type <- function(x) {
  first <- if (is_grouped(x)) analysed(x)[1][[1]] else x
  if (is_repaired(first)) "cumulative_hazard" else "hazard"
}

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
  !is_repaired(fits[[1]]) && any(vapply(fits, function(fit) {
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

# The rows that draw a curve, with the `unit` that each is for, or "". They go
# on to the end of any `xlim`.
curve_rows <- function(fit, type, newdata = NULL, xlim = NULL) {
  view <- read_view(fit, extrapolate = if (type == "mean_residual_life") TRUE)
  last <- fit$ages[["to"]]
  later <- if (max(read_xlim(xlim), 0) > last) {
    last * (max(xlim) / last)^(1:60 / 60)
  }
  table <- for_each_unit(read_units(fit, newdata), function(unit) {
    rbind(curve_at(fit, dense_ages(fit, type), type, unit, view),
          if (!is.null(later)) {
            curve_at(fit, later, type, unit, replace(view, "extrapolate", TRUE))
          })
  })
  table$unit <- join_labels(table[["unit"]], table[["mode"]])
  table$estimate[table$estimate == Inf] <- NA
  do.call(rbind, lapply(split(table, factor(table$unit, unique(table$unit))),
                        function(own) dash_where(own, own$extrapolated)))
}

read_xlim <- function(xlim) {
  if (!is.null(xlim)) {
    check_numbers(xlim, "xlim", "two finite numbers",
                  function(x) length(x) == 2, single = FALSE)
  }
}

drawn_columns <- c("age", "estimate", "lower", "upper", "dashed")

curve_figure <- function(fits, type, newdata, time_unit, xlim = NULL) {
  type <- read_type(type, fits[[1]], c("probability", "life_stress"))
  time_unit <- read_time_unit(time_unit, fits[[1]])
  fits <- lapply(fits, with_draws)
  if (type == "probability") {
    return(paper_figure(fits, newdata, time_unit, read_xlim(xlim)))
  }
  if (type == "life_stress") {
    return(stress_figure(fits, newdata, time_unit, read_xlim(xlim)))
  }
  curves <- bind_series(Map(function(fit, group) {
    table <- curve_rows(fit, type, newdata, xlim)
    cbind(series = join_labels(group, table$unit), table[drawn_columns])
  }, fits, names(fits)))
  figure <- estimate_figure(curves, type, fits[[1]], time_unit)
  if (!is.null(figure$message)) {
    return(figure)
  }
  starts_late <- any(vapply(fits, function(fit) {
    fit$ages[["from"]] > 0 && fit$law == "spline"
  }, TRUE))
  figure$title <- name_lone_series(figure$title, curves$series)
  if (type == "cumulative_hazard" && is.null(newdata)) {
    figure <- with_nelson_counts(figure, fits)
  }
  figure$subtitle <- paste(c(
    figure$subtitle, law_caution(fits[[1]]),
    if (type %in% running_types && starts_late) {
      "Counted from the earliest entry."
    },
    if (is.null(newdata)) adjustment_caution(fits), rounding_caution(fits)
  ), collapse = " ")
  with_ages_of(figure, fits)
}

# For repaired systems, adds Nelson's count. It starts where the curve is at the
# earliest entry.
with_nelson_counts <- function(figure, fits) {
  figure$points <- series_of(fits, function(fit) {
    counts <- fit[["mean_count"]]
    if (!is.null(counts)) {
      start <- curve_at(fit, fit$ages[["from"]], "cumulative_hazard")$estimate
      without_limits(counts$age, start + counts$count)
    }
  })
  if (!is.null(figure$points)) {
    figure$ylim <- range(figure$ylim, figure$points$estimate)
    figure$subtitle <- paste(figure$subtitle, "Points: Nelson's mean count.")
  }
  figure
}

law_caution <- function(fit) {
  if (!is.null(fit) && fit$law != "spline") {
    paste0("Assumes the ", law_words(fit), ".")
  }
}

curve_titles <- c(hazard = "Hazard", survival = "Survival",
                  cumulative_hazard = "Cumulative hazard",
                  restricted_mean = "Mean time worked before each age",
                  incidence = "Share failed by each mode",
                  mean_residual_life = "Mean residual life",
                  mttf = "Mean time to failure, if replaced by age")

log_types <- c("hazard", "mttf")

repair_titles <- c(hazard = "Rate of failures",
                   cumulative_hazard = "Mean count of failures")

# All of a figure but `xlim`. `result` is a curve or a profile.
estimate_figure <- function(curves, type, result, time_unit) {
  level <- result$level
  title <- (if (is_repaired(result)) repair_titles else curve_titles)[[type]]
  labels <- curve_labels(type, time_unit)
  if (is_repaired(result)) {
    labels$ylab <- if (type != "hazard") "Failures so far, per system" else
      with_unit("Failures per system", time_unit, "per ")
  }
  if (!any(curves$estimate > 0, na.rm = TRUE)) {
    return(empty_figure(title,
                        "Cannot be estimated: there are too few failures."))
  }
  c(labels, list(
    curves = curves, title = title,
    subtitle = paste(c(
      if (all(is.na(curves$lower))) "A rough estimate." else
        paste("Band: pointwise", format_percent(level), "intervals."),
      if (any(curves$dashed)) "Dashed: rests on ages not observed."
    ), collapse = " "),
    ylim = curve_limits(curves[!is.na(curves$estimate), ], type),
    log = if (type %in% log_types) "y" else ""
  ))
}

curve_labels <- function(type, time_unit) {
  list(
    xlab = with_unit(if (type == "mttf") "Replacement age" else "Age",
                     time_unit),
    ylab = switch(type, hazard = with_unit("Hazard", time_unit, "per "),
                  survival = "Share still working", incidence = "Share failed",
                  cumulative_hazard = "Cumulative hazard",
                  mean_residual_life = with_unit("Mean life left", time_unit),
                  with_unit("Mean time", time_unit))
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
  if (!type %in% log_types) {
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
