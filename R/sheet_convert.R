# Lifetimes in the hands of other packages.

#' Lifetimes as a Surv object
#'
#' Converts what [lifetimes()] or [lifetimes_from_dates()] has read, for
#' `survfit()`, `coxph()`, `survreg()` and the like.
#'
#' The result has the simplest type that holds the data: right-censored, start
#' and stop if units entered late, or intervals. Failure modes make a
#' multi-state object, whose first state is `"censored"`. Missing rows stay
#' missing. The unit of time, and which units are in service, are not kept.
#'
#' What a `Surv` cannot hold is refused: intervals together with late entry or
#' with modes, a warranty table, whose rows are counts, and a log of repairs.
#'
#' @param x An object of class `lifetimes`. A `Surv` object is returned as it
#'   is.
#' @return A [survival::Surv()] with a row for each element of `x`.
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' pumps <- lifetimes(c(410, 1290, 1750), c("F", "S", "F"), failed = "F")
#' survival::survfit(as.Surv(pumps) ~ 1)
#' @export
as.Surv <- function(x) { # nolint: object_name_linter. As survival spells it.
  if (inherits(x, "Surv")) {
    return(x)
  }
  if (!inherits(x, "lifetimes")) {
    bad_argument("x", "the result of lifetimes()", x)
  }
  if (!requireNamespace("survival", quietly = TRUE)) {
    abort("bad_argument", "as.Surv() needs the survival package.")
  }
  records <- lifetimes_records(x)
  lower <- replace(records$lower, is.na(x), NA)
  is_failed <- replace(records$upper < Inf, is.na(x), NA)
  has_intervals <- any(is_failed & lower < records$upper, na.rm = TRUE)
  check_fits_surv(records, has_intervals)
  if (has_intervals) {
    return(survival::Surv(replace(lower, is_failed & lower == 0 &
                                    records$upper > 0, NA),
                          ifelse(is_failed, records$upper, NA),
                          type = "interval2"))
  }
  status <- if (is.null(records$modes)) is_failed else
    factor(records$mode, c(0, seq_along(records$modes)),
           make.unique(c("censored", records$modes)))
  if (records$truncated) survival::Surv(records$entry, lower, status) else
    survival::Surv(lower, status)
}

check_fits_surv <- function(records, has_intervals) {
  lost <- if (!is.null(records$returns)) {
    "a warranty table, in which a row stands for many units"
  } else if (is_repaired(records)) {
    "a log of repairs, in which a system has many failures"
  } else if (has_intervals && records$truncated) {
    "failures in intervals together with late entry"
  } else if (has_intervals && !is.null(records$modes)) {
    "failures in intervals together with failure modes"
  }
  if (!is.null(lost)) {
    abort("unsupported_censoring", "A Surv object cannot hold ", lost, ".")
  }
}

# To tibble and the like, a matrix would be several columns.
#' @export
is.matrix.lifetimes <- function(x) FALSE

# lintr knows only the generics that a package imports.
# nolint start: object_name_linter, object_length_linter.

# dplyr joins its groups' results through these. Each group has found its own
# codes, which c() reconciles.

#' @exportS3Method vctrs::vec_ptype2 lifetimes.lifetimes
vec_ptype2.lifetimes.lifetimes <- function(x, y, ...) c(x[0], y[0])

#' @exportS3Method vctrs::vec_cast lifetimes.lifetimes
vec_cast.lifetimes.lifetimes <- function(x, to, ...) c(to[0], x)

# Equal rows, as in dplyr::distinct(). There is no order, as for sort().

#' @exportS3Method vctrs::vec_proxy_equal
vec_proxy_equal.lifetimes <- function(x, ...) {
  table <- lifetimes_table(x)
  table[is.na(x), ] <- NA
  as.data.frame(table)
}

#' @exportS3Method vctrs::vec_proxy_compare
vec_proxy_compare.lifetimes <- function(x, ...) refuse_arithmetic()

#' @exportS3Method vctrs::vec_proxy_order
vec_proxy_order.lifetimes <- vec_proxy_compare.lifetimes

# nolint end
