# What a fitted curve says at given ages, and where it says nothing.

#' Hazard, survival, mean residual life and B-lives
#'
#' Read estimates, with their intervals, from a [hazard_curve()]. A result of
#' [weibull_test()] or [lognormal_test()] serves as a curve of that law.
#'
#' @section Beyond the data:
#' With `extrapolate = TRUE`, the curve goes on outside the ages that were
#' observed, and the column `extrapolated` marks the rows that rest on that. A
#' named law simply continues. The spline goes on as [life_model] describes, and
#' its limits widen. They may allow that some units never fail: a B-life or a
#' mean life then has an `upper` of `Inf`. If its estimate is `Inf` too, only
#' `lower` is known. No method can foresee a wear-out that has not begun.
#'
#' With `extrapolate = FALSE`, these cases give a warning of class
#' `agetest_extrapolation`:
#' * Outside the ages observed, the result is `NA`.
#' * A quantile past the last age is `NA`, and only its lower limit is known.
#'   An `upper` of `Inf` means "past the last age".
#' * Mean residual life depends on the units that outlive the data. If they are
#'   more than a tenth of those alive at an age (a half, if the data follow
#'   units to the end), the estimate is `NA`, and `lower` counts only life up to
#'   the last age.
#' * Before the first failure, hazards and quantiles continue the curve's shape,
#'   as does survival before the first inspection. So does every result that
#'   rests on a last interval which more than doubles the age.
#'
#' Covariates outside the range of the data always bring a warning.
#'
#' @param object,x A result of [hazard_curve()].
#' @param ages Numbers, zero or more, in the data's unit. The default is round
#'   ages across the curve.
#' @param type String: `"hazard"`, `"survival"`, `"mean_residual_life"`, or
#'   `"mttf"`: the mean time to a failure in service, if units are replaced at
#'   each age.
#' @param probs Numbers between 0 and 1: the shares failed. B10 life is 0.1.
#' @param newdata For a curve with `adjust`, a data frame of covariates, with a
#'   row for each kind of unit. They are taken to stay the same at all ages.
#' @param level Number from 0.5 to 0.999. The default is the curve's.
#' @param extrapolate `TRUE` or `FALSE`: whether to go outside the ages that
#'   were observed. The default is `FALSE` for the spline, and `TRUE` for a
#'   named law.
#' @param given Number: answer for a unit that has reached this age. `ages` and
#'   the quantiles still count from new. The default is 0. If every unit entered
#'   late and `extrapolate` is `FALSE`, it is the earliest entry.
#' @param row.names,optional Ignored.
#' @param ... Must be empty.
#' @return A data frame with `age` (or `probability`), `estimate`, `lower`,
#'   `upper` and `extrapolated`. Groups add a first column `group`, and
#'   `newdata` a column `unit`. `as.data.frame()` gives the numbers that
#'   [plot.hazard_curve()] draws.
#' @examples
#' fit <- hazard_curve(aarset$time)
#' predict(fit, c(10, 40, 80))
#' predict(fit, c(10, 40), type = "mean_residual_life")
#' quantile(fit, c(0.1, 0.5))
#'
#' # The chance that a unit of age 60 reaches 80, and 88.
#' predict(fit, c(80, 88), type = "survival", given = 60, extrapolate = TRUE)
#' head(as.data.frame(fit, type = "survival"))
#' @export
predict.hazard_curve <- function(object, ages = NULL, type = "hazard", ...,
                                 newdata = NULL, level = NULL,
                                 extrapolate = NULL, given = NULL) {
  object <- upgrade(object)
  check_dots_empty("predict()")
  type <- check_choice(type, "type", curve_types)
  view <- read_view(object, level, extrapolate, given)
  least <- if (is.null(given)) 0 else view$given
  ages <- if (is.null(ages)) unique(pmax(round_ages(object), least)) else
    read_ages(ages, object)
  if (any(ages < least)) {
    abort("bad_argument", "`ages` count from new, so they must be at least ",
          "`given`, which is ", format_number(least, 7), ". But they have ",
          describe_offenders(ages, ages < least), ".")
  }
  object <- with_draws(object, view$level)
  counts_from_start <- is.null(given) && type %in% c("survival", "mttf")
  with_caveats(object, newdata, counts_from_start && view$given > 0,
               function(unit) curve_at(object, ages, type, unit, view))
}

