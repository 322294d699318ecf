# The life model of repaired systems. Each system's rate is the common one times
# a factor, which has a gamma law with mean 1 and some *variance*.

# The prior of that variance: the chance that it is 0, and otherwise the mean of
# its root, which is exponential. With more belief in systems that are alike,
# limits from two or three unlike ones cover under 0.9 in validation/repairs.R.
variance_prior <- c(alike = 0.15, spread = 1.2)

# The draws come from a fit for each of these slices of its posterior.
variance_slices <- c(0, 0.25, 0.5, 0.72, 0.88, 0.96, 0.99, 1)

# The estimate takes the systems as alike unless a test at this level rejects
# that. It is one-sided, as is that of a cured share.
unlike_level <- 0.025

are_unlike <- function(variation) isTRUE(variation$p.value < unlike_level)

# The model has the `variation` between the systems. Its `parts` are the fits
# that give its draws.
fit_repair_model <- function(observed, form) {
  if (form$cure) {
    check_not_repaired(observed$sample, "A cured share",
                       "Their rates are already allowed to differ.")
  }
  systems <- observed$systems
  is_spline <- form$law == "spline"
  repairs <- if (is_spline) spread_ties(observed$repairs, systems) else
    observed$repairs
  few <- failure_rows(repairs, systems)
  fit_at <- function(variance, failures = few) {
    fit_in_core(repair_data(observed, failures, variance), form)
  }
  variation <- find_variation(observed, fit_at)
  variance <- if (are_unlike(variation)) variation$likeliest else 0
  model <- fit_at(variance, if (is_spline) few else
    failure_rows(repairs, systems, Inf))
  if (!is_spline) {
    model$log_likelihood <- model$log_likelihood +
      sum(gamma_constants(systems$failures, variance))
  }
  slices <- variation$slices
  model$parts <- Map(function(variance, weight) {
    c(fit_at(variance), weight = weight)
  }, slices$variance, slices$weight)
  model$variation <- variation
  model
}

# A fit that takes the systems as very unlike is right whatever their variance,
# if noisy. So the search starts there, and goes round twice.
find_variation <- function(observed, fit_at) {
  systems <- observed$systems
  kept <- which(systems$to > systems$from)
  # So many systems tell the variance to a few per cent.
  kept <- kept[unique(round(seq(1, length(kept), length.out = 4000)))]
  design <- cbind(1, observed$covariates)[systems$pattern[kept], , drop = FALSE]
  design <- design[, independent_columns(design), drop = FALSE]
  if (nrow(design) == ncol(design) || sum(systems$failures[kept]) < 2) {
    return(list(likeliest = NA_real_, p.value = NA_real_,
                slices = data.frame(variance = 0, weight = 1)))
  }
  variation <- list(likeliest = 1)
  for (round in 1:2) {
    model <- fit_at(variation$likeliest)
    if (model$family == "spline") model <- with_new_draws(model, 100)
    expected <- watched_hazards(model, systems, observed$covariates)
    variation <- variance_posterior(systems$failures[kept], expected[kept],
                                    design)
  }
  variation
}

# Each system's failures, as the estimate expects of one with a factor of 1.
watched_hazards <- function(model, systems, covariates) {
  effects <- estimated_effects(model, covariates)[systems$pattern]
  pmax(estimated_hazards(model, systems$to, effects) -
         estimated_hazards(model, systems$from, effects), 1e-300)
}

# The part of a system's log likelihood that its hazard does not enter.
gamma_constants <- function(failures, variance) {
  if (variance == 0) 0 else
    lgamma(1 / variance + failures) - lgamma(1 / variance) +
      failures * log(variance)
}

# The log likelihood of a `variance`, with the common level and the covariates'
# effects integrated out by Laplace's method.
variance_area <- function(variance, failures, expected, design) {
  means <- expected * sum(failures) / sum(expected)
  for (iteration in 1:50) {
    shrunk <- (1 + variance * failures) / (1 + variance * means)
    information <- crossprod(design,
                             design * means * shrunk / (1 + variance * means)) +
      diag(1e-9, ncol(design))
    change <- c(design %*% solve(information,
                                 crossprod(design, failures - means * shrunk)))
    means <- means * exp(change / max(abs(change), 1))
    if (max(abs(change)) < 1e-4) break
  }
  exposure <- if (variance == 0) means else
    (1 / variance + failures) * log1p(variance * means)
  sum(gamma_constants(failures, variance) + failures * log(means) - exposure) -
    c(determinant(information)$modulus) / 2
}

