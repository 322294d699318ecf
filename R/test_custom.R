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
#' A statistic that handles censoring in its own way, such as one built on the
#' Kaplan-Meier estimate, needs `censored = TRUE`. It is then given each unit's
#' `time`, in order, and its `status`: 1 if it failed and 0 if it was censored.
#' The times are divided by the total time on test per failure. The p-value
#' comes from the bootstrap that [data_methods] describes. Failures that were
#' rounded or found at inspections are spread over their intervals first. Late
#' entry, `adjust` and more than a million units are refused.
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
#' @param args A named list: further arguments of `statistic`. They are fixed at
#'   this call, and shown in the test's name. Use it to make tests in a loop,
#'   where a function's own variables would all end with their last values.
#' @param censored Logical: is `statistic` a function of `time` and `status`? If
#'   it is also `vectorised`, both are matrices.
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
#'
#' # One test for each of several moments.
#' moment <- function(x, r) mean((x / mean(x))^r)
#' lapply(2:3, function(r) custom_test(moment, "lower", args = list(r = r)))
#'
#' # The Kaplan-Meier share that outlives half the mean life.
#' outlives <- function(time, status) {
#'   is_early <- time < sum(time) / sum(status) / 2
#'   prod(1 - (status / rev(seq_along(time)))[is_early])
#' }
#' ageing_test(lifetimes(pmin(aarset$time, 80), aarset$time < 80),
#'             custom_test(outlives, censored = TRUE), B = 999)
#' @export
custom_test <- function(statistic, tail = "upper", name, vectorised = FALSE,
                        min_failures = 3, args = list(), censored = FALSE) {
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
  censored <- check_flag(censored, "censored")
  check_statistic_arguments(statistic, args, censored)
  spec <- structure(
    list(id = paste0(name, describe_args(args)), parameters = list(),
         alternative = if (tail == "two.sided") tail else "class",
         published = FALSE,
         own = list(
           statistic = statistic, tail = if (tail == "lower") tail else "upper",
           vectorised = check_flag(vectorised, "vectorised"),
           args = args, censored = censored,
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

# Each argument of the statistic must get a value: a sample, one of `args`, or
# its default.
check_statistic_arguments <- function(statistic, args, censored) {
  if (!is.list(args) || any(argument_names(args) == "")) {
    bad_argument("args", "a list whose entries all have names", args)
  }
  # A few primitives do not list their arguments.
  formals <- formals(base::args(statistic) %||% function(...) NULL)
  takes_any <- "..." %in% names(formals)
  check_known_arguments(names(args), c(names(formals), if (takes_any) {
    names(args)
  }), "`statistic`")
  formals <- formals[!names(formals) %in% c(names(args), "...")]
  samples <- seq_len(1 + censored)
  if (length(formals) < length(samples) && !takes_any) {
    abort("bad_argument", "Besides any `args`, `statistic` must take ",
          if (censored) "`time` and `status`." else "a sample.")
  }
  unset <- names(Filter(function(default) identical(default, substitute()),
                        formals[-samples]))
  if (length(unset) > 0) {
    abort("bad_argument", "The argument `", unset[1], "` of `statistic` has ",
          "no value. Give it in `args`", if (!censored) {
            ", or use `censored = TRUE` if it is the units' status"
          }, ".")
  }
}

# "(k = 2)", or "".
describe_args <- function(args) {
  values <- vapply(args, function(value) {
    if (is.numeric(value) && length(value) == 1) format_number(value, 7) else
      short_deparse(value)
  }, "")
  if (length(args) == 0) "" else
    paste0("(", toString(paste(names(args), "=", values)), ")")
}

takes_status <- function(spec) {
  isTRUE(spec$own$censored)
}

most_censored_units <- 1e6

check_censored_sample <- function(spec, observed) {
  objection <- if (ncol(observed$covariates) > 0) {
    "cannot hold the covariates of `adjust`"
  } else if (max(observed$rows$entry) > 0) {
    "cannot show late entry"
  } else if (observed$failures + observed$survivors > most_censored_units ||
               shared_spacings_for(observed) > 0) {
    "would be too long for so many units"
  }
  if (!is.null(objection)) {
    abort("unsuited_test", "The test ", quoted(spec$id), " takes a `time` and ",
          "a `status` for each unit, which ", objection, ". A statistic for ",
          "complete samples, without `censored = TRUE`, takes such data.")
  }
}

is_custom <- function(spec) {
  inherits(spec, "custom_test")
}

# Nothing is known about the statistic, so it is bootstrapped whenever failures
# lie in intervals. The costs set the default `B`.
declare_custom <- function(spec) {
  own <- spec$own
  declare(
    "custom:own", spec$id, spec$id, "The user",
    if (takes_status(spec)) "own_censored" else "own", tail = own$tail,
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

# The user's statistic as a function of the sample alone. The engine makes the
# times of censored units negative.
sample_statistic <- function(own) {
  call <- c(own$statistic, if (isTRUE(own$censored)) {
    expression(abs(x), (1 / x > 0) + 0)
  } else {
    expression(x)
  }, lapply(own$args, enquote))
  if (length(call) == 2) own$statistic else
    as.function(c(formals(identity), as.call(as.list(call))), baseenv())
}

# The statistic of each row of the matrix `samples`.
compute_custom <- function(spec, samples) {
  statistic <- sample_statistic(spec$own)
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
  null <- null / rowMeans(null)
  values <- compute(null)
  # A factor that is a power of two changes no digit of the lifetimes.
  for (factor in c(4, 1 / 4, 1024)) {
    check_unit_free(spec, values, compute(null * factor), factor)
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
