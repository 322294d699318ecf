# The class `lifetimes`, which the readers return.
#
# Like a Surv object it is a matrix that acts as a vector, which is what lets it
# be a column of a data frame. Its columns are:
#
#   entry, lower, upper, count   as in input_rows.R
#   status                       the place in the attribute `values`, or 0
#   in_service                   1 or 0, if the data can tell
#   age_now                      the age today, had the unit lasted, if known
#   returns_1, returns_2, ...    a shipment's failures in each period of age
#   reported                     its claims so far in the periods of `lag`
#   system, from, to             in a log of repairs: the place in the attribute
#                                `systems`, and the ages of that one's watch
#   logged                       that system's failures, as the log was read
#
# Its other attributes are `modes`, the values that mean failure, the `unit` of
# time, a warranty's `terms`, and `notes` on how the sheet was read.

new_lifetimes <- function(entry, lower, upper, status, unit, in_service = NULL,
                          count = 1, returns = NULL, notes = NULL,
                          age_now = NULL, more = NULL) {
  size <- length(lower)
  if (!is.null(returns)) {
    colnames(returns) <- paste0("returns_", seq_len(ncol(returns)))
  }
  columns <- c(list(entry = entry, lower = lower, upper = upper, count = count,
                    status = status$code, in_service = in_service,
                    age_now = age_now), more)
  columns <- lapply(Filter(Negate(is.null), columns), function(column) {
    rep_len(as.double(column), size)
  })
  # A unit that had gone before it was watched says nothing, as in Surv().
  exit <- ifelse(columns$upper < Inf, columns$upper, columns$lower)
  unwatched <- which(columns$entry > 0 & exit <= columns$entry)
  columns$lower[unwatched] <- columns$upper[unwatched] <- NA
  if (length(unwatched) > 0) {
    notes <- c(notes, paste(
      count_of(length(unwatched), "row"), "ended before being watched, and",
      if (length(unwatched) == 1) "counts" else "count", "as missing."
    ))
  }
  structure(cbind(do.call(cbind, columns), returns), class = "lifetimes",
            values = status$values, modes = status$modes, unit = unit,
            notes = notes)
}

lifetimes_table <- function(x) {
  array(as.double(unclass(x)), dim(x), list(NULL, colnames(x)))
}

with_table <- function(x, table) {
  kept <- setdiff(names(attributes(x)), c("dim", "dimnames"))
  attributes(table)[kept] <- attributes(x)[kept]
  table
}

# The records of input_records.R, with each row's `status` as text.
lifetimes_records <- function(x) {
  table <- lifetimes_table(x)
  column <- function(name) unname(table[, name])
  records <- list(entry = column("entry"), lower = column("lower"),
                  upper = column("upper"), count = column("count"),
                  unit = attr(x, "unit", exact = TRUE))
  records$truncated <- any(records$entry > 0, na.rm = TRUE)
  if ("in_service" %in% colnames(table)) {
    records$in_service <- column("in_service") == 1
  }
  for (name in intersect(c("age_now", "reported", "logged"), colnames(table))) {
    records[[name]] <- column(name)
  }
  records$warranty <- attr(x, "terms", exact = TRUE)
  if (is_log_of_repairs(x)) {
    records[c("entry", "age_now", "id")] <- lapply(c("from", "to", "system"),
                                                   column)
    records$system_names <- attr(x, "systems")
  }
  if (length(attr(x, "modes")) > 1) {
    records$modes <- attr(x, "modes")
    records$mode <- match(status_text(x), records$modes, 0) *
      (records$upper < Inf)
  }
  is_returns <- startsWith(colnames(table), "returns_")
  if (any(is_returns)) records$returns <- table[, is_returns, drop = FALSE]
  records
}

status_text <- function(x) {
  c(NA, attr(x, "values"))[lifetimes_table(x)[, "status"] + 1]
}

#' @export
length.lifetimes <- function(x) {
  nrow(x)
}

#' @export
`[.lifetimes` <- function(x, i, j, drop = TRUE) {
  table <- lifetimes_table(x)
  if (!missing(j)) {
    return(table[i, j, drop = drop])
  }
  if (missing(i)) {
    return(x)
  }
  with_table(x, table[seq_len(nrow(x))[i], , drop = FALSE])
}

#' @export
`[[.lifetimes` <- function(x, i) {
  x[i]
}

#' @export
`[<-.lifetimes` <- function(x, i, j, value) {
  if (!missing(j)) refuse_arithmetic()
  if (is_empty_column(value)) value <- x[NA_integer_]
  rows <- seq_along(x)
  rows[i] <- length(x) + seq_along(value)
  c(x, value)[rows]
}

