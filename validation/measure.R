# What the studies of size and power share. They call the package's own steps,
# and not its exported functions, so that all tests can share each sample's
# reduction, critical values and bootstrap replicates.
library(agetest)
source("validation/tables.R")
core <- asNamespace("agetest")
options(agetest.threads = 1)

catalogue <- ageing_tests()
specs <- unlist(recursive = FALSE, lapply(catalogue$id, function(id) {
  test <- catalogue[catalogue$id == id, ]
  lapply(c("class", if (!is.na(test$dual)) "dual"), function(alternative) {
    age <- list(tau = 1, t0 = 1)[intersect(test$parameter, c("tau", "t0"))]
    do.call(test_spec, c(id, age, alternative = alternative))
  })
}))
ids <- vapply(specs, `[[`, "", "id")
# The variable TESTS, a pattern of ids, picks the tests whose size is measured.
chosen_ids <- grep(Sys.getenv("TESTS"), unique(ids), value = TRUE)
names(specs) <- paste0(ids, ifelse(duplicated(ids), " (dual)", ""))
signs <- ifelse(vapply(specs, core$rejecting_tail, "") == "upper", 1, -1)

# Most duals read the other tail of the same statistic.
statistics <- lapply(unname(specs), core$core_statistic, pivots = TRUE)
keys <- paste(ids, lapply(statistics, `[[`, "parameters"))
is_first <- !duplicated(keys)
column_of <- match(keys, keys[is_first])
statistics <- statistics[is_first]
declared <- lapply(specs[is_first], core$declaration)
takes_age <- vapply(declared, core$takes_age, TRUE)
# The tests of one sort have their nulls found in the same way.
sorts <- split(seq_along(declared), vapply(declared, function(each) {
  paste(each[c("sees_spread", "on_spacings", "needs_density",
               "reads_extremes")],
        core$takes_age(each), collapse = " ")
}, ""))

observe <- function(x, ..., rounding = "none", data, weights, id, adjust) {
  core$observe_sample(core$read_samples(environment())$samples[[1]], 3)
}

remembering <- function(compute) {
  known <- new.env()
  function(...) {
    key <- paste(..., collapse = " ")
    if (is.null(known[[key]])) assign(key, compute(...), known)
    known[[key]]
  }
}

simulate_model <- function(model, replicates) {
  settings <- core$engine_settings(core$draw_seed(), replicates, 1)
  core$cpp_simulate(model, settings)
}

# A p-value is at most 0.05 exactly when the statistic passes its critical
# value.
critical_for <- remembering(function(size) {
  is_exact <- !vapply(lapply(declared, `[[`, "exact"), is.null, TRUE)
  is_usable <- ids[is_first] %in% chosen_ids & !takes_age &
    size >= vapply(declared, `[[`, 0, "min_failures")
  columns <- which(is_usable & !is_exact)
  values <- if (length(columns) > 0) {
    simulate_model(core$spacings_model(statistics[columns], size),
                   if (size > 60) 4999 else 39999)
  }
  unlist(Map(function(spec, column) {
    if (!is_usable[column]) {
      return(NA_real_)
    }
    law <- if (is_exact[column]) core$formula_law(spec, size, "exact") else
      core$simulated_law(values[, match(column, columns)])
    law$critical(0.05, core$rejecting_tail(spec))
  }, specs, column_of))
})

pivoted <- remembering(function(size, least, most) {
  is_chosen <- ids[is_first] %in% chosen_ids
  replace(statistics, is_chosen, lapply(statistics[is_chosen], core$with_pivot,
                                        size, c(least, most)))
})

# The chance that a test with so few replicates rejects, if ties with the level
# are drawn by lot. With a valid null that is 0.05, however few they are.
chance_of_rejecting <- function(values, null) {
  beyond <- colSums(null >= rep(values - 1e-12 * abs(values),
                                each = nrow(null)), na.rm = TRUE)
  chance <- pmin(pmax(0.05 * (colSums(!is.na(null)) + 1) - beyond, 0), 1)
  replace(chance, is.na(values), NA)
}

null_kinds <- function(observed) {
  kinds <- character(length(declared))
  traits <- core$sample_traits(observed, observed$failures)
  for (sort in sorts) {
    spec <- specs[is_first][[sort[1]]]
    kinds[sort] <- tryCatch({
      core$check_suited(spec, observed)
      null <- core$choose_null(traits, spec, "simulated")
      if (null == "bootstrap") null else "spacings"
    }, agetest_unsuited_test = function(condition) "refused")
  }
  kinds
}

