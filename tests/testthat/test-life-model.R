# Data on which a normal approximation, or a careless tail, gives wrong advice.
skip_if_not_installed("survival")
library(survival)

test_that("a wide last interval does not hide wear-out", {
  truth <- replacement_age(life_distribution("weibull", shape = 3, scale = 10),
                           1, 5)
  decisions <- list(
    replacement_age(between(c(1, 2, 5, 10), c(2, 5, 10, 100)), 1, 5,
                    weights = c(1, 22, 103, 74)),
    replacement_age(between(c(1, 2, 5, 10, 15, 15), c(2, 5, 10, 15, 20, 9999)),
                    1, 5, weights = c(1, 22, 103, 67, 4, 3))
  )
  for (decision in decisions) {
    expect_equal(decision$advice, "replace")
    expect_relative(unlist(decision[c("age", "cost_rate", "baseline_rate")]),
                    unlist(truth[c("age", "cost_rate", "baseline_rate")]), 0.05)
    expect_true(decision$saving_lower > 0.25 &&
                  decision$saving_lower < truth$saving)
  }
  curve <- decisions[[1]]$curve
  # None of 200 units outlived age 100, which by the rule of three allows 1.5%.
  expect_lt(predict(curve, 100, "survival")$upper, 0.015)
  expect_warning(predict(curve, 50), "No unit was seen between the ages 10 and",
                 class = "agetest_extrapolation")
  expect_match(printed(decisions[[1]]), "No unit was seen")
  expect_no_match(printed(decisions[[2]]), "No unit was seen")
})

test_that("the draws follow the exact posterior, and not a normal one", {
  # On a grid, from dweibull() and the prior 1 / shape^2 for a complete sample.
  x <- c(0.4, 1.1, 1.3, 2.6)
  grid <- expand.grid(shape = seq(0.025, 12, by = 0.01),
                      level = seq(-12, 5, by = 0.05))
  scale <- exp(-grid$level / grid$shape)
  density <- Reduce(`*`, lapply(x, dweibull, grid$shape, scale)) / grid$shape^2
  below <- function(values, limit) {
    sum(density[values < limit], na.rm = TRUE) / sum(density, na.rm = TRUE)
  }
  fit <- hazard_curve(x, law = "weibull")
  shape <- confint(fit, "shape")
  b10 <- quantile(fit, 0.1)
  lives <- scale * (-log(0.9))^(1 / grid$shape)
  expect_share(c(below(grid$shape, shape[1]), 1 - below(grid$shape, shape[2]),
                 below(lives, b10$lower), 1 - below(lives, b10$upper)),
               0.025, 1000)
})

test_that("merging rows for the sampler changes no interval", {
  x <- seeded(censor_at(rweibull(3000, 2), runif(3000, 0, 2)))
  fit <- hazard_curve(x, law = "weibull")
  expect_lt(length(fit$models[[1]]$merged$rows$lower), 1000)
  # With 1,700 failures the posterior is normal, with survreg()'s variance.
  theirs <- survreg(x ~ 1)
  se <- sqrt(vcov(theirs)[2, 2])
  expect_share(pnorm(-abs(log(confint(fit, "shape") * theirs$scale)) / se),
               0.025, 1000)
})

test_that("late entry invents no saving, and still finds a true one", {
  bound <- function(shape) {
    entry <- 0.5 + (1:200 * sqrt(2)) %% 1
    life <- (entry^shape + qexp(ppoints(200)))^(1 / shape)
    x <- Surv(entry, pmin(life, entry + 1), life <= entry + 1)
    quietly(replacement_age(x, 1, 5))$saving_lower
  }
  expect_lte(bound(1), 0)
  expect_gt(bound(3), 0)
})

test_that("small strata inflate neither the shape nor the saving", {
  set.seed(2)
  stratum <- factor(rep(1:40, each = 3))
  overall <- ageing_profile(rexp(120), adjust = ~ strata(stratum),
                            B = 199)$overall
  expect_equal(findInterval(c(1, overall$weibull_shape), overall$conf.int),
               c(1, 1))
  pairs <- factor(rep(1:30, each = 2))
  # Uncorrected, pairs give a constant hazard a shape of about 1.7.
  middles <- replicate(12, mean(log(confint(
    hazard_curve(rexp(60), adjust = ~ pairs, law = "weibull"), "shape"
  ))))
  expect_near(mean(middles), 0, sd(middles) / sqrt(12))
  worn <- replacement_age(rweibull(60, 4), 1, 5, adjust = ~ pairs)
  expect_gt(worn$saving_lower, 0)
  # A curve that bent to escape the correction would show a saving here.
  fives <- factor(rep(1:40, each = 5))
  expect_lte(replacement_age(rexp(200), 1, 5, adjust = ~ fives)$saving_lower, 0)
  # One failure in a pair is enough for a curve.
  censored <- censor_at(rexp(60), 0.3)
  expect_lte(replacement_age(censored, 1, 5, adjust = ~ pairs)$saving_lower, 0)
})

