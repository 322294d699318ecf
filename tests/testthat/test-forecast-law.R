# Forecasts under a known law, against formulas and a literal simulation.
weibull <- life_distribution("weibull", shape = 2.5, scale = 10)
fails_within <- function(age, horizon) {
  -expm1((pmax(age, 0) / 10)^2.5 - (pmax(age + horizon, 0) / 10)^2.5)
}

test_that("a cohort's limits are the binomial ones", {
  horizon <- c(9, 0.01, 1, 4, 30)
  chance <- fails_within(5, horizon)
  for (count in c(1, 7, 100, 1e4, 1e9)) {
    for (level in c(0.8, 0.99)) {
      found <- forecast_failures(weibull, horizon, data.frame(age = 5, count),
                                 level = level)
      expect_equal(found$estimate, count * chance, tolerance = 1e-9)
      expect_identical(found$lower, qbinom((1 - level) / 2, count, chance))
      expect_identical(found$upper, qbinom((1 + level) / 2, count, chance))
    }
  }
})

test_that("unlike units have the limits of a sum of Bernoulli variables", {
  age <- c(-8, -2, 0, 1:12, 25, 25, 40)
  chance <- fails_within(age, 4)
  law <- Reduce(function(law, p) c(law * (1 - p), 0) + c(0, law * p), chance, 1)
  for (level in c(0.5, 0.7, 0.9, 0.95, 0.999)) {
    found <- forecast_failures(weibull, 4, data.frame(age), level = level)
    expect_equal(c(found$lower, found$upper),
                 findInterval((1 + c(-1, 1) * level) / 2, cumsum(law)))
  }
  expect_equal(found$fleet$chance, chance, tolerance = 1e-9)
  expect_equal(as.data.frame(found, what = "units")$age[1], 40)
})

test_that("merging many units into cells changes nothing that shows", {
  age <- qexp(ppoints(2e4), 1 / 5) - 1
  found <- forecast_failures(weibull, c(0.01, 3), data.frame(age))
  chance <- fails_within(age, 3)
  expect_equal(found$estimate[1], sum(fails_within(age, 0.01)),
               tolerance = 1e-5)
  expect_equal(found$estimate[2], sum(chance), tolerance = 1e-5)
  normal <- qnorm(c(0.025, 0.975), sum(chance), sqrt(sum(chance - chance^2)))
  expect_lt(max(abs(c(found$lower[2], found$upper[2]) - normal)), 1)
})

test_that("with `renew`, the estimate is the renewal function", {
  # Every second event of a Poisson process is a renewal of the gamma(2) law.
  horizon <- c(0.1, 1, 5, 40)
  found <- forecast_failures(life_distribution("gamma", shape = 2), horizon,
                             data.frame(age = 0), renew = TRUE)
  expect_equal(found$estimate / (horizon / 2 - 1 / 4 + exp(-2 * horizon) / 4),
               rep(1, 4), tolerance = 1e-4)
  expect_equal(found$lower, qpois(0.025, horizon) %/% 2)
  expect_equal(found$upper, qpois(0.975, horizon) %/% 2)

  # A sum of gamma lives is gamma, also where the hazard is infinite at 0.
  falling <- forecast_failures(life_distribution("gamma", shape = 0.5), 3,
                               data.frame(age = 0), renew = TRUE)
  expect_equal(falling$estimate, sum(pgamma(3, 0.5 * 1:200)), tolerance = 1e-3)

  poisson <- forecast_failures(life_distribution("exponential"), horizon,
                               data.frame(age = c(0, 3), count = 6), TRUE)
  expect_equal(poisson$estimate, 12 * horizon, tolerance = 1e-6)
  expect_equal(poisson$lower, qpois(0.025, 12 * horizon))
  expect_equal(poisson$upper, qpois(0.975, 12 * horizon))
})

