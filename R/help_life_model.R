#' What the life model assumes
#'
#' Every curve, replacement age and forecast comes from one Bayesian model of
#' the hazard. This page states its prior: what it believes before it sees the
#' data. Each interval holds the middle share of a set of draws from the
#' posterior. No draw is changed, and no interval widened, afterwards.
#'
#' @section The spline:
#' The log hazard, against log age, is the sum of three parts.
#'
#' * **A straight line**, which is a Weibull law. Its level and its slope have
#'   wide normal priors.
#' * **A slope that wanders**, which bends the line smoothly. How far it wanders
#'   is unknown too, from hardly at all to a great deal. So the data must earn
#'   any departure from the Weibull.
#' * **Up to three jumps**, each at any age. About one is expected. Most change
#'   the hazard by less than a factor of ten, and a fall is a little likelier
#'   than a rise. A jump before the median failure may instead be a very large
#'   rise: the end of a period in which almost no unit fails.
#'
#' Many laws are close to a Weibull, so the curves that hardly bend and never
#' jump get extra weight.
#'
#' Most likely there is also an **early failure mode**: a few weak units, whose
#' hazard is roughly constant or falls. It would bring from less than one
#' failure to about a hundred, but never all of them. Because of it, a small
#' sample with no early failure does not promise that early failures never
#' happen.
#'
#' The unit of log age is the spread of the failures, so the unit of time
#' changes nothing. Exact ages that tie are taken to have been rounded to the
#' nearest step, which is about the distance to the next exact failure. If you
#' know how they were rounded, say so with `rounding`.
#'
#' @section Before and after the data:
#' The slope goes on wandering, though less, and the hazard may still jump. So
#' limits widen with the distance from the data.
#'
#' Past the last age, a hazard that is dying away may go on dying away. Then
#' some units never fail, the mean life is infinite, and a B-life may never be
#' reached. A hazard that is still high does not stop short of the last few
#' units: as units fail, a slope that has strayed returns towards the typical
#' one. That never turns a falling hazard into a rising one.
#'
#' Well before the first failure, or before every unit's entry, the curve goes
#' back to age 0 as a Weibull law that is not much flatter than the whole curve.
#' The early mode adds to it there too.
#'
#' @section Shapes and covariates:
#' A named law has a flat prior on its level. A shape that is
#' fitted to few failures tends to be too steep, so the prior falls off as a
#' power of the shape. That power makes a Weibull's, a lognormal's and a
#' log-logistic's limits exact for complete samples.
#' The spline's overall slope has the same prior. Many covariates or small
#' strata steepen the shape further, and the power is then raised by as much as
#' a simulation of the design shows to be needed.
#'
#' The covariates' coefficients have flat priors. For the spline, their reported
#' limits come from a normal approximation. With a known shape and no
#' covariates, the limits are the classical chi-squared ones.
#'
#' @section A cured share:
#' The log of the share that can fail has a flat prior, so a defective share of
#' 0.1% is as plausible as one of 10%. But a law counts in proportion to the
#' part of that share which it has failing by the last age. Short data would
#' otherwise favour the very long lives, all of which fit them alike.
#'
#' There is also a lump at no cure. Its size
#' comes from the data: it is such that the posterior chance of no cure is the
#' p-value of the likelihood-ratio test against it. So the lower limit of
#' `cured` is 0 exactly when that test does not reject at half of `1 - level`.
#'
#' @section The estimate:
#' A named law's estimate is that of maximum likelihood. The spline's runs
#' through the middle of the draws: at each age, its cumulative hazard is the
#' geometric mean of the middle half of theirs. If a quarter of the draws make a
#' B-life or a mean life infinite, `quantile()` or `predict()` estimates it as
#' `Inf`. In the rare case that an estimate would fall outside its limits, the
#' nearer limit is given in its place.
#'
#' The draws use random numbers of their own, so results repeat exactly without
#' `set.seed()`. There are a thousand of them, and more for a `level` above
#' 0.95. So a limit has a simulation error, typically of a twentieth of the
#' interval's width.
#'
#' @references Gneiting, T. and Raftery, A. E. (2007). Strictly proper scoring
#'   rules, prediction, and estimation. *Journal of the American Statistical
#'   Association* 102, 359--378. The prior was chosen by their interval score,
#'   which judges coverage and width together, on simulated data.
#' @seealso [hazard_curve()], [replacement_age()], [forecast_failures()].
#' @name life_model
NULL
