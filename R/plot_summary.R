# A summary as one page: the words above, the figures, and the cautions below.

#' @rdname summary.ageing_profile
#' @param time_unit String: the unit to name on the axes. A `difftime` brings
#'   its own.
#' @param main String: the page's title. By default it names the data.
#' @export
plot.ageing_summary <- function(x, time_unit = NULL, main = NULL, ...) {
  check_dots_empty("plot()")
  summaries <- overlaid(x)
  old <- ask_between_pages(length(summaries) > 1)
  on.exit(grDevices::devAskNewPage(old))
  for (i in seq_along(summaries)) {
    title <- if (!is.null(main)) join_labels(main, names(summaries)[i])
    draw_summary(summaries[[i]], time_unit, title)
  }
  invisible(x)
}

#' @export
plot.ageing_summary_groups <- plot.ageing_summary

summary_figures <- function(summary, time_unit) {
  profile <- summary$profile
  figures <- list(
    profile_figures(profile, "hazard", time_unit)[[1]],
    if (!is.null(summary$lives)) lives_figure(summary, time_unit),
    if (!is.null(summary$forecast)) {
      forecast_figure(overlaid(summary$forecast), time_unit)
    },
    if (!is.null(summary$decision)) {
      cost_figure(overlaid(summary$decision), time_unit)
    }
  )
  lapply(Filter(Negate(is.null), figures), function(figure) {
    figure$facet <- FALSE
    figure$at_risk <- NULL
    complete_figure(figure)
  })
}

# The survival curve, with B10 and the median where they lie within the data.
lives_figure <- function(summary, time_unit) {
  figure <- suppressWarnings(curve_figure(
    overlaid(curve_of(summary$profile)), "survival", summary$newdata, time_unit
  ), "agetest_extrapolation")
  lives <- summary$lives
  marks <- data.frame(
    series = factor(lives[["unit"]] %||% "", levels(figure$curves$series)),
    age = lives$estimate, estimate = 1 - lives$probability, from = lives$lower,
    to = pmin(lives$upper, figure$xlim[2])
  )
  figure$marks <- marks[which(marks$age <= figure$xlim[2]), ]
  if (nrow(figure$marks) > 0) {
    figure$subtitle <- paste(figure$subtitle, "Points: B10 and median life.")
  }
  figure
}

# The `rows` of numbers and the `cautions` that go on the page.
page_text <- function(summary) {
  sections <- summary_sections(summary)
  advice <- sections[["When to replace"]] %||% sections[["When to overhaul"]]
  lives <- sections[["How long they last"]]
  forecast <- sections[["What to expect"]]
  table <- advice$table
  cases <- if (!is.null(table)) {
    join_labels(table$Unit, paste0("failure costs ", table$Failure, ": ",
                                   table$Advice))
  }
  list(
    rows = c(
      Trend = unname(sections[[1]]$rows["Overall"][has_trend(summary$profile)]),
      Lives = if (is.null(lives$rows)) lives$answer else
        paste0(names(lives$rows), ": ", lives$rows, collapse = "; "),
      Law = sections[["Which law fits"]]$answer,
      Forecast = if (!is.null(forecast)) {
        paste0(forecast$answer, " This is for ", forecast$rows[["Fleet"]], ".")
      },
      Advice = if (!is.null(advice)) {
        paste(c(sub("Advice: ", "", advice$answer), cases), collapse = "; ")
      },
      advice$rows[intersect(c("Guide", "Saving", "Costs"), names(advice$rows))]
    ),
    cautions = unlist(lapply(sections[names(sections) != "Which law fits"],
                             `[[`, "cautions"))
  )
}

draw_summary <- function(summary, time_unit, title) {
  figures <- summary_figures(summary, time_unit)
  text <- page_text(summary)
  page <- graphics::par("din")
  # The words take at most this share of the page, and shrink to keep to it.
  most <- 0.36 * page[2]
  old <- start_panels(length(figures), page - c(0, most))
  on.exit(graphics::par(old))
  size <- min(0.85, page[1] / 8)
  repeat {
    graphics::par(cex = size)
    room <- page[1] - line_height()
    wrap <- function(words, inches, cex = 1) {
      strwrap(words, 0.97 * nchar(words) * inches /
                graphics::strwidth(words, "inches", cex = cex))
    }
    indent <- (1.15 * lines_for(names(text$rows)) + 0.8) * line_height()
    rows <- lapply(text$rows, wrap, room - indent)
    foot <- if (length(text$cautions) > 0) {
      wrap(paste(text$cautions, collapse = " "), room, 0.8)
    }
    heights <- c(0.4 + 0.8 * length(foot), 3.6 + sum(lengths(rows)))
    if (sum(heights) * line_height() <= most || size < 0.2) break
    size <- 0.9 * size
  }
  line <- line_height()
  graphics::par(omi = c(heights[1], 0, heights[2], 0) * line)
  for (figure in figures) draw_panel(figure)
  write <- function(words, lines_down, cex = 1, from = 0, ...) {
    widest <- max(graphics::strwidth(words, "inches", font = 2))
    graphics::text(
      graphics::grconvertX(line / 2 + from, "inches"),
      graphics::grconvertY(page[2] - lines_down * line, "inches"), words,
      adj = 0, xpd = NA, cex = if (length(words) > 1) cex else
        min(cex, 0.97 * room / widest), ...
    )
  }
  write(profile_verdict(summary$profile), 1.1, 1.4, font = 2)
  write(title %||% summary_heading(summary), 2.4, col = guide_colour)
  starts <- 3.7 + cumsum(c(0, lengths(rows)))
  write(names(rows), starts[seq_along(rows)], font = 2)
  write(unlist(rows), 2.7 + seq_len(sum(lengths(rows))), from = indent)
  if (length(foot) > 0) {
    write(foot, page[2] / line - 0.8 * rev(seq_along(foot)) + 0.1, 0.8,
          col = guide_colour)
  }
}
