# Each law's cumulative hazard and hazard, from its textbook form. `p` holds its
# parameters, as coef() gives them.
from_density <- function(density, share) {
  list(
    cumulative = function(age, p) {
      -share(age, p[[1]], p[[2]], lower.tail = FALSE, log.p = TRUE)
    },
    hazard = function(age, p) {
      exp(density(age, p[[1]], p[[2]], log = TRUE) -
            share(age, p[[1]], p[[2]], lower.tail = FALSE, log.p = TRUE))
    }
  )
}

written_laws <- list(
  weibull = from_density(dweibull, pweibull),
  lognormal = from_density(dlnorm, plnorm),
  gamma = from_density(dgamma, pgamma),
  gompertz = list(
    cumulative = function(age, p) p[[2]] * expm1(p[[1]] * age) / p[[1]],
    hazard = function(age, p) p[[2]] * exp(p[[1]] * age)
  ),
  loglogistic = list(
    cumulative = function(age, p) log1p((age / p[[2]])^p[[1]]),
    hazard = function(age, p) p[[1]] / age / (1 + (age / p[[2]])^-p[[1]])
  )
)

# The `survival` and `density` of a law with a `cured` share, if covariates
# whose terms add up to `sum` have this `effect`.
written_life <- function(law, p, sum = 0, effect = "time", cured = 0) {
  pace <- if (effect == "time") exp(-sum) else 1
  factor <- if (effect == "hazard") exp(sum) else 1
  liable <- function(age) {
    (1 - cured) * exp(-factor * written_laws[[law]]$cumulative(age * pace, p))
  }
  list(survival = function(age) cured + liable(age), density = function(age) {
    liable(age) * factor * pace * written_laws[[law]]$hazard(age * pace, p)
  })
}

# Are coef(), logLik() and vcov() those of this function of the parameters?
expect_maximum <- function(fit, likelihood) {
  testthat::expect_equal(c(logLik(fit)), likelihood(coef(fit)))
  # In units of the standard errors, the slope is 0 and the curvature -1.
  root <- t(chol(vcov(fit)))
  standard <- function(z) likelihood(coef(fit) + c(root %*% z))
  slopes <- apply(diag(nrow(root)) * 1e-4, 1, function(z) {
    (standard(z) - standard(-z)) / 2e-4
  })
  testthat::expect_lt(max(abs(slopes)), 1e-4)
  testthat::expect_equal(-optimHess(numeric(nrow(root)), standard),
                         diag(nrow(root)), tolerance = 1e-3)
}
