# Power curves.

#' Plot power curves
#'
#' Draws a line for each test, with bars of two standard errors, and a panel for
#' each combination of the study's other settings. A study of one test has a
#' line for each censoring scheme. The dashed line is the level.
#'
#' @param x,object A result of [power_study()].
#' @param against String: what runs along the axis. `"n"` is the default if the
#'   study has several sizes, and otherwise it is the law's `"parameter"`.
#' @param ... [Settings of the plot][plot_settings], such as `ylim` or `log`.
#' @return `plot()` returns `x`, invisibly, and `autoplot()` a ggplot.
#' @examples
#' set.seed(1)
#' laws <- life_distribution("gamma", shape = seq(1, 3, by = 0.25))
#' plot(power_study(c("ifr", "ifra", "dmrl"), laws, n = 30, nsim = 2000))
#' @export
plot.power_study <- function(x, against = NULL, ...) {
  draw_figure(power_figure(x, against), ...)
  invisible(x)
}

# nolint start: object_name_linter.

#' @rdname plot.power_study
#' @exportS3Method ggplot2::autoplot
autoplot.power_study <- function(object, against = NULL, ...) {
  ggplot_figure(power_figure(object, against), ...)
}

# nolint end

power_figure <- function(study, against) {
  points <- power_points(study, against)
  panels <- split(points, points$panel)
  axes <- lapply(panels, function(own) {
    list(xlab = own$label[1], xlim = range(own$age))
  })
  guides <- unique(data.frame(series = NA_integer_, estimate = points$alpha,
                              panel = points$panel))
  list(
    curves = replace(points, c("lower", "upper"), NA_real_), points = points,
    guides = guides, symbols = TRUE,
    own_axes = if (length(unique(axes)) > 1) axes,
    title = paste0(
      "Power", if (nlevels(points$series) == 1) paste(" of", points$series[1]),
      if (length(panels) == 1) paste0(": ", names(panels))
    ),
    subtitle = "Bars: two standard errors. Dashed: the level.",
    xlab = list_words(unique(points$label), "or"), ylab = "Power",
    xlim = range(points$age), ylim = 0:1, log = ""
  )
}

# A row for each point, in order along the axis, which has this `label`.
power_points <- function(study, against) {
  rows <- as.data.frame(study)
  # A study is a data frame, which need not have every column.
  rows$censoring <- rows[["censoring"]] %||% "none"
  varies <- function(column) length(unique(column)) > 1
  has_parameters <- !anyNA(rows$parameter) && !anyDuplicated(
    rows[c("test", "family", "parameter", "n", "alpha", "censoring")]
  )
  by_default <- if (!varies(rows$n) && has_parameters) "parameter" else "n"
  against <- check_choice(against %||% by_default, "against",
                          c("n", if (has_parameters) "parameter"))
  schemes <- replace(rows$censoring, rows$censoring == "none", "no censoring")
  is_by_scheme <- varies(schemes) && !varies(rows$test)
  series <- if (is_by_scheme) schemes else rows$test
  titles <- join_labels(
    if (is_by_scheme) rows$test,
    if (against == "n") rows$distribution else
      paste0(rows$family, ", n = ", rows$n),
    if (varies(rows$alpha)) paste("level", rows$alpha),
    if (varies(schemes) && !is_by_scheme) schemes
  )
  points <- data.frame(
    panel = factor(titles, unique(titles)),
    series = factor(series, unique(series)), age = rows[[against]],
    estimate = rows$power, lower = rows$power - 2 * rows$se,
    upper = rows$power + 2 * rows$se, alpha = rows$alpha,
    label = if (against == "n") "Units" else
      sub("^.*?\\((.*?) = .*$", "\\1", rows$distribution, perl = TRUE)
  )
  points[order(points$age), ]
}
