# Draws a figure of plot_figure.R with ggplot2.

# Aesthetics from the names of columns.
mapping <- function(...) {
  do.call(ggplot2::aes, lapply(list(...), as.name))
}

ggplot_figure <- function(figure, ...) {
  settings <- list(...)
  check_known_arguments(argument_names(settings),
                        c(names(figure_settings), "col"), "autoplot()")
  figure <- complete_figure(figure, settings)
  plot <- ggplot2::ggplot(figure$curves) + ggplot2::labs(
    title = figure$title, subtitle = wrap_lines(figure$subtitle, 70)
  )
  if (!is.null(figure$message)) {
    return(plot + ggplot2::theme_void() + ggplot2::annotate(
      "text", 0, 0, label = wrap_lines(figure$message, 50)
    ))
  }
  counts <- at_risk_rows(figure)
  plot + series_layers(figure) + annotation_layers(figure) + counts$layers +
    figure_scales(figure, counts) +
    (if (!is.null(figure$panels)) {
      ggplot2::facet_wrap("panel", drop = FALSE,
                          labeller = ggplot2::label_wrap_gen(
                            if (length(figure$panels) > 4) 24 else 45
                          ),
                          scales = if (is.null(figure$own_axes)) "fixed" else
                            "free_x")
    }) +
    ggplot2::theme(legend.position = if (figure$has_legend) "top" else "none",
                   strip.text = ggplot2::element_text(size = 8))
}

wrap_lines <- function(text, width) {
  paste(strwrap(text, width), collapse = "\n")
}

series_layers <- function(figure) {
  curves <- figure$curves
  curves$piece <- interaction(curves$piece, curves$series)
  along <- function(...) mapping(x = "age", group = "piece", ...)
  limits <- if (isTRUE(figure$diagonal)) {
    lapply(c("lower", "upper"), function(limit) {
      ggplot2::geom_line(along(y = limit, colour = "series"), curves,
                         linetype = 3, show.legend = FALSE)
    })
  } else {
    banded <- curves[!is.na(curves$lower), ]
    lapply(unname(split(banded, banded$dashed)), function(own) {
      ggplot2::geom_ribbon(along(ymin = "lower", ymax = "upper",
                                 fill = "series"), own, show.legend = FALSE,
                           alpha = figure$opacity / (1 + own$dashed[1]))
    })
  }
  bars <- if (!is.null(figure$bars)) {
    ggplot2::geom_rect(mapping(xmin = "from", xmax = "to", ymax = "density"),
                       figure$bars, ymin = 0, fill = figure$bars$colour)
  }
  # One point makes no line.
  is_joined <- anyDuplicated(curves[intersect(c("piece", "panel"),
                                              names(curves))]) > 0
  lines <- if (is_joined) {
    c(ggplot2::geom_line(along(y = "estimate", colour = "series",
                               linetype = "series"), curves[!curves$dashed, ]),
      if (any(curves$dashed)) {
        ggplot2::geom_line(along(y = "estimate", colour = "series"),
                           curves[curves$dashed, ], linetype = 2,
                           show.legend = all(curves$dashed))
      })
  }
  c(bars, limits, lines, point_layers(figure))
}

point_layers <- function(figure) {
  points <- figure$points
  if (NROW(points) == 0) {
    return(NULL)
  }
  at <- function(...) mapping(x = "age", y = "estimate", ...)
  if (!isTRUE(figure$symbols)) {
    style <- point_style(figure)
    return(ggplot2::geom_point(at(), points, colour = style$colour,
                               shape = style$shape))
  }
  list(
    ggplot2::geom_linerange(at(ymin = "lower", ymax = "upper",
                               colour = "series"), points, na.rm = TRUE,
                            show.legend = FALSE),
    ggplot2::geom_point(at(colour = "series", shape = "series"), points,
                        size = 2, na.rm = TRUE),
    ggplot2::scale_shape_manual(NULL, values = unname(figure$shapes),
                                limits = names(figure$shapes))
  )
}

