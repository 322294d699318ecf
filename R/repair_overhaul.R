# The age at which to overhaul a system that is otherwise repaired. With mean
# count H, that costs (planned + repair * H(t)) / t per unit of time.

# Beyond the data, ages are searched up to this multiple of the last.
overhaul_reach <- 1000

# Returns what decide_for_unit() does.
overhaul_for_unit <- function(curve, unit, costs, extrapolate) {
  last <- curve$ages[["to"]]
  # The ages are even in log, and one of them is the last observed.
  first <- min(curve$ages[["first_failure"]] / 100, last / 1000)
  step <- log(last / first) / 250
  ages <- last * exp(step * seq(-250, log(overhaul_reach) / step))
  cycle <- overhaul_cycles(life_values(curve, "cumulative_hazard", ages, unit),
                           ages, costs$discount)
  is_searched <- extrapolate | (ages >= curve$ages[["from"]] & ages <= last)
  found <- lapply(costs$failure, function(repair) {
    rates <- cycle$repairs * repair + cycle$overhauls * costs$planned
    best <- cheapest_ages(rates[, is_searched, drop = FALSE], ages[is_searched])
    age <- best[1]
    baseline <- if (extrapolate && age < Inf) max(last, 2 * age) else last
    pair <- rates_at(rates, ages, c(min(age, baseline), baseline))
    savings <- 1 - pair[, 1] / pair[, 2]
    pays <- savings[1] >= least_saving
    limits <- stats::quantile(best[-1], (1 + c(-1, 1) * curve$level) / 2,
                              type = 1)
    is_shown <- ages <= max(last, if (pays) baseline) * exp(step / 2)
    list(
      cases = list(
        cost_failure = repair, age = if (pays) age else Inf,
        lower = min(limits[[1]], if (!extrapolate) last), upper = limits[[2]],
        cost_rate = pair[1, 2 - pays], saving = savings[1] * pays,
        saving_lower = if (!pays) 0 else
          stats::quantile(savings[-1], 1 - curve$level, type = 1,
                          names = FALSE),
        baseline_age = baseline, baseline_rate = pair[1, 2],
        guide_age = if (pays || extrapolate) NA_real_ else
          guide_beyond(rates, ages, last),
        extrapolated = extrapolate && (!pays || baseline > last),
        advice = if (pays) "replace" else if (extrapolate) "run_to_failure" else
          "not_before"
      ),
      rates = list(c(list(age = ages[is_shown]), as.list(as.data.frame(
        limits_of(rates[, is_shown], curve$level)
      ))))
    )
  })
  list(cases = join_cases(found),
       rates = do.call(c, lapply(found, `[[`, "rates")))
}

# The `repairs` and the `overhauls` per unit of time, if overhauls come at each
# of `ages`. `counts` has the mean count there, with a row for each draw. With a
# `discount`, each counts at its present value.
overhaul_cycles <- function(counts, ages, discount) {
  by_age <- function(values) matrix(values, nrow(counts), length(ages), TRUE)
  time <- ages
  if (discount > 0) {
    time <- -expm1(-discount * ages) / discount
    # The mean of the discount over each step.
    gained <- (counts - cbind(0, counts[, -length(ages)])) *
      by_age(diff(c(0, time)) / diff(c(0, ages)))
    counts <- t(apply(gained, 1, cumsum))
  }
  list(repairs = counts / by_age(time),
       overhauls = by_age(exp(-discount * ages) / time))
}

# For each row of `rates`, the age at which it is least, by a parabola in the
# logs. It is Inf if that is the last of the `ages`, which are even in log.
cheapest_ages <- function(rates, ages) {
  if (length(ages) < 3) {
    return(rep(Inf, nrow(rates)))
  }
  place <- max.col(-rates, "last")
  inner <- pmin(pmax(place, 2), length(ages) - 1)
  at <- function(shift) log(rates[cbind(seq_along(place), inner + shift)])
  shift <- (at(-1) - at(1)) / (at(-1) - 2 * at(0) + at(1)) / 2
  shift[place != inner | !is.finite(shift)] <- 0
  replace(ages[place] * (ages[2] / ages[1])^shift, place == length(ages), Inf)
}

# A column of rates for each age `at`, by a parabola in the logs.
rates_at <- function(rates, ages, at) {
  vapply(log(at / ages[1]) / log(ages[2] / ages[1]) + 1, function(place) {
    near <- min(max(round(place), 2), length(ages) - 1)
    x <- place - near
    exp(c(log(rates[, near + -1:1]) %*% c(x * (x - 1) / 2, 1 - x^2,
                                          x * (x + 1) / 2)))
  }, numeric(nrow(rates)))
}

# The estimate's best age past the `last`, or NA if that saves nothing.
guide_beyond <- function(rates, ages, last) {
  later <- rates[1, ages >= last, drop = FALSE]
  if (min(later) < later[1] * (1 - least_saving)) {
    cheapest_ages(later, ages[ages >= last])
  } else {
    NA_real_
  }
}
