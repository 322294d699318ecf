# The results for repaired systems, in the words of that field.

print_repair_curve <- function(curve) {
  say("Rate of failures of ", short_name(curve$data.name), ": ",
      describe_sample(curve))
  last <- curve$ages[["to"]]
  count <- curve_at(curve, last, "cumulative_hazard")
  cat("\n")
  say("By age ", format_age(last, curve), ", where the data end, a system has ",
      "failed ", format_limits(unlist(count[c("estimate", "lower", "upper")])),
      " times on average.")
  say_each(c(describe_jumps(curve), describe_law(curve),
             describe_variation(curve)))
  cat("\n")
  print(curve_table_text(curve), row.names = FALSE)
  say_paragraphs(c(
    paste(describe_limits(curve), minimal_repair_note),
    if (read_view(curve)$given > 0) {
      describe_late_start(curve)
    } else if (curve$ages[["from"]] > 0) {
      paste0("No system was watched before age ",
             format_age(curve$ages[["from"]], curve), ", so the mean count ",
             "rests on the law before that. For the failures since, use ",
             "predict() with `given`.")
    },
    describe_doubts(curve),
    if (!is.null(curve$adjustment)) c(describe_adjustment(curve),
                                      average_unit_note)
  ))
}

minimal_repair_note <- "A repair is taken to leave a system as old as it was."

describe_variation <- function(curve) {
  variation <- curve[["variation"]]
  if (is.null(variation)) {
    NULL
  } else if (is.na(variation$p.value)) {
    paste0("These data cannot show how systems differ, so the limits are for ",
           if (curve$units == 1) "this one" else "these", " alone.")
  } else if (are_unlike(variation)) {
    paste0("The systems differ (", format_p(variation$p.value),
           "): their rates have a standard deviation of about ",
           format_percent(signif(sqrt(variation$variance), 2)),
           " of the mean. The limits allow for that.")
  } else {
    paste0("The data do not clearly show that the systems differ (",
           format_p(variation$p.value), "), but the limits allow for it.")
  }
}

# For a result with one case.
overhaul_advice <- function(decision) {
  age <- format_age(decision$age, decision, age_digits(decision))
  switch(decision$advice,
    replace = if (decision$saving_lower > 0) {
      paste0("overhaul or replace each system at age ", age, ", and repair it ",
             "until then.")
    } else {
      paste0("the data cannot show a saving from an overhaul. The best guess ",
             "is to overhaul at age ", age, ".")
    },
    not_before = paste0("no overhaul before age ",
                        format_age(decision$baseline_age, decision), ", where ",
                        "the data end. A sooner one is not expected to pay."),
    run_to_failure = "keep repairing. No overhaul is expected to pay."
  )
}

describe_overhaul_baseline <- function(decision) {
  paste0("An overhaul is taken to leave a system as new, and a repair as old ",
         "as it was. Savings are measured against an overhaul at ",
         if (all(decision$baseline_age == decision$curve$ages[["to"]])) {
           "the last age observed."
         } else {
           "twice the advised age, or the last age observed if that is later."
         })
}

# The words of a decision.
decision_words <- function(decision) {
  if (is_repaired(decision[["curve"]])) {
    list(title = "Overhaul age", verb = "overhaul", gerund = "an overhaul",
         planned = "an overhaul", failure = "a repair",
         never = "keep repairing")
  } else {
    list(title = "Replacement age", verb = "replace", gerund = "replacing",
         planned = "a planned replacement", failure = "a failure",
         never = "run to failure")
  }
}
