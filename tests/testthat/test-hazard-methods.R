skip_if_not_installed("survival")
library(survival)

bathtub <- hazard_curve(seeded(draw_bathtub(300)))
fans <- hazard_curve(Surv(hours, status) ~ 1, data = genfan)
motors <- hazard_curve(Surv(time, status) ~ 1, data = imotor, adjust = ~ temp)

expect_extrapolation <- function(code, regexp) {
  expect_warning(result <- code, regexp, class = "agetest_extrapolation")
  result
}

test_that("hazard, survival, residual life and quantiles are of one law", {
  at <- function(type) {
    function(ages) predict(bathtub, ages, type, extrapolate = TRUE)$estimate
  }
  area <- function(f, from, to) {
    ages <- seq(from, to, length.out = 801)
    mean(f(ages[-1] / 2 + ages[-801] / 2)) * (to - from)
  }
  survival <- at("survival")
  expect_relative(area(at("hazard"), 0.1, 1), log(survival(0.1) / survival(1)),
                  5e-3)
  expect_relative(survival(quantile(bathtub, c(0.1, 0.8))$estimate),
                  c(0.9, 0.2), 1e-9)
  for (age in c(0, 0.8)) {
    expect_relative(at("mean_residual_life")(age),
                    area(survival, age, 2) / survival(age), 1e-3)
  }
  expect_relative(at("mttf")(0.8),
                  area(survival, 0, 0.8) / (1 - survival(0.8)), 1e-3)
})

test_that("mean life has the interval of a sample's mean", {
  life <- seeded(rgamma(2000, 3))
  found <- predict(hazard_curve(life), 0, "mean_residual_life")
  se <- sd(life) / sqrt(2000)
  expect_lt(max(abs(c(found$lower, found$upper) - t.test(life)$conf.int)),
            se / 3)
})

test_that("tables have the promised columns, and limits around the estimate", {
  for (type in curve_types) {
    table <- predict(bathtub, c(0.9, 0.2), type)
    expect_named(table, c("age", "estimate", "lower", "upper", "extrapolated"))
    expect_equal(table$age, c(0.9, 0.2))
    narrow <- predict(bathtub, c(0.9, 0.2), type, level = 0.6)
    expect_true(all(table$lower < narrow$lower & narrow$lower < table$estimate &
                      table$estimate < narrow$upper &
                      narrow$upper < table$upper))
    dense <- as.data.frame(bathtub, type = type)
    expect_equal(dense[50, ], predict(bathtub, dense$age[50], type),
                 ignore_attr = TRUE)
  }
  expect_named(quantile(bathtub),
               c("probability", "estimate", "lower", "upper", "extrapolated"))
  expect_equal(unlist(predict(bathtub, 0, "survival")[2:4]), c(1, 1, 1),
               ignore_attr = TRUE)
})

test_that("nothing is extrapolated silently", {
  last <- max(genfan$hours)
  expect_silent(predict(fans, last))
  beyond <- expect_extrapolation(predict(fans, c(5000, last + 1)), "11500")
  expect_equal(is.na(beyond$estimate), c(FALSE, TRUE))
  expect_gt(expect_extrapolation(predict(fans, 100), "first failure")$upper, 0)
  expect_true(is.na(expect_extrapolation(predict(fans, 0), "age 0")$estimate))

  unreached <- expect_extrapolation(quantile(fans, 0.9), "fewer units fail")
  expect_equal(unlist(unreached[2:4]),
               c(estimate = NA, lower = last, upper = Inf))
  life <- expect_extrapolation(predict(fans, 0, "mean_residual_life"), "past")
  expect_equal(c(life$estimate, life$upper), c(NA, Inf))
  expect_lt(life$lower, last)
  expect_match(printed(fans), "Median life: .*extrapolated beyond the data")
})

test_that("a complete sample is followed to the end of life", {
  fit <- hazard_curve(aarset$time)
  expect_silent(predict(fit, 80, "mean_residual_life"))
  expect_equal(replacement_age(fit, 1, 5)$baseline_age, Inf)
})

