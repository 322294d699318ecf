# Tests for a trend in the gaps between the failures of repairable systems.

#' Is a repairable system getting worse, or better?
#'
#' Tests the successive gaps between failures for a trend, in one system or in a
#' fleet, and says which way it goes.
#'
#' @section When gaps may be used as lifetimes:
#' The other functions in this package assume lifetimes that are alike and
#' independent. Gaps are so only if each repair leaves the system as good as
#' new. If the gaps are getting shorter, the *system* is deteriorating, and a
#' test of ageing on the pooled gaps answers another question, often wrongly. So
#' run `trend_test()` first, on the gaps in their own order, and go on only if
#' it finds no trend. Gaps that have been sorted cannot be checked.
#'
#' @section A fleet:
#' With `id`, the systems share one test. They may fail at different rates, and
#' be watched for different times. Each system's sum of failure times is centred
#' on its mean under no trend. The statistic is the total of these, over the
#' root of the total of their variances.
#'
#' For `"laplace"` the means and variances are those of a Poisson process, so a
#' system with one failure counts. For `"lewis_robinson"` they come from the
#' orders of each system's own complete gaps, so a system counts from two
#' failures up. One failure alone cannot tell a system that is getting worse
#' from a part that wears out and is renewed.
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
#'   law. A running gap is left out of it and of the statistic, and a very long
#'   one gets a `note`. So is the part of a gap with which a late record starts.
#' * `"laplace"` uses the exact law of \eqn{U} for a Poisson process. It rejects
#'   too often if the gaps vary more than exponential ones, and too seldom if
#'   less.
#'
#' @param x The gaps in the order in which they occurred: numbers, a `difftime`,
#'   or a [survival::Surv()] in which the last may be censored. A formula such
#'   as `gap ~ machine` tests each machine. No gap may be missing.
#'   `Surv(start, stop, status)` is read as gaps from `start` to `stop`. A log
#'   from [lifetimes_from_repairs()] needs neither `id` nor `cumulative`.
#' @param method String: `"lewis_robinson"` or `"laplace"`.
#' @param alternative String: are the gaps getting `"shorter"`, `"longer"`, or
#'   either (`"two.sided"`)?
#' @param ... Must be empty. A misspelt argument is an error.
#' @param B Whole number: the most orders to try. The default is 99,999, or
#'   fewer for very many gaps.
#' @inheritParams ageing_test
#' @param data,subset For a formula: a data frame, and an expression that
#'   selects its rows.
#' @param id A vector, or a column of `data`: the system that each row belongs
#'   to, for one test of a whole fleet.
#' @param cumulative `TRUE` if `x` holds each system's age at its failures, and
#'   not the gaps. A censored row is then its age at the end of the watch.
#' @return A list of class `trend_test` and `htest`, which also has:
#'   * `direction`: `"shorter"` or `"longer"` if the p-value is at most 0.05,
#'     and otherwise `"none"`.
#'   * `systems`, `failures`: their numbers.
#'   * `times`: the systems' ages at the failures, in increasing order.
#'   * `starts`, `ends`, `end`: each system's ages at the start and the end of
#'     its watch, and the oldest.
#'   * `null`, `B`, `mc_se`, `note`: as in [ageing_test()].
#'
#'   Groups give a named list of these, of class `trend_test_groups`. Both have
#'   `print()`, [plot()][plot.trend_test] and `as.data.frame()` methods.
#' @references Lewis, P. A. W. and Robinson, D. W. (1974). Testing for a
#'   monotone trend in a modulated renewal process. In *Reliability and
#'   Biometry*, 163--182. SIAM.
#' @examplesIf requireNamespace("boot", quietly = TRUE)
#' set.seed(1)
#' # Explosions in British coal mines became rarer, so these gaps are no sample.
#' explosions <- trend_test(diff(boot::coal$date))
#' explosions
#' plot(explosions)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' # The ages of 41 engines when a valve seat was replaced.
#' engines <- trend_test(survival::Surv(time, status) ~ 1, "laplace", id = id,
#'                       data = survival::valveSeat, cumulative = TRUE)
#' engines
#' plot(engines)
#' @export
trend_test <- function(x, method = c("lewis_robinson", "laplace"),
                       alternative = c("two.sided", "shorter", "longer"), ...,
                       B = NULL, threads = getOption("agetest.threads", 2),
                       data, subset, id, cumulative = FALSE) {
  accept_pipe()
  method <- check_choice(method, "method", c("lewis_robinson", "laplace"))
  alternative <- check_choice(alternative, "alternative", names(trend_words))
  threads <- check_threads(threads)
  check_flag(cumulative, "cumulative")
  if (!is.null(B)) check_count(B, "B", 1, limits$replicates)
  if (!missing(x) && inherits(x, c("Date", "POSIXt"))) {
    abort("bad_type", "`x` must be the gaps between failures, not their ",
          "dates. Use `diff(x)`.")
  }
  tail <- switch(alternative, shorter = "upper", longer = "lower", "both")
  input <- read_samples(environment(), takes_repairs = TRUE)
  for_each_sample(input, function(sample, name) {
    gaps <- read_gaps(sample, cumulative)
    found <- if (method == "laplace") laplace_test(gaps, tail) else
      lewis_robinson_test(gaps, tail, B, threads)
    direction <- gap_direction(found$p.value, found$score)
    may_be_times <- !cumulative && !sample$truncated && !is_repaired(sample) &&
      look_like_times(gaps, direction != "none")
    found$note <- c(if (may_be_times) note_on_times, found$note)
    structure(
      c(found[names(found) != "score"], list(
        alternative = trend_words[[alternative]], data.name = name,
        direction = direction, may_be_times = may_be_times,
        systems = length(gaps$end), failures = length(gaps$complete),
        times = sort(gaps$times + gaps$start[gaps$system]) * gaps$scale,
        starts = gaps$start * gaps$scale,
        ends = (gaps$start + gaps$end) * gaps$scale,
        end = max(gaps$start + gaps$end) * gaps$scale,
        time_unit = sample$unit %||% NA_character_
      )),
      class = c("trend_test", "htest")
    )
  }, "trend_test_groups")
}

