# Any known law's cumulative hazard, and a grid of ages that follows it.
#
# Besides its `kind`, a law that is built here has
#   grid      `ages` and their `cumulative` hazards, from law_grid()
#   reach     the greatest cumulative hazard that it gives accurately
#   accuracy  the least departure from a class that is no numerical error

law_cumulative <- function(law, ages) {
  of_parts <- function() lapply(law$parts, law_cumulative, ages)
  pmin(most_hazard, switch(law_kind(law),
    family = call_family(law, "cumulative", ages / family_scale(law)),
    survival = survival_cumulative(law, ages),
    quantile = quantile_cumulative(law, ages),
    table = table_cumulative(law$nodes, ages),
    mixture = mixture_cumulative(of_parts(), law$weights),
    series = Reduce(`+`, of_parts()),
    parallel = parallel_cumulative(of_parts()),
    sampler = refuse_sampler()
  ))
}

refuse_sampler <- function() {
  abort("bad_argument", "A `sampler` does not give the law exactly. Give its ",
        "`survival`, `hazard` or `quantile` to life_distribution(), or use a ",
        "large sample.")
}

# As kMostHazard in the C++ core. It stands for certain failure.
most_hazard <- 1e250

# A step of cumulative hazard below this could be mostly rounding error.
least_hazard <- 1e-8

# A probability cannot tell more hazard than 18 from certainty to eight digits.
law_reach <- function(law) {
  law[["reach"]] %||% if (law_kind(law) == "quantile") 18 else 1e8
}

law_accuracy <- function(law) {
  law[["accuracy"]] %||% 1e-6
}

grid_of <- function(law) {
  law[["grid"]] %||% grid_for(law)
}

grid_for <- function(law, reach = law_reach(law)) {
  law_grid(function(ages) law_cumulative(law, ages), reach, law$label)
}

# Ages from 0 to where the `cumulative` hazard passes `reach` or stops growing.
# Between two of them it is straight, to within the relative `error`.
law_grid <- function(cumulative, reach, label, error = 1e-5) {
  ages <- 10^(-300:300)
  hazards <- cumulative(ages)
  check_never_falls(ages, hazards, label)
  top <- max(hazards)
  if (top < 100 * least_hazard) {
    abort("bad_law", "Under the law ", label, " next to no unit ever fails.")
  }
  last <- if (top > reach) match(TRUE, hazards > reach) else
    min(match(TRUE, hazards > top - least_hazard) + 6, length(ages))
  kept <- min(max(which(hazards < least_hazard), 1), last - 1):last
  grid <- bisect_grid(ages[kept], hazards[kept], cumulative, reach, error)
  check_never_falls(grid$ages, grid$cumulative, label)
  thin_grid(grid$ages, cummax(grid$cumulative), reach)
}

# Two ages this close, in ratio, are as good as one.
narrowest_step <- 1e-7

bisect_grid <- function(ages, hazards, cumulative, reach, error) {
  left <- seq_along(ages[-1])
  right <- left + 1
  is_suspect <- logical(length(left))
  repeat {
    is_open <- hazards[right] - hazards[left] > least_hazard &
      hazards[left] <= reach & ages[right] > ages[left] * (1 + narrowest_step)
    if (!any(is_open)) break
    left <- left[is_open]
    right <- right[is_open]
    ratio <- ages[right] / ages[left]
    # Off centre, or any even number of equal steps would seem straight.
    middle <- ages[left] * ratio^sqrt(0.22)
    found <- cumulative(middle)
    straight <- hazards[left] + (hazards[right] - hazards[left]) *
      ((middle - ages[left]) / (ages[right] - ages[left]))
    misfit <- abs(found - straight) / (error * found + 1e-12)
    is_split <- ratio > 1.3 | hazards[right] > 1.06 * hazards[left] |
      misfit > 1 | is_suspect[is_open]
    # Half of a step that was far from straight may seem straight by chance.
    is_suspect <- rep(misfit[is_split] > 8, 2)
    added <- length(ages) + seq_len(sum(is_split))
    ages <- c(ages, middle[is_split])
    hazards <- c(hazards, found[is_split])
    left <- c(left[is_split], added)
    right <- c(added, right[is_split])
  }
  order <- order(ages)
  list(ages = ages[order], cumulative = hazards[order])
}

