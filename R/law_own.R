# Laws from a user's own survival or quantile function, and the checks of any
# such function.

# Calls the law's function at `x`, and checks that it gave a number for each.
call_own <- function(law, x) {
  if (length(x) == 0) {
    return(numeric())
  }
  values <- do.call(law$own, c(list(x), law$parameters))
  is_number <- is.numeric(values) || is.logical(values)
  if (!is_number || length(values) != length(x)) {
    refuse_own(law, "return one number for each value that it is given, but ",
               "for ", length(x), " it gave ", describe_value(values),
               ". Vectorize() can make it do so.")
  }
  as.double(values)
}

# A function that works on one age at a time usually fails on two.
try_own <- function(law) {
  tryCatch(
    suppressWarnings(do.call(law$own, c(list(1:2 / 2), law$parameters))),
    error = function(fault) {
      refuse_own(law, "take several ages at once, as Vectorize() can make it ",
                 "do. It failed: ", conditionMessage(fault))
    }
  )
  suppressWarnings(call_own(law, 1:2 / 2))
}

refuse_own <- function(law, ...) {
  abort("bad_law", "The `", law$kind, "` of ", law$label, " must ", ...)
}

# Refuses the first of the `values` that `is_bad`.
check_own <- function(law, expected, values, ages, is_bad) {
  at <- match(TRUE, is_bad | is.na(values))
  if (!is.na(at)) {
    refuse_own(law, expected, ", but is ", format_number(values[at], 7),
               " at age ", format_number(ages[at], 7), ".")
  }
}

# How far log `f` strays from a smooth curve, over relative steps of this size.
# Looking to both sides tells that from a jump.
rounding_noise <- function(f, ages, step) {
  to_side <- function(step) {
    logs <- matrix(log(pmax(f(c(outer(ages, 1 + 0:3 * step))), 0)), ncol = 4)
    abs(drop(logs %*% c(1, -3, 3, -1)))
  }
  if (length(ages) == 0) numeric() else pmin(to_side(step), to_side(-step))
}

# Has `f` lost half its digits at these `ages`, as 1 - F does in the tail?
is_noisy <- function(f, ages) {
  rounding_noise(f, ages, 1e-9) > 1e-8
}

# A formula may overflow far from the ages at which units fail. So it is called
# only within the `span` from where survival is 1 to where it stops falling.
survival_law <- function(law) {
  try_own(law)
  law$span <- c(last_doubling(law, 1 / 2), last_doubling(law, 2))
  law$start <- own_survival(law, law$span[1])
  check_own(law, "start at 1", law$start, law$span[1], law$start < 1 - 1e-6)
  after <- call_own(law, 1.5 * law$span[2])
  if (isTRUE(after > own_survival(law, law$span[2]) + 1e-9)) {
    check_own(law, "never rise", after, 1.5 * law$span[2], TRUE)
  }
  law <- without_early_noise(law)
  # Below exp(-690), a double starts to lose digits.
  grid <- grid_for(law, 690)
  law$reach <- min(690, grid$cumulative[is_lost_in_tail(law, grid)])
  law$grid <- if (law$reach < 690) grid_for(law) else grid
  law$fingerprint <- own_survival(law, fingerprint_ages(law))
  law
}

# A formula such as (1 - exp(-t)) / t loses its digits near age 0. The span then
# starts where it has them.
without_early_noise <- function(law) {
  survival <- function(ages) own_survival(law, ages)
  ages <- 2^seq(log2(law$span[1]), log2(law$span[2]), by = 0.5)
  ages <- ages[survival(ages) > 0.99]
  is_lost <- rounding_noise(survival, ages, 1e-6) >
    pmax(2e-8 * (1 - survival(ages)), 4e-15)
  if (any(is_lost)) {
    law$span[1] <- 4 * max(ages[is_lost])
    law$start <- 1
  }
  law
}

# Where survival is noisy, or moves in steps although the grid shows a slope.
is_lost_in_tail <- function(law, grid) {
  survival <- function(ages) exp(-law_cumulative(law, ages))
  slopes <- diff(grid$cumulative) / diff(log(grid$ages))
  is_late <- grid$cumulative > 5
  ages <- grid$ages[is_late]
  is_stuck <- pmin(c(0, slopes), c(slopes, 0))[is_late] > 1e-3 &
    survival(ages * (1 - 1e-9)) == survival(ages * (1 + 1e-9))
  replace(is_late, is_late, is_stuck | is_noisy(survival, ages) %in% TRUE)
}

own_survival <- function(law, ages) {
  values <- call_own(law, ages)
  check_own(law, "lie between 0 and 1", values, ages,
            values < -1e-12 | values > 1 + 1e-6)
  pmax(values, 0)
}

# Goes from age 1 by this `factor` until survival is 1 or 0, or stays level.
last_doubling <- function(law, factor) {
  age <- 1
  value <- own_survival(law, age)
  level_for <- 0
  is_end <- function() if (factor < 1) value > 1 - 1e-15 else value == 0
  while (!is_end() && level_for < 60 && abs(log10(age)) < 300) {
    before <- value
    age <- age * factor
    value <- own_survival(law, age)
    is_level <- value == before && value > 0 && value < 1 - 1e-9
    level_for <- if (is_level) level_for + 1 else 0
  }
  age
}

fingerprint_ages <- function(law) {
  pmin(stats::quantile(law$grid$ages, 1:3 / 4, names = FALSE), law$span[2])
}

survival_cumulative <- function(law, ages) {
  if (!is.null(law$fingerprint) && !isTRUE(all.equal(
    log(own_survival(law, fingerprint_ages(law))), log(law$fingerprint)
  ))) {
    refuse_own(law, "stay as it was when the law was made, but has changed. ",
               "Pass its parameters by name to life_distribution().")
  }
  within <- pmin(pmax(ages, law$span[1]), law$span[2])
  pmax(-log(own_survival(law, within) / law$start), 0) *
    pmin(ages / law$span[1], 1)
}

quantile_ages <- function(law, hazards) {
  ages <- do.call(law$own, c(list(-expm1(-hazards)), law$parameters))
  is_valid <- is.numeric(ages) && length(ages) == length(hazards) &&
    all(is.finite(ages) & ages >= 0)
  if (!is_valid || any(diff(ages[order(hazards)]) < -1e-9 * max(ages))) {
    abort("bad_sampler", "The `quantile` of ", law$label, " must return a ",
          "finite time, zero or more, for each `p`, and must not decrease.")
  }
  ages
}

quantile_cumulative <- function(law, ages) {
  hazards <- exp(seq(-36, log(36), length.out = 400))
  known <- cummax(quantile_ages(law, hazards))
  i <- findInterval(ages, known)
  found <- ifelse(i == 0, 0, Inf)
  is_within <- i > 0 & i < length(known)
  if (any(is_within)) {
    found[is_within] <- solve_rising(function(at) quantile_ages(law, at),
                                     ages[is_within], hazards[i[is_within]],
                                     hazards[i[is_within] + 1])
  }
  found
}
