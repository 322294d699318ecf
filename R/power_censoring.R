# How the samples of a study are censored.

#' Censoring schemes for a study
#'
#' Say how simulated samples are censored in [power_study()], [sample_size()]
#' and [null_distribution()]. Those also take a [life_distribution()], as short
#' for `censor_at_random()` with it. [power_study()] takes a list of schemes, in
#' which `NULL` means no censoring.
#'
#' * `censor_at_random()`: each unit has its own, independent censoring time.
#'   With `share`, those times are exponential.
#' * `censor_at_time()`: Type I. The study stops at a fixed age.
#' * `censor_at_failure()`: Type II. It stops at a fixed number of failures.
#' * `censor_at_inspections()`: a failure is found only at the next inspection,
#'   and the study stops at the last.
#'
#' @param distribution A [life_distribution()] with one law: that of the
#'   censoring times.
#' @param time Positive number: the age at which the study stops.
#' @param failures Whole number: the failure at which the study stops.
#' @param ages Two or more positive numbers: the ages of the inspections.
#' @param share Instead, a number between 0 and 1: the expected share of units
#'   censored. It is met separately for each law of the lifetimes.
#' @return A list of class `censoring_scheme`.
#' @examples
#' censor_at_random(life_distribution("exponential", rate = 0.25))
#' censor_at_time(share = 0.3)
#' censor_at_failure(20)
#' censor_at_inspections(c(0.25, 0.5, 1, 2))
#' @name censoring
NULL

#' @rdname censoring
#' @export
censor_at_random <- function(distribution = NULL, share = NULL) {
  new_censoring("random", share, "distribution",
                if (!is.null(distribution)) as_one_law(distribution))
}

#' @rdname censoring
#' @export
censor_at_time <- function(time = NULL, share = NULL) {
  new_censoring("time", share, "time",
                if (!is.null(time)) check_positive(time, "time"))
}

#' @rdname censoring
#' @export
censor_at_failure <- function(failures = NULL, share = NULL) {
  if (!is.null(failures)) check_count(failures, "failures", 3, limits$units)
  new_censoring("failure", share, "failures", failures)
}

#' @rdname censoring
#' @export
censor_at_inspections <- function(ages) {
  ages <- sort(unique(check_positive(ages, "ages", single = FALSE)))
  if (length(ages) < 2) {
    abort("too_few_inspections", "`ages` must hold two ages or more: with a ",
          "single inspection age there is nothing to test.")
  }
  new_censoring("inspections", NULL, "ages", ages)
}

new_censoring <- function(kind, share, name, value) {
  if (is.null(share) == is.null(value)) {
    abort("bad_argument", "Give one of `", name, "` and `share`.")
  }
  if (!is.null(share)) check_probability(share, "share")
  structure(list(kind = kind, value = value, share = share),
            class = "censoring_scheme")
}

as_censoring <- function(censoring) {
  if (is.null(censoring) || inherits(censoring, "censoring_scheme")) {
    return(censoring)
  }
  if (!inherits(censoring, "life_distribution")) {
    bad_argument("censoring", paste("NULL, a life_distribution(), or a scheme",
                                    "such as censor_at_time()"), censoring)
  }
  as_one_law(censoring, "censoring")
  censor_at_random(censoring)
}

# A named list of schemes, in which NULL stands for no censoring.
as_schemes <- function(censoring) {
  if (inherits(censoring, "life_distribution")) {
    censoring <- lapply(seq_along(censoring), function(i) censoring[i])
  }
  if (!is.list(censoring) || is.object(censoring) || length(censoring) == 0) {
    censoring <- list(censoring)
  }
  schemes <- lapply(censoring, as_censoring)
  labels <- argument_names(schemes)
  labels[labels == ""] <- vapply(schemes[labels == ""], function(scheme) {
    if (is.null(scheme)) "none" else format(scheme)
  }, "")
  stats::setNames(schemes, make.unique(labels))
}

# Turns a share into the censoring time or law that gives it for `law`.
resolve_censoring <- function(censoring, law) {
  share <- censoring$share
  if (is.null(share) || censoring$kind == "failure") {
    return(censoring)
  }
  ages <- if (is_own(law)) draw_lifetimes(law, 1e5, TRUE) else
    age_at(law, stats::qexp(stats::ppoints(1e4)))
  if (mean(ages == Inf) >= share) {
    abort("bad_argument", "Under the law ", law$label, " about ",
          format_share(mean(ages == Inf)), " of the units never fail, so ",
          "`share` must be more than that.")
  }
  if (censoring$kind == "time") {
    return(censor_at_time(stats::quantile(ages, 1 - share, names = FALSE)))
  }
  excess <- function(log_rate) mean(-expm1(-exp(log_rate) * ages)) - share
  root <- stats::uniroot(excess, c(-700, 700), tol = 1e-8)$root
  censor_at_random(life_distribution("exponential", rate = exp(root)))
}

# The failure at which a sample of `n` stops, at the latest.
last_failure <- function(censoring, n) {
  if (!identical(censoring$kind, "failure")) {
    return(n)
  }
  failures <- censoring$value %||% max(1, round(n * (1 - censoring$share)))
  if (failures > n) {
    abort("bad_argument", "A sample of `n` = ", n, " cannot stop at failure ",
          failures, ".")
  }
  failures
}

# The law of random censoring times, or NULL.
censoring_law <- function(censoring) {
  if (identical(censoring$kind, "random")) censoring$value
}

inspection_ages <- function(censoring) {
  if (identical(censoring$kind, "inspections")) censoring$value
}

# The age at which the study stops, whatever has failed.
stopping_age <- function(censoring) {
  if (isTRUE(censoring$kind %in% c("time", "inspections"))) {
    max(censoring$value)
  } else {
    Inf
  }
}

has_fixed_failures <- function(censoring) {
  is.null(censoring) || censoring$kind == "failure"
}

#' @export
format.censoring_scheme <- function(x, ...) {
  if (x$kind == "inspections") {
    ages <- format_number(x$value, 7)
    return(if (length(ages) <= 6) {
      paste("inspections at ages", list_words(ages))
    } else {
      paste(length(ages), "inspections from age", ages[1], "to",
            ages[length(ages)])
    })
  }
  kind <- c(random = "random", time = "Type I", failure = "Type II")[[x$kind]]
  paste(kind, "censoring", if (!is.null(x$share)) {
    paste("of", format_percent(x$share))
  } else {
    switch(x$kind,
      random = paste("from", x$value$label),
      time = paste("at age", format_number(x$value, 7)),
      failure = paste("at failure", x$value)
    )
  })
}

#' @export
print.censoring_scheme <- function(x, ...) {
  writeLines(format(x))
  invisible(x)
}
