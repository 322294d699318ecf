skip_if_not_installed("survival")
library(survival)

# Barlow and Proschan's formula, with a planned cost of 1.
literal_rate <- function(age, survival, cost_failure) {
  (cost_failure - (cost_failure - 1) * survival(age)) /
    integrate(survival, 0, age, rel.tol = 1e-11)$value
}

worn <- hazard_curve(seeded(rweibull(100, 2.5, 1000)))

test_that("a known law gives the root of the optimality equation", {
  law <- life_distribution("weibull", shape = 2.5, scale = 1000)
  decision <- replacement_age(law, 1, 5)
  # At the best age, hazard * mean time served - F = planned / (failure -
  # planned).
  age <- 1000 * uniroot(function(t) {
    2.5 * t^1.5 * gamma(1.4) * pgamma(t^2.5, 0.4) - pweibull(t, 2.5) - 1 / 4
  }, c(0.1, 2), tol = 1e-13)$root
  expect_relative(decision$age, age, 1e-7)
  expect_relative(decision$cost_rate, 4 * 2.5 * age^1.5 / 1000^2.5, 1e-9)
  expect_equal(signif(c(decision$age, decision$cost_rate), 6:7),
               c(493.047, 0.003462043))
  expect_relative(1 - decision$saving,
                  decision$cost_rate * 1000 * gamma(1.4) / 5, 1e-9)
  expect_match(printed(decision), "replace at age 493.047")
})

test_that("the ages printed as near the best cost 2% more, by the formula", {
  for (shape in c(2.5, 12)) {
    law <- life_distribution("weibull", shape = shape, scale = 1000)
    decision <- replacement_age(law, 1, 5)
    rates <- vapply(near_ages(decision), literal_rate, 0, function(t) {
      pweibull(t, shape, 1000, lower.tail = FALSE)
    }, 5)
    expect_lt(max(abs(rates / decision$cost_rate - 1.02)), 0.002)
    expect_match(printed(decision), "Near it +ages .* cost at most 2% more")
  }
  # Running to failure costs under 2% more here.
  slight <- replacement_age(life_distribution("weibull", shape = 1.2), 1, 5)
  expect_lt(slight$age, Inf)
  expect_false(grepl("Near it", printed(slight)))
})

test_that("a user's own law gives the answer worked by hand", {
  # Uniform lives cost (1 + 4t) / (t - t^2 / 2), which is least at t = 1/2.
  decision <- replacement_age(life_distribution(quantile = function(p) p), 1, 5)
  expect_relative(unlist(decision[c("age", "cost_rate", "saving")]),
                  c(0.5, 8, 0.2), 1e-6)
  expect_refusal(replacement_age(life_distribution(sampler = runif), 1, 5),
                 "bad_argument", "quantile")
})

test_that("known laws that do not wear out are run to failure", {
  for (shape in c(0.5, 1)) {
    law <- life_distribution("weibull", shape = shape)
    decision <- replacement_age(law, 1, 1000)
    expect_equal(c(decision$age, decision$saving), c(Inf, 0))
    expect_relative(decision$cost_rate, 1000 / gamma(1 + 1 / shape), 1e-8)
  }
})

test_that("a large sample gives the true costs of a bathtub", {
  survival <- function(t) exp(-sqrt(t / 2) - t^5)
  best <- optimize(literal_rate, 0:1, survival, 5, tol = 1e-8)
  saving <- 1 - best$objective / literal_rate(3, survival, 5)
  decision <- replacement_age(seeded(draw_bathtub(5e4)), 1, 5)
  expect_near(decision$age, best$minimum,
              diff(decision$age_interval) / (2 * qnorm(0.975)))
  expect_near(decision$saving, saving,
              (decision$saving - decision$saving_lower) / qnorm(0.95))
  expect_lt(decision$saving - decision$saving_lower, 0.005)
  rates <- decision$rates[findInterval(c(0.2, 0.7, 1.2), decision$rates$age), ]
  expect_near(rates$estimate, vapply(rates$age, literal_rate, 0, survival, 5),
              (rates$upper - rates$lower) / (2 * qnorm(0.975)))
})

