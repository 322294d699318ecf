# Looks through the code of a formula. One of many terms is deeply nested, so
# nothing here recurses.

# `code` and all that it holds, in the order written. `inside` gives the parts
# of a call that are looked into.
parts_of <- function(code, inside = as.list) {
  found <- list()
  waiting <- list(code)
  while (length(waiting) > 0) {
    found <- c(found, waiting[1])
    waiting <- c(if (is.call(waiting[[1]])) inside(waiting[[1]]), waiting[-1])
  }
  unname(found)
}

# Like all.vars(), but `a$b` uses only `a`, and `pkg::f` uses nothing. Nor does
# a call to one of the functions `closed`.
variable_names <- function(code, closed = NULL) {
  parts <- parts_of(code, function(call) {
    head <- short_deparse(call[[1]])
    parts <- as.list(call)
    if (head %in% c("::", ":::", closed)) NULL else
      if (head %in% c("$", "@")) parts[2] else
        if (is.name(call[[1]])) parts[-1] else parts
  })
  setdiff(vapply(Filter(is.name, parts), as.character, ""), c("", "."))
}

# The functions that `code` calls by a bare name.
called_names <- function(code) {
  heads <- lapply(Filter(is.call, parts_of(code)), `[[`, 1)
  unique(vapply(Filter(is.name, heads), as.character, ""))
}
