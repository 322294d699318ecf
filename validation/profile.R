# Measures how often ageing_profile() makes a false claim, and how often it
# finds a true shape, at level 0.95. It takes about 4 minutes:
#   Rscript validation/profile.R [share of the samples]
library(agetest)
source("validation/scenarios.R")
source("validation/tables.R")
samples <- samples_of(1000)
# No claim rests on the hazard's curve, which would take most of the time.
assignInNamespace("smooth_curve", function(...) NULL, "agetest")

claims <- list(
  "any shape" = function(profile) profile$shape != "undetermined",
  "a fall" = function(profile) "falling" %in% profile$intervals$direction,
  "a bathtub" = function(profile) profile$shape == "bathtub",
  "upside-down" = function(profile) profile$shape == "upside_down"
)

cases <- function(scenarios, n, claim) {
  unlist(recursive = FALSE, lapply(names(scenarios), function(name) {
    lapply(n, function(n) {
      list(name = name, draw = scenarios[[name]], n = n, claim = claim)
    })
  }))
}

bathtub <- function(n) pmin(rweibull(n, 0.5, 2), rweibull(n, 5, 1))
runs <- c(
  cases(list(exponential = rexp), c(20, 200), "any shape"),
  cases(c(censoring_scenarios["delayed entry"], rounding_scenarios), 100,
        "any shape"),
  cases(list("Weibull, shape 1.2" = function(n) rweibull(n, 1.2),
             "Weibull, shape 3" = function(n) rweibull(n, 3),
             "gamma, shape 2" = function(n) rgamma(n, 2),
             "exponential after a safe period" = function(n) 1 + rexp(n),
             "exponential with a limit to life" = function(n) {
               pmin(rexp(n), runif(n, 2, 2.1))
             }), 200, "a fall"),
  cases(list("bathtub law" = bathtub), c(50, 100), "a bathtub"),
  cases(list("standard lognormal" = rlnorm), 200, "upside-down")
)

measure <- function(name, draw, n, claim) {
  set.seed(sum(utf8ToInt(name)) + n)
  rounding <- c(attr(draw, "rounding"), "none")[1]
  # Fewer null samples than the default cost a little power, and no validity.
  shares <- rowMeans(replicate(samples, {
    profile <- suppressWarnings(
      ageing_profile(draw(n), B = 199, rounding = rounding, threads = 1)
    )
    c(claims[[claim]](profile), min(profile$tests$p.adjusted) <= 0.05)
  }))
  data.frame(Data = name, Units = n, Claim = claim, Samples = samples,
             Share = sprintf("%.3f", shares[1]),
             `Panel rejects` = sprintf("%.3f", shares[2]), check.names = FALSE)
}
rows <- parallel::mclapply(runs, function(run) do.call(measure, run),
                           mc.cores = as.numeric(Sys.getenv("CORES", 2)),
                           mc.preschedule = FALSE)
write_table("profile", do.call(rbind, rows))