#' @rdname predict.hazard_curve
#' @export
quantile.hazard_curve <- function(x, probs = c(0.1, 0.5), ..., newdata = NULL,
                                  level = NULL, extrapolate = NULL,
                                  given = NULL) {
  x <- upgrade(x)
  check_dots_empty("quantile()")
  probs <- check_probability(probs, "probs", single = FALSE)
  view <- read_view(x, level, extrapolate, given)
  x <- with_draws(x, view$level)
  with_caveats(x, newdata, is.null(given) && view$given > 0,
               function(unit) life_quantiles(x, probs, unit, view))
}

#' @rdname predict.hazard_curve
#' @export
as.data.frame.hazard_curve <- function(x, row.names = NULL, optional = FALSE,
                                       ..., type = "hazard", newdata = NULL,
                                       level = NULL, extrapolate = NULL) {
  x <- upgrade(x)
  check_frame_dots()
  type <- check_choice(type, "type", curve_types)
  view <- read_view(x, level, extrapolate)
  x <- with_draws(x, view$level)
  table <- for_each_unit(read_units(x, newdata), function(unit) {
    curve_at(x, dense_ages(x, type), type, unit, view)
  })
  table[names(table) != "caveat"]
}

#' @export
predict.law_test <- function(object, ...) {
  stats::predict(curve_of(object), ...)
}

#' @export
quantile.law_test <- function(x, ...) {
  stats::quantile(curve_of(x), ...)
}

# data.frame() passes `stringsAsFactors` to every as.data.frame() method.
check_frame_dots <- function(frame = parent.frame(),
                             caller = sys.function(sys.parent())) {
  dots <- as.list(substitute(list(...), frame))[-1]
  check_known_arguments(setdiff(argument_names(dots), "stringsAsFactors"),
                        names(formals(caller)), "as.data.frame()")
}

curve_types <- c("hazard", "survival", "mean_residual_life", "mttf")

# How a curve is to be read: at which `level`, whether to `extrapolate`, and
# from which age, `given`.
read_view <- function(curve, level = NULL, extrapolate = NULL, given = NULL) {
  extrapolate <- check_flag(extrapolate %||% (curve$law != "spline"),
                            "extrapolate")
  if (!is.null(given)) {
    given <- check_given(in_curve_unit(given, "given", curve))
  }
  list(level = check_curve_level(level %||% curve$level),
       extrapolate = extrapolate,
       given = given %||% if (extrapolate) 0 else curve$ages[["from"]])
}

in_curve_unit <- function(duration, name, curve) {
  in_unit(duration, name, if (!is.na(curve$time_unit)) curve$time_unit)
}

read_ages <- function(ages, curve) {
  if (is.data.frame(ages)) {
    abort("bad_argument", "`ages` must be numbers, not a data frame. ",
          "Covariates go in `newdata = `.")
  }
  ages <- in_curve_unit(ages, "ages", curve)
  check_numbers(ages, "ages", "finite numbers, zero or more",
                function(x) x >= 0, single = FALSE)
}

round_ages <- function(curve, count = 5) {
  span <- unname(curve$ages[c("first_failure", "to")])
  # Hardier units, or a wide last interval, may stretch the curve far past the
  # life of an average unit.
  end <- life_quantiles(curve, 0.999)$estimate
  if (isTRUE(end > 2 * span[1] && end < span[2] / 2)) span[2] <- end
  ages <- pretty(span, count)
  ages <- ages[ages >= span[1] & ages <= span[2]]
  if (length(ages) < 2) unique(span) else ages
}

is_inspected <- function(curve) {
  any(vapply(life_models(curve), `[[`, TRUE, "has_left_censored"))
}

