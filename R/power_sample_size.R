# The search for a sample size.

#' How many units does a test need?
#'
#' Finds the smallest sample size at which a test reaches a given power, by
#' doubling and then bisecting over calls to [power_study()].
#'
#' The powers are simulated, so the answer varies from run to run: by about 2%
#' at the default `nsim`. The search assumes that power grows with the sample.
#' If no size up to `max_n` is enough, the error gives the best power found.
#'
#' @inheritParams power_study
#' @param test An `id` from [ageing_tests()], a [test_spec()] or a
#'   [custom_test()].
#' @param distribution A [life_distribution()] with one law.
#' @param censoring `NULL`, or how the samples are censored: see [censoring].
#' @param power Number between `alpha` and 1: the power wanted.
#' @param alpha Number between 0 and 1: the level.
#' @param ... Further arguments of [power_study()], such as `null` or `threads`.
#' @param max_n Whole number: the largest sample size to try.
#' @return A list of class `power.htest`, with the number of units `n`, the
#'   `failures` to expect among them, and the `power` measured there with its
#'   standard error `se`.
#' @examples
#' set.seed(1)
#' wear_out <- life_distribution("weibull", shape = 1.5)
#' sample_size("ifr:ttt", wear_out, power = 0.9)
#' sample_size("ifr:ttt", wear_out, power = 0.9, nsim = 2000,
#'             censoring = censor_at_time(share = 0.5))
#' @export
sample_size <- function(test, distribution, power = 0.8, alpha = 0.05, ...,
                        censoring = NULL, nsim = 10000, max_n = 5000) {
  spec <- as_spec(test)
  law <- as_one_law(distribution)
  alpha <- check_probability(alpha, "alpha")
  power <- check_numbers(power, "power", "one number between `alpha` and 1",
                         function(x) x > alpha & x < 1)
  censoring <- as_censoring(censoring)
  least <- max(declaration(spec)$min_failures,
               if (identical(censoring$kind, "failure")) censoring$value)
  max_n <- check_count(max_n, "max_n", least, limits$units)
  check_known_arguments(
    argument_names(list(...)),
    c("null", "B", "randomised", "threads", "progress", "censoring", "nsim",
      "max_n"), "sample_size()"
  )
  measure <- function(n) {
    power_study(spec, distribution, n, alpha, nsim, censoring, ...)
  }
  found <- search_size(measure, power, least, max_n)
  if (found$power < power) {
    abort("power_not_reached", "No sample size up to ", format_count(max_n),
          " (`max_n`) gives ", format(spec), " a power of ", power, " against ",
          law$label, ". The best was ", format_number(found$power), ", at n = ",
          format_count(found$n), ". ",
          shortfall_advice(measure(max_n), censoring))
  }
  fields <- list(
    n = found$n, failures = round(found$n * (1 - found$censored), 1),
    distribution = law$label, censoring = attr(found, "censoring"),
    sig.level = alpha, power = found$power, se = signif(found$se, 2),
    alternative = alternative_words(spec),
    note = paste("n counts units; the power is simulated from",
                 count_of(nsim, "sample")),
    method = paste0("Sample size for the test ", format(spec))
  )
  structure(Filter(Negate(is.null), fields), class = "power.htest")
}

shortfall_advice <- function(largest, censoring) {
  if (largest$undefined > 0.1) {
    return("Too few units fail before they are censored.")
  }
  if (largest$power < largest$alpha / 2) {
    return(paste("The test is blind to this law, since it rejects less often",
                 "than by chance. Compare others with power_study()."))
  }
  if (identical(censoring$kind, "failure") && is.null(censoring$share)) {
    return("The number of failures limits the power: stop at a later one.")
  }
  "Try a larger `max_n`, or a more powerful test."
}

# The study at the smallest size that is enough, or else the best one tried.
search_size <- function(measure, power, least, most) {
  too_few <- least - 1
  best <- found <- measure(least)
  while (found$power < power) {
    if (found$n == most) {
      return(best)
    }
    too_few <- found$n
    found <- measure(min(2 * found$n, most))
    if (found$power >= best$power) best <- found
  }
  while (found$n - too_few > 1) {
    middle <- measure((too_few + found$n) %/% 2)
    if (middle$power >= power) found <- middle else too_few <- middle$n
  }
  found
}
