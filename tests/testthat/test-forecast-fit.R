# Forecasts from fitted curves: their fleets, limits, parts and methods.
skip_if_not_installed("survival")

pumps <- local({
  set.seed(1)
  age <- runif(400, 0, 12)
  load <- runif(400)
  seal <- rexp(400, 0.03)
  rod <- rweibull(400, 4, 12 * exp(-load / 2))
  time <- pmin(age, seal, rod)
  data.frame(time, failed = time < age, load, site = c("north", "south"),
             mode = ifelse(time == age, "", ifelse(seal < rod, "seal", "rod")))
})
fit <- hazard_curve(lifetimes(time, failed) ~ 1, data = pumps)
working <- pumps[!pumps$failed, ]

chance_by_predict <- function(curve, age, horizon, ...) {
  survival <- predict(curve, c(age, age + horizon), "survival",
                      extrapolate = TRUE, ...)$estimate
  1 - survival[-seq_along(age)] / survival[seq_along(age)]
}

test_that("the estimate adds up the survivors' chances, and repeats exactly", {
  seed <- .Random.seed
  found <- forecast_failures(fit, c(3, 1))
  chance <- chance_by_predict(fit, working$time, 3)
  expect_equal(found$fleet$chance, chance)
  expect_equal(found$fleet$row, which(!pumps$failed))
  expect_equal(found$estimate[1], sum(chance))
  piped <- pumps |> forecast_failures(lifetimes(time, failed) ~ 1, c(3, 1))
  expect_identical(as.data.frame(piped), as.data.frame(found))
  expect_identical(.Random.seed, seed)

  # A failure is unseen if the unit first reaches the last age.
  last <- fit$ages[["to"]]
  seen <- chance_by_predict(fit, working$time, pmin(3, last - working$time))
  expect_equal(found$extrapolated_share[1], 1 - sum(seen) / sum(chance),
               tolerance = 0.02)
})

test_that("the limits are those of counts simulated from each draw", {
  set.seed(2)
  for (count in c(1, 1000)) {
    found <- forecast_failures(fit, 2, data.frame(age = working$time, count),
                               level = 0.9)
    hazards <- function(ages) {
      life_values(fit, "cumulative_hazard", ages, level = 0.9)[-1, ]
    }
    chances <- -expm1(hazards(working$time) - hazards(working$time + 2))
    counts <- replicate(10, rowSums(array(
      rbinom(length(chances), count, chances), dim(chances)
    )))
    error <- 4 * sqrt(0.05 * 0.95 / length(counts))
    expect_lt(max(mean(counts < found$lower), mean(counts > found$upper)),
              0.05 + error)
    expect_gt(min(mean(counts <= found$lower), mean(counts >= found$upper)),
              0.05 - error)
  }
})

test_that("with no failures, the bound is the geometric one", {
  # The rate is exponential with mean 1 / exposure, and a Poisson count with
  # such a mean is geometric.
  found <- forecast_failures(lifetimes(1000, FALSE), 2000, renew = TRUE,
                             weights = 20, law = "exponential")
  expect_equal(c(found$estimate, found$lower, found$upper),
               c(0, 0, qgeom(0.95, 1 / 3)))
  expect_output(print(found), "at most 7 failures")
})

test_that("the default fleet is the units still in service", {
  fleet_of <- function(...) {
    fleet <- forecast_failures(..., horizon = 1, law = "exponential")$fleet
    fleet[fleet$count > 0, names(fleet) != "chance"]
  }
  register <- lifetimes_from_dates(
    rep("2020-01-01", 4), c("2020-01-11", "2020-01-21", NA, NA),
    c("failed", "sold", "", ""), failed = "failed", as_of = "2020-02-01"
  )
  expect_equal(fleet_of(register), data.frame(row = 3:4, age = 31, count = 1))
  returns <- lifetimes_from_returns(c(100, 200, 300),
                                    rbind(c(1, 2, 0), c(0, 3, 4), c(0, 0, 5)),
                                    warranty = 2)
  expect_equal(fleet_of(returns),
               data.frame(row = 2:3, age = 2:1, count = c(193, 295)))

  # Unit a has a gap, b is split, and c enters at the age at which a leaves.
  spells <- data.frame(id = c("a", "a", "b", "b", "c", "d"),
                       from = c(0, 3, 0, 4, 5, 0), to = c(2, 5, 4, 9, 8, 7),
                       failed = c(0, 0, 0, 0, 1, 1))
  life <- survival::Surv(from, to, failed) ~ 1
  expect_equal(fleet_of(life, data = spells, id = id),
               data.frame(row = c(2L, 4L), id = c("a", "b"), age = c(5, 9),
                          count = 1))
  expect_equal(fleet_of(life, data = spells[c(2, 4:6), ])$age, c(5, 9))
  expect_equal(fleet_of(life, data = spells[c(3, 4, 6), ])$age, 9)
  expect_match(forecast_failures(life, 1, data = spells[c(3, 4, 6), ],
                                 law = "exponential")$note[1], "1 survivor")

  modes <- lifetimes(pumps$time, pumps$mode, failed = c("seal", "rod"))
  expect_equal(fleet_of(modes, cause = "rod")$age, working$time)
  expect_error(forecast_failures(aarset$time, 1), class = "agetest_no_fleet")
})

