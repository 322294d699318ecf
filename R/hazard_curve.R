# The estimate of the hazard: from a sample to a fitted curve.

#' Estimate the hazard as a smooth curve
#'
#' Estimates how the hazard changes with age. By default it assumes no law. The
#' result gives the hazard, survival, mean residual life and B-lives, each with
#' an interval, and is the basis of [replacement_age()].
#'
#' @section The spline:
#' The log hazard is a linear spline in log age. The simplest such curve is a
#' Weibull's, and the data must earn any departure from it. The hazard may also
#' jump, as when a coating wears through, and a few weak units may fail early.
#' [life_model] says what is assumed. The print names a jump only if the data
#' leave little doubt of it.
#'
#' @section Named laws:
#' A named law is fitted by maximum likelihood: see [coef.hazard_curve()]. Its
#' intervals assume the law, so compare it with the spline, and with other laws
#' by [AIC()]. [weibull_test()] and [lognormal_test()] check those two.
#'
#' | `law` | Its hazard | Covariates multiply |
#' |---|---|---|
#' | `"exponential"` | Is constant | The hazard |
#' | `"weibull"` | Is a power of age | The hazard |
#' | `"gompertz"` | Grows, or dies away, exponentially | The hazard |
#' | `"lognormal"` | Rises and then falls | Time |
#' | `"loglogistic"` | Falls, perhaps after a rise | Time |
#'
#' If you know the Weibull `shape` from earlier units, give it. Such a fit, like
#' the exponential's, works from no failures up. Its limits are the classical
#' chi-squared ones. With no failures they are one-sided.
#'
#' @section The intervals:
#' Every interval comes from one set of draws from the model's posterior. The
#' draws are fixed, so results repeat exactly, and R's random numbers are left
#' alone. An interval holds at one age, not at all ages together: to establish a
#' rise or a fall, use [ageing_profile()]. The spline's intervals hold their
#' level on average over the ages. They hold less often near a sharp turn, or
#' near a jump that the sample is too small to show. With fewer than about ten
#' failures all are rough.
#'
#' @section The ages covered:
#' The data cover the ages from the earliest entry to the oldest at which a unit
#' was known to work, or to the inspection after that. To go outside them, see
#' `extrapolate` in [predict.hazard_curve()].
#'
#' @section Covariates:
#' With `adjust`, covariates multiply the hazard by a factor that is the same at
#' all ages. That is checked, and a warning names any term that breaks it. Under
#' some named laws they scale time instead, as in [survival::survreg()].
#' Many terms or small strata make units seem to wear out, and the intervals and
#' the spline's estimate are corrected for that.
#'
#' Give `newdata` to the methods, to say which units you mean. Otherwise they
#' describe a unit whose covariates are all at their means.
#'
#' @section Failure modes:
#' With several failure modes and no `cause`, the curve is for the whole unit.
#' Each mode gets its own fit, and their hazards are added. A mode with too few
#' failures for that is pooled with the next rarest. So are modes that compete
#' between inspections which are far apart.
#'
#' @inheritParams ageing_test
#' @param ... Must be empty. A misspelt argument is an error.
#' @param level Number from 0.5 to 0.999: the confidence of the intervals.
#' @param law String: `"spline"`, which assumes no law, or one of
#'   `"exponential"`, `"weibull"`, `"lognormal"`, `"loglogistic"` and
#'   `"gompertz"`.
#' @param shape Positive number: the Weibull shape, if it is known.
#' @return A list of class `hazard_curve`, or for groups a named list of them,
#'   of class `hazard_curve_groups`. Ages are in the data's unit.
#'   * `ages`: the ages covered, `from` and `to`, and the `first_failure` (for
#'     inspections, the earliest that bounds a failure).
#'   * `hazard_ratios`: with `adjust`, a data frame with `term`, `hazard_ratio`,
#'     and the `lower` and `upper` limits of its interval. A law whose
#'     covariates scale time has `time_ratios` instead: the factors by which the
#'     terms multiply life.
#'   * `at_risk`: a data frame with the number of `units` at round values of
#'     `age`.
#'   * `law`, `level`, `data.name`, and the fields of [ageing_test()] that
#'     describe the sample, such as `units` and `failures`.
#'
#'   The other fields hold the fit, for the methods. Data that have no finite
#'   estimate give an error that says why.
#' @seealso [life_model], [predict.hazard_curve()], [plot.hazard_curve()], and
#'   `vignette("decision")`.
#' @examples
#' fit <- hazard_curve(aarset$time)
#' fit
#' plot(fit)
#' quantile(fit, 0.1)
#'
#' # Twenty units have run for 1,000 hours, and none has failed.
#' hazard_curve(lifetimes(1000, FALSE), weights = 20, law = "weibull",
#'              shape = 2)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' motors <- hazard_curve(survival::Surv(time, status) ~ 1,
#'                        data = survival::imotor, law = "lognormal",
#'                        adjust = ~ I(1 / (temp + 273.15)))
#' quantile(motors, 0.5, newdata = data.frame(temp = c(170, 190)))
#' @export
hazard_curve <- function(x, ..., level = 0.95, rounding = "none",
                         resolution = NULL, data, subset, na.action, weights,
                         id, cause, adjust,
                         law = "spline", shape = NULL) {
  accept_pipe()
  fit_hazards(environment(), check_curve_level(level))
}

