# Covariates: from `adjust` to a matrix with a row for each distinct pattern.

# Adds the model frame as `covariates`, and `coding`: what it takes to make that
# frame from new data. The formula is kept as text, with only the objects that
# it uses, so that a result does not hold the whole of the caller's environment.
add_covariates <- function(records, adjust, data) {
  if (!inherits(adjust, "formula") || length(adjust) != 2) {
    bad_argument("adjust", "a one-sided formula, such as `~ temperature`",
                 adjust)
  }
  check_no_specials(adjust[[2]], "`adjust`")
  if ("." %in% all.vars(adjust)) {
    abort("bad_argument", "`adjust` must name its covariates, not use `.`, ",
          "which would include the lifetimes.")
  }
  if (length(attr(stats::terms(adjust), "term.labels")) == 0) {
    return(records)
  }
  frame <- covariate_frame(adjust, data, environment(adjust))
  if (nrow(frame) != length(records$lower)) {
    abort("bad_argument", "The covariates in `adjust` have ",
          count_of(nrow(frame), "row"), ", but `x` has ",
          format_count(length(records$lower)), ".")
  }
  used <- variable_names(adjust[[2]])
  values <- lapply(stats::setNames(nm = used), function(name) {
    tryCatch(eval(as.name(name), data, environment(adjust)),
             error = function(fault) NULL)
  })
  is_column <- vapply(values, NROW, 0) == nrow(frame)
  exactly <- function(code) {
    deparse1(code, control = c("keepInteger", "showAttributes", "keepNA",
                               "niceNames", "digits17"))
  }
  records$coding <- c(
    list(formula = deparse1(adjust[[2]], backtick = TRUE),
         variables = names(values)[is_column],
         recipes = exactly(attr(attr(frame, "terms"), "predvars")),
         relative = relative_terms(frame, Filter(Negate(is.null), values)),
         variable_types = types_of(values[is_column]),
         term_types = attr(frame, "types"),
         contrasts = attr(frame, "contrasts")),
    borrowed_objects(adjust, Filter(Negate(is.null), values[!is_column]))
  )
  records$variables <- values[is_column]
  records$covariates <- structure(frame, terms = NULL, types = NULL,
                                  contrasts = NULL)
  records
}

# Each term as a factor or as plain numbers. The attributes `types` and
# `contrasts` keep what that strips. New data first get the fitted `types`, and
# have the fit's `factors`.
covariate_frame <- function(formula, data, scope, types = NULL,
                            factors = NULL) {
  environment(formula) <- list2env(list(strata = plain_strata), parent = scope)
  frame <- stats::model.frame(formula, data, na.action = stats::na.pass)
  frame <- with_types(frame, types)
  has_contrasts <- function(column) !is.null(attr(column, "contrasts"))
  kept <- list(
    types = Filter(Negate(is.factor), types_of(frame)),
    contrasts = lapply(Filter(has_contrasts, as.list(frame)), function(column) {
      `rownames<-`(stats::contrasts(column), levels(as_group(column)))
    })
  )
  for (name in names(frame)) {
    frame[[name]] <- plain_term(frame[[name]], name, factors)
  }
  structure(frame, types = kept$types, contrasts = kept$contrasts)
}

# Labelled numbers are amounts, as in survreg(), unless every value has a label.
# Then they could be either, and categories assume less.
are_categories <- function(column, name) {
  values <- unique(as.vector(unclass(column))[!is_missing_code(column)])
  is_whole <- all(values %in% attr(column, "labels", exact = TRUE))
  if (is_whole && length(values) > 2) {
    warn("labelled_covariate", "Every value of `", name, "` has a label, so ",
         "each gets an effect of its own. For one slope, use `as.numeric(",
         name, ")`. To confirm the categories, use `haven::as_factor(", name,
         ")`.")
  }
  is_whole
}

