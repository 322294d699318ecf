# The scoreboard of repaired systems: do the 95% limits of the mean count and of
# the forecast cover, and are a saving or a trend claimed on a constant rate?
#   Rscript validation/repairs.R [multiple of the samples] [pattern of cells]
library(agetest)
study <- new.env()
sys.source("validation/tables.R", study)

# Mean counts, as shares of that at age 1. A Weibull is fitted to the first
# three.
shapes <- list(
  constant = function(t) t, falling = function(t) t^0.6,
  rising = function(t) t^2,
  bathtub = function(t) (sqrt(t) + t^4) / 2,
  step = function(t) (t + 2 * pmax(t - 0.4, 0)) / 2.2
)

# Watches end at ages from 0.5 to 1, and a quarter of them start late.
simulate_log <- function(mean_count, factors) {
  size <- length(factors)
  to <- c(1, runif(size - 1, 0.5, 1))
  from <- to * c(0, runif(size - 1, 0, 0.6) * (runif(size - 1) < 0.25))
  counts <- rpois(size, factors * (mean_count(to) - mean_count(from)))
  system <- rep(seq_len(size), counts)
  ages <- 10^seq(-12, 0, by = 0.001)
  time <- approx(mean_count(ages), ages, rule = 2, runif(
    length(system), mean_count(from)[system], mean_count(to)[system]
  ))$y
  rows <- c(system, seq_len(size))
  list(to = to, log = lifetimes_from_repairs(
    rows, c(pmin(pmax(time, from[system]), to[system]), rep(NA, size)),
    to[rows],
    from[rows]
  ))
}

judge <- function(law, systems, variance) {
  shape <- sample(if (law == "spline") 5 else 3, 1)
  each <- exp(runif(1, 0, log(10))) * max(1, 15 / systems)
  mean_count <- function(t) each * shapes[[shape]](t)
  # One system is its own fleet.
  factors <- if (variance == 0 || systems == 1) rep(1, systems) else
    rgamma(systems, 1 / variance, 1 / variance)
  world <- simulate_log(mean_count, factors)
  fit <- hazard_curve(world$log, law = law)
  ages <- c(0.25, 0.5, 0.75)
  count <- predict(fit, ages, "cumulative_hazard")
  forecast <- forecast_failures(fit, 0.2)
  due <- sum(factors * (mean_count(world$to + 0.2) - mean_count(world$to)))
  is_constant <- if (shape == 1) 1 else NA
  c(count = mean(count$lower <= mean_count(ages) &
                   mean_count(ages) <= count$upper),
    forecast = diff(ppois(c(forecast$lower - 1, forecast$upper), due)),
    saving = is_constant *
      (replacement_age(fit, each / 10, 1)$saving_lower > 0),
    differ = isTRUE(fit$variation$p.value < 0.025),
    count_width = count$upper[2] / count$lower[2],
    forecast_width = (forecast$upper + 1) / (forecast$lower + 1))
}

replicated <- function(count, size, judge) {
  replicate(study$samples_of(count), tryCatch(
    suppressWarnings(judge()), agetest_error = function(error) rep(NA, size)
  ))
}

if (study$wants("limits")) {
  cells <- study$grid_of(Fit = c("spline", "weibull"),
                         Systems = c(1, 3, 10, 40, 200), Variance = c(0, 1))
  study$run_cells("repairs", cells[cells$Systems > 1 | cells$Variance == 0, ],
                  function(law, systems, variance) {
    judged <- replicated(400, 6, function() judge(law, systems, variance))
    c(list(Samples = sum(!is.na(judged[1, ]))), stats::setNames(
      c(study$share(rowMeans(judged[1:4, ], na.rm = TRUE)),
        signif(apply(judged[5:6, ], 1, median, na.rm = TRUE), 3)),
      c("Mean count", "Forecast", "False saving", "Called unlike",
        "Count upper over lower", "Forecast upper over lower")
    ))
  })
}

if (study$wants("profile")) {
  study$run_cells("repairs-profile", study$grid_of(
    Systems = c(1, 10, 100), Variance = c(0, 1)
  )[-2, ], function(systems, variance) {
    judged <- replicated(400, 3, function() {
      factors <- if (variance == 0) rep(1, systems) else rgamma(systems, 1)
      log <- simulate_log(function(t) max(4, 20 / systems) * t, factors)$log
      profile <- ageing_profile(log)
      c(nrow(profile$intervals) > 0, profile$overall$direction != "none",
        replacement_age(profile, 0.3, 1)$saving_lower > 0)
    })
    c(list(Samples = sum(!is.na(judged[1, ]))),
      stats::setNames(study$share(rowMeans(judged, na.rm = TRUE)),
                      c("Located", "Overall", "False saving")))
  })
}
