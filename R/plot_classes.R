# The diagram of the classes, marked by verdict.

#' Plot the ageing classes
#'
#' Draws the classes as boxes, with an arrow from each to the next wider one.
#' Each box has its verdict in words. One that holds is filled, one that fails
#' has only a faint outline, and one that is open has a dashed outline. Each
#' group gets a diagram of its own.
#'
#' @param x,object A result of [ageing_classes()].
#' @param main,sub Strings: the title and the subtitle.
#' @param ... Must be empty.
#' @return `plot()` returns `x`, invisibly, and `autoplot()` a ggplot.
#' @examples
#' plot(ageing_classes(life_distribution("lognormal", sdlog = 0.5)))
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' ggplot2::autoplot(ageing_classes(aarset$time))
#' @export
plot.ageing_classes <- function(x, main = NULL, sub = NULL, ...) {
  check_dots_empty("plot()")
  results <- overlaid(x)
  old <- ask_between_pages(length(results) > 1)
  on.exit(grDevices::devAskNewPage(old))
  for (result in results) draw_diagram(class_diagram(result, main, sub))
  invisible(x)
}

#' @export
plot.ageing_classes_groups <- plot.ageing_classes

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter.

#' @rdname plot.ageing_classes
#' @exportS3Method ggplot2::autoplot
autoplot.ageing_classes <- function(object, main = NULL, sub = NULL, ...) {
  check_dots_empty("autoplot()")
  ggplot_diagrams(lapply(overlaid(object), class_diagram, main, sub))
}

#' @exportS3Method ggplot2::autoplot
autoplot.ageing_classes_groups <- autoplot.ageing_classes

# nolint end

# The column and row of each class. DLTTF shares the box of DMTTF.
class_places <- rbind(
  ifr = c(1, 0), ifra = c(2, 0), nbu = c(3, 0), nbuc = c(4, 0), nbue = c(5, 0),
  hnbue = c(6, 0), dmrl = c(2.5, 1), dmttf = c(3.5, -1), nbu_t0 = c(4.5, 1),
  bfr_t0 = c(1, -1), bathtub = c(2, -5.5), idmttf = c(3, -5.5),
  idmrl = c(4, -5.5), nwbue = c(5, -5.5)
)

# Half the width and height of a box.
box_size <- c(0.37, 0.36)

verdict_styles <- data.frame(
  row.names = c("holds", "fails", "open"),
  fill = c("#0072B2", "white", "grey93"),
  border = c("#0072B2", "grey80", "grey20"), line = c(1, 1, 2),
  colour = c("white", "grey45", "black")
)

class_diagram <- function(result, main = NULL, sub = NULL) {
  table <- result$classes
  kinds <- rep(table$class[c(TRUE, FALSE)], each = 2)
  is_drawn <- kinds %in% rownames(class_places)
  boxes <- table[is_drawn, c("class", "verdict")]
  places <- class_places[kinds[is_drawn], ]
  is_dual <- boxes$class != kinds[is_drawn]
  has_turn <- places[, 2] < -1
  boxes$x <- places[, 1]
  boxes$y <- places[, 2] - is_dual * ifelse(has_turn, 0.9, 3.2)
  is_twin <- kinds[is_drawn] == "dmttf"
  half <- box_size[1] * ifelse(is_twin, 1.9, ifelse(has_turn, 1.25, 1))
  boxes$label <- paste0(
    capitalise(class_labels(boxes$class)),
    ifelse(is_twin, paste(" =", sub("M", "L", toupper(boxes$class))), ""), "\n",
    boxes$verdict
  )
  boxes[c("left", "right", "bottom", "top")] <- list(
    boxes$x - half, boxes$x + half, boxes$y - box_size[2], boxes$y + box_size[2]
  )
  list(
    boxes = cbind(boxes, verdict_styles[boxes$verdict, ], row.names = NULL),
    arrows = class_arrows(boxes, kinds[is_drawn]),
    headings = data.frame(x = 0.6, y = c(1, -2.2, -5.95), label = c(
      "Wears out", "Improves", "Turns"
    )),
    xlim = c(0.55, 6.45), ylim = c(-6.85, 1.45),
    title = main %||% paste("Ageing classes of", short_name(result$data.name)),
    subtitle = sub %||% paste0(
      "An arrow leads to a wider class. ", if (is_known_law(result)) {
        "A numerical check."
      } else {
        paste0("Verdicts ", describe_held_ages(result), ", with ",
               format_percent(result$level), " confidence. ",
               law_caution(result))
      }
    )
  )
}

