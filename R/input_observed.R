# From a sample to what was observed, in the form that the C++ core reads.

# Returns the `rows` in standard order and divided by `scale`, their totals,
# the `covariates`, and the `sample` as recorded. The published forms that
# depend on the unit take the times `as_recorded`.
observe_sample <- function(sample, min_failures, as_recorded = FALSE) {
  if (is_repaired(sample)) {
    return(observe_repairs(sample, min_failures))
  }
  check_times(sample)
  check_ids(sample)
  sample <- number_patterns(sample)
  if (isTRUE(sample$accumulates)) sample <- number_histories(sample)
  sample <- join_spells(sample)
  size <- checked_size(sample, min_failures)
  # A power of two changes no digit, and keeps every unit clear of overflow.
  sample <- rescale(sample, if (as_recorded || abs(log2(size)) < 20) 1 else
    2^min(floor(log2(size)), 1023))

  observed <- if (sample$rounding$direction != "none") {
    observe_rounded(sample, sample$rounding$direction, stated_step(sample))
  } else if (min(sample$upper) == 0 && !as_recorded) {
    observe_rows(widen_zeros(sample, find_step(standard_rows(sample)$rows)),
                 sample)
  } else {
    observe_rows(sample)
  }
  if (observed$failures < min_failures) refuse_lost_failures(observed)
  # A fit that needs no failures knows its shape, and so needs only one age.
  if (min_failures > 0) {
    check_inspections(observed, 2, "any hazard, constant or not,")
  }
  observed$covariates_change <- any(sample$continues)
  observed
}

# The greatest finite time, of a sample that has enough to work with.
checked_size <- function(sample, min_failures) {
  is_failed <- sample$upper < Inf
  # Products are quicker than subsets. A survivor's age becomes NaN.
  check_failures(sum(sample$count * is_failed), min_failures, sample)
  last_failure <- max(sample$upper * is_failed, 0, na.rm = TRUE)
  if (last_failure == 0 && any(is_failed) &&
        sample$rounding$direction == "none") {
    abort("all_zero", "`x` must hold a positive failure time, but all are ",
          "zero.")
  }
  size <- max(sample$lower, last_failure)
  if (size == 0) {
    abort("all_zero", "`x` must hold a positive time, but all are zero.")
  }
  size
}

rescale <- function(sample, scale) {
  ages <- intersect(c("entry", "lower", "upper", "steps"), names(sample))
  if (scale != 1) sample[ages] <- lapply(sample[ages], `/`, scale)
  sample$scale <- scale
  sample
}

standard_rows <- function(sample) {
  cpp_standard_rows(sample, order(sample$lower, method = "radix"))
}

observe_rows <- function(sample, recorded = sample) {
  observed <- c(
    standard_rows(sample),
    list(covariates = matrix(0, 1, 0), family = "exponential",
         shared_spacings = 0, scale = sample$scale, unit = sample$unit,
         grid = sample$grid, sample = recorded)
  )
  observed$placements <- placements_for(observed)
  if (is.null(sample$coding)) observed else adjust_rows(observed)
}

observe_rounded <- function(sample, direction, step) {
  observe_rows(
    widen_rounded(sample, direction, step, grid_offset(sample, step)), sample
  )
}

stated_step <- function(sample) {
  if (!is.null(sample$resolution)) {
    return(min(sample$resolution / sample$scale, .Machine$double.xmax))
  }
  step <- sample$steps %||% if (any(sample$lower == sample$upper)) {
    find_step(standard_rows(sample)$rows)
  }
  if (anyNA(step)) {
    abort("no_grid", "`rounding` is given, but the times lie on no regular ",
          "grid. Give its step as `resolution`, or use `rounding = \"none\"`.")
  }
  step %||% 0
}

refuse_lost_failures <- function(observed) {
  abort("too_few_failures", "`x` has too few failures before the step in ",
        "which the study ended: ", observed$failures, ". If the censoring ",
        "times are exact, say so in `rounding`.")
}

# A duration that the user gave, as a number in the data's unit.
in_unit <- function(duration, name, unit) {
  if (!inherits(duration, "difftime")) {
    return(duration)
  }
  if (!isTRUE(unit %in% difftime_units)) {
    abort("bad_argument", "`", name, "` is a difftime, but the lifetimes have ",
          if (is.null(unit)) "no unit to convert it to" else
            paste0("the unit ", quoted(unit), ", which no difftime has"),
          ". Give `", name, "` as a number in the data's unit, or the ",
          "lifetimes as a difftime.")
  }
  as.double(duration, units = unit)
}

