# A summary in words, for the console and for R Markdown.

# Each section has an `answer`, and may have named `rows`, a `table` of text and
# `cautions`.
summary_sections <- function(summary) {
  profile <- summary$profile
  sections <- Filter(Negate(is.null), list(
    `How the units age` = list(answer = profile_verdict(profile),
                               rows = profile_rows(profile),
                               cautions = profile_cautions(profile)),
    `How long they last` = if (!is_repaired(profile)) lives_section(summary),
    `Which law fits` = if (!is.null(summary$laws)) laws_section(summary),
    `What to expect` = forecast_section(summary$forecast),
    `When to replace` = if (summary$has_costs) advice_section(summary)
  ))
  if (is_repaired(profile)) {
    names(sections) <- sub("units", "systems",
                           sub("replace", "overhaul", names(sections)))
  }
  # A caution about the curve holds for several sections, and is said once.
  said <- NULL
  for (i in rev(seq_along(sections))) {
    sections[[i]]$cautions <- setdiff(sections[[i]]$cautions, said)
    said <- c(said, sections[[i]]$cautions)
  }
  sections
}

summary_heading <- function(summary) {
  paste0("Summary of ", short_name(summary$profile$data.name), ": ",
         describe_sample(summary$profile))
}

#' @export
print.ageing_summary <- function(x, ...) {
  x <- upgrade(x)
  say(summary_heading(x))
  sections <- summary_sections(x)
  for (title in names(sections)) {
    section <- sections[[title]]
    cat("\n", title, "\n", strrep("-", nchar(title)), "\n", sep = "")
    say_each(section$answer)
    say_rows(section$rows)
    if (!is.null(section$table)) {
      print(section$table, row.names = FALSE, right = FALSE)
    }
    say_each(section$cautions)
  }
  invisible(x)
}

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter.

#' @exportS3Method knitr::knit_print
knit_print.ageing_summary <- function(x, ...) {
  x <- upgrade(x)
  knitr::asis_output(summary_markdown(x))
}

#' @exportS3Method knitr::knit_print
knit_print.ageing_summary_groups <- function(x, ...) {
  x <- upgrade(x)
  left_out <- utils::capture.output(say_unanalysed(x), say_ungrouped(x))
  knitr::asis_output(paste(
    c(vapply(analysed(x), summary_markdown, ""), as_markdown(left_out), ""),
    collapse = "\n"
  ))
}

# nolint end

summary_markdown <- function(summary) {
  sections <- summary_sections(summary)
  blocks <- Map(function(section, title) {
    c(paste(c(paste0("**", title, ".**"), as_markdown(section$answer)),
            collapse = " "),
      paste0("* ", names(section$rows), ": ", as_markdown(section$rows),
             collapse = "\n", recycle0 = TRUE),
      if (!is.null(section$table)) {
        paste(knitr::kable(section$table, "pipe", row.names = FALSE),
              collapse = "\n")
      },
      paste(as_markdown(section$cautions), collapse = " "))
  }, sections, names(sections))
  paste(c("", as_markdown(summary_heading(summary)), unlist(blocks), ""),
        collapse = "\n\n")
}

# Escapes what Markdown would read as formatting, outside of `code`.
as_markdown <- function(text) {
  gsub("`[^`]*`(*SKIP)(*FAIL)|([][$*_<>~^\\\\])", "\\\\\\1", text, perl = TRUE)
}

lives_section <- function(summary) {
  profile <- summary$profile
  lives <- summary$lives
  if (is.null(lives)) {
    return(list(answer = profile$outdated %||%
                  "The hazard cannot be estimated from these data."))
  }
  curve <- profile[["curve"]]
  list(
    answer = paste0("These assume no law, and have ",
                    format_percent(curve$level), " intervals."),
    rows = c(life_rows(lives, curve),
             life_rows(summary[["mean_life"]], curve, "Mean life")),
    cautions = c(
      if (any(lives$extrapolated)) {
        paste0("The data end at age ", format_age(curve$ages[["to"]], curve),
               ". Beyond it, the curve is taken to go on as it was going.")
      },
      if (curve$ages[["from"]] > 0) describe_late_start(curve),
      if (is.null(summary$decision)) describe_doubts(curve),
      if (is_string(curve$cause)) {
        paste0("They are as if units could fail only by ", curve$cause, ".")
      },
      if (!is.null(curve$adjustment) && is.null(lives[["unit"]])) {
        average_unit_note
      }
    )
  )
}

