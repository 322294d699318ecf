# The smooth estimate of the hazard: from a sample to a fitted curve.

#' Estimate the hazard as a smooth curve
#'
#' Estimates how the hazard changes with age, without assuming a law. The result
#' gives the hazard, survival, mean residual life and B-lives, each with an
#' interval, and is the basis of [replacement_age()].
#'
#' @section Method:
#' The log hazard is a linear spline in log age, with 16 to 56 segments that
#' follow the failures. Changes of slope are penalised, so the smoothest curve
#' is a Weibull's, and the data must earn any departure from it. The amount of
#' smoothing is averaged over, by its marginal likelihood.
#'
#' Intervals come from a normal approximation to the posterior at each amount
#' of smoothing. They rest on a fixed set of draws, so results repeat exactly
#' and R's random numbers are left alone. Each holds at one age, not at all ages
#' together: to establish a rise or a fall, use [ageing_profile()]. They hold
#' their level on average over the ages. Smoothing makes them hold less often at
#' a jump or a sharp turn: about 87% at the bottom of a bathtub, with 100 units.
#' With fewer than about ten failures the intervals are rough.
#'
#' @section The ages covered:
#' The curve runs from the earliest entry to the oldest age at which a unit was
#' known to work, or to the inspection after that. Nothing is estimated outside
#' those ages: see [predict.hazard_curve()]. If every unit entered late,
#' survival and B-lives are for units that reach the earliest entry.
#'
#' @section Covariates:
#' With `adjust`, covariates multiply the hazard by a factor that is the same at
#' all ages. Give `newdata` to the methods, to say which units you mean.
#' Otherwise they describe a unit whose covariates are all at their means.
#'
#' @inheritParams ageing_test
#' @param ... Must be empty. A misspelt argument is an error.
#' @param level Number from 0.5 to 0.999: the confidence of the intervals.
#' @return A list of class `hazard_curve`, or for groups a named list of them,
#'   of class `hazard_curve_groups`. Ages are in the data's unit.
#'   * `ages`: the ages covered, `from` and `to`, and the `first_failure` (for
#'     inspections, the earliest that bounds a failure).
#'   * `hazard_ratios`: with `adjust`, a data frame with `term`, `hazard_ratio`,
#'     and the `lower` and `upper` limits of its 95% interval.
#'   * `at_risk`: a data frame with the number of `units` at round values of
#'     `age`.
#'   * `level`, `data.name`, and the fields of [ageing_test()] that describe the
#'     sample, such as `units` and `failures`.
#'
#'   The other fields hold the fit, for the methods. Data that have no finite
#'   estimate give an error that says why.
#' @references Eilers, P. H. C. and Marx, B. D. (1996). Flexible smoothing with
#'   B-splines and penalties. *Statistical Science* 11, 89--121.
#'
#'   Wood, S. N., Pya, N. and Säfken, B. (2016). Smoothing parameter and model
#'   selection for general smooth models. *Journal of the American Statistical
#'   Association* 111, 1548--1575.
#' @seealso [predict.hazard_curve()], [plot.hazard_curve()], and
#'   `vignette("decision")`.
#' @examples
#' fit <- hazard_curve(aarset$time)
#' fit
#' plot(fit)
#' quantile(fit, 0.1)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' motors <- hazard_curve(survival::Surv(time, status) ~ 1,
#'                        data = survival::imotor, adjust = ~ temp)
#' quantile(motors, 0.5, newdata = data.frame(temp = c(170, 190)))
#' @export
hazard_curve <- function(x, ..., level = 0.95, rounding = "none",
                         resolution = NULL, data, subset, na.action, weights,
                         id, cause, adjust) {
  accept_pipe()
  level <- check_curve_level(level)
  fit_hazards(read_samples(environment()), level)
}

# The draws behind an interval cannot resolve more.
highest_curve_level <- 0.999

check_curve_level <- function(level) {
  check_numbers(level, "level",
                paste("one number from 0.5 to", highest_curve_level),
                function(x) x >= 0.5 & x <= highest_curve_level)
}

fit_hazards <- function(input, level) {
  for_each_sample(input, function(sample, name) {
    observed <- observe_sample(sample, min_failures = 3)
    fit_hazard(observed, name, level, warn_if_rounded(observed))
  }, "hazard_curve_groups")
}

