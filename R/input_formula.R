# Reads a formula: the lifetimes on its left, and the groups on its right.

# Returns the `response`, a data frame of `groups`, and their names.
# `declared` names the groups that come from dplyr::group_by().
read_formula <- function(formula, data) {
  if (length(formula) != 3) {
    abort("bad_argument", "The formula needs the lifetimes on its left, as in ",
          "`time ~ 1` or `Surv(time, status) ~ group`.")
  }
  check_no_specials(formula[[3]], "The right of the formula")
  scope <- new.env(parent = environment(formula) %||% globalenv())
  if (!exists("strata", scope, mode = "function")) scope$strata <- plain_strata
  guard_surv(formula, scope)
  environment(formula) <- scope
  frame <- withCallingHandlers(
    stats::model.frame(formula, data, na.action = stats::na.pass),
    error = function(fault) check_columns(formula, data)
  )
  in_terms <- attr(attr(frame, "terms"), "factors")
  groups <- frame[if (length(in_terms) > 0) which(rowSums(in_terms) > 0)]
  declared <- dplyr_groups(data)
  added <- if (length(declared) > 0) {
    as.list(data)[setdiff(declared, names(groups))]
  }
  groups <- list2DF(c(added, groups), nrow(frame))
  if (!all(vapply(groups, function(column) is.null(dim(column)), TRUE))) {
    abort("bad_argument", "The right of the formula must be 1 or grouping ",
          "variables. Covariates go in `adjust`.")
  }
  # Taking rows can lose the labels.
  has_labels <- vapply(groups, is_labelled, TRUE)
  groups[has_labels] <- lapply(groups[has_labels], as_group)
  list(response = frame[[1]], groups = groups, response_name = names(frame)[1],
       declared = declared,
       name = paste0(names(frame)[1], if (ncol(groups) > 0) " by ",
                     list_words(names(groups))))
}

# When a formula cannot be evaluated, looks for a variable that the data lack.
check_columns <- function(formula, data) {
  if (!is.data.frame(data) || ncol(data) == 0) {
    return(invisible())
  }
  columns <- names(data)
  used <- variable_names(formula, c("function", "with"))
  for (name in setdiff(used, columns)) {
    # A slip for a column named `Time` finds the function time().
    is_slip <- is.function(get0(name, environment(formula))) &&
      tolower(name) %in% tolower(columns)
    if (is_slip || !exists(name, environment(formula))) {
      abort("unknown_column", "`data` has no column `", name, "`.",
            suggest(name, columns) %||% describe_import(name, data))
    }
  }
}

# The usual ways in which importing a file loses the names of its columns.
describe_import <- function(name, data) {
  columns <- names(data)
  top <- unlist(lapply(utils::head(data, 20), as.character))
  if (length(columns) == 1 && grepl(name, columns, fixed = TRUE)) {
    paste0(" It has one column, `", columns, "`, so the file may separate its ",
           "cells by semicolons or tabs. Read it with read.csv2() or ",
           "read.delim().")
  } else if (tolower(name) %in% tolower(clean_text(top))) {
    paste(" That name is in one of its first rows, so the file may have titles",
          "above its header. Read it with `skip = `.")
  } else {
    paste0(" It has ", list_words(c(
      paste0("`", utils::head(columns, 8), "`"),
      if (length(columns) > 8) paste(length(columns) - 8, "more")
    )), ".")
  }
}

dplyr_groups <- function(data) {
  if (inherits(data, "grouped_df")) {
    setdiff(names(attr(data, "groups")), ".rows")
  }
}

# Makes each way to name Surv() in the formula find careful_surv() instead.
# Surv() forgets a time's unit and a status's missing codes, so they must be
# read before it runs. `scope` serves only to evaluate this formula. It has a
# `::` of its own, since `survival::Surv` would bypass a masked name.
guard_surv <- function(formula, scope) {
  guarded <- function(value) {
    is_surv <- is.function(value) && isNamespaceLoaded("survival") &&
      identical(value, survival::Surv)
    if (is_surv) careful_surv else value
  }
  for (name in called_names(formula[[2]])) {
    found <- get0(name, scope, "function")
    if (!identical(guarded(found), found)) scope[[name]] <- careful_surv
  }
  scope$`::` <- function(package, name) {
    guarded(getExportedValue(as.character(substitute(package)),
                             as.character(substitute(name))))
  }
}

