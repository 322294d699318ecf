# The forecast: from a fitted curve and a fleet to the failures to come.

#' How many will fail?
#'
#' Forecasts the failures in a fleet from now until each `horizon`. The limits
#' allow both for chance in the failures and for doubt about the hazard. The
#' forecast rests on [hazard_curve()], which by default assumes no law.
#'
#' A unit of age \eqn{a} fails within \eqn{h} with probability
#' \eqn{1 - S(a + h) / S(a)}, where \eqn{S} is the survival function. The
#' estimate adds these up under the fitted curve. The limits are quantiles of
#' the count over all the curve's draws. They involve no simulation, and so
#' repeat exactly. Under a known law, they are the binomial ones.
#'
#' Units are taken to fail independently, and to age as fast as time passes. If
#' ages are hours of use or distances, so is the horizon, and every unit gains
#' the same amount.
#'
#' @section The fleet:
#' By default the fleet is the data's units that have not failed, each at the
#' last age at which it was seen working. [lifetimes_from_dates()] and
#' [lifetimes_from_returns()] know which of them are still in service. Other
#' lifetimes cannot tell a retired unit from a working one, so give `fleet` if
#' some have gone.
#'
#' With groups, `fleet` is split by the grouping variables that it has. If it
#' has none, each group's curve is applied to the whole of it.
#'
#' Systems that are repaired can fail many times, and each failure is counted:
#' see [repairs].
#'
#' @section Beyond the data:
#' The oldest units soon reach ages that no unit has been seen at. There the
#' spline goes on as [life_model] describes, and its limits widen.
#' `extrapolated_share` says how much of the forecast that affects. No method
#' can foresee a wear-out that has not begun, so distrust a forecast in which
#' that share is large.
#'
#' @inheritParams replacement_age
#' @param x Lifetimes, as for [hazard_curve()]; a result of that function, of
#'   [ageing_profile()], [weibull_test()] or [lognormal_test()]; or one
#'   [life_distribution()], which needs a `fleet`.
#' @param horizon Positive numbers: how far ahead to count, in the data's unit.
#' @param fleet A data frame with each unit's `age` now, any covariates of
#'   `adjust`, and perhaps the `count` of units in each row. A unit of negative
#'   age enters service that much later.
#' @param renew `TRUE` or `FALSE`: whether a failed unit is replaced at once by
#'   a new one, which may fail in turn.
#' @param replace_at Positive number: the age at which a working unit is
#'   replaced by a new one. Units that are older already are replaced now.
#' @param until_age Positive number: the age after which failures do not count,
#'   as at the end of a warranty. A unit of that age leaves the fleet. A
#'   replacement starts again from age 0. The default is the `warranty` of
#'   [lifetimes_from_returns()], if there is one.
#' @param level Number from 0.5 to 0.999: the chance that the count lies within
#'   the limits. If `x` is a curve, the default is the curve's.
#' @param side String: `"both"`, or `"lower"` or `"upper"` for that limit
#'   alone, as a one-sided bound. The other is then 0 or `Inf`.
#' @return A list of class `failure_forecast`, or for groups a named list of
#'   them, of class `failure_forecast_groups`. The following have one value for
#'   each `horizon`, and `as.data.frame()` gives them as a table:
#'   * `estimate`: the expected number of failures from now until then.
#'   * `lower`, `upper`: the prediction limits of that number.
#'   * `planned`, `planned_lower`, `planned_upper`: with `replace_at`, the same
#'     for planned replacements.
#'   * `extrapolated_share`: the share of `estimate` that comes at ages outside
#'     those observed.
#'
#'   The list also has:
#'   * `fleet`: the units, with each one's `chance` of failing within the
#'     longest horizon, before it is replaced or leaves. Units from the data
#'     have their `row` in it. `as.data.frame(what = "units")` puts the
#'     likeliest first.
#'   * `modes`: with several failure modes, the `estimate` and `share` of each
#'     `mode` at each `horizon`. That is `as.data.frame(what = "modes")`.
#'   * `unreported`: for a warranty table with a `lag`, the failures that have
#'     happened but are not yet in it. They are part of `estimate`.
#'   * `units`, the size of the fleet; `renew`, `replace_at`, `until_age`,
#'     `level`, `side`, `note` (the cautions that are printed) and the hazard's
#'     `curve`.
#' @references Escobar, L. A. and Meeker, W. Q. (1999). Statistical prediction
#'   based on censored life data. *Technometrics* 41, 113--124.
#' @seealso [plot.failure_forecast()], and `vignette("decision")`.
#' @examples
#' set.seed(1)
#' age <- runif(300, 0, 12)
#' life <- rweibull(300, shape = 2.5, scale = 12)
#' fit <- hazard_curve(lifetimes(pmin(age, life), life < age))
#' forecast <- forecast_failures(fit, horizon = 1:3)
#' forecast
#' head(as.data.frame(forecast, what = "units"))
#'
#' # The budget of a policy
#' forecast_failures(fit, 1:3, renew = TRUE, replace_at = 7)
#'
#' # Claims on a two-year warranty, with sales still to come
#' sales <- data.frame(age = c(1.5, 0.5, -0.5), count = c(4000, 5000, 6000))
#' forecast_failures(life_distribution("weibull", shape = 1.3, scale = 30), 1,
#'                   fleet = sales, until_age = 2)
#' @export
forecast_failures <- function(x, horizon, fleet = NULL, renew = FALSE,
                              replace_at = Inf, until_age = Inf, level = 0.95,
                              ..., rounding = "none", resolution = NULL, data,
                              subset, na.action, weights, id, cause, adjust,
                              law = "spline", shape = NULL, cure = FALSE,
                              effect = NULL, side = "both") {
  accept_pipe()
  frame <- environment()
  if (length(supplied("horizon", frame)) == 0) {
    abort("bad_argument", "Give `horizon`: how far ahead to count failures.")
  }
  asked <- list(horizon = horizon, renew = check_flag(renew, "renew"),
                replace_at = replace_at, side = check_side(side))
  if (length(supplied("until_age", frame)) > 0) {
    asked$until_age <- until_age %||% NA
  }
  level <- if (length(supplied("level", frame)) > 0) check_curve_level(level)
  if (!missing(x) && inherits(x, "life_distribution")) {
    check_no_sample(frame, "forecast_failures()", "known law.")
    if (is.null(fleet)) {
      abort("no_fleet", "A known law has no units of its own. Give `fleet`, ",
            "such as `data.frame(age = 0, count = 100)`.")
    }
    return(new_forecast(list(law = as_one_law(x, "x")), check_fleet(fleet),
                        asked, level %||% 0.95))
  }
  curves <- curves_for(frame, level, "forecast_failures()")
  if (!is.null(fleet)) fleet <- check_fleet(fleet, variables_of(curves))
  for_curve <- function(curve, fleet) {
    new_forecast(list(curve = curve), fleet, asked, level %||% curve$level)
  }
  result <- if (is_grouped(curves)) {
    forecast_groups(curves, fleet, for_curve)
  } else {
    for_curve(curves, fleet)
  }
  forecasts <- if (is_grouped(result)) analysed(result) else list(result)
  if (is.null(fleet) && all(vapply(forecasts, `[[`, 0, "units") == 0)) {
    abort("no_fleet", "No unit of the data is still in service. Give the ",
          "units to forecast as `fleet`, such as ",
          "`data.frame(age = 0, count = 100)`.")
  }
  result
}

