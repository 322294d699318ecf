step_of <- function(times) {
  times <- sort(times)
  find_step(list(lower = times, upper = times, count = rep(1, length(times))))
}

single <- function(x) {
  readBin(writeBin(x, raw(), size = 4), "double", length(x), size = 4)
}

test_that("the step survives floating point", {
  counts <- seeded(ceiling(rexp(200, 1 / 8)))
  for (step in c(1, 0.1, 1 / 12, 1 / 365.25, 7, 1e-200)) {
    expect_equal(step_of(counts * step) / step, 1)
  }
  years <- (2000 + counts / 365.25) - 2000
  expect_equal(step_of(years), 1 / 365.25)
  expect_equal(step_of(10 * counts - 5), 10)
  expect_equal(step_of(c(6, 10, 15)), 1)
})

test_that("a harmful grid gets a warning that names the step and the remedy", {
  x <- seeded(ceiling(rexp(200, 1 / 5)))
  expect_warning(ifr_test(x / 10, "ttt"), "step 0.1,.*`rounding = ",
                 class = "agetest_rounded_data")
  expect_silent(ifr_test(x / 10, "ttt", rounding = "up"))
  # The harm is 0.2 when the mean of these four is 10.
  expect_warning(ifr_test(c(1, 5, 12, 21), "ttt"), "above 0.2")
  expect_silent(ifr_test(c(1, 5, 12, 23), "ttt"))
})

test_that("continuous and finely recorded data get no warning", {
  set.seed(1)
  expect_silent(for (n in rep(c(4, 10, 1000), 50)) ifr_test(rexp(n), "ttt"))
  expect_silent(ifr_test(aarset$time, "ttt"))
  expect_silent(ifr_test(liver_cancer$days, "ttt"))
})

test_that("data from a few inspections are called too coarse", {
  skip_if_not_installed("survival")
  x <- survival::Surv(rep(c(66, 128, 183, 247, 367), c(1, 3, 10, 4, 7)),
                      rep(1:0, c(23, 2)))
  for (spec in all_specs(150)) {
    expect_warning(result <- ageing_test(x, spec, B = 99),
                   "too coarsely grouped", class = "agetest_coarse_data")
    expect_gt(result$p.value, 0)
  }
  expect_warning(ifr_test(x, "ttt", rounding = "up"),
                 class = "agetest_coarse_data")
  expect_warning(profile <- ageing_profile(x), class = "agetest_coarse_data")
  expect_equal(profile$shape, "undetermined")
})

test_that("failures go to the fitted quantiles in their cells", {
  x <- rep(c(1, 2, 4, 9), c(3, 2, 1, 1))
  level <- c((1:3 - 0.5) / 3, (1:2 - 0.5) / 2, 0.5, 0.5)
  # The maximum-likelihood rate for grouped times.
  rate <- -log1p(-1 / mean(x))
  expected <- x - 1 + qexp(level * pexp(1, rate), rate)
  expect_equal(cpp_lifetimes(observed_of(x, rounding = "up"))$age, expected)
  cells <- rows_of(x, rounding = "up")
  expect_equal(rows_of(x - 1, rounding = "down"), cells)
  expect_equal(rows_of(x - 0.5, rounding = "nearest", resolution = 1), cells)
  expect_equal(rows_of(x - 1, rounding = "nearest")$upper,
               c(0.5, 1.5, 3.5, 8.5))
})

test_that("censoring and entry times are placed as the rounding implies", {
  skip_if_not_installed("survival")
  stopped <- survival::Surv(c(1, 1, 2, 2, 3, 3, 3), c(1, 1, 1, 0, 1, 0, 0))
  expect_equal(rows_of(stopped, rounding = "up")[-1],
               data.frame(lower = c(0, 1, 1.5, 2), upper = c(1, 2, Inf, Inf),
                          count = c(2, 1, 1, 3)))
  both <- c(failures = "up", censoring = "up")
  expect_match(printed(ifr_test(stopped, "ttt", rounding = both)),
               "3 failures; failure and censoring times .* 1 failure in the")
  expect_equal(
    rows_of(stopped, rounding = c(failures = "up", censoring = "none"))[-1],
    data.frame(lower = c(0, 1, 2, 2, 3), upper = c(1, 2, 3, Inf, Inf),
               count = c(2, 1, 1, 1, 2))
  )
  late <- survival::Surv(c(0, 1, 2, 2), c(2, 3, 4, 7), rep(1, 4))
  expect_equal(rows_of(late, rounding = "up")$entry, c(0, 1, 2, 2))
  expect_equal(rows_of(late, rounding = "down")$entry, c(1, 2, 3, 3))
})

