# Chooses how a null distribution is found, for tests, profiles and power
# studies alike. The choice rests on the data and the statistic, never on a
# clock, so it is the same on every machine.

null_choices <- c("auto", "exact", "simulated", "asymptotic")

nulls_on_offer <- function(declared) {
  c(if (!is.null(declared$exact)) "exact", "simulated",
    if (!is.null(declared$limit)) "asymptotic")
}

# How well the failure ages are known, from best to worst. "summed" means that
# there are so many in each interval that they were pooled into fewer spacings.
precisions <- c("exact", "narrow", "wide", "summed")

# All that the choice needs to know about the data. `size` counts the spacings.
# The defaults describe a complete sample.
null_traits <- function(size, precision = "exact", is_adjusted = FALSE,
                        feels_stop = FALSE, is_complete = TRUE) {
  as.list(environment())
}

sample_traits <- function(observed, size) {
  precision <- if (observed$shared_spacings > 0) {
    "summed"
  } else if (observed$in_intervals == 0) {
    "exact"
  } else {
    if (has_wide_intervals(observed)) "wide" else "narrow"
  }
  null_traits(size, precision, ncol(observed$covariates) > 0,
              feels_stop(observed), is_complete_sample(observed))
}

#' Choose the null distribution
#'
#' @param traits A list from `null_traits()`.
#' @param spec A test, or `NULL` for a statistic of the spacings that has no
#'   formula for its law.
#' @param null,B As the user gave them. A `B` asks to simulate where `"auto"`
#'   would approximate.
#' @param age Number: the test's age as a multiple of the mean, if it is known.
#' @param notices String: the first of `precisions` that changes the statistic's
#'   null law.
#' @return `"exact"`, `"asymptotic"` or `"simulated"`, which are laws of
#'   complete samples, or `"bootstrap"` or `"conditional"`.
#' @noRd
choose_null <- function(traits, spec = NULL, null = "auto", B = NULL, age = NaN,
                        notices = precision_noticed(spec)) {
  if (null == "conditional") {
    return(null)
  }
  if (null %in% c("exact", "asymptotic")) {
    return(check_on_offer(spec, null))
  }
  if (needs_bootstrap(traits, spec, notices)) {
    return("bootstrap")
  }
  if (null == "simulated" || is.null(spec)) {
    return("simulated")
  }
  best_complete_null(spec, traits$size, B, age)
}

best_complete_null <- function(spec, size, B, age) {
  declared <- declaration(spec)
  if (!is.null(declared$exact)) {
    return("exact")
  }
  is_slow <- is.null(B) && affordable_replicates(declared$cost(size)) < 9999
  if (is_slow && limit_is_trusted(spec, size, age)) "asymptotic" else
    "simulated"
}

precision_noticed <- function(spec) {
  if (!is.null(spec) && declaration(spec)$sees_spread) "narrow" else "wide"
}

# A published form that depends on the unit of time is never bootstrapped, since
# it is meant to use its paper's critical values.
needs_bootstrap <- function(traits, spec, notices) {
  if (!is.null(spec) && depends_on_unit(spec)) {
    return(FALSE)
  }
  on_spacings <- is.null(spec) || declaration(spec)$on_spacings
  !is.null(bootstrap_reason(traits, notices)) ||
    !(on_spacings || traits$is_complete)
}

# Why the null law of complete samples does not hold for the spacings:
# "covariates", "intervals", "stop", or NULL if it does hold.
bootstrap_reason <- function(traits, notices) {
  if (traits$is_adjusted) {
    return("covariates")
  }
  if (match(traits$precision, precisions) >= match(notices, precisions)) {
    return("intervals")
  }
  if (traits$feels_stop) "stop"
}

check_on_offer <- function(spec, null) {
  on_offer <- nulls_on_offer(declaration(spec))
  if (!null %in% on_offer) {
    abort("no_such_null", "The test ", quoted(spec$id), " has no ", null,
          " null distribution. `null` can be ",
          list_words(quoted(c("auto", on_offer)), "or"), ".")
  }
  null
}

check_size <- function(spec, failures) {
  most <- declaration(spec)$max_failures
  if (failures > most) {
    abort("too_large", "The test ", quoted(spec$id), " takes at most ",
          format_count(most), " failures, not ", format_count(failures),
          ". The class's default method has no such limit.")
  }
  if (isFALSE(spec$own$is_checked) && failures >= spec$own$min_failures) {
    check_custom(spec, failures)
  }
}

# A normal limit is reached slowly when the statistic is skewed. At the bound
# used here, the first Edgeworth term changes a size of 0.05 by 0.003.
limit_is_trusted <- function(spec, n, age = NaN) {
  declared <- declaration(spec)
  if (is.null(declared$limit) || spec$published || n < 1000) {
    return(FALSE)
  }
  if (takes_age(declared)) {
    if (!isTRUE(age > 0.01 && age < 5)) {
      return(FALSE)
    }
    spec$parameters[[1]] <- age
  }
  is.null(declared$influence) || abs(influence_skewness(spec)) / sqrt(n) < 0.1
}

formula_law <- function(spec, n, null) {
  declaration(spec)[[if (null == "exact") "exact" else "limit"]](spec, n)
}
