# The parent class of all results by group. Each method applies the method of a
# single result to every group.

#' Results by group
#'
#' A formula such as `time ~ supplier`, a data frame grouped by dplyr, or
#' several values of `cause` give a named list with a result for each group.
#' Its class is that of one result followed by `_groups`, and its parent class
#' is `agetest_groups`.
#'
#' `x[[i]]` is one group's result, and `x[i]` keeps the class.
#' `as.data.frame()`, `predict()`, `quantile()`, `coef()`, `confint()`, `tidy()`
#' and `glance()` stack the groups' tables.
#'
#' The first column, `group`, is a label such as `"supplier = A"`. The grouping
#' variables follow, in their own types, so that the table joins back to the
#' data. A variable whose name the table already uses, such as `group` or `age`,
#' gets the suffix `_value`.
#'
#' A group that cannot be analysed, for example because it has too few failures,
#' has one row, and the column `reason` says why.
#'
#' @param x,object Results by group.
#' @param i Numbers, names or logical values: the groups to keep.
#' @param row.names,optional Ignored.
#' @param parm,level,... Passed to the method for each group's result.
#' @return `[` and `summary()` return results by group, `nobs()` a number for
#'   each group, `vcov()` a matrix for each, and `logLik()` the total of those
#'   that were analysed. The others return a data frame.
#' @examples
#' pumps <- data.frame(hours = aarset$time, line = rep(1:2, 25))
#' by_line <- ifr_test(hours ~ line, data = pumps, method = "ttt")
#' as.data.frame(by_line)
#' by_line["line = 2"]
#' @name agetest_groups
#' @evalNamespace methods_for_stored_groups()
NULL

#' @rdname agetest_groups
#' @export
`[.agetest_groups` <- function(x, i) {
  positions <- stats::setNames(seq_along(x), names(x))[i]
  if (anyNA(positions)) {
    bad_argument("i", paste("among the groups", list_words(quoted(names(x)))),
                 i)
  }
  kept <- unclass(x)[positions]
  attributes(kept) <- replace(attributes(x), "names", list(names(kept)))
  kept
}

#' @export
print.agetest_groups <- function(x, ...) {
  for (result in analysed(x)) {
    print(result, ...)
    cat("\n")
  }
  say_unanalysed(x)
  say_ungrouped(x)
  if (any(is_analysed(x))) {
    say("The confidence holds for each group separately.")
  }
  invisible(x)
}

#' @rdname agetest_groups
#' @export
as.data.frame.agetest_groups <- function(x, row.names = NULL, optional = FALSE,
                                         ...) {
  stack_groups(x, function(result) as.data.frame(result, ...))
}

#' @rdname agetest_groups
#' @export
predict.agetest_groups <- function(object, ...) {
  stack_groups(object, function(result) stats::predict(result, ...))
}

#' @rdname agetest_groups
#' @export
quantile.agetest_groups <- function(x, ...) {
  stack_groups(x, function(result) stats::quantile(result, ...))
}

#' @rdname agetest_groups
#' @export
coef.agetest_groups <- function(object, ...) {
  stack_groups(object, function(result) {
    values <- stats::coef(result, ...)
    data.frame(term = names(values), estimate = unname(values))
  })
}

#' @rdname agetest_groups
#' @export
confint.agetest_groups <- function(object, parm, level, ...) {
  given <- mget(supplied(c("parm", "level"), environment()), environment())
  stack_groups(object, function(result) {
    limits <- do.call(stats::confint, c(list(result), given, list(...)))
    data.frame(term = rownames(limits), lower = limits[, 1],
               upper = limits[, 2])
  })
}

#' @rdname agetest_groups
#' @export
vcov.agetest_groups <- function(object, ...) {
  lapply(analysed(object), stats::vcov, ...)
}

#' @rdname agetest_groups
#' @export
logLik.agetest_groups <- function(object, ...) {
  own <- lapply(analysed(object), stats::logLik, ...)
  total <- function(name) sum(vapply(own, attr, 0, name))
  structure(sum(unlist(own)), df = total("df"), nobs = total("nobs"),
            class = "logLik")
}

#' @rdname agetest_groups
#' @export
nobs.agetest_groups <- function(object, ...) {
  vapply(analysed(object), stats::nobs, 0)
}

#' @rdname agetest_groups
#' @export
summary.agetest_groups <- function(object, ...) {
  summaries <- map_groups(object, function(result) summary(result, ...))
  kind <- unlist(lapply(analysed(summaries), class))[1]
  structure(summaries, class = c(sprintf("%s_groups", kind), class(summaries)))
}
