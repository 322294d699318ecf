# The effects of the covariates, as results report them.

# The `mean` and `covariance` of a model's coefficients, for the scaled
# covariates.
effects_of <- function(model) {
  size <- length(model$estimate)
  own <- seq_len(size) > size - length(model$coding$terms)
  covariance <- matrix(model$estimate_covariance, size)
  list(mean = model$estimate[own],
       covariance = covariance[own, own, drop = FALSE])
}

# A model's coefficients for one unit of each term. Each point is a column.
coefficients_of <- function(model, points) {
  terms <- model$coding$terms
  own <- seq_len(nrow(points)) > nrow(points) - length(terms)
  structure(points[own, , drop = FALSE] / model$coding$scale[terms],
            dimnames = list(terms, NULL))
}

# The same as logs of ratios of the `effect`, "hazard" or "time". A coefficient
# that does not act on time is one that does, times the slope.
log_ratios <- function(model, effect, points) {
  values <- coefficients_of(model, points)
  power <- (model$action == "time") - (effect == "time")
  if (power != 0) {
    values <- values * rep(slopes_of(model, points)^power, each = nrow(values))
  }
  if (effect == "time") -values else values
}

# `logs` has a row for each term: the log of a ratio, and its limits. Those of
# time are kept too, since they are the slopes of log life.
ratio_table <- function(terms, logs, level, effect = "hazard") {
  columns <- function(values, names) {
    stats::setNames(lapply(1:3, function(j) unname(values[, j])), names)
  }
  structure(list2DF(c(
    list(term = as.character(terms)),
    columns(exp(logs), c(paste0(effect, "_ratio"), "lower", "upper")),
    if (effect == "time") columns(logs,
                                  c("log_ratio", "log_lower", "log_upper"))
  )), level = level)
}

normal_limits <- function(coding, effects, level) {
  margin <- stats::qnorm((1 + level) / 2) *
    sqrt(pmax(diag(effects$covariance), 0))
  (effects$mean + outer(margin, c(0, -1, 1))) / coding$scale[coding$terms]
}

hazard_ratios <- function(coding, effects, level) {
  ratio_table(coding$terms, normal_limits(coding, effects, level), level)
}

# A spline's coefficients are nearly normal, and its draws would only add noise.
log_ratio_limits <- function(model, effect, level) {
  if (model$family == "spline") {
    return(normal_limits(model$coding, effects_of(model), level))
  }
  limits_of(t(cbind(log_ratios(model, effect, as.matrix(model$estimate)),
                    log_ratios(model, effect, model$draws))), level)
}

# A curve's fields `hazard_ratios` and `time_ratios`, if its law has them. Their
# limits are those of confint(). With several failure modes, a first column
# names the mode.
ratios_of <- function(curve) {
  models <- life_models(curve)
  effects <- if (models[[1]]$family == "weibull") c("hazard", "time") else
    curve$effect
  lapply(stats::setNames(effects, paste0(effects, "_ratios")),
         function(effect) {
           tables <- lapply(models, function(model) {
             table <- ratio_table(model$coding$terms,
                                  log_ratio_limits(model, effect, curve$level),
                                  curve$level, effect)
             if (length(models) == 1) table else
               cbind(mode = rep(mode_label(model), nrow(table)), table)
           })
           structure(do.call(rbind, tables), level = curve$level)
         })
}

adjustment_fields <- c("adjustment", "hazard_ratios", "time_ratios",
                       "not_proportional", "effect", "changes")

# The fields of a result that say what `adjust` did: those of its `curve`, if it
# has one. The spline keeps the ratios right however the units age. Where it
# cannot be fitted, a hazard that is constant in pieces stands in.
adjustment_facts <- function(observed, curve = NULL, level = 0.95) {
  if (is.null(observed$adjustment)) {
    return(NULL)
  }
  if (!is.null(curve)) {
    return(curve[intersect(adjustment_fields, names(curve))])
  }
  c(list(adjustment = observed$adjustment,
         hazard_ratios = law_free_ratios(observed, level)),
    not_proportional = warn_if_not_proportional(observed))
}

