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
#' | `law` | Its hazard | Default `effect` |
#' |---|---|---|
#' | `"exponential"` | Is constant | The hazard |
#' | `"weibull"` | Is a power of age | The hazard |
#' | `"gompertz"` | Grows, or dies away, exponentially | The hazard |
#' | `"gamma"` | Rises or falls to a constant | Time |
#' | `"lognormal"` | Rises and then falls | Time |
#' | `"loglogistic"` | Falls, perhaps after a rise | Time |
#'
#' The gamma's shape must be under a million: its lives must vary by over 0.1%.
#'
#' If you know the Weibull `shape` from earlier units, give it. Such a fit, like
#' the exponential's, works from no failures up. Its limits are the classical
#' chi-squared ones. With no failures they are one-sided.
#'
#' @section A cured share:
#' With `cure = TRUE`, a share of the units never fails, and the law describes
#' the rest. Those may be the patients who are not cured, or the defective units
#' of a lot. [coef()][coef.hazard_curve] gives the share as `cured`. It is the
#' same at all covariates.
#'
#' The data cannot tell a cured share from a long tail unless the failures have
#' levelled off. Its lower limit is then 0. Even a share that is established
#' rests on the law: another law may explain the same data by its tail.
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
#' all ages. That is checked, and a warning names any term that breaks it. With
#' `effect = "time"` they multiply the whole life instead, as in
#' [survival::survreg()]. For the Weibull and the exponential these are one
#' model, unless the covariates change during a life.
#' Many terms or small strata make units seem to wear out, and the intervals and
#' the spline's estimate are corrected for that.
#'
#' Give `newdata` to the methods, to say which units you mean. Otherwise they
#' describe a unit whose covariates are all at their means.
#'
#' @section Accelerated tests:
#' Give the stress to `adjust` on the scale on which log life is straight, such
#' as `log(volts)` or `I(11604.5 / kelvin)`. The second is Arrhenius's law, and
#' the log of its time ratio is the activation energy in electronvolts. If a
#' numeric term has 3 to 20 levels, the print tests that the relation is
#' straight, and a clear bend brings a warning.
#'
#' For a stress that changes during a life, give start and stop rows with `id`,
#' and `effect = "time"`. The exposure then accumulates (Nelson, 1980). A unit's
#' first stress is taken to have held from age 0, and each until the next row.
#'
#' @section Repaired systems:
#' For a log from [lifetimes_from_repairs()], the hazard is the rate of
#' failures, and the cumulative hazard is their mean number. See [repairs].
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
#'   `"exponential"`, `"weibull"`, `"lognormal"`, `"loglogistic"`, `"gamma"` and
#'   `"gompertz"`.
#' @param shape Positive number: the Weibull shape, if it is known.
#' @param cure `TRUE` or `FALSE`: whether a share of the units never fails. It
#'   needs a named law.
#' @param effect String: what the covariates in `adjust` multiply, `"hazard"` or
#'   `"time"`. The default depends on the [law][hazard_curve]. The spline takes
#'   only `"hazard"`.
#' @return A list of class `hazard_curve`, or for groups a named list of them,
#'   of class `hazard_curve_groups`. Ages are in the data's unit.
#'   * `ages`: the ages covered, `from` and `to`, and the `first_failure` (for
#'     inspections, the earliest that bounds a failure).
#'   * `hazard_ratios`: with `adjust`, a data frame with `term`, `hazard_ratio`,
#'     and the `lower` and `upper` limits of its interval. Where covariates
#'     scale time there are `time_ratios` instead: the factors by which the
#'     terms multiply life, and their logs. The Weibull and the exponential have
#'     both.
#'   * `straightness`: a data frame with the `p.value` of each `term` that was
#'     tested for a straight relation.
#'   * `at_risk`: a data frame with the number of `units` at round values of
#'     `age`.
#'   * `law`, `cure`, `effect`, `level`, `data.name`, and the fields of
#'     [ageing_test()] that describe the sample, such as `units` and `failures`.
#'
#'   The other fields hold the fit, for the methods. Data that have no finite
#'   estimate give an error that says why.
#' @references Nelson, W. (1980). Accelerated life testing: step-stress models
#'   and data analyses. *IEEE Transactions on Reliability* R-29, 103--108.
#' @seealso [life_model], [predict.hazard_curve()], [plot.hazard_curve()],
#'   `vignette("decision")` and `vignette("named-laws")`.
#' @examples
#' fit <- hazard_curve(aarset$time)
#' fit
#' plot(fit)
#' quantile(fit, 0.1)
#'
#' # Twenty units have run for 1,000 hours, and none has failed.
#' hazard_curve(lifetimes(1000, FALSE), weights = 20, law = "weibull",
#'              shape = 2)
#'
#' # Of 1,000 chips, 30 were defective, and all of those have failed.
#' hours <- c(qweibull(ppoints(30), 0.8, 40), rep(1000, 970))
#' hazard_curve(lifetimes(hours, hours < 1000), law = "weibull", cure = TRUE)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' motors <- hazard_curve(survival::Surv(time, status) ~ 1,
#'                        data = survival::imotor, law = "lognormal",
#'                        adjust = ~ I(1 / (temp + 273.15)))
#' quantile(motors, 0.5, newdata = data.frame(temp = c(170, 190)))
#' @export
hazard_curve <- function(x, ..., level = 0.95, rounding = "none",
                         resolution = NULL, data, subset, na.action, weights,
                         id, cause, adjust,
                         law = "spline", shape = NULL, cure = FALSE,
                         effect = NULL) {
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

# `frame` is the environment of a call that has the `form_arguments`, and those
# that describe the data.
fit_hazards <- function(frame, level) {
  form <- read_form(frame)
  for_each_sample(read_samples(frame, TRUE, TRUE), function(sample, name) {
    sample$is_for_curve <- TRUE
    sample$accumulates <- scales_time(form)
    observed <- observe_sample(sample, failures_needed(form))
    has_modes <- length(sample$modes) > 1 && is.null(sample$cause)
    coarseness <- if (is_repaired(sample)) "fine" else warn_if_rounded(observed)
    fit_hazard(observed, name, level, coarseness, form,
               if (has_modes) fit_mode_models(sample, observed, form) else
                 list(fit_checked_model(observed, form)))
  }, "hazard_curve_groups")
}

# `coarseness` is what warn_if_rounded() found.
fit_hazard <- function(observed, name, level, coarseness = "fine",
                       form = life_form(),
                       models = list(fit_life_model(observed, form))) {
  force(coarseness)
  changes <- check_changes(observed, form)
  force(models)
  ages_of <- function(field) {
    vapply(models, function(model) model[[field]] * model$scale, 0)
  }
  ages <- c(from = min(ages_of("start")), first_failure = min(ages_of("first")),
            to = max(ages_of("last")))
  ages[["first_failure"]] <- min(ages[-1])
  curve <- c(form[c("law", "cure", "effect")], list(
    ages = ages, at_risk = tabulate_at_risk(observed, ages),
    level = min(max(level, 0.5), highest_curve_level), data.name = name,
    coarseness = coarseness, scale = observed$scale,
    has_few_ages = observed$failures > 0 && has_few_ages(observed),
    exits_mislead = exits_mislead(observed)
  ))
  curve <- with_draws(with_models(curve, models))
  curve <- c(curve, if (is_repaired(observed$sample)) {
    repair_facts(observed, curve)
  } else {
    list(fleet = observed_fleet(observed))
  })
  if (!is.null(observed$adjustment)) {
    curve <- c(curve, covariate_facts(observed, curve), changes = changes)
  }
  if (coarseness == "rounded" && length(models) == 1) {
    curve$if_rounded <- rounded_models(observed, form)
  }
  facts <- sample_facts(observed)
  structure(c(curve, facts[setdiff(names(facts), names(curve))]),
            class = "hazard_curve")
}

# The fields that `adjust` adds to a curve.
covariate_facts <- function(observed, curve) {
  models <- life_models(curve)
  facts <- c(list(adjustment = observed$adjustment), ratios_of(curve))
  facts$covariate_range <- matrix(
    as.double(apply(observed$covariates, 2, range)), 2
  )
  facts$stresses <- observed$sample$stresses
  # A sum of modes need not have proportional hazards, though each mode has. Nor
  # need a mix with cured units, or of systems that differ.
  is_mixed <- curve$cure || length(models) > 1 || is_repaired(observed$sample)
  if (!scales_time(curve) && !is_mixed) {
    facts$not_proportional <- warn_if_not_proportional(observed)
  }
  facts$straightness <- gather_straightness(models)
  facts
}

# A model for each way in which times on a grid may have been rounded.
rounded_models <- function(observed, form) {
  versions <- unrounded_versions(observed, TRUE)
  is_alike <- vapply(versions, function(version) {
    identical(version$adjustment$terms, observed$adjustment$terms)
  }, TRUE)
  if (length(versions) > 1 && all(is_alike)) {
    tryCatch(lapply(versions, fit_life_model, form),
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
  given <- supplied(c(data_arguments[-1], form_arguments, others), frame)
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
