#' How each kind of data is analysed
#'
#' [lifetimes] says how to enter data. This page says what the tests then do
#' with inspections, rounded times, split rows and covariates. [ageing_test()]
#' covers censoring, and how a p-value is found.
#'
#' @section Inspections:
#' The tests need an age for each failure. So the \eqn{k} failures in an
#' interval are placed at the \eqn{(j - 1/2)/k} quantiles of the fitted
#' exponential law within it. The p-value allows for this, because each null
#' sample is inspected and placed as the data were. With one inspection a unit
#' and under 100 failures, the spacings are the mean of up to four placements,
#' which gives more power. With a single inspection age there is nothing to
#' test.
#'
#' A failure recorded at 0 is taken to lie between 0 and the recording step, or
#' else the shortest positive time.
#'
#' When one failure mode is studied, a failure by another mode censors the unit.
#' If that failure lies in an interval, the unit counts as at risk for part of
#' the interval.
#'
#' @section Rounded times:
#' With `rounding`, each failure becomes the interval of its step. If the
#' censoring times are rounded too, and several units were censored at the last
#' time, it is unknown how far into that step the study ran. The failures in
#' that step are then set aside.
#'
#' With `rounding = "none"` the times are used as recorded. You get a warning if
#' they lie on or near a grid with \eqn{\sqrt{n} \cdot step / mean > 0.2}, where
#' the mean is of the times that units were watched. Tests that depend on the
#' shortest times or on single spacings are affected by a finer grid too. A
#' preference for round numbers gets a warning only if it is strong.
#'
#' @section Split rows:
#' A row that ends without a failure is joined to one that starts at the same
#' age, since the same units are then at risk at every age. Where failures lie
#' in intervals, only rows with the same `id` are joined.
#'
#' @section Covariates:
#' The effects of the covariates are fitted again in every null sample. The
#' hazard ratios reported are those of the smooth curve of [hazard_curve()].
#' Each level of a factor is compared with the first, unless the factor has
#' [contrasts()] of its own. Collinear terms are dropped. So are units at a
#' level without failures, since they say nothing of ageing. The print says so.
#'
#' @name data_methods
NULL