plain_term <- function(column, name, factors = NULL) {
  is_factor <- !is.numeric(unclass(column)) || is.factor(column) ||
    (is_labelled(column) &&
       if (is.null(factors)) are_categories(column, name) else
       name %in% factors)
  if (is_factor) {
    return(factor(as_group(column), ordered = FALSE))
  }
  # Matrices are spline bases and the like, whose classes add only attributes.
  numbers <- if (is.matrix(column) || inherits(column, c("Date", "POSIXct"))) {
    unclass(column)
  } else if (inherits(column, "integer64")) {
    as.double(column)
  } else {
    read_numbers(column, name)$values
  }
  if (any(is.infinite(numbers))) {
    abort("bad_argument", "The covariate `", name, "` must be finite, but ",
          "has ", describe_offenders(numbers, is.infinite(numbers)), ".")
  }
  numbers
}

# More distinct covariates than this are not the levels of a designed test.
most_stresses <- 20

# Replaces the covariates by their distinct `patterns`, and each row's number.
# If those are few, `stresses` has the variables that they were made from.
number_patterns <- function(sample) {
  frame <- sample$covariates
  if (is.null(frame) || nrow(frame) == 0) {
    return(sample)
  }
  key <- rep(1L, nrow(frame))
  for (variable in frame) {
    columns <- as.matrix(unclass(variable))
    for (i in seq_len(ncol(columns))) key <- combined_key(key, columns[, i])
    if (all(key == seq_along(key))) break
  }
  # A key is the number of the first row that has it.
  is_first <- key == seq_along(key)
  sample$pattern <- cumsum(is_first)[key]
  sample$patterns <- frame[is_first, , drop = FALSE]
  if (sum(is_first) <= most_stresses &&
        all(lengths(lapply(sample$variables, dim)) == 0)) {
    sample$stresses <- list2DF(lapply(as.list(sample$variables), `[`,
                                      sample$positions[is_first]))
  }
  sample[c("covariates", "variables")] <- NULL
  sample
}

# Adds `covariates` and their `adjustment`. Units whose fitted hazard would be
# zero or infinite say nothing of its shape, and are left out.
adjust_rows <- function(observed) {
  sample <- observed$sample
  rows <- observed$rows
  units <- sum(rows$count)
  repeat {
    is_used <- tabulate(rows$pattern, nrow(sample$patterns)) > 0
    observed$rows <- replace(rows, "pattern",
                             list(cumsum(is_used)[rows$pattern]))
    design <- make_design(sample$patterns[is_used, , drop = FALSE],
                          sample$coding,
                          sum_by_pattern(rows$count, observed$rows$pattern))
    observed$covariates <- design$covariates
    fit <- cpp_fit(observed)
    is_lost <- lost_patterns(observed, fit)
    if (!any(is_lost)) break
    rows <- lapply(rows, `[`, !is_lost[observed$rows$pattern])
    if (!any(rows$upper < Inf)) refuse_separation()
  }
  if (!fit$converged) refuse_separation()
  # This order of the patterns does not depend on how the covariates are coded.
  order <- order(signif(fit$factors, 9),
                 sum_by_pattern(rows$count * rows$lower, observed$rows$pattern))
  rows$pattern <- order(order)[observed$rows$pattern]
  standard <- standard_rows(rows)
  observed[names(standard)] <- standard
  observed$covariates <- design$covariates[order, , drop = FALSE]
  observed$pattern_numbers <- which(is_used)[order]
  observed$adjustment <- c(design$adjustment,
                           list(left_out = units - sum(rows$count)))
  check_terms(observed)
  observed
}

# With a continuous covariate each pattern has one row, and needs no sum.
sum_by_pattern <- function(values, pattern) {
  if (all(tabulate(pattern, length(pattern)) == 1)) {
    return(replace(values, pattern, values))
  }
  # as.vector() would first spell out a name for each pattern.
  `attributes<-`(rowsum(values, pattern), NULL)
}

# Where the likelihood has no maximum, the patterns whose factors run off.
lost_patterns <- function(observed, fit) {
  rows <- observed$rows
  is_failed <- rows$upper < Inf
  hazards <- exp(fit$point[1]) * fit$factors[rows$pattern] *
    (ifelse(is_failed, rows$upper, rows$lower) - rows$entry)
  doubt <- ifelse(!is_failed, hazards, ifelse(
    rows$lower == rows$entry & rows$upper > rows$lower, exp(-hazards), 1
  ))
  is_lost <- sum_by_pattern(rows$count * doubt, rows$pattern) < 1e-6
  design <- cbind(1, observed$covariates)
  is_lost & (any(is_lost) &&
               qr(design[!is_lost, , drop = FALSE])$rank < ncol(design))
}

