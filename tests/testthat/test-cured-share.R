skip_if_not_installed("survival")
library(survival)

# Of 1,000 chips, 30 are defective, and all of those fail by the end.
chips <- censor_at(c(qweibull(ppoints(30), 0.8, 40), rep(Inf, 970)), 3000)

test_that("a cured share maximises a written-out likelihood, with late entry", {
  set.seed(1)
  load <- runif(400)
  life <- ifelse(runif(400) < 0.4, Inf, rgamma(400, 3, 0.1) * exp(load / 2))
  entry <- runif(400, 0, 15) * (runif(400) < 0.4)
  units <- data.frame(load, entry, exit = pmin(life, runif(400, 60, 300)),
                      count = sample(3, 400, replace = TRUE))
  units$failed <- units$exit == life
  units <- units[life > entry, ]
  for (law in names(written_laws)) {
    for (effect in c("time", "hazard")) {
      fit <- hazard_curve(Surv(entry, exit, failed) ~ 1, data = units,
                          weights = count, adjust = ~ load, law = law,
                          cure = TRUE, effect = effect)
      is_at_means <- effect == "hazard" && !law %in% c("weibull", "gompertz")
      origin <- is_at_means * weighted.mean(units$load, units$count)
      expect_maximum(fit, function(p) {
        own <- written_life(law, p, p[["load"]] * (units$load - origin), effect,
                            p[["cured"]])
        with(units, sum(count * log(
          ifelse(failed, own$density(exit), own$survival(exit)) /
            own$survival(entry)
        )))
      })
    }
  }
})

test_that("a cured share has the written-out likelihood of inspections", {
  visits <- c(5, 10, 20, 40, 80, 160)
  life <- c(qweibull(ppoints(70), 1.5, 20), rep(Inf, 30))
  cell <- findInterval(life, visits) + 1
  fit <- hazard_curve(inspect_at(life, visits), law = "weibull", cure = TRUE)
  expect_maximum(fit, function(p) {
    survival <- written_life("weibull", p, cured = p[[3]])$survival
    sum(log(-diff(c(1, survival(visits), 0))[cell]))
  })
})

test_that("once failures have ended, the share's limits are the binomial's", {
  # With a flat prior on its log, the defective share is Beta(30, 971). So the
  # limits are Beta quantiles, up to the draws' error of a twentieth of the
  # width.
  for (law in c("weibull", "exponential")) {
    fit <- hazard_curve(chips, law = law, cure = TRUE)
    expect_equal(coef(fit)[["cured"]], 0.97, tolerance = 1e-6)
    exact <- qbeta(c(0.025, 0.975), 971, 30)
    expect_lt(max(abs(confint(fit, "cured") - exact)), diff(exact) / 20)
  }
  expect_match(printed(fit), "cured 0.97 .*some units never fail \\(p < 0.001")
})

test_that("the draws follow the ridge that short follow-up leaves", {
  # The posterior of an exponential with a cured share, summed on a grid.
  life <- qexp(ppoints(300), 1 / 10) / (seq_len(300) %% 3 > 0)
  failed <- life[life < 6]
  grid <- expand.grid(rate = exp(seq(-4, -1, by = 0.005)),
                      liable = exp(seq(-1.999, 0, by = 0.002)))
  log_weight <- with(grid, length(failed) * log(liable * rate) -
                       rate * sum(failed) + (300 - length(failed)) *
                       log1p(liable * expm1(-6 * rate)) +
                       log(-expm1(-6 * rate)))
  weights <- proportions(exp(log_weight - max(log_weight)))
  fit <- hazard_curve(censor_at(life, 6), law = "exponential", cure = TRUE)
  draws <- fit$models[[1]]$draws[3, ]
  for (liable in c(0.45, 0.6, 0.8)) {
    expect_share(mean(exp(draws[draws < 0]) < liable),
                 sum(weights[grid$liable < liable]), sum(draws < 0))
  }
  # The draws without cure are the p-value, which is half the chi-squared one.
  ratio <- 2 * c(logLik(fit) - logLik(hazard_curve(censor_at(life, 6),
                                                   law = "exponential")))
  expect_equal(mean(draws == 0), pchisq(ratio, 1, lower.tail = FALSE) / 2,
               tolerance = 0.01)
  expect_identical(confint(fit, "cured")[1], 0)
  expect_match(printed(fit), "not established that any unit never fails")
})

test_that("a sample in which every unit failed has no cured share", {
  life <- qweibull(ppoints(50), 2, 10)
  fit <- hazard_curve(life, law = "weibull", cure = TRUE)
  expect_equal(coef(fit),
               c(coef(hazard_curve(life, law = "weibull")), cured = 0),
               tolerance = 1e-6)
  expect_true(is.na(vcov(fit)["cured", "cured"]))
  # Half the draws have none, and in the rest 0.05 = (1 - c)^50.
  expect_relative(confint(fit, "cured")[2], 1 - 0.05^(1 / 50), 0.1)
})

test_that("predictions and forecasts use the cured share", {
  fit <- hazard_curve(chips, law = "weibull", cure = TRUE)
  own <- written_life("weibull", coef(fit), cured = coef(fit)[["cured"]])
  ages <- c(1, 50, 400)
  expect_equal(predict(fit, ages, "survival")$estimate, own$survival(ages))
  expect_equal(predict(fit, ages)$estimate,
               own$density(ages) / own$survival(ages))
  expect_equal(quietly(quantile(fit, c(0.015, 0.1)))$estimate,
               c(qweibull(0.5, coef(fit)[[1]], coef(fit)[[2]]), Inf),
               tolerance = 1e-5)
  expect_equal(predict(fit, 0, "mean_residual_life")$estimate, Inf)
  new <- data.frame(age = 0, count = 1000)
  expect_relative(forecast_failures(chips, 1e6, new, law = "weibull",
                                    cure = TRUE)$estimate, 30, 1e-4)
  expect_equal(replacement_age(fit, 1, 50)$advice, "run_to_failure")
})

test_that("a cured share is the same in any unit, and from many rows", {
  set.seed(2)
  life <- ifelse(runif(6000) < 0.5, Inf, rweibull(6000, 1.5))
  end <- runif(6000, 1, 4)
  load <- runif(6000)
  fit <- function(factor, ...) {
    hazard_curve(censor_at(life * factor, end * factor), law = "weibull",
                 cure = TRUE, ...)
  }
  plain <- fit(1)
  expect_equal(confint(fit(1e9))[-2, ], confint(plain)[-2, ], tolerance = 1e-4)
  likelihood <- function(p) {
    own <- written_life("weibull", p, c(p[-(1:3)], 0)[[1]] * load, "hazard",
                        p[[3]])
    sum(log(ifelse(life < end, own$density(pmin(life, end)),
                   own$survival(end))))
  }
  expect_maximum(plain, likelihood)
  expect_maximum(fit(1, adjust = ~ load), likelihood)
})

test_that("a cured share needs a named law, and failures", {
  expect_refusal(hazard_curve(chips, cure = TRUE), "bad_argument", "named law")
  expect_refusal(hazard_curve(chips, law = "weibull", cure = 1), "bad_argument")
  expect_refusal(hazard_curve(Surv(1:5, rep(0, 5)), law = "exponential",
                              cure = TRUE), "too_few_failures")
  expect_refusal(burn_in(hazard_curve(chips), 1, 1, 1, 9, cure = TRUE),
                 "bad_argument", "hazard_curve")
})
