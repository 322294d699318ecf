test_that("statistics match the reference values", {
  skip_if_not_installed("boot")
  reference <- read.csv(test_path("reference-statistics.csv"))
  samples <- list(aircondit = boot::aircondit$hours, aarset = aarset$time,
                  liver_cancer = liver_cancer$days)
  for (name in names(samples)) {
    actual <- mapply(function(id, alternative) {
      ageing_statistic(samples[[name]], id, alternative = alternative)
    }, reference$test, reference$alternative)
    expect_relative(actual, reference[[name]], 1e-8)
  }
  expect_relative(ageing_statistic(samples$aircondit, "idmrl", tau = 50),
                  0.0688994731, 1e-8)
})

test_that("statistics match their literal formulas, with and without ties", {
  set.seed(1)
  for (n in rep(c(4, 5, 8, 11), 4)) {
    for (x in list(rweibull(n, runif(1, 0.5, 3)), sample(6, n, TRUE) / 10)) {
      literal <- literal_statistics(x)
      actual <- vapply(names(literal), ageing_statistic, 0, x = x)
      expect_equal(as.list(actual), as.list(literal), tolerance = 1e-9)
      for (tau in c(median(x), sort(x)[2])) {
        expect_equal(suppressWarnings(ageing_statistic(x, "idmrl", tau = tau)),
                     literal_guess(x, tau))
      }
    }
  }
})

test_that("every test without an age has a literal version", {
  tests <- ageing_tests()
  expect_setequal(names(literal_statistics(c(1, 2, 4, 8))),
                  tests$id[!tests$parameter %in% c("tau", "t0")])
})

test_that("duals and two-sided forms of the split statistics are right", {
  set.seed(2)
  literal <- list(idmttf = literal_izadi, bathtub = literal_na)
  for (id in rep(names(literal), 20)) {
    x <- round(rlnorm(12), sample(c(1, 9), 1)) + 0.1
    pair <- c(literal[[id]](x, 1), literal[[id]](x, -1))
    expect_equal(ageing_statistic(x, id, alternative = "dual"), pair[2])
    expect_equal(ageing_statistic(x, id, alternative = "two.sided"), max(pair))
  }
})

test_that("parameters reach the kernels", {
  x <- c(3, 5, 5, 10, 12, 20, 31)
  y <- x / mean(x)
  expect_equal(ageing_statistic(x, "dlttf", s = 2.5),
               over_tuples(y, dlttf_kernel(2.5, exceeds)))
  expect_equal(ageing_statistic(x, "ifra", b = 0.5),
               over_tuples(x, function(a, b) exceeds(a, b / 2)))
  expect_equal(ageing_statistic(x, "nwbue", r = 2),
               sqrt(7) * (mean(y^2) - 2) / 2)
})

test_that("published forms match the printed formulas", {
  set.seed(3)
  for (x in list(rexp(9), sample(5, 9, TRUE) / 2)) {
    published <- function(id) ageing_statistic(x, id, published = TRUE)
    for (id in names(ahmad_kernels)) {
      expect_equal(published(id), over_tuples(x, ahmad_kernels[[id]]))
    }
    expect_equal(published("dlttf"), mean(outer(x, x, dlttf_kernel(0.05, `>`))))
    expect_equal(published("nwbue"),
                 3 * (mean((x / mean(x))^2.5) - gamma(3.5)) /
                   sqrt(gamma(6) - gamma(3.5)^2))
  }
})

test_that("counts are right by hand, in any unit", {
  for (x in list(c(1, 2, 3), c(0.1, 0.2, 0.3))) {
    # Only 3 against 1 + 2 counts, as a tie, and it is one triple in three.
    expect_equal(ageing_statistic(x, "nbu:hollander_proschan"), 1 / 6)
    # Of six pairs, 1 > 3/2 fails and 1 > 2/2 is a tie.
    expect_equal(ageing_statistic(x, "ifra", b = 0.5), 4.5 / 6)
  }
  # The spacings are 0.3, 0.3 and 0.3.
  expect_equal(ageing_statistic(c(0.1, 0.25, 0.55), "ifr:proschan_pyke"), 1.5)
})

test_that("counts do not overflow", {
  n <- 1e5
  expect_equal(ageing_statistic(seq_len(n), "ifr:proschan_pyke"), choose(n, 2))
  expect_equal(ageing_statistic(rep(1, n), "ifra"), 1)
  expect_equal(ageing_statistic(rep(1, 3000), "ifr:ahmad_1975"), 1 / 4)
  expect_equal(ageing_statistic(rep(1, 3000), "nbu:hollander_proschan"), 0)
})

test_that("the unit, the order and the threads change no result", {
  x <- seeded(rweibull(25, 1.3))
  run <- function(x, spec, threads = 1) {
    result <- seeded(ageing_test(x, spec, B = 499, threads = threads))
    c(result$statistic, result$p.value)
  }
  for (id in ageing_tests()$id) {
    spec <- all_specs()[[id]]
    expected <- run(x, spec)
    expect_identical(run(rev(x), spec, threads = 2), expected)
    for (unit in c(1e-300, 365.25, 1e300)) {
      expect_equal(run(x * unit, all_specs(unit)[[id]]), expected, label = id)
    }
  }
})

test_that("the split is the failure at which the statistic is greatest", {
  x <- seeded(sort(draw_bathtub(40)))
  u <- (seq_along(x) - 1) / 40
  sums <- vapply(1:40, function(k) {
    sum(ifelse(seq_along(x) <= k, 2 * u - k / 40, 1 + k / 40 - 2 * u) *
          spacings_of(x))
  }, 0)
  expect_equal(bathtub_test(x, B = 9)$split, x[which.max(sums)])
  sums <- vapply(1:40, function(k) {
    sum(ifelse(seq_along(x) <= k, 1 + 2 * u - (k - 1) / 20, 1 - 2 * u) *
          spacings_of(x))
  }, 0)
  expect_equal(idmttf_test(x, B = 9)$split, x[which.max(sums)])
})
