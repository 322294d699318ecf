# The ageing profile: gathers the shape, the panel of tests and the curves.

#' How do these units age?
#'
#' Finds the ages at which the hazard rises or falls, with a guarantee, and says
#' in plain words what follows. Start here if you do not know which test you
#' want.
#'
#' @section The shape:
#' A small p-value against a class does not show that the data belong to it.
#' The shape rests instead on local tests over many age intervals, calibrated
#' together by simulation. With probability `level`, *every* reported interval
#' holds a true rise, or fall, somewhere within it. Then:
#' * `"rising"`, `"falling"`: only that direction was found. The other is not
#'   ruled out at other ages.
#' * `"bathtub"`: a fall ends before a rise starts.
#' * `"upside_down"`: a rise ends before a fall starts.
#' * `"mixed"`: both were found, in both orders or in no clear order.
#' * `"undetermined"`: neither was found. That does not show a constant hazard.
#'
#' The intervals are those that start at age 0 or end at the last failure and
#' span at least 5 failures, and a sparse family of inner ones. On censored and
#' rounded data the guarantee is approximate. If tied times lie on a grid and
#' `rounding` is `"none"`, a claim is made only if it holds for every direction
#' of rounding. No claim is made for data heaped on a few irregular times.
#' The guarantee is about the times as recorded: a preference for round numbers
#' puts true spikes in their hazard, and only a strong one gets a warning.
#'
#' @section The panel:
#' Eleven tests and their duals are calibrated on shared null samples. Westfall
#' and Young's step-down min-P method adjusts their p-values, so that under a
#' constant hazard the chance of any false rejection is at most the level.
#' Equivalent tests appear once: `nbue` stands for `hnbue` too, and `ifr:ttt`
#' for `nbue:hollander_proschan`. The shape and the panel are separate
#' statements, each with its own error rate, and so are different groups.
#'
#' @inheritParams ageing_test
#' @param ... Must be empty. A misspelt argument is an error.
#' @param level Number between 0 and 1: the confidence of the shape, and of the
#'   bands in the plots.
#' @param B Whole number: how many null samples to simulate. The default is
#'   9,999, or fewer for very large samples.
#' @return A list of class `ageing_profile`, or for groups a named list of them,
#'   of class `ageing_profile_groups`. Ages are in the data's unit.
#'   * `shape`: a string, as above.
#'   * `intervals`: a data frame with `direction` (`"rising"` or `"falling"`),
#'     `from` and `to`. Those of one direction do not overlap.
#'   * `tests`: a data frame with `test`, `alternative`, `statistic`, `p.value`
#'     and `p.adjusted`.
#'   * `replacement`: for a bathtub, a list of *estimates* from the Kaplan-Meier
#'     curve: the replacement `age` with the longest mean time to failure, that
#'     `mttf`, the `run_to_failure` one, and their ratio less 1, the `gain`.
#'     They ignore costs, and the gain is optimistic since the age is chosen to
#'     maximise it. `NULL` for other shapes.
#'   * `curves`: the data frames behind the [plots][plot.ageing_profile].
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
                           data, subset, na.action) {
  check_dots_empty("ageing_profile()")
  level <- check_probability(level, "level")
  rounding <- read_rounding(rounding)
  threads <- check_threads(threads)
  if (!is.null(B)) {
    check_resolvable(1 - level, check_count(B, "B", 2, 1e6))
  }
  for_each_sample(read_samples(environment()), function(sample, name) {
    prepared <- prepare_sample(sample, rounding, resolution, min_failures = 3)
    replicates <- choose_replicates(
      B, 60 * prepared$failures, most = 9999,
      least = max(999, replicates_for(1 - level, 10))
    )
    check_count(replicates, "B", 2, 1e6)
    profile_sample(prepared, name, level,
                   engine_settings(draw_seed(), replicates, threads))
  }, "ageing_profile_groups")
}

profile_sample <- function(prepared, name, level, settings) {
  coarseness <- warn_if_rounded(prepared)
  if (coarseness == "fine" && warn_if_spiked(prepared)) coarseness <- "spiked"
  intervals <- if (coarseness == "coarse") no_intervals() else
    find_intervals(prepared, level, settings)
  shape <- shape_of(intervals)
  panel <- test_panel(prepared, level, settings)
  curves <- life_curves(prepared, level, panel$band)
  structure(
    c(list(shape = shape, intervals = intervals, tests = panel$tests,
           replacement = if (shape == "bathtub") best_replacement(curves$mttf),
           curves = curves, level = level, B = settings$replicates,
           data.name = name, coarseness = coarseness,
           ends_censored = ends_censored(prepared$lifetimes)),
      sample_facts(prepared)),
    class = "ageing_profile"
  )
}

#' The numbers in an ageing profile
#'
#' @param x A result of [ageing_profile()].
#' @param row.names,optional,... Ignored.
#' @param what String: `"intervals"`, `"tests"`, or the numbers behind one of
#'   the [plots][plot.ageing_profile]: `"ttt"`, `"hazard"`, `"mrl"` or `"mttf"`.
#' @return A data frame, with a first column `group` if there are groups. See
#'   [ageing_profile()] and [plot.ageing_profile()] for the other columns.
#' @examples
#' set.seed(1)
#' as.data.frame(ageing_profile(aarset$time), what = "hazard")
#' @export
as.data.frame.ageing_profile <- function(x, row.names = NULL, optional = FALSE,
                                         ..., what = "intervals") {
  tables <- c(x[c("intervals", "tests")], x$curves)
  tables[[check_choice(what, "what", names(tables))]]
}

#' @rdname as.data.frame.ageing_profile
#' @export
as.data.frame.ageing_profile_groups <- function(x, row.names = NULL,
                                                optional = FALSE, ...,
                                                what = "intervals") {
  stack_groups(x, function(profile) as.data.frame(profile, what = what))
}
