# One unit in twenty has a mean life of 20, and the rest of 100,000.
lot <- life_mixture(life_distribution("exponential", rate = 1 / c(20, 1e5)),
                    weights = c(0.05, 0.95))
life <- c(qexp(ppoints(100), 1 / 20), qexp(ppoints(1900), 1e-5))
tested <- lifetimes(pmin(life, 1500), life < 1500)

# The cost for each unit shipped, from its formula.
written_cost <- function(survival, time, mission = 1000) {
  (0.02 * integrate(survival, 0, time, rel.tol = 1e-10)$value +
     5 * (1 - survival(time)) +
     200 * (survival(time) - survival(time + mission))) / survival(time)
}

test_that("a known law's burn-in is the least of the written-out cost", {
  survival <- function(t) 0.05 * exp(-t / 20) + 0.95 * exp(-t / 1e5)
  best <- optimize(written_cost, c(1, 300), survival = survival, tol = 1e-8)
  expect_equal(c(best$minimum, best$objective), c(64.387, 3.96720),
               tolerance = 1e-5)
  plan <- burn_in(lot, 1000, 0.02, 5, 200)
  # A known law is tabulated to five digits.
  expect_relative(c(plan$time, plan$cost_rate, plan$baseline_rate),
                  c(best$minimum, best$objective, 11.89053), 1e-5)
  expect_relative(c(plan$failed_early, plan$baseline_failed),
                  1 - survival(c(plan$time, 1000)), 1e-5)
  expect_match(printed(plan), "burn in for a time of 64.38")
})

test_that("a fitted law's burn-in has that law's cost", {
  fit <- hazard_curve(tested, law = "weibull", cure = TRUE)
  survival <- written_life("weibull", coef(fit),
                           cured = coef(fit)[[3]])$survival
  plan <- burn_in(fit, 1000, 0.02, 5, 200)
  expect_relative(c(plan$cost_rate, plan$baseline_rate),
                  c(written_cost(survival, plan$time),
                    written_cost(survival, 0)),
                  1e-5)
  best <- optimize(written_cost, c(1, 1000), survival = survival)
  expect_relative(plan$cost_rate, best$objective, 0.005)
})

test_that("the spline finds the burn-in, in any unit of time", {
  plan <- burn_in(tested, 1000, 0.02, 5, c(6, 200))
  expect_equal(plan$advice, c("no_burn_in", "burn_in"))
  expect_equal(plan$time[1], 0)
  expect_true(plan$time_interval[2, 1] < 64.4 &&
                plan$time_interval[2, 2] > 64.4)
  expect_true(plan$saving_lower[2] > 0.5 && plan$saving_lower[2] < 0.666)
  expect_equal(plan$extrapolated, c(FALSE, FALSE))
  minutes <- burn_in(lifetimes(60 * pmin(life, 1500), life < 1500), 6e4,
                     0.02 / 60, 5, 200)
  expect_relative(c(minutes$time / 60, minutes$cost_rate),
                  c(plan$time[2], plan$cost_rate[2]), 1e-3)
  expect_match(printed(plan), "6 +no .* 200 +[0-9.]+ ")
  expect_match(printed(burn_in(tested, 8760, 0.02, 5, 200)), "extrapolated")
})

test_that("no burn-in pays if the hazard does not fall", {
  for (shape in c(1, 3)) {
    law <- life_distribution("weibull", shape = shape)
    plan <- burn_in(law, 0.5, 0.01, 0, 100)
    expect_equal(plan[c("time", "saving")], list(time = 0, saving = 0))
    expect_equal(plan$cost_rate, 100 * pweibull(0.5, shape), tolerance = 1e-6)
    fitted <- burn_in(qweibull(ppoints(200), shape), 0.5, 0.01, 0, 100)
    expect_lte(fitted$saving_lower, 0)
  }
})

test_that("a spline's burn-in comes with the caution on weak units", {
  lives <- qweibull(ppoints(200), 0.5)
  notes <- function(...) toString(burn_in(lives, 0.1, 1, 1, 100, ...)$note)
  expect_match(notes(), "run out sharply")
  expect_no_match(notes(law = "weibull"), "run out sharply")
})

test_that("a burn-in that would go on for ever says so", {
  plan <- burn_in(life_distribution("weibull", shape = 0.5), 1, 0, 0, 1)
  expect_match(plan$note, "still falling")
})

test_that("burn-in has a plot, a table and groups", {
  plan <- burn_in(tested, 1000, 0.02, 5, 200)
  drawing <- drawing_of(plan)
  expect_equal(drawn_points(drawing, "p")[[1]],
               list(x = plan$time, y = plan$cost_rate))
  lots <- burn_in(tested ~ I(life > 1e4 & seq_along(life) %% 2 == 0), 1000,
                  0.02,
                  5, 200, law = "weibull", shape = 0.3)
  table <- as.data.frame(lots)
  expect_gt(table$time[1], 0)
  expect_match(table$reason[2], "no failures")
  skip_if_not_installed("ggplot2")
  expect_equal(layers_of(ggplot2::autoplot(plan), "GeomPointrange")[[1]]$x,
               plan$time)
})

test_that("burn-in refuses bad costs", {
  expect_refusal(burn_in(lot, 1000, 0.02), "bad_argument", "cost_early")
  expect_refusal(burn_in(lot, 0, 0.02, 5, 200), "bad_argument", "mission")
  expect_refusal(burn_in(lot, 10, -1, 5, 200), "bad_argument", "cost_time")
  expect_refusal(burn_in(lot, 10, 1, 5, 200, law = "weibull"), "bad_argument")
})
