as_lifetimes <- function(times) {
  list(entry = 0 * times, exit = times, failed = rep(TRUE, length(times)))
}

spread_times <- function(x, rounding, resolution = NULL) {
  records <- read_records(x)
  prepared <- prepare_sample(take_rows(records, seq_along(records$exit)),
                             rounding, resolution, 3)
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

test_that("the end of a study is exact, and entry moves past its cell", {
  skip_if_not_installed("survival")
  stopped <- survival::Surv(c(1, 2, 2, 3, 3, 3), c(1, 1, 0, 1, 0, 0))
  exit <- spread_times(stopped, "up")$exit
  expect_equal(exit[5:6], c(3, 3))
  expect_true(all(exit[2:3] > 1 & exit[2:3] < 2))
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
  expect_refusal(ifr_test(x, resolution = 1), "bad_argument", "`rounding`")
  expect_refusal(ifr_test(seeded(rexp(30)), rounding = "up"), "no_grid")
  expect_refusal(
    ifr_test(x, "proschan_pyke", null = "exact", rounding = "down"),
    "no_such_null", "even spread"
  )
})
