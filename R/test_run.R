# From one sample to its statistic and p-value.

#' Run a test given by its id
#'
#' `ageing_test()` runs any test in [ageing_tests()]. It is what [ifr_test()]
#' and the other named functions do, for when the test is held in a variable.
#' `ageing_statistic()` computes the statistic alone.
#'
#' @section Notation:
#' In the help for each test, \eqn{x_{(1)} \le \dots \le x_{(n)}} are the
#' lifetimes, \eqn{y = x / \bar x}, the normalised spacings are
#' \eqn{D_i = (n - i + 1)(x_{(i)} - x_{(i-1)})}, and
#' \eqn{S_i = D_1 + \dots + D_i}. In a count, a tie counts one half. No result
#' depends on the unit of time.
#'
#' @section How the p-value is found:
#' `null = "auto"` uses the exact null law where one is known. Otherwise it
#' simulates `B` samples and gives \eqn{(1 + k) / (B + 1)}, where \eqn{k} of
#' them are at least as extreme as the data. It uses a large-sample law only if
#' that law is accurate and simulation would be slow. A two-sided p-value is
#' twice the smaller tail, at most 1, unless the test's help says otherwise. An
#' exact p-value below 2.2e-308 is reported as that number.
#'
#' Where the law for complete samples does not hold, as with inspections, a
#' fixed end of study or `adjust`, the p-value comes from a bootstrap.
#' [data_methods] says when, and how each kind of data is analysed. [lifetimes]
#' says how to enter them.
#'
#' @section The measure of ageing:
#' The statistics of the method `"ahmad"` and of [dlttf_test()] estimate a
#' measure of departure from a constant hazard, for the lifetimes divided by
#' their mean. It is 0 for the exponential law, positive for the class, and
#' negative for its dual. On a complete sample the result gives it as
#' `estimate`, with a two-sided `conf.int`. That is a large-sample interval,
#' which allows for estimating the mean and does not assume a constant hazard.
#' It is corrected for bias and skewness, so it is not symmetric. With a very
#' long tail it is too short: at 100 lognormal lifetimes with `sdlog = 1`, the
#' 95% interval of [nbuc_test()] covers about 92% of the time. Use the p-value,
#' not the interval, to decide whether the hazard is constant. Censored, rounded
#' and adjusted data get no estimate.
#'
#' @section Blind spots:
#' Every test is blind to some departures, and its help lists them. With 100
#' failures and at the 5% level, to *miss* a law is to have power below 0.2, and
#' to be *weak* is to have power below 0.7. So when a test has \eqn{p > 0.05},
#' `"ifr:ttt"` and `"exponential"` check the same data. If one of them plainly
#' rejects, the result has a `note` that names it.
#'
#' @param x The lifetimes: numbers, a `difftime`, a data frame or matrix with
#'   one column, a [survival::Surv()] object of any type, or a formula.
#'   `Surv(time, status) ~ group` gives a result for each group, and a data
#'   frame can be piped in before a formula. Missing values are dropped and
#'   counted. See [lifetimes].
#' @param test An `id` from [ageing_tests()], a [test_spec()] or a
#'   [custom_test()].
#' @param ... The test's parameter, by name.
#' @param alternative String: the class's name or `"class"`, the dual's name or
#'   `"dual"`, or `"two.sided"`.
#' @param null String: `"auto"`, `"exact"`, `"simulated"`, `"asymptotic"` or
#'   `"conditional"`. [ageing_tests()] lists the laws that each test has.
#' @param B Whole number: how many null samples to simulate, if any are. The
#'   default is 99,999 (9,999 for a bootstrap), or fewer where that would take
#'   over about a second.
#' @param rounding String: how the times were recorded. One of `"none"`,
#'   `"nearest"`, `"up"` and `"down"`. If censoring times are exact although
#'   they lie on the grid, use the form
#'   `c(failures = "up", censoring = "none")`.
#' @param resolution Number or `difftime`: the step to which the times were
#'   rounded, or one for each row, with 0 for an exact time. By default it is
#'   found from the data.
#' @param threads Whole number: how many threads simulate. It changes no result.
#' @param data,subset,na.action For a formula: a data frame, an expression that
#'   selects its rows, and a function that handles missing values.
#' @param weights Whole numbers: how many units each row stands for.
#' @param id A vector: the unit to which each start-stop row belongs.
#' @param cause Strings: for a `Surv()` whose status is a factor, the failure
#'   mode to study. The others censor it. Several give one result each.
#' @param adjust A one-sided formula of covariates and `strata()`, by which the
#'   units' hazards may differ in proportion.
#' @param level Number between 0 and 1: the confidence of the interval, for a
#'   test that gives one. `NULL` saves the time of computing it, and of any
#'   estimate that needs a curve.
#' @return A list of class `ageing_test` and `htest`, with:
#'   * `statistic`, `parameter`, `p.value`, `alternative`, `method`,
#'     `data.name`: as for [t.test()].
#'   * `estimate`, `conf.int`: the turning point in the data's unit, or the
#'     measure of ageing (see below), and its interval, if the test has them.
#'   * `split`: for [bathtub_test()] and [idmttf_test()], the age at which the
#'     statistic is greatest.
#'   * `note`: a character vector, empty when there is nothing to say.
#'   * `units`, `failures`, `missing`: the counts of units used, of failures
#'     among them, and of units dropped. `in_intervals` counts the failures
#'     known only to within an interval, and `cause` is their mode, or `NA`.
#'   * `hazard_ratios`: with `adjust`, a data frame with `term`, `hazard_ratio`
#'     and its 95% limits `lower` and `upper`.
#'   * `null`, `B`, `mc_se`: how the p-value was found, from how many simulated
#'     samples, and its Monte Carlo standard error (`NA` unless simulated).
#'   * `rounding`, `resolution`, `censoring_rounded`: how the times were taken
#'     to be rounded. `set_aside` counts the failures left out because the end
#'     of the study was rounded too.
#'   * `time_unit`: that of a `difftime`, or `NA`; and `test`, the
#'     [test_spec()].
#'
#'   It has [plot()][plot.ageing_test] and `as.data.frame()` methods. Groups
#'   give a named list of these, of class `ageing_test_groups`, which prints as
#'   a table and has the same methods. A group that cannot be analysed has only
#'   its counts, a `p.value` of `NA`, and the `reason`.
#' @seealso [ageing_profile()] if you do not know which test you want.
#' @examples
#' set.seed(1)
#' ageing_test(aarset$time, "dlttf", s = 2.5)
#' ageing_statistic(aarset$time, "ifr:ttt")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' ageing_test(Surv(time, status) ~ sex, "ifr:ttt", data = lung,
#'             rounding = "up")
#' @export
ageing_test <- function(x, test, ..., alternative = NULL, null = "auto",
                        B = NULL, rounding = "none", resolution = NULL,
                        threads = getOption("agetest.threads", 2),
                        data, subset, na.action, weights, id, cause, adjust,
                        level = 0.95) {
  accept_pipe()
  spec <- as_spec(test, list(...), alternative,
                  other_arguments = names(formals()))
  test_samples(spec, environment())
}