# The names of the covariates, and of the variables that make any groups.
variables_of <- function(curves) {
  first <- if (is_grouped(curves)) analysed(curves)[[1]] else curves
  c(first$adjustment$variables, names(attr(curves, "group_values")))
}

forecast_groups <- function(curves, fleet, for_curve) {
  fleets <- if (!is.null(fleet)) split_fleet(fleet, curves)
  for (i in which(is_analysed(curves))) curves[[i]]$own_fleet <- fleets[[i]]
  map_groups(curves, function(curve) {
    result <- for_curve(replace(curve, "own_fleet", NULL),
                        curve$own_fleet %||% fleet)
    if (!is.null(fleet) && is.null(fleets)) result$fleet_source <- "shared"
    result
  }, "failure_forecast_groups")
}

# More of either would take minutes.
most_horizons <- 1000
most_replacements <- 1e4

# The horizons and the policy, checked, and as numbers in the data's `unit`.
read_outlook <- function(asked, unit) {
  horizon <- in_unit(asked$horizon, "horizon", if (!is.na(unit)) unit)
  outlook <- list(
    horizon = check_positive(horizon, "horizon", FALSE), renew = asked$renew,
    replace_at = read_end_age(asked$replace_at, "replace_at", unit),
    until_age = read_end_age(asked$until_age, "until_age", unit)
  )
  if (length(outlook$horizon) > most_horizons) {
    abort("too_large", "`horizon` can have at most ",
          format_count(most_horizons), " values.")
  }
  if (max(outlook$horizon) / outlook$replace_at > most_replacements) {
    abort("too_large", "`horizon` can be at most ",
          format_count(most_replacements), " times `replace_at`.")
  }
  if (outlook$replace_at < Inf && outlook$replace_at > outlook$until_age) {
    abort("bad_argument", "No unit can reach `replace_at`, since each leaves ",
          "the fleet at `until_age`. Leave one of them out.")
  }
  outlook
}

