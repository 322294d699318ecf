# Comparisons that use a named law: the tests under one that the user chose, and
# the check that groups differ only by a factor of time.
# validation/laws_compared.R measures their errors.

# The rows of the `kept` groups, with those of the `covariates` that vary among
# them. `covariates` has a row for each pattern.
rows_of_groups <- function(observed, kept, covariates) {
  used <- which(observed$group %in% kept)
  rows <- lapply(observed$rows, `[`, observed$rows$pattern %in% used)
  rows$pattern <- match(rows$pattern, used)
  design <- cbind(1, covariates)[used, , drop = FALSE]
  design <- design[, independent_columns(design)[-1], drop = FALSE]
  list(rows = rows, covariates = sweep(design, 2, colMeans(design)))
}

# A column for each of the `groups`, which marks its patterns.
members_of <- function(observed, groups) {
  outer(observed$group, groups, `==`) + 0
}

# The table of `tests`, by likelihood ratios.
test_under_law <- function(observed, groups, form) {
  all <- seq_len(nrow(groups))
  fit <- function(kept, ...) {
    rough_fit(rows_of_groups(observed, kept, cbind(observed$covariates, ...)),
              form)
  }
  members <- members_of(observed, all)
  # A group without failures would get a hazard of 0, and add nothing.
  fits <- list(fit(all), fit(which(groups$failures > 0), members))
  if (any(lengths(fits) == 0)) {
    abort("no_fit", "The groups cannot be compared under the ", law_words(form),
          ", which has no finite estimate for them.")
  }
  level <- test_more_terms(fits[[1]], fits[[2]], observed$failures,
                           nrow(groups) - 1)
  own <- lapply(all, function(group) {
    if (groups$failures[group] >= 2 && is.null(form$shape)) fit(group)
  })
  kept <- which(lengths(own) > 0)
  # Only the shape is shared: each group has its own covariates' effects.
  shared <- if (length(kept) > 1) {
    do.call(fit, c(list(kept), lapply(kept, function(group) {
      members[, group] * cbind(1, observed$covariates)
    })))
  }
  shape <- test_shapes(shared, own[kept], groups$failures[kept])
  data.frame(test = c("level", "shape"),
             rbind(as.data.frame(level), as.data.frame(shape)))
}

# The p-value has Bartlett's correction, as for lognormal samples of so many
# `failures`.
test_shapes <- function(shared, own, failures) {
  if (is.null(shared)) {
    return(list(statistic = NA_real_, df = 0, p.value = NA_real_))
  }
  df <- length(own) - 1
  statistic <- 2 * max(sum(vapply(own, `[[`, 0, "log_likelihood")) -
                         shared$log_likelihood, 0)
  excess <- function(model, failures) {
    levels <- length(model$estimate) - 1
    (3 * levels^2 + 6 * levels + 2) / (6 * failures)
  }
  # The shared fit's own parameters count as one group's do.
  inflation <- sum(unlist(Map(excess, own, failures))) -
    excess(own[[1]], sum(failures))
  list(statistic = statistic, df = df,
       p.value = stats::pchisq(statistic / (1 + inflation / df), df,
                               lower.tail = FALSE))
}

# The ratios that the law of `form` has, of the groups and of the covariates, as
# fields of a comparison. NULL if they have no finite estimate.
ratios_under_law <- function(observed, groups, base, form, level) {
  if (any(groups$failures == 0)) {
    return(NULL)
  }
  members <- members_of(observed, seq_len(nrow(groups))[-base])
  data <- list(rows = observed$rows, covariates = cbind(
    observed$covariates, sweep(members, 2, colMeans(members))
  ))
  adjustment <- observed$adjustment
  terms <- c(adjustment$terms, groups$term[-base])
  curve <- tryCatch({
    model <- fit_in_core(data, form)
    model$coding <- list(terms = terms, scale = stats::setNames(
      c(adjustment$scale[adjustment$terms], rep(1, ncol(members))), terms
    ))
    with_draws(c(form, list(models = list(model), level = level)))
  }, agetest_no_fit = function(fault) NULL)
  if (is.null(curve)) {
    return(NULL)
  }
  ratios <- ratios_of(curve)
  is_group <- terms %in% groups$term
  part <- function(table, rows) `rownames<-`(table[rows, ], NULL)
  c(lapply(ratios, part, is_group),
    if (!is.null(adjustment) && !is.null(ratios$hazard_ratios)) {
      list(covariate_ratios = part(ratios$hazard_ratios, !is_group))
    })
}

# Above this p-value, nothing is left of a difference in shape.
alike_in_shape <- 0.1

# A ratio of hazards changes with age if one group is the other slowed down,
# unless both are Weibull. So each group's ages are divided by its time ratio,
# and the shapes are tested again. Returns the `time_ratios` and that `p.value`
# if it finds no difference.
find_slowing <- function(observed, groups, base) {
  members <- members_of(observed, seq_len(nrow(groups))[-base])
  data <- list(rows = observed$rows,
               covariates = cbind(observed$covariates, members))
  fits <- lapply(c("weibull", "lognormal", "loglogistic"), function(law) {
    if (all(groups$failures > 0)) rough_fit(data, life_form(law))
  })
  fits <- fits[lengths(fits) > 0]
  if (length(fits) == 0) {
    return(NULL)
  }
  best <- fits[[which.max(vapply(fits, `[[`, 0, "log_likelihood"))]]
  logs <- -utils::tail(best$estimate, ncol(members)) / best$shape
  rows <- observed$rows
  ages <- c("entry", "lower", "upper")
  rows[ages] <- lapply(rows[ages], `/`, exp(members %*% logs)[rows$pattern])
  standard <- standard_rows(rows)
  observed[names(standard)] <- standard
  p <- tryCatch(
    suppressWarnings(test_groups(observed, groups, base))$tests$p.value[2],
    agetest_no_fit = function(fault) NA
  )
  if (isTRUE(p > alike_in_shape)) {
    list(time_ratios = stats::setNames(exp(logs), groups$term[-base]),
         p.value = p)
  }
}

# Do most of some group's failures come after all the other units have gone?
overlap_little <- function(observed, groups) {
  rows <- observed$rows
  group <- observed$group[rows$pattern]
  oldest <- c(tapply(rows$lower, group, max))
  others <- vapply(seq_along(oldest), function(i) max(oldest[-i]), 0)
  shared <- c(rowsum(rows$count * (rows$upper < Inf) *
                       (rows$lower <= others[group]), group))
  any(shared < pmin(fewest_squares, groups$failures / 2))
}
