# The replacement age: from a fitted curve and two costs to a decision.

#' When should units be replaced?
#'
#' Finds the age at which to replace units that have not yet failed, so that the
#' cost per unit of time is least, and says what that saves. The answer rests on
#' [hazard_curve()], which by default assumes no law, and carries its
#' uncertainty.
#'
#' Replacing at age \eqn{t}, or at failure if that comes first, costs
#' \deqn{\frac{c_p S(t) + c_f (1 - S(t))}{\int_0^t S(u) du}}{
#'   (c_p S(t) + c_f (1 - S(t))) / integral of S from 0 to t}
#' per unit of time in the long run, where \eqn{S} is the survival function.
#' This assumes that a replacement is as good as new, and that failures are
#' noticed at once. With `discount`, each cost and each moment of service counts
#' at its present value, so the cost rate is the steady payment that is worth
#' the same as the policy. With `cause`, only that mode of failure counts, as
#' though no other could end a unit's life.
#'
#' The advised age has the least cost on average over the estimated curve and
#' the others that fit the data. Its cost rate and saving are the estimated
#' curve's, and their limits come from the others. **Act on `saving_lower`**: if
#' it is not positive, the data cannot show a saving. The best age's interval
#' says where that age may lie, and some ages within it can cost much more. To
#' pick a convenient age, use the printed range of those that cost at most 2%
#' more than the advised one.
#'
#' A mix of unlike units can hide wear-out, so give what differs to `adjust`.
#' For systems that are repaired, this gives the age of overhaul: see [repairs].
#'
#' @section The three kinds of advice:
#' * `"replace"`: some age saves at least 0.1% of the baseline's cost. (Under a
#'   known law, any saving counts.)
#' * `"run_to_failure"`: no age does.
#' * `"not_before"`: no age that was observed does, but the data end while more
#'   than a twentieth of the units would still be working. An older age may yet
#'   pay. `guide_age` is the best one if the curve goes on as it was going.
#'
#' @section Beyond the data:
#' Unless `extrapolate` is `TRUE`, only observed ages are searched. The saving
#' is measured against a *baseline*, which is to run to failure. Where the data
#' end too soon to tell the cost of that, the baseline is to replace at the last
#' observed age, and the print says so.
#'
#' If every unit entered late, the costs continue the curve back to age 0, with
#' its uncertainty and a warning.
#'
#' @template model
#' @param x Lifetimes, as for [hazard_curve()]; a result of that function, of
#'   [ageing_profile()], [weibull_test()] or [lognormal_test()]; or one
#'   [life_distribution()], for the exact answer under a known law.
#' @param cost_planned Positive number: the cost of replacing a working unit.
#' @param cost_failure Positive numbers: the whole cost of a failure, its
#'   replacement included. Give several to see how much the answer depends on
#'   it. One that does not exceed `cost_planned` means "run to failure".
#' @param level Number from 0.5 to 0.999: the confidence of the interval and of
#'   the bound. If `x` is a curve, the default is the curve's.
#' @param newdata With `adjust`, a data frame of covariates, with a row for each
#'   kind of unit.
#' @param extrapolate `TRUE` or `FALSE`: whether to search ages that were not
#'   observed. The default is `FALSE` for the spline, and `TRUE` for a named
#'   law.
#' @param discount Number, zero or more: the continuous rate of interest per
#'   unit of time. For 4% a year on ages in days, that is `0.04 / 365`.
#' @return A list of class `replacement_age`, or for groups a named list of
#'   them, of class `replacement_age_groups`. The following have one value for
#'   each `cost_failure`, within each row of `newdata`:
#'   * `advice`: `"replace"`, `"not_before"` or `"run_to_failure"`.
#'   * `age`: in the data's unit, or `Inf` unless the advice is `"replace"`.
#'   * `age_interval`: its `lower` and `upper` limits, as a matrix if there are
#'     several ages. An upper limit of `Inf` means that the best age may lie
#'     past the data, or that running to failure may be best.
#'   * `cost_rate`: the cost per unit of time at `age`, or the baseline's.
#'   * `saving`, `saving_lower`: the share of the baseline's cost that is saved,
#'     and its one-sided lower bound.
#'   * `baseline_age`, `baseline_rate`: the baseline, where `Inf` is to run to
#'     failure, and its cost rate.
#'   * `guide_age`: for `"not_before"`, the extrapolated best age, or `Inf` if
#'     none would pay. It is `NA` for other advice, and if the cost is least
#'     just where the data end.
#'   * `extrapolated`: whether the age or the baseline's cost lies beyond the
#'     data.
#'   * `cost_failure`, and with `newdata`, `unit`.
#'
#'   `as.data.frame()` gives those as a table. The list also has `cost_planned`,
#'   `discount`, `level`, `note` (the cautions that are printed), `rates` (the
#'   numbers that are plotted) and the hazard's `curve`.
#' @references Barlow, R. E. and Proschan, F. (1965). *Mathematical Theory of
#'   Reliability*. Wiley.
#' @seealso [plot.replacement_age()], and `vignette("decision")`.
#' @examples
#' set.seed(1)
#' hours <- rweibull(60, shape = 2.5, scale = 1000)
#' decision <- replacement_age(hours, cost_planned = 1, cost_failure = 5)
#' decision
#' plot(decision)
#' replacement_age(hours, cost_planned = 1, cost_failure = c(1.5, 3, 10))
#'
#' law <- life_distribution("weibull", shape = 2.5, scale = 1000)
#' replacement_age(law, cost_planned = 1, cost_failure = 5)
#' replacement_age(law, cost_planned = 1, cost_failure = 5, discount = 1e-3)
#' @export
replacement_age <- function(x, cost_planned, cost_failure, ..., level = 0.95,
                            newdata = NULL, rounding = "none",
                            resolution = NULL, data, subset, na.action, weights,
                            id, cause, adjust,
                            law = "spline", shape = NULL, extrapolate = NULL,
                            discount = 0, cure = FALSE, effect = NULL) {
  accept_pipe()
  frame <- environment()
  if (length(supplied(c("cost_planned", "cost_failure"), frame)) < 2) {
    abort("bad_argument", "Give both `cost_planned` and `cost_failure`.")
  }
  costs <- read_costs(cost_planned, cost_failure, discount)
  level <- if (!missing(level)) check_curve_level(level)
  if (!missing(x) && inherits(x, "life_distribution")) {
    check_no_sample(frame, "replacement_age()", "known law.", "newdata")
    return(replace_under_law(as_one_law(x, "x"), costs))
  }
  curves <- curves_for(frame, level, "replacement_age()")
  analyse_curves(curves, function(curve) {
    decide_replacement(curve, costs, newdata,
                       read_view(curve, level, extrapolate))
  }, "replacement_age_groups")
}