# The draws behind an interval cannot resolve more.
highest_curve_level <- 0.999

check_curve_level <- function(level) {
  check_numbers(level, "level",
                paste("one number from 0.5 to", highest_curve_level),
                function(x) x >= 0.5 & x <= highest_curve_level)
}

# `frame` is the environment of a call that has `law`, `shape` and the arguments
# that describe the data.
fit_hazards <- function(frame, level) {
  law <- read_law(frame$law)
  shape <- frame$shape
  if (!is.null(shape)) {
    shape <- check_numbers(shape, "shape", "one number from 0.001 to 1000",
                           function(x) x >= 1e-3 & x <= 1e3)
    if (law != "weibull") {
      abort("bad_argument", "`shape` is the Weibull's, and needs ",
            "`law = \"weibull\"`.")
    }
  }
  for_each_sample(read_samples(frame, TRUE), function(sample, name) {
    sample$is_for_curve <- TRUE
    observed <- observe_sample(sample, failures_needed(law, shape))
    has_modes <- length(sample$modes) > 1 && is.null(sample$cause)
    fit_hazard(observed, name, level, warn_if_rounded(observed), law, shape,
               if (has_modes) fit_mode_models(sample, observed, law, shape))
  }, "hazard_curve_groups")
}

# `coarseness` is what warn_if_rounded() found. Failure modes bring their own
# `models`.
fit_hazard <- function(observed, name, level, coarseness = "fine",
                       law = "spline", shape = NULL, models = NULL) {
  force(coarseness)
  models <- models %||% list(fit_life_model(observed, law, shape))
  ages_of <- function(field) {
    vapply(models, function(model) model[[field]] * model$scale, 0)
  }
  ages <- c(from = min(ages_of("start")), first_failure = min(ages_of("first")),
            to = max(ages_of("last")))
  ages[["first_failure"]] <- min(ages[-1])
  curve <- list(ages = ages, at_risk = tabulate_at_risk(observed, ages),
                law = law, level = min(max(level, 0.5), highest_curve_level),
                data.name = name, coarseness = coarseness,
                scale = observed$scale, fleet = observed_fleet(observed),
                has_few_ages = observed$failures > 0 && has_few_ages(observed))
  if (!is.null(observed$adjustment)) {
    curve <- c(curve, list(adjustment = observed$adjustment),
               ratios_of(models, law, curve$level))
    curve$covariate_range <- matrix(
      as.double(apply(observed$covariates, 2, range)), 2
    )
    if (scales_time(law) && isTRUE(observed$covariates_change)) {
      warn("changing_covariates", "Some units' covariates change during their ",
           "lives. After a change, a unit is given the hazard of one that ",
           "always had the new values. So wear does not accumulate, and the ",
           "time ratios are not those of a step-stress test.")
    }
    # A sum of modes need not have proportional hazards, though each mode has.
    if (!scales_time(law) && length(models) == 1) {
      curve$not_proportional <- warn_if_not_proportional(observed)
    }
  }
  if (coarseness == "rounded" && length(models) == 1) {
    curve$if_rounded <- rounded_models(observed, law, shape)
  }
  curve$exits_mislead <- exits_mislead(observed)
  facts <- sample_facts(observed)
  curve <- c(curve, facts[setdiff(names(facts), names(curve))])
  structure(with_draws(with_models(curve, models)), class = "hazard_curve")
}