trend_words <- c(two.sided = "the gaps are getting shorter or longer",
                 shorter = "the gaps are getting shorter",
                 longer = "the gaps are getting longer")

note_on_times <- paste(
  "`x` never decreases within a system, so it may hold the failures' times and",
  "not the gaps between them. If so, give `cumulative = TRUE`. Gaps must be in",
  "the order in which they came."
)

gap_direction <- function(p, score) {
  if (p > 0.05) "none" else if (score > 0) "shorter" else "longer"
}

#' @export
print.trend_test <- function(x, digits = 4, ...) {
  x <- upgrade(x)
  shown <- x
  # "LR" would read as a likelihood ratio.
  if (names(x$statistic) == "LR") names(shown$statistic) <- "Lewis-Robinson Z"
  print_test(
    shown,
    paste(count_of(x$failures, "failure"), "of",
          if (x$systems > 1) {
            paste0(count_of(x$systems, "system"), ", the oldest")
          } else {
            "one system,"
          }, "watched until", format_age(x$end, x)),
    c(describe_gap_trend(x), "No trend in the gaps was found.")[1], NULL,
    if (is.na(x$B)) {
      "p-value from the exact law for a Poisson process"
    } else if (x$null == "exact") {
      paste("p-value from all", format_count(x$B), "orders of the gaps")
    } else {
      paste0("p-value from ", count_of(x$B, "random order"), " of the gaps ",
             "(standard error ", format_number(x$mc_se, 2), ")")
    },
    sprintf("Note: %s", x$note), digits
  )
  invisible(x)
}

describe_gap_trend <- function(result) {
  direction <- result$direction
  if (direction == "none") {
    return(character())
  }
  paste0(
    if (result$may_be_times) "If these are gaps, they" else "The gaps",
    " have a trend: they are getting ", direction, ", so failures are coming ",
    if (direction == "shorter") "more" else "less", " often. Do not use them ",
    "as a sample of lifetimes."
  )
}

#' @export
as.data.frame.trend_test <- function(x, row.names = NULL, optional = FALSE,
                                     ...) {
  check_frame_dots()
  x <- upgrade(x)
  data.frame(failures = x$failures, statistic = unname(x$statistic),
             x[c("p.value", "null", "B", "mc_se")],
             note = c(x$note, NA_character_)[1], direction = x$direction,
             row.names = row.names)
}

#' @export
print.trend_test_groups <- function(x, digits = 4, ...) {
  x <- upgrade(x)
  table <- labelled_table(x)
  print_groups(x, "A steady rate of failures", table, digits, function(result) {
    c(result$note, describe_gap_trend(result))
  })
}