#' @rdname ageing_test
#' @return `ageing_statistic()` returns a number, or one for each group.
#' @export
ageing_statistic <- function(x, test, ..., alternative = NULL,
                             rounding = "none", resolution = NULL,
                             data, subset, na.action, weights, id, cause,
                             adjust) {
  accept_pipe()
  spec <- as_spec(test, list(...), alternative,
                  other_arguments = names(formals()))
  found <- for_each_sample(read_samples(environment()), function(sample, name) {
    measure(spec, sample)$statistic
  })
  if (!is.list(found)) {
    return(found)
  }
  for (group in names(found)[!is_analysed(found)]) {
    warn("unanalysed_group", "The statistic is NA for ", group, ": ",
         found[[group]]$reason)
    found[[group]] <- NA_real_
  }
  unlist(found)
}

# The body of each `<class>_test()`, whose arguments it reads from `frame`.
named_test <- function(class, frame = parent.frame()) {
  force(frame)
  accept_pipe(up = 2)
  caller <- sys.function(sys.parent())
  check_dots_empty(paste0(class, "_test()"), frame, caller)
  method <- check_choice(frame$method, "method", eval(formals(caller)$method))
  id <- find_id(paste0(class, ":", method), "method")
  own <- intersect(names(formals(caller)), names(parameter_table))
  parameters <- mget(supplied(own, frame), frame)
  test_samples(as_spec(id, parameters, frame$alternative), frame)
}

