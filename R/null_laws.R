# Null laws in one form, for p-values, critical values and plots.
#
# `tail(q, side)` is P(T <= q) for the side "lower" and P(T >= q) for "upper".
# `critical(alpha, side)` is the least extreme value beyond which lies at most
# `alpha`. Laws hold closures, so results never store them.

new_law <- function(tail, critical, mean, variance, support = c(-Inf, Inf),
                    discrete = FALSE) {
  list(tail = tail, critical = critical, mean = mean, variance = variance,
       support = support, discrete = discrete)
}

side_sign <- function(side) {
  if (side == "upper") 1 else -1
}

normal_law <- function(mean, variance) {
  sd <- sqrt(variance)
  new_law(
    function(q, side) stats::pnorm(q, mean, sd, side == "lower"),
    function(alpha, side) stats::qnorm(alpha, mean, sd, side == "lower"),
    mean, variance
  )
}

continuous_law <- function(tail, support, mean, variance) {
  solve <- function(alpha, side) {
    if (alpha == 0 || alpha == 1) {
      return(support[1 + xor(alpha == 1, side == "upper")])
    }
    # On the probit scale the tail is nearly straight, even far out.
    probit <- function(p) stats::qnorm(pmin(pmax(p, 1e-310), 1 - 1e-16))
    gap <- function(q) probit(tail(q, side)) - probit(alpha)
    guess <- mean + sqrt(variance) *
      (c(-0.5, 0.5) - side_sign(side) * stats::qnorm(alpha))
    root <- stats::uniroot(
      gap, guess, extendInt = if (side == "upper") "downX" else "upX",
      tol = 1e-13 * sqrt(variance)
    )$root
    min(max(root, support[1]), support[2])
  }
  new_law(tail, function(alpha, side) vapply(alpha, solve, 0, side), mean,
          variance, support)
}

# A law on the whole numbers in `support`.
discrete_law <- function(tail, support, mean, variance) {
  solve <- function(alpha, side) {
    sign <- side_sign(side)
    bounds <- sort(sign * support) - c(1, 0)
    while (bounds[2] - bounds[1] > 1) {
      middle <- floor(sum(bounds) / 2)
      is_enough <- tail(sign * (middle + 1), side) <= alpha * (1 + 1e-12)
      bounds[1 + is_enough] <- middle
    }
    sign * bounds[2]
  }
  new_law(tail, function(alpha, side) vapply(alpha, solve, 0, side), mean,
          variance, support, discrete = TRUE)
}

# A statistic beyond its critical value has a simulated p-value within alpha.
# `values` may be just one tail of `size` values, if only that tail is used.
simulated_law <- function(values, size = length(values)) {
  if (anyNA(values)) values <- values[!is.na(values)]
  tail <- function(q, side) {
    sign <- side_sign(side)
    sorted <- sort(-sign * values)
    findInterval(-sign * q, sorted) / size
  }
  critical <- function(alpha, side) {
    rank <- pmin(floor(alpha * (size + 1) * (1 + 1e-12)), size)
    extremes <- cpp_upper_tail(side_sign(side) * values, max(rank, 1))
    side_sign(side) * c(Inf, rev(extremes))[rank + 1]
  }
  c(new_law(tail, critical, mean(values), stats::var(values)),
    list(values = values, size = size))
}

# The probability strictly beyond `q`.
beyond <- function(law, q, side) {
  if (!is.null(law$values)) {
    signed <- side_sign(side) * law$values
    return(cpp_count_above(signed, side_sign(side) * q) / law$size)
  }
  law$tail(q + law$discrete * side_sign(side), side)
}

law_p_value <- function(law, statistic, sides) {
  tails <- vapply(sides, function(side) law$tail(statistic, side), 0)
  min(1, max(length(sides) * min(tails), .Machine$double.xmin))
}

# The limit of Izadi and Fathimanesh's statistics. By Pitman's 2M - W theorem
# it is that of a three-dimensional Bessel process at time 1, over sqrt(3).
bessel_law <- function(spec, n) {
  upper <- function(q) {
    z <- sqrt(3) * max(q, 0)
    if (spec$alternative == "two.sided") {
      odd <- seq(1, 801, by = 2)
      return(if (z < 0.05) 1 else min(1, 4 * z * sum(stats::dnorm(odd * z))))
    }
    # Durbin's approximation is the leading term. It is used only above z = 1,
    # where it decreases.
    if (spec$published && z > 1) 2 * z * stats::dnorm(z) else
      stats::pchisq(z^2, 3, lower.tail = FALSE)
  }
  tail <- function(q, side) {
    p <- vapply(q, upper, 0)
    if (side == "upper") p else 1 - p
  }
  moment <- function(k) {
    stats::integrate(function(q) k * q^(k - 1) * tail(q, "upper"), 0, 8,
                     rel.tol = 1e-8)$value
  }
  continuous_law(tail, c(0, Inf), moment(1), moment(2) - moment(1)^2)
}
