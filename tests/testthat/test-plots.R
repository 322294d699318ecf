expect_plots <- function(x, ...) {
  pdf(NULL)
  on.exit(dev.off())
  layout <- c("mfrow", "mar", "mgp", "cex", "ask")
  before <- par(layout)
  result <- testthat::expect_silent(plot(x, ...))
  testthat::expect_equal(par(layout), before)
  invisible(result)
}

test_that("a test's plot shows the law behind its p-value", {
  results <- list(dmrl_test(liver_cancer$days), nbu_test(liver_cancer$days),
                  bathtub_test(aarset$time, "aarset"),
                  nwbue_test(aarset$time, null = "asymptotic"),
                  bfr_t0_test(aarset$time, 40, B = 9999))
  for (result in results) {
    bars <- expect_plots(result)
    expect_gte(sum(bars$density * (bars$to - bars$from)), 0.997)
    side <- rejecting_tail(result$test)
    expect_equal(result_law(result)$tail(unname(result$statistic), side),
                 result$p.value, tolerance = 0.01)
  }
  expect_plots(nbu_test(aarset$time, B = 9))
  bars <- expect_plots(null_distribution("nbu:hollander_proschan", 3))
  expect_equal(sum(bars$density * (bars$to - bars$from)), 1)
})

test_that("profiles plot, whatever the data", {
  skip_if_not_installed("survival")
  set.seed(1)
  samples <- list(
    c(0, 0.31, 2.7), c(5, 5, 5), aarset$time, rlnorm(5000),
    censor_at(rexp(50), 0.3), c(0, 0, 0, 0, 0, 0, 1),
    survival::Surv(c(0, 0, 10, 10), c(1.1, 3, 12, 17), rep(1, 4))
  )
  for (x in samples) {
    profile <- suppressWarnings(ageing_profile(x, B = 99))
    expect_plots(profile)
    expect_output(print(profile))
  }
  expect_plots(profile, which = "ttt", main = "Mine")
  expect_refusal(plot(profile, which = "pie"), "bad_argument")
})

test_that("groups and studies plot", {
  groups <- data.frame(time = aarset$time, half = 1:2)
  expect_plots(ageing_profile(time ~ half, data = groups, B = 99))
  expect_plots(dmrl_test(time ~ half, data = groups))
  laws <- life_distribution("weibull", shape = 1:3)
  expect_plots(power_study(c("ifr", "dmrl"), laws, c(10, 20), nsim = 100))
  expect_plots(power_study("dmrl", laws, 10, c(0.05, 0.1), nsim = 100))
})
