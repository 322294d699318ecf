# Where the hazard rises or falls, with simultaneous confidence.

# The scan's shortest window, in spacings.
shortest_window <- 5

no_intervals <- function() {
  data.frame(direction = character(), from = numeric(), to = numeric())
}

find_intervals <- function(prepared, level, settings) {
  versions <- unrounded_versions(prepared)
  spacings <- lapply(versions, function(each) cpp_spacings(each$lifetimes))
  # Ties that no grid explains would count as infinite evidence.
  is_kept <- Reduce(`&`, lapply(spacings, `>`, 0))
  size <- sum(is_kept)
  if (size < shortest_window) {
    return(no_intervals())
  }
  scans <- lapply(spacings, function(each) cpp_window_scores(each[is_kept]))
  windows <- scans[[1]]
  scores <- lapply(scans, `[[`, "score")
  windows$rise <- do.call(pmin, scores) - windows$penalty
  windows$fall <- -do.call(pmax, scores) - windows$penalty
  found <- step_down_scan(windows, size, level, settings)

  positions <- c(1, which(is_kept) + 1)
  bounds <- lapply(versions, failure_bounds)
  earliest <- do.call(pmin, lapply(bounds, `[[`, "lower"))[positions]
  latest <- do.call(pmax, lapply(bounds, `[[`, "upper"))[positions]
  if (prepared$rounding == "none") {
    earliest <- latest <- failure_ages(prepared)[positions]
  }
  earliest[1] <- min(prepared$lifetimes$entry) * prepared$scale
  in_ages <- function(is_found) {
    list(from = earliest[windows$from[is_found] + 1],
         to = latest[windows$to[is_found] + 1])
  }
  report_intervals(list(rising = in_ages(found$rise),
                        falling = in_ages(found$fall)))
}

# The samples that the recorded times may stand for. The scan looks at single
# spacings, so it needs ties undone even where they do the tests no harm.
unrounded_versions <- function(prepared) {
  recorded <- prepared$recorded
  times <- recorded$exit[recorded$failed]
  directions <- prepared$rounding
  step <- prepared$grid$step
  if (directions == "none") {
    step <- if (anyDuplicated(c(0, times))) find_step(recorded) else NA
    if (is.na(step) || step < 1e-10) {
      return(list(prepared))
    }
    directions <- c("nearest", "down", if (min(times) > step / 1e3) "up")
  }
  lapply(directions, function(direction) {
    undo_rounding(prepared, direction, step, local_rates = TRUE)
  })
}

# What is known of age 0 and each failure's age: its cell, if it was rounded.
failure_bounds <- function(prepared) {
  ages <- failure_ages(prepared)
  grid <- prepared$grid
  if (length(grid) == 0) {
    return(list(lower = ages, upper = ages))
  }
  cell <- floor((ages / prepared$scale - grid$origin) / grid$step)
  lower <- grid$origin + cell * grid$step
  list(lower = pmax(lower, 0) * prepared$scale,
       upper = pmin(lower + grid$step, grid$end) * prepared$scale)
}

# A window that holds a proven rise can no longer give a false one. Leaving such
# windows out of the calibration lowers the threshold for the rest.
step_down_scan <- function(windows, size, level, settings) {
  still_open <- function(is_found) {
    c(min(windows$to[is_found] - 1, size),
      min(size - windows$from[is_found] - 1, size))
  }
  longest <- rep(size, 4)
  for (pass in 1:3) {
    model <- spacings_model(list(core_kernel("hazard_scan", longest)), size)
    null <- simulated_law(cpp_simulate(model, settings)[, 1])
    threshold <- null$critical(1 - level, "upper")
    found <- list(rise = windows$rise > threshold,
                  fall = windows$fall > threshold)
    remaining <- c(rbind(still_open(found$rise), still_open(found$fall)))
    if (all(remaining == longest) || all(remaining < shortest_window)) break
    longest <- remaining
  }
  found
}

# Thins each direction to intervals that do not overlap. The direction that
# shows first keeps its earliest ones and the other its latest, so that an order
# between the two stays visible.
report_intervals <- function(found) {
  first <- which.min(vapply(found, function(each) min(each$to, Inf), 0))
  tables <- lapply(seq_along(found), function(i) {
    from <- found[[i]]$from
    to <- found[[i]]$to
    kept <- if (i == first) disjoint(from, to) else disjoint(-to, -from)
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
  precedes <- function(direction) {
    is_own <- intervals$direction == direction
    min(intervals$to[is_own]) <= max(intervals$from[!is_own])
  }
  if (precedes("falling") == precedes("rising")) {
    return("mixed")
  }
  if (precedes("falling")) "bathtub" else "upside_down"
}
