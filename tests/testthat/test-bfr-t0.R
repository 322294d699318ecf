skip_if_not_installed("survival")

literal_piecewise <- function(time, failed, t0) {
  rate <- sum(failed) / sum(time)
  cells <- max(2, round(sum(failed)^(1 / 3)))
  ends <- c(qexp(pexp(t0, rate) * (seq_len(cells) - 1) / cells, rate), t0, Inf)
  r <- vapply(seq_len(cells + 1), function(j) {
    sum(failed & time > ends[j] & time <= ends[j + 1]) /
      sum(pmax(pmin(time, ends[j + 1]) - ends[j], 0))
  }, 0)
  below <- seq_len(cells)
  survival <- c(exp(-cumsum(c(0, (r * diff(ends))[below]))), 0)
  w <- -diff(survival^2) / 2
  pairs <- outer(w[below], w[below]) * outer(r[below], r[below], `-`)
  (sum(pairs[upper.tri(pairs)]) +
     survival[cells + 1] * w[cells + 1] * (r[cells] - r[cells + 1])) / rate
}

# The four terms of the measure, from survfit().
literal_terms <- function(time, failed, t0) {
  fit <- survival::survfit(survival::Surv(time, failed) ~ 1, timefix = FALSE)
  survival <- replace(fit$surv, length(fit$surv), 0)
  jump <- -diff(c(1, survival))
  density <- jump / diff(c(0, fit$time))
  is_early <- fit$time <= t0
  last <- sum(is_early)
  c(sum((cumsum(density * jump) * survival * jump)[is_early]),
    -sum(((1 - survival^2) * density * jump)[is_early]) / 2,
    density[last] * survival[last]^2 / 2,
    -survival[last] * sum((density * jump)[!is_early]))
}

test_that("both estimators match their literal formulas", {
  set.seed(1)
  for (digits in rep(c(1, 9), 10)) {
    n <- sample(15:90, 1)
    time <- round(rweibull(n, 1.5), digits) + 0.1
    failed <- runif(n) < 0.8
    t0 <- median(time)
    statistic <- function(id, ...) {
      ageing_statistic(survival::Surv(time, failed), id, t0 = t0, ...)
    }
    terms <- literal_terms(time, failed, t0)
    expect_equal(statistic("bfr_t0"), literal_piecewise(time, failed, t0))
    expect_equal(statistic("bfr_t0:spacings"),
                 sum(terms) * sum(time) / sum(failed))
    expect_equal(statistic("bfr_t0:spacings", published = TRUE),
                 sum(terms * c(1, -1, -1, 1)))
  }
})

test_that("t0 is in the data's unit, and a difftime is converted", {
  days <- as.difftime(liver_cancer$days, units = "days")
  weeks <- as.difftime(4, units = "weeks")
  expected <- seeded(bfr_t0_test(liver_cancer$days, 28, B = 199))
  for (x in list(days, survival::Surv(days, rep(1, 39)))) {
    result <- seeded(bfr_t0_test(x, weeks, B = 199))
    expect_equal(result$p.value, expected$p.value)
    expect_equal(result$parameter, c(t0 = 28))
  }
  expect_refusal(bfr_t0_test(liver_cancer$days, weeks), "bad_argument",
                 "no unit")
})

test_that("t0 needs exposure on both sides", {
  expect_refusal(bfr_t0_test(aarset$time, 86), "no_exposure", "after `t0`")
  late <- survival::Surv(rep(5, 4), c(6.1, 7.3, 9.2, 12.7), rep(1, 4))
  expect_refusal(bfr_t0_test(late, 4), "no_exposure", "before `t0`")
  expect_refusal(bfr_t0_test(aarset$time), "bad_argument", "`t0` is required")
  expect_warning(idmrl_test(aarset$time, 100, B = 9),
                 class = "agetest_no_exposure")
})

test_that("the bootstrap has its size in both directions", {
  set.seed(2)
  specs <- c(all_specs(0.3), all_specs(0.3, alternative = "dual"))
  specs <- unname(specs[startsWith(names(specs), "bfr_t0")])
  schemes <- list(NULL, censor_at_random(share = 0.2), censor_at_failure(20))
  sizes <- vapply(schemes, function(scheme) {
    power_study(specs, life_distribution("exponential"), 30, nsim = 2000,
                censoring = scheme, B = 19)$power
  }, numeric(4))
  expect_share(sizes, 0.05, 2000)
})

test_that("the default has power 0.9 against censored Weibull lifetimes", {
  set.seed(3)
  study <- power_study(
    test_spec("bfr_t0", t0 = 1),
    life_distribution("weibull", shape = 1.5, scale = 1 / gamma(5 / 3)), 100,
    nsim = 2000, censoring = life_distribution("exponential", rate = 0.25)
  )
  expect_gte(study$power, 0.9)
})

test_that("null_distribution() takes a censoring law", {
  set.seed(4)
  spec <- test_spec("bfr_t0:spacings", t0 = 1, published = TRUE)
  null <- null_distribution(
    spec, 30, B = 5000,
    censoring = life_distribution("exponential", rate = 0.25)
  )
  direct <- replicate(400, {
    x <- censor_at(rexp(30), rexp(30, 0.25))
    tryCatch(ageing_statistic(x, spec), agetest_no_exposure = function(e) NA)
  })
  expect_gt(ks.test(direct, null$values)$p.value, 0.001)
})

test_that("where t0 lies in a cell or a batch does not change the size", {
  skip_on_cran()
  set.seed(5)
  draws <- list(
    edge = function() list(round(rexp(60) * 2) / 2, 0.75, rounding = "nearest"),
    censored_there = function() {
      x <- censor_at(rexp(60), rexp(60, 0.5))
      list(survival::Surv(ceiling(x[, 1] * 5) / 5, x[, 2]), 0.5,
           rounding = "up")
    },
    batch = function() list(censor_at(rexp(60), c(0.5, 2)), 0.5)
  )
  sizes <- vapply(draws, function(draw) {
    mean(replicate(300, suppressWarnings(do.call(bfr_t0_test, c(
      draw(), method = "spacings", B = 19, threads = 1
    )))$p.value) <= 0.05)
  }, 0)
  expect_share_at_most(sizes, 0.05, 300)
})

test_that("units withdrawn at t0 do not set the density there to zero", {
  x <- survival::Surv(c(1, 3, 4, 6, 9), c(1, 1, 0, 1, 1))
  statistic <- function(t0) ageing_statistic(x, "bfr_t0:spacings", t0 = t0)
  # By hand: jumps of 0.2, 0.2, 0.3 and 0.3, over gaps of 1, 2, 3 and 3.
  nested <- 0.04 * 0.8 * 0.2 + 0.06 * 0.6 * 0.2
  measure <- nested - 0.6 * 0.06 +
    (0.1 * 0.6^2 - (1 - 0.8^2) * 0.04 - (1 - 0.6^2) * 0.02) / 2
  expect_equal(statistic(4), measure * 23 / 4)
})

test_that("the size holds with few failures among many censoring times", {
  set.seed(6)
  p <- replicate(100, {
    x <- censor_at(c(runif(3, 0, 0.02), rexp(400)), c(1, 1, 1, runif(400)) / 50)
    vapply(c("piecewise", "spacings"), function(method) {
      bfr_t0_test(x, 0.005, method, "two.sided", B = 19, threads = 1)$p.value
    }, 0)
  })
  expect_share_at_most(rowMeans(p <= 0.1), 0.1, 100)
})
