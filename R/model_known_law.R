# A known law as a life model: one draw, read from a fine table of its
# cumulative hazard.

# The `modes` in the form of life_draws(), with ages divided by `scale`.
known_law_draws <- function(law) {
  if (is.null(law[["grid"]])) {
    # A probability cannot tell much more hazard than this from certainty.
    most <- if (is_own(law)) 25 else 50
    log_hazards <- c(seq(-45, -12.01, by = 0.01),
                     seq(-12, log(most), length.out = 20000))
    ages <- law_ages(law, exp(log_hazards))
  } else {
    hazards <- law$grid$cumulative
    ages <- law$grid$ages[c(0, utils::head(hazards, -1)) < 50][-1]
    ages <- subdivide(ages, ceiling(20000 / length(ages)))
    log_hazards <- log(pmin(cummax(law_cumulative(law, ages)), 1e3) + 1e-30)
    # The table's first slope goes back to age 0, and so must be positive.
    log_hazards[1] <- min(log_hazards[1], log_hazards[2] - 1e-9)
  }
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
