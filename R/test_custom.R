# Tests whose statistic the user writes in R.

#' A test from your own statistic
#'
#' Turns an R function into a test that goes wherever a test's id does:
#' [ageing_test()], [ageing_statistic()], [null_distribution()],
#' [critical_values()], [power_study()], [sample_size()] and
#' [pitman_efficacy()]. Beside built-in tests, it sees the same samples as they
#' do. `vignette("new-statistic")` makes all the tables of a paper with it.
#'
#' @section What your function sees:
#' It is given complete, sorted lifetimes that have been divided by their mean.
#' Censored, rounded, inspected and adjusted data reach it as the complete
#' sample that has the same normalised spacings, so you need no special version
#' for them. That sample has one lifetime for each failure, and perhaps one
#' more, so your function must take samples of any size from `min_failures` up.
#'
#' @section Checks:
#' * A statistic that changes with the unit of time is an error, since its
#'   critical values would hold for one mean only. Divide the lifetimes by their
#'   mean first.
#' * If wear-out moves the statistic away from `tail`, you get a message. Ignore
#'   it if the test is meant for something else, such as a falling hazard.
#' * A function that fails, or does not return one finite number for each
#'   sample, gives an error with the sample's size and the original message.
#'
#' @section Speed:
#' R calls your function on one thread, whatever `threads` is, so `B` is at most
#' 9,999 by default, or 99,999 if it is `vectorised`. Give a smaller `B` for a
#' slow function. Samples are made in small batches, so memory does not grow
#' with `B`, and you can interrupt the run. [power_study()] uses the workers of
#' a `future::plan()`, and sends them the variables that your function names.
#'
#' @param statistic A function that takes a sorted sample and returns a number.
#'   If `vectorised`, it takes a matrix with one sorted sample in each row, and
#'   returns a number for each row.
#' @param tail String: the values of the statistic that reject a constant
#'   hazard. One of `"upper"`, `"lower"` and `"two.sided"`. With
#'   `alternative = "dual"`, the test uses the other tail.
#' @param name String: the test's name in results. By default it is the name of
#'   the function, or `"custom"`.
#' @param vectorised Logical: does `statistic` take a matrix of samples?
#' @param min_failures Whole number, at least 3: the smallest sample that
#'   `statistic` can take.
#' @return A list of class `custom_test` and [`test_spec`][test_spec()]. It
#'   holds your function, and so does any result that it gives.
#' @examples
#' cv <- custom_test(function(x) sd(x) / mean(x), tail = "lower", name = "CV")
#' set.seed(1)
#' ageing_test(aarset$time, cv)
#'
#' # The same statistic for many samples at once, which is far quicker.
#' quick_cv <- custom_test(function(x) {
#'   sqrt(rowSums((x / rowMeans(x) - 1)^2) / (ncol(x) - 1))
#' }, tail = "lower", name = "CV", vectorised = TRUE)
#' power_study(list(quick_cv, "ifr:ttt"),
#'             life_distribution("weibull", shape = 1.5), n = c(20, 50))
#' @export
custom_test <- function(statistic, tail = "upper", name, vectorised = FALSE,
                        min_failures = 3) {
  if (missing(name)) {
    written <- substitute(statistic)
    name <- if (is.symbol(written)) as.character(written) else "custom"
  }
  if (!is.function(statistic)) {
    bad_argument("statistic", "a function", statistic)
  }
  if (!is_string(name) || !nzchar(name)) {
    bad_argument("name", "one string", name)
  }
  tail <- check_choice(tail, "tail", c("upper", "lower", "two.sided"))
  spec <- structure(
    list(id = name, parameters = list(),
         alternative = if (tail == "two.sided") tail else "class",
         published = FALSE,
         own = list(
           statistic = statistic, tail = if (tail == "lower") tail else "upper",
           vectorised = check_flag(vectorised, "vectorised"),
           min_failures = check_count(min_failures, "min_failures", 3,
                                      limits$units)
         )),
    class = c("custom_test", "test_spec")
  )
  # A function may be written for one size of sample. If it fails at this size,
  # check_size() tries it again at the size for which it is used.
  spec$own$is_checked <- tryCatch({
    check_custom(spec, max(min_failures, 30))
    TRUE
  }, agetest_bad_statistic = function(fault) FALSE)
  spec
}

is_custom <- function(spec) {
  inherits(spec, "custom_test")
}

