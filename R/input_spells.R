# Joins start-stop rows, so that how a unit's life was split changes nothing.

# Adds the number of `units`. Rows that abut are joined, unless the covariates
# change there: then the earlier one `continues`. A join may pair two units'
# rows, so the `fleet` that is still in service is noted first.
join_spells <- function(sample) {
  sample$units <- sum(sample$count)
  if (!is.null(sample$id)) {
    sample$units <- sum(sample$count[!duplicated(sample$id)])
  }
  if (!sample$truncated || length(sample$lower) == 0) {
    return(sample)
  }
  sample$fleet <- units_in_service(sample)
  if (any(sample$lower < sample$upper & sample$upper < Inf)) {
    return(join_by_id(sample))
  }
  sample <- snap_spells(sample)
  # Each row of a register is a unit.
  has_unknown_units <- is.null(sample$id) && is.null(sample$in_service)
  if (has_unknown_units) warn_if_recurrent(sample)
  size <- length(sample$lower)
  ages <- c(sample$lower, sample$entry)
  place <- match(ages, ages)
  # Only rounding can tell one unit's exit and another's entry from a join.
  if (!is.null(sample$id) && sample$rounding$direction != "none") {
    place <- combined_key(place, rep(sample$id, 2))
  }
  # A unit that is in service has no later row.
  is_open <- sample$upper == Inf & !(sample$in_service %||% FALSE)
  unjoined <- function(keys, exits, entries) {
    own <- keys[seq_len(size)]
    other <- keys[-seq_len(size)]
    list(exits = less_matched(exits * is_open, own, entries, other) +
           exits * !is_open,
         entries = less_matched(entries, other, exits * is_open, own))
  }
  pattern <- sample$pattern %||% rep(1L, size)
  left <- unjoined(combined_key(place, rep(pattern, 2)), sample$count,
                   sample$count)
  ending <- unjoined(place, left$exits, left$entries)$exits
  if (has_unknown_units) {
    last_rows <- sample
    last_rows$count <- sample$count - joins_within_units(sample, ending)
    sample$units <- sum(last_rows$count)
    sample$fleet <- c(units_in_service(last_rows),
                      joined = sum(sample$count) - sample$units)
  }

  exits <- take_rows(sample, rep(seq_len(size), 2))
  exits$count <- c(ending, left$exits - ending)
  exits$continues <- rep(c(FALSE, TRUE), each = size)
  joined <- pair_in_order(exits, sample$entry, left$entries, pattern)
  joined$truncated <- max(joined$entry) > 0 || sample$missing > 0
  joined
}

# With inspections it matters which entry goes with which exit, since a unit's
# entry starts its first interval. So only a unit's own rows are joined.
join_by_id <- function(sample) {
  size <- length(sample$lower)
  sample$continues <- logical(size)
  if (is.null(sample$id)) {
    return(sample)
  }
  sample <- take_rows(sample, order(match(sample$id, sample$id), sample$entry))
  abuts <- sample$id[-1] == sample$id[-size] &
    sample$entry[-1] <= sample$lower[-size] * (1 + 1e-12)
  pattern <- sample$pattern %||% rep(1L, size)
  is_joined <- abuts & pattern[-1] == pattern[-size]
  sample$continues <- c(abuts, FALSE)
  joined <- take_rows(sample, which(!c(is_joined, FALSE)))
  joined$entry <- sample$entry[!c(FALSE, is_joined)]
  joined$truncated <- max(joined$entry) > 0
  joined
}

# Looks for rows that start just where the row above failed.
warn_if_recurrent <- function(sample) {
  failures <- utils::head(sample$upper, -1)
  resumed <- sum(sample$entry[-1] == failures)
  if (resumed >= 5 && resumed > 0.5 * sum(sample$entry > 0)) {
    warn("recurrent_events", count_of(resumed, "row"), " start at the age at ",
         "which the row above fails, as repeated failures of one unit do. ",
         "Each is taken as a new unit. For such failures, use ",
         "lifetimes_from_repairs().")
  }
}