# `coarseness` is what warn_if_rounded() found.
fit_hazard <- function(observed, name, level, coarseness = "fine") {
  force(coarseness)
  covariates <- observed$covariates
  spline <- fit_spline(observed)
  ages <- observed$scale *
    c(from = spline$start, first_failure = spline$first, to = spline$last)
  curve <- list(ages = ages, at_risk = tabulate_at_risk(observed, ages),
                level = min(max(level, 0.5), highest_curve_level),
                data.name = name, coarseness = coarseness, spline = spline,
                scale = observed$scale, has_few_ages = has_few_ages(observed))
  if (!is.null(observed$adjustment)) {
    curve$adjustment <- observed$adjustment
    curve$hazard_ratios <- spline_ratios(observed$adjustment, spline)
    curve$covariate_range <- matrix(as.double(apply(covariates, 2, range)), 2)
  }
  facts <- sample_facts(observed)
  structure(c(curve, facts[setdiff(names(facts), names(curve))]),
            class = "hazard_curve")
}

fit_spline <- function(observed) {
  terms <- ncol(observed$covariates)
  check_work(50 * length(observed$rows$lower) * terms^2 + 200 * terms^3,
             "Adjust for fewer terms.")
  # A rough enough curve would put a needle on each tie.
  spline <- cpp_hazard_fit(observed$rows, observed$covariates,
                           if (has_few_ages(observed)) 3 else Inf,
                           shows_progress())
  if (!is.null(spline$reason)) {
    abort("no_fit", "The hazard cannot be estimated: ",
          no_fit_reasons[[spline$reason]])
  }
  spline
}

# Do many exact failures tie, at fewer ages than the spline has segments?
has_few_ages <- function(observed) {
  observed$ties >= observed$failures / 4 &&
    observed$failures - observed$ties < 16
}

no_fit_reasons <- c(
  one_age = paste(
    "the failures could all have come at one age, which says nothing about how",
    "the hazard changes. More distinct ages or inspections are needed."
  ),
  infinite_shape = paste(
    "the data are fitted best if like units all fail at one age. That happens",
    "when no unit is seen working at an age by which a like one had failed."
  ),
  zero_shape = paste(
    "the share of units found failed does not grow with age, so the data are",
    "fitted best if all failures came at age 0."
  ),
  infinite_effect = paste(
    "a hazard ratio has no finite estimate, since the covariates separate the",
    "units that failed from the rest. Merge levels, or adjust for fewer terms."
  ),
  no_convergence = paste(
    "the fit did not converge. Look for a few ages that are far from the rest,",
    "or for covariates that nearly determine the failures."
  )
)

# The mean and covariance of the covariates' coefficients, over the mixture.
coefficients_of <- function(spline, terms) {
  weights <- spline$weights
  own <- length(spline$knots) + seq_len(terms)
  size <- length(spline$knots) + terms
  modes <- matrix(spline$modes, size)[own, , drop = FALSE]
  within <- matrix(matrix(spline$covariances, size^2) %*% weights, size)
  mean <- drop(modes %*% weights)
  list(mean = mean, covariance = within[own, own, drop = FALSE] +
         (modes - mean) %*% (weights * t(modes - mean)))
}

# Fine enough to hold the ticks of any axis that spans the curve.
tabulate_at_risk <- function(observed, ages) {
  step <- 10^floor(log10((ages[["to"]] - ages[["from"]]) / 10))
  steps <- ceiling(ages[["from"]] / step):floor(ages[["to"]] / step + 1e-9)
  round_ages <- signif(steps * step, 15)
  list2DF(list(age = round_ages,
               units = numbers_at_risk(observed, round_ages)))
}

at_risk_at <- function(curve, ages) {
  table <- curve$at_risk
  step <- table$age[2] - table$age[1]
  units <- table$units[match(round((ages - table$age[1]) / step, 3),
                             seq_along(table$age) - 1)]
  is_outside <- ages < curve$ages[["from"]] | ages > curve$ages[["to"]]
  # Past the last age, a unit that failed between inspections may be alive.
  replace(units, is.na(units) & is_outside, 0)
}
