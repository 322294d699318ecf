# What a known law says at given ages.

#' Hazard, survival, mean residual life and B-lives of a known law
#'
#' These work as [they do for a fitted curve][predict.hazard_curve]. A known law
#' leaves no doubt, so there are no limits. Mean lives are integrated
#' numerically, to about five digits, and may be `Inf`. So is a B-life that is
#' never reached.
#'
#' @inheritParams predict.hazard_curve
#' @inheritParams plot.hazard_curve
#' @param object,x A [life_distribution()], of one law or several.
#' @param ages Numbers, zero or more. The default is round ages across the life.
#' @param given Number: answer for a unit that has reached this age. `ages` and
#'   the quantiles still count from new. `predict()` also takes one for each of
#'   `ages`.
#' @param ... For the plots, their [settings][plot_settings]. Otherwise it must
#'   be empty.
#' @return A data frame with `age` (or `probability`) and `estimate`. Several
#'   laws add a first column `distribution`. `plot()` returns `x`, invisibly,
#'   and `autoplot()` a ggplot.
#' @examples
#' spare <- life_parallel(life_distribution("exponential", rate = 1:2))
#' predict(spare, 0:3, type = "mean_residual_life")
#' quantile(spare, c(0.1, 0.5))
#' plot(c(spare, life_distribution("gamma", shape = 2)))
#' @export
predict.life_distribution <- function(object, ages = NULL, type = "hazard", ...,
                                      given = 0) {
  check_dots_empty("predict()")
  type <- check_choice(type, "type", curve_types)
  given <- check_given(given, length(ages))
  ages <- check_numbers(
    ages %||% unique(pmax(pretty(c(0, usual_ages(object)[2])), given)), "ages",
    "finite numbers, and at least `given` or 0", function(x) x >= given, FALSE
  )
  for_each_law(object, function(law) {
    values <- numeric(length(ages))
    for (start in unique(given)) {
      values[given == start] <- law_values(law, ages[given == start], type,
                                           start)
    }
    is_lost <- is.na(values) & ages > given
    if (any(is_lost)) {
      warn("extrapolation", "The result is NA from age ",
           format_number(min(ages[is_lost]), 6), " on, since under ", law$label,
           " no unit gets there, or too few to compute it.")
    }
    data.frame(age = ages, estimate = values)
  })
}

#' @rdname predict.life_distribution
#' @export
quantile.life_distribution <- function(x, probs = c(0.1, 0.5), ..., given = 0) {
  check_dots_empty("quantile()")
  probs <- check_probability(probs, "probs", single = FALSE)
  given <- check_given(given)
  for_each_law(x, function(law) {
    before <- if (given > 0) reached_hazard(law, given) else 0
    data.frame(probability = probs,
               estimate = law_ages(law, before - log1p(-probs)))
  })
}

#' @rdname predict.life_distribution
#' @export
plot.life_distribution <- function(x, type = "hazard", time_unit = NULL, ...) {
  draw_figure(law_figure(x, type, time_unit, list(...)[["xlim"]]), ...)
  invisible(x)
}

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter.

#' @rdname predict.life_distribution
#' @exportS3Method ggplot2::autoplot
autoplot.life_distribution <- function(object, type = "hazard",
                                       time_unit = NULL, ...) {
  ggplot_figure(law_figure(object, type, time_unit, list(...)[["xlim"]]), ...)
}

# nolint end

# There may be one for each of so many `ages`.
check_given <- function(given, ages = 1) {
  check_numbers(given, "given", paste0(
    "one number, zero or more", if (ages > 1) ", or one for each of `ages`"
  ), function(x) x >= 0, single = ages < 2 || length(given) != ages)
}

for_each_law <- function(laws, tabulate) {
  tables <- lapply(as_distribution(laws, "x"), tabulate)
  if (length(tables) == 1) tables[[1]] else
    cbind(distribution = rep(format(laws), vapply(tables, nrow, 0L)),
          do.call(rbind, tables))
}

