# The ages at which the hazard, M(t) or the mean residual life turns.

#' The age at which ageing changes direction
#'
#' Finds the ages at which the hazard, the mean time to failure or the mean
#' residual life has a minimum or a maximum. It works on lifetimes, and on any
#' known law.
#'
#' For data, a turn is listed if the [hazard_curve()] goes each way in most of
#' its draws. That is a guide, and no test: [ageing_classes()] says whether a
#' turn is established. Each draw has its own turn. The estimate is the middle
#' one, and the interval holds the middle share of them. The floor of a bathtub
#' is often flat, and the interval is then wide.
#'
#' The three types turn at different ages. In a bathtub, the mean residual life
#' peaks before the hazard's minimum, at the best length of burn-in. The mean
#' time to failure peaks after it, at the replacement age that gives the fewest
#' failures in service. To allow for costs, use [replacement_age()].
#'
#' @inheritParams ageing_classes
#' @param x Lifetimes, a curve, a profile or a known law, as for
#'   [ageing_classes()].
#' @param type String: `"hazard"`, `"mttf"` or `"mean_residual_life"`, as in
#'   [predict.hazard_curve()].
#' @param level Number from 0.5 to 0.999: the confidence of the interval. If `x`
#'   is a curve or a profile, the default is its own.
#' @return A data frame with a row for each turn, in order of age, and no row if
#'   there is none. It has `kind` (`"minimum"` or `"maximum"`), `estimate`,
#'   `lower` and `upper`. A limit that the data leave open is 0 or `Inf`. A
#'   known law's limits equal its estimate.
#'
#'   If the data cannot tell the `type` at all, there is a warning and a row of
#'   `NA`. [Groups][agetest_groups] add their own columns, and several laws a
#'   column `distribution`.
#' @examples
#' fit <- hazard_curve(aarset$time)
#' turning_point(fit)
#' turning_point(fit, "mttf")
#' turning_point(life_distribution("lognormal", sdlog = 0.8))
#' @export
turning_point <- function(x, type = "hazard", level = 0.95, ..., newdata = NULL,
                          rounding = "none", resolution = NULL, data, subset,
                          na.action, weights, id, cause, adjust,
                          law = "spline", shape = NULL, cure = FALSE,
                          effect = NULL) {
  accept_pipe()
  frame <- environment()
  type <- check_choice(type, "type", names(turning_types))
  level <- if (length(supplied("level", frame)) > 0) check_curve_level(level)
  if (!missing(x) && inherits(x, "life_distribution")) {
    check_no_sample(frame, "turning_point()", "known law.", "newdata")
    return(for_each_law(x, function(law) law_turns(law, type)))
  }
  found <- for_each_fit(frame, level, "turning_point()", function(fit) {
    curve <- curve_at_level(curve_of(fit), level)
    read_type(type, curve)
    track <- curve_track(curve, type, read_one_unit(curve, newdata))
    if (is.null(track$lacks)) {
      return(turns_of(track))
    }
    warn("extrapolation", "The turning point is NA, since ", c(
      new = "no unit was watched from near new.",
      tail = "too many units outlive the data to tell their mean life."
    )[[track$lacks]])
    turn_table(NA_character_, matrix(NA_real_, 3))
  })
  if (is_grouped(found)) as.data.frame(found) else found
}

# Each type's entry in `measure_table`, and whether it moves with that measure.
turning_types <- list(
  hazard = list(measure = "hazard", sign = 1),
  mttf = list(measure = "in_service", sign = -1),
  mean_residual_life = list(measure = "ahead", sign = -1)
)

# A *track* has the log `values` of a type at some `ages`, with a row for the
# estimate and for each draw. A change within its `margin` is numerical error.
new_track <- function(life, type, at, accuracy, level = NA) {
  declared <- measure_table[[turning_types[[type]]$measure]]
  margin <- margin_for(declared, accuracy)
  at <- match(at, life$ages)
  if (is.na(level) && !is.null(declared$slope)) {
    # These turn where the measure does, and go on moving in the far tail.
    own <- declared$slope(life, at)
    own$values[] <- rep(cumsum(own$values[1, ] *
                                 (abs(own$values[1, ]) > margin)), each = 2)
    own$from <- own$to
  } else {
    own <- with_endless(declared$of(life, at), life, declared$needs)
  }
  list(ages = own$from / 2 + own$to / 2, margin = margin, level = level,
       values = turning_types[[type]]$sign * own$values)
}

