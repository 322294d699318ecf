# Finds the grid on which times were recorded.

is_whole <- function(x, tolerance = 5e-4) {
  abs(x - round(x)) <= tolerance
}

# The coarsest step of at least `finest` that fits the times, or NA.
find_step <- function(lifetimes, finest = 0) {
  times <- lifetimes$exit[lifetimes$failed]
  # Censoring times are often exact, and a grid need not pass through 0. But a
  # few failures alone would fit some coarse grid by chance.
  if (length(times) < 8 || length(unique(times)) < 3) {
    times <- c(0, times, if (!anyDuplicated(times)) lifetimes$exit)
  }
  gaps <- diff(sort(unique(times)))
  gaps <- gaps[gaps > 1e-11 * max(times)]
  if (length(gaps) == 0) {
    return(NA_real_)
  }
  steps <- min(gaps) / seq_len(min(1e4, floor(min(gaps) / finest)))
  for (gap in utils::head(gaps, 20)) steps <- steps[is_whole(gap / steps)]
  step <- Find(function(step) all(is_whole(gaps / step)), steps)
  if (is.null(step)) NA_real_ else sum(gaps) / sum(round(gaps / step))
}

require_step <- function(lifetimes) {
  step <- find_step(lifetimes)
  if (is.na(step)) {
    abort("no_grid", "`rounding` is given, but the times lie on no regular ",
          "grid. Give its step as `resolution`, or use `rounding = \"none\"`.")
  }
  step
}
