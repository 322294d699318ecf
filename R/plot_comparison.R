# The figure of a comparison of groups.

#' Plot the ratio of hazards against age
#'
#' Draws each group's hazard as a multiple of the reference group's, with a band
#' of pointwise intervals and the numbers at risk. A level curve means that the
#' two age alike, and the dashed line at 1 that they fail equally often.
#' `x$by_age` holds the numbers, and `plot(x$curves)` draws the hazards.
#'
#' @inheritParams plot.hazard_curve
#' @param x,object A result of [compare_ageing()].
#' @return `plot()` returns `x`, invisibly, and `autoplot()` a ggplot.
#' @examples
#' set.seed(1)
#' pumps <- data.frame(supplier = rep(c("A", "B"), each = 60),
#'                     hours = rweibull(120, rep(c(1, 2.5), each = 60), 1000))
#' comparison <- compare_ageing(hours ~ supplier, data = pumps)
#' plot(comparison, time_unit = "hours")
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' ggplot2::autoplot(comparison)
#' @export
plot.ageing_comparison <- function(x, time_unit = NULL, ...) {
  draw_figure(comparison_figure(overlaid(x), time_unit), ...)
  invisible(x)
}

#' @export
plot.ageing_comparison_groups <- plot.ageing_comparison

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter, object_length_linter.

#' @rdname plot.ageing_comparison
#' @exportS3Method ggplot2::autoplot
autoplot.ageing_comparison <- function(object, time_unit = NULL, ...) {
  ggplot_figure(comparison_figure(overlaid(object), time_unit), ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.ageing_comparison_groups <- autoplot.ageing_comparison

# nolint end

comparison_figure <- function(comparisons, time_unit) {
  first <- comparisons[[1]]
  time_unit <- read_time_unit(time_unit, first)
  references <- unique(vapply(comparisons, `[[`, "", "reference"))
  has_one_reference <- length(references) == 1
  # Each series is named by its comparison, and then by its group.
  series_of <- function(comparison, name, terms) {
    against <- if (!has_one_reference) paste(" over", comparison$reference)
    paste0(name, if (name != "") ", ", terms, against)[seq_along(terms)]
  }
  curves <- bind_series(Map(function(comparison, name) {
    table <- comparison$by_age
    cbind(series = series_of(comparison, name, table$term), table[-1])
  }, comparisons, names(comparisons)))
  if (nrow(curves) == 0) {
    return(empty_figure("Ratio of hazards", paste(
      "Cannot be drawn: it takes a hazard curve for the reference and another",
      "group, over some of the same ages."
    )))
  }
  left_out <- setdiff(unlist(Map(function(comparison, name) {
    series_of(comparison, name, comparison$hazard_ratios$term)
  }, comparisons, names(comparisons))), curves$series)
  fits <- do.call(c, lapply(unname(comparisons), function(comparison) {
    if (!is.null(comparison$curves)) analysed(comparison$curves)
  }))
  is_lone <- nlevels(curves$series) == 1
  list(
    curves = curves,
    guides = data.frame(series = factor(NA, levels(curves$series)),
                        estimate = 1),
    at_risk = if (length(comparisons) == 1) at_risk_of(fits),
    title = paste0("Hazard", if (is_lone) paste(" of", levels(curves$series)),
                   if (has_one_reference) paste(" relative to", references)),
    subtitle = paste(c(
      paste("Band: pointwise", format_percent(first$level), "intervals."),
      if (!is.null(first$adjustment)) "At equal covariates.",
      if (length(left_out) > 0) {
        paste0("Too few data to draw ", if (length(left_out) > 2) {
          count_of(length(left_out), "group")
        } else {
          list_words(left_out)
        }, ".")
      },
      rounding_caution(comparisons)
    ), collapse = " "),
    xlab = with_unit("Age", time_unit), ylab = "Hazard ratio",
    xlim = range(curves$age),
    ylim = range(curve_limits(curves, "hazard"), 0.8, 1.25),
    log = if (needs_log_age(fits)) "xy" else "y"
  )
}
