# The units that a forecast is for: those of the data, or the user's own.
#
# A fleet has the `age` and `count` of each row, the `covariates` of each kind
# of unit, and each row's `kind`. Its `table` is what the user is shown of the
# rows.

# The rows of `sample` whose units are still in service, in the data's unit.
units_in_service <- function(sample) {
  is_working <- sample$upper == Inf
  if (!is.null(sample$in_service)) is_working <- is_working & sample$in_service
  if (!is.null(sample$mode)) is_working <- is_working & sample$mode == 0
  if (!is.null(sample$id)) {
    by_age <- order(sample$lower, decreasing = TRUE)
    is_working[by_age[duplicated(sample$id[by_age])]] <- FALSE
  }
  rows <- which(is_working)
  count <- sample$count[rows]
  # A shipment may still be to come.
  wait <- pmin(sample$age_now[rows] %||% 0, 0)
  list(row = sample$positions[rows], id = sample$id[rows],
       age = sample$lower[rows] * (sample$scale %||% 1) + wait,
       count = if (any(count != 1)) count, pattern = sample$pattern[rows],
       is_recorded = !is.null(sample$in_service))
}

# What a curve keeps for a forecast.
observed_fleet <- function(observed) {
  sample <- observed$sample
  fleet <- sample[["fleet"]] %||% units_in_service(sample)
  c(fleet, list(terms = sample$patterns,
                history = failure_history(sample, fleet$age)),
    if (!is.null(sample[["warranty"]])) {
      list(warranty = c(sample$warranty, reported = sum(sample$reported)))
    })
}

# The running total of `failures` at some times `ago`. Ages tell those times
# only if a reader knew the dates, or if all the survivors have one age.
failure_history <- function(sample, ages, most = 200) {
  now <- sample$age_now %||% if (length(ages) > 0 && min(ages) == max(ages)) {
    ages[1]
  }
  if (is.null(now) || !any(sample$upper < Inf)) {
    return(NULL)
  }
  ago <- now - sample$upper * sample$scale
  if (is.null(sample$age_now) && any(ago < 0 & ago > -Inf)) {
    return(NULL)
  }
  rows <- order(-ago)[seq_len(sum(ago > -Inf))]
  ago <- pmax(ago[rows], 0)
  kept <- which(c(diff(ago) < 0, TRUE))
  kept <- kept[unique(round(seq(1, length(kept), length.out = most)))]
  list(ago = c(max(now - sample$entry * sample$scale), ago[kept]),
       failures = c(0, cumsum(sample$count[rows])[kept]))
}

default_fleet <- function(curve) {
  kept <- curve[["fleet"]] %||%
    abort("no_fleet", "This curve did not keep the units in service. Give ",
          "them as `fleet`, or fit it again.")
  size <- length(kept$age)
  count <- kept$count %||% rep(1, size)
  kind <- kept$pattern %||% rep(1L, size)
  covariates <- kept$covariates %||%
    pattern_covariates(curve$adjustment, kept$terms)
  is_known <- !is.na(rowSums(covariates))[kind]
  rows <- which(is_known & count > 0)
  table <- list(row = kept$row, id = kept$id, age = kept$age, count = count)
  table <- list2DF(lapply(Filter(Negate(is.null), table), `[`, rows))
  list(age = table$age, count = table$count, kind = kind[rows],
       covariates = covariates, table = table, left_out = sum(count[!is_known]),
       joined = kept$joined, lag = kept$warranty$lag,
       reported = kept$warranty$reported,
       source = if (kept$is_recorded) "in_service" else "survivors")
}

# NA for the patterns that the fit left out, as it does a level with no failure.
pattern_covariates <- function(adjustment, patterns) {
  if (is.null(adjustment)) {
    return(matrix(0, 1, 0))
  }
  is_fitted <- Reduce(`&`, Map(`%in%`, patterns[names(adjustment$levels)],
                               adjustment$levels), rep(TRUE, nrow(patterns)))
  coded <- coded_covariates(adjustment, patterns[is_fitted, , drop = FALSE])
  covariates <- matrix(NA_real_, nrow(patterns), ncol(coded$covariates))
  covariates[is_fitted, ] <- coded$covariates
  covariates[which(is_fitted)[rowSums(coded$is_unknown) > 0], ] <- NA
  covariates
}

# Columns with these names may well be counts.
count_words <- "^(n|no|num|number|qty|quantity|units|freq|frequency|weights?)$"

