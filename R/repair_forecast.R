# The failures to come in systems that are repaired. Given its record, a
# system's count is negative binomial, with the mean of its hazard times its
# factor.

# `table` is the user's fleet or NULL. Returns the fields of a forecast.
forecast_repairs <- function(curve, table, outlook, level, side) {
  if (outlook$renew) {
    check_not_repaired(curve, "`renew`", paste(
      "Each failure is repaired, and counted. For overhauls, give `replace_at`."
    ))
  }
  fleet <- repair_fleet(curve, table)
  model <- life_models(curve)[[1]]
  effects <- estimated_effects(model, fleet$covariates)[fleet$kind]
  # With `ends`, only the failures between those ages count.
  ahead <- function(horizon, ends = c(0, Inf)) {
    met_by(fleet$age, horizon, outlook, function(ages) {
      ages <- pmin(pmax(rep_len(ages, length(effects)), ends[1]), ends[2])
      estimated_hazards(model, ages / curve$scale, effects)
    })
  }
  weights <- fleet$count * (curve$failures > 0) *
    rate_factors(fleet$failures, fleet$expected, model[["variance"]] %||% 0)
  total <- function(...) {
    vapply(outlook$horizon,
           function(horizon) sum(weights * ahead(horizon, ...)), 0)
  }
  estimate <- total()
  unseen <- 1 - total(curve$ages[c("from", "to")]) / estimate
  own <- ahead(max(outlook$horizon)) * fleet$rate_factor
  fleet$table$expected <- own * max(estimate) /
    max(sum(own * fleet$count), 1e-300)
  fleet$table$chance <- -expm1(-fleet$table$expected)
  cells <- repair_cells(fleet, curve, outlook)
  c(outlook["horizon"], list(estimate = estimate),
    with_side(repair_limits(cells, curve, outlook,
                            level_of_side(level, side, curve)),
              side),
    count_overhauls(fleet, outlook),
    list(extrapolated_share = round(replace(unseen, estimate == 0, 0), 9)),
    outlook[-1], list(fleet = fleet$table, units = sum(fleet$count),
                      fleet_source = fleet$source))
}

# A fleet as in forecast_fleet.R, with each system's `failures` so far, those
# `expected`, and its `rate_factor`. One that the log lacks has no record.
repair_fleet <- function(curve, table) {
  systems <- curve$systems
  if (is.null(table)) {
    table <- data.frame(system = systems$system, age = systems$to, count = 1)
    fleet <- list(age = systems$to, count = table$count,
                  kind = curve$fleet$pattern,
                  covariates = curve$fleet$covariates, table = table,
                  source = "log")
    known <- seq_len(nrow(systems))
  } else {
    fleet <- given_fleet(table, curve)
    names <- table[["system"]] %||% NA
    if (!is.numeric(systems$system)) names <- clean_text(names)
    known <- rep_len(match(names, systems$system), nrow(table))
    known[table$count != 1] <- NA
  }
  record <- function(name, none) {
    replace(systems[[name]][known], is.na(known), none)
  }
  fleet[c("failures", "expected", "rate_factor")] <- list(
    record("failures", 0), record("expected", 0), record("rate_factor", 1)
  )
  fleet$from <- replace(systems$from[known], is.na(known), 0)
  fleet$to <- record("to", 0)
  shown <- c("failures", "rate_factor")
  fleet$table[shown] <- fleet[shown]
  fleet
}

# The `overhauls` of systems of these `ages` within the `horizon`, and their
# ages at its `start` and its `end`.
repair_course <- function(ages, horizon, outlook) {
  limit <- min(outlook$replace_at, outlook$until_age)
  start <- pmin(pmax(ages, 0), limit)
  end <- start + pmax(horizon + pmin(ages, 0), 0) * (ages < outlook$until_age)
  overhauls <- floor(end / outlook$replace_at + 1e-12) *
    (ages < outlook$until_age)
  list(start = start, overhauls = overhauls,
       end = if (outlook$replace_at < Inf) pmax(end - overhauls * limit, 0) else
         pmin(end, limit))
}

