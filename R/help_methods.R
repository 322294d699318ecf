#' How each kind of data is analysed
#'
#' [lifetimes] says how to enter data. This page says what the tests then do
#' with censoring, inspections, rounded times, split rows and covariates.
#'
#' @section Censoring and late entry:
#' The tests work on the total time at risk between one failure and the next.
#' Under a constant hazard these *spacings* are independent exponentials, for
#' any censoring or late entry that is independent of the lifetimes. They take
#' the place of the \eqn{D_i} in each test's formula, and \eqn{n} becomes their
#' number. Any time at risk after the last failure gives one more spacing.
#'
#' The null law is then exact for complete samples and for studies that stop at
#' a given failure (Type II), and close otherwise. The spacings keep the shape
#' of the hazard. They need not keep membership of a class that is defined by
#' integrals, such as NBUE or DMRL. On censored data, the tests for those
#' classes are still valid tests of a constant hazard, and are sensitive to that
#' kind of ageing.
#'
#' @section When a test bootstraps:
#' The null law of complete samples is not accurate enough for:
#' * failures in wide intervals, and for some tests in any intervals;
#' * data with `adjust`;
#' * censored samples of small or moderate size in which a good share of the
#'   units failed, and some outlasted the last failure.
#'
#' In those cases each null sample is drawn from the fitted constant hazard,
#' observed as the data were, and fitted again. Very many failures in a few
#' intervals are pooled, so that large counts do not slow this down.
#'
#' A study that stopped at one age also has an exact null,
#' `null = "conditional"`, given the number of failures and the sum of their
#' ages (Besag and Clifford, 1989). That sum holds most of the evidence of a
#' trend, so this null has far less power against one than the bootstrap.
#'
#' @section Inspections:
#' The tests need an age for each failure. So the \eqn{k} failures in an
#' interval are placed at the \eqn{(j - 1/2)/k} quantiles of the fitted
#' exponential law within it. The p-value allows for this, because each null
#' sample is inspected and placed as the data were. In a small sample with one
#' inspection a unit, several placements are averaged, which gives more power.
#' With a single inspection age there is nothing to test.
#'
#' A failure recorded at 0 is taken to lie between 0 and the recording step, or
#' the shortest positive time if that is less. If the times lie on no grid, it
#' is taken to have come within a thousandth of the shortest.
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
#' they lie on or near a grid that is coarse enough to matter. Tests that depend
#' on the shortest times or on single spacings are affected by a finer grid too.
#' A preference for round numbers gets a warning only if it is strong.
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
#' @references Besag, J. and Clifford, P. (1989). Generalized Monte Carlo
#'   significance tests. *Biometrika* 76, 633--642.
#' @name data_methods
NULL
