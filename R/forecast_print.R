# A forecast in plain sentences.

#' @export
print.failure_forecast <- function(x, ...) {
  x <- upgrade(x)
  curve <- x[["curve"]]
  say("Forecast for ", x$data.name,
      if (!is.null(curve)) paste(":", describe_sample(curve)))
  cat("\n")
  say(forecast_headline(x))
  say_rows(forecast_rows(x))
  if (length(x$horizon) > 1) {
    cat("\n")
    print(forecast_table(x), row.names = FALSE)
  }
  say_paragraphs(x$note)
  invisible(x)
}

format_expected <- function(count) {
  vapply(count, function(one) {
    if (one < 9.95) format_number(one, 2) else format_count(round(one))
  }, "")
}

format_count_range <- function(lower, upper) {
  paste(vapply(lower, format_count, ""), ifelse(
    upper == Inf, "or more", paste("to", vapply(upper, format_count, ""))
  ))
}

describe_horizon <- function(forecast, horizon = max(forecast$horizon)) {
  unit <- forecast$time_unit
  if (is.na(unit)) {
    paste("within a time of", format_number(horizon, 6))
  } else if (horizon == 1) {
    paste("in the next", singular(unit))
  } else {
    paste("in the next", format_number(horizon, 6), unit)
  }
}

# This and the rows are for the longest horizon.
forecast_headline <- function(forecast) {
  last <- which.max(forecast$horizon)
  level <- format_percent(forecast$level)
  if (isTRUE(forecast[["curve"]]$failures == 0) && forecast$side != "lower") {
    return(paste0("Expect at most ", count_of(forecast$upper[last], "failure"),
                  " ", describe_horizon(forecast), " (", level, " bound)."))
  }
  expected <- format_expected(forecast$estimate[last])
  paste0("Expect ", expected, " failure", if (expected != "1") "s", " ",
         describe_horizon(forecast), " (", level,
         if (forecast$side == "both") " limits " else " one-sided limit: ",
         format_count_range(forecast$lower[last], forecast$upper[last]), ").")
}

forecast_rows <- function(forecast) {
  last <- which.max(forecast$horizon)
  share <- forecast$extrapolated_share[last]
  c(
    Planned = if (forecast$replace_at < Inf) {
      paste0(format_expected(forecast$planned[last]),
             if (is_repaired(forecast[["curve"]])) " overhauls" else
               " replacements", " at age ",
             format_age(forecast$replace_at, forecast), " (",
             format_count_range(forecast$planned_lower[last],
                                forecast$planned_upper[last]), ")")
    },
    Fleet = describe_fleet(forecast),
    Policy = describe_policy(forecast),
    Late = if (!is.null(forecast[["unreported"]])) {
      paste0("includes about ", format_expected(forecast$unreported),
             " claims still to come in for the last ",
             count_of(forecast$lag, "period"))
    },
    Highest = describe_highest(forecast),
    Modes = describe_mode_shares(forecast),
    Unseen = if (!is.null(forecast[["curve"]])) {
      paste(format_unseen(share), "of the forecast rests on ages never",
            "observed")
    }
  )
}

describe_policy <- function(forecast) {
  curve <- forecast[["curve"]]
  paste0(
    if (is_repaired(curve)) "failed systems are repaired, and run on" else
      paste0("failed units are ", if (!forecast$renew) "not ", "replaced"),
    if (forecast$until_age < Inf) {
      paste0("; failures count up to age ",
             format_age(forecast$until_age, forecast),
             if (identical(forecast$until_age, curve$fleet$warranty$age)) {
               ", when the warranty ends"
             })
    }
  )
}

# The systems that will fail most, if the data show that they differ.
describe_highest <- function(forecast) {
  if (are_unlike(forecast[["curve"]][["variation"]]) &&
        !is.null(forecast$fleet[["system"]])) {
    top <- utils::head(as.data.frame(forecast, what = "units"), 3)
    toString(paste0(top$system, " (", format_expected(top$expected), ")"))
  }
}

