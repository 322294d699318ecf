# Judges what the package says of a world. Each judge returns rows with `what`
# was said, and of these columns those that apply:
# * `covers`: whether the 95% limits, or the bound, held the truth;
# * `too_high`: whether the lower limit was above it;
# * `width` and `score`: of the limits, on the log scale;
# * `regret`: the cost rate of the advice over the least possible, minus one.

verdicts <- function(what, covers = NA, too_high = NA, width = NA, score = NA,
                     regret = NA) {
  data.frame(what, covers, too_high, width, score, regret)
}

# The interval score of Gneiting and Raftery (2007) is the width plus 40 times
# any miss. Both are capped, so that no one world decides a mean. `floor` is
# added to every number, and a miss of `slack` still counts as covering.
judge_limits <- function(what, lower, upper, truth, floor = 0, slack = 0) {
  on_scale <- function(x) log(pmin(pmax(x, 1e-30), 1e30) + floor)
  miss <- pmax(on_scale(lower) - on_scale(truth),
               on_scale(truth) - on_scale(upper), 0)
  width <- pmin(on_scale(upper) - on_scale(lower), 12)
  verdicts(what, miss <= slack, on_scale(lower) > on_scale(truth), width,
           width + 40 * pmin(miss, 1))
}

# The oldest age of which the data say anything.
last_age <- function(units) max(units$lower, units$upper[units$upper < Inf])

# The hazard and cumulative hazard at five ages among the failures; the lives by
# which half a failure and two failures are due; and the cumulative hazard from
# the last age to 1.3 times it, with one failure among all the units added.
judge_curve <- function(curve, world) {
  law <- world$law
  seen <- world$units$life[world$units$upper < Inf]
  ages <- stats::quantile(seen, c(0.1, 0.3, 0.5, 0.7, 0.9), names = FALSE)
  early <- -expm1(-law$cumulative(ages[3])) / length(seen) * c(0.5, 2)
  last <- last_age(world$units)
  ask <- function(method, ...) {
    method(curve, ..., newdata = world$newdata, extrapolate = TRUE)
  }
  hazard <- ask(stats::predict, ages)
  alive <- ask(stats::predict, ages, "survival")
  lives <- ask(stats::quantile, early)
  ahead <- ask(stats::predict, 1.3 * last, "survival", given = last)
  rbind(
    judge_limits("hazard", hazard$lower, hazard$upper, law$hazard(ages)),
    judge_limits("cumulative hazard", -log(alive$upper), -log(alive$lower),
                 law$cumulative(ages)),
    judge_limits("early B-lives", lives$lower, lives$upper,
                 law$age_at(-log1p(-early))),
    judge_limits("ahead", -log(ahead$upper), -log(ahead$lower),
                 diff(law$cumulative(c(1, 1.3) * last)), 1 / nrow(world$units),
                 0.05)
  )
}

# Is a jump reported where the law has none, within 20% of that age?
judge_jumps <- function(curve, world) {
  is_true <- vapply(asNamespace("agetest")$likely_jumps(curve), function(age) {
    hazards <- world$law$hazard(age * exp(seq(-0.2, 0.2, by = 0.01)))
    any(hazards == 0) || max(abs(diff(log(hazards)))) > 0.3
  }, TRUE)
  verdicts("no false jump", all(is_true))
}

# All ages past the data are one answer, which counts as twice the last age. The
# truth is tabulated in steps of 0.4%.
judge_decision <- function(curve, world, cost_failure) {
  law <- world$law
  found <- agetest::replacement_age(curve, 1, cost_failure,
                                    newdata = world$newdata)
  last <- curve$ages[["to"]]
  within_data <- function(age) {
    if (age >= last) 2 * last else max(age, last / 1e3)
  }
  rate <- law$rate(min(found$age, found$baseline_age))
  saving <- 1 - rate / law$rate(found$baseline_age)
  is_too_high <- found$saving_lower > saving + 1e-6
  rbind(
    judge_limits("best age", within_data(found$age_interval[["lower"]]),
                 within_data(found$age_interval[["upper"]]),
                 within_data(law$best_age), slack = 0.004),
    verdicts("saving", !is_too_high, is_too_high,
             regret = rate / law$least_rate_until(found$baseline_age) - 1)
  )
}

# The failures among the survivors, within 0.3 times the last age, plus one.
judge_forecast <- function(curve, world) {
  working <- world$units[world$units$upper == Inf, ]
  if (nrow(working) == 0) {
    return(NULL)
  }
  horizon <- 0.3 * last_age(world$units)
  found <- agetest::forecast_failures(curve, horizon)
  judge_limits("forecast", found$lower, found$upper,
               sum(working$life <= working$lower + horizon), 1)
}

judge_limits_of <- function(curve, world, cost_failure) {
  rbind(judge_curve(curve, world), judge_jumps(curve, world),
        judge_decision(curve, world, cost_failure),
        judge_forecast(curve, world))
}

# The rows that each of the `judges` gives. A world whose curve is refused gives
# NULL.
judge_world <- function(world, judges) {
  suppressWarnings(classes = "agetest_warning", {
    curve <- tryCatch(do.call(agetest::hazard_curve, world$arguments),
                      agetest_no_fit = function(fault) NULL)
    if (!is.null(curve)) {
      lapply(judges, function(judge) {
        data.frame(world[c("number", "kind", "way")], failures = curve$failures,
                   judge(curve, world), row.names = NULL)
      })
    }
  })
}
