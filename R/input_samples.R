# Reads the arguments that describe the data, and splits them into samples: one,
# or one for each group and failure mode.

data_arguments <- c("x", "data", "subset", "na.action", "weights", "id",
                    "cause", "adjust", "rounding", "resolution")

# `frame` is the environment of the user's call. Returns a list of `samples`,
# named if they are groups, `data_name`, the count of `ungrouped` rows, and any
# `numeric_groups`: the numeric variables whose values were taken as groups.
# Groups also have `group_values`, a data frame with a row for each sample.
#
# Failure modes need a `cause`, unless `whole_unit`. Then every mode is a
# failure, and the samples keep `mode` and `modes` for select_cause(). A log of
# repairs is refused unless the caller `takes_repairs`, and so is a grouping
# variable with more than `most_levels`.
read_samples <- function(frame, whole_unit = FALSE, takes_repairs = FALSE,
                         most_levels = Inf) {
  check_call_dots(frame)
  given <- supplied(intersect(data_arguments, names(frame)), frame)
  if (!"x" %in% given) abort("bad_argument", "`x` is missing: give lifetimes.")
  value_of <- function(name) if (name %in% given) frame[[name]]
  data <- value_of("data")
  is_formula <- inherits(frame$x, "formula")
  if (!is_formula) check_no_formula_arguments(given, value_of("adjust"))
  table <- if (is_formula) read_formula(frame$x, data) else
    list(response = frame$x, name = short_deparse(substitute(x, frame)))
  column_of <- function(name) if (name %in% given) look_up(name, frame, data)

  records <- read_records(table$response, column_of("weights"), column_of("id"))
  records <- state_rounding(records, frame$rounding %||% "none",
                            column_of("resolution"))
  if (!is.null(value_of("adjust"))) {
    records <- add_covariates(records, frame$adjust, data)
  }
  chosen <- if ("subset" %in% given) {
    eval(substitute(subset, frame), data, environment(frame$x))
  }
  if (!is.null(chosen)) chosen <- subset_rows(chosen, length(records$lower))
  check_log(records, table$groups, chosen, takes_repairs,
            Filter(function(name) !is.null(column_of(name)),
                   c("weights", "id")))
  if (!is.null(chosen)) records <- take_rows(records, chosen)
  check_levels(table, records, most_levels)
  check_meaning(records, table)
  if (is_formula) {
    records <- mark_omitted(records, table, value_of("na.action"))
  }
  causes <- read_causes(value_of("cause"), records, whole_unit)
  split_samples(add_returns(records), table, causes, "adjust" %in% names(frame))
}

# With more levels than this, one for nearly every unit is a serial number.
many_levels <- 500

# Counts the levels of each grouping variable, before anything is split by it.
# Numbers get their own advice from check_groups().
check_levels <- function(table, records, most) {
  units <- sum(records$count, records$returns, na.rm = TRUE)
  for (name in setdiff(names(table$groups), table$declared)) {
    column <- table$groups[[name]]
    count <- if (is.numeric(column) && most == Inf) 0 else
      length(unique(column[records$positions]))
    limit <- min(max(many_levels, units / 2), if (!is.numeric(column)) most)
    if (count > limit) {
      abort("too_large", "`", name, "` has ", format_count(count), " distinct ",
            "values, and the right of the formula takes each as a group",
            if (count > most) paste(". At most", most,
                                    "groups can be compared"),
            ". If it names the units, leave it out.")
    }
  }
}

check_no_formula_arguments <- function(given, adjust) {
  misplaced <- intersect(c(if (is.null(adjust)) "data", "subset", "na.action"),
                         given)
  if (length(misplaced) > 0) {
    abort("bad_argument", "`", misplaced[1], "` works only when `x` is a ",
          "formula, such as `time ~ 1`.")
  }
}

short_deparse <- function(expression) {
  text <- deparse(expression, width.cutoff = 70, nlines = 2)
  paste0(text[1], if (length(text) > 1) "...")
}

# An argument that may name columns of `data`. One that names none keeps the
# caller's scope, so that it can be passed on by another function.
look_up <- function(name, frame, data) {
  expression <- eval(call("substitute", as.name(name)), frame)
  if (!inherits(frame$x, "formula") && is.null(data)) {
    return(frame[[name]])
  }
  in_data <- function(...) {
    eval(expression, data, environment(frame$x) %||% environment(frame$adjust))
  }
  if (any(all.vars(expression) %in% names(data))) in_data() else
    tryCatch(frame[[name]], error = in_data)
}

