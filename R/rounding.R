# Places rounded times in their cells. The C++ core spreads them there.

# Adds `grid` and the spread `lifetimes` to a prepared sample.
undo_rounding <- function(prepared, direction, step, local_rates = FALSE) {
  recorded <- prepared$recorded
  offset <- grid_offset(prepared, step)
  # The part of a cell that lies below the value recorded for it.
  below <- c(up = 1, nearest = 0.5, down = 0)[[direction]] * step
  is_on_grid <- function(times) is_whole((times - offset) / step, 0.1)
  on_grid <- function(times) offset + round((times - offset) / step) * step
  lower <- on_grid(recorded$exit) - below

  is_impossible <- recorded$failed & lower + step < step / 1e6
  if (any(is_impossible)) {
    abort("bad_rounding", "A time rounded up cannot be zero, but `x` has ",
          describe_offenders(recorded$exit, is_impossible, prepared$positions),
          ". Were the times rounded \"down\" or to the \"nearest\" step?")
  }
  is_censored <- !recorded$failed
  last <- max(recorded$exit[is_censored], -Inf)
  end <- study_end(recorded, last, lower, step)
  is_last <- is_censored & recorded$exit == last & end < Inf
  censoring_is_rounded <- all(is_on_grid(recorded$exit[is_censored & !is_last]))

  exit <- ifelse(is_last, end, recorded$exit)
  is_rounded <- recorded$failed | (censoring_is_rounded & !is_last)
  exit[is_rounded] <- (pmax(lower, 0) + pmin(lower + step, end))[is_rounded] / 2
  entry <- recorded$entry
  if (prepared$truncated) {
    if (all(is_on_grid(entry[entry > 0]))) entry <- on_grid(entry)
    entry <- pmin(observable_entry(entry, offset - below, below, step), exit)
  }
  prepared$grid <- list(step = step, origin = offset - below, end = end,
                        censoring_is_rounded = censoring_is_rounded)
  prepared$lifetimes <- cpp_spread(
    list(entry = entry, exit = exit, failed = recorded$failed),
    prepared$grid, local_rates
  )
  prepared
}

# Where the grid starts: 0, or for instance 0.5 for times 0.5, 1.5, 2.5.
grid_offset <- function(prepared, step) {
  recorded <- prepared$recorded
  if (step < 1e-11 * max(recorded$exit)) {
    abort("bad_rounding", "`resolution` is too small for these times: there ",
          "would be more than 1e11 steps. Use `rounding = \"none\"`.")
  }
  is_off <- function(offset) {
    recorded$failed & !is_whole((recorded$exit - offset) / step, 0.1)
  }
  offset <- Find(function(offset) !any(is_off(offset)),
                 c(0, min(recorded$exit[recorded$failed]) %% step))
  if (is.null(offset)) {
    abort("bad_rounding", "The failure times must lie on a grid of step ",
          format_number(step * prepared$scale, 4), " (`resolution`), but `x` ",
          "has ", describe_offenders(recorded$exit * prepared$scale, is_off(0),
                                     prepared$positions), ".")
  }
  offset
}

# Units censored at the `last` recorded time mark the end of the study, unless
# failures follow. `lower` holds the lower end of each unit's cell.
study_end <- function(recorded, last, lower, step) {
  last_cell <- max(lower[recorded$failed])
  margin <- step / 1e6
  if (last_cell < last - margin) {
    return(last)
  }
  if (last_cell > last + margin) {
    return(Inf)
  }
  # Rounding down hid how far into the last cell the study ran. Let it run for
  # as long as the fitted rate needs to give the failures there.
  at_risk <- lower > last_cell - margin
  share <- mean(recorded$failed[at_risk])
  last + min(step, -log1p(-share) * (mean_lifetime(recorded) + step / 2))
}

# Surv() drops a unit whose recorded exit is not after its entry. A unit that
# could have been lost in that way counts from the end of its entry's cell.
observable_entry <- function(entry, origin, below, step) {
  margin <- step / 1e6
  lower <- origin + floor((entry - origin + margin) / step) * step
  ifelse(entry > lower + below - margin, lower + step, entry)
}
