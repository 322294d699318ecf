# Draws one panel of a figure of plot_figure.R with base graphics.

line_height <- function() {
  graphics::par("cin")[2] * graphics::par("cex")
}

draw_panel <- function(figure) {
  is_facet <- !is.null(figure$panels)
  below <- 1.9 + 1.5 * !is.null(figure$xlab)
  below <- below + 0.9 * NROW(figure$at_risk) +
    0.9 * (!is.null(figure$at_risk) && !is_facet)
  # On a small page the text shrinks, to leave room for the curves.
  lines <- if (is_facet) 0 else
    c(18, 1.4 * (below + 4.5 + 2 * figure$has_legend))
  old <- graphics::par(c("cex", "mar", "mgp", "las"))
  on.exit(graphics::par(old))
  graphics::par(cex = old$cex *
                  min(1, graphics::par("fin") / (lines * line_height())))
  label_line <- lines_for(names(figure$yticks)) * 0.9 + 1.1
  key <- legend_layout(figure, graphics::par("fin")[1])
  # The headings may run over the left margin.
  room <- graphics::par("fin")[1] - 1.5 * line_height()
  subtitle <- wrap_to_width(figure$subtitle, room, 0.8)
  top <- 0.4 * (!is_facet) + 0.9 * key$rows + 0.8 * length(subtitle)
  left <- max(label_line + 1.4 * !is.null(figure$ylab),
              0.8 * lines_for(at_risk_labels(figure)) + 1.6)
  graphics::par(mgp = c(1.8, 0.6, 0), las = 1,
                mar = c(below, left, top + 1.8 - 0.4 * is_facet, 1.2))
  do.call(graphics::plot, utils::modifyList(figure$settings, list(
    x = figure$xlim, y = figure$ylim, xlim = figure$xlim, ylim = figure$ylim,
    log = figure$log, type = "n", axes = FALSE, ann = FALSE
  )))
  heading(figure$title, top + 0.2, if (is_facet) 0.95 else 1.1, room)
  for (i in seq_along(subtitle)) {
    heading(subtitle[i], top - 0.8 * i, 0.8, room, guide_colour)
  }
  if (!is.null(figure$message)) {
    return(draw_message(figure$message))
  }
  draw_axes(figure, label_line)
  draw_series(figure)
  draw_annotations(figure)
  if (figure$has_legend) draw_legend(figure, key)
  if (!is.null(figure$at_risk)) draw_at_risk(figure, room)
}

lines_for <- function(text) {
  max(graphics::strwidth(text, "inches"), 0) / line_height()
}

draw_axes <- function(figure, label_line) {
  if (!is.null(figure$panels)) {
    graphics::abline(h = figure$yticks, v = figure$xticks, col = "grey92")
  }
  graphics::axis(1, figure$xticks, names(figure$xticks), cex.axis = 0.9,
                 gap.axis = 0.25)
  graphics::axis(2, figure$yticks, names(figure$yticks), cex.axis = 0.9,
                 gap.axis = 0)
  graphics::box(bty = "l")
  graphics::title(xlab = figure$xlab)
  height <- graphics::par("pin")[2] + 0.8 * line_height()
  graphics::title(ylab = figure$ylab, line = label_line, cex.lab = min(
    1, height / graphics::strwidth(figure$ylab, "inches")
  ))
}

wrap_to_width <- function(text, inches, size) {
  if (!is_string(text) || text == "") {
    return(text[!identical(text, "")])
  }
  fitting <- nchar(text) * inches /
    graphics::strwidth(text, "inches", cex = size)
  strwrap(text, max(fitting, nchar(text) / 3))
}

figure_left <- function() {
  graphics::grconvertX(graphics::grconvertX(0, "nfc", "inches") +
                         0.5 * line_height(), "inches")
}

# Text from the figure's left edge, shrunk if need be to fit the `room`.
heading <- function(text, line, size, room, colour = "black", side = 3) {
  if (length(text) > 0) {
    size <- min(size, room / graphics::strwidth(text, "inches"))
    graphics::mtext(text, side, line, at = figure_left(), adj = 0, las = 0,
                    col = colour, cex = size * graphics::par("cex"))
  }
}

draw_message <- function(message) {
  lines <- wrap_to_width(message, 0.9 * graphics::par("pin")[1], 0.9)
  graphics::text(graphics::grconvertX(0.5, "npc"),
                 graphics::grconvertY(0.5, "npc"),
                 paste(lines, collapse = "\n"), cex = 0.9, xpd = NA)
}

