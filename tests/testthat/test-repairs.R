skip_if_not_installed("survival")
library(survival)

# A status of 0 ends an engine's watch.
engines <- with(valveSeat, lifetimes_from_repairs(
  id, ifelse(status == 1, time, NA), to = ifelse(status == 0, time, NA),
  unit = "days"
))
valves <- hazard_curve(engines, law = "weibull")

# Thirty systems with the mean count 3 t^1.8, whose rates differ. A third come
# into the records late.
fleet <- seeded(local({
  to <- runif(30, 1, 3)
  from <- to / 2 * (1:30 %% 3 == 0)
  load <- rep(0:1, 15)
  counts <- rpois(30, 3 * rgamma(30, 1) * exp(load) * (to^1.8 - from^1.8))
  orders <- data.frame(system = 1:30, from, to, load)[rep(1:30, counts + 1), ]
  orders$time <- with(orders, runif(system, from^1.8, to^1.8)^(1 / 1.8))
  orders$time[!duplicated(orders$system)] <- NA
  orders
}))
read_log <- function(orders) {
  lifetimes_from_repairs(orders$system, orders$time, orders$to, orders$from)
}
unlike <- hazard_curve(read_log(fleet), law = "weibull")

test_that("the valve seats have their known figures", {
  # The Poisson likelihood's maximum and Nelson's count, worked out apart.
  expect_equal(coef(valves), c(shape = 1.39958, scale = 553.643),
               tolerance = 3e-6)
  expect_equal(forecast_failures(valves, 100)$estimate, 11.164,
               tolerance = 5e-5)
  expect_equal(unlist(tail(valves$mean_count, 1)),
               c(age = 653, count = 1.542688),
               tolerance = 1e-6)
  points <- drawn_points(drawing_of(valves), "p")[[1]]
  expect_equal(points, as.list(setNames(valves$mean_count, c("x", "y"))))
  expect_match(printed(valves), "41 systems, 48 repairs.*Mean count")
  expect_match(printed(engines), "48 repairs on 41 systems.*Never failed +17")
})

test_that("one system has Crow's closed form, and its exact limits", {
  ages <- c(2.7, 10.3, 12.5, 30.6, 57, 61.3, 80, 109.5, 125, 128.6, 143.8,
            167.9)
  fit <- hazard_curve(lifetimes_from_repairs("A", ages, 200), law = "weibull")
  shape <- 12 / sum(log(200 / ages))
  expect_equal(coef(fit), c(shape = shape, scale = 200 / 12^(1 / shape)))
  # Given n failures, 2 n times the shape over its estimate is chi-squared.
  exact <- shape * qchisq(c(0.025, 0.975), 24) / 24
  expect_lt(max(abs(confint(fit, "shape") - exact)), diff(exact) / 20)
  overall <- ageing_profile(lifetimes_from_repairs("A", ages, 200))$overall
  expect_relative(c(overall$weibull_shape, overall$conf.int), c(shape, exact),
                  0.005)
  expect_equal(forecast_failures(fit, 300)$estimate, 12 * (2.5^shape - 1))
  expect_match(printed(fit), "for this one alone")
})

test_that("the Weibull's overhaul age has its closed form", {
  shape <- coef(valves)[["shape"]]
  for (planned in c(0.1, 5)) {
    age <- coef(valves)[["scale"]] * (planned / (shape - 1))^(1 / shape)
    decision <- replacement_age(valves, planned, 1)
    expect_relative(c(decision$age, decision$cost_rate),
                    c(age, planned * shape / (shape - 1) / age), 1e-4)
  }
  expect_match(printed(decision),
               "Overhaul age.*5 for an overhaul, 1 for a repair")
  within <- replacement_age(valves, 5, 1, extrapolate = FALSE)
  expect_equal(within$advice, "not_before")
  expect_relative(within$guide_age, age, 1e-4)

  rate <- function(t) {
    dweibull(t, shape, 553.643) / pweibull(t, shape, 553.643, FALSE)
  }
  discounted <- optimize(function(age) {
    (integrate(function(t) exp(-t / 1e3) * rate(t), 0, age)$value +
       0.1 * exp(-age / 1e3)) / 1e3 / -expm1(-age / 1e3)
  }, c(10, 1000))
  decision <- replacement_age(valves, 0.1, 1, discount = 1e-3)
  expect_relative(c(decision$age, decision$cost_rate), unlist(discounted), 1e-3)
  falling <- lifetimes_from_repairs(1, ppoints(30)^2, 1)
  expect_match(printed(replacement_age(falling, 1, 1, law = "weibull")),
               "keep repairing")
})