annotation_layers <- function(figure) {
  bars <- function(table, ...) {
    if (NROW(table) > 0) {
      ggplot2::geom_pointrange(
        mapping(x = "age", y = "estimate", xmin = "from", xmax = "to",
                colour = "series"), table, orientation = "y",
        show.legend = FALSE, ...
      )
    }
  }
  list(
    if (isTRUE(figure$diagonal)) {
      ggplot2::geom_abline(linetype = 2, colour = guide_colour)
    },
    if (NROW(figure$guides) > 0) {
      ggplot2::geom_hline(mapping(yintercept = "estimate"), figure$guides,
                          colour = guide_colours(figure), linetype = 2)
    },
    bars(figure$marks), corner_layer(figure),
    bars(figure$spans, shape = figure$spans$symbol, fill = "white")
  )
}

corner_layer <- function(figure) {
  corner <- figure$corner
  if (NROW(corner) == 0) {
    return(NULL)
  }
  panel <- corner$panel %||% integer(nrow(corner))
  corner$line <- -1.4 * stats::ave(seq_along(panel), panel, FUN = function(x) {
    rev(seq_along(x))
  }) + 0.8
  ggplot2::geom_text(mapping(label = "text", vjust = "line", colour = "series"),
                     corner, x = Inf, y = -Inf, hjust = 1.03, size = 3,
                     show.legend = FALSE)
}

# The numbers at risk go in a strip at the foot of the panel, to keep this one
# ggplot. Returns its `layers`, the `ticks` that label its rows, and its `foot`.
at_risk_rows <- function(figure) {
  counts <- figure$at_risk
  if (is.null(counts)) {
    return(NULL)
  }
  rows <- if (figure$is_split) 1 else seq_len(nrow(counts))
  step <- if (figure$is_split) 0.16 else 0.08
  heights <- along_axis(figure, "y", -0.04 - step * rows)
  cells <- data.frame(age = figure$xticks[col(counts)], count = c(counts),
                      height = heights, row.names = NULL)
  if (figure$is_split) {
    cells$panel <- factor(rownames(counts), figure$panels)[row(counts)]
  }
  across <- along_axis(figure, "x", c(-0.1, 1.1))
  labels <- if (length(rows) == 1) "at risk" else
    paste("at risk:", short_labels(rownames(counts)))
  list(
    ticks = stats::setNames(heights, labels), foot = min(heights),
    layers = list(
      ggplot2::annotate("rect", xmin = across[1], xmax = across[2],
                        ymin = along_axis(figure, "y", -2), fill = "white",
                        ymax = along_axis(figure, "y", -0.04)),
      ggplot2::geom_text(mapping(x = "age", y = "height", label = "count"),
                         cells, size = if (figure$is_split) 2.4 else 3,
                         colour = at_risk_colours(figure)[row(counts)])
    )
  )
}

figure_scales <- function(figure, counts) {
  scale <- function(axis, ticks) {
    make <- getExportedValue("ggplot2", paste0(
      "scale_", axis, if (is_log(figure, axis)) "_log10" else "_continuous"
    ))
    if (is.null(ticks)) make() else
      make(breaks = unname(ticks), labels = names(ticks), minor_breaks = NULL)
  }
  is_shared <- is.null(figure$own_axes)
  # A lone series is named "", which no scale could look up.
  series <- names(figure$colours)
  list(
    ggplot2::scale_colour_manual(NULL, values = unname(figure$colours),
                                 limits = series,
                                 aesthetics = c("colour", "fill")),
    ggplot2::scale_linetype_manual(NULL, values = unname(figure$types),
                                   limits = series),
    scale("x", if (is_shared) figure$xticks),
    scale("y", c(figure$yticks, counts$ticks)),
    ggplot2::coord_cartesian(
      if (is_shared) figure$xlim,
      c(counts$foot %||% figure$ylim[1], figure$ylim[2])
    ),
    ggplot2::labs(x = figure$xlab, y = figure$ylab)
  )
}
