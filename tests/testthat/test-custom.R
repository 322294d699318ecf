# ifr:cox_oakes and ifr:ttt, rewritten in R from their formulas.
cox_oakes <- custom_test(function(x) {
  y <- x / mean(x)
  length(y) + sum((1 - y) * log(y))
}, name = "mine")
quick_cox_oakes <- custom_test(function(x) {
  y <- x / rowMeans(x)
  ncol(y) + rowSums((1 - y) * log(y))
}, name = "quick", vectorised = TRUE)
ttt <- custom_test(function(x) {
  2 * drop(x %*% (ncol(x) - seq_len(ncol(x)))) / rowSums(x)
}, name = "ttt", vectorised = TRUE)
weibull <- life_distribution("weibull", shape = 1.3)

test_that("a built-in statistic rewritten in R gives the same test", {
  skip_if_not_installed("survival")
  set.seed(1)
  x <- rweibull(60, 1.2, 10)
  z <- rep(0:1, 30)
  entry <- x * runif(60) / 2
  visit <- runif(60, 0, 20)
  cases <- list(
    complete = list(x), tiny_unit = list(x * 1e-300),
    censored = list(censor_at(x, rexp(60, 1 / 60))),
    late = list(survival::Surv(entry, x, rep(1, 60))),
    rounded = list(ceiling(x / 2), rounding = "up"),
    adjusted = list(x * (1 + z), adjust = ~z),
    conditional = list(censor_at(x, 12), null = "conditional")
  )
  run <- function(test, case, B) {
    seeded(do.call(ageing_test, c(case, list(test = test, B = B))))
  }
  # The same seed gives the same null samples, so the p-values are equal.
  for (case in cases) {
    expected <- run("ifr:cox_oakes", case, 199)[c("statistic", "p.value")]
    for (test in list(cox_oakes, quick_cox_oakes)) {
      expect_equal(run(test, case, 199)[names(expected)], expected,
                   ignore_attr = TRUE)
    }
  }
  # Here replicates differ in size, and each test simulates its own pivot.
  cases <- list(
    stopped = list(censor_at(x, 12)),
    inspected = list(inspect_at(x, c(3, 6, 10, 15))),
    inspected_once = list(between(ifelse(x < visit, 0, visit),
                                  ifelse(x < visit, visit, NA))),
    counted = list(between(0:3, c(1:3, NA)), weights = c(4000, 3700, 3300, 3e4))
  )
  for (case in cases) {
    expected <- run("ifr:cox_oakes", case, 499)
    actual <- run(quick_cox_oakes, case, 499)
    expect_equal(unname(actual$statistic), unname(expected$statistic))
    expect_near(actual$p.value, expected$p.value, max(expected$mc_se, 1e-3))
  }
})

test_that("it sees the very samples of the built-in tests, on every path", {
  for (path in cpp_paths()) {
    # 3,001 samples end within a block, and fill more than one batch.
    null_of <- function(test) {
      with_options(seeded(null_distribution(test, 37, "simulated", 3001)),
                   agetest.simd = path)$values
    }
    expect_equal(null_of(ttt), null_of("ifr:ttt"))
  }
  table <- seeded(critical_values(list(cox_oakes, "ifr:cox_oakes"), c(5, 12),
                                  B = 499))
  expect_equal(table$critical[1:2], table$critical[3:4])
})

test_that("it has the power of the built-in test under every scheme", {
  laws <- c(weibull, life_distribution(sampler = function(n) rgamma(n, 2)))
  schemes <- list(NULL, censor_at_failure(12), censor_at_random(share = 0.2),
                  censor_at_time(1.5), censor_at_inspections(1:4 / 2))
  study_of <- function(tests) {
    seeded(power_study(tests, laws, 20, nsim = 300, B = 499,
                       censoring = schemes))
  }
  study <- study_of(list("nbu", quick_cox_oakes, "ifr:cox_oakes"))
  powers <- split(study$power, study$test)
  expect_equal(powers$quick, powers$`ifr:cox_oakes`)
  expect_gt(min(powers$quick), 0.05)
  expect_equal(study_of(c("nbu", "ifr:cox_oakes"))$power,
               study$power[study$test != "quick"])
  size_of <- function(test) {
    seeded(sample_size(test, weibull, nsim = 200, B = 199))$n
  }
  expect_equal(size_of(quick_cox_oakes), size_of("ifr:cox_oakes"))
})

test_that("its efficacy is within 3% of the exact one", {
  cv <- custom_test(function(x) sd(x) / mean(x), "lower")
  deshpande <- custom_test(function(x) {
    -mean(findInterval(0.44 * x, x)) / length(x)
  })
  found <- seeded(pitman_efficacy(list(ttt, cv, deshpande), nsim = 1000))
  exact <- pitman_efficacy(list("ifr:ttt", test_spec("nwbue", r = 2), "ifra"))
  expect_relative(found + 0, exact + 0, 0.03)
  expect_lt(max(attr(found, "se") / found), 0.01)
  expect_match(printed(found), "standard errors of at most")
  dual <- pitman_efficacy(test_spec(ttt, alternative = "dual"),
                          function(x) x - x^2 / 2, n = 200, nsim = 200)
  expect_relative(c(dual), -sqrt(3) / 2, 0.03)
  distance <- custom_test(function(x) {
    sum((pexp(x / mean(x)) - ppoints(length(x)))^2)
  })
  expect_warning(pitman_efficacy(distance, n = 200, nsim = 400),
                 "far from normal", class = "agetest_no_efficacy")
})

