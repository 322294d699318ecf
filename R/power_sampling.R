# Simulates statistics on samples from any law, under any censoring.

# Returns the matrix of `values`, each sample's number of `failures`, and its
# number of spacings as `size`. If `resamples` is true, these describe one
# bootstrap replicate of each sample.
simulate_samples <- function(statistics, n, law, censoring, settings,
                             resamples = FALSE) {
  failures <- last_failure(censoring, n)
  if (runs_on_lanes(statistics, n, law, censoring)) {
    model <- spacings_model(statistics, n, failures, law_table(law))
    return(list(values = simulate_model(model, settings), failures = failures,
                size = failures))
  }
  end_law <- censoring_law(censoring)
  # What R draws is held in memory, so it comes in batches.
  batch <- if (is_own(law) || is_own(end_law)) max(1, 2^19 %/% n) else
    settings$replicates
  sizes <- split_count(settings$replicates, batch)
  values <- do.call(rbind, lapply(seq_along(sizes), function(i) {
    count <- sizes[i] * n
    ends <- if (is.null(end_law)) {
      list(fixed = stopping_age(censoring))
    } else {
      age_source(end_law, count, may_be_infinite = TRUE)
    }
    settings$replicates <- sizes[i]
    settings$seed <- derive_seed(settings$seed, i)
    simulate_model(
      study_model(statistics, n, failures,
                  age_source(law, count, !has_fixed_failures(censoring)), ends,
                  inspection_ages(censoring), resamples),
      settings
    )
  }))
  list(values = values[, seq_along(statistics), drop = FALSE],
       failures = values[, ncol(values) - 1], size = values[, ncol(values)])
}

runs_on_lanes <- function(statistics, n, law, censoring) {
  failures <- last_failure(censoring, n)
  has_fixed_failures(censoring) && !is_own(law) &&
    all(vapply(statistics, function(statistic) {
      is.nan(statistic$age) && statistic$min_failures <= failures &&
        (statistic$source == "spacings" || failures == n)
    }, TRUE))
}

age_source <- function(law, count, ...) {
  if (is_own(law)) list(drawn = draw_lifetimes(law, count, ...)) else
    law_table(law)
}

# `total` in parts of at most `size`.
split_count <- function(total, size) {
  c(rep(size, total %/% size), if (total %% size > 0) total %% size)
}

# The engine hashes its seed, so neighbouring seeds give unrelated streams.
derive_seed <- function(seed, index) {
  c((seed[1] + index) %% 2^32, seed[2])
}
