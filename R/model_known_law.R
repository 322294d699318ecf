# A known law as a life model: one draw, read from a fine table of its
# cumulative hazard.

# The `modes` in the form of life_draws(), with ages divided by `scale`.
known_law_draws <- function(law) {
  # A probability cannot tell much more hazard than this from certainty.
  most <- if (is_own(law)) 25 else 50
  log_hazards <- c(seq(-45, -12.01, by = 0.01),
                   seq(-12, log(most), length.out = 20000))
  ages <- law_ages(law, exp(log_hazards))
  if (max(ages) == 0) {
    abort("bad_argument", "The law ", law$label, " has only lifetimes of 0.")
  }
  scale <- stats::median(ages[ages > 0])
  # Where a law has a jump, its ages must still increase.
  nudge <- 3e-13 * seq_along(ages)
  log_ages <- pmax(log(ages / scale), -690)
  lifted <- cummax(log_ages - nudge)
  is_lifted <- lifted > log_ages - nudge
  log_ages[is_lifted] <- (lifted + nudge)[is_lifted]
  list(modes = list(list(log_ages = log_ages, log_hazards = log_hazards)),
       scale = scale)
}

# The ages at which the cumulative hazard reaches `hazards`, which are in order.
law_ages <- function(law, hazards) {
  if (!is_own(law)) {
    return(age_at(law, hazards))
  }
  if (law$kind == "sampler") {
    abort("bad_argument", "A `sampler` does not give the law exactly. Use ",
          "`life_distribution(quantile = )`, or pass a large sample as `x`.")
  }
  ages <- do.call(law$own, c(list(-expm1(-hazards)), law$parameters))
  is_valid <- is.numeric(ages) && length(ages) == length(hazards) &&
    all(is.finite(ages) & ages >= 0)
  if (!is_valid || any(diff(ages) < -1e-9 * max(ages))) {
    abort("bad_sampler", "The `quantile` of ", law$label, " must return a ",
          "finite time, zero or more, for each `p`, and must not decrease.")
  }
  ages
}
