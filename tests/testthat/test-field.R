skip_if_not_installed("survival")
surv <- survival::Surv

survreg_shape <- function(x, counts = NULL) {
  1 / survival::survreg(x ~ 1, weights = counts)$scale
}

early_failures <- surv(c(3, 40, 95, 130, 150, 170, 185, 200, 210, 230, 60000),
                       rep(1:0, c(10, 1)))
fleet <- c(rep(1, 10), 4000)

test_that("a hazard that falls after the last failure is found and located", {
  profile <- seeded(ageing_profile(early_failures, weights = fleet))
  expect_equal(profile$shape, "falling")
  expect_equal(profile$intervals$to, 60000)
  expect_equal(profile$overall$direction, "falling")
  expect_equal(profile$overall$weibull_shape,
               survreg_shape(early_failures, fleet), tolerance = 1e-6)
  expect_lt(ifr_test(early_failures, "ttt", "dfr", weights = fleet)$p.value,
            1e-15)
  expect_match(printed(profile), "A mix of unlike units")
})

test_that("failures at age 0 are dead on arrival, and are counted", {
  x <- c(rep(0, 20), qweibull(ppoints(150), 4, 100))
  profile <- seeded(ageing_profile(x, B = 199))
  expect_equal(profile$shape, "bathtub")
  expect_equal(profile$at_zero, 20)
  expect_match(printed(profile), "170 failures; 20 failed at age 0")
  expect_no_match(printed(profile), "known only")
  # No other unit fails before age 24.
  expect_equal(predict(profile$curve, c(1, 10), type = "survival")$estimate,
               rep(150 / 170, 2), tolerance = 0.02)
  expect_equal(ifr_test(floor(x), rounding = "down", B = 9)$at_zero, 0)
})

test_that("a life table's row of zeros is apart from its first interval", {
  table <- observed_of(surv(c(0, 0, 10, 20), c(0, 10, 20, NA),
                            type = "interval2"), weights = c(30, 2, 9, 60))
  expect_equal(table$rows$lower, c(0, 0.01, 10, 20))
  expect_false(table$overlaps)
})

test_that("times below a limit of detection show no false fall", {
  set.seed(1)
  settings <- function() engine_settings(draw_seed(), 99, 1)
  claims <- replicate(400, {
    x <- rexp(60)
    observed <- observed_of(surv(pmax(x, 0.2), x > 0.2, type = "left"))
    nrow(find_intervals(observed, 0.8, settings())) > 0
  })
  expect_share_at_most(mean(claims), 0.2, 400)
})

test_that("a test that is blind to a plain departure says so", {
  x <- qweibull(ppoints(100), 0.25)
  result <- seeded(ifr_test(x, alternative = "dfr"))
  expect_gt(result$p.value, 0.1)
  expect_match(printed(result),
               "Note: .*method = \"ttt\", alternative = \"dfr\"")
  expect_match(dmrl_test(qweibull(ppoints(100), 20))$note,
               "rises.*ifr_test\\(method = \"ttt\"\\)")
  expect_match(ifr_test(aarset$time, "ttt", "dfr")$note, "exponential_test")
  expect_identical(ifr_test(x, "ttt", "dfr")$note, character())
  expect_match(printed(dmrl_test(c(x, x) ~ gl(2, 100))),
               "2: This test does not")
})

test_that("a note is rare under the null, and draws no random number", {
  skip_on_cran()
  set.seed(1)
  notes <- replicate(3000, length(ifr_test(rexp(20), "klefsjo")$note))
  expect_share_at_most(mean(notes), 0.006, 3000)
  seed <- .Random.seed
  expect_length(ifr_test(aarset$time, "ttt", "dfr")$note, 1)
  expect_identical(.Random.seed, seed)
})

test_that("a fixed stop is bootstrapped where the plain law is too liberal", {
  skip_on_cran()
  set.seed(1)
  p <- replicate(3000, {
    x <- censor_at(rexp(10), 1.2)
    if (sum(x[, 2]) < 3) c(NA, NA) else
      c(dmrl_test(x, B = 39, threads = 1)$p.value,
        dmrl_test(x, null = "exact")$p.value)
  })
  # Replicates with under three failures are lost, which costs a little level.
  expect_share(mean(p[1, ] <= 0.104, na.rm = TRUE), 0.1, 3000)
  expect_gt(mean(p[2, ] <= 0.1, na.rm = TRUE), 0.1 + 4 * sqrt(0.09 / 3000))
  expect_equal(dmrl_test(censor_at(rexp(500), 0.05))$null, "exact")
})

