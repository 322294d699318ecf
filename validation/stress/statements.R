# Judges what the package says of one sample. Each judge returns `false`, which
# says for each statement whether it is false, and `broken`, the names of the
# rules that must always hold and do not. A statement that was not made is NA.
# The scoreboard judges the limits of curves, decisions and forecasts, so those
# have only rules here.

# The value of `code`, and the classes of the package's `warnings`.
hear <- function(code) {
  classes <- character()
  value <- withCallingHandlers(code, agetest_warning = function(condition) {
    classes <<- c(classes, sub("agetest_", "", class(condition)[1]))
    invokeRestart("muffleWarning")
  })
  list(value = value, warnings = classes)
}

misses <- function(limits, truth) {
  truth < limits$lower * (1 - 1e-6) | truth > limits$upper * (1 + 1e-6)
}

is_ordered <- function(limits) {
  all(limits$lower <= limits$estimate & limits$estimate <= limits$upper,
      na.rm = TRUE)
}

broken_of <- function(...) names(which(!vapply(list(...), isTRUE, TRUE)))

# Does the true hazard go up (`sign` 1) or down (-1) anywhere between two ages?
moves <- function(law, from, to, sign) {
  ages <- exp(seq(log(max(from, 1e-9)), log(to), length.out = 2000))
  ages <- ages[law$cumulative(ages) < 100]
  hazards <- sign * law$hazard(ages)
  any(hazards - cummin(hazards) > 1e-5 * abs(hazards))
}

judge_profile <- function(profile, law) {
  found <- profile$intervals
  signs <- ifelse(found$direction == "rising", 1, -1)
  overall <- profile$overall
  shape <- list(estimate = overall$weibull_shape, lower = overall$conf.int[1],
                upper = overall$conf.int[2])
  direction <- c(rising = 1, falling = -1, none = 0)[[overall$direction]]
  list(
    false = c(
      Located = !all(unlist(Map(moves, list(law), found$from, found$to,
                                signs))),
      Overall = if (!is.na(law$shape)) misses(shape, law$shape) else
        direction != 0 && !moves(law, 0, profile$ages[["to"]], direction)
    ),
    broken = broken_of(
      "the shape lies in its interval" = is_ordered(shape),
      "the overall direction agrees with the interval" =
        is.na(shape$lower) || abs(overall$p.value - 0.05) < 0.002 ||
        direction == (shape$lower > 1) - (shape$upper < 1),
      "located ages were observed" =
        all(found$from >= profile$ages[["from"]] * (1 - 1e-9) &
              found$to <= profile$ages[["to"]] * (1 + 1e-9))
    )
  )
}

# `age` is where the bands are checked.
judge_curve <- function(curve, newdata, age) {
  start <- curve$ages[["from"]]
  ask <- function(method, ...) {
    hear(method(curve, ..., newdata = newdata, given = start))$value
  }
  age <- max(age, start * 1.001)
  found <- list(
    Hazard = ask(stats::predict, age),
    Survival = ask(stats::predict, age, "survival"),
    B10 = ask(stats::quantile, 0.1), Median = ask(stats::quantile, 0.5),
    `Mean life` = ask(stats::predict, start, "mean_residual_life")
  )
  hazard <- found$Hazard
  list(
    broken = broken_of(
      "estimates lie in their intervals" = all(vapply(found, is_ordered, TRUE)),
      "the hazard's limits are finite" = is.na(hazard$estimate) ||
        (hazard$lower >= 0 && hazard$upper < Inf),
      "survival is a share" = is.na(found$Survival$estimate) ||
        (found$Survival$lower >= 0 && found$Survival$upper <= 1)
    )
  )
}

# Where many like units had all failed by some age, few can outlive it.
judge_last_age <- function(curve, units) {
  is_over <- all(units$status == "failed") && nrow(units) > 100 &&
    is.null(curve$adjustment) && all(units$entry == 0)
  left <- if (is_over) {
    stats::predict(curve, max(units$to), "survival", extrapolate = TRUE)$upper
  }
  list(broken = broken_of(
    "survival is possible given the rows" = !is_over || left < 10 / nrow(units)
  ))
}

# The cost rate from the curve's own survival, by the midpoint rule.
own_rate <- function(curve, newdata, age, cost_failure) {
  edges <- c(0, age * exp(seq(-14, 0, length.out = 150)^3 / 196))
  survival <- hear(stats::predict(
    curve, c(edges[-1] - diff(edges) / 2, age), "survival", newdata = newdata,
    extrapolate = TRUE
  ))$value$estimate
  last <- survival[length(survival)]
  (last + cost_failure * (1 - last)) / sum(diff(edges) * survival[-151])
}

