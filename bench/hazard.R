# Measures the speeds in docs/speed.md, on one thread. From the repository's
# root, with the package installed, on a quiet machine:
#   Rscript bench/hazard.R
library(agetest)
library(survival)
timing <- new.env()
sys.source("bench/timing.R", timing)
options(agetest.threads = 1)
set.seed(1)

draw <- function(n, is_censored) {
  life <- pmin(rweibull(n, 0.5, 8), rweibull(n, 5, 1))
  end <- if (is_censored) runif(n, 0, 4) else Inf
  data.frame(time = pmin(life, end), failed = life <= end)
}

# The peers give the hazard alone, and muhaz gives no interval.
peers <- list(
  bshazard = function(units) {
    bshazard::bshazard(Surv(time, failed) ~ 1, units, verbose = FALSE,
                       nbin = min(nrow(units), 100))
  },
  muhaz = function(units) muhaz::muhaz(units$time, units$failed)
)
peers <- peers[vapply(names(peers), requireNamespace, TRUE, quietly = TRUE)]

rows_for <- function(n, is_censored, baseline, peers, rounds) {
  units <- draw(n, is_censored)
  x <- if (is_censored) Surv(units$time, units$failed) else units$time
  jobs <- c(
    list(`curve and decision` = function() replacement_age(x, 1, 5),
         `curve, with its band` = function() as.data.frame(hazard_curve(x))),
    list(`ageing_profile()` = function() ageing_profile(x),
         `sort()` = function() sort(units$time))[baseline],
    lapply(peers, function(peer) {
      function() capture.output(invisible(suppressWarnings(peer(units))))
    })
  )
  seconds <- do.call(timing$best_times, c(jobs, rounds = rounds))
  data.frame(Units = n, Data = if (is_censored) "censored" else "complete",
             Job = names(jobs), ms = 1000 * seconds,
             `Curve and decision / this` = seconds[1] / seconds,
             check.names = FALSE)
}

timing$report("The hazard's curve and the replacement age", list(
  rows_for(200, FALSE, "ageing_profile()", NULL, 9),
  rows_for(200, TRUE, "ageing_profile()", peers, 9),
  rows_for(1e4, TRUE, NULL, peers, 2),
  rows_for(1e6, FALSE, "sort()", NULL, 5),
  rows_for(1e6, TRUE, "sort()", NULL, 5)
))

# The mean over several samples, since a curve's cost depends on its sample.
survreg_row <- function(data, n, samples, rounds, draw, adjust = NULL) {
  seconds <- rowMeans(replicate(samples, {
    units <- draw(n)
    arguments <- c(list(x ~ 1, data = units), adjust = adjust)
    formula <- if (is.null(adjust)) x ~ 1 else update(adjust, x ~ .)
    timing$best_times(function() do.call(hazard_curve, arguments),
                      function() survreg(formula, units), rounds = rounds)
  }))
  data.frame(Units = n, Data = data, `Curve, ms` = 1000 * seconds[1],
             `Curve / survreg()` = seconds[1] / seconds[2], check.names = FALSE)
}

censored <- function(n) with(draw(n, TRUE), data.frame(x = Surv(time, failed)))

inspected <- function(n) {
  stratum <- rep_len(1:40, n)
  life <- rweibull(n, 2, exp(sin(stratum) / 4))
  step <- runif(n, 0.15, 0.5)
  from <- pmin(floor(life / step), ceiling(1.5 / step)) * step
  data.frame(stratum = factor(stratum), x = Surv(
    replace(from, from == 0, NA), ifelse(life < from + step, from + step, NA),
    type = "interval2"
  ))
}

timing$report("A curve beside one Weibull fit", list(
  survreg_row("censored", 50, 20, 5, censored),
  survreg_row("censored", 1000, 20, 5, censored),
  survreg_row("censored", 1e6, 1, 5, censored),
  survreg_row("own inspections, 40 strata", 1e5, 1, 2, inspected, ~stratum)
))

# Days to the failures of so many systems, in no order.
repair_row <- function(systems, law, n = 1e6) {
  ends <- round(runif(systems, 1000, 4000))
  system <- sample(systems, n, replace = TRUE,
                   prob = rgamma(systems, 2) * ends^2)
  log <- data.frame(machine = paste0("M", system), end = ends[system],
                    day = ceiling(ends[system] * sqrt(runif(n))))
  units <- censored(n)
  seconds <- timing$best_times(function() {
    hazard_curve(lifetimes_from_repairs(log$machine, log$day, log$end),
                 law = law)
  }, function() survreg(x ~ 1, units), rounds = 3)
  data.frame(Systems = systems, Law = law, Seconds = seconds[1],
             `Reading and fit / survreg()` = seconds[1] / seconds[2],
             check.names = FALSE)
}

