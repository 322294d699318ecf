# The four plots of a profile.

#' Plot an ageing profile
#'
#' Draws any of four views of how the units age. `as.data.frame(x, what = )`
#' gives the numbers behind each.
#'
#' * `"hazard"`: failures over exposure in bins of age, on a log scale, with
#'   pointwise limits (`from`, `to`, `failures`, `hazard`, `lower`, `upper`).
#'   Bars above it mark the intervals that hold a rise or a fall. Only the bars
#'   carry the guarantee.
#' * `"ttt"`: the scaled total time on test against the share of failures
#'   (`fraction`, `ttt`, `lower`, `upper`). It is concave where the hazard rises
#'   and convex where it falls. Under a constant hazard the whole curve stays in
#'   the band with probability `level`.
#' * `"mrl"`: the mean residual life just after each failure (`age`, `mrl`,
#'   `at_risk`). If the oldest unit is censored, it counts life only up to that
#'   age, and so must fall to 0 there.
#' * `"mttf"`: the mean time to a failure in service, if units are replaced
#'   just before each age (`age`, `mttf`, `failures`). The dashed line is for
#'   running to the last observed age.
#'
#' The last two come from the Kaplan-Meier curve, and are drawn in grey where
#' they rest on fewer than five units. With delayed entry they count from the
#' first `age` of `"mrl"`: the earliest entry, or just after the last early
#' failure that happened with fewer than five units at risk.
#'
#' @param x A result of [ageing_profile()].
#' @param which Strings: the plots to draw. Groups get a row each.
#' @param time_unit String: the unit to name on the axes. A `difftime` brings
#'   its own.
#' @param ... Graphical arguments for each panel, such as `main` or `xlim`.
#' @return `x`, invisibly.
#' @examples
#' set.seed(1)
#' profile <- ageing_profile(aarset$time)
#' plot(profile)
#' plot(profile, which = "ttt")
#' @export
plot.ageing_profile <- function(x, which = c("hazard", "ttt", "mrl", "mttf"),
                                time_unit = x$time_unit, ...) {
  panels <- chosen_panels(which)
  old <- start_panels(length(panels))
  on.exit(graphics::par(old))
  for (draw in panels) draw(x, axis_labeller(time_unit), identity, ...)
  invisible(x)
}

#' @rdname plot.ageing_profile
#' @export
plot.ageing_profile_groups <- function(
    x, which = c("hazard", "ttt", "mrl", "mttf"), time_unit = x[[1]]$time_unit,
    ...) {
  panels <- chosen_panels(which)
  old <- if (length(panels) == 1) start_panels(length(x)) else
    start_panels(length(x) * length(panels), length(panels), min(length(x), 3))
  on.exit(graphics::par(old))
  for (group in names(x)) {
    for (draw in panels) {
      draw(x[[group]], axis_labeller(time_unit),
           function(title) paste0(group, "\n", title), ...)
    }
  }
  invisible(x)
}

chosen_panels <- function(which) {
  panels <- list(hazard = draw_hazard, ttt = draw_ttt, mrl = draw_mrl,
                 mttf = draw_mttf)
  if (length(which) == 0) bad_argument("which", "the names of plots", which)
  panels[vapply(which, check_choice, "", "which", names(panels))]
}

axis_labeller <- function(unit) {
  function(label, prefix = "") {
    if (is.na(unit)) label else paste0(label, " (", prefix, unit, ")")
  }
}

draw_hazard <- function(profile, label, title, ...) {
  bins <- profile$curves$hazard
  span <- range(bins$lower, bins$upper, finite = TRUE)
  above <- function(share) span[2] * (span[2] / span[1])^share
  has_intervals <- nrow(profile$intervals) > 0
  new_axes(
    c(bins$from, bins$to, profile$intervals$to),
    c(span, if (has_intervals) above(0.32)),
    list(log = "y", xlab = label("Age"), ylab = label("Hazard", "1/"),
         main = title(paste("Hazard:", shape_words[[profile$shape]]))), ...
  )
  graphics::rect(bins$from, bins$lower, bins$to, bins$upper, col = band_colour,
                 border = band_colour)
  graphics::lines(c(rbind(bins$from, bins$to)), rep(bins$hazard, each = 2),
                  lwd = 2)
  if (has_intervals) draw_intervals(profile$intervals, above)
}

