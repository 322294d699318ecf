skip_if_not_installed("survival")
surv <- survival::Surv

# The results that every invariance must keep, on the data that `...` describe.
results_on <- function(..., age = 4,
                       ids = c("ifr", "ifr:ttt", "idmrl", "bfr_t0", "bathtub",
                               "exponential")) {
  quietly <- function(code) unnamed(seeded(without_grid_warning(code)))
  profile <- quietly(ageing_profile(..., B = 99))
  c(lapply(all_specs(age)[ids], function(spec) {
    quietly(ageing_test(..., test = spec, B = 99))[
      c("statistic", "p.value", "units", "failures")
    ]
  }), profile[c("intervals", "tests", "overall", "units")],
  quietly(weibull_test(..., B = 19))[c("p.value", "estimate")])
}

test_that("each kind of record becomes its row", {
  expected <- data.frame(entry = 0, lower = c(0, 1, 3, 4),
                         upper = c(2, 5, 3, Inf),
                         count = 1)
  expect_equal(rows_of(between(c(NA, 1, 3, 4), c(2, 5, 3, NA))), expected)
  expect_equal(rows_of(between(c(0, 1, 3, 4), c(2, 5, 3, Inf))), expected)
  expect_equal(rows_of(between(c(-Inf, 1, 3, 4), c(2, 5, 3, Inf))), expected)
  expect_equal(
    rows_of(surv(c(2, 1, 3, 4), c(2, 5, 3, 4), c(2, 3, 1, 0), "interval")),
    expected
  )
  expect_equal(rows_of(surv(c(2, 3, 7), c(0, 1, 1), type = "left"))[2:3],
               data.frame(lower = c(0, 3, 7), upper = c(2, 3, 7)))
  expect_equal(ifr_test(between(c(NA, 1, 3, 4, NA), c(2, 5, 3, NA, NA)),
                        B = 9)$missing, 1)
})

test_that("counts give the results of the repeated rows", {
  set.seed(1)
  lifetimes <- rweibull(25, 1.5, 6)
  counts <- c(sample(0:2, 24, TRUE, c(1, 6, 2)), 3)
  kinds <- list(censor_at(lifetimes, 7), censor_at(lifetimes, runif(25, 0, 12)),
                inspect_at(lifetimes, c(2, 4, 6, 9)),
                between(lifetimes * runif(25), lifetimes + runif(25)),
                surv(lifetimes * runif(25)^3, lifetimes, runif(25) < 0.8))
  for (x in kinds) {
    repeated <- x[sample(rep(1:25, counts))]
    expect_equal(results_on(x, weights = counts), results_on(repeated))
  }
})

test_that("the unit and the threads change nothing on inspected data", {
  set.seed(2)
  from <- rweibull(40, 1.5, 6) * (runif(40) < 0.8)
  to <- ifelse(runif(40) < 0.3, Inf, from + runif(40, 0.5, 3))
  run <- function(unit, threads) {
    found <- results_on(between(from * unit, to * unit), age = 4 * unit,
                        threads = threads)
    found$intervals[-1] <- found$intervals[-1] / unit
    found$estimate[2] <- found$estimate[2] / unit
    found
  }
  expected <- run(1, 1)
  expect_identical(run(1, 2), expected)
  for (unit in c(1e-300, 3, 1e300)) {
    expect_equal(run(unit, 1), expected, tolerance = 1e-5)
  }
})

test_that("a billion survivors are one row, in the bootstrap too", {
  x <- between(c(0, 10, 20, 40), c(10, 20, 40, Inf))
  result <- seeded(ifr_test(x, "ttt", weights = c(1, 4, 20, 1e9)))
  expect_equal(result$units, 1e9 + 25)
  # So many survive that the failures are a Poisson process: 25 of them in cells
  # of 10, 10 and 20, whose middles rank them.
  counts <- rmultinom(1e5, 25, c(1, 1, 2))
  sums <- colSums(counts * c(5, 15, 30))
  observed <- sum(c(1, 4, 20) * c(5, 15, 30))
  expect_near(result$p.value,
              mean(sums > observed) + mean(sums == observed) / 2,
              result$mc_se)
})

test_that("counts of failures in a cell are binomial, however many", {
  # Through the mean of the bootstrap's Weibull root, which any bias would move.
  parts <- cracked_parts()
  for (times in c(1, 5e4)) {
    observed <- observed_of(between(parts$from, parts$to),
                            weights = parts$count * times)
    roots <- cpp_simulate(
      null_model(list(core_kernel("weibull_root")),
                 new_setting("bootstrap", observed, observed$failures)),
      engine_settings(c(0, 1), 4000, 1)
    )
    expect_near(sd(roots), 1, sqrt(0.5 / 4000))
    if (times > 1) expect_near(mean(roots), 0, sqrt(1 / 4000))
  }
})

