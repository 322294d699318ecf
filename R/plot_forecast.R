# The figure of a forecast.

#' Plot a forecast
#'
#' Draws the expected total of failures against time from now, with a band of
#' prediction limits and a point at each horizon. For the data's own units, the
#' total continues from the failures so far. Their course is drawn too if the
#' data tell when they happened, as dates, a warranty table or a single cohort
#' do. Groups are drawn together.
#'
#' @inheritParams plot.hazard_curve
#' @param x,object A result of [forecast_failures()].
#' @return `plot()` returns `x`, invisibly, and `autoplot()` a ggplot.
#' @examples
#' set.seed(1)
#' age <- runif(300, 0, 12)
#' life <- rweibull(300, shape = 2.5, scale = 12)
#' forecast <- forecast_failures(lifetimes(pmin(age, life), life < age), 1:3)
#' plot(forecast, time_unit = "years")
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' ggplot2::autoplot(forecast)
#' @export
plot.failure_forecast <- function(x, time_unit = NULL, ...) {
  draw_figure(forecast_figure(overlaid(x), time_unit), ...)
  invisible(x)
}

#' @export
plot.failure_forecast_groups <- plot.failure_forecast

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter.

#' @rdname plot.failure_forecast
#' @exportS3Method ggplot2::autoplot
autoplot.failure_forecast <- function(object, time_unit = NULL, ...) {
  ggplot_figure(forecast_figure(overlaid(object), time_unit), ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.failure_forecast_groups <- autoplot.failure_forecast

# nolint end

has_own_fleet <- function(forecast) {
  forecast$fleet_source %in% c("in_service", "survivors", "log")
}

failures_so_far <- function(forecast) {
  if (has_own_fleet(forecast)) forecast$curve$failures +
    (forecast[["reported"]] %||% 0) else 0
}

# The totals of failures at the times `ahead`.
running_totals <- function(forecast, ahead, counts) {
  data.frame(age = ahead, lapply(counts[c("estimate", "lower", "upper")], `+`,
                                 failures_so_far(forecast)))
}

forecast_path <- function(forecast) {
  outlook <- forecast[c("horizon", "renew", "replace_at", "until_age")]
  outlook$horizon <- max(forecast$horizon) * (1:24 / 24)^1.5
  counts <- if (is_repaired(forecast[["curve"]])) {
    forecast_repairs(forecast$curve,
                     if (!has_own_fleet(forecast)) forecast$fleet, outlook,
                     forecast$level, "both")[c("estimate", "lower", "upper")]
  } else {
    forecast_counts(forecast[["cells"]],
                    forecast_life(forecast, forecast$level),
                    with_lag(outlook, forecast), forecast$level)
  }
  rbind(past_path(forecast),
        running_totals(forecast, c(0, outlook$horizon),
                       lapply(counts, function(values) c(0, values))))
}

# A longer past than this many horizons would leave the forecast no room.
most_past <- 4

past_path <- function(forecast) {
  history <- if (has_own_fleet(forecast)) forecast$curve$fleet$history
  if (!isTRUE(history$ago[1] > 0)) {
    return(NULL)
  }
  history$ago <- history$ago + (forecast[["lag"]] %||% 0)
  start <- min(history$ago[1], most_past * max(forecast$horizon))
  ago <- c(start, history$ago[history$ago < start & history$ago > 0])
  total <- pmin(history$failures[findInterval(-ago, -history$ago)],
                failures_so_far(forecast))
  data.frame(age = -ago, estimate = total, lower = total, upper = total)
}

forecast_figure <- function(forecasts, time_unit = NULL) {
  first <- forecasts[[1]]
  stack <- function(tabulate) {
    bind_series(Map(in_series, names(forecasts), lapply(forecasts, tabulate)))
  }
  curves <- stack(forecast_path)
  points <- stack(function(own) running_totals(own, own$horizon, own))
  points[c("lower", "upper")] <- NA_real_
  so_far <- vapply(forecasts, failures_so_far, 0)
  unseen <- max(unlist(lapply(forecasts, `[[`, "extrapolated_share")))
  list(
    curves = curves, points = points,
    guides = if (has_own_fleet(first)) {
      data.frame(series = factor(names(forecasts), names(forecasts)),
                 estimate = so_far)
    },
    title = name_lone_series("Failures to come", curves$series),
    subtitle = paste(c(
      paste0("Band: ", format_percent(first$level), " prediction limits."),
      if (has_own_fleet(first)) "Dashed: so far.",
      if (unseen >= 0.01) {
        paste0("At unseen ages: ", if (length(forecasts) > 1) "up to ",
               format_unseen(unseen), ".")
      }
    ), collapse = " "),
    xlab = with_unit("Time from now", read_time_unit(time_unit, first)),
    ylab = if (has_own_fleet(first)) "Failures in all" else "Failures from now",
    xlim = range(curves$age), log = "",
    ylim = range(curves[c("estimate", "lower", "upper")], min(so_far) + 1)
  )
}
