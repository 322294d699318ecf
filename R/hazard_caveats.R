# Where a fitted curve says nothing, or rests on ages that were not observed.

is_unobserved <- function(curve, ages) {
  ages < curve$ages[["from"]] * (1 - 1e-12) |
    ages > curve$ages[["to"]] * (1 + 1e-12)
}

# A last interval that more than doubles the age says only that its units failed
# by its end. Returns the age at which it starts, or Inf if there is none.
wide_interval_start <- function(curve) {
  working <- max(vapply(life_models(curve), function(model) {
    model$scale * (model$working %||% model$last)
  }, 0))
  is_wide <- curve$law == "spline" && curve$ages[["to"]] > 2.01 * working
  if (is_wide) working * (1 + 1e-12) else Inf
}

age_caveats <- function(curve, ages, type, view, is_outside) {
  caveat <- character(length(ages))
  if (!view$extrapolate &&
        (type %in% c("hazard", "mttf") || is_inspected(curve))) {
    first <- curve$ages[["first_failure"]] * (1 - 1e-12)
    caveat[ages > 0 & ages < first] <- "early"
  }
  if (!view$extrapolate) {
    is_inside <- ages > wide_interval_start(curve) &
      (!type %in% share_types | ages < curve$ages[["to"]])
    caveat[is_inside] <- "unseen"
  }
  if (type == "hazard" && curve$law != "exponential") {
    caveat[ages == 0] <- "at_start"
  }
  if (type == "mttf") caveat[ages <= view$given] <- "at_start"
  replace(caveat, is_outside & !view$extrapolate, "outside")
}

# Do too many units of these ages outlive the data to tell their mean life?
are_outlived <- function(curve, ages, unit) {
  hazards <- life_limits(curve, "cumulative_hazard", ages, unit,
                         given = curve$ages[["from"]])[, 1]
  final <- final_hazard(curve, unit)
  is_cut_short <- is_open_ended(curve, final) ||
    (length(life_models(curve)) == 1 &&
       life_models(curve)[[1]]$ends_with_survivors)
  exp(hazards - final) > if (is_cut_short) 0.1 else 0.5
}

# The estimate of the cumulative hazard over the ages observed, up to `last`.
final_hazard <- function(curve, unit, last = curve$ages[["to"]]) {
  life_values(curve, "cumulative_hazard", last, unit,
              given = curve$ages[["from"]])[1]
}

rests_on_wide_interval <- function(curve, unit = average_unit(curve)) {
  start <- wide_interval_start(curve)
  start < Inf && exp(-final_hazard(curve, unit, start)) > 0.05
}

# Do the data stop short of the end of life? The oldest unit may have failed by
# chance while most would live on. A complete sample leaves about 1 / (n + 1).
is_open_ended <- function(curve, final_hazard) {
  is_complete <- curve$failures == curve$units && is.null(curve$adjustment)
  !is_complete &&
    exp(-final_hazard) > max(0.05, min(2 / (curve$units + 1), 0.5))
}

# The upper limit of the cumulative hazard before any unit was watched.
unseen_hazard <- function(curve, unit) {
  start <- curve$ages[["from"]]
  if (start == 0) 0 else life_limits(curve, "cumulative_hazard", start, unit)[3]
}

# Tabulates each unit, and turns the caveats into warnings.
with_caveats <- function(curve, newdata, counts_from_start, tabulate) {
  units <- read_units(curve, newdata)
  if (is.null(newdata) && !is.null(curve$adjustment)) {
    warn("average_unit", average_unit_note)
  }
  table <- for_each_unit(units, tabulate)
  asked <- table[[if (is.null(table$age)) "probability" else "age"]]
  for (caveat in setdiff(table$caveat, "")) {
    points <- format_number(unique(asked[table$caveat == caveat]), 6)
    if (length(points) > 4) {
      points <- c(points[1:3], paste(format_count(length(points) - 3), "more"))
    }
    warn("extrapolation", if (is.null(table$age)) "For `probs` of " else
           "For `ages` of ", list_words(points), ": ",
         describe_caveat(caveat, curve))
  }
  if (counts_from_start &&
        any(vapply(units, unseen_hazard, 0, curve = curve) > 0.01)) {
    warn("late_start", describe_late_start(curve))
  }
  table[names(table) != "caveat"]
}

describe_caveat <- function(caveat, curve) {
  ages <- format_age(curve$ages, curve)
  beyond <- "To go beyond the data, use `extrapolate = TRUE`."
  switch(caveat,
    outside = paste0("the result is NA, since the data cover only the ages ",
                     "from ", ages[1], " to ", ages[3], ". ", beyond),
    at_start = paste("the result is NA, since no data can tell it at age 0",
                     "itself, or at the age from which it counts."),
    early = paste0("the result continues the curve's shape back from age ",
                   ages[2], ", that of the first ", first_event(curve), "."),
    unseen = paste("the result is a guess.", describe_wide_interval(curve)),
    unreached = paste0("the estimate is NA, since fewer units fail by age ",
                       ages[3], ", where the data end. `lower` is a bound. ",
                       beyond),
    never = paste("the estimate is Inf, since fewer units than that may ever",
                  "fail. `lower` is a bound."),
    outlived = paste0("the estimate is NA, since too many of those units ",
                      "live past age ", ages[3], ", where the data end. ",
                      "`lower` counts only their life until then. ", beyond)
  )
}

describe_wide_interval <- function(curve) {
  paste0("No unit was seen between the ages ",
         format_number(wide_interval_start(curve), 4), " and ",
         format_age(curve$ages[["to"]], curve), ", so there the curve only ",
         "continues its earlier shape.")
}

first_event <- function(curve) {
  if (is_inspected(curve)) "failure or inspection" else "failure"
}

describe_late_start <- function(curve) {
  paste0("No ", unit_word(curve), " was watched before age ",
         format_age(curve$ages[["from"]], curve), ", so ",
         if (is_repaired(curve)) "the mean count is of the failures after" else
           "survival and B-lives are for units that reach", " that age.")
}
