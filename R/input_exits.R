# When a unit left, if it left without the failure studied and its age then is
# known only to within a cell: a rounded censoring time, or another mode's
# failure. Its time at risk depends on where in the cell it left. The middle is
# wrong where the exits thin out or pile up with age, and that error would read
# as a trend in the hazard studied.

# With fewer exits in a cell, the counts show no slope and the middle is used.
fewest_exits <- 10

# The rows `is_exit` left between their `lower` and their `ends`, on average
# these `shares` of the way. As in a life table, that share of a cell's exits
# stay to its end and the rest leave at its start. At one age inside the cell
# they would seem to say when in it the failures came, which nothing shows.
place_exits <- function(sample, is_exit, ends, shares) {
  is_sparse <- is_exit & is.na(shares)
  sample$lower[is_sparse] <- ((sample$lower + ends) / 2)[is_sparse]
  rows <- which(is_exit & !is_sparse)
  if (length(rows) == 0) {
    return(sample)
  }
  # In this order the stayers are like the rest, however the data were sorted.
  keys <- c(list(ends[rows], sample$lower[rows], shares[rows],
                 sample$entry[rows]), covariate_columns(sample, rows))
  rows <- rows[do.call(order, keys)]
  staying <- diff(c(0, round(cumsum(sample$count[rows] * shares[rows]))))
  size <- length(sample$lower)
  sample <- take_rows(sample, c(seq_len(size), rows))
  sample$count[c(rows, size + seq_along(rows))] <-
    c(sample$count[rows] - staying, staying)
  sample$lower[-seq_len(size)] <- ends[rows]
  take_rows(sample, which(sample$count > 0))
}

covariate_columns <- function(sample, rows) {
  frame <- if (is.null(sample$pattern)) {
    sample$covariates[rows, , drop = FALSE]
  } else {
    sample$patterns[sample$pattern[rows], , drop = FALSE]
  }
  unname(do.call(c, lapply(frame, function(variable) {
    as.list(as.data.frame(unclass(variable)))
  })))
}

# For each row, how far into its cell the exits there left on average, from 0 to
# 1. It is NA for other rows, and where the exits are too few.
exit_shares <- function(sample, is_exit, ends) {
  starts <- sample$lower[is_exit]
  key <- combined_key(match(starts, starts), ends[is_exit])
  firsts <- unique(key)
  cells <- list(start = starts[firsts], end = ends[is_exit][firsts],
                exits = as.vector(rowsum(sample$count[is_exit], key,
                                         reorder = FALSE)))
  slope <- exit_slopes(cells)
  shares <- ifelse(abs(slope) < 1e-4, 0.5, -1 / expm1(-slope) - 1 / slope)
  shares[cells$exits < fewest_exits] <- NA
  for (cell in which(!is.na(shares) & cells$start == 0)) {
    shares[cell] <- first_cell_share(sample, is_exit, ends, cells$end[cell])
  }
  replace(rep(NA_real_, length(is_exit)), is_exit, shares[match(key, firsts)])
}

# Rows with different steps have different cells, so each step is taken alone.
rounded_exit_shares <- function(sample, is_exit, cells) {
  sample$lower[is_exit] <- pmax(cells$lower[is_exit], 0)
  shares <- rep(NA_real_, length(is_exit))
  steps <- cells$step[is_exit]
  exits <- rowsum(sample$count[is_exit], steps, reorder = FALSE)
  for (step in unique(steps)[exits >= fewest_exits]) {
    rows <- which(cells$step == step)
    shares[rows] <- exit_shares(take_rows(sample, rows), is_exit[rows],
                                cells$upper[rows])
  }
  shares
}

# The change in the log density of exits across each cell. It is the gentler of
# the slopes to the two neighbours, and 0 if they disagree, so that a peak or a
# sudden stop moves nothing.
exit_slopes <- function(cells) {
  width <- cells$end - cells$start
  middle <- cells$start + width / 2
  height <- log(cells$exits / width)
  slope_to <- function(other) {
    width * (height[other] - height) / (middle[other] - middle)
  }
  before <- slope_to(match(cells$start, cells$end))
  after <- slope_to(match(cells$end, cells$start))
  slope <- (before * after > 0) * sign(after) * pmin(abs(before), abs(after))
  replace(slope, is.na(slope), 0)
}

# The hazard of leaving may be unbounded at age 0, so in the first cell it
# follows the Weibull law that fits the first two cells.
first_cell_share <- function(sample, is_exit, ends, end) {
  units <- function(is_own) sum(sample$count[is_own & sample$entry == 0])
  # The cumulative hazards in a cell: of these exits, and of all others.
  hazards_in <- function(from, to) {
    reached <- units(sample$lower >= from)
    passed <- units(sample$lower >= to)
    own <- units(is_exit & sample$lower == from & ends == to)
    log((reached + 0.5) / (passed + 0.5)) * c(own, reached - passed - own) /
      (reached - passed)
  }
  next_end <- min(ends[is_exit & sample$lower == end], Inf)
  first <- hazards_in(0, end)
  shape <- log1p(hazards_in(end, next_end)[1] / first[1]) / log(next_end / end)
  if (!isTRUE(shape > 0)) {
    return(0.5)
  }
  levels <- stats::ppoints(200)
  shares <- levels^(1 / shape)
  stats::weighted.mean(shares, exp(-first[1] * levels - first[2] * shares))
}

# Past this, the 95% statements of validation/stress.R begin to fail in a tenth
# of the samples.
most_exit_doubt <- 2

# Where two modes compete within one interval, nothing tells which had the more
# time to act. The error grows with the other modes' hazard in a typical
# interval, and is measured against the standard error.
exits_mislead <- function(observed) {
  rate <- (observed$sample$hidden_exits %||% 0) / observed$time_at_risk
  rate * sqrt(observed$squared_widths) > most_exit_doubt
}

exit_doubt <- paste(
  "Many units failed by another mode between inspections that are far apart,",
  "so their time at risk is a guess, and this result may be biased. Counting",
  "all modes as failures avoids that."
)
