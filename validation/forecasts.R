# Measures how often the 90% limits of forecast_failures() hold the count to
# come, and how wide they are. The Weibull rivals get the first 100 samples.
# The scoreboard has other kinds of data. It takes about five minutes of a core:
#   Rscript validation/forecasts.R [multiple of samples] [pattern of cells]
library(agetest)
source("validation/tables.R")
level <- 0.9
cohorts <- 12

# Each law's cumulative hazard, and the age of the oldest cohort.
laws <- list(
  exponential = list(function(t) t, 0.2),
  "Weibull(2)" = list(function(t) t^2, 0.4),
  "Weibull(0.6)" = list(function(t) t^0.6, 0.1),
  "lognormal(0.7)" = list(function(t) -plnorm(t, 0, 0.7, FALSE, TRUE), 0.6),
  Gompertz = list(function(t) 0.03 * expm1(3 * t), 0.8),
  "chance and wear" = list(function(t) 0.3 * t + t^4, 0.7),
  "15% weak" = list(function(t) -log(0.85 + 0.15 * exp(-(t / 0.3)^1.5)), 0.6)
)

# Returns a function that draws the failures so far in equal cohorts.
fleet_sampler <- function(cumulative, oldest, failures) {
  ages <- oldest * seq_len(cohorts) / cohorts
  chances <- -expm1(-cumulative(ages))
  size <- round(failures / sum(chances))
  grid <- oldest * seq(0, 1, length.out = 1e5)^3
  age_at <- approxfun(cumulative(grid), grid, rule = 2, ties = "ordered")
  function() {
    failed <- rbinom(cohorts, size, chances)
    cohort <- rep(seq_len(cohorts), failed)
    lives <- age_at(-log1p(-runif(length(cohort)) * chances[cohort]))
    x <- lifetimes(c(lives, ages),
                   rep(c(TRUE, FALSE), c(length(lives), cohorts)))
    list(x = x, weights = c(rep(1, length(lives)), size - failed), ages = ages,
         working = size - failed)
  }
}

# The chances of 0, 1, 2, ... failures: a sum of binomial counts.
count_chances <- function(cumulative, sample, horizon) {
  chances <- -expm1(cumulative(sample$ages) - cumulative(sample$ages + horizon))
  most <- qbinom(1 - 1e-10, sample$working, chances)
  counts <- seq_len(nextn(sum(most) + 1)) - 1
  each <- mapply(dbinom, list(counts), sample$working, chances)
  whole <- Reduce(`*`, asplit(mvfft(each), 2))
  pmax(Re(fft(whole, inverse = TRUE)) / length(counts), 0)
}

# The true law of the count is known, so each sample gives the chance that the
# limits hold, which varies less than whether they did.
measure_sample <- function(sample, cumulative, horizon, has_rivals) {
  truth <- count_chances(cumulative, sample, horizon)
  assess <- function(lower, upper) {
    counts <- seq_along(truth) - 1
    c(holds = sum(truth[counts >= lower & counts <= upper]),
      width = upper - lower + 1)
  }
  fleet <- list2DF(list(age = sample$ages, count = sample$working))
  forecast <- function(law) {
    forecast_failures(sample$x, horizon, fleet, weights = sample$weights,
                      law = law, level = level)
  }
  spline <- forecast("spline")
  found <- c(spline = assess(spline$lower, spline$upper),
             unseen = spline$extrapolated_share)
  if (!has_rivals) {
    return(c(found, weibull = assess(NA, NA), plug_in = assess(NA, NA)))
  }
  weibull <- forecast("weibull")
  fit <- coef(weibull$curve)
  fitted <- function(age) (age / fit[["scale"]])^fit[["shape"]]
  limits <- findInterval((1 + c(-1, 1) * level) / 2,
                         cumsum(count_chances(fitted, sample, horizon)))
  c(found, weibull = assess(weibull$lower, weibull$upper),
    plug_in = assess(limits[1], limits[2]))
}

measure_cell <- function(horizon, failures, name) {
  cumulative <- laws[[name]][[1]]
  oldest <- laws[[name]][[2]]
  draw <- fleet_sampler(cumulative, oldest, failures)
  results <- lapply(seq_len(samples_of(400)), function(i) {
    tryCatch(suppressWarnings(
      measure_sample(draw(), cumulative, horizon * oldest, i <= 100),
      "agetest_warning"
    ), agetest_too_few_failures = function(fault) NULL,
    agetest_no_fit = function(fault) NULL)
  })
  table <- as.data.frame(do.call(rbind, results))
  mean_of <- function(values) share(mean(values, na.rm = TRUE))
  ratios <- table$spline.width / table$weibull.width
  list(Samples = nrow(table), Refused = length(results) - nrow(table),
       `Plug-in` = mean_of(table$plug_in.holds),
       Weibull = mean_of(table$weibull.holds),
       Spline = mean_of(table$spline.holds),
       `Width ratio` = share(exp(mean(log(ratios), na.rm = TRUE))),
       Unseen = mean_of(table$unseen))
}

run_cells("forecasts", rbind(
  grid_of(Horizon = 0.25, Failures = c(10, 50, 300), Law = names(laws)),
  grid_of(Horizon = 1, Failures = 50, Law = names(laws))
), measure_cell)
