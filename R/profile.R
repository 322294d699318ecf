# The ageing profile: gathers the shape, the panel of tests and the curves.

#' How do these units age?
#'
#' Says whether the hazard rises or falls overall and by how much, and finds the
#' ages at which it does, with a guarantee. Start here if you do not know which
#' test you want. [summary()][summary.ageing_profile] goes on to the lives, the
#' laws that fit and, if you give costs, the decision.
#'
#' @section The overall trend:
#' The trend is tested by the likelihood ratio of the Weibull law against the
#' exponential, and its size is the Weibull shape: above 1 the hazard rises.
#' This sees a gentle trend that cannot be located, but does not show that the
#' hazard is monotone. A bootstrap finds the mean and spread of the ratio's
#' signed root, so that the p-value and the profile-likelihood interval hold
#' their level from five failures up.
#'
#' @section The shape:
#' The shape rests on local tests over many age intervals, calibrated
#' together by simulation. With probability `level`, *every* reported interval
#' holds a true rise, or fall, somewhere within it. Then:
#' * `"rising"`, `"falling"`: only that direction was found. The other is not
#'   ruled out at other ages.
#' * `"bathtub"`: a fall ends before a rise starts.
#' * `"upside_down"`: a rise ends before a fall starts.
#' * `"mixed"`: both were found, in both orders or in no clear order.
#' * `"undetermined"`: neither was found. That does not show a constant hazard.
#'
#' Where failures are known only to within wide intervals, the rates in
#' neighbouring blocks of age are compared by likelihood instead, so no claim
#' rests on the inside of an interval. Such a claim is kept only if no hazard
#' that goes just the other way in those blocks fits as well. On all but
#' complete samples the guarantee is approximate. If tied times lie on a grid
#' and `rounding` is `"none"`, a claim is made only if it holds for every
#' direction of rounding. No claim is made for data heaped on a few irregular
#' times. The guarantee is about the times as recorded: a preference for round
#' numbers puts true spikes in their hazard, and only a strong one gets a
#' warning.
#'
#' @section The panel:
#' A small p-value against a class does not show that the data belong to it, so
#' the print gives the verdicts of [ageing_classes()] instead. In `$tests`,
#' eleven tests and their duals are calibrated on shared null samples. Westfall
#' and Young's step-down min-P method adjusts their p-values, so that under a
#' constant hazard the chance of any false rejection is at most the level.
#' Equivalent tests appear once: `nbue` stands for `hnbue` too, and `ifr:ttt`
#' for `nbue:hollander_proschan`. The trend, the shape and the panel are
#' separate statements, each with its own error rate, and so are different
#' groups.
#'
#' @section Repaired systems:
#' A log from [lifetimes_from_repairs()] gets a trend and a shape for its rate
#' of failures, but no panel. See [repairs].
#'
#' @inheritParams ageing_test
#' @param ... Must be empty. A misspelt argument is an error.
#' @param level Number between 0 and 1: the confidence of the shape, and of the
#'   bands in the plots.
#' @param B Whole number: how many null samples to simulate. The default is
#'   9,999 (1,999 for a bootstrap), or fewer for very large samples.
#' @return A list of class `ageing_profile`, or for groups a named list of them,
#'   of class `ageing_profile_groups`. Ages are in the data's unit.
#'   * `overall`: a list of the `direction` (`"rising"`, `"falling"` or
#'     `"none"`), its `p.value`, the `weibull_shape` and its `conf.int`.
#'   * `shape`: a string. The section "The shape" lists them.
#'   * `ages`: the ages observed, `from` and `to`.
#'   * `intervals`: a data frame with `direction` (`"rising"` or `"falling"`),
#'     `from` and `to`. Those of one direction do not overlap.
#'   * `tests`: a data frame with `test`, `alternative`, `statistic`, `p.value`
#'     and `p.adjusted`.
#'   * `replacement`: for a bathtub, a list of *estimates* from the curve: the
#'     replacement `age` with the longest mean time to failure, that `mttf`, the
#'     one at the last age observed (`run_to_failure`), and their ratio less 1,
#'     the `gain`. They ignore costs. `NULL` for other shapes. For a decision,
#'     use [replacement_age()].
#'   * `curve`: the [hazard_curve()], or `NULL` if none can be fitted.
#'   * `curves`: four [tables][as.data.frame.ageing_profile].
#'   * `level`, `B`, `data.name`, and the fields of [ageing_test()] that
#'     describe the sample, such as `units` and `failures`.
#' @references Dümbgen, L. and Walther, G. Multiscale inference about a density.
#'   arXiv:0706.3968.
#' @examples
#' set.seed(1)
#' profile <- ageing_profile(aarset$time)
#' profile
#' plot(profile)
#' as.data.frame(profile, what = "tests")
#' @export
ageing_profile <- function(x, ..., level = 0.95, B = NULL, rounding = "none",
                           resolution = NULL,
                           threads = getOption("agetest.threads", 2),
                           data, subset, na.action, weights, id, cause,
                           adjust) {
  accept_pipe()
  check_dots_empty("ageing_profile()")
  level <- check_probability(level, "level")
  threads <- check_threads(threads)
  if (!is.null(B)) {
    check_resolvable(1 - level, check_count(B, "B", 2, 1e6))
  }
  input <- read_samples(environment(), takes_repairs = TRUE)
  for_each_sample(input, function(sample, name) {
    observed <- observe_sample(sample, min_failures = 3)
    if (is_repaired(sample)) profile_repairs(observed, name, level) else
      profile_sample(observed, name, level, B, threads)
  }, "ageing_profile_groups")
}

