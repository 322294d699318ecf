# Confidence intervals for the age at which a class changes direction. Each draw
# of the smooth hazard curve has such an age, and the interval holds the middle
# ones. Both ages are read from M(t), the mean time to failure if units are
# replaced at age t.

# Each function takes a matrix of M(t), with a row for each draw and a column
# for each of the `ages`, and returns an age for each row. That is 0 or Inf if
# the turn is not between the first and the last of them. `sign` is 1 for the
# class and -1 for its dual.

# IDMTTF: where M(t) is greatest. A parabola through three points refines it.
mttf_peaks <- function(mttf, ages, sign, curve) {
  top <- max.col(sign * mttf, "first")
  inner <- pmin(pmax(top, 2), length(ages) - 1)
  near <- function(step) mttf[cbind(seq_along(top), inner + step)]
  offset <- (near(-1) - near(1)) / (2 * (near(-1) - 2 * near(0) + near(1)))
  peaks <- age_between(ages, inner + replace(offset, is.na(offset), 0))
  ifelse(top == 1, 0, ifelse(top == length(ages), Inf, peaks))
}

# NWBUE: a used unit has more mean life left than a new one just where M(t) is
# below the mean. Of several crossings, take the one that separates best.
mean_life_crossings <- function(mttf, ages, sign, curve) {
  if (are_outlived(curve, 0, average_unit(curve))) {
    return(NULL)
  }
  gaps <- sign * (1 - mttf / c(life_values(curve, "mean_residual_life", 0)))
  sums <- gaps %*% upper.tri(diag(length(ages)), diag = TRUE)
  last <- max.col(cbind(0, sums), "first") - 1
  inner <- pmin(pmax(last, 1), length(ages) - 1)
  near <- function(step) gaps[cbind(seq_along(last), inner + step)]
  crossings <- age_between(ages, inner + near(0) / (near(0) - near(1)))
  ifelse(last == 0, 0, ifelse(last == length(ages), Inf, crossings))
}

age_between <- function(ages, position) {
  stats::approx(seq_along(ages), ages, position, rule = 2)$y
}

# The `estimate` and its `conf.int`, or NULL if the test or the data have none.
# `rejects` says whether a constant hazard has been ruled out.
estimate_turning_age <- function(spec, measured, level, rejects) {
  turn <- declaration(spec)$turn
  if (is.null(turn) || spec$alternative == "two.sided" ||
        ncol(measured$observed$covariates) > 0) {
    return(NULL)
  }
  level <- check_curve_level(level)
  # Every age is a turning point of a constant hazard.
  found <- if (!rejects) c(NA, 0, Inf) else tryCatch(
    turning_age_limits(turn$find, measured$observed,
                       if (spec$alternative == "class") 1 else -1, level),
    agetest_no_fit = function(fault) NULL
  )
  if (is.null(found)) {
    return(NULL)
  }
  estimate <- measured$turning_point %||% found[1]
  list(estimate = stats::setNames(estimate, turn$name),
       conf.int = structure(range(found[-1], estimate, na.rm = TRUE),
                            conf.level = level))
}

# The age for the fitted curve, and then its two limits.
turning_age_limits <- function(find, observed, sign, level) {
  # Five draws in each tail. More would take longer than the test itself.
  model <- c(fit_life_model(observed), draw_count = 2 * round(5 / (1 - level)))
  curve <- fit_hazard(observed, "", level, models = list(model))
  # M(t) counts from new, so it needs the hazard at the youngest ages.
  if (unseen_hazard(curve, average_unit(curve)) > 0.01) {
    return(NULL)
  }
  ages <- turning_grid(curve)
  turns <- find(life_values(curve, "mttf", ages), ages, sign, curve)
  if (is.null(turns) || anyNA(turns)) {
    return(NULL)
  }
  drawn <- sort(turns[-1])
  c(turns[1], drawn[c(5, length(drawn) - 4)])
}

# 30 of the ages at which the curve is plotted. They crowd where failures do.
turning_grid <- function(curve) {
  ages <- unique(dense_ages(curve, "mttf"))
  age_between(ages, seq(1, length(ages), length.out = 30))
}
