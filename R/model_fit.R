# The life model: from what was observed to a fitted model, stored as plain
# data. model_draws.R reads it.

# `form` is from life_form(). The model's ages are divided by its `scale`, and
# its `estimate` is a point of its parameters.
fit_life_model <- function(observed, form = life_form()) {
  terms <- ncol(observed$covariates)
  check_work(50 * length(observed$rows$lower) * terms^2 + 200 * terms^3,
             "Adjust for fewer terms.")
  is_repaired <- !is.null(observed[["systems"]]) && observed$failures > 0
  model <- if (is_repaired) fit_repair_model(observed, form) else
    fit_in_core(with_history(observed), form,
                if (is.null(form$shape)) crowding_power(observed) else 0)
  model$scale <- observed$scale
  model$coding <- observed$adjustment[c("terms", "centre", "scale")]
  if (model$holds_shape && terms == 0 && !form$cure && !is_repaired) {
    model <- with_gamma_posterior(model, observed)
  }
  model
}

# `data` has `rows`, `covariates`, any `history`, and for repaired systems their
# `variance`. A fit that `is_rough` has little more than its `estimate` and its
# `log_likelihood`.
fit_in_core <- function(data, form, crowding = 0, is_rough = FALSE) {
  model <- check_fit(cpp_fit_model(data, c(
    form[c("family", "cure", "effect")],
    list(shape = form$shape %||% NaN, crowding = crowding, is_rough = is_rough,
         variance = data[["variance"]] %||% NaN)
  )))
  model$family <- form$family
  model
}

# NULL if there is none.
rough_fit <- function(data, form) {
  tryCatch(fit_in_core(data, form, is_rough = TRUE),
           agetest_no_fit = function(fault) NULL)
}

check_fit <- function(found) {
  if (!is.null(found$reason)) {
    abort("no_fit", "The hazard cannot be estimated: ",
          no_fit_reasons[[found$reason]])
  }
  found
}

no_fit_reasons <- c(
  one_age = paste(
    "the failures could all have come at one age, which says nothing about how",
    "the hazard changes. That takes more distinct ages or inspections, or a",
    "Weibull law with a known `shape`."
  ),
  infinite_shape = paste(
    "the data are fitted best if like units all fail at one age. That happens",
    "when no unit is seen working at an age by which a like one had failed."
  ),
  zero_shape = paste(
    "the data are fitted best by a shape of 0, as if all failures came at age",
    "0. That happens when the share found failed does not grow with age, or",
    "when units enter late and their hazard falls faster than the law allows."
  ),
  infinite_effect = paste(
    "a hazard ratio has no finite estimate, since the covariates separate the",
    "units that failed from the rest. Merge levels, or adjust for fewer terms."
  ),
  no_convergence = paste(
    "the fit did not converge. Look for a few ages that are far from the rest,",
    "or for covariates that nearly determine the failures."
  )
)

# Do many exact failures tie, at fewer ages than the spline has segments?
has_few_ages <- function(observed) {
  observed$ties >= observed$failures / 4 &&
    observed$failures - observed$ties < 16
}

# With a known shape, age to that power is exponential, and its rate has a gamma
# law. `events` are the failures, less what intervals hide of their ages.
with_gamma_posterior <- function(model, observed) {
  rows <- observed$rows
  model$outlasts_failures <- model$ends_with_survivors &&
    (observed$in_intervals > 0 || observed$oldest > observed$last_failure)
  if (observed$failures > 0) {
    model$events <- 1 / model$estimate_covariance[1]
    model$log_exposure <- log(model$events) - model$estimate[1]
    return(model)
  }
  on_clock <- function(ages) (ages / model$last)^model$shape
  exposure <- sum(rows$count * (on_clock(rows$lower) - on_clock(rows$entry)))
  # The true estimate is a hazard of 0. This one only sets the scale of ages.
  model$estimate <- c(-log(exposure), model$shape)
  model$estimate_covariance <- rep(NA_real_, 4)
  c(model, events = 0, log_exposure = log(exposure))
}

# A model for each failure mode of `sample`. A mode that cannot be fitted alone
# is pooled with the rarest of the others, until all can. `pooled` is the sample
# observed with every mode as a failure.
fit_mode_models <- function(sample, pooled, form) {
  counts <- vapply(seq_along(sample$modes), function(mode) {
    sum(sample$count[sample$mode == mode & sample$upper < Inf])
  }, 0)
  names(counts) <- sample$modes
  sets <- as.list(which(counts > 0))
  fit_set <- function(set) {
    sample$mode[sample$mode %in% set] <- set[1]
    observed <- observe_sample(select_cause(sample, sample$modes[set[1]]),
                               failures_needed(form))
    if (identical(observed$adjustment$terms, pooled$adjustment$terms) &&
          !exits_mislead(observed)) {
      fit_checked_model(observed, form)
    }
  }
  try_set <- function(set) {
    tryCatch(fit_set(set), agetest_error = function(fault) {
      if (!inherits(fault, unanalysable)) stop(fault)
    })
  }
  models <- if (length(sets) > 1) lapply(sets, try_set)
  while (length(sets) > 1 && any(lengths(models) == 0)) {
    pair <- order(lengths(models) > 0,
                  vapply(sets, function(set) sum(counts[set]), 0))[1:2]
    joined <- sort(unlist(sets[pair], use.names = FALSE))
    sets <- c(sets[-pair], list(joined))
    models <- c(models[-pair], list(if (length(sets) > 1) try_set(joined)))
  }
  if (length(sets) < 2) {
    sets <- list(which(counts > 0))
    models <- list(fit_checked_model(pooled, form))
  }
  unname(Map(function(model, set) c(model, list(causes = counts[set])),
             models, sets))
}

failures_needed <- function(form) {
  (if (!is.null(form$shape)) 0 else if (form$law == "spline") 3 else 2) +
    form$cure
}

# What a model's failure modes are called, as in "seal" or "seal or rod".
mode_label <- function(model) {
  list_words(names(model$causes), "or")
}
