# The plots that check an assumption: a law's fit, and gaps without a trend.

#' Probability plot of a fitted law
#'
#' Draws the share of units failed against age, on scales that make the fitted
#' Weibull or lognormal law a straight line. The points estimate it without a
#' law, by Nelson and Aalen's method. If the law is right, *all* the points stay
#' within the band with probability `level`. The band is a check of its own, and
#' can disagree with the p-value in a close case. Groups are overlaid.
#'
#' Failures known only to within an interval are drawn where the fit places
#' them, so only the ends of their intervals can leave the line. With delayed
#' entry the points start from the fitted share at the first entry.
#'
#' @param x,object A result of [weibull_test()] or [lognormal_test()].
#' @param ... For `plot()`, graphical arguments such as `main` or `xlab`.
#' @return `plot()` returns the points invisibly: a data frame with `age`, and
#'   the shares `observed`, `fitted`, `lower` and `upper`. `autoplot()` returns
#'   a ggplot.
#' @examples
#' set.seed(1)
#' plot(weibull_test(aarset$time, B = 999))
#' @export
plot.law_test <- function(x, ...) {
  invisible(draw_check(probability_figure(overlaid(x)), ...))
}

#' @export
plot.law_test_groups <- plot.law_test

#' Plot a system's failures against time
#'
#' Draws the cumulative number of failures. Without a trend it follows the
#' dashed line. It bends upwards if the gaps are getting shorter, and flattens
#' if they are getting longer. Groups are overlaid.
#'
#' @param x,object A result of [trend_test()].
#' @inheritParams plot.law_test
#' @return `plot()` returns the steps invisibly: a data frame with `time` and
#'   `failures`. `autoplot()` returns a ggplot.
#' @examples
#' plot(trend_test(c(177, 65, 51, 43, 32, 27, 15)))
#' @export
plot.trend_test <- function(x, ...) {
  invisible(draw_check(trend_figure(overlaid(x)), ...))
}

#' @export
plot.trend_test_groups <- plot.trend_test

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter.

#' @rdname plot.law_test
#' @exportS3Method ggplot2::autoplot
autoplot.law_test <- function(object, ...) {
  check_dots_empty("autoplot()")
  ggplot_check(probability_figure(overlaid(object)))
}

#' @exportS3Method ggplot2::autoplot
autoplot.law_test_groups <- autoplot.law_test

#' @rdname plot.trend_test
#' @exportS3Method ggplot2::autoplot
autoplot.trend_test <- function(object, ...) {
  check_dots_empty("autoplot()")
  ggplot_check(trend_figure(overlaid(object)))
}

#' @exportS3Method ggplot2::autoplot
autoplot.trend_test_groups <- autoplot.trend_test

# nolint end

# A check's figure is drawn on plain axes, whose ticks carry the scale. It has
# the `data` that it shows; `marks`, as points or as steps, and `lines`, each
# with `series`, `x` and `y`; and perhaps a `band` with `lower` and `upper`.
stack_series <- function(results, tabulate) {
  tables <- lapply(unname(results), tabulate)
  series <- rep(names(results), vapply(tables, nrow, 0L))
  cbind(series = factor(series, names(results)), do.call(rbind, tables))
}

shown_data <- function(table) {
  if (nlevels(table$series) == 1 && levels(table$series) == "") table[-1] else
    cbind(group = as.character(table$series), table[-1])
}

describe_p_values <- function(results) {
  if (length(results) > 4) {
    return("")
  }
  p <- vapply(results, `[[`, 0, "p.value")
  paste0("p = ", toString(format_number(p, 2)), ". ")
}

probability_figure <- function(results) {
  first <- results[[1]]
  straighten <- function(share) {
    share <- pmin(pmax(share, 1e-300), 1 - 1e-16)
    if (first$law == "weibull") log(-log1p(-share)) else stats::qnorm(share)
  }
  points <- stack_series(results, function(result) result$points)
  at <- function(share) {
    data.frame(series = points$series, x = log10(points$age),
               y = straighten(share))
  }
  xlim <- range(log10(points$age)) + c(-0.02, 0.02)
  ylim <- range(straighten(c(points$observed, points$fitted))) + c(-0.5, 0.5)
  shares <- c(10^(-15:-2), 0.03, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.9999)
  if (ylim[2] < straighten(0.1)) shares <- c(outer(c(1, 3), 10^(-15:-1)))
  ages <- ticks_within(10^xlim, log = TRUE)
  clip <- function(y) pmin(pmax(y, ylim[1] - 1), ylim[2] + 1)
  list(
    data = shown_data(points), marks = at(points$observed), are_steps = FALSE,
    lines = at(points$fitted), line_type = 1,
    band = cbind(at(points$fitted), lower = clip(straighten(points$lower)),
                 upper = clip(straighten(points$upper))),
    xlim = xlim, ylim = ylim,
    x_ticks = stats::setNames(log10(ages), format_number(ages, 12)),
    y_ticks = stats::setNames(straighten(shares), format_percent(shares)),
    xlab = paste0(with_unit("Age", first$time_unit), ", log scale"),
    ylab = paste0("Share failed, ", law_names[[first$law]], " scale"),
    title = paste("Does a", law_names[[first$law]], "law fit?"),
    subtitle = paste0(describe_p_values(results), format_percent(first$level),
                      " band, for all points at once.")
  )
}