# Even steps, and steps between the knots, which crowd where much happens. A
# named law has even steps in log age instead.
dense_ages <- function(curve, type) {
  ages <- curve$ages
  starts_late <- type %in% c("hazard", "mttf") || is_inspected(curve)
  to <- ages[["to"]]
  from <- ages[[if (starts_late) "first_failure" else "from"]]
  if (from == to) from <- ages[["from"]] + (to - ages[["from"]]) / 100
  inner <- unlist(lapply(life_models(curve), function(model) {
    knots <- model$knots
    if (length(knots) == 1) {
      knots <- seq(log(min(model$first, model$last)), log(model$last),
                   length.out = 20)
    }
    model$scale * exp(stats::approx(knots, n = 2 * length(knots) - 1)$y)
  }))
  sort(c(seq(from, to, length.out = 101),
         inner[inner > from * (1 + 1e-9) & inner < to * (1 - 1e-9)]))
}

is_unobserved <- function(curve, ages) {
  ages < curve$ages[["from"]] * (1 - 1e-12) |
    ages > curve$ages[["to"]] * (1 + 1e-12)
}

# A last interval that more than doubles the age says only that its units failed
# by its end. Returns the age at which it starts, or Inf if there is none.
wide_interval_start <- function(curve) {
  working <- max(vapply(life_models(curve), function(model) {
    model$scale * (model$working %||% model$last)
  }, 0))
  is_wide <- curve$law == "spline" && curve$ages[["to"]] > 2.01 * working
  if (is_wide) working * (1 + 1e-12) else Inf
}

# A `caveat` names an entry of `describe_caveat()`, or is "".
interval_table <- function(first_column, values, extrapolated, caveat) {
  values <- unname(values)
  list2DF(c(first_column, list(
    estimate = values[, 1], lower = values[, 2], upper = values[, 3],
    extrapolated = extrapolated, caveat = caveat
  )))
}

curve_at <- function(curve, ages, type, unit = average_unit(curve),
                     view = read_view(curve)) {
  counts_from_start <- type %in% c("survival", "mttf")
  is_outside <- is_unobserved(curve, ages) |
    (counts_from_start & is_unobserved(curve, view$given))
  caveat <- age_caveats(curve, ages, type, view, is_outside)
  is_known <- !caveat %in% c("outside", "at_start")
  at <- pmax(ages[is_known], view$given,
             if (type == "hazard") curve$scale * 1e-100 else 0)
  limits <- function(quantity, given = view$given) {
    life_limits(curve, quantity, at, unit, view$level, given)
  }
  values <- matrix(NA_real_, length(ages), 3)
  values[is_known, ] <- switch(type,
    hazard = exp(limits("log_hazard")),
    survival = exp(-limits("cumulative_hazard")[, c(1, 3, 2)]),
    limits(type)
  )
  if (type == "mean_residual_life") {
    is_outlived <- replace(is_known, is_known, are_outlived(curve, at, unit))
    is_outside <- is_outside | is_outlived
    if (!view$extrapolate && rests_on_wide_interval(curve, unit)) {
      caveat[is_known] <- "unseen"
    }
    if (!view$extrapolate && any(is_outlived)) {
      at <- ages[is_outlived]
      values[is_outlived, ] <- cbind(NA, limits("life_until_last")[, 2], Inf)
      caveat[is_outlived] <- "outlived"
    }
  }
  interval_table(list(age = ages), values, view$extrapolate & is_outside,
                 caveat)
}

age_caveats <- function(curve, ages, type, view, is_outside) {
  caveat <- character(length(ages))
  if (!view$extrapolate &&
        (type %in% c("hazard", "mttf") || is_inspected(curve))) {
    first <- curve$ages[["first_failure"]] * (1 - 1e-12)
    caveat[ages > 0 & ages < first] <- "early"
  }
  if (!view$extrapolate) {
    is_inside <- ages > wide_interval_start(curve) &
      (type != "survival" | ages < curve$ages[["to"]])
    caveat[is_inside] <- "unseen"
  }
  if (type == "hazard" && curve$law != "exponential") {
    caveat[ages == 0] <- "at_start"
  }
  if (type == "mttf") caveat[ages <= view$given] <- "at_start"
  replace(caveat, is_outside & !view$extrapolate, "outside")
}

