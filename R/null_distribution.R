# Null distributions as objects to print, summarise and plot.

#' The null distribution of a statistic
#'
#' The distribution of a test's statistic when the lifetimes are exponential.
#'
#' For most tests it depends only on the number of failures. The lifetimes have
#' mean 1, so give `tau`, `t0` and censoring times as multiples of the mean.
#' Samples for which the statistic is undefined (too few failures, or no
#' exposure on one side of `t0`) are left out.
#'
#' @inheritParams ageing_test
#' @param test An `id` from [ageing_tests()], a [test_spec()] or a
#'   [custom_test()]. `critical_values()` takes several, as [power_study()]
#'   does, and simulates them on the same samples.
#' @param n Whole number: the sample size. `critical_values()` takes several.
#' @param censoring `NULL`, or how the samples are censored: see [censoring].
#'   With censoring the distribution is simulated.
#' @param ... The test's parameter, `alternative` or `published`, by name.
#' @return A list of class `null_distribution`, with `test`, `n`, `null` and,
#'   if it was simulated, `B` and the simulated `values`. It has methods:
#'   * `quantile(x, probs)`: a named numeric vector.
#'   * `summary()`: a one-row data frame with `mean`, `variance` and
#'     `normal_distance`, the Kolmogorov distance to the normal law with that
#'     mean and variance.
#'   * `print()` and `plot()`.
#' @examples
#' set.seed(1)
#' null <- null_distribution("nwbue", n = 30)
#' quantile(null, c(0.05, 0.95))
#' summary(null)
#' plot(null)
#'
#' critical_values("ifr:ttt", n = c(10, 20), alpha = c(0.01, 0.05))
#' paper_table(critical_values(c("ifr", "nbu"), n = c(10, 20), c(0.01, 0.05)))
#' @export
null_distribution <- function(test, n, null = "auto", B = NULL,
                              threads = getOption("agetest.threads", 2), ...,
                              censoring = NULL) {
  spec <- as_spec(test, list(...), other_arguments = names(formals()))
  find_null(spec, n, null, B, threads, censoring)
}

find_null <- function(spec, n, null, B, threads, censoring,
                      seed = draw_seed()) {
  declared <- declaration(spec)
  n <- check_count(n, "n", declared$min_failures, limits$units)
  null <- check_choice(null, "null", null_choices)
  threads <- check_threads(threads)
  if (!is.null(B)) check_count(B, "B", 2, limits$stored_replicates)
  censoring <- as_censoring(censoring)
  check_size(spec, n)
  chosen <- choose_null(null_traits(n), spec, null, B)
  if (!is.null(censoring)) {
    if (!null %in% c("auto", "simulated")) {
      abort("no_such_null", "With `censoring`, `null` must be \"simulated\".")
    }
    chosen <- "simulated"
  }
  values <- if (chosen == "simulated") {
    settings <- engine_settings(seed, choose_replicates(B, declared$cost(n)),
                                threads)
    simulate_null(spec, n, censoring, settings)
  }
  structure(
    list(test = spec, n = n, null = chosen,
         B = if (is.null(values)) NA_real_ else length(values),
         values = values, censoring = if (!is.null(censoring)) {
           format(censoring)
         }),
    class = "null_distribution"
  )
}

# The statistic on exponential samples with mean 1, where it is defined.
simulate_null <- function(spec, n, censoring, settings) {
  law <- life_distribution("exponential")[[1]]
  values <- simulate_samples(
    list(core_statistic(spec, plain_age(spec))), n, law,
    resolve_censoring(censoring, law), settings
  )$values[, 1]
  if (anyNA(values)) values <- values[!is.na(values)]
  if (length(values) < 2) {
    abort("undefined_statistic", "The statistic of ", quoted(spec$id), " is ",
          "undefined in almost every exponential sample with mean 1: there ",
          "are too few failures, or no exposure on one side of the given age.")
  }
  values
}

stored_law <- function(null) {
  if (null$null == "simulated") simulated_law(null$values) else
    formula_law(null$test, null$n, null$null)
}

#' @export
quantile.null_distribution <- function(x, probs = c(0.01, 0.05, 0.1, 0.5, 0.9,
                                                    0.95, 0.99), ...) {
  probs <- check_numbers(probs, "probs", "numbers from 0 to 1",
                         function(p) p >= 0 & p <= 1, single = FALSE)
  quantiles <- if (x$null == "simulated") {
    stats::quantile(x$values, probs, type = 1, names = FALSE)
  } else {
    law <- stored_law(x)
    vapply(probs, function(p) {
      if (p < 0.5 && !law$discrete) law$critical(p, "lower") else
        law$critical(1 - p, "upper")
    }, 0)
  }
  stats::setNames(quantiles, format_percent(probs))
}

#' @export
summary.null_distribution <- function(object, ...) {
  law <- stored_law(object)
  data.frame(test = format(object$test), n = object$n, null = object$null,
             mean = law$mean, variance = law$variance,
             normal_distance = normal_distance(law))
}

normal_distance <- function(law) {
  sd <- sqrt(law$variance)
  q <- law$values %||% (law$mean + sd * seq(-4, 4, by = 0.05))
  if (law$discrete) q <- unique(round(q))
  at_most <- law$tail(q, "lower")
  below <- if (is.null(law$values) && !law$discrete) at_most else
    1 - law$tail(q, "upper")
  normal <- stats::pnorm(q, law$mean, sd)
  max(abs(at_most - normal), abs(below - normal))
}

#' @export
print.null_distribution <- function(x, digits = 4, ...) {
  say("Null distribution of ", statistic_name(x$test), " for ", format(x$test),
      ", n = ", format_count(x$n), if (!is.null(x$censoring)) ", ", x$censoring,
      ": ", x$null,
      if (!is.na(x$B)) paste(" from", count_of(x$B, "sample")))
  print(stats::quantile(x), digits = digits)
  invisible(x)
}
