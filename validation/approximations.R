# Measures the size at level 0.05 of each large-sample law at the smallest n
# where null = "auto" turns to it. It takes about 5 minutes:
#   Rscript validation/approximations.R [share of the samples]
library(agetest)
source("validation/tables.R")
core <- asNamespace("agetest")
samples <- samples_of(10000)

first_approximated <- function(spec) {
  sizes <- round(10^seq(2, 7, by = 0.01))
  Find(function(n) {
    n <= core$declaration(spec)$max_failures &&
      core$choose_null(core$null_traits(n), spec) == "asymptotic"
  }, sizes)
}

catalogue <- ageing_tests()
ids <- catalogue$id[catalogue$null == "simulated, asymptotic" &
                      !catalogue$parameter %in% "tau"]
specs <- c(lapply(ids, test_spec),
           list(test_spec("dlttf", s = 50), test_spec("ifra", b = 0.99),
                test_spec("ifra", b = 0.01), test_spec("nwbue", r = 3)))
set.seed(1)
rows <- lapply(specs, function(spec) {
  n <- first_approximated(spec)
  sides <- lapply(c("class", "dual"), function(alternative) {
    test_spec(spec, alternative = alternative)
  })
  sizes <- power_study(sides, life_distribution("exponential"), n,
                       nsim = samples, null = "asymptotic")$power
  columns(Test = format(spec), Failures = n, Samples = samples,
          Class = share(sizes[1]), Dual = share(sizes[2]))
})
write_table("approximations", do.call(rbind, rows))
