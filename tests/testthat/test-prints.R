set.seed(1)
bathtub <- ageing_profile(aarset$time, B = 999)
halves <- data.frame(time = aarset$time, half = 1:2)

lines_of <- function(x) capture.output(print(x))

test_that("a profile of clean data prints in at most ten lines", {
  set.seed(2)
  samples <- list(rexp(20), rexp(300), rweibull(500, 3, 1e4), rlnorm(2000),
                  rweibull(200, 0.5), draw_bathtub(1000))
  for (x in samples) {
    lines <- lines_of(ageing_profile(x, B = 499))
    expect_lte(length(lines), 10)
    expect_lte(max(nchar(lines)), 80)
  }
})

test_that("the verdict follows the trend and what was located", {
  verdict <- function(shape, direction) {
    bathtub$shape <- shape
    bathtub$overall$direction <- direction
    lines_of(bathtub)[3]
  }
  expect_equal(verdict("undetermined", "rising"),
               "Overall, the hazard rises with age.")
  expect_equal(verdict("falling", "falling"), "The hazard falls with age.")
  expect_equal(verdict("rising", "none"), "The hazard rises at some ages.")
  expect_match(verdict("rising", "falling"), "rises at some .* falls overall")
  expect_match(verdict("upside_down", "rising"), "rises and then falls")
  expect_match(verdict("undetermined", "none"), "not constant")
})

test_that("a test prints its verdict, then its numbers", {
  x <- qweibull(ppoints(30), 2)
  lines <- lines_of(ifr_test(x, "ttt"))
  expect_equal(lines[c(2, 4)], c(
    "x: 30 units, 30 failures", "A constant hazard is rejected at the 5% level."
  ))
  expect_match(printed(ifr_test(x, "ttt", "dfr")), "is not rejected")
  expect_match(printed(ifr_test(c(x, 1 / x^3) ~ gl(2, 30), "ttt")),
               "rejected at the 5% level in 1 of 2 groups")
  expect_match(printed(ifr_test(c(0, 0, x), "ttt")), "2 failed at age 0")
  expect_equal(format_p(c(0.0504, 0.123, 1e-9)),
               c("p = 0.0504", "p = 0.12", "p < 0.001"))
  expect_equal(
    short_name("lifetimes(hours[c(1, 2)], state, failed = \"Failed\") by f(g)"),
    "lifetimes(hours[c(1, 2)], state, ...) by f(g)"
  )
})

test_that("R's own generics give a result's numbers", {
  test <- ifr_test(aarset$time, B = 99, level = 0.9)
  expect_equal(confint(test), rbind(
    `measure of ageing` = c(`5 %` = test$conf.int[1], `95 %` = test$conf.int[2])
  ))
  expect_equal(c(confint(bathtub)), c(bathtub$overall$conf.int))
  expect_refusal(confint(test, level = 0.95), "bad_argument", "level = 0.95")
  expect_refusal(confint(ifr_test(aarset$time, "ttt")), "no_interval")
  expect_equal(c(nobs(test), nobs(bathtub)), c(50, 50))
  expect_equal(quantile(bathtub, 0.3), quantile(bathtub$curve, 0.3))
  groups <- ifr_test(time ~ half, data = halves, B = 99)
  expect_equal(confint(groups)$upper, as.data.frame(groups)$upper)
  expect_equal(nobs(groups), c(`half = 1` = 25, `half = 2` = 25))
  expect_equal(summary(groups), groups)
})

test_that("tidy() keeps broom's columns, and glance() has the headline", {
  skip_if_not_installed("broom")
  tests <- list(dlttf_test(aarset$time, B = 99), trend_test(1:9 %% 4 + 1))
  for (test in tests) {
    plain <- broom::tidy(structure(test, class = "htest"))
    expect_equal(broom::tidy(test)[names(plain)], plain, ignore_attr = TRUE)
  }
  headline <- broom::glance(bathtub)
  expect_equal(unlist(headline[c("weibull_shape", "conf.low", "conf.high")]),
               with(bathtub$overall, c(weibull_shape, conf.int)),
               ignore_attr = TRUE)
  expect_refusal(broom::tidy(bathtub, conf.level = 0.5), "bad_argument")
  profiles <- ageing_profile(time ~ half, data = halves, B = 99)
  expect_named(broom::glance(profiles), c("group", "half", names(headline)))
})

test_that("a curve is tidied at the level that is asked for", {
  skip_if_not_installed("broom")
  curve <- bathtub$curve
  halfway <- broom::tidy(curve, conf.level = 0.5, type = "survival")
  expected <- predict(curve, halfway$age, "survival", level = 0.5)
  expect_equal(halfway$conf.low, expected$lower)
  expect_equal(as.data.frame(curve, type = "survival", level = 0.5), expected)
  expect_gt(halfway$conf.low[50],
            broom::tidy(curve, type = "survival")$conf.low[50])
  expect_equal(broom::glance(curve, conf.level = 0.5)$median.high,
               quantile(curve, 0.5, level = 0.5)$upper)
  # The exponential's log likelihood is -n (1 + log(mean)).
  steady <- hazard_curve(sqrt(2:9), law = "exponential")
  expect_equal(broom::glance(steady)$AIC, 2 + 16 * (1 + log(mean(sqrt(2:9)))))
  expect_refusal(broom::tidy(replacement_age(curve, 1, 5), conf.level = 0.5),
                 "bad_argument")
})

test_that("kable() takes every result that has a table", {
  skip_if_not_installed("knitr")
  results <- list(
    bathtub, bathtub$curve, replacement_age(bathtub, 1, 5),
    trend_test(1:9 %% 4 + 1), weibull_test(time ~ half, data = halves, B = 19),
    ifr_test(time ~ half, "ttt", data = halves), ifr_test(aarset$time, "ttt"),
    power_study("ifr:ttt", life_distribution("rayleigh"), 10, nsim = 10)
  )
  for (result in results) {
    expect_length(knitr::kable(result), nrow(as.data.frame(result)) + 2)
  }
})
