# The scan for rises and falls over windows of spacings, for failures whose ages
# are known well.

# Returns the `from` and `to` of the windows found `rising` and `falling`.
scan_spacings <- function(versions, level, settings) {
  versions <- lapply(versions, function(observed) {
    observed$family <- "flexible"
    observed$placements <- placements_for(observed)
    observed$shared_spacings <- shared_spacings_for(observed)
    observed
  })
  lifetimes <- lapply(versions, cpp_lifetimes)
  spacings <- lapply(lifetimes, `[[`, "spacings")
  spacings <- lapply(spacings, utils::head, min(lengths(spacings)))
  # Ties that no grid explains would count as infinite evidence.
  is_kept <- Reduce(`&`, lapply(spacings, `>`, 0))
  size <- sum(is_kept)
  if (size < shortest_window) {
    return(no_claims)
  }
  scans <- lapply(spacings, function(each) cpp_window_scores(each[is_kept]))
  windows <- scans[[1]]
  scores <- lapply(scans, `[[`, "score")
  windows$rise <- do.call(pmin, scores) - windows$penalty
  windows$fall <- -do.call(pmax, scores) - windows$penalty
  early <- if (length(versions) == 1) early_failures(versions[[1]]) else 0
  # The windows that end the earliest failures take a fifth of the error rate.
  spare <- if (early > 0 && all(is_kept[1:early])) (1 - level) / 5 else 0
  found <- step_down_scan(windows, size, scan_setting(versions[[1]], size),
                          level + spare, settings)
  if (spare > 0) {
    ends <- falls_after(spacings[[1]][is_kept], early + 1, spare)
    # A large sample has no window for some ranks. The next one serves.
    first <- which(windows$from == 0)
    found$fall[first[findInterval(ends - 1, windows$to[first]) + 1]] <- TRUE
  }

  bounds <- Map(spacing_bounds, versions, lifetimes,
                MoreArgs = list(ranks = c(0, which(is_kept))))
  earliest <- do.call(pmin, lapply(bounds, `[[`, "lower"))
  latest <- do.call(pmax, lapply(bounds, `[[`, "upper"))
  lapply(list(rising = found$rise, falling = found$fall), function(is_found) {
    list(from = earliest[windows$from[is_found] + 1],
         to = latest[windows$to[is_found] + 1])
  })
}

# The failures known only to precede all the exact ones, as zeros are.
early_failures <- function(observed) {
  rows <- observed$rows
  is_failure <- rows$upper < Inf
  is_early <- is_failure & rows$lower == observed$first_entry
  count <- sum(rows$count[is_early])
  is_apart <- count == observed$in_intervals && count < observed$failures &&
    !observed$overlaps && observed$shared_spacings == 0
  if (is_apart && count >= shortest_window - 1) count else 0
}

# Spreading those failures evenly hides the fall that ends them. But the share
# of the time at risk that the `first` spacings take has a beta law. Returns the
# ranks by which it is too small.
falls_after <- function(spacings, first, alpha) {
  later <- 2^(0:20)
  later <- later[later <= min(length(spacings) - first, 4 * first)]
  totals <- cumsum(spacings)
  chance <- stats::pbeta(totals[first] / totals[first + later], first, later)
  first + later[chance <= alpha / length(later)]
}

# An even spread within intervals only calms the scan, so it needs no bootstrap.
scan_setting <- function(observed, size) {
  null <- choose_null(sample_traits(observed, size), notices = "summed")
  new_setting(null, observed, size)
}

# What is known of the ages at which these `ranks` of spacings end: a failure's
# interval, or the last age for the time at risk after the last failure.
spacing_bounds <- function(observed, lifetimes, ranks) {
  rows <- observed$rows
  is_failure <- rows$upper < Inf
  per_spacing <- if (observed$shared_spacings == 0) 1 else
    observed$failures / observed$shared_spacings
  quantile_of <- function(ages, ranks, last) {
    order <- order(ages)
    reached <- cumsum(rows$count[is_failure][order])
    c(observed$first_entry, ages[order], last)[
      findInterval(ranks - 0.5, c(0, reached)) + 1
    ]
  }
  last <- last_age(observed)
  is_last <- ranks == length(lifetimes$spacings)
  list(lower = quantile_of(rows$lower[is_failure], floor(ranks * per_spacing),
                           last),
       upper = quantile_of(rows$upper[is_failure],
                           ceiling(ranks * per_spacing) +
                             (is_last & per_spacing > 1), last))
}

# A window that holds a proven rise can no longer give a false one. Leaving such
# windows out of the calibration lowers the threshold for the rest.
step_down_scan <- function(windows, size, setting, level, settings) {
  still_open <- function(is_found) {
    c(min(windows$to[is_found] - 1, Inf),
      min(size - windows$from[is_found] - 1, Inf))
  }
  longest <- rep(Inf, 4)
  for (pass in 1:3) {
    statistic <- core_kernel("hazard_scan", longest,
                             min_failures = shortest_window - 1)
    maxima <- cpp_simulate(null_model(list(statistic), setting), settings)
    threshold <- upper_critical(maxima, level)
    found <- list(rise = windows$rise > threshold,
                  fall = windows$fall > threshold)
    remaining <- c(rbind(still_open(found$rise), still_open(found$fall)))
    if (all(remaining == longest) || all(remaining < shortest_window)) break
    longest <- remaining
  }
  found
}
