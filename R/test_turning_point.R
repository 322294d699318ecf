# Tests for ageing that changes at some age.

#' Test whether new is worse, then better, than used in expectation (NWBUE)
#'
#' In the NWBUE class a used unit has more mean life left than a new one up to
#' some age, and less after it: burn-in helps, and wear-out follows. The class
#' holds all of NBUE, and the bathtub hazards that rise far enough. The dual is
#' NBWUE.
#'
#' @details
#' The statistic compares a moment with the exponential law's:
#' \deqn{T = \sqrt{n} \frac{\sum y_i^r / n - \Gamma(r+1)}
#'   {\sqrt{\Gamma(2r+1) - (1 + r^2) \Gamma(r+1)^2}}.}
#' Small values indicate NWBUE. Use it when wear-out dominates the early
#' failures.
#'
#' The normal limit is slow, so prefer the default `null`. The paper's variance
#' omits the term in \eqn{r^2}: see `vignette("paper-anis-mitra")`.
#'
#' @section The change-over age:
#' The `estimate` is the age at which a used unit has the same mean life left as
#' a new one, on the smooth curve of [hazard_curve()]. It is 0 under plain
#' wear-out. Its `conf.int` is found like that of [idmttf_test()], and for the
#' same kinds of data. The estimate is `NA` if a constant hazard is not
#' rejected. There is none if so many units outlive the study that the mean life
#' is unknown.
#'
#' @param r Number above 1, and at most 10: the order of the moment. The default
#'   is the paper's. A smaller one has more power against plain wear-out.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * The test **misses deep bathtubs**, because many early failures make \eqn{T}
#'   large. Against the exponential power law with shape 0.5 or less, 1,000
#'   failures do not help. Use [bathtub_test()].
#' * Its dual **misses lognormal laws** with `sdlog` up to 0.8. Use
#'   [bathtub_test()] with `alternative = "dual"`.
#' * On such laws the opposite direction often rejects, so a rejection does not
#'   tell a bathtub from its dual. [ageing_profile()] does.
#' @references
#' Anis, M. Z. and Mitra, M. A simple test of exponentiality against NWBUE
#' family of life distributions.
#'
#' Mitra, M. and Basu, S. K. (1994). On a nonparametric family of life
#' distributions and its dual. *Journal of Statistical Planning and Inference*
#' 39, 385-397.
#' @examples
#' set.seed(1)
#' nwbue_test(aarset$time)
#' nwbue_test(ceiling(rweibull(60, shape = 2, scale = 10)), rounding = "up")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' nwbue_test(Surv(time, status) ~ 1, data = lung, r = 1.5)
#' @export
nwbue_test <- function(x, r = 2.5, method = "anis_mitra", alternative = "class",
                       null = "auto", B = NULL, rounding = "none",
                       resolution = NULL,
                       threads = getOption("agetest.threads", 2), ..., data,
                       subset, na.action, weights, id, cause, adjust,
                       level = 0.95) {
  named_test("nwbue")
}

