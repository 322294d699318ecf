# One page for someone who will decide.

#' Summarise a profile for a decision
#'
#' Gives one page to hand on: how the hazard changes, the B10, median and mean
#' lives, which law the data prefer, and how many failures to expect among the
#' units in service. With both costs it also says when to replace. If it can
#' show a saving, the forecast is then for that policy.
#'
#' `plot()` draws the page, with one page for each group. `as.data.frame()`
#' gives its numbers. In R Markdown it prints as formatted text and tables.
#'
#' @details
#' The lives, the forecast and the decision come from the profile's
#' [hazard_curve()], and so assume none of the laws. Lives beyond the data are
#' marked as extrapolated.
#'
#' Every named law is fitted, with and without a cured share. They are ranked by
#' AIC, and a gap of under 2 is reported as too close to call. The exponential,
#' the Weibull and the lognormal are also tested by Anderson and Darling's
#' statistic, as in [exponential_test()] and [weibull_test()], from the
#' profile's own seed. The exponential is also ruled out by an overall trend,
#' since that is the test against the Weibull. Another law is tested only if it
#' would be preferred. Its test ignores that the shape was fitted, and so rules
#' it out less readily.
#'
#' @param object A result of [ageing_profile()].
#' @param cost_planned,cost_failure,discount,newdata As in [replacement_age()].
#'   Give both costs, or neither.
#' @param until_age As in [forecast_failures()].
#' @param horizon Positive numbers: how far ahead to forecast. The default is a
#'   round number up to a tenth of the oldest age. For a fleet or a policy of
#'   your own, use [forecast_failures()].
#' @param ... Must be empty. A misspelt argument is an error.
#' @return A list of class `ageing_summary`, or for groups a named list of them,
#'   of class `ageing_summary_groups`.
#'   * `profile`: the profile.
#'   * `lives`: the B10 and median lives, as `quantile()` of a [hazard_curve()]
#'     gives them, or `NULL` if no curve could be fitted.
#'   * `mean_life`: the same for the mean life.
#'   * `laws`: a data frame with `law`, its fitted `parameters` as text, `AIC`,
#'     the `p.value` of its fit, whether it `fits` at the profile's level, and
#'     whether it has a `cure`d share. A law that is not tested has `NA`.
#'   * `preferred_law`: the `law` with the lowest AIC. It may not fit.
#'   * `forecast`: the result of [forecast_failures()], or `NULL` if no unit is
#'     still in service.
#'   * `decision`: the result of [replacement_age()], or `NULL`.
#'   * `overdue`: if an age is advised, how many units in service are past it.
#'
#'   `as.data.frame()` has a row for each `quantity`, with `estimate`, `lower`,
#'   `upper` and `extrapolated`. A forecast counts as extrapolated if most of it
#'   rests on ages that were not observed.
#' @examples
#' set.seed(1)
#' page <- summary(ageing_profile(aarset$time), cost_planned = 1,
#'                 cost_failure = 5)
#' page
#' plot(page)
#' as.data.frame(page)
#' @export
summary.ageing_profile <- function(object, cost_planned = NULL,
                                   cost_failure = NULL, ..., newdata = NULL,
                                   horizon = NULL, discount = 0,
                                   until_age = NULL) {
  object <- upgrade(object)
  check_dots_empty("summary()")
  if (is.null(cost_planned) != is.null(cost_failure)) {
    abort("bad_argument", "Give both `cost_planned` and `cost_failure`, or ",
          "neither.")
  }
  has_costs <- !is.null(cost_planned)
  if (has_costs) read_costs(cost_planned, cost_failure, discount)
  if (!has_costs && !missing(discount)) {
    abort("bad_argument", "`discount` needs `cost_planned` and `cost_failure`.")
  }
  # Such data would mislead the fits as they mislead the tests.
  is_usable <- !is.null(object[["observed"]]) && object$coarseness != "coarse"
  has_curve <- !is.null(object[["curve"]]) && (is_usable || is_repaired(object))
  curve <- if (has_curve) curve_of(object)
  laws <- if (is_usable) compare_laws(object)
  decision <- if (!is.null(curve) && has_costs) {
    replacement_age(curve, cost_planned, cost_failure, newdata = newdata,
                    discount = discount)
  }
  structure(
    c(list(profile = object), summary_lives(curve, newdata),
      list(newdata = newdata, laws = laws,
           preferred_law = laws$law[which.min(laws$AIC)], has_costs = has_costs,
           decision = decision),
      summary_forecast(curve, horizon, until_age, advised_age(decision))),
    class = "ageing_summary"
  )
}

