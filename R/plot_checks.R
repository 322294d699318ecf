# The plots that check an assumption: a law's fit, and gaps without a trend.

#' Probability plot of a fitted law
#'
#' Draws the share of units failed against age, on scales that make the fitted
#' Weibull or lognormal law a straight line. The title gives the test's verdict
#' at the result's `level`, and the line of a rejected law is dashed.
#'
#' The points estimate the share without a law, by Nelson and Aalen's method. If
#' the law is right, *all* the points stay within the shaded *envelope* with
#' probability `level`, and any that leave it are drawn as crosses. The test can
#' also reject because of small departures at many ages, none of which leaves
#' the envelope. It is then left out, since it would suggest a good fit.
#'
#' The envelope is much wider than a confidence band for the share failed. For
#' that, draw the [probability plot of the curve][plot.hazard_curve], with
#' `plot(x$curve, type = "probability")`.
#'
#' If some failures are known only to within an interval, the points are
#' Turnbull's estimate at the ages of inspection, and there is no envelope. With
#' delayed entry the points start from the fitted share at the first entry.
#'
#' @param x,object A result of [weibull_test()] or [lognormal_test()].
#' @param ... [Settings of the plot][plot_settings], such as `main` or `xlim`.
#' @return `plot()` returns the points invisibly: a data frame with `age`, and
#'   the shares `observed`, `fitted`, `lower` and `upper`. `autoplot()` returns
#'   a ggplot.
#' @examples
#' set.seed(1)
#' plot(weibull_test(aarset$time, B = 999))
#' @export
plot.law_test <- function(x, ...) {
  figure <- probability_figure(overlaid(x))
  draw_figure(figure, ...)
  invisible(figure$data)
}

#' @export
plot.law_test_groups <- plot.law_test

#' Plot a system's failures against time
#'
#' Draws the cumulative number of failures. Without a trend it follows the
#' dashed line. It bends upwards if the gaps are getting shorter, and flattens
#' if they are getting longer.
#'
#' @param x,object A result of [trend_test()].
#' @inheritParams plot.law_test
#' @return `plot()` returns the steps invisibly: a data frame with `time` and
#'   `failures`. `autoplot()` returns a ggplot.
#' @examples
#' plot(trend_test(c(177, 65, 51, 43, 32, 27, 15)))
#' @export
plot.trend_test <- function(x, ...) {
  figure <- trend_figure(overlaid(x))
  draw_figure(figure, ...)
  invisible(figure$data)
}

#' @export
plot.trend_test_groups <- plot.trend_test

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter.

