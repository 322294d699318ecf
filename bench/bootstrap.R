# What the bootstrap costs, as ratios of CPU time on one thread:
#   Rscript bench/bootstrap.R [replicates or register]
library(agetest)
library(survival)
source("bench/timing.R")
options(agetest.threads = 1)
parts <- commandArgs(trailingOnly = TRUE)
if (length(parts) == 0) parts <- c("replicates", "register")
set.seed(1)

# The median over several rounds, in which the jobs take turns.
cpu_seconds <- function(jobs, rounds) {
  times <- replicate(rounds, vapply(jobs, function(job) {
    sum(system.time(job())[c("user.self", "sys.self")])
  }, 0))
  apply(times, 1, median)
}

if ("replicates" %in% parts) {
  has_avx2 <- "avx2" %in% agetest:::cpp_paths()
  old <- options(agetest.simd = if (has_avx2) "avx2" else "auto")
  x <- rexp(50)
  visits <- c(0, 0.15, 0.3, 0.5, 0.75, 1, 1.4, 2, Inf)
  cell <- findInterval(x, visits)
  stopped <- Surv(pmin(x, 1.2), x < 1.2)
  inspected <- Surv(visits[cell], visits[cell + 1], type = "interval2")
  B <- 50000
  times <- cpu_seconds(rounds = 5, list(
    complete = function() ifr_test(x, null = "simulated", B = 20 * B),
    "A fixed stop" = function() ifr_test(stopped, B = B),
    "Rounded to a fifth of the mean" = function() {
      ifr_test(ceiling(5 * x), rounding = "up", B = B)
    },
    "Seven inspections" = function() ifr_test(inspected, B = B),
    "weibull_test(), complete" = function() weibull_test(x, B = B),
    "weibull_test(), a fixed stop" = function() weibull_test(stopped, B = B)
  ))
  options(old)
  report("A bootstrap replicate of 50 units", list(data.frame(
    Data = names(times)[-1], `Complete replicates` = 20 * times[-1] / times[1],
    check.names = FALSE
  )))
}

# Units were installed over 40 years, and the records cover the last 10.
register <- function(rows, scale, in_days) {
  age <- runif(2 * rows, 0, 40)
  life <- rweibull(2 * rows, 2, scale)
  units <- data.frame(entry = pmax(age - 10, 0), exit = pmin(life, age),
                      failed = life <= age)
  units <- head(units[units$exit > units$entry, ], rows)
  if (in_days) {
    units$entry <- floor(365 * units$entry)
    units$exit <- ceiling(365 * units$exit)
  }
  units
}

register_row <- function(rows, scale, in_days) {
  units <- register(rows, scale, in_days)
  # survreg() cannot take late entry, and so has the easier task.
  times <- cpu_seconds(rounds = if (rows > 1e5) 2 else 3, list(
    function() survreg(Surv(exit, failed) ~ 1, units),
    function() {
      summary(ageing_profile(Surv(entry, exit, failed) ~ 1, data = units))
    }
  ))
  data.frame(Rows = rows, Failures = sum(units$failed),
             Ages = if (in_days) "whole days" else "exact", Seconds = times[2],
             `survreg() fits` = times[2] / times[1], check.names = FALSE)
}

if ("register" %in% parts) {
  report("ageing_profile() and summary() on a register", Map(
    register_row, rows = c(1e5, 1e5, 1e5, 1e6), scale = c(30, 30, 200, 30),
    in_days = c(FALSE, TRUE, FALSE, FALSE)
  ))
}
