# Measures the size at level 0.05 of every test's default p-value, in both
# directions. From the repository's root, with the package installed:
#   Rscript validation/sizes.R [pattern of scenarios] [samples]
# It takes about 10 minutes, and prints the table in docs/validation.md.
library(agetest)
source("validation/scenarios.R")
core <- asNamespace("agetest")
options(agetest.threads = 1, width = 200)
arguments <- commandArgs(trailingOnly = TRUE)

# Both ages sit where every scenario has units at risk.
ages <- list(tau = 0.5, t0 = 0.5)
catalogue <- ageing_tests()
specs <- unlist(recursive = FALSE, lapply(catalogue$id, function(id) {
  test <- catalogue[catalogue$id == id, ]
  lapply(c("class", if (!is.na(test$dual)) "dual"), function(alternative) {
    do.call(test_spec, c(id, ages[names(ages) %in% test$parameter],
                         alternative = alternative))
  })
}))
ids <- vapply(specs, `[[`, "", "id")
signs <- ifelse(vapply(specs, core$rejecting_tail, "") == "upper", 1, -1)
declared <- lapply(specs, core$declaration)
takes_age <- vapply(declared, core$takes_age, TRUE)
sees_spread <- vapply(declared, `[[`, TRUE, "sees_spread")

# Most duals read the other tail of the same statistic.
statistics <- lapply(specs, function(spec) core$core_statistic(spec))
keys <- paste(ids, lapply(statistics, `[[`, "parameters"))

# A p-value is at most 0.05 exactly when the statistic passes its critical
# value. Reusing those is what makes millions of tests affordable.
critical_for <- function(failures) {
  is_usable <- !takes_age &
    failures >= vapply(declared, `[[`, 0, "min_failures")
  is_exact <- !vapply(lapply(declared, `[[`, "exact"), is.null, TRUE)
  columns <- which(is_usable & !is_exact & !duplicated(keys))
  values <- core$cpp_simulate(
    core$spacings_model(statistics[columns], failures),
    core$engine_settings(core$draw_seed(), 19999, 2)
  )
  vapply(seq_along(specs), function(i) {
    if (!is_usable[i]) {
      return(NA_real_)
    }
    law <- if (is_exact[i]) core$formula_law(specs[[i]], failures, "exact") else
      core$simulated_law(values[, match(keys[i], keys[columns])])
    law$critical(0.05, core$rejecting_tail(specs[[i]]))
  }, 0)
}
set.seed(1)
critical <- c(list(NULL, NULL), lapply(3:100, critical_for))

# With 39 null samples, a valid bootstrap has size 0.05 exactly.
bootstrap_rejects <- function(own, prepared, statistic) {
  spec <- specs[[own[1]]]
  setting <- core$null_setting(
    spec, list(prepared = prepared, age = core$plain_age(spec) / prepared$scale)
  )
  null <- core$cpp_simulate(core$setting_model(spec, setting),
                            core$engine_settings(core$draw_seed(), 39, 1))
  null <- null[!is.na(null)]
  vapply(signs[own], function(sign) {
    (1 + sum(sign * null >= sign * statistic)) / (length(null) + 1) <= 0.05
  }, TRUE)
}

rejections <- function(x, rounding) {
  records <- core$read_records(x)
  prepared <- core$prepare_sample(
    core$take_rows(records, seq_along(records$exit)),
    core$read_rounding(rounding), NULL, 3
  )
  for (i in which(takes_age)) statistics[[i]]$age <- 0.5 / prepared$scale
  values <- core$cpp_evaluate(prepared$lifetimes, statistics[!duplicated(keys)])
  values <- values[match(keys, unique(keys))]
  rejects <- signs * values > signs * critical[[prepared$failures]]
  bootstraps <- (takes_age | (sees_spread & rounding != "none")) &
    !is.na(values)
  for (own in split(which(bootstraps), keys[bootstraps])) {
    rejects[own] <- bootstrap_rejects(own, prepared, values[own[1]])
  }
  rejects
}

measure <- function(name, draw, n, samples) {
  set.seed(sum(utf8ToInt(name)) + n)
  rounding <- c(attr(draw, "rounding"), "none")[1]
  rejected <- replicate(samples, tryCatch(
    rejections(draw(n), rounding),
    agetest_too_few_failures = function(condition) rep(NA, length(specs))
  ))
  data.frame(scenario = name, n, samples, test = vapply(specs, format, ""),
             id = ids, size = rowMeans(rejected, na.rm = TRUE))
}

plan <- function(scenarios, n, samples) {
  unlist(recursive = FALSE, lapply(names(scenarios), function(name) {
    lapply(n, function(n) {
      list(name = name, draw = scenarios[[name]], n = n, samples = samples)
    })
  }))
}
runs <- c(plan(list(complete = rexp), c(5, 10, 20, 50, 100), 10000),
          plan(censoring_scenarios, 30, 5000),
          plan(censoring_scenarios, 100, 10000),
          plan(rounding_scenarios, c(30, 100), 4000),
          plan(combined_scenarios, 100, 1000))
if (length(arguments) > 0) {
  runs <- Filter(function(run) grepl(arguments[1], run$name), runs)
}
sizes <- parallel::mclapply(runs, function(run) {
  if (length(arguments) > 1) run$samples <- as.numeric(arguments[2])
  do.call(measure, run)
}, mc.cores = 2, mc.preschedule = FALSE)

# A discrete statistic cannot use all of its level, so has no lower bound.
discrete <- c("ifr:proschan_pyke", "ifr:ahmad_1975", "ifra",
              "nbu:hollander_proschan")
digest <- function(run) {
  span <- function(sizes) {
    paste(sprintf("%.3f", range(sizes)), collapse = " to ")
  }
  is_aarset <- run$id == "bathtub:aarset"
  is_count <- run$id %in% discrete
  data.frame(
    Data = run$scenario[1], Units = run$n[1], Samples = run$samples[1],
    `Continuous statistics` = span(run$size[!is_aarset & !is_count]),
    Counts = span(run$size[is_count]),
    `Aarset, at most` = sprintf("%.3f", max(run$size[is_aarset])),
    check.names = FALSE
  )
}
print(knitr::kable(do.call(rbind, lapply(sizes, digest))))

all <- do.call(rbind, sizes)
margin <- ifelse(all$n < 100 | grepl("rounded", all$scenario), 0.02, 0.01)
has_no_floor <- all$id == "bathtub:aarset" |
  (all$id %in% discrete & all$scenario == "complete")
is_outside <- all$size > 0.05 + margin |
  (all$size < 0.05 - margin & !has_no_floor)
cat("\nOutside 0.03 to 0.07, or 0.04 to 0.06 for 100 exact times:\n")
print(all[is_outside, c("scenario", "n", "test", "size")], row.names = FALSE)
