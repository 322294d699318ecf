# Reads the gaps between failures, of one system or of a fleet.

# Returns, divided by `scale`: the `complete` gaps, the `system` of each and the
# `times` at which they end; and for each system its `running` gap, or 0, its
# number of `failures` and the `end` of its watch.
read_gaps <- function(sample, cumulative) {
  check_times(sample)
  if (sample$missing > 0) {
    abort("missing_gap", "`x` must have no missing gap, but has ",
          sample$missing, ": every later failure would be misplaced.")
  }
  sample <- in_own_order(sample, cumulative)
  is_running <- sample$upper == Inf
  gaps <- gaps_of(sample, cumulative)
  system <- sample$system
  is_last <- !duplicated(system, fromLast = TRUE)
  is_bad <- (sample$lower != sample$upper & !is_running) |
    (is_running & !is_last)
  if (any(is_bad)) {
    abort("unsupported_censoring", "`x` must hold exact failures, and for ",
          "each system only the last row may be censored, but it has ",
          describe_offenders(sample$lower, is_bad, sample$positions), ".",
          if (is.null(sample$id)) " For a fleet, name each system with `id`.")
  }
  sample$units <- max(system, 1)
  check_failures(sum(!is_running), 3, sample)
  if (max(gaps[!is_running]) == 0) {
    abort("all_zero", "`x` must hold a positive gap, but all are zero.")
  }
  scale <- 2^min(floor(log2(max(gaps))), 1023)
  gaps <- gaps / scale
  times <- stats::ave(gaps, system, FUN = cumsum)
  list(complete = gaps[!is_running], system = system[!is_running],
       times = times[!is_running], running = (gaps * is_running)[is_last],
       failures = tabulate(system[!is_running], max(system)),
       end = times[is_last], scale = scale)
}

# Numbers the systems, and puts each one's rows together. Gaps keep their order,
# and times are sorted.
in_own_order <- function(sample, cumulative) {
  id <- sample$id %||% rep(1, length(sample$lower))
  system <- match(id, unique(id))
  order <- if (cumulative || sample$truncated) {
    order(system, sample$lower, sample$upper)
  } else {
    order(system)
  }
  c(take_rows(sample, order), list(system = system[order]))
}

gaps_of <- function(sample, cumulative) {
  if (!cumulative && !sample$truncated) {
    return(sample$lower)
  }
  starts <- c(0, utils::head(sample$lower, -1)) * duplicated(sample$system)
  is_apart <- sample$truncated & abs(sample$entry - starts) > 1e-12 * starts
  if (any(is_apart)) {
    abort("unsupported_censoring", "A system's rows must start at 0 and ",
          "follow one another without a break, but `x` has the start ",
          describe_offenders(sample$entry, is_apart, sample$positions), ".",
          if (is.null(sample$id)) " For a fleet, name each system with `id`.")
  }
  sample$lower - starts
}

# Do the numbers read as gaps look like the failures' times? They do if they
# never decrease within a system, and chance would seldom sort them so or the
# test has found a trend.
look_like_times <- function(gaps, has_trend) {
  is_running <- gaps$running > 0
  system <- c(gaps$system, which(is_running))
  values <- c(gaps$complete, gaps$running[is_running])[order(system)]
  changes <- diff(values)[diff(sort(system)) == 0]
  orders <- sum(lfactorial(gaps$failures + is_running))
  all(changes >= 0) && any(changes > 0) && (has_trend || orders >= log(20))
}
