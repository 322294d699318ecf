skip_if_not_installed("survival")

# The hazard is 0.4 until age 1, and 2 after. If a failure costs five times a
# planned replacement, the cost rate falls until age 1 and rises from there.
step_hazard <- function(age) 0.4 * age + 1.6 * pmax(age - 1, 0)
step_age <- function(hazard) pmin(hazard / 0.4, 1 + (hazard - 0.4) / 2)
step_lives <- step_age(qexp(ppoints(600)))

expect_holds <- function(limits, truth) {
  expect_true(all(limits$lower <= truth & truth <= limits$upper))
}

best_age_of <- function(...) as.list(replacement_age(..., 1, 5)$age_interval)

test_that("a step in the hazard is not blurred", {
  curve <- hazard_curve(step_lives)
  # The standard errors of the two levels are 7% and 5%.
  expect_relative(predict(curve, c(0.95, 1.05))$estimate, c(0.4, 2), 0.05)
  best <- best_age_of(curve)
  expect_holds(best, 1)
  expect_lt(best$upper - best$lower, 0.06)
  expect_match(printed(curve), "abruptly near age (1|0.99)")
  expect_equal(predict(hazard_curve(rev(step_lives) * 60), 63)$estimate * 60,
               predict(curve, 1.05)$estimate, tolerance = 1e-4)
})

test_that("the best age's interval holds a step as often as promised", {
  set.seed(1)
  misses <- replicate(30, {
    best <- best_age_of(step_age(rexp(300)))
    best$lower > 1 || best$upper < 1
  })
  expect_share_at_most(mean(misses), 0.05, 30)
})

test_that("a step is found between inspections, and in many rows", {
  visits <- 0:6 * 0.32
  counts <- round(-diff(c(exp(-step_hazard(visits)), 0)) * 1e5)
  curve <- hazard_curve(between(visits, c(visits[-1], NA)), weights = counts)
  expect_holds(best_age_of(curve), 1)
  expect_holds(quantile(curve, 0.5), step_age(log(2)))

  z <- sin(1:4000)
  lives <- step_age(qexp(ppoints(4000)) / exp(z))
  found <- replacement_age(lives, 1, 5, adjust = ~z,
                           newdata = data.frame(z = 0))
  expect_holds(as.list(found$age_interval), 1)
  expect_lt(diff(found$age_interval), 0.02)
})

test_that("smooth hazards get no jump, and ties do not pin one down", {
  for (lives in list(qweibull(ppoints(600), 2.5), qlnorm(ppoints(600)))) {
    expect_equal(nrow(jump_sites(hazard_curve(lives))), 0)
  }
  # Aarset's times are whole numbers, and 13 of the 50 are from 82 to 86.
  sites <- jump_sites(hazard_curve(aarset$time))
  expect_gte(min(sites[, "to"] - sites[, "from"]), 1)
  expect_true(any(sites[, "from"] < 82 & sites[, "to"] > 82))
})

test_that("the best age's interval holds the end of a safe period", {
  # No unit fails before 0.5, and the hazard is 1 after. Replacing at 0.5 costs
  # 2 per unit of time, and each later moment adds 4.
  set.seed(1)
  misses <- replicate(40, {
    lives <- 0.5 + rexp(120)
    step <- runif(120, 0.3, 1)
    first <- step * runif(120)
    to <- first + step * ceiling((lives - first) / step)
    best_age_of(between(pmax(to - step, 0), to))$lower > 0.5
  })
  expect_share_at_most(mean(misses), 0.05, 40)
})

test_that("few units at a late start leave room for early failures", {
  # Units enter evenly from age 0.3 to 1.5. Before the first failure they serve
  # so little that the rule of three allows a hazard of 3 / exposure.
  entry <- seq(0.3, 1.5, length.out = 300)
  lives <- (entry^3 + qexp(ppoints(300))[order(sin(1:300))])^(1 / 3)
  first <- min(lives)
  exposure <- sum(pmax(first - entry, 0))
  curve <- hazard_curve(survival::Surv(entry, lives, lives > 0))
  found <- quietly(predict(curve, first, "survival"))
  expect_gt(-log(found$lower), 2 * (first - 0.3) / exposure)
})