trend_figure <- function(results) {
  steps <- stack_series(results, function(result) {
    failures <- mean_failures(result)
    table <- data.frame(time = c(0, result$times, result$end),
                        failures = c(0, failures, max(failures)))
    data.frame(thin_rows(table, table$time), row.names = NULL)
  })
  xlim <- range(steps$time)
  steady <- stack_series(results, function(result) {
    rate <- result$failures / sum(result$ends %||% result$end)
    data.frame(x = c(0, result$end), y = c(0, rate * result$end))
  })
  ylim <- range(steps$failures, steady$y)
  has_fleet <- any(lengths(lapply(results, `[[`, "ends")) > 1)
  y_ticks <- ticks_within(ylim, FALSE)
  labelled <- function(ticks) stats::setNames(ticks, format_number(ticks, 12))
  list(
    data = shown_data(steps), are_steps = TRUE, line_type = 2,
    marks = stats::setNames(steps, c("series", "x", "y")),
    lines = steady,
    xlim = xlim, ylim = ylim, x_ticks = labelled(ticks_within(xlim, FALSE)),
    y_ticks = labelled(if (has_fleet) y_ticks else unique(round(y_ticks))),
    xlab = with_unit("Time from the start", results[[1]]$time_unit),
    ylab = if (has_fleet) "Mean failures so far, per system" else
      "Failures so far",
    title = "Do the gaps between failures change?",
    subtitle = paste0(describe_p_values(results), "Dashed: no trend.")
  )
}

draw_check <- function(figure, ...) {
  given <- list(...)
  labels <- utils::modifyList(
    list(main = figure$title, sub = figure$subtitle, xlab = figure$xlab,
         ylab = figure$ylab),
    given[intersect(names(given), c("main", "sub", "xlab", "ylab"))]
  )
  series <- levels(figure$marks$series)
  colours <- palette_of(length(series))
  label_line <- 1 + 0.5 * max(nchar(names(figure$y_ticks))[
    figure$y_ticks >= figure$ylim[1] & figure$y_ticks <= figure$ylim[2]
  ], 2)
  old <- graphics::par(mgp = c(2, 0.6, 0), las = 1,
                       mar = c(3.4, label_line + 1.4, 3.2, 1.2))
  on.exit(graphics::par(old))
  do.call(graphics::plot, c(
    list(figure$xlim, figure$ylim, type = "n", axes = FALSE, ann = FALSE),
    given[!names(given) %in% names(labels)]
  ))
  graphics::axis(1, figure$x_ticks, names(figure$x_ticks))
  graphics::axis(2, figure$y_ticks, names(figure$y_ticks))
  graphics::box(bty = "l")
  graphics::title(xlab = labels$xlab)
  graphics::title(ylab = labels$ylab, line = label_line)
  headings <- c(labels$main, labels$sub)
  room <- graphics::par("pin")[1] / graphics::strwidth(headings, "inches")
  graphics::mtext(headings, 3, c(1.5, 0.5), adj = 0,
                  col = c("black", guide_colour),
                  cex = pmin(c(1.1, 0.8), room) * graphics::par("cex"))
  for (i in seq_along(series)) {
    own <- function(table) table[as.integer(table$series) == i, ]
    band <- own(figure$band)
    graphics::polygon(c(band$x, rev(band$x)), c(band$lower, rev(band$upper)),
                      border = NA,
                      col = grDevices::adjustcolor(colours[i], 0.15))
    graphics::lines(own(figure$lines)[c("x", "y")], col = colours[i],
                    lty = figure$line_type)
    graphics::points(own(figure$marks)[c("x", "y")], col = colours[i], pch = 16,
                     cex = 0.7, lwd = 2,
                     type = if (figure$are_steps) "s" else "p")
  }
  if (length(series) > 1) {
    small_legend("topleft", series, col = colours, lwd = 2)
  }
  figure$data
}

ggplot_check <- function(figure) {
  mapping <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))
  series <- levels(figure$marks$series)
  plot <- ggplot2::ggplot(figure$marks, mapping(x = "x", y = "y"))
  if (!is.null(figure$band)) {
    plot <- plot + ggplot2::geom_ribbon(
      mapping(ymin = "lower", ymax = "upper", fill = "series"), figure$band,
      alpha = 0.15
    )
  }
  marks <- if (figure$are_steps) ggplot2::geom_step else ggplot2::geom_point
  plot + marks(mapping(colour = "series")) +
    ggplot2::geom_line(mapping(colour = "series"), figure$lines,
                       linetype = figure$line_type) +
    ggplot2::scale_colour_manual(NULL, values = palette_of(length(series)),
                                 aesthetics = c("colour", "fill")) +
    ggplot2::scale_x_continuous(breaks = figure$x_ticks, minor_breaks = NULL) +
    ggplot2::scale_y_continuous(breaks = figure$y_ticks, minor_breaks = NULL) +
    ggplot2::coord_cartesian(figure$xlim, figure$ylim) +
    ggplot2::labs(title = figure$title, subtitle = figure$subtitle,
                  x = figure$xlab, y = figure$ylab) +
    ggplot2::theme(legend.position = if (length(series) > 1) "right" else
      "none")
}
