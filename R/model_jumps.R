# What a spline says of a jump in the hazard.

# The segment in which the estimate jumps: the median one, or 0 unless a jump is
# much likelier than none.
estimated_jump <- function(model) {
  chances <- model$weights * (model$jumps > 0)
  order <- order(model$jumps)
  middle <- which.max(cumsum(chances[order]) >= sum(chances) / 2)
  if (sum(chances) > 0.8) model$jumps[order][middle] else 0
}

# The segments of all a curve's models in which the hazard may jump: a matrix
# with the ages `from` and `to`, and the `chance` that the jump is there.
jump_sites <- function(curve) {
  do.call(rbind, lapply(life_models(curve), function(model) {
    sites <- setdiff(model$jumps, 0)
    cbind(from = model$scale * exp(model$knots[sites + 1]),
          to = model$scale * exp(model$knots[sites + 2]),
          chance = vapply(sites, function(site) {
            sum(model$weights[model$jumps == site])
          }, 0))
  }))
}

# The best age often lies exactly at a jump, which the spline spreads over a
# segment. So an interval that touches such a segment takes in all of it, and
# half its width on each side.
clear_of_jumps <- function(cases, curve) {
  sites <- jump_sites(curve)
  for (i in seq_len(nrow(sites))) {
    ends <- sites[i, c("from", "to")]
    ends <- ends * sqrt(ends / rev(ends))
    is_near <- cases$lower <= ends[[2]] & cases$upper >= ends[[1]] &
      sites[i, "chance"] > (1 - curve$level) / 2
    cases$lower[is_near] <- pmin(cases$lower[is_near], ends[[1]])
    cases$upper[is_near] <- pmax(cases$upper[is_near], ends[[2]])
  }
  cases
}

# The age of a jump of which the data leave little doubt, or NULL.
likely_jump <- function(curve) {
  unlist(lapply(life_models(curve), function(model) {
    sites <- jump_sites(with_models(curve, list(model)))
    if (sum(sites[, "chance"]) > 0.95) {
      stats::weighted.mean(rowMeans(sites[, 1:2, drop = FALSE]),
                           sites[, "chance"])
    }
  }))
}

describe_jump <- function(curve) {
  ages <- likely_jump(curve)
  if (length(ages) > 0) {
    paste0("The hazard seems to change abruptly near age ",
           list_words(format_age(ages, curve, 3)), ".")
  }
}
