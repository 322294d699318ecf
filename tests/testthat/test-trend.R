# The failures are at 8, 14, 18, 20 and 21. The first four have the mean 15, and
# the gaps have the mean 4.2 and the variance 8.2.
gaps <- c(8, 6, 4, 2, 1)
laplace <- (15 - 21 / 2) / (21 / sqrt(48))

test_that("the statistics and p-values match a hand-worked case", {
  expect_equal(trend_test(gaps, "laplace")$statistic, c(U = laplace))
  expect_equal(trend_test(gaps)$statistic, c(LR = laplace * 4.2 / sqrt(8.2)))
  # No other of the 120 orders has such late failures.
  p <- function(...) trend_test(gaps, ...)$p.value
  expect_equal(c(p(), p(alternative = "shorter"), p(alternative = "longer")),
               c(2, 1, 120) / 120)
  # The sum of four uniforms passes 60 / 21, by Irwin and Hall's formula.
  rest <- 4 - 60 / 21
  expect_equal(p("laplace", "shorter"), (rest^4 - 4 * (rest - 1)^4) / 24)
  expect_equal(p("laplace"), 2 * p("laplace", "shorter"))
  expect_equal(trend_test(gaps * 1e300)$statistic, trend_test(gaps)$statistic)
})

test_that("random orders agree with all of them", {
  x <- c(5, 9, 1, 4, 4, 7, 2, 3, 1)
  every <- trend_test(x, alternative = "shorter", B = factorial(9))
  some <- seeded(trend_test(x, alternative = "shorter", threads = 1))
  expect_equal(c(every$null, some$null), c("exact", "simulated"))
  expect_near(some$p.value, every$p.value, some$mc_se)
  expect_identical(seeded(trend_test(x, alternative = "shorter", threads = 2)),
                   some)
})

test_that("a running gap moves the end of the watch", {
  skip_if_not_installed("survival")
  x <- survival::Surv(c(gaps, 19), c(1, 1, 1, 1, 1, 0))
  expect_equal(trend_test(x, "laplace")$statistic,
               c(U = (81 / 5 - 20) / (40 / sqrt(60))))
  expect_match(trend_test(x)$note, "2.4 times the longest")
  expect_equal(trend_test(x)[c("times", "end")],
               list(times = cumsum(gaps), end = 40))
  expect_refusal(trend_test(survival::Surv(gaps, c(1, 0, 1, 1, 1))),
                 "unsupported_censoring", "only the last.*position 2")
})

test_that("the default holds its size on any renewal process", {
  skip_on_cran()
  set.seed(1)
  for (shape in c(0.5, 3)) {
    p <- replicate(1000, {
      x <- rweibull(20, shape)
      c(trend_test(x, B = 39, threads = 1)$p.value,
        trend_test(x, "laplace")$p.value)
    })
    expect_share(mean(p[1, ] <= 0.1), 0.1, 1000)
    expect_gt(abs(mean(p[2, ] <= 0.1) - 0.1), 0.08)
  }
})

test_that("gaps that cannot be tested are refused", {
  expect_refusal(trend_test(c(gaps, NA)), "missing_gap")
  expect_refusal(trend_test(-gaps), "negative_time")
  expect_refusal(trend_test(1:2), "too_few_failures")
  expect_refusal(trend_test(rep(3, 5)), "undefined_statistic", "all equal")
  expect_refusal(trend_test(as.Date("2020-01-01") + 1:5), "bad_type", "diff")
  expect_refusal(trend_test(gaps, alternative = "less"), "bad_argument")
})

test_that("each system is tested and drawn by itself", {
  results <- trend_test(c(gaps, rev(gaps)) ~ gl(2, 5), alternative = "longer")
  expect_equal(as.data.frame(results)$p.value, c(1, 1 / 120))
  expect_match(printed(results), "2: If these are gaps, they have a trend")
  pdf(NULL)
  on.exit(dev.off())
  expect_equal(plot(results[[1]]),
               data.frame(time = c(0, 8, 14, 18, 20, 21, 21),
                                              failures = c(0:5, 5)))
  expect_equal(plot(results)$time[8:10], c(0, 1, 3))
  skip_if_not_installed("ggplot2")
  expect_equal(ggplot2::layer_data(ggplot2::autoplot(results[[1]]), 1)$y,
               c(rep(0:5, each = 2), 5))
})

test_that("systems may be numbered, and sorted gaps get a note", {
  systems <- data.frame(gap = seeded(rexp(60)), machine = rep(1:12, 5))
  expect_silent(results <- trend_test(gap ~ machine, data = systems))
  expect_equal(results[[3]]$p.value,
               trend_test(systems$gap[systems$machine == 3])$p.value)
  expect_match(trend_test(cumsum(systems$gap))$note, "never decreases")
  expect_length(trend_test(systems$gap)$note, 0)
})

test_that("the direction is given in words and as a field", {
  expect_equal(trend_test(gaps)$direction, "shorter")
  expect_match(printed(trend_test(gaps)), "getting shorter, so failures are")
  longer <- trend_test(c(2, 1, 4, 6, 8, 9, 12))
  expect_equal(as.data.frame(longer)$direction, "longer")
  expect_match(printed(longer), "getting longer, so failures are coming less")
  expect_equal(trend_test(c(4, 1, 6, 2, 3))$direction, "none")
  # The running gap makes the statistic negative, but is no part of the test.
  skip_if_not_installed("survival")
  running <- trend_test(survival::Surv(c(gaps, 99), c(1, 1, 1, 1, 1, 0)))
  expect_equal(running$direction, "shorter")
})