# Do too many units of these ages outlive the data to tell their mean life?
are_outlived <- function(curve, ages, unit) {
  hazards <- life_limits(curve, "cumulative_hazard", ages, unit,
                         given = curve$ages[["from"]])[, 1]
  final <- final_hazard(curve, unit)
  is_cut_short <- is_open_ended(curve, final) ||
    (length(life_models(curve)) == 1 &&
       life_models(curve)[[1]]$ends_with_survivors)
  exp(hazards - final) > if (is_cut_short) 0.1 else 0.5
}

# The estimate of the cumulative hazard over the ages observed, up to `last`.
final_hazard <- function(curve, unit, last = curve$ages[["to"]]) {
  life_values(curve, "cumulative_hazard", last, unit,
              given = curve$ages[["from"]])[1]
}

rests_on_wide_interval <- function(curve, unit = average_unit(curve)) {
  start <- wide_interval_start(curve)
  start < Inf && exp(-final_hazard(curve, unit, start)) > 0.05
}

# Do the data stop short of the end of life? The oldest unit may have failed by
# chance while most would live on. A complete sample leaves about 1 / (n + 1).
is_open_ended <- function(curve, final_hazard) {
  is_complete <- curve$failures == curve$units && is.null(curve$adjustment)
  !is_complete &&
    exp(-final_hazard) > max(0.05, min(2 / (curve$units + 1), 0.5))
}

life_quantiles <- function(curve, probs, unit = average_unit(curve),
                           view = read_view(curve)) {
  ages <- exp(life_limits(curve, "log_age", -log1p(-probs), unit, view$level,
                          view$given))
  is_outside <- is_unobserved(curve, ages[, 1]) |
    is_unobserved(curve, view$given)
  caveat <- ifelse(ages[, 1] == Inf & curve$failures > 0, "never", "")
  if (!view$extrapolate) {
    last <- curve$ages[["to"]]
    caveat[ages[, 1] < curve$ages[["first_failure"]]] <- "early"
    caveat[ages[, 1] > wide_interval_start(curve)] <- "unseen"
    caveat[is_outside] <- "unreached"
    ages[is_outside, 1] <- NA
    ages[, 2] <- pmin(ages[, 2], last)
    ages[ages[, 3] > last, 3] <- Inf
    if (is_unobserved(curve, view$given)) {
      caveat[] <- "outside"
      ages[] <- NA
    }
  }
  interval_table(list(probability = probs), ages,
                 view$extrapolate & unname(is_outside), unname(caveat))
}

# The upper limit of the cumulative hazard before any unit was watched.
unseen_hazard <- function(curve, unit) {
  start <- curve$ages[["from"]]
  if (start == 0) 0 else life_limits(curve, "cumulative_hazard", start, unit)[3]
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
  beyond <- "To go beyond the data, use `extrapolate = TRUE`."
  switch(caveat,
    outside = paste0("the result is NA, since the data cover only the ages ",
                     "from ", ages[1], " to ", ages[3], ". ", beyond),
    at_start = paste("the result is NA, since no data can tell it at age 0",
                     "itself, or at the age from which it counts."),
    early = paste0("the result continues the curve's shape back from age ",
                   ages[2], ", that of the first ", first_event(curve), "."),
    unseen = paste("the result is a guess.", describe_wide_interval(curve)),
    unreached = paste0("the estimate is NA, since fewer units fail by age ",
                       ages[3], ", where the data end. `lower` is a bound. ",
                       beyond),
    never = paste("the estimate is Inf, since fewer units than that may ever",
                  "fail. `lower` is a bound."),
    outlived = paste0("the estimate is NA, since too many of those units ",
                      "live past age ", ages[3], ", where the data end. ",
                      "`lower` counts only their life until then. ", beyond)
  )
}

describe_wide_interval <- function(curve) {
  paste0("No unit was seen between the ages ",
         format_number(wide_interval_start(curve), 4), " and ",
         format_age(curve$ages[["to"]], curve), ", so there the curve only ",
         "continues its earlier shape.")
}

first_event <- function(curve) {
  if (is_inspected(curve)) "failure or inspection" else "failure"
}

describe_late_start <- function(curve) {
  paste0("No unit was watched before age ",
         format_age(curve$ages[["from"]], curve), ", so survival and B-lives ",
         "are for units that reach that age.")
}