test_that("survival counts from the earliest entry, and says so", {
  set.seed(1)
  entry <- runif(3000, 1, 1.5)
  fit <- hazard_curve(Surv(entry, entry + rexp(3000), rep(1, 3000)))
  expect_warning(found <- predict(fit, 2, "survival"),
                 class = "agetest_late_start")
  expect_near(found$estimate, exp(min(entry) - 2),
              (found$upper - found$lower) / (2 * qnorm(0.975)))
  expect_true(is.na(expect_extrapolation(predict(fit, 0.5), "only")$estimate))
  expect_match(printed(fit), "No unit was watched before age 1")
})

test_that("covariates multiply the hazard by the ratio reported", {
  found <- predict(motors, 1000, newdata = data.frame(temp = c(170, 190)))
  expect_equal(found$unit, c("temp = 170", "temp = 190"))
  expect_relative(found$estimate[2] / found$estimate[1],
                  motors$hazard_ratios$hazard_ratio^20, 1e-9)
  expect_match(printed(motors), "proportional hazards")
  expect_warning(predict(motors, 1000), class = "agetest_average_unit")
  expect_extrapolation(predict(motors, 1000, newdata = data.frame(temp = 130)),
                       "temp = 130")
  expect_refusal(predict(motors, newdata = data.frame(heat = 1)),
                 "bad_argument", "temp")
  expect_refusal(predict(fans, newdata = imotor), "bad_argument", "adjust")
  expect_refusal(predict(motors, imotor), "bad_argument", "newdata")
})

test_that("a covariate that never varies changes nothing", {
  fit <- hazard_curve(Surv(hours, status) ~ 1, adjust = ~ site,
                      data = cbind(genfan, site = 3))
  expect_equal(predict(fit, newdata = data.frame(site = 3))[-1], predict(fans))
})

test_that("each group gets its own curve, or its reason", {
  fits <- suppressWarnings(imotor |> hazard_curve(Surv(time, status) ~ temp))
  table <- quantile(fits, 0.3)
  expect_match(table$reason[table$group == "temp = 150"], "at least 3 failures")
  alone <- hazard_curve(Surv(time, status) ~ 1, data = imotor,
                        subset = temp == 170)
  expect_equal(table$estimate[table$group == "temp = 170"],
               quantile(alone, 0.3)$estimate)
  expect_match(printed(fits), "temp = 150 was not analysed")
  expect_setequal(as.data.frame(fits)$group, names(fits))
})

test_that("a difftime keeps its unit", {
  fit <- hazard_curve(as.difftime(aarset$time, units = "days"))
  expect_equal(predict(fit, as.difftime(2, units = "weeks")), predict(fit, 14))
  expect_match(printed(fit), "Hazard (per day)", fixed = TRUE)
  expect_refusal(predict(fans, as.difftime(2, units = "weeks")), "bad_argument",
                 "no unit")
})

test_that("bad requests are refused", {
  expect_refusal(predict(fans, -1), "bad_argument", "ages")
  expect_refusal(predict(fans, c(1, NA)), "bad_argument", "ages")
  expect_refusal(predict(fans, 500, "density"), "bad_argument", "type")
  expect_refusal(predict(fans, times = 500), "unknown_argument", "times")
  expect_refusal(quantile(fans, 10), "bad_argument", "probs")
})

test_that("a curve is a plain object that survives saving", {
  copy <- unserialize(serialize(motors, NULL, refhook = function(x) {
    stop("It holds an environment or a pointer.")
  }))
  unit <- data.frame(temp = 190)
  expect_identical(predict(copy, newdata = unit),
                   predict(motors, newdata = unit))
})

test_that("ties at a few ages make no needles, and are flagged", {
  fit <- hazard_curve(Surv(time, status) ~ 1, data = imotor,
                      subset = temp == 220)
  # Its five failures are at 408 and 504 hours.
  hazards <- predict(fit, c(408, 460, 504))$estimate
  expect_gt(hazards[2], sqrt(hazards[1] * hazards[3]) / 2)
  expect_match(printed(fit), "share +an +age")
  expect_no_match(printed(bathtub), "share +an +age")
})

test_that("a plot's axis holds the whole estimate", {
  fit <- hazard_curve(seeded(rweibull(100, 0.3)))
  figure <- curve_figure(overlaid(fit), "hazard", NULL, NULL)
  expect_equal(range(figure$ylim, figure$curves$estimate), figure$ylim)
})