life_rows <- function(lives, curve, names = life_names(lives)) {
  if (is.null(lives)) {
    return(NULL)
  }
  limits <- format_lives(lives, curve)
  if (is.null(lives$probability)) {
    limits <- sub("never", "infinite",
                  replace(limits, lives$lower == Inf, "infinite"))
  }
  is_early <- lives$estimate < curve$ages[["first_failure"]]
  notes <- ifelse(lives$extrapolated | is_early %in% TRUE, ", extrapolated", "")
  stats::setNames(paste0(limits, notes),
                  join_labels(names, lives[["unit"]]))
}

# Burnham and Anderson's usual rule: models this close in AIC fit about equally.
close_aic <- 2

laws_section <- function(summary) {
  laws <- summary$laws
  alpha <- 1 - summary$profile$level
  list(
    answer = describe_preference(laws), table = law_table_text(laws),
    cautions = c(
      if (isTRUE(!laws$fits[1] && laws$p.value[1] > alpha)) {
        "The overall trend rules out the exponential."
      },
      if (any(laws$cure) && !any(ranked_laws(laws)$cure)) {
        "A cured share improves none of them."
      },
      if (any(laws$fits, na.rm = TRUE)) {
        "Passing does not show that a law holds, least of all at other ages."
      }
    )
  )
}

# The laws that could be fitted, best first. One with a cured share is left out
# unless it beats the same law without.
ranked_laws <- function(laws) {
  plain <- laws$AIC[match(sub(" with .*", "", laws$law), laws$law)]
  laws <- laws[!(laws$AIC > plain) %in% TRUE, ]
  laws[order(laws$AIC, na.last = NA), ]
}

describe_preference <- function(laws) {
  ranked <- ranked_laws(laws)
  if (nrow(ranked) < 2) {
    return("Too few of the laws can be fitted to compare them.")
  }
  is_open <- !ranked$fits %in% FALSE
  close <- ranked$law[ranked$AIC < ranked$AIC[1] + close_aic & is_open]
  best <- sub("( with .*)?$", " law\\1", ranked$law[1])
  if (!any(is_open)) {
    paste("None of the laws fits. The", ranked$law[1], "comes closest.")
  } else if (!is_open[1]) {
    paste0("The ", best, " has the lowest AIC, but is ruled out.",
           if (any(ranked$fits, na.rm = TRUE)) {
             paste0(" The data do not contradict the ",
                    list_words(ranked$law[which(ranked$fits)], "or"), ".")
           })
  } else if (length(close) > 1) {
    paste0("The data cannot choose between these laws: ", list_words(close),
           ".")
  } else {
    paste0("The data prefer the ", best, ".")
  }
}

# The rows that describe_preference() weighs, and then any that have no fit.
law_table_text <- function(laws) {
  laws <- rbind(ranked_laws(laws), laws[is.na(laws$AIC) & !laws$cure, ])
  # The share moves to the law's name, which keeps the table narrow.
  share <- sub(".*, cured ", ", cured ", laws$parameters)
  data.frame(
    Law = paste0(sub(" with a cured share", "", laws$law),
                 ifelse(laws$cure, share, "")),
    Parameters = sub(", cured .*", "", laws$parameters),
    AIC = ifelse(is.na(laws$AIC), "", sprintf("%.1f", laws$AIC)),
    p = ifelse(is.na(laws$p.value), "", format_number(laws$p.value, 2)),
    Verdict = ifelse(is.na(laws$fits), "untested",
                     ifelse(laws$fits, "passes", "ruled out"))
  )
}

forecast_section <- function(forecast) {
  if (!is.null(forecast)) {
    list(answer = forecast_headline(forecast), rows = forecast_rows(forecast),
         table = if (length(forecast$horizon) > 1) forecast_table(forecast),
         cautions = forecast$note)
  }
}

advice_section <- function(summary) {
  decision <- summary$decision
  overdue <- summary[["overdue"]]
  if (is.null(decision)) {
    list(answer = "There is no advice without an estimate of the hazard.")
  } else if (length(decision$age) > 1) {
    list(table = decision_table(decision),
         cautions = c(describe_table(decision), decision$note))
  } else {
    list(answer = decision_headline(decision),
         cautions = decision_cautions(decision),
         rows = c(decision_rows(decision), Overdue = if (!is.null(overdue)) {
           paste(format_count(overdue), "of the",
                 count_of(summary$forecast$units, unit_word(summary$profile)),
                 "in service, which are past that age already")
         }))
  }
}