# The `likeliest` variance, the `p.value` of the test that it is 0, and the
# `slices` of its posterior, each with a `variance` and a `weight`.
variance_posterior <- function(failures, expected, design) {
  area <- function(variance) variance_area(variance, failures, expected, design)
  logs <- seq(-log(max(failures)) - 7, 3, length.out = 25)
  fine <- stats::spline(logs, vapply(exp(logs), area, 0) - area(0), 1000)
  roots <- exp(fine$x / 2) / variance_prior[["spread"]]
  top <- max(fine$y, 0)
  masses <- c(variance_prior[["alike"]] * exp(-top),
              (1 - variance_prior[["alike"]]) * diff(c(0, stats::pexp(roots))) *
                exp(fine$y - top))
  middles <- variance_slices[-1] - diff(variance_slices) / 2
  variances <- c(0, exp(fine$x))[findInterval(middles,
                                              cumsum(proportions(masses))) + 1]
  # Variances within a tenth of each other give the same limits.
  slice <- cumsum(!duplicated(round(10 * log(variances))))
  list(likeliest = if (top > 0) exp(fine$x[which.max(fine$y)]) else 0,
       p.value = stats::pchisq(2 * top, 1, lower.tail = FALSE) / 2,
       slices = data.frame(variance = variances[!duplicated(slice)],
                           weight = c(rowsum(diff(variance_slices), slice))))
}

# The `draws` of a model's `parts`, mixed, and the variance behind each.
draws_over_parts <- function(parts, size) {
  weights <- vapply(parts, `[[`, 0, "weight")
  part <- findInterval((rank(fixed_uniforms(size)) - 0.5) / size,
                       cumsum(weights)) + 1
  draws <- lapply(seq_along(parts), function(i) {
    # A named law's draws are cheap, and evenly spread only as a whole set.
    if (parts[[i]]$family == "spline") {
      posterior_draws(parts[[i]], sum(part == i))
    } else {
      posterior_draws(parts[[i]], size)[, part == i, drop = FALSE]
    }
  })
  list(do.call(cbind, draws)[, order(order(part)), drop = FALSE],
       vapply(parts, `[[`, 0, "variance")[part])
}

# The fields that a log of repairs adds to a `curve`.
repair_facts <- function(observed, curve) {
  systems <- observed$systems
  scale <- observed$scale
  model <- life_models(curve)[[1]]
  table <- list2DF(list(system = systems$name, from = systems$from * scale,
                        to = systems$to * scale, failures = systems$failures,
                        expected = 0 * systems$to))
  fleet <- list(covariates = observed$covariates, pattern = systems$pattern)
  if (observed$failures == 0) {
    return(list(systems = cbind(table, rate_factor = 1), fleet = fleet))
  }
  table$expected <- watched_hazards(model, systems, observed$covariates)
  slices <- model$variation$slices
  table$rate_factor <- Reduce(`+`, Map(function(variance, weight) {
    weight * rate_factors(table$failures, table$expected, variance)
  }, slices$variance, slices$weight))
  weights <- estimated_hazards(
    model, systems$to,
    estimated_effects(model, observed$covariates)[systems$pattern]
  ) / pmax(estimated_hazards(model, systems$to), 1e-300)
  counts <- nelson_counts(observed$repairs$age * scale, table$from, table$to,
                          weights)
  counts <- counts[!duplicated(counts$age, fromLast = TRUE), ]
  list(systems = table, fleet = fleet,
       variation = list(variance = model$variation$likeliest,
                        p.value = model$variation$p.value),
       mean_count = data.frame(thin_rows(counts, counts$age), row.names = NULL))
}

# The mean of a system's factor, given its record.
rate_factors <- function(failures, expected, variance) {
  (1 + variance * failures) / (1 + variance * expected)
}
