# Warns when the way that times were recorded can distort a result.

# Past this harm, the sizes of smooth tests exceed about 0.07.
harm_limit <- 0.2

# The mean is of the times watched. Under heavy censoring the fitted mean is far
# longer, and would hide the harm.
rounding_harm <- function(observed, step, failures = observed$failures) {
  failures / sqrt(observed$failures) * step / mean_watched(observed)
}

# The distinct `ages` of the failures that were given as one time, and their
# `counts`.
failure_heaps <- function(rows) {
  is_exact <- rows$lower == rows$upper
  ages <- rows$lower[is_exact]
  is_last <- c(diff(ages) > 0, TRUE)[seq_along(ages)]
  list(ages = ages[is_last],
       counts = diff(c(0, cumsum(rows$count[is_exact])[is_last])))
}

# The rows before any rounding or zeros were undone.
recorded_rows <- function(observed) {
  if (observed$in_intervals == 0) observed$rows else
    standard_rows(observed$sample)$rows
}

# Returns "coarse", "rounded", "spiked" or "fine", with a warning for all but
# the last. A `local` method feels heaps that are too small to move the others.
warn_if_rounded <- function(observed, local = FALSE) {
  warn_if_ambiguous(observed)
  if (exits_mislead(observed)) warn("hidden_exits", exit_doubt)
  exact <- observed$failures -
    if (is.null(observed$grid)) observed$in_intervals else 0
  # So few among the intervals move no result by a standard error, wherever they
  # lie, and they fit some coarse grid by chance.
  is_few <- exact < 3 || exact + count_zeros(observed) < sqrt(observed$failures)
  if (is_few || isTRUE(observed$grid$has_several_steps)) "fine" else
    warn_of_recording(observed, exact, local)
}

# `exact` counts the failures that were recorded as one time.
warn_of_recording <- function(observed, exact, local) {
  rows <- recorded_rows(observed)
  harmless <- harm_limit / rounding_harm(observed, 1, exact)
  step <- observed$grid$step %||% find_step(rows, harmless)
  # Fewer could not move a test.
  has_ties <- observed$ties + observed$in_intervals >
    if (local) 0 else harm_limit * sqrt(exact)
  heaps <- if (has_ties) failure_heaps(rows)
  if (has_ties && warn_if_coarse(observed, heaps, step, harmless)) {
    return("coarse")
  }
  is_spiked <- max(heaps$counts, 0) > 2 && warn_if_heaped(
    observed, heaps, if (is.na(step)) find_step(rows) else step, local
  )
  if (is.null(observed$grid) && isTRUE(step > harmless)) {
    warn_of_grid(observed, step, exact)
    return("rounded")
  }
  if (is_spiked) "spiked" else "fine"
}

warn_of_grid <- function(observed, step, exact) {
  warn("rounded_data", "The times lie on a grid of step ",
       format_in_unit(step, observed),
       ", coarse enough to distort the result (sqrt(failures) * step / mean ",
       "= ", format_number(rounding_harm(observed, step, exact), 2),
       ", above ", harm_limit, "). Say how they were recorded, with ",
       "`rounding = \"nearest\"`, `\"up\"` or `\"down\"`.")
}

warn_if_coarse <- function(observed, heaps, step, harmless) {
  distance <- heap_distance(heaps, step)
  if (isTRUE(distance > harmless)) {
    warn("coarse_data", "The ", format_count(sum(heaps$counts)),
         " failures are heaped on ", length(heaps$ages), " distinct times, ",
         "about ", format_in_unit(distance, observed), " apart. The data are ",
         "too coarsely grouped to take the result at face value: grouping ",
         "alone looks like ageing. For inspections, give each failure's ",
         "interval, with `Surv(from, to, type = \"interval2\")`. For a ",
         "regular grid, give `rounding` and its step as `resolution`.")
  }
  isTRUE(distance > harmless)
}

# The typical distance between the failure times if they are heaped on a few
# values, far more than a grid of `step` explains. Otherwise NA.
heap_distance <- function(heaps, step) {
  counts <- heaps$counts
  tied_pairs <- sum(choose(counts, 2))
  if (length(counts) < 2 || tied_pairs < 8 ||
        sum(counts[counts > 1]) <= sum(counts) / 2) {
    return(NA_real_)
  }
  gaps <- diff(heaps$ages)
  # A true grid has about twice as many pairs one step apart as tied.
  is_adjacent <- gaps < 1.5 * max(step, 0, na.rm = TRUE)
  adjacent_pairs <- sum((counts[-1] * counts[-length(counts)])[is_adjacent])
  nearest <- pmin(c(Inf, gaps), c(gaps, Inf))
  order <- order(nearest)
  distance <- nearest[order][match(TRUE, cumsum(counts[order]) >
                                     sum(counts) / 2)]
  is_heaped <- adjacent_pairs < tied_pairs / 2 &&
    !isTRUE(distance < 1.5 * step)
  if (is_heaped) distance else NA_real_
}