#' @export
c.lifetimes <- function(...) {
  parts <- list(...)
  if (!all(vapply(parts, inherits, TRUE, "lifetimes"))) refuse_arithmetic()
  all_of <- function(name) {
    unique(unlist(lapply(parts, attr, name, exact = TRUE)))
  }
  if (length(unique(lapply(parts, attr, "unit", exact = TRUE))) > 1) {
    abort("bad_argument", "Lifetimes can be combined only if they have one ",
          "unit of time.")
  }
  check_combinable(parts)
  values <- as.character(all_of("values"))
  values <- values[!duplicated(status_key(values))]
  names <- unique(unlist(lapply(parts, colnames)))
  can_tell <- vapply(parts, function(x) "in_service" %in% colnames(x), TRUE)
  if (!all(can_tell)) names <- setdiff(names, c("in_service", "age_now"))
  table <- do.call(rbind, lapply(parts, function(x) {
    own <- matrix(0, nrow(x), length(names), dimnames = list(NULL, names))
    shared <- intersect(names, colnames(x))
    own[, shared] <- x[, shared]
    own[, "status"] <- match(status_key(as.character(status_text(x))),
                             status_key(values), 0)
    own
  }))
  # "Failed" in one sheet and TRUE in another are not two modes.
  modes <- if (max(lengths(lapply(parts, attr, "modes"))) > 1) {
    values[unique(match(status_key(all_of("modes")), status_key(values)))]
  }
  combined <- structure(table, class = "lifetimes",
                        values = if (length(values) > 0) values,
                        modes = modes, unit = all_of("unit"),
                        notes = all_of("notes"),
                        terms = shared_terms(parts),
                        systems = attr(parts[[1]], "systems", exact = TRUE))
  check_modes_known(combined)
  combined
}

check_combinable <- function(parts) {
  if (length(unique(lapply(parts, attr, "systems", exact = TRUE))) > 1) {
    abort("bad_argument", "A log of repairs cannot be combined with other ",
          "lifetimes. Stack the sheets with rbind() before reading them.")
  }
}

# The warranty's terms, if all the `parts` have the same.
shared_terms <- function(parts) {
  terms <- unique(lapply(parts, attr, "terms", exact = TRUE))
  if (length(terms) > 1 && any(unlist(lapply(terms, `[[`, "lag")) > 0)) {
    abort("bad_argument", "A warranty table with a `lag` can be combined only ",
          "with others that have the same `warranty` and `lag`.")
  }
  if (length(terms) == 1) terms[[1]]
}

# A failure from a sheet without modes would belong to none of the others'.
check_modes_known <- function(x) {
  records <- add_returns(c(lifetimes_records(x),
                           list(positions = seq_along(x))))
  if (any(records$mode == 0 & records$upper < Inf, na.rm = TRUE)) {
    abort("bad_argument", "Lifetimes with failure modes cannot be combined ",
          "with failures that have none.")
  }
}

#' @export
rep.lifetimes <- function(x, ...) {
  x[rep(seq_along(x), ...)]
}

#' @importFrom utils head
#' @export
head.lifetimes <- function(x, ...) {
  x[utils::head(seq_along(x), ...)]
}

#' @importFrom utils tail
#' @export
tail.lifetimes <- function(x, ...) {
  x[utils::tail(seq_along(x), ...)]
}

#' @export
duplicated.lifetimes <- function(x, ...) {
  as.vector(duplicated(lifetimes_table(x), ...))
}

#' @export
unique.lifetimes <- function(x, ...) {
  x[!duplicated(x, ...)]
}

#' @export
is.na.lifetimes <- function(x) {
  rowSums(is.na(lifetimes_table(x))) > 0
}

#' @export
as.data.frame.lifetimes <- function(x, ...) {
  as.data.frame.model.matrix(x, ...)
}

refuse_arithmetic <- function(...) {
  abort("bad_type", "Lifetimes are not plain numbers, since some may be ",
        "censored. Change the columns before reading them, or estimate from ",
        "hazard_curve().")
}

#' @export
Ops.lifetimes <- function(e1, e2) refuse_arithmetic()

#' @export
Math.lifetimes <- function(x, ...) refuse_arithmetic()

#' @export
Summary.lifetimes <- function(..., na.rm) refuse_arithmetic()

#' @export
mean.lifetimes <- function(x, ...) refuse_arithmetic()

#' @export
xtfrm.lifetimes <- function(x) refuse_arithmetic()
