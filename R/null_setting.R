# What a statistic's null distribution depends on, for the data at hand. Results
# keep this `setting`, so that a plot can draw the same null samples again.

# With over 10,000 failures in few intervals, the bootstrap pools them into
# 1,000 spacings, so that its cost does not grow with the counts.
shared_spacings_for <- function(observed) {
  is_grouped <- observed$in_intervals > 1e4 &&
    sum(observed$rows$upper < Inf) < observed$failures / 4
  if (is_grouped) 1000 else 0
}

# How many times to place the failures inside their intervals. When each unit is
# inspected once, the noise of a single placement costs a small sample up to a
# fifth of its power, so the statistic is averaged over several. That gains
# nothing if units have their own schedules, and is valid only for an
# exponential null.
placements_for <- function(observed) {
  is_averaged <- observed$family == "exponential" && observed$overlaps &&
    !has_own_schedules(observed) && has_wide_intervals(observed)
  if (is_averaged) min(ceiling(100 / observed$failures), 4) else 1
}

# Intervals count as wide above 5% of the mean. Narrower ones reduce the
# variance of a smooth statistic by less than a thousandth.
has_wide_intervals <- function(observed) {
  sqrt(observed$squared_widths / observed$failures) >
    0.05 * mean_watched(observed)
}

# Does the end of the study change the null law? It cuts the last spacings
# short, which looks like wear-out.
feels_stop <- function(observed) {
  observed$oldest > observed$last_failure &&
    is_felt_stop(observed$failures, observed$failures + observed$survivors,
                 has_fixed_stop(observed))
}

# If at most 15% of the units fail, failures are close to a Poisson process, and
# the law of complete samples holds. Otherwise a fixed stop matters up to 2,000
# failures, and ends that differ between units matter up to 100.
is_felt_stop <- function(failures, units, is_fixed) {
  is_small <- if (is_fixed) failures <= 2000 else
    failures <= 100 && failures < 0.7 * units
  failures > 0.15 * units && is_small
}

has_fixed_stop <- function(observed) {
  observed$survivors > 0 && observed$oldest_survivors == observed$survivors &&
    observed$oldest > observed$last_failure
}

# True for complete and Type II samples without ties. Their null law is exactly
# that of a complete sample with as many failures.
is_plain_sample <- function(observed) {
  observed$in_intervals + observed$ties == 0 &&
    observed$oldest_survivors == observed$survivors &&
    observed$oldest == observed$last_failure
}

# True if units were inspected several times, on different schedules. The rows
# show only the last two inspections, so the bootstrap must guess the others.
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

# The ages of the `statistics` are multiples of the mean lifetime.
null_model <- function(statistics, setting) {
  if (setting$kind == "spacings") {
    return(spacings_model(statistics, setting$size))
  }
  if (!is.null(setting$sizes)) {
    statistics <- lapply(statistics, with_pivot, setting$size, setting$sizes)
  }
  c(list(kind = setting$kind, statistics = statistics), setting$data)
}

# Roughly how many nanoseconds a replicate takes. `cost` gives the time of its
# statistics on a complete sample of a given size.
replicate_cost <- function(setting, cost) {
  data <- setting$data
  if (is.null(data)) {
    return(cost(setting$size))
  }
  rows <- length(data$rows$lower)
  terms <- ncol(data$covariates)
  if (terms == 0 && !data$overlaps && !isTRUE(setting$keeps_ends)) {
    rows <- min(rows, 100 + 8 * setting$size, 800 + setting$size)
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
  null_model(list(core_statistic(spec, setting$age, pivots = TRUE)), setting)
}