read_end_age <- function(age, name, unit) {
  age <- in_unit(age, name, if (!is.na(unit)) unit)
  if (is.numeric(age) && isTRUE(age == Inf)) Inf else
    check_numbers(age, name, "one positive number, or Inf", function(x) x > 0)
}

# `model` has a `curve` or a `law`, and `table` is the user's fleet or NULL.
new_forecast <- function(model, table, asked, level) {
  curve <- model[["curve"]]
  time_unit <- curve$time_unit %||% NA_character_
  warranty <- curve$fleet$warranty
  asked$until_age <- asked$until_age %||% warranty$age %||% Inf
  outlook <- read_outlook(asked, time_unit)
  result <- c(
    if (is_repaired(curve)) {
      forecast_repairs(curve, table, outlook, level, asked$side)
    } else {
      forecast_units(model, table, outlook, level, asked$side)
    },
    list(level = level, side = asked$side,
         data.name = curve$data.name %||% model$law$label,
         time_unit = time_unit), model
  )
  result$modes <- mode_table(result, result[["mode_shares"]])
  result$note <- as.character(forecast_notes(result))
  result[c("mode_shares", "left_out", "joined")] <- NULL
  structure(result, class = "failure_forecast")
}

# Opens the limits that a one-sided forecast lacks.
with_side <- function(counts, side) {
  open <- switch(side, lower = "upper", upper = "lower", "none")
  for (name in names(counts)[endsWith(names(counts), open)]) {
    counts[[name]][] <- if (open == "lower") 0 else Inf
  }
  counts
}

# Modes that were fitted together divide their share by their failures so far.
mode_table <- function(forecast, shares) {
  curve <- forecast[["curve"]]
  causes <- if (!is.null(curve)) lapply(life_models(curve), `[[`, "causes")
  if (length(unlist(causes)) == 0) {
    return(NULL)
  }
  within <- unlist(lapply(causes, proportions))
  shares <- shares[rep(seq_along(causes), lengths(causes)), , drop = FALSE] *
    within
  list2DF(list(horizon = forecast$horizon[col(shares)],
               mode = names(within)[row(shares)],
               estimate = c(shares) * forecast$estimate[col(shares)],
               share = c(shares)))
}

#' @rdname forecast_failures
#' @param row.names,optional Ignored.
#' @param what String: the table to give, `"horizons"`, `"units"` or `"modes"`.
#' @export
as.data.frame.failure_forecast <- function(x, row.names = NULL,
                                           optional = FALSE, ...,
                                           what = "horizons") {
  check_frame_dots()
  switch(check_choice(what, "what", c("horizons", "units", "modes")),
    horizons = list2DF(x[intersect(c(
      "horizon", "estimate", "lower", "upper", "planned", "planned_lower",
      "planned_upper", "extrapolated_share"
    ), names(x))]),
    units = {
      rank <- if (is_repaired(x[["curve"]])) "expected" else "chance"
      x$fleet[order(-x$fleet[[rank]]), , drop = FALSE]
    },
    modes = x[["modes"]] %||%
      abort("bad_argument", "`what = \"modes\"` needs a forecast from several ",
            "failure modes, with no `cause`.")
  )
}
