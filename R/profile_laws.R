# The summary's table of named laws.

# The laws whose fit has a test of its own. Scripts expect them first, in this
# order.
tested_laws <- c("exponential", "weibull", "lognormal")

compare_laws <- function(profile) {
  observed <- profile$observed
  ranked <- rank_laws(observed)
  exact <- observed$failures - observed$in_intervals
  laws <- data.frame(
    law = paste0(law_names[ranked$law],
                 ifelse(ranked$cure, " with a cured share", "")),
    parameters = unlist(Map(describe_parameters, ranked$fits, ranked$law,
                            observed$scale)),
    AIC = ranked$AIC + 2 * exact * log(observed$scale), p.value = NA_real_,
    fits = NA, cure = ranked$cure
  )
  tested <- match(tested_laws, ranked$law)
  laws$p.value[tested] <- vapply(tested_laws, p_of_law, 0, profile)
  laws$fits <- laws$p.value > 1 - profile$level
  if (has_trend(profile)) laws$fits[tested[1]] <- FALSE
  # A law that would be preferred must face some test too.
  for (i in as.integer(rownames(ranked_laws(laws)))) {
    if (!i %in% tested) {
      laws$p.value[i] <- p_of_law("exponential", profile, ranked$fits[[i]])
      laws$fits[i] <- laws$p.value[i] > 1 - profile$level
    }
    if (!isFALSE(laws$fits[i])) break
  }
  data.frame(laws[union(tested, seq_len(nrow(laws))), ], row.names = NULL)
}

# The rows, with each age turned into its cumulative hazard under a rough `fit`.
# If the law is right these have a constant hazard. Its fitted shape brings them
# closer to that than chance would, so a test of it is conservative.
on_fitted_clock <- function(observed, fit) {
  check_inspections(observed, 3 + fit$has_cure - fit$holds_shape,
                    "some such law")
  rows <- observed$rows
  effects <- estimated_effects(fit, observed$covariates)[rows$pattern %||% 1]
  for (age in c("entry", "lower", "upper")) {
    rows[[age]] <- replace(estimated_hazards(fit, rows[[age]], effects),
                           rows[[age]] == Inf, Inf)
  }
  observe_rows(c(rows[c("entry", "lower", "upper", "count")], scale = 1))
}

# At the covariates' means.
describe_parameters <- function(fit, law, scale) {
  if (is.null(fit)) {
    return("")
  }
  values <- c(drop_columns(known_parameters(law, fit$estimate[1], fit$shape,
                                            fit$knots[1] + log(scale))),
              cured = if (fit$has_cure) 0 - expm1(fit$estimate[3]))
  toString(paste(names(values), format_number(values)))
}

# With a `fit`, the `family` is tested on its clock.
p_of_law <- function(family, profile, fit = NULL) {
  threads <- check_threads(getOption("agetest.threads", 2))
  spec <- as_spec("exponential")
  size <- findInterval(length(profile$observed$rows$lower), c(0, 1e3, 2e4))
  B <- c(1999, 499, 199)[size]
  observed <- replace(profile$observed, "family", family)
  tryCatch(
    if (family == "exponential") {
      if (!is.null(fit)) observed <- on_fitted_clock(observed, fit)
      p_of_exponential(observed, spec, B, threads, profile$seed)
    } else {
      test_law(observed, family, spec, B, threads, profile$seed)$p
    },
    agetest_no_fit = function(fault) NA_real_,
    agetest_too_few_inspections = function(fault) NA_real_
  )
}

p_of_exponential <- function(observed, spec, B, threads, seed) {
  observed$shared_spacings <- 0
  found <- cpp_evaluate(observed, list(core_statistic(spec)))
  measured <- list(observed = observed, statistic = found$values,
                   size = found$size, age = NaN, age_in_means = NaN)
  calibrate(spec, measured, "auto", B, threads, seed)$p
}
