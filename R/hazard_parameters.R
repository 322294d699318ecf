# The parameters of a fitted law, through R's usual methods for models.

#' The parameters of a fitted law
#'
#' The usual methods for a model, on a result of [hazard_curve()],
#' [weibull_test()] or [lognormal_test()].
#'
#' For a named law, `coef()` gives the maximum likelihood estimates. They have
#' the names that [dweibull()], [dlnorm()], [dgamma()] and [dexp()] use. The
#' log-logistic's odds of failure are `(age / scale)^shape`, and the Gompertz's
#' hazard is `rate * exp(shape * age)`. A share that never fails is `cured`.
#'
#' They describe a unit whose covariates are all 0. But if covariates multiply
#' the hazard of a lognormal, log-logistic or gamma law, the law holds only at
#' their means, and so they describe that unit.
#'
#' The covariates' coefficients follow. Where they scale time they are log time
#' ratios, as in [survival::survreg()], and otherwise log hazard ratios. One
#' that has a parameter's name gets the suffix `_effect`. With several failure
#' modes, each name starts with its mode.
#'
#' `vcov()` is the inverse of the observed information. `confint()` does not
#' rely on it: it uses the same draws as [predict.hazard_curve()]. A cured share
#' that is estimated as 0 has no variance, and gets `NA`.
#'
#' With several failure modes, `logLik()` leaves out what each mode's overall
#' share explains. So [AIC()] compares fits however their modes were pooled.
#'
#' The spline has no parameters that mean anything alone. So it has only its
#' covariates' log hazard ratios, with normal limits, and no `logLik()`.
#'
#' @param object A result of [hazard_curve()], [weibull_test()] or
#'   [lognormal_test()].
#' @param parm Names or positions of parameters. The default is all.
#' @param level Number from 0.5 to 0.999. The default is the curve's.
#' @param complete Ignored: a term that the others determine is always left out.
#' @param ... Must be empty.
#' @return What these methods give for any model. `nobs()` counts units.
#' @examples
#' fit <- hazard_curve(aarset$time, law = "weibull")
#' coef(fit)
#' confint(fit)
#' AIC(fit, hazard_curve(aarset$time, law = "exponential"))
#' @importFrom stats coef confint logLik nobs vcov
#' @export
coef.hazard_curve <- function(object, ..., complete = TRUE) {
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
  estimates <- stats::coef(object)
  limits <- if (object$law == "spline") {
    do.call(rbind,
            lapply(life_models(object), log_ratio_limits, "hazard", level))
  } else {
    limits_of(t(cbind(estimates, curve_parameters(
      with_draws(object, level), function(model) model$draws
    ))), level)
  }
  rownames(limits) <- names(estimates)
  as_confint(limits[, -1, drop = FALSE], if (!missing(parm)) parm, level)
}

# The rows `parm` of a matrix of limits, or all of them.
as_confint <- function(limits, parm, level) {
  colnames(limits) <- paste(format_number(100 * (1 + c(-1, 1) * level) / 2, 4),
                            "%")
  if (!all(parm %in% c(rownames(limits), seq_len(nrow(limits))))) {
    bad_argument("parm", paste("among", list_words(quoted(rownames(limits)))),
                 parm)
  }
  limits[parm %||% seq_len(nrow(limits)), , drop = FALSE]
}

#' @rdname coef.hazard_curve
#' @export
vcov.hazard_curve <- function(object, ..., complete = TRUE) {
  object <- upgrade(object)
  check_dots_empty("vcov()")
  names <- names(stats::coef(object))
  covariance <- matrix(0, length(names), length(names),
                       dimnames = list(names, names))
  models <- life_models(object)
  mode_of <- rep(seq_along(models), each = length(names) / length(models))
  for (i in seq_along(models)) {
    covariance[mode_of == i, mode_of == i] <-
      parameter_covariance(models[[i]], object)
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
  shares <- if (length(models) > 1) {
    counts <- vapply(models, function(model) sum(model$causes), 0)
    counts * log(proportions(counts))
  }
  structure(
    sum(vapply(models, `[[`, 0, "log_likelihood")) - sum(shares) -
      exact * log(object$scale),
    df = sum(vapply(models, count_parameters, 0)) - (length(models) - 1),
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
    values <- law_parameters(model, curve, points_of(model))
    if (length(models) > 1) {
      rownames(values) <- paste0(mode_label(model), ":", rownames(values))
    }
    values
  }))
}

# From a model's own parameters to those that users know, in the data's units.
# Each point is a column. `form` is the curve, or is from life_form().
law_parameters <- function(model, form, points) {
  points <- as.matrix(points)
  effects <- log_ratios(model, form$effect, points)
  if (form$law == "spline") {
    return(effects)
  }
  slope <- slopes_of(model, points)
  level <- points[1, ]
  centre <- model$knots[1] + log(model$scale)
  # From the covariates' means to 0, where the law allows.
  terms <- model$coding$terms
  shift <- colSums(coefficients_of(model, points) * model$coding$centre[terms])
  if (model$action == "time") {
    centre <- centre + shift
  } else if (!holds_only_at_means(form)) {
    level <- level - shift
  }
  own <- rbind(known_parameters(form$law, level, slope, centre),
               cured = if (model$has_cure) 0 - expm1(points[3, ]))
  # A covariate may be called `rate` or `scale` too.
  is_taken <- terms %in% rownames(own)
  rownames(effects)[is_taken] <- paste0(terms[is_taken], "_effect")
  rbind(own, effects)
}

holds_only_at_means <- function(form) {
  !scales_time(form) && fitted_laws[[form$law]]$effect == "time"
}

slopes_of <- function(model, points) {
  if (model$holds_shape) rep(model$shape, ncol(points)) else points[2, ]
}

# By the delta method, with central differences.
parameter_covariance <- function(model, form) {
  if (form$law == "spline") {
    return(effects_of(model)$covariance /
             tcrossprod(model$coding$scale[model$coding$terms]))
  }
  covariance <- matrix(model$estimate_covariance, length(model$estimate))
  steps <- 1e-5 * pmin(sqrt(diag(covariance)), 1)
  moved <- function(by) law_parameters(model, form, model$estimate + diag(by))
  slopes <- t(moved(steps) - moved(-steps)) / (2 * steps)
  covariance <- t(slopes) %*% covariance %*% slopes
  if (model$has_cure && model$estimate[3] == 0) {
    cured <- ncol(covariance) - length(model$coding$terms)
    covariance[cured, ] <- covariance[, cured] <- NA
  }
  covariance
}
