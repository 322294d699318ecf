# What a fitted curve says at given ages.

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
#' @param type String: one of
#'   * `"hazard"`, `"cumulative_hazard"`, `"survival"` or
#'     `"mean_residual_life"`;
#'   * `"restricted_mean"`: the mean time that a unit works before each age;
#'   * `"mttf"`: the mean time to a failure in service, if units are replaced at
#'     each age;
#'   * `"incidence"`: for a curve of several failure modes, the share of the
#'     units that has failed by each `mode`. These add up to the share failed.
#' @param probs Numbers between 0 and 1: the shares failed. B10 life is 0.1.
#' @param newdata For a curve with `adjust`, a data frame of covariates, with a
#'   row for each kind of unit. They are taken to stay the same at all ages.
#' @param level Number from 0.5 to 0.999. The default is the curve's.
#' @param extrapolate `TRUE` or `FALSE`: whether to go outside the ages that
#'   were observed. The default is `FALSE` for the spline, and `TRUE` for a
#'   named law.
#' @param given Number: answer for a unit that has reached this age. `ages` and
#'   the quantiles still count from new. The default is 0. If every unit entered
#'   late and `extrapolate` is `FALSE`, it is the earliest entry. `predict()`
#'   also takes one for each of `ages`.
#' @param side String: `"both"`, or `"lower"` or `"upper"` for that limit alone,
#'   as a one-sided bound at `level`. The other is then left open.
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
#'
#' # With 90% confidence, B10 life is at least `lower`.
#' quantile(fit, 0.1, level = 0.9, side = "lower")
#' head(as.data.frame(fit, type = "survival"))
#' @export
predict.hazard_curve <- function(object, ages = NULL, type = "hazard", ...,
                                 newdata = NULL, level = NULL,
                                 extrapolate = NULL, given = NULL,
                                 side = "both") {
  object <- upgrade(object)
  check_dots_empty("predict()")
  type <- read_type(type, object)
  side <- check_side(side)
  if (!is.null(ages)) ages <- read_ages(ages, object)
  view <- read_view(object, level, extrapolate, given, length(ages))
  least <- if (is.null(given)) 0 else view$given
  ages <- check_after_given(ages %||% unique(pmax(round_ages(object), least)),
                            least)
  object <- with_draws(object, view$level)
  most <- if (type %in% c("survival", "incidence")) 1 else Inf
  with_caveats(
    object, newdata, is.null(given) && type %in% running_types &&
      view$given > 0,
    on_side(side, object, view, most, function(unit, view) {
      curve_at(object, ages, type, unit, view)
    })
  )
}

check_after_given <- function(ages, given) {
  is_early <- ages < given
  if (any(is_early)) {
    abort("bad_argument", "`ages` count from new, so they must be at least ",
          "`given`, which is ",
          format_number(rep_len(given, length(ages))[is_early][1], 7),
          ". But they have ", describe_offenders(ages, is_early), ".")
  }
  ages
}

check_side <- function(side) {
  check_choice(side, "side", c("both", "lower", "upper"))
}

# A one-sided limit is an end of the interval that leaves as much out on both
# sides. With no failures, the limits are one-sided already.
level_of_side <- function(level, side, curve) {
  if (side == "both" || isTRUE(curve$failures == 0)) level else 2 * level - 1
}

# A function of a unit, from one of a unit and a view. No value exceeds `most`.
on_side <- function(side, curve, view, most, tabulate) {
  function(unit) {
    table <- tabulate(unit, view)
    if (side == "both") {
      return(table)
    }
    view$level <- level_of_side(view$level, side, curve)
    table[[side]] <- tabulate(unit, view)[[side]]
    open <- setdiff(c("lower", "upper"), side)
    table[[open]][!is.na(table[[open]])] <- if (open == "lower") 0 else most
    table
  }
}

#' @rdname predict.hazard_curve
#' @export
quantile.hazard_curve <- function(x, probs = c(0.1, 0.5), ..., newdata = NULL,
                                  level = NULL, extrapolate = NULL,
                                  given = NULL, side = "both") {
  x <- upgrade(x)
  check_dots_empty("quantile()")
  check_not_repaired(x, "A quantile of life")
  probs <- check_probability(probs, "probs", single = FALSE)
  view <- read_view(x, level, extrapolate, given)
  x <- with_draws(x, view$level)
  with_caveats(x, newdata, is.null(given) && view$given > 0,
               on_side(check_side(side), x, view, Inf, function(unit, view) {
                 life_quantiles(x, probs, unit, view)
               }))
}

#' @rdname predict.hazard_curve
#' @export
as.data.frame.hazard_curve <- function(x, row.names = NULL, optional = FALSE,
                                       ..., type = "hazard", newdata = NULL,
                                       level = NULL, extrapolate = NULL) {
  x <- upgrade(x)
  check_frame_dots()
  type <- read_type(type, x)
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

curve_types <- c("hazard", "survival", "mean_residual_life", "mttf",
                 "cumulative_hazard", "restricted_mean")

# The types that say how many have failed, and all that count from some age.
share_types <- c("survival", "cumulative_hazard", "incidence")
running_types <- c(share_types, "mttf", "restricted_mean")

read_type <- function(type, curve, others = NULL) {
  type <- check_choice(type, "type", c(curve_types, "incidence", others))
  if (!type %in% c("hazard", "cumulative_hazard")) {
    check_not_repaired(curve, paste0("`type = ", quoted(type), "`"))
  }
  if (type == "incidence" && length(modes_of(curve)) == 0) {
    abort("bad_argument", "`type = \"incidence\"` needs a curve of several ",
          "failure modes, fitted with no `cause`.")
  }
  type
}

# How a curve is to be read: at which `level`, whether to `extrapolate`, and
# from which age, `given`. That may differ between so many `ages`.
read_view <- function(curve, level = NULL, extrapolate = NULL, given = NULL,
                      ages = 1) {
  extrapolate <- check_flag(extrapolate %||% (curve$law != "spline"),
                            "extrapolate")
  if (!is.null(given)) {
    given <- check_given(in_curve_unit(given, "given", curve), ages)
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
  end <- if (!is_repaired(curve)) life_quantiles(curve, 0.999)$estimate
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
  if (type != "incidence") {
    return(quantity_at(curve, ages, type, unit, view))
  }
  do.call(rbind, lapply(modes_of(curve), function(mode) {
    cbind(mode = rep(mode, length(ages)),
          quantity_at(curve, ages, type, unit, view, mode))
  }))
}

quantity_at <- function(curve, ages, type, unit, view, mode = NULL) {
  is_outside <- is_unobserved(curve, ages) |
    (type %in% running_types & is_unobserved(curve, view$given))
  caveat <- age_caveats(curve, ages, type, view, is_outside)
  is_known <- !caveat %in% c("outside", "at_start")
  given <- rep_len(view$given, length(ages))[is_known]
  at <- pmax(ages[is_known], given,
             if (type == "hazard") curve$scale * 1e-100 else 0)
  limits <- function(quantity) {
    life_limits(curve, quantity, at, unit, view$level,
                if (type %in% running_types) given else min(view$given), mode)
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