# A preference for round numbers: some times are on a coarser grid than others.
warn_if_heaped <- function(observed, heaps, step, local) {
  if (!isTRUE(step > 0)) {
    return(FALSE)
  }
  cells <- round(heaps$ages / step + 1e-3)
  multiple <- preferred_multiple(cells, heaps$counts)
  is_harmful <- !is.null(multiple) && (
    (local && sum(multiple$excess > shortest_window) > 1) || harm_limit <
      rounding_harm(observed, multiple$steps * step, sum(multiple$excess))
  )
  is_heap <- if (is_harmful) multiple$is_heap else
    local & is_spike(cells, heaps$counts)
  if (any(is_heap)) {
    warn("heaped_data", "Failures are heaped at ",
         if (is_harmful) {
           paste("multiples of",
                 format_in_unit(multiple$steps * step, observed))
         } else {
           "some times"
         }, ", such as ",
         list_words(format_in_unit(utils::head(heaps$ages[is_heap], 3),
                                   observed)),
         ". If that is a preference for round numbers, it reads as ageing ",
         "that the units do not have. Give `rounding`, with each row's own ",
         "step as `resolution`, or round all the times to the coarser step.")
  }
  any(is_heap)
}

# The number of `steps` whose multiples hold far more failures than the cells
# beside them, and each one's `excess`. NULL if there is none.
preferred_multiple <- function(cells, counts) {
  count_at <- function(wanted) {
    c(counts, 0)[match(wanted, cells, length(cells) + 1)]
  }
  best <- NULL
  usual <- c(2:7, 10, 12, 15, 20, 24, 25, 30, 50, 60, 100, 365, 500, 1000)
  for (steps in usual) {
    near <- unique(round(cells / steps)) * steps
    near <- near[near > 1]
    own <- count_at(near)
    beside <- count_at(near - 1) + count_at(near + 1)
    # One heap alone may be a sharp peak of the hazard.
    others <- -which.max(own - beside / 2)
    chance <- stats::pbinom(sum(own[others]) - 1,
                            sum(own[others], beside[others]), 0.37, FALSE)
    if (chance < min(best$chance, 2e-4)) {
      best <- list(steps = steps, chance = chance,
                   excess = own - beside / 2,
                   is_heap = cells %in% near[own > beside / 2])
    }
  }
  best
}

# Does a cell hold far more failures than those on either side?
is_spike <- function(cells, counts) {
  up_to <- function(cell) c(0, cumsum(counts))[findInterval(cell, cells) + 1]
  busier_side <- function(width) {
    pmax(up_to(cells + width) - up_to(cells),
         up_to(cells - 1) - up_to(cells - 1 - width))
  }
  chance <- stats::pbinom(counts - 1, counts + busier_side(5), 1 / 6, FALSE)
  # A heap in the first cell is just a steep early fall.
  cells > cells[1] & counts > 3 * busier_side(1) &
    chance * length(counts) < 0.001
}

# By how many standard errors this much more time at risk, at the end of each
# row, would move a test for trend.
trend_shift <- function(sample, extra) {
  if (!any(extra != 0, na.rm = TRUE)) {
    return(0)
  }
  order <- order(sample$lower)
  failed <- (sample$count * (sample$upper < Inf))[order]
  failures <- sum(failed)
  ages <- sample$lower[order]
  share <- cumsum(failed)[findInterval(ages, ages)] / failures
  exposure <- sum(sample$count * pmax(sample$lower - sample$entry, 0))
  sqrt(12 * failures) / exposure *
    sum((sample$count * extra)[order] * (share - 0.5), na.rm = TRUE)
}

# At this shift a size of 0.05 becomes about 0.064.
warn_if_ambiguous <- function(observed) {
  rounding <- observed$sample$rounding
  if (!rounding$is_explicit &&
        isTRUE(abs(observed$grid$censoring_shift %||% 0) > 0.12)) {
    direction <- quoted(rounding$direction)
    warn("ambiguous_rounding", "The censoring times lie on the grid, and were ",
         "taken as rounded like the failures. If they are exact, as when ",
         "units were seen working at an inspection, the result is distorted. ",
         "Say which, with `rounding = c(failures = ", direction, ", censoring ",
         "= \"none\")` or `c(failures = ", direction, ", censoring = ",
         direction, ")`.")
  }
}

# Each tie is a spacing of zero, which a statistic of single spacings feels long
# before the others do. Sizes start to pass 0.05 where the measure below is 1.5.
warn_if_tied <- function(spec, observed) {
  ties <- observed$ties
  if (declaration(spec)$feels_ties &&
        sqrt(observed$failures) * (ties / observed$failures)^2 > 1.2) {
    warn("rounded_data", "Of ", count_of(observed$failures, "failure"), ", ",
         format_count(ties), " tie with another. That distorts the test ",
         quoted(spec$id), ", which looks at single spacings. Say how the times",
         " were recorded, with `rounding`, or use another method.")
  }
}
