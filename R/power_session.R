# What a user's functions need from the session, to run in another process.
#
# A function travels with its enclosing environments, but not with the workspace
# or the search path. future has a search of its own, but in version 1.31 it
# misses names inside lists, environments, formulas and strings, and S3 methods.
# Worse, it can silently give a function the wrong variable of a name. It fails
# 10 of the 14 scripts in test-workers.R, so this search follows R's scoping
# instead. It runs only under a plan. It may send too much, which cannot change
# a result: each name gets the value that it has in the user's workspace.

functions_in <- function(x) {
  if (is.function(x)) list(x) else
    if (is.list(x)) do.call(c, lapply(unname(unclass(x)), functions_in))
}

# Returns the named `objects` that `functions` can reach in the workspace or on
# the search path, and the `namespaces` that hold methods for their classes.
session_needs <- function(functions) {
  found <- list2env(list(objects = list(), classes = character(),
                         scopes = list(), visited = list()))
  # A queue, since objects may nest more deeply than calls can.
  queue <- lapply(functions, reached, globalenv())
  while (length(queue) > 0) {
    queue <- do.call(c, lapply(queue, function(item) {
      look_inside(item$value, item$scope, found)
    }))
    if (length(queue) == 0) {
      queue <- follow_names(workspace_methods(found), globalenv(), found)
    }
  }
  list(objects = found$objects, namespaces = method_namespaces(found$classes))
}

# `scope` is where any names that `value` holds would be looked up.
reached <- function(value, scope) list(value = value, scope = scope)

# Returns what `value` leads to.
look_inside <- function(value, scope, found) {
  found$classes <- union(found$classes, oldClass(value))
  if (is.environment(environment(value)) && !is.null(value)) {
    scope <- environment(value)
    if (isNamespace(scope)) {
      return(list())
    }
  }
  extras <- attributes(value)
  extras[c("names", "row.names", "dimnames", "levels", "class", "srcref",
           ".Environment")] <- NULL
  parts <- c(extras, if (is.list(value) || is.expression(value)) {
    as.list(unclass(value))
  })
  is_plain <- vapply(parts, function(x) is.numeric(x) && !is.object(x), TRUE)
  c(lapply(unname(parts[!is_plain]), reached, scope),
    if (typeof(value) != "environment") {
      follow_names(names_in(value), scope, found)
    } else if (!identical(topenv(value, emptyenv()), value)) {
      follow_names(ls(value, all.names = TRUE), value, found)
    })
}

# The names that code reads from outside itself. A string counts, for get() and
# do.call(), but a long vector of them is data.
names_in <- function(x, bound = character()) {
  switch(typeof(x),
    # An S4 generic keeps its methods in `.MTable`.
    closure = c(names_in(call("function", formals(x), body(x))),
                if (isS4(x)) ".MTable"),
    character = if (length(x) <= 100) as.vector(unclass(x)),
    symbol = setdiff(as.character(x), bound),
    language = names_in_call(as.list(unclass(x)), bound)
  )
}

names_in_call <- function(parts, bound) {
  within <- function(parts, bound) unlist(lapply(parts, names_in, bound))
  if (!is.symbol(parts[[1]])) {
    return(within(parts, bound))
  }
  callee <- as.character(parts[[1]])
  arguments <- parts[-1]
  # `callee` is kept even if a local variable has that name, since R skips
  # variables that are not functions when it looks up a call.
  c(callee, switch(callee,
    "::" = , ":::" = NULL,
    "$" = , "@" = within(
      if (is_workspace(arguments[[1]])) arguments else arguments[1], bound
    ),
    "<-" = , "=" = c(
      setters_in(arguments[[1]]),
      within(if (is.call(arguments[[1]])) arguments else arguments[-1], bound)
    ),
    "function" = within(c(as.list(arguments[[1]]), arguments[2]),
                        c(bound, names(arguments[[1]]))),
    "{" = {
      assigned <- lapply(arguments, assigned_name)
      unlist(lapply(seq_along(arguments), function(i) {
        names_in(arguments[[i]], c(bound, unlist(assigned[seq_len(i - 1)])))
      }))
    },
    within(arguments, bound)
  ))
}