test_that("systems that differ have the negative binomial likelihood", {
  expect_match(printed(unlike), "The systems differ \\(p < 0.001")
  for (law in c("weibull", "gompertz")) {
    fit <- hazard_curve(read_log(fleet), adjust = ~ fleet$load, law = law)
    systems <- fleet[!duplicated(fleet$system), ]
    failures <- fleet[!is.na(fleet$time), ]
    counts <- tabulate(failures$system, 30)
    own <- written_laws[[law]]
    likelihood <- function(p) {
      means <- exp(p[[3]] * systems$load) *
        (own$cumulative(systems$to, p) - own$cumulative(systems$from, p))
      # The counts, and then the ages given the counts.
      sum(dnbinom(counts, 1 / fit$variation$variance, mu = means, log = TRUE) +
            lfactorial(counts) - counts * log(means)) +
        sum(log(own$hazard(failures$time, p)) + p[[3]] * failures$load)
    }
    expect_maximum(fit, likelihood)
    expect_equal(attr(logLik(fit), "df"), 4)
  }
})

test_that("limits widen by the spread of the systems' rates", {
  # With one watch for all, the mean count is the mean of the systems' counts.
  counts <- qnbinom(ppoints(60), 1, mu = 40)
  system <- rep(1:60, counts + 1)
  time <- replace(seeded(runif(system)), !duplicated(system), NA)
  for (law in c("spline", "exponential")) {
    fit <- hazard_curve(lifetimes_from_repairs(system, time, 1), law = law)
    found <- predict(fit, 1, "cumulative_hazard")
    expect_relative(found$estimate, mean(counts), 0.03)
    expect_relative(found$upper - found$lower, diff(t.test(counts)$conf.int),
                    0.15)
  }
})

test_that("a forecast uses each system's record, and ranks them", {
  forecast <- forecast_failures(unlike, 0.5)
  variance <- unlike$variation$variance
  count <- function(ages) written_laws$weibull$cumulative(ages, coef(unlike))
  own <- with(unlike$systems, (count(to + 0.5) - count(to)) *
                (1 + variance * failures) /
                (1 + variance * (count(to) - count(from))))
  expect_equal(forecast$estimate, sum(own))
  ranked <- as.data.frame(forecast, what = "units")
  expect_equal(ranked$system[1:3], order(-own)[1:3])
  expect_equal(sum(ranked$expected), forecast$estimate)
  expect_match(printed(forecast), paste0("Highest +", which.max(own), " \\("))
  known <- data.frame(system = ranked$system[1], age = ranked$age[1])
  expect_equal(forecast_failures(unlike, 0.5, known)$estimate, max(own))

  # A new system's count is about geometric, since its factor is exponential.
  new <- forecast_failures(unlike, 2, data.frame(age = 0))
  expect_equal(new$estimate, count(2))
  expect_relative(new$upper, qnbinom(0.975, 1 / variance, mu = count(2)), 0.15)
  cycles <- forecast_failures(unlike, 2.5, data.frame(age = c(0.25, -1)),
                              replace_at = 1)
  expect_equal(c(cycles$estimate, cycles$planned),
               c(3 * count(1) + count(0.75) - count(0.25) + count(0.5), 3))
  expect_equal(forecast_failures(unlike, 5, data.frame(age = c(1, 3)),
                                 until_age = 2)$estimate, count(2) - count(1))
})