law_free_ratios <- function(observed, level) {
  effects <- tryCatch(effects_of(fit_life_model(observed)),
                      agetest_error = function(fault) NULL)
  hazard_ratios(observed$adjustment, effects %||% piecewise_effects(observed),
                level)
}

piecewise_effects <- function(observed, family = "flexible") {
  observed$family <- family
  fit <- cpp_fit(observed)
  size <- length(fit$point)
  own <- size - rev(seq_len(ncol(observed$covariates))) + 1
  # A piece without failures has no information, and must not hide the rest.
  parts <- eigen(as_information(fit$hessian), symmetric = TRUE)
  vectors <- parts$vectors[own, , drop = FALSE]
  list(mean = fit$point[own],
       covariance = vectors %*% (t(vectors) / pmax(parts$values, 1e-10)))
}

describe_adjustment <- function(result) {
  adjustment <- result$adjustment
  if (is.null(adjustment)) {
    return(NULL)
  }
  dropped <- setdiff(names(adjustment$centre), adjustment$terms)
  paste(c(
    paste0("Adjusted for ", adjustment$formula, ", assuming ",
           if (scales_time(result)) "that it scales time." else
             "proportional hazards."),
    if (!scales_time(result)) describe_ratios(result$hazard_ratios, "hazard"),
    describe_ratios(result$time_ratios, "time"),
    describe_life_slopes(result), result[["changes"]], result$not_proportional,
    describe_straightness(result[["straightness"]]),
    if (adjustment$left_out > 0) {
      paste0("Left out: ", count_of(adjustment$left_out, "unit"), " with ",
             "covariates at which none failed, or none survived. Their hazard ",
             "ratio has no finite estimate, and they say nothing of ageing.")
    },
    if (length(dropped) > 0) {
      paste0("Dropped as constant, or collinear with other terms: ",
             toString(dropped), ".")
    }
  ), collapse = " ")
}

# Prints show no more terms than this.
most_terms_shown <- 6

describe_ratios <- function(ratios, effect) {
  if (NROW(ratios) == 0) {
    return(NULL)
  }
  shown <- utils::head(ratios, most_terms_shown)
  if (any(shown$upper == Inf | shown$lower == 0)) {
    return(paste("The", effect, "ratios for one unit of a term are too extreme",
                 "to print."))
  }
  kind <- paste0(effect, "_ratio")
  # A ratio for one unit of a covariate can be very close to 1.
  digits <- pmin(pmax(3, 2 - floor(log10(abs(log(shown$upper / shown$lower))))),
                 10, na.rm = TRUE)
  paste0(if (effect == "time") "Time ratio" else "Hazard ratio",
         if (nrow(ratios) > 1) "s", " (",
         format_percent(attr(ratios, "level") %||% 0.95), " interval): ",
         format_terms(shown, c(kind, "lower", "upper"), digits),
         if (nrow(ratios) > nrow(shown)) {
           paste0("; and ", nrow(ratios) - nrow(shown), " more in `$", kind,
                  "s`")
         }, ".")
}

# `columns` name an estimate and its limits.
format_terms <- function(table, columns, digits = 3) {
  number <- function(j) unlist(Map(format_number, table[[columns[j]]], digits))
  paste0(table$term, if (!is.null(table$mode)) " on ", table$mode, " ",
         number(1), " (", number(2), " to ", number(3), ")", collapse = "; ")
}

# For the terms that are numbers, as stresses are.
describe_life_slopes <- function(result) {
  ratios <- result$time_ratios
  if (is.null(ratios$log_ratio)) {
    return(NULL)
  }
  terms <- labels(stats::terms(stats::reformulate(result$adjustment$formula)))
  shown <- utils::head(ratios[ratios$term %in% terms, ], most_terms_shown)
  if (nrow(shown) > 0) {
    paste0("Slope of log life (for an Arrhenius term, the activation energy): ",
           format_terms(shown, c("log_ratio", "log_lower", "log_upper")), ".",
           if (!scales_time(result)) {
             " coef() gives the slope of the log hazard instead."
           })
  }
}

mixture_warning <- paste(
  "A mix of unlike units also shows a fall: give what differs to `adjust`."
)
