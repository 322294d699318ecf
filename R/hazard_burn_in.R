# Burn-in: from a fitted curve, a mission and three costs to a decision.

#' How long should units be burnt in?
#'
#' Finds how long to run new units before use, so that the weak ones fail where
#' that is cheap, and says what that saves. The answer rests on
#' [hazard_curve()], which by default assumes no law, and carries its
#' uncertainty. Burn-in can pay only if the hazard falls at first.
#'
#' Burning in for a time \eqn{b}, before a mission of length \eqn{\tau}, costs
#' \deqn{\frac{c_t \int_0^b S(u) du + c_e (1 - S(b)) +
#'   c_f (S(b) - S(b + \tau))}{S(b)}}{(c_t (integral of S from 0 to b) +
#'   c_e (1 - S(b)) + c_f (S(b) - S(b + tau))) / S(b)}
#' for each unit shipped, where \eqn{S} is the survival function. Units are
#' taken to age at the same pace in burn-in as in use. If burn-in ages them ten
#' times as fast, give a tenth of its cost as `cost_time`, and run them for a
#' tenth of the `time`.
#'
#' The time is chosen as [replacement_age()] chooses its age. **Act on
#' `saving_lower`**: if it is not positive, the data cannot show a saving. The
#' spline advises no time past the last age observed. A mission may end past it,
#' and the print then says so.
#'
#' Where weak units run out sharply and leave a constant hazard, the spline
#' rounds that corner. It then advises too long a burn-in, and its limits are
#' too hopeful: in simulations `saving_lower` was too high in up to a quarter of
#' the samples. So look at the plot, and prefer the shortest time that costs
#' nearly as little. If only the weak units ever fail, use a named `law` with
#' `cure = TRUE`.
#'
#' @inheritParams replacement_age
#' @param mission Positive number: how long a unit must work once it is shipped,
#'   such as the length of its warranty.
#' @param cost_time Number, zero or more: the cost of burning in one unit for
#'   one unit of time.
#' @param cost_early Number, zero or more: the cost of a failure in burn-in.
#' @param cost_failure Positive numbers: the cost of a failure in the mission.
#'   Give several to see how much the answer depends on it.
#' @return A list of class `burn_in`, or for groups a named list of them, of
#'   class `burn_in_groups`. The following have one value for each
#'   `cost_failure`, within each row of `newdata`:
#'   * `advice`: `"burn_in"` if some time saves at least 0.1% of the cost, and
#'     otherwise `"no_burn_in"`. (Under a known law, any saving counts.)
#'   * `time`: in the data's unit, or 0 if none pays.
#'   * `time_interval`: its `lower` and `upper` limits, as a matrix if there are
#'     several times.
#'   * `cost_rate`, `baseline_rate`: the cost for each unit shipped, with that
#'     burn-in and with none. `baseline_time` is 0.
#'   * `saving`, `saving_lower`: the share of the cost that is saved, and its
#'     one-sided lower bound.
#'   * `failed_early`, `failed_in_mission`, `baseline_failed`: the shares that
#'     fail in burn-in, in the mission after it, and in a mission without it.
#'   * `extrapolated`: whether the mission ends beyond the data.
#'   * `cost_failure`, and with `newdata`, `unit`.
#'
#'   `as.data.frame()` gives those as a table. The list also has `mission`,
#'   `cost_time`, `cost_early`, `level`, `note` (the cautions that are printed),
#'   `rates` (the numbers that are plotted) and the hazard's `curve`.
#' @references Block, H. W. and Savits, T. H. (1997). Burn-in. *Statistical
#'   Science* 12, 1--19.
#' @seealso [plot.burn_in()], and `vignette("named-laws")`.
#' @examples
#' # One unit in twenty is weak.
#' lot <- life_mixture(life_distribution("exponential", rate = 1 / c(20, 1e5)),
#'                     weights = c(0.05, 0.95))
#' burn_in(lot, mission = 1000, cost_time = 0.02, cost_early = 5,
#'         cost_failure = 200)
#'
#' # The same from a test of 1,000 units
#' set.seed(1)
#' hours <- rexp(1000, 1 / ifelse(runif(1000) < 0.05, 20, 1e5))
#' tested <- lifetimes(pmin(hours, 1500), hours < 1500)
#' plan <- burn_in(tested, 1000, 0.02, 5, 200)
#' plan
#' plot(plan)
#' @export
burn_in <- function(x, mission, cost_time, cost_early, cost_failure, ...,
                    level = 0.95, newdata = NULL, rounding = "none",
                    resolution = NULL, data, subset, na.action, weights, id,
                    cause, adjust, law = "spline", shape = NULL, cure = FALSE,
                    effect = NULL) {
  accept_pipe()
  frame <- environment()
  needed <- c("mission", "cost_time", "cost_early", "cost_failure")
  absent <- setdiff(needed, supplied(needed, frame))
  if (length(absent) > 0) {
    abort("bad_argument", "Give ", list_words(paste0("`", absent, "`")), ".")
  }
  read_cost <- function(name) {
    check_numbers(frame[[name]], name, "one number, zero or more",
                  function(x) x >= 0)
  }
  costs <- list(planned = 1, discount = 0, time = read_cost("cost_time"),
                early = read_cost("cost_early"),
                failure = check_positive(cost_failure, "cost_failure", FALSE))
  check_cases(length(costs$failure))
  level <- if (!missing(level)) check_curve_level(level)
  if (!missing(x) && inherits(x, "life_distribution")) {
    check_no_sample(frame, "burn_in()", "known law.", "newdata")
    costs$mission <- check_positive(in_unit(mission, "mission", NULL),
                                    "mission")
    return(burn_in_under_law(as_one_law(x, "x"), costs))
  }
  analyse_curves(curves_for(frame, level, "burn_in()"), function(curve) {
    costs$mission <- check_positive(in_curve_unit(mission, "mission", curve),
                                    "mission")
    decide_burn_in(curve, costs, newdata, level %||% curve$level)
  }, "burn_in_groups")
}