#' Test for an increasing then decreasing mean time to failure (IDMTTF)
#'
#' Suppose that units are replaced at a fixed age if they have not failed. In
#' the IDMTTF class the mean time to a failure in service first grows with that
#' age and then shrinks, so there is a best age for replacement. Bathtub hazards
#' that rise far enough belong to it. The dual is DIMTTF.
#'
#' @details
#' With \eqn{u = (i-1)/n} and \eqn{p = k/n}, give \eqn{D_i} the weight
#' \eqn{1 + 2u - 2p} up to a split after \eqn{k} failures, and \eqn{1 - 2u}
#' beyond it. Then \eqn{\gamma^*} is \eqn{\sqrt{n} / S_n} times the largest
#' weighted sum. The dual's \eqn{\kappa^*} reverses the signs, and the two-sided
#' statistic is the larger of the two. Large values reject. In large samples
#' \eqn{3\gamma^{*2}} and \eqn{3\kappa^{*2}} are chi-squared with 3 degrees of
#' freedom.
#'
#' Plain wear-out also makes this test reject: [ageing_classes()] says whether
#' there is a turn. See `vignette("paper-izadi")`.
#'
#' @section The turning point:
#' The `estimate` is the age at which the mean time to failure turns. On a
#' complete sample it is the age at the best split, which is also in the field
#' `split`, or the nearer limit if that lies outside `conf.int`. Censoring
#' biases the split, so for other data the estimate comes from the smooth curve,
#' as in [turning_point()]. So does the interval, for all data.
#'
#' An age of 0 or `Inf` means that the data do not show a turn within the ages
#' observed. If neither the test nor its `note` rejects a constant hazard, the
#' interval is 0 to `Inf`, and the curve gives no estimate.
#'
#' With 100 units the 95% interval covers about 95% of the time. Where the test
#' has little power, the few samples that reject are untypical, and their
#' intervals cover less often. The interval can double the time of a call, so
#' use `level = NULL` in a loop that needs only p-values.
#'
#' There is no interval for a two-sided test, or if no unit was watched from
#' near new. With `adjust`, the turn is that of a unit whose covariates are at
#' their means. `level` must be from 0.5 to 0.999.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * The test and its dual missed none of the laws tried.
#' * Each also rejects on many laws of the other's shape, so **a rejection does
#'   not tell a bathtub from its dual**. [ageing_profile()] does.
#' @references
#' Izadi, M. and Fathimanesh, S. (2018). Testing exponentiality against a trend
#' change in mean time to failure in age replacement. arXiv:1810.11480.
#' @examples
#' set.seed(1)
#' idmttf_test(aarset$time)
#'
#' # Early failures and wear-out, recorded in whole months.
#' months <- ceiling(pmin(rweibull(80, 0.5, 100), rweibull(80, 5, 50)))
#' idmttf_test(months, rounding = "up", B = 999)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' # Recurrence of breast cancer, whose hazard rises and then falls.
#' library(survival)
#' idmttf_test(Surv(rfstime, status) ~ 1, data = gbsg, alternative = "dimttf",
#'             B = 999)
#' @export
idmttf_test <- function(x, method = "izadi", alternative = "class",
                        null = "auto", B = NULL, rounding = "none",
                        resolution = NULL,
                        threads = getOption("agetest.threads", 2), ..., data,
                        subset, na.action, weights, id, cause, adjust,
                        level = 0.95) {
  named_test("idmttf")
}

#' Test for an increasing then decreasing mean residual life (IDMRL)
#'
#' In the IDMRL class the mean remaining life grows up to the age `tau` and
#' shrinks after it. Use it when you know that age in advance, such as the end
#' of burn-in. The dual is DIMRL.
#'
#' @details
#' With \eqn{p = F_n(\tau)} and \eqn{u = 1 - F_n(t)}, the statistic of Guess,
#' Hollander and Proschan is \eqn{\sqrt{n} / \sigma} times
#' \eqn{\int_0^\tau B_1 dt + \int_\tau^\infty B_2 dt}, where
#' \deqn{B_1 = (2/3 - p + p^2/2) u - (1 - p + p^2/2) u^2 + u^4/3,}
#' \deqn{B_2 = (-1/6 + p/2 - p^2/2 + p^3/3) u + (1/2 - p + p^2/2) u^2 - u^4/3,}
#' \deqn{\sigma^2 = \bar x^2 (1/210 - p/30 + p^2/10 - p^3/6 + p^4/6 - p^5/15).}
#' Large values indicate IDMRL. The null samples are exponential, with `tau` at
#' the same multiple of their mean as in the data.
#'
#' The p-value is not valid if `tau` was picked from the same data. Use
#' [idmttf_test()] or [bathtub_test()] for an unknown turning point.
#'
#' @param tau Positive number in the data's unit, or a `difftime`: the age of
#'   the turning point.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * With `tau` at the turning point, the test missed none of the bathtubs
#'   tried.
#' * Its dual **misses a lognormal law with little spread** (`sdlog` 0.1), and
#'   is weak at 0.5 and 0.8. Use [idmttf_test()] with `alternative = "dual"`.
#' @references
#' Guess, F., Hollander, M. and Proschan, F. (1986). Testing exponentiality
#' versus a trend change in mean residual life. *Annals of Statistics* 14,
#' 1388-1398. \doi{10.1214/aos/1176350165}
#' @examples
#' set.seed(1)
#' idmrl_test(aarset$time, tau = 20)
#'
#' months <- ceiling(pmin(rweibull(80, 0.5, 100), rweibull(80, 5, 50)))
#' idmrl_test(months, tau = 6, rounding = "up", B = 9999)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' # Does the mean residual life fall for a year, and then rise?
#' library(survival)
#' idmrl_test(Surv(rfstime, status) ~ 1, data = gbsg, tau = 365,
#'            alternative = "dimrl", B = 999)
#' @export
idmrl_test <- function(x, tau, method = "guess", alternative = "class",
                       null = "auto", B = NULL, rounding = "none",
                       resolution = NULL,
                       threads = getOption("agetest.threads", 2), ..., data,
                       subset, na.action, weights, id, cause, adjust) {
  named_test("idmrl")
}

