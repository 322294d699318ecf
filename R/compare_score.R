# Score tests of further terms in a proportional-hazards model, whatever the
# baseline. They serve compare_ageing() and the check of `adjust`.

# More pieces add nothing. Intervals that cut across each other tell fewer
# pieces apart, and cost the square of their number.
baseline_pieces <- function(observed) {
  failures <- observed$failures
  if (observed$overlaps) min(ceiling(1.5 * failures^(1 / 3)), 10) else
    min(failures, 40)
}

# Fits the `covariates` of `observed`, and scores the columns of `tested`, which
# has a row for each pattern. If they `drift`, their effect grows with the log
# of the cumulative hazard. Their score is at 0, or for one column at `at`.
# Returns NULL if the fit has no maximum, and else:
# * `score`, net of the fit;
# * two estimates of its variance: the observed `information`, and the `squares`
#   of the failures' own scores;
# * the fitted `coefficients`, and their `precision`.
score_terms <- function(observed, tested, drift, at = NA) {
  terms <- ncol(observed$covariates)
  if (!is.na(at)) observed$covariates <- cbind(observed$covariates, tested)
  fit <- cpp_score(observed, tested, drift, baseline_pieces(observed), at)
  if (length(fit$point) == 0 || !all(is.finite(fit$hessian))) {
    return(NULL)
  }
  pieces <- seq_len(length(fit$point) - ncol(observed$covariates))
  fitted <- seq_len(length(pieces) + terms)
  free <- c(fitted, length(fit$point) + seq_len(ncol(tested)))
  information <- as_information(fit$hessian)[free, free]
  net <- net_of(information, fitted)
  effects <- net_of(information[fitted, fitted, drop = FALSE], pieces)
  list(score = drop(net %*% fit$gradient[free]),
       information = net %*% information %*% t(net),
       squares = net %*% as_information(fit$squares)[free, free] %*% t(net),
       coefficients = fit$point[fitted[-pieces]],
       precision = effects %*% information[fitted, fitted] %*% t(effects))
}

# Minus the Hessian of which `triangle` holds one half.
as_information <- function(triangle) {
  upper <- -matrix(triangle, sqrt(length(triangle)))
  upper + t(upper) - diag(diag(upper), nrow(upper))
}

# The matrix that takes from the later parameters' scores what the first,
# `fitted` ones explain.
net_of <- function(information, fitted) {
  root <- inverse_root(information[fitted, fitted, drop = FALSE])
  cbind(-information[-fitted, fitted, drop = FALSE] %*% tcrossprod(root),
        diag(nrow(information) - length(fitted)))
}

# Less information than this is what is left of a parameter that ran off to
# infinity, or of rounding.
no_information <- 1e-6

# A matrix whose tcrossprod() inverts `information`, with a column for each
# direction of which the data say anything.
inverse_root <- function(information) {
  parts <- eigen(information, symmetric = TRUE)
  is_known <- parts$values > max(no_information, 1e-13 * parts$values[1])
  sweep(parts$vectors[, is_known, drop = FALSE], 2,
        sqrt(parts$values[is_known]), `/`)
}

# The chi-squared test, and the one-step `estimate` of the coefficients. The
# p-value is NA if the data say nothing of them.
score_test <- function(score, variance) {
  root <- inverse_root(variance)
  standard <- crossprod(root, score)
  statistic <- if (ncol(root) > 0) sum(standard^2) else NA_real_
  list(statistic = statistic, df = ncol(root),
       p.value = stats::pchisq(statistic, ncol(root), lower.tail = FALSE),
       estimate = drop(root %*% standard))
}