test_that("rounding is the same as the intervals written out", {
  skip_if_not_installed("survival")
  x <- seeded(ceiling(rweibull(60, 1.2, 5)))
  for (spec in all_specs(4)[names(all_specs()) != "bfr_t0:spacings"]) {
    run <- function(...) seeded(ageing_test(..., test = spec, B = 99))
    expect_equal(run(x, rounding = "up")[c("statistic", "p.value")],
                 run(between(x - 1, x))[c("statistic", "p.value")])
  }
})

test_that("naming the rounding restores the size", {
  skip_on_cran()
  set.seed(2)
  rounders <- list(nearest = round, up = ceiling, down = floor)
  sizes <- vapply(names(rounders), function(rounding) {
    rowMeans(replicate(300, {
      x <- rounders[[rounding]](rexp(100, 1 / 5))
      vapply(c("ttt", "proschan_pyke"), function(method) {
        ifr_test(x, method, "two.sided", B = 19, rounding = rounding,
                 threads = 1)$p.value <= 0.1
      }, TRUE)
    }))
  }, c(0, 0))
  expect_share(sizes, 0.1, 300)
})

test_that("the Cox-Oakes test uses all of its level on a coarse grid", {
  skip_on_cran()
  # An even spread steadies the statistic, so the null samples need it too.
  set.seed(1)
  p <- replicate(1000, {
    ifr_test(floor(rexp(100, 1 / 2)), "cox_oakes", "two.sided", B = 19,
             rounding = "down", threads = 1)$p.value
  })
  expect_share(mean(p <= 0.4), 0.4, 1000)
})

test_that("p-values are uniform when the study's end is rounded, or is exact", {
  skip_on_cran()
  skip_if_not_installed("survival")
  set.seed(3)
  p <- replicate(300, {
    x <- rexp(300, 1 / 20)
    cohorts <- sample(6, 300, TRUE)
    run <- function(times, failed, rounding) {
      x <- survival::Surv(times, failed)
      ifr_test(x, "ttt", rounding = rounding, B = 19, threads = 1)$p.value
    }
    c(run(ceiling(pmin(x, 8.3)), x < 8.3, "up"),
      run(round(pmin(x, 8.4)), x < 8.4, "nearest"),
      run(floor(pmin(x, 8.3)), x < 8.3, "down"),
      run(ifelse(x < 8.3, ceiling(x), 8.3), x < 8.3, "up"),
      run(pmin(ceiling(x), cohorts), x < cohorts,
          c(failures = "up", censoring = "none")))
  })
  # The mean has far less noise than a tail, and any bias moves it.
  expect_near(rowMeans(p), 0.525, sqrt(399 / 12 / 400 / 300))
  expect_share(c(mean(p <= 0.05), mean(p == 1)), 0.05, 2 * 300)
  x <- rweibull(1000, 3, 10)
  stopped <- survival::Surv(floor(pmin(x, 8.3)), x < 8.3)
  expect_equal(ageing_profile(stopped, rounding = "down")$shape, "rising")
})

test_that("censoring on the grid gets a warning where its meaning matters", {
  skip_if_not_installed("survival")
  set.seed(1)
  entry <- sample(0:3, 400, TRUE)
  exit <- entry + ceiling(rexp(400, 1 / 8))
  end <- entry + sample(2:6, 400, TRUE) + 3
  x <- survival::Surv(entry, pmin(exit, end), exit <= end)
  expect_warning(ifr_test(x, "ttt", rounding = "up", B = 9),
                 "censoring = \"none\"", class = "agetest_ambiguous_rounding")
  for (censoring in c("none", "up")) {
    expect_silent(ifr_test(x, "ttt", B = 9,
                           rounding = c(failures = "up",
                                        censoring = censoring)))
  }
})

test_that("times that are nearly on a grid are taken to be on it", {
  set.seed(1)
  for (i in 1:20) {
    start <- round(runif(100, 0, 100), 1)
    tenths <- ceiling(rexp(100, 1 / 5)) / 10
    noisy <- single(start + tenths) - single(start)
    expect_warning(ifr_test(noisy, "ttt"), "step 0.1,",
                   class = "agetest_rounded_data")
    expect_equal(rows_of(noisy, rounding = "up"),
                 rows_of(tenths, rounding = "up"), tolerance = 1e-4)
    days <- ceiling(rexp(200, 0.1))
    for (digits in 3:4) {
      expect_equal(
        ageing_statistic(round(days / 30.4375, digits), "exponential",
                         rounding = "up"),
        ageing_statistic(days, "exponential", rounding = "up")
      )
    }
  }
  expect_silent(ifr_test(c(rexp(50), 1e12), "ttt"))
})

