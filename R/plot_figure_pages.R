# Lays out the figures of plot_figure.R on pages, with base graphics.

draw_figure <- function(figure, ...) {
  draw_figures(list(figure), ...)
}

# Figures of the same series share a page, unless they have panels of their own.
draw_figures <- function(figures, ...) {
  figures <- lapply(figures, complete_figure, list(...))
  panels <- lengths(lapply(figures, `[[`, "panels"))
  if (length(figures) > 1 && all(panels == 0)) {
    return(draw_together(figures))
  }
  old <- ask_between_pages(length(figures) > 1 || panels[1] > panels_per_page)
  on.exit(grDevices::devAskNewPage(old))
  for (figure in figures) {
    if (is.null(figure$panels)) draw_panel(figure) else draw_facets(figure)
  }
}

panels_per_page <- 20

# Returns the setting to restore.
ask_between_pages <- function(has_several) {
  grDevices::devAskNewPage(grDevices::devAskNewPage() ||
                             (has_several && grDevices::dev.interactive()))
}

# Lays out panels in a grid, and returns the settings to restore.
start_panels <- function(count, page = graphics::par("din")) {
  old <- graphics::par(c("mfrow", "cex", "mar", "oma"))
  # Panels are best a little wider than high.
  columns <- min(ceiling(sqrt(count * page[1] / page[2] / 1.41)), count)
  rows <- ceiling(count / columns)
  graphics::par(mfrow = c(rows, ceiling(count / rows)), mar = rep(0, 4))
  old
}

# Under one legend, and with one set of numbers at risk.
draw_together <- function(figures) {
  keyed <- figures[[which.max(vapply(figures, `[[`, TRUE, "has_legend"))]]
  old <- start_panels(length(figures))
  on.exit(graphics::par(old))
  key <- legend_layout(keyed, graphics::par("din")[1])
  if (key$rows > 0) graphics::par(oma = old$oma + c(0, 0, key$rows + 0.3, 0))
  has_counts <- FALSE
  for (i in seq_along(figures)) {
    figure <- figures[[i]]
    figure$has_legend <- FALSE
    if (has_counts) figure$at_risk <- NULL
    has_counts <- has_counts || !is.null(figure$at_risk)
    draw_panel(figure)
    if (i == 1 && key$rows > 0) draw_legend(keyed, key, "nfc")
  }
}

# The titles, the legend and the axes' labels go once around all the panels.
draw_facets <- function(figure) {
  old <- start_panels(min(length(figure$panels), panels_per_page))
  on.exit(graphics::par(old))
  page <- graphics::par("din")
  size <- min(0.9, page / 5)
  graphics::par(cex = size)
  room <- page[1] - line_height()
  subtitle <- wrap_to_width(figure$subtitle, room, 0.85)
  key <- legend_layout(figure, page[1])
  top <- 0.4 + 0.9 * key$rows + 0.85 * length(subtitle)
  graphics::par(omi = line_height() *
                  c(1.4 * is.null(figure$own_axes), 1.4, top + 1.8, 0))
  # Small panels have smaller text than the page's own.
  shrink <- min(1, graphics::par("fin") / (c(13, 10) * line_height()))
  graphics::par(cex = size * shrink)
  key$size <- key$size / shrink
  around <- function(text, side, line, cex, colour = "black", ...) {
    if (length(text) > 0) {
      cex <- min(cex, room * shrink / graphics::strwidth(text, "inches"))
      graphics::mtext(text, side, line / shrink, TRUE, las = 0, col = colour,
                      cex = cex * size, ...)
    }
  }
  for (i in seq_along(figure$panels)) {
    draw_panel(panel_of(figure, figure$panels[i]))
    if (i %% prod(graphics::par("mfrow")) != 1) next
    around(figure$title, 3, top + 0.3, 1.2, adj = 0)
    for (j in seq_along(subtitle)) {
      around(subtitle[j], 3, top - 0.85 * j + 0.1, 0.85, guide_colour, adj = 0)
    }
    if (key$rows > 0) draw_legend(figure, key, "nfc")
    if (is.null(figure$own_axes)) {
      around(label_under_facets(figure), 1, 0.2, 1)
    }
    around(figure$ylab, 2, 0.3, 1)
  }
}

label_under_facets <- function(figure) {
  if (is.null(figure$at_risk) || !is_string(figure$xlab)) figure$xlab else
    paste0(figure$xlab, ", and the number at risk")
}

panel_of <- function(figure, name) {
  for (table in figure_tables) {
    rows <- figure[[table]]
    if (!is.null(rows)) figure[[table]] <- rows[rows$panel == name, ]
  }
  figure[c("subtitle", "xlab", "ylab")] <- list(NULL)
  figure$title <- name
  figure$has_legend <- FALSE
  figure$at_risk <- if (figure$is_split) figure$at_risk[name, , drop = FALSE]
  if (!is.null(figure$own_axes)) {
    figure[c("xlab", "xlim")] <- figure$own_axes[[name]][c("xlab", "xlim")]
    figure <- add_axis(figure, "x")
  }
  figure
}
