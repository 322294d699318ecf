# Laws from a user's functions, and from other laws, against closed forms.

expect_law <- function(law, survival, ages, tolerance = 1e-7) {
  expect_relative(predict(law, ages, "survival")$estimate, survival(ages),
                  tolerance)
  shares <- c(1e-4, 0.1, 0.5, 0.9)
  expect_relative(1 - survival(quantile(law, shares)$estimate), shares,
                  max(tolerance, 1e-6))
}

test_that("each way of building a law gives its closed form", {
  ages <- c(0.01, 0.5, 2, 30)
  both <- exponentials(1, 2)
  expect_law(life_mixture(both, weights = c(1, 3)),
             function(t) exp(-t) / 4 + 0.75 * exp(-2 * t), ages)
  expect_law(life_series(both), function(t) exp(-3 * t), ages)
  expect_law(life_parallel(both),
             function(t) exp(-t) + exp(-2 * t) - exp(-3 * t), ages)
  expect_law(life_sum(both), function(t) 2 * exp(-t) - exp(-2 * t), ages, 1e-5)
  expect_law(life_sum(life_distribution("gamma", shape = c(0.7, 0.7, 2))),
             function(t) pgamma(t, 3.4, lower.tail = FALSE), ages, 1e-4)
  # The third shock is fatal.
  expect_law(life_shocks(c(1, 1, 1, 0), 2), function(t) ppois(2, 2 * t), ages)
  tub <- function(t) exp(-sqrt(t) - t^3 / 100)
  expect_law(survival_of(tub), tub, ages)
  expect_law(life_distribution(hazard = function(t) 0.5 / sqrt(t) + 0.03 * t^2),
             tub, ages, 1e-6)
  expect_law(life_series(life_distribution(quantile = qexp), both[2]),
             function(t) exp(-3 * t), ages[1:3])
})

test_that("laws nest, in any unit of time", {
  nested <- function(unit) {
    wear <- life_distribution("weibull", shape = 2, scale = unit)
    life_sum(life_mixture(life_parallel(wear, wear), wear),
             exponentials(1 / unit))
  }
  inner <- function(t) (2 * exp(-t^2) - exp(-2 * t^2) + exp(-t^2)) / 2
  survival <- Vectorize(function(t) {
    exp(-t) + integrate(function(u) dexp(u) * inner(t - u), 0, t,
                        rel.tol = 1e-12)$value
  })
  expect_law(nested(1), survival, c(0.5, 2, 10), 1e-4)
  for (unit in c(1e-200, 1e200)) {
    expect_relative(quantile(nested(unit))$estimate / unit,
                    quantile(nested(1))$estimate, 1e-5)
  }
})

test_that("a law predicts as a curve does", {
  # For the gamma law of shape 2, by hand.
  law <- life_distribution("gamma", shape = 2)
  ages <- c(0.5, 3, 200)
  value <- function(...) predict(law, ...)$estimate
  expect_relative(value(ages), ages / (1 + ages), 1e-8)
  expect_relative(value(c(0, ages), "mean_residual_life"),
                  1 + 1 / (1 + c(0, ages)), 1e-5)
  expect_relative(value(ages, "mttf"),
                  (2 - (2 + ages) * exp(-ages)) / pgamma(ages, 2), 1e-5)
  expect_equal(value(3, "survival", given = 1), 2 * exp(-2))
  expect_equal(quantile(law, 1 - 2 * exp(-2), given = 1)$estimate, 3)
  at_birth <- predict(life_distribution("weibull", shape = c(0.5, 1, 2)), 0)
  expect_equal(at_birth$estimate, c(Inf, 1, 0))
  expect_named(at_birth, c("distribution", "age", "estimate"))
  expect_refusal(predict(law, 1, tpye = "survival"), "unknown_argument")
  expect_refusal(predict(law, -1), "bad_argument")
})

test_that("a law may have no mean, or never reach 0", {
  mean_of <- function(law) predict(law, 0, "mean_residual_life")$estimate
  expect_relative(mean_of(life_distribution("pareto", alpha = 0.8)), 5, 1e-4)
  expect_equal(mean_of(life_distribution("pareto", alpha = 1)), Inf)
  cured <- survival_of(function(t) 0.4 + 0.6 * exp(-t))
  expect_equal(mean_of(cured), Inf)
  expect_equal(quantile(life_sum(cured, exponentials(1)), 0.7)$estimate, Inf)
  expect_equal(mean_of(survival_of(function(t) 1 - t / (1 + t))), Inf)
  # A count's survival is level between its steps, but it does reach 0.
  expect_relative(mean_of(survival_of(function(t) ppois(t - 1, 3, FALSE))), 4,
                  1e-5)
  expect_equal(quantile(cured, c(0.3, 0.7))$estimate, c(log(2), Inf))
  expect_share(mean(seeded(simulate(cured, 4000)) == Inf), 0.4, 4000)
  expect_equal(replacement_age(cured, 1, 5)$advice, "run_to_failure")
  expect_relative(forecast_failures(cured, 1000, data.frame(age = 0, count = 50)
  )$estimate, 30, 1e-4)
  study <- function(...) power_study("ifr:ttt", cured, 50, nsim = 400, ...)
  expect_refusal(study(), "bad_argument", "never fail")
  expect_refusal(study(censoring = censor_at_time(share = 0.3)), "bad_argument",
                 "never fail")
  expect_share(seeded(study(censoring = censor_at_time(50)))$censored, 0.4, 2e4)
})

