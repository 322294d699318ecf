# Results that earlier releases saved. Each method passes its result through
# upgrade() first, so no other file knows of the earlier formats.

# Returns a result of any class in today's format. One that cannot be brought
# wholly up to date gets the sentence `outdated`, which says so.
upgrade <- function(x) {
  if (is_grouped(x)) {
    x[] <- lapply(unclass(x), upgrade)
    class(x) <- union(class(x), "agetest_groups")
    return(x)
  }
  switch(class(x)[1],
    ageing_test = upgrade_test(x),
    ageing_profile = upgrade_profile(x),
    ageing_summary = upgrade_summary(x),
    hazard_curve = upgrade_curve(x),
    replacement_age = upgrade_decision(x),
    trend_test = with_defaults(
      x, direction = gap_direction(x$p.value, x$statistic), ends = x$end,
      systems = 1, may_be_times = FALSE, starts = 0 * (x[["ends"]] %||% 0)
    ),
    law_test = upgrade_parts(with_effect(with_facts(x)), "curve"),
    failure_forecast = upgrade_parts(with_defaults(x, side = "both"), "curve"),
    ageing_comparison = upgrade_parts(with_defaults(x, law = "spline"),
                                      "curves"),
    x
  )
}

# Adds the fields that `x` lacks. The others' defaults are not evaluated.
with_defaults <- function(x, ...) {
  fields <- ...names()
  for (i in which(!fields %in% names(x))) x[fields[i]] <- list(...elt(i))
  x
}

with_facts <- function(x) {
  with_defaults(x, in_intervals = 0, at_zero = 0, cause = NA_character_)
}

with_effect <- function(x) {
  with_defaults(x, effect = life_form(x$law)$effect)
}

upgrade_parts <- function(x, parts) {
  for (part in parts) {
    if (!is.null(x[[part]])) x[[part]] <- upgrade(x[[part]])
  }
  x
}

# Version 0.1.0 kept the failures spread over their cells, and an age in the
# data's unit.
upgrade_test <- function(test) {
  if (!"cause" %in% names(test)) {
    setting <- test$null_setting
    test$null_setting <- c(
      if (is.null(setting$lifetimes)) {
        list(kind = "spacings", size = test$failures, age = setting$age)
      } else {
        bootstrap_setting(setting)
      },
      setting[intersect(c("seed", "statistic"), names(setting))]
    )
    test$null_setting$is_plain <- test$units == test$failures &&
      test$rounding == "none"
  }
  # Up to version 0.3.0, the best split was given as the turning point.
  declared <- declaration(test$test)
  if (!is.null(declared$locator) && is.null(test$split)) {
    test$split <- unname(test$estimate)
    if (!isTRUE(declared$turn$is_split)) names(test$estimate) <- "best split"
  }
  with_facts(test)
}

bootstrap_setting <- function(setting) {
  old <- setting$lifetimes
  rows <- list(entry = old$entry, lower = old$exit,
               upper = ifelse(old$failed, old$exit, Inf),
               count = rep(1, length(old$exit)), scale = 1)
  grid <- setting$grid
  if (length(grid) > 0) {
    start <- grid$origin + grid$step * (old$exit - grid$origin) %/% grid$step
    rows$lower[old$failed] <- pmax(start, old$entry)[old$failed]
    rows$upper[old$failed] <- pmin(start + grid$step, grid$end)[old$failed]
  }
  observed <- observe_rows(rows)
  c(new_setting("bootstrap", observed, setting$failures),
    list(age = setting$age * observed$failures / observed$time_at_risk))
}

# From version 0.2.0 on a profile kept its rows, and so can have today's model.
upgrade_profile <- function(profile) {
  profile <- with_defaults(
    with_facts(profile), curve = NULL, ages = c(from = NA, to = NA),
    overall = list(direction = NA_character_, p.value = NA_real_,
                   weibull_shape = NA_real_, conf.int = c(NA_real_, NA_real_))
  )
  observed <- profile[["observed"]]
  if (is.null(observed)) {
    profile$outdated <- "This profile is from version 0.1.0. Make it again."
  }
  curve <- upgrade(profile$curve)
  model <- if (!is.null(curve$outdated)) {
    tryCatch(fit_life_model(observed), agetest_no_fit = function(fault) NULL)
  }
  if (!is.null(model)) {
    curve <- with_draws(with_models(curve, list(model)))
    curve$outdated <- NULL
    curve$fleet <- curve[["fleet"]] %||% fleet_of_rows(profile)
  }
  replace(profile, "curve", list(curve))
}