#' Test for a bathtub-shaped hazard
#'
#' A bathtub hazard falls through early failures and later rises through
#' wear-out. Its dual, `"upside_down"`, rises and then falls. Use this test when
#' you expect such a turn at an unknown age.
#'
#' @details
#' * `"na"`: with \eqn{u = (i-1)/n} and \eqn{p = k/n}, give \eqn{D_i} the weight
#'   \eqn{2u - p} for \eqn{i \le k} and \eqn{1 + p - 2u} otherwise. \eqn{T^*} is
#'   \eqn{\sqrt{n} / S_n} times the largest weighted sum. The dual's \eqn{U^*}
#'   reverses the signs, and the two-sided statistic is the larger of the two.
#'   Large values reject.
#' * `"aarset"`: \eqn{G = V + n - M}, where \eqn{V} is the first \eqn{i} with
#'   \eqn{S_i / S_n \ge i/n}, and \eqn{M} the last \eqn{i < n} with
#'   \eqn{S_i / S_n \le i/n}. Large values indicate a bathtub. Exact p-value.
#'
#' Aarset's statistic takes so few values that it can rarely reject. Its
#' smallest p-value is 0.103 with 50 failures and 0.053 with 100, and about
#' 0.135 for the dual at any sample size. The printed result says so. The test
#' is refused where each unit has its own inspections.
#'
#' A hazard that only rises, or only falls, also makes these tests reject. To
#' show that it does both, use [ageing_classes()].
#'
#' @section The turning point:
#' For the method `"na"`, the `estimate` is the age at which the hazard is
#' least, or for the dual greatest. It and its `conf.int` come from the smooth
#' curve, as [idmttf_test()] describes. The field `split` has the age at the
#' best \eqn{k}. That does not estimate the hazard's turn: for a lognormal law
#' with `sdlog = 0.8` it tends to 3.1, and the hazard peaks at 0.995.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * `"aarset"` **misses every law**, in both directions, since no value of it
#'   is rare enough. Use `"na"`.
#' * `"na"` and its dual missed none of the laws tried. Each also rejects on
#'   many laws of the other's shape, so **a rejection does not tell a bathtub
#'   from its dual**. [ageing_profile()] does.
#' @references
#' Aarset, M. V. (1985). The null distribution for a test of constant versus
#' "bathtub" failure rate. *Scandinavian Journal of Statistics* 12, 55-61.
#'
#' Izadi, M. and Fathimanesh, S. (2018). Testing exponentiality against a trend
#' change in mean time to failure in age replacement. arXiv:1810.11480.
#'
#' Na, M. H., Jeon, J. and Park, D. H. (2005). Testing whether failure rate
#' changes its trend with unknown change points. *Journal of Statistical
#' Planning and Inference* 129, 317-325.
#' @examples
#' set.seed(1)
#' bathtub_test(aarset$time)
#' bathtub_test(aarset$time, method = "aarset")
#'
#' months <- ceiling(pmin(rweibull(80, 0.5, 100), rweibull(80, 5, 50)))
#' bathtub_test(months, rounding = "up", B = 999)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' bathtub_test(Surv(rfstime, status) ~ hormon, data = gbsg,
#'              alternative = "upside_down", B = 999)
#' @export
bathtub_test <- function(x, method = c("na", "aarset"), alternative = "class",
                         null = "auto", B = NULL, rounding = "none",
                         resolution = NULL,
                         threads = getOption("agetest.threads", 2), ..., data,
                         subset, na.action, weights, id, cause, adjust,
                         level = 0.95) {
  named_test("bathtub")
}