summary_lives <- function(curve, newdata) {
  if (is.null(curve) || is_repaired(curve)) {
    return(list(lives = NULL, units = NULL, mean_life = NULL))
  }
  start <- curve$ages[["from"]]
  mean_life <- quiet_predict(curve, start, "mean_residual_life",
                             newdata = newdata, extrapolate = TRUE)
  limits <- c("estimate", "lower", "upper")
  mean_life[limits] <- mean_life[limits] + start
  list(lives = headline_lives(curve, newdata = newdata),
       units = read_units(curve, newdata),
       mean_life = mean_life[names(mean_life) != "age"])
}

# Inf unless the decision is one age, with a saving that the data show.
advised_age <- function(decision) {
  if (length(decision$age) == 1 && decision$saving_lower > 0) decision$age else
    Inf
}

summary_forecast <- function(curve, horizon, until_age, age) {
  if (is.null(curve)) {
    return(list(forecast = NULL))
  }
  until_age <- read_end_age(until_age %||% curve$fleet$warranty$age %||% Inf,
                            "until_age", curve$time_unit)
  replaces <- age < until_age && !isTRUE(curve$fleet$warranty$lag > 0)
  forecast <- own_forecast(curve, horizon, until_age = until_age,
                           renew = replaces && !is_repaired(curve),
                           replace_at = if (replaces) age else Inf)
  list(forecast = forecast, overdue = if (replaces && !is.null(forecast)) {
    count_overdue(forecast)
  })
}

own_forecast <- function(curve, horizon, ...) {
  tenth <- curve$ages[["to"]] / 10
  round <- c(1, 2, 5) * 10^floor(log10(tenth))
  tryCatch(
    forecast_failures(curve, horizon %||% max(round[round <= tenth], round[1]),
                      ...),
    agetest_no_fleet = function(fault) {
      if (!is.null(horizon)) {
        warn("no_fleet", "There is no forecast, since no unit of the data is ",
             "known to be in service. Give a `fleet` to forecast_failures().")
      }
      NULL
    }
  )
}

# B10 and the median, as prints give them: past the last age if need be, but not
# back before a late start, unless the law is named.
headline_lives <- function(curve, ...) {
  start <- if (curve$law == "spline") curve$ages[["from"]]
  suppressWarnings(
    stats::quantile(curve, c(0.1, 0.5), extrapolate = TRUE, given = start, ...),
    "agetest_warning"
  )
}

#' @rdname summary.ageing_profile
#' @param x A result of `summary()`.
#' @param row.names,optional Ignored.
#' @export
as.data.frame.ageing_summary <- function(x, row.names = NULL, optional = FALSE,
                                         ...) {
  x <- upgrade(x)
  check_frame_dots()
  headline <- profile_headline(x$profile)
  lives <- x$lives
  tables <- list(
    data.frame(quantity = "Weibull shape", estimate = headline$weibull_shape,
               lower = headline$conf.low, upper = headline$conf.high,
               extrapolated = FALSE),
    if (!is.null(lives)) cbind(quantity = life_names(lives), lives),
    if (!is.null(x$forecast)) {
      data.frame(quantity = "Failures to come",
                 x$forecast[c("horizon", "estimate", "lower", "upper")],
                 extrapolated = x$forecast$extrapolated_share >
                   most_unseen_share)
    },
    if (!is.null(x$decision)) decision_numbers(as.data.frame(x$decision)),
    if (!is.null(x$mean_life)) cbind(quantity = "Mean life", x$mean_life)
  )
  tables <- Filter(Negate(is.null), tables)
  columns <- c("quantity", "unit", "cost_failure", "horizon", "estimate",
               "lower", "upper", "extrapolated")
  list2DF(stack_tables(tables,
                       intersect(columns, unlist(lapply(tables, names)))))
}

life_names <- function(lives) {
  ifelse(lives$probability == 0.1, "B10 life", "Median life")
}

# An age of Inf is no advice to replace, and the saving has a lower bound only.
decision_numbers <- function(cases) {
  shared <- cases[intersect(c("unit", "cost_failure", "extrapolated"),
                            names(cases))]
  rbind(
    data.frame(quantity = "Replacement age", shared, estimate = cases$age,
               lower = cases$age_lower, upper = cases$age_upper),
    data.frame(quantity = "Saving", shared, estimate = cases$saving,
               lower = cases$saving_lower, upper = NA_real_)
  )
}
