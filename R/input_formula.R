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
  if (identical(get0("Surv", scope, "function"), loaded_surv())) {
    scope$Surv <- keeping_unit(loaded_surv())
  }
  environment(formula) <- scope
  frame <- stats::model.frame(formula, data, na.action = stats::na.pass)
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

dplyr_groups <- function(data) {
  if (inherits(data, "grouped_df")) {
    setdiff(names(attr(data, "groups")), ".rows")
  }
}

loaded_surv <- function() {
  if (isNamespaceLoaded("survival")) survival::Surv else NA
}

# Surv() keeps only the unit of its first argument, and converts none.
keeping_unit <- function(surv) {
  function(time, time2, ...) {
    if (missing(time2)) {
      return(surv(time, ...))
    }
    if (!inherits(time2, "difftime")) {
      return(surv(time, time2, ...))
    }
    unit <- units(time2)
    if (inherits(time, "difftime")) time <- as.double(time, units = unit)
    structure(surv(time, as.double(time2), ...),
              inputAttributes = list(time = list(units = unit)),
              censoring_level = levels(list(...)[[1]])[1])
  }
}

# What survival's strata() does for a model, whether or not it is attached.
plain_strata <- function(...) {
  variables <- list(...)
  variables <- variables[!argument_names(variables) %in%
                           c("na.group", "shortlabel", "sep")]
  interaction(lapply(variables, as_group), drop = TRUE, sep = ", ",
              lex.order = TRUE)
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
  if (!is.call(expression)) {
    return(invisible())
  }
  name <- sub("^.*::", "", short_deparse(expression[[1]]))
  remedy <- special_remedies[sub("^frailty\\..*", "frailty", name)]
  if (!is.na(remedy)) {
    abort("unsupported_term", where, " cannot hold ", name, "(). ", remedy)
  }
  for (part in Filter(is.call, as.list(expression)[-1])) {
    check_no_specials(part, where)
  }
}

# A factor, which keeps an NA that is a level, and shows value labels.
as_group <- function(column) {
  if (is.factor(column)) {
    levels(column)[is.na(levels(column))] <- "NA"
    return(column)
  }
  labels <- attr(column, "labels", exact = TRUE)
  if (is.null(names(labels))) {
    return(factor(column))
  }
  codes <- replace(as.vector(unclass(column)), is.na(column), NA)
  values <- sort(unique(codes))
  shown <- names(labels)[match(values, labels)]
  factor(codes, values,
         make.unique(ifelse(is.na(shown), as.character(values), shown)))
}

is_labelled <- function(column) {
  !is.null(names(attr(column, "labels", exact = TRUE)))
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