# The hazard that they meet. `cumulative` gives it from new, for each system,
# and may have a row for each system and a column for each draw.
met_by <- function(ages, horizon, outlook, cumulative) {
  course <- repair_course(ages, horizon, outlook)
  met <- cumulative(course$end) - cumulative(course$start)
  if (outlook$replace_at < Inf) {
    met <- met + course$overhauls *
      (cumulative(outlook$replace_at + 0 * ages) - cumulative(0 * ages))
  }
  pmax(met, 0)
}

count_overhauls <- function(fleet, outlook) {
  if (outlook$replace_at < Inf) {
    planned <- vapply(outlook$horizon, function(horizon) {
      sum(fleet$count * repair_course(fleet$age, horizon, outlook)$overhauls)
    }, 0)
    list(planned = planned, planned_lower = planned, planned_upper = planned)
  }
}

# For the draws, like systems are merged into about so many cells.
most_repair_cells <- 200

repair_cells <- function(fleet, curve, outlook) {
  rows <- which(fleet$count > 0)
  each <- c("age", "count", "kind", "failures", "from", "to")
  fleet[each] <- lapply(fleet[each], `[`, rows)
  if (length(rows) == 0) {
    return(NULL)
  }
  kinds <- merge_kinds(fleet$covariates, fleet$kind, fleet$count,
                       cell_budgets$coarse[["kinds"]], effect_metric(curve))
  bins <- max(most_repair_cells %/% nrow(kinds$covariates), 12)
  key <- if (length(rows) <= most_repair_cells) seq_along(rows) else Reduce(
    combined_key,
    list(age_bins(fleet$age, fleet$count, bins, outlook_breaks(outlook)),
         round(4 * log((fleet$to - fleet$from) / curve$ages[["to"]]))),
    kinds$kind
  )
  sums <- rowsum(cbind(count = 1, failures = fleet$failures, age = fleet$age,
                       from = fleet$from, to = fleet$to) * fleet$count,
                 key, reorder = FALSE)
  sums[, 3:5] <- sums[, 3:5] / sums[, "count"]
  c(as.list(data.frame(sums, row.names = NULL)),
    list(kind = kinds$kind[!duplicated(key)], covariates = kinds$covariates))
}

# The `lower` and `upper` limits at each horizon. In each draw the total is
# taken as negative binomial, with its own mean and variance.
repair_limits <- function(cells, curve, outlook, level) {
  if (is.null(cells)) {
    return(list(lower = 0 * outlook$horizon, upper = 0 * outlook$horizon))
  }
  curve <- with_draws(curve, level)
  variances <- life_models(curve)[[1]][["draw_variances"]] %||%
    numeric(draws_for(level))
  cumulative <- function(ages) {
    values <- matrix(0, length(ages), length(variances))
    for (own in split(seq_along(ages), cells$kind)) {
      values[own, ] <- t(life_values(curve, "cumulative_hazard", ages[own],
                                     cells$covariates[cells$kind[own[1]], ],
                                     level)[-1, ])
    }
    values
  }
  by_draw <- matrix(variances, length(cells$age), length(variances), TRUE)
  damping <- 1 + by_draw * (cumulative(cells$to) - cumulative(cells$from))
  limits <- vapply(outlook$horizon, function(horizon) {
    each <- pmin(met_by(cells$age, horizon, outlook, cumulative), 1e100) /
      damping
    means <- (cells$count + by_draw * cells$failures) * each
    mixed_count_quantiles(colSums(means), colSums(means * by_draw * each),
                          (1 + c(-1, 1) * level) / 2)
  }, numeric(2))
  list(lower = limits[1, ], upper = limits[2, ])
}

# Of an equal mixture of negative binomial laws, with these `means`, and
# variances that are larger by `excess`.
mixed_count_quantiles <- function(means, excess, shares) {
  sizes <- ifelse(excess > 0, means^2 / excess, Inf)
  vapply(shares, function(share) {
    reaches <- function(count) {
      chances <- stats::pnbinom(count, sizes, mu = pmin(means, 1e15))
      mean(chances) >= share - 1e-11
    }
    bracket <- c(-1, ceiling(min(stats::median(means), 1e15)))
    while (!reaches(bracket[2])) bracket <- c(bracket[2], 2 * bracket[2] + 1)
    while (diff(bracket) > max(1, 1e-12 * bracket[2])) {
      middle <- floor(mean(bracket))
      bracket[1 + reaches(middle)] <- middle
    }
    bracket[2]
  }, 0)
}
