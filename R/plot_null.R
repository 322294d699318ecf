# Plots of null distributions.

#' Plot a null distribution
#'
#' Draws the distribution of a statistic under a constant hazard. For a test,
#' it marks the observed value and shades the values at least as extreme. A
#' simulated test's own null samples are drawn again from their seed, up to
#' 100,000 of them. For a [null_distribution()], a line shows the normal
#' law with the same mean and variance.
#'
#' @param x,object A result of a test, or of [null_distribution()].
#' @param ... [Settings of the plot][plot_settings], such as `main` or `xlim`.
#' @return `plot()` returns, invisibly, a data frame of the bars: `from`, `to`
#'   and `density`. `autoplot()` returns a ggplot.
#' @examples
#' set.seed(1)
#' plot(bathtub_test(aarset$time))
#' @export
plot.ageing_test <- function(x, ...) {
  figure <- null_figure(x)
  draw_figure(figure, ...)
  invisible(figure$law)
}

#' @rdname plot.ageing_test
#' @export
plot.ageing_test_groups <- function(x, ...) {
  figure <- null_figure_by_group(overlaid(x))
  draw_figure(figure, ...)
  invisible(figure$law)
}

#' @rdname plot.ageing_test
#' @export
plot.null_distribution <- plot.ageing_test

# nolint start: object_name_linter.

#' @rdname plot.ageing_test
#' @exportS3Method ggplot2::autoplot
autoplot.ageing_test <- function(object, ...) {
  ggplot_figure(null_figure(object), ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.null_distribution <- autoplot.ageing_test

#' @exportS3Method ggplot2::autoplot
autoplot.ageing_test_groups <- function(object, ...) {
  ggplot_figure(null_figure_by_group(overlaid(object)), ...)
}

# nolint end

null_figure_by_group <- function(results) {
  figures <- Map(function(result, group) {
    null_figure(result, paste0(group, ": ", describe_p(result)))
  }, results, names(results))
  figure <- figures[[1]]
  for (table in c("curves", "bars")) {
    figure[[table]] <- bind_series(lapply(figures, `[[`, table))
  }
  for (limits in c("xlim", "ylim")) {
    figure[[limits]] <- range(lapply(figures, `[[`, limits))
  }
  figure$law <- stack_groups(figures, function(own) own$law)
  figure$title <- name_lone_series(figure$title, figure$curves$series)
  figure$subtitle <- paste0("Against: ", results[[1]]$alternative, ". Line: ",
                            "the observed value. Orange: at least as extreme.")
  figure$facet <- TRUE
  figure
}

# A figure, which also holds the bars of the `law`.
null_figure <- function(x, series = "") {
  x <- upgrade(x)
  is_test <- inherits(x, "ageing_test")
  law <- if (is_test) result_law(x) else stored_law(x)
  bars <- null_bars(law)
  own <- if (is_test) mark_observed(x, law, bars) else mark_normal(x, law, bars)
  shaded <- rbind(cbind(bars, colour = "grey78"), own$extreme)
  list(
    law = bars, bars = bind_series(list(in_series(series, shaded))),
    curves = bind_series(list(in_series(series, own$line))), colours = "black",
    title = test_title(x$test), subtitle = own$subtitle,
    xlab = paste0("Test statistic, ", statistic_name(x$test),
                  if (!is.null(x$null_setting$statistic)) ", standardised"),
    ylab = "Density if the hazard is constant",
    xlim = range(bars$from, bars$to, own$line$age),
    ylim = range(0, bars$density, own$line$estimate), log = ""
  )
}

describe_p <- function(result) {
  paste0("p = ", format_number(result$p.value, 2),
         if (length(rejecting_sides(result$test)) == 2) ", from both tails")
}

mark_observed <- function(result, law, bars) {
  observed <- result$null_setting$statistic %||% unname(result$statistic)
  sides <- rejecting_sides(result$test)
  tails <- vapply(sides, function(side) law$tail(observed, side), 0)
  side <- sides[which.min(tails)]
  cut <- observed - law$discrete * side_sign(side) / 2
  extreme <- cbind(bars, colour = palette_of(2)[2])
  if (side == "upper") {
    extreme$from <- pmax(bars$from, cut)
  } else {
    extreme$to <- pmin(bars$to, cut)
  }
  list(
    extreme = extreme[extreme$from < extreme$to, ],
    line = without_limits(rep(observed, 2), c(0, max(bars$density))),
    subtitle = paste0(
      "Against: ", result$alternative, ". Line: the value observed with ",
      count_of(result$failures, "failure"), ". Orange: at least as extreme (",
      describe_p(result), ")."
    )
  )
}

mark_normal <- function(null, law, bars) {
  grid <- seq(min(bars$from), max(bars$to), length.out = 200)
  list(
    line = without_limits(grid,
                          stats::dnorm(grid, law$mean, sqrt(law$variance))),
    subtitle = paste0("In samples of ", count_of(null$n, "failure"), ". Line: ",
                      "the normal law with the same mean and variance.")
  )
}

result_law <- function(result) {
  if (is.na(result$B)) {
    # So large an exact law is slow to draw, and looks just like its limit.
    is_huge <- result$failures > 1e5 && !is.null(declaration(result$test)$limit)
    return(formula_law(result$test, null_size(result),
                       if (is_huge) "asymptotic" else result$null))
  }
  setting <- result$null_setting
  simulated_law(cpp_simulate(
    setting_model(result$test, setting),
    engine_settings(setting$seed, min(max(result$B, 99), 1e5),
                    check_threads(getOption("agetest.threads", 2)))
  )[, 1])
}

null_bars <- function(law, count = 50) {
  ends <- c(law$critical(0.001, "lower"), law$critical(0.001, "upper"))
  if (!all(is.finite(ends))) ends <- range(law$values)
  is_whole_valued <- law$discrete ||
    (!is.null(law$values) && all(law$values == round(law$values)))
  breaks <- if (is_whole_valued) {
    width <- ceiling((diff(ends) + 1) / (2 * count))
    seq(ends[1] - 0.5, ends[2] + width, by = width)
  } else {
    seq(ends[1], ends[2], length.out = count + 1)
  }
  # The first bar includes its lower end, which can be an atom.
  below <- c(1 - law$tail(breaks[1], "upper"), law$tail(breaks[-1], "lower"))
  data.frame(from = breaks[-length(breaks)], to = breaks[-1],
             density = diff(below) / diff(breaks))
}
