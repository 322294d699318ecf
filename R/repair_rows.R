# From a log of repairs to what was observed. Each of its records has the ages
# of its system's watch as `entry` and `age_now`, and that system's number as
# `id`.

# `x` is records, a sample, or a result.
is_repaired <- function(x) {
  !is.null(x[["system_names"]]) || isTRUE(x[["is_repaired"]])
}

unit_word <- function(x) {
  if (is_repaired(x)) "system" else "unit"
}

# Refuses `what`, if `x` is of repaired systems.
check_not_repaired <- function(x, what, instead = NULL) {
  if (is_repaired(x)) {
    abort("repaired_systems", what, " has no meaning for systems that are ",
          "repaired, since they fail again and again. ", instead %||% paste(
            "For their rate of failures and its mean count, use predict() with",
            "`type = \"hazard\"` or `\"cumulative_hazard\"`."
          ))
  }
}

# `chosen` are the rows of any `subset`, and `given` names other arguments that
# have a value for each row.
check_log <- function(records, groups, chosen, is_taken, given) {
  if (!is_repaired(records)) {
    return(invisible())
  }
  if (!is_taken) {
    check_not_repaired(records, "A test on lifetimes", paste(
      "For a trend, use trend_test() or ageing_profile(). To compare groups,",
      "give them to hazard_curve() as `adjust`."
    ))
  }
  unused <- c(given, if (records$rounding$direction != "none") "rounding")
  if (length(unused) > 0) {
    abort("bad_argument", "`", unused[1], "` has no use with a log of ",
          "repairs, in which each row is one failure of a named system at a ",
          "given age.")
  }
  first <- match(records$id, records$id)
  kept <- tabulate(first[which(records$upper < Inf)], length(first))[first]
  is_thinned <- kept != records$logged
  if (any(is_thinned, na.rm = TRUE)) {
    warn("partial_log",
         "Rows were dropped or repeated after the log was read: system ",
         records$system_names[records$id[which(is_thinned)[1]]], " has not ",
         "the failures that it had, but is still taken as watched throughout. ",
         "Change the sheet, with `from` and `to`, and read it again.")
  }
  columns <- c(groups, records$covariates, if (!is.null(chosen)) {
    list(subset = seq_along(first) %in% chosen)
  })
  for (name in names(columns)) {
    values <- as.matrix(unclass(columns[[name]]))
    own <- values[first, , drop = FALSE]
    differs <- rowSums(values != own | is.na(values) != is.na(own),
                       na.rm = TRUE)
    refuse_rows(
      differs > 0 & !is.na(records$id), "bad_argument", NULL,
      "`", name, "` must be the same in all of a system's rows, but changes ",
      "in ",
      advice = paste("To count only some failures, blank the others' `time`.",
                     "Then every system stays in, for all of its watch.")
    )
  }
}

# Like observe_sample(). Its `rows` are the systems' watches. It also has the
# `systems`, and their `repairs`, with ages that are divided by its `scale`.
observe_repairs <- function(sample, min_failures) {
  sample <- number_patterns(sample)
  is_first <- !duplicated(sample$id)
  is_failure <- sample$upper < Inf
  system <- match(sample$id[is_failure], sample$id[is_first])
  watches <- take_rows(sample, which(is_first))
  watches$lower <- watches$age_now
  watches$upper[] <- Inf
  watches$units <- sum(is_first)
  check_failures(length(system), min_failures, watches)
  if (max(watches$lower - watches$entry, 0) == 0) {
    abort("no_exposure", "No system was watched for any time.")
  }
  scale <- 2^floor(log2(max(watches$lower)))
  watches <- rescale(watches, scale)
  observed <- observe_rows(replace(watches, "coding", NULL), watches)
  observed$failures <- length(system)
  used <- unique(watches$pattern %||% 1L)
  observed$systems <- list(
    name = sample$system_names[watches$id], from = watches$entry,
    to = watches$lower, failures = tabulate(system, watches$units),
    pattern = rep_len(match(watches$pattern %||% 1L, used), watches$units)
  )
  observed$repairs <- list(system = system,
                           age = after_birth(sample$upper[is_failure] / scale,
                                             watches$lower[system]))
  if (!is.null(sample$coding)) {
    design <- make_design(sample$patterns[used, , drop = FALSE], sample$coding,
                          tabulate(observed$systems$pattern))
    observed$covariates <- design$covariates
    observed$adjustment <- c(design$adjustment, left_out = 0)
    check_terms(observed)
  }
  observed
}

