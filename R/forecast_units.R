# The forecast for units that fail once: from a fleet to the C++ core, and back.

# The fields of a forecast for units that fail once.
forecast_units <- function(model, table, outlook, level, side) {
  curve <- model[["curve"]]
  fleet <- if (is.null(table)) default_fleet(curve) else
    given_fleet(table, curve)
  life <- forecast_life(model, level_of_side(level, side, curve))
  asked <- outlook
  outlook <- with_lag(outlook, fleet)
  cells <- fine_cells(fleet, life, outlook)
  parts <- forecast_parts(cells, life, outlook)
  counts <- forecast_counts(cells, life, outlook, life$level)
  fleet$table$chance <- failure_chances(fleet, life, outlook)
  c(asked["horizon"], with_side(counts, side),
    list(extrapolated_share = parts$extrapolated), asked[-1],
    list(fleet = fleet$table, units = sum(fleet$count),
         fleet_source = fleet$source, cells = cells, mode_shares = parts$shares,
         left_out = fleet$left_out, joined = fleet$joined),
    if (!is.null(outlook[["lag"]])) {
      outlook$horizon <- outlook$lag
      c(outlook[c("lag", "reported")],
        unreported = forecast_counts(cells, life, outlook, life$level)$estimate)
    })
}

# A warranty table with a `lag` has its fleet as it was that long ago. So the
# count starts there, and the claims already `reported` since are taken off.
with_lag <- function(outlook, fleet) {
  if (!isTRUE(fleet[["lag"]] > 0)) {
    return(outlook)
  }
  if (outlook$replace_at < Inf) {
    abort("bad_argument", "`replace_at` needs the fleet as it is now, which a ",
          "table with a `lag` does not give. Give it as `fleet`.")
  }
  outlook$horizon <- outlook$horizon + fleet$lag
  c(outlook, fleet[c("lag", "reported")])
}

# The `modes` of life_draws() for this `level` and their `scale`, with any
# `curve`.
forecast_life <- function(model, level) {
  curve <- model[["curve"]]
  if (is.null(curve)) {
    return(c(known_law_draws(model$law), level = level))
  }
  modes <- life_draws(curve, level = level)
  # With no failures the estimate is a hazard of 0.
  if (curve$failures == 0) modes[[1]]$estimate[1] <- -Inf
  list(modes = modes, scale = curve$scale, curve = curve, level = level,
       metric = effect_metric(curve))
}

outlook_for_core <- function(outlook, life) {
  list(horizons = outlook$horizon / life$scale, renews = outlook$renew,
       end = min(outlook$replace_at, outlook$until_age) / life$scale,
       replaces = outlook$replace_at < Inf)
}

# The ages at which a unit's counts jump, or start from 0.
outlook_breaks <- function(outlook) {
  c(0, -outlook$horizon, outlook$until_age, if (outlook$replace_at < Inf) {
    c(outlook$replace_at, -outlook$horizon %% outlook$replace_at)
  })
}

# The ages from which units pass the end of the data.
unseen_breaks <- function(outlook, life) {
  life$curve$ages[["to"]] - outlook$horizon
}

# Each horizon's breaks add cells. So many are taken a batch at a time, or the
# cost would grow as the square of their number. The longest come first, since
# they may be refused.
horizon_batches <- function(outlook, size = 40) {
  order <- order(-outlook$horizon)
  split(order, (seq_along(order) - 1) %/% size)
}

# NULL if no unit counts.
fine_cells <- function(fleet, life, outlook) {
  fleet$count[fleet$age >= outlook$until_age] <- 0
  if (any(fleet$count > 0)) {
    merge_cells(fleet, cell_budgets[[if (outlook$renew) "renewed" else "fine"]],
                c(outlook_breaks(outlook), unseen_breaks(outlook, life)),
                life$metric)
  }
}

check_renewals <- function(found) {
  if (!is.null(found$reason)) {
    abort("too_large", "With `renew`, `horizon` can be at most 1,000 times ",
          "the interquartile range of life. Is it in the data's unit?")
  }
  found
}

forecast_counts <- function(cells, life, outlook, level) {
  names <- c("estimate", "lower", "upper", if (outlook$replace_at < Inf) {
    c("planned", "planned_lower", "planned_upper")
  })
  values <- array(0, c(3, length(outlook$horizon), length(names) / 3))
  if (!is.null(cells)) {
    for (own in horizon_batches(outlook)) {
      batch <- replace(outlook, "horizon", list(outlook$horizon[own]))
      coarse <- merge_cells(cells, cell_budgets$coarse, outlook_breaks(batch),
                            life$metric)
      values[, own, ] <- check_renewals(cpp_forecast(
        life$modes, fleet_for_core(cells, life), fleet_for_core(coarse, life),
        outlook_for_core(batch, life), level
      ))$intervals
    }
    if (!outlook$renew) values[, , 1] <- pmin(values[, , 1], sum(cells$count))
    values[, , 1] <- pmax(values[, , 1] - (outlook[["reported"]] %||% 0), 0)
  }
  columns <- matrix(aperm(values, c(2, 1, 3)), ncol = length(names))
  stats::setNames(lapply(seq_along(names), function(j) columns[, j]), names)
}

# For each horizon, the share that is `extrapolated`, and a column of `shares`
# with a row for each of the curve's models.
forecast_parts <- function(cells, life, outlook) {
  curve <- life$curve
  models <- length(life$modes)
  parts <- matrix(0, models + 1, length(outlook$horizon))
  if (!is.null(cells) && !is.null(curve)) {
    # Any constant hazard serves to share out a forecast of no failures.
    if (curve$failures == 0) life$modes <- life_draws(curve)
    for (own in horizon_batches(outlook)) {
      batch <- replace(outlook, "horizon", list(outlook$horizon[own]))
      coarse <- merge_cells(cells, cell_budgets$coarse, c(
        outlook_breaks(batch), unseen_breaks(batch, life)
      ), life$metric)
      parts[, own] <- check_renewals(cpp_failure_parts(
        life$modes, fleet_for_core(coarse, life), outlook_for_core(batch, life),
        curve$ages[["from"]] / life$scale, curve$ages[["to"]] / life$scale
      ))$parts
    }
  }
  totals <- colSums(parts[seq_len(models), , drop = FALSE])
  shares <- pmin(pmax(sweep(parts, 2, replace(totals, totals == 0, 1), `/`), 0),
                 1)
  list(extrapolated = round(shares[models + 1, ], 9),
       shares = shares[seq_len(models), , drop = FALSE])
}

failure_chances <- function(fleet, life, outlook) {
  order <- order(fleet$kind, method = "radix")
  fleet[c("age", "count", "kind")] <- lapply(fleet[c("age", "count", "kind")],
                                             `[`, order)
  replace(numeric(length(order)), order, cpp_failure_chances(
    life$modes, fleet_for_core(fleet, life), outlook_for_core(outlook, life)
  ))
}