draw_series <- function(figure) {
  bars <- figure$bars
  if (!is.null(bars)) {
    graphics::rect(bars$from, 0, bars$to, bars$density, col = bars$colour,
                   border = bars$colour)
  }
  curves <- figure$curves
  pieces <- split(curves, curves[c("piece", "series")], drop = TRUE)
  for (own in pieces) {
    colour <- figure$colours[own$series[1]]
    if (isTRUE(figure$diagonal)) {
      graphics::matlines(own$age, own[c("lower", "upper")], lty = 3,
                         col = colour)
    } else if (!all(is.na(own$lower))) {
      graphics::polygon(
        c(own$age, rev(own$age)), c(own$lower, rev(own$upper)), border = NA,
        col = grDevices::adjustcolor(colour,
                                     figure$opacity / (1 + own$dashed[1]))
      )
    }
  }
  for (own in pieces) {
    series <- own$series[1]
    graphics::lines(own$age, own$estimate, lwd = 2 - own$dashed[1] / 2,
                    col = figure$colours[series],
                    lty = if (own$dashed[1]) 2 else figure$types[series])
  }
  points <- figure$points
  if (NROW(points) > 0) {
    style <- point_style(figure)
    graphics::segments(points$age, points$lower, points$age, points$upper,
                       col = style$colour)
    graphics::points(points$age, points$estimate, pch = style$shape,
                     col = style$colour, cex = style$size)
  }
}

draw_annotations <- function(figure) {
  colours <- function(table) figure$colours[table$series]
  if (isTRUE(figure$diagonal)) {
    graphics::abline(0, 1, untf = TRUE, col = guide_colour, lty = 2)
  }
  guides <- figure$guides
  if (NROW(guides) > 0) {
    graphics::abline(h = guides$estimate, col = guide_colours(figure), lty = 2)
  }
  marks <- figure$marks
  if (NROW(marks) > 0) {
    graphics::segments(marks$from, marks$estimate, marks$to, marks$estimate)
    graphics::points(marks$age, marks$estimate, pch = 21, cex = 1.3,
                     bg = colours(marks))
  }
  corner <- figure$corner
  if (NROW(corner) > 0) {
    widest <- max(graphics::strwidth(corner$text, "inches"))
    graphics::legend("bottomright", corner$text, text.col = colours(corner),
                     cex = min(0.8, 0.6 * graphics::par("pin")[1] / widest),
                     bg = corner_colour, box.col = NA, inset = 0.01,
                     x.intersp = 0)
  }
  spans <- figure$spans
  if (NROW(spans) > 0) {
    graphics::segments(spans$from, spans$estimate, spans$to, spans$estimate,
                       col = colours(spans), lwd = 3, lend = "butt")
    graphics::points(spans$age, spans$estimate, pch = spans$symbol,
                     col = colours(spans), bg = "white", xpd = NA)
  }
}

legend_layout <- function(figure, inches) {
  if (!figure$has_legend) {
    return(list(rows = 0))
  }
  labels <- names(figure$colours)
  width <- max(graphics::strwidth(labels, "inches", cex = 0.8)) +
    3 * line_height()
  room <- inches - line_height()
  # Past four rows the text shrinks instead.
  rows <- min(ceiling(length(labels) / max(floor(room / width), 1)), 4)
  columns <- ceiling(length(labels) / rows)
  list(rows = rows, columns = columns,
       size = 0.8 * min(room / (columns * width), 1))
}

# Just `above` the plot ("npc") or the whole panel ("nfc").
draw_legend <- function(figure, key, above = "npc") {
  graphics::legend(
    figure_left(), graphics::grconvertY(1, above),
    paste0(names(figure$colours), "  "),
    col = figure$colours, lty = figure$types, lwd = 2, ncol = key$columns,
    pch = if (isTRUE(figure$symbols)) figure$shapes else NA,
    yjust = 0.3 / (key$rows + 1), seg.len = 1.5, x.intersp = 0.5, xpd = NA,
    bty = "n", cex = key$size
  )
}

at_risk_labels <- function(figure) {
  if (is.null(figure$panels)) short_labels(rownames(figure$at_risk))
}

draw_at_risk <- function(figure, room) {
  counts <- figure$at_risk
  is_facet <- !is.null(figure$panels)
  if (!is_facet) heading("Number at risk", 2.9, 0.8, room, guide_colour, 1)
  lines <- 0.9 * seq_len(nrow(counts)) + if (is_facet) 0.55 else 2.9
  colours <- if (is_facet) guide_colour else at_risk_colours(figure)
  size <- 0.8 * graphics::par("cex")
  if (any(at_risk_labels(figure) != "")) {
    graphics::mtext(at_risk_labels(figure), 1, lines, at = figure_left(),
                    adj = 0, col = colours, cex = size)
  }
  for (i in seq_len(nrow(counts))) {
    graphics::mtext(counts[i, ], 1, lines[i], at = figure$xticks,
                    col = colours[i], cex = size)
  }
}