# 0.1 + 0.2 and 0.3 are one age.
snap_spells <- function(sample) {
  ages <- c(sample$lower, sample$entry)
  order <- order(ages)
  sorted <- ages[order]
  is_last <- c(diff(sorted) > 1e-12 * sorted[-1], TRUE)
  ages[order] <- rep(sorted[is_last], diff(c(0, which(is_last))))
  is_exit <- seq_along(ages) <= length(sample$lower)
  sample$lower <- ages[is_exit]
  sample$entry <- ages[!is_exit]
  sample$upper <- ifelse(sample$upper < Inf, sample$lower, Inf)
  sample
}

combined_key <- function(first, second) {
  key <- first + as.double(length(first)) * match(second, second)
  match(key, key)
}

# What is left of each count once those of the same key cancel the others.
less_matched <- function(counts, keys, other_counts, other_keys) {
  size <- max(keys, other_keys)
  running <- c(0, cumsum(other_counts[order(other_keys)]))
  totals <- diff(running[c(1, cumsum(tabulate(other_keys, size)) + 1)])
  # Only the rows whose key has a match, in order of key.
  rows <- which(totals[keys] > 0)
  rows <- rows[order(keys[rows])]
  keys <- keys[rows]
  running <- cumsum(counts[rows])
  before <- (running - counts[rows])[match(keys, keys)]
  counts[rows] <- pmin(counts[rows], pmax(running - before - totals[keys], 0))
  counts
}

# Without `id`, an exit and an entry at one age may be two units. They count as
# one if no row runs through that age, or if nearly every late entry has one.
joins_within_units <- function(sample, ending) {
  joins <- sample$count - ending
  is_late <- sample$entry > min(sample$entry)
  if (sum(joins) < 0.95 * sum(sample$count[is_late])) {
    rows <- which(joins > 0)
    ages <- sample$lower[rows]
    through <- findInterval(ages, sort(sample$entry), left.open = TRUE) -
      findInterval(ages, sort(sample$lower))
    joins[rows[through != 0]] <- 0
  }
  joins
}

# Gives the earliest exits the earliest entries, within each pattern. Any
# pairing has the same units at risk, and this one does not depend on the rows.
pair_in_order <- function(exits, entries, counts, pattern) {
  by_entry <- order(pattern, entries)
  by_exit <- order(rep(pattern, 2), exits$lower, exits$upper, exits$continues)
  entered <- cumsum(counts[by_entry])
  left <- cumsum(exits$count[by_exit])
  ends <- sort(unique(c(0, entered, left)))
  starts <- ends[-length(ends)]
  joined <- take_rows(exits, by_exit[findInterval(starts, left) + 1])
  joined$entry <- entries[by_entry[findInterval(starts, entered) + 1]]
  joined$count <- diff(ends)
  joined
}

check_ids <- function(sample) {
  if (!anyDuplicated(sample$id)) {
    return(invisible())
  }
  order <- order(match(sample$id, sample$id), sample$entry)
  earlier <- order[-length(order)]
  later <- order[-1]
  has_failed <- if (is.null(sample$mode)) sample$upper < Inf else
    sample$mode > 0
  refuse <- function(is_bad, ...) {
    first <- match(TRUE, is_bad & sample$id[earlier] == sample$id[later])
    if (!is.na(first)) {
      rows <- sample$positions[c(earlier[first], later[first])]
      abort("bad_id", "The rows at positions ", list_words(rows), " have the ",
            "same `id`, ", describe_value(sample$id[later[first]]), ", but ",
            ...)
    }
  }
  refuse(sample$entry[later] < sample$lower[earlier] * (1 - 1e-12) |
           !sample$truncated,
         "their ages overlap. A unit's rows must follow one another, as ",
         "`Surv(start, stop, status)`.")
  refuse(has_failed[earlier], "the second comes after the unit's failure. For ",
         "the repeated failures of one system, use lifetimes_from_repairs().")
  refuse(sample$count[earlier] != sample$count[later],
         "their `weights` differ.")
}
