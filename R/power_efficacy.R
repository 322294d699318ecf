# Pitman efficacy, by integrating influence functions against scores.

# The derivative of each family's log density at the standard exponential.
family_scores <- list(
  weibull = function(x) 1 + (1 - x) * log(x),
  lfr = function(x) x - x^2 / 2,
  makeham = function(x) 2 - 2 * exp(-x) - x,
  gamma = function(x) log(x) - digamma(1)
)

#' Pitman efficacy
#'
#' How fast a test's power grows as a family leaves the exponential law. In
#' large samples, the sizes at which two tests have equal power are in the
#' inverse ratio of their squared efficacies.
#'
#' The efficacy is \eqn{Cov(\psi, s) / sd(\psi)} under Exp(1), where \eqn{\psi}
#' is the statistic's influence function and \eqn{s} the family's score. It is
#' negative if the family moves the statistic away from the test's alternative.
#' The printed *bound* is the greatest efficacy possible for a test that does
#' not depend on the unit of time. It is the standard deviation of \eqn{s} after
#' regression on the lifetime. A published form that depends on the unit can
#' exceed it, because it takes a change of scale for ageing.
#'
#' Only asymptotically normal tests have an efficacy: all but `idmttf`,
#' `bathtub`, `bfr_t0` and `exponential`. Give `tau` and `t0` as multiples of
#' the mean lifetime.
#'
#' A [custom_test()] has no known influence function, so its efficacy is
#' simulated from `nsim` exponential samples of size `n`. It is the covariance
#' of the statistic with the sample's score, divided by the statistic's standard
#' deviation and by \eqn{\sqrt n}. At the defaults it is usually within 1% of
#' the limit. Its standard error includes the bias of a finite `n`, which is
#' estimated from samples of a second size. Use a smaller `n` if your function
#' is slow on large samples, and a larger one if it depends heavily on the
#' longest lifetimes. You get a warning if the statistic is plainly not normal.
#'
#' @param test Ids from [ageing_tests()], a [test_spec()], a [custom_test()], or
#'   a list of these.
#' @param family Strings from `"weibull"`, `"lfr"`, `"makeham"` and `"gamma"`,
#'   as in [life_distribution()]. Or your own score: a vectorised function of
#'   the lifetime, the derivative of your family's log density at Exp(1). Or a
#'   named list of both.
#' @param n,nsim Whole numbers, for a [custom_test()]: the size of the samples,
#'   and how many to draw.
#' @return Numbers of class `pitman_efficacy`: a vector by family for one test,
#'   or a matrix of tests by families. The attribute `bound` holds each family's
#'   bound, and is printed as a last row. If any value is simulated, the
#'   attribute `se` holds the standard errors. See also [paper_table()].
#' @examples
#' pitman_efficacy(c("ifr", "ifr:ttt", "ifr:cox_oakes", "nbuc"))
#' pitman_efficacy("nbue", function(x) x - x^2 / 2)
#' @export
pitman_efficacy <- function(test,
                            family = c("weibull", "lfr", "makeham", "gamma"),
                            n = 1000, nsim = 2000) {
  specs <- as_specs(test, "test")
  scores <- as_scores(family)
  values <- errors <- matrix(0, length(specs), length(scores),
                             dimnames = list(names(specs), names(scores)))
  is_own <- vapply(specs, is_custom, TRUE)
  for (i in which(!is_own)) values[i, ] <- exact_efficacies(specs[[i]], scores)
  if (any(is_own)) {
    simulated <- simulate_efficacies(specs[is_own], scores, n, nsim)
    values[is_own, ] <- simulated$values
    errors[is_own, ] <- simulated$errors
  }
  is_dual <- vapply(specs, `[[`, "", "alternative") == "dual"
  values[is_dual, ] <- -values[is_dual, ]
  is_two_sided <- vapply(specs, `[[`, "", "alternative") == "two.sided"
  values[is_two_sided, ] <- abs(values[is_two_sided, ])
  bound <- vapply(scores, function(score) {
    residual <- without_location(score, without_scale = TRUE)
    sqrt(expectation(function(x) residual(x)^2))
  }, 0)
  if (length(specs) == 1) {
    values <- stats::setNames(c(values), names(scores))
    errors <- stats::setNames(c(errors), names(scores))
  }
  structure(values, bound = bound, se = if (any(is_own)) errors,
            class = "pitman_efficacy")
}