subset_rows <- function(subset, count) {
  if (is.logical(subset) && length(subset) == count) {
    return(which(subset))
  }
  # A column of 0 and 1 must not pass for row numbers.
  if (!is_numbers(subset, FALSE) || !all(abs(subset) %in% seq_len(count)) ||
        anyDuplicated(subset)) {
    bad_argument("subset", "one logical value per row, or distinct row numbers",
                 subset)
  }
  seq_len(count)[subset]
}

# Rows that `na.action` leaves out become missing ones, so that they are
# counted.
mark_omitted <- function(records, table, na_action) {
  na_action <- match.fun(na_action %||% getOption("na.action") %||% "na.omit")
  # This is what happens to missing values anyway.
  if (identical(na_action, stats::na.omit)) {
    return(records)
  }
  response <- if (is.null(dim(table$response))) {
    table$response[records$positions]
  } else {
    table$response[records$positions, , drop = FALSE]
  }
  frame <- list2DF(stats::setNames(list(records$lower), table$response_name))
  frame[[1]] <- response
  extras <- c(table$groups[records$positions, , drop = FALSE],
              records$covariates,
              list(`(weights)` = records$count, `(id)` = records$id))
  for (name in names(extras)) frame[[name]] <- extras[[name]]
  records$lower[!rownames(frame) %in% rownames(na_action(frame))] <- NA
  records
}

split_samples <- function(records, table, causes, has_adjust) {
  input <- list(data_name = table$name, ungrouped = 0)
  samples <- if (length(table$groups) == 0) {
    list(complete_rows(records))
  } else {
    is_counted <- is.na(records$count) | records$count > 0
    groups <- table$groups[records$positions[is_counted], , drop = FALSE]
    groups <- without_empty_rows(groups, is.na(records$lower[is_counted]))
    # With no `adjust` to offer, numbers can only be meant as names.
    if (has_adjust) {
      input$numeric_groups <- check_groups(
        groups[setdiff(names(groups), table$declared)]
      )
    }
    group <- group_of(groups)
    input$ungrouped <- sum(is.na(group))
    input$group_values <- groups[match(levels(group), group), , drop = FALSE]
    lapply(split(which(is_counted), group), function(rows) {
      complete_rows(take_rows(records, rows))
    })
  }
  if (length(samples) == 0) {
    abort("too_few_failures", "No rows are left to test.")
  }
  input$samples <- if (length(causes) > 0) split_causes(samples, causes) else
    samples
  input$group_values <- with_causes(input$group_values, causes)
  input
}

# A sheet's empty rows have the text "" as their group, but are not a group.
without_empty_rows <- function(groups, is_missing) {
  if (any(is_missing)) {
    for (name in names(Filter(is_text, groups))) {
      is_blank <- trimws(groups[[name]][is_missing]) %in% ""
      groups[[name]][which(is_missing)[is_blank]] <- NA
    }
  }
  groups
}

split_causes <- function(samples, causes) {
  do.call(c, lapply(causes, function(cause) {
    own <- lapply(samples, select_cause, cause)
    if (length(causes) > 1) {
      names(own) <- paste0("cause = ", cause, if (!is.null(names(own))) ", ",
                           names(own))
    }
    own
  }))
}

with_causes <- function(values, causes) {
  if (length(causes) > 1) {
    size <- max(NROW(values), 1)
    rows <- rep(seq_len(size), length(causes))
    values <- c(list(cause = rep(causes, each = size)),
                values[rows, , drop = FALSE])
  }
  if (!is.null(values)) list2DF(as.list(values))
}

# The fields of records that have a value for each row. Where the data can tell,
# `in_service` marks the units that are still working, and not retired.
row_fields <- c("entry", "lower", "upper", "count", "positions", "mode", "id",
                "steps", "pattern", "continues", "in_service", "age_now",
                "reported")

take_rows <- function(records, rows) {
  own <- intersect(row_fields, names(records))
  records[own] <- lapply(records[own], `[`, rows)
  records$covariates <- records$covariates[rows, , drop = FALSE]
  records
}

# Drops the rows that stand for no unit, and counts the `missing` ones.
complete_rows <- function(records) {
  columns <- c(records[intersect(row_fields, names(records))],
               records$covariates)
  records$missing <- 0
  if (any(vapply(columns, anyNA, TRUE))) {
    is_complete <- do.call(stats::complete.cases, unname(columns))
    lost <- records$count[!is_complete]
    records$missing <- sum(lost, is.na(lost), na.rm = TRUE)
    records <- take_rows(records, which(is_complete))
  }
  if (min(records$count, 1) == 0) {
    records <- take_rows(records, which(records$count > 0))
  }
  records
}
