# The points of a probability plot, which assume no law.

# Failures at age 0 are intervals to the likelihood, but not to the user.
has_intervals <- function(observed) {
  observed$in_intervals > count_zeros(observed)
}

# The points that a result keeps. None is at an age that a test has made up.
law_points <- function(found, observed, level) {
  if (has_intervals(observed)) {
    return(turnbull_points(found, observed$scale))
  }
  points <- probability_points(found, level, observed$scale)
  if (observed$in_intervals == 0) {
    return(points)
  }
  rows <- observed$rows
  zeros_end <- min(rows$upper[rows$lower < rows$upper]) * observed$scale
  data.frame(points[points$age >= zeros_end, ], row.names = NULL)
}

# The same table as probability_points(), without a band.
turnbull_points <- function(found, scale) {
  law <- switch(found$data$family, weibull = stats::pweibull,
                lognormal = stats::plnorm)
  estimate <- found$fit$estimate
  points <- turnbull_shares(at_mean_covariates(found$data), function(ages) {
    -law(ages * scale, estimate[[1]], estimate[[2]], lower.tail = FALSE,
         log.p = TRUE)
  })
  points$age <- points$age * scale
  cbind(points, lower = NA_real_, upper = NA_real_)
}

# The shares failed by each `age`, as `observed` and as `fitted`. `hazard_at`
# gives the fitted cumulative hazard, which stands in before the first entry.
turnbull_shares <- function(rows, hazard_at) {
  steps <- turnbull(rows)
  fitted <- hazard_at(c(min(rows$entry), steps$age))
  # If the first entrants all fail before others enter, the estimate stops at
  # 100%. The fitted law bridges that gap.
  is_gap <- steps$step == Inf & rev(cumsum(rev(steps$survivors))) > 0
  total <- cumsum(ifelse(is_gap, diff(fitted), steps$step))
  observed <- -expm1(-fitted[1] - total)
  # Shares of 0 and 1 have no place on the plot's scale.
  observed[total == 0 | total == Inf | is_gap] <- NA
  data.frame(age = steps$age, observed, fitted = -expm1(-fitted[-1]))
}

# The same for exact failures: Benard's median ranks, from Johnson's ranks for
# censored data. Failures that tie get the middle one of theirs.
median_ranks <- function(rows, hazard_at) {
  is_failed <- rows$upper < Inf
  rows$lower[is_failed] <- (rows$lower / 2 + rows$upper / 2)[is_failed]
  ages <- sort(unique(rows$lower[is_failed]))
  failures <- c(rowsum(rows$count[is_failed], rows$lower[is_failed]))
  from_on <- function(times) {
    order <- order(times)
    sum(rows$count) - c(0, cumsum(rows$count[order]))[
      findInterval(ages, times[order], left.open = TRUE) + 1
    ]
  }
  places <- from_on(rows$lower) - from_on(rows$entry) + 1
  left <- cumprod(c(1, 1 - failures / places))[seq_along(ages)] *
    (1 - (failures + 1) / 2 / places)
  # With late entry, the ranks are among those who were at risk together.
  units <- max(places - 1, sum(rows$count[rows$entry == min(rows$entry)]))
  shares <- ((units + 1) * (1 - left) - 0.3) / (units + 0.4)
  data.frame(age = ages,
             observed = 1 - (1 - shares) * exp(-hazard_at(min(rows$entry))))
}

# Under either law, covariates stretch time. Each age becomes that at which the
# average unit has run the same risk.
at_mean_covariates <- function(observed) {
  rows <- observed$rows
  if (ncol(observed$covariates) > 0) {
    fit <- cpp_fit(observed)
    effects <- observed$covariates %*% fit$point[-(1:2)]
    ages <- c("entry", "lower", "upper")
    stretches <- exp(effects[rows$pattern] / fit$slope)
    rows[ages] <- lapply(rows[ages], `*`, stretches)
  }
  rows
}

# More ages than this are pooled: a plot could not show them.
most_turnbull_ages <- 200

# Turnbull's (1976) estimate, as the cumulative hazard's `step` up to each `age`
# that bounds a failure, with the `survivors` of that step. In these terms the
# log likelihood is concave, and late entry needs no special care.
turnbull <- function(rows) {
  is_failed <- rows$upper < Inf
  ages <- turnbull_ages(rows, is_failed)
  size <- length(ages)
  # Cell k ends at ages[k]. A unit has come through the cells up to `passed`.
  middles <- (c(min(rows$entry), ages[-size]) + ages) / 2
  nearest <- function(times) findInterval(times, middles)
  upper <- rows$upper[is_failed]
  last <- ifelse(upper == rows$lower[is_failed],
                 findInterval(upper, ages, left.open = TRUE) + 1,
                 pmax(nearest(upper), 1))
  passed <- nearest(rows$lower)
  passed[is_failed] <- pmin(passed[is_failed], last - 1)
  entered <- pmin(nearest(rows$entry), passed)
  up_to <- function(values, cells) {
    sums <- rowsum(values, cells + 1)
    cumsum(replace(numeric(size + 1), as.integer(rownames(sums)), sums))[
      seq_len(size)
    ]
  }
  exposure <- up_to(rows$count, entered) - up_to(rows$count, passed)
  counts <- rowsum(rows$count[is_failed], passed[is_failed] * (size + 1) + last)
  from <- as.double(rownames(counts)) %/% (size + 1)
  to <- as.double(rownames(counts)) %% (size + 1)
  counts <- as.vector(counts)
  risks <- function(steps) {
    total <- c(0, cumsum(steps))
    pmax(total[to + 1] - total[from + 1], 1e-9 * start[to])
  }
  spread <- function(values) up_to(values, from) - up_to(values, to)
  expected <- pmax(spread(counts / (to - from)), 1e-3)
  start <- expected / (exposure + expected)
  steps <- stats::optim(
    start,
    function(x) sum(exposure * x) - sum(counts * log(-expm1(-risks(x)))),
    function(x) exposure - spread(counts / expm1(risks(x))),
    method = "L-BFGS-B", lower = 1e-9 * start, upper = 40,
    control = list(parscale = start / sqrt(expected), maxit = 1000, factr = 1e3)
  )$par
  steps[steps <= 1e-6 * start] <- 0
  # Where nobody came through a cell, all who reached it failed.
  steps[exposure == 0 & spread(counts) > 0] <- Inf
  list(age = ages, step = steps, survivors = exposure)
}

turnbull_ages <- function(rows, is_failed) {
  # A survivor's last inspection bounds the failures before it too.
  last <- max(rows$upper[is_failed])
  is_exact <- rows$lower == rows$upper
  ages <- c(rows$upper[is_failed], rows$lower[!is_exact], rows$entry)
  ages <- sort(unique(ages[ages > min(rows$entry) & ages <= last]))
  ranks <- seq(1, length(ages), length.out = most_turnbull_ages)
  ages[unique(round(ranks))]
}
