# Many terms in `adjust` inflate the Weibull shape. This finds the prior that
# undoes it.

# From this many terms per root of the failures, the inflation passes a fifth of
# the shape's standard error.
crowded_terms <- 0.4

is_crowded <- function(observed) {
  terms <- ncol(observed$covariates)
  terms > 1 && terms > crowded_terms * sqrt(observed$failures)
}

# The prior is this power of the shape. A bootstrap of the design gives the mean
# of the likelihood ratio's root, and the prior moves the estimate to the shape
# that has that root. The seed is fixed, so that the curve repeats exactly.
#
# Each term adds to the power whatever the size of the sample. So a part of a
# large sample has the same power, and shows it in fewer replicates.
crowding_power <- function(observed) {
  if (!is_crowded(observed)) {
    return(0)
  }
  part <- thin_units(observed, telling_shares(observed))
  replicates <- max(ceiling(199 * part$failures / observed$failures), 30)
  threads <- check_threads(getOption("agetest.threads", 2))
  bias <- root_moments(part, engine_settings(c(1, 1), replicates, threads))$mean
  error <- diff(log(weibull_shape(part, bias + c(0.5, -0.5))$limits))
  if (is.finite(error) && error > 0) max(bias / error, 0) else 0
}

# For each row, the share to keep so that about `each` failures remain for a
# term. It follows the leverage, so that a small stratum is kept whole.
telling_shares <- function(observed, each = 8) {
  rows <- observed$rows
  design <- cbind(1, observed$covariates)
  units <- sum_by_pattern(rows$count, rows$pattern)
  root <- inverse_root(crossprod(design * sqrt(units)))
  leverage <- rowSums((design %*% root)^2)
  pmin(each * sum(units) / observed$failures * leverage, 1)[rows$pattern]
}
