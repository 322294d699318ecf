as_lifetimes <- function(times) {
  list(entry = 0 * times, exit = times, failed = rep(TRUE, length(times)))
}

spread_times <- function(x, rounding, resolution = NULL) {
  records <- read_records(x)
  prepared <- prepare_sample(take_rows(records, seq_along(records$exit)),
                             read_rounding(rounding), resolution, 3)
  lapply(prepared$lifetimes[c("entry", "exit")], `*`, prepared$scale)
}

test_that("the step survives floating point", {
  counts <- seeded(ceiling(rexp(200, 1 / 8)))
  for (step in c(1, 0.1, 1 / 12, 1 / 365.25, 7, 1e-200)) {
    expect_equal(find_step(as_lifetimes(counts * step)) / step, 1)
  }
  years <- (2000 + counts / 365.25) - 2000
  expect_equal(find_step(as_lifetimes(years)), 1 / 365.25)
  expect_equal(find_step(as_lifetimes(10 * counts - 5)), 10)
  expect_equal(find_step(as_lifetimes(c(6, 10, 15))), 1)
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
  expect_equal(spread_times(x, "up")$exit, expected, tolerance = 1e-4)
  expect_equal(spread_times(x - 1, "down"), spread_times(x, "up"))
  expect_equal(spread_times(x - 0.5, "nearest", 1), spread_times(x, "up"))
  expect_lt(spread_times(x - 1, "nearest")$exit[3], 0.5)
})

test_that("censoring and entry times are placed as the rounding implies", {
  skip_if_not_installed("survival")
  stopped <- survival::Surv(c(1, 1, 2, 2, 3, 3, 3), c(1, 1, 1, 0, 1, 0, 0))
  exit <- spread_times(stopped, "up")$exit
  expect_true(all(exit[3:4] > 1 & exit[3:4] < 2))
  expect_equal(exit[5:7], c(2, 2, 2))
  expect_match(printed(ifr_test(stopped, "ttt", rounding = "up")),
               "3 failures; failure and censoring times .* 1 failure in the")
  exit <- spread_times(stopped, c(failures = "up", censoring = "none"))$exit
  expect_equal(exit[c(4, 6, 7)], c(2, 3, 3))
  expect_true(exit[5] > 2 && exit[5] < 3)
  late <- survival::Surv(c(0, 1, 2, 2), c(2, 3, 4, 7), rep(1, 4))
  expect_equal(spread_times(late, "up")$entry, c(0, 1, 2, 2))
  expect_equal(spread_times(late, "down")$entry, c(1, 2, 3, 3))
})

test_that("naming the rounding restores the size", {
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
  # An even spread steadies the statistic, so the null samples need it too.
  set.seed(1)
  p <- replicate(1000, {
    ifr_test(floor(rexp(100, 1 / 2)), "cox_oakes", "two.sided", B = 19,
             rounding = "down", threads = 1)$p.value
  })
  expect_share(mean(p <= 0.4), 0.4, 1000)
})

test_that("sizes hold when the end of a study is rounded, or is exact", {
  skip_if_not_installed("survival")
  set.seed(3)
  p <- replicate(200, {
    x <- rexp(1500, 1 / 20)
    cohorts <- sample(6, 1500, TRUE)
    run <- function(times, failed, rounding) {
      x <- survival::Surv(times, failed)
      ifr_test(x, "ttt", rounding = rounding)$p.value
    }
    c(run(ceiling(pmin(x, 8.3)), x < 8.3, "up"),
      run(round(pmin(x, 8.4)), x < 8.4, "nearest"),
      run(floor(pmin(x, 8.3)), x < 8.3, "down"),
      run(ifelse(x < 8.3, ceiling(x), 8.3), x < 8.3, "up"),
      run(pmin(ceiling(x), cohorts), x < cohorts,
          c(failures = "up", censoring = "none")))
  })
  expect_share_at_most(c(rowMeans(p <= 0.05), rowMeans(p >= 0.95)), 0.05, 200)
  x <- rweibull(1000, 3, 10)
  stopped <- survival::Surv(floor(pmin(x, 8.3)), x < 8.3)
  expect_equal(ageing_profile(stopped, rounding = "down")$shape, "rising")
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
  result <- ifr_test(days, "ttt", rounding = "up",
                     resolution = as.difftime(1, units = "weeks"))
  expect_equal(result$resolution, 7)
  expect_match(printed(result), "rounded up to steps of 7")
  expect_equal(ifr_test(days, "ttt", rounding = "up")$p.value, result$p.value)
})

test_that("rounding that cannot be right is refused", {
  x <- c(0, 1, 1, 2, 5, 8)
  expect_refusal(ifr_test(x, rounding = "up"), "bad_rounding", "position 1")
  expect_refusal(ifr_test(x, rounding = "down", resolution = 2), "bad_rounding",
                 "position 2")
  expect_refusal(ifr_test(x, rounding = c("up", "none")), "bad_argument")
  expect_refusal(ifr_test(x, resolution = 1), "bad_argument", "`rounding`")
  expect_refusal(ifr_test(seeded(rexp(30)), rounding = "up"), "no_grid")
  expect_refusal(
    ifr_test(x, "proschan_pyke", null = "exact", rounding = "down"),
    "no_such_null", "even spread"
  )
})
