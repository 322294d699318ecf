# Reads the gaps between failures, of one system or of a fleet.

# Returns, divided by `scale`: the `complete` gaps, the `system` of each and the
# `times` at which they end; and for each system its `running` gap, or 0, its
# number of `failures`, the age at the `start` of its watch and the `end` of
# that. Times and ends count from the start.
read_gaps <- function(sample, cumulative) {
  if (is_repaired(sample)) sample <- log_as_spells(sample)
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
  if (cumulative || sample$truncated) {
    warn_if_no_ends(sum(is_last & !is_running) * !is_repaired(sample),
                    max(system))
  }
  scale <- 2^min(floor(log2(max(gaps))), 1023)
  gaps <- gaps / scale
  times <- stats::ave(gaps, system, FUN = cumsum)
  list(complete = gaps[!is_running], system = system[!is_running],
       times = times[!is_running], running = (gaps * is_running)[is_last],
       failures = tabulate(system[!is_running], max(system)),
       start = sample$entry[!duplicated(system)] / scale,
       end = times[is_last], scale = scale)
}

# A log of repairs as start and stop rows. Its empty rows are no missing gaps.
log_as_spells <- function(sample) {
  is_first <- !duplicated(sample$id)
  is_failure <- sample$upper < Inf
  spells <- take_rows(sample, c(which(is_failure), which(is_first)))
  ends <- sum(is_failure) + seq_len(sum(is_first))
  spells$lower[ends] <- sample$age_now[is_first]
  spells$upper[ends] <- Inf
  spells <- take_rows(spells, order(spells$id, spells$lower, spells$upper))
  later <- which(duplicated(spells$id))
  spells$entry[later] <- spells$lower[later - 1]
  utils::modifyList(spells, list(truncated = TRUE, missing = 0))
}

# A record that starts late starts within a gap, so its first failure ends no
# complete one. This starts such systems' watches at that failure.
from_first_failures <- function(gaps) {
  is_partial <- !duplicated(gaps$system) & gaps$start[gaps$system] > 0
  lost <- replace(0 * gaps$end, gaps$system[is_partial],
                  gaps$complete[is_partial])
  gaps$times <- gaps$times - lost[gaps$system]
  gaps$end <- gaps$end - lost
  each <- c("complete", "system", "times")
  gaps[each] <- lapply(gaps[each], `[`, !is_partial)
  gaps$failures <- tabulate(gaps$system, length(gaps$end))
  gaps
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
  starts <- ifelse(duplicated(sample$system),
                   c(0, utils::head(sample$lower, -1)), sample$entry)
  is_apart <- sample$truncated & abs(sample$entry - starts) > 1e-12 * starts
  if (any(is_apart)) {
    abort("unsupported_censoring", "A system's rows must follow one another ",
          "without a break, but `x` has the start ",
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
