skip_if_not_installed("survival")

# Each unit is visited every 0.2 to 0.8, until age 2.5.
on_own_schedules <- function(lifetimes) {
  units <- length(lifetimes)
  gaps <- matrix(runif(units * 13, 0.2, 0.8), units)
  visits <- gaps %*% upper.tri(diag(13), diag = TRUE)
  visits[visits > 2.5] <- NA
  passed <- rowSums(visits < lifetimes, na.rm = TRUE)
  visits <- cbind(0, visits, NA)
  survival::Surv(visits[cbind(1:units, passed + 1)],
                 visits[cbind(1:units, passed + 2)], type = "interval2")
}

located <- function(x, ...) {
  observed <- observed_of(x, ...) # nolint: object_usage_linter.
  find_intervals(observed, 0.95, engine_settings(draw_seed(), 499, 1))
}

test_that("a turn's score in a life table is that of pooled binomial counts", {
  failed <- c(10, 30, 6, 11)
  at_risk <- 100 - c(0, cumsum(failed))
  observed <- observed_of(between(0:4, c(1:4, Inf)),
                          weights = c(failed, at_risk[5]))
  deviance_of <- function(pools) {
    glm(cbind(failed, at_risk[-1]) ~ factor(pools), binomial)$deviance
  }
  # The shares that fail are 0.1, 0.33, 0.1 and 0.2. The best hazard that never
  # falls pools the last three, and one fall after the second fits them all.
  expect_equal(cpp_turn_score(observed, 1:3, 0, 2, 4, -1),
               sqrt(deviance_of(c(1, 2, 2, 2))), tolerance = 1e-4)
  # The best that never rises pools the first two, and the last two.
  expect_equal(cpp_turn_score(observed, 1:3, 0, 3, 4, 1),
               sqrt(deviance_of(c(1, 1, 2, 2)) - deviance_of(c(1, 1, 2, 3))),
               tolerance = 1e-4)
  expect_lt(cpp_turn_score(observed, 1:3, 0, 1, 4, -1), 0.02)
})

# The reference writes out the likelihood, and leaves the rest to optim().
test_that("a turn's score is right for every kind of row together", {
  set.seed(1)
  z <- rnorm(150)
  lifetimes <- (rexp(150) * exp(-z))^2
  x <- on_own_schedules(lifetimes)
  is_exact <- 1:150 <= 30 & lifetimes < 2
  x[is_exact, ] <- cbind(lifetimes, 1, 1)[is_exact, ]
  observed <- observed_of(x, adjust = ~z)
  observed$rows$entry <- observed$rows$lower * runif(150) * (runif(150) < 0.3)
  rows <- observed$rows
  edges <- c(0, 0.2, 0.5, 0.9, 1.4, 1e6)
  best <- function(rates_of) {
    optim(c(rep(0.3, 5), 0), function(point) {
      rates <- rates_of(point)
      factor <- exp(point[6] * observed$covariates[rows$pattern])
      total <- function(ages) {
        factor * approx(edges, cumsum(c(0, rates * diff(edges))), ages,
                        rule = 2)$y
      }
      failing <- ifelse(rows$lower == rows$upper,
                        factor * rates[findInterval(rows$lower, edges)],
                        -expm1(total(rows$lower) - total(rows$upper)))
      sum(total(rows$lower) - total(rows$entry)) -
        sum(log(failing[rows$upper < Inf]))
    }, method = "L-BFGS-B", lower = c(rep(1e-9, 5), -Inf))$value
  }
  gain <- best(function(p) c(cumsum(p[1:4]), p[5])) -
    best(function(p) c(cumsum(p[1:2]), cumsum(p[3:4]), p[5]))
  expect_gt(gain, 1)
  expect_equal(cpp_turn_score(observed, edges[2:5], 0, 2, 4, -1),
               sqrt(2 * gain), tolerance = 1e-3)
})

test_that("overlapping inspections show no fall after a safe period", {
  set.seed(1)
  on_two_schedules <- function(lifetimes) {
    c(inspect_at(lifetimes[1:2500], 1:12 * 0.2),
      inspect_at(lifetimes[-(1:2500)], 1:8 * 0.3 + 0.01))
  }
  found <- lapply(1:20, function(i) {
    located(if (i <= 10) on_own_schedules(0.5 + rexp(500)) else
              on_two_schedules(0.5 + rexp(5000)))$direction
  })
  has <- function(direction) vapply(found, is.element, TRUE, el = direction)
  expect_true(all(has("rising")))
  expect_lte(sum(has("falling")), qbinom(0.999, 20, 0.05))
})

test_that("a bathtub is found on the units' own schedules", {
  set.seed(2)
  shapes <- replicate(6, shape_of(located(on_own_schedules(
    pmin(rweibull(500, 0.5, 2), rweibull(500, 5, 2))
  ))))
  # It is found in about 95 samples of 100.
  expect_gte(sum(shapes == "bathtub"), qbinom(0.001, 6, 0.95))
})

# The circuit packs of Meeker and Escobar.
test_that("a life table is a bathtub in full detail, and with rows merged", {
  ages <- c(0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5:10 * 1000)
  counts <- c(10, 1, 3, 1, 2, 6, 3, 2, 8, 4, 5, 6, 3, 9, 10, 16, 7, 4897)
  set.seed(3)
  for (merged in 1:8) {
    from <- ages[c(1, (merged + 1):18)]
    found <- located(between(from, c(from[-1], NA)),
                     weights = c(sum(counts[1:merged]), counts[-(1:merged)]))
    expect_equal(shape_of(found), "bathtub")
  }
})

test_that("the unit of age changes no claim from inspections", {
  x <- seeded(on_own_schedules(rweibull(200, 0.5)))
  expected <- seeded(located(x))
  expect_gt(nrow(expected), 0)
  for (unit in c(1e-300, 1e5)) {
    scaled <- survival::Surv(x[, 1] * unit, x[, 2] * unit, x[, 3], "interval")
    expect_equal(seeded(located(scaled))$to / unit, expected$to)
  }
})