exact_efficacies <- function(spec, scores) {
  influence <- influence_of(spec)
  strength <- attr(declaration(spec)$influence, "correlation") %||% 1
  strength * vapply(scores, function(score) {
    expectation(function(x) influence(x) * score(x), attr(influence, "jump"))
  }, 0)
}

as_scores <- function(family) {
  if (is.function(family)) family <- list(score = family)
  if (length(family) == 0) bad_argument("family", "a name or a score", family)
  labels <- argument_names(family)
  scores <- lapply(seq_along(family), function(i) {
    if (is.function(family[[i]])) {
      label <- paste("score", i)
      score <- check_score(family[[i]])
    } else {
      label <- check_choice(family[[i]], "family", names(family_scores))
      score <- family_scores[[label]]
    }
    stats::setNames(list(score), if (labels[i] == "") label else labels[i])
  })
  do.call(c, scores)
}

check_score <- function(score) {
  values <- score(c(0.5, 1, 2))
  if (!is_numbers(values, FALSE) || length(values) != 3) {
    abort("bad_argument", "A score in `family` must return one finite number ",
          "for each lifetime, but for three it gave ", describe_value(values),
          ".")
  }
  score
}

# E f(X) for X ~ Exp(1). `jump` is an age at which f may jump.
expectation <- function(f, jump = NULL) {
  ends <- sort(unique(c(0, 1, 10, 40, min(jump, 200), 200)))
  integrand <- function(x) f(x) * exp(-x)
  sum(vapply(seq_along(ends)[-1], function(i) {
    part <- stats::integrate(integrand, ends[i - 1], ends[i], rel.tol = 1e-10,
                             subdivisions = 1000, stop.on.error = FALSE)
    if (!isTRUE(part$abs.error < 1e-6 * max(1, abs(part$value)))) {
      abort("bad_argument", "The score in `family` must have a finite ",
            "variance under Exp(1), but integration says: ", part$message, ".")
    }
    part$value
  }, 0))
}

# `f` less its mean and, if asked, its regression on the lifetime.
without_location <- function(f, without_scale, jump = NULL) {
  mean <- expectation(f, jump)
  slope <- if (without_scale) {
    expectation(function(x) f(x) * (x - 1), jump)
  } else {
    0
  }
  function(x) f(x) - mean - slope * (x - 1)
}

# The influence function, with mean 0 and variance 1. Dividing the lifetimes by
# their mean takes out its regression on the lifetime.
influence_of <- function(spec) {
  declared <- declaration(spec)
  if (is.null(declared$influence)) {
    abort("no_efficacy", "The test ", quoted(spec$id), " has no Pitman ",
          "efficacy, since its statistic is not asymptotically normal at the ",
          "usual rate. Compare it through power_study().")
  }
  jump <- if (takes_age(declared)) plain_age(spec)
  centred <- without_location(function(x) declared$influence(x, spec),
                              !depends_on_unit(spec), jump)
  sd <- sqrt(expectation(function(x) centred(x)^2, jump))
  structure(function(x) centred(x) / sd, jump = jump)
}

influence_skewness <- function(spec) {
  influence <- influence_of(spec)
  expectation(function(x) influence(x)^3, attr(influence, "jump"))
}

plain_numbers <- function(x) {
  if (inherits(x, "pitman_efficacy")) {
    attr(x, "bound") <- attr(x, "se") <- NULL
    x <- unclass(x)
  }
  x
}

# Arithmetic leaves plain numbers, so that no stale bound is printed.
#' @export
Ops.pitman_efficacy <- function(e1, e2) {
  e1 <- plain_numbers(e1)
  if (!missing(e2)) e2 <- plain_numbers(e2)
  NextMethod()
}

#' @export
Math.pitman_efficacy <- function(x, ...) {
  x <- plain_numbers(x)
  NextMethod()
}

#' @export
t.pitman_efficacy <- function(x) {
  t(plain_numbers(x))
}

#' @export
as.data.frame.pitman_efficacy <- function(x, row.names = NULL,
                                          optional = FALSE, ...) {
  check_frame_dots()
  efficacy <- plain_numbers(x)
  as.data.frame(rbind(efficacy, "(scale-free bound)" = attr(x, "bound")))
}

#' @export
print.pitman_efficacy <- function(x, digits = 5, ...) {
  print(round(as.data.frame(x), digits))
  if (!is.null(attr(x, "se"))) {
    say("Simulated values have standard errors of at most ",
        format_number(max(attr(x, "se")), 2), ".")
  }
  invisible(x)
}