# Rows alone cannot tell a survivor from another mode's failure, or from a spell
# that continues.
fleet_of_rows <- function(profile) {
  observed <- profile$observed
  if (!is_string(profile$cause) && max(observed$rows$entry) == 0) {
    c(units_in_service(c(observed$rows, observed["scale"])),
      observed["covariates"])
  }
}

upgrade_summary <- function(summary) {
  if (!is.null(summary$lives)) {
    summary$lives$extrapolated <- summary$lives$extrapolated %||% FALSE
  }
  if (!is.null(summary$laws)) summary$laws$cure <- summary$laws$cure %||% FALSE
  upgrade_parts(summary, c("profile", "decision", "forecast"))
}

upgrade_decision <- function(decision) {
  size <- length(decision$age)
  upgrade_parts(with_defaults(
    decision, guide_age = rep(NA_real_, size), extrapolated = logical(size),
    advice = advice_of(decision, decision$cost_planned), discount = 0
  ), "curve")
}

# Models up to version 0.3.0 were mixtures of normal laws, with `weights`.
upgrade_curve <- function(curve) {
  models <- life_models(curve)
  if (is.null(models[[1]][["weights"]])) {
    return(curve)
  }
  version <- if (is.null(curve[["law"]])) "0.2.0" else "0.3.0"
  curve <- with_defaults(with_facts(curve), law = "spline",
                         exits_mislead = FALSE, cure = FALSE)
  curve <- with_effect(curve)
  convert <- function(model) {
    if (version == "0.2.0") model <- with_normal_draws(model, curve)
    if (curve$law == "spline") upgrade_spline(model) else upgrade_named(model)
  }
  if (curve$law == "spline") {
    curve$outdated <- paste0(
      "This curve is from version ", version, ", whose limits are less ",
      "reliable. Fit it again if you have the data."
    )
  }
  if (!is.null(curve$if_rounded)) {
    # These have no draws, which only their data could give.
    curve$if_rounded <- if (curve$law != "spline") {
      lapply(curve$if_rounded, upgrade_named)
    }
  }
  with_models(curve, lapply(models, convert))
}

kept_of_model <- c("family", "knots", "scale", "coding", "causes", "start",
                   "first", "working", "last", "has_left_censored",
                   "ends_with_survivors", "shape", "holds_shape")

upgrade_named <- function(model) {
  kept <- c(kept_of_model, "estimate", "estimate_covariance", "log_likelihood",
            "events", "log_exposure")
  merged <- model$digest
  c(model[intersect(kept, names(model))], list(
    action = "level", has_cure = FALSE,
    mode = model$modes, covariance = model$covariances,
    shape_power = model$tilt, outlasts_failures = model$ends_with_survivors,
    merged = list(rows = merged$rows, covariates = merged$covariates,
                  centre = model$modes, gradient = merged$correction,
                  hessian = numeric()),
    draws = if (!is.null(model$draws)) {
      matrix(model$draws$points, length(model$estimate))
    }
  ))
}

# Standard normal numbers in `rows` rows, which leave R's generator alone.
fixed_normals <- function(rows, count) {
  shares <- fixed_uniforms(rows * count / 2)
  half <- matrix(stats::qnorm(pmax(shares, 1e-9)), rows)
  cbind(half, -half)
}

# A spline of version 0.2.0 has only its mixture. This gives it the estimate and
# the draws of version 0.3.0.
with_normal_draws <- function(spline, curve, count = 1000) {
  modes <- matrix(spline$modes, ncol = length(spline$weights))
  size <- nrow(modes)
  covariances <- array(spline$covariances, c(size, size, ncol(modes)))
  shares <- (seq_len(count) * sqrt(2)) %% 1
  component <- pmin(findInterval(shares, cumsum(spline$weights)) + 1,
                    ncol(modes))
  points <- fixed_normals(size, count)
  for (k in unique(component)) {
    parts <- eigen(covariances[, , k], symmetric = TRUE)
    points[, component == k] <- modes[, k] + parts$vectors %*%
      (sqrt(pmax(parts$values, 0)) * points[, component == k, drop = FALSE])
  }
  estimate <- drop(modes %*% spline$weights)
  spread <- diff(stats::quantile(spline$knots, 1:2 / 3, names = FALSE))
  changes <- points[seq_along(spline$knots)[-(1:2)], , drop = FALSE]
  c(spline, list(
    family = "spline", scale = curve$scale, working = spline$last,
    coding = curve$adjustment[c("terms", "centre", "scale")], spread = spread,
    shape = max(estimate[2], 0.5 / spread), holds_shape = FALSE,
    estimate = estimate,
    draws = list(points = points,
                 bends = sqrt(colSums(changes^2) / max(nrow(changes), 1)))
  ))
}

