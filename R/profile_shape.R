# Where the hazard rises or falls, with simultaneous confidence.

# The scan's shortest window, in spacings.
shortest_window <- 5

no_claims <- list(rising = list(from = numeric(), to = numeric()),
                  falling = list(from = numeric(), to = numeric()))

# A value above this is extreme among the null `maxima` at this level.
upper_critical <- function(maxima, level) {
  maxima <- maxima[!is.na(maxima)]
  if (length(maxima) == 0) Inf else
    simulated_law(maxima)$critical(1 - level, "upper")
}

no_intervals <- function() {
  data.frame(direction = character(), from = numeric(), to = numeric())
}

# Where the data leave the direction of rounding open, a claim must hold for
# all.
find_intervals <- function(observed, level, settings) {
  versions <- unrounded_versions(observed)
  scan <- if (needs_blocks(versions[[1]])) scan_blocks else scan_spacings
  report_intervals(lapply(scan(versions, level, settings), lapply, `*`,
                          observed$scale))
}

# What the recorded times may stand for. The scan looks at single spacings, so
# it needs ties undone even where they do the tests no harm.
unrounded_versions <- function(observed, is_needed = observed$ties > 0) {
  sample <- observed$sample
  step <- if (is.null(observed$grid) && is_needed) {
    find_step(recorded_rows(observed))
  }
  if (!isTRUE(step > 1e-10 * observed$oldest)) {
    return(list(observed))
  }
  directions <- c("nearest", "down", if (min(sample$upper) > step / 2) "up")
  versions <- lapply(directions, function(direction) {
    tryCatch(observe_rounded(sample, direction, step),
             agetest_error = function(fault) NULL)
  })
  is_usable <- vapply(versions, function(each) isTRUE(each$failures > 0), TRUE)
  if (all(is_usable)) versions else list(observed)
}

# Thins each direction to intervals that do not overlap. The direction that
# shows first keeps its earliest ones and the other its latest, so that an order
# between the two stays visible. So does a return to the first direction.
report_intervals <- function(found) {
  first <- which.min(vapply(found, function(each) min(each$to, Inf), 0))
  other <- found[[3 - first]]
  other_end <- min(other$to[disjoint(-other$to, -other$from)], Inf)
  tables <- lapply(seq_along(found), function(i) {
    from <- found[[i]]$from
    to <- found[[i]]$to
    kept <- if (i == first) disjoint(from, to) else disjoint(-to, -from)
    if (i == first && any(from >= other_end) && all(from[kept] < other_end)) {
      last <- order(-from, to)[1]
      kept <- c(kept[to[kept] <= from[last]], last)
    }
    data.frame(direction = rep(names(found)[i], length(kept)),
               from = from[kept], to = to[kept])
  })
  table <- do.call(rbind, tables)
  data.frame(table[order(table$from, table$to), ], row.names = NULL)
}

# The most intervals that do not overlap, taken from the left.
disjoint <- function(from, to) {
  kept <- integer()
  reached <- -Inf
  for (i in order(to, -from)) {
    if (from[i] >= reached && to[i] > reached) {
      kept <- c(kept, i)
      reached <- to[i]
    }
  }
  kept
}

shape_of <- function(intervals) {
  directions <- unique(intervals$direction)
  if (length(directions) < 2) {
    return(c(directions, "undetermined")[1])
  }
  falls_first <- precedes(intervals, "falling")
  if (falls_first == precedes(intervals, "rising")) {
    return("mixed")
  }
  if (falls_first) "bathtub" else "upside_down"
}

# Does an interval of this `direction` end before one of the other starts?
precedes <- function(intervals, direction) {
  is_own <- intervals$direction == direction
  min(intervals$to[is_own], Inf) <= max(intervals$from[!is_own], -Inf)
}