read_costs <- function(planned, failure, discount = 0) {
  costs <- list(planned = check_positive(planned, "cost_planned"),
                failure = check_positive(failure, "cost_failure", FALSE),
                discount = check_numbers(discount, "discount",
                                         "one number, zero or more",
                                         function(x) x >= 0))
  if (max(abs(log10(costs$failure) - log10(costs$planned))) > 12) {
    abort("too_large", "`cost_planned` and `cost_failure` can differ by a ",
          "factor of at most 1e12.")
  }
  check_cases(length(costs$failure))
  costs
}

check_cases <- function(count, most = 1e4) {
  if (count > most) {
    abort("too_large", "One call can decide for at most ", format_count(most),
          " costs of failure and rows of `newdata` together, not ",
          format_count(count), ".")
  }
}

# An estimated saving below this share is no reason to replace anything.
least_saving <- 1e-3

# Asks the C++ core. `life` has the `modes` of life_draws() and their `scale`,
# and `ages` those of the question, in the data's unit. Returns the `cases` as
# vectors, and a list of `rates` for each. `costs` with a `mission` ask about
# burn-in.
best_ages <- function(life, costs, ages, settings) {
  burn_in <- list(mission = (costs$mission %||% 0) / life$scale,
                  cost_time = (costs$time %||% 0) * life$scale,
                  cost_early = costs$early %||% 0)
  found <- cpp_replacement(life$modes, c(
    list(planned_costs = costs$planned / costs$failure,
         discount = costs$discount * life$scale),
    as.list(log(ages / life$scale)), settings, burn_in
  ))
  per_time <- costs$failure / if (burn_in$mission > 0) 1 else life$scale
  best <- matrix(exp(found$log_age) * life$scale, 3)
  # Logarithms must not move an age that the user will recognise.
  for (age in ages[ages > 0]) best[which(abs(best / age - 1) < 1e-12)] <- age
  rates <- array(found$rates, c(3, length(found$shown), length(per_time)))
  cases <- list(
    cost_failure = costs$failure, age = best[1, ], lower = best[2, ],
    upper = best[3, ], cost_rate = found$cost_rate * per_time,
    saving = found$saving, saving_lower = found$saving_lower,
    baseline_age = rep(ages[["baseline"]], length(per_time)),
    baseline_rate = found$baseline_rate * per_time,
    guide_age = rep(NA_real_, length(per_time)),
    extrapolated = logical(length(per_time))
  )
  list(
    cases = c(cases, list(advice = advice_of(cases, costs$planned))),
    rates = lapply(seq_along(per_time), function(i) {
      own <- matrix(rates[, , i], 3) * per_time[i]
      list(age = exp(found$shown) * life$scale, estimate = own[1, ],
           lower = own[2, ], upper = own[3, ])
    })
  )
}

