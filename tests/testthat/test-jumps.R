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

test_that("two steps are both found, and one in a very large sample", {
  # The hazard is 0.4, but 2 between the ages 1 and 1.4.
  hazards <- qexp(ppoints(2000))
  lives <- pmax(step_age(hazards), 1.4 + (hazards - 1.2) / 0.4)
  expect_relative(likely_jumps(hazard_curve(lives)), c(1, 1.4), 0.01)
  curve <- hazard_curve(seeded(step_age(rexp(3e5))))
  expect_relative(c(likely_jumps(curve), unlist(best_age_of(curve))), 1, 0.001)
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
    expect_null(likely_jumps(hazard_curve(lives)))
  }
  # In whole weeks, a quarter of these failures tie at the first age.
  weeks <- quietly(hazard_curve(ceiling(qexp(ppoints(600), 0.3))))
  expect_lt(diff(range(log(predict(weeks, 4:12 / 2)$estimate))), log(1.3))
})

# These two samples are quantiles. validation/hard_cases.R has random ones.
test_that("the best age's interval holds the end of a safe period", {
  # No unit fails before 0.5, and the hazard is 1 after. Replacing at 0.5 costs
  # 2 per unit of time, and each later moment adds 4.
  lives <- 0.5 + qexp(ppoints(120))
  step <- 0.3 + 0.7 * (1:120 * sqrt(2)) %% 1
  first <- step * (1:120 * sqrt(3)) %% 1
  to <- first + step * ceiling((lives - first) / step)
  expect_holds(best_age_of(between(pmax(to - step, 0), to)), 0.5)
})

test_that("few units at a late start leave room for early failures", {
  # Of units that enter from age 0.3 on, 15% are weak. The truth is by hand.
  survival <- function(t) 0.15 * exp(-(t / 0.3)^1.5) + 0.85 * exp(-(t / 2)^3)
  b10 <- uniroot(function(t) survival(t) / survival(0.3) - 0.9, c(0.3, 2))$root
  lives <- c(qweibull(ppoints(30), 1.5, 0.3), qweibull(ppoints(170), 3, 2))
  entry <- 0.3 + 1.4 * (1:200 * sqrt(2)) %% 1
  x <- survival::Surv(entry, pmax(lives, entry + 1e-9), lives > 0)
  expect_holds(quietly(quantile(hazard_curve(x[lives > entry]), 0.1,
                                given = 0.3, extrapolate = TRUE)), b10)
})
