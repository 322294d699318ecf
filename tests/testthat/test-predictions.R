skip_if_not_installed("survival")
library(survival)

life <- qweibull(ppoints(80), 2, 10)
weibull <- hazard_curve(life, law = "weibull")
survival <- written_life("weibull", coef(weibull))$survival

test_that("the cumulative hazard and the restricted mean are their formulas", {
  ages <- c(3, 8, 25)
  known <- do.call(life_distribution, c("weibull", as.list(coef(weibull))))
  for (x in list(weibull, known)) {
    for (given in list(0, 2, c(1, 7, 0))) {
      at <- function(type) predict(x, ages, type, given = given)$estimate
      expect_equal(at("cumulative_hazard"),
                   log(survival(given) / survival(ages)))
      expect_equal(at("survival"), survival(ages) / survival(given))
      served <- mapply(function(from, to) integrate(survival, from, to)$value,
                       given, ages)
      expect_relative(at("restricted_mean"), served / survival(given), 1e-4)
    }
    expect_refusal(predict(x, ages, given = 1:2), "bad_argument",
                   "one for each")
    expect_refusal(predict(x, ages, given = c(1, 9, 1)), "bad_argument",
                   "given")
  }
})

test_that("a one-sided limit is an end of the interval with twice the risk", {
  two <- quantile(weibull, 0.1, level = 0.8)
  expect_equal(quantile(weibull, 0.1, level = 0.9, side = "lower")[2:4],
               data.frame(two[2:3], upper = Inf))
  expect_equal(predict(weibull, 5, "survival", side = "lower")[3:4],
               data.frame(predict(weibull, 5, "survival", level = 0.9)[3],
                          upper = 1))
  # The classical bound on a rate, from 5 failures in a time of 15.
  rate <- predict(hazard_curve(c(0.9, 2.13, 3.07, 4.2, 4.7),
                               law = "exponential"), 1,
                  side = "upper", level = 0.9)
  expect_equal(c(rate$lower, rate$upper), c(0, qchisq(0.9, 10) / 30))
  none <- hazard_curve(Surv(10, 0), law = "exponential")
  expect_equal(predict(none, 1, side = "upper")$upper, -log(0.05) / 10)
  fleet <- data.frame(age = 0, count = 500)
  law <- life_distribution("exponential")
  bound <- forecast_failures(law, 0.2, fleet, side = "upper")
  expect_equal(c(bound$lower, bound$upper), c(0, qbinom(0.95, 500, pexp(0.2))))
  bound <- forecast_failures(law, 0.2, fleet, side = "lower")
  expect_equal(c(bound$lower, bound$upper),
               c(qbinom(0.05, 500, pexp(0.2)), Inf))
  expect_match(printed(bound), "one-sided limit: 77 or more")
  expect_refusal(quantile(weibull, side = "left"), "bad_argument", "side")
})

test_that("the incidences are survfit()'s, and add up to the share failed", {
  months <- with(mgus2, ifelse(pstat == 0, futime, ptime))
  event <- factor(with(mgus2, ifelse(pstat == 0, 2 * death, 1)), 0:2,
                  c("alive", "pcm", "death"))
  fit <- quietly(hazard_curve(Surv(months, event)))
  ages <- c(24, 60, 120, 240)
  ours <- predict(fit, ages, "incidence")
  expect_equal(ours$mode, rep(c("pcm", "death"), each = 4))
  expect_equal(c(rowsum(ours$estimate, ours$age)),
               1 - predict(fit, ages, "survival")$estimate)
  # A smooth curve should lie within a standard error of the steps.
  theirs <- summary(survfit(Surv(months, event) ~ 1), times = ages)
  errors <- c(theirs$std.err[, -1])
  expect_lt(max(abs(ours$estimate - c(theirs$pstate[, -1])) / errors), 1)
  expect_relative((ours$upper - ours$lower) / 3.92, errors, 0.2)
})

test_that("a named law's incidence is the integral of its hazard", {
  set.seed(1)
  lives <- cbind(rweibull(90, 0.7, 30), rweibull(90, 4, 12))
  x <- lifetimes(pmin(lives[, 1], lives[, 2]), c("a", "b")[max.col(-lives)],
                 failed = c("a", "b"))
  fit <- hazard_curve(x, law = "weibull")
  p <- split(coef(fit), c(1, 1, 2, 2))
  modes <- lapply(p, written_life, law = "weibull")
  by_first <- function(t) modes[[1]]$density(t) * modes[[2]]$survival(t)
  ours <- predict(fit, c(9, 30), "incidence", given = 2)
  expect_relative(ours$estimate[1:2], c(
    integrate(by_first, 2, 9)$value, integrate(by_first, 2, 30)$value
  ) / modes[[1]]$survival(2) / modes[[2]]$survival(2), 1e-4)
  expect_refusal(predict(weibull, 1, "incidence"), "bad_argument", "modes")
})

test_that("modes have one AIC, however they were pooled", {
  life <- qexp(ppoints(200))
  x <- lifetimes(life, c("b", rep("a", 199)), failed = c("a", "b"))
  for (law in c("exponential", "weibull")) {
    expect_equal(AIC(hazard_curve(x, law = law)),
                 AIC(survreg(Surv(life) ~ 1, dist = law)))
  }
  # The lone failure gives its mode a share with Jeffreys's limits.
  rare <- predict(hazard_curve(x, law = "weibull"), 50, "incidence")[2, ]
  expect_relative(unlist(rare[c("estimate", "lower", "upper")]),
                  c(1 / 200, qbeta(c(0.025, 0.975), 1.5, 199.5)), 0.05)
})

test_that("groups and causes have coef(), and one group stops no other", {
  group <- gl(2, 1, 80)
  table <- coef(hazard_curve(life ~ group, law = "weibull"))
  expect_equal(table$estimate[3:4],
               unname(coef(hazard_curve(life[group == 2], law = "weibull"))))
  causes <- hazard_curve(lifetimes(life, letters[group], failed = c("a", "b")),
                         cause = c("a", "b"), law = "exponential")
  expect_equal(coef(causes)$estimate, rep(40 / sum(life), 2))
  expect_refusal(coef(ifr_test(life ~ group, method = "ttt")), "bad_argument")

  decide <- function(failed) {
    replacement_age(Surv(life, failed) ~ group, 1, 5, law = "weibull",
                    shape = 2)
  }
  table <- as.data.frame(decide(group == 1))
  expect_equal(table$age[1], replacement_age(life[group == 1], 1, 5,
                                             law = "weibull", shape = 2)$age)
  expect_match(table$reason[2], "no failures")
  expect_refusal(decide(group == 3), "too_few_failures", "No group")
})

test_that("prints name the unit of a parameter, and write small ones short", {
  hours <- as.difftime(life * 5e5, units = "hours")
  expect_match(printed(hazard_curve(hours, law = "weibull")),
               "shape [0-9.]+ \\([^)]*\\), scale [0-9]+ \\([^)]*\\) hours\\.")
  text <- printed(hazard_curve(hours, law = "exponential"))
  expect_match(text, "rate 2.26e-07 \\([^)]*\\) per hour\\.")
  expect_no_match(text, "0.00000", fixed = TRUE)
})
