# Warns when the way that times were recorded can distort a result.

# Past this harm, the sizes of smooth tests exceed about 0.07.
harm_limit <- 0.2

# The mean is of the times watched. Under heavy censoring the fitted mean is far
# longer, and would hide the harm.
rounding_harm <- function(lifetimes, step) {
  sqrt(sum(lifetimes$failed)) * step / mean(lifetimes$exit - lifetimes$entry)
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
  harmless <- harm_limit / rounding_harm(recorded, 1)
  step <- prepared$grid$step %||% find_step(recorded, harmless)
  distance <- heap_distance(recorded, step)
  if (isTRUE(distance > harmless)) {
    warn("coarse_data", "The ", format_count(sum(recorded$failed)),
         " failures are heaped on ",
         length(unique(recorded$exit[recorded$failed])),
         " distinct times, about ", format_in_unit(distance, prepared),
         " apart. The data are too coarsely grouped to take the result at ",
         "face value: grouping alone looks like ageing. `rounding` corrects a ",
         "regular grid only; irregular inspections need a method for ",
         "interval-censored data.")
    return("coarse")
  }
  if (prepared$rounding == "none" && isTRUE(step > harmless)) {
    warn("rounded_data", "The times lie on a grid of step ",
         format_in_unit(step, prepared),
         ", coarse enough to distort the result (sqrt(failures) * step / mean ",
         "= ", format_number(rounding_harm(recorded, step), 2), ", above ",
         harm_limit, "). Say how they were recorded, with `rounding = ",
         "\"nearest\"`, `\"up\"` or `\"down\"`.")
    return("rounded")
  }
  "fine"
}

# Each tie is a spacing of zero, which a statistic of single spacings feels long
# before the others do. Sizes start to pass 0.05 where the measure below is 1.5.
warn_if_tied <- function(spec, prepared) {
  if (!declaration(spec)$feels_ties || prepared$rounding != "none") {
    return(invisible())
  }
  recorded <- prepared$recorded
  ties <- sum(duplicated(recorded$exit[recorded$failed]))
  if (sqrt(prepared$failures) * (ties / prepared$failures)^2 > 1.2) {
    warn("rounded_data", "Of ", count_of(prepared$failures, "failure"), ", ",
         format_count(ties), " tie with another. That distorts the test ",
         quoted(spec$id), ", which looks at single spacings. Say how the times",
         " were recorded, with `rounding`, or use another method.")
  }
}

# Does one step of the grid hold far more failures than those on either side?
# That is the mark of a preference for round numbers.
warn_if_spiked <- function(prepared) {
  recorded <- prepared$recorded
  heaps <- rle(sort(recorded$exit[recorded$failed]))
  counts <- heaps$lengths
  step <- if (max(counts) > 5) prepared$grid$step %||% find_step(recorded)
  if (!isTRUE(step > 0)) {
    return(FALSE)
  }
  cells <- round((heaps$values - heaps$values[1]) / step)
  up_to <- function(cell) c(0, cumsum(counts))[findInterval(cell, cells) + 1]
  busier_side <- function(width) {
    pmax(up_to(cells + width) - up_to(cells),
         up_to(cells - 1) - up_to(cells - 1 - width))
  }
  chance <- stats::pbinom(counts - 1, counts + busier_side(5), 1 / 6, FALSE)
  # A heap in the first cell is just a steep early fall.
  is_spike <- cells > 0 & counts > 3 * busier_side(1) &
    chance * length(counts) < 0.001
  if (any(is_spike)) {
    ages <- format_in_unit(utils::head(heaps$values[is_spike], 3), prepared)
    warn("heaped_data", "Failures are heaped at some times, such as ",
         list_words(ages), ". If that is a preference for round numbers, it ",
         "reads as rises and falls that the units do not have. Round all the ",
         "times to the coarser step, and give `rounding`.")
  }
  any(is_spike)
}
