# The Pitman efficacy of a user's statistic, whose influence function is not
# known.
#
# The slope of the statistic's mean along a family is its covariance with the
# sample's score, so null samples give both that and its deviation. Most of the
# statistic is a sum over the lifetimes of a few simple functions. That part is
# found by regression and integrated exactly, so only the small remainder has
# Monte Carlo error.

simple_functions <- function(x) {
  e <- exp(-x)
  e2 <- e * e
  cbind(x, x * x, log(x), x * log(x), e, e2, e2 * e, e2 * e2 * e2)
}

# Returns matrices of the `values` and their `errors`, with a row for each test.
simulate_efficacies <- function(specs, scores, n, nsim) {
  n <- check_count(n, "n", max(fewest_failures(specs), 20), 1e6)
  nsim <- check_count(nsim, "nsim", 200, 1e6)
  for (spec in specs) {
    check_size(spec, n)
    check_work(nsim * declaration(spec)$cost(n), "Use a smaller `nsim` or `n`.")
  }
  scores <- lapply(scores, without_location, without_scale = TRUE)
  exact <- exact_covariances(scores)
  at_size <- function(n) {
    sums <- draw_sums(specs, scores, n, nsim)
    found <- lapply(seq_along(specs), function(i) {
      statistic <- side_sign(specs[[i]]$own$tail) * sums$statistics[, i]
      efficacy_from(statistic, sums, exact, specs[[i]]$id)
    })
    lapply(c(values = "values", errors = "errors"), function(field) {
      do.call(rbind, lapply(found, `[[`, field))
    })
  }
  found <- at_size(n)
  found$errors <- sqrt(found$errors^2 +
                         efficacy_bias(found$values, at_size, n, specs)^2)
  found
}

# The bias falls as 1 / n, so a second size of sample shows how large it is.
efficacy_bias <- function(values, at_size, n, specs) {
  other <- if (n / 4 >= max(fewest_failures(specs), 20)) n %/% 4 else 4 * n
  tryCatch(
    (suppressWarnings(at_size(other), "agetest_warning")$values - values) /
      (n / other - 1),
    agetest_bad_statistic = function(fault) {
      warn("no_efficacy", "The standard errors leave out the bias, which ",
           "takes a second size of sample. ", conditionMessage(fault))
      0
    }
  )
}

# For each of `nsim` exponential samples: the `statistics`, and the sums of the
# `simple` functions and of the `scores`, over the square root of n.
draw_sums <- function(specs, scores, n, nsim) {
  batches <- lapply(split_count(nsim, max(5e4 %/% n, 1)), function(count) {
    samples <- sorted_exponentials(count, n)
    by_sample <- function(terms) rowsum(terms, c(row(samples))) / sqrt(n)
    x <- c(samples)
    list(
      statistics = do.call(cbind, lapply(specs, compute_custom,
                                         samples / rowMeans(samples))),
      simple = by_sample(simple_functions(x)),
      scores = by_sample(vapply(scores, function(score) score(x), x))
    )
  })
  lapply(stats::setNames(nm = names(batches[[1]])), function(field) {
    do.call(rbind, lapply(batches, `[[`, field))
  })
}

# Under Exp(1): the covariances `among` the simple functions, and `with` scores.
exact_covariances <- function(scores) {
  simple <- lapply(seq_len(ncol(simple_functions(1))), function(i) {
    without_location(function(x) simple_functions(x)[, i], FALSE)
  })
  between <- function(others) {
    vapply(others, function(g) {
      vapply(simple, function(f) expectation(function(x) f(x) * g(x)), 0)
    }, numeric(length(simple)))
  }
  list(among = between(simple), with = between(scores))
}

# The errors come from the jackknife over 20 groups of the samples.
efficacy_from <- function(statistic, sums, exact, name) {
  if (stats::sd(statistic) <= 1e-12 * max(abs(statistic))) {
    abort("no_efficacy", "The statistic of ", quoted(name), " has no Pitman ",
          "efficacy, since it is the same in every sample.")
  }
  standard <- c(scale(statistic))
  estimate <- function(is_used) {
    fit <- stats::lm.fit(cbind(1, sums$simple[is_used, ]), standard[is_used])
    weights <- fit$coefficients[-1]
    remainder <- sum(fit$residuals^2) / fit$df.residual
    slopes <- weights %*% exact$with +
      crossprod(fit$residuals, sums$scores[is_used, , drop = FALSE]) /
      fit$df.residual
    structure(c(slopes) / sqrt(sum(weights * exact$among %*% weights) +
                                 remainder), remainder = remainder)
  }
  values <- estimate(TRUE)
  warn_if_not_normal(mean(standard^3), attr(values, "remainder"), name)
  groups <- seq_along(standard) %% 20
  left_out <- do.call(rbind, lapply(0:19, function(group) {
    estimate(groups != group)
  }))
  list(values = c(values), errors = apply(left_out, 2, stats::sd) * 19 /
         sqrt(20))
}

# Distances and maxima stay skewed in large samples. A mean of long-tailed terms
# can be skewed too, although its limit is normal. It is told apart by its small
# `remainder` after the regression on the simple functions.
warn_if_not_normal <- function(skewness, remainder, name) {
  if (abs(skewness) > 0.5 && remainder > 0.1) {
    warn("no_efficacy", "The statistic of ", quoted(name), " is far from ",
         "normal in large samples (skewness ", format_number(skewness, 2),
         "), so its Pitman efficacy does not measure its power. Compare it ",
         "through power_study().")
  }
}