test_that("a thinned sample gives the correction of the whole", {
  # Given each stratum's total, a complete sample's score for the log shape has
  # a mean of exactly 1 for each stratum, however small.
  stratum <- factor(c(rep(1:40, 3), rep(41, 2000)))
  observed <- observed_of(seeded(rweibull(2120, 2)), adjust = ~ stratum)
  expect_lt(thin_units(observed, telling_shares(observed))$failures, 150)
  # The root's mean has a standard error of 1 / sqrt(30) at most, and a unit of
  # it is sqrt(1.64 * 128) in the score.
  expect_near(crowding_power(observed), 41, sqrt(1.64 * 128 / 30))
})

test_that("failures that level off leave the hazard within reason", {
  ages <- seq(200, 7000, length = 43)
  failed <- ages > 1500 & seq_along(ages) %% 5 < 2
  fit <- hazard_curve(between(ifelse(failed, 0, ages),
                              ifelse(failed, ages, NA)))
  found <- predict(fit, 7000)
  # Three of the last five units were working, 160 hours apart.
  expect_lt(found$upper, 1 / 160)
  expect_gt(found$lower, found$upper * 1e-10)
})

test_that("data that end too soon give a floor, and a guide", {
  life <- qweibull(ppoints(5000), 3.35, 28.6)
  truth <- replacement_age(
    life_distribution("weibull", shape = 3.35, scale = 28.6), 1, 5
  )$age
  decision <- replacement_age(censor_at(life, 12), 1, c(5, 1))
  expect_equal(decision$advice, c("not_before", "run_to_failure"))
  expect_equal(decision$age, c(Inf, Inf))
  expect_relative(decision$guide_age[1], truth, 0.05)
  expect_match(printed(decision), "not before 12")
  one <- replacement_age(decision$curve, 1, 5)
  expect_match(printed(one), "Advice: not before age 12.*Guide.*extrapolated")
  beyond <- replacement_age(decision$curve, 1, 5, extrapolate = TRUE)
  expect_equal(beyond[c("advice", "extrapolated", "baseline_age")],
               list(advice = "replace", extrapolated = TRUE,
                    baseline_age = Inf))
  expect_relative(beyond$age, truth, 0.05)
})

test_that("covariates that break proportional hazards bring a warning", {
  group <- rep(c("a", "b"), each = 150)
  x <- seeded(rweibull(300, ifelse(group == "a", 1, 3)))
  expect_warning(decision <- replacement_age(x, 1, 5, adjust = ~ group),
                 "`~ group`", class = "agetest_not_proportional")
  expect_match(printed(decision), "lognormal")
  expect_warning(ifr_test(x, adjust = ~ group, B = 19),
                 class = "agetest_not_proportional")
  expect_warning(weibull_test(x, adjust = ~ group, B = 19),
                 class = "agetest_not_proportional")
})

test_that("the limits allow for what the data could not see", {
  fit <- hazard_curve(censor_at(qlnorm(ppoints(1000), 0, 1.5), 9.15))
  mean_life <- predict(fit, 0, "mean_residual_life")
  expect_equal(findInterval(exp(1.5^2 / 2), unlist(mean_life[3:4])), 1)
  # Thirty good units are no evidence against 2% of weak ones.
  decision <- replacement_age(qweibull(ppoints(30), 3), 1, 1000)
  survival <- function(t) 0.98 * exp(-t^3)
  rate <- function(age) {
    (1000 - 999 * survival(age)) / integrate(survival, 0, age)$value
  }
  expect_lt(decision$saving_lower, 1 - rate(decision$age) / rate(4))
  # Nor can a complete sample's mean be far beyond its exact limit.
  life <- qexp(ppoints(20))
  expect_lt(predict(hazard_curve(life), 0, "mean_residual_life")$upper,
            2 * 2 * sum(life) / qchisq(0.025, 40))
})