test_that("built laws go into decisions, forecasts and power studies", {
  # Two Weibull laws in series make one, whose best age is 493.047.
  half <- life_distribution("weibull", shape = 2.5, scale = 1000 * 2^0.4)
  law <- life_series(half, half)
  expect_relative(replacement_age(law, 1, 5)$age, 493.047, 1e-5)
  fleet <- data.frame(age = 500, count = 100)
  expect_relative(forecast_failures(law, 500, fleet)$estimate,
                  100 * -expm1(0.5^2.5 - 1), 1e-5)
  set.seed(1)
  expect_gt(ks.test(c(simulate(law, 4000)), pweibull, 2.5, 1000)$p.value, 0.001)
  study <- power_study("ifr:ttt", c(law, half), 6, nsim = 4000)
  expect_near(study$power[1], study$power[2], sqrt(sum(study$se^2)))
  # The cost rate falls until the hazard steps up, and rises from there. The
  # search's steps are up to a thousandth of the age.
  expect_relative(replacement_age(step_law(c(0.4, 2), 1), 1, 5)$age, 1, 1e-3)
  expect_relative(replacement_age(step_law(0:1, 0.5), 1, 5)$age, 0.5, 1e-3)
})

test_that("a function that is no survival function or hazard is refused", {
  refuses <- function(code, message) expect_refusal(code, "bad_law", message)
  refuses(survival_of(pexp), "start at 1")
  refuses(survival_of(function(t) 0.9 * exp(-t)), "start at 1")
  refuses(survival_of(function(t) 1 - t / 3), "between 0 and 1")
  refuses(survival_of(function(t) exp(-t) * cos(t)^2), "never rise")
  refuses(survival_of(function(t) 0.5), "one number for each")
  refuses(survival_of(function(t) ifelse(t > 3, NA, exp(-t))), "is NA at age")
  refuses(survival_of(function(t) 1 + 0 * t), "no unit ever fails")
  hazard_of <- function(hazard) life_distribution(hazard = hazard)
  refuses(survival_of(function(t) if (t < 1) 1 else 0), "Vectorize")
  refuses(hazard_of(function(t) 1 - t), "zero or more")
  refuses(hazard_of(function(t) 20 - t), "zero or more")
  refuses(hazard_of(function(t) 1 / t), "finite integral")
  refuses(hazard_of(function(t) 0 * t), "positive at some age")
  refuses(life_shocks(c(1, 0.5, 0.6)), "k = 2")
  refuses(life_shocks(c(0.5, 0.2)), "k = 0")
  expect_refusal(life_mixture(exponentials(1, 2), weights = 1), "bad_argument")
  expect_refusal(life_series(exponentials(1), 2), "bad_argument")
  expect_refusal(life_sum(exponentials(1), life_distribution(sampler = rexp)),
                 "bad_argument", "does not give the law exactly")
})

test_that("spikes, fixed lives and extreme rates are not lost", {
  spike <- step_law(c(0.001, 0.5, 0.001), c(500, 501))
  expect_relative(predict(spike, 600, "survival")$estimate, exp(-1.099), 1e-6)
  fixed <- survival_of(function(t) t < 5)
  expect_relative(quantile(life_sum(fixed, fixed))$estimate, 10, 1e-6)
  for (rate in c(1e-200, 1e200)) {
    expect_relative(quantile(life_shocks(c(1, 1, 0), rate), 0.5)$estimate,
                    qgamma(0.5, 2) / rate, 1e-6)
  }
})

test_that("nothing is predicted where a law has ended, or lost its digits", {
  laws <- c(survival_of(function(t) pmax(1 - t, 0)),
            survival_of(function(t) 1 - pexp(t, 10)))
  for (type in c("hazard", "mean_residual_life")) {
    for (i in 1:2) {
      expect_warning(found <- predict(laws[i], c(0.5, 3), type), "from age 3",
                     class = "agetest_extrapolation")
      expect_equal(is.na(found$estimate), c(FALSE, TRUE))
    }
  }
})

test_that("a law made in a loop is not silently another", {
  laws <- list()
  for (k in 1:2) {
    laws[[k]] <- c(life_distribution(hazard = function(t) k + 0 * t),
                   survival_of(function(t) exp(-k * t)))
  }
  expect_equal(predict(laws[[1]][1], 1)$estimate, 1)
  expect_refusal(predict(laws[[1]][2], 1), "bad_law", "has changed")
})

test_that("a sampler's parameter may still be called `hazard`", {
  law <- life_distribution(sampler = function(n, hazard) rep(hazard, n),
                           hazard = 2)
  expect_equal(c(simulate(law, 2)), c(2, 2))
})

test_that("laws are plotted", {
  laws <- c(life_parallel(exponentials(1, 2)), exponentials(1))
  lines <- drawn_points(drawing_of(laws, "survival", xlim = c(0, 20)))
  expect_equal(lines[[2]]$y, exp(-lines[[2]]$x))
  expect_equal(max(lines[[2]]$x), 20)
  expect_match(drawn_text(drawing_of(life_distribution("pareto", alpha = 2),
                                     "mean_residual_life")), "infinite")
  skip_if_not_installed("ggplot2")
  expect_length(layers_of(ggplot2::autoplot(laws), "GeomLine"), 1)
})
