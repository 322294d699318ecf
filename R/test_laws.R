# Tests of whether a Weibull or a lognormal law fits.

#' Will a Weibull or a lognormal law do?
#'
#' Fits the law by maximum likelihood, and tests whether the data contradict it.
#' A large p-value does not show that the law is right: with few failures or
#' heavy censoring both laws usually pass, and they differ greatly beyond the
#' ages observed. [hazard_curve()] assumes neither.
#'
#' @details
#' If the law is right, the fitted cumulative hazards of the units are a sample
#' with a constant hazard. A statistic of [exponential_test()] is computed on
#' them. Its null distribution comes from a bootstrap, in which each sample is
#' drawn from the fitted law, observed as the data were, and fitted again. That
#' is exact for complete and Type II samples. Inspections must be at three ages
#' or more, since either law can match the shares failed at two.
#'
#' In a large sample the null distribution has reached its limit. So the
#' bootstrap then copies only an even share of the units.
#'
#' With `adjust`, the model is that of [survival::survreg()]: covariates scale
#' time, which for the Weibull also multiplies the hazard. `estimate` is for a
#' unit whose covariates are at their means.
#'
#' The result serves wherever a [hazard_curve()] of that law does, as in
#' [predict()][predict.hazard_curve], [coef()][coef.hazard_curve] and
#' [replacement_age()].
#'
#' @inheritParams ageing_test
#' @param ... Must be empty. A misspelt argument is an error.
#' @param method String: the statistic, as in [exponential_test()].
#' @param B Whole number: how many bootstrap samples to draw. The default is
#'   9,999, or fewer where that would take over about a second.
#' @param level Number between 0 and 1: the level of the plot's envelope, and
#'   of the intervals. The printed verdict is at one minus this.
#' @return A list of class `law_test` and `htest`, with the fields of
#'   [ageing_test()] that describe the sample and the p-value, and:
#'   * `estimate`: `shape` and `scale` as in [dweibull()], or `meanlog` and
#'     `sdlog` as in [dlnorm()].
#'   * `log_likelihood`: its maximum.
#'   * `time_ratios`, `hazard_ratios`: with `adjust`, the model's. The
#'     lognormal has no hazard ratios, so its are those that assume no law.
#'   * `curve`: the fitted law, as a [hazard_curve()].
#'   * `points`: the data frame behind the [plot][plot.law_test].
#'
#'   Groups give a named list of these, of class `law_test_groups`. Both have
#'   `print()`, `plot()` and `as.data.frame()` methods.
#' @references Stephens, M. A. (1974). EDF statistics for goodness of fit and
#'   some comparisons. *Journal of the American Statistical Association* 69,
#'   730--737.
#' @examples
#' set.seed(1)
#' bathtub <- weibull_test(aarset$time)
#' bathtub
#' plot(bathtub)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' lognormal_test(Surv(hours, status) ~ 1, data = genfan, B = 999)
#' @export
weibull_test <- function(x, ..., method = c("anderson_darling",
                                            "cramer_von_mises",
                                            "kolmogorov_smirnov"),
                         B = NULL, level = 0.95, rounding = "none",
                         resolution = NULL,
                         threads = getOption("agetest.threads", 2), data,
                         subset, na.action, weights, id, cause, adjust) {
  accept_pipe()
  test_law_samples("weibull", environment())
}

#' @rdname weibull_test
#' @export
lognormal_test <- function(x, ..., method = c("anderson_darling",
                                              "cramer_von_mises",
                                              "kolmogorov_smirnov"),
                           B = NULL, level = 0.95, rounding = "none",
                           resolution = NULL,
                           threads = getOption("agetest.threads", 2), data,
                           subset, na.action, weights, id, cause, adjust) {
  accept_pipe()
  test_law_samples("lognormal", environment())
}

test_law_samples <- function(family, frame) {
  method <- check_choice(frame$method, "method",
                         eval(formals(weibull_test)$method))
  level <- check_probability(frame$level, "level")
  threads <- check_threads(frame$threads)
  B <- if (!is.null(frame$B)) {
    check_count(frame$B, "B", 1, limits$stored_replicates)
  }
  spec <- as_spec(paste0("exponential:", method))
  for_each_sample(read_samples(frame), function(sample, name) {
    observed <- observe_sample(sample, min_failures = 3)
    found <- test_law(observed, family, spec, B, threads, draw_seed())
    curve <- fit_hazard(observed, name, level, warn_if_rounded(observed),
                        life_form(family))
    new_law_result(found, observed, spec, curve, level)
  }, "law_test_groups")
}

