# Validates one sample, and readies it for the C++ core.

# Returns the sample's counts and its `lifetimes`, divided by `scale` and spread
# over their cells if `rounding` says so. `recorded` holds them before that.
prepare_sample <- function(sample, rounding, resolution, min_failures,
                           rescale = TRUE) {
  check_times(sample)
  check_failures(sample, min_failures)
  # A power of two changes no digit, and keeps every unit clear of overflow.
  scale <- if (rescale) 2^min(floor(log2(max(sample$exit))), 1023) else 1
  recorded <- list(entry = unname(sample$entry) / scale,
                   exit = merge_near_ties(sample$exit / scale),
                   failed = unname(sample$failed))
  prepared <- list(
    recorded = recorded, lifetimes = recorded, grid = list(), scale = scale,
    units = length(sample$exit), failures = sum(sample$failed),
    missing = sample$missing, unit = sample$unit, positions = sample$positions,
    truncated = sample$truncated, rounding = rounding$direction,
    may_round_censoring = rounding$censoring
  )
  if (prepared$rounding == "none") {
    if (!is.null(resolution)) {
      abort("bad_argument", "`resolution` needs `rounding`: say whether the ",
            "times were rounded \"up\", \"down\" or to the \"nearest\" step.")
    }
    check_exposure(recorded)
    return(prepared)
  }
  step <- if (is.null(resolution)) require_step(recorded) else
    in_sample_unit(check_duration(resolution, "resolution"), "resolution",
                   prepared)
  prepared <- undo_rounding(prepared, prepared$rounding, step)
  if (prepared$failures < min_failures) {
    abort("too_few_failures", "`x` must hold at least ", min_failures,
          " failures before the step in which the study ended, but has ",
          prepared$failures, ". If the censoring times are exact, say so in ",
          "`rounding`.")
  }
  prepared
}

check_times <- function(sample) {
  for (times in sample[c("exit", "entry")]) {
    offenders <- function(is_bad) {
      describe_offenders(times, is_bad, sample$positions)
    }
    if (any(times < 0)) {
      abort("negative_time", "`x` must hold times of zero or more, but has ",
            "negative ones: ", offenders(times < 0), ".")
    }
    if (any(times == Inf)) {
      abort("infinite_time", "`x` must hold finite times, but has ",
            offenders(times == Inf), ". Give a unit that has not failed as ",
            "censored, with `Surv(time, status)`.")
    }
  }
}

check_failures <- function(sample, least) {
  failures <- sum(sample$failed)
  if (failures < least) {
    abort("too_few_failures", "`x` must hold at least ", least, " failures, ",
          "but has ", if (failures == 0) "no failures" else failures, " among ",
          count_of(length(sample$exit), "unit"),
          if (sample$missing > 0) {
            paste0(" (", count_of(sample$missing, "missing value"), " dropped)")
          }, ".")
  }
  if (all(sample$exit == 0)) {
    abort("all_zero", "`x` must hold a positive time, but all are zero.")
  }
}

check_exposure <- function(lifetimes) {
  if (all(lifetimes$exit[lifetimes$failed] == 0)) {
    abort("all_zero", "`x` must hold a positive failure time, but all are ",
          "zero.")
  }
}

# 0.1 + 0.2 and 0.3 are one time.
merge_near_ties <- function(times) {
  order <- order(times)
  sorted <- times[order]
  is_last <- c(diff(sorted) > 1e-12 * sorted[-1], TRUE)
  times[order] <- rep(sorted[is_last], diff(c(0, which(is_last))))
  times
}

# A duration that the user gave, on the scale of the prepared lifetimes.
in_sample_unit <- function(duration, name, prepared) {
  if (!inherits(duration, "difftime")) {
    return(duration / prepared$scale)
  }
  if (is.null(prepared$unit)) {
    abort("bad_argument", "`", name, "` is a difftime, but the lifetimes have ",
          "no unit to convert it to. Give `", name, "` as a number in the ",
          "data's unit, or the lifetimes as a difftime.")
  }
  as.double(duration, units = prepared$unit) / prepared$scale
}

mean_lifetime <- function(lifetimes) {
  sum(lifetimes$exit - lifetimes$entry) / sum(lifetimes$failed)
}

# Age 0, then the failures in order, in the data's unit.
failure_ages <- function(prepared) {
  lifetimes <- prepared$lifetimes
  c(0, sort(lifetimes$exit[lifetimes$failed])) * prepared$scale
}

# What a result records about its sample.
sample_facts <- function(prepared) {
  list(units = prepared$units, failures = prepared$failures,
       missing = prepared$missing, rounding = prepared$rounding,
       resolution = (prepared$grid$step %||% NA_real_) * prepared$scale,
       censoring_rounded = isTRUE(prepared$grid$censoring_is_rounded) &&
         !all(prepared$recorded$failed),
       set_aside = sum(prepared$recorded$failed) - prepared$failures,
       time_unit = prepared$unit %||% NA_character_)
}

format_in_unit <- function(time, prepared, digits = 4) {
  format_number(time * prepared$scale, digits)
}

describe_sample <- function(facts) {
  direction <- c(nearest = "to the nearest", up = "up to steps of",
                 down = "down to steps of")
  paste(c(
    paste0(count_of(facts$units, "unit"), ", ",
           count_of(facts$failures, "failure")),
    if (facts$missing > 0) {
      paste(count_of(facts$missing, "missing value"), "dropped")
    },
    if (facts$rounding != "none") {
      paste(if (facts$censoring_rounded) "failure and censoring" else "failure",
            "times rounded", direction[[facts$rounding]],
            format_number(facts$resolution, 4))
    },
    if (facts$set_aside > 0) {
      paste(count_of(facts$set_aside, "failure"),
            "in the study's last step treated as censored before it")
    }
  ), collapse = "; ")
}
