# Each quick way to a null law, against the general bootstrap or a formula.
skip_if_not_installed("survival")

replicates_of <- function(observed, statistics, replicates = 2000) {
  setting <- new_setting("bootstrap", observed, observed$failures)
  cpp_simulate(c(list(kind = "bootstrap", statistics = statistics),
                 setting$data), engine_settings(c(1, 2), replicates, 1))
}

# A statistic is undefined in a replicate with too few failures.
share_with_at_least <- function(observed, failures) {
  kernels <- lapply(failures, function(least) {
    core_kernel("sample_mean", min_failures = least)
  })
  colMeans(!is.na(replicates_of(observed, kernels)))
}

test_that("a fixed stop gives the same replicates with or without rows", {
  observed <- observed_of(censor_at(seeded(rexp(12)), 1.2))
  statistic <- core_statistic(as_spec("ifr"))
  # A statistic of the lifetimes needs the rows.
  with_rows <- list(statistic, core_kernel("hazard_distance"))
  expect_equal(replicates_of(observed, list(statistic))[, 1],
               replicates_of(observed, with_rows)[, 1], tolerance = 1e-9)
})

test_that("the failures found at inspections are binomial", {
  for (counts in list(c(3, 2, 2, 13), c(14, 4, 1, 1), c(90, 50, 30, 40))) {
    observed <- observed_of(between(0:3, c(1:3, Inf)), weights = counts)
    chance <- pexp(3, fitted_rate(observed))
    failures <- qbinom(c(0.1, 0.4, 0.8), sum(counts), chance)
    expect_share(share_with_at_least(observed, failures),
                 pbinom(failures - 1, sum(counts), chance, FALSE), 2000)
  }
})

test_that("failures are placed by the rate that the general fit finds", {
  observed <- observed_of(between(c(0, 1, 3, 4), c(1, 3, 1e6, Inf)),
                          weights = c(1, 4, 2, 5))
  rate <- fitted_rate(observed)
  expect_equal(cpp_lifetimes(observed)$age[1] * observed$scale,
               qexp(pexp(1, rate) / 2, rate), tolerance = 1e-7)
})

test_that("a Weibull refit on lanes has the general bootstrap's law", {
  x <- qweibull(ppoints(20), 2)
  for (sample in list(x[1:3], x, censor_at(x, x[6]))) {
    observed <- replace(observed_of(sample), "family", "weibull")
    expect_true(refits_on_lanes(observed))
    spec <- as_spec("exponential")
    quick <- simulate_refits(observed, spec, 2000, 1, c(3, 4))
    general <- replicates_of(observed, list(core_statistic(spec),
                                            core_kernel("hazard_distance")))
    expect_gt(ks.test(quick$statistic, general[, 1])$p.value, 1e-4)
    expect_gt(ks.test(quick$distances, general[, 2])$p.value, 1e-4)
  }
})

test_that("a register's pooled cohorts expect the failures that it had", {
  set.seed(1)
  entry <- runif(5000, 0, 30)
  life <- entry + rexp(5000, 0.003)
  observed <- observed_of(
    survival::Surv(entry, pmin(life, entry + 5), life < entry + 5)
  )
  # A failed unit's watch is completed, which adds under 2% to the exposure.
  failures <- qpois(c(0.1, 0.5, 0.9), observed$failures)
  expect_share(share_with_at_least(observed, failures),
               ppois(failures - 1, observed$failures, FALSE), 2000)
})

test_that("a large sample's test of fit has the limiting law", {
  x <- seeded(rweibull(5000, 2))
  observed <- replace(observed_of(x), "family", "weibull")
  expect_equal(refit_setting(observed)$units, settled_failures(0))
  visits <- runif(5000, 0, 2)
  inspected_once <- between(ifelse(x < visits, 0, visits),
                            ifelse(x < visits, visits, Inf))
  expect_equal(refit_setting(observed_of(inspected_once))$kept, 1)
  null <- function(method) {
    spec <- as_spec(paste0("exponential:", method))
    simulate_refits(observed, spec, 2000, 1, c(5, 6))$statistic
  }
  # The 5% point of Stephens (1977), as model-recalled.
  expect_share(mean(null("anderson_darling") > 0.757), 0.05, 2000)
  whole <- replicates_of(observed, list(
    core_statistic(as_spec("exponential:kolmogorov_smirnov"))
  ), 300)
  expect_gt(ks.test(null("kolmogorov_smirnov"), whole)$p.value, 1e-3)
})

test_that("thinning keeps the shares that failed in each group", {
  set.seed(2)
  group <- gl(2, 5000)
  life <- rexp(10000, c(0.2, 1)[group])
  observed <- observed_of(censor_at(life, 1), adjust = ~group)
  thin <- thin_units(observed, 0.1)
  expect_equal(thin$failures, round(observed$failures / 10))
  counts <- function(rows) xtabs(count ~ pattern + (upper < Inf), rows)
  expect_near(counts(thin$rows), counts(observed$rows) / 10,
              sqrt(counts(observed$rows) / 10))
})

test_that("a large sample's windows are few, and match their formula", {
  spacings <- seeded(rexp(50000))
  windows <- as.data.frame(cpp_window_scores(spacings))
  expect_lt(nrow(windows), 10000)
  whole <- windows[windows$from == 0 & windows$to == 50000, ][1, ]
  mean_log <- mean(-log(cumsum(spacings)[-50000] / sum(spacings)))
  expect_equal(whole$score,
               (1 - 1 / (9 * 49999) - mean_log^(1 / 3)) * 3 * sqrt(49999))
})
