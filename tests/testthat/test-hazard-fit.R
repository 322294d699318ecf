skip_if_not_installed("survival")
library(survival)

# The Weibull fit, and the slope of the spline that is held straight.
weibull_fit <- function(...) {
  fit <- quietly(hazard_curve(..., law = "weibull"))
  replace(fit, "straight", fit_life_model(observed_of(...))$shape)
}

expect_like_survreg <- function(ours, theirs) {
  effects <- -coef(theirs)[-1] / theirs$scale
  expect_relative(coef(ours),
                  c(1 / theirs$scale, exp(coef(theirs)[1]), effects), 1e-6)
  expect_equal(logLik(ours), logLik(theirs), ignore_attr = "nobs")
  last <- nrow(theirs$var)
  se <- sqrt(theirs$var[last, last]) / theirs$scale
  expect_relative(sqrt(vcov(ours)[1, 1]), se, 1e-3)
  # The spline sums in cells, and takes ties as intervals. That costs less than
  # the data's own error.
  expect_lt(abs(ours$straight - 1 / theirs$scale), se / 2)
}

test_that("the Weibull fit is survreg()'s, on every kind of data", {
  set.seed(1)
  lives <- rweibull(200, 2, 30)
  visits <- runif(200, 5, 60)
  samples <- list(
    Surv(aarset$time), Surv(genfan$hours, genfan$status),
    censor_at(rweibull(1000, 3), 0.27), Surv(c(3, 5, 6, 9, 14)),
    Surv(rweibull(50, 0.2)), Surv(rweibull(50, 40)),
    between(ifelse(lives < visits, NA, visits),
            ifelse(lives < visits, visits, NA)),
    between(lives * runif(200, 0.5), lives * runif(200, 1, 2))
  )
  for (x in samples) expect_like_survreg(weibull_fit(x), survreg(x ~ 1))

  parts <- cracked_parts()
  x <- between(replace(parts$from, 1, NA), parts$to)
  expect_like_survreg(weibull_fit(x, weights = parts$count),
                      survreg(x ~ 1, weights = parts$count))
})

test_that("the covariates' effects are survreg()'s", {
  expect_like_survreg(
    weibull_fit(Surv(time, status) ~ 1, data = imotor, adjust = ~ temp),
    survreg(Surv(time, status) ~ temp, imotor)
  )
  set.seed(2)
  units <- data.frame(load = runif(150), make = gl(3, 50))
  life <- with(units, rweibull(150, 2, exp(3 * load + 0.5 * (make == 2) +
                                             (make == 3))))
  units$x <- between(life * runif(150, 0.5), life * runif(150, 1, 2))
  expect_like_survreg(weibull_fit(x ~ 1, data = units, adjust = ~ load + make),
                      survreg(x ~ load + make, units))
})

test_that("late entries and a billion survivors match the profile likelihood", {
  # With the scale profiled out of the Weibull likelihood, by hand.
  best_shape <- function(entry, exit, failed, count) {
    optimize(function(shape) {
      sum(count * failed * (log(shape) + shape * log(exit))) -
        sum(count * failed) * log(sum(count * (exit^shape - entry^shape)))
    }, c(0.1, 20), maximum = TRUE, tol = 1e-9)$maximum
  }
  set.seed(3)
  entry <- runif(300, 0.2, 1)
  exit <- (entry^3 + rexp(300))^(1 / 3)
  failed <- runif(300) < 0.8
  expect_relative(coef(weibull_fit(Surv(entry, exit, failed)))[[1]],
                  best_shape(entry, exit, failed, 1), 1e-3)

  exit <- c(sqrt(runif(20)), 1)
  count <- c(rep(1, 20), 1e9)
  expect_relative(coef(weibull_fit(Surv(exit, exit < 1), weights = count))[[1]],
                  best_shape(0, exit, exit < 1, count), 1e-3)
  fleet <- hazard_curve(Surv(exit, exit < 1), weights = count)
  failed <- 1 - predict(fleet, 1, "survival")[c("upper", "lower")]
  # Twenty events have the Poisson interval 12.2 to 30.9.
  expect_relative(unlist(failed) * 1e9, poisson.test(20)$conf.int, 0.1)
})

