# The note on a test that does not reject, although the data plainly contradict
# a constant hazard. Every test is blind to some departures.

# One of these two detects any strong departure: the first a trend, and the
# second any other shape.
screening_statistics <- function() {
  list(core_kernel("total_time_on_test"), core_kernel("anderson_darling"))
}

# About standard normal under a constant hazard, and positive for a rise.
trend_score <- function(total_time_on_test, size) {
  (total_time_on_test - (size - 1) / 2) / sqrt((size - 1) / 12)
}

# Each check gives a note if its p-value is within its `bound`, which happens in
# at most 0.6% of exponential samples. To save time, a p-value is computed only
# if the statistic is large (`is_due`). That threshold is lower where intervals
# overlap, since overlap shrinks both statistics.
blind_spot_note <- function(spec, measured, threads) {
  shrink <- if (measured$observed$overlaps) 0.4 else 1
  side <- if (measured$trend > 0) "ifr" else "dfr"
  checks <- list(
    list(spec = as_spec("ifr:ttt", alternative = side), bound = 0.0015,
         is_due = abs(measured$trend) > 2.7 * shrink,
         statistic = measured$screens[1],
         finding = if (side == "ifr") "rises" else "falls",
         call = paste0("ifr_test(method = \"ttt\"",
                       if (side == "dfr") ", alternative = \"dfr\"", ")")),
    list(spec = as_spec("exponential"), bound = 0.003,
         is_due = measured$screens[2] > 2.3 * shrink^2,
         statistic = measured$screens[2], call = "exponential_test()")
  )
  for (check in checks) {
    if (!isTRUE(check$is_due) || identical(check$spec, spec)) next
    measured[c("statistic", "age", "age_in_means")] <-
      list(check$statistic, NaN, NaN)
    found <- calibrate(check$spec, measured, "auto",
                       if (measured$size <= 1e5) 1999, threads, seed = c(0, 1))
    if (found$p <= check$bound) {
      return(describe_blind_spot(check, found))
    }
  }
  character()
}

describe_blind_spot <- function(check, found) {
  is_floor <- isTRUE(found$p * (found$B + 1) < 1.5)
  paste0(
    "This test does not reject, but the hazard is plainly not constant",
    if (!is.null(check$finding)) paste(": on the whole it", check$finding),
    ". The test is blind to this departure, or looks the other way. Use ",
    check$call, ", which gives p ", if (is_floor) "< 0.001" else
      paste("=", format_number(found$p, 2)),
    ", or ageing_profile() for the shape."
  )
}
