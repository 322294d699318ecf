# A law's truth, tabulated from its cumulative hazard without the package.

# In multiples of the cost of a planned replacement.
cost_failure <- 5

tabulate_law <- function(cumulative, from = 1e-14, to = 3000, size = 2e5) {
  ages <- exp(seq(log(from), log(to), length.out = size))
  hazards <- cummax(pmin(cumulative(ages), 700))
  is_last <- !duplicated(hazards, fromLast = TRUE)
  age_at <- function(hazard) {
    found <- stats::approx(hazards[is_last], log(ages[is_last]), hazard,
                           rule = 2)$y
    replace(exp(found), hazard > max(hazards), Inf)
  }
  survival <- exp(-hazards)
  served <- cumsum(diff(c(0, ages)) *
                     (survival + c(1, utils::head(survival, -1))) / 2)
  rates <- (survival + cost_failure * (1 - survival)) / served
  best <- which.min(rates)
  list(
    cumulative = cumulative, age_at = age_at,
    hazard = function(age) {
      (cumulative(age * 1.0001) - cumulative(age / 1.0001)) /
        (age * (1.0001 - 1 / 1.0001))
    },
    # Among the units that ever fail.
    quantile = function(p) age_at(-log1p(p * expm1(-max(hazards)))),
    rate = stats::approxfun(ages, rates, rule = 2),
    least_rate_until = stats::approxfun(ages, cummin(rates), rule = 2),
    least_rate = rates[best],
    best_age = if (rates[best] < rates[size] * (1 - 1e-6)) ages[best] else Inf
  )
}