test_that("two grids get a warning, which a resolution by row cures", {
  skip_on_cran()
  set.seed(1)
  draw <- function() {
    step <- ifelse(runif(200) < 0.3, 10, 1)
    data.frame(step, time = round(rexp(200, 1 / 20) / step) * step)
  }
  run <- function(...) {
    exponential_test(time ~ 1, data = draw(), rounding = "nearest", B = 19,
                     threads = 1, ...)
  }
  for (i in 1:10) {
    expect_warning(run(), "multiples of 10.*`resolution`",
                   class = "agetest_heaped_data")
  }
  expect_silent(p <- replicate(300, run(resolution = step)$p.value))
  expect_share(mean(p <= 0.2), 0.2, 300)
  expect_equal(rows_of(c(10, 20, 3.3, 7), rounding = "up",
                       resolution = c(10, 10, 0, 1))$lower, c(0, 3.3, 6, 10))
})

test_that("one honest grid gets no warning of heaps", {
  set.seed(1)
  expect_silent(for (shape in rep(c(0.7, 1, 3, 8), 10)) {
    ifr_test(ceiling(rweibull(500, shape, 20)), "ttt", rounding = "up", B = 1)
  })
})

test_that("a few exact failures among many intervals get no warning", {
  skip_if_not_installed("survival")
  from <- floor(qweibull(ppoints(819), 1.5, 3))
  with_exact <- function(ages) between(c(from, ages), c(from + 1, ages))
  exact <- c(2, 2, 2, 4, 4, 4, 6, 6, 8)
  expect_silent(profile <- ageing_profile(with_exact(exact), B = 19))
  expect_equal(profile$coarseness, "fine")
  expect_warning(ifr_test(with_exact(rep(exact, 20)), "ttt", B = 9),
                 class = "agetest_rounded_data")
  # Zeros were recorded as one time too.
  expect_warning(ifr_test(rep(0:2, c(190, 9, 1)), "ttt", B = 9),
                 class = "agetest_rounded_data")
})

test_that("heavy censoring hides no grid", {
  skip_if_not_installed("survival")
  set.seed(4)
  months <- censor_at(ceiling(rexp(5000, 1 / 240)), 12)
  expect_warning(ifr_test(months, "ttt"), class = "agetest_rounded_data")
  inspections <- c(66, 128, 183, 247, 367)
  found <- findInterval(rexp(1000, 1 / 4000), inspections) + 1
  x <- survival::Surv(inspections[pmin(found, 5)], found <= 5)
  expect_warning(ifr_test(x, "ttt"), class = "agetest_coarse_data")
})

test_that("ties and heaps on a fine grid warn the methods that feel them", {
  set.seed(5)
  days <- ceiling(rexp(1000, 1 / 200))
  expect_silent(ifr_test(days, "ttt"))
  expect_warning(ifr_test(days, "proschan_pyke"), "single spacings",
                 class = "agetest_rounded_data")
  expect_silent(ageing_profile(days, B = 99))
  days[1:300] <- 30 * ceiling(days[1:300] / 30)
  expect_warning(profile <- ageing_profile(days, B = 99), "such as 30",
                 class = "agetest_heaped_data")
  expect_match(printed(profile), "cannot be trusted")
})

test_that("the result records the rounding", {
  days <- as.difftime(7 * seeded(ceiling(rexp(50, 1 / 5))), units = "days")
  result <- seeded(ifr_test(days, "ttt", rounding = "up",
                            resolution = as.difftime(1, units = "weeks")))
  expect_equal(result$resolution, 7)
  expect_match(printed(result), "rounded up to steps of 7")
  expect_equal(seeded(ifr_test(days, "ttt", rounding = "up")), result)
})

test_that("rounding that cannot be right is refused", {
  x <- c(0, 1, 1, 2, 5, 8)
  expect_refusal(ifr_test(x, rounding = "up"), "bad_rounding", "position 1")
  expect_refusal(ifr_test(x, rounding = "down", resolution = 2), "bad_rounding",
                 "position 2")
  expect_refusal(ifr_test(x * 1e9, rounding = "down", resolution = 1e300),
                 "bad_rounding", "step 1e\\+300 .* 1e\\+09 at position 2")
  expect_refusal(ifr_test(x, rounding = "down", resolution = 1:2),
                 "bad_argument", "each of the 6 rows")
  expect_refusal(ifr_test(x, rounding = c("up", "none")), "bad_argument")
  expect_refusal(ifr_test(x, resolution = 1), "bad_argument", "`rounding`")
  expect_refusal(ifr_test(seeded(rexp(30)), rounding = "up"), "no_grid")
  expect_refusal(
    ifr_test(x, "proschan_pyke", null = "exact", rounding = "down"),
    "no_such_null", "even spread"
  )
})
