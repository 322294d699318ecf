# What the plots share.

#' Settings of the plots
#'
#' Every `plot()` and `autoplot()` method in the package takes these in its
#' `...`.
#'
#' | Setting | Meaning |
#' |---|---|
#' | `main`, `sub`, `xlab`, `ylab` | The titles, and the labels of the axes |
#' | `xlim`, `ylim` | The limits of the axes |
#' | `log` | The axes that have a log scale: `""`, `"x"`, `"y"` or `"xy"` |
#' | `facet` | `TRUE` for a panel for each curve, `FALSE` to overlay them |
#' | `col` | A colour for each curve |
#'
#' By default up to four curves, or two probability plots, are overlaid. More
#' get a panel each, on shared axes. The age axis has a log scale if most of the
#' failures would otherwise be squeezed against its left end.
#'
#' `plot()` passes any other setting on to [graphics::plot()].
#'
#' @examples
#' pumps <- data.frame(hours = aarset$time, line = rep(1:2, 25))
#' plot(hazard_curve(hours ~ line, data = pumps), log = "xy", facet = TRUE)
#' @name plot_settings
NULL

# Okabe and Ito's colours, which colour-blind readers can tell apart.
palette_of <- function(count) {
  colours <- grDevices::palette.colors(9, "Okabe-Ito")
  rep_len(unname(colours[c(6, 7, 4, 8, 2, 3, 1, 9)]), count)
}

guide_colour <- "grey40"

# White, through which a band still shows.
corner_colour <- "#FFFFFFB0"

# A guide that belongs to no series is grey.
guide_colours <- function(figure) {
  colours <- unname(figure$colours[figure$guides$series])
  replace(colours, is.na(colours), guide_colour)
}

# The `colour`, `shape` and `size` of each of a figure's points.
point_style <- function(figure) {
  points <- figure$points
  is_crossed <- points$crossed %||% logical(nrow(points))
  colours <- figure$colours[points$series]
  if (length(unique(figure$colours)) == 1) {
    colours[is_crossed] <- palette_of(2)[2]
  }
  # A point may belong to no series.
  is_free <- is.na(points$series)
  shapes <- replace(figure$shapes[points$series], is_free, 16)
  list(colour = unname(replace(colours, is_free, guide_colour)),
       shape = unname(replace(shapes, is_crossed, 4)),
       size = if (isTRUE(figure$symbols)) 1 else 0.7)
}

# Enough rows to draw a curve: evenly by rank and by `x`.
thin_rows <- function(table, x, most = 1000) {
  if (nrow(table) <= 2 * most) {
    return(table)
  }
  by_rank <- round(seq(1, nrow(table), length.out = most))
  by_x <- findInterval(seq(min(x), max(x), length.out = most), x)
  table[sort(unique(c(by_rank, by_x))), ]
}
