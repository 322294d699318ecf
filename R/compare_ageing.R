# Compares groups: from the user's call to the result.

#' Compare the hazards of groups
#'
#' Says whether one group of units fails more than another, by how much, and
#' whether that changes with age. It takes two or more groups, and by default
#' assumes no law for the lifetimes.
#'
#' @section The two tests:
#' * **Level**: do the hazards differ, if they have one shape? This is the
#'   log-rank test. The hazard ratios are those of Cox's model.
#' * **Shape**: does the ratio of the hazards change with age? The test is
#'   aimed at a steady rise or fall, as between two Weibull shapes, and can miss
#'   a ratio that rises and then falls. If it rejects, the hazard ratios are
#'   only averages over the ages observed.
#'
#' Both are score tests, for every kind of data that the package reads. The
#' groups may be censored differently. A score's variance is a weighted mean of
#' two estimates: the observed information, and the sum of the failures' squared
#' scores. That keeps the size near 5% from ten failures a group, and is why the
#' p-values differ a little from those of `survdiff()` and `cox.zph()`, which
#' use the first alone. With very few failures in a group, the more cautious
#' variance is used.
#'
#' The tests are conservative, and can be weak, if the groups were inspected on
#' schedules that have few ages in common. Tied times count as failures in an
#' unknown order.
#'
#' The test of shape needs ages at which several groups are failing. If one
#' group has gone before another starts to fail, give a `law`.
#'
#' A ratio also changes with age if one group is just the other slowed down,
#' unless the law is a Weibull. So if the test of shape rejects, each group's
#' ages are divided by its estimated time ratio, and it is made again. If no
#' difference is then left, the print says so.
#'
#' @section With a named law:
#' The tests are of likelihood ratios. That of level gives the groups one shape,
#' and that of shape gives each its own. Their p-values are corrected for small
#' samples, and so are a little larger than the chi-squared ones. The ratios
#' come from the fit with one shape, and those by age from each group's own.
#'
#' @section The ratios:
#' With two groups, the interval for the hazard ratio holds the ratios that the
#' level test does not reject. With more it is Wald's, unless the estimate is 0
#' or infinite, as for a group with no failures. Each interval holds for its own
#' group, not for all together.
#'
#' The ratio at each age comes from a separate [hazard_curve()] for each group,
#' which takes three failures. It is given from the later of two groups' first
#' failures to the earlier of their last ages. Its band holds at one age at a
#' time.
#'
#' @section Covariates, failure modes and further groups:
#' With `adjust`, units are compared at equal covariates. The ratio at each age
#' is for the mean of the covariates that both groups' curves can describe. Each
#' coefficient needs about eight failures, so matched pairs cannot be strata.
#'
#' With failure modes and no `cause`, every mode counts as a failure. Several
#' causes give a comparison for each. So do the groups of `dplyr::group_by()`,
#' if the formula names others to compare.
#'
#' @param rounding,resolution,data,subset,na.action,weights,id,cause,adjust How
#'   the data are read, as in [hazard_curve()].
#' @param law String: `"spline"`, or a named law of [hazard_curve()].
#' @param ... Must be empty.
#' @param x A formula with lifetimes on its left and groups on its right, such
#'   as `Surv(hours, status) ~ supplier`. A data frame may be piped in before
#'   it.
#' @param reference String or number: the group that the others are compared
#'   with, such as `"A"` or `"supplier = A"`. By default it is the first group
#'   that has a failure.
#' @param level Number from 0.5 to 0.999: the confidence of the intervals. The
#'   print calls a difference established if its p-value is below `1 - level`.
#' @return A list of class `ageing_comparison`, or [several][agetest_groups].
#'   * `p.values`: those of the tests `level` and `shape`. The second is `NA` if
#'     the data say nothing of the shapes.
#'   * `tests`: a data frame with `test`, its chi-squared `statistic`, `df` and
#'     `p.value`.
#'   * `hazard_ratios`: a data frame with a row for each group but the
#'     `reference`. It has the group's name as `term`, its `hazard_ratio`, and
#'     the limits `lower` and `upper`.
#'   * `time_ratios`: the same for the factor on life, under a law that has one.
#'     Such a law's `hazard_ratios` assume no law, unless it is the Weibull or
#'     the exponential.
#'   * `slowed`: without a law, the `time_ratios` that account for a difference
#'     in shape, and the `p.value` of what is left. Otherwise it is `NULL`.
#'   * `by_age`: a data frame with `term`, `age`, and the ratio's `estimate`,
#'     `lower` and `upper`.
#'   * `groups`: a data frame with each group's `term`, `units` and `failures`,
#'     and its `drift`: a standard normal score that is positive if its hazard
#'     rises with age against the others'.
#'   * `curves`: the groups' hazard curves, for `plot()` or [replacement_age()].
#'     It is `NULL` if no group has one.
#'   * `covariate_ratios`: with `adjust`, the covariates' hazard ratios.
#'   * `law`, `level`, `data.name`, and the fields of [ageing_test()] that
#'     describe the sample.
#' @references Grambsch, P. M. and Therneau, T. M. (1994). Proportional hazards
#'   tests and diagnostics based on weighted residuals. *Biometrika* 81,
#'   515--526.
#' @seealso [plot.ageing_comparison()], and [predict.ageing_comparison()] for
#'   the tables.
#' @examples
#' set.seed(1)
#' pumps <- data.frame(supplier = rep(c("A", "B"), each = 60),
#'                     hours = rweibull(120, rep(c(1, 2.5), each = 60), 1000))
#' comparison <- compare_ageing(hours ~ supplier, data = pumps)
#' comparison
#' plot(comparison)
#' @export
compare_ageing <- function(x, ..., reference = NULL, level = 0.95,
                           rounding = "none", resolution = NULL, data, subset,
                           na.action, weights, id, cause, adjust,
                           law = "spline") {
  accept_pipe()
  form <- life_form(read_law(law))
  level <- check_curve_level(level)
  input <- read_samples(environment(), whole_unit = TRUE,
                        most_levels = limits$terms)
  has_data <- length(supplied("data", environment())) > 0
  nested <- nest_groups(input, outer_variables(input, x, if (has_data) data))
  for_each_sample(nested, function(pooled, name) {
    compare_groups(pooled, name, reference, level, form)
  }, "ageing_comparison_groups")
}