# The name of the column that counts units, or NULL. `taken` names the variables
# that a curve uses.
count_column <- function(names, taken) {
  others <- setdiff(names, taken)
  own <- c(intersect("count", names), others[is_word(others, "^counts?$")])
  alike <- others[is_word(others, count_words)]
  if (length(own) == 0 && length(alike) > 0) {
    abort("bad_argument", "`fleet` has the column `", alike[1], "`, but no ",
          "`count`. If it counts the units in each row, rename it. If not, ",
          "add `count = 1`.")
  }
  if (length(own) > 0) own[1]
}

# The user's `fleet` as a plain data frame, with a `count`.
check_fleet <- function(fleet, taken = NULL) {
  if (!is.data.frame(fleet) || nrow(fleet) == 0) {
    abort("bad_argument", "`fleet` must be a data frame with the column `age` ",
          "and at least one row, not ", if (is.data.frame(fleet))
            "an empty one" else describe_value(fleet), ".")
  }
  if (!"age" %in% names(fleet)) {
    abort("bad_argument", "`fleet` must have the column `age`: each unit's ",
          "age now.", suggest("age", names(fleet)))
  }
  fleet <- as.data.frame(fleet)
  refuse <- function(values, is_bad, name, expected) {
    if (any(is_bad)) {
      abort("bad_argument", "`", name, "` in `fleet` must be ", expected,
            ", but has ", describe_offenders(values, is_bad), ".")
    }
  }
  age <- read_numbers(fleet[["age"]], "fleet$age")$values
  refuse(age, !is.finite(age), "age", "finite numbers")
  name <- count_column(names(fleet), taken)
  count <- read_numbers(if (is.null(name)) 1 else fleet[[name]],
                        "fleet$count")$values
  refuse(count, is.na(count) | count < 0 | count != round(count) |
           count > limits$counted_units, "count",
         "whole numbers of units, zero or more")
  fleet$count <- count
  fleet
}

# `table` comes from check_fleet(). A known law has no `curve`.
given_fleet <- function(table, curve) {
  ages <- read_numbers(table[["age"]], "fleet$age")
  unit <- curve$time_unit %||% NA
  if (is.na(unit) && !is.null(ages$unit)) {
    abort("bad_argument", "`age` in `fleet` is in ", ages$unit, ", but the ",
          "lifetimes have no unit to convert it to. Give it as numbers in the ",
          "data's unit.")
  }
  fleet <- list(age = convert_ages(ages, unit), count = table$count,
                kind = rep(1L, nrow(table)), covariates = matrix(0, 1, 0),
                table = table, left_out = 0, source = "given")
  if (!is.null(curve$adjustment) && nrow(table) > 0) {
    covariates <- fleet_covariates(table, curve)
    key <- Reduce(combined_key, asplit(covariates, 2), fleet$kind)
    fleet$kind <- match(key, unique(key))
    fleet$covariates <- covariates[unique(key), , drop = FALSE]
  }
  fleet
}

fleet_covariates <- function(table, curve) {
  taken <- intersect(c("age", "count"), curve$adjustment$variables)
  if (length(taken) > 0) {
    abort("bad_argument", "The covariate `", taken[1], "` has the name of a ",
          "column that `fleet` needs for itself. Rename it, and fit again.")
  }
  covariates <- withCallingHandlers(
    new_covariates(curve$adjustment, table),
    agetest_error = function(fault) {
      fault$message <- gsub("`newdata`", "`fleet`", fault$message, fixed = TRUE)
      stop(fault)
    }
  )
  warn_if_outside(curve, covariates, "fleet", paste("in row", rownames(table)))
  covariates
}

# The rows of `table` for each of the `groups`, by the grouping variables that
# it has. With none of them, every group gets every row.
split_fleet <- function(table, groups) {
  values <- attr(groups, "group_values")
  shared <- intersect(setdiff(names(values), c("age", "count")), names(table))
  if (length(shared) > 0) {
    own <- as.character(group_of(table[shared]))
    labels <- as.character(group_of(values[names(groups), shared,
                                           drop = FALSE]))
  } else if (is.null(values) && "group" %in% names(table)) {
    own <- as.character(table$group)
    labels <- names(groups)
  } else {
    return(NULL)
  }
  stray <- match(FALSE, own %in% labels)
  if (!is.na(stray)) {
    abort("bad_argument", "Row ", stray, " of `fleet` is in none of the ",
          "groups that were fitted: it has ",
          if (is.na(own[stray])) "a missing value" else own[stray], ".")
  }
  lapply(stats::setNames(labels, names(groups)), function(label) {
    table[own == label, , drop = FALSE]
  })
}