# `found` has a result of best_ages() for each kind of unit. `units` names them,
# or is NULL.
join_cases <- function(found, units = NULL) {
  cases <- do.call(Map, c(list(c), lapply(unname(found), `[[`, "cases")))
  cases$unit <- rep(units, each = length(cases$age) / length(found))
  cases
}

join_rates <- function(found) {
  rates <- do.call(c, lapply(found, `[[`, "rates"))
  case <- rep(seq_along(rates), lengths(lapply(rates, `[[`, "age")))
  list2DF(c(list(case = case), do.call(Map, c(list(c), rates))))
}

replace_under_law <- function(law, costs) {
  life <- known_law_draws(law)
  found <- best_ages(
    life, costs,
    c(youngest = 0, oldest = Inf, baseline = Inf),
    list(least_saving = 1e-9, level = 0.5)
  )
  new_replacement(found$cases, join_rates(list(found)), costs, NULL,
                  level = NA_real_, data.name = law$label,
                  time_unit = NA_character_)
}

# `costs` come from read_costs(), and `view` from read_view().
decide_replacement <- function(curve, costs, newdata = NULL,
                               view = read_view(curve)) {
  if (curve$failures == 0) {
    abort("too_few_failures", "With no failures, the data set no limit to how ",
          "long the units last, so no age can be advised. For a cautious one, ",
          "give the lower limit of the scale, from confint(), to ",
          "life_distribution().")
  }
  units <- read_units(curve, newdata)
  check_cases(length(units) * length(costs$failure))
  drawn <- with_draws(curve, view$level)
  drawn$level <- view$level
  found <- map_units(units, function(unit) {
    decide <- if (is_repaired(curve)) overhaul_for_unit else decide_for_unit
    decide(drawn, unit, costs, view$extrapolate)
  })
  cases <- join_cases(found, names(units))
  unseen <- max(vapply(units, unseen_hazard, 0, curve = drawn))
  late <- if (unseen > 0.01) describe_unseen_start(curve, view$extrapolate)
  if (!is.null(late) && !view$extrapolate) warn("extrapolation", late)
  note <- c(
    late,
    if (any(cases$extrapolated)) describe_extrapolation(curve),
    describe_missing_guide(cases),
    if (any(cases$age < curve$ages[["first_failure"]]) && !view$extrapolate) {
      describe_early_age(curve)
    },
    describe_doubts(curve, rounding_matters(drawn, cases, units, costs, view)),
    describe_variation(curve),
    if (is_string(curve$cause)) describe_one_cause(curve),
    if (is.null(newdata) && !is.null(curve$adjustment)) average_unit_note
  )
  new_replacement(cases, join_rates(found), costs, note,
                  level = view$level, curve = curve,
                  data.name = curve$data.name, time_unit = curve$time_unit)
}