test_samples <- function(spec, frame) {
  if (depends_on_unit(spec)) {
    abort("unit_dependent", "The published form of ", quoted(spec$id),
          " depends on the unit of time, so it has no valid p-value. Use ",
          "`published = FALSE`, or ageing_statistic() for the statistic alone.")
  }
  null <- if (identical(frame$null, null_choices)) "auto" else
    check_choice(frame$null, "null", c(null_choices, "conditional"))
  threads <- check_threads(frame$threads)
  B <- if (!is.null(frame$B)) check_count(frame$B, "B", 1, limits$replicates)
  level <- if (!is.null(frame$level)) check_probability(frame$level, "level")
  for_each_sample(read_samples(frame), function(sample, name) {
    measured <- measure(spec, sample)
    is_fine <- warn_if_rounded(measured$observed) == "fine"
    if (is_fine) warn_if_tied(spec, measured$observed)
    calibration <- calibrate(spec, measured, null, B, threads)
    # Rounding that the user did not declare would look like a departure.
    note <- if (is_fine && calibration$p > 0.05) {
      blind_spot_note(spec, measured, threads)
    }
    rejects <- calibration$p <= 1 - (level %||% 0) || length(note) > 0
    measured$interval <- estimate_turning_age(spec, measured, level, rejects)
    if (!is_fine) {
      measured$interval$conf.int <- NULL
    } else if (is.null(measured$interval) && !is.null(level)) {
      measured$interval <- estimate_measure(spec, measured, level)
    }
    new_test_result(spec, measured, name, calibration, as.character(note))
  }, "ageing_test_groups")
}

# Returns what was `observed`, the `statistic`, the number of spacings as
# `size`, and the test's `age`. The `screens`, the `trend` and any best `split`
# come from the same pass.
measure <- function(spec, sample) {
  declared <- declaration(spec)
  observed <- observe_sample(sample, declared$min_failures,
                             depends_on_unit(spec))
  check_size(spec, observed$failures)
  check_suited(spec, observed)
  age <- NaN
  if (takes_age(declared)) {
    age <- in_unit(spec$parameters[[1]], declared$parameter, observed$unit) /
      observed$scale
    check_age(declared, age, observed)
  }
  statistic <- core_statistic(spec, age)
  locator <- if (!is.null(declared$locator)) {
    list(core_kernel(declared$locator, statistic$parameters,
                     published = statistic$published))
  }
  found <- cpp_evaluate(observed, c(list(statistic), screening_statistics(),
                                    locator))
  if (!is.finite(found$values[1])) {
    abort("undefined_statistic", "The statistic of ", quoted(spec$id), " is ",
          found$values[1], " for these times: they span too many orders of ",
          "magnitude, or do not reach both sides of the age given.")
  }
  list(observed = observed, statistic = found$values[1], size = found$size,
       age = age, age_in_means = found$ages[1], screens = found$values[2:3],
       trend = trend_score(found$values[2], found$size),
       split = if (!is.null(locator)) found$values[4] * observed$scale)
}

check_suited <- function(spec, observed) {
  declared <- declaration(spec)
  if (takes_status(spec)) check_censored_sample(spec, observed)
  if (declared$reads_extremes && has_own_schedules(observed)) {
    abort("unsuited_test", "The test ", quoted(spec$id), " depends on the ",
          "first and last failures, which cannot be placed when each unit has ",
          "its own inspections. Use the method \"na\".")
  }
  if (!declared$needs_density) {
    return(invisible())
  }
  objection <- if (ncol(observed$covariates) > 0) {
    "units that differ have no common Kaplan-Meier curve"
  } else if (is.null(observed$grid) && has_wide_intervals(observed) &&
               observed$in_intervals > sum(observed$sample$upper == 0)) {
    "inspections hide those gaps"
  }
  if (!is.null(objection)) refuse_density(spec, objection)
}

refuse_density <- function(spec, objection) {
  abort("unsuited_test", "The test ", quoted(spec$id), " reads the density ",
        "from the gaps between single failures, and ", objection, ". Use the ",
        "method \"piecewise\".")
}

check_age <- function(declared, age, observed) {
  watched <- c(observed$first_entry, last_age(observed))
  is_outside <- c(age * (1 - 1e-9) <= watched[1],
                  age >= watched[2] * (1 - 1e-9))
  if (!any(is_outside)) {
    return(invisible())
  }
  ages <- format_in_unit(c(age, watched), observed, 6)
  # Only a statistic that estimates the hazard on both sides is undefined.
  signal <- if (declared$on_spacings) warn else abort
  signal("no_exposure", "There is no exposure ",
         c("before", "after")[is_outside][1], " `", declared$parameter, "` = ",
         ages[1], ": units were at risk from age ", ages[2], " to ", ages[3],
         ". Is `", declared$parameter, "` in the data's unit?")
}
