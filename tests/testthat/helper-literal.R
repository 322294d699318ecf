# Each statistic as its formula reads, with no thought for speed.

exceeds <- function(a, b) {
  is_tie <- abs(a - b) <= 1e-9 * pmax(abs(a), abs(b))
  ifelse(is_tie, 0.5, as.numeric(a > b))
}

# The mean of `kernel` over all tuples of distinct indices.
over_tuples <- function(x, kernel) {
  order <- length(formals(kernel))
  tuples <- as.matrix(expand.grid(rep(list(seq_along(x)), order)))
  tuples <- tuples[apply(tuples, 1, anyDuplicated) == 0, ]
  mean(do.call(kernel, lapply(seq_len(order), function(j) x[tuples[, j]])))
}

spacings_of <- function(x) rev(seq_along(x)) * diff(c(0, sort(x)))

ahmad_kernels <- list(
  ifr = function(a, b) {
    2 * exp(-a) - exp(-a - b) - (1 + 2 * pmin(a, b)) * exp(-2 * pmin(a, b))
  },
  nbu = function(a, b) a * exp(-a) - exp(-a) + exp(-a - b),
  nbuc = function(a, b) 1 - a * exp(-b) - exp(-a - b) - a * exp(-a),
  nbue = function(a, b) 2 - 2 * exp(-a) - a,
  hnbue = function(a, b) 1.5 - exp(-a) - a
)

dlttf_kernel <- function(s, is_later) {
  function(a, b) {
    (exp(-a) - is_later(a, b) * exp(-s * b) *
       ((1 + s) * exp(-b) + (1 - s) * exp(-a))) / s
  }
}

# The largest of sign * sum(weight * D), with the split `lag` spacings after k.
over_splits <- function(x, before, after, sign, lag = 0) {
  n <- length(x)
  u <- (seq_len(n) - 1) / n
  sums <- vapply(0:(n - lag), function(k) {
    sum(ifelse(seq_len(n) <= k + lag, before(u, k / n), after(u, k / n)) *
          spacings_of(x))
  }, 0)
  sqrt(n) * max(sign * sums) / sum(x)
}

literal_izadi <- function(x, sign) {
  over_splits(x, function(u, p) 1 + 2 * u - 2 * p, function(u, p) 1 - 2 * u,
              sign, lag = as.numeric(sign > 0))
}

literal_na <- function(x, sign) {
  over_splits(x, function(u, p) 2 * u - p, function(u, p) 1 + p - 2 * u, sign)
}

literal_guess <- function(x, tau) {
  p <- mean(x <= tau)
  ends <- sort(c(0, x, tau))
  middles <- (ends[-1] + ends[-length(ends)]) / 2
  u <- 1 - ecdf(x)(middles)
  early <- (2 / 3 - p + p^2 / 2) * u - (1 - p + p^2 / 2) * u^2 + u^4 / 3
  late <- (-1 / 6 + p / 2 - p^2 / 2 + p^3 / 3) * u +
    (1 / 2 - p + p^2 / 2) * u^2 - u^4 / 3
  variance <- -p^5 / 15 + p^4 / 6 - p^3 / 6 + p^2 / 10 - p / 30 + 1 / 210
  sum(ifelse(middles < tau, early, late) * diff(ends)) *
    sqrt(length(x) / variance) / mean(x)
}

literal_nbu_t0 <- function(x, t0) {
  wins <- outer(x, x + t0, exceeds)
  mean(exceeds(x, t0)) / 2 - mean(wins[row(wins) != col(wins)])
}

literal_statistics <- function(x) {
  x <- sort(x)
  n <- length(x)
  i <- seq_len(n)
  y <- x / mean(x)
  z <- pexp(y)
  d <- spacings_of(x)
  ttt <- cumsum(d) / sum(d)
  u <- i / (n + 1)
  c(
    vapply(ahmad_kernels, over_tuples, 0, x = y),
    dlttf = over_tuples(y, dlttf_kernel(0.05, exceeds)),
    dmttf = over_tuples(y, function(a, b) 2 * pmin(a, b) - 1),
    nwbue = sqrt(n) * (mean(y^2.5) - gamma(3.5)) /
      sqrt(gamma(6) - 7.25 * gamma(3.5)^2),
    idmttf = literal_izadi(x, 1),
    bathtub = literal_na(x, 1),
    "bathtub:aarset" = min(which(exceeds(ttt, i / n) > 0)) + n -
      max(0, which(exceeds(ttt, i / n)[-n] < 1)),
    "ifr:ttt" = sum(ttt[-n]),
    "nbue:hollander_proschan" = (sum(ttt[-n]) - (n - 1) / 2) / n,
    "ifr:klefsjo" = sqrt(7560 / n^7) *
      sum((n + 1) * i * (n + 1 - i) * (n + 1 - 2 * i) / 6 * d) / sum(d),
    "ifra:klefsjo" = sqrt(210 / n^5) * sum(
      (2 * i^3 - 3 * i^2 + i * (1 - 3 * n - 3 * n^2) + 2 * n + 3 * n^2 + n^3) /
        6 * d
    ) / sum(d),
    "ifra:kochar" = sqrt(108 * n / 17) *
      sum((2 * (1 - u) * (1 - log(1 - u)) - 1) * x) / sum(x),
    dmrl = sum((4 * i^3 / 3 - 4 * n * i^2 + 3 * n^2 * i - n^3 / 2 + n^2 / 2 -
                  i^2 / 2 + i / 6) * y) / n^4,
    "ifr:proschan_pyke" = sum(outer(d, d, exceeds)[outer(i, i, `<`)]),
    "ifr:cox_oakes" = n + sum((1 - y) * log(y)),
    "ifr:ahmad_1975" = over_tuples(x, function(a, b, c, d) {
      exceeds(pmin(a, b), (c + d) / 2)
    }) - 1 / 4,
    ifra = over_tuples(x, function(a, b) exceeds(a, 0.44 * b)),
    "nbu:hollander_proschan" = over_tuples(x, function(a, b, c) {
      exceeds(a, b + c)
    }),
    "nbuc:plug_in" = over_tuples(y, function(a, b, c) {
      pmax(a - b, 0) / 2 - pmax(a - b - c, 0)
    }),
    exponential = -n - sum((2 * i - 1) * (log(z) + log(1 - rev(z)))) / n,
    "exponential:cramer_von_mises" = 1 / (12 * n) +
      sum((z - (2 * i - 1) / (2 * n))^2),
    "exponential:kolmogorov_smirnov" = max(i / n - z, z - (i - 1) / n)
  )
}

expect_same_statistics <- function(x, complete) {
  ids <- names(literal_statistics(complete))
  testthat::expect_equal(vapply(ids, ageing_statistic, 0, x = x),
                         literal_statistics(complete))
}
