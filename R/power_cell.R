# One cell of a power study: draws its samples and counts the rejections.

# Returns sums over the samples. `rejections`, `squares` and the columns of
# `shifts` have an entry for each test and level, with the level varying
# fastest. `memo` caches rejection rules between cells, which is safe because
# they depend only on the study's seed.
run_cell <- function(cell, design, threads, progress, memo) {
  settings <- engine_settings(cell$seed, cell$nsim, threads, progress)
  traits <- cell_traits(cell, settings)
  is_bootstrapped <- vapply(design$specs, function(spec) {
    choose_null(traits, spec, design$null, design$B) == "bootstrap"
  }, TRUE, USE.NAMES = FALSE)
  # The engine finds the p-value of each sample for a test that takes an age.
  is_nested <- vapply(design$statistics, `[[`, 0, "bootstrap") > 0
  resamples <- is_bootstrapped & !is_nested
  statistics <- Map(replace, design$statistics, "resamples", is_bootstrapped)
  statistics[resamples] <- lapply(design$specs[resamples], function(spec) {
    with_pivot(core_statistic(spec, pivots = TRUE), cell$n, c(0, cell$n))
  })
  samples <- with_r_stream(cell$stream, simulate_samples(
    statistics, cell$n, cell$law, cell$censoring, settings
  ))
  failures <- rep_len(samples$failures, cell$nsim)
  sizes <- rep_len(samples$size, cell$nsim)
  strata <- if (length(samples$size) == 1) list(seq_len(cell$nsim)) else
    split(seq_len(cell$nsim), as.integer(sizes))
  settings$seed <- cell$null_seed
  design$has_one_size <- has_fixed_failures(cell$censoring)
  own_rules <- unconditional_rules(design, cell, settings)
  own_rules[resamples] <- resampled_rules(statistics[resamples],
                                          design$specs[resamples], design, cell,
                                          settings)
  counts <- lapply(strata, function(rows) {
    rules <- if (all(resamples)) own_rules else
      rules_for(sizes[rows[1]], design, settings, memo)
    rules[lengths(own_rules) > 0] <- Filter(length, own_rules)
    do.call(cbind, lapply(seq_along(rules), function(i) {
      count_rejections(samples$values[rows, i], rules[[i]], design$alpha)
    }))
  })
  shifts <- do.call(rbind, lapply(counts, function(count) count[3, ]))
  # Under an unconditional rule, all samples share one critical value.
  is_shared <- rep(lengths(own_rules) > 0, each = length(design$alpha))
  shifts <- rbind(sweep(shifts, 2, !is_shared, `*`),
                  colSums(shifts) * is_shared)
  rownames(shifts) <- c(sizes[vapply(strata, `[`, 0, 1)], "all")
  total <- Reduce(`+`, counts)
  list(rejections = total[1, ], squares = total[2, ], shifts = shifts,
       failures = sum(failures), undefined = colSums(is.na(samples$values)))
}

# A column per level: the rejections, their squares, and how far one standard
# error in the critical value would move them.
count_rejections <- function(values, rule, alpha) {
  if (anyNA(values)) values <- values[!is.na(values)]
  counts <- matrix(0, 3, length(alpha))
  for (side in rule) {
    signed <- side$sign * values
    above <- matrix(
      cpp_count_above(signed, c(side$critical, side$looser, side$stricter)),
      length(alpha)
    )
    beyond <- above[, 1]
    tied <- if (!any(side$chance > 0)) 0 else
      length(values) - beyond - cpp_count_above(-signed, -side$critical)
    shift <- if (is.null(side$looser)) 0 else
      (above[, 2] - above[, 3]) * side$error_per_width
    counts <- rbind(counts[1, ] + beyond + side$chance * tied,
                    counts[2, ] + beyond + side$chance^2 * tied,
                    sqrt(counts[3, ]^2 + shift^2))
  }
  counts
}

# A rule has an entry per tail. It rejects where `sign * statistic` exceeds
# `critical`, and with probability `chance` where it equals it.
# `null` is a law, or simulated values.
rejection_rule <- function(spec, null, design) {
  sides <- rejecting_sides(spec)
  level <- design$alpha / length(sides)
  lapply(sides, function(side) {
    if (is.numeric(null)) simulated_rule(null, side, level, design) else
      rule_at(null$critical(level, side), null, side, level, design)
  })
}

rule_at <- function(critical, law, side, level, design) {
  chance <- 0
  if (design$randomised) {
    size <- beyond(law, critical, side)
    at <- law$tail(critical, side) - size
    chance <- ifelse(at > 0, pmin(pmax((level - size) / at, 0), 1), 0)
  }
  list(sign = side_sign(side), critical = side_sign(side) * critical,
       chance = chance)
}