test_that("a statistic that depends on the unit is refused, with the remedy", {
  expect_refusal(custom_test(function(x) mean(exp(-x))), "unit_dependent",
                 "x / mean\\(x\\)")
  expect_refusal(custom_test(rowMeans, vectorised = TRUE), "unit_dependent",
                 "x / rowMeans\\(x\\)")
  # This one cannot be tried until it meets a sample of its size.
  for_fifty <- custom_test(function(x) x[[50]] - x[[1]])
  expect_refusal(ageing_test(aarset$time, for_fifty), "unit_dependent")
  expect_refusal(power_study(for_fifty, weibull, 50), "unit_dependent")
})

test_that("a tail that points away from wear-out gets a message", {
  cv <- function(x) sd(x) / mean(x)
  expect_message(wrong <- custom_test(cv), "tail = \"lower\"",
                 class = "agetest_wrong_tail")
  expect_silent(right <- custom_test(cv, "lower"))
  expect_silent(both <- custom_test(cv, "two.sided"))
  p <- function(test, ...) {
    seeded(ageing_test(aarset$time, test, B = 999, ...))$p.value
  }
  expect_lt(p(right), 0.05)
  expect_equal(p(wrong, alternative = "dual"), p(right))
  expect_equal(p(both), 2 * p(right))
})

test_that("a statistic that misbehaves is reported with the sample's size", {
  refuses <- function(statistic, regexp, ...) {
    expect_refusal(ageing_test(aarset$time, custom_test(statistic, ...)),
                   "bad_statistic", paste0("50 lifetimes.*", regexp))
  }
  refuses(function(x) stop("no such column"), "no such column")
  refuses(function(x) NA, "returned NA")
  refuses(function(x) NA_real_, "returned NA")
  refuses(function(x) x[1:2] / x[3], "one number")
  refuses(function(x) "1", "one number")
  refuses(function(x) sd(x) / mean(x), "each row", vectorised = TRUE)
  # These data have a ratio of 860. Only some null samples fail.
  refuses(function(x) if (x[50] / x[1] > 5000) stop("rare") else x[1] / x[50],
          "rare")
  fifth <- function(x) x[5] / mean(x)
  stopped <- censor_at_time(0.5)
  expect_refusal(power_study(custom_test(fifth), weibull, 15, nsim = 200,
                             censoring = stopped),
                 "bad_statistic", "min_failures")
  study <- power_study(custom_test(fifth, min_failures = 5), weibull, 15,
                       nsim = 200, B = 199, censoring = stopped)
  expect_gt(study$undefined, 0.1)
  expect_refusal(custom_test("sd"), "bad_argument", "`statistic`")
  expect_refusal(custom_test(fifth, "left"), "bad_argument", "`tail`")
  expect_refusal(ageing_test(aarset$time, ttt, null = "exact"), "no_such_null")
  expect_refusal(test_spec(ttt, published = TRUE), "bad_argument")
})

test_that("samples come sorted, in batches that do not grow with B", {
  largest <- 0
  watched <- custom_test(function(x) {
    largest <<- max(largest, length(x))
    stopifnot(x[, -1] >= x[, -ncol(x)])
    x[, 1] / rowMeans(x)
  }, vectorised = TRUE)
  expect_equal(ageing_test(aarset$time, watched, B = 30000)$B, 30000)
  expect_lte(largest, 1e5)
})

test_that("the seed alone fixes a result, which can be saved and plotted", {
  noisy <- function(x) min(x) / mean(x) + rnorm(1, sd = 1e-4)
  expect_equal(seeded(c(is.list(custom_test(noisy)), runif(1)))[2],
               seeded(runif(1)))
  run <- function(threads) {
    seeded(ageing_test(aarset$time, custom_test(noisy), B = 199,
                       threads = threads))
  }
  expect_identical(run(1), run(2))
  result <- unserialize(serialize(ageing_test(aarset$time, ttt, B = 199), NULL))
  expect_match(printed(result), "ttt is larger than under a constant hazard")
  pdf(NULL)
  on.exit(dev.off())
  bars <- plot(result)
  expect_true(min(bars$from) < 24.5 && max(bars$to) > 24.5)
  # A name that is also an id does not turn it into that test.
  named <- custom_test(function(x) min(x) / mean(x), name = "ifr")
  expect_equal(ageing_statistic(c(1, 2, 6), named), 1 / 3)
})

test_that("test_spec() without an id says how to name a test", {
  expect_error(test_spec(published = TRUE), "`id` is missing",
               class = "agetest_bad_argument")
})
