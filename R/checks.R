# Checks of arguments, and the limits past which a request is refused.

limits <- list(
  units = 1e7,
  counted_units = 1e15,
  terms = 200,
  units_if_quadratic = 5e4,
  replicates = 1e9,
  stored_replicates = 1e7,
  threads = 256,
  work = 1e13
)

bad_argument <- function(name, expected, value) {
  abort("bad_argument", "`", name, "` must be ", expected, ", not ",
        describe_value(value), ".",
        if (is.data.frame(value)) " Pass a data frame by name, as `data = `.")
}

is_numbers <- function(x, single) {
  is_plain_number(x) && length(x) > 0 && (!single || length(x) == 1) &&
    all(is.finite(x))
}

check_numbers <- function(x, name, expected, is_valid, single = TRUE) {
  if (!is_numbers(x, single) || !all(is_valid(x))) {
    bad_argument(name, expected, x)
  }
  as.double(x)
}

check_positive <- function(x, name, single = TRUE) {
  expected <- if (single) "one positive number" else "positive numbers"
  check_numbers(x, name, expected, function(x) x > 0, single)
}

check_probability <- function(x, name, single = TRUE) {
  expected <- paste(if (single) "one number" else "numbers", "between 0 and 1")
  check_numbers(x, name, expected, function(x) x > 0 & x < 1, single)
}

check_count <- function(x, name, least, most, single = TRUE) {
  expected <- paste(if (single) "one whole number" else "whole numbers",
                    "of at least", format_count(least))
  x <- check_numbers(x, name, expected, function(x) x >= least & x == round(x),
                     single)
  if (max(x) > most) {
    abort("too_large", "`", name, "` can be at most ", format_count(most),
          ", not ", format_count(max(x)), ".")
  }
  x
}

check_threads <- function(threads) {
  check_count(threads, "threads", 1, limits$threads)
}

check_flag <- function(x, name) {
  if (!isTRUE(x) && !isFALSE(x)) bad_argument(name, "TRUE or FALSE", x)
  isTRUE(x)
}

is_string <- function(x) {
  is.character(x) && length(x) == 1 && !is.na(x)
}

# Like match.arg(), with an error that names the argument.
check_choice <- function(x, name, choices) {
  if (identical(x, choices)) {
    return(choices[1])
  }
  found <- if (is_string(x)) pmatch(x, choices) else NA
  if (is.na(found)) bad_argument(name, list_words(quoted(choices), "or"), x)
  choices[found]
}

# `given` holds the names of arguments, with "" for one that has none.
check_known_arguments <- function(given, known, owner) {
  unknown <- setdiff(given, known)
  if (anyDuplicated(given) && length(unknown) == 0) {
    abort("bad_argument", "`", given[duplicated(given)][1], "` is given twice.")
  }
  if (length(unknown) == 0) {
    return(invisible())
  }
  if (unknown[1] == "") {
    abort("unknown_argument", owner, " was given an extra argument without ",
          "a name.", if ("data" %in% known) " A data frame goes in `data = `.")
  }
  abort("unknown_argument", owner, " has no argument `", unknown[1], "`.",
        suggest(unknown[1], known))
}

# Those of `names` that the call whose environment is `frame` was given.
# accept_pipe() lists in `.vacated` the arguments that it has moved away.
supplied <- function(names, frame) {
  Filter(function(name) !eval(call("missing", as.name(name)), frame),
         setdiff(names, frame$.vacated))
}

argument_names <- function(arguments) {
  if (is.null(names(arguments))) rep("", length(arguments)) else
    names(arguments)
}

suggest <- function(word, known) {
  distance <- drop(utils::adist(word, known, ignore.case = TRUE))
  if (any(distance <= min(2, nchar(word) / 2))) {
    paste0(" Did you mean `", known[which.min(distance)], "`?")
  }
}

# For a function whose `...` only makes the later arguments need their names.
check_dots_empty <- function(owner, frame = parent.frame(),
                             caller = sys.function(sys.parent())) {
  dots <- as.list(substitute(list(...), frame))[-1]
  check_known_arguments(argument_names(dots), names(formals(caller)), owner)
}

check_work <- function(work, remedy) {
  if (work > limits$work) {
    abort("too_large", "This request would take about ",
          format_number(work, 2), " steps, and the limit is ",
          format_number(limits$work), ". ", remedy)
  }
}

`%||%` <- function(x, otherwise) {
  if (is.null(x)) otherwise else x
}