# Nothing is known about the statistic, so it is bootstrapped whenever failures
# lie in intervals. The costs set the default `B`.
declare_custom <- function(spec) {
  own <- spec$own
  declare(
    "custom:own", spec$id, spec$id, "The user", "own", tail = own$tail,
    cost = if (own$vectorised) function(n) 40 * n else
      function(n) 1e5 + 100 * n,
    printed = "none", sees_spread = TRUE, min_failures = own$min_failures
  )
}

# What C++ calls with each batch of samples.
custom_function <- function(spec) {
  force(spec)
  function(samples) compute_custom(spec, samples)
}

# The statistic of each row of the matrix `samples`.
compute_custom <- function(spec, samples) {
  statistic <- spec$own$statistic
  refuse <- function(...) {
    abort("bad_statistic", "The statistic of ", quoted(spec$id), ", on ",
          if (spec$own$vectorised) {
            paste("a matrix of", count_of(nrow(samples), "sample"))
          } else {
            "a sample"
          }, " of ", count_of(ncol(samples), "lifetime"), ", ", ...,
          if (ncol(samples) < 10) {
            " If it needs more lifetimes, set `min_failures` in custom_test()."
          })
  }
  values <- withCallingHandlers(
    if (spec$own$vectorised) {
      statistic(samples)
    } else {
      lapply(seq_len(nrow(samples)), function(i) statistic(samples[i, ]))
    },
    error = function(error) {
      refuse("failed: ", sub("([^.!?])$", "\\1.", conditionMessage(error)))
    }
  )
  if (!spec$own$vectorised) {
    is_number <- lengths(values) == 1 & vapply(values, is.numeric, TRUE)
    if (!all(is_number)) {
      refuse("returned ", describe_value(values[[which.min(is_number)]]),
             ". It must return one number.")
    }
    values <- unlist(values, use.names = FALSE)
  } else if (!is.numeric(values) || length(values) != nrow(samples)) {
    refuse("returned ", describe_value(values), ". With `vectorised = TRUE` ",
           "it must return one number for each row.")
  }
  if (!all(is.finite(values))) {
    refuse("returned ", values[!is.finite(values)][1], ". It must return a ",
           "finite number.")
  }
  as.double(values)
}

# Tries the statistic on a few samples of this size, for the two mistakes that
# papers make. The user's random numbers are left as they were.
check_custom <- function(spec, size) {
  stream <- seeded_r_stream(c(0, 1))
  null <- with_r_stream(stream, sorted_exponentials(10, size))
  # Each call starts the stream anew, in case the statistic draws from it.
  compute <- function(x) with_r_stream(stream, compute_custom(spec, x))
  values <- compute(null / rowMeans(null))
  # A factor that is a power of two changes no digit of the lifetimes.
  for (factor in c(4, 1 / 4, 1024)) {
    check_unit_free(spec, values, compute(null / rowMeans(null) * factor),
                    factor)
  }
  if (spec$alternative != "class") {
    return(invisible())
  }
  worn <- sqrt(null)
  moves <- side_sign(spec$own$tail) * (compute(worn / rowMeans(worn)) - values)
  if (mean(moves < 0) >= 0.9) {
    other <- setdiff(c("lower", "upper"), spec$own$tail)
    message(structure(class = c("agetest_wrong_tail", "message", "condition"),
                      list(message = paste0(
      "Under Weibull wear-out the statistic of ", quoted(spec$id), " moves ",
      "into its ", other, " tail, but the test rejects in the ", spec$own$tail,
      " one. To test for wear-out, use `tail = \"", other, "\"`.\n"
    ))))
  }
}

check_unit_free <- function(spec, values, rescaled, factor) {
  changes <- abs(rescaled - values)
  if (max(changes) > 1e-4 * stats::sd(values) + 1e-9 * max(abs(values))) {
    worst <- which.max(changes)
    abort("unit_dependent", "The statistic of ", quoted(spec$id), " depends ",
          "on the unit of time: multiplying the lifetimes by ", factor,
          " changes it from ", format_number(values[worst], 5), " to ",
          format_number(rescaled[worst], 5), ". Its critical values would ",
          "hold for one mean only. Divide the lifetimes by their mean first, ",
          "with `x <- x / ", if (spec$own$vectorised) "rowMeans" else "mean",
          "(x)`.")
  }
}

# A matrix with a sorted standard exponential sample in each row.
sorted_exponentials <- function(count, size) {
  t(vapply(seq_len(count), function(i) {
    cumsum(stats::rexp(size) / (size:1))
  }, numeric(size)))
}
