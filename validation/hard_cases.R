# How often single statements are false, each on a law or a design that makes it
# hard. See tables.R for the arguments.
library(agetest)
library(survival)
study <- new.env()
sys.source("validation/tables.R", study)
options(agetest.threads = 1)

censor <- function(life, end) Surv(pmin(life, end), life <= end)
misses <- function(limits, truth) limits$lower > truth || limits$upper < truth
best_age <- function(x) as.list(replacement_age(x, 1, 5)$age_interval)

# Each draws a sample, and says whether the statement was false.
cases <- list(
  # The hazard is 0.4 until age 1, and 2 after. The cost rate turns there.
  "best age, at a step" = function() {
    hazards <- rexp(300)
    misses(best_age(pmin(hazards / 0.4, 1 + (hazards - 0.4) / 2)), 1)
  },
  # Replacing at 0.5 costs 2 per unit of time, and each later moment adds 4.
  "best age, safe period, own inspections" = function() {
    lives <- 0.5 + rexp(120)
    step <- runif(120, 0.3, 1)
    first <- step * runif(120)
    to <- first + step * ceiling((lives - first) / step)
    misses(best_age(Surv(pmax(to - step, 0), to, type = "interval2")), 0.5)
  },
  "B10, 15% weak, few units at a late start" = function() {
    survival <- function(t) {
      0.15 * exp(-(t / 0.3)^1.5) + 0.85 * exp(-(t / 2)^3)
    }
    lives <- ifelse(runif(200) < 0.15, rweibull(200, 1.5, 0.3),
                    rweibull(200, 3, 2))
    entry <- runif(200, 0.3, 1.7)
    x <- Surv(entry, pmax(lives, entry + 1e-9), lives > 0)[lives > entry]
    misses(quantile(hazard_curve(x), 0.1, given = 0.3, extrapolate = TRUE),
           uniroot(function(t) survival(t) / survival(0.3) - 0.9,
                   c(0.3, 2))$root)
  },
  "survival far ahead, 40% cured" = function() {
    lives <- ifelse(runif(500) < 0.4, Inf, rweibull(500, 1.3))
    fit <- hazard_curve(censor(lives, runif(500, 4, 8)))
    misses(predict(fit, 80, "survival", extrapolate = TRUE), 0.4)
  },
  # The hazard 0.5 / sqrt(2 t) + 5 t^4 is least where t^4.5 is 1 / (80 sqrt(2)).
  "turning point of a bathtub" = function() {
    found <- turning_point(pmin(rweibull(400, 0.5, 2), rweibull(400, 5, 1)))
    misses(found[1, ], (1 / (80 * sqrt(2)))^(2 / 9))
  },
  "hazard ratio, lives that do not overlap" = function() {
    z <- rep(0:2, each = 20)
    fit <- hazard_curve(rweibull(60, 4, 10^-z), adjust = ~ z)
    misses(fit$hazard_ratios, 1e4)
  },
  "test of a lognormal regression" = function() {
    z <- rep(0:3, each = 25)
    lives <- rlnorm(100, 8 - 1.5 * z, 0.5)
    lognormal_test(lives, adjust = ~ z, B = 19)$p.value <= 0.05
  },
  "saving, constant hazard, 100 strata of 30" = function() {
    stratum <- gl(100, 30)
    lives <- rexp(3000, exp(sin(as.integer(stratum)) / 2))
    replacement_age(lives, 1, 5, adjust = ~ stratum)$saving_lower > 0
  }
)

study$run_cells("hard-cases", study$grid_of(Statement = names(cases)),
                function(name) {
                  samples <- study$samples_of(400 / (1 + grepl("strata", name)))
                  false <- replicate(samples, suppressWarnings(cases[[name]]()))
                  list(Samples = samples, False = study$share(mean(false)))
                })
