# Results by group, among which some groups may have none.

# Faults of one group's data that say nothing against the others'.
unanalysable <- paste0("agetest_", c(
  "too_few_failures", "all_zero", "no_exposure", "too_few_inspections",
  "undefined_statistic", "no_grid", "no_fit", "too_many_terms"
))

# Applies `analyse` to each sample. Groups give a list of class `class`, with
# the parent class of input_groups_class.R.
for_each_sample <- function(input, analyse, class = NULL) {
  groups <- names(input$samples)
  if (is.null(groups)) {
    return(analyse(input$samples[[1]], input$data_name))
  }
  faults <- list()
  results <- Map(function(sample, group) {
    name <- paste0(input$data_name, ": ", group)
    in_context(paste("In the group", group), tryCatch(
      analyse(sample, name),
      agetest_error = function(fault) {
        if (!inherits(fault, unanalysable)) stop(fault)
        faults[[group]] <<- fault
        unanalysed_group(fault, list(
          data.name = name, units = count_units(sample),
          failures = sum(sample$count[sample$upper < Inf]),
          missing = sample$missing
        ))
      }
    ))
  }, input$samples, groups)
  if (length(faults) == length(groups)) {
    refuse_all_groups(faults, describe_numeric_groups(input$numeric_groups))
  }
  values <- input$group_values
  if (!is.null(values)) rownames(values) <- groups
  structure(results, class = c(class, "agetest_groups"),
            data_name = input$data_name, ungrouped = input$ungrouped,
            group_values = values,
            numeric_groups = if (length(input$numeric_groups) > 0) {
              input$numeric_groups
            })
}

count_units <- function(sample) {
  if (is_repaired(sample)) length(unique(sample$id)) else
    join_spells(sample)$units
}

refuse_all_groups <- function(faults, hint = NULL) {
  fault <- faults[[1]]
  fault$message <- paste0("No group can be analysed. In the group ",
                          names(faults)[1], ": ", fault$message, " ", hint)
  stop(fault)
}

unanalysed_group <- function(fault, facts) {
  structure(c(list(reason = conditionMessage(fault), p.value = NA_real_),
              facts[c("data.name", "units", "failures", "missing")]),
            class = "unanalysed_group")
}

#' @export
print.unanalysed_group <- function(x, ...) {
  say(x$data.name, " was not analysed: ", x$reason)
  invisible(x)
}

is_analysed <- function(groups) {
  !vapply(groups, inherits, TRUE, "unanalysed_group")
}

analysed <- function(groups) {
  unclass(groups)[is_analysed(groups)]
}

# Stored results may lack the parent class, but all have this suffix.
is_grouped <- function(x) {
  endsWith(class(x)[1], "_groups")
}

# The same groups, of class `class`, with `transform` applied to each result.
map_groups <- function(groups, transform, class = NULL) {
  results <- Map(function(result, group) {
    if (inherits(result, "unanalysed_group")) result else
      in_context(paste("For", result[["data.name"]] %||% group),
                 transform(result))
  }, unclass(groups), names(groups))
  attributes(results) <- attributes(groups)
  structure(results, class = c(class, "agetest_groups"))
}

# The same for fitted `curves`. One that leaves `analyse` without an answer
# stops no other.
analyse_curves <- function(curves, analyse, class) {
  if (!is_grouped(curves)) {
    return(analyse(curves))
  }
  faults <- list()
  results <- map_groups(curves, function(curve) {
    tryCatch(analyse(curve), agetest_error = function(fault) {
      if (!inherits(fault, unanalysable)) stop(fault)
      faults[[curve$data.name]] <<- fault
      unanalysed_group(fault, curve)
    })
  }, class)
  if (length(faults) > 0 && !any(is_analysed(results))) {
    refuse_all_groups(faults)
  }
  results
}

# One data frame from those that `tabulate` gives for each group. A group that
# was not analysed has one row, and a column then holds its `reason`.
stack_groups <- function(groups, tabulate) {
  tables <- unclass(map_groups(groups, function(result) {
    as.data.frame(tabulate(result))
  }))
  is_done <- is_analysed(groups)
  columns <- unique(unlist(lapply(tables[is_done], names)))
  tables[!is_done] <- lapply(tables[!is_done], function(result) {
    counts <- intersect(c("units", "failures", "missing"), columns)
    list2DF(result[c(counts, "reason")])
  })
  rows <- rep(names(groups), vapply(tables, nrow, 0L))
  stacked <- stack_tables(tables, union(columns, if (!all(is_done)) "reason"))
  list2DF(c(list(group = as.character(rows)),
            group_columns(groups, rows, names(stacked)), stacked))
}

# Like rbind(), with NA where a table lacks one of the `columns`.
stack_tables <- function(tables, columns) {
  lapply(stats::setNames(nm = columns), function(name) {
    model <- Find(function(table) name %in% names(table), tables)[[name]]
    do.call(c, lapply(unname(tables), function(table) {
      table[[name]] %||% model[rep(NA_integer_, nrow(table))]
    }))
  })
}

# The grouping variables for the groups named in `rows`. A variable whose name
# is `taken` by the table gets a suffix.
group_columns <- function(groups, rows, taken) {
  values <- attr(groups, "group_values")
  positions <- match(rows, rownames(values))
  if (is.null(values) || anyNA(positions)) {
    return(NULL)
  }
  is_taken <- names(values) %in% c("group", taken)
  names(values)[is_taken] <- paste0(names(values)[is_taken], "_value")
  lapply(values, `[`, positions)
}

say_unanalysed <- function(groups) {
  for (group in names(groups)[!is_analysed(groups)]) {
    say(group, " was not analysed: ", groups[[group]]$reason)
  }
}

say_ungrouped <- function(groups) {
  count <- attr(groups, "ungrouped")
  if (count > 0) say(count_of(count, "row"), " dropped for a missing group.")
  say_each(describe_numeric_groups(attr(groups, "numeric_groups")))
}

describe_numeric_groups <- function(names) {
  if (length(names) > 0) {
    paste0("Each value of ", list_words(names), " was taken as a group. To ",
           "pool the groups, use `~ 1` with `adjust = ~ ",
           paste(names, collapse = " + "), "`.")
  }
}
