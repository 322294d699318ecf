# Exact null laws.

# Above these sizes, inverting the moment generating function is faster than the
# recurrences.
largest_by_recurrence <- c(simplex = 2000, kendall = 500)

# Under the null, the spacings over their sum are uniform on the simplex.
simplex_law <- function(spec, n) {
  weights <- cpp_spacing_weights(declaration(spec)$kernel, n)
  by_inversion <- n > largest_by_recurrence[["simplex"]]
  tail <- function(q, side) {
    sign <- side_sign(side)
    vapply(q, function(q) {
      cpp_simplex_tail(if (sign > 0) weights else -weights, sign * q,
                       by_inversion)
    }, 0)
  }
  moments <- simplex_moments(weights)
  continuous_law(tail, c(min(weights), max(weights)), moments$mean,
                 moments$variance)
}

simplex_moments <- function(weights) {
  n <- length(weights)
  list(mean = sum(weights) / n,
       variance = stats::var(weights) * (n - 1) / n / (n + 1))
}

linear_normal_law <- function(spec, n) {
  weights <- cpp_spacing_weights(declaration(spec)$kernel, n)
  do.call(normal_law, simplex_moments(weights))
}

kendall_moments <- function(n) {
  list(mean = n * (n - 1) / 4, variance = n * (n - 1) * (2 * n + 5) / 72)
}

# The number of inversions in a random permutation.
kendall_law <- function(spec, n) {
  most <- n * (n - 1) / 2
  table <- if (n <= largest_by_recurrence[["kendall"]]) {
    cpp_kendall_lower_half(n)
  }
  at_most <- function(k) {
    if (k < 0) {
      return(0)
    }
    if (k > most / 2) {
      return(1 - at_most(most - k - 1))
    }
    if (is.null(table)) cpp_kendall_lower_tail(n, k) else table[k + 1]
  }
  tail <- function(q, side) {
    vapply(floor(if (side == "lower") q else most - q), at_most, 0)
  }
  do.call(discrete_law, c(list(tail, c(0, most)), kendall_moments(n)))
}

aarset_law <- function(spec, n) {
  mass <- cpp_aarset_masses(n)
  g <- seq(2, n + 1)
  tail <- function(q, side) {
    if (side == "lower") {
      c(0, cumsum(mass))[pmin(pmax(floor(q), 1), n + 1)]
    } else {
      c(0, cumsum(rev(mass)))[n + 3 - pmin(pmax(ceiling(q), 2), n + 2)]
    }
  }
  mean <- sum(g * mass)
  discrete_law(tail, c(2, n + 1), mean, sum((g - mean)^2 * mass))
}
