# The ageing profile of repaired systems: does their rate of failures change
# with age, and where? Systems that differ would mislead the scans and the panel
# of tests, so it rests on the curve and on a test within systems.

profile_repairs <- function(observed, name, level) {
  curve <- smooth_curve(observed, name, level, "fine")
  intervals <- if (is.null(curve)) no_intervals() else curve_intervals(curve)
  systems <- observed$systems
  structure(
    c(list(shape = shape_of(intervals), intervals = intervals,
           tests = data.frame(test = character(), alternative = character(),
                              statistic = numeric(), p.value = numeric(),
                              p.adjusted = numeric()),
           overall = trend_within_systems(observed, level), replacement = NULL,
           ages = c(from = min(systems$from), to = max(systems$to)) *
             observed$scale,
           curve = curve, curves = list(), level = level, B = NA_real_,
           data.name = name, coarseness = "fine", ends_censored = TRUE),
      sample_facts(observed),
      if (!is.null(curve)) adjustment_facts(observed, curve, level)),
    class = "ageing_profile"
  )
}

# The rises and falls that a simultaneous band establishes, between the mean
# rates of so many stretches of age.
profile_stretches <- 12

curve_intervals <- function(curve) {
  counts <- curve$mean_count
  edges <- unique(c(curve$ages[["from"]], stats::quantile(
    counts$age, seq_len(profile_stretches - 1) / profile_stretches,
    names = FALSE
  ), curve$ages[["to"]]))
  size <- length(edges) - 1
  totals <- life_values(curve, "cumulative_hazard", edges, given = edges[1])
  rates <- log(pmax(totals[, -1] - totals[, -size - 1], 1e-300) /
                 rep(diff(edges), each = nrow(totals)))
  pairs <- which(upper.tri(diag(size)), arr.ind = TRUE)
  if (nrow(pairs) == 0) {
    return(no_intervals())
  }
  signs <- cpp_established_signs(rates, nrow(rates) - 1, pairs[, 1], pairs[, 2],
                                 numeric(nrow(pairs)), curve$level)
  report_intervals(lapply(c(rising = 1, falling = -1), function(sign) {
    list(from = edges[pairs[signs == sign, 1]],
         to = edges[pairs[signs == sign, 2] + 1])
  }))
}

# Given how many failures a system had, their ages do not depend on its rate. So
# this likelihood ratio for the Weibull shape holds however the systems differ.
trend_within_systems <- function(observed, level) {
  systems <- observed$systems
  repairs <- observed$repairs
  # A failure that ends a watch says nothing of the shape.
  ends_watch <- repairs$age == systems$to[repairs$system]
  ends_watch[ends_watch] <- !duplicated(repairs$system[ends_watch])
  counts <- tabulate(repairs$system[!ends_watch], length(systems$to))
  logs <- sum(log(repairs$age / systems$to[repairs$system]))
  spans <- log(systems$from / systems$to)[counts > 0]
  counts <- counts[counts > 0]
  likelihood <- function(at) {
    exp(at) * logs + sum(counts * (at - log(-expm1(exp(at) * spans))))
  }
  best <- stats::optimize(likelihood, log(c(1e-4, 1e7)), maximum = TRUE,
                          tol = 1e-9)
  # Less its bias, the root is standard normal to the second order.
  bias <- 1 / (3 * sqrt(max(sum(counts), 1)))
  root <- function(at) {
    sign(best$maximum - at) *
      sqrt(2 * max(best$objective - likelihood(at), 0)) - bias
  }
  limits <- vapply(c(-1, 1), function(side) {
    excess <- function(at) {
      -side * root(side * at) - stats::qnorm((1 + level) / 2)
    }
    exp(side * first_crossing(excess, side * best$maximum, 0.1))
  }, 0)
  p <- max(2 * stats::pnorm(-abs(root(0))), .Machine$double.xmin)
  list(direction = if (p > 1 - level) "none" else if (root(0) > 0) "rising" else
         "falling",
       p.value = p, weibull_shape = exp(best$maximum),
       conf.int = structure(limits, conf.level = level))
}
