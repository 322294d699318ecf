# Tests for a trend in the gaps between the failures of one repairable system.

#' Is a repairable system getting worse, or better?
#'
#' Tests the successive gaps between one system's failures for a trend.
#'
#' @section When gaps may be used as lifetimes:
#' The other functions in this package assume lifetimes that are alike and
#' independent. Gaps are so only if each repair leaves the system as good as
#' new. If the gaps are getting shorter, the *system* is deteriorating, and a
#' test of ageing on the pooled gaps answers another question, often wrongly. So
#' run `trend_test()` first, on the gaps in their own order, and go on only if
#' it finds no trend. Gaps that have been sorted cannot be checked.
#'
#' @details
#' With failures at \eqn{t_1 < \dots < t_n}, Laplace's statistic is
#' \deqn{U = \frac{\mathrm{mean}(t_1, \dots, t_{n-1}) - t_n / 2}
#'   {t_n / \sqrt{12 (n - 1)}}.}
#' If a last gap is still running, the end of the watch takes the place of
#' \eqn{t_n}, and all the failures are averaged. Large values mean that the gaps
#' are getting shorter.
#'
#' * `"lewis_robinson"` divides \eqn{U} by the complete gaps' coefficient of
#'   variation. Its p-value comes from the orders of those gaps: all of them if
#'   there are at most `B`, or else a random `B`. It is exact whatever the gaps'
#'   law. A running gap keeps its place, so its length is no evidence, and a
#'   very long one gets a `note`.
#' * `"laplace"` uses the exact law of \eqn{U} for a Poisson process. It rejects
#'   too often if the gaps vary more than exponential ones, and too seldom if
#'   less.
#'
#' @param x The gaps in the order in which they occurred: numbers, a `difftime`,
#'   or a [survival::Surv()] in which the last may be censored. A formula such
#'   as `gap ~ machine` tests each machine. No gap may be missing.
#' @param method String: `"lewis_robinson"` or `"laplace"`.
#' @param alternative String: are the gaps getting `"shorter"`, `"longer"`, or
#'   either (`"two.sided"`)?
#' @param ... Must be empty. A misspelt argument is an error.
#' @param B Whole number: the most orders to try. The default is 99,999, or
#'   fewer for very many gaps.
#' @inheritParams ageing_test
#' @param data,subset For a formula: a data frame, and an expression that
#'   selects its rows.
#' @return A list of class `trend_test` and `htest`. It also has `failures`, the
#'   `times` of the failures from the start, the `end` of the watch, `null`, `B`
#'   and `mc_se` as in [ageing_test()], and `note`. Groups give a named list of
#'   these, of class `trend_test_groups`. Both have `print()`,
#'   [plot()][plot.trend_test] and `as.data.frame()` methods.
#' @references Lewis, P. A. W. and Robinson, D. W. (1974). Testing for a
#'   monotone trend in a modulated renewal process. In *Reliability and
#'   Biometry*, 163--182. SIAM.
#' @examplesIf requireNamespace("boot", quietly = TRUE)
#' set.seed(1)
#' # Explosions in British coal mines became rarer, so these gaps are no sample.
#' explosions <- trend_test(diff(boot::coal$date))
#' explosions
#' plot(explosions)
#' @export
trend_test <- function(x, method = c("lewis_robinson", "laplace"),
                       alternative = c("two.sided", "shorter", "longer"), ...,
                       B = NULL, threads = getOption("agetest.threads", 2),
                       data, subset) {
  accept_pipe()
  method <- check_choice(method, "method", c("lewis_robinson", "laplace"))
  alternative <- check_choice(alternative, "alternative", names(trend_words))
  threads <- check_threads(threads)
  if (!is.null(B)) check_count(B, "B", 1, limits$replicates)
  if (!missing(x) && inherits(x, c("Date", "POSIXt"))) {
    abort("bad_type", "`x` must be the gaps between failures, not their ",
          "dates. Use `diff(x)`.")
  }
  tail <- switch(alternative, shorter = "upper", longer = "lower", "both")
  for_each_sample(read_samples(environment()), function(sample, name) {
    gaps <- read_gaps(sample)
    found <- if (method == "laplace") laplace_test(gaps, tail) else
      lewis_robinson_test(gaps, tail, B, threads)
    found$note <- c(found$note, describe_sorted(gaps$complete))
    structure(
      c(found, list(
        alternative = trend_words[[alternative]], data.name = name,
        failures = length(gaps$complete),
        times = cumsum(gaps$complete) * gaps$scale,
        end = sum(gaps$complete, gaps$running) * gaps$scale,
        time_unit = sample$unit %||% NA_character_
      )),
      class = c("trend_test", "htest")
    )
  }, "trend_test_groups")
}

trend_words <- c(two.sided = "the gaps are getting shorter or longer",
                 shorter = "the gaps are getting shorter",
                 longer = "the gaps are getting longer")