# Adds the critical values two standard errors to either side.
simulated_rule <- function(values, side, level, design) {
  size <- length(values)
  sign <- side_sign(side)
  check_resolvable(min(level), size)
  error <- sqrt(level * (1 - level) / size)
  levels <- cbind(level, pmin(level + 2 * error, 1), pmax(level - 2 * error, 0))
  extremes <- sign * cpp_upper_tail(sign * values, max(levels) * size + 2)
  law <- simulated_law(extremes, size)
  bounds <- matrix(law$critical(levels, side), ncol = 3)
  c(rule_at(bounds[, 1], law, side, level, design),
    list(looser = sign * bounds[, 2], stricter = sign * bounds[, 3],
         error_per_width = error / (levels[, 2] - levels[, 3])))
}

# The rule of each test for samples with this many spacings.
rules_for <- function(size, design, settings, memo) {
  key <- paste(size, design$has_one_size)
  if (is.null(memo[[key]])) {
    memo[[key]] <- make_rules(size, design, settings)
  }
  memo[[key]]
}

make_rules <- function(size, design, settings) {
  kinds <- unlist(Map(rule_kind, design$specs, design$statistics,
                      MoreArgs = list(size = size, design = design)))
  settings$seed <- derive_seed(settings$seed, size)
  values <- vector("list", length(kinds))
  # A user's statistic is slow, and must not cut the others' replicates.
  simulated <- which(kinds == "simulated")
  is_own <- vapply(design$specs[simulated], is_custom, TRUE)
  for (group in split(simulated, is_own)) {
    costs <- vapply(design$specs[group], function(spec) {
      declaration(spec)$cost(size)
    }, 0)
    settings$replicates <- null_replicates(design, max(costs))
    null <- simulate_model(spacings_model(design$statistics[group], size),
                           settings)
    values[group] <- lapply(seq_along(group), function(i) null[, i])
  }
  Map(function(spec, kind, null) {
    switch(kind,
      none = list(),
      # The engine has already turned the statistic into a p-value.
      bootstrap = list(list(sign = -1, critical = -design$alpha * (1 + 1e-9),
                            chance = 0)),
      simulated = rejection_rule(spec, null, design),
      rejection_rule(spec, formula_law(spec, size, kind), design)
    )
  }, design$specs, kinds, values)
}

rule_kind <- function(spec, statistic, size, design) {
  if (size < statistic$min_failures || is_unconditional(spec)) {
    return("none")
  }
  if (statistic$bootstrap > 0) "bootstrap" else
    choose_null(null_traits(size), spec, design$null, design$B)
}

# Random censoring needs a critical value for each number of failures. Each can
# use fewer replicates, since their errors average out.
null_replicates <- function(design, cost) {
  least <- max(999, replicates_for(design$alpha, 20))
  design$B %||% if (design$has_one_size) {
    affordable_replicates(cost, least)
  } else {
    affordable_replicates(30 * cost, least, most = 9999)
  }
}

# A published form that works on the censored times themselves has one critical
# value: that of exponential lifetimes with mean 1, censored in the same way.
is_unconditional <- function(spec) {
  depends_on_unit(spec) && !declaration(spec)$on_spacings
}

unconditional_rules <- function(design, cell, settings) {
  lapply(design$specs, function(spec) {
    if (!is_unconditional(spec)) {
      return(NULL)
    }
    settings$replicates <- design$B %||%
      affordable_replicates(5 * declaration(spec)$cost(cell$n))
    values <- with_r_stream(
      parallel::nextRNGSubStream(cell$stream),
      simulate_null(spec, cell$n, cell$censoring, settings)
    )
    rejection_rule(spec, values, design)
  })
}

# The traits of a typical sample of this cell, for choose_null().
cell_traits <- function(cell, settings) {
  kind <- cell$censoring$kind %||% "none"
  failures <- last_failure(cell$censoring, cell$n)
  has_ends <- kind %in% c("time", "random")
  if (has_ends) {
    settings$replicates <- min(cell$nsim, 200)
    failures <- mean(with_r_stream(cell$stream, simulate_samples(
      list(), cell$n, cell$law, cell$censoring, settings
    ))$failures)
  }
  null_traits(
    failures, if (kind == "inspections") "wide" else "exact",
    feels_stop = has_ends && is_felt_stop(failures, cell$n, kind == "time"),
    is_complete = has_fixed_failures(cell$censoring) && failures == cell$n
  )
}

# One bootstrap replicate from each of many samples gives critical values for
# them all (Giacomini, Politis and White, 2013).
resampled_rules <- function(statistics, specs, design, cell, settings) {
  if (length(specs) == 0) {
    return(list())
  }
  settings$replicates <- design$B %||%
    max(min(2 * design$nsim, 99999), 1999, replicates_for(design$alpha, 20))
  values <- with_r_stream(
    parallel::nextRNGSubStream(cell$stream),
    simulate_samples(statistics, cell$n, cell$law, cell$censoring, settings,
                     resamples = TRUE)$values
  )
  lapply(seq_along(specs), function(i) {
    defined <- values[!is.na(values[, i]), i]
    # If the statistic is so rarely defined, the test gets no rule and never
    # rejects.
    if (length(defined) >= replicates_for(design$alpha, 2)) {
      rejection_rule(specs[[i]], defined, design)
    }
  })
}
