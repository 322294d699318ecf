# Methods for broom's tidy() and glance(). R registers them once the generics
# are loaded.

#' Tidy a result
#'
#' `broom::tidy()` gives a result's table: that of `as.data.frame()`, with
#' `conf.low` and `conf.high` beside any `lower` and `upper`. `broom::glance()`
#' gives its headline in one row. [Groups][agetest_groups] have the same columns
#' as one result, after their own.
#'
#' | Result | `tidy()` has a row for each | `glance()` has |
#' |---|---|---|
#' | A test | Test | The same |
#' | [ageing_profile()] | Test | The shape and the trend |
#' | Its summary | Quantity | The same as the profile |
#' | [ageing_classes()] | Class | The narrowest classes that hold |
#' | [hazard_curve()] | Age | The law, and the B10 and median lives |
#' | [replacement_age()] | Cost of failure | The same |
#' | [burn_in()] | Cost of failure | The same |
#' | [forecast_failures()] | Horizon | The longest horizon |
#' | [power_study()] | Combination | |
#'
#' @param x A result of this package.
#' @param what String: the table to take from a profile or a forecast. See
#'   [as.data.frame.ageing_profile()] and [forecast_failures()].
#' @param conf.level Number between 0 and 1. By default it is the result's own
#'   `level`. Only a curve can give limits at another: for other results, that
#'   is an error.
#' @param conf.int Ignored: limits are always given.
#' @param ... For a hazard curve, the arguments of
#'   [its data frame][predict.hazard_curve]. Any other is an error.
#' @return A tibble, or a data frame if tibble is not installed.
#' @examplesIf requireNamespace("broom", quietly = TRUE)
#' set.seed(1)
#' profile <- ageing_profile(aarset$time)
#' broom::glance(profile)
#' broom::tidy(profile)
#' @name tidiers
NULL

as_tidy <- function(table) {
  if (all(c("lower", "upper") %in% names(table))) {
    table[c("conf.low", "conf.high")] <- table[c("lower", "upper")]
  }
  if (requireNamespace("tibble", quietly = TRUE)) tibble::as_tibble(table) else
    table
}

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter.

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.ageing_test <- function(x, ..., conf.int = TRUE, conf.level = NULL) {
  check_dots_empty("tidy()")
  check_stored_level(conf.level, attr(x$conf.int, "conf.level"), "conf.level")
  as_tidy(cbind(as.data.frame(x),
                parameter = unname(x$parameter[1] %||% NA_real_),
                x[c("method", "alternative")]))
}

#' @exportS3Method generics::glance
glance.ageing_test <- tidy.ageing_test

#' @exportS3Method generics::tidy
tidy.trend_test <- function(x, ..., conf.int = TRUE, conf.level = NULL) {
  check_dots_empty("tidy()")
  if (!is.null(conf.level)) check_probability(conf.level, "conf.level")
  as_tidy(cbind(as.data.frame(x), x[c("method", "alternative")]))
}

#' @exportS3Method generics::glance
glance.trend_test <- tidy.trend_test

#' @exportS3Method generics::tidy
tidy.law_test <- tidy.trend_test

#' @exportS3Method generics::glance
glance.law_test <- function(x, ...) {
  check_dots_empty("glance()")
  as_tidy(cbind(as.data.frame(x), logLik = x$log_likelihood))
}

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.ageing_profile <- function(x, what = "tests", ..., conf.int = TRUE,
                                conf.level = NULL) {
  check_dots_empty("tidy()")
  check_stored_level(conf.level, x$level, "conf.level")
  as_tidy(as.data.frame(x, what = what))
}

#' @rdname tidiers
#' @exportS3Method generics::glance
glance.ageing_profile <- function(x, ..., conf.level = NULL) {
  x <- upgrade(x)
  check_dots_empty("glance()")
  check_stored_level(conf.level, x$level, "conf.level")
  as_tidy(profile_headline(x))
}

#' @exportS3Method generics::tidy
tidy.ageing_classes <- function(x, ..., conf.int = TRUE, conf.level = NULL) {
  check_dots_empty("tidy()")
  if (!is.na(x$level)) check_stored_level(conf.level, x$level, "conf.level")
  as_tidy(as.data.frame(x))
}