test_that("the unit of time changes nothing", {
  expected <- as.data.frame(forecast_failures(fit, 2, NULL, TRUE, 8))[-1]
  for (unit in c(1e-200, 1e200)) {
    found <- forecast_failures(lifetimes(pumps$time * unit, pumps$failed),
                               2 * unit, NULL, TRUE, 8 * unit)
    expect_equal(as.data.frame(found)[-1], expected, tolerance = 1e-4)
  }
  weeks <- function(x) as.difftime(x, units = "weeks")
  days <- hazard_curve(lifetimes(as.difftime(7 * pumps$time, units = "days"),
                                 pumps$failed))
  fleet <- data.frame(age = weeks(working$time))
  found <- forecast_failures(days, weeks(2), fleet, TRUE, weeks(8))
  expect_equal(as.data.frame(found)[-1], expected, tolerance = 1e-4)
})

test_that("each unit has its own covariates", {
  fleet <- data.frame(age = working$time, working[c("load", "site")])
  for (law in c("weibull", "lognormal")) {
    curve <- hazard_curve(lifetimes(time, failed) ~ 1, data = pumps, law = law,
                          adjust = ~ load + site)
    reference <- survival::survreg(survival::Surv(time, failed) ~ load + site,
                                   pumps, dist = law)
    lasts <- function(ages) {
      1 - survival::psurvreg(ages, predict(reference, fleet, type = "lp"),
                             reference$scale, law)
    }
    chance <- unname(1 - lasts(fleet$age + 2) / lasts(fleet$age))
    found <- forecast_failures(curve, 2)
    expect_equal(found$fleet$chance, chance, tolerance = 1e-5)
    expect_equal(found$estimate, sum(chance), tolerance = 1e-4)
    expect_equal(as.data.frame(forecast_failures(curve, 2, fleet)),
                 as.data.frame(found))
  }
  expect_error(forecast_failures(curve, 2, fleet[1:2]),
               "`fleet` must have the column `site`")
  expect_warning(forecast_failures(curve, 2, replace(fleet, "load", 2)),
                 class = "agetest_extrapolation")
  expect_error(forecast_failures(lifetimes(time, failed) ~ 1, 2, fleet,
                                 data = transform(pumps, age = load),
                                 adjust = ~age), "Rename it")

  pumps$site[which(!pumps$failed)[1:5]] <- "east"
  found <- forecast_failures(lifetimes(time, failed) ~ 1, 2, data = pumps,
                             adjust = ~site)
  expect_equal(found$units, nrow(working) - 5)
  expect_match(found$note, "leaves out 5 units")
})

test_that("each mode's share is the integral of its hazard times survival", {
  modes <- lifetimes(pumps$time, pumps$mode, failed = c("seal", "rod"))
  laws <- lapply(c(seal = "seal", rod = "rod"), function(cause) {
    coef(hazard_curve(modes, cause = cause, law = "weibull"))
  })
  lasts <- function(age, law) pweibull(age, law[1], law[2], FALSE)
  by_rod <- function(from, to) {
    integrate(function(age) {
      dweibull(age, laws$rod[1], laws$rod[2]) * lasts(age, laws$seal)
    }, from, to)$value / lasts(from, laws$rod) / lasts(from, laws$seal)
  }
  whole <- hazard_curve(modes, law = "weibull")
  share_of <- function(...) {
    found <- forecast_failures(whole, ..., fleet = data.frame(age = 3))
    table <- as.data.frame(found, what = "modes")
    expect_equal(sum(table$estimate), found$estimate)
    table$estimate[table$mode == "rod"]
  }
  expect_equal(share_of(6), unname(by_rod(3, 9)), tolerance = 0.005)
  # In the long run, renewals have the shares of a new unit's failure.
  failures <- forecast_failures(whole, 300, data.frame(age = 3), TRUE)$estimate
  expect_equal(share_of(300, renew = TRUE),
               unname(by_rod(3, Inf) + (failures - 1) * by_rod(0, Inf)),
               tolerance = 0.01)
  expect_output(print(forecast_failures(whole, 1)), "Modes +rod .*, seal")
  expect_error(as.data.frame(forecast_failures(fit, 1), what = "modes"),
               "several failure modes")
})

