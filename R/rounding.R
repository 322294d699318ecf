# Places rounded times in their cells. The C++ core spreads them there.

# Returns the `direction`, and whether censoring and entry times may have been
# rounded too.
read_rounding <- function(rounding) {
  choices <- c("none", "nearest", "up", "down")
  if (length(rounding) != 2 || !is.character(rounding)) {
    return(list(direction = check_choice(rounding, "rounding", choices),
                censoring = TRUE))
  }
  direction <- unname(rounding["failures"])
  if (!isTRUE(rounding["censoring"] %in% c("none", direction)) ||
        is.na(direction)) {
    bad_argument("rounding", paste("one direction, or of the form c(failures =",
                                   "\"up\", censoring = \"none\")"), rounding)
  }
  list(direction = check_choice(direction, "rounding", choices),
       censoring = rounding[["censoring"]] != "none")
}

# Adds `grid` and the spread `lifetimes` to a prepared sample.
undo_rounding <- function(prepared, direction, step, local_rates = FALSE) {
  recorded <- prepared$recorded
  offset <- grid_offset(prepared, step)
  # The part of a cell that lies below the value recorded for it.
  below <- c(up = 1, nearest = 0.5, down = 0)[[direction]] * step
  on_grid <- function(times) offset + round((times - offset) / step) * step
  look_rounded <- function(times) {
    prepared$may_round_censoring && all(is_whole((times - offset) / step, 0.1))
  }
  lower <- on_grid(recorded$exit) - below
  is_impossible <- recorded$failed & lower + step < step / 1e6
  if (any(is_impossible)) {
    abort("bad_rounding", "A time rounded up cannot be zero, but `x` has ",
          describe_offenders(recorded$exit, is_impossible, prepared$positions),
          ". Were the times rounded \"down\" or to the \"nearest\" step?")
  }

  study <- study_end(recorded, lower, step, look_rounded)
  failed <- recorded$failed & !study$is_at_end
  is_rounded <- !study$is_at_end & (failed | study$censoring_is_rounded)
  middle <- (pmax(lower, 0) + pmin(lower + step, study$end)) / 2
  exit <- ifelse(is_rounded, middle,
                 ifelse(study$is_at_end, study$end, recorded$exit))
  entry <- recorded$entry
  if (prepared$truncated) {
    if (look_rounded(entry[entry > 0])) entry <- on_grid(entry)
    entry <- pmin(observable_entry(entry, offset - below, below, step), exit)
  }
  prepared$grid <- list(step = step, origin = offset - below, end = study$end,
                        censoring_is_rounded = study$censoring_is_rounded)
  prepared$lifetimes <- cpp_spread(
    list(entry = entry, exit = exit, failed = failed), prepared$grid,
    local_rates
  )
  prepared$failures <- sum(failed)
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

# Several units censored at the last recorded time mark the `end` of the study.
# `lower` holds the lower end of each unit's cell.
study_end <- function(recorded, lower, step, look_rounded) {
  censored <- recorded$exit[!recorded$failed]
  last <- max(censored, -Inf)
  is_last <- !recorded$failed & recorded$exit == last
  last_failed_cell <- max(lower[recorded$failed])
  margin <- step / 1e6
  study <- list(end = Inf, is_at_end = logical(length(lower)),
                censoring_is_rounded = look_rounded(censored))
  if (sum(is_last) < 2) {
    return(study)
  }
  if (!study$censoring_is_rounded && last_failed_cell < last - margin) {
    return(list(end = last, is_at_end = is_last,
                censoring_is_rounded = look_rounded(censored[censored < last])))
  }
  # Rounding hid how far into its last cell the study ran, and any guess would
  # read as a rise or a fall there. So it ends where that cell starts.
  last_cell <- lower[is_last][1]
  if (study$censoring_is_rounded && last_failed_cell < last_cell + margin) {
    study$end <- max(last_cell, 0)
    study$is_at_end <- lower > last_cell - margin
  }
  study
}

# Surv() drops a unit whose recorded exit is not after its entry. A unit that
# could have been lost in that way counts from the end of its entry's cell.
observable_entry <- function(entry, origin, below, step) {
  margin <- step / 1e6
  lower <- origin + floor((entry - origin + margin) / step) * step
  ifelse(entry > lower + below - margin, lower + step, entry)
}
