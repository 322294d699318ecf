# Tests against every alternative.

#' Test exponentiality against any alternative
#'
#' Is the hazard constant? These tests look for any departure, and do not say
#' which way it goes. Use them to check an exponential model. Knowing the
#' direction can buy power, but not with every test: Anderson-Darling's beats
#' several of the named tests on laws of their own class.
#'
#' @details
#' With \eqn{z_i = 1 - e^{-y_{(i)}}}, so that the mean is estimated:
#' * `"anderson_darling"`:
#'   \eqn{A^2 = -n - \sum (2i-1) \{\log z_i + \log(1 - z_{n+1-i})\} / n}.
#' * `"cramer_von_mises"`: \eqn{W^2 = 1/(12n) + \sum \{z_i - (2i-1)/(2n)\}^2}.
#' * `"kolmogorov_smirnov"`: \eqn{D = \max\{i/n - z_i, z_i - (i-1)/n\}}.
#'
#' Large values reject. There is no dual, and `"two.sided"` means the same as
#' the default `alternative`. A large p-value does not show that the data are
#' exponential.
#' @template test
#' @section Blind spots:
#' [ageing_test()] says what it is to *miss* a law, or to be *weak* against it.
#' * No method missed any of the laws tried.
#' * All three are weak against a hazard that climbs only late. Use
#'   [dmrl_test()].
#' * `"cramer_von_mises"` and `"kolmogorov_smirnov"` are weak against a tenth of
#'   the units failing very early. Use `"anderson_darling"`.
#' @references
#' Stephens, M. A. (1974). EDF statistics for goodness of fit and some
#' comparisons. *Journal of the American Statistical Association* 69, 730-737.
#' \doi{10.1080/01621459.1974.10480196}
#' @examples
#' set.seed(1)
#' exponential_test(aarset$time)
#'
#' # A constant hazard, recorded in whole days.
#' days <- ceiling(rexp(100, rate = 1 / 5))
#' exponential_test(days, rounding = "up", B = 999)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' # Diesel engine fans, most of them still running.
#' library(survival)
#' exponential_test(Surv(hours, status) ~ 1, data = genfan, B = 9999)
#' @export
exponential_test <- function(x,
                             method = c("anderson_darling", "cramer_von_mises",
                                        "kolmogorov_smirnov"),
                             alternative = "class", null = "auto", B = NULL,
                             rounding = "none", resolution = NULL,
                             threads = getOption("agetest.threads", 2), ...,
                             data, subset, na.action, weights, id, cause,
                             adjust) {
  named_test("exponential")
}
