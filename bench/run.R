# Measures the speeds in docs/validation.md. From the repository's root, with
# the package installed, on a quiet machine:
#   Rscript bench/run.R [engine] [calls] [censored] [peers] [power]
library(agetest)
module <- function(file) {
  contents <- new.env()
  sys.source(file.path("bench", file), contents)
  contents
}
base_r <- module("base_r.R")
peers <- module("peers.R")
timing <- module("timing.R")
best_times <- timing$best_times
report <- timing$report
row <- function(...) data.frame(..., check.names = FALSE)
core <- asNamespace("agetest")

simulate_p <- function(statistic, n, replicates, threads = 1) {
  function() {
    core$cpp_simulate_p(core$spacings_model(list(statistic), n),
                        core$engine_settings(c(1, 1), replicates, threads), 0)
  }
}

engine_row <- function(id, n) {
  replicates <- 4e7 / n
  x <- rexp(n)
  ours <- function(threads) {
    function() ageing_test(x, id, B = replicates, threads = threads)
  }
  times <- best_times(
    base = function() base_r$null(id, n, replicates / 20),
    one = ours(1), two = ours(2),
    drawing = simulate_p(core$core_kernel("sample_mean"), n, replicates),
    rounds = 15
  )
  row(Test = id, n, `ns per observation` = 1e9 * times[["one"]] / 4e7,
      `Times as fast as base R` = 20 * times[["base"]] / times[["one"]],
      `Time over drawing alone` = times[["one"]] / times[["drawing"]],
      `Gain from two threads` = times[["one"]] / times[["two"]])
}

bench_engine <- function() {
  base_r$check()
  cases <- expand.grid(n = c(50, 200), id = names(base_r$statistics),
                       stringsAsFactors = FALSE)
  report("Null simulation", Map(engine_row, cases$id, cases$n))
}

random_censored <- function(n) {
  lifetimes <- rexp(n)
  ends <- rexp(n, 0.25)
  survival::Surv(pmin(lifetimes, ends), lifetimes <= ends)
}

bench_calls <- function() {
  call_row <- function(label, run, x) {
    row(Call = label, Units = NROW(x), Seconds = best_times(
      function() run(x), rounds = if (NROW(x) > 1e4) 1 else 7
    ))
  }
  tests <- function(x, ids, suffix = "") {
    lapply(ids, function(id) {
      call_row(paste0(format(id), suffix), function(x) ageing_test(x, id), x)
    })
  }
  ids <- list("ifr", "dlttf", "nwbue", "idmttf", "bathtub", "ifr:ttt")
  bfr <- list(test_spec("bfr_t0", t0 = 1))
  report("Default calls, on two threads", c(
    tests(rexp(50), ids), tests(rexp(1e6), ids),
    tests(random_censored(1e6), c(ids[1], bfr), ", censored"),
    lapply(list(rexp(200), rweibull(1e5, 1.2)), call_row,
           label = "ageing_profile()", run = ageing_profile)
  ))
}

bench_censored <- function() {
  ratio_row <- function(id, n) {
    censored <- random_censored(n)
    complete <- rexp(sum(censored[, 2]))
    times <- best_times(function() ageing_test(censored, id, threads = 1),
                        function() ageing_test(complete, id, threads = 1))
    row(Comparison = sprintf("%s, %d units: censored over complete", id, n),
        Ratio = times[1] / times[2])
  }
  bootstrap_row <- function(method) {
    x <- random_censored(100)
    times <- best_times(
      function() for (i in 1:200) base_r$bfr_replicate(100, 1),
      function() bfr_t0_test(x, 1, method, B = 20000, threads = 1)
    ) / c(200, 20000)
    row(Comparison = paste0("bfr_t0:", method, ", 100 units: survfit() loop ",
                            "over ours"), Ratio = times[1] / times[2])
  }
  report("Censored data, one thread",
         c(Map(ratio_row, c("ifr", "idmttf"), c(60, 1000)),
           lapply(c("piecewise", "spacings"), bootstrap_row)))
}

bench_peers <- function() {
  x <- rexp(50)
  rows <- lapply(c(peers$nsm3_jobs(x), peers$exptest_jobs(x)), function(job) {
    times <- best_times(job$run, function() {
      ageing_test(x, job$test, null = "simulated", B = 2e5, threads = 1)
    }, rounds = 3) / c(job$count, 2e5)
    row(Peer = job$peer, Test = format(job$test), `Peer, us` = 1e6 * times[1],
        `Ours, us` = 1e6 * times[2], `Times as fast` = times[1] / times[2])
  })
  if (length(rows) > 0) report("Per replicate at n = 50, one thread", rows)
}

bench_power <- function() {
  sizes <- 1:6 * 10
  shapes <- c(0.1, 0.3, 0.5, 0.7, 0.9)
  alpha <- c(0.01, 0.05, 0.1)
  table_4 <- function(threads) {
    function() {
      power_study(c("idmttf", "bathtub:aarset", "bathtub"),
                  life_distribution("exponential_power", shape = shapes), sizes,
                  alpha, randomised = TRUE, threads = threads)
    }
  }
  times <- best_times(table_4(2), table_4(1), function() {
    base_r$table_4(sizes, shapes, alpha, 1e4)
  }, rounds = 7)
  study <- function(n, nsim) {
    bquote(power_study("nbu", life_distribution("weibull", shape = 1.1), .(n),
                       nsim = .(nsim), B = 999, threads = 1))
  }
  studies <- list(study(500, 5e4), study(5000, 5e4), study(500, 5e5))
  growth <- do.call(best_times, c(lapply(studies, function(code) {
    function() eval(code)
  }), rounds = 2))
  measures <- c(
    "Izadi's Table 4, seconds" = times[1],
    "Table 4, times as fast as base R" = times[3] / times[1],
    "Table 4 on one thread, times as fast as base R" = times[3] / times[2],
    "Time at 10 times n" = growth[2] / growth[1],
    "Time at 10 times nsim" = growth[3] / growth[1]
  )
  if (file.exists("/proc/self/status")) {
    measures["Peak memory at 100 times n * nsim"] <-
      timing$peak_memory(study(5000, 5e5)) / timing$peak_memory(studies[[1]])
  }
  report("Power studies",
         list(row(Measure = names(measures), Value = measures)))
}

parts <- list(engine = bench_engine, calls = bench_calls,
              censored = bench_censored, peers = bench_peers,
              power = bench_power)
wanted <- commandArgs(trailingOnly = TRUE)
set.seed(1)
cat(R.version.string, "with the paths", toString(core$cpp_paths()), "\n")
for (part in if (length(wanted) > 0) wanted else names(parts)) parts[[part]]()