# A failure at age 0 was rounded to it, and goes to the middle of what that
# allows. `ends` are those of the failures' watches.
after_birth <- function(ages, ends) {
  if (min(ages, 1) > 0) {
    return(ages)
  }
  replace(ages, ages == 0, min(diff(sort(unique(c(ages, ends))))) / 4)
}

# Ages that tie were rounded, and a curve could fit them with spikes. So they
# are spread evenly, half way to the nearest other age and within their watches.
spread_ties <- function(repairs, systems) {
  from <- systems$from[repairs$system]
  to <- systems$to[repairs$system]
  order <- order(repairs$age, to, from, method = "radix")
  ages <- repairs$age[order]
  starts <- which(c(TRUE, diff(ages) > 0))
  counts <- diff(c(starts, length(ages) + 1))
  gaps <- diff(c(0, ages[starts], Inf))
  half <- rep(pmin(gaps[-1], gaps[-length(gaps)]) / 2 * (counts > 1), counts)
  lower <- pmax(ages - half, from[order])
  list(system = repairs$system[order],
       age = lower + (pmin(ages + half, to[order]) - lower) *
         (sequence(counts) - 0.5) / rep(counts, counts))
}

# More failures than this are put in bins for the draws, half of them even in
# rank and half in log age. That moves no limit.
most_repair_rows <- 2000

# The failures' `age`, `count` and `pattern`.
failure_rows <- function(repairs, systems, most = most_repair_rows) {
  rows <- list(age = repairs$age, count = rep(1, length(repairs$age)),
               pattern = systems$pattern[repairs$system])
  if (length(rows$age) <= most) {
    return(rows)
  }
  logs <- log(rows$age)
  shares <- seq_len(most / 2) / (most / 2)
  cuts <- sort(c(sort(logs, method = "radix")[shares * length(logs)],
                 min(logs) + shares * diff(range(logs))))
  key <- findInterval(logs, cuts) + (most + 1) * rows$pattern
  sums <- unname(rowsum(cbind(1, logs), key, reorder = FALSE))
  list(age = exp(sums[, 2] / sums[, 1]), count = sums[, 1],
       pattern = rows$pattern[!duplicated(key)])
}

# What the core fits, if the systems' rates have this `variance`.
repair_data <- function(observed, failures, variance) {
  systems <- observed$systems
  list(
    rows = list(
      entry = c(failures$age, systems$from),
      lower = c(failures$age, systems$to),
      upper = c(failures$age, systems$to + Inf),
      count = c(failures$count, 1 + variance * systems$failures),
      pattern = c(failures$pattern, systems$pattern)
    ),
    covariates = observed$covariates, variance = variance
  )
}

# Nelson's mean cumulative count at each failure. Each failure is
# shared among the systems then watched, by their `weights`.
nelson_counts <- function(ages, from, to, weights = rep(1, length(to))) {
  ages <- sort(ages, method = "radix")
  up_to <- function(ends, limits, ...) {
    order <- order(ends)
    c(0, cumsum(weights[order]))[findInterval(limits, ends[order], ...) + 1]
  }
  watched <- up_to(from, ages * (1 + 1e-12)) -
    up_to(to, ages * (1 - 1e-12), left.open = TRUE)
  list2DF(list(age = ages, count = cumsum(1 / watched)))
}
