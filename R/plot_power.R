# Power curves.

#' Plot power curves
#'
#' Draws a line for each test, with bars of two standard errors, and a panel for
#' each combination of the study's other settings. The dotted line is the level.
#'
#' @param x A result of [power_study()].
#' @param against String: what runs along the axis. `"n"` is the default if the
#'   study has several sizes, and otherwise it is the law's `"parameter"`.
#' @param ... Graphical arguments for each panel, such as `ylim` or `log`.
#' @return `x`, invisibly.
#' @examples
#' set.seed(1)
#' laws <- life_distribution("gamma", shape = seq(1, 3, by = 0.25))
#' plot(power_study(c("ifr", "ifra", "dmrl"), laws, n = 30, nsim = 2000))
#' @export
plot.power_study <- function(x, against = NULL, ...) {
  rows <- as.data.frame(x)
  varies <- function(column) length(unique(column)) > 1
  has_parameters <- !anyNA(rows$parameter) &&
    !anyDuplicated(rows[c("test", "family", "parameter", "n", "alpha")])
  by_default <- if (!varies(rows$n) && has_parameters) "parameter" else "n"
  against <- check_choice(against %||% by_default, "against",
                          c("n", if (has_parameters) "parameter"))
  titles <- if (against == "n") rows$distribution else
    paste0(rows$family, ", n = ", rows$n)
  if (varies(rows$alpha)) titles <- paste0(titles, ", level ", rows$alpha)
  panels <- split(rows, factor(titles, unique(titles)))
  tests <- unique(rows$test)
  count <- length(panels)
  columns <- min(ceiling(sqrt(count)), 3)
  old <- start_panels(count, columns, min(ceiling(count / columns), 3))
  on.exit(graphics::par(old))
  for (i in seq_along(panels)) {
    draw_power(panels[[i]], against, tests, names(panels)[i], i %% 9 == 1, ...)
  }
  invisible(x)
}

draw_power <- function(rows, against, tests, title, has_legend, ...) {
  rows <- rows[order(rows[[against]]), ]
  x <- rows[[against]]
  label <- if (against == "n") "Units" else
    sub("^.*?\\((.*?) = .*$", "\\1", rows$distribution[1], perl = TRUE)
  new_axes(x, 0:1, list(xlab = label, ylab = "Power", main = title), ...)
  graphics::abline(h = rows$alpha[1], col = guide_colour, lty = 3)
  colours <- palette_of(length(tests))
  symbols <- rep_len(c(16, 17, 15, 18, 1, 2, 0), length(tests))
  for (i in seq_along(tests)) {
    own <- rows$test == tests[i]
    graphics::lines(x[own], rows$power[own], type = "o", col = colours[i],
                    pch = symbols[i], lwd = 1.5)
    graphics::segments(x[own], (rows$power - 2 * rows$se)[own], x[own],
                       (rows$power + 2 * rows$se)[own], col = colours[i])
  }
  if (has_legend) {
    is_high <- isTRUE(mean(rows$power[x == max(x)], na.rm = TRUE) > 0.65)
    small_legend(if (is_high) "bottomright" else "topleft", tests,
                 col = colours, pch = symbols, lwd = 1.5,
                 inset = c(0, if (is_high) 0.09 else 0))
  }
}
