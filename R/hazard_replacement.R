# The replacement age: from a fitted curve and two costs to a decision.

#' When should units be replaced?
#'
#' Finds the age at which to replace units that have not yet failed, so that the
#' cost per unit of time is least, and says what that saves. No law is assumed:
#' the answer rests on [hazard_curve()], and carries its uncertainty.
#'
#' Replacing at age \eqn{t}, or at failure if that comes first, costs
#' \deqn{\frac{c_p S(t) + c_f (1 - S(t))}{\int_0^t S(u) du}}{
#'   (c_p S(t) + c_f (1 - S(t))) / integral of S from 0 to t}
#' per unit of time in the long run, where \eqn{S} is the survival function.
#' This assumes that a replacement is as good as new, that failures are noticed
#' at once, and that future costs are not discounted. With `cause`, it counts
#' that mode of failure alone, as though no other could end a unit's life.
#'
#' The age chosen has the least mean log cost rate over the curve's posterior.
#' Only observed ages are searched. The saving is measured against a *baseline*,
#' which is to run to failure. Where the data end while units are still working,
#' the cost of that is unknown, so the baseline is to replace at the last
#' observed age, and the print says so. If no age saves 0.1%, `age` is `Inf`.
#'
#' If every unit entered late, the costs continue the curve back to age 0, with
#' a warning. Where that leaves it open whether most units fail unseen, they are
#' instead for units that reach the earliest entry.
#'
#' A mix of unlike units can hide wear-out, so give what differs to `adjust`.
#'
#' Act on `saving_lower`: if it is not positive, the data cannot show a saving.
#' It allows for small samples, which tend to overstate wear-out.
#'
#' @inheritParams hazard_curve
#' @param x Lifetimes, as for [hazard_curve()]; a result of that function or of
#'   [ageing_profile()]; or one [life_distribution()], for the exact answer
#'   under a known law.
#' @param cost_planned Positive number: the cost of replacing a working unit.
#' @param cost_failure Positive numbers: the whole cost of a failure, its
#'   replacement included. Give several to see how much the answer depends on
#'   it. One that does not exceed `cost_planned` means "run to failure".
#' @param level Number from 0.5 to 0.999: the confidence of the interval and of
#'   the bound. If `x` is a curve, the default is the curve's.
#' @param newdata With `adjust`, a data frame of covariates, with a row for each
#'   kind of unit.
#' @return A list of class `replacement_age`, or for groups a named list of
#'   them, of class `replacement_age_groups`. The following have one value for
#'   each `cost_failure`, within each row of `newdata`:
#'   * `age`: in the data's unit, or `Inf` for "run to failure", as far as the
#'     data go.
#'   * `age_interval`: its `lower` and `upper` limits, as a matrix if there are
#'     several ages. An upper limit of `Inf` means that the best age may lie
#'     past the data, or that running to failure may be best.
#'   * `cost_rate`: the cost per unit of time at `age`, or the baseline's.
#'   * `saving`, `saving_lower`: the share of the baseline's cost that is saved,
#'     and its one-sided lower bound.
#'   * `baseline_age`, `baseline_rate`: the baseline, where `Inf` is to run to
#'     failure, and its cost rate.
#'   * `cost_failure`, and with `newdata`, `unit`.
#'
#'   `as.data.frame()` gives those as a table. The list also has `cost_planned`,
#'   `level`, `note` (the cautions that are printed), `rates` (the numbers that
#'   are plotted) and the hazard's `curve`.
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
#' @export
replacement_age <- function(x, cost_planned, cost_failure, ..., level = 0.95,
                            newdata = NULL, rounding = "none",
                            resolution = NULL, data, subset, na.action, weights,
                            id, cause, adjust) {
  accept_pipe()
  frame <- environment()
  if (missing(cost_planned) || missing(cost_failure)) {
    abort("bad_argument", "Give both `cost_planned` and `cost_failure`.")
  }
  costs <- read_costs(cost_planned, cost_failure)
  has_level <- !missing(level)
  level <- check_curve_level(level)
  fitted <- c("hazard_curve", "hazard_curve_groups", "ageing_profile",
              "ageing_profile_groups", "life_distribution")
  if (missing(x) || !inherits(x, fitted)) {
    x <- fit_hazards(read_samples(frame), level)
  } else {
    check_dots_empty("replacement_age()")
    check_no_sample(frame, inherits(x, "life_distribution"))
    x <- curve_of_profile(x)
  }
  if (inherits(x, "life_distribution")) {
    return(replace_under_law(as_one_law(x, "x"), costs))
  }
  decide <- function(curve) {
    decide_replacement(curve, costs, newdata,
                       if (has_level) level else curve$level)
  }
  if (inherits(x, "hazard_curve")) {
    return(decide(x))
  }
  map_groups(x, decide, "replacement_age_groups")
}

# Anything but a profile is left as it is.
curve_of_profile <- function(x) {
  if (inherits(x, "ageing_profile_groups")) {
    return(map_groups(x, curve_of_profile, "hazard_curve_groups"))
  }
  if (!inherits(x, "ageing_profile")) {
    return(x)
  }
  x[["curve"]] %||%
    abort("no_fit", "The profile of ", x$data.name, " has no hazard curve. ",
          "Give the lifetimes themselves.")
}

