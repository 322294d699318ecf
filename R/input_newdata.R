# What a fit keeps of `adjust`, so that new data are read as its own were.

# The `constants` and functions that `adjust` takes from its environment. For a
# package's function, `packages` has just the package's name.
borrowed_objects <- function(adjust, constants) {
  called <- setdiff(called_names(adjust[[2]]), c("strata", names(constants)))
  objects <- c(constants, mget(as.character(called), environment(adjust),
                               "function", list(NULL), inherits = TRUE))
  homes <- unlist(Map(exporting_package, objects, names(objects)))
  list(constants = objects[setdiff(names(objects), names(homes))],
       packages = homes)
}

exporting_package <- function(object, name) {
  home <- if (is.function(object)) environment(object) %||% .BaseNamespaceEnv
  if (isNamespace(home) && name %in% getNamespaceExports(home) &&
        identical(getExportedValue(home, name), object)) {
    unname(getNamespaceName(home))
  }
}

# What the fit did not keep is looked up on the search path.
borrowed_scope <- function(adjustment) {
  exported <- Map(getExportedValue, adjustment$packages,
                  names(adjustment$packages))
  names(exported) <- names(adjustment$packages)
  list2env(c(adjustment$constants, exported), parent = globalenv())
}

# An empty vector of each column's type, where its numbers alone would mislead.
types_of <- function(columns) {
  has_type <- function(column) {
    inherits(column, c("factor", "difftime", "Date", "POSIXct"))
  }
  lapply(Filter(has_type, as.list(columns)), `[`, 0)
}

# With NULL for `types`, nothing is known of them.
with_types <- function(frame, types) {
  for (name in if (!is.null(types)) names(frame)) {
    frame[[name]] <- with_type(frame[[name]], types[[name]], name)
  }
  frame
}

with_type <- function(column, type, name) {
  if (is.factor(type)) {
    column <- as.character(as_group(column))
    return(factor(column, union(levels(type), column),
                  ordered = is.ordered(type)))
  }
  is_duration <- is.numeric(column) | inherits(column, "difftime")
  if (inherits(type, "difftime") && is_duration) {
    return(as.difftime(convert_ages(read_numbers(column, name), units(type)),
                       units = units(type)))
  }
  kind <- function(x) intersect(time_classes, class(x))
  if (length(kind(column)) > 0 && !identical(kind(column), kind(type))) {
    abort("bad_argument", "`", name, "` in `newdata` must be ",
          c(paste("a", kind(type), recycle0 = TRUE), "plain numbers")[1],
          ", as it was in the fit, not a ", kind(column), ".")
  }
  column
}

time_classes <- c("difftime", "Date", "POSIXct")

# Terms such as `I(z - mean(z))`, whose value for a unit depends on the other
# units. New data would silently get values on another scale.
relative_terms <- function(frame, values) {
  terms <- attr(frame, "terms")
  row_of <- function(x, row) {
    if (NROW(x) != nrow(frame)) {
      return(x)
    }
    if (length(dim(x)) == 2) x[row, , drop = FALSE] else
      `mostattributes<-`(x[row], attributes(x))
  }
  value_at <- function(recipe, data) {
    value <- suppressWarnings(eval(recipe, data, environment(terms)))
    if (is.factor(value)) as.character(value) else unclass(value)
  }
  rows <- unique(round(seq(1, nrow(frame), length.out = 20)))
  is_relative <- function(recipe) {
    if (!is.call(recipe) || nrow(frame) == 0) {
      return(FALSE)
    }
    together <- value_at(recipe, values)
    any(vapply(rows, function(row) {
      among <- as.vector(row_of(together, row))
      alone <- tryCatch(value_at(recipe, lapply(values, row_of, row)),
                        error = function(fault) among)
      !anyNA(among) && !isTRUE(all.equal(among, as.vector(alone)))
    }, TRUE))
  }
  names(frame)[vapply(as.list(attr(terms, "predvars"))[-1], is_relative, TRUE)]
}

# The covariates of `newdata`, on the scale of those that were fitted.
new_covariates <- function(adjustment, newdata) {
  if (length(adjustment$relative) > 0) {
    abort("bad_argument", "The term `", adjustment$relative[1], "` in ",
          "`adjust` depends on the other units, so it cannot be worked out ",
          "for `newdata`. Make it a column of `data`, and fit again.")
  }
  absent <- setdiff(adjustment$variables, names(newdata))
  if (length(absent) > 0) {
    abort("bad_argument", "`newdata` must have the column `", absent[1], "`.")
  }
  terms <- stats::terms(stats::reformulate(adjustment$formula))
  attr(terms, "predvars") <- str2lang(adjustment$recipes)
  variables <- with_types(newdata[adjustment$variables],
                          adjustment$variable_types)
  frame <- covariate_frame(terms, variables, borrowed_scope(adjustment),
                           adjustment$term_types,
                           as.character(names(adjustment$levels)))
  for (name in names(frame)) {
    check_new_column(frame[[name]], name, adjustment$levels[[name]])
  }
  coded <- coded_covariates(adjustment, frame)
  is_unknown <- coded$is_unknown
  if (any(is_unknown)) {
    abort("bad_argument", "The data cannot tell the effect of `",
          colnames(is_unknown)[col(is_unknown)[is_unknown][1]], "`, which row ",
          row(is_unknown)[is_unknown][1], " of `newdata` needs.")
  }
  coded$covariates
}

# For a frame of terms: the `covariates`, and for each column of the design
# whether a row needs an effect that `is_unknown`.
coded_covariates <- function(adjustment, frame) {
  full <- t((t(design_matrix(adjustment, frame)) - adjustment$centre) /
              adjustment$scale)
  covariates <- full[, adjustment$terms, drop = FALSE]
  list(covariates = unname(covariates),
       is_unknown = abs(full - covariates %*% adjustment$aliases) > 1e-5)
}

check_new_column <- function(column, name, levels) {
  is_bad <- is.na(column) | if (is.null(levels)) is.factor(column) else
    !column %in% levels
  if (any(is_bad)) {
    abort("bad_argument", "`", name, "` in `newdata` must be ",
          if (is.null(levels)) "numbers" else
            paste("a level that was fitted:", list_words(quoted(levels), "or")),
          ", not ", describe_value(as.vector(column)[is_bad][1]), ".")
  }
}