test_that("groups get their own units", {
  curves <- hazard_curve(lifetimes(time, failed) ~ site, data = pumps)
  own <- as.data.frame(forecast_failures(curves, 1:2))
  expect_equal(own$site, rep(c("north", "south"), each = 2))
  fleet <- data.frame(age = working$time, site = working$site)
  expect_equal(as.data.frame(forecast_failures(curves, 1:2, fleet)), own)
  north <- forecast_failures(curves, 2, fleet[fleet$site == "north", ])
  expect_equal(as.data.frame(north)$upper, c(own$upper[2], 0))
  expect_output(print(forecast_failures(curves, 1, fleet["age"])),
                "not split by group")
  expect_error(forecast_failures(curves, 1, replace(fleet, "site", "west")),
               "site = west")
})

test_that("results of version 0.2.0 forecast, or ask for a fleet", {
  stored <- readRDS(test_path("stored", "0.2.0.rds"))
  expect_error(forecast_failures(stored$curve, 5), "did not keep.*`fleet`")
  expect_equal(forecast_failures(stored$curve, 5, data.frame(age = 9))$estimate,
               chance_by_predict(stored$curve, 9, 5))
  expect_equal(forecast_failures(stored$inspected_profile, 1)$units, 22)
})

test_that("the plot shows when the failures so far came, if the data tell", {
  past_of <- function(...) {
    found <- forecast_failures(..., horizon = 50, law = "exponential")
    line <- drawn_points(drawing_of(found))[[1]]
    lapply(line, `[`, line$x <= 0)
  }
  returns <- rbind(c(1, 2, 0), c(0, 3, 4), c(0, 0, 5))
  expect_equal(past_of(lifetimes_from_returns(1:3 * 100, returns)),
               list(x = -3:0, y = c(0, cumsum(colSums(returns)))))
  register <- lifetimes_from_dates(
    c("2020-01-01", "2020-01-15", "2020-01-01"),
    c("2020-01-11", "2020-01-21", NA), as_of = "2020-01-31"
  )
  expect_equal(past_of(register), list(x = -3:0 * 10, y = c(0, 1, 2, 2)))
  expect_equal(past_of(lifetimes(c(2, 6, 9, 9), 1:4 < 3)),
               list(x = c(-9, -7, -3, 0), y = c(0, 1, 2, 2)))
  expect_equal(past_of(lifetimes(c(2, 6, 8, 9), 1:4 < 3)), list(x = 0, y = 2))
})

test_that("the plot continues the failures so far, and tables are tidy", {
  found <- forecast_failures(fit, 1:3)
  line <- drawn_points(drawing_of(found))[[1]]
  expect_equal(range(line$x[line$x >= 0]), c(0, 3))
  expect_equal(range(line$y[line$x >= 0]),
               fit$failures + c(0, found$estimate[3]))
  skip_if_not_installed("broom")
  expect_equal(broom::tidy(found)$conf.high, found$upper)
  expect_error(broom::tidy(found, conf.level = 0.5), class = "agetest_error")
  expect_equal(broom::glance(found)$estimate, found$estimate[3])
  skip_if_not_installed("ggplot2")
  band <- layers_of(ggplot2::autoplot(found), "GeomRibbon")[[1]]
  expect_equal(max(band$ymax), fit$failures + found$upper[3])
})

test_that("many horizons, in any order, each get their own forecast", {
  fit <- hazard_curve(censor_at(qweibull(ppoints(80), 2, 10), 9))
  horizons <- (1:90 * 37) %% 91 / 10
  all <- as.data.frame(forecast_failures(fit, horizons, replace_at = 12))
  for (i in c(1, 45, 90)) {
    alone <- forecast_failures(fit, horizons[i], replace_at = 12)
    expect_equal(all[i, ], as.data.frame(alone), ignore_attr = TRUE)
  }
})
