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
#' * `"mrl"`: the mean residual life, with pointwise intervals. It is drawn only
#'   where [it can be estimated][predict.hazard_curve]: at a censored sample's
#'   later ages it depends on units that outlive the data.
#' * `"mttf"`: the mean time to a failure in service, if units are replaced just
#'   before each age, from the fifth failure on. It comes from the Kaplan-Meier
#'   curve and ignores costs. For a decision, use [replacement_age()].
#'
#' `as.data.frame(x$curve, type = )` gives the smooth curves. A profile that has
#' none shows the [plain estimates][as.data.frame.ageing_profile] instead: the
#' hazard in bins of at least five failures, and, unless the oldest unit is
#' censored, the mean residual life while five units remain.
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
  draw_figures(profile_figures(x, which, time_unit), ...)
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
  ggplot_figure(profile_figures(object, which, time_unit)[[1]], ...)
}

#' @exportS3Method ggplot2::autoplot
autoplot.ageing_profile_groups <- autoplot.ageing_profile

# nolint end

profile_figures <- function(x, which, time_unit = NULL) {
  makers <- list(hazard = hazard_figure, ttt = ttt_figure, mrl = mrl_figure,
                 mttf = mttf_figure)
  if (length(which) == 0) bad_argument("which", "the names of plots", which)
  makers <- makers[vapply(which, check_choice, "", "which", names(makers))]
  profiles <- overlaid(x)
  time_unit <- read_time_unit(time_unit, profiles[[1]])
  lapply(makers, function(make) {
    figure <- make(profiles, time_unit)
    figure$subtitle <- paste(c(figure$subtitle, rounding_caution(profiles)),
                             collapse = " ")
    figure
  })
}

# `tabulate` gives the rows of one profile, or NULL.
series_of <- function(profiles, tabulate) {
  tables <- Map(function(profile, name) {
    table <- tabulate(profile)
    if (NROW(table) > 0) in_series(name, table)
  }, profiles, names(profiles))
  if (any(lengths(tables) > 0)) bind_series(tables, names(profiles))
}

# `$` would find `curves` in a profile of version 0.1.0.
smooth_curves <- function(profiles) {
  lapply(profiles, `[[`, "curve")
}

profile_ages <- function(profiles) {
  range(unlist(lapply(profiles, function(profile) {
    c(profile$curves$hazard[c("from", "to")], profile$intervals$to)
  })))
}

# The smooth curve of each profile that has one, and otherwise `plain`'s.
life_figure <- function(profiles, type, time_unit, plain) {
  curves <- series_of(profiles, function(profile) {
    if (is.null(profile[["curve"]])) plain(profile) else
      as.data.frame(profile[["curve"]], type = type)
  })
  figure <- estimate_figure(curves, type, profiles[[1]]$level, time_unit)
  if (!is.null(figure$message)) {
    return(figure)
  }
  fits <- smooth_curves(profiles)
  if (any(lengths(fits) > 0)) {
    figure$at_risk <- at_risk_of(fits[lengths(fits) > 0])
  }
  figure$xlim <- profile_ages(profiles)
  figure$subtitle <- paste(c(figure$subtitle, adjustment_caution(profiles)),
                           collapse = " ")
  figure
}

hazard_figure <- function(profiles, time_unit) {
  figure <- life_figure(profiles, "hazard", time_unit, hazard_steps)
  if (length(profiles) == 1) {
    figure$title <- paste("Hazard:", summarise_shape(profiles[[1]]))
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
    upper = rate(stats::qgamma((1 + profile$level) / 2, counts))
  )
}

mrl_figure <- function(profiles, time_unit) {
  figure <- life_figure(profiles, "mean_residual_life", time_unit, plain_mrl)
  if (!is.null(figure$message) &&
        all(lengths(smooth_curves(profiles)) == 0) &&
        !any(vapply(profiles, `[[`, TRUE, "ends_censored"))) {
    figure$message <- too_few_message
  }
  figure
}

too_few_message <- "Cannot be estimated: there are too few distinct failures."

# Cut off at a censored age, it would fall to 0 whatever the truth.
plain_mrl <- function(profile) {
  curve <- profile$curves$mrl
  curve <- curve[curve$at_risk >= shortest_window, ]
  if (!profile$ends_censored && nrow(curve) > 1) {
    thin_rows(without_limits(curve$age, curve$mrl), curve$age)
  }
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
      "lines in ", format_percent(profiles[[1]]$level), " of samples."
    ),
    xlab = "Share of failures", ylab = "Share of time at risk",
    xlim = 0:1, ylim = 0:1, log = ""
  )
}

mttf_figure <- function(profiles, time_unit) {
  title <- "Time between failures, if replaced by age"
  curves <- series_of(profiles, function(profile) {
    curve <- profile$curves$mttf
    curve <- curve[curve$failures >= shortest_window & curve$mttf > 0, ]
    if (length(unique(curve$age)) > 1) {
      thin_rows(without_limits(curve$age, curve$mttf), curve$age)
    }
  })
  if (is.null(curves)) {
    return(empty_figure(title, too_few_message))
  }
  guides <- series_of(profiles, function(profile) {
    data.frame(estimate = utils::tail(profile$curves$mttf$mttf, 1))
  })
  marks <- series_of(profiles, function(profile) {
    best <- profile$replacement
    if (isTRUE(best$gain > 0)) {
      data.frame(age = best$age, estimate = best$mttf, from = best$age,
                 to = best$age)
    }
  })
  list(
    curves = curves, guides = guides, marks = marks, title = title,
    subtitle = paste(c(
      "A rough estimate that ignores costs. Dashed: running to the last age.",
      if (!is.null(marks)) "Point: the longest.", adjustment_caution(profiles)
    ), collapse = " "),
    xlab = with_unit("Replacement age", time_unit),
    ylab = with_unit("Mean time to failure", time_unit),
    xlim = profile_ages(profiles), ylim = at_least_fourfold(curves$estimate),
    log = "y"
  )
}