# A model for each way in which times on a grid may have been rounded.
rounded_models <- function(observed, law, shape) {
  versions <- unrounded_versions(observed, TRUE)
  is_alike <- vapply(versions, function(version) {
    identical(version$adjustment$terms, observed$adjustment$terms)
  }, TRUE)
  if (length(versions) > 1 && all(is_alike)) {
    tryCatch(lapply(versions, fit_life_model, law, shape),
             agetest_no_fit = function(fault) NULL)
  }
}

# The results that hold a curve, or are one.
fitted_classes <- paste0(
  rep(c("hazard_curve", "ageing_profile", "law_test"), each = 2),
  c("", "_groups")
)

curve_of <- function(x) {
  x <- upgrade(x)
  if (is_grouped(x)) {
    return(map_groups(x, curve_of, "hazard_curve_groups"))
  }
  if (inherits(x, "hazard_curve")) {
    return(x)
  }
  x[["curve"]] %||%
    abort("no_fit", "The result for ", x$data.name, " has no hazard curve. ",
          "Give the lifetimes themselves.")
}

# The curve, or curves, for a call whose `x` is lifetimes or holds a curve.
# `frame` is the call's environment. A `level` of NULL leaves a curve its own.
curves_for <- function(frame, level, owner) {
  if (length(supplied("x", frame)) == 0 || !inherits(frame$x, fitted_classes)) {
    return(fit_hazards(frame, level %||% 0.95))
  }
  check_no_sample(frame, owner, "fitted curve. Give it to hazard_curve().")
  curve_of(frame$x)
}

# Refuses the arguments that describe data, and any `others`.
check_no_sample <- function(frame, owner, instead, others = NULL) {
  check_dots_empty(owner, frame, do.call(sys.function, list(), envir = frame))
  given <- supplied(c(data_arguments[-1], "law", "shape", others), frame)
  if (length(given) > 0) {
    abort("bad_argument", "`", given[1], "` has no use when `x` is a ", instead)
  }
}

# Fine enough to hold the ticks of any axis that spans the curve.
tabulate_at_risk <- function(observed, ages) {
  step <- 10^floor(log10((ages[["to"]] - ages[["from"]]) / 10))
  steps <- ceiling(ages[["from"]] / step):floor(ages[["to"]] / step + 1e-9)
  decades <- log10(ages[c("first_failure", "to")])
  log_ticks <- outer(c(1, 2, 5), 10^(floor(decades[1] - 1):floor(decades[2])))
  round_ages <- sort(unique(signif(c(
    steps * step, log_ticks[log_ticks >= ages[["from"]] & log_ticks < step * 9]
  ), 15)))
  list2DF(list(age = round_ages,
               units = numbers_at_risk(observed, round_ages)))
}

at_risk_at <- function(curve, ages) {
  table <- curve$at_risk
  units <- table$units[match(signif(ages, 13), signif(table$age, 13))]
  is_outside <- ages < curve$ages[["from"]] | ages > curve$ages[["to"]]
  # Past the last age, a unit that failed between inspections may be alive.
  replace(units, is.na(units) & is_outside, 0)
}
