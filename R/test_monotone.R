# Tests for ageing that keeps one direction.

#' Test for an increasing failure rate (IFR)
#'
#' Do units wear out? In the IFR class the hazard never falls: the older a unit
#' is, the likelier it is to fail soon. In its dual, DFR, the hazard never
#' rises.
#'
#' @details
#' * `"ahmad"`: the mean over pairs \eqn{i \ne j} of
#'   \eqn{2e^{-y_i} - e^{-y_i - y_j} - (1 + 2m)e^{-2m}}, where
#'   \eqn{m = \min(y_i, y_j)}.
#' * `"ahmad_1975"`: the share of quadruples with
#'   \eqn{\min(x_1, x_2) > (x_3 + x_4)/2}, less 1/4. It takes \eqn{O(n^2)} time,
#'   and from 4 to 50,000 failures.
#' * `"ttt"`: the total time on test, \eqn{E = \sum_{i<n} S_i / S_n}.
#'   Exact p-value.
#' * `"klefsjo"`: \eqn{\sqrt{7560/n^7} \sum a_j D_j / S_n}, where
#'   \eqn{a_j = (n+1)j(n+1-j)(n+1-2j)/6}. Exact p-value.
#' * `"proschan_pyke"`: the number of pairs \eqn{i < j} with \eqn{D_i > D_j}.
#'   Exact p-value, from Kendall's distribution.
#' * `"cox_oakes"`: \eqn{n + \sum (1 - y_i) \log y_i}, the score for the Weibull
#'   shape.
#'
#' Large values indicate IFR. For most wear-out laws `"ttt"` and `"cox_oakes"`
#' have the most power, and their lead grows with `adjust`: see
#' `vignette("which-test")`.
#'
#' A small p-value rejects a constant hazard in the direction of IFR. It does
#' not show that the hazard rises at every age: a bathtub can give one too.
#' [ageing_profile()] says where the hazard rises.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * `"ahmad"` **misses strongly falling hazards**: Weibull shapes of 0.25 and
#'   0.1, Pareto laws with `alpha` 2 and 10, and a tenth or a half of the units
#'   failing very early. Use `"cox_oakes"`.
#' * `"ahmad_1975"`, `"klefsjo"` and `"proschan_pyke"` **miss a failure-free
#'   period**, as in `10 + rexp(n)`. Use `"ttt"`.
#' * `"klefsjo"` also misses a Weibull shape of 100, and is weak against a very
#'   heavy tail (Pareto, `alpha` 10). More failures make both worse. Use
#'   `"ttt"`.
#' * `"ttt"` and `"cox_oakes"` missed none of the laws tried.
#' * `"ttt"`, `"ahmad_1975"` and `"klefsjo"` are weak against a tenth of the
#'   units failing very early: use `"cox_oakes"`. `"ahmad"`, `"ahmad_1975"`,
#'   `"klefsjo"` and `"cox_oakes"` are weak against a hazard that climbs only
#'   late: use [dmrl_test()].
#' @references
#' Ahmad, I. A., Alwasel, I. A. and Mugdadi, A. R. A goodness of fit approach to
#' major lifetesting problems. See `vignette("paper-ahmad")`.
#'
#' Ahmad, I. A. (1975). A nonparametric test for the monotonicity of a failure
#' rate function. *Communications in Statistics* 4, 967-974.
#'
#' Barlow, R. E. and Proschan, F. (1969). A note on tests for monotone failure
#' rate based on incomplete data. *Annals of Mathematical Statistics* 40,
#' 595-600.
#'
#' Cox, D. R. and Oakes, D. (1984). *Analysis of Survival Data*. Chapman and
#' Hall.
#'
#' Epstein, B. (1960). Tests for the validity of the assumption that the
#' underlying distribution of life is exponential. Part I. *Technometrics* 2,
#' 83-101.
#'
#' Proschan, F. and Pyke, R. (1967). Tests for monotone failure rate.
#' *Proceedings of the Fifth Berkeley Symposium on Mathematical Statistics and
#' Probability* 3, 293-312.
#'
#' The method `"klefsjo"` is attributed to Klefsjo (1983), a citation that has
#' not been checked.
#' @examples
#' set.seed(1)
#' ifr_test(rweibull(40, shape = 2))
#'
#' # The default misses this steeply falling hazard, and "ttt" finds it.
#' early <- qweibull(ppoints(100), shape = 0.25)
#' ifr_test(early, alternative = "dfr")
#' ifr_test(early, alternative = "dfr", method = "ttt")
#'
#' # An ideal exponential sample, recorded in whole days. Name the rounding, or
#' # it will look like wear-out.
#' days <- ceiling(qexp(ppoints(200), rate = 1 / 5))
#' ifr_test(days, method = "ttt", rounding = "up")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' # Censored times, then one test for each group.
#' library(survival)
#' ifr_test(Surv(lung$time, lung$status), method = "ttt")
#' ifr_test(Surv(time, status) ~ sex, data = lung, method = "ttt")
#' @export
ifr_test <- function(x,
                     method = c("ahmad", "ahmad_1975", "ttt", "klefsjo",
                                "proschan_pyke", "cox_oakes"),
                     alternative = "class", null = "auto", B = NULL,
                     rounding = "none", resolution = NULL,
                     threads = getOption("agetest.threads", 2), ..., data,
                     subset, na.action, weights, id, cause, adjust,
                     level = 0.95) {
  named_test("ifr")
}

