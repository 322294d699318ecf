skip_if_not_installed("survival")

parts <- cracked_parts()
cracks <- between(parts$from, parts$to)

test_that("the cracked parts wear out, with survreg()'s shape", {
  expect_lt(seeded(ifr_test(cracks, weights = parts$count))$p.value, 0.005)
  profile <- seeded(ageing_profile(cracks, weights = parts$count))
  expect_equal(round(profile$overall$weibull_shape, 4), 1.4848)
  expect_equal(profile$overall$direction, "rising")
  expect_equal(profile$intervals$direction[1], "rising")
  expect_true(all(unlist(profile$intervals[-1]) %in% parts$from))
})

test_that("every test runs on a life table, or says which will", {
  for (spec in all_specs(1000)) {
    run <- function() ageing_test(cracks, spec, weights = parts$count, B = 19)
    if (spec$id == "bfr_t0:spacings") {
      expect_refusal(run(), "unsuited_test", "inspections hide.*\"piecewise\"")
    } else {
      expect_match(printed(run()), "94 failures .all known only.*bootstrapped")
    }
  }
})

test_that("data that show nothing of the shape are refused", {
  once <- between(c(NA, 100), c(100, NA))
  expect_refusal(ifr_test(once, weights = c(20, 80)), "too_few_inspections",
                 "single inspection age, 100, so there is nothing to test")
  expect_refusal(ageing_profile(once, weights = c(20, 80)),
                 "too_few_inspections")
  expect_refusal(ifr_test(between(rep(0, 4), 1:4)), "too_few_inspections",
                 "no unit is known to have survived")
  expect_refusal(ifr_test(between(1:5, 3:7), "ttt", null = "exact"),
                 "no_such_null", "overlap")
  expect_refusal(bathtub_test(between(1:5, 3:7), "aarset"), "unsuited_test",
                 "own inspections.*\"na\"")
  expect_refusal(censor_at_inspections(5), "too_few_inspections")
})

test_that("p-values are uniform on every kind of schedule", {
  skip_on_cran()
  set.seed(1)
  draws <- list(
    common = function(x) inspect_at(x, c(0.2, 0.5, 1, 2)),
    own = function(x) {
      step <- runif(60, 0.2, 0.7)
      end <- step * sample(2:6, 60, TRUE)
      between(pmin(floor(x / step) * step, end),
              ifelse(x > end, Inf, ceiling(x / step) * step))
    },
    current_status = function(x) {
      age <- runif(60, 0, 2)
      between(ifelse(x > age, age, 0), ifelse(x > age, Inf, age))
    }
  )
  p <- vapply(draws, function(draw) {
    replicate(400, ifr_test(draw(rexp(60)), "ttt", B = 19, threads = 1)$p.value)
  }, numeric(400))
  expect_share(c(colMeans(p <= 0.2), colMeans(p > 0.8)), 0.2, 400)
})

# The reference is the definition, with the rate from glm() and each spacing as
# a difference of total times at risk.
test_that("units inspected once have the mean spacings of four placements", {
  age <- c(0.4, 0.7, 1.1, 1.9, 0.3, 0.9, 2.5)
  has_failed <- rep(c(TRUE, FALSE), c(4, 3))
  fit <- glm(has_failed ~ offset(log(age)), binomial("cloglog"),
             epsilon = 1e-14)
  rate <- exp(coef(fit)[[1]])
  spacings <- vapply(0:3 / 4, function(shift) {
    level <- (0.5 + shift + 0:3 * (sqrt(5) - 1) / 2) %% 1
    placed <- qexp(level * pexp(age[has_failed], rate), rate)
    exits <- c(placed, age[!has_failed])
    diff(vapply(c(0, sort(placed), Inf), function(t) sum(pmin(exits, t)), 0))
  }, numeric(5))
  observed <- observed_of(between(ifelse(has_failed, 0, age),
                                  ifelse(has_failed, age, Inf)))
  expect_equal(proportions(cpp_lifetimes(observed)$spacings),
               proportions(rowMeans(spacings)), tolerance = 1e-6)
  expect_equal(observed_of(between(1:5, 3:7))$placements, 1)
})

test_that("huge counts are calibrated as their likelihood ratio is", {
  set.seed(2)
  ages <- c(1, 2, 4, 6, 9)
  x <- between(c(0, ages), c(ages, Inf))
  p <- replicate(100, {
    counts <- rmultinom(1, 1e5, diff(pexp(c(0, ages, Inf), 0.1)))[, 1]
    root <- cpp_weibull_shape(observed_of(x, weights = counts), numeric())$root
    c(ifr_test(x, "cox_oakes", weights = counts, B = 39)$p.value, pnorm(-root))
  })
  expect_near(mean(p[1, ]), 0.5125, sqrt(1 / 12 / 100))
  expect_gt(cor(p[1, ], p[2, ]), 0.9)
})

test_that("a block's score is the likelihood ratio of two binomial counts", {
  observed <- observed_of(between(0:2, c(1, 2, Inf)), weights = c(10, 30, 60))
  pair <- cpp_block_scores(observed, 1)
  fit <- glm(cbind(c(10, 30), c(90, 60)) ~ gl(2, 1), binomial)
  expect_equal(pair$score, sqrt(fit$null.deviance), tolerance = 1e-6)
})

test_that("the profile claims no wrong direction from inside an interval", {
  skip_on_cran()
  set.seed(3)
  claims <- function(shape, wrong) {
    replicate(150, {
      x <- inspect_at(rweibull(400, shape), c(0.2, 0.5, 0.8, 1.2, 1.8))
      found <- find_intervals(observed_of(x), 0.8,
                              engine_settings(c(0, 0), 199, 1))$direction
      c(any(found %in% wrong), length(found) > 0)
    })
  }
  shares <- cbind(rowMeans(claims(3, "falling")),
                  rowMeans(claims(0.5, "rising")),
                  rowMeans(claims(1, c("rising", "falling"))))
  expect_share_at_most(shares[1, ], 0.2, 150)
  expect_equal(shares[2, 1:2], c(1, 1))
})

test_that("a study with inspections has its size, and the tests' power", {
  set.seed(4)
  ages <- c(0.3, 0.6, 1, 1.5)
  study <- power_study("ifr:ttt",
                       life_distribution("weibull", shape = c(1, 1.4)),
                       40, censoring = censor_at_inspections(rev(ages)))
  expect_near(study$power[1], 0.05, study$se[1])
  expect_near(study$censored[1], exp(-1.5), sqrt(0.25 / 4e5))
  p <- replicate(400, {
    ifr_test(inspect_at(rweibull(40, 1.4), ages), "ttt", B = 199)$p.value
  })
  expect_share(mean(p <= 0.05), study$power[2], 1 / (1 / 400 + 1 / 5000))
  size <- sample_size("ifr:ttt", life_distribution("weibull", shape = 1.4),
                      study$power[2], censoring = censor_at_inspections(ages),
                      nsim = 2000)
  expect_match(size$censoring, "inspections at ages 0.3, 0.6, 1 and 1.5")
  expect_true(size$n > 30 && size$n < 50)
})

test_that("a summary says which laws two inspections cannot test", {
  profile <- ageing_profile(between(c(0, 10, 20), c(10, 20, NA)),
                            weights = c(7, 30, 63), B = 99)
  laws <- summary(profile)$laws
  expect_equal(laws$fits, c(FALSE, rep(NA, 11)))
  expect_match(printed(summary(profile)),
               "Weibull +shape[^a-z]+scale[^a-z]+untested")
})
