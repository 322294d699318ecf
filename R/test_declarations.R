# Every test is declared once, here. The rest of the package reads these
# declarations.

#' Declare a test
#'
#' @param id String, `"class:method"`. A class's first test is its default.
#' @param name,symbol,source Strings: the authors, the statistic's name in
#'   print, and the literature.
#' @param kernel String: the statistic's name in C++.
#' @param tail `"upper"` or `"lower"`: the tail that indicates the class.
#' @param parameter String or `NULL`: an entry of `parameter_table`.
#' @param kernel_parameters Function of the spec: the numbers for the kernel.
#' @param exact,limit Functions of the spec and n that give a null law, or
#'   `NULL`.
#' @param influence Function of an Exp(1) lifetime and the spec, larger for the
#'   class, or `NULL` if the statistic is not asymptotically normal.
#' @param pair_terms Function or `NULL`: for a confidence interval, as
#'   `test_measure.R` describes.
#' @param cost Function of n: the rough nanoseconds that a replicate takes.
#' @param printed How the published form differs: `"same"`, `"variant"`,
#'   `"unit"` if it depends on the unit, or `"none"`.
#' @param locator String or `NULL`: the kernel that finds the best split. A
#'   test that has one has a separate statistic for its dual.
#' @param turn List or `NULL`: the `name` of the age at which the class turns,
#'   and the function in `test_turning_age.R` that can `find` it on a curve.
#'   `is_split` says that a complete sample's best split estimates it.
#' @param sees_spread Logical: does its null law change when failures are spread
#'   evenly over narrow intervals? If so, such data are bootstrapped.
#' @param feels_ties Logical: does it use single spacings, which ties distort?
#' @param needs_density Logical: does it estimate the density from the gaps
#'   between single failures?
#' @param reads_extremes Logical: does it depend mostly on the first and last
#'   spacings?
#' @param settles Function of n or `NULL`, for a test with no `limit`: the
#'   factor on the statistic that makes its law converge.
#' @param min_failures,max_failures Numbers: the sample sizes that it takes.
#' @return A list.
#' @noRd
declare <- function(id, name, symbol, source, kernel, tail = "upper",
                    parameter = NULL,
                    kernel_parameters = function(spec) unlist(spec$parameters),
                    exact = NULL, limit = NULL, influence = NULL,
                    pair_terms = NULL,
                    cost = function(n) 3 * n, printed = "same", locator = NULL,
                    turn = NULL, sees_spread = FALSE, feels_ties = FALSE,
                    needs_density = FALSE, reads_extremes = FALSE,
                    settles = NULL, min_failures = 3,
                    max_failures = limits$units) {
  c(as.list(environment()),
    list(class = sub(":.*", "", id), method = sub(".*:", "", id),
         on_spacings = kernel_properties(kernel)$source == "spacings"))
}

declare_ahmad <- function(class, variance, influence, printed = variance) {
  declare(
    paste0(class, ":ahmad"), "Ahmad-Alwasel-Mugdadi", "delta",
    "Ahmad, Alwasel and Mugdadi", paste0("ahmad_", class), printed = "unit",
    pair_terms = ahmad_pair_terms(class),
    influence = influence, limit = function(spec, n) {
      normal_law(0, if (spec$published) printed / n else variance / n)
    }
  )
}

declare_linear <- function(...) {
  declare(..., exact = simplex_law, limit = linear_normal_law)
}

declare_quadratic <- function(..., mean, variance) {
  declare(..., limit = function(spec, n) normal_law(mean, variance / n),
          cost = function(n) 2 * n^2, max_failures = limits$units_if_quadratic)
}

declare_omnibus <- function(method, name, symbol, settles = function(n) 1) {
  declare(paste0("exponential:", method), name, symbol,
          "Stephens (1974)", method, sees_spread = TRUE, settles = settles)
}

side_number <- function(spec) {
  match(spec$alternative, c("class", "dual", "two.sided")) - 1
}

standard_normal_law <- function(spec, n) normal_law(0, 1)

# Influence functions that several tests share.
ifr_influence <- function(x, spec) 9 * exp(-x) - (8 + 24 * x) * exp(-3 * x)
nbu_influence <- function(x, spec) x * exp(-x)
nbuc_influence <- function(x, spec) -(2 + x) * exp(-x) - x / 2
nbue_influence <- function(x, spec) -2 * exp(-x) - x

nbu_t0_influence <- function(x, spec) {
  t0 <- as.double(spec$parameters$t0)
  (x > t0) / 2 + expm1(-pmax(x - t0, 0)) - exp(-x - t0)
}

