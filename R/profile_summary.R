# One page for someone who will decide.

#' Summarise a profile for a decision
#'
#' Says what the data are, how the hazard changes and by how much, the B10 and
#' median lives, and which of three laws fit. With both costs it also says when
#' to replace.
#'
#' The lives and the decision come from [hazard_curve()] and
#' [replacement_age()], and so assume none of the laws. Each law is tested by
#' Anderson and Darling's statistic, as in [exponential_test()] and
#' [weibull_test()], from the profile's own seed. The exponential is also ruled
#' out by an overall trend, since that is the test against the Weibull.
#'
#' @param object A result of [ageing_profile()].
#' @param cost_planned,cost_failure,newdata As in [replacement_age()]. Give both
#'   costs, or neither.
#' @param ... Must be empty. A misspelt argument is an error.
#' @return A list of class `ageing_summary`, or for groups a named list of them,
#'   of class `ageing_summary_groups`.
#'   * `profile`: the profile.
#'   * `lives`: the B10 and median lives, as `quantile()` of a [hazard_curve()]
#'     gives them, or `NULL` if no curve could be fitted.
#'   * `laws`: a data frame with `law`, its fitted `parameters` as text, `AIC`,
#'     the `p.value` of its fit, and whether it `fits` at the profile's level.
#'   * `decision`: the result of [replacement_age()], or `NULL`.
#' @examples
#' set.seed(1)
#' summary(ageing_profile(aarset$time), cost_planned = 1, cost_failure = 5)
#' @export
summary.ageing_profile <- function(object, cost_planned = NULL,
                                   cost_failure = NULL, ..., newdata = NULL) {
  check_dots_empty("summary()")
  if (is.null(cost_planned) != is.null(cost_failure)) {
    abort("bad_argument", "Give both `cost_planned` and `cost_failure`, or ",
          "neither.")
  }
  costs <- if (!is.null(cost_planned)) read_costs(cost_planned, cost_failure)
  # Such data would mislead the fits as they mislead the tests.
  is_usable <- !is.null(object$observed) && object$coarseness != "coarse"
  curve <- if (is_usable && !is.null(object[["curve"]])) curve_of(object)
  units <- if (!is.null(curve)) read_units(curve, newdata)
  structure(
    list(profile = object,
         lives = if (!is.null(curve)) {
           for_each_unit(units, function(unit) {
             lives <- life_quantiles(curve, c(0.1, 0.5), unit,
                                     lives_view(curve))
             lives[names(lives) != "caveat"]
           })
         },
         units = units, laws = if (is_usable) compare_laws(object),
         has_costs = !is.null(costs),
         decision = if (!is.null(curve) && !is.null(costs)) {
           decide_replacement(curve, costs, newdata)
         }),
    class = "ageing_summary"
  )
}

compare_laws <- function(profile) {
  threads <- check_threads(getOption("agetest.threads", 2))
  spec <- as_spec("exponential")
  rows <- lapply(names(law_names), function(family) {
    observed <- replace(profile$observed, "family", family)
    found <- tryCatch(
      if (family == "exponential") {
        test_exponential(observed, spec, threads, profile$seed)
      } else {
        test_law(observed, family, spec, if (observed$failures < 1000) 1999,
                 threads, profile$seed)
      },
      agetest_no_fit = function(fault) NULL,
      agetest_too_few_inspections = function(fault) NULL
    )
    estimate <- found$fit$estimate
    data.frame(
      law = law_names[[family]],
      parameters = if (is.null(found)) "" else
        toString(paste(names(estimate), format_number(estimate))),
      AIC = 2 * (length(estimate) + ncol(observed$covariates) -
                   found$fit$log_likelihood %||% NA_real_),
      p.value = found$p %||% NA_real_
    )
  })
  laws <- do.call(rbind, rows)
  laws$fits <- laws$p.value > 1 - profile$level
  if (has_trend(profile)) laws$fits[1] <- FALSE
  laws
}

test_exponential <- function(observed, spec, threads, seed) {
  observed$shared_spacings <- 0
  found <- cpp_evaluate(observed, list(core_statistic(spec)))
  measured <- list(observed = observed, statistic = found$values,
                   size = found$size, age = NaN, age_in_means = NaN)
  list(fit = fit_law(observed),
       p = calibrate(spec, measured, "auto", NULL, threads, seed)$p)
}

#' @export
print.ageing_summary <- function(x, ...) {
  profile <- x$profile
  section <- function(title, paragraphs) {
    if (length(paragraphs) > 0) {
      cat("\n", title, "\n", sep = "")
      for (paragraph in paragraphs) say(paragraph, indent = 2)
    }
  }
  say("Summary of ", profile$data.name)
  section("The data", paste0(describe_sample(profile), "."))
  say_answer(profile_verdict(profile), profile_rows(profile),
             profile_cautions(profile))
  section("How long they last", describe_summary_lives(x))
  if (!is.null(x$laws)) {
    section("Which laws fit", describe_laws(x$laws, profile))
    print(law_table_text(x$laws), row.names = FALSE, right = FALSE)
  }
  decision <- x$decision
  if (length(decision$age) > 1) {
    cat("\nWhen to replace\n")
    print(decision_table(decision), row.names = FALSE, right = FALSE)
    for (line in c(describe_table(decision), decision$note)) {
      say(line, indent = 2)
    }
  } else if (x$has_costs) {
    section("When to replace", if (is.null(decision)) {
      "There is no advice without an estimate of the hazard."
    } else {
      describe_decision(decision)
    })
  }
  invisible(x)
}

describe_summary_lives <- function(summary) {
  profile <- summary$profile
  if (is.null(profile$observed)) {
    return("This profile is from version 0.1.0. Make it again for more.")
  }
  if (is.null(summary$lives)) {
    return("The hazard cannot be estimated from these data.")
  }
  curve <- profile$curve
  lives <- vapply(summary$units, function(unit) {
    paste(describe_lives(curve, unit), collapse = " ")
  }, "")
  c(paste0(if (!is.null(names(lives))) paste0("For ", names(lives), ". "),
           lives),
    paste0("These assume no law. Limits are ", format_percent(curve$level),
           " intervals."),
    if (curve$ages[["from"]] > 0) describe_late_start(curve),
    if (is.null(summary$decision)) describe_doubts(curve),
    if (is_string(curve$cause)) {
      paste0("They are as if units could fail only by ", curve$cause, ".")
    },
    if (!is.null(curve$adjustment) && is.null(names(lives))) average_unit_note)
}

describe_laws <- function(laws, profile) {
  passing <- laws$law[which(laws$fits)]
  if (length(passing) == 0) {
    tried <- if (anyNA(laws$fits)) "laws that can be tested" else "three laws"
    return(paste("None of the", tried, "fits."))
  }
  paste0(
    "The data do not contradict the ", list_words(passing, "or"), " law",
    if (length(passing) > 1) ", and so cannot choose between them",
    ". Passing does not show that a law holds, least of all at other ages.",
    if (!laws$fits[1] && laws$p.value[1] > 1 - profile$level) {
      " The overall trend rules out the exponential."
    }
  )
}

law_table_text <- function(laws) {
  is_fitted <- !is.na(laws$p.value)
  data.frame(
    ` Law` = paste0(" ", laws$law), Parameters = laws$parameters,
    AIC = ifelse(is_fitted, sprintf("%.1f", laws$AIC), ""),
    p = ifelse(is_fitted, format_number(laws$p.value, 2), ""),
    Verdict = ifelse(is_fitted, ifelse(laws$fits, "passes", "ruled out"),
                     "cannot be tested"),
    check.names = FALSE
  )
}