test_that("the bound and the interval hold, and little is lost", {
  skip_on_cran()
  set.seed(2)
  survival <- function(t) exp(-0.3 * t - t^6)
  rate <- function(age) literal_rate(min(age, 3), survival, 5)
  best <- optimize(rate, 0:1)
  results <- replicate(150, {
    life <- pmin(rexp(100, 0.3), rweibull(100, 6))
    found <- replacement_age(censor_at(life, runif(100, 0, 4)), 1, 5)
    c(found$saving_lower > 1 - rate(found$age) / rate(found$baseline_age),
      findInterval(best$minimum, found$age_interval) != 1,
      rate(found$age) / best$objective - 1)
  })
  expect_share_at_most(rowMeans(results[1:2, ]), 0.05, 150)
  expect_lt(mean(results[3, ]), 0.015)
})

test_that("a constant hazard seldom shows a saving, however dear a failure", {
  skip_on_cran()
  set.seed(3)
  claims <- replicate(150, {
    replacement_age(rexp(30), 1, c(5, 100))$saving_lower > 0
  })
  expect_share_at_most(rowMeans(claims), 0.05, 150)
})

test_that("several costs give what each gives alone", {
  costs <- c(0.5, 1, 3, 20)
  table <- as.data.frame(replacement_age(worn, 1, costs))
  alone <- lapply(costs, function(cost) {
    as.data.frame(replacement_age(worn, 1, cost))
  })
  expect_equal(table, do.call(rbind, alone))
  expect_equal(table$age[1:2], c(Inf, Inf))
  expect_equal(table$saving[1:2], c(0, 0))
  expect_lt(table$age[4], table$age[3])
  dearer <- replacement_age(worn, 1000, 1000 * costs)
  expect_equal(dearer$age, table$age)
  expect_equal(dearer$cost_rate, 1000 * table$cost_rate)
})

test_that("a lower level gives a shorter interval and a higher bound", {
  usual <- replacement_age(worn, 1, 5)
  loose <- replacement_age(worn, 1, 5, level = 0.7)
  expect_lt(diff(loose$age_interval), diff(usual$age_interval))
  expect_gt(loose$saving_lower, usual$saving_lower)
  expect_lt(loose$saving_lower, loose$saving)
})

test_that("the advice says what the data can show", {
  expect_match(printed(replacement_age(worn, 1, 5)),
               "Advice: replace at age .* the saving is at least")
  expect_match(printed(replacement_age(worn, 5, 5)),
               "Advice: run to failure. A failure costs no more")
  expect_match(printed(replacement_age(qweibull(ppoints(200), 0.6), 1, 5)),
               "Advice: run to failure")
  doubtful <- replacement_age(qweibull(ppoints(15), 1.5), 1, 5)
  expect_true(doubtful$age < Inf && doubtful$saving_lower < 0)
  expect_match(printed(doubtful), "the data cannot show a saving")
  expect_match(printed(replacement_age(worn, 1, c(1, 5))),
               "run to failure.*replace at")
  expect_match(printed(replacement_age(c(3, 5.1, 6.3, 9.7, 14), 1, 5)),
               "With only 5 failures")
})

test_that("data that stop short claim nothing about older units", {
  survival <- function(t) exp(-t^3)
  life <- qweibull(ppoints(5000), 3)
  decision <- replacement_age(censor_at(life, 0.8), 1, 5)
  expect_equal(decision$baseline_age, 0.8)
  expect_relative(decision$baseline_rate, literal_rate(0.8, survival, 5), 0.01)
  expect_match(printed(decision), "last +observed age")

  # The best age, 0.5, is past the data.
  decision <- replacement_age(censor_at(life, 0.3), 1, 5)
  expect_equal(decision$age, Inf)
  expect_equal(decision$age_interval[["upper"]], Inf)
  expect_lte(decision$age_interval[["lower"]], 0.3)
  expect_match(printed(decision), "not before age 0.3")
})

test_that("rounding that is not stated is flagged in the advice itself", {
  years <- ceiling(qexp(ppoints(500), 1 / 5))
  expect_warning(decision <- replacement_age(years, 1, 20),
                 class = "agetest_rounded_data")
  expect_match(printed(decision), "Do not act on this yet")
  expect_lte(replacement_age(years, 1, 20, rounding = "up")$saving_lower, 0)
})

test_that("an unseen youth is flagged", {
  entry <- seeded(runif(200, 0.7, 1))
  x <- Surv(entry, sqrt(entry^2 + rexp(200)), rep(1, 200))
  expect_warning(decision <- replacement_age(x, 1, 20), "No unit was watched",
                 class = "agetest_extrapolation")
  expect_gte(decision$age, min(entry) * (1 - 1e-9))
})