test_that("a large sample recovers a bathtub that no Weibull fits", {
  set.seed(4)
  lives <- draw_bathtub(2e4)
  fit <- hazard_curve(lives)
  ages <- c(0.01, 0.1, 0.3, 0.6, 0.9, 1.1)
  se_of <- function(table) (table$upper - table$lower) / (2 * qnorm(0.975))
  hazard <- predict(fit, ages)
  expect_near(hazard$estimate, 0.5 / sqrt(2 * ages) + 5 * ages^4, se_of(hazard))
  # From 20,000 draws, so that the chain's own error does not decide.
  drawn <- life_values(hazard_curve(lives, level = 0.999), "log_hazard", ages)
  expect_lt(max(apply(drawn[-1, ], 2, sd)), 0.05)
  truth <- exp(-sqrt(ages / 2) - ages^5)
  survival <- predict(fit, ages, "survival")
  binomial_se <- sqrt(truth * (1 - truth) / 2e4)
  expect_near(survival$estimate, truth, binomial_se)
  # Smoothing gains a little on counting, and no more.
  expect_relative(se_of(survival), binomial_se, 0.2)
})

test_that("many inspected units give back the shares found failed", {
  visits <- c(0.1, 0.3, 0.6, 0.9, 1.2)
  survival <- exp(-sqrt(visits / 8) - visits^5)
  count <- round(-1e6 * diff(c(1, survival, 0)))
  fit <- hazard_curve(between(c(0, visits), c(visits, NA)), weights = count)
  expect_near(predict(fit, visits, "survival")$estimate, survival,
              sqrt(survival * (1 - survival) / 1e6))
})

test_that("at inspections, survival has about the binomial interval", {
  fit <- hazard_curve(between(from, to) ~ 1, data = cracked_parts(),
                      weights = count)
  found <- predict(fit, cracks$days, "survival")
  wilson <- vapply(167 - cumsum(cracks$fail), function(sound) {
    diff(prop.test(sound, 167, correct = FALSE)$conf.int)
  }, 0)
  expect_relative(found$upper - found$lower, wilson, 0.2)
})

test_that("the intervals cover B10, and the hazard on average over its ages", {
  skip_on_cran()
  set.seed(5)
  ages <- vapply(1:9 / 10, function(p) {
    uniroot(function(t) sqrt(t / 2) + t^5 + log(1 - p), c(0, 2),
            tol = 1e-9)$root
  }, 0)
  truth <- c(0.5 / sqrt(2 * ages) + 5 * ages^4, ages[1])
  misses <- replicate(200, {
    fit <- hazard_curve(censor_at(draw_bathtub(100), runif(100, 0, 4)))
    found <- rbind(curve_at(fit, ages, "hazard")[c("lower", "upper")],
                   life_quantiles(fit, 0.1)[c("lower", "upper")])
    !(found$lower <= truth & truth <= found$upper) %in% TRUE
  })
  expect_share_at_most(c(mean(misses[1:9, ]), mean(misses[10, ])), 0.05, 200)
})

test_that("units, order and counts change nothing", {
  set.seed(6)
  life <- rweibull(40, 1.7)
  failed <- runif(40) < 0.7
  count <- sample(3, 40, replace = TRUE)
  answers <- function(x, unit = 1, ...) {
    fit <- suppressWarnings(hazard_curve(x, ...), "agetest_warning")
    unlist(c(predict(fit, c(0.5, 1) * unit)[2:4] * unit,
             quantile(fit, 0.3)[2:4] / unit,
             replacement_age(fit, 1, 10)$age / unit))
  }
  plain <- answers(Surv(life, failed), weights = count)
  for (unit in c(1e-300, 1 / 3, 1e300)) {
    expect_relative(answers(Surv(life * unit, failed), unit, weights = count),
                    plain, 1e-5)
  }
  rows <- sample(rep(1:40, count))
  expect_relative(answers(Surv(life, failed)[rows]), plain, 1e-8)
  # A unit watched in two spells is the same unit.
  spells <- Surv(c(0 * life, life / 2), c(life / 2, life),
                 c(logical(40), failed))
  expect_relative(answers(spells, id = rep(1:40, 2), weights = rep(count, 2)),
                  plain, 1e-8)
})