#' Test for an increasing failure rate average (IFRA)
#'
#' In the IFRA class the hazard's average over all younger ages never falls,
#' though the hazard itself may dip. Use it for systems: one built from
#' independent parts that wear out is IFRA, but need not be IFR. The dual is
#' DFRA.
#'
#' @details
#' * `"deshpande"`: the share of pairs \eqn{i \ne j} with \eqn{x_i > b x_j}. Its
#'   null mean is \eqn{1/(b+1)}.
#' * `"kochar"`: \eqn{\sqrt{108n/17} \sum J(i/(n+1)) x_{(i)} / \sum x_i}, where
#'   \eqn{J(u) = 2(1-u)(1 - \log(1-u)) - 1}. Exact p-value.
#' * `"klefsjo"`: \eqn{\sqrt{210/n^5} \sum b_j D_j / S_n}, where
#'   \eqn{6 b_j = 2j^3 - 3j^2 + j(1 - 3n - 3n^2) + 2n + 3n^2 + n^3}.
#'   Exact p-value.
#'
#' Large values indicate IFRA, but do not show that the data belong to it.
#' Deshpande's statistic is discrete, so it is conservative in small samples.
#'
#' @param b Number between 0 and 1, for the method `"deshpande"`.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * `"klefsjo"` **misses a very heavy tail** (Pareto, `alpha` 10), and is weak
#'   against a Weibull shape of 0.1. Use `"deshpande"`.
#' * `"deshpande"` and `"kochar"` missed none of the laws tried.
#' * `"deshpande"` and `"klefsjo"` are weak against a hazard that climbs only
#'   late: use `"kochar"`. That is weak against a tenth of the units failing
#'   very early: use `ifr_test(method = "cox_oakes")`.
#' @references
#' Deshpande, J. V. (1983). A class of tests for exponentiality against
#' increasing failure rate average alternatives. *Biometrika* 70, 514-518.
#' \doi{10.1093/biomet/70.2.514}
#'
#' Kochar, S. C. (1985). Testing exponentiality against monotone failure rate
#' average. *Communications in Statistics - Theory and Methods* 14, 381-392.
#' \doi{10.1080/03610928508828919}
#'
#' The method `"klefsjo"` is attributed to Klefsjo (1983), a citation that has
#' not been checked.
#' @examples
#' set.seed(1)
#' # Two exponential parts in parallel: the pair ages, though its parts do not.
#' pairs <- pmax(rexp(60, rate = 1), rexp(60, rate = 3))
#' ifra_test(pairs)
#' ifra_test(round(pairs, 1), method = "kochar", rounding = "nearest")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' ifra_test(Surv(time, status) ~ 1, data = lung)
#' @export
ifra_test <- function(x, b = 0.44, method = c("deshpande", "kochar", "klefsjo"),
                      alternative = "class", null = "auto", B = NULL,
                      rounding = "none", resolution = NULL,
                      threads = getOption("agetest.threads", 2), ..., data,
                      subset, na.action, weights, id, cause, adjust) {
  named_test("ifra")
}

#' Test for a decreasing mean residual life (DMRL)
#'
#' In the DMRL class, the older a unit is, the less life it has left on average.
#' Use it when remaining life is what you plan by. The dual is IMRL.
#'
#' @details
#' Hollander and Proschan's statistic is
#' \eqn{V^* = \sum c_i x_{(i)} / (n^4 \bar x)}, where
#' \eqn{c_i = 4i^3/3 - 4ni^2 + 3n^2 i - n^3/2 + n^2/2 - i^2/2 + i/6}. Large
#' values indicate DMRL, and the p-value is exact. It leans on the longest
#' lifetimes.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * The test **misses lifetimes that vary little**, such as Weibull shapes of
#'   20 and 100, and **a failure-free period**, as in `10 + rexp(n)`. Use
#'   [nbue_test()].
#' * Its dual misses a tenth of the units failing very early. Use
#'   `ifr_test(method = "cox_oakes")`.
#' @references
#' Hollander, M. and Proschan, F. (1975). Tests for the mean residual life.
#' *Biometrika* 62, 585-593.
#' @examples
#' set.seed(1)
#' dmrl_test(aarset$time)
#'
#' months <- ceiling(rweibull(80, shape = 2, scale = 12))
#' dmrl_test(months, rounding = "up")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' dmrl_test(Surv(time, status) ~ sex, data = lung)
#' @export
dmrl_test <- function(x, method = "hollander_proschan", alternative = "class",
                      null = "auto", B = NULL, rounding = "none",
                      resolution = NULL,
                      threads = getOption("agetest.threads", 2), ..., data,
                      subset, na.action, weights, id, cause, adjust) {
  named_test("dmrl")
}

