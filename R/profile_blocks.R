# The scan for rises and falls when failures are known only to within intervals.
# It works by likelihood, so no claim rests on where in its interval a failure
# was. A claim must pass two tests.
#
# 1. The rates in two neighbouring blocks of age differ, by more than any pair's
#    would under a constant hazard.
# 2. No hazard that only goes the other way in those blocks fits as well. The
#    first test is not enough, since it takes the hazard as constant in a block:
#    a steep trend inside one biases its neighbours, through the intervals that
#    straddle them and through the hazard ratios.

needs_blocks <- function(observed) {
  observed$in_intervals >= 0.1 * observed$failures &&
    has_wide_intervals(observed)
}

# Returns the `from` and `to` of the pairs of blocks found `rising` and
# `falling`.
scan_blocks <- function(versions, level, settings) {
  scans <- lapply(versions, block_claims, level, settings)
  lapply(c(rising = "rising", falling = "falling"), function(direction) {
    Reduce(cover_claims, lapply(scans, `[[`, direction))
  })
}

# Widens each of `claims` until it holds one of the `others`, if there are any.
cover_claims <- function(claims, others) {
  if (length(others$from) == 0) {
    return(others)
  }
  from <- outer(claims$from, others$from, pmin)
  to <- outer(claims$to, others$to, pmax)
  best <- cbind(seq_along(claims$from), max.col(from - to, "first"))
  list(from = from[best], to = to[best])
}

block_claims <- function(observed, level, settings) {
  breaks <- block_breaks(observed)
  if (length(breaks) == 0) {
    return(no_claims)
  }
  pairs <- block_pairs(observed, breaks)
  is_found <- step_down_blocks(
    pairs, null_block_scores(pairs, level, settings$replicates), level,
    turn_scorer(observed, breaks, pairs)
  )
  edges <- c(observed$first_entry, breaks, last_age(observed))
  lapply(c(rising = 1, falling = -1), function(sign) {
    own <- pairs[is_found & pairs$sign == sign, ]
    list(from = edges[own$first + 1], to = edges[own$last + 1])
  })
}

# Which `pairs` pass both tests? A pair that holds a proven turn can no longer
# give a false one of that sign. Leaving it out lowers the others' threshold.
step_down_blocks <- function(pairs, null, level, second_test) {
  is_open <- rep(TRUE, nrow(pairs))
  is_found <- !is_open
  turns <- rep(NA_real_, nrow(pairs))
  while (any(is_open)) {
    open <- null[, is_open, drop = FALSE]
    maxima <- open[cbind(seq_len(nrow(open)), max.col(open, "first"))]
    needed <- upper_critical(maxima, level) + pairs$penalty
    was_found <- is_found
    for (i in which(pairs$score > needed)) {
      if (!is_open[i]) next
      if (is.na(turns[i])) turns[i] <- second_test(i)
      if (turns[i] <= needed[i]) next
      is_found[i] <- TRUE
      is_open <- is_open & !(pairs$sign == pairs$sign[i] &
                               pairs$first <= pairs$first[i] &
                               pairs$last >= pairs$last[i])
    }
    if (identical(is_found, was_found)) break
  }
  is_found
}

# A function that gives the second test's score for a row of `pairs`.
turn_scorer <- function(observed, breaks, pairs) {
  fine <- fine_breaks(observed, breaks)
  # How many of the fine pieces lie before each edge of a block.
  before <- c(0, match(breaks, fine), length(fine) + 1)
  # Where intervals overlap, the first test may pass whatever the truth. The
  # second then stands alone, and its tail is longer than a normal one. The
  # study "turns" in validation/inspections.R set this margin.
  margin <- if (observed$overlaps) 0.3 else 0
  function(i) {
    cpp_turn_score(observed, fine, before[pairs$first[i] + 1],
                   before[pairs$middle[i] + 1], before[pairs$last[i] + 1],
                   pairs$sign[i]) - margin
  }
}

