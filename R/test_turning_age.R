# The age at which a test's class changes direction, with its interval. Both
# come from the smooth hazard curve.

# Each function takes a curve and a `sign`, which is 1 for the class and -1 for
# its dual. It returns the estimate and its limits, or NULL if the data cannot
# tell. An age of 0 or Inf means that the turn is not among the ages observed.

hazard_floor <- function(curve, sign) {
  peak_of(curve_track(curve, "hazard"), -sign)
}

mttf_peak <- function(curve, sign) {
  peak_of(curve_track(curve, "mttf"), sign)
}

# A `sign` of 0 takes whichever of the maximum and the minimum stands out more.
peak_of <- function(track, sign) {
  if (!is.null(track$lacks)) {
    return(NULL)
  }
  if (sign == 0) {
    estimate <- track$values[1, ]
    ends <- estimate[c(1, length(estimate))]
    sign <- if (max(estimate) - max(ends) > min(ends) - min(estimate)) 1 else -1
  }
  locate_turn(track, sign)
}

# NWBUE: a used unit has more mean life left than a new one just where M(t) is
# below the mean. Of several crossings, take the one that separates best.
mean_life_crossing <- function(curve, sign) {
  unit <- average_unit(curve)
  if (sign == 0 || unseen_hazard(curve, unit) > 0.01 ||
        are_outlived(curve, 0, unit)) {
    return(NULL)
  }
  age_between <- function(ages, position) {
    stats::approx(seq_along(ages), ages, position, rule = 2)$y
  }
  ages <- unique(dense_ages(curve, "mttf"))
  ages <- age_between(ages, seq(1, length(ages), length.out = 30))
  gaps <- sign * (1 - life_values(curve, "mttf", ages) /
                    c(life_values(curve, "mean_residual_life", 0)))
  sums <- gaps %*% upper.tri(diag(length(ages)), diag = TRUE)
  last <- max.col(cbind(0, sums), "first") - 1
  inner <- pmin(pmax(last, 1), length(ages) - 1)
  near <- function(step) gaps[cbind(seq_along(last), inner + step)]
  crossings <- age_between(ages, inner + near(0) / (near(0) - near(1)))
  crossings <- ifelse(last == 0, 0,
                      ifelse(last == length(ages), Inf, crossings))
  if (!anyNA(crossings)) c(limits_of(cbind(crossings), curve$level))
}

# The `estimate` and its `conf.int`, or NULL if the test or the data have none.
# `rejects` says whether a constant hazard has been ruled out. A `level` of NULL
# asks for nothing that needs the curve.
estimate_turning_age <- function(spec, measured, level, rejects) {
  turn <- declaration(spec)$turn
  if (is.null(turn)) {
    return(NULL)
  }
  sign <- c(class = 1, dual = -1, two.sided = 0)[[spec$alternative]]
  # Every age is a turning point of a constant hazard.
  found <- if (is.null(level)) NULL else if (!rejects) c(NA, 0, Inf) else
    tryCatch(turn$find(quiet_curve(measured$observed, check_curve_level(level)),
                       sign), agetest_no_fit = function(fault) NULL)
  estimate <- turning_estimate(turn, measured, found)
  list(estimate = if (!is.null(estimate)) stats::setNames(estimate, turn$name),
       conf.int = if (!is.null(found) && sign != 0) {
         structure(found[-1], conf.level = level)
       })
}

# `found` is the curve's estimate and its limits, or NULL.
turning_estimate <- function(turn, measured, found) {
  observed <- measured$observed
  takes_split <- isTRUE(turn$is_split) && is_complete_sample(observed) &&
    ncol(observed$covariates) == 0 && !isTRUE(found[1] %in% c(0, Inf))
  if (takes_split) {
    return(min(max(measured$split, found[2]), found[3]))
  }
  found[1] %||% if (!is.null(measured$split)) NA_real_
}

# The test has already given any warnings about the data.
quiet_curve <- function(observed, level) {
  suppressWarnings(fit_hazard(observed, "", level), "agetest_warning")
}
