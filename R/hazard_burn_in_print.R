# A decision on burn-in, in plain sentences.

#' @export
print.burn_in <- function(x, ...) {
  curve <- x[["curve"]]
  say("Burn-in for ", x$data.name,
      if (!is.null(curve)) paste(":", describe_sample(curve)))
  cat("\n")
  if (length(x$time) == 1) {
    say(if (!is.null(x[["unit"]])) paste0("For ", x[["unit"]], ". "),
        "Advice: ", burn_in_advice(x))
    say_rows(burn_in_rows(x))
  } else {
    print(burn_in_table(x), row.names = FALSE, right = FALSE)
    say_paragraphs(describe_burn_in_table(x))
  }
  say_paragraphs(c(x$note, describe_adjustment(curve)))
  invisible(x)
}

burn_in_advice <- function(plan) {
  time <- format_age(plan$time, plan, if (is.na(plan$level)) 5 else 3)
  if (plan$time == 0) {
    "no burn-in. None is expected to pay."
  } else if (plan$saving_lower > 0) {
    paste0("burn in for ", if (is.na(plan$time_unit)) "a time of ", time, ".")
  } else {
    paste0("the data cannot show a saving from burn-in. The best guess of its ",
           "length is ", time, ".")
  }
}

burn_in_rows <- function(plan) {
  pays <- plan$time > 0
  interval <- plan$time_interval
  c(
    `Best time` = if (!is.na(plan$level) && interval[2] > 0) {
      paste0("between ", format_number(interval[1]), " and ",
             format_age(interval[2], plan, 3), " (",
             format_percent(plan$level), " confidence)")
    },
    Cost = paste0(format_number(plan$cost_rate), " for each unit shipped",
                  if (pays) paste(", against",
                                  format_number(plan$baseline_rate),
                                  "without burn-in")),
    Saving = if (pays) describe_saving(plan),
    Failures = paste0(
      if (pays) paste(format_share(plan$failed_early), "in burn-in, and then "),
      format_share(plan$failed_in_mission), " in a mission of ",
      format_age(plan$mission, plan, 7),
      if (pays) paste(", against", format_share(plan$baseline_failed))
    ),
    Costs = paste0(describe_burn_in_costs(plan), ", ",
                   format_number(plan$cost_failure, 7),
                   " for one in the mission")
  )
}

describe_burn_in_costs <- function(plan) {
  paste0(describe_rate(plan$cost_time, plan), " of burn-in, ",
         format_number(plan$cost_early, 7), " for a failure in it")
}

burn_in_table <- function(plan) {
  cases <- as.data.frame(plan)
  pays <- cases$time > 0
  table <- list(
    Unit = cases[["unit"]], Failure = format_number(cases$cost_failure, 7),
    `Burn in` = ifelse(pays, paste0(format_number(cases$time),
                                    ifelse(cases$saving_lower > 0, "", "?")),
                       "no"),
    `Best time` = paste(format_number(cases$time_lower), "to",
                        format_number(cases$time_upper)),
    Cost = format_number(cases$cost_rate),
    Saving = ifelse(pays, format_share(cases$saving), ""),
    `At least` = ifelse(pays, format_share(cases$saving_lower), "")
  )
  if (is.na(plan$level)) table[c("Best time", "At least")] <- NULL
  list2DF(table[lengths(table) > 0])
}

describe_burn_in_table <- function(plan) {
  c(paste0("\"Failure\" is the cost of one in a mission of ",
           format_age(plan$mission, plan, 7),
           ", and \"Cost\" is for each unit shipped. The other costs are ",
           describe_burn_in_costs(plan), ".",
           if (!is.na(plan$level)) {
             paste0(" Limits have ", format_percent(plan$level), " confidence.")
           }),
    if (any(plan$time > 0 & plan$saving_lower <= 0)) best_guess_note)
}
