#' Systems that are repaired
#'
#' Most machines are mended and run on. [lifetimes_from_repairs()] reads their
#' log, and the usual functions then answer in that field's terms.
#'
#' | Function | For repaired systems |
#' |---|---|
#' | [hazard_curve()] | The rate of failures, and their mean count by each age |
#' | [forecast_failures()] | The failures to come, in all and by system |
#' | [replacement_age()] | The age at which to overhaul or replace |
#' | [ageing_profile()] | Whether the rate rises or falls, and where |
#' | [trend_test()] | Whether the gaps between failures change |
#'
#' Survival, B-lives, ageing classes, burn-in and the tests on lifetimes have no
#' meaning for such data, and are refused.
#'
#' @section The model:
#' A repair is taken to leave a system as old as it was. Its failures are then a
#' Poisson process, whose rate is the curve's `"hazard"`. The mean count is the
#' `"cumulative_hazard"`. With `law = "weibull"` this is the Crow-AMSAA model.
#' If a repair makes a system as good as new, use the gaps as lifetimes instead.
#'
#' The curve has three more fields.
#' * `mean_count`: Nelson's estimate, which assumes no model, at each `age`.
#' * `variation`: the likeliest `variance` between the systems, and the
#'   `p.value` of the test that they are alike.
#' * `systems`: each one's watch, its `failures`, those `expected` of an average
#'   system, and its `rate_factor`: how many times the mean rate its own is
#'   thought to be. A short record moves that only a little from 1.
#'
#' @section Systems differ:
#' Each system's rate is the common one times a factor, which has a gamma law
#' with mean 1. The variance of that law is unknown. Before the data, there is a
#' chance of about one in seven that it is 0, and the rates may well differ
#' severalfold. All limits average over what the data leave open about it. So
#' with only a few systems, limits for the mean count are wide.
#'
#' A named law's estimate takes the systems as alike, unless the test rejects
#' that at 2.5%. With one system, all results are for that system.
#'
#' @section Forecasts:
#' Each system's own record informs its forecast.
#' `as.data.frame(what = "units")` ranks the systems by the failures `expected`
#' of each. A row of `fleet` keeps its record if it has a column `system` and a
#' `count` of 1. Otherwise it is a system of which nothing is known.
#' `replace_at` is the age of overhaul.
#'
#' @section Overhauls:
#' With mean count \eqn{H}, an overhaul at age \eqn{t} costs
#' \eqn{(c_p + c_f H(t)) / t} per unit of time (Barlow and Hunter, 1960). Here
#' `cost_planned` is that of the overhaul, which leaves a system as new, and
#' `cost_failure` that of a repair. The advised age is the least of the
#' estimated cost, for an average system.
#'
#' If the rate rises for ever, never overhauling has no finite cost. So the
#' saving is measured against an overhaul at the last age observed. With
#' `extrapolate`, it is against one at twice the advised age, if that is later.
#' The advice `"run_to_failure"` means to keep repairing.
#'
#' @section The profile:
#' The overall trend is the Weibull shape, from the ages of each system's
#' failures given their number. So it holds however the systems differ. The
#' rises and falls are those that a simultaneous band around the curve
#' establishes.
#'
#' @references Barlow, R. and Hunter, L. (1960). Optimum preventive maintenance
#'   policies. *Operations Research* 8, 90--100.
#'
#'   Lawless, J. F. (1987). Regression methods for Poisson process data.
#'   *Journal of the American Statistical Association* 82, 808--815.
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' # Valve seats on 41 engines. A status of 0 ends an engine's watch.
#' engines <- with(survival::valveSeat, lifetimes_from_repairs(
#'   id, ifelse(status == 1, time, NA), to = ifelse(status == 0, time, NA),
#'   unit = "days"
#' ))
#' fit <- hazard_curve(engines, law = "weibull")
#' fit
#' plot(fit)
#' forecast_failures(fit, 100)
#' replacement_age(fit, cost_planned = 5, cost_failure = 1)
#' @name repairs
NULL
