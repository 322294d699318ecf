# Distribution functions for the families that base R lacks. Each family is
# given by its log hazard, its cumulative hazard and the inverse of that.

#' Life distributions that base R lacks
#'
#' Density, distribution function, quantile function, random generation and
#' hazard for three families. With \eqn{t = x / scale}, their survival
#' functions are:
#' * linear failure rate (`lfr`): \eqn{\exp(-t - \theta t^2 / 2)};
#' * Makeham: \eqn{\exp(-t - \theta (t + e^{-t} - 1))};
#' * exponential power (`exppower`): \eqn{\exp(1 - \exp(t^{shape}))}.
#'
#' The first two are exponential at `theta = 0`, and wear out above it. The
#' third has a bathtub hazard for `shape < 1`, and a rising one otherwise. As in
#' base R, arguments are recycled, and a parameter out of range gives `NaN`
#' with a warning.
#'
#' @param x,q Numbers: ages.
#' @param p Numbers: probabilities.
#' @param n Whole number: how many to draw. A longer vector gives its length.
#' @param theta Numbers, zero or more.
#' @param shape,scale Positive numbers.
#' @param log,log.p Logical: are densities, hazards and probabilities given as
#'   their logarithms?
#' @param lower.tail Logical: are probabilities \eqn{P(X \le x)}, rather than
#'   \eqn{P(X > x)}?
#' @return A numeric vector.
#' @seealso [life_distribution()] to use them in a power study.
#' @examples
#' plfr(1, theta = 0.5)
#' qmakeham(-1000, theta = 2, lower.tail = FALSE, log.p = TRUE)
#' curve(hexppower(x, shape = 0.5), 0.01, 4, ylab = "Hazard")
#' @name families
NULL

lfr_family <- list(
  is_valid = function(theta) theta >= 0,
  log_hazard = function(t, theta) log1p(ifelse(theta == 0, 0, theta * t)),
  cumulative = function(t, theta) t + theta * t * t / 2,
  inverse = function(h, theta) h / (0.5 + sqrt(0.25 + theta * h / 2))
)

# t + exp(-t) - 1, which cancels near 0.
makeham_excess <- function(t) {
  ifelse(t < 1e-3, t^2 / 2 * (1 - t / 3 * (1 - t / 4 * (1 - t / 5))),
         t + expm1(-t))
}

makeham_family <- list(
  is_valid = function(theta) theta >= 0,
  log_hazard = function(t, theta) log1p(-theta * expm1(-t)),
  cumulative = function(t, theta) t + theta * makeham_excess(t),
  inverse = function(h, theta) {
    # Both starts lie below the root, and the function is convex, so Newton's
    # method overshoots once and then descends.
    t <- pmax(lfr_family$inverse(h, theta), h / (1 + theta))
    for (iteration in 1:50) {
      change <- (t + theta * makeham_excess(t) - h) / (1 - theta * expm1(-t))
      t <- t - change
      if (all(abs(change) <= 1e-12 * t)) break
    }
    t
  }
)

exppower_family <- list(
  is_valid = function(shape) shape > 0,
  log_hazard = function(t, shape) {
    power <- ifelse(shape == 1, 0, (shape - 1) * log(t))
    ifelse(t == Inf, Inf, log(shape) + power + t^shape)
  },
  cumulative = function(t, shape) expm1(t^shape),
  inverse = function(h, shape) log1p(h)^(1 / shape)
)

# Recycles the arguments, and applies `compute` where they are valid.
over_family <- function(family, x, parameter, scale, compute,
                        is_valid = function(x) TRUE) {
  arguments <- list(x, parameter, scale)
  for (argument in arguments) {
    if (!is.numeric(argument) && !is.logical(argument)) {
      abort("bad_argument", "The arguments must be numbers, not ",
            describe_value(argument), ".")
    }
  }
  size <- if (min(lengths(arguments)) == 0) 0 else max(lengths(arguments))
  full <- lapply(arguments, function(value) rep_len(as.double(value), size))
  is_missing <- is.na(full[[1]]) | is.na(full[[2]]) | is.na(full[[3]])
  is_usable <- !is_missing & is_valid(full[[1]]) & family$is_valid(full[[2]]) &
    full[[3]] > 0 & is.finite(full[[2]]) & is.finite(full[[3]])
  result <- rep(NaN, size)
  result[is_missing] <- Reduce(`+`, full)[is_missing]
  result[is_usable] <- do.call(compute, lapply(full, `[`, is_usable))
  if (any(!is_usable & !is_missing)) warn("nan", "NaNs produced")
  attributes(result) <- attributes(arguments[[match(size, lengths(arguments))]])
  result
}

