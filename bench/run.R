# Measures the speeds in docs/speed.md. From the repository's root, with the
# package installed, on a quiet machine:
#   Rscript bench/run.R [engine] [release] [calls] [censored] [peers] [power]
# `release` needs OLD_LIBRARY, a library that holds an earlier release.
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

catalogue <- ageing_tests()
paths <- core$cpp_paths()
smooth <- intersect(catalogue$id, names(base_r$statistics))
slow <- setdiff(catalogue$id, smooth)

# The test, with any age that it needs.
spec_at <- function(id, age = 1) {
  parameter <- catalogue$parameter[catalogue$id == id]
  given <- if (parameter %in% c("tau", "t0")) setNames(list(age), parameter)
  do.call(test_spec, c(list(id), given))
}

engine_job <- function(path, statistic, n, replicates, threads = 1) {
  model <- core$spacings_model(list(statistic), n)
  settings <- core$engine_settings(c(1, 1), replicates, threads)
  settings$path <- path
  function() core$cpp_simulate_p(model, settings, 0)
}

# Nanoseconds a replicate: a matrix of `ours`, with a row for each path, and a
# vector for `base` R. All jobs take turns in short runs, which are the
# likeliest to go undisturbed. Collecting between them would shrink R's heap,
# and slow base R with page faults.
engine_times <- function(n) {
  statistics <- c(
    list(`drawing alone` = core$core_kernel("sample_mean")),
    sapply(c(smooth, slow), simplify = FALSE, function(id) {
      core$core_statistic(spec_at(id), core$plain_age(spec_at(id)))
    })
  )
  cases <- expand.grid(path = paths, id = names(statistics),
                       stringsAsFactors = FALSE)
  is_quadratic <- vapply(statistics, function(statistic) {
    grepl("1975|proschan_nbu$|plug_in", statistic$kernel)
  }, TRUE)
  replicates <- ifelse(is_quadratic[cases$id], 4e5, 4e6) / n
  ours <- Map(engine_job, cases$path, statistics[cases$id], n, replicates)
  base <- lapply(smooth, function(id) function() base_r$null(id, n, 8000))
  times <- 1e9 * do.call(best_times, c(unname(ours), base, rounds = 30,
                                       collect = FALSE))
  list(ours = matrix(times[seq_along(ours)] / replicates, length(paths),
                     dimnames = list(paths, names(statistics))),
       base = setNames(times[-seq_along(ours)] / 8000, smooth))
}

by_path <- function(label, values) {
  as.list(setNames(values, paste0(label, ", ", paths)))
}

bench_engine <- function(n = 50) {
  base_r$check(spec_at)
  times <- engine_times(n)
  ours <- times$ours
  report("A null replicate of 50", lapply(colnames(ours), function(id) {
    row(Test = id, by_path("ns", ours[, id]),
        by_path("Test / drawing", ours[, id] / ours[, "drawing alone"]))
  }), "speed-engine")
  report("Beside base R", lapply(smooth, function(id) {
    row(Test = id, `Base R, ns` = times$base[[id]],
        by_path("Base R / ours", times$base[[id]] / ours[, id]))
  }), "speed-base-r")
  report("A second thread", lapply(c("nbu", "ifr:ahmad_1975"), function(id) {
    statistic <- core$core_statistic(spec_at(id))
    replicates <- 3e7 / min(ours[, id])
    both <- best_times(engine_job("auto", statistic, n, replicates, 1),
                       engine_job("auto", statistic, n, replicates, 2),
                       rounds = 15)
    row(Test = id, `One thread / two` = both[1] / both[2])
  }))
}