# `pooled` is a sample from pool_samples().
compare_groups <- function(pooled, name, reference, level, form) {
  samples <- pooled$samples
  if (length(samples) < 2) {
    abort("too_few_failures", "There is only one group, ", names(samples),
          ", and a comparison takes two or more.")
  }
  observed <- observe_pooled(pooled)
  coarseness <- warn_if_rounded(observed)
  groups <- count_groups(samples, observed)
  base <- read_reference(reference, groups, pooled$group_values)
  tested <- test_groups(observed, groups, base)
  groups$drift <- group_drifts(tested$fit, base)
  curves <- fit_group_curves(samples, observed, name, level, coarseness, form)
  tests <- tested$tests
  ratios <- group_ratios(tested, groups, base, level)
  if (form$law != "spline") {
    tests <- test_under_law(observed, groups, form)
    own <- ratios_under_law(observed, groups, base, form, level)
    ratios[names(own)] <- own
  } else if (isTRUE(tests$p.value[2] < 1 - level)) {
    ratios$slowed <- find_slowing(observed, groups, base)
  }
  comparison <- c(
    list(p.values = stats::setNames(tests$p.value, tests$test), tests = tests,
         law = form$law, overlaps_little = overlap_little(observed, groups)),
    ratios,
    list(reference = groups$term[base], groups = groups, curves = curves,
         shared_units = shared_units(curves, base, observed), level = level,
         data.name = name, coarseness = coarseness,
         ungrouped = pooled$ungrouped),
    sample_facts(observed)
  )
  comparison$by_age <- ratios_by_age(comparison)
  structure(comparison, class = "ageing_comparison")
}

count_groups <- function(samples, observed) {
  rows <- observed$rows
  group <- factor(observed$group[rows$pattern], seq_along(samples))
  units <- vapply(samples, function(sample) {
    # The pooled sample has already given any warning.
    suppressWarnings(join_spells(number_patterns(sample))$units)
  }, 0)
  list2DF(list(term = names(samples), units = unname(units),
               failures = as.vector(tapply(rows$count * (rows$upper < Inf),
                                           group, sum, default = 0))))
}

