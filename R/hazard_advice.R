# A replacement decision in plain sentences.

#' @export
print.replacement_age <- function(x, ...) {
  x <- upgrade(x)
  say(decision_words(x)$title, " for ", x$data.name,
      if (!is.null(x$curve)) paste(":", describe_sample(x$curve)))
  if (length(x$age) == 1) {
    cat("\n")
    say(decision_headline(x))
    say_rows(decision_rows(x))
    say_paragraphs(decision_cautions(x))
  } else {
    print_cases(x)
    say_paragraphs(c(describe_table(x), x$note))
  }
  if (!is.null(x$curve$adjustment)) say_paragraphs(describe_adjustment(x$curve))
  invisible(x)
}

# With several costs, each kind of unit gets a table of its own.
print_cases <- function(decision) {
  table <- decision_table(decision)
  tables <- list(table)
  if (!is.null(table$Unit) && length(unique(decision$cost_failure)) > 1) {
    tables <- split(table[-1], factor(table$Unit, unique(table$Unit)))
  }
  for (i in seq_along(tables)) {
    cat("\n")
    if (!is.null(names(tables))) say("For ", names(tables)[i], ":")
    print(tables[[i]], row.names = FALSE, right = FALSE)
  }
}

# The headline, rows and cautions are for a result with one case.
decision_headline <- function(decision) {
  paste0(
    if (!is.null(decision[["unit"]])) paste0("For ", decision[["unit"]], ". "),
    "Advice: ", if (is_repaired(decision[["curve"]])) {
      overhaul_advice(decision)
    } else {
      replacement_advice(decision)
    }
  )
}

replacement_advice <- function(decision) {
  age <- format_age(decision$age, decision, age_digits(decision))
  switch(decision$advice,
    replace = if (decision$saving_lower > 0) {
      paste0("replace at age ", age, ", or at failure if sooner.")
    } else {
      paste0("the data cannot show a saving from replacing by age. The best ",
             "guess is to replace at age ", age, ".")
    },
    not_before = paste0("not before age ",
                        format_age(decision$baseline_age, decision),
                        ", where the data end. Replacing sooner is not ",
                        "expected to pay."),
    run_to_failure = paste("run to failure.", why_run_to_failure(decision))
  )
}

why_run_to_failure <- function(decision) {
  if (decision$cost_planned >= decision$cost_failure) {
    paste("A failure costs no more than a planned replacement, so replacing",
          "early cannot pay.")
  } else if (is.null(decision$curve)) {
    "No replacement age costs less."
  } else {
    paste0("No replacement age is expected to save ",
           format_percent(least_saving), ".")
  }
}

age_digits <- function(decision) {
  interval <- decision$age_interval
  if (is.null(decision$curve)) 6 else digits_between(interval[1], interval[2])
}

decision_rows <- function(decision) {
  pays <- decision$age < Inf
  words <- decision_words(decision)
  baseline <- if (decision$baseline_age == Inf) "running to failure" else
    paste(words$gerund, "at age", format_age(decision$baseline_age, decision))
  c(
    `Best age` = if (!is.null(decision$curve)) describe_best_age(decision),
    `Near it` = describe_near_ages(decision),
    Guide = describe_guide(decision),
    `Cost rate` = paste0(
      describe_rate(decision$cost_rate, decision),
      if (pays) paste(", against", format_number(decision$baseline_rate)),
      " for ", baseline
    ),
    Saving = if (pays) describe_saving(decision),
    Costs = paste0(format_number(decision$cost_planned, 7), " for ",
                   words$planned, ", ", format_number(decision$cost_failure, 7),
                   " for ", words$failure, describe_discount(decision))
  )
}

decision_cautions <- function(decision) {
  c(if (decision$age < Inf) describe_baseline(decision), decision$note)
}

describe_rate <- function(rate, decision) {
  unit <- decision$time_unit
  paste(format_number(rate), "per",
        if (is.na(unit)) "unit of time" else singular(unit))
}

describe_discount <- function(decision) {
  if (decision$discount > 0) {
    paste(", discounted at", describe_rate(decision$discount, decision))
  }
}

describe_best_age <- function(decision) {
  interval <- decision$age_interval
  age <- function(value) format_age(value, decision, age_digits(decision))
  if (interval[1] == Inf) {
    return(NULL)
  }
  paste0(if (interval[2] < Inf) {
    paste("between", format_number(interval[1], age_digits(decision)), "and",
          age(interval[2]))
  } else if (interval[1] == 0) {
    "not narrowed down at all"
  } else {
    paste(age(interval[1]), "or more, and perhaps never")
  }, " (", format_percent(decision$level), " confidence)")
}

# The share by which an age may cost more, and still do nearly as well.
near_cost <- 0.02

# The ends of the stretch around the advised age that does so, by the estimate.
# NULL if the stretch does not end, as when the baseline does as well.
near_ages <- function(decision) {
  rates <- decision$rates
  excess <- log(rates$estimate / decision$cost_rate / (1 + near_cost))
  dearer <- which(excess > 0)
  before <- utils::tail(dearer[rates$age[dearer] < decision$age], 1)
  after <- utils::head(dearer[rates$age[dearer] > decision$age], 1)
  if (length(before) == 0 || length(after) == 0 || after == before + 1) {
    return(NULL)
  }
  vapply(list(before + 0:1, after - 0:1), function(pair) {
    exp(stats::approx(excess[pair], log(rates$age[pair]), 0)$y)
  }, 0)
}

