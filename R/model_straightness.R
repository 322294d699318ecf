# The check that a stress acts as its term says: that log life, or log hazard,
# is a straight line in it. validation/laws_compared.R measures its errors.

# Shared among the terms. A print gives the p-value anyway.
straightness_level <- 0.01

# A life model, with the table of its `straightness` if any term has one.
fit_checked_model <- function(observed, form) {
  model <- fit_life_model(observed, form)
  # The test would take systems that differ for a bend.
  terms <- if (is.null(observed[["systems"]])) {
    intersect(observed$adjustment$terms, names(observed$sample$patterns))
  }
  model$straightness <- do.call(rbind, lapply(terms, function(term) {
    test_straightness(observed, form, model, term)
  }))
  model
}

# Tests the square of a term, and its cube if it has four levels or more.
test_straightness <- function(observed, form, model, term) {
  column <- match(term, observed$adjustment$terms)
  levels <- length(unique(observed$covariates[, column]))
  if (levels < 3 || levels > most_stresses) {
    return(NULL)
  }
  data <- with_history(observed)
  terms <- ncol(data$covariates)
  design <- cbind(1, data$covariates,
                  outer(data$covariates[, column], 2:3, `^`))
  added <- design[, setdiff(independent_columns(design), 0:terms + 1),
                  drop = FALSE]
  test <- if (ncol(added) == 0) NULL else if (form$law == "spline") {
    scores <- score_terms(observed, added, drift = FALSE)
    if (!is.null(scores)) score_test(scores$score, scores$information)
  } else {
    data$covariates <- cbind(data$covariates, added)
    test_more_terms(model, rough_fit(data, form), observed$failures)
  }
  if (!is.null(test) && !is.na(test$p.value)) {
    data.frame(term, levels, test[c("statistic", "df", "p.value")])
  }
}

independent_columns <- function(design) {
  decomposition <- qr(design)
  sort(decomposition$pivot[seq_len(decomposition$rank)])
}

# The likelihood-ratio test of two fits of a named law that differ in their
# covariates. The p-value is the F test's, as if the failures were a lognormal
# sample, since a fitted shape inflates the ratio in a small one.
test_more_terms <- function(fewer, more, failures,
                            df = length(more$estimate) -
                              length(fewer$estimate)) {
  statistic <- 2 * max(more$log_likelihood - fewer$log_likelihood, 0)
  left <- failures - (length(fewer$estimate) - 1) - df
  p <- if (is.null(more) || left < 1) NA_real_ else if (fewer$holds_shape) {
    stats::pchisq(statistic, df, lower.tail = FALSE)
  } else {
    stats::pf(expm1(statistic / failures) * left / df, df, left,
              lower.tail = FALSE)
  }
  list(statistic = statistic, df = df, p.value = p)
}

# The models' tables as one, or NULL. Warns of a relation that bends.
gather_straightness <- function(models) {
  table <- do.call(rbind, lapply(models, function(model) {
    own <- model$straightness
    if (length(models) == 1 || is.null(own)) own else
      cbind(mode = mode_label(model), own)
  }))
  if (any(are_curved(table))) {
    warn("not_straight", describe_straightness(table))
  }
  table
}

are_curved <- function(table) {
  table$p.value < straightness_level / NROW(table)
}

describe_straightness <- function(table) {
  if (is.null(table)) {
    return(NULL)
  }
  is_curved <- are_curved(table)
  shown <- table[is_curved | !any(is_curved), ]
  terms <- list_words(paste0("`", shown$term, "`",
                             if (!is.null(shown$mode)) " on ", shown$mode, " (",
                             format_p(shown$p.value), ")"))
  if (any(is_curved)) {
    paste0("The relation is not straight in ", terms, ", so results at other ",
           "levels can be far off. Transform it, or leave out a level at ",
           "which units fail in another way.")
  } else {
    paste0("The test of a straight relation is passed by ", terms, ".")
  }
}
