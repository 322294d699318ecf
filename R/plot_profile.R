# The four figures of a profile.

#' Plot an ageing profile
#'
#' Draws any of four views of how the units age.
#'
#' * `"hazard"`: the smooth [hazard_curve()] on a log scale, with pointwise
#'   intervals and the numbers at risk. Bars above it mark the intervals that
#'   hold a rise or a fall. Only the bars carry the guarantee.
#' * `"ttt"`: the scaled total time on test against the share of failures. It is
#'   concave where the hazard rises and convex where it falls. Under a constant
#'   hazard the whole curve stays between the dotted lines with probability
#'   `level`.
#' * `"mrl"`: the curve's mean residual life, with pointwise intervals. It is
#'   dashed where it [depends on units that outlive the
#'   data][predict.hazard_curve].
#' * `"mttf"`: the curve's mean time to a failure in service, if units are
#'   replaced at each age. It ignores costs. For a decision, use
#'   [replacement_age()].
#'
#' `as.data.frame(x$curve, type = )` gives the smooth curves. If no curve could
#' be fitted, the hazard is drawn in bins of at least five failures, and the
#' views that need a curve are left out.
#'
#' @param x,object A result of [ageing_profile()].
#' @param which Strings: the plots to draw. `autoplot()` draws one.
#' @param time_unit String: the unit to name on the axes. A `difftime` brings
#'   its own.
#' @param ... [Settings of each plot][plot_settings], such as `xlim` or `log`.
#' @return `plot()` returns `x`, invisibly, and `autoplot()` a ggplot.
#' @examples
#' set.seed(1)
#' profile <- ageing_profile(aarset$time)
#' plot(profile)
#' plot(profile, which = "ttt")
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' ggplot2::autoplot(profile)
#' @export
plot.ageing_profile <- function(x, which = c("hazard", "ttt", "mrl", "mttf"),
                                time_unit = NULL, ...) {
  draw_figures(profile_figures(x, which, time_unit, list(...)[["xlim"]]), ...)
  invisible(x)
}

#' @rdname plot.ageing_profile
#' @export
plot.ageing_profile_groups <- plot.ageing_profile

# nolint start: object_name_linter.