law_turns <- function(law, type) {
  life <- judged_law(law)
  at <- life$ages[if (type == "mean_residual_life") life$at_tail else life$at]
  turns <- turns_of(new_track(life, type, at, life$accuracy))
  # Each turn is sought again, twice, among closer ages.
  for (i in rep(seq_len(nrow(turns)), each = 2)) {
    at <- seq(turns$lower[i], turns$upper[i], length.out = 40)
    at <- unique(c(at[1] - (at[2] - at[1]) * (at[1] > at[2] / 2), at))
    track <- new_track(law_life(law, c(grid_of(law)$ages, at)), type, at, 0)
    best <- which.max(track$values[1, -1] *
                        if (turns$kind[i] == "maximum") 1 else -1) + 1
    turns[i, -1] <- track$ages[best] + c(0, -1.5, 1.5) * (at[3] - at[2])
  }
  turns$lower <- turns$upper <- turns$estimate
  turns
}

# Has only what it `lacks`, if the data cannot tell the type.
curve_track <- function(curve, type, unit = average_unit(curve)) {
  view <- seen_life(curve, unit)
  lacks <- intersect(view$lacks,
                     measure_table[[turning_types[[type]]$measure]]$needs)
  if (length(lacks) > 0) {
    return(list(lacks = lacks))
  }
  # The steps are closer towards both ends, where a few failures can show a
  # turn. One or two cannot: the hazard always seems low before the first.
  edge <- min(edge_failures / 2 / curve$failures, 0.1)
  at <- failure_ages(curve, unit, view$start,
                     0.5 - (0.5 - edge) * cospi(0:30 / 30))
  at <- unique(subdivide(at, 2))
  ages <- supporting_ages(view$start, at, type == "mean_residual_life")
  new_track(curve_life(curve, c(ages, at), unit), type, at, 1e-6, curve$level)
}

# A move counts towards a turn if this share of the draws make it.
likely_move <- 0.9

turns_of <- function(track) {
  places <- zigzag(track)
  inner <- seq_along(places)[-c(1, length(places))]
  signs <- sign(track$values[1, places[inner]] -
                  track$values[1, places[inner - 1]])
  size <- length(track$ages)
  # The search for a turn reaches to the turns on either side, or to the ends.
  bounds <- c(1, places[inner], size)
  limits <- vapply(seq_along(inner), function(i) {
    locate_turn(track, signs[i], bounds[i]:bounds[i + 2])
  }, numeric(3))
  is_inside <- limits[1, ] > 0 & limits[1, ] < Inf
  turn_table(c("minimum", "maximum")[1 + (signs > 0)][is_inside],
             limits[, is_inside, drop = FALSE])
}

turn_table <- function(kind, limits) {
  data.frame(kind, estimate = limits[1, ], lower = limits[2, ],
             upper = limits[3, ])
}

moves <- function(track, from, to, sign) {
  changes <- sign * (track$values[, to] - track$values[, from])
  changes[1] > track$margin && mean(changes[-1] > 0) >= likely_move
}

# The places of the estimate's extremes, between which it rises and falls in
# turn.
zigzag <- function(track) {
  estimate <- track$values[1, ]
  places <- integer()
  # The least and the greatest since the last turn, and the way from there.
  low <- high <- 1
  way <- 0
  for (i in seq_along(estimate)[-1]) {
    if (estimate[i] < estimate[low]) low <- i
    if (estimate[i] > estimate[high]) high <- i
    if (way <= 0 && moves(track, low, i, 1)) {
      places <- c(places, low)
      high <- i
      way <- 1
    } else if (way >= 0 && moves(track, high, i, -1)) {
      places <- c(places, high)
      low <- i
      way <- -1
    }
  }
  c(places, if (way > 0) high else low)
}

# The estimate and the limits of the age at which `sign` times the track is
# greatest, among the `columns`. An age at either end of the track is open.
locate_turn <- function(track, sign, columns = seq_along(track$ages)) {
  ages <- track$ages
  size <- length(ages)
  best <- columns[max.col(sign * track$values[, columns, drop = FALSE],
                          "first")]
  # A known law's one draw is each of its quantiles.
  level <- if (is.na(track$level)) 0.5 else track$level
  ends <- limits_of(cbind(as.double(best)), level)[2:3]
  # The mean of the middle fifth falls between the ages, as a turn can.
  middle <- mean(best[-1], trim = 0.4)
  estimate <- if (middle < 1.5) 0 else if (middle > size - 0.5) Inf else
    stats::approx(seq_along(ages), ages, middle)$y
  # A turn at one age of the track lies somewhere between its neighbours.
  c(estimate, c(0, ages)[ends[1]], c(ages, Inf)[ends[2] + 1])
}
