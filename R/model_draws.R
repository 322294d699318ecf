# Everything that a curve says comes from draws of its life models: prepare the
# draws, apply a function, and summarise.

# A curve's models: one, or one for each failure mode.
life_models <- function(curve) {
  curve[["models"]] %||% list(curve$spline)
}

with_models <- function(curve, models) {
  is_lone_spline <- length(models) == 1 && models[[1]]$family == "spline"
  curve$spline <- if (is_lone_spline) models[[1]]
  curve$models <- if (!is_lone_spline) models
  curve
}

# Enough draws to leave 25 in each tail of an interval at `level`.
draws_for <- function(level) {
  2 * round(min(max(25 / (1 - level), 500), 1e4))
}

# The curve with the draws that `level` needs. Those it has are kept if they do,
# or if it has no data to draw from.
with_draws <- function(curve, level = curve$level) {
  with_models(curve, lapply(life_models(curve), function(model) {
    size <- draws_for(level)
    has_them <- isTRUE(ncol(model[["draws"]]) == size)
    if (!is.null(model[["events"]])) {
      model$draws <- gamma_draws(model, level)
    } else if (!is.null(model$merged) && !has_them) {
      model <- with_new_draws(model, size)
    }
    model
  }))
}

# Each draw is a column. A spline's estimate comes from its first draws, and is
# then kept.
with_new_draws <- function(model, size) {
  if (is.null(model[["parts"]])) {
    model$draws <- posterior_draws(model, size)
  } else {
    model[c("draws", "draw_variances")] <- draws_over_parts(model$parts, size)
  }
  if (model$family == "spline" && is.null(model$central)) {
    model$central <- check_fit(cpp_central_curve(model))
  }
  model
}

posterior_draws <- function(model, size) {
  matrix(check_fit(cpp_draw_posterior(model, size))$draws, ncol = size)
}

# Quantiles of the rate, placed so that the interval at `level` is the classical
# one. If units were watched after the last failure, its upper limit counts one
# more failure than its lower. With no failure the lower limit is 0, and the
# upper takes the whole of the risk.
gamma_draws <- function(model, level) {
  size <- draws_for(level)
  tails <- seq_len(size / 2) / size
  tails[floor((1 - level) / 2 * size - 0.25) + 1] <- (1 - level) / 2
  events <- model$events
  rates <- c(stats::qgamma(tails, events),
             stats::qgamma(tails * if (events > 0) 1 else 2,
                           events + model$outlasts_failures,
                           lower.tail = FALSE))
  rbind(log(rates[order(fixed_uniforms(size))]) - model$log_exposure,
        model$shape)
}

# Squares times an irrational number have no pattern in their fractions. R's
# generator is left alone.
fixed_uniforms <- function(count) {
  (seq_len(count)^2 * (sqrt(5) - 1) / 2) %% 1
}

# The failure modes that a curve of the whole unit has seen.
modes_of <- function(curve) {
  names(unlist(lapply(life_models(curve), `[[`, "causes")))
}

model_of_mode <- function(curve, mode) {
  Position(function(model) mode %in% names(model$causes), life_models(curve))
}

# Modes that were fitted together share their failures alike at all ages. This
# is a mode's part: the estimate, and so many draws under Jeffreys's prior.
share_of_mode <- function(curve, mode, size) {
  counts <- life_models(curve)[[model_of_mode(curve, mode)]]$causes
  own <- counts[[mode]]
  if (length(counts) == 1) 1 else
    c(own / sum(counts), stats::qbeta((rank(fixed_uniforms(size)) - 0.5) / size,
                                      own + 0.5, sum(counts) - own + 0.5))
}

# What the C++ core reads: each model, for a `unit` with these covariates.
# Different modes, and different `stream`s, get their draws in other orders,
# which makes them independent.
life_draws <- function(curve, unit = average_unit(curve), level = curve$level,
                       stream = 0) {
  models <- life_models(with_draws(curve, level))
  Map(function(model, number) {
    c(model, list(unit = recode_unit(unit, curve$adjustment, model$coding),
                  rotation = stream * length(models) + number - 1,
                  shift = log(model$scale / curve$scale)))
  }, models, seq_along(models))
}

