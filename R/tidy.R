# Methods for broom's tidy(). R registers them once the generic is loaded.

#' Tidy a result
#'
#' Methods for `broom::tidy()`, which also handles a single test as an `htest`.
#'
#' @param x A result of [ageing_profile()], [hazard_curve()],
#'   [replacement_age()], [weibull_test()] or [power_study()], or of a test on
#'   groups.
#' @param what String: the table to take from a profile. See
#'   [as.data.frame.ageing_profile()].
#' @param ... For a hazard curve, `type` and `newdata`. Otherwise ignored.
#' @return A tibble, or a data frame if tibble is not installed. By default a
#'   profile has a row per test.
#' @examplesIf requireNamespace("broom", quietly = TRUE)
#' set.seed(1)
#' broom::tidy(ageing_profile(aarset$time))
#' @name tidiers
NULL

as_tidy <- function(table) {
  if (requireNamespace("tibble", quietly = TRUE)) tibble::as_tibble(table) else
    table
}

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter.

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.ageing_profile <- function(x, what = "tests", ...) {
  as_tidy(as.data.frame(x, what = what))
}

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.power_study <- function(x, ...) {
  as_tidy(as.data.frame(x, ...))
}

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.law_test <- tidy.power_study

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.hazard_curve <- tidy.power_study

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.replacement_age <- tidy.power_study

#' @exportS3Method generics::tidy
tidy.ageing_test <- function(x, ...) {
  table <- as.data.frame(x)
  as_tidy(cbind(table, parameter = unname(x$parameter[1] %||% NA_real_),
                conf.low = table$lower, conf.high = table$upper,
                x[c("method", "alternative")]))
}

#' @exportS3Method generics::glance
glance.ageing_test <- tidy.ageing_test

#' @exportS3Method generics::tidy
tidy.trend_test <- function(x, ...) {
  as_tidy(cbind(as.data.frame(x), x[c("method", "alternative")]))
}

#' @exportS3Method generics::tidy
tidy.agetest_groups <- function(x, ...) {
  as_tidy(stack_groups(x, function(result) generics::tidy(result, ...)))
}

#' @exportS3Method generics::glance
glance.agetest_groups <- function(x, ...) {
  as_tidy(stack_groups(x, function(result) generics::glance(result, ...)))
}

# nolint end
