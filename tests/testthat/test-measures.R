test_that("the NBU-t0 statistic is its formula, with ties counted as halves", {
  # Two of four outlive 2.5. Of the 12 pairs, 7 outlives all three others by
  # more than that, and 4 outlives 1.
  expect_equal(ageing_statistic(c(1, 2, 4, 7), "nbu_t0", t0 = 2.5),
               1 / 4 - 4 / 12)
  set.seed(1)
  for (x in list(rexp(40, 1 / 5), ceiling(rexp(40, 1 / 5)))) {
    for (t0 in c(1e-12, 2, 5)) {
      expect_equal(suppressWarnings(ageing_statistic(x, "nbu_t0", t0 = t0)),
                   literal_nbu_t0(x, t0))
    }
  }
})

test_that("NBU-t0 has the null variance and the efficacy derived for it", {
  survival <- exp(-0.7)
  variance <- survival / 12 + survival^2 / 12 - survival^3 / 6
  values <- seeded(null_distribution("nbu_t0", 500, t0 = 0.7, B = 5000))$values
  expect_near(500 * var(values) / variance, 1, sqrt(2 / 5000))
  # The measure under a linear failure rate has the slope t0 S(t0) / 4.
  expect_equal(c(pitman_efficacy(test_spec("nbu_t0", t0 = 0.7), "lfr")),
               c(lfr = 0.7 * survival / 4 / sqrt(variance)))
})

test_that("the DMTTF test is the total-time-on-test test", {
  x <- seeded(rweibull(30, 1.3))
  expect_equal(dmttf_test(x, alternative = "imttf")$p.value,
               ifr_test(x, "ttt", alternative = "dfr")$p.value)
})

with_measure <- list("ifr", "nbu", "nbuc", "nbue", "hnbue", "dlttf",
                     test_spec("dlttf", s = 2.5))

test_that("the pair terms add up to the statistic", {
  x <- c(1, 2, 2, 2, 4, 7, 19)
  y <- unique(x) / mean(x)
  count <- c(1, 3, 1, 1, 1)
  for (spec in as_specs(with_measure)) {
    means <- partner_means(declaration(spec)$pair_terms(y, spec), y, count)
    expect_equal(sum(count * means) / 14, ageing_statistic(x, spec))
  }
})

test_that("the standard error is the jackknife's, in a large sample", {
  x <- qgamma(ppoints(150), 2)
  for (spec in as_specs(with_measure[c(1, 3, 7)])) {
    left_out <- vapply(seq_along(x), function(i) {
      ageing_statistic(x[-i], spec)
    }, 0)
    # The two differ by a term of order 1 / n.
    expect_relative(measure_error(spec, x / mean(x), rep(1, 150))$se,
                    sd(left_out) * 149 / sqrt(150), 5 / 150)
  }
})

test_that("on exponential data the interval has the papers' null variance", {
  # Pooled ages, a level other than the default, and an extreme unit.
  x <- qexp(ppoints(1e5)) * 1e200
  variances <- c(ifr = 82 / 25725, nbu = 5 / 432, nbuc = 17 / 432,
                 nbue = 1 / 12, dlttf = 8.15 / (12 * 4.05 * 5.1))
  for (id in names(variances)) {
    result <- ageing_test(x, id, null = "asymptotic", level = 0.9)
    expect_equal(unname(result$estimate), unname(result$statistic))
    expect_equal(attr(result$conf.int, "conf.level"), 0.9)
    expect_relative(diff(result$conf.int) / 2,
                    qnorm(0.95) * sqrt(variances[[id]] / 1e5), 0.002)
  }
})

test_that("the interval covers the measure of a gamma law", {
  # With mean 1 and shape 2, E exp(-y) is (2/3)^2.
  truth <- 1 - 2 * 4 / 9
  set.seed(2)
  limits <- replicate(300, {
    nbue_test(rgamma(100, 2), null = "asymptotic", level = 0.8)$conf.int
  })
  expect_share(c(mean(limits[1, ] > truth), mean(limits[2, ] < truth)), 0.1,
               300)
})

test_that("only a complete sample gets an interval", {
  skip_if_not_installed("survival")
  x <- seeded(rweibull(30, 2, 10))
  interval_of <- function(...) nbu_test(..., B = 9)$conf.int
  expect_equal(interval_of(x, weights = rep(2, 30)), interval_of(rep(x, 2)))
  expect_null(interval_of(censor_at(x, 12)))
  expect_null(interval_of(ceiling(x), rounding = "up"))
  half <- rep(1:2, 15)
  expect_null(interval_of(x, adjust = ~half))
  expect_null(interval_of(x, method = "hollander_proschan"))
  groups <- nbu_test(x ~ half, B = 9)
  expect_equal(as.data.frame(groups)$upper[2], interval_of(x[half == 2])[2])
  expect_match(printed(groups), "delta +lower +upper +p.value")
  expect_refusal(nbu_test(x, level = 95), "bad_argument", "`level`")
})