draw_intervals <- function(intervals, above) {
  colours <- c(falling = palette_of(2)[1], rising = palette_of(2)[2])
  heights <- c(falling = 0.06, rising = 0.12)[intervals$direction]
  graphics::rect(intervals$from, above(heights - 0.015), intervals$to,
                 above(heights + 0.015), col = colours[intervals$direction],
                 border = colours[intervals$direction])
  for (end in intervals[c("from", "to")]) {
    graphics::segments(end, above(heights - 0.03), end, above(heights + 0.03),
                       col = colours[intervals$direction])
  }
  shown <- intersect(names(colours), intervals$direction)
  labels <- c(falling = "holds a fall", rising = "holds a rise")
  small_legend("top", labels[shown], fill = colours[shown], border = NA,
               horiz = TRUE)
}

draw_ttt <- function(profile, label, title, ...) {
  curve <- thin_rows(profile$curves$ttt, profile$curves$ttt$ttt)
  new_axes(0:1, 0:1, list(xlab = "Share of failures",
                          ylab = "Scaled total time on test",
                          main = title("Total time on test")), ...)
  graphics::polygon(c(curve$fraction, rev(curve$fraction)),
                    c(curve$lower, rev(curve$upper)), col = band_colour,
                    border = NA)
  graphics::segments(0, 0, 1, 1, col = guide_colour, lty = 2)
  draw_curve(curve$fraction, curve$ttt)
  is_above <- mean(curve$ttt - curve$fraction) > 0
  small_legend(if (is_above) "bottomright" else "topleft",
               paste(format_percent(profile$level), "null band"),
               fill = band_colour, border = NA)
}

draw_curve <- function(x, y, is_steady = rep(TRUE, length(x))) {
  type <- if (length(x) <= 60) "o" else "l"
  graphics::lines(x, y, type = type, pch = 16, cex = 0.7, col = "grey65")
  graphics::lines(x, ifelse(is_steady, y, NA), type = type, pch = 16, cex = 0.7,
                  lwd = 1.5)
}

# The axis follows the steady part, since the rest can be far off.
steady_range <- function(values, is_steady) {
  range(if (sum(is_steady) < 10) values else values[is_steady]) * c(1, 1.1)
}

draw_mrl <- function(profile, label, title, ...) {
  curve <- thin_rows(profile$curves$mrl, profile$curves$mrl$age)
  is_steady <- curve$at_risk >= shortest_window
  heading <- if (profile$ends_censored) {
    paste("Mean residual life, up to age",
          format_number(max(profile$curves$mttf$age), 4))
  } else {
    "Mean residual life"
  }
  new_axes(curve$age, c(0, steady_range(curve$mrl, is_steady)),
           list(xlab = label("Age"), ylab = label("Mean life left"),
                main = title(heading)), ...)
  if (!profile$ends_censored) {
    graphics::abline(h = curve$mrl[1], col = guide_colour, lty = 2)
  }
  draw_curve(curve$age, curve$mrl, is_steady)
}

draw_mttf <- function(profile, label, title, ...) {
  curve <- thin_rows(profile$curves$mttf, profile$curves$mttf$age)
  is_steady <- curve$failures >= shortest_window
  overall <- curve$mttf[nrow(curve)]
  # At young ages it can run to 0 or to infinity.
  shown <- pmin(pmax(steady_range(curve$mttf, is_steady), overall / 4),
                overall * 100)
  new_axes(c(0, curve$age), shown,
           list(log = "y", xlab = label("Replacement age"),
                ylab = label("Mean time to failure"),
                main = title("Age replacement")), ...)
  graphics::abline(h = overall, col = guide_colour, lty = 2)
  draw_curve(curve$age, curve$mttf, is_steady)
  best <- profile$replacement
  if (!is.null(best) && best$gain > 0) {
    colour <- palette_of(3)[3]
    graphics::points(best$age, best$mttf, pch = 18, cex = 2, col = colour)
    small_legend("bottomright", paste("best age, estimated:",
                                      format_number(best$age, 4)),
                 pch = 18, pt.cex = 1.6, col = colour)
  }
}
