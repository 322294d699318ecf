# Finds the grid on which times were recorded, and warns when it does harm.

# Past this value of sqrt(failures) * step / mean, sizes exceed about 0.07.
harm_limit <- 0.2

rounding_harm <- function(lifetimes, step) {
  sqrt(sum(lifetimes$failed)) * step / mean_lifetime(lifetimes)
}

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

# The typical distance between the failure times if they are heaped on a few
# values, far more than a grid of `step` explains. Otherwise NA.
heap_distance <- function(lifetimes, step) {
  heaps <- rle(sort(lifetimes$exit[lifetimes$failed]))
  counts <- as.double(heaps$lengths)
  tied_pairs <- sum(choose(counts, 2))
  if (length(counts) < 2 || tied_pairs < 8 ||
        sum(counts[counts > 1]) <= sum(counts) / 2) {
    return(NA_real_)
  }
  gaps <- diff(heaps$values)
  # A true grid has about twice as many pairs one step apart as tied.
  is_adjacent <- gaps < 1.5 * max(step, 0, na.rm = TRUE)
  adjacent_pairs <- sum((counts[-1] * counts[-length(counts)])[is_adjacent])
  distance <- stats::median(rep(pmin(c(Inf, gaps), c(gaps, Inf)), counts))
  is_heaped <- adjacent_pairs < tied_pairs / 2 &&
    !isTRUE(distance < 1.5 * step)
  if (is_heaped) distance else NA_real_
}

# Returns "coarse", "rounded" or "fine", with a warning for the first two.
warn_if_rounded <- function(prepared) {
  recorded <- prepared$recorded
  in_unit <- function(x) format_number(x * prepared$scale, 4)
  harmless <- harm_limit / rounding_harm(recorded, 1)
  step <- prepared$grid$step %||% find_step(recorded, harmless)
  distance <- heap_distance(recorded, step)
  if (isTRUE(distance > harmless)) {
    warn("coarse_data", "The ", format_count(prepared$failures), " failures ",
         "are heaped on ", length(unique(recorded$exit[recorded$failed])),
         " distinct times, about ", in_unit(distance), " apart. The data are ",
         "too coarsely grouped to take the result at face value: grouping ",
         "alone looks like ageing. `rounding` corrects a regular grid only; ",
         "irregular inspections need a method for interval-censored data.")
    return("coarse")
  }
  if (prepared$rounding == "none" && isTRUE(step > harmless)) {
    warn("rounded_data", "The times lie on a grid of step ", in_unit(step),
         ", coarse enough to distort the result (sqrt(failures) * step / mean ",
         "= ", format_number(rounding_harm(recorded, step), 2), ", above ",
         harm_limit, "). Say how they were recorded, with `rounding = ",
         "\"nearest\"`, `\"up\"` or `\"down\"`.")
    return("rounded")
  }
  "fine"
}