read_costs <- function(planned, failure) {
  costs <- list(planned = check_positive(planned, "cost_planned"),
                failure = check_positive(failure, "cost_failure", FALSE))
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

check_no_sample <- function(frame, is_law) {
  given <- supplied(c("rounding", "resolution", "data", "subset", "na.action",
                      "weights", "id", "cause", "adjust",
                      if (is_law) "newdata"), frame)
  if (length(given) > 0) {
    abort("bad_argument", "`", given[1], "` has no use when `x` is a ",
          if (is_law) "known law." else
            "fitted curve. Give it to hazard_curve().")
  }
}

# A Weibull shape fitted to d failures is too large by about 1.37 / d of itself,
# and its standard error is 0.78 / sqrt(d) of itself. The bound allows for that.
bound_level <- function(level, failures) {
  stats::pnorm(stats::qnorm(level) + 1.37 / 0.78 / sqrt(failures))
}

# `costs` come from read_costs().
decide_replacement <- function(curve, costs, newdata = NULL,
                               level = curve$level) {
  units <- read_units(curve, newdata)
  check_cases(length(units) * length(costs$failure))
  unseen <- max(vapply(units, unseen_hazard, 0, curve = curve))
  # If most units might have failed unseen, a guess at it would swamp the costs.
  skips_youth <- unseen > 1
  youth <- if (unseen > 0.01) describe_unseen_youth(curve, skips_youth)
  found <- map_units(units, function(unit) {
    decide_for_unit(unit, curve, costs, level, skips_youth)
  })
  cases <- do.call(Map, c(list(c), lapply(found, `[[`, "cases")))
  if (!is.null(names(units))) {
    cases$unit <- rep(names(units), each = length(costs$failure))
  }
  rates <- do.call(c, lapply(found, `[[`, "rates"))
  if (!is.null(youth)) warn("extrapolation", youth)
  is_early <- cases$age < curve$ages[["first_failure"]]
  note <- c(
    youth,
    if (any(is_early)) describe_early_age(curve),
    describe_doubts(curve),
    if (is_string(curve$cause)) describe_one_cause(curve),
    if (is.null(newdata) && !is.null(curve$adjustment)) average_unit_note
  )
  new_replacement(cases, rates, costs, note, level = level, curve = curve,
                  data.name = curve$data.name, time_unit = curve$time_unit)
}

decide_for_unit <- function(unit, curve, costs, level, skips_youth) {
  is_open <- curve$spline$ends_with_survivors || is_open_ended(
    curve, summarise_curve(curve, unit, 0.5,
                           cumulative_hazard = log(curve$spline$last))[[1]][1]
  )
  found <- cpp_replacement(curve$spline, unit, costs$planned / costs$failure,
                           is_open, skips_youth, level,
                           bound_level(level, curve$failures), shows_progress())
  per_time <- costs$failure / curve$scale
  ages <- matrix(exp(found$log_age) * curve$scale, 3)
  ages[abs(ages / curve$ages[["to"]] - 1) < 1e-12] <- curve$ages[["to"]]
  rates <- array(found$rates, c(3, length(found$searched), length(per_time)))
  list(
    cases = list(
      cost_failure = costs$failure, age = ages[1, ], lower = ages[2, ],
      upper = ages[3, ], cost_rate = found$cost_rate * per_time,
      saving = found$saving, saving_lower = found$saving_lower,
      baseline_age = rep(if (is_open) curve$ages[["to"]] else Inf, ncol(ages)),
      baseline_rate = found$baseline_rate * per_time
    ),
    rates = lapply(seq_along(per_time), function(i) {
      own <- rates[, , i] * per_time[i]
      list(age = exp(found$searched) * curve$scale, estimate = own[1, ],
           lower = own[2, ], upper = own[3, ])
    })
  )
}

# `cases` holds vectors, and `rates` a list of columns for each case.
new_replacement <- function(cases, rates, costs, note, ...) {
  interval <- drop(cbind(lower = cases$lower, upper = cases$upper))
  case <- rep(seq_along(rates), lengths(lapply(rates, `[[`, "age")))
  structure(
    c(list(age = cases$age, age_interval = interval),
      cases[setdiff(names(cases), c("age", "lower", "upper"))],
      list(cost_planned = costs$planned, note = as.character(note),
           rates = list2DF(c(list(case = case),
                             do.call(Map, c(list(c), rates)))), ...)),
    class = "replacement_age"
  )
}

#' @rdname replacement_age
#' @param row.names,optional Ignored.
#' @export
as.data.frame.replacement_age <- function(x, row.names = NULL, optional = FALSE,
                                          ...) {
  interval <- matrix(x$age_interval, ncol = 2)
  list2DF(c(
    x[intersect("unit", names(x))],
    list(cost_planned = rep(x$cost_planned, length(x$age))),
    x[c("cost_failure", "age")],
    list(age_lower = interval[, 1], age_upper = interval[, 2]),
    x[c("cost_rate", "saving", "saving_lower", "baseline_age", "baseline_rate")]
  ))
}