#' Test for a better failure rate at a given age (BFR-t0)
#'
#' In the BFR-t0 class the hazard rises up to the age `t0`, and never again
#' falls below its value there. Use it when one age matters, such as the end of
#' a warranty. The dual is WFR-t0.
#'
#' @details
#' Elkahlout's measure, multiplied by the mean lifetime, is negative in the
#' class:
#' \deqn{M = \int_0^{t_0} \left[\int_0^t f^2\right] \bar F f dt -
#'   \frac12 \int_0^{t_0} (1 - \bar F^2) f^2 + \frac12 f(t_0) \bar F(t_0)^2 -
#'   \bar F(t_0) \int_{t_0}^\infty f^2.}
#'
#' * `"piecewise"` estimates the hazard as failures over exposure, in
#'   \eqn{\max(2, d^{1/3})} cells below `t0` and one above it, for \eqn{d}
#'   failures.
#' * `"spacings"` is the paper's estimator: Kaplan-Meier jumps over spacings. It
#'   is inconsistent, and its power does not grow with the sample. It is here
#'   for comparison: see `vignette("paper-elkahlout")`.
#'
#' Both work on censored data directly. Units must have been at risk on both
#' sides of `t0`, and `t0` must not be picked from the same data. The p-value
#' comes from a parametric bootstrap, with exponential lifetimes at the fitted
#' rate. A censored unit keeps its censoring time, and a failed one draws a time
#' from the reverse Kaplan-Meier estimate. If the study stopped at its last
#' failure, so does each sample. In each sample, `t0` is the same multiple of
#' the fitted mean as in the data, which makes the test exact on complete and
#' Type II data. If failures lie in intervals, `t0` stays at the same age
#' instead.
#'
#' @param t0 Positive number in the data's unit, or a `difftime`: the age of
#'   interest.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * With `t0` at the median, `"piecewise"` **misses a short failure-free
#'   period**, as in `0.2 + rexp(n)`. It is weak against a hazard that climbs
#'   only late, and its dual against a Weibull shape of 0.7 and a Pareto law
#'   with `alpha` 0.5. Use `ifr_test(method = "ttt")`.
#' * `"spacings"` **misses moderate ageing in either direction**, such as
#'   Weibull shapes of 1.5 and 0.7. It can also reject in the wrong direction
#'   more often than its level, and hardly ever rejects if most units survive.
#'   Use `ifr_test(method = "ttt")`.
#' @references
#' Elkahlout, G. R. A class of tests for testing better failure rate at specific
#' age distribution with randomly right censored data. *International Journal of
#' Analysis and Applications*, article 2862.
#' @examples
#' set.seed(1)
#' months <- rweibull(80, shape = 2, scale = 30)
#' bfr_t0_test(months, t0 = 24, B = 9999)
#' bfr_t0_test(ceiling(months), t0 = 24, rounding = "up", B = 999)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' # Does the hazard rise through the first year, and stay up?
#' library(survival)
#' bfr_t0_test(Surv(time, status) ~ 1, data = lung, t0 = 365, B = 999)
#' @export
bfr_t0_test <- function(x, t0, method = c("piecewise", "spacings"),
                        alternative = "class", null = "auto", B = NULL,
                        rounding = "none", resolution = NULL,
                        threads = getOption("agetest.threads", 2), ..., data,
                        subset, na.action, weights, id, cause, adjust) {
  named_test("bfr_t0")
}
