# The replicates of a censored sample differ in their number of failures, and a
# statistic's null law depends on that number. A pivot shifts and rescales each
# replicate's statistic to the number of failures in the data.

pivot_sizes <- c(3:12, round(12 * 1.3^(1:53)))

# `range` holds the least and the most spacings that replicates are likely to
# have.
with_pivot <- function(statistic, size, range) {
  if (is.null(statistic$cost)) {
    return(statistic)
  }
  sizes <- pivot_sizes[pivot_sizes >= statistic$min_failures]
  first <- max(findInterval(range[1], sizes), 1)
  sizes <- sizes[first:max(findInterval(range[2], sizes) + 1, first + 2)]
  moments <- vapply(sizes, if (calls_r(statistic)) own_moments else
    remembered_moments, numeric(3), statistic)
  is_known <- !is.na(moments[1, ])
  if (sum(is_known) >= 3) {
    statistic$pivot <- list(
      sizes = sizes[is_known], means = moments[1, is_known],
      above = moments[2, is_known], below = moments[3, is_known], target = size
    )
  }
  statistic
}

# The mean on complete samples, and the spreads above and below it. The spreads
# use cubes to stress the tails, where the p-value is decided.
null_moments <- function(size, statistic) {
  replicates <- min(max(1e8 %/% statistic$cost(size), 100), 4000)
  values <- simulate_model(spacings_model(list(statistic), size),
                           engine_settings(c(0, size), replicates, 1, FALSE))
  excess <- values - mean(values)
  spreads <- c(mean(pmax(excess, 0)^3), mean(pmax(-excess, 0)^3))^(1 / 3)
  c(mean(values), pmax(spreads, 1e-12))
}

# The seed is fixed, so values kept from earlier calls change no result.
remembered_moments <- local({
  known <- new.env()
  function(size, statistic) {
    key <- paste(statistic$kernel, toString(statistic$parameters),
                 statistic$published, size, getOption("agetest.simd"))
    if (is.null(known[[key]])) {
      if (length(known) > 1e4) rm(list = names(known), envir = known)
      known[[key]] <- null_moments(size, statistic)
    }
    known[[key]]
  }
})

# A user's function may change between calls, so nothing is kept. It may also
# fail at a size that no replicate turns out to have.
own_moments <- function(size, statistic) {
  tryCatch(null_moments(size, statistic),
           agetest_bad_statistic = function(fault) rep(NA_real_, 3))
}
