# The two tests for a trend in gaps. Each returns the fields of its result, and
# a `score` that is positive if the gaps are getting shorter.

is_fleet <- function(gaps) length(gaps$end) > 1

# For each system, how many failures came before the end of its watch. A failure
# that ends the watch says nothing of a trend.
inner_failures <- function(gaps) {
  pmax(gaps$failures - (gaps$running == 0), 0)
}

# Under a Poisson process those failures are uniform over their system's watch.
# This is the `excess` of their total time over its mean, and its `sd`.
laplace_sum <- function(gaps) {
  inner <- inner_failures(gaps)
  closing <- gaps$end[inner < gaps$failures]
  list(excess = sum(gaps$times) - sum(closing) - sum(inner * gaps$end) / 2,
       sd = sqrt(sum(inner * gaps$end^2) / 12))
}

laplace_test <- function(gaps, tail) {
  total <- laplace_sum(gaps)
  if (total$sd == 0) {
    abort("undefined_statistic", "Each system's watch ends at its only ",
          "failure, so no trend can show. Give the time for which each then ",
          "ran on, as a censored row.")
  }
  inner <- inner_failures(gaps)
  sides <- if (tail == "both") c("lower", "upper") else tail
  p <- if (is_fleet(gaps)) {
    excess <- c(lower = -1, upper = 1)[sides] * total$excess
    min(length(sides) * uniform_sum_tail(max(excess), gaps$end, inner), 1)
  } else {
    law <- formula_law(as_spec("ifr:ttt"), inner + 1, "exact")
    law_p_value(law, total$excess / gaps$end + inner / 2, sides)
  }
  score <- total$excess / total$sd
  list(statistic = c(U = score), p.value = p,
       method = "Laplace test for a trend in the gaps", null = "exact",
       B = NA_real_, mc_se = NA_real_, note = character(), score = score)
}

# The chance that a sum of uniform variables, `counts` of each of these
# `widths`, passes its mean by `excess`. It comes from the Fourier series of the
# sum's density. Where that runs out of digits, the bound exp(-z^2 / 2) is used.
uniform_sum_tail <- function(excess, widths, counts) {
  widths <- widths[counts > 0]
  counts <- counts[counts > 0]
  sd <- sqrt(sum(counts * widths^2) / 12)
  bound <- max(exp(-(excess / sd)^2 / 2), .Machine$double.xmin)
  if (bound < 1e-10) {
    return(if (excess > 0) bound else 1)
  }
  period <- min(sum(counts * widths), 20 * sd)
  # A sum of many variables is nearly normal, and its series ends early.
  terms <- 64
  while (terms < min(2e6 / length(widths), 2e4) &&
           prod(pmin(period / (terms * pi * widths), 1)^counts) > 1e-15) {
    terms <- 2 * terms
  }
  k <- seq_len(terms)
  transform <- vapply(k * pi / period, function(frequency) {
    angles <- pmax(frequency * widths, 1e-300)
    prod((sin(angles) / angles)^counts)
  }, 0)
  tail <- 0.5 - excess / period -
    sum(transform * sin(2 * pi * k * excess / period) / (pi * k))
  min(max(tail, 1e-10), 1)
}

# The `total` of the failures' times, with its `mean` and `sd` over all the
# orders of each system's complete gaps.
shuffled_sum <- function(gaps) {
  size <- gaps$failures[gaps$system]
  spread <- gaps$complete - stats::ave(gaps$complete, gaps$system)
  list(total = sum(gaps$times), mean = sum(gaps$complete * (size + 1)) / 2,
       sd = sqrt(sum(spread^2 * size * (size + 1)) / 12))
}

lewis_robinson_test <- function(gaps, tail, B, threads) {
  gaps <- from_first_failures(gaps)
  times <- shuffled_sum(gaps)
  if (!isTRUE(times$sd >= 1e-9 * mean(gaps$complete))) refuse_equal_gaps(gaps)
  excess <- times$total - times$mean
  B <- choose_replicates(B, 5 * length(gaps$complete), least = 199)
  orders <- sum(lfactorial(gaps$failures))
  enumerates <- orders <= log(B + 0.5)
  if (enumerates) B <- round(exp(orders))
  apart <- rep(NA_real_, length(gaps$complete) + max(gaps$system) - 1)
  apart[seq_along(gaps$complete) + gaps$system - 1] <- gaps$complete
  model <- list(kind = "permutation", gaps = apart, enumerates = enumerates,
                statistics = list(core_kernel("sum_of_times")))
  # Reversing the orders mirrors the total, so the upper tail serves for both.
  beyond <- switch(tail, upper = excess, lower = -excess, both = abs(excess))
  found <- simulate_p(
    model, times$mean + beyond, 1,
    engine_settings(if (enumerates) c(0, 0) else draw_seed(), B, threads)
  )
  # Among all the orders, the data's own is already counted.
  if (enumerates) found$p <- round(found$p * (B + 1) - 1) / B
  tails <- 1 + (tail == "both")
  list(
    statistic = c(LR = if (is_fleet(gaps)) excess / times$sd else
      lewis_robinson_statistic(gaps)),
    p.value = min(tails * found$p, 1),
    method = "Lewis-Robinson test for a trend in the gaps",
    null = if (enumerates) "exact" else "simulated", B = B,
    mc_se = if (enumerates) NA_real_ else tails * found$mc_se,
    note = if (is_fleet(gaps)) describe_short_records(gaps) else
      describe_running_gap(gaps),
    score = excess
  )
}

# Of the complete gaps alone, as the p-value is.
lewis_robinson_statistic <- function(gaps) {
  gaps[c("running", "end")] <- list(0, max(gaps$times))
  total <- laplace_sum(gaps)
  total$excess / total$sd * mean(gaps$complete) / stats::sd(gaps$complete)
}

refuse_equal_gaps <- function(gaps) {
  if (!is_fleet(gaps)) {
    abort("undefined_statistic", "The complete gaps are all equal, so they ",
          "have no trend, and the Lewis-Robinson statistic is undefined.")
  }
  abort("undefined_statistic", "No system has two complete gaps that differ, ",
        "so the Lewis-Robinson test has nothing to compare. `method = ",
        "\"laplace\"` can use single failures, if the gaps are exponential.")
}

describe_running_gap <- function(gaps) {
  ratio <- gaps$running / max(gaps$complete)
  if (ratio <= 2) {
    return(character())
  }
  paste0("The running gap is already ", format_number(ratio, 2), " times the ",
         "longest complete one, which this p-value does not weigh. ",
         "`method = \"laplace\"` does, if the gaps are exponential.")
}

describe_short_records <- function(gaps) {
  if (length(gaps$complete) >= 5 * sum(gaps$failures > 0)) {
    return(character())
  }
  paste0("With so few failures a system, this test has little power: it ",
         "compares complete gaps within the ",
         count_of(sum(gaps$failures > 1), "system"), " that failed twice or ",
         "more. `method = \"laplace\"` uses every failure and the running ",
         "gaps, if the gaps are exponential.")
}