# Each model has centred and scaled its own covariates.
recode_unit <- function(unit, from, to) {
  if (length(unit) == 0 || is.null(to)) {
    return(unit)
  }
  terms <- to$terms
  unname((unit * from$scale[terms] + (from$centre - to$centre)[terms]) /
           to$scale[terms])
}

# A matrix with a column for each of the ages `at`. Its first row is the
# estimate, and the others are draws. All is in the data's unit, for a unit that
# has reached the age `given`. The `quantity` is "log_hazard",
# "cumulative_hazard", "mean_residual_life", "life_until_last" (the same, up to
# the last of the ages), "mttf", "restricted_mean", "incidence" of one `mode`,
# or "log_age", for which `at` holds cumulative hazards. Only the first two and
# the last may have a `given` for each of `at`.
life_values <- function(curve, quantity, at, unit = average_unit(curve),
                        level = curve$level, given = 0, stream = 0,
                        mode = NULL) {
  scale <- curve$scale
  values <- cpp_life_values(
    life_draws(curve, unit, level, stream), quantity,
    if (quantity == "log_age") at else log(at / scale),
    rep_len(log(given / scale), length(at)),
    if (quantity == "incidence") model_of_mode(curve, mode) else 0L
  )
  if (curve$failures == 0) {
    values[1, ] <- switch(quantity, log_hazard = -Inf, cumulative_hazard = 0,
                          restricted_mean = (at - given) / scale, Inf)
  }
  switch(quantity, log_hazard = values - log(scale),
         log_age = values + log(scale), cumulative_hazard = values,
         incidence = values * share_of_mode(curve, mode, nrow(values) - 1),
         values * scale)
}

# The estimate's cumulative hazard, for many kinds of unit at once. `ages` are
# in the model's unit, and `effects` are the sums of the units' terms.
estimated_hazards <- function(model, ages, effects = 0) {
  own <- seq_len(if (model$family == "spline") 0 else 2)
  # The core wants a draw, of the baseline alone.
  draw <- if (length(own) > 0) model$estimate[own] else
    utils::head(model$draws[, 1], nrow(model$draws) - length(model$estimate))
  plain <- utils::modifyList(model, list(
    has_cure = FALSE, estimate = model$estimate[own], draws = draw,
    unit = numeric(), rotation = 0, shift = 0
  ))
  multiplies <- model$action == "hazard" || model$family == "spline"
  shifts <- if (multiplies) 0 else
    effects / if (model$action == "time") 1 else model$shape
  hazards <- cpp_life_values(list(plain), "cumulative_hazard",
                             log(ages) + shifts,
                             rep(-Inf, length(ages)), 0)[1, ] *
    if (multiplies) exp(effects) else 1
  liable <- if (model$has_cure) exp(model$estimate[3]) else 1
  if (liable < 1) -log1p(liable * expm1(-hazards)) else hazards
}

# For each row of `covariates`, the sum of its terms under the estimate.
estimated_effects <- function(model, covariates) {
  c(covariates %*% utils::tail(model$estimate, ncol(covariates)))
}

# For such a matrix, a row for each column: the estimate and its two limits.
limits_of <- function(values, level) {
  matrix(cpp_intervals(values, level), ncol = 3, byrow = TRUE,
         dimnames = list(NULL, c("estimate", "lower", "upper")))
}

# The two together, a part of `at` at a time so that memory stays small.
life_limits <- function(curve, quantity, at, unit = average_unit(curve),
                        level = curve$level, given = 0, mode = NULL) {
  curve <- with_draws(curve, level)
  last <- if (quantity == "life_until_last") curve$ages[["to"]]
  given <- rep_len(given, length(at))
  part <- (seq_along(at) - 1) %/% (2e6 %/% draws_for(level))
  if (!quantity %in% c("log_hazard", "cumulative_hazard", "log_age")) {
    part <- combined_key(part, given)
  }
  limits <- matrix(0, length(at), 3,
                   dimnames = list(NULL, c("estimate", "lower", "upper")))
  for (own in split(seq_along(at), part)) {
    values <- life_values(curve, quantity, c(at[own], last), unit, level,
                          given[own], mode = mode)
    limits[own, ] <- limits_of(values, level)[seq_along(own), ]
  }
  limits
}
