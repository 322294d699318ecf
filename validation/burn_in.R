# Is a saving from burn-in promised where there is none? Where there is one,
# does its bound hold, and does the advice come near it?
#   Rscript validation/burn_in.R [multiple of the samples] [pattern of cells]
library(agetest)
study <- new.env()
sys.source("validation/tables.R", study)

# Survival functions. The mission is 0.3, and the data end at 1.
laws <- list(
  constant = function(t) exp(-t),
  `slowly rising` = function(t) exp(-t^1.3),
  rising = function(t) exp(-t^3),
  `falling Weibull` = function(t) exp(-0.5 * t^0.4),
  `weak tenth` = function(t) 0.1 * exp(-t / 0.02) + 0.9 * exp(-t / 5),
  bathtub = function(t) exp(-0.3 * t^0.4 - t^5)
)
mission <- 0.3
costs <- c(time = 1, early = 1, failure = 100)

true_cost <- function(survival, time) {
  served <- if (time > 0) integrate(survival, 0, time)$value else 0
  (costs[["time"]] * served + costs[["early"]] * (1 - survival(time)) +
     costs[["failure"]] * (survival(time) - survival(time + mission))) /
    survival(time)
}

measure <- function(name, units, law) {
  survival <- laws[[name]]
  # The spline advises only observed times, and a named law ten times as long.
  times <- c(0, 10^seq(-6, if (law == "spline") 0 else 1, by = 0.01))
  curve <- vapply(times, true_cost, 0, survival = survival)
  best <- times[which.min(curve)]
  ages <- 10^seq(-20, 0, by = 0.001)
  judge <- function(life) {
    plan <- suppressWarnings(burn_in(
      lifetimes(pmin(life, 1), life <= 1), mission, costs[["time"]],
      costs[["early"]], costs[["failure"]], law = law
    ))
    cost <- true_cost(survival, plan$time)
    c(plan$saving_lower > 0,
      plan$saving_lower > max(1 - cost / curve[1], 0) + 1e-9,
      plan$time_interval[1] <= best && best <= plan$time_interval[2],
      cost / min(curve) - 1)
  }
  judged <- replicate(study$samples_of(400), {
    life <- approx(1 - survival(ages), ages, runif(units), ties = "ordered",
                   yleft = ages[1], yright = Inf)$y
    tryCatch(judge(life), agetest_too_few_failures = function(few) rep(NA, 4))
  })
  c(list(Samples = sum(!is.na(judged[1, ])),
         `Best saving` = study$share(1 - min(curve) / curve[1])),
    stats::setNames(study$share(rowMeans(judged, na.rm = TRUE)), c(
      "Saving promised", "Bound too high", "Best time covered", "Mean regret"
    )))
}

cells <- rbind(
  study$grid_of(Law = names(laws), Units = c(20, 100, 1000), Fit = "spline"),
  study$grid_of(Law = names(laws)[1:4], Units = c(20, 100), Fit = "weibull")
)
study$run_cells("burn-in", cells, measure)