# From the edge of each box to the edge of the next wider class's.
class_arrows <- function(boxes, kinds) {
  ends <- do.call(rbind, lapply(unique(kinds), function(kind) {
    wider <- intersect(class_table[[kind]]$within, kinds)
    cbind(rep(which(kinds == kind), length(wider)),
          match(with_duals(wider), boxes$class))
  }))
  from <- boxes[ends[, 1], ]
  to <- boxes[ends[, 2], ]
  is_down <- from$x == to$x
  # An arrow between rows meets the main row at a corner.
  slant <- sign(to$y - from$y) * box_size[2]
  is_main <- function(box) box$x %% 1 == 0
  data.frame(
    x = ifelse(is_down, from$x, from$right),
    y = from$y + slant * (is_down | is_main(from)),
    xend = ifelse(is_down, to$x, to$left),
    yend = to$y - slant * (is_down | is_main(to))
  )
}

draw_diagram <- function(diagram) {
  old <- graphics::par(mar = c(0.3, 0.3, 2.8, 0.3))
  on.exit(graphics::par(old))
  graphics::plot.new()
  graphics::plot.window(diagram$xlim, diagram$ylim, xaxs = "i", yaxs = "i")
  room <- graphics::par("fin")[1] - line_height()
  heading(diagram$title, 1.4, 1.1, room)
  heading(diagram$subtitle, 0.4, 0.8, room, guide_colour)
  boxes <- diagram$boxes
  arrows <- diagram$arrows
  size <- 0.9 * min(1, (boxes$right - boxes$left) /
                      graphics::strwidth(boxes$label),
                    2 * box_size[2] / graphics::strheight(boxes$label) * 0.9)
  graphics::arrows(arrows$x, arrows$y, arrows$xend, arrows$yend, 0.07 * size,
                   col = guide_colour)
  graphics::rect(boxes$left, boxes$bottom, boxes$right, boxes$top,
                 col = boxes$fill, border = boxes$border, lty = boxes$line)
  graphics::text(boxes$x, boxes$y, boxes$label, col = boxes$colour, cex = size)
  graphics::text(diagram$headings, labels = diagram$headings$label, adj = 0,
                 cex = size, font = 3)
}

ggplot_diagrams <- function(diagrams) {
  stacked <- function(table) {
    bind_series(Map(in_series, names(diagrams), lapply(diagrams, `[[`, table)))
  }
  boxes <- stacked("boxes")
  is_alone <- length(diagrams) == 1
  size <- 3 / ceiling(sqrt(length(diagrams)))^0.8
  ggplot2::ggplot(boxes) +
    ggplot2::geom_segment(
      mapping(x = "x", y = "y", xend = "xend", yend = "yend"),
      stacked("arrows"), colour = guide_colour,
      arrow = ggplot2::arrow(length = ggplot2::unit(size / 2, "mm"))
    ) +
    ggplot2::geom_rect(
      mapping(xmin = "left", xmax = "right", ymin = "bottom", ymax = "top"),
      fill = boxes$fill, colour = boxes$border, linetype = boxes$line
    ) +
    ggplot2::geom_text(mapping(x = "x", y = "y", label = "label"),
                       colour = boxes$colour, size = size, lineheight = 0.9) +
    ggplot2::geom_text(mapping(x = "x", y = "y", label = "label"),
                       stacked("headings"), hjust = 0, size = size,
                       fontface = "italic") +
    (if (!is_alone) ggplot2::facet_wrap("series")) +
    ggplot2::labs(title = if (is_alone) diagrams[[1]]$title,
                  subtitle = if (is_alone) diagrams[[1]]$subtitle) +
    ggplot2::theme_void()
}