# Searches the times up to `longest`. `hazard_at` gives the estimate's
# cumulative hazard.
best_times <- function(life, costs, longest, settings, hazard_at) {
  # No longer burn-in can cost less than a failure.
  longest <- min(longest, max(costs$failure) / costs$time)
  found <- best_ages(life, costs,
                     c(youngest = 0, oldest = longest, baseline = 0), settings)
  times <- found$cases$age
  failed <- function(from, to) -expm1(hazard_at(from) - hazard_at(to))
  found$cases <- c(found$cases, list(
    failed_early = failed(0, times),
    failed_in_mission = failed(times, times + costs$mission),
    baseline_failed = failed(0 * times, costs$mission),
    is_longest = times == longest
  ))
  found
}

# Where a law holds at all ages, times are searched up to this multiple of the
# mission, or of the ages at which its units fail.
burn_in_reach <- 10

burn_in_under_law <- function(law, costs) {
  found <- best_times(
    known_law_draws(law), costs,
    burn_in_reach * max(costs$mission, usual_ages(list(law))),
    list(least_saving = 1e-9, level = 0.5),
    function(ages) law_cumulative(law, ages)
  )
  new_burn_in(list(found), NULL, costs, NULL, level = NA_real_,
              data.name = law$label, time_unit = NA_character_)
}

decide_burn_in <- function(curve, costs, newdata, level) {
  check_not_repaired(curve, "Burn-in, which throws out the units that fail,")
  if (curve$failures == 0) {
    abort("too_few_failures", "With no failures, the data say nothing of weak ",
          "units, so no burn-in can be advised.")
  }
  units <- read_units(curve, newdata)
  check_cases(length(units) * length(costs$failure))
  drawn <- with_draws(curve, level)
  drawn$level <- level
  last <- curve$ages[["to"]]
  found <- map_units(units, function(unit) {
    own <- best_times(
      list(modes = life_draws(drawn, unit), scale = curve$scale), costs,
      if (curve$law == "spline") last else
        burn_in_reach * max(costs$mission, last),
      list(least_saving = least_saving, level = level),
      function(ages) life_values(drawn, "cumulative_hazard", ages, unit)[1, ]
    )
    own$cases$extrapolated <- own$cases$age + costs$mission > last * (1 + 1e-12)
    own
  })
  cases <- join_cases(found)
  note <- c(
    if (curve$ages[["from"]] > 0) describe_unseen_start(curve, TRUE),
    if (any(cases$extrapolated)) describe_extrapolation(curve),
    if (curve$law == "spline" && any(cases$age > 0)) {
      paste("If the weak units run out sharply, the spline overstates the best",
            "time, and the bound on the saving can be too high: see ?burn_in.")
    },
    describe_doubts(curve, TRUE),
    if (is_string(curve$cause)) describe_one_cause(curve),
    if (is.null(newdata) && !is.null(curve$adjustment)) average_unit_note
  )
  new_burn_in(found, names(units), costs, note, level = level, curve = curve,
              data.name = curve$data.name, time_unit = curve$time_unit)
}

# `found` has a result of best_times() for each of the `units`.
new_burn_in <- function(found, units, costs, note, ...) {
  cases <- join_cases(found, units)
  rates <- join_rates(found)
  names(rates)[names(rates) == "age"] <- "time"
  if (any(cases$is_longest)) {
    note <- c(paste("The cost is still falling at the longest time that was",
                    "searched, so a longer burn-in may pay more."), note)
  }
  structure(
    c(list(time = cases$age, baseline_time = cases$baseline_age,
           time_interval = drop(cbind(lower = cases$lower,
                                      upper = cases$upper)),
           advice = ifelse(cases$age > 0, "burn_in", "no_burn_in")),
      cases[intersect(c("unit", burn_in_columns), names(cases))],
      list(mission = costs$mission, cost_time = costs$time,
           cost_early = costs$early, note = as.character(note), rates = rates,
           ...)),
    class = "burn_in"
  )
}

burn_in_columns <- c("cost_failure", "cost_rate", "saving", "saving_lower",
                     "baseline_rate", "failed_early", "failed_in_mission",
                     "baseline_failed", "extrapolated")

#' @rdname burn_in
#' @param row.names,optional Ignored.
#' @export
as.data.frame.burn_in <- function(x, row.names = NULL, optional = FALSE, ...) {
  check_frame_dots()
  interval <- matrix(x$time_interval, ncol = 2)
  list2DF(c(x[intersect("unit", names(x))], x[c("cost_failure", "time")],
            list(time_lower = interval[, 1], time_upper = interval[, 2]),
            x[c(burn_in_columns[-1], "advice")]))
}