test_that("the conditional null is that of uniform ages with the same sum", {
  ages <- c(0.21, 0.353, 0.5, 0.9)
  stopped <- function(ages) censor_at(c(ages, 2, 2), 1)
  result <- seeded(ifr_test(stopped(ages), "klefsjo", null = "conditional"))
  expect_match(printed(result), "simulated conditionally")
  # Rejection sampling from the slice, which owes nothing to the Gibbs steps.
  slice <- matrix(runif(9000), ncol = 3)
  slice <- cbind(slice, sum(ages) - rowSums(slice))
  slice <- slice[slice[, 4] > 0 & slice[, 4] < 1, ]
  values <- apply(slice, 1, function(ages) {
    ageing_statistic(stopped(ages), "ifr:klefsjo")
  })
  expect_near(result$p.value, mean(values >= result$statistic),
              sqrt(0.25 / nrow(slice)))
  expect_refusal(ifr_test(ages, null = "conditional"), "no_such_null",
                 "stopped at one age")
})

test_that("the overall trend sees what cannot be located", {
  x <- qweibull(ppoints(60), 1.3)
  profile <- seeded(ageing_profile(x))
  expect_equal(profile$shape, "undetermined")
  expect_equal(profile$overall$direction, "rising")
  expect_equal(profile$overall$weibull_shape, survreg_shape(surv(x)),
               tolerance = 1e-6)
  expect_match(printed(profile), "Overall, the hazard rises with age")
  expect_no_match(printed(profile), "undetermined|strong ageing")
})

test_that("in a large sample the shape's limits are the likelihood ratio's", {
  x <- seeded(censor_at(rweibull(4000, 1.05), runif(4000, 0, 4)))
  overall <- ageing_profile(x, B = 19)$overall
  deviance <- function(shape) {
    2 * (survival::survreg(x ~ 1)$loglik[2] -
           survival::survreg(x ~ 1, scale = 1 / shape)$loglik[2])
  }
  expect_equal(vapply(overall$conf.int, deviance, 0), rep(qchisq(0.95, 1), 2),
               tolerance = 1e-5)
  expect_equal(overall$p.value, pchisq(deviance(1), 1, lower.tail = FALSE),
               tolerance = 1e-5)
})

test_that("with five failures the trend and its interval hold their level", {
  skip_on_cran()
  set.seed(1)
  found <- replicate(1500, {
    trend <- function(shape) {
      overall_trend(observed_of(rweibull(5, shape)), "fine", 0.9,
                    engine_settings(draw_seed(), 99, 1))
    }
    limits <- trend(2)$conf.int
    c(trend(1)$direction == c("rising", "falling"), limits[1] > 2,
      limits[2] < 2)
  })
  expect_share(rowMeans(found), 0.05, 1500)
})

test_that("the print says when a rise is located only at early ages", {
  profile <- seeded(ageing_profile(surv(rfstime, status) ~ 1,
                                   data = survival::gbsg))
  profile$intervals <- data.frame(direction = "rising", from = c(0, 1000),
                                  to = c(177, 1089))
  expect_match(printed(profile),
               "After age 1090 the hazard may level off or fall")
})

test_that("a panel that rejects is never met with a call for more data", {
  profile <- seeded(ageing_profile(rexp(20)))
  profile$tests$p.adjusted[1:3] <- 0.01
  expect_match(printed(profile), "The hazard is not constant.*Classes")
  expect_equal(panel_rejections(profile), 3)
  expect_no_match(printed(profile), "strong ageing|rule out")
})

test_that("a study with a fixed stop has its size, and the tests' power", {
  set.seed(1)
  study <- power_study("dmrl", life_distribution("weibull", shape = c(1, 2)),
                       15, alpha = 0.1, censoring = censor_at_time(1.2))
  expect_near(study$power[1], 0.1, study$se[1])
  p <- replicate(500, {
    dmrl_test(censor_at(rweibull(15, 2), 1.2), B = 199, threads = 1)$p.value
  })
  expect_share(mean(p <= 0.1), study$power[2], 1 / (1 / 500 + 1 / 5000))
})

test_that("a note needs p of 0.0015, and not just a small one", {
  x <- lapply(c(1.4, 1.44), function(shape) qweibull(ppoints(60), shape))
  p <- vapply(x, function(x) ifr_test(x, "ttt")$p.value, 0)
  notes <- lapply(x, function(x) ifr_test(x, "ttt", "dfr")$note)
  expect_true(p[1] > 0.0015 && p[1] < 0.0035 && p[2] < 0.0015)
  expect_equal(lengths(notes), 0:1)
})

test_that("a pivot carries both tails of a skewed law to another size", {
  statistic <- core_statistic(test_spec("nbuc"), pivots = TRUE)
  pivot <- with_pivot(statistic, 30, c(5, 30))$pivot
  values <- seeded(null_distribution("nbuc", 8, B = 1e5)$values)
  excess <- values - mean(values)
  for (side in c(1, -1)) {
    cubes <- pmax(side * excess, 0)^3
    spreads <- if (side > 0) pivot$above else pivot$below
    expect_near(spreads[pivot$sizes == 8]^3, mean(cubes),
                sd(cubes) / sqrt(3800))
  }
})
