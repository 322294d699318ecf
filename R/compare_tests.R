# The tests of level and shape, and the hazard ratios. The thresholds here come
# from validation/comparisons.R.

# In a group with fewer failures, their squared scores say little of a variance.
fewest_squares <- 5

# With one or two failures in a group, the score test can never rule out a far
# smaller hazard for it. The deviance of that count can. Less this much, it has
# about the exact Poisson limits.
sparse_allowance <- 1.5

# Returns the table of `tests`, the `fit` that the test of shape makes, and the
# `whole` sample with the groups among its covariates. `base` is the number of
# the reference group.
test_groups <- function(observed, groups, base) {
  members <- members_of(observed, seq_len(nrow(groups))[-base])
  check_comparable(observed, members, groups)
  whole <- replace(observed, "covariates",
                   list(cbind(observed$covariates, members)))
  scores <- list(level = score_terms(observed, members, drift = FALSE),
                 shape = score_terms(whole, members, drift = TRUE))
  if (any(lengths(scores) == 0)) {
    abort("no_fit", "The groups cannot be compared: the fit did not converge. ",
          "Look for groups or covariates that nearly determine the failures.")
  }
  tests <- list(level = level_test(scores$level, groups,
                                   groups$failures[-base]),
                shape = group_test(scores$shape, groups,
                                   shape_weight(observed)))
  if (tests$level$df == 0) refuse_no_overlap(observed)
  column <- function(name) unname(vapply(tests, `[[`, 0, name))
  list(tests = data.frame(test = names(tests), statistic = column("statistic"),
                          df = column("df"), p.value = column("p.value")),
       fit = scores$shape, whole = whole)
}

refuse_no_overlap <- function(observed) {
  rows <- observed$rows
  is_failed <- rows$upper < Inf
  is_tied <- max(rows$lower) <= min(rows$upper) &&
    length(unique(observed$group[rows$pattern[is_failed]])) > 1
  abort("no_fit", "The groups cannot be compared: ", if (is_tied) {
    paste("all the failures are tied at one age, or within one interval, and",
          "no unit outlived it. So none can be said to have come before",
          "another.")
  } else {
    "no failure came at an age at which units of two groups were being watched."
  })
}

# The fields `hazard_ratios` and, with `adjust`, `covariate_ratios`. `tested` is
# from test_groups().
group_ratios <- function(tested, groups, base, level) {
  ratios <- wald_limits(tested$fit, level)
  own <- utils::tail(seq_len(nrow(ratios)), nrow(groups) - 1)
  # Two groups' interval should agree with their test, as Wald's does once it is
  # narrow. Wald's is useless for a ratio that runs off, or has few failures.
  failures <- groups$failures[-base]
  is_inverted <- ratios$error[own] > (if (length(own) == 1) 0.05 else 3) |
    failures %in% 1:2
  for (i in own[is_inverted]) {
    ratios[i, c("lower", "upper")] <- score_limits(
      tested$whole, i, ratios[i, ], groups, failures[own == i], level
    )
  }
  is_unknown <- ratios$lower == -Inf & ratios$upper == Inf
  ratios$estimate[is_unknown & !is.finite(ratios$estimate)] <- NA
  adjustment <- tested$whole$adjustment
  c(list(hazard_ratios = as_ratios(groups$term[-base], ratios[own, ], level)),
    if (!is.null(adjustment)) {
      list(adjustment = adjustment, covariate_ratios = as_ratios(
        adjustment$terms, ratios[-own, ] / adjustment$scale[adjustment$terms],
        level
      ))
    })
}

check_comparable <- function(observed, members, groups) {
  is_empty <- !seq_len(nrow(groups)) %in% observed$group
  if (any(is_empty)) {
    abort("too_few_failures", "The group ", groups$term[is_empty][1], " has ",
          "no units left to compare. Leave it out with `subset`.")
  }
  terms <- ncol(observed$covariates)
  design <- cbind(1, observed$covariates, members)
  check_work(50 * length(observed$rows$lower) * ncol(design)^2,
             "Compare fewer groups, or adjust for fewer terms.")
  if (terms > 0 && qr(design)$rank < ncol(design)) {
    abort("no_fit", "The groups cannot be told apart from the covariates in ",
          "`adjust`, which determine a group. Adjust only for what varies ",
          "within the groups.")
  }
  if (terms > 1 &&
        observed$failures < proportional_check$failures_each * terms) {
    warn("crowded_comparison", "`adjust` has ", count_of(terms, "term"),
         " for ", count_of(observed$failures, "failure"), ". So many ",
         "exaggerate the differences between groups, and make the p-values ",
         "too small. Merge levels, or adjust for fewer terms.")
  }
}

