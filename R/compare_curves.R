# The ratio of hazards at each age, from a separate curve for each group.

# The groups' curves, or NULL if none can be fitted. `observed` is the pooled
# sample, whose grid they share.
fit_group_curves <- function(samples, observed, name, level, coarseness,
                             form) {
  input <- list(samples = samples, data_name = name, ungrouped = 0)
  fit <- function(sample, name) {
    if (isFALSE(observed$grid$has_several_steps) && observed$grid$step > 0) {
      sample$resolution <- observed$grid$step * observed$scale
    }
    fit_hazard(observe_sample(sample, max(failures_needed(form), 1)), name,
               level, coarseness, form)
  }
  tryCatch(for_each_sample(input, fit, "hazard_curve_groups"),
           agetest_error = function(fault) {
             if (!inherits(fault, unanalysable)) stop(fault)
           })
}

# For each group that has a ratio by age, one kind of unit, coded for its `own`
# curve and for the reference's. Its covariates are the mean of the pooled
# patterns that both curves can describe.
shared_units <- function(curves, base, observed) {
  if (is.null(curves) || !is_analysed(curves)[base]) {
    return(list())
  }
  others <- analysed(curves[-base])
  if (is.null(observed$adjustment)) {
    return(lapply(others, function(curve) {
      list(own = numeric(), reference = numeric())
    }))
  }
  counts <- sum_by_pattern(observed$rows$count, observed$rows$pattern)
  reference <- coded_patterns(curves[[base]]$adjustment, observed$patterns)
  units <- lapply(others, function(curve) {
    own <- coded_patterns(curve$adjustment, observed$patterns)
    is_shared <- own$is_known & reference$is_known
    if (any(is_shared)) {
      lapply(list(own = own, reference = reference), function(coded) {
        as.vector(prop.table(counts[is_shared]) %*%
                    coded$covariates[is_shared, , drop = FALSE])
      })
    }
  })
  units[lengths(units) > 0]
}

# The `covariates` of `patterns` as a fit coded its own, and whether the fit can
# tell each one's effect.
coded_patterns <- function(adjustment, patterns) {
  full <- t((t(design_matrix(adjustment, patterns)) - adjustment$centre) /
              adjustment$scale)
  covariates <- full[, adjustment$terms, drop = FALSE]
  is_known <- rowSums(abs(full - covariates %*% adjustment$aliases) > 1e-5) == 0
  for (name in names(adjustment$levels)) {
    is_known <- is_known & patterns[[name]] %in% adjustment$levels[[name]]
  }
  list(covariates = covariates, is_known = is_known)
}

# The ages at which both curves rest on data, or NULL.
shared_ages <- function(pair) {
  ages <- vapply(pair, `[[`, numeric(3), "ages")
  span <- c(max(ages["first_failure", ]), min(ages["to", ]))
  if (span[1] < span[2]) span
}

# By default, at enough ages to draw it on either kind of axis.
ratios_by_age <- function(comparison, ages = NULL) {
  tables <- lapply(comparison$hazard_ratios$term, function(term) {
    units <- comparison$shared_units[[term]]
    pair <- unclass(comparison$curves)[c(term, comparison$reference)]
    span <- if (!is.null(units)) shared_ages(pair)
    at <- as.double(ages %||% if (!is.null(span)) ages_to_draw(span))
    limits <- matrix(NA_real_, length(at), 3,
                     dimnames = list(NULL, c("estimate", "lower", "upper")))
    is_covered <- if (!is.null(span)) at >= span[1] & at <= span[2]
    if (any(is_covered)) {
      limits[is_covered, ] <- ratio_limits(pair, units, at[is_covered],
                                           comparison$level)
    }
    data.frame(term = rep(term, length(at)), age = at, limits)
  })
  do.call(rbind, tables)
}

ages_to_draw <- function(span) {
  shares <- 1:49 / 50
  sort(c(span, span[1] + diff(span) * shares,
         exp(log(span[1]) + diff(log(span)) * shares)))
}

ratio_limits <- function(pair, units, ages, level) {
  logs <- Map(function(curve, unit, stream) {
    life_values(curve, "log_hazard", ages, unit, level, stream = stream)
  }, pair, units, 0:1)
  exp(limits_of(logs[[1]] - logs[[2]], level))
}
