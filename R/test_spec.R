# Tests as values: the catalogue, and one test with its parameters.

#' The catalogue of tests
#'
#' Lists every test in the package. Wherever a function asks for a test, an
#' `id` from this list will do.
#'
#' @return A data frame with one row per test and these character columns:
#'   * `id`: `"class"` for a class's default method, else `"class:method"`.
#'   * `class`, `method`, `dual`: the ageing class, the method, and the name of
#'     the opposite class.
#'   * `parameter`: the name of the test's parameter, or `NA`.
#'   * `tail`: the tail of the statistic that indicates the class.
#'   * `null`: the null distributions on offer.
#'   * `source`: the literature.
#' @seealso [ageing_classes] for what the classes mean.
#' @examples
#' ageing_tests()[c("id", "dual", "null")]
#' @export
ageing_tests <- function() {
  tests <- declarations()
  column <- function(get) unname(vapply(tests, get, ""))
  data.frame(
    id = names(tests),
    class = column(function(test) test$class),
    method = column(function(test) test$method),
    dual = column(function(test) class_table[[test$class]]$dual),
    parameter = column(function(test) test$parameter %||% NA_character_),
    tail = column(function(test) test$tail),
    null = column(function(test) toString(nulls_on_offer(test))),
    source = column(function(test) test$source)
  )
}

#' One test with its parameters
#'
#' Fixes a test's parameters and direction, for [ageing_test()],
#' [power_study()] and the other functions that take a test.
#'
#' @section Published forms:
#' Some tests are invalid as their papers print them, and the package corrects
#' them. `published = TRUE` gives the printed form, to reproduce a paper:
#' * `ifr`, `nbu`, `nbuc`, `nbue`, `hnbue`: the lifetimes are not divided by
#'   their mean.
#' * `dlttf`: the same, and over all \eqn{n^2} pairs with a strict inequality.
#' * `bfr_t0:spacings`: the printed signs, in the data's unit.
#' * `nwbue`: the variance ignores that the mean is estimated.
#' * `idmttf`: the limit is Durbin's approximation, and the dual is the variant
#'   behind the paper's Tables 3 and 5.
#'
#' The first three depend on the unit of time, so [ageing_test()] refuses them.
#' Their null distributions are those of exponential lifetimes with mean 1.
#'
#' @param id String: an `id` from [ageing_tests()]. Or a `test_spec` or a
#'   [custom_test()], to change.
#' @param ... The test's parameter, by name: `b`, `s`, `r`, `tau` or `t0`.
#' @param alternative String: the class's name or `"class"`, the dual's name or
#'   `"dual"`, or `"two.sided"`.
#' @param published Logical: use the form that the source paper prints?
#' @return A list of class `test_spec`, with `id`, `parameters`, `alternative`
#'   and `published`.
#' @examples
#' test_spec("dlttf", s = 2.5)
#' test_spec("ifr:ttt", alternative = "dfr")
#' ageing_statistic(
#'   abs(darwin$difference) / 10, test_spec("dlttf", published = TRUE)
#' )
#' @export
test_spec <- function(id, ..., alternative = "class", published = FALSE) {
  if (missing(id)) {
    abort("bad_argument", "`id` is missing. Name a test from ageing_tests(), ",
          "as in test_spec(\"nbu\", published = TRUE).")
  }
  as_spec(id, list(...), if (!missing(alternative)) alternative,
          if (!missing(published)) published, name = "id")
}

# Arguments that are NULL keep the value that `test` has, or the default.
as_spec <- function(test, parameters = list(), alternative = NULL,
                    published = NULL, name = "test", other_arguments = NULL) {
  old <- if (inherits(test, "test_spec")) test else list(id = test)
  id <- if (is_custom(old)) old$id else find_id(old$id, name)
  declared <- declaration(replace(old, "id", id))
  check_known_arguments(
    argument_names(parameters),
    c(declared$parameter, "alternative", "published", other_arguments),
    paste("The test", quoted(id))
  )
  published <- published %||% parameters[["published"]] %||% old$published
  published <- check_flag(published %||% FALSE, "published")
  if (published && declared$printed == "none") {
    abort("bad_argument", "The test ", quoted(id), " has no published form.",
          if (declared$class == "bfr_t0") {
            " The paper's estimator is \"bfr_t0:spacings\"."
          })
  }
  alternative <- alternative %||% parameters[["alternative"]] %||%
    old$alternative %||% "class"
  spec <- if (is_custom(old)) old else structure(list(), class = "test_spec")
  spec[c("id", "parameters", "alternative", "published")] <- list(
    id, read_parameter(declared, c(parameters, old$parameters)),
    read_alternative(alternative, declared$class), published
  )
  spec
}

