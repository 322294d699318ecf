# What a fitted curve says at given ages, and where it says nothing.

#' Hazard, survival, mean residual life and B-lives
#'
#' Read estimates, with their intervals, from a [hazard_curve()].
#'
#' Nothing is extrapolated without a warning, of class `agetest_extrapolation`:
#' * Outside the ages that the curve covers, the result is `NA`.
#' * A quantile past the last age is `NA`, and only its lower limit is known.
#'   An `upper` of `Inf` means "past the last age".
#' * Before the first failure, hazards and quantiles continue the curve's shape,
#'   as does survival before the first inspection. They come with a warning.
#' * Mean residual life depends on the units that outlive the data, whose hazard
#'   is taken to stay as it was at the last age. If they are more than a tenth
#'   of those alive at an age (a half, if the data follow units to the end), the
#'   estimate is `NA`, and `lower` counts only life up to the last age.
#' * Covariates outside the range of the data come with a warning.
#'
#' @param object,x A result of [hazard_curve()].
#' @param ages Numbers, zero or more, in the data's unit. The default is round
#'   ages across the curve.
#' @param type String: `"hazard"`, `"survival"` or `"mean_residual_life"`.
#' @param probs Numbers between 0 and 1: the shares failed. B10 life is 0.1.
#' @param newdata For a curve with `adjust`, a data frame of covariates, with a
#'   row for each kind of unit. They are taken to stay the same at all ages.
#' @param level Number from 0.5 to 0.999. The default is the curve's.
#' @param row.names,optional Ignored.
#' @param ... Must be empty.
#' @return A data frame with `age` (or `probability`), `estimate`, `lower` and
#'   `upper`. Groups add a first column `group`, and `newdata` a column `unit`.
#'   `as.data.frame()` gives the numbers that [plot.hazard_curve()] draws.
#' @examples
#' fit <- hazard_curve(aarset$time)
#' predict(fit, c(10, 40, 80))
#' predict(fit, c(10, 40), type = "mean_residual_life")
#' quantile(fit, c(0.1, 0.5))
#' head(as.data.frame(fit, type = "survival"))
#' @export
predict.hazard_curve <- function(object, ages = NULL, type = "hazard", ...,
                                 newdata = NULL, level = NULL) {
  check_dots_empty("predict()")
  type <- check_choice(type, "type", curve_types)
  ages <- if (is.null(ages)) round_ages(object) else read_ages(ages, object)
  level <- check_curve_level(level %||% object$level)
  with_caveats(object, newdata, type == "survival", function(unit) {
    curve_at(object, ages, type, unit, level)
  })
}

#' @rdname predict.hazard_curve
#' @export
quantile.hazard_curve <- function(x, probs = c(0.1, 0.5), ..., newdata = NULL,
                                  level = NULL) {
  check_dots_empty("quantile()")
  probs <- check_probability(probs, "probs", single = FALSE)
  level <- check_curve_level(level %||% x$level)
  with_caveats(x, newdata, TRUE, function(unit) {
    life_quantiles(x, probs, unit, level)
  })
}

#' @rdname predict.hazard_curve
#' @export
as.data.frame.hazard_curve <- function(x, row.names = NULL, optional = FALSE,
                                       ..., type = "hazard", newdata = NULL) {
  type <- check_choice(type, "type", curve_types)
  table <- for_each_unit(read_units(x, newdata), function(unit) {
    curve_at(x, dense_ages(x, type), type, unit)
  })
  table[names(table) != "caveat"]
}

curve_types <- c("hazard", "survival", "mean_residual_life")

read_ages <- function(ages, curve) {
  if (is.data.frame(ages)) {
    abort("bad_argument", "`ages` must be numbers, not a data frame. ",
          "Covariates go in `newdata = `.")
  }
  ages <- in_unit(ages, "ages", if (!is.na(curve$time_unit)) curve$time_unit)
  check_numbers(ages, "ages", "finite numbers, zero or more",
                function(x) x >= 0, single = FALSE)
}

round_ages <- function(curve, count = 5) {
  span <- unname(curve$ages[c("first_failure", "to")])
  # Hardier units may stretch the curve far past the life of an average one.
  if (!is.null(curve$adjustment)) {
    end <- life_quantiles(curve, 0.999)$estimate
    if (isTRUE(end > 2 * span[1])) span[2] <- end
  }
  ages <- pretty(span, count)
  ages <- ages[ages >= span[1] & ages <= span[2]]
  if (length(ages) < 2) span else ages
}

# Even steps, and steps between the knots, which crowd where much happens.
dense_ages <- function(curve, type) {
  is_inspected <- curve$spline$has_left_censored
  from <- curve$ages[[
    if (type == "hazard" || is_inspected) "first_failure" else "from"
  ]]
  to <- curve$ages[["to"]]
  knots <- curve$spline$knots
  ages <- curve$scale * exp(stats::approx(knots, n = 2 * length(knots) - 1)$y)
  sort(c(seq(from, to, length.out = 101),
         ages[ages > from * (1 + 1e-9) & ages < to * (1 - 1e-9)]))
}

# Matrices with the columns estimate, lower and upper, one for each request.
summarise_curve <- function(curve, unit, level, ...) {
  answers <- cpp_hazard_summary(curve$spline, unit, list(...), level,
                                shows_progress())
  lapply(answers, matrix, ncol = 3, byrow = TRUE)
}

# A `caveat` names an entry of `describe_caveat()`, or is "".
interval_table <- function(first_column, values, caveat) {
  list2DF(c(first_column, list(estimate = values[, 1], lower = values[, 2],
                               upper = values[, 3], caveat = caveat)))
}