# Surv() strips the class from its times and converts no unit, so that is done
# here first. With two arguments and no `type`, the second is the status.
careful_surv <- function(time, time2, event, type, ...) {
  arguments <- mget(supplied(c("time", "time2", "event", "type"),
                             environment()), environment())
  has_two_times <- !missing(time2) &&
    (!missing(event) || identical(arguments$type, "interval2"))
  times <- c("time", if (has_two_times) "time2")
  place <- if (!missing(event)) "event" else if (!has_two_times) "time2"
  if (isTRUE(place %in% names(arguments)) && is_labelled(arguments[[place]])) {
    arguments[[place]] <- read_numbers(arguments[[place]], "status")$values
  }
  status <- if (!is.null(place)) arguments[[place]]
  check_surv_arguments(arguments[times], status, arguments$type)
  ages <- lapply(times, function(name) {
    # An open end of an interval may be a column of NA.
    own <- arguments[[name]]
    read_numbers(if (is_empty_column(own)) as.double(own) else own, name)
  })
  units <- unlist(lapply(ages, `[[`, "unit"))
  unit <- units[length(units)]
  arguments[times] <- lapply(ages, convert_ages, unit)
  # Names keep the data out of any message from Surv().
  call <- lapply(stats::setNames(nm = names(arguments)), as.name)
  made <- eval(as.call(c(quote(survival::Surv), call, list(...))), arguments)
  has_modes <- !is.null(attr(made, "states"))
  structure(made, censoring_level = if (has_modes) levels(as.factor(status))[1],
            inputAttributes = list(time = list(units = unit),
                                   time2 = list(units = unit)))
}

check_surv_arguments <- function(times, status, type) {
  if (any(vapply(times, inherits, TRUE, c("Date", "POSIXt")))) {
    abort("bad_type", "Surv() takes ages, not dates. For start and end dates, ",
          "use lifetimes_from_dates().")
  }
  if (any(vapply(times, is_text, TRUE)) ||
        (is.character(status) && !identical(type, "mstate"))) {
    abort("bad_type", "Surv() cannot read text. Use ",
          "`lifetimes(time, status, failed = )`, where `failed` names the ",
          "values that mean failure.")
  }
}

# What survival's strata() does for a model, whether or not it is attached.
plain_strata <- function(..., na.group = FALSE, shortlabel, sep) {
  variables <- lapply(list(...), function(column) {
    column <- as_group(column)
    if (na.group) as_group(addNA(column, ifany = TRUE)) else column
  })
  interaction(variables, drop = TRUE, sep = ", ", lex.order = TRUE)
}

special_remedies <- c(
  cluster = paste("The p-values assume independent units. If the clusters",
                  "differ in their hazard, use `adjust = ~ strata(...)`."),
  frailty = "Give each cluster its own hazard, with `adjust = ~ strata(...)`.",
  tt = "Give a covariate that changes with age on start-stop rows.",
  pspline = "Use a spline without a penalty, such as `adjust = ~ ns(x, 3)`.",
  ridge = "Give the covariates to `adjust`, which has no penalty.",
  offset = "Give the variable to `adjust`, which estimates its effect."
)

check_no_specials <- function(expression, where) {
  for (call in Filter(is.call, parts_of(expression))) {
    name <- sub("^.*::", "", short_deparse(call[[1]]))
    remedy <- special_remedies[sub("^frailty\\..*", "frailty", name)]
    if (!is.na(remedy)) {
      abort("unsupported_term", where, " cannot hold ", name, "(). ", remedy)
    }
  }
}

# A factor, which keeps an NA that is a level, and shows value labels.
as_group <- function(column) {
  if (is.factor(column)) {
    levels(column)[is.na(levels(column))] <- "NA"
    return(column)
  }
  labels <- attr(column, "labels", exact = TRUE)
  if (!is_labelled(column)) {
    return(factor(column))
  }
  codes <- replace(as.vector(unclass(column)), is_missing_code(column), NA)
  values <- sort(unique(codes))
  shown <- as.character(names(labels))[match(values, labels)]
  factor(codes, values,
         make.unique(ifelse(is.na(shown), as.character(values), shown)))
}

is_labelled <- function(column) {
  !is.null(names(attr(column, "labels", exact = TRUE))) ||
    inherits(column, "haven_labelled_spss")
}

group_of <- function(groups) {
  labelled <- Map(function(column, name) {
    column <- as_group(column)
    levels(column) <- sprintf("%s = %s", name, levels(column))
    column
  }, groups, names(groups))
  interaction(unname(labelled), drop = TRUE, sep = ", ", lex.order = TRUE)
}

# Returns the names of the variables that may have been meant as covariates.
check_groups <- function(groups) {
  numbers <- Filter(function(column) {
    is.numeric(unclass(column)) && !is.factor(column)
  }, groups)
  counts <- vapply(numbers, function(x) length(unique(x[!is.na(x)])), 0)
  for (name in names(counts)[counts > 10]) {
    signal <- if (counts[[name]] > nrow(groups) / 3) abort else warn
    signal("continuous_group", "`", name, "` has ",
           format_count(counts[[name]]), " distinct values, and the right of ",
           "the formula takes each as a group. To allow for its effect, use ",
           "`~ 1` with `adjust = ~ ", name, "`. For groups, use cut() or ",
           "factor().")
  }
  names(counts)[counts > 2]
}
