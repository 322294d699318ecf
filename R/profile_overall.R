# The hazard's trend over all ages, from the Weibull likelihood ratio.

overall_trend <- function(observed, coarseness, level, settings) {
  overall <- list(direction = "none", p.value = NA_real_,
                  weibull_shape = weibull_shape(observed, numeric())$shape,
                  conf.int = c(NA_real_, NA_real_))
  if (coarseness != "coarse") {
    versions <- unrounded_versions(observed, coarseness == "rounded")
    found <- vapply(versions, calibrated_trend, numeric(4), level, settings)
    # Where the direction of rounding is open, the weakest evidence stands.
    score <- stats::median(c(0, range(found[1, ])))
    overall$p.value <- max(2 * stats::pnorm(-abs(score)), .Machine$double.xmin)
    overall$conf.int <- range(found[2:3, ])
    # Many terms, or rounding, can carry the plain estimate out of the interval.
    if (is_crowded(observed) ||
          findInterval(overall$weibull_shape, overall$conf.int, TRUE) != 1) {
      overall$weibull_shape <- stats::median(found[4, ])
    }
    if (overall$p.value <= 1 - level) {
      overall$direction <- if (score > 0) "rising" else "falling"
    }
  }
  attr(overall$conf.int, "conf.level") <- level
  overall
}

# A shape beyond the search stands for a likelihood with no maximum.
weibull_shape <- function(observed, targets) {
  fit <- cpp_weibull_shape(observed, targets)
  if (fit$shape > 1e7) fit$shape <- Inf
  if (fit$shape < 1e-4) fit$shape <- 0
  fit
}

# A normal score for the trend, the limits of the shape, and the shape midway.
# In small samples the likelihood ratio's signed root is still close to
# normal, but not to the standard one, so a bootstrap gives its mean and spread.
calibrated_trend <- function(observed, level, settings) {
  settings$replicates <- max(settings$replicates, 99)
  null <- root_moments(observed, settings)
  margin <- null$sd * stats::qt((1 + level) / 2, null$df)
  fit <- weibull_shape(observed, null$mean + c(margin, -margin, 0))
  t <- (fit$root - null$mean) / null$sd
  # Far out the root is its own score, whatever the noise in its spread.
  score <- max(-stats::qnorm(stats::pt(-abs(t), null$df, log.p = TRUE),
                             log.p = TRUE), min(abs(t), abs(fit$root)) - 1)
  c(sign(t) * score, fit$limits)
}

root_moments <- function(observed, settings) {
  standard <- list(mean = 0, sd = 1, df = Inf)
  if (observed$failures > 2000 * (ncol(observed$covariates) + 1)^2) {
    return(standard)
  }
  setting <- new_setting("bootstrap", observed, observed$failures)
  setting$data$family <- "weibull"
  settings$replicates <- min(settings$replicates, affordable_replicates(
    20 * replicate_cost(setting, function(n) 0), 199, 1999
  ))
  setting$data$family <- "exponential"
  statistic <- core_kernel("weibull_root", min_failures = 3)
  roots <- cpp_simulate(null_model(list(statistic), setting), settings)
  roots <- roots[is.finite(roots)]
  if (length(roots) < 10 || stats::sd(roots) == 0) {
    return(standard)
  }
  list(mean = mean(roots), df = length(roots) - 1,
       sd = stats::sd(roots) * sqrt(1 + 1 / length(roots)))
}
