# Puts the groups that are to be compared into one sample.

# Which of the grouping variables get a comparison for each of their values: the
# cause, and those of dplyr::group_by() if the formula has groups of its own.
outer_variables <- function(input, x, data) {
  variables <- names(input$group_values)
  causes <- unique(lapply(input$samples, `[[`, "cause"))
  is_cause <- seq_along(variables) == 1 & length(causes) > 1
  named <- if (inherits(x, "formula")) all.vars(x[[3]])
  is_outer <- is_cause |
    (length(named) > 0 & variables %in% setdiff(dplyr_groups(data), named))
  if (all(is_outer)) {
    abort("bad_argument", "`x` must be a formula with the groups to compare ",
          "on its right, such as `Surv(time, status) ~ supplier`.")
  }
  is_outer
}

# The same `input`, with one pooled sample for each value of the outer
# variables.
nest_groups <- function(input, is_outer) {
  values <- input$group_values
  pool <- function(own) {
    inner <- values[own, !is_outer, drop = FALSE]
    samples <- stats::setNames(input$samples[own], group_of(inner))
    c(pool_samples(samples),
      list(samples = samples, group_values = inner,
           ungrouped = if (any(is_outer)) 0 else input$ungrouped))
  }
  nested <- input[c("data_name", "ungrouped")]
  if (!any(is_outer)) {
    return(c(nested, list(samples = list(pool(seq_along(input$samples))))))
  }
  outer <- group_of(values[is_outer])
  outer <- factor(outer, unique(outer))
  c(nested, list(samples = lapply(split(seq_along(outer), outer), pool),
                 group_values = values[!duplicated(outer), is_outer,
                                       drop = FALSE]))
}

# The number of each row's group is the last of its covariates.
pool_samples <- function(samples) {
  if (length(samples) > limits$terms) {
    abort("too_large", "At most ", limits$terms, " groups can be compared, ",
          "not ", format_count(length(samples)), ".")
  }
  each <- function(field) unname(lapply(samples, `[[`, field))
  pooled <- samples[[1]]
  for (field in intersect(row_fields, names(pooled))) {
    pooled[[field]] <- do.call(c, each(field))
  }
  pooled$missing <- sum(unlist(each("missing")))
  group <- rep(seq_along(samples), lengths(each("lower")))
  frames <- lapply(each("covariates"), `rownames<-`, NULL)
  pooled$covariates <- do.call(rbind, frames) %||% list2DF(nrow = length(group))
  pooled$covariates[["(group)"]] <- group
  pooled
}

# Like observe_sample(), with the `group` of each pattern. The `covariates` are
# those of `adjust`. No units are left out: that none of a group failed is a
# finding.
observe_pooled <- function(pooled) {
  coding <- pooled$coding
  pooled[c("coding", "samples")] <- NULL
  observed <- observe_sample(pooled, min_failures = 0)
  check_failures(observed$failures, 3, observed$sample)
  rows <- observed$rows
  used <- sort(unique(rows$pattern))
  observed$rows$pattern <- match(rows$pattern, used)
  patterns <- observed$sample$patterns[used, , drop = FALSE]
  observed$group <- patterns[["(group)"]]
  observed$covariates <- matrix(0, length(used), 0)
  if (is.null(coding)) {
    return(observed)
  }
  observed$patterns <- patterns[names(patterns) != "(group)"]
  design <- make_design(observed$patterns, coding,
                        sum_by_pattern(rows$count, rows$pattern))
  observed$covariates <- design$covariates
  observed$adjustment <- c(design$adjustment, left_out = 0)
  check_terms(observed)
  observed
}
