# The null samples behind a test of the Weibull or the lognormal law, in each of
# which the law is fitted again.

# From about this many failures, a test of fit has all but reached its limiting
# law. The study "laws-large" in validation/laws.R set it.
settled_failures <- function(terms) 400 * (terms + 1)

# Returns the null values of the `statistic` of `spec` and the null `distances`
# of the probability plot. The `share` of the plot's length that those cover is
# below 1 if the null samples are smaller than the data.
simulate_refits <- function(observed, spec, B, threads, seed) {
  setting <- refit_setting(observed)
  statistics <- list(core_statistic(spec),
                     core_kernel("hazard_distance", setting$units))
  model <- null_model(statistics, setting)
  if (setting$kind == "spacings") {
    model[c("kind", "units")] <- list("weibull", setting$units)
  }
  replicates <- choose_replicates(
    B, replicate_cost(setting, function(n) 50 * n), least = 199, most = 9999
  )
  null <- cpp_simulate(model, engine_settings(seed, replicates, threads))
  null <- null[stats::complete.cases(null), , drop = FALSE]
  settles <- declaration(spec)$settles
  kept <- observed$failures * setting$kept
  list(statistic = null[, 1] * settles(kept) / settles(observed$failures),
       distances = null[, 2], share = log(kept) / log(observed$failures))
}

refit_setting <- function(observed) {
  most <- settled_failures(ncol(observed$covariates))
  kept <- if (observed$failures > 2 * most && can_be_thinned(observed)) {
    most / observed$failures
  } else {
    1
  }
  if (kept < 1) observed <- thin_units(observed, kept)
  null <- if (refits_on_lanes(observed)) "simulated" else "bootstrap"
  c(new_setting(null, observed, observed$failures),
    list(kept = kept, units = observed$failures + observed$survivors))
}

# Summed failures are quick already. With one inspection a unit, the null law
# goes on changing as the sample grows.
can_be_thinned <- function(observed) {
  shared_spacings_for(observed) == 0 &&
    (!observed$overlaps || has_own_schedules(observed))
}

# The Weibull's null law for complete and Type II samples depends only on the
# counts.
refits_on_lanes <- function(observed) {
  observed$family == "weibull" && ncol(observed$covariates) == 0 &&
    observed$in_intervals == 0 && max(observed$rows$entry) == 0 &&
    (observed$survivors == 0 || is_plain_sample(observed))
}