curve_at <- function(curve, ages, type, unit = average_unit(curve),
                     level = curve$level) {
  covered <- curve$ages * (1 + c(-1e-12, -1e-12, 1e-12))
  caveat <- character(length(ages))
  if (type == "hazard" || curve$spline$has_left_censored) {
    caveat[ages > 0 & ages < covered[["first_failure"]]] <- "early"
  }
  if (type == "hazard") caveat[ages == 0] <- "at_zero"
  caveat[ages < covered[["from"]] | ages > covered[["to"]]] <- "outside"
  is_known <- !caveat %in% c("outside", "at_zero")
  log_ages <- log(pmin(pmax(ages[is_known] / curve$scale, curve$spline$start),
                       curve$spline$last))
  summarise <- function(...) summarise_curve(curve, unit, level, ...)
  values <- matrix(NA_real_, length(ages), 3)
  values[is_known, ] <- switch(type,
    hazard = exp(summarise(log_hazard = log_ages)[[1]]) / curve$scale,
    survival = exp(-summarise(cumulative_hazard = log_ages)[[1]][, c(1, 3, 2)]),
    mean_residual_life = residual_life(curve, log_ages, summarise) * curve$scale
  )
  caveat[is_known & is.na(values[, 1])] <- "outlived"
  interval_table(list(age = ages), values, caveat)
}

residual_life <- function(curve, log_ages, summarise) {
  found <- summarise(residual_life = log_ages, observed_life = log_ages,
                     cumulative_hazard = c(log(curve$spline$last), log_ages))
  hazards <- found$cumulative_hazard[, 1]
  most_outliving <- if (is_open_ended(curve, hazards[1])) 0.1 else 0.5
  is_unknown <- exp(hazards[-1] - hazards[1]) > most_outliving
  life <- found$residual_life
  life[is_unknown, 1] <- NA
  life[is_unknown, 2] <- found$observed_life[is_unknown, 2]
  life[is_unknown, 3] <- Inf
  life
}

# Do the data stop short of the end of life? The oldest unit may have failed by
# chance while most would live on. A complete sample leaves about 1 / (n + 1).
is_open_ended <- function(curve, final_hazard) {
  is_complete <- curve$failures == curve$units && is.null(curve$adjustment)
  curve$spline$ends_with_survivors ||
    (!is_complete && exp(-final_hazard) > max(0.05, 2 / (curve$units + 1)))
}

life_quantiles <- function(curve, probs, unit = average_unit(curve),
                           level = curve$level) {
  found <- summarise_curve(curve, unit, level, log_age = -log1p(-probs))
  ages <- exp(found$log_age) * curve$scale
  caveat <- character(length(probs))
  caveat[ages[, 1] < curve$ages[["first_failure"]]] <- "early"
  caveat[ages[, 1] == Inf] <- "unreached"
  ages[caveat == "unreached", 1] <- NA
  ages[, 2] <- pmin(ages[, 2], curve$ages[["to"]])
  interval_table(list(probability = probs), ages, caveat)
}

# The upper limit of the cumulative hazard before any unit was watched.
unseen_hazard <- function(curve, unit) {
  start <- curve$spline$start
  if (start == 0) 0 else
    summarise_curve(curve, unit, 0.95, earlier_hazard = log(start))[[1]][, 3]
}

# Tabulates each unit, and turns the caveats into warnings.
with_caveats <- function(curve, newdata, counts_from_start, tabulate) {
  units <- read_units(curve, newdata)
  if (is.null(newdata) && !is.null(curve$adjustment)) {
    warn("average_unit", average_unit_note)
  }
  table <- for_each_unit(units, tabulate)
  asked <- table[[if (is.null(table$age)) "probability" else "age"]]
  for (caveat in setdiff(table$caveat, "")) {
    points <- format_number(unique(asked[table$caveat == caveat]), 6)
    if (length(points) > 4) {
      points <- c(points[1:3], paste(format_count(length(points) - 3), "more"))
    }
    warn("extrapolation", if (is.null(table$age)) "For `probs` of " else
           "For `ages` of ", list_words(points), ": ",
         describe_caveat(caveat, curve))
  }
  if (counts_from_start &&
        any(vapply(units, unseen_hazard, 0, curve = curve) > 0.01)) {
    warn("late_start", describe_late_start(curve))
  }
  table[names(table) != "caveat"]
}

describe_caveat <- function(caveat, curve) {
  ages <- format_age(curve$ages, curve)
  switch(caveat,
    outside = paste0("the result is NA, since the data cover only the ages ",
                     "from ", ages[1], " to ", ages[3], "."),
    at_zero = paste("the result is NA, since no data can tell the hazard at",
                    "age 0 itself."),
    early = paste0("the result continues the curve's shape back from age ",
                   ages[2], ", that of the first ", first_event(curve), "."),
    unreached = paste0("the estimate is NA, since fewer units fail by age ",
                       ages[3], ", where the data end. `lower` is a bound."),
    outlived = paste0("the estimate is NA, since too many of those units ",
                      "live past age ", ages[3], ", where the data end. ",
                      "`lower` counts only their life until then.")
  )
}

first_event <- function(curve) {
  if (curve$spline$has_left_censored) "failure or inspection" else "failure"
}

describe_late_start <- function(curve) {
  paste0("No unit was watched before age ",
         format_age(curve$ages[["from"]], curve), ", so survival and B-lives ",
         "are for units that reach that age.")
}