# Without all its data, a spline keeps its estimate and its draws. They were
# stored as a level and a slope at the middle knot, the changes of slope, and
# the covariates' coefficients. Here they become log rates, and go on past the
# data.
upgrade_spline <- function(model) {
  knots <- model$knots
  baseline <- seq_along(knots)
  points <- cbind(model$estimate,
                  matrix(model$draws$points, length(model$estimate)))
  middle <- knots[length(knots) %/% 2 + 1]
  turns <- outer(knots, knots[-c(1, length(knots))], function(age, knot) {
    pmax(ifelse(knot < middle, knot - age, age - knot), 0)
  })
  rates <- cbind(1, knots - middle, turns) %*% points[baseline, ]
  spline <- continue_spline(model, rates, c(0, model$draws$bends))
  modes <- matrix(model$modes, nrow(points))
  gaps <- modes - model$estimate
  covariance <- gaps %*% (model$weights * t(gaps)) +
    c(matrix(model$covariances, nrow(points)^2) %*% model$weights)
  c(model[intersect(setdiff(kept_of_model, "knots"), names(model))], list(
    action = "level", has_cure = FALSE,
    knots = spline$knots, centre = middle, least_slope = spline$least_slope,
    estimate = model$estimate[-baseline],
    estimate_covariance = c(covariance[-baseline, -baseline]),
    central = list(knots = spline$knots, log_rates = spline$rates[, 1]),
    # No early mode, and no jumps.
    draws = rbind(spline$rates, 0, 1, matrix(0, 2 * most_jumps, ncol(points)),
                  points[-baseline, , drop = FALSE])[, -1]
  ))
}

# Adds knots before and after those of the log `rates`, which have a column for
# the estimate and for each draw. Past the data each slope walks on, by `steps`
# for each knot of the fit, and recovers as in today's prior.
continue_spline <- function(model, rates, steps) {
  knots <- model$knots
  slope_of <- function(from, to) {
    (rates[to, ] - rates[from, ]) / (knots[to] - knots[from])
  }
  last <- length(knots)
  inner <- last %/% 4
  early <- if (model$start > 0) slope_of(inner + 1, last - inner) else
    slope_of(1, 2)
  early <- pmax(early, model$shape / 100, early[1] / 2)
  slope <- slope_of(last - 1, last)
  widths <- model$spread * 2^(-3:3)
  noise <- cbind(0, fixed_normals(length(widths), ncol(rates) - 1))
  hazard <- 0
  for (k in seq_along(widths)) {
    slope <- slope + steps * noise[k, ] * sqrt(last / 3 * 2^(k - 5))
    slope <- slope + pmax(min(model$shape / 2, 1) - slope, 0) *
      -expm1(-5 * hazard)
    start <- rates[nrow(rates), ]
    hazard <- widths[k] * exp(start + slope * widths[k] / 2)
    rates <- rbind(rates, start + slope * widths[k])
  }
  list(knots = c(knots[1] - model$spread, knots, knots[last] + cumsum(widths)),
       rates = rbind(rates[1, ] - early * model$spread, rates),
       least_slope = min(early))
}

# Grouped results of versions 0.1.0 and 0.2.0 lack the parent class. These lines
# of NAMESPACE give their classes each of its methods that they do not override.
methods_for_stored_groups <- function() {
  classes <- paste0(c("ageing_test", "ageing_profile", "ageing_summary",
                      "hazard_curve", "law_test", "replacement_age",
                      "trend_test"), "_groups")
  defined <- ls(topenv())
  suffix <- "[.]agetest_groups$"
  generics <- sub(suffix, "", grep(suffix, defined, value = TRUE))
  pairs <- expand.grid(generic = generics, class = classes)
  pairs <- pairs[!paste0(pairs$generic, ".", pairs$class) %in% defined, ]
  registered <- ifelse(pairs$generic %in% c("tidy", "glance"),
                       paste0("generics::", pairs$generic),
                       quoted(as.character(pairs$generic)))
  sprintf("S3method(%s,%s,\"%s.agetest_groups\")", registered, pairs$class,
          pairs$generic)
}
