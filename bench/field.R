# Times and memory on field data, as ratios within one run:
#   Rscript bench/field.R
library(agetest)
library(survival)
set.seed(1)

seconds <- function(call, repeats = 5) {
  min(replicate(repeats, system.time(call())[["elapsed"]]))
}

# The peak of a fresh R process, in megabytes. It needs Linux.
peak_memory <- function(code) {
  script <- paste(
    "library(agetest); library(survival);", code, "; status <-",
    "readLines('/proc/self/status'); cat(grep('VmHWM', status, value = TRUE))"
  )
  report <- system2("Rscript", c("-e", shQuote(script)), stdout = TRUE)
  as.numeric(gsub("[^0-9]", "", report)) / 1024
}

life_table <- function(units, survivors = 0.44 * units) {
  sprintf(paste(
    "result <- ifr_test(Surv(0:7, c(1:7, NA), type = 'interval2'),",
    "weights = c(round(%g * c(4, 6, 8, 9, 10, 10, 9) / 100), %g))"
  ), units, survivors)
}
time_of <- function(code) seconds(function() eval(parse(text = code)))

idle <- peak_memory("result <- 0")
extra_memory <- function(code) peak_memory(code) - idle
few <- life_table(100, 10)
billion <- life_table(100, 1e9)

replicate_ratio <- function(units, terms) {
  z <- matrix(rnorm(units * terms), units)
  rates <- exp(drop(z %*% rep(0.5, terms)))
  ends <- runif(units, 0, 3.5)
  draw <- function() {
    lifetimes <- rexp(units, rates)
    Surv(pmin(lifetimes, ends), lifetimes <= ends)
  }
  x <- draw()
  ours <- seconds(function() ifr_test(x, adjust = ~z, B = 9999, threads = 1))
  loop <- seconds(function() {
    for (i in 1:200) survreg(draw() ~ z, dist = "exponential")
  })
  (loop / 200) / (ours / 9999)
}

figures <- c(
  "A test on a life table of a million units, seconds" =
    time_of(life_table(1e6)),
  "Extra memory, 10 million units / 1 million units" =
    extra_memory(life_table(1e7)) / extra_memory(life_table(1e6)),
  "Time, a billion survivors / ten survivors" =
    time_of(billion) / time_of(few),
  "Peak memory, a billion survivors / ten survivors" =
    peak_memory(billion) / peak_memory(few),
  "A replicate, survreg() loop / our bootstrap: 50 units, 1 term" =
    replicate_ratio(50, 1),
  "The same: 50 units, 5 terms" = replicate_ratio(50, 5),
  "The same: 300 units, 1 term" = replicate_ratio(300, 1),
  "The same: 300 units, 5 terms" = replicate_ratio(300, 5)
)
print(knitr::kable(data.frame(Measure = names(figures),
                              Value = vapply(signif(figures, 3), format, "")),
                   row.names = FALSE))