test_that("each kind of unit gets its own age", {
  set.seed(4)
  pumps <- data.frame(site = gl(2, 1500, labels = c("dry", "wet")))
  pumps$life <- rweibull(3000, 2.5, c(1000, 400)[pumps$site])
  truth <- 493.047 * c(1, 0.4)
  adjusted <- pumps |>
    replacement_age(life ~ 1, cost_planned = 1, cost_failure = 5,
                    adjust = ~ site,
                    newdata = data.frame(site = c("dry", "wet")))
  grouped <- replacement_age(life ~ site, 1, 5, data = pumps)
  for (table in lapply(list(adjusted, grouped), as.data.frame)) {
    expect_equal(table[[1]], c("site = dry", "site = wet"))
    expect_near(table$age, truth,
                (table$age_upper - table$age_lower) / (2 * qnorm(0.975)))
  }
  expect_match(printed(grouped), "site = wet")
  expect_match(printed(replacement_age(adjusted$curve, 1, 4:5,
                                       newdata = pumps[c(1, 3000), ])),
               "For site = dry:.*replace at.*For site = wet:.*replace at")
  expect_match(printed(replacement_age(adjusted$curve, 1, 5)), "at their means")
})

test_that("bad costs and stray arguments are refused", {
  for (cost in list(0, -1, NA, Inf, "5", numeric())) {
    expect_refusal(replacement_age(worn, cost, 5), "bad_argument", "planned")
    expect_refusal(replacement_age(worn, 1, cost), "bad_argument", "failure")
  }
  expect_refusal(replacement_age(worn, 1:2, 5), "bad_argument", "planned")
  expect_refusal(replacement_age(worn, 1), "bad_argument", "both")
  expect_refusal(replacement_age(worn, 1, 1e13), "too_large")
  expect_refusal(replacement_age(worn, 1, 1:1e5), "too_large")
  expect_refusal(replacement_age(worn, 1, 5, weights = 2), "bad_argument",
                 "weights")
  expect_refusal(replacement_age(worn, 1, 5, levl = 0.9), "unknown_argument")
  laws <- life_distribution("weibull", shape = 2:3)
  expect_refusal(replacement_age(laws, 1, 5), "bad_argument")
})

test_that("an unseen youth does not swamp the costs", {
  truth <- replacement_age(life_distribution("weibull", shape = 3), 1, 5)
  set.seed(1)
  errors <- replicate(30, {
    life <- rweibull(500, 3)
    entry <- runif(500, 0.5, 0.9)
    x <- Surv(entry[life > entry], life[life > entry], life[life > entry] > 0)
    log(suppressWarnings(replacement_age(x, 1, 5))$cost_rate / truth$cost_rate)
  })
  expect_lte(abs(median(errors)), z_bound() * 1.25 * mad(errors) / sqrt(30))

  skip_if_not_installed("boot")
  men <- subset(boot::channing, exit > entry & sex == "Male")
  expect_warning(decision <- replacement_age(Surv(entry, exit, cens) ~ 1, 1, 5,
                                             data = men), "back to age 0")
  # If no man could fail before the first entry, none could cost more than this.
  expect_gt(decision$rates$upper[1], 5 / min(men$entry))
})

test_that("a profile's curve gives the decision", {
  profile <- seeded(ageing_profile(aarset$time, B = 99))
  expect_equal(replacement_age(profile, 1, 5),
               replacement_age(aarset$time, 1, 5))
  grouped <- seeded(ageing_profile(Surv(time, status) ~ sex, data = lung,
                                   B = 99))
  expect_equal(as.data.frame(replacement_age(grouped, 1, 5)), as.data.frame(
    replacement_age(Surv(time, status) ~ sex, 1, 5, data = lung)
  ))
})

test_that("a best age before the first entry has that as its upper limit", {
  # All enter at 0.5, where the hazard is 20. Replacing then costs about 2 per
  # unit of time, and each later moment adds 80.
  lives <- 0.5 + qexp(ppoints(2000), 20)
  x <- survival::Surv(rep(0.5, 2000), pmin(lives, 0.53), lives < 0.53)
  found <- quietly(replacement_age(x, 1, 5))
  expect_equal(c(found$age, found$age_interval), c(0.5, 0, 0.5),
               ignore_attr = TRUE)
})