decide_for_unit <- function(curve, unit, costs, extrapolate) {
  last <- curve$ages[["to"]]
  is_open <- is_open_ended(curve, final_hazard(curve, unit))
  life <- list(modes = life_draws(curve, unit), scale = curve$scale)
  search <- function(youngest, oldest, baseline) {
    best_ages(life, costs, c(youngest = youngest, oldest = oldest,
                             baseline = baseline),
              list(least_saving = least_saving, level = curve$level))
  }
  if (extrapolate) {
    found <- search(0, Inf, Inf)
    ages <- found$cases$age
    found$cases$extrapolated <- is_open |
      (ages < Inf & is_unobserved(curve, ages))
    return(found)
  }
  found <- search(curve$ages[["from"]], last, if (is_open) last else Inf)
  is_unsettled <- found$cases$advice == "not_before"
  if (any(is_unsettled)) {
    beyond <- search(last, Inf, Inf)$cases
    # An age that saves nothing on the last one is no guide.
    is_cheaper <- beyond$age == Inf |
      beyond$cost_rate < found$cases$baseline_rate * (1 - least_saving)
    guides <- ifelse(is_cheaper, beyond$age, NA)
    found$cases$guide_age[is_unsettled] <- guides[is_unsettled]
  }
  found
}

# A change in the advised age below this share would change no policy.
harmless_shift <- 0.05

# Would the advice change if times that look rounded had been?
rounding_matters <- function(curve, cases, units, costs, view) {
  differs <- function(model) {
    version <- with_draws(with_models(curve, list(model)))
    other <- join_cases(lapply(units, function(unit) {
      decide_for_unit(version, unit, costs, view$extrapolate)
    }))
    is_close <- other$age == cases$age |
      abs(log(other$age / cases$age)) < harmless_shift
    !all(is_close & (other$saving_lower > 0) == (cases$saving_lower > 0))
  }
  is.null(curve$if_rounded) || !is.null(Find(differs, curve$if_rounded))
}

advice_of <- function(cases, planned) {
  is_unsettled <- cases$baseline_age < Inf & planned < cases$cost_failure
  ifelse(cases$age < Inf, "replace",
         ifelse(is_unsettled, "not_before", "run_to_failure"))
}

new_replacement <- function(cases, rates, costs, note, ...) {
  interval <- drop(cbind(lower = cases$lower, upper = cases$upper))
  structure(
    c(list(age = cases$age, age_interval = interval),
      cases[setdiff(names(cases), c("age", "lower", "upper", "advice"))],
      list(advice = cases$advice, cost_planned = costs$planned,
           discount = costs$discount, note = as.character(note), rates = rates,
           ...)),
    class = "replacement_age"
  )
}

#' @rdname replacement_age
#' @param row.names,optional Ignored.
#' @export
as.data.frame.replacement_age <- function(x, row.names = NULL, optional = FALSE,
                                          ...) {
  x <- upgrade(x)
  check_frame_dots()
  interval <- matrix(x$age_interval, ncol = 2)
  list2DF(c(
    x[intersect("unit", names(x))],
    list(cost_planned = rep(x$cost_planned, length(x$age))),
    x[c("cost_failure", "age")],
    list(age_lower = interval[, 1], age_upper = interval[, 2]),
    x[c("cost_rate", "saving", "saving_lower", "baseline_age", "baseline_rate",
        "advice", "guide_age", "extrapolated")]
  ))
}