#' @rdname plot.law_test
#' @exportS3Method ggplot2::autoplot
autoplot.law_test <- function(object, ...) {
  ggplot_figure(probability_figure(overlaid(object)), ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.law_test_groups <- autoplot.law_test

#' @rdname plot.trend_test
#' @exportS3Method ggplot2::autoplot
autoplot.trend_test <- function(object, ...) {
  ggplot_figure(trend_figure(overlaid(object)), ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.trend_test_groups <- autoplot.trend_test

# nolint end

# A check's figure also has the `data` that plot() returns.
check_data <- function(results, tabulate) {
  if (identical(names(results), "")) tabulate(results[[1]]) else
    stack_groups(results, tabulate)
}

# Names each group's series by its p-value too.
with_p_values <- function(results, verdicts = "") {
  if (!identical(names(results), "")) {
    p <- vapply(results, `[[`, 0, "p.value")
    names(results) <- paste0(names(results), ": ", verdicts, format_p(p))
  }
  results
}

rejects_law <- function(result) {
  result$p.value <= (1 - result$level) * (1 + 1e-9)
}

probability_figure <- function(results) {
  first <- results[[1]]
  scales <- paper_scales(first$law)
  straighten <- scales$y_of
  is_rejected <- vapply(results, rejects_law, TRUE)
  named <- with_p_values(results, ifelse(is_rejected, "rejected, ", ""))
  shown <- series_of(named, shown_points)
  on_scale <- function(estimate, lower = NA, upper = NA) {
    data.frame(shown[c("series", "age")], estimate = straighten(estimate),
               lower = straighten(lower), upper = straighten(upper))
  }
  ylim <- range(straighten(c(shown$observed, shown$fitted)), na.rm = TRUE)
  c(scales, list(
    data = check_data(results, function(result) result$points),
    curves = cbind(on_scale(shown$fitted, shown$lower, shown$upper),
                   dashed = is_rejected[shown$series], row.names = NULL),
    points = cbind(on_scale(shown$observed),
                   crossed = shown$crossed)[!is.na(shown$observed), ],
    xlim = range(shown$age) * c(0.95, 1.05), ylim = ylim + c(-0.5, 0.5),
    facet = length(results) > 2, xlab = with_unit("Age", first$time_unit),
    title = name_lone_series(law_title(results, is_rejected), shown$series),
    subtitle = probability_subtitle(results, shown)
  ))
}

# A result's points, with those that leave the band `crossed`.
shown_points <- function(result) {
  points <- result$points
  # Inspections long before the first failure would only stretch the scale.
  first <- match(FALSE, is.na(points$observed), 1)
  points <- points[seq_len(nrow(points)) >= first - 1, ]
  points$crossed <- (points$observed < points$lower |
                       points$observed > points$upper) %in% TRUE
  points$is_spread <- rejects_law(result) && !any(points$crossed) &&
    !anyNA(points$lower)
  points[points$is_spread, c("lower", "upper")] <- NA
  points
}

law_title <- function(results, is_rejected) {
  law <- paste("The", law_names[[results[[1]]$law]], "law")
  if (!identical(names(results), "")) {
    return(paste(law, "is rejected in", sum(is_rejected), "of",
                 count_of(length(results), "group")))
  }
  paste0(law, if (is_rejected) " does not fit (" else " is not rejected (",
         format_p(results[[1]]$p.value), ")")
}

probability_subtitle <- function(results, shown) {
  has_turnbull <- vapply(results, function(result) {
    anyNA(result$points$lower)
  }, TRUE)
  paste(c(
    if (any(has_turnbull)) "Points: Turnbull's estimate from the intervals.",
    if (!all(is.na(shown$lower))) {
      paste0("Shaded: an envelope, not a confidence band. It holds all the ",
             "points in ", format_percent(results[[1]]$level), " of samples.")
    },
    if (any(shown$crossed)) "Crosses lie outside it.",
    if (any(shown$is_spread)) {
      "Where none is drawn, small departures at many ages reject the law."
    }
  ), collapse = " ")
}

failure_steps <- function(result) {
  failures <- nelson_counts(result$times, result$starts, result$ends)$count
  table <- data.frame(time = c(min(result$starts), result$times, result$end),
                      failures = c(0, failures, max(failures)))
  data.frame(thin_rows(table, table$time), row.names = NULL)
}

trend_figure <- function(results) {
  curves <- series_of(with_p_values(results), function(result) {
    steps <- failure_steps(result)
    rate <- result$failures / sum(result$ends - result$starts)
    start <- min(result$starts)
    rbind(
      cbind(without_limits(rep(steps$time, each = 2)[-1],
                           rep(steps$failures, each = 2)[-2 * nrow(steps)]),
            dashed = FALSE),
      cbind(without_limits(c(start, result$end),
                           c(0, rate * (result$end - start))),
            dashed = TRUE)
    )
  })
  has_fleet <- any(lengths(lapply(results, `[[`, "ends")) > 1)
  ylim <- range(curves$estimate)
  counts <- unique(round(pretty(ylim)))
  list(
    data = check_data(results, failure_steps), curves = curves,
    xlim = range(curves$age), ylim = ylim, log = "",
    yticks = if (!has_fleet) stats::setNames(counts, format_ticks(counts)),
    xlab = with_unit("Time from the start", results[[1]]$time_unit),
    ylab = if (has_fleet) "Mean failures so far, per system" else
      "Failures so far",
    title = name_lone_series("Do the gaps between failures change?",
                             curves$series),
    subtitle = paste0(if (identical(names(results), "")) {
      paste0(format_p(results[[1]]$p.value), ". ")
    }, "Dashed: no trend.")
  )
}