declare_monotone_hazard_tests <- function() {
  list(
    declare_ahmad("ifr", 82 / 25725, ifr_influence),
    declare_quadratic(
      "ifr:ahmad_1975", "Ahmad", "delta", "Ahmad (1975)", "ahmad_1975",
      mean = 0, variance = 82 / 25725, influence = ifr_influence,
      min_failures = 4
    ),
    declare_linear(
      "ifr:ttt", "Barlow-Proschan", "E",
      "Epstein (1960); Barlow and Proschan (1969)", "total_time_on_test",
      influence = nbue_influence
    ),
    declare_linear(
      "ifr:klefsjo", "Klefsjo", "A*", "Klefsjo (1983)", "klefsjo_ifr",
      influence = function(x, spec) {
        2 * exp(-x) - 4.5 * exp(-2 * x) + 8 / 3 * exp(-3 * x)
      }
    ),
    declare(
      "ifr:proschan_pyke", "Proschan-Pyke", "V", "Proschan and Pyke (1967)",
      "proschan_pyke", exact = kendall_law, sees_spread = TRUE,
      feels_ties = TRUE,
      limit = function(spec, n) do.call(normal_law, kendall_moments(n)),
      # Ranking the spacings adds noise, so the statistic is only partly
      # correlated with this influence function.
      influence = structure(nbue_influence, correlation = sqrt(3) / 2),
      cost = function(n) 8 * n * log2(n)
    ),
    declare(
      "ifr:cox_oakes", "Cox-Oakes", "CO", "Cox and Oakes (1984)", "cox_oakes",
      limit = function(spec, n) normal_law(1, n * pi^2 / 6),
      influence = function(x, spec) (1 - x) * log(x), sees_spread = TRUE
    ),
    declare(
      "ifra:deshpande", "Deshpande", "J", "Deshpande (1983)", "deshpande",
      parameter = "b", cost = function(n) 12 * n,
      limit = function(spec, n) {
        b <- spec$parameters$b
        variance <- 1 / (2 * b + 1) + b / (b + 2) - 2 * b / (b^2 + b + 1) -
          ((1 - b) / (1 + b))^2
        normal_law(1 / (b + 1), variance / n)
      },
      influence = function(x, spec) {
        exp(-spec$parameters$b * x) - exp(-x / spec$parameters$b)
      }
    ),
    declare_linear("ifra:kochar", "Kochar", "T", "Kochar (1985)", "kochar",
                   influence = nbuc_influence),
    declare_linear(
      "ifra:klefsjo", "Klefsjo", "B*", "Klefsjo (1983)", "klefsjo_ifra",
      influence = function(x, spec) {
        6 * exp(-x) - 9 * exp(-2 * x) + 8 / 3 * exp(-3 * x)
      }
    )
  )
}

declare_new_versus_used_tests <- function() {
  list(
    declare_ahmad("nbu", 5 / 432, nbu_influence),
    declare_quadratic(
      "nbu:hollander_proschan", "Hollander-Proschan", "J",
      "Hollander and Proschan (1972)", "hollander_proschan_nbu", tail = "lower",
      mean = 1 / 4, variance = 5 / 432, influence = nbu_influence
    ),
    declare(
      "nbu_t0:hollander_park_proschan", "Hollander-Park-Proschan", "T",
      "Hollander, Park and Proschan (1986)", "nbu_t0", parameter = "t0",
      cost = function(n) 20 * n, influence = nbu_t0_influence,
      sees_spread = TRUE
    ),
    declare_ahmad("nbuc", 17 / 432, nbuc_influence),
    declare_quadratic(
      "nbuc:plug_in", "Plug-in", "delta", "Ahmad, Alwasel and Mugdadi",
      "nbuc_plug_in", mean = 0, variance = 17 / 432, influence = nbuc_influence
    ),
    declare_ahmad("nbue", 1 / 12, nbue_influence, printed = 1 / 3),
    declare_linear(
      "nbue:hollander_proschan", "Hollander-Proschan", "K*",
      "Hollander and Proschan (1975)", "hollander_proschan_nbue",
      influence = nbue_influence
    ),
    declare_ahmad("hnbue", 1 / 48, function(x, spec) -exp(-x) - x,
                  printed = 7 / 12),
    declare_linear(
      "dmrl:hollander_proschan", "Hollander-Proschan", "V*",
      "Hollander and Proschan (1975)", "hollander_proschan_dmrl",
      influence = function(x, spec) 4 / 9 * exp(-3 * x) - exp(-x)
    ),
    declare_linear(
      "dmttf:u_statistic", "DMTTF", "Delta",
      "The measure of Izadi and Fathimanesh (2018)", "dmttf",
      influence = nbue_influence
    ),
    declare(
      "dlttf:el_arishy", "El-Arishy-Diab-El-Atfy", "Lambda",
      "El-Arishy, Diab and El-Atfy", "dlttf", parameter = "s", printed = "unit",
      pair_terms = dlttf_pair_terms,
      limit = function(spec, n) {
        s <- spec$parameters$s
        normal_law(0, (8 + 3 * s) / (12 * (4 + s) * (5 + 2 * s)) / n)
      },
      influence = function(x, spec) {
        s <- spec$parameters$s
        (2 * exp(-x) - (s + 3)^2 / (4 + 2 * s) * exp(-(2 + s) * x)) / (1 + s)
      }
    )
  )
}

