# Describes simulations to the C++ engine, and decides how long they may be.

# The statistic as C++ reads it. `age` is the test's age parameter, if any. If
# `pivots` is true the result keeps its `cost`, which with_pivot() needs.
core_statistic <- function(spec, age = NaN, bootstrap = 0, pivots = FALSE) {
  declared <- declaration(spec)
  statistic <- core_kernel(
    declared$kernel,
    if (!takes_age(declared)) declared$kernel_parameters(spec),
    age = age, published = spec$published && declared$printed != "same",
    min_failures = declared$min_failures, tail = rejecting_tail(spec),
    bootstrap = bootstrap
  )
  # A pivot comes from complete samples of the spacings.
  if (pivots && !takes_age(declared) && declared$on_spacings) {
    statistic$cost <- declared$cost
  }
  if (is_custom(spec)) statistic$compute <- custom_function(spec)
  statistic
}

# What C++ must know about the kernels that are not plain functions of the
# spacings. `source` says what a kernel is computed from. One that `locates`
# returns a rank, to be turned into an age. One that `reads_ends` looks at the
# gaps between censoring times, so the bootstrap must not pool those.
kernel_properties <- function(kernel) {
  special <- switch(kernel,
    bfr_t0_piecewise = list(source = "lifetimes"),
    bfr_t0_spacings = list(source = "lifetimes", reads_ends = TRUE),
    own_censored = list(source = "lifetimes", reads_ends = TRUE),
    hazard_distance = list(source = "lifetimes"),
    weibull_root = list(source = "likelihood"),
    izadi_split = list(locates = TRUE),
    na_jeon_park_split = list(locates = TRUE),
    list()
  )
  replace(list(source = "spacings", locates = FALSE, reads_ends = FALSE),
          names(special), special)
}

# In a study, a positive `bootstrap` asks for each sample's p-value from that
# many null samples. They are complete, unless `resamples` is later set to true.
core_kernel <- function(kernel, parameters = NULL, age = NaN, published = FALSE,
                        min_failures = 2, tail = "upper", bootstrap = 0) {
  c(list(kernel = kernel, parameters = as.double(parameters), age = age,
         published = published, min_failures = min_failures, tail = tail,
         bootstrap = bootstrap, resamples = FALSE), kernel_properties(kernel))
}

# A test's age parameter for a simulation, which has no data to give it a unit.
plain_age <- function(spec) {
  if (!takes_age(declaration(spec))) {
    return(NaN)
  }
  age <- spec$parameters[[1]]
  if (inherits(age, "difftime")) {
    abort("bad_argument", "`", names(spec$parameters), "` must be a number ",
          "here, since simulated lifetimes have no unit to convert it to.")
  }
  age
}

# The first `failures` of `units` lifetimes, drawn in order on SIMD lanes.
spacings_model <- function(statistics, units, failures = units,
                           lifetimes = list()) {
  list(kind = "spacings", statistics = statistics, units = units,
       failures = failures, lifetimes = lifetimes)
}

# A model for any lifetimes and censoring. Its output has two extra columns,
# which count each sample's failures and spacings. If `resamples` is true, each
# sample is replaced by one bootstrap replicate of it.
study_model <- function(statistics, units, failures, lifetimes, censoring,
                        inspections = NULL, resamples = FALSE) {
  list(kind = "study", statistics = statistics, units = units,
       failures = failures, lifetimes = lifetimes, censoring = censoring,
       inspections = as.double(inspections), resamples = resamples)
}

# A matrix with a row for each replicate. Users' own statistics run on the main
# thread, so the others get the same samples in a run of their own, on all the
# threads. `model` may have columns after those of its statistics.
simulate_model <- function(model, settings) {
  run <- function(is_wanted) {
    model$statistics <- model$statistics[is_wanted]
    cpp_simulate(model, settings)
  }
  is_own <- vapply(model$statistics, calls_r, TRUE)
  if (!any(is_own)) {
    return(run(!is_own))
  }
  # A statistic may draw random numbers, which must not depend on where it runs.
  own <- with_r_stream(seeded_r_stream(settings$seed), run(is_own))
  if (all(is_own)) {
    return(own)
  }
  values <- cbind(run(!is_own)[, seq_len(sum(!is_own)), drop = FALSE], own)
  values[, order(c(which(!is_own), which(is_own),
                   rep(Inf, ncol(values) - length(is_own)))), drop = FALSE]
}

calls_r <- function(statistic) {
  !is.null(statistic$compute)
}

# 64 bits from R's generator, so that set.seed() governs the engine's streams.
draw_seed <- function() {
  floor(stats::runif(2) * 2^32)
}

engine_settings <- function(seed, replicates, threads,
                            progress = shows_progress()) {
  list(seed = seed, replicates = replicates, threads = threads,
       progress = progress, path = getOption("agetest.simd", "auto"))
}

shows_progress <- function() {
  isTRUE(getOption("agetest.progress", interactive()))
}

# The largest usual number of replicates that takes about a second on two
# threads, at `cost` nanoseconds each.
affordable_replicates <- function(cost, least = 999, most = 99999) {
  ladder <- c(199, 499, 999, 1999, 4999, 9999, 19999, 49999, 99999)
  max(least, ladder[ladder * cost <= 2e9 & ladder <= most])
}

# How many replicates are needed for `count` of them to fall in the smallest of
# these tails.
replicates_for <- function(levels, count) {
  ceiling(count / min(levels) * (1 - 1e-9)) - 1
}

# `B` as the user gave it, checked, or the default for this `cost`.
choose_replicates <- function(B, cost, limit = limits$replicates, ...) {
  B <- if (is.null(B)) affordable_replicates(cost, ...) else
    check_count(B, "B", 1, limit)
  check_work(B * cost, "Use a smaller `B`.")
  B
}
