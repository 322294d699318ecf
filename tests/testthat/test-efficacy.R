expect_digits <- function(actual, expected, digits = 6) {
  testthat::expect_lte(max(abs(actual - expected)), 0.6 * 10^-digits)
}

test_that("efficacies match their known values", {
  efficacy <- pitman_efficacy(c("ifr", "nbu", "nbuc", "nbue", "hnbue"))
  expect_digits(efficacy, rbind(c(0.855262, 0.553504, 0.236162, 0.458287),
                                c(1.161895, 0.580948, 0.258199, 0.713062),
                                c(1.116954, 0.945189, 0.280056, 0.586945),
                                c(1.200566, 0.866025, 0.288675, 0.669081),
                                c(1.200566, 0.866025, 0.288675, 0.669081)))
  expect_digits(attr(efficacy, "bound"), c(1.282550, 1, 0.288675, 0.803078))
  expect_digits(pitman_efficacy("dlttf"), c(1.10818, 0.45203, 0.22694, 0.71644),
                5)
  expect_digits(pitman_efficacy(test_spec("nbue", published = TRUE))[2:3],
                c(3 * sqrt(3) / 4, 1 / sqrt(3)))
  expect_match(printed(efficacy), "bound")
})

test_that("each influence function predicts its statistic", {
  specs <- Filter(function(spec) !is.null(declaration(spec)$influence),
                  all_specs())
  # Weibull quantiles stand in for an endless sample, free of noise. Proschan
  # and Pyke's statistic lives on that noise, so it has a test of its own.
  # So has NBU-t0, which has no large-sample law to take the variance from.
  specs[c("ifr:proschan_pyke", "nbu_t0")] <- NULL
  for (spec in specs) {
    n <- if (declaration(spec)$cost(1000) > 2e4) 2000 else 2e5
    shifted <- vapply(1 + c(-0.01, 0.01), function(shape) {
      ageing_statistic(qweibull(ppoints(n), shape), spec)
    }, 0)
    sd <- sqrt(formula_law(spec, n, "asymptotic")$variance)
    slope <- side_sign(rejecting_tail(spec)) * diff(shifted) / 0.02 / sd
    expect_equal(slope / sqrt(n), pitman_efficacy(spec)[["weibull"]],
                 tolerance = 0.01, label = spec$id)
  }
})

test_that("the efficacy of Proschan and Pyke's test predicts its power", {
  law <- life_distribution("weibull", shape = 1.03)
  study <- seeded(power_study("ifr:proschan_pyke", law, 1000, 0.5, nsim = 4000))
  efficacy <- pitman_efficacy("ifr:proschan_pyke", "weibull")
  expect_near(study$power, pnorm(efficacy * log(1.03) * sqrt(1000)), study$se)
})

test_that("a user's score works, whatever change of scale it includes", {
  own <- pitman_efficacy("nbue", function(x) 3 * x - x^2 / 2)
  expect_equal(c(own), c(score = sqrt(3) / 2))
  expect_equal(attr(own, "bound"), c(score = 1))
  dual <- pitman_efficacy(test_spec("nbue", alternative = "dual"), "lfr")
  expect_equal(-dual, c(lfr = sqrt(3) / 2))
})

test_that("what has no efficacy is refused", {
  expect_refusal(pitman_efficacy("idmttf"), "no_efficacy")
  expect_refusal(pitman_efficacy("nbu", function(x) 1), "bad_argument")
  expect_refusal(pitman_efficacy("nbu", function(x) 1 / x), "bad_argument")
  expect_refusal(pitman_efficacy("nbu", "pareto"), "bad_argument")
})
