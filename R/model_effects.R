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

# `effects` are logarithms of ratios, for one unit of each term.
ratio_table <- function(terms, effects, errors, level, name = "hazard_ratio") {
  margin <- stats::qnorm((1 + level) / 2) * unname(errors)
  effects <- unname(effects)
  table <- list2DF(stats::setNames(
    list(as.character(terms), exp(effects), exp(effects - margin),
         exp(effects + margin)),
    c("term", name, "lower", "upper")
  ))
  structure(table, level = level)
}

hazard_ratios <- function(coding, effects, level) {
  scale <- coding$scale[coding$terms]
  ratio_table(coding$terms, effects$mean / scale,
              sqrt(pmax(diag(effects$covariance), 0)) / scale, level)
}

time_ratios <- function(model, law, level) {
  terms <- model$coding$terms
  own <- function(values) utils::tail(c(values), length(terms))
  ratio_table(terms, own(law_parameters(model, law, model$estimate)),
              own(sqrt(diag(parameter_covariance(model, law)))), level,
              "time_ratio")
}

# A curve's field `hazard_ratios`, or `time_ratios` if that is what its `law`
# has. With several failure modes, a first column names the mode.
ratios_of <- function(models, law, level) {
  tables <- lapply(models, function(model) {
    table <- if (scales_time(law)) time_ratios(model, law, level) else
      hazard_ratios(model$coding, effects_of(model), level)
    if (length(models) == 1) table else
      cbind(mode = rep(mode_label(model), nrow(table)), table)
  })
  stats::setNames(list(structure(do.call(rbind, tables), level = level)),
                  if (scales_time(law)) "time_ratios" else "hazard_ratios")
}

adjustment_fields <- c("adjustment", "hazard_ratios", "time_ratios",
                       "not_proportional")

# The fields of a result that say what `adjust` did: those of its `curve`, if it
# has one. The spline keeps the ratios right however the units age. Where it
# cannot be fitted, a hazard that is constant in pieces stands in.
adjustment_facts <- function(observed, curve = NULL, level = 0.95) {
  if (is.null(observed$adjustment) || !is.null(curve)) {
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
  upper <- -matrix(fit$hessian, size)
  information <- upper + t(upper) - diag(diag(upper), size)
  # A piece without failures has no information, and must not hide the rest.
  parts <- eigen(information, symmetric = TRUE)
  vectors <- parts$vectors[own, , drop = FALSE]
  list(mean = fit$point[own],
       covariance = vectors %*% (t(vectors) / pmax(parts$values, 1e-10)))
}

describe_adjustment <- function(result) {
  adjustment <- result$adjustment
  if (is.null(adjustment)) {
    return(NULL)
  }
  has_times <- !is.null(result$time_ratios)
  dropped <- setdiff(names(adjustment$centre), adjustment$terms)
  paste(c(
    paste0("Adjusted for ", adjustment$formula, ", assuming ",
           if (has_times) "that it scales time." else
             "proportional hazards."),
    describe_ratios(result, if (has_times) "time_ratio" else "hazard_ratio"),
    result$not_proportional,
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

describe_ratios <- function(result, kind, most = 6) {
  ratios <- result[[paste0(kind, "s")]]
  if (NROW(ratios) == 0) {
    return(NULL)
  }
  shown <- utils::head(ratios, most)
  # A ratio for one unit of a covariate can be very close to 1.
  digits <- pmin(pmax(3, 2 - floor(log10(abs(log(shown$upper / shown$lower))))),
                 10, na.rm = TRUE)
  number <- function(values) unlist(Map(format_number, values, digits))
  if (any(shown$upper == Inf | shown$lower == 0)) {
    return("The ratios for one unit of a term are too extreme to print.")
  }
  paste0(if (kind == "time_ratio") "Time ratio" else "Hazard ratio",
         if (nrow(ratios) > 1) "s", " (",
         format_percent(attr(ratios, "level") %||% 0.95), " interval): ",
         paste0(shown$term, if (!is.null(shown$mode)) " on ", shown$mode, " ",
                number(shown[[kind]]), " (", number(shown$lower), " to ",
                number(shown$upper), ")", collapse = "; "),
         if (nrow(ratios) > most) {
           paste0("; and ", nrow(ratios) - most, " more in `$", kind, "s`")
         }, ".")
}

mixture_warning <- paste(
  "A mix of unlike units also shows a fall: give what differs to `adjust`."
)
