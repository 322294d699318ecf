skip_if_not_installed("survival")

# Start-stop rows of units with a constant hazard, times exp(0.7 z). The
# covariate takes a new step every 0.2.
changing_units <- function(units) {
  z <- rnorm(units) + matrix(rnorm(units * 60, 0, 0.3), units) %*%
    upper.tri(diag(60), diag = TRUE)
  waits <- rexp(units * 60, exp(0.7 * z))
  rows <- data.frame(unit = c(row(z)), start = 0.2 * (c(col(z)) - 1), z = c(z),
                     failed = waits < 0.2)
  rows$stop <- rows$start + pmin(waits, 0.2)
  rows[ave(rows$failed, rows$unit, FUN = cumsum) == rows$failed, ]
}

test_that("a simulated unit enters a row only if it survived the last", {
  rows <- seeded(changing_units(12))
  observed <- observed_of(survival::Surv(start, stop, failed) ~ 1, data = rows,
                          adjust = ~z, id = unit)
  # Each of the 12 units fails once, so no replicate has more or fewer failures.
  has_at_least <- function(failures) {
    statistic <- core_kernel("weibull_root", min_failures = failures)
    model <- c(list(kind = "bootstrap", statistics = list(statistic)),
               new_setting("bootstrap", observed, 12)$data)
    !is.na(cpp_simulate(model, engine_settings(c(1, 1), 200, 1)))
  }
  expect_true(all(has_at_least(12)))
  expect_false(any(has_at_least(13)))
})

test_that("p-values are uniform when covariates change between rows", {
  set.seed(1)
  p <- replicate(250, {
    dmrl_test(survival::Surv(start, stop, failed) ~ 1, adjust = ~z, id = unit,
              data = changing_units(15), B = 19, threads = 1)$p.value
  })
  expect_near(mean(p), 0.525, sqrt(399 / 12 / 400 / 250))
  expect_share(mean(p <= 0.1), 0.1, 250)
})