# The `complete` gaps and any `running` one, divided by `scale`.
read_gaps <- function(sample) {
  check_times(sample)
  if (sample$missing > 0) {
    abort("missing_gap", "`x` must have no missing gap, but has ",
          sample$missing, ": every later failure would be misplaced.")
  }
  gaps <- sample$lower
  is_running <- sample$upper == Inf
  is_bad <- (gaps != sample$upper & !is_running) |
    (is_running & seq_along(gaps) < length(gaps))
  if (sample$truncated || any(is_bad)) {
    abort("unsupported_censoring", "`x` must hold the gaps themselves, and ",
          "only the last may be censored",
          if (any(is_bad)) {
            paste(", but it has", describe_offenders(gaps, is_bad,
                                                     sample$positions))
          }, ". For several systems, use `Surv(gap, status) ~ system`.")
  }
  sample$units <- 1
  check_failures(sum(!is_running), 3, sample)
  if (max(gaps[!is_running]) == 0) {
    abort("all_zero", "`x` must hold a positive gap, but all are zero.")
  }
  scale <- 2^min(floor(log2(max(gaps))), 1023)
  list(complete = gaps[!is_running] / scale,
       running = gaps[is_running & gaps > 0] / scale, scale = scale)
}

describe_sorted <- function(gaps) {
  if (length(gaps) >= 8 && !is.unsorted(gaps) && gaps[1] < max(gaps)) {
    paste("`x` never decreases. It must hold the gaps in the order in which",
          "they came. If it holds the failures' times, use `diff(c(0, x))`.")
  }
}

# The sum of the failure times before the end, as shares of it.
time_shares <- function(gaps) {
  gaps <- c(gaps$complete, gaps$running)
  sum(gaps * (length(gaps) - seq_along(gaps))) / sum(gaps)
}

gap_count <- function(gaps) {
  length(gaps$complete) + length(gaps$running)
}

laplace_test <- function(gaps, tail) {
  law <- formula_law(as_spec("ifr:ttt"), gap_count(gaps), "exact")
  sides <- if (tail == "both") c("lower", "upper") else tail
  list(statistic = c(U = trend_score(time_shares(gaps), gap_count(gaps))),
       p.value = law_p_value(law, time_shares(gaps), sides),
       method = "Laplace test for a trend in the gaps", null = "exact",
       B = NA_real_, mc_se = NA_real_, note = character())
}

lewis_robinson_test <- function(gaps, tail, B, threads) {
  complete <- gaps$complete
  size <- length(complete)
  variation <- stats::sd(complete) / mean(complete)
  if (variation < 1e-9) {
    abort("undefined_statistic", "The complete gaps are all equal, so they ",
          "have no trend, and the Lewis-Robinson statistic is undefined.")
  }
  B <- choose_replicates(B, 5 * size, least = 199)
  enumerates <- lfactorial(size) <= log(B + 1)
  if (enumerates) B <- factorial(size)
  # The other tail of each order is that of its reverse.
  totals <- c(upper = sum(complete * rev(seq_len(size))),
              lower = sum(complete * seq_len(size)))
  model <- list(kind = "permutation", gaps = complete, enumerates = enumerates,
                statistics = list(core_kernel("sum_of_times")))
  found <- simulate_p(
    model, if (tail == "both") max(totals) else totals[[tail]], 1,
    engine_settings(if (enumerates) c(0, 0) else draw_seed(), B, threads)
  )
  # Among all the orders, the data's own is already counted.
  if (enumerates) found$p <- round(found$p * (B + 1) - 1) / B
  tails <- 1 + (tail == "both")
  list(
    statistic = c(LR = trend_score(time_shares(gaps), gap_count(gaps)) /
                    variation),
    p.value = min(tails * found$p, 1),
    method = "Lewis-Robinson test for a trend in the gaps",
    null = if (enumerates) "exact" else "simulated", B = B,
    mc_se = if (enumerates) NA_real_ else tails * found$mc_se,
    note = describe_running_gap(gaps)
  )
}

describe_running_gap <- function(gaps) {
  ratio <- gaps$running / max(gaps$complete)
  if (!isTRUE(ratio > 2)) {
    return(character())
  }
  paste0("The running gap is already ", format_number(ratio, 2), " times the ",
         "longest complete one, which this p-value does not weigh. ",
         "`method = \"laplace\"` does, if the gaps are exponential.")
}

#' @export
print.trend_test <- function(x, ...) {
  NextMethod()
  say_each(c(
    paste0(count_of(x$failures, "failure"), " of one system, watched until ",
           format_age(x$end, x)),
    if (is.na(x$B)) {
      "p-value from the exact law for a Poisson process"
    } else if (x$null == "exact") {
      paste("p-value from all", format_count(x$B), "orders of the gaps")
    } else {
      paste0("p-value from ", count_of(x$B, "random order"), " of the gaps ",
             "(Monte Carlo standard error ", format_number(x$mc_se, 2), ")")
    },
    sprintf("Note: %s", x$note), describe_gap_trend(x)
  ))
  cat("\n")
  invisible(x)
}

describe_gap_trend <- function(result) {
  if (result$p.value <= 0.05) {
    "The gaps have a trend, so do not use them as a sample of lifetimes."
  }
}

#' @export
as.data.frame.trend_test <- function(x, row.names = NULL, optional = FALSE,
                                     ...) {
  data.frame(failures = x$failures, statistic = unname(x$statistic),
             x[c("p.value", "null", "B", "mc_se")],
             note = c(x$note, NA_character_)[1], row.names = row.names)
}

#' @export
print.trend_test_groups <- function(x, digits = 4, ...) {
  print_groups(x, labelled_table(x), digits, function(result) {
    c(result$note, describe_gap_trend(result))
  })
}
