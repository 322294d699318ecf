# What the engine adds to the cost of a user's own statistic. From the
# repository's root, with the package installed, on a quiet machine:
#   Rscript bench/custom.R
library(agetest)
options(agetest.threads = 1)
timing <- new.env()
sys.source(file.path("bench", "timing.R"), timing)
row <- function(...) data.frame(..., check.names = FALSE)
core <- asNamespace("agetest")

vectorised <- list(
  Gini = function(x) drop(x %*% seq_len(ncol(x))) / rowSums(x),
  CV = function(x) sqrt(rowSums((x / rowMeans(x) - 1)^2) / (ncol(x) - 1)),
  `Epps-Pulley` = function(x) rowMeans(exp(-x / rowMeans(x)))
)
plain <- list(
  Gini = function(x) sum(x * seq_along(x)) / sum(x),
  CV = function(x) sd(x) / mean(x),
  `Epps-Pulley` = function(x) mean(exp(-x / mean(x)))
)

null_job <- function(statistic, n, B, ...) {
  test <- custom_test(statistic, "lower", ...)
  function() null_distribution(test, n, B = B)
}

# The typical CPU time of each job. A difference of two wall-clock times is too
# noisy on a shared machine.
cpu_times <- function(..., rounds = 25) {
  jobs <- list(...)
  times <- replicate(rounds, vapply(jobs, function(job) {
    gc(full = FALSE)
    sum(system.time(job(), gcFirst = FALSE)[1:2])
  }, 0))
  apply(times, 1, mean, trim = 0.2)
}

# "Drawing" is the time to hand the samples to a statistic that only reads its
# first column. "Spacings" leaves out the matrices too: it is the engine alone.
bench_vectorised <- function(name, n) {
  B <- 2e6 / n
  statistic <- vectorised[[name]]
  ready <- core$sorted_exponentials(B, n)
  spacings <- core$spacings_model(list(core$core_kernel("sample_mean")), n)
  times <- cpu_times(
    ours = null_job(statistic, n, B, vectorised = TRUE),
    own = function() statistic(ready),
    drawing = null_job(function(x) x[, 2] / x[, 1], n, B, vectorised = TRUE),
    spacings = function() {
      core$cpp_simulate(spacings, core$engine_settings(c(1, 1), B, 1))
    }
  ) * 1e9 / (B * n)
  row(Statistic = name, n, `In the engine` = times[["ours"]],
      `On a ready matrix` = times[["own"]], Drawing = times[["drawing"]],
      Spacings = times[["spacings"]],
      `(Engine - drawing) / ready` =
        (times[["ours"]] - times[["drawing"]]) / times[["own"]],
      `(Engine - spacings) / ready` =
        (times[["ours"]] - times[["spacings"]]) / times[["own"]])
}

bench_plain <- function(name, n, B = 3000) {
  statistic <- plain[[name]]
  times <- timing$best_times(
    ours = null_job(statistic, n, B),
    base = function() replicate(B, statistic(sort(rexp(n))))
  ) * 1e6 / B
  row(Statistic = name, n, `In the engine` = times[["ours"]],
      `replicate()` = times[["base"]],
      Ratio = times[["ours"]] / times[["base"]])
}

memory_at <- function(B) {
  timing$peak_memory(bquote(ageing_test(
    aarset$time, B = .(B),
    custom_test(.(vectorised$CV), "lower", vectorised = TRUE)
  )))
}

cases <- expand.grid(n = c(50, 1000), name = names(plain),
                     stringsAsFactors = FALSE)
timing$report("A vectorised statistic, ns a lifetime",
              Map(bench_vectorised, cases$name, cases$n))
timing$report("A plain statistic, microseconds a sample",
              Map(bench_plain, cases$name, cases$n))
timing$report("Peak memory of a test on 50 lifetimes", lapply(
  c(1e5, 1e7), function(B) row(B, MB = memory_at(B))
))