# Two releases cannot share a process, so theirs take turns.
bench_release <- function() {
  old <- Sys.getenv("OLD_LIBRARY")
  if (!nzchar(old)) {
    return(message("The earlier release is left out: OLD_LIBRARY is not set."))
  }
  libraries <- c(old, dirname(find.package("agetest")))
  times <- replicate(3, simplify = "array", vapply(libraries, function(place) {
    scan(quiet = TRUE, text = system2(
      file.path(R.home("bin"), "Rscript"),
      shQuote(c("bench/release.R", place, slow)), stdout = TRUE
    ))
  }, numeric(length(slow) * length(paths))))
  best <- array(apply(times, 1:2, min), c(length(paths), length(slow), 2))
  report(paste("Beside version", packageVersion("agetest", old)),
         lapply(seq_along(slow), function(i) {
           row(Test = slow[i], by_path("Old ns", best[, i, 1]),
               by_path("Old / new", best[, i, 1] / best[, i, 2]))
         }))
}

random_censored <- function(n) {
  lifetimes <- rexp(n)
  ends <- rexp(n, 0.25)
  survival::Surv(pmin(lifetimes, ends), lifetimes <= ends)
}

bench_calls <- function() {
  small <- rexp(50)
  large <- rexp(1e6)
  report("Default calls, on two threads", lapply(c(smooth, slow), function(id) {
    spec <- spec_at(id)
    times <- tryCatch(
      best_times(function() ageing_test(large, spec), function() sort(large),
                 rounds = 3),
      agetest_too_large = function(condition) c(NA, NA)
    )
    row(Test = id,
        `50 lifetimes, ms` = 1e3 * best_times(function() {
          ageing_test(small, spec)
        }),
        `A million, s` = times[1], `A million, call / sort()` =
          times[1] / times[2])
  }), "speed-calls")
  call_row <- function(label, x, run, ...) {
    row(Call = label, Units = NROW(x), Seconds = best_times(
      function() run(x, ...), rounds = if (NROW(x) > 1e4) 1 else 7
    ))
  }
  censored <- random_censored(1e6)
  report("Other default calls", list(
    call_row("ifr, censored", censored, ifr_test),
    call_row("bfr_t0, censored", censored, bfr_t0_test, t0 = 1),
    call_row("ageing_profile()", rexp(200), ageing_profile),
    call_row("ageing_profile()", rweibull(1e5, 1.2), ageing_profile)
  ))
}

bench_censored <- function() {
  ratio_row <- function(id, n) {
    censored <- random_censored(n)
    complete <- rexp(sum(censored[, 2]))
    times <- best_times(function() ageing_test(censored, id, threads = 1),
                        function() ageing_test(complete, id, threads = 1))
    row(Comparison = sprintf("%s, %d units: censored / complete", id, n),
        Ratio = times[1] / times[2])
  }
  bootstrap_row <- function(method) {
    x <- random_censored(100)
    times <- best_times(
      function() for (i in 1:200) base_r$bfr_replicate(100, 1),
      function() bfr_t0_test(x, 1, method, B = 20000, threads = 1)
    ) / c(200, 20000)
    row(Comparison = paste0("bfr_t0:", method, ", 100 units: survfit() loop ",
                            "/ ours"), Ratio = times[1] / times[2])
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
        `Ours, us` = 1e6 * times[2], `Peer / ours` = times[1] / times[2])
  })
  if (length(rows) > 0) {
    report("Per replicate at n = 50, one thread", rows, "speed-peers")
  }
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
    "Table 4, base R / ours" = times[3] / times[1],
    "Table 4, base R / ours on one thread" = times[3] / times[2],
    "Time at 10 n / at n" = growth[2] / growth[1],
    "Time at 10 nsim / at nsim" = growth[3] / growth[1]
  )
  if (file.exists("/proc/self/status")) {
    measures["Peak memory at 10 n and 10 nsim / at n and nsim"] <-
      timing$peak_memory(study(5000, 5e5)) / timing$peak_memory(studies[[1]])
  }
  report("Power studies",
         list(row(Measure = names(measures), Value = measures)))
}

parts <- list(engine = bench_engine, release = bench_release,
              calls = bench_calls, censored = bench_censored,
              peers = bench_peers, power = bench_power)
wanted <- commandArgs(trailingOnly = TRUE)
set.seed(1)
cat(R.version.string, "with the paths", toString(paths), "\n")
for (part in if (length(wanted) > 0) wanted else names(parts)) parts[[part]]()
