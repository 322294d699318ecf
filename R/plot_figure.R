# Curves, mostly against age, described once, for base graphics and ggplot2 to
# draw.
#
# A figure is a list with a title, subtitle, xlab, ylab, xlim, ylim and log, as
# plot() takes them, and these, of which only the first is needed:
#   curves    series, age, estimate, lower, upper, and perhaps `dashed`
#   points    series, age, estimate, lower, upper, and perhaps `crossed`
#   at_risk   a function of ages, giving a matrix with a row for each sample
#   marks     series, age, estimate, from, to: points with an interval of age
#   guides    series, estimate: dashed levels
#   spans     series, direction, from, to: bars above the curves
#   bars      series, from, to, density, colour: a histogram behind the curves
#   corner    series, text: lines for the lower right corner
#   diagonal  TRUE if the limits lie around the diagonal, not the curve
#   yticks    named heights, in place of the usual ticks
#   y_of      a function that turns a user's `ylim` into heights
#   symbols   TRUE if each series has its own shape of point
#   facet     whether each series gets a panel; by default, if there are many
#   own_axes  a list with the `xlab` and `xlim` of each panel, if they differ
#   message   text to show where there is no curve
# `series` is a factor, and its levels make the legend if there are several. If
# the tables have a factor `panel`, that splits them into panels instead.

figure_tables <- c("curves", "points", "marks", "guides", "spans", "bars",
                   "corner")

# More bands than this hide each other.
most_overlaid <- 4

# One table, whose `series` keeps the order in which they come.
bind_series <- function(tables, levels = NULL) {
  table <- do.call(rbind, unname(tables))
  table$series <- factor(table$series, levels %||% unique(table$series))
  table
}

in_series <- function(name, table) {
  list2DF(c(list(series = rep(name, nrow(table))), table))
}

without_limits <- function(age, estimate) {
  data.frame(age, estimate, lower = NA_real_, upper = NA_real_)
}

empty_figure <- function(title, message) {
  curves <- cbind(series = factor(""), without_limits(0, NA_real_))
  list(curves = curves, title = title, message = message, xlim = 0:1,
       ylim = 0:1, log = "")
}

# Adds `dashed` to a curve, and repeats a row where that changes, so that the
# two parts meet.
dash_where <- function(curve, is_dashed) {
  changes <- which(diff(is_dashed) != 0)
  rows <- c(seq_along(is_dashed), changes + is_dashed[changes])
  order <- order(c(seq_along(is_dashed), changes + 0.5))
  curve <- curve[rows[order], ]
  curve$dashed <- c(is_dashed, rep(TRUE, length(changes)))[order]
  curve
}

# Adds the user's `settings`, and all that follows from the limits of the axes.
complete_figure <- function(figure, settings = list()) {
  figure <- add_panels(customise(figure, settings))
  names <- levels(figure$curves$series)
  per_series <- function(values) {
    stats::setNames(rep_len(values, length(names)), names)
  }
  overlaid <- if (figure$is_split) 1 else length(names)
  figure$colours <- per_series(
    settings[["col"]] %||% figure$colours %||% palette_of(min(overlaid, 8))
  )
  figure$types <- per_series(rep(c(1, 5, 4, 6), each = 8)[seq_len(
    min(overlaid, 32)
  )])
  figure$shapes <- per_series(
    if (isTRUE(figure$symbols)) c(16, 17, 15, 18, 1, 2, 0) else 16
  )
  figure$opacity <- if (overlaid == 1) 0.22 else 0.4 / max(overlaid, 3)
  figure$has_legend <- overlaid > 1
  figure <- add_axis(add_axis(figure, "x"), "y")
  figure$at_risk <- shown_at_risk(figure)
  figure$curves <- clipped_curves(figure)
  if (NROW(figure$marks) > 0) {
    figure$marks$from <- pmax(figure$marks$from, min(figure$xlim))
  }
  place_spans(figure)
}

figure_settings <- c(main = "title", sub = "subtitle", xlab = "xlab",
                     ylab = "ylab", xlim = "xlim", ylim = "ylim", log = "log",
                     facet = "facet")

# Settings that are not the figure's own are kept for plot().
customise <- function(figure, settings) {
  settings <- Filter(Negate(is.null), settings)
  given <- intersect(names(figure_settings), names(settings))
  figure[figure_settings[given]] <- settings[given]
  if (!isTRUE(figure$log %in% c("", "x", "y", "xy", "yx"))) {
    bad_argument("log", "\"\", \"x\", \"y\" or \"xy\"", figure$log)
  }
  if ("facet" %in% given) check_flag(figure$facet, "facet")
  if (any(c("xlim", "xlab") %in% given)) figure$own_axes <- NULL
  if (!is.null(figure$y_of)) {
    if ("ylim" %in% given) figure$ylim <- figure$y_of(figure$ylim)
    figure$log <- sub("y", "", figure$log)
  }
  figure$settings <- settings[!names(settings) %in% c(given, "col")]
  figure
}