test_that("failure times given as gaps get a note, however few", {
  result <- trend_test(c(100, 200, 300, 400, 500))
  expect_match(printed(result), "If these are gaps.*cumulative = TRUE")
  expect_match(trend_test(c(1, 2, 900), "laplace")$note, "never decreases")
  expect_length(trend_test(c(1, 2, 3))$note, 0)
  expect_equal(unnamed(trend_test(rev(cumsum(gaps)), cumulative = TRUE)),
               unnamed(trend_test(gaps)))
})

# System A fails at 4 and 6, and is watched until 8. B fails at 3, and is
# watched until 4. C is watched until 5. D fails at 5 and 6, and is then left.
fleet <- data.frame(system = c("A", "B", "A", "C", "A", "B", "D", "D"),
                    gap = c(4, 3, 2, 5, 2, 1, 5, 1),
                    failed = c(1, 1, 1, 0, 0, 0, 1, 1))
test_fleet <- function(..., data = fleet) {
  trend_test(survival::Surv(gap, failed) ~ 1, ..., data = data, id = system)
}

test_that("a fleet's statistics match a hand-worked case", {
  skip_if_not_installed("survival")
  laplace <- test_fleet("laplace", "shorter")
  expect_equal(laplace$statistic,
               c(U = (2 + 1 + 2) / sqrt((2 * 64 + 16 + 36) / 12)))
  # Uniforms of widths 8, 8, 4 and 6 fall short of their total by under 8. By
  # inclusion and exclusion, that has this chance.
  expect_equal(laplace$p.value, (8^4 - 4^4 - 2^4) / (24 * 8 * 8 * 4 * 6))
  expect_equal(test_fleet("laplace", "longer")$p.value, 1 - laplace$p.value)
  # Swapping A's gaps moves the total by 2, and swapping D's by 4.
  shuffled <- test_fleet(alternative = "shorter")
  expect_equal(shuffled[c("statistic", "p.value", "B")],
               list(statistic = c(LR = 3 / sqrt(5)), p.value = 1 / 4, B = 4))
  expect_match(printed(shuffled), "5 failures of 4 systems.*the 2 systems that")
  pdf(NULL)
  on.exit(dev.off())
  expect_equal(plot(laplace)$failures,
               cumsum(c(0, 1 / 4, 1 / 4, 1 / 3, 1 / 2, 1 / 2, 0)))
})

test_that("a fleet may be given as gaps, as ages, or from start to stop", {
  skip_if_not_installed("survival")
  fleet$age <- ave(fleet$gap, fleet$system, FUN = cumsum)
  fields <- c("statistic", "p.value", "times")
  expected <- test_fleet()[fields]
  run <- function(x, ...) trend_test(x, data = fleet[8:1, ], id = system, ...)
  expect_equal(run(survival::Surv(age, failed) ~ 1, cumulative = TRUE)[fields],
               expected)
  expect_equal(run(survival::Surv(age - gap, age, failed) ~ 1)[fields],
               expected)
  expect_refusal(run(survival::Surv(age - gap / 2, age, failed) ~ 1),
                 "unsupported_censoring", "without a break")
  expect_refusal(test_fleet(data = fleet[8:1, ]), "unsupported_censoring")
  expect_refusal(trend_test(gaps, id = 1:5), "undefined_statistic", "laplace")
  expect_refusal(trend_test(gaps, "laplace", id = 1:5), "undefined_statistic")
})

test_that("the valve seats' mean count of failures is survfit()'s", {
  skip_if_not_installed("survival")
  seats <- survival::valveSeat
  run <- function(...) {
    trend_test(survival::Surv(time, status) ~ 1, "laplace", data = seats,
               id = id, ...)
  }
  expect_match(run()$note, "never decreases")
  result <- run(cumulative = TRUE)
  expect_equal(result[c("systems", "failures", "direction")],
               list(systems = 41, failures = 48, direction = "shorter"))
  # Two engines had two seats replaced on one day, which Surv() cannot hold.
  seats$time <- seats$time - 0.01 * duplicated(seats[1:2], fromLast = TRUE)
  seats$start <- ave(seats$time, seats$id, FUN = function(t) c(0, head(t, -1)))
  fit <- survival::survfit(survival::Surv(start, time, status) ~ 1, seats,
                           id = id)
  expect_equal(max(with(result, nelson_counts(times, starts, ends))$count),
               max(fit$cumhaz))
})

test_that("a fleet of unlike systems with short records holds its size", {
  skip_if_not_installed("survival")
  set.seed(1)
  p <- function(shape, method) {
    ages <- apply(matrix(rweibull(30 * 20, shape), 30), 2, cumsum) *
      rep(runif(20, 0.5, 2), each = 30)
    ends <- runif(20, 1, 3)
    is_seen <- ages < rep(ends, each = 30)
    x <- survival::Surv(c(ages[is_seen], ends), rep(1:0, c(sum(is_seen), 20)))
    trend_test(x, method, id = c(col(ages)[is_seen], 1:20), cumulative = TRUE,
               B = 39, threads = 1)$p.value
  }
  expect_share(mean(replicate(400, p(3, "lewis_robinson")) <= 0.2), 0.2, 400)
  expect_share(mean(replicate(200, p(1, "laplace")) <= 0.2), 0.2, 200)
})