# r, then the null mean and deviation of y^r.
anis_mitra_parameters <- function(spec) {
  r <- spec$parameters$r
  for_estimated_mean <- if (spec$published) 0 else r^2
  c(r, gamma(r + 1),
    sqrt(gamma(2 * r + 1) - (1 + for_estimated_mean) * gamma(r + 1)^2))
}

# The integral of B(u) / u up to x, less its value at x, with u = exp(-x).
guess_influence <- function(x, spec) {
  tau <- as.double(spec$parameters$tau)
  p <- -expm1(-tau)
  before <- c(2 / 3 - p + p^2 / 2, -(1 - p + p^2 / 2), 1 / 3)
  after <- c(-1 / 6 + p / 2 - p^2 / 2 + p^3 / 3, 1 / 2 - p + p^2 / 2, -1 / 3)
  value <- function(k, x) k[1] + k[2] * exp(-x) + k[3] * exp(-3 * x)
  area <- function(k, x) k[1] * x - k[2] * exp(-x) - k[3] * exp(-3 * x) / 3
  area(before, pmin(x, tau)) + area(after, pmax(x, tau)) -
    ifelse(x <= tau, value(before, x), value(after, x))
}

declare_trend_change_tests <- function() {
  list(
    declare(
      "nwbue:anis_mitra", "Anis-Mitra", "T", "Anis and Mitra", "anis_mitra",
      tail = "lower", parameter = "r", printed = "variant",
      kernel_parameters = anis_mitra_parameters, limit = standard_normal_law,
      influence = function(x, spec) -x^spec$parameters$r,
      turn = list(name = "change-over age", find = mean_life_crossing)
    ),
    declare(
      "idmttf:izadi", "Izadi-Fathimanesh", c("gamma*", "kappa*"),
      "Izadi and Fathimanesh (2018)", "izadi", locator = "izadi_split",
      kernel_parameters = side_number, limit = bessel_law, printed = "variant",
      turn = list(name = "turning point", find = mttf_peak, is_split = TRUE),
      sees_spread = TRUE
    ),
    declare(
      "idmrl:guess", "Guess-Hollander-Proschan", "T",
      "Guess, Hollander and Proschan (1986)", "guess", parameter = "tau",
      limit = standard_normal_law, influence = guess_influence
    ),
    declare(
      "bathtub:na", "Na-Jeon-Park", c("T*", "U*"), "Na, Jeon and Park (2005)",
      "na_jeon_park", locator = "na_jeon_park_split",
      kernel_parameters = side_number, sees_spread = TRUE,
      turn = list(name = "turning point", find = hazard_floor),
      settles = function(n) 1
    ),
    declare("bathtub:aarset", "Aarset", "G", "Aarset (1985)", "aarset",
            exact = aarset_law, sees_spread = TRUE, reads_extremes = TRUE),
    declare(
      "bfr_t0:piecewise", "Piecewise-exponential", "M",
      "Elkahlout's measure, with a new estimator", "bfr_t0_piecewise",
      tail = "lower", parameter = "t0", printed = "none",
      cost = function(n) 30 * n, sees_spread = TRUE
    ),
    declare(
      "bfr_t0:spacings", "Elkahlout", "M", "Elkahlout", "bfr_t0_spacings",
      tail = "lower", parameter = "t0", printed = "unit",
      cost = function(n) 80 * n, sees_spread = TRUE, feels_ties = TRUE,
      needs_density = TRUE
    )
  )
}

declare_omnibus_tests <- function() {
  list(
    declare_omnibus("anderson_darling", "Anderson-Darling", "A2"),
    declare_omnibus("cramer_von_mises", "Cramer-von Mises", "W2"),
    declare_omnibus("kolmogorov_smirnov", "Kolmogorov-Smirnov", "D",
                    # In a sample of n, D is about 1 / (6 n) too small.
                    function(n) sqrt(n) + 0.2)
  )
}

# Built on first use, so that the order of the source files does not matter.
declarations <- local({
  declared <- NULL
  function() {
    if (is.null(declared)) {
      tests <- c(declare_monotone_hazard_tests(),
                 declare_new_versus_used_tests(),
                 declare_trend_change_tests(), declare_omnibus_tests())
      classes <- vapply(tests, `[[`, "", "class")
      ids <- vapply(tests, `[[`, "", "id")
      names(tests) <- ifelse(duplicated(classes), ids, classes)
      declared <<- tests
    }
    declared
  }
})