# Adds the names of the `panels`, if there are several, and whether the figure
# `is_split` into one for each series.
add_panels <- function(figure) {
  count <- nlevels(figure$curves$series)
  figure$is_split <- is.null(figure$curves$panel) && count > 1 &&
    (figure$facet %||% (count > most_overlaid))
  if (figure$is_split) {
    for (name in figure_tables[lengths(figure[figure_tables]) > 0]) {
      figure[[name]]$panel <- figure[[name]]$series
    }
  }
  if (nlevels(figure$curves$panel) > 1) {
    figure$panels <- levels(figure$curves$panel)
  }
  figure
}

# Bands may be infinite, and devices mishandle points far off the page. Each
# `piece` is a stretch of one series that is all solid or all dashed.
clipped_curves <- function(figure) {
  curves <- figure$curves
  curves$dashed <- curves$dashed %||% logical(nrow(curves))
  is_drawn <- !is.na(curves$estimate) & (curves$age > 0 | !is_log(figure, "x"))
  curves <- curves[is_drawn, ]
  curves$piece <- stats::ave(as.double(curves$dashed), curves$series,
                             FUN = function(x) cumsum(c(1, diff(x) != 0)))
  clip <- function(values, shares) {
    ends <- range(along_axis(figure, "y", shares))
    pmin(pmax(values, ends[1]), ends[2])
  }
  edges <- c(-0.1, if (NROW(figure$spans) > 0) 1 else 1.1)
  curves$lower <- clip(curves$lower, edges)
  curves$upper <- clip(curves$upper, edges)
  curves$estimate <- clip(curves$estimate, c(-1, 2))
  curves
}

# Makes room above the curves: a row for each direction of each series.
place_spans <- function(figure) {
  spans <- figure$spans
  if (NROW(spans) == 0) {
    return(figure)
  }
  is_rise <- spans$direction == "rising"
  place <- if (figure$is_split) 0 else as.integer(spans$series)
  row <- as.integer(factor(is_rise * nlevels(spans$series) - place))
  step <- if (figure$is_split) 0.16 else min(0.09, 0.5 / max(row))
  spans$estimate <- along_axis(figure, "y", 1.02 + row * step)
  spans$symbol <- ifelse(is_rise, 24, 25)
  spans$from <- pmax(spans$from,
                     if (is_log(figure, "x")) min(figure$xlim) else 0)
  spans$age <- if (is_log(figure, "x")) sqrt(spans$from) * sqrt(spans$to) else
    spans$from / 2 + spans$to / 2
  middles <- tapply(spans$estimate, ifelse(is_rise, "rise", "fall"),
                    function(heights) stats::median(unique(heights)))
  figure$yticks <- c(figure$yticks, middles)
  figure$ylim[2] <- max(spans$estimate)
  figure$spans <- spans
  figure
}

# As text, with a row for each sample, or for each panel.
shown_at_risk <- function(figure) {
  counts <- if (!is.null(figure$at_risk)) figure$at_risk(figure$xticks)
  if (all(is.na(counts))) {
    return(NULL)
  }
  if (figure$is_split) {
    # A series is named by its sample, and then by its covariates or costs.
    rows <- vapply(paste0(figure$panels, ", "), function(series) {
      match(TRUE, startsWith(series, paste0(rownames(counts), ", ")) |
              rownames(counts) == "")
    }, 0L)
    counts <- counts[rows, , drop = FALSE]
    rownames(counts) <- figure$panels
  } else if (nrow(counts) > 6) {
    # More rows would leave no room for the plot.
    counts <- rbind(all = colSums(counts))
  }
  array(format_at_risk(counts), dim(counts), dimnames(counts))
}

# Counts as short text: 12,345 and 1.23M.
format_at_risk <- function(counts) {
  size <- findInterval(counts, c(1e5, 999500, 999.5e6, 999.5e9))
  short <- paste0(format_number(counts / 1000^size),
                  c("", "k", "M", "bn", "tn")[size + 1])
  whole <- formatC(round(counts), format = "f", digits = 0, big.mark = ",")
  ifelse(is.na(counts), "", ifelse(size > 0, short, whole))
}

# "make = a, site = 2" becomes "a, 2", since the legend has the rest.
short_labels <- function(labels) {
  labels <- gsub("(^|, )[^=]+ = ", "\\1", labels)
  ifelse(nchar(labels) > 14, paste0(substr(labels, 1, 6), "..",
                                    substring(labels, nchar(labels) - 5)),
         labels)
}

# A sample's row takes its curve's colour, if it has just one.
at_risk_colours <- function(figure) {
  series <- names(figure$colours)
  colours <- unname(figure$colours)[vapply(rownames(figure$at_risk), match, 0L,
                                           series)]
  replace(colours, is.na(colours) | length(unique(figure$colours)) == 1,
          "black")
}
