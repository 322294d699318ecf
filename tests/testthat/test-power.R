exponential <- life_distribution("exponential")
weibull <- life_distribution("weibull", shape = 1.5)

test_that("power agrees with running the test on each sample", {
  skip_on_cran()
  skip_if_not_installed("survival")
  set.seed(1)
  cases <- list(
    list(NULL, function(x) Inf),
    list(censor_at_time(1), function(x) 1),
    list(censor_at_failure(20), function(x) sort(x)[20]),
    list(life_distribution("rayleigh"), function(x) sqrt(2 * rexp(30)))
  )
  powers <- vapply(cases, function(case) {
    study <- power_study("ifr:ttt", weibull, 30, censoring = case[[1]])
    direct <- replicate(400, {
      x <- rweibull(30, 1.5)
      ifr_test(censor_at(x, case[[2]](x)), "ttt")$p.value <= 0.05
    })
    c(mean(direct), study$power)
  }, c(0, 0))
  expect_share(powers[1, ], powers[2, ], 1 / (1 / 400 + 1 / 10000))
})

test_that("on exponential lifetimes the power is the level", {
  set.seed(2)
  tests <- list("nbu", "dmrl", test_spec("nwbue", alternative = "two.sided"),
                test_spec("bathtub", alternative = "dual"))
  study <- do.call(rbind, lapply(
    list(NULL, censor_at_failure(share = 0.5), censor_at_random(share = 0.3)),
    function(scheme) {
      power_study(tests, exponential, 40, c(0.01, 0.1), censoring = scheme)
    }
  ))
  expect_near(study$power, study$alpha, study$se)
})

test_that("randomising gives discrete statistics their full level", {
  set.seed(3)
  tests <- list("bathtub:aarset", "ifr:proschan_pyke", "ifra",
                test_spec("bathtub:aarset", alternative = "two.sided"))
  study <- power_study(tests, exponential, 6, randomised = TRUE)
  expect_near(study$power, 0.05, study$se)
  expect_equal(power_study(tests[1], exponential, 6)$power, 0)
})

test_that("the standard error includes the critical value's noise", {
  set.seed(4)
  for (scheme in list(NULL, censor_at_time(1.5))) {
    runs <- replicate(100, unlist(
      power_study("nbu", weibull, 20, nsim = 2000, B = 499, censoring = scheme,
                  threads = 1)[c("power", "se")]
    ))
    expect_near(sd(runs[1, ]) / sqrt(mean(runs[2, ]^2)), 1, 1 / sqrt(2 * 99))
  }
})

test_that("all tests share each sample", {
  study <- power_study(c("ifr:ttt", "nbue:hollander_proschan", "nbue", "hnbue"),
                       weibull, 15, nsim = 2000)
  expect_equal(study$power[c(1, 3)], study$power[c(2, 4)])
})

test_that("the share censored is as asked", {
  set.seed(5)
  schemes <- list(censor_at_random(share = 0.3), censor_at_time(share = 0.3),
                  censor_at_failure(share = 0.3))
  shares <- vapply(schemes, function(scheme) {
    power_study("ifr:ttt", weibull, 50, nsim = 1000,
                censoring = scheme)$censored
  }, 0)
  expect_share(shares, 0.3, 50 * 1000)
})

test_that("samples with too few failures are reported", {
  study <- seeded(power_study("ifr:ttt", exponential, 5,
                              censoring = censor_at_time(share = 0.5)))
  expect_share(study$undefined, 0.5, 10000)
  expect_match(printed(study), "could not be run")
})

test_that("asymptotic critical values and printed forms are on offer", {
  set.seed(6)
  spec <- test_spec("nwbue", published = TRUE)
  expect_lt(power_study(spec, weibull, 100, null = "asymptotic")$power, 0.02)
  expect_gt(power_study(spec, weibull, 100)$power, 0.99)
  halved <- life_distribution("exponential", rate = 2)
  expect_gt(power_study(test_spec("hnbue", published = TRUE), halved, 30)$power,
            0.9)
  expect_refusal(power_study("bathtub", weibull, 20, null = "asymptotic"),
                 "no_such_null")
})

test_that("a study is a data frame that prints as a table", {
  study <- power_study(c(mine = "ifr:ttt", "dmrl"), c(weibull, exponential),
                       c(10, 20), c(0.05, 0.1), nsim = 100001)
  expect_equal(nrow(unique(study[c("test", "distribution", "n", "alpha")])), 16)
  expect_match(printed(study), "alpha +mine +dmrl")
  expect_match(printed(study[c("n", "power")]), "power")
})

test_that("a failing cell names itself, and the others are kept", {
  fragile <- life_distribution(
    sampler = function(n, k) if (k == 2) stop("no data") else rexp(n), k = 1:3
  )
  expect_warning(study <- power_study("ifr:ttt", fragile, 10, nsim = 50),
                 "custom\\(k = 2\\), n = 10 failed: no data",
                 class = "agetest_failed_cell")
  expect_equal(is.na(study$power), c(FALSE, TRUE, FALSE))
})

test_that("sample_size() finds where the power is reached", {
  skip_on_cran()
  set.seed(7)
  for (scheme in list(NULL, censor_at_time(share = 0.4))) {
    size <- sample_size("ifr:ttt", weibull, 0.8, censoring = scheme)
    expect_s3_class(size, "power.htest")
    around <- power_study("ifr:ttt", weibull, size$n - 1:0, nsim = 50000,
                          censoring = scheme)$power
    margin <- z_bound(4) * sqrt(0.16 / 10000 + 0.16 / 50000)
    expect_lt(around[1], 0.8 + margin)
    expect_gt(around[2], 0.8 - margin)
  }
})

test_that("sample_size() says when no size is enough", {
  deep <- life_distribution("exponential_power", shape = 0.3)
  expect_refusal(sample_size("nwbue", deep, nsim = 500, max_n = 300),
                 "power_not_reached", "up to 300.*blind")
  expect_refusal(sample_size("nbu", c(weibull, deep)), "bad_argument",
                 "one law")
  expect_refusal(sample_size("nbu", weibull, 0.01), "bad_argument", "`power`")
})
