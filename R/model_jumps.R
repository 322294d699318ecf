# What a spline says of jumps in the hazard.

# As kMostJumps in the C++ core, which lays the draws out.
most_jumps <- 3

# A jump is reported if this share of the draws have one, the same way, within
# two neighbouring segments of the spline.
sure_jump <- 0.95

# The ages of the jumps of which the data leave little doubt, in order.
likely_jumps <- function(curve) {
  if (curve$law == "spline") {
    sort(unlist(lapply(life_models(curve), model_jumps)))
  }
}

model_jumps <- function(model) {
  rows <- length(model$knots) + 1 + 2 * seq_len(most_jumps)
  log_ages <- model$draws[rows, ]
  segments <- findInterval(log_ages, model$knots)
  ages <- NULL
  for (way in c(-1, 1)) {
    is_left <- way * model$draws[rows + 1, ] > 0
    while (mean(colSums(is_left) > 0) > sure_jump) {
      is_near <- function(k) is_left & (segments == k | segments == k + 1)
      chances <- vapply(seq_along(model$knots), function(k) {
        mean(colSums(is_near(k)) > 0)
      }, 0)
      if (max(chances) <= sure_jump) break
      is_own <- is_near(which.max(chances))
      ages <- c(ages, model$scale * exp(stats::median(log_ages[is_own])))
      is_left <- is_left & !is_own
    }
  }
  ages
}

describe_jumps <- function(curve) {
  ages <- likely_jumps(curve)
  if (length(ages) > 0) {
    paste0("The hazard seems to change abruptly near age ",
           list_words(format_age(ages, curve, 3)), ".")
  }
}
