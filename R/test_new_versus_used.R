# Tests that compare a new unit with a used one.

#' Test whether new is better than used (NBU)
#'
#' In the NBU class a new unit is at least as likely as a used one, of any age,
#' to survive any further time. Use it to ask whether replacing a working unit
#' by a new one can pay. The dual is NWU.
#'
#' @details
#' * `"ahmad"`: the mean over pairs \eqn{i \ne j} of
#'   \eqn{y_i e^{-y_i} - e^{-y_i} + e^{-y_i - y_j}}. Large values indicate NBU.
#' * `"hollander_proschan"`: the share of triples with \eqn{x_1 > x_2 + x_3}.
#'   Values below 1/4 indicate NBU. It takes \eqn{O(n^2)} time, and at most
#'   50,000 failures.
#'
#' The two are equally efficient. Neither shows that the data belong to the
#' class.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * The dual of `"ahmad"` is **weak against a very heavy tail** (Pareto,
#'   `alpha` 10), and more failures make it worse. Use `"hollander_proschan"`.
#' * `"hollander_proschan"` missed none of the laws tried.
#' * Both are weak against a hazard that climbs only late. Use [nbuc_test()].
#' @references
#' Ahmad, I. A., Alwasel, I. A. and Mugdadi, A. R. A goodness of fit approach to
#' major lifetesting problems. See `vignette("paper-ahmad")`.
#'
#' Hollander, M. and Proschan, F. (1972). Testing whether new is better than
#' used. *Annals of Mathematical Statistics* 43, 1136-1146.
#' \doi{10.1214/aoms/1177692466}
#' @examples
#' set.seed(1)
#' hours <- rweibull(40, shape = 1.8, scale = 20)
#' nbu_test(hours, method = "hollander_proschan", B = 9999)
#' nbu_test(floor(hours), rounding = "down")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' nbu_test(Surv(time, status) ~ sex, data = lung)
#' @export
nbu_test <- function(x, method = c("ahmad", "hollander_proschan"),
                     alternative = "class", null = "auto", B = NULL,
                     rounding = "none", resolution = NULL,
                     threads = getOption("agetest.threads", 2), ..., data,
                     subset, na.action, weights, id, cause, adjust,
                     level = 0.95) {
  named_test("nbu")
}

#' Test whether new is better than used of a given age (NBU-t0)
#'
#' In the NBU-t0 class a new unit is at least as likely as one of age `t0` to
#' survive any further time. Nothing is assumed about other ages. Use it when
#' one age matters, such as that of a planned overhaul. The dual is NWU-t0, in
#' which the used unit is the better one, as after a burn-in.
#'
#' @details
#' The statistic is half the share of lifetimes above \eqn{t_0}, less the share
#' of pairs \eqn{i \ne j} with \eqn{x_i > x_j + t_0}. Large values indicate
#' NBU-t0, but do not show that the data belong to it. Under a constant hazard
#' its variance is about \eqn{(S/12 + S^2/12 - S^3/6) / n}, where \eqn{S} is the
#' chance of surviving to \eqn{t_0}. Its null law therefore depends on `t0` over
#' the mean, and the p-value is simulated at that ratio.
#'
#' The test needs a fair number of failures on both sides of `t0`. The statistic
#' is discrete, so it is conservative in small samples.
#'
#' @param t0 Positive number or `difftime`: the age of the used unit, in the
#'   data's unit. Choose it before you see the data.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * With `t0` at the median, the test missed none of the laws tried. It is weak
#'   against a hazard that climbs only late or a short failure-free period, and
#'   its dual against a Pareto law with `alpha` 0.5 and a tenth of the units
#'   failing very early. Use [nbue_test()] if no one age matters.
#' @references
#' The test is attributed to Hollander, Park and Proschan (1986). That paper was
#' not consulted: the statistic and its variance were derived from the class's
#' definition.
#' @examples
#' set.seed(1)
#' hours <- rweibull(60, shape = 2, scale = 20)
#' nbu_t0_test(hours, t0 = 10)
#' nbu_t0_test(ceiling(hours), t0 = 10, rounding = "up")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' # Is the outlook at diagnosis better than after six months?
#' library(survival)
#' nbu_t0_test(Surv(time, status) ~ 1, t0 = 183, data = lung)
#' @export
nbu_t0_test <- function(x, t0, method = "hollander_park_proschan",
                        alternative = "class", null = "auto", B = NULL,
                        rounding = "none", resolution = NULL,
                        threads = getOption("agetest.threads", 2), ..., data,
                        subset, na.action, weights, id, cause, adjust) {
  named_test("nbu_t0")
}

