# Estimates and confidence intervals for the measures of ageing that Ahmad et
# al. and El-Arishy et al. define.
#
# Each statistic is a mean over pairs of lifetimes a <= b, and the two orders of
# a pair add up to
#   c1(a) + c2(a) exp(-b) + c3(a) b + c4(a) b exp(-b).
# A test's `pair_terms` give c1 to c4, so running sums give each lifetime's mean
# over its partners.

ahmad_pair_terms <- function(class) {
  function(a, spec) {
    e <- exp(-a)
    switch(class,
      ifr = cbind(2 * e - 2 * (1 + 2 * a) * e^2, 2 - 2 * e, 0, 0),
      nbu = cbind((a - 1) * e, 2 * e - 1, 0, 1),
      nbuc = cbind(2 - a * e, -a - 2 * e, -e, -1),
      nbue = cbind(4 - 2 * e - a, -2, -1, 0),
      hnbue = cbind(3 - e - a, -1, -1, 0)
    )
  }
}

dlttf_pair_terms <- function(a, spec) {
  s <- spec$parameters$s
  drop <- expm1(-s * a)
  cbind(exp(-a) * (-drop / s - 1 - drop), -drop / s + 1 + drop, 0, 0)
}

# The `estimate` and its `conf.int`, or NULL if the test or the data have none.
estimate_measure <- function(spec, measured, level) {
  observed <- measured$observed
  if (is.null(declaration(spec)$pair_terms) || !is_complete_sample(observed) ||
        ncol(observed$covariates) > 0) {
    return(NULL)
  }
  n <- observed$failures
  sample <- pool_ages(observed$rows$lower, observed$rows$count,
                      observed$time_at_risk / n)
  error <- measure_error(spec, sample$age, sample$count)
  if (is.null(error)) {
    return(NULL)
  }
  # The plain normal interval covers as little as 0.85 at n = 100 when lifetimes
  # have a long tail (validation/measures.R). Hall's (1992) cubic transformation
  # takes the bias and skewness out of the studentised estimate, and the degrees
  # of freedom allow for the noise in its standard error.
  df <- min(n - 1, 2 * n / max(error$kurtosis - 1, 1))
  quadratic <- (2 * error$skewness + 3 * error$curvature) / 6 / sqrt(n)
  shift <- (error$bias - error$skewness / 2 - error$curvature) / sqrt(n) +
    quadratic
  target <- stats::qt((1 + level) / 2, df) * c(1, -1) + shift
  cubed <- 1 + 3 * quadratic * target
  root <- sign(cubed) * abs(cubed)^(1 / 3)
  studentised <- 3 * target / (root^2 + root + 1)
  list(estimate = c("measure of ageing" = measured$statistic),
       conf.int = structure(measured$statistic - error$se * studentised,
                            conf.level = level))
}

# Returns the estimate's standard error `se`, and the `skewness` and `kurtosis`
# of its influence function. `bias` is n times the estimate's bias, and
# `curvature` is its second derivative in the direction of the influence
# function. Both are divided by that function's standard deviation. The papers'
# variances take the mean as known, and this one allows for estimating it.
measure_error <- function(spec, y, count) {
  n <- sum(count)
  average <- function(values) sum(count * values) / n
  partners <- function(factor, weights = count) {
    terms <- declaration(spec)$pair_terms(factor * y, spec)
    partner_means(terms, factor * y, weights)
  }
  # Derivatives under a change of scale.
  step <- 1e-3
  plain <- partners(1)
  longer <- partners(1 + step)
  shorter <- partners(1 - step)
  slopes <- (longer - shorter) / (2 * step)
  slope <- average(slopes) / 2
  second <- average(longer + shorter - 2 * plain) / (2 * step^2)

  influence <- plain - average(plain) - slope * (y - 1)
  sd <- sqrt(average(influence^2))
  if (!isTRUE(sd > 1e-9 * max(abs(plain)))) {
    return(NULL)
  }
  z <- influence / sd
  reweighted <- function(by) {
    weight <- 1 + by * z
    average(weight * partners(1 / average(weight * y), weight * count)) / 2
  }
  by <- 0.01 / max(abs(z))
  list(se = sd / sqrt(n - 1), skewness = average(z^3), kurtosis = average(z^4),
       curvature = (reweighted(by) + reweighted(-by) - average(plain)) /
         by^2 / sd,
       bias = ((slope + second / 2) * average((y - 1)^2) -
                 average(slopes * (y - 1))) / sd)
}

# Divides the sorted `age`s by their mean. In a large sample, those within 0.5%
# of each other are pooled, which changes the variance by about one part in
# 10,000.
pool_ages <- function(age, count, mean) {
  if (length(age) <= 5000) {
    return(list(age = age / mean, count = count))
  }
  breaks <- mean * exp(seq(-14, 17, by = 0.005))
  last <- unique(c(findInterval(breaks, age), length(age)))
  last <- last[last > 0]
  totals <- function(values) diff(c(0, cumsum(values)[last]))
  counts <- totals(count)
  list(age = totals(count * age) / counts / mean, count = counts)
}

# For each of the sorted ages `y`, the mean over the other units of the sum of
# the pair's two orders.
partner_means <- function(as_shorter, y, count) {
  as_longer <- cbind(1, exp(-y), y, y * exp(-y))
  running <- function(terms) {
    terms <- count * terms
    for (column in 1:4) terms[, column] <- cumsum(terms[, column])
    terms
  }
  later <- rep(colSums(count * as_longer), each = length(y)) -
    running(as_longer)
  rowSums(as_shorter * later + (running(as_shorter) - as_shorter) * as_longer) /
    (sum(count) - 1)
}