describe_near_ages <- function(decision) {
  ages <- if (decision$age < Inf) near_ages(decision)
  if (length(ages) > 0 && !anyNA(ages)) {
    digits <- digits_between(ages[1], ages[2])
    paste0("ages ", format_number(ages[1], digits), " to ",
           format_age(ages[2], decision, digits),
           if (is.null(decision$curve)) " cost" else " are estimated to cost",
           " at most ", format_percent(near_cost), " more")
  }
}

describe_guide <- function(decision) {
  guide <- decision$guide_age
  if (!is.na(guide)) {
    paste0(if (guide == Inf) "no age would pay" else
      paste("about", format_age(guide, decision, 3)),
      ", if the curve goes on as it was going (extrapolated)")
  }
}

describe_missing_guide <- function(cases) {
  if (anyNA(cases$guide_age[cases$advice == "not_before"])) {
    paste("If the curve goes on as it was going, the cost is at its least",
          "about where the data end, so no later age is given as a guide.")
  }
}

describe_saving <- function(decision) {
  saving <- format_share(decision$saving)
  if (is.null(decision$curve)) {
    saving
  } else if (decision$saving_lower > 0) {
    paste0("about ", saving, "; with ", format_percent(decision$level),
           " confidence the saving is at least ",
           format_share(decision$saving_lower))
  } else {
    paste0("about ", saving, ", but it may instead cost ",
           if (decision$saving_lower < -9) "many times" else
             paste("up to", format_share(-decision$saving_lower)), " more")
  }
}

describe_baseline <- function(decision) {
  last <- min(decision$baseline_age)
  if (is_repaired(decision[["curve"]])) {
    describe_overhaul_baseline(decision)
  } else if (last < Inf) {
    paste0("The data end at age ", format_age(last, decision), ", which units ",
           "can outlive, so the cost of running to failure is unknown. ",
           if (all(decision$baseline_age < Inf)) "Savings" else
             "For those units, savings",
           " are measured against replacing at that last observed age.")
  }
}

decision_table <- function(decision) {
  cases <- as.data.frame(decision)
  pays <- cases$age < Inf
  is_unsettled <- cases$advice == "not_before"
  digits <- mapply(digits_between, cases$age_lower, cases$age_upper)
  age <- function(values) mapply(format_number, values, digits)
  table <- list(
    Unit = cases[["unit"]], Failure = format_number(cases$cost_failure, 7),
    Advice = ifelse(
      pays, paste0(decision_words(decision)$verb, " at ", age(cases$age),
                   ifelse(cases$saving_lower > 0, "", "?")),
      ifelse(is_unsettled,
             paste("not before", format_number(cases$baseline_age, 4)),
             decision_words(decision)$never)
    ),
    Guide = if (any(!is.na(cases$guide_age))) {
      ifelse(is.na(cases$guide_age), "",
             sub("Inf", "never", format_number(cases$guide_age)))
    },
    `Best age` = ifelse(cases$age_lower == Inf, "", paste(
      age(cases$age_lower),
      ifelse(cases$age_upper == Inf, "or more",
             paste("to", age(cases$age_upper)))
    )),
    `Cost rate` = format_number(cases$cost_rate),
    Saving = ifelse(pays, format_share(cases$saving), ""),
    `At least` = ifelse(pays, format_share(cases$saving_lower), "")
  )
  if (is.null(decision$curve)) table[c("Best age", "At least")] <- NULL
  list2DF(table[lengths(table) > 0])
}

best_guess_note <- "? A best guess: the data cannot show a saving."

describe_table <- function(decision) {
  pays <- decision$age < Inf
  c(
    paste0(
      "\"Failure\" is the cost of one, and ", decision_words(decision)$planned,
      " costs ", format_number(decision$cost_planned, 7),
      describe_discount(decision), ".",
      if (!is.na(decision$time_unit)) {
        paste0(" Ages are in ", decision$time_unit, ".")
      },
      if (!is.null(decision$curve)) {
        paste0(" Limits have ", format_percent(decision$level), " confidence.")
      }
    ),
    if (any(pays & decision$saving_lower <= 0)) best_guess_note,
    if (any(!is.na(decision$guide_age))) {
      paste("\"Guide\" is extrapolated: it is the best age if the curve goes",
            "on as it was going.")
    },
    describe_baseline(decision)
  )
}

describe_unseen_start <- function(curve, extrapolate) {
  paste0("No ", unit_word(curve), " was watched before age ",
         format_age(curve$ages[["from"]], curve),
         if (!extrapolate) ", so no younger age is advised",
         ". The costs continue the curve's shape back to age 0.")
}

describe_extrapolation <- function(curve) {
  law <- curve$law
  paste0("This is extrapolated. It holds only if ",
         if (law == "spline") "the curve goes on as it was going" else
           paste("the", law_words(curve), "is right"),
         " beyond the data, which end at age ",
         format_age(curve$ages[["to"]], curve), ".")
}

describe_early_age <- function(curve) {
  paste0("A replacement age below ",
         format_age(curve$ages[["first_failure"]], curve), ", that of the ",
         "first ", first_event(curve), ", is extrapolated from the curve's ",
         "shape at later ages.")
}

describe_one_cause <- function(curve) {
  paste0("The costs count failures by ", curve$cause, " alone, as if no other ",
         "mode could end a unit's life. For a policy on whole units, count ",
         "every mode as a failure.")
}