# Returns the `fit`, the `statistic`, its `p`, and the `null` that
# simulate_refits() gives.
test_law <- function(observed, family, spec, B, threads, seed) {
  observed$family <- family
  fit <- fit_law(observed)
  observed$shared_spacings <- shared_spacings_for(observed)
  observed$placements <- placements_for(observed)
  value <- cpp_evaluate(observed, list(core_statistic(spec)))$values
  if (is.na(value)) refuse_fit(family)
  null <- simulate_refits(observed, spec, B, threads, seed)
  B <- length(null$statistic)
  list(fit = fit, data = observed, statistic = value, B = B, null = null,
       p = (1 + sum(null$statistic >= value * (1 - 1e-9))) / (B + 1))
}

# The `estimate` and the `log_likelihood`, in the data's unit.
fit_law <- function(observed) {
  family <- observed$family
  check_inspections(observed, 3, paste("some", law_names[[family]], "law"))
  fit <- cpp_fit(observed)
  if (!fit$converged || fit$slope > 1e7 || fit$slope < 1e-4) refuse_fit(family)
  exact <- observed$failures - observed$in_intervals
  list(
    estimate = drop_columns(known_parameters(family, fit$level, fit$slope,
                                             log(observed$scale))),
    log_likelihood = fit$log_likelihood - exact * log(observed$scale)
  )
}

refuse_fit <- function(family) {
  abort("no_fit", "The ", law_names[[family]], " law has no finite estimate ",
        "for these data. That happens when they are fitted best if all units ",
        "fail at one age, or when the share found failed does not grow with ",
        "age.")
}

new_law_result <- function(found, observed, spec, curve, level) {
  family <- found$data$family
  effects <- adjustment_facts(observed, curve)
  # The lognormal has no hazard ratios of its own.
  if (!is.null(effects$adjustment) && is.null(effects$hazard_ratios)) {
    effects$hazard_ratios <- law_free_ratios(observed, level)
  }
  p <- found$p
  structure(
    c(list(statistic = stats::setNames(found$statistic, statistic_name(spec)),
           p.value = p, estimate = found$fit$estimate,
           alternative = paste("not", law_names[[family]]),
           method = paste(declaration(spec)$name, "test of the",
                          law_names[[family]], "law"),
           data.name = curve$data.name, note = character(), law = family,
           log_likelihood = found$fit$log_likelihood, null = "simulated",
           B = found$B, mc_se = sqrt(p * (1 - p) / max(found$B, 1)),
           level = level,
           points = law_points(found, observed, level)),
      sample_facts(observed), effects, list(curve = curve)),
    class = c("law_test", "htest")
  )
}

# The share failed by each failure's age: as `observed`, as `fitted`, and the
# limits within which all the observed shares stay if the law is right.
probability_points <- function(found, level, scale) {
  points <- cpp_hazard_points(found$data)
  # The chance of straying grows with the log of the number of failures.
  widest <- upper_critical(found$null$distances, level^found$null$share)
  margin <- exp(widest * points$error)
  share <- function(hazard) -expm1(-points$start - hazard)
  table <- list2DF(list(
    age = points$age * scale, observed = share(points$hazard),
    fitted = share(points$fitted), lower = share(points$fitted / margin),
    upper = share(points$fitted * margin)
  ))
  data.frame(thin_rows(table, log(table$age)), row.names = NULL)
}

#' @export
print.law_test <- function(x, digits = 4, ...) {
  x <- upgrade(x)
  print_test(
    x, describe_sample(x),
    describe_verdict(paste("The", law_names[[x$law]], "law"), x$p.value,
                     1 - x$level),
    c(Estimates = describe_values(x$estimate, digits)),
    paste0("p-value bootstrapped from ", count_of(x$B, "sample"),
           " (standard error ", format_number(x$mc_se, 2), ")"),
    c(if (x$p.value * (x$B + 1) < 1.5) beyond_simulation,
      describe_adjustment(x),
      if (!is.null(x$adjustment)) {
        paste("Those ratios assume the law. The estimates are for a unit whose",
              "covariates are at their means.")
      },
      if (!rejects_law(x)) {
        "Passing does not show that the law holds, least of all at other ages."
      }), digits
  )
}

#' @export
as.data.frame.law_test <- function(x, row.names = NULL, optional = FALSE, ...) {
  check_frame_dots()
  data.frame(law = x$law, x[c("units", "failures", "missing")],
             as.list(x$estimate), statistic = unname(x$statistic),
             x[c("p.value", "B", "mc_se")], row.names = row.names)
}

#' @export
print.law_test_groups <- function(x, digits = 4, ...) {
  table <- labelled_table(x)
  law <- law_names[stats::na.omit(table[["law"]])[1]]
  print_groups(x, paste("The", law, "law"), table[names(table) != "law"],
               digits, function(result) NULL)
}
