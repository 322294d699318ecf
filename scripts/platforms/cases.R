# Prints the cases for check.cpp: each statistic on samples that the engine will
# draw, with its value by the tests' literal formula. bfr_t0 has its value by
# the installed package's code for censored data, which the tests vouch for.
helpers <- new.env(parent = asNamespace("agetest"))
for (file in c("helper-literal.R", "helper-lanes.R")) {
  sys.source(file.path("tests", "testthat", file), helpers)
}
kernel_of <- helpers$kernel_of

counted <- function(x) c(length(x), sprintf("%.17g", x))

# One sample for each of the engine's streams.
draw <- function(n, tied) {
  helpers$lane_samples(c(0, 1), n, 8, if (tied) helpers$whole_age else identity)
}

write_case <- function(statistic, samples, tied, expected) {
  law <- if (tied) helpers$whole_law else list(0, 0, numeric())
  cat(statistic$kernel, counted(statistic$parameters),
      sprintf("%.17g", c(statistic$age, law[[1]], law[[2]])), counted(law[[3]]),
      counted(helpers$spacings_of(samples[[1]])), counted(expected), "\n")
}

write_literal_cases <- function(n, tied) {
  samples <- draw(n, tied)
  literal <- sapply(samples, helpers$literal_statistics)
  for (id in rownames(literal)) {
    write_case(kernel_of(id), samples, tied, literal[id, ])
  }
}

write_cases <- function(tied) {
  write_by <- function(statistic, formula, n) {
    samples <- draw(n, tied)
    write_case(statistic, samples, tied, vapply(samples, formula, 0))
  }
  write_literal_cases(5, tied)
  write_literal_cases(11, tied)
  for (n in c(11, 70)) {
    write_by(kernel_of("idmrl", tau = 0.8),
             function(x) helpers$literal_guess(x, 0.8 * mean(x)), n)
    write_by(kernel_of("nbu_t0", t0 = 0.8),
             function(x) helpers$literal_nbu_t0(x, 0.8 * mean(x)), n)
    for (id in c("bfr_t0:piecewise", "bfr_t0:spacings")) {
      write_by(kernel_of(id, t0 = 0.9), helpers$bfr_in_means(id, 0.9), n)
    }
  }
  write_by(kernel_of("dlttf"), function(x) {
    kernel <- helpers$dlttf_kernel(0.05, helpers$exceeds)
    helpers$over_tuples(x / mean(x), kernel)
  }, 29)
  write_by(kernel_of("nbu"), function(x) {
    helpers$over_tuples(x / mean(x), helpers$ahmad_kernels$nbu)
  }, 29)
  for (id in names(helpers$large_counts)) {
    write_by(kernel_of(id), helpers$large_counts[[id]], 70)
  }
  for (n in c(50, 600)) {
    write_by(kernel_of("ifra"), function(x) helpers$large_deshpande(x, 0.44), n)
    write_by(kernel_of("ifr:proschan_pyke"), helpers$large_proschan_pyke, n)
  }
  write_by(kernel_of("exponential"), helpers$large_anderson_darling, 1500)
}

write_cases(tied = FALSE)
write_cases(tied = TRUE)
