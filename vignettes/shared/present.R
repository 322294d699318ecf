# The tables and figures of the paper-*.Rmd vignettes. Only hidden chunks may
# use this file: the code that a reader sees must run without it. Those chunks
# have `purl = FALSE`, so a vignette's extracted script is just what it shows.

source("shared/settings.R", local = TRUE)
knitr::opts_chunk$set(fig.width = 8.5, fig.height = 3.6)

# A correct table of `count` entries has all its |z| below this with
# probability at least 0.99, however the entries are correlated.
z_limit <- function(count) {
  stats::qnorm(1 - 0.01 / (2 * count))
}

is_within <- function(z) {
  abs(z) < z_limit(sum(!is.na(z)))
}

fixed <- function(x, digits = 3) {
  formatC(x, digits = digits, format = "f")
}

percent <- function(x, digits = 0) {
  paste0(fixed(100 * x, digits), "%")
}

# One row for each named table that has a column `z`.
digest <- function(...) {
  scores <- lapply(list(...), function(table) table$z[!is.na(table$z)])
  largest <- vapply(scores, function(z) max(abs(z)), 0)
  knitr::kable(data.frame(
    Entries = lengths(scores),
    `Within error` = vapply(scores, function(z) sum(is_within(z)), 0),
    `Largest gap (SE)` = ifelse(largest > 20, "over 20", fixed(largest, 1)),
    `Limit (SE)` = fixed(z_limit(lengths(scores)), 1), check.names = FALSE
  ), align = "r")
}

show_table <- function(table, headings, digits = 3) {
  knitr::kable(table, col.names = headings, digits = digits, row.names = FALSE)
}

# Okabe and Ito's colours, which stay distinct under colour blindness.
inks <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000")

# Runs plotting `code` in a row of panels, with a `key` to the groups below.
panels <- function(columns, code, key, lines = TRUE, points = FALSE) {
  old <- graphics::par(no.readonly = TRUE)
  on.exit(graphics::par(old))
  graphics::par(mfrow = c(1, columns), oma = c(1.6, 0, 0, 0), las = 1,
                mar = c(4, 4.2, 2, 0.8), mgp = c(2.8, 0.7, 0), bty = "l")
  graphics::par(cex = 0.95, cex.main = 1)
  force(code)
  graphics::par(fig = c(0, 1, 0, 1), oma = rep(0, 4), mar = rep(0, 4),
                new = TRUE)
  graphics::plot.new()
  index <- seq_along(key)
  graphics::legend("bottom", paste0(key, "    "), col = inks[index],
                   lty = index * lines, lwd = 1 + lines,
                   pch = if (points) index, horiz = TRUE, bty = "n",
                   seg.len = 2.5, inset = -0.02, xpd = NA)
  invisible()
}

# A line of `y` against `x` for each group, and `marks` as points beside it.
# Groups take their colours in order of appearance.
plot_lines <- function(x, y, group, ..., marks = NULL) {
  group <- match(group, unique(group))
  graphics::plot(range(x), range(y, marks, na.rm = TRUE), type = "n", ...)
  for (i in unique(group)) {
    own <- which(group == i)
    own <- own[order(x[own])]
    graphics::lines(x[own], y[own], col = inks[i], lty = i, lwd = 2)
    if (!is.null(marks)) {
      graphics::points(x[own], marks[own], col = inks[i], pch = i)
    }
  }
}

# Printed power against ours, by family. Agreement is the diagonal.
plot_agreement <- function(table, families, main) {
  group <- match(table$family, families)
  graphics::plot(0:1, 0:1, type = "l", col = "grey60", main = main,
                 xlab = "Recomputed power", ylab = "Printed power")
  graphics::points(table$ours, table$power, col = inks[group], pch = group)
}