# Drops the ages between steps that hold next to no hazard, and those past the
# `reach`. A jump that passes it is kept.
thin_grid <- function(ages, hazards, reach) {
  is_flat <- diff(c(0, hazards)) < least_hazard / 4
  is_kept <- !(is_flat & c(is_flat[-1], FALSE)) & hazards <= reach
  beyond <- match(TRUE, hazards > reach)
  if (isTRUE(ages[beyond] <= ages[beyond - 1] * (1 + narrowest_step))) {
    is_kept[beyond - 0:1] <- TRUE
  } else if (!is.na(beyond)) {
    # A level last step would pass for a hazard that has died away.
    is_kept[seq_along(ages) > max(which(!is_flat & is_kept), 1)] <- FALSE
  }
  list(ages = c(0, ages[is_kept]), cumulative = c(0, hazards[is_kept]))
}

check_never_falls <- function(ages, hazards, label) {
  before <- cummax(hazards)
  at <- match(TRUE, exp(-hazards) > exp(-before) * (1 + 1e-6) + 1e-14)
  if (!is.na(at)) {
    pair <- c(match(before[at], hazards), at)
    shown <- paste(format_number(exp(-hazards[pair]), 6), "at age",
                   format_number(ages[pair], 6))
    abort("bad_law", "Survival can never rise, but under ", label, " it is ",
          shown[1], " and ", shown[2], ".")
  }
}

# The share of the units that never fail, if the hazard dies away.
never_failing <- function(grid) {
  last <- utils::tail(grid$cumulative, 2)
  if (diff(last) < least_hazard) exp(-last[2]) else 0
}

# The ages at which the cumulative hazard reaches `hazards`, on straight lines
# between those of the grid. The last line goes on, unless the hazard has died.
grid_ages <- function(grid, hazards) {
  known <- grid$cumulative
  i <- findInterval(hazards, known, left.open = TRUE, all.inside = TRUE)
  ages <- grid$ages[i] + diff(grid$ages)[i] * (hazards - known[i]) /
    diff(known)[i]
  replace(ages, hazards > max(known) & never_failing(grid) > 0, Inf)
}

# Cuts each step of the `ages` into equal parts.
subdivide <- function(ages, parts) {
  stats::approx(ages, n = parts * (length(ages) - 1) + 1)$y
}

# Where the rising function `f` reaches the `targets`, each between its `lower`
# and `upper`. Halving takes turns with the secant, which stalls at a kink.
solve_rising <- function(f, targets, lower, upper) {
  below <- f(lower) - targets
  above <- f(upper) - targets
  found <- lower
  open <- which(below < 0)
  for (step in 1:100) {
    if (length(open) == 0) break
    share <- if (step > 4 && step %% 2 == 1) 0.5 else
      below[open] / (below[open] - above[open])
    at <- found[open] <- lower[open] + share * (upper - lower)[open]
    gap <- f(at) - targets[open]
    is_low <- gap < 0
    lower[open[is_low]] <- at[is_low]
    below[open[is_low]] <- gap[is_low]
    upper[open[!is_low]] <- at[!is_low]
    above[open[!is_low]] <- gap[!is_low]
    open <- open[abs(gap) > 1e-14 * targets[open] &
                   upper[open] - lower[open] > 1e-14 * upper[open]]
  }
  found
}

# The ages at which a law's cumulative hazard reaches `hazards`.
law_ages <- function(law, hazards) {
  if (is.null(law[["grid"]])) {
    return(switch(law_kind(law), family = age_at(law, hazards),
                  quantile = quantile_ages(law, hazards), refuse_sampler()))
  }
  grid <- law$grid
  ages <- grid_ages(grid, hazards)
  is_within <- hazards <= max(grid$cumulative)
  i <- findInterval(hazards[is_within], grid$cumulative, left.open = TRUE)
  ages[is_within] <- solve_rising(function(at) law_cumulative(law, at),
                                  hazards[is_within], grid$ages[i],
                                  grid$ages[i + 1])
  ages
}