# In small samples the information alone rejects too often, and the squares
# alone too seldom. The variance gives the squares this `weight`.
group_test <- function(scores, groups, weight = 0.5) {
  is_cautious <- min(groups$failures) < fewest_squares
  usual <- score_test(scores$score, (1 - weight) * scores$information +
                        weight * scores$squares)
  other <- score_test(scores$score, scores$information)
  if (is_cautious && isTRUE(other$p.value > usual$p.value)) other else usual
}

# `own` are the failures of the groups that are tested. A score is such a count
# less its expected value.
level_test <- function(scores, groups, own) {
  test <- group_test(scores, groups)
  seen <- c(own, sum(groups$failures) - sum(own))
  if (length(own) == 1 && test$df == 1 && min(seen) %in% 1:2) {
    expected <- pmax(seen - c(1, -1) * scores$score, 1e-12)
    test$statistic <- max(test$statistic, 2 * sum(seen * log(seen / expected)) -
                            sparse_allowance)
    test$p.value <- stats::pchisq(test$statistic, 1, lower.tail = FALSE)
  }
  test
}

# The information about a drift needs little help where failures are exact.
shape_weight <- function(observed) {
  0.15 + 0.35 * (observed$in_intervals + observed$ties) / observed$failures
}

# For each group, the standardised score of its drift against all the others.
group_drifts <- function(scores, base) {
  size <- length(scores$score)
  order <- append(seq_len(size), size + 1, base - 1)
  contrasts <- rbind(diag(size), -1)[order, , drop = FALSE]
  variance <- rowSums(contrasts * contrasts %*%
                        (scores$information + scores$squares)) / 2
  drop(contrasts %*% scores$score) /
    sqrt(ifelse(variance > no_information, variance, NA))
}

# The fitted log ratios, with their standard `error` and limits. One that ran
# off is infinite, and one of which the data say nothing is NA.
wald_limits <- function(scores, level) {
  parts <- eigen(scores$precision, symmetric = TRUE)
  error <- sqrt(drop(parts$vectors^2 %*% (1 / pmax(parts$values, 1e-10))))
  estimate <- scores$coefficients
  margin <- ifelse(error > 100, Inf, stats::qnorm((1 + level) / 2) * error)
  data.frame(
    estimate = ifelse(error <= 100, estimate,
                      ifelse(abs(estimate) > 0.5, estimate * Inf, NA)),
    error, lower = estimate - margin, upper = estimate + margin
  )
}

as_ratios <- function(terms, limits, level) {
  structure(list2DF(list(term = as.character(terms),
                         hazard_ratio = exp(limits$estimate),
                         lower = exp(limits$lower), upper = exp(limits$upper))),
            level = level)
}

# A log ratio past this is as good as infinite.
widest_log_ratio <- 25

# The least and greatest coefficients of the covariate `column` that the test of
# level does not reject. `wald` is its row of wald_limits(), and `failures`
# are its group's.
score_limits <- function(observed, column, wald, groups, failures, level) {
  tested <- observed$covariates[, column, drop = FALSE]
  observed$covariates <- observed$covariates[, -column, drop = FALSE]
  # It falls as the coefficient grows.
  signed_root <- function(at) {
    scores <- score_terms(observed, tested, drift = FALSE, at)
    statistic <- if (is.null(scores)) NA else
      level_test(scores, groups, failures)$statistic
    if (is.na(statistic)) 0 else sign(scores$score) * sqrt(statistic)
  }
  critical <- stats::qnorm((1 + level) / 2)
  start <- if (is.finite(wald$estimate)) wald$estimate else 0
  vapply(c(-1, 1), function(side) {
    if (is.na(wald$estimate) || wald$estimate == side * Inf) {
      return(side * Inf)
    }
    excess <- function(at) -side * signed_root(side * at) - critical
    side * first_crossing(excess, side * start,
                          min(1.1 * critical * wald$error, 1))
  }, 0)
}

# Where a rising function is 0, by steps that double from `start`.
first_crossing <- function(rising, start, step) {
  at <- start
  values <- rising(start)
  step <- if (values > 0) -step else step
  repeat {
    at <- c(at[1] + step, at[1])
    values <- c(rising(at[1]), values[1])
    if (prod(values) <= 0) break
    if (abs(at[1]) > widest_log_ratio) {
      return(step * Inf)
    }
    step <- 2 * step
  }
  stats::uniroot(rising, range(at), f.lower = min(values),
                 f.upper = max(values), tol = 1e-5)$root
}