test_that("weights that are not counts are refused", {
  run <- function(weights) ifr_test(c(1.5, 4.1, 9.7, 20.2), weights = weights)
  expect_refusal(run(c(1, 0.5, 1, 1)), "bad_weights",
                 "0.5 at position 2.*sampl")
  expect_refusal(run(c(1, 1, -1, 1)), "bad_weights", "position 3")
  expect_refusal(run(c(1, 1, 1, Inf)), "bad_weights", "position 4")
  expect_refusal(run(1:3), "bad_argument", "each of the 4 rows")
  expect_refusal(run(rep("1", 4)), "bad_argument", "whole numbers")
  expect_refusal(run(rep(1e7, 4)), "too_large", "failures")
  expect_equal(run(c(1, NA, 1, 1))[c("units", "missing")],
               list(units = 3, missing = 1))
})

test_that("one cause is the hand-made status", {
  set.seed(3)
  km <- rweibull(60, 1.5, 6)
  mode <- factor(sample(c("none", "seal", "spring"), 60, TRUE),
                 c("none", "seal", "spring"))
  x <- surv(km, mode)
  expect_equal(results_on(x, cause = "spring"),
               results_on(surv(km, mode == "spring")))
  both <- nbu_test(x ~ gl(2, 30), cause = c("spring", "seal"), B = 9)
  expect_equal(as.data.frame(both)$failures,
               c(table(gl(2, 30), mode)[, c("spring", "seal")]))
  expect_match(names(both)[3], "^cause = seal, gl.* = 1$")
  expect_match(printed(nbu_test(x, cause = "seal", B = 9)), "failures by seal")
  expect_refusal(nbu_test(x), "unsupported_censoring",
                 "\"seal\" and \"spring\", and \"none\", the first level")
  expect_refusal(nbu_test(x, cause = "none"), "bad_argument", "lifetimes")
  expect_refusal(nbu_test(km, cause = "seal"), "bad_argument", "failure modes")
})

split_at <- function(frame, cuts) {
  pieces <- lapply(seq_len(nrow(frame)), function(i) {
    row <- frame[i, ]
    ages <- c(row$start, cuts[cuts > row$start & cuts < row$stop], row$stop)
    data.frame(id = i, start = head(ages, -1), stop = ages[-1],
               failed = row$failed & ages[-1] == row$stop)
  })
  do.call(rbind, pieces)
}

test_that("splitting rows changes nothing", {
  set.seed(4)
  exact <- data.frame(start = runif(40, 0, 2) * (runif(40) < 0.5),
                      failed = runif(40) < 0.7)
  exact$stop <- exact$start + rexp(40, 1 / 5)
  gridded <- data.frame(start = 0, stop = ceiling(rexp(40, 1 / 5)),
                        failed = TRUE)
  cases <- list(list(exact, "none"), list(gridded, "up"), list(gridded, "down"))
  for (case in cases) {
    run <- function(frame, ...) {
      results_on(surv(frame$start, frame$stop, frame$failed),
                 rounding = case[[2]], ...)
    }
    expected <- run(case[[1]])
    split <- split_at(case[[1]], 1:30)
    split <- split[sample(nrow(split)), ]
    expect_equal(run(split), expected)
    expect_equal(run(split, id = split$id), expected)
  }
  expect_equal(run(gridded), results_on(gridded$stop, rounding = "down"))
})

test_that("one unit's rows must neither overlap nor follow its failure", {
  run <- function(start, failed, ...) {
    ifr_test(surv(c(start, 0, 0, 0), c(4.1, 9.2, 1.3, 2.7, 5.9),
                  c(failed, 1, 1, 1)), "ttt", id = c("a", "a", 1:3), ...)
  }
  expect_equal(run(c(0, 5), 0:1)$units, 4)
  expect_refusal(run(c(0, 4), 0:1), "bad_id",
                 "positions 1 and 2 .*\"a\".*overlap")
  expect_refusal(run(c(0, 4.1), 1:0), "bad_id", "after the unit's failure")
  expect_refusal(run(c(0, 4.1), 0:1, weights = 1:5), "bad_id", "`weights`")
  expect_refusal(ifr_test(1:4 + 0.5, id = c(1, 1, 2, 3)), "bad_id", "overlap")
})

test_that("repeated failures without `id` get a warning", {
  expect_warning(ifr_test(surv(tstart, tstop, status) ~ 1, data = survival::cgd,
                          B = 9),
                 "lifetimes_from_repairs", class = "agetest_recurrent_events")
})