timing$report("A log of a million repairs",
              Map(repair_row, c(1e3, 1e3, 1e5),
                  c("spline", "weibull", "spline")))

comparison_row <- function(covariates, strata, n = 1e4) {
  units <- data.frame(matrix(rnorm(n * covariates), n), x = censored(n)$x,
                      stratum = factor(sample(strata, n, TRUE)),
                      group = gl(2, 1, n))
  adjust <- reformulate(c(head(names(units), covariates),
                          if (strata > 1) "stratum"))
  seconds <- timing$best_times(
    function() compare_ageing(x ~ group, data = units, adjust = adjust),
    function() survreg(update(adjust, x ~ group + .), units), rounds = 3
  )
  data.frame(Covariates = covariates, Strata = strata, Seconds = seconds[1],
             `Comparison / survreg()` = seconds[1] / seconds[2],
             check.names = FALSE)
}

timing$report("A comparison of two groups of 5,000",
              Map(comparison_row, c(4, 40, 0, 0), c(1, 1, 10, 100)))

classes_row <- function(n) {
  seconds <- rowMeans(replicate(if (n < 1e6) 10 else 1, {
    x <- censored(n)$x
    fit <- hazard_curve(x)
    timing$best_times(function() ageing_classes(fit),
                      function() hazard_curve(x), rounds = 3)
  }))
  units <- format(n, big.mark = ",", scientific = FALSE)
  data.frame(Of = paste("a curve of", units, "units"), ms = 1000 * seconds[1],
             Beside = "the fit", Ratio = seconds[1] / seconds[2])
}

nested_law <- function() {
  wear <- life_distribution("weibull", shape = 2)
  pair <- life_parallel(wear, life_distribution("gamma", shape = 3))
  life_sum(life_mixture(pair, life_distribution("lognormal")), wear)
}

law_rows <- function(law, lives) {
  seconds <- timing$best_times(function() ageing_classes(law),
                               function() ageing_classes(nested_law()),
                               function() ageing_profile(lives))
  data.frame(Of = c("a law nested three deep", "the same, and building it"),
             ms = 1000 * seconds[1:2], Beside = "a profile of 200 units",
             Ratio = seconds[1:2] / seconds[3])
}

timing$report("Ageing classes", c(
  lapply(c(50, 1000, 1e6), classes_row),
  list(law_rows(nested_law(), draw(200, FALSE)$time))
))

# Nearly all the units are in service, and each has an age of its own.
fleet_code <- function(n) {
  bquote((function(age, life) lifetimes(pmin(age, life), life < age))(
    runif(.(n), 0, 12), rweibull(.(n), 2.5, 25)
  ))
}

forecast_rows <- function(n) {
  x <- eval(fleet_code(n))
  fit <- hazard_curve(x)
  seconds <- timing$best_times(
    `the fit` = function() hazard_curve(x),
    `twelve horizons` = function() forecast_failures(fit, 1:12 / 4),
    `120 horizons` = function() forecast_failures(fit, 1:120 / 40),
    `twelve, with renew` = function() {
      forecast_failures(fit, 1:12 / 4, renew = TRUE)
    },
    `120, with renew` = function() {
      forecast_failures(fit, 1:120 / 40, renew = TRUE)
    },
    rounds = 3
  )
  data.frame(Units = n, Job = names(seconds), ms = 1000 * seconds,
             `This / the fit` = seconds / seconds[1], check.names = FALSE)
}

timing$report("Forecasts", lapply(c(1e3, 1e5), forecast_rows))

memory_row <- function(level, draws) {
  x <- fleet_code(1e5)
  fit <- timing$peak_memory(bquote(hazard_curve(.(x), level = .(level))))
  both <- timing$peak_memory(
    bquote(forecast_failures(.(x), 1:12 / 4, level = .(level)))
  )
  data.frame(Draws = draws, `Fit, MB` = fit, `Fit and forecast, MB` = both,
             check.names = FALSE)
}

timing$report("Peak memory of a forecast for 100,000 units",
              Map(memory_row, c(0.95, 0.995), c(1000, 10000)))