# Each pair of blocks, as the pieces from `first` up to `middle` and from there
# up to `last`, once for each `sign` of turn, with the first test's normal
# `score`. The shortest come first.
block_pairs <- function(observed, breaks) {
  rows <- observed$rows
  pairs <- as.data.frame(cpp_block_scores(observed, breaks))
  is_failure <- rows$upper < Inf
  piece <- findInterval(rows$upper[is_failure], breaks, left.open = TRUE)
  before <- vapply(seq(0, length(breaks) + 1), function(i) {
    sum(rows$count[is_failure][piece < i])
  }, 0)
  fewer <- pmin(before[pairs$middle + 1] - before[pairs$first + 1],
                before[pairs$last + 1] - before[pairs$middle + 1])
  # A likelihood ratio overstates the evidence of a small count. With this
  # correction an empty block has its Poisson probability at the threshold.
  discount <- 0.65 / sqrt(fewer + 1)
  pairs$score <- sign(pairs$score) * pmax(abs(pairs$score) - discount, 0)
  # Most shapes show at the youngest or the oldest ages, so the many pairs that
  # reach neither get less of the error rate.
  pairs$penalty <- 0.5 * (pairs$first > 0 & pairs$last <= length(breaks))
  both <- rbind(cbind(pairs, sign = 1), cbind(pairs, sign = -1))
  both$score <- both$sign * both$score
  both[order(both$last - both$first, -both$score), ]
}

# Every age of inspection if there are few. Otherwise, ages that share out the
# failures, and that set apart any stretch before or after them all.
block_breaks <- function(observed) {
  rows <- observed$rows
  is_failure <- rows$upper < Inf
  breaks <- unique(c(rows$lower[is_failure], rows$upper[is_failure]))
  if (length(breaks) > 13) {
    pieces <- if (observed$overlaps) 6 else 10
    breaks <- c(
      quantile_breaks(rows$upper[is_failure], rows$count[is_failure],
                      min(pieces, max(observed$failures %/% 6, 2)),
                      if (observed$overlaps) 1 else 3),
      min(breaks), if (!observed$overlaps) max(breaks)
    )
  }
  inner_breaks(breaks, observed)
}

# The breaks of the second test. A piece must be too short for a trend inside it
# to show, so there are more of them in a larger sample.
fine_breaks <- function(observed, breaks) {
  rows <- observed$rows
  is_failure <- rows$upper < Inf
  ages <- c(rows$lower[is_failure], rows$upper[is_failure])
  pieces <- min(max(round(2.5 * observed$failures^(1 / 3)), 16), 60)
  if (length(unique(ages)) > 2 * pieces) {
    is_late <- ages > observed$first_entry
    ages <- quantile_breaks(ages[is_late],
                            rep(rows$count[is_failure], 2)[is_late], pieces, 3)
  }
  inner_breaks(c(breaks, ages), observed)
}

# The ages that split the `counts` into so many equal `pieces`. The first and
# last piece are split up to `finer` times more, each time at a quarter, since
# early failures and wear-out may take few units.
quantile_breaks <- function(ages, counts, pieces, finer) {
  order <- order(ages)
  reached <- cumsum(counts[order])
  total <- sum(counts)
  ends <- total / pieces / 4^seq_len(finer)
  ends <- ends[ends >= shortest_window]
  ranks <- c(ends, total * seq_len(pieces - 1) / pieces, total - ends)
  ages[order][findInterval(ranks, reached, left.open = TRUE) + 1]
}

inner_breaks <- function(ages, observed) {
  sort(unique(ages[ages > observed$first_entry & ages < last_age(observed)]))
}

# The pairs' scores under a constant hazard, less their penalties, with a row
# for each replicate. They are close to contrasts of normal variables, one for
# each piece. Equal variances make them least correlated, the safe side.
null_block_scores <- function(pairs, level, replicates) {
  pieces <- seq_len(max(pairs$last)) - 1
  block <- function(from, to) {
    (outer(from, pieces, `<=`) & outer(to, pieces, `>`)) / (to - from)
  }
  contrasts <- block(pairs$middle, pairs$last) -
    block(pairs$first, pairs$middle)
  contrasts <- pairs$sign * contrasts / sqrt(rowSums(contrasts^2))
  replicates <- min(replicates, max(1999, replicates_for(1 - level, 10)))
  normals <- matrix(stats::rnorm(replicates * length(pieces)), replicates)
  tcrossprod(cbind(normals, 1), cbind(contrasts, -pairs$penalty))
}