cumulative_hazard <- function(family, t, parameter) {
  ifelse(t == Inf, Inf, family$cumulative(pmax(t, 0), parameter))
}

# log(1 - exp(-x)), accurate at both ends.
log_complement <- function(x) {
  ifelse(x < log(2), log(-expm1(-x)), log1p(-exp(-x)))
}

family_hazard <- function(family, x, parameter, scale, log, density = FALSE) {
  over_family(family, x, parameter, scale, function(x, parameter, scale) {
    value <- family$log_hazard(pmax(x / scale, 0), parameter) - base::log(scale)
    if (density) {
      cumulative <- cumulative_hazard(family, x / scale, parameter)
      value <- ifelse(cumulative == Inf, -Inf, value - cumulative)
    }
    value[x < 0] <- -Inf
    if (check_flag(log, "log")) value else exp(value)
  })
}

family_probability <- function(family, q, parameter, scale, lower, log) {
  lower <- check_flag(lower, "lower.tail")
  log <- check_flag(log, "log.p")
  over_family(family, q, parameter, scale, function(q, parameter, scale) {
    h <- cumulative_hazard(family, q / scale, parameter)
    if (lower) {
      if (log) log_complement(h) else -expm1(-h)
    } else {
      if (log) -h else exp(-h)
    }
  })
}

family_quantile <- function(family, p, parameter, scale, lower, log) {
  lower <- check_flag(lower, "lower.tail")
  log <- check_flag(log, "log.p")
  over_family(family, p, parameter, scale, function(p, parameter, scale) {
    h <- stats::qexp(p, lower.tail = lower, log.p = log)
    is_finite <- h < Inf
    h[is_finite] <- family$inverse(h[is_finite], parameter[is_finite])
    h * scale
  }, function(p) if (log) p <= 0 else p >= 0 & p <= 1)
}

family_draw <- function(family, n, parameter, scale) {
  n <- if (length(n) == 1) check_count(n, "n", 0, 2^52) else length(n)
  family_quantile(family, -stats::rexp(n), rep_len(parameter, n),
                  rep_len(scale, n), lower = FALSE, log = TRUE)
}

#' @rdname families
#' @export
dlfr <- function(x, theta, scale = 1, log = FALSE) {
  family_hazard(lfr_family, x, theta, scale, log, density = TRUE)
}

#' @rdname families
#' @export
plfr <- function(q, theta, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  family_probability(lfr_family, q, theta, scale, lower.tail, log.p)
}

#' @rdname families
#' @export
qlfr <- function(p, theta, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  family_quantile(lfr_family, p, theta, scale, lower.tail, log.p)
}

#' @rdname families
#' @export
rlfr <- function(n, theta, scale = 1) {
  family_draw(lfr_family, n, theta, scale)
}

#' @rdname families
#' @export
hlfr <- function(x, theta, scale = 1, log = FALSE) {
  family_hazard(lfr_family, x, theta, scale, log)
}

#' @rdname families
#' @export
dmakeham <- function(x, theta, scale = 1, log = FALSE) {
  family_hazard(makeham_family, x, theta, scale, log, density = TRUE)
}

#' @rdname families
#' @export
pmakeham <- function(q, theta, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  family_probability(makeham_family, q, theta, scale, lower.tail, log.p)
}

#' @rdname families
#' @export
qmakeham <- function(p, theta, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  family_quantile(makeham_family, p, theta, scale, lower.tail, log.p)
}

#' @rdname families
#' @export
rmakeham <- function(n, theta, scale = 1) {
  family_draw(makeham_family, n, theta, scale)
}

#' @rdname families
#' @export
hmakeham <- function(x, theta, scale = 1, log = FALSE) {
  family_hazard(makeham_family, x, theta, scale, log)
}

#' @rdname families
#' @export
dexppower <- function(x, shape, scale = 1, log = FALSE) {
  family_hazard(exppower_family, x, shape, scale, log, density = TRUE)
}

#' @rdname families
#' @export
pexppower <- function(q, shape, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  family_probability(exppower_family, q, shape, scale, lower.tail, log.p)
}

#' @rdname families
#' @export
qexppower <- function(p, shape, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  family_quantile(exppower_family, p, shape, scale, lower.tail, log.p)
}

#' @rdname families
#' @export
rexppower <- function(n, shape, scale = 1) {
  family_draw(exppower_family, n, shape, scale)
}

#' @rdname families
#' @export
hexppower <- function(x, shape, scale = 1, log = FALSE) {
  family_hazard(exppower_family, x, shape, scale, log)
}