refuse_separation <- function() {
  abort("no_fit", "The hazard ratios have no finite estimate: the covariates ",
        "in `adjust` separate the units that failed from the rest. Merge ",
        "levels, or adjust for fewer terms.")
}

check_terms <- function(observed) {
  terms <- ncol(observed$covariates)
  # Within a stratum, a survivor tells a curve about the shape as a second
  # failure would. The sizes of the tests were measured only with two failures.
  has_survivors <- isTRUE(observed$sample$is_for_curve) &&
    observed$failures + observed$survivors >= 2 * (terms + 1)
  strata <- max(lengths(observed$adjustment$levels), 0) * has_survivors
  if (observed$failures < 2 * (terms + 1) - min(strata, terms + 1)) {
    # Few rows make terms collinear that otherwise would not be.
    is_short <- terms + 1 >= nrow(observed$covariates)
    refuse_terms(if (is_short) length(observed$adjustment$centre) else terms,
                 observed$failures)
  }
  if (observed$failures < 3) refuse_separation()
}

refuse_terms <- function(terms, failures) {
  abort("too_many_terms", "`adjust` has ", count_of(terms, "term"), ", which ",
        "takes at least ", count_of(2 * (terms + 1), "failure"), ", but `x` ",
        "has ", format_count(failures), ". Merge levels, or adjust for fewer ",
        "terms.")
}

# The centred and scaled `covariates`, less any that the others determine.
make_design <- function(patterns, coding, counts) {
  patterns <- droplevels(patterns)
  adjustment <- c(coding, list(levels = lapply(Filter(is.factor, patterns),
                                              levels)))
  if (sum(lengths(adjustment$levels)) > 2 * limits$terms) refuse_many_levels()
  full <- design_matrix(adjustment, patterns)
  if (ncol(full) > limits$terms) refuse_many_levels()
  centre <- colSums(full * (counts / sum(counts)))
  centred <- sweep(full, 2, centre)
  # Not from squares, which a covariate in extreme units would overflow.
  scale <- apply(abs(centred), 2, max)
  varies <- scale > 1e-12 * abs(centre)
  scaled <- sweep(centred, 2, ifelse(varies, scale, Inf), `/`)
  decomposition <- qr(scaled)
  kept <- sort(decomposition$pivot[seq_len(decomposition$rank)])
  # Each column as a sum of the kept ones.
  aliases <- structure(diag(ncol(full)), dimnames = dimnames(full)[c(2, 2)])
  dropped <- setdiff(seq_len(ncol(full)), kept)
  if (length(dropped) > 0) {
    aliases[, dropped] <- qr.coef(decomposition, scaled[, dropped])
  }
  list(covariates = unname(scaled[, kept, drop = FALSE]),
       adjustment = c(adjustment, list(
         terms = colnames(full)[kept], centre = centre,
         scale = ifelse(varies, scale, pmax(abs(centre), 1)),
         aliases = aliases[kept, , drop = FALSE]
       )))
}

refuse_many_levels <- function() {
  abort("too_many_terms", "`adjust` can have at most ", limits$terms,
        " terms. Merge levels, or give numbers as numbers and not as text.")
}

design_matrix <- function(adjustment, frame) {
  terms <- stats::terms(stats::reformulate(adjustment$formula))
  attr(terms, "intercept") <- 1L
  for (name in names(adjustment$levels)) {
    levels <- adjustment$levels[[name]]
    # A factor of one level has no contrast, and adds only a constant.
    if (length(levels) == 1) {
      frame[[name]] <- rep(1, nrow(frame))
    } else {
      contrasts <- adjustment$contrasts[[name]][levels, , drop = FALSE] %||%
        stats::contr.treatment(levels)
      frame[[name]] <- structure(factor(frame[[name]], levels),
                                 contrasts = contrasts)
    }
  }
  columns <- stats::model.matrix(terms, structure(frame, terms = terms))
  rownames(columns) <- NULL
  structure(columns[, -1, drop = FALSE],
            labels = labels(terms)[attr(columns, "assign")[-1]])
}
