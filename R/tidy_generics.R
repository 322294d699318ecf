# R's own generics, for tests and profiles.

#' R's usual methods, for tests and profiles
#'
#' * `nobs()` is the number of units, or for [trend_test()] of failures.
#' * `confint()` of a profile is the interval for its Weibull shape. Of a test,
#'   it is that for the measure of ageing, if the test has one.
#' * `predict()` and `quantile()` of a profile are
#'   [those of its curve][predict.hazard_curve].
#' * `summary()` of a test is the test, whose print says all. A profile has
#'   [a fuller one][summary.ageing_profile].
#'
#' @param object,x A result of [ageing_profile()], or of a test.
#' @param parm Ignored: there is one interval.
#' @param level Number: the level with which the result was made. For another,
#'   make the result again.
#' @param ... For `predict()` and `quantile()`, passed to the curve's method.
#' @return `confint()` returns a matrix with one row.
#' @examples
#' set.seed(1)
#' profile <- ageing_profile(aarset$time)
#' confint(profile)
#' quantile(profile, 0.1)
#' @name result_methods
#' @importFrom stats confint nobs
NULL

#' @rdname result_methods
#' @export
nobs.ageing_test <- function(object, ...) {
  as.double(object$units)
}

#' @export
nobs.law_test <- nobs.ageing_test

#' @export
nobs.ageing_profile <- nobs.ageing_test

#' @export
nobs.trend_test <- function(object, ...) {
  as.double(object$failures)
}

#' @rdname result_methods
#' @export
confint.ageing_test <- function(object, parm, level = NULL, ...) {
  check_dots_empty("confint()")
  stored_interval(object$conf.int, names(object$estimate), level,
                  "This test has no confidence interval for these data.")
}

#' @rdname result_methods
#' @export
confint.ageing_profile <- function(object, parm, level = NULL, ...) {
  check_dots_empty("confint()")
  object <- upgrade(object)
  stored_interval(if (is.null(object$outdated)) object$overall$conf.int,
                  "weibull_shape", level, object$outdated)
}

stored_interval <- function(limits, name, level, if_absent) {
  if (is.null(limits)) abort("no_interval", if_absent)
  check_stored_level(level, attr(limits, "conf.level"), "level")
  tails <- (1 + c(-1, 1) * attr(limits, "conf.level")) / 2
  matrix(limits, 1,
         dimnames = list(name, paste(format_number(100 * tails, 4), "%")))
}

# An interval that was computed with the result cannot be had at another level.
check_stored_level <- function(level, stored, name) {
  if (!is.null(level) && !is.null(stored) &&
        abs(check_probability(level, name) - stored) > 1e-9) {
    abort("bad_argument", "`", name, "` is ", level, ", but this result holds ",
          format_percent(stored), " limits. Make it again with `level = ",
          level, "`.")
  }
}

#' @rdname result_methods
#' @export
predict.ageing_profile <- function(object, ...) {
  stats::predict(curve_of(object), ...)
}

#' @rdname result_methods
#' @export
quantile.ageing_profile <- function(x, ...) {
  stats::quantile(curve_of(x), ...)
}

#' @rdname result_methods
#' @export
summary.ageing_test <- function(object, ...) {
  check_dots_empty("summary()")
  object
}

#' @export
summary.trend_test <- summary.ageing_test

#' @export
summary.law_test <- summary.ageing_test

# R's default methods would give NULL for these, or an error about something
# else.
lacking_methods <- list(
  coef = c("ageing_test", "trend_test", "ageing_profile", "ageing_summary",
           "ageing_classes", "replacement_age", "burn_in", "failure_forecast"),
  confint = c("trend_test", "ageing_summary", "ageing_classes",
              "replacement_age", "burn_in", "failure_forecast")
)

#' @evalNamespace register_lacking_methods()
lacks_parameters <- function(object, ...) {
  abort("bad_argument", "A result of class ", quoted(class(object)[1]),
        " has no parameters. as.data.frame() gives its estimates, with any ",
        "limits. For a law's parameters, see hazard_curve().")
}

register_lacking_methods <- function() {
  sprintf("S3method(%s,%s,lacks_parameters)",
          rep(names(lacking_methods), lengths(lacking_methods)),
          unlist(lacking_methods))
}
