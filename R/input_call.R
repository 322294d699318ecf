# Looks at the user's call: for a piped data frame, and for stray arguments.

# Lets a function be called as `d |> f(formula, ...)`. Call it before using any
# argument. It moves the data frame from `x` to `data`, and each argument that
# has no name one place forward, so that the function carries on as if called
# as `f(formula, ..., data = d)`. No argument is evaluated twice.
#
# The last place that the move empties gets its default back, but missing()
# cannot see that: ask supplied() about arguments that come before the dots.
#
# `up` is how many calls lie between the user's call and this one.
accept_pipe <- function(up = 1) {
  frame <- parent.frame(up)
  if (length(supplied("x", frame)) == 0 || !is.data.frame(frame$x)) {
    return(invisible())
  }
  definition <- sys.function(sys.parent(up))
  call <- match.call(function(...) NULL, sys.call(sys.parent(up)),
                     envir = parent.frame(up + 1))
  is_named <- argument_names(as.list(call)) != ""
  named <- names(match.call(definition, call[c(1, which(is_named))]))
  if (any(c("x", "data") %in% named)) {
    return(invisible())
  }
  places <- setdiff(names(formals(definition)), named)
  places <- places[seq_len(match("...", places, length(places)))]
  if (inherits(unnamed_argument(places[2], frame)[[1]], "formula")) {
    data <- frame$x
    shift_arguments(places, frame, definition)
    frame$data <- data
  }
  invisible()
}

# What was given at `place`, in a list, or NULL. Of the dots, that is the first
# argument without a name.
unnamed_argument <- function(place, frame) {
  if (place == "...") {
    frame <- split_dots(frame)
    place <- ".first"
  }
  if (length(supplied(place, frame)) > 0) list(frame[[place]])
}

split_dots <- function(frame) {
  eval(quote((function(.first, ...) environment())(...)), frame)
}

# Gives each of `places` the argument of the next.
shift_arguments <- function(places, frame, definition) {
  values <- c(lapply(places[-1], unnamed_argument, frame), list(NULL))
  defaults <- formals(definition)
  for (i in seq_along(places)) {
    if (places[i] == "...") {
      frame[["..."]] <- split_dots(frame)[["..."]]
    } else if (is.null(values[[i]])) {
      frame$.vacated <- c(frame$.vacated, places[i])
      if (identical(defaults[[places[i]]], substitute())) {
        assign(places[i], substitute(), frame)
      } else {
        do.call(delayedAssign,
                list(places[i], defaults[[places[i]]], frame, frame))
      }
    } else {
      assign(places[i], values[[i]][[1]], frame)
    }
  }
}

# Refuses what is left in the dots of the call whose environment is `frame`.
check_call_dots <- function(frame) {
  if (!"..." %in% names(frame) || eval(quote(...length()), frame) == 0) {
    return(invisible())
  }
  definition <- do.call(sys.function, list(), envir = frame)
  # The dots after a test hold its parameters.
  if (!"test" %in% names(formals(definition))) {
    head <- do.call(sys.call, list(), envir = frame)[[1]]
    owner <- if (is.function(head)) "This function" else
      paste0(short_deparse(head), "()")
    check_dots_empty(owner, frame, definition)
  }
}
