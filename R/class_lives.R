# A known law or a fitted curve, as the table on which the classes are judged.
#
# A `life` has `ages`, and three matrices with a column for each: `cumulative`,
# the hazard since the first age; `served`, the mean time worked until then; and
# `residual`, the mean life left. Their first row is the estimate, and the
# others are draws. A known law has one draw. The places `at` are the ages that
# are compared, and `pairs` those of used units and their missions.

new_life <- function(ages, cumulative) {
  found <- lapply(cpp_integrate_survival(ages, cumulative), matrix,
                  ncol = length(ages))
  list(ages = ages, cumulative = cumulative, served = found[[1]],
       residual = found[[2]])
}

law_life <- function(law, ages) {
  ages <- sort(unique(ages))
  hazards <- cummax(law_cumulative(law, ages))
  is_ended <- hazards == most_hazard
  hazards[!is_ended] <- hazards[!is_ended] - hazards[1]
  new_life(ages, matrix(hazards, 2, length(ages), byrow = TRUE))
}

curve_life <- function(curve, ages, unit) {
  ages <- sort(unique(ages))
  new_life(ages, life_values(curve, "cumulative_hazard", ages, unit,
                             given = ages[1]))
}

# Makes a life by `tabulate`, on the `ages` and all others that the inequalities
# need. Units are compared at the ages `used`, on missions as long.
compared_life <- function(tabulate, ages, at, used, t0) {
  pairs <- which(lower.tri(diag(length(used)), TRUE), TRUE)
  within_life <- function(used, mission) {
    both <- used + mission
    lapply(list(used = used, mission = mission, both = both), `[`,
           both <= max(at))
  }
  wanted <- list(pairs = within_life(used[pairs[, 1]], used[pairs[, 2]]))
  if (!is.null(t0)) {
    missions <- at[round(seq(1, length(at), length.out = min(length(at), 500)))]
    wanted$t0_pairs <- within_life(rep(t0, length(missions)), missions)
    wanted$t0_places <- t0 * c(1 - 1e-5, 1)
  }
  life <- tabulate(c(ages, at, unlist(wanted, use.names = FALSE)))
  places <- function(ages) match(ages, life$ages)
  c(life, rapply(wanted, places, how = "list"), list(at = places(at)))
}

# Besides the table, a life that is to be judged has:
#   at        the places that can show a class to fail
#   core      those over which it must hold, or NULL for a known law
#   at_tail   the places at which the mean life left is accurate
#   has_jumps whether a share of the units fail at one age
#   lacks     what it cannot tell, among the needs of `measure_table`
#   accuracy  the least departure that is no numerical error
#   least     a cumulative hazard that is as good as 0
judged_law <- function(law, t0 = NULL) {
  grid <- grid_of(law)
  at <- grid$ages[-1]
  top <- max(grid$cumulative[grid$cumulative < most_hazard])
  if (isTRUE(t0 >= max(at))) {
    abort("bad_argument", "`t0` is ", format_number(t0, 7), ", but the law ",
          law$label, " can be followed only to age ", format_number(max(at)),
          ".")
  }
  # Even steps in the share failed, in age, and along the grid.
  bulk <- grid_ages(grid, -log1p(1:40 / 40.04 * expm1(-top)))
  used <- unique(c(bulk, bulk[40] * 1:39 / 40,
                   at[round(seq(1, length(at), length.out = 20))]))
  life <- compared_life(function(ages) law_life(law, ages), 0, at, sort(used),
                        t0)
  # The tail that continues the table must count for next to nothing.
  is_accurate <- grid$cumulative[-1] <= max(top - 12, top / 3) |
    life$residual[1, 1] == Inf
  is_jump <- diff(grid$ages) <= narrowest_step * at &
    diff(grid$cumulative) > 1e-3
  c(life, list(at_tail = life$at[is_accurate | seq_along(at) == 1],
               has_jumps = any(is_jump & is_accurate),
               accuracy = law_accuracy(law), least = least_hazard))
}

