survivals <- list(
  lfr = function(t, theta) exp(-t - theta * t^2 / 2),
  makeham = function(t, theta) exp(-t - theta * (t + exp(-t) - 1)),
  exppower = function(t, shape) exp(1 - exp(t^shape))
)

for (name in names(survivals)) {
  f <- lapply(c(d = "d", p = "p", q = "q", r = "r", h = "h"), function(prefix) {
    get(paste0(prefix, name))
  })

  test_that(paste(name, "follows its survival function"), {
    t <- c(0.1, 0.5, 1, 1.5)
    for (parameter in c(0.5, 1, 3)) {
      survival <- survivals[[name]](t, parameter)
      expect_equal(f$p(2 * t, parameter, 2, lower.tail = FALSE), survival)
      expect_equal(f$p(t, parameter, log.p = TRUE), log1p(-survival))
      expect_equal(f$h(t, parameter), f$d(t, parameter) / survival)
      expect_equal(f$d(t, parameter, log = TRUE), log(f$d(t, parameter)))
      expect_equal(integrate(f$d, 0.2, 2, parameter, scale = 2)$value,
                   survival[1] - survival[3])
    }
  })

  test_that(paste(name, "quantiles invert it in both tails"), {
    log_p <- -c(1e-100, 1e-9, 0.1, 1, 30, 200)
    for (parameter in c(0.5, 2, 1000)) {
      for (lower in c(TRUE, FALSE)) {
        q <- f$q(log_p, parameter, lower.tail = lower, log.p = TRUE)
        expect_relative(f$p(q, parameter, lower.tail = lower, log.p = TRUE),
                        log_p, 1e-9)
      }
    }
  })

  test_that(paste(name, "draws from it"), {
    x <- seeded(f$r(5000, 0.7, scale = 3))
    expect_gt(ks.test(x, f$p, 0.7, 3)$p.value, 0.001)
  })

  test_that(paste(name, "keeps base R's conventions"), {
    expect_equal(f$p(c(-1, 0, Inf, NA), 1), c(0, 0, 1, NA))
    expect_equal(f$d(c(-1, Inf), 2), c(0, 0))
    expect_equal(f$q(0:1, 1), c(0, Inf))
    expect_equal(f$p(1, 1:2), c(f$p(1, 1), f$p(1, 2)))
    expect_equal(dim(f$d(diag(2), 1)), c(2, 2))
    expect_length(f$d(numeric(), 1), 0)
    expect_length(f$r(c(7, 8, 9), 1:2), 3)
    expect_warning(expect_identical(f$p(1, -1), NaN), "NaNs produced")
    expect_warning(expect_identical(f$q(2, 1), NaN), "NaNs produced")
    expect_refusal(f$d("1", 1), "bad_argument")
  })
}

test_that("theta = 0 is the exponential law", {
  x <- c(0, 1, Inf)
  expect_equal(dlfr(x, 0), dexp(x))
  expect_equal(hlfr(x, 0), c(1, 1, 1))
  expect_equal(pmakeham(x, 0), pexp(x))
})
