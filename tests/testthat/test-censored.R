skip_if_not_installed("survival")
surv <- survival::Surv

times <- c(2, 3, 5, 7, 8, 11)
status <- c(1, 0, 1, 1, 0, 1)

test_that("censored and truncated data reduce to the hand-worked samples", {
  expect_same_statistics(surv(times, status), c(9, 22, 31, 46) / 3)
  expect_same_statistics(surv(c(0, 0, 1, 4, 4, 6), times, status),
                         c(1.25, 3.25, 5.75, 10.75))
})

test_that("time at risk after the last failure is one more spacing", {
  stopped <- surv(c(2, 3, 5, 7, 12, 12), c(1, 0, 1, 1, 0, 0))
  expect_equal(cpp_lifetimes(observed_of(stopped))$spacings, c(12, 13, 6, 10))
  expect_same_statistics(surv(c(times, 14), c(status, 0)),
                         cumsum(c(14, 16, 8, 9, 3) / 5:1))
  exact_p <- function(x) {
    without_grid_warning(ifr_test(x, "ttt", null = "exact"))$p.value
  }
  expect_equal(exact_p(stopped), exact_p(c(9, 22, 31, 61) / 3))
  # A Type II sample has none.
  expect_same_statistics(surv(c(2, 5, 7, 11, 11), c(1, 1, 1, 1, 0)),
                         cumsum(c(10, 12, 6, 8) / 4:1))
})

test_that("a stretch with nobody at risk adds no time", {
  gapped <- surv(c(0, 0, 10, 10), c(1, 3, 12, 17), rep(1, 4))
  # The times at risk between failures are 2, 2, 4 and 5.
  expect_same_statistics(gapped, cumsum(c(2, 2, 4, 5) / 4:1))
})

test_that("a Surv object with no censoring is the plain vector", {
  for (spec in all_specs(4.5)) {
    run <- function(x) {
      seeded(without_grid_warning(ageing_test(x, spec, B = 99)))$p.value
    }
    expect_identical(run(surv(1:10, rep(1, 10))), run(1:10))
  }
})

test_that("the status can be 0/1, 1/2 or logical", {
  lung <- survival::lung
  result <- ifr_test(surv(time, status) ~ 1, "ttt", data = lung)
  expect_match(printed(result), "228 units, 165 failures")
  for (coded in list(lung$status - 1, lung$status == 2)) {
    expect_identical(ifr_test(surv(lung$time, coded), "ttt")$p.value,
                     result$p.value)
  }
})

test_that("rows that Surv() turned into NA are counted", {
  skip_if_not_installed("boot")
  x <- with(boot::channing, suppressWarnings(surv(entry, exit, cens)))
  expect_match(printed(ifr_test(x, "ttt")),
               "457 units, 175 failures; 5 missing values dropped")
})

survival_of <- function(entry, exit, failed) {
  ones <- rep(1, length(exit))
  observed <- observe_rows(list(entry = as.double(entry),
                                lower = as.double(exit),
                                upper = ifelse(failed, exit, Inf), count = ones,
                                scale = 1))
  table <- cpp_lifetimes(observed)
  c(table, list(survival = cumprod(1 - table$failed / table$at_risk)))
}

test_that("Kaplan-Meier values agree with survfit()", {
  set.seed(1)
  entry <- sample(0:5, 60, TRUE)
  exit <- entry + sample(8, 60, TRUE)
  failed <- runif(60) < 0.7
  for (start in list(0 * entry, entry)) {
    fit <- survival::survfit(surv(start, exit, failed) ~ 1, timefix = FALSE)
    ours <- survival_of(start, exit, failed)
    expect_equal(ours$age, fit$time)
    expect_equal(ours$at_risk, fit$n.risk)
    expect_equal(ours$survival, fit$surv)
  }
})

test_that("units are put in order however their times are spread", {
  set.seed(1)
  spreads <- list(even = runif(500), tied = sample(5, 500, TRUE),
                  skewed = rlnorm(500, 0, 5), many = rexp(20000),
                  many_skewed = rlnorm(40000, 0, 5))
  for (exit in spreads) {
    failed <- runif(length(exit)) < 0.7
    # Rows arrive in order of exit, so it is the entries that need sorting.
    entry <- exit * runif(length(exit))
    fit <- survival::survfit(surv(entry, exit, failed) ~ 1, timefix = FALSE)
    ours <- survival_of(entry, exit, failed)
    expect_identical(ours$age, fit$time)
    expect_equal(ours$at_risk, fit$n.risk)
    expect_equal(ours$survival, fit$surv)
  }
})

test_that("ages are on the original scale", {
  x <- seeded(censor_at(100 * draw_bathtub(80), runif(80, 0, 300)))
  expect_true(idmttf_test(x, B = 9)$split %in% x[x[, 2] == 1, 1])
  # By age 6, 28 of the 36 units of time at risk have passed: 3 of the 6 between
  # the second and third failures of the reduced sample.
  expect_equal(ageing_statistic(surv(times, status), "idmrl", tau = 6),
               literal_guess(c(9, 22, 31, 46) / 3, 26.5 / 3))
})

test_that("unusable Surv objects get errors that name the cause", {
  expect_refusal(ifr_test(surv(c(-1, 2, 3, 4))), "negative_time")
  expect_refusal(ifr_test(surv(c(-1, 0, 0), 2:4, rep(1, 3))), "negative_time")
  expect_refusal(ifr_test(surv(times, factor(status))), "unsupported_censoring",
                 "factor status")
  expect_refusal(ifr_test(surv(-times, status, type = "left")), "negative_time")
  expect_refusal(ifr_test(surv(times, 0 * status)), "too_few_failures",
                 "no failures")
  expect_refusal(ifr_test(surv(times, times < 4)), "too_few_failures", "has 2")
  expect_refusal(ifr_test(surv(c(0, 0, 0, 5), c(1, 1, 1, 0))), "all_zero")
})

test_that("every test holds its size under censoring and delayed entry", {
  skip_on_cran()
  set.seed(2)
  draws <- list(
    function() censor_at(rexp(20), 1.2),
    function() censor_at(rexp(40), runif(40, 0, 2)),
    function() censor_at(rexp(500), 0.04),
    function() {
      entry <- runif(25, 0, 0.5)
      surv(entry, entry + rexp(25), rep(1, 25))
    }
  )
  for (spec in all_specs(0.03)) {
    draw_p <- function(draw) {
      if (takes_age(declaration(spec))) {
        spec$parameters[[1]] <- if (identical(draw, draws[[3]])) 0.02 else 0.7
      }
      ageing_test(draw(), spec, B = 19, threads = 1)$p.value
    }
    p <- unlist(lapply(rep(draws, 40), draw_p))
    # At a half, the test is also sensitive to a p-value that is too large.
    shares <- c(mean(p <= 0.1), mean(p <= 0.5))
    z <- (shares - c(0.1, 0.5)) / sqrt(c(0.09, 0.25) / length(p))
    expect_lte(max(if (spec$id == "bathtub:aarset") z else abs(z)), z_bound(56),
               label = spec$id)
  }
})
