# How each kind of record becomes a row.
#
# A row stands for `count` like units, watched from the age `entry`, whose
# lifetimes lie between `lower` and `upper`.
#
#   record                        entry  lower  upper
#   a failure at t                0      t      t
#   still working at t            0      t      Inf
#   found failed by t             0      0      t
#   failed between s and t        0      s      t
#   start-stop, from s to t       s      t      t or Inf; see join_spells()
#   another mode's failure at t   0      t      Inf
#   a failure recorded at 0       0      0      the step; see widen_zeros()
#   a rounded failure             0      the two ends of its cell
#   a rounded censoring time      0      see place_exits(), and Inf

# The other failure modes censor the one studied. A unit that one of them took
# between two inspections was at risk for part of that interval.
select_cause <- function(sample, cause) {
  is_other <- sample$mode != match(cause, sample$modes)
  is_inside <- is_other & sample$lower >= 0 & sample$lower < sample$upper &
    sample$upper < Inf
  ends <- sample$upper
  sample$upper[is_other] <- Inf
  sample$cause <- cause
  sample$hidden_exits <- sum(sample$count[is_inside])
  if (!any(is_inside)) sample else
    place_exits(sample, is_inside, ends, exit_shares(sample, is_inside, ends))
}

# A failure recorded at 0 happened within the first `step` of the grid. Times on
# no grid were recorded finely, so their zeros were dead on arrival: they failed
# long before any other unit.
widen_zeros <- function(sample, step) {
  ages <- c(sample$lower, sample$upper)
  shortest <- min(ages[ages > 0])
  end <- if (is.na(step)) shortest / 1000 else min(step, shortest)
  is_zero <- sample$upper == 0
  # A life table that lists its zeros apart has its next row start after them.
  is_next <- sample$lower == 0 & sample$upper < Inf & !is_zero
  if (end < shortest && all(sample$upper[is_next] == shortest)) {
    sample$lower[is_next] <- end
  }
  sample$upper[is_zero] <- end
  sample
}

# Turns the times into their cells. `step` is one number, or one for each row,
# and the cells' recorded values are `offset` plus multiples of it. A step of 0
# leaves a row as it is.
widen_rounded <- function(sample, direction, step, offset) {
  step <- rep_len(step, length(sample$lower))
  is_censored <- sample$upper == Inf
  is_failure <- sample$lower == sample$upper & step > 0
  # The part of a cell that lies below the value recorded for it.
  below <- c(up = 1, nearest = 0.5, down = 0)[[direction]]
  edge <- function(cells) offset + (cells - below) * step
  in_steps <- function(times) (times - offset) / step
  fit_grid <- function(times, is_own) {
    all(is_whole(in_steps(times)[is_own & step > 0], grid_tolerance))
  }
  look_rounded <- function(times, is_own) {
    sample$rounding$censoring && fit_grid(times, is_own)
  }
  recorded <- sample$lower
  cells <- list(lower = edge(round(in_steps(recorded))),
                upper = edge(round(in_steps(recorded)) + 1), step = step)
  check_cells(sample, is_failure & cells$upper < step / 1e6)

  entry <- sample$entry
  is_open <- is_censored & !(sample$continues %||% FALSE) & step > 0
  if (sample$truncated) {
    is_on_grid <- look_rounded(entry, entry > 0)
    # Surv() drops a unit whose recorded exit is not after its entry. A unit
    # that could have been lost so counts from the end of its entry's cell.
    observable <- function(ages) {
      place <- if (is_on_grid) round(in_steps(ages)) else in_steps(ages)
      cell <- floor(place + below + 1e-6)
      ifelse(step == 0, ages,
             ifelse(place > cell - 1e-6, edge(cell + 1), offset + place * step))
    }
    entry <- observable(entry)
    sample$lower <- ifelse(is_censored & !is_open, observable(recorded),
                           recorded)
  }

  # Other modes' failures are rounded as failures, whatever the censoring is.
  is_other <- is_open & (sample$mode %||% 0) > 0
  is_open <- is_open & !is_other
  is_other <- is_other & fit_grid(recorded, is_other)
  study <- study_end(recorded, sample$count, is_open, is_failure | is_other,
                     cells, look_rounded)
  starts <- pmax(cells$lower, entry, 0)
  ends <- pmin(cells$upper, study$end)
  is_inside <- (is_other | (is_open & study$rounds_censoring)) &
    !study$is_at_end
  sample$lower[is_failure | is_inside] <- starts[is_failure | is_inside]
  sample$upper[is_failure] <- ends[is_failure]
  sample$lower[study$is_at_end] <- study$end
  sample$upper[study$is_at_end] <- Inf
  sample$entry <- entry
  sample$grid <- list(
    step = max(step), rounds_censoring = study$rounds_censoring && any(is_open),
    has_several_steps = min(step) < max(step),
    set_aside = sum(sample$count[study$is_at_end & !is_censored]),
    censoring_shift = trend_shift(
      place_exits(sample, is_inside, ends, NA),
      (recorded - (starts + ends) / 2) * (is_inside & is_open)
    )
  )
  is_exit <- is_inside & starts < ends
  sample <- place_exits(sample, is_exit, ends,
                        rounded_exit_shares(sample, is_exit, cells))
  take_rows(sample, which(sample$upper < Inf | sample$lower > sample$entry))
}

# Several units censored at the last recorded time mark the `end` of the study.
study_end <- function(recorded, count, is_open, is_failure, cells,
                      look_rounded) {
  last <- max(recorded[is_open], -Inf)
  is_last <- is_open & recorded == last
  study <- list(end = Inf, is_at_end = logical(length(recorded)),
                rounds_censoring = look_rounded(recorded, is_open))
  if (sum(count[is_last]) < 2) {
    return(study)
  }
  margin <- max(cells$step) / 1e6
  last_failed_cell <- max(cells$lower[is_failure], -Inf)
  if (!study$rounds_censoring && last_failed_cell < last - margin) {
    return(list(end = last, is_at_end = is_last,
                rounds_censoring = look_rounded(recorded, is_open & !is_last)))
  }
  # Rounding hid how far into its last cell the study ran, and any guess would
  # read as a rise or a fall there. So it ends where that cell starts.
  last_cell <- min(cells$lower[is_last])
  if (study$rounds_censoring && last_failed_cell < last_cell + margin) {
    study$end <- max(last_cell, 0)
    study$is_at_end <- (is_open | is_failure) & cells$lower > last_cell - margin
  }
  study
}