profile_sample <- function(observed, name, level, B, threads) {
  coarseness <- warn_if_rounded(observed, local = TRUE)
  observed$shared_spacings <- shared_spacings_for(observed)
  lifetimes <- cpp_lifetimes(observed)
  traits <- sample_traits(observed, length(lifetimes$spacings))
  setting <- new_setting(choose_null(traits), observed, traits$size)
  settings <- engine_settings(draw_seed(),
                              profile_replicates(setting, level, B), threads)
  intervals <- if (coarseness == "coarse") no_intervals() else
    find_intervals(observed, level, settings)
  shape <- shape_of(intervals)
  panel <- test_panel(observed, setting, level, settings)
  curve <- smooth_curve(observed, name, level, coarseness)
  curves <- profile_curves(observed, lifetimes, curve, level, panel$band)
  structure(
    c(list(shape = shape, intervals = intervals, tests = panel$tests,
           overall = overall_trend(observed, coarseness, level, settings),
           replacement = if (shape == "bathtub") {
             best_replacement(observed, curve)
           },
           ages = c(from = observed$first_entry, to = last_age(observed)) *
             observed$scale,
           curve = curve, curves = curves, level = level,
           B = settings$replicates,
           data.name = name, coarseness = coarseness,
           ends_censored = observed$oldest_survivors > 0 &&
             observed$oldest >= observed$last_failure,
           observed = observed[names(observed) != "sample"],
           seed = settings$seed),
      sample_facts(observed), adjustment_facts(observed, curve, level)),
    class = "ageing_profile"
  )
}

smooth_curve <- function(observed, name, level, coarseness) {
  tryCatch(fit_hazard(observed, name, level, coarseness),
           agetest_no_fit = function(fault) NULL)
}

profile_replicates <- function(setting, level, B) {
  is_plain <- setting$kind == "spacings"
  replicates <- choose_replicates(
    B, replicate_cost(setting, function(n) 60 * n) * 4,
    most = if (is_plain) 9999 else 1999,
    least = max(if (is_plain) 499 else 199, replicates_for(1 - level, 10))
  )
  check_count(replicates, "B", 2, 1e6)
}

#' The numbers in an ageing profile
#'
#' Besides the `"intervals"` and `"tests"` of [ageing_profile()], there are four
#' tables.
#' * `"hazard"`: failures over exposure in bins of age, with pointwise limits
#'   (`from`, `to`, `failures`, `hazard`, `lower`, `upper`). If some failures
#'   are known only to an interval, the bins end at inspections, `failures`
#'   counts those found in each, and the hazard is the curve's at its middle.
#' * `"ttt"`: the scaled total time on test, with its band under a constant
#'   hazard (`fraction`, `ttt`, `lower`, `upper`).
#' * `"mrl"`: the mean residual life at evenly spaced ages (`age`, `mrl`,
#'   `at_risk`).
#' * `"mttf"`: the mean time to a failure in service, if units are replaced at
#'   each age (`age`, `mttf`, and the `failures` known by then).
#'
#' The last two come from the profile's curve, with `lower`, `upper` and
#' `extrapolated` as in [predict.hazard_curve()]. `predict()` gives them at any
#' other ages. They are empty if no curve could be fitted.
#'
#' @param x A result of [ageing_profile()].
#' @param row.names,optional Ignored.
#' @param ... Must be empty.
#' @param what String: the name of the table.
#' @return A data frame. [Groups][agetest_groups] add their own columns.
#' @examples
#' set.seed(1)
#' as.data.frame(ageing_profile(aarset$time), what = "hazard")
#' @export
as.data.frame.ageing_profile <- function(x, row.names = NULL, optional = FALSE,
                                         ..., what = "intervals") {
  check_frame_dots()
  tables <- c(x[c("intervals", "tests")], x$curves)
  tables[[check_choice(what, "what", names(tables))]]
}