# The number of the reference group.
read_reference <- function(reference, groups, values) {
  if (is.null(reference)) {
    return(match(TRUE, groups$failures > 0))
  }
  bare <- do.call(paste, c(unname(lapply(values, as_group)), sep = ", "))
  found <- if (is.atomic(reference) && length(reference) == 1) {
    match(as.character(reference), c(groups$term, bare))
  }
  if (!isTRUE(found > 0)) {
    bad_argument("reference", paste(
      "one of the groups:", list_words(quoted(utils::head(bare, 10)), "or")
    ), reference)
  }
  (found - 1) %% nrow(groups) + 1
}

#' The tables of a comparison
#'
#' `predict()` gives the ratio of each group's hazard to the reference group's
#' at chosen ages. `as.data.frame()` and `broom::tidy()` give one of the tables
#' that [compare_ageing()] describes, and `broom::glance()` gives one row.
#' `coef()` and `confint()` give the logs of the ratios that are printed.
#'
#' @param x,object A result of [compare_ageing()].
#' @param ages Positive numbers, or a difftime. The ratio is `NA` at an age that
#'   either group's curve does not cover.
#' @param what String: `"hazard_ratios"`, `"by_age"`, `"tests"` or `"groups"`.
#' @param parm Names or positions of groups. The default is all.
#' @param level Number: only the comparison's own is allowed.
#' @param row.names,optional Ignored.
#' @param conf.int,conf.level See [tidiers].
#' @param ... Must be empty.
#' @return A data frame. From `predict()`, it has `term`, `age`, `estimate`,
#'   `lower` and `upper`. From `glance()`, it has `groups`, `units`, `failures`,
#'   `p.level` and `p.shape`.
#' @examples
#' pumps <- data.frame(hours = aarset$time, line = rep(1:2, 25))
#' comparison <- compare_ageing(hours ~ line, data = pumps)
#' predict(comparison, c(10, 50))
#' as.data.frame(comparison, what = "tests")
#' @export
predict.ageing_comparison <- function(object, ages, ...) {
  object <- upgrade(object)
  check_dots_empty("predict()")
  if (missing(ages)) {
    return(object$by_age)
  }
  unit <- if (!is.na(object$time_unit)) object$time_unit
  ratios_by_age(object, check_positive(in_unit(ages, "ages", unit), "ages",
                                       single = FALSE))
}

#' @rdname predict.ageing_comparison
#' @export
as.data.frame.ageing_comparison <- function(x, row.names = NULL,
                                            optional = FALSE,
                                            what = "hazard_ratios", ...) {
  check_frame_dots()
  x[[check_choice(what, "what",
                  c("hazard_ratios", "by_age", "tests", "groups"))]]
}

#' @rdname predict.ageing_comparison
#' @export
coef.ageing_comparison <- function(object, ...) {
  check_dots_empty("coef()")
  ratios <- leading_ratios(upgrade(object))
  stats::setNames(log(ratios[[2]]), ratios$term)
}

#' @rdname predict.ageing_comparison
#' @export
confint.ageing_comparison <- function(object, parm, level = NULL, ...) {
  check_dots_empty("confint()")
  check_stored_level(level, object$level, "level")
  ratios <- leading_ratios(upgrade(object))
  limits <- log(cbind(ratios$lower, ratios$upper))
  rownames(limits) <- ratios$term
  as_confint(limits, if (!missing(parm)) parm, object$level)
}

# Those of time if the law scales time, and otherwise those of the hazard.
leading_ratios <- function(comparison) {
  times <- if (scales_time(life_form(comparison$law))) comparison$time_ratios
  times %||% comparison$hazard_ratios
}

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter.

#' @rdname predict.ageing_comparison
#' @exportS3Method generics::tidy
tidy.ageing_comparison <- function(x, what = "hazard_ratios", ...,
                                   conf.int = TRUE, conf.level = NULL) {
  check_dots_empty("tidy()")
  check_stored_level(conf.level, x$level, "conf.level")
  table <- as.data.frame(x, what = what)
  if (!is.null(table$hazard_ratio)) table$estimate <- table$hazard_ratio
  as_tidy(table)
}

#' @rdname predict.ageing_comparison
#' @exportS3Method generics::glance
glance.ageing_comparison <- function(x, ...) {
  check_dots_empty("glance()")
  as_tidy(data.frame(groups = nrow(x$groups), units = x$units,
                     failures = x$failures, p.level = x$p.values[["level"]],
                     p.shape = x$p.values[["shape"]]))
}

# nolint end