find_id <- function(id, name) {
  if (!is_string(id)) {
    bad_argument(name, "a test's id, a test_spec() or a custom_test()", id)
  }
  tests <- declarations()
  if (id %in% names(tests)) {
    return(id)
  }
  found <- match(id, vapply(tests, `[[`, "", "id"))
  if (is.na(found)) {
    abort("unknown_test", "`", name, "` must be an id from ageing_tests(), ",
          "not ", quoted(id), ".", suggest(id, names(tests)))
  }
  names(tests)[found]
}

read_parameter <- function(declared, given) {
  name <- declared$parameter
  if (is.null(name)) {
    return(list())
  }
  value <- given[[name]] %||% parameter_table[[name]]$default
  if (is.null(value)) {
    abort("bad_argument", "`", name, "` is required: give the age of interest,",
          " in the data's unit, chosen before you look at the data.")
  }
  stats::setNames(list(parameter_table[[name]]$check(value, name)), name)
}

read_alternative <- function(alternative, class) {
  dual <- class_table[[class]]$dual
  if (is.na(dual)) {
    check_choice(alternative, "alternative", c("class", "two.sided"))
    return("class")
  }
  choices <- c(class, "class", dual, "dual", "two.sided")
  chosen <- check_choice(alternative, "alternative", unique(choices))
  c("class", "class", "dual", "dual", "two.sided")[match(chosen, choices)]
}

declaration <- function(spec) {
  if (is_custom(spec)) declare_custom(spec) else declarations()[[spec$id]]
}

takes_age <- function(declared) {
  !is.null(declared$parameter) &&
    is.null(parameter_table[[declared$parameter]]$default)
}

depends_on_unit <- function(spec) {
  spec$published && declaration(spec)$printed == "unit"
}

# "lower", "upper" or "both".
rejecting_tail <- function(spec) {
  declared <- declaration(spec)
  if (!is.null(declared$locator)) {
    return("upper")
  }
  switch(spec$alternative,
    class = declared$tail,
    dual = setdiff(c("lower", "upper"), declared$tail),
    two.sided = "both"
  )
}

rejecting_sides <- function(spec) {
  tail <- rejecting_tail(spec)
  if (tail == "both") c("lower", "upper") else tail
}

statistic_name <- function(spec) {
  symbol <- declaration(spec)$symbol
  if (length(symbol) == 1) {
    return(symbol)
  }
  c(symbol, paste0("max(", toString(symbol), ")"))[side_number(spec) + 1]
}

alternative_words <- function(spec) {
  if (is_custom(spec)) {
    change <- c(lower = "smaller", upper = "larger", both = "larger or smaller")
    return(paste(spec$id, "is", change[[rejecting_tail(spec)]],
                 "than under a constant hazard"))
  }
  class <- class_table[[declaration(spec)$class]]
  switch(spec$alternative,
    class = class$words,
    dual = class$dual_words,
    two.sided = paste(class$words, "or", class$dual_words)
  )
}

test_title <- function(spec) {
  paste0(declaration(spec)$name, " test of exponentiality",
         if (spec$published) " (as published)")
}

#' @export
format.test_spec <- function(x, ...) {
  declared <- declaration(x)
  changed <- Filter(
    function(name) {
      !identical(x$parameters[[name]], parameter_table[[name]]$default)
    },
    names(x$parameters)
  )
  details <- c(
    vapply(changed, function(name) {
      paste(name, "=", format(x$parameters[[name]]))
    }, ""),
    switch(x$alternative,
      dual = class_table[[declared$class]]$dual,
      two.sided = "two-sided"
    ),
    if (x$published) "published"
  )
  paste0(x$id, if (length(details) > 0) paste0(" (", toString(details), ")"))
}

#' @export
print.test_spec <- function(x, ...) {
  say(format(x), ": ", test_title(x))
  say("alternative: ", alternative_words(x))
  for (name in names(x$parameters)) {
    say(name, " = ", format(x$parameters[[name]]))
  }
  invisible(x)
}