# For each test and direction, the chance that its default p-value is at most
# 0.05. `age` is for `tau` and `t0`. Only the tests with these `ids` are run.
rejections <- function(observed, age, replicates = 19, wanted = ids) {
  kinds <- null_kinds(observed)
  kinds[!ids[is_first] %in% intersect(wanted, chosen_ids)] <- "refused"
  for (i in which(takes_age)) statistics[[i]]$age <- age / observed$scale
  is_run <- kinds != "refused"
  found <- core$cpp_evaluate(observed, statistics[is_run])
  values <- ages <- rep(NA_real_, length(kinds))
  values[is_run] <- found$values
  ages[is_run] <- found$ages
  is_tabled <- kinds == "spacings" & !takes_age
  chances <- rep(NA_real_, length(specs))
  if (any(is_tabled)) {
    chances <- as.double(signs * values[column_of] >
                           signs * critical_for(found$size))
  }
  for (kind in unique(kinds[is_run & !is_tabled])) {
    columns <- which(kinds == kind & !is_tabled)
    setting <- core$new_setting(kind, observed, found$size)
    if (any(columns %in% which(!takes_age)) && !is.null(setting$sizes)) {
      statistics <- pivoted(found$size, setting$sizes[1], setting$sizes[2])
    }
    setting$sizes <- NULL
    for (i in which(takes_age)) statistics[[i]]$age <- ages[i]
    null <- simulate_model(core$null_model(statistics[columns], setting),
                           replicates)
    own <- which(column_of %in% columns)
    chances[own] <- chance_of_rejecting(
      signs[own] * values[column_of[own]],
      rep(signs[own], each = replicates) *
        null[, match(column_of[own], columns), drop = FALSE]
    )
  }
  stats::setNames(chances, names(specs))
}

# The directions that the profile locates, and the one that it gives overall.
profile_claims <- function(observed, replicates = 199) {
  settings <- core$engine_settings(core$draw_seed(), replicates, 1)
  located <- core$find_intervals(observed, 0.95, settings)$direction
  settings$replicates <- 99
  overall <- core$overall_trend(observed, "fine", 0.95, settings)$direction
  c(rise = "rising" %in% located, fall = "falling" %in% located,
    located = length(located) > 0, rising = overall == "rising",
    falling = overall == "falling", overall = overall != "none")
}

# The mean of `measure` over samples from `draw`, less those that cannot be
# analysed.
average <- function(samples, draw, measure) {
  refused <- function(condition) {
    if (!inherits(condition, core$unanalysable)) stop(condition)
  }
  rowMeans(do.call(cbind, lapply(seq_len(samples), function(i) {
    tryCatch(measure(draw()), agetest_error = refused)
  })), na.rm = TRUE)
}

# Counts are discrete, and cannot use all of their level in small samples.
is_count <- ids %in% c("ifr:proschan_pyke", "ifr:ahmad_1975", "ifra",
                       "nbu:hollander_proschan", "bathtub:aarset")

# The least and the greatest size in each group of tests.
digest_sizes <- function(sizes) {
  limits <- function(is_own) {
    share(stats::quantile(sizes[is_own], 0:1, na.rm = TRUE, names = FALSE))
  }
  if (nzchar(Sys.getenv("EVERY_TEST"))) print(sort(round(sizes, 3)))
  is_aged <- takes_age[column_of]
  smooth <- limits(!is_count & !is_aged)
  aged <- limits(is_aged)
  columns(`Smooth min` = smooth[1], `Smooth max` = smooth[2],
          `With an age min` = aged[1], `With an age max` = aged[2],
          `Counts max` = limits(is_count)[2])
}

# Power against a Weibull `shape`, beside that of the likelihood ratio with its
# exact critical value. `draw` takes the shape.
compare_power <- function(draw, shape, samples) {
  root <- function(observed) core$cpp_weibull_shape(observed, numeric())$root
  null <- unlist(replicate(2 * samples, simplify = FALSE, tryCatch(
    root(draw(1)), agetest_error = function(condition) NULL
  )))
  critical <- stats::quantile(null, 0.95)
  tests <- c("ifr", "ifr:ttt", "ifr:cox_oakes")
  power <- average(samples, function() draw(shape), function(observed) {
    c(rejections(observed, 1, 199, tests)[tests], root(observed) > critical)
  })
  names(power) <- c(tests, "Likelihood ratio")
  columns(Samples = samples, as.list(share(power)))
}