# A class that holds is not claimed beyond the first and last so many failures,
# where a small sample says too little. validation/scoreboard.R chose this.
edge_failures <- 4

judged_curve <- function(curve, unit, t0 = NULL) {
  view <- seen_life(curve, unit)
  start <- view$start
  edge <- min(max(0.05, edge_failures / curve$failures), 0.25)
  core <- failure_ages(curve, unit, start, seq(edge, 1 - edge, length.out = 10))
  # A few early or late failures can break a class, as they can in the profile.
  few <- c(2, shortest_window * 4^(0:3)) / curve$failures
  few <- few[few < 0.6 * edge]
  at <- sort(unique(c(core, failure_ages(curve, unit, start, c(few, 1 - few)))))
  if (isTRUE(t0 <= start || t0 >= max(core))) {
    view$lacks <- c(view$lacks, "t0")
    t0 <- NULL
  }
  life <- compared_life(
    function(ages) curve_life(curve, ages, unit),
    supporting_ages(start, at, !"tail" %in% view$lacks), at,
    if (start == 0) core[unique(c(1, round(1:4 * length(core) / 5)))], t0
  )
  c(life, list(core = match(core, life$ages), at_tail = life$at,
               lacks = view$lacks, accuracy = 1e-6,
               least = 1e-6 / max(curve$units, 1)))
}

# The age at which a curve's life can `start`, and what it `lacks`. A named law
# is taken to hold at all ages.
seen_life <- function(curve, unit) {
  if (curve$law != "spline") {
    return(list(start = 0))
  }
  is_late <- unseen_hazard(curve, unit) > 0.01
  is_cut_short <- is_open_ended(curve, final_hazard(curve, unit)) ||
    rests_on_wide_interval(curve, unit)
  list(start = if (is_late) curve$ages[["from"]] else 0,
       lacks = c(if (is_late) "new", if (is_cut_short) "tail"))
}

# The ages that the integrals need, beside those that are compared.
supporting_ages <- function(start, at, has_tail) {
  spread <- max(diff(log(stats::quantile(at, c(0.2, 0.8)))), 1e-9)
  c(start, start + (at[1] - start) / c(16, 4, 2), subdivide(at, 2),
    if (has_tail) max(at) * exp(pmin(spread * (1.4^(1:20) - 1) / 8, 200)))
}

# The ages by which these `shares` of the failures had come. Where the data
# give too few, the fitted curve's are taken.
failure_ages <- function(curve, unit, start, shares) {
  last <- min(curve$ages[["to"]], wide_interval_start(curve))
  points <- do.call(rbind, lapply(life_models(curve), failure_points))
  points <- points[points[, 1] > start & points[, 1] <= last, , drop = FALSE]
  if (length(unique(points[, 1])) < 3) {
    ages <- start + (last - start) * seq(0, 1, by = 0.01)^2
    failed <- -expm1(-life_values(curve, "cumulative_hazard", ages, unit,
                                  given = start)[1, ])
    points <- cbind(ages[-1], pmax(diff(failed), 0) + 1e-12)
  }
  ages <- sort(unique(points[, 1]))
  counts <- rowsum(points[, 2], points[, 1])
  ranks <- (cumsum(counts) - counts / 2) / sum(counts)
  unique(stats::approx(ranks, ages, shares, rule = 2, ties = "ordered")$y)
}

# A model's failures, as ages and counts. Those in an interval are spread
# evenly, but not before a first inspection, where only the prior could place
# them.
failure_points <- function(model) {
  rows <- model$merged$rows
  is_failed <- rows$upper < Inf
  lower <- ifelse(rows$lower > 0, rows$lower, rows$upper)[is_failed]
  cbind(c(lower + outer(rows$upper[is_failed] - lower, 1:4 / 4)) * model$scale,
        rep(rows$count[is_failed], 4))
}
