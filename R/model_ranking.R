# Which of the named laws do the data prefer?

# A row for each law, and if `cures`, another with a cured share. `AIC` is NA
# for one that cannot be fitted. It is for the rows' own unit of time. `fits`
# holds the rough fits.
rank_laws <- function(data, cures = TRUE) {
  table <- expand.grid(law = names(fitted_laws), cure = c(FALSE, TRUE[cures]),
                       stringsAsFactors = FALSE, KEEP.OUT.ATTRS = FALSE)
  table$fits <- unname(Map(function(law, cure) {
    rough_fit(data, life_form(law, cure = cure))
  }, table$law, table$cure))
  table$AIC <- vapply(table$fits, function(fit) {
    if (is.null(fit)) NA_real_ else
      2 * (count_parameters(fit) - fit$log_likelihood)
  }, 0)
  table
}

count_parameters <- function(model) {
  length(model$estimate) - model$holds_shape + isTRUE(model[["variance"]] > 0)
}

# For a spline that is asked about covariates outside those of its data.
describe_spline_reach <- function(curve) {
  if (curve$law != "spline" || is_repaired(curve)) {
    return(NULL)
  }
  rows <- lapply(life_models(curve), `[[`, "merged")
  best <- if (all(lengths(rows) > 0)) {
    scores <- lapply(rows, function(own) rank_laws(own, FALSE)$AIC)
    names(fitted_laws)[which.min(Reduce(`+`, scores))]
  }
  paste0(" The spline assumes proportional hazards, which a stress that ",
         "speeds up time need not give.", if (length(best) > 0) {
           paste0(" Of the named laws, these data prefer the ",
                  law_names[[best]], ": try `law = \"", best, "\"`.")
         })
}