test_that("a very steep shape is the same everywhere", {
  x <- seeded(1000 + rweibull(60, 2))
  expect_relative(ageing_profile(x, B = 99)$overall$weibull_shape,
                  weibull_test(x, B = 19)$estimate[["shape"]], 1e-6)
})

test_that("hazard ratios follow `level`", {
  ratios <- function(level) {
    fit <- hazard_curve(Surv(time, status) ~ 1, data = imotor, adjust = ~ temp,
                        level = level)
    expect_match(printed(fit), paste0("ratio \\(", 100 * level, "% interval"))
    log(fit$hazard_ratios$upper / fit$hazard_ratios$lower)
  }
  expect_equal(ratios(0.8) / ratios(0.95), qnorm(0.9) / qnorm(0.975))
})

test_that("rounding stops the reader only if it would change the advice", {
  months <- ceiling(qweibull(ppoints(3000), 3, 120))
  expect_warning(decision <- replacement_age(months, 1, 5),
                 class = "agetest_rounded_data")
  expect_no_match(printed(decision), "Do not act")
  expect_match(printed(decision), "look rounded")
})

test_that("discounting gives the published age, and the literal cost rate", {
  # The example in the documentation of the Python package relife.
  shape <- 3.46597396
  scale <- 1 / 0.0122785
  law <- life_distribution("weibull", shape = shape, scale = scale)
  decision <- replacement_age(law, 3, 11, discount = 0.04)
  expect_equal(signif(decision$age, 6), 59.1975)
  worth <- function(f, ...) {
    integrate(function(t) exp(-0.04 * t) * f(t, shape, scale, ...), 0,
              decision$age, rel.tol = 1e-12)$value
  }
  planned <- 3 * exp(-0.04 * decision$age - (decision$age / scale)^shape)
  expect_relative(decision$cost_rate, (11 * worth(dweibull) + planned) /
                    worth(pweibull, lower.tail = FALSE), 1e-9)
  fitted <- replacement_age(qweibull(ppoints(5000), shape, scale), 3, 11,
                            discount = 0.04)
  expect_relative(fitted$age, 59.1975, 0.01)
  expect_refusal(replacement_age(law, 3, 11, discount = -1), "bad_argument",
                 "discount")
})

test_that("a whole unit's hazard is the sum of its modes'", {
  set.seed(4)
  lives <- cbind(rexp(400, 0.5), rweibull(400, 6), c(1e-3, rep(Inf, 399)))
  parts <- data.frame(km = apply(lives, 1, min), mode = factor(
    apply(lives, 1, which.min), 0:3, c("ok", "shock", "wear", "rust")
  ))
  whole <- hazard_curve(Surv(km, mode) ~ 1, data = parts)
  # Rust has one failure, and joins the rarer of the others.
  expect_match(printed(whole), "wear \\([0-9]+\\) and shock or rust")
  ages <- c(0.3, 0.9)
  is_wear <- parts$mode == "wear"
  each <- lapply(list(is_wear, !is_wear), function(failed) {
    quietly(predict(hazard_curve(Surv(parts$km, failed)), ages))$estimate
  })
  expect_equal(predict(whole, ages)$estimate, each[[1]] + each[[2]])
  # The modes' draws are independent, so survival has its binomial interval.
  found <- predict(whole, 0.9, "survival")
  binomial <- diff(prop.test(sum(parts$km > 0.9), 400)$conf.int)
  expect_relative(found$upper - found$lower, binomial, 0.25)
  expect_equal(replacement_age(Surv(km, mode) ~ 1, 1, 5, data = parts)$age,
               replacement_age(whole, 1, 5)$age)
})

test_that("failures that begin between inspections inflate no saving", {
  # No unit fails before 0.5, and then the hazard is 1.
  visits <- 1:8 * 0.233
  counts <- round(-600 * diff(c(1, exp(-pmax(visits - 0.5, 0)), 0)))
  decision <- replacement_age(between(c(0, visits), c(visits, NA)), 1, 5,
                              weights = counts)
  rate <- function(age) {
    failed <- pexp(age - 0.5)
    (1 + 4 * failed) / (min(age, 0.5) + failed)
  }
  expect_lt(decision$saving_lower,
            1 - rate(decision$age) / rate(decision$baseline_age))
  expect_equal(findInterval(0.5, decision$age_interval), 1)
})