format_in_unit <- function(time, observed, digits = 4) {
  format_number(time * observed$scale, digits)
}

# The last age of which the data say anything.
last_age <- function(observed) {
  max(observed$oldest, observed$last_failure)
}

# The mean time for which a unit was watched.
mean_watched <- function(observed) {
  observed$time_at_risk / (observed$failures + observed$survivors)
}

# The units known to be working as they reach each of `ages`, in the data's
# unit.
numbers_at_risk <- function(observed, ages) {
  rows <- observed$rows
  ages <- ages / observed$scale
  # Whole numbers add exactly, so the last few are not lost beside a billion.
  from_on <- function(counts, skipped) {
    sum(counts) - replace(cumsum(counts)[pmax(skipped, 1)], skipped == 0, 0)
  }
  working <- from_on(rows$count, findInterval(ages * (1 - 1e-12), rows$lower,
                                              left.open = TRUE))
  late <- if (max(rows$entry) > 0) which(rows$entry > 0) else integer()
  late <- late[order(rows$entry[late])]
  working - from_on(rows$count[late],
                    findInterval(ages * (1 + 1e-12), rows$entry[late]))
}

# The failures at age 0. With `rounding`, a 0 is only the name of the first
# cell.
count_zeros <- function(observed) {
  sample <- observed$sample
  if (is.null(observed$grid)) sum(sample$count[sample$upper == 0]) else 0
}

# What a result records about its sample.
sample_facts <- function(observed) {
  sample <- observed$sample
  grid <- observed$grid
  c(list(units = sample$units, failures = observed$failures,
       missing = sample$missing, rounding = sample$rounding$direction,
       resolution = if (is.null(grid) || grid$has_several_steps) NA_real_ else
         grid$step * observed$scale,
       censoring_rounded = isTRUE(grid$rounds_censoring),
       set_aside = grid$set_aside %||% 0,
       in_intervals = observed$in_intervals, at_zero = count_zeros(observed),
       cause = sample$cause %||% NA_character_,
       time_unit = observed$unit %||% NA_character_),
    if (is_repaired(sample)) list(is_repaired = TRUE))
}

describe_sample <- function(facts) {
  at_zero <- facts$at_zero
  in_intervals <- facts$in_intervals - at_zero
  paste(c(
    paste0(count_of(facts$units, unit_word(facts)), ", ",
           count_of(facts$failures,
                    if (is_repaired(facts)) "repair" else "failure"),
           if (is_string(facts$cause)) paste(" by", facts$cause),
           if (facts$rounding == "none" && in_intervals > 0) {
             paste0(" (", if (in_intervals == facts$failures) "all" else
               format_count(in_intervals), " known only to an interval)")
           }),
    if (at_zero > 0) paste(format_count(at_zero), "failed at age 0"),
    if (facts$missing > 0) {
      paste(count_of(facts$missing, "missing value"), "dropped")
    },
    if (facts$rounding != "none") describe_grid(facts),
    if (facts$set_aside > 0) {
      paste(count_of(facts$set_aside, "failure"),
            "in the study's last step treated as censored before it")
    }
  ), collapse = "; ")
}

describe_grid <- function(facts) {
  direction <- c(nearest = "to the nearest", up = "up to steps of",
                 down = "down to steps of")
  paste(if (facts$censoring_rounded) "failure and censoring" else "failure",
        "times rounded", direction[[facts$rounding]],
        if (is.na(facts$resolution)) "`resolution`, which differs by row" else
          format_number(facts$resolution, 4))
}

# Keeps a share of the failures and of the survivors, evenly over the ages.
# `shares` is one number, or one for each row.
thin_units <- function(observed, shares) {
  rows <- observed$rows
  rows$count <- rows$count * shares
  for (own in list(rows$upper < Inf, rows$upper == Inf)) {
    rows$count[own] <- diff(c(0, floor(cumsum(rows$count[own]) + 0.5)))
  }
  rows <- lapply(rows, `[`, which(rows$count > 0))
  if (!is.null(rows$pattern)) {
    patterns <- sort(unique(rows$pattern))
    rows$pattern <- match(rows$pattern, patterns)
    observed$covariates <- observed$covariates[patterns, , drop = FALSE]
  }
  standard <- standard_rows(rows)
  replace(observed, names(standard), standard)
}