test_that("the order of the log and its unit change nothing", {
  other <- fleet[seeded(sample(nrow(fleet))), ]
  other[c("time", "from", "to")] <- other[c("time", "from", "to")] * 1024
  for (law in c("spline", "weibull")) {
    at <- function(orders, age) {
      predict(hazard_curve(read_log(orders), law = law), age,
              "cumulative_hazard")[2:4]
    }
    expect_equal(at(other, 2048), at(fleet, 2), tolerance = 1e-6)
  }
})

test_that("failures that share a month leave no spikes", {
  months <- rep(1:12, each = 40)
  fit <- hazard_curve(lifetimes_from_repairs(rep(1:4, 120), months - 0.5, 12))
  expect_relative(predict(fit, seq(1, 11, by = 0.25))$estimate, 10, 0.1)
  first_day <- lifetimes_from_repairs(1, c(0, 0, 3, 8, 20), 30)
  expect_gt(coef(hazard_curve(first_day, law = "weibull"))[["shape"]], 0.2)
})

test_that("the profile and the trend test take the log", {
  profile <- ageing_profile(read_log(fleet))
  expect_equal(c(profile$shape, profile$overall$direction), rep("rising", 2))
  expect_true(profile$overall$conf.int[1] < 1.8 &&
                profile$overall$conf.int[2] > 1.8)
  expect_match(printed(summary(profile, 3, 1)),
               "rate of failures rises.*When to overhaul.*overhaul or replace")
  expect_length(drawn(drawing_of(profile), "plot_new"), 1)

  by_rows <- trend_test(Surv(time, status) ~ 1, "laplace", data = valveSeat,
                        id = id,
                        cumulative = TRUE)
  expect_equal(unnamed(trend_test(engines, "laplace"))[c("p.value", "times",
                                                         "ends")],
               by_rows[c("p.value", "times", "ends")])
  # By hand: four failures that are uniform on (10, 20) have a sum of 60, and a
  # variance of 4 * 100 / 12.
  late <- lifetimes_from_repairs(1, c(15, 17, 18, 19.5), 20, from = 10)
  expect_equal(trend_test(late, "laplace")$statistic,
               c(U = 9.5 / sqrt(400 / 12)))
  rows <- Surv(c(10, 15, 17, 18, 19.5), c(15, 17, 18, 19.5, 20),
               c(1, 1, 1, 1, 0))
  expect_equal(trend_test(rows, "laplace")$statistic,
               c(U = 9.5 / sqrt(400 / 12)))
  # The complete gaps are 2, 1 and 1.5. Neither end is one.
  expect_equal(trend_test(late)[c("statistic", "p.value")],
               trend_test(c(2, 1, 1.5))[c("statistic", "p.value")])
  expect_match(printed(trend_test(late)), "Lewis-Robinson Z = ")
  expect_warning(trend_test(time ~ 1, "laplace", id = id, cumulative = TRUE,
                            data = valveSeat[valveSeat$status == 1, ]),
                 class = "agetest_no_ends")
})

test_that("a print says what no failure, or no early watch, leaves open", {
  expect_match(printed(hazard_curve(lifetimes_from_repairs(1:3, NA, 1:3),
                                    law = "exponential")), "one-sided bounds")
  late <- lifetimes_from_repairs(1, c(901, 930, 950, 970, 999), 1000, 900)
  expect_match(printed(hazard_curve(late, law = "weibull")),
               "No system was watched before age 900")
})

test_that("what has no meaning for repairs is refused", {
  refused <- function(code) {
    expect_refusal(code, "repaired_systems", "fail again")
  }
  refused(ifr_test(engines))
  refused(weibull_test(engines))
  refused(quantile(valves))
  refused(predict(valves, 100, "survival"))
  refused(plot(valves, type = "probability"))
  refused(ageing_classes(valves))
  refused(turning_point(valves, "mttf"))
  refused(burn_in(valves, 1, 1, 1, 9))
  refused(forecast_failures(valves, 1, renew = TRUE))
  refused(hazard_curve(engines, law = "weibull", cure = TRUE))
  expect_refusal(hazard_curve(Surv(c(0, 5), c(5, 9), c(1, 1)), id = c(1, 1)),
                 "bad_id", "lifetimes_from_repairs")
})
