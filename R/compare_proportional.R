# The check that the covariates in `adjust` multiply the hazard by the same
# factor at all ages. validation/comparisons.R measures its errors.

proportional_check <- list(
  # Shared among the terms. It leaves room for the tests' error in the far tail.
  level = 0.005,
  # With fewer failures for each coefficient, their estimates' bias looks like a
  # drift.
  failures_each = 8,
  # A smaller drift, about that between Weibull shapes 5% apart, changes no
  # advice, though a large sample would find it.
  least_drift = 0.05,
  # So many failures find that drift, and more would only take time.
  enough_failures = 5e4
)

# Returns NULL, or warns and returns the warning's text.
warn_if_not_proportional <- function(observed) {
  terms <- drifting_terms(observed)
  if (length(terms) == 0) {
    return(NULL)
  }
  variables <- all.vars(str2lang(terms[1]))
  is_factor <- terms[1] %in% names(observed$adjustment$levels)
  text <- paste0(
    "The hazards are not proportional: the effect of ",
    list_words(paste0("`", terms, "`")), " changes with age, so one curve ",
    "for all units can mislead. Analyse the groups apart, with `~ ",
    paste(variables, collapse = " + "), "` on the right of the formula",
    if (!is_factor) " (cut() it if it has many values)",
    ", or let the covariates scale time, with `law = \"lognormal\"`."
  )
  warn("not_proportional", text)
  text
}

# The terms of `adjust` whose effect changes with age, the plainest first.
drifting_terms <- function(observed) {
  covariates <- observed$covariates
  size <- ncol(covariates)
  if (size == 0 ||
        observed$failures < proportional_check$failures_each * (size + 1)) {
    return(character())
  }
  enough <- proportional_check$enough_failures
  thinned <- if (sum(observed$rows$upper < Inf) <= enough) observed else
    thin_units(observed, enough / observed$failures)
  scores <- score_terms(thinned, thinned$covariates, drift = TRUE)
  if (is.null(scores)) {
    return(character())
  }
  columns <- split(seq_len(size), term_labels(observed))
  p_values <- vapply(columns, function(own) {
    # Either variance can be far too small by chance, but seldom both.
    tests <- lapply(scores[c("information", "squares")], function(variance) {
      score_test(scores$score[own], variance[own, own, drop = FALSE])
    })
    drift <- covariates[, own, drop = FALSE] %*% tests$squares$estimate
    if (diff(range(drift)) < proportional_check$least_drift) 1 else
      max(tests$information$p.value, tests$squares$p.value, na.rm = TRUE)
  }, 0)
  names(which(sort(p_values) < proportional_check$level / length(columns)))
}

# For each column of the covariates, the term of the formula that it belongs to.
term_labels <- function(observed) {
  adjustment <- observed$adjustment
  design <- design_matrix(adjustment,
                          observed$sample$patterns[1, , drop = FALSE])
  attr(design, "labels")[match(adjustment$terms, colnames(design))]
}
