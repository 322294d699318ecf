# The tables of a profile, in the data's unit.

# `lifetimes` holds the spacings and the risk table. There, a failure known only
# to an interval has an age that the tests have made up, which no table shows.
profile_curves <- function(observed, lifetimes, curve, level, band) {
  list(ttt = ttt_curve(lifetimes$spacings, band),
       hazard = if (has_intervals(observed)) fitted_bins(observed, curve) else
         binned_hazard(observed, lifetimes, level),
       mrl = mrl_table(observed, curve), mttf = mttf_table(observed, curve))
}

ttt_curve <- function(spacings, band) {
  fraction <- seq(0, length(spacings)) / length(spacings)
  data.frame(fraction, ttt = c(0, cumsum(spacings)) / sum(spacings),
             lower = pmax(fraction - band, 0), upper = pmin(fraction + band, 1))
}

# Failures over exposure, in bins with about equal numbers of failures.
binned_hazard <- function(observed, lifetimes, level) {
  size <- observed$failures
  is_failure <- lifetimes$failed > 0
  ages <- lifetimes$age[is_failure]
  ranks <- round(cumsum(lifetimes$failed[is_failure]))
  bins <- min(max(round(1.5 * size^0.4), 2), 40)
  # A bin ends after the last of any tied failures.
  ends <- unique(findInterval(ceiling(size * seq_len(bins) / bins) - 1, ranks))
  ends <- ends + 1
  failures <- diff(c(0, ranks[ends]))
  # The last bin also takes the time at risk after the last failure.
  inner <- ends[-length(ends)]
  totals <- cumsum(lifetimes$spacings)
  per_failure <- if (observed$shared_spacings > 0) length(totals) / size else 1
  exposure <- diff(c(0, totals[ceiling(ranks[inner] * per_failure)],
                     totals[length(totals)]))
  rate <- function(count) count / exposure / observed$scale
  list2DF(list(
    from = c(observed$first_entry, ages[inner]) * observed$scale,
    to = c(ages[inner], last_age(observed)) * observed$scale,
    failures = failures, hazard = rate(failures),
    lower = rate(stats::qgamma((1 - level) / 2, failures)),
    upper = rate(stats::qgamma((1 + level) / 2, failures))
  ))
}

# predict(), for a caller that gives the cautions in its own way.
quiet_predict <- function(curve, ...) {
  suppressWarnings(stats::predict(curve, ...), "agetest_warning")
}

# A curve's estimates, or none if there is no curve.
read_curve <- function(curve, ages, type, ...) {
  if (!is.null(curve)) {
    return(quiet_predict(curve, ages, type, ...)[-1])
  }
  none <- rep(NA_real_, length(ages))
  data.frame(estimate = none, lower = none, upper = none,
             extrapolated = logical(length(ages)))
}

# The failures known to have happened by each of `ages`.
failures_by <- function(observed, ages) {
  rows <- observed$rows
  is_failed <- rows$upper < Inf
  upper <- rows$upper[is_failed]
  order <- order(upper, method = "radix")
  c(0, cumsum(rows$count[is_failed][order]))[
    findInterval(ages / observed$scale * (1 + 1e-12), upper[order]) + 1
  ]
}

most_fitted_bins <- 20

# Bins between inspections, with the curve's hazard at the middle of each.
fitted_bins <- function(observed, curve) {
  found <- observed$rows$upper
  found <- sort(unique(found[found < Inf]))
  ranks <- ceiling(length(found) * seq_len(most_fitted_bins) / most_fitted_bins)
  to <- c(utils::head(found[unique(ranks)], -1), last_age(observed)) *
    observed$scale
  from <- c(observed$first_entry * observed$scale, to[-length(to)])
  fitted <- read_curve(curve, from / 2 + to / 2, "hazard")
  data.frame(from, to, failures = diff(c(0, failures_by(observed, to))),
             hazard = fitted$estimate, fitted[c("lower", "upper")])
}

# Few, since every profile pays for them. The curve gives any others.
table_ages <- function(curve) {
  if (is.null(curve)) numeric() else
    seq(curve$ages[["from"]], curve$ages[["to"]], length.out = 11)
}

mrl_table <- function(observed, curve) {
  age <- table_ages(curve)
  fitted <- read_curve(curve, age, "mean_residual_life", extrapolate = TRUE)
  data.frame(age, mrl = fitted$estimate,
             at_risk = numbers_at_risk(observed, age), fitted[-1])
}

mttf_table <- function(observed, curve) {
  age <- table_ages(curve)[-1]
  age <- age[age >= curve$ages[["first_failure"]]]
  fitted <- read_curve(curve, age, "mttf")
  data.frame(age, mttf = fitted$estimate,
             failures = failures_by(observed, age), fitted[-1])
}

# An estimate that rests on fewer than five failures is mostly noise.
best_replacement <- function(observed, curve) {
  if (is.null(curve)) {
    return(NULL)
  }
  mttf <- as.data.frame(curve, type = "mttf")
  last <- mttf$estimate[nrow(mttf)]
  is_steady <- failures_by(observed, mttf$age) >= shortest_window
  best <- mttf[which.max(mttf$estimate * is_steady), ]
  list(age = best$age, mttf = best$estimate, run_to_failure = last,
       gain = best$estimate / last - 1)
}