judge_decision <- function(curve, newdata, cost_failure) {
  decision <- hear(agetest::replacement_age(curve, 1, cost_failure,
                                            newdata = newdata))$value
  age <- min(decision$age, decision$baseline_age)
  interval <- c(as.list(decision$age_interval), estimate = decision$age)
  words <- c(replace = "replace at age", not_before = "not before age",
             run_to_failure = "Advice: run to failure")
  text <- paste(utils::capture.output(print(decision)), collapse = " ")
  list(
    broken = broken_of(
      "the best age lies in its interval" = is_ordered(interval),
      "the cost curve lies in its band" = is_ordered(decision$rates),
      "a guide lies past the data" =
        !isTRUE(decision$guide_age <= decision$baseline_age),
      "the saving is at least its bound" =
        decision$saving_lower <= decision$saving,
      "the advised age was observed" = decision$age == Inf ||
        findInterval(decision$age, curve$ages[c("from", "to")], TRUE) == 1,
      "the cost rate agrees with the curve" = decision$age == Inf ||
        abs(own_rate(curve, newdata, age, cost_failure) /
              decision$cost_rate - 1) < 0.01,
      "the print agrees with the advice" =
        grepl(gsub(" ", " +", words[[decision$advice]]), text)
    )
  )
}

judge_forecast <- function(curve) {
  horizon <- curve$ages[["to"]] / 4
  forecast <- hear(agetest::forecast_failures(curve, horizon))$value
  list(
    broken = broken_of(
      "the forecast lies in its interval, to the nearest failure" =
        forecast$lower <= ceiling(forecast$estimate) &&
        forecast$upper >= floor(forecast$estimate),
      "no more fail than are in service" = forecast$upper <= forecast$units
    )
  )
}

# The two groups are halves of one sample, so they do not differ.
judge_comparison <- function(arguments) {
  arguments$data$half <- sample(rep_len(c("a", "b"), nrow(arguments$data)))
  arguments$x <- x ~ half
  found <- hear(do.call(agetest::compare_ageing, arguments))$value
  by_age <- found$by_age[ceiling(stats::runif(1) * NROW(found$by_age)), ]
  list(
    false = c(`Groups differ` = found$p.values[["level"]] <= 0.05,
              `Groups age differently` = found$p.values[["shape"]] <= 0.05,
              `Hazard ratio` = misses(found$hazard_ratios, 1),
              `Ratio by age` = misses(by_age, 1)[1]),
    broken = broken_of("the ratio lies in its band" = is_ordered(by_age))
  )
}

# `parts` names the judges to call. A sample that is refused gives NULL, and any
# other error is a broken rule.
judge_sample <- function(arguments, law, age, cost_failure, parts) {
  if (is.null(arguments)) {
    return(list())
  }
  newdata <- if (!is.null(arguments$adjust)) data.frame(z = 0, stratum = "1")
  attempt <- function(code) {
    tryCatch(code, agetest_error = function(fault) NULL,
             error = function(fault) {
               list(broken = paste("error:", conditionMessage(fault)))
             })
  }
  curve <- NULL
  verdicts <- list(attempt(if ("profile" %in% parts) {
    profile <- hear(do.call(agetest::ageing_profile,
                            c(arguments, B = 199, threads = 1)))$value
    curve <- profile$curve
    judge_profile(profile, law)
  } else {
    curve <- hear(do.call(agetest::hazard_curve, arguments))$value
    NULL
  }))
  if (!is.null(curve)) {
    verdicts <- c(verdicts, list(
      attempt(judge_curve(curve, newdata, age)),
      attempt(judge_last_age(curve, arguments$data)),
      attempt(judge_decision(curve, newdata, cost_failure)),
      if ("forecast" %in% parts) attempt(judge_forecast(curve))
    ))
  }
  if ("comparison" %in% parts) {
    verdicts <- c(verdicts, list(attempt(judge_comparison(arguments))))
  }
  # This warning is about every statement.
  is_warned <- isTRUE(curve$exits_mislead)
  list(false = c(logical(), unlist(lapply(verdicts, `[[`, "false"))) &
         !is_warned,
       broken = unlist(lapply(verdicts, `[[`, "broken")))
}