# The cumulative hazard at an age that some units must reach.
reached_hazard <- function(law, given) {
  hazard <- law_cumulative(law, given)
  if (hazard == most_hazard) {
    abort("bad_argument", "Under the law ", law$label, " no unit reaches the ",
          "age `given`, ", format_number(given, 7), ".")
  }
  hazard
}

# The ages between which nearly all the failures of some `laws` come.
usual_ages <- function(laws) {
  range(vapply(laws, function(law) {
    grid <- grid_of(law)
    grid_ages(grid, -log1p(c(0.001, 0.995) * expm1(-max(grid$cumulative))))
  }, numeric(2)))
}

law_values <- function(law, ages, type, given = 0) {
  before <- reached_hazard(law, given)
  if (type == "survival") {
    return(exp(before - law_cumulative(law, ages)))
  }
  is_lost <- !type %in% c("mttf", "restricted_mean") &
    law_cumulative(law, ages) >
    if (is_own(law)) law_reach(law) else most_hazard / 2
  replace(switch(type, hazard = law_hazard(law, ages),
                 cumulative_hazard = law_cumulative(law, ages) - before,
                 law_integrals(law, ages, type, given)), is_lost, NA)
}

law_integrals <- function(law, ages, type, given) {
  # The grid need not reach far enough past the oldest of the ages.
  nodes <- c(subdivide(grid_of(law)$ages, 4), ages, given)
  nodes <- c(nodes, max(nodes) * (1 + 2^(-20:0) * (max(ages) > max(nodes) / 2)))
  life <- law_life(law, nodes[nodes >= given])
  at <- match(ages, life$ages)
  switch(type, mean_residual_life = life$residual[1, at],
         restricted_mean = life$served[1, at],
         replace(life$served[1, at] / -expm1(-life$cumulative[1, at]),
                 ages == given, NA))
}

law_hazard <- function(law, ages) {
  slope <- function(ages, step = 1e-5) {
    later <- law_cumulative(law, ages * (1 + step))
    ifelse(later == most_hazard, Inf,
           (later - law_cumulative(law, ages * (1 - step))) / (2 * step * ages))
  }
  hazards <- slope(ages)
  if (any(ages == 0)) {
    # The limit at age 0 is finite and positive only if the hazard starts level.
    early <- slope(grid_of(law)$ages[2] * c(0.1, 1), 0.5)
    hazards[ages == 0] <- if (early[1] > 1.001 * early[2]) Inf else
      if (early[1] < 0.999 * early[2]) 0 else early[2]
  }
  hazards
}

law_figure <- function(laws, type, time_unit, xlim) {
  type <- check_choice(type, "type", curve_types)
  laws <- as_distribution(laws, "x")
  usual <- usual_ages(laws)
  xlim <- xlim %||% c(0, usual[2])
  ages <- exp(seq(log(max(min(xlim), min(usual[1], max(xlim) / 100))),
                  log(max(xlim)), length.out = 200))
  ages <- sort(c(ages, seq(ages[1], max(xlim), length.out = 400)))
  curves <- bind_series(Map(function(law, label) {
    values <- law_values(law, ages, type)
    in_series(label, without_limits(ages, replace(values, values == Inf, NA)))
  }, laws, make.unique(format(laws))))
  title <- name_lone_series(curve_titles[[type]], curves$series)
  if (all(is.na(curves$estimate))) {
    return(empty_figure(title, "It is infinite or has no value at these ages."))
  }
  # The hazard and M(t) can grow without limit towards either end.
  top <- min(max(curves$estimate, na.rm = TRUE), 5 * stats::quantile(
    curves$estimate[curves$estimate > 0], 0.75, na.rm = TRUE
  ), na.rm = TRUE)
  if (top == 0) top <- 1
  medians <- quantile(laws, 0.5)$estimate
  c(curve_labels(type, read_time_unit(time_unit, list(time_unit = NA))),
    list(curves = curves, title = title, xlim = xlim,
         ylim = c(0, if (type == "survival") 1 else top),
         log = if (min(medians) < max(xlim) * squeezed_share) "x" else ""))
}