#' @exportS3Method generics::glance
glance.ageing_classes <- function(x, ...) {
  check_dots_empty("glance()")
  as_tidy(data.frame(narrowest = toString(x$narrowest), as.list(x$ages),
                     x[c("level", "tolerance")]))
}

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.power_study <- function(x, ..., conf.int = TRUE) {
  as_tidy(as.data.frame(x, ...))
}

#' @exportS3Method generics::tidy
tidy.ageing_summary <- function(x, ..., conf.int = TRUE, conf.level = NULL) {
  check_dots_empty("tidy()")
  check_stored_level(conf.level, x$profile$level, "conf.level")
  as_tidy(as.data.frame(x))
}

#' @exportS3Method generics::glance
glance.ageing_summary <- function(x, ...) {
  generics::glance(x$profile, ...)
}

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.hazard_curve <- function(x, ..., conf.int = TRUE, conf.level = NULL) {
  given <- c(list(...), if (!is.null(conf.level)) list(level = conf.level))
  as_tidy(do.call(as.data.frame, c(list(x), given)))
}

#' @rdname tidiers
#' @exportS3Method generics::glance
glance.hazard_curve <- function(x, ..., conf.level = NULL) {
  x <- upgrade(x)
  check_dots_empty("glance()")
  lives <- if (!is_repaired(x)) headline_lives(x, level = conf.level) else
    data.frame(estimate = c(NA_real_, NA), lower = NA_real_, upper = NA_real_,
               extrapolated = NA)
  columns <- lapply(1:2, function(i) {
    stats::setNames(lives[i, c("estimate", "lower", "upper", "extrapolated")],
                    paste0(c("b10", "median")[i],
                           c("", ".low", ".high", ".extrapolated")))
  })
  fit <- if (x$law != "spline") stats::logLik(x)
  as_tidy(data.frame(
    law = x$law, x[c("units", "failures", "missing")], columns,
    logLik = c(fit, NA_real_)[1],
    AIC = if (is.null(fit)) NA_real_ else stats::AIC(fit), row.names = NULL
  ))
}

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.replacement_age <- function(x, ..., conf.int = TRUE, conf.level = NULL) {
  check_dots_empty("tidy()")
  if (!is.na(x$level)) check_stored_level(conf.level, x$level, "conf.level")
  table <- as.data.frame(x)
  as_tidy(cbind(table, conf.low = table$age_lower, conf.high = table$age_upper))
}

#' @exportS3Method generics::glance
glance.replacement_age <- tidy.replacement_age

#' @exportS3Method generics::tidy
tidy.burn_in <- function(x, ..., conf.int = TRUE, conf.level = NULL) {
  check_dots_empty("tidy()")
  if (!is.na(x$level)) check_stored_level(conf.level, x$level, "conf.level")
  table <- as.data.frame(x)
  as_tidy(cbind(table, conf.low = table$time_lower,
                conf.high = table$time_upper))
}

#' @exportS3Method generics::glance
glance.burn_in <- tidy.burn_in

#' @exportS3Method generics::tidy
tidy.failure_forecast <- function(x, what = "horizons", ..., conf.int = TRUE,
                                  conf.level = NULL) {
  check_dots_empty("tidy()")
  check_stored_level(conf.level, x$level, "conf.level")
  as_tidy(as.data.frame(x, what = what))
}

#' @exportS3Method generics::glance
glance.failure_forecast <- function(x, ..., conf.level = NULL) {
  check_dots_empty("glance()")
  check_stored_level(conf.level, x$level, "conf.level")
  as_tidy(list2DF(c(lapply(as.data.frame(x), `[`, which.max(x$horizon)),
                    x[c("units", "level")])))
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

profile_headline <- function(profile) {
  overall <- profile$overall
  limits <- overall$conf.int
  data.frame(
    profile[c("units", "failures", "missing", "shape")],
    direction = overall$direction,
    weibull_shape = overall$weibull_shape,
    conf.low = limits[1], conf.high = limits[2],
    p.value = overall$p.value,
    rejections = panel_rejections(profile), tests = nrow(profile$tests)
  )
}
