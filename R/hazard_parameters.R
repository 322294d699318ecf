# The parameters of a fitted law, through R's usual methods for models.

#' The parameters of a fitted law
#'
#' The usual methods for a model, on a result of [hazard_curve()],
#' [weibull_test()] or [lognormal_test()].
#'
#' For a named law, `coef()` gives the maximum likelihood estimates. They have
#' the names that [dweibull()], [dlnorm()] and [dexp()] use. The
#' log-logistic's odds of failure are `(age / scale)^shape`, and the Gompertz's
#' hazard is `rate * exp(shape * age)`. They describe a unit whose covariates
#' are all 0.
#'
#' The covariates' coefficients follow. Where they scale time they are log time
#' ratios, as in [survival::survreg()], and otherwise log hazard ratios. One
#' that has a parameter's name gets the suffix `_effect`. With several failure
#' modes, each name starts with its mode.
#'
#' `vcov()` is the inverse of the observed information. `confint()` does not
#' rely on it: it uses the same draws as [predict.hazard_curve()].
#'
#' The spline has no parameters that mean anything alone. So it has only its
#' covariates' log hazard ratios, and no `logLik()`.
#'
#' @param object A result of [hazard_curve()], [weibull_test()] or
#'   [lognormal_test()].
#' @param parm Names or positions of parameters. The default is all.
#' @param level Number from 0.5 to 0.999. The default is the curve's.
#' @param ... Must be empty.
#' @return What these methods give for any model. `nobs()` counts units.
#' @examples
#' fit <- hazard_curve(aarset$time, law = "weibull")
#' coef(fit)
#' confint(fit)
#' AIC(fit, hazard_curve(aarset$time, law = "exponential"))
#' @importFrom stats coef confint logLik nobs vcov
#' @export
coef.hazard_curve <- function(object, ...) {
  object <- upgrade(object)
  check_dots_empty("coef()")
  drop_columns(curve_parameters(object, function(model) {
    if (object$failures == 0) c(-Inf, model$shape) else model$estimate
  }))
}

#' @rdname coef.hazard_curve
#' @export
confint.hazard_curve <- function(object, parm, level = NULL, ...) {
  object <- upgrade(object)
  check_dots_empty("confint()")
  level <- check_curve_level(level %||% object$level)
  draws <- curve_parameters(with_draws(object, level), function(model) {
    model$draws
  })
  limits <- limits_of(t(cbind(stats::coef(object), draws)), level)
  dimnames(limits) <- list(rownames(draws), c("", paste(
    format_number(100 * (1 + c(-1, 1) * level) / 2, 4), "%"
  )))
  if (missing(parm)) parm <- rownames(limits)
  if (!all(parm %in% c(rownames(limits), seq_len(nrow(limits))))) {
    bad_argument("parm", paste("among", list_words(quoted(rownames(limits)))),
                 parm)
  }
  limits[parm, -1, drop = FALSE]
}

#' @rdname coef.hazard_curve
#' @export
vcov.hazard_curve <- function(object, ...) {
  object <- upgrade(object)
  check_dots_empty("vcov()")
  names <- names(stats::coef(object))
  covariance <- matrix(0, length(names), length(names),
                       dimnames = list(names, names))
  models <- life_models(object)
  mode_of <- rep(seq_along(models), each = length(names) / length(models))
  for (i in seq_along(models)) {
    covariance[mode_of == i, mode_of == i] <-
      parameter_covariance(models[[i]], object$law)
  }
  covariance
}

#' @rdname coef.hazard_curve
#' @export
logLik.hazard_curve <- function(object, ...) {
  object <- upgrade(object)
  check_dots_empty("logLik()")
  if (object$law == "spline") refuse_spline("likelihood to compare")
  models <- life_models(object)
  exact <- object$failures - object$in_intervals
  structure(
    sum(vapply(models, `[[`, 0, "log_likelihood")) - exact * log(object$scale),
    df = sum(vapply(models, function(model) {
      length(model$estimate) - model$holds_shape
    }, 0)),
    nobs = object$units, class = "logLik"
  )
}

#' @rdname coef.hazard_curve
#' @export
nobs.hazard_curve <- function(object, ...) {
  object$units
}

#' @export
coef.law_test <- function(object, ...) {
  stats::coef(curve_of(object), ...)
}

#' @export
confint.law_test <- function(object, ...) {
  stats::confint(curve_of(object), ...)
}

#' @export
vcov.law_test <- function(object, ...) {
  stats::vcov(curve_of(object), ...)
}

#' @export
logLik.law_test <- function(object, ...) {
  stats::logLik(curve_of(object), ...)
}

refuse_spline <- function(what) {
  abort("bad_argument", "The spline has no ", what, ". For that, fit a named ",
        "law, as with `law = \"weibull\"`.")
}

drop_columns <- function(matrix) {
  stats::setNames(matrix[, 1], rownames(matrix))
}

# The parameters of all modes, at the points that `points_of` gives for each.
curve_parameters <- function(curve, points_of) {
  law <- curve$law
  if (law == "spline" && is.null(curve$adjustment)) refuse_spline("parameters")
  models <- life_models(curve)
  do.call(rbind, lapply(models, function(model) {
    values <- law_parameters(model, law, points_of(model))
    if (length(models) > 1) {
      rownames(values) <- paste0(mode_label(model), ":", rownames(values))
    }
    values
  }))
}

# From a model's own parameters to those that users know, in the data's units.
# Each point is a column.
law_parameters <- function(model, law, points) {
  points <- as.matrix(points)
  terms <- model$coding$terms
  own <- seq_len(nrow(points)) > nrow(points) - length(terms)
  effects <- points[own, , drop = FALSE] / model$coding$scale[terms]
  rownames(effects) <- terms
  if (law == "spline") {
    return(effects)
  }
  slope <- if (model$holds_shape) model$shape else points[2, ]
  level <- points[1, ] - colSums(effects * model$coding$centre[terms])
  if (scales_time(law)) effects <- -effects / rep(slope, each = nrow(effects))
  own <- known_parameters(law, level, slope, model$knots[1] + log(model$scale))
  # A covariate may be called `rate` or `scale` too.
  is_taken <- terms %in% rownames(own)
  rownames(effects)[is_taken] <- paste0(terms[is_taken], "_effect")
  rbind(own, effects)
}

# By the delta method, with central differences.
parameter_covariance <- function(model, law) {
  if (law == "spline") {
    return(effects_of(model)$covariance /
             tcrossprod(model$coding$scale[model$coding$terms]))
  }
  covariance <- matrix(model$estimate_covariance, length(model$estimate))
  steps <- 1e-5 * sqrt(diag(covariance))
  moved <- function(by) law_parameters(model, law, model$estimate + diag(by))
  slopes <- t(moved(steps) - moved(-steps)) / (2 * steps)
  t(slopes) %*% covariance %*% slopes
}