format_unseen <- function(share) {
  ifelse(share == 0, "none",
         ifelse(share < 0.01, "under 1%", paste0(round(100 * share), "%")))
}

describe_fleet <- function(forecast) {
  units <- count_of(forecast$units, unit_word(forecast[["curve"]]))
  switch(forecast$fleet_source,
    log = paste("the", units, "of the log, at the ages last seen; if some have",
                "been retired, give `fleet`"),
    in_service = paste("the", units, "recorded as in service"),
    survivors = paste("the", units, "that had not failed, at the ages last",
                      "seen; if some have been retired, give `fleet`"),
    given = paste("the", units, "of `fleet`"),
    shared = paste("all", units, "of `fleet`, which is not split by group")
  )
}

describe_mode_shares <- function(forecast) {
  modes <- forecast[["modes"]]
  if (any(modes$share > 0)) {
    modes <- modes[modes$horizon == max(forecast$horizon), ]
    modes <- unique(modes[order(-modes$share), ])
    paste(modes$mode, format_share(modes$share), collapse = ", ")
  }
}

forecast_table <- function(forecast) {
  table <- list(
    Horizon = format_number(forecast$horizon, 6),
    Failures = format_expected(forecast$estimate),
    Limits = format_count_range(forecast$lower, forecast$upper)
  )
  if (forecast$replace_at < Inf) {
    table <- c(table, list(
      Planned = format_expected(forecast$planned),
      Limits = format_count_range(forecast$planned_lower,
                                  forecast$planned_upper)
    ))
  }
  if (any(forecast$extrapolated_share > 0)) {
    table$Unseen <- format_unseen(forecast$extrapolated_share)
  }
  names(table)[1] <- with_unit("Horizon", forecast$time_unit)
  list2DF(table)
}

# At a horizon of a quarter of the oldest age, where validation/forecasts.R
# finds the limits sound, the share is seldom above this.
most_unseen_share <- 1 / 3

count_overdue <- function(forecast) {
  fleet <- forecast$fleet
  ages <- convert_ages(read_numbers(fleet$age, "age"), forecast$time_unit)
  sum(fleet$count[ages >= forecast$replace_at & ages < forecast$until_age])
}

forecast_notes <- function(forecast) {
  curve <- forecast[["curve"]]
  overdue <- count_overdue(forecast)
  c(
    if (overdue > 0) {
      paste0("The planned replacements include ",
             count_of(overdue, unit_word(curve)), " already due.")
    },
    if (isTRUE(forecast[["joined"]] > 0)) {
      paste0("The fleet leaves out ", count_of(forecast$joined, "survivor"),
             " whose row ends at an age at which another starts, taking the ",
             "two as one unit. If they are not, give `id` or `fleet`.")
    },
    if (isTRUE(forecast[["left_out"]] > 0)) {
      paste0("The forecast leaves out ", count_of(forecast$left_out, "unit"),
             " with covariates whose effect the data cannot tell, as when no ",
             "such unit has failed.")
    },
    if (!is.null(curve)) {
      c(describe_variation(curve), describe_basis(forecast),
        describe_doubts(curve))
    },
    if (is_string(curve$cause)) {
      paste0("This counts failures by ", curve$cause, " as if no other mode ",
             "could end a unit's life. For each mode's share of all failures, ",
             "leave out `cause`.")
    }
  )
}

describe_basis <- function(forecast) {
  curve <- forecast$curve
  law <- curve$law
  if (max(forecast$extrapolated_share) > most_unseen_share) {
    paste0("Much of this is extrapolated from the ages ",
           format_number(curve$ages[["from"]], 4), " to ",
           format_age(curve$ages[["to"]], curve), ". It holds only if ",
           if (law == "spline") {
             "the curve goes on as it was going"
           } else {
             paste("the", law_words(curve), "is right beyond them")
           }, ": no forecast can see a wear-out that has not begun.")
  } else if (law != "spline") {
    paste0("The limits assume the ", law_words(curve), ".")
  }
}
