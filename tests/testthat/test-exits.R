skip_if_not_installed("survival")

# The expected counts in whole steps of age, up to 12, when mode "a" has the
# constant hazard 0.1 and mode "b" the cumulative hazard `other`.
two_modes <- function(other, units) {
  survival <- function(t) exp(-0.1 * t - other(t))
  a <- vapply(1:12, function(j) 0.1 * integrate(survival, j - 1, j)$value, 0)
  data.frame(
    time = c(1:12, 1:12, 12),
    mode = factor(rep(c("a", "b", "none"), c(12, 12, 1)), c("none", "a", "b")),
    count = round(units * c(a, -diff(survival(0:12)) - a, survival(12)))
  )
}

observe_mode_a <- function(table) {
  observed_of(survival::Surv(table$time, table$mode), weights = table$count,
              cause = "a", rounding = c(failures = "up", censoring = "none"))
}

test_that("a rounded failure mode borrows no trend from another", {
  others <- list(function(t) (t / 5)^0.3, function(t) (t / 5)^5,
                 function(t) 0.7 * t)
  for (other in others) {
    observed <- observe_mode_a(two_modes(other, 30000))
    # These counts have no noise, so the root is all bias, in standard errors.
    expect_lt(abs(weibull_shape(observed, numeric())$root), 1)
    expect_equal(exp(cpp_fit(observed)$point), 0.1, tolerance = 0.03)
    found <- seeded(find_intervals(observed, 0.95,
                                   engine_settings(draw_seed(), 199, 1)))
    expect_equal(nrow(found), 0)
  }
})

test_that("rounded censoring that comes early shows no trend either", {
  table <- two_modes(function(t) (t / 5)^0.3, 30000)
  observed <- observed_of(survival::Surv(table$time, table$mode == "a"),
                          weights = table$count, rounding = "up")
  expect_lt(abs(weibull_shape(observed, numeric())$root), 1)
})

test_that("another mode found at an inspection is the same as one rounded", {
  table <- two_modes(function(t) (t / 5)^0.3, 3000)
  is_failed <- table$mode != "none"
  sample <- list(entry = numeric(25), lower = table$time - is_failed,
                 upper = ifelse(is_failed, table$time, Inf),
                 count = table$count, mode = as.integer(table$mode) - 1,
                 modes = c("a", "b"))
  rows <- as.data.frame(standard_rows(select_cause(sample, "a"))$rows)
  expect_equal(rows[rows$lower > 0 | rows$upper < Inf, ],
               as.data.frame(observe_mode_a(table)$rows), ignore_attr = TRUE)
})

test_that("level exits leave half at each end of a cell, as in a life table", {
  x <- survival::Surv(c(2:4, 3, 5, 6), rep(0:1, c(3, 3)))
  rows <- rows_of(x, weights = c(20, 20, 20, 1, 1, 1), rounding = "up")
  expect_equal(rows$lower[rows$upper == Inf], 1:4)
  expect_equal(rows$count[rows$upper == Inf], c(10, 20, 20, 10))
})

test_that("neither the order of the rows nor their counts move an exit", {
  set.seed(1)
  units <- data.frame(time = ceiling(rexp(400, 0.4)), failed = runif(400) < 0.4,
                      load = round(rnorm(400), 1))
  rows <- function(units, ...) {
    rows_of(survival::Surv(time, failed) ~ 1, data = units, adjust = ~load,
            rounding = "up", ...)
  }
  expect_equal(rows(units[400:1, ]), rows(units))
  expect_equal(rows(aggregate(list(n = rep(1, 400)), units, sum), weights = n),
               rows(units))
})

test_that("modes that compete between distant inspections bring a warning", {
  set.seed(1)
  lives <- cbind(rexp(400), rweibull(400, 0.6))
  visit <- runif(400, 0, 2)
  has_failed <- apply(lives, 1, min) < visit
  mode <- ifelse(has_failed, c("a", "b")[apply(lives, 1, which.min)], "none")
  x <- lifetimes(ifelse(has_failed, visit, NA), mode, c("a", "b"),
                 last_working = ifelse(has_failed, 0, visit))
  expect_warning(one <- hazard_curve(x, cause = "a"),
                 class = "agetest_hidden_exits")
  expect_match(printed(one), "time at risk is a guess")
  # The whole unit needs no such guess.
  pooled <- lifetimes(ifelse(has_failed, visit, NA),
                      last_working = ifelse(has_failed, 0, visit))
  expect_equal(predict(hazard_curve(x), 1), predict(hazard_curve(pooled), 1))
})