test_that("stated rounding is the same as intervals", {
  days <- seeded(ceiling(rweibull(300, 2, 6)))
  expect_equal(predict(hazard_curve(days, rounding = "up"), 2:6),
               predict(hazard_curve(between(days - 1, days)), 2:6))
})

test_that("other failure modes censor the one studied", {
  set.seed(7)
  parts <- data.frame(km = rweibull(90, 2),
                      mode = factor(rep(1:3, 30), 1:3, c("ok", "seal", "rod")))
  fits <- hazard_curve(Surv(km, mode) ~ 1, data = parts,
                       cause = c("seal", "rod"))
  expect_equal(predict(fits[["cause = rod"]]),
               predict(hazard_curve(Surv(parts$km, parts$mode == "rod"))))
  expect_match(printed(fits[[1]]), "as if units could fail only by seal")
})

test_that("a very strong effect is recovered, however it is coded", {
  set.seed(8)
  units <- data.frame(load = runif(400))
  units$life <- (rexp(400) / exp(15 * units$load))^(1 / 3)
  fit <- hazard_curve(life ~ 1, data = units, adjust = ~ load)
  ratio <- log(unlist(fit$hazard_ratios[-1]))
  expect_near(ratio[1], 15, (ratio[3] - ratio[2]) / (2 * qnorm(0.975)))
  loads <- data.frame(load = c(0.2, 0.8))
  medians <- quantile(fit, 0.5, newdata = loads)
  expect_near(medians$estimate, (log(2) / exp(15 * loads$load))^(1 / 3),
              (medians$upper - medians$lower) / (2 * qnorm(0.975)))
  recoded <- hazard_curve(life ~ 1, data = units, adjust = ~ I(7 - 1e9 * load))
  expect_equal(quantile(recoded, 0.5, newdata = loads), medians,
               tolerance = 1e-5)
})

test_that("a fit repeats exactly, and leaves the random numbers alone", {
  set.seed(9)
  state <- .Random.seed
  first <- predict(hazard_curve(aarset$time))
  predict(hazard_curve(1:9 + sqrt(1:9)), level = 0.99)
  expect_identical(predict(hazard_curve(aarset$time)), first)
  expect_identical(.Random.seed, state)
})

test_that("data without an estimate are refused, with the reason", {
  quietly <- function(...) suppressWarnings(hazard_curve(...))
  expect_refusal(quietly(c(5, 5, 5)), "no_fit", "one age")
  expect_refusal(quietly(Surv(c(1, 2, 5, 5, 5), c(0, 0, 1, 1, 1))), "no_fit",
                 "one age")
  expect_refusal(quietly(between(c(0, 1, 0), c(1, 3, 2)),
                         weights = c(1e4, 3e3, 10)), "no_fit", "one age")
  expect_refusal(quietly(between(c(0, 1, 0, 2), c(1, NA, 2, NA)),
                         weights = c(8, 2, 2, 8)), "no_fit", "does not grow")
  expect_refusal(hazard_curve(1:2), "too_few_failures")
  expect_refusal(hazard_curve(aarset$time, level = 95), "bad_argument", "level")
  expect_refusal(hazard_curve(aarset$time, levl = 0.9), "unknown_argument")
})

test_that("ugly samples give numbers or a reason", {
  set.seed(10)
  for (shape in c(0.1, 1, 300)) {
    life <- rweibull(12, shape)
    for (x in list(life[1:3], c(life, 1e8), c(life, 1e-30), c(life, 0, 0),
                   c(life, 1000 * life), Surv(0.99 * life, life, life > 0))) {
      decision <- suppressWarnings(replacement_age(x, 1, 5), "agetest_warning")
      table <- as.data.frame(decision)
      expect_false(anyNA(c(table[names(table) != "guide_age"], decision$rates,
                           as.data.frame(decision$curve)), recursive = TRUE))
      expect_output(print(decision$curve), "B10 life")
    }
  }
})