is_workspace <- function(code) {
  identical(code, quote(.GlobalEnv)) || identical(code, quote(globalenv()))
}

# `f(x) <- value` calls `f<-`.
setters_in <- function(target) {
  if (is.call(target) && length(target) > 1) {
    c(paste0(deparse(target[[1]]), "<-"), setters_in(target[[2]]))
  }
}

assigned_name <- function(code) {
  is_assignment <- is.call(code) && is.symbol(code[[1]]) &&
    as.character(code[[1]]) %in% c("<-", "=")
  if (is_assignment && is.symbol(code[[2]])) as.character(code[[2]])
}

# Returns the values of those `names` that have not been followed before.
follow_names <- function(names, scope, found) {
  names <- sub("^\\.\\.[0-9]+$", "...", names[can_be_name(names)])
  do.call(c, lapply(first_visits(names, scope, found), follow_name, scope,
                    found))
}

can_be_name <- function(x) {
  x <- as.character(x)
  !is.na(x) & nchar(x, "bytes") %in% 1:256 & validEnc(x) &
    Encoding(x) != "bytes"
}

first_visits <- function(names, scope, found) {
  at <- Position(function(known) identical(known, scope), found$scopes,
                 nomatch = length(found$scopes) + 1)
  if (at > length(found$scopes)) {
    found$scopes[[at]] <- scope
    found$visited[[at]] <- new.env(parent = emptyenv())
  }
  visited <- found$visited[[at]]
  names <- Filter(function(name) is.null(visited[[name]]), unique(names))
  for (name in names) visited[[name]] <- TRUE
  names
}

# The nearest binding of `name`. If that is not a function, also the nearest one
# that is, since a call would use that.
follow_name <- function(name, scope, found) {
  values <- list()
  for (home in homes_of(name, scope)) {
    value <- read_binding(name, home$environment)
    is_function <- length(value) == 1 && is.function(value[[1]])
    if (length(values) == 0 || is_function) {
      if (home$in_session) keep_object(name, value, found)
      values <- c(values, lapply(value, reached, scope))
    }
    if (is_function) break
  }
  values
}

# The environments that bind `name`, from `scope` outwards. The search ends at a
# package's own variable, since the worker has that already.
homes_of <- function(name, scope) {
  homes <- list()
  place <- "enclosure"
  while (!identical(scope, emptyenv()) && !identical(scope, baseenv())) {
    if (isNamespace(scope)) place <- "package"
    if (identical(scope, globalenv())) place <- "session"
    if (exists(name, scope, inherits = FALSE)) {
      if (place == "package") break
      homes[[length(homes) + 1]] <- list(environment = scope,
                                         in_session = place == "session")
    }
    scope <- parent.env(scope)
  }
  homes
}

# A list of the value, or an empty one for an argument that has none. Reading
# also evaluates a lazy argument here, where its variables exist.
read_binding <- function(name, home) {
  tryCatch(eval(as.call(list(list, as.symbol(name))), home),
           error = function(error) list())
}

keep_object <- function(name, value, found) {
  if (length(value) == 1 && !name %in% c(names(found$objects), "...")) {
    found$objects[name] <- value
  }
}

# Dispatch finds `generic.class` although no code names it.
workspace_methods <- function(found) {
  words <- c(unlist(lapply(found$visited, names)), found$classes)
  Filter(function(name) {
    is_named <- any(startsWith(name, paste0(words, "."))) ||
      any(endsWith(name, paste0(".", words)))
    is_named && exists(name, globalenv(), mode = "function", inherits = FALSE)
  }, grep(".", names(globalenv()), fixed = TRUE, value = TRUE))
}

method_namespaces <- function(classes) {
  classes <- setdiff(classes, c("data.frame", "factor", "formula", "function"))
  Filter(function(name) {
    any(getNamespaceInfo(name, "S3methods")[, 2] %in% classes)
  }, if (length(classes) > 0) setdiff(loadedNamespaces(), "base"))
}