#' @rdname plot.ageing_profile
#' @exportS3Method ggplot2::autoplot
autoplot.ageing_profile <- function(object, which = "hazard", time_unit = NULL,
                                    ...) {
  if (length(which) != 1) bad_argument("which", "the name of one plot", which)
  ggplot_figure(profile_figures(object, which, time_unit,
                                list(...)[["xlim"]])[[1]], ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.ageing_profile_groups <- autoplot.ageing_profile

# nolint end

profile_figures <- function(x, which, time_unit = NULL, xlim = NULL) {
  makers <- list(hazard = hazard_figure, ttt = ttt_figure, mrl = mrl_figure,
                 mttf = mttf_figure)
  if (length(which) == 0) bad_argument("which", "the names of plots", which)
  makers <- makers[vapply(which, check_choice, "", "which", names(makers))]
  profiles <- overlaid(x)
  if (is_repaired(profiles[[1]])) {
    if (is.null(makers$hazard)) check_not_repaired(profiles[[1]], "That plot")
    makers <- makers["hazard"]
  }
  time_unit <- read_time_unit(time_unit, profiles[[1]])
  # The curves go on to the end of `xlim`.
  attr(profiles, "xlim") <- xlim
  figures <- lapply(makers, function(make) {
    figure <- make(profiles, time_unit)
    figure$subtitle <- paste(c(figure$subtitle, rounding_caution(profiles)),
                             collapse = " ")
    figure
  })
  is_drawn <- vapply(figures, function(figure) is.null(figure$message), TRUE)
  if (any(is_drawn)) figures[is_drawn] else figures[1]
}

# `tabulate` gives the rows of one profile, or NULL.
series_of <- function(profiles, tabulate) {
  tables <- Map(function(profile, name) {
    table <- tabulate(profile)
    if (NROW(table) > 0) in_series(name, table)
  }, profiles, names(profiles))
  if (any(lengths(tables) > 0)) bind_series(tables, names(profiles))
}

# The smooth curve of each profile that has one, and otherwise `plain`'s.
life_figure <- function(profiles, type, time_unit, plain = function(x) NULL) {
  fits <- Filter(Negate(is.null), lapply(profiles, `[[`, "curve"))
  curves <- series_of(profiles, function(profile) {
    if (is.null(profile[["curve"]])) plain(profile) else
      curve_rows(profile[["curve"]], type,
                 xlim = attr(profiles, "xlim"))[drawn_columns]
  })
  figure <- estimate_figure(curves, type, profiles[[1]], time_unit)
  if (!is.null(figure$message)) {
    return(figure)
  }
  figure$xlim <- range(unlist(lapply(profiles, function(profile) {
    c(profile$curves$hazard[c("from", "to")] %||% profile$ages,
      profile$intervals$to)
  })))
  figure$subtitle <- paste(c(figure$subtitle, adjustment_caution(profiles)),
                           collapse = " ")
  if (length(fits) > 0) with_ages_of(figure, fits) else figure
}

hazard_figure <- function(profiles, time_unit) {
  figure <- life_figure(profiles, "hazard", time_unit, hazard_steps)
  if (length(profiles) == 1) {
    figure$title <- paste0(figure$title, ": ", summarise_shape(profiles[[1]]))
  }
  figure$spans <- series_of(profiles, function(profile) profile$intervals)
  if (!is.null(figure$spans)) {
    figure$subtitle <- paste0(
      figure$subtitle, " Bars: with ", format_percent(profiles[[1]]$level),
      " confidence, each holds a rise or a fall somewhere."
    )
  }
  figure
}

summarise_shape <- function(profile) {
  if (profile$shape %in% c("rising", "falling")) {
    paste(profile$shape, "at some ages")
  } else if (profile$shape != "undetermined") {
    shape_words[[profile$shape]]
  } else if (has_trend(profile)) {
    paste(profile$overall$direction, "overall")
  } else {
    "no trend established"
  }
}

# The bins, merged so that no few failures can draw a spike.
hazard_steps <- function(profile) {
  bins <- profile$curves$hazard
  # Intervals have no exposure of their own.
  if (profile$in_intervals > profile$at_zero) {
    return(NULL)
  }
  exposures <- cumsum(bins$failures / bins$hazard)
  failures <- cumsum(bins$failures)
  ends <- integer()
  for (i in seq_len(nrow(bins) - 1)) {
    is_full <- min(failures[i] - max(failures[ends], 0),
                   max(failures) - failures[i]) >= shortest_window
    if (is_full && exposures[i] > max(exposures[ends], 0)) ends <- c(ends, i)
  }
  ends <- c(ends, nrow(bins))
  counts <- diff(c(0, failures[ends]))
  rate <- function(count) rep(count / diff(c(0, exposures[ends])), each = 2)
  data.frame(
    age = c(bins$from[1], rep(bins$to[ends], each = 2)[-2 * length(ends)]),
    estimate = rate(counts),
    lower = rate(stats::qgamma((1 - profile$level) / 2, counts)),
    upper = rate(stats::qgamma((1 + profile$level) / 2, counts)),
    dashed = FALSE
  )
}

mrl_figure <- function(profiles, time_unit) {
  life_figure(profiles, "mean_residual_life", time_unit)
}

ttt_figure <- function(profiles, time_unit) {
  list(
    curves = series_of(profiles, function(profile) {
      curve <- thin_rows(profile$curves$ttt, profile$curves$ttt$ttt)
      stats::setNames(curve, c("age", "estimate", "lower", "upper"))
    }),
    diagonal = TRUE, title = "Total time on test",
    subtitle = paste0(
      "Arches up if the hazard rises. A constant one stays between the dotted ",
      "lines in ", format_percent(profiles[[1]]$level), " of samples.",
      if (any(unlist(lapply(profiles, `[[`, "in_intervals")) > 0)) {
        " Within intervals, failures are spread as if it were constant."
      }
    ),
    xlab = "Share of failures", ylab = "Share of time at risk",
    xlim = 0:1, ylim = 0:1, log = ""
  )
}

mttf_figure <- function(profiles, time_unit) {
  figure <- life_figure(profiles, "mttf", time_unit)
  figure$subtitle <- paste(figure$subtitle, "It ignores costs.")
  figure
}