#' Test for a decreasing mean time to failure (DMTTF)
#'
#' Suppose that units are replaced at a fixed age if they have not failed. In
#' the DMTTF class, the later that age, the shorter the mean time to a failure
#' in service. Use it to ask whether replacing by age makes failures rarer. The
#' dual is IMTTF.
#'
#' @details
#' The statistic is the mean over pairs \eqn{i \ne j} of
#' \eqn{2 \min(y_i, y_j) - 1}. Large values indicate DMTTF, but do not show that
#' the data belong to it. The p-value is exact.
#'
#' The statistic equals \eqn{2E/(n - 1) - 1}, where \eqn{E} is that of
#' `ifr_test(method = "ttt")`. The two give one p-value, so do not count them as
#' separate evidence.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * The test missed none of the rising or falling hazards tried.
#' * Its dual is weak against a tenth of the units failing very early. Use
#'   `ifr_test(method = "cox_oakes")`.
#' @references
#' Izadi and Fathimanesh (2018), arXiv:1810.11480, define the class and cite
#' earlier work on it. See `vignette("paper-izadi")`.
#' @examples
#' set.seed(1)
#' hours <- rweibull(40, shape = 1.8, scale = 20)
#' dmttf_test(hours)
#' dmttf_test(ceiling(hours), rounding = "up")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' dmttf_test(Surv(time, status) ~ sex, data = lung)
#' @export
dmttf_test <- function(x, method = "u_statistic", alternative = "class",
                       null = "auto", B = NULL, rounding = "none",
                       resolution = NULL,
                       threads = getOption("agetest.threads", 2), ..., data,
                       subset, na.action, weights, id, cause, adjust) {
  named_test("dmttf")
}

#' Test for a decreasing Laplace transform of time to failure (DLTTF)
#'
#' Suppose that units are replaced at a fixed age if they have not failed. In
#' the DLTTF class, the later that age, the sooner the first failure in service
#' comes, as measured by a Laplace transform. Use it to ask whether replacing by
#' age can help at all. The dual is ILTTF.
#'
#' @details
#' The statistic is the mean over pairs \eqn{i \ne j} of
#' \deqn{[e^{-y_i} - I(y_j < y_i) e^{-s y_j} \{(1+s) e^{-y_j} +
#'   (1-s) e^{-y_i}\}] / s.}
#' Large values indicate DLTTF, but do not show that the data belong to it. A
#' larger `s` gives more weight to young ages. Choose it before you see the
#' data.
#'
#' The paper's form depends on the unit and reads ties as ageing: see
#' `vignette("paper-el-arishy")`.
#'
#' @param s Positive number: the argument of the Laplace transform.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * At the default `s`, the dual **misses a very heavy tail** (Pareto, `alpha`
#'   10). Use [nbue_test()].
#' * The test is weak against a hazard that climbs only late. Use [dmrl_test()].
#' @references
#' El-Arishy, S. M., Diab, L. S. and El-Atfy, E. S. Characterizations on
#' decreasing Laplace transform of time to failure class and hypotheses testing.
#'
#' Kayid, M., Izadkhah, S. and Alshami, S. (2016). Laplace transform ordering of
#' time to failure in age replacement models. *Journal of the Korean Statistical
#' Society* 45, 101-113.
#' @examples
#' set.seed(1)
#' hours <- rgamma(50, shape = 2, scale = 10)
#' dlttf_test(hours)
#' dlttf_test(ceiling(hours), s = 2.5, rounding = "up")
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' dlttf_test(Surv(time, status) ~ 1, data = lung)
#' @export
dlttf_test <- function(x, s = 0.05, method = "el_arishy", alternative = "class",
                       null = "auto", B = NULL, rounding = "none",
                       resolution = NULL,
                       threads = getOption("agetest.threads", 2), ..., data,
                       subset, na.action, weights, id, cause, adjust,
                       level = 0.95) {
  named_test("dlttf")
}
