# What a statistic's null distribution depends on, for the data at hand. Results
# keep this `setting`, so that a plot can draw the same null samples again.

# Past this many failures in intervals, a bootstrap sums them up in 1,000
# spacings, so that its cost does not grow with the counts.
shared_spacings_for <- function(observed) {
  is_grouped <- observed$in_intervals > 1e4 &&
    sum(observed$rows$upper < Inf) < observed$failures / 4
  if (is_grouped) 1000 else 0
}

# With one inspection a unit, the noise of a single placement costs a small
# sample up to a fifth of its power, so several are averaged. That gains nothing
# where the bootstrap must guess at the schedules, and it is only valid for the
# spacings of a constant hazard.
placements_for <- function(observed) {
  is_averaged <- observed$family == "exponential" && observed$overlaps &&
    !has_own_schedules(observed) && has_wide_intervals(observed)
  if (is_averaged) min(ceiling(100 / observed$failures), 4) else 1
}

# Narrower ones take less than a thousandth from a smooth statistic's variance.
has_wide_intervals <- function(observed) {
  sqrt(observed$squared_widths / observed$failures) >
    0.05 * mean_watched(observed)
}

# An end to the watch cuts the last spacings short, which looks like wear-out.
feels_stop <- function(observed) {
  observed$oldest > observed$last_failure &&
    is_felt_stop(observed$failures, observed$failures + observed$survivors,
                 has_fixed_stop(observed))
}

# Where nearly all survive, failures are a Poisson process and the plain law is
# exact. Ends that differ between units matter only in small samples.
is_felt_stop <- function(failures, units, is_fixed) {
  is_small <- if (is_fixed) failures <= 2000 else
    failures <= 100 && failures < 0.7 * units
  failures > 0.15 * units && is_small
}

has_fixed_stop <- function(observed) {
  observed$survivors > 0 && observed$oldest_survivors == observed$survivors &&
    observed$oldest > observed$last_failure
}

# Complete and Type II samples without ties have just the null law of their
# number of failures.
is_plain_sample <- function(observed) {
  observed$in_intervals + observed$ties == 0 &&
    observed$oldest_survivors == observed$survivors &&
    observed$oldest == observed$last_failure
}

# The bootstrap must then guess at the inspections that the rows do not show.
has_own_schedules <- function(observed) {
  rows <- observed$rows
  observed$overlaps && any(rows$upper < Inf & rows$lower > rows$entry)
}

is_complete_sample <- function(observed) {
  observed$survivors + observed$in_intervals == 0 &&
    max(observed$rows$entry) == 0
}

# `null` comes from choose_null(), and `size` counts the spacings. The setting's
# `kind` is "bootstrap", "conditional", or "spacings" for complete samples.
new_setting <- function(null, observed, size) {
  kind <- if (null %in% c("bootstrap", "conditional")) null else "spacings"
  setting <- list(kind = kind, size = size)
  if (kind == "spacings") {
    return(setting)
  }
  setting$data <- observed[c("rows", "covariates", "family", "overlaps")]
  setting$data$placements <- placements_for(observed)
  setting$data$shared_spacings <- shared_spacings_for(observed)
  if (setting$data$shared_spacings > 0) {
    setting$size <- setting$data$shared_spacings
  } else if (kind == "bootstrap" && observed$survivors > 0) {
    spread <- 5 * sqrt(min(size, observed$survivors + 1)) + 2
    setting$sizes <- size + c(-spread, min(spread, observed$survivors))
  }
  setting
}

# `statistics` have their ages in means.
null_model <- function(statistics, setting) {
  if (setting$kind == "spacings") {
    return(spacings_model(statistics, setting$size))
  }
  if (!is.null(setting$sizes)) {
    statistics <- lapply(statistics, with_pivot, setting$size, setting$sizes)
  }
  c(list(kind = setting$kind, statistics = statistics), setting$data)
}

# The rough nanoseconds of a replicate, whose statistics `cost` so much in
# lanes.
replicate_cost <- function(setting, cost) {
  data <- setting$data
  if (is.null(data)) {
    return(cost(setting$size))
  }
  rows <- length(data$rows$lower)
  terms <- ncol(data$covariates)
  if (terms == 0 && !data$overlaps && !isTRUE(setting$keeps_ends)) {
    rows <- min(rows, 100 + 8 * setting$size)
  }
  fitting <- (terms > 0 || data$overlaps) + (data$family != "exponential")
  250 * setting$size * data$placements + (40 + 400 * fitting) * rows +
    3 * nrow(data$covariates) * terms^2 + 2 * cost(setting$size)
}

setting_replicates <- function(setting, cost, B) {
  if (is.null(setting$data)) {
    return(choose_replicates(B, replicate_cost(setting, cost), least =
                               if (setting$size > 1e5) 199 else 999))
  }
  choose_replicates(B, replicate_cost(setting, cost), least = 199, most = 9999)
}

# The model behind a result's p-value.
setting_model <- function(spec, setting) {
  setting <- current_setting(setting)
  null_model(list(core_statistic(spec, setting$age, pivots = TRUE)), setting)
}

# Results of version 0.1.0 hold the failures spread over their cells, and an
# age in the data's unit.
current_setting <- function(setting) {
  if (!is.null(setting$kind)) {
    return(setting)
  }
  old <- setting$lifetimes
  if (is.null(old)) {
    return(list(kind = "spacings", size = setting$failures, age = setting$age))
  }
  rows <- list(entry = old$entry, lower = old$exit,
               upper = ifelse(old$failed, old$exit, Inf),
               count = rep(1, length(old$exit)), scale = 1)
  grid <- setting$grid
  if (length(grid) > 0) {
    start <- grid$origin + grid$step * (old$exit - grid$origin) %/% grid$step
    rows$lower[old$failed] <- pmax(start, old$entry)[old$failed]
    rows$upper[old$failed] <- pmin(start + grid$step, grid$end)[old$failed]
  }
  observed <- observe_rows(rows)
  c(new_setting("bootstrap", observed, setting$failures),
    list(age = setting$age * observed$failures / observed$time_at_risk))
}