# Follows each unit from event to event. Returns the two counts for each copy of
# the fleet.
simulate_fleet <- function(ages, copies, horizon, renew, replace_at,
                           until_age) {
  age <- rep(pmax(ages, 0), each = copies)
  time <- rep(pmax(-ages, 0), each = copies)
  failures <- planned <- numeric(length(age))
  end <- min(replace_at, until_age)
  is_active <- age < until_age
  while (any(is_active)) {
    life <- 10 * ((age / 10)^2.5 + rexp(length(age)))^(1 / 2.5)
    time <- time + pmax(pmin(life, end) - age, 0)
    is_active <- is_active & time <= horizon
    failures <- failures + is_active * (life < end)
    planned <- planned + is_active * (life >= replace_at)
    is_active <- is_active & ifelse(life < end, renew, replace_at < Inf)
    age[] <- 0
  }
  lapply(list(failures, planned), function(x) rowSums(matrix(x, copies)))
}

test_that("each policy's counts are those of a simulated fleet", {
  set.seed(1)
  ages <- rep(c(-7, -1, 0, 2.5, 5.5, 7.9, 13), 3)
  copies <- 1e4
  policies <- list(list(TRUE, Inf, Inf), list(TRUE, 8, Inf), list(TRUE, 6, 9),
                   list(TRUE, Inf, 9), list(FALSE, Inf, 9), list(FALSE, 8, Inf))
  for (policy in policies) {
    found <- do.call(forecast_failures,
                     c(list(weibull, 23, data.frame(age = ages)), policy, 0.9))
    counts <- do.call(simulate_fleet, c(list(ages, copies, 23), policy))
    limits <- unlist(as.data.frame(found)[-1])
    for (i in seq_len(1 + (policy[[2]] < Inf))) {
      own <- limits[3 * i - 2:0]
      count <- counts[[i]]
      expect_lt(abs(own[1] - mean(count)), 4 * sd(count) / sqrt(copies))
      # A quantile leaves at most its share outside, and more once moved in.
      error <- 4 * sqrt(0.05 * 0.95 / copies)
      expect_lt(max(mean(count < own[2]), mean(count > own[3])), 0.05 + error)
      expect_gt(min(mean(count <= own[2]), mean(count >= own[3])), 0.05 - error)
    }
  }
})

test_that("planned replacements fall due at the horizon, and at once if late", {
  lasts <- 1 - fails_within(0, 5)
  found <- forecast_failures(weibull, c(4.9, 5, 10), data.frame(age = 0),
                             replace_at = 5)
  expect_equal(found$planned, c(0, lasts, lasts + lasts^2))
  expect_equal(found$estimate[3], 1 - lasts^2)
  expect_equal(found$fleet$chance, 1 - lasts)
  late <- forecast_failures(weibull, 1, data.frame(age = 70, count = 9),
                            replace_at = 5)
  expect_equal(c(late$planned, late$planned_lower, late$estimate),
               c(9, 9, 9 * fails_within(0, 1)))
  expect_output(print(late), "9 units already due")
})

test_that("bad requests get errors that name the cause", {
  one <- data.frame(age = 1)
  refused <- function(pattern, ...) {
    expect_error(forecast_failures(weibull, ...), pattern,
                 class = "agetest_error")
  }
  refused("Give `horizon`", fleet = one)
  for (horizon in list(0, c(1, -1), NA, Inf, "1", numeric())) {
    refused("`horizon` must be positive", horizon, one)
  }
  refused("Give `fleet`", 1)
  refused("must be a data frame", 1, 1:3)
  refused("an empty one", 1, one[0, , drop = FALSE])
  refused("column `age`.*`Age`", 1, data.frame(Age = 1))
  refused("`age` in `fleet`.*position 2", 1, data.frame(age = c(1, NA)))
  refused("fleet\\$age", 1, data.frame(age = "old"))
  refused("`count` in `fleet`", 1, data.frame(age = 1, count = 0.5))
  refused("no unit to convert", 1,
          data.frame(age = as.difftime(1, units = "days")))
  refused("`renew`", 1, one, renew = NA)
  refused("`replace_at`", 1, one, replace_at = 0)
  refused("`until_age`", 1, one, until_age = c(1, 2))
  refused("No unit can reach", 1, one, replace_at = 3, until_age = 2)
  refused("`level`", 1, one, level = 95)
  refused("Did you mean `renew`", 1, one, renewe = TRUE)
  refused("data's unit", 1e6, one, renew = TRUE)
  refused("times `replace_at`", 1, one, replace_at = 1e-6)
})