#' Test whether new is better than used in convex order (NBUC)
#'
#' In the NBUC class a new unit can expect at least as much life beyond any
#' horizon as a used one can. The class lies between NBU and NBUE. Its test is
#' among the best against a hazard that rises steadily. The dual is NWUC.
#'
#' @details
#' * `"ahmad"`: the mean over pairs \eqn{i \ne j} of
#'   \eqn{1 - y_i e^{-y_j} - e^{-y_i - y_j} - y_i e^{-y_i}}.
#' * `"plug_in"`: the mean over triples of
#'   \eqn{(y_1 - y_2)_+ / 2 - (y_1 - y_2 - y_3)_+}. It takes \eqn{O(n^2)} time,
#'   and at most 50,000 failures.
#'
#' Large values indicate NBUC, but do not show that the data belong to it.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * `"plug_in"` **misses lifetimes that vary little**, such as Weibull shapes
#'   of 20 and 100, or `10 + rexp(n)`. Use `"ahmad"`.
#' * `"ahmad"` missed none of the laws tried.
#' * Both duals are weak against a tenth of the units failing very early. Use
#'   `ifr_test(method = "cox_oakes")`.
#' @references
#' Ahmad, I. A., Alwasel, I. A. and Mugdadi, A. R. A goodness of fit approach to
#' major lifetesting problems. See `vignette("paper-ahmad")`.
#'
#' Cao, J. and Wang, Y. (1991). The NBUC and NWUC classes of life distributions.
#' *Journal of Applied Probability* 28, 473-479.
#' @examples
#' set.seed(1)
#' nbuc_test(aarset$time)
#'
#' weeks <- round(rweibull(60, shape = 1.5, scale = 10))
#' nbuc_test(weeks, rounding = "nearest")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' nbuc_test(Surv(time, status) ~ 1, data = lung, subset = age >= 65)
#' @export
nbuc_test <- function(x, method = c("ahmad", "plug_in"), alternative = "class",
                      null = "auto", B = NULL, rounding = "none",
                      resolution = NULL,
                      threads = getOption("agetest.threads", 2), ..., data,
                      subset, na.action, weights, id, cause, adjust,
                      level = 0.95) {
  named_test("nbuc")
}

#' Test whether new is better than used in expectation (NBUE)
#'
#' In the NBUE class a new unit has at least the mean remaining life of a used
#' one, of any age. It is a broad class, and its tests are good all-round tests
#' for wear-out. The dual is NWUE.
#'
#' @details
#' * `"ahmad"`: \eqn{1 - 2 \sum e^{-y_i} / n}. This is the Epps-Pulley test, and
#'   twice the statistic of [hnbue_test()], so the two give one p-value.
#' * `"hollander_proschan"`: \eqn{K^* = (\sum_{i<n} S_i / S_n - (n-1)/2) / n}.
#'   Exact p-value, the same as that of `ifr_test(method = "ttt")` and of the
#'   Gini test.
#'
#' Large values indicate NBUE, but do not show that the data belong to it.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * Neither method missed any of the rising or falling hazards tried.
#' * Both duals are weak against a tenth of the units failing very early. Use
#'   `ifr_test(method = "cox_oakes")`.
#' @references
#' Ahmad, I. A., Alwasel, I. A. and Mugdadi, A. R. A goodness of fit approach to
#' major lifetesting problems. See `vignette("paper-ahmad")`.
#'
#' Epps and Pulley (1986). A test of exponentiality vs. monotone-hazard
#' alternatives derived from the empirical characteristic function.
#' \doi{10.1111/j.2517-6161.1986.tb01403.x}
#'
#' Hollander, M. and Proschan, F. (1975). Tests for the mean residual life.
#' *Biometrika* 62, 585-593.
#' @examples
#' set.seed(1)
#' hours <- rweibull(40, shape = 1.8, scale = 20)
#' nbue_test(hours)
#' nbue_test(ceiling(hours), method = "hollander_proschan", rounding = "up")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' # Is a used unit better than a new one, in each type of tumour?
#' library(survival)
#' nbue_test(Surv(time, status) ~ celltype, data = veteran,
#'           alternative = "nwue")
#' @export
nbue_test <- function(x, method = c("ahmad", "hollander_proschan"),
                      alternative = "class", null = "auto", B = NULL,
                      rounding = "none", resolution = NULL,
                      threads = getOption("agetest.threads", 2), ..., data,
                      subset, na.action, weights, id, cause, adjust,
                      level = 0.95) {
  named_test("nbue")
}

#' Test whether new is harmonically better than used in expectation (HNBUE)
#'
#' In the HNBUE class the lifetimes vary less, in convex order, than exponential
#' ones with the same mean. It is the broadest class of wear-out here, for when
#' you want to assume least. The dual is HNWUE.
#'
#' @details
#' The statistic is \eqn{1/2 - \sum e^{-y_i} / n}, and large values indicate
#' HNBUE. This is the Epps-Pulley test, and half the statistic of [nbue_test()].
#' The two give one p-value, so do not count them as separate evidence.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * The test missed none of the rising or falling hazards tried.
#' * Its dual is weak against a tenth of the units failing very early. Use
#'   `ifr_test(method = "cox_oakes")`.
#' @references
#' Ahmad, I. A., Alwasel, I. A. and Mugdadi, A. R. A goodness of fit approach to
#' major lifetesting problems. See `vignette("paper-ahmad")`.
#'
#' Epps and Pulley (1986). A test of exponentiality vs. monotone-hazard
#' alternatives derived from the empirical characteristic function.
#' \doi{10.1111/j.2517-6161.1986.tb01403.x}
#' @examples
#' set.seed(1)
#' years <- rgamma(60, shape = 2, scale = 4)
#' hnbue_test(years)
#' hnbue_test(ceiling(years), rounding = "up")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' hnbue_test(Surv(time, status) ~ 1, data = lung)
#' @export
hnbue_test <- function(x, method = "ahmad", alternative = "class",
                       null = "auto", B = NULL, rounding = "none",
                       resolution = NULL,
                       threads = getOption("agetest.threads", 2), ..., data,
                       subset, na.action, weights, id, cause, adjust,
                       level = 0.95) {
  named_test("hnbue")
}
