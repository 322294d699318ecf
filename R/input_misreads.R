# Catches data that could be analysed, but not as the user means them.

# `table` holds the user's `response`, and any `groups`.
check_meaning <- function(records, table) {
  response <- table$response
  if (is.data.frame(response)) response <- response[[1]]
  if (inherits(response, c("Surv", "lifetimes"))) {
    check_blank_survivors(records, response)
  } else {
    check_no_status(c(table$groups[records$positions, , drop = FALSE],
                      records$covariates), table$response_name %||% table$name)
  }
  warn_if_dates(records)
  groups <- lapply(Filter(is_text, table$groups), `[`, records$positions)
  warn_if_misspelt(c(groups, Filter(is_text, records$covariates)))
}

# "South", "south " and "South." would be three groups, or three effects.
warn_if_misspelt <- function(variables) {
  for (name in names(variables)) {
    values <- as.character(unique(variables[[name]]))
    keys <- sub("[.]$", "", tolower(plain_letters(clean_text(values))))
    repeated <- keys[duplicated(keys, incomparables = NA)]
    if (length(repeated) > 0) {
      warn("similar_groups", "`", name, "` has ",
           list_words(quoted(values[keys %in% repeated[1]])), ", which are ",
           "taken as different values. If they mean the same, give them one ",
           "spelling, as `tolower(trimws(x))` does for case and spaces.")
    }
  }
}

# Letters without their accents, whether those are typed apart or not.
plain_letters <- function(text) {
  latin <- utf8ToInt(paste0("AAAAAA?CEEEEIIII?NOOOOO?OUUUUY??",
                            "aaaaaa?ceeeeiiii?nooooo?ouuuuy?y"))
  change_codes(narrow_letters(text), function(codes) {
    plain <- latin[match(codes, 0xc0:0xff)]
    codes <- ifelse(plain %in% c(NA, utf8ToInt("?")), codes, plain)
    codes[!codes %in% 0x300:0x36f]
  })
}

# A few survivors without a time are ordinary missing values. They are too many
# if they are most of the blanks, and either most of the survivors or more than
# chance explains at this level.
blank_survivor_level <- 0.01

check_blank_survivors <- function(records, response) {
  if (!anyNA(records$lower)) {
    return(invisible())
  }
  is_blank <- is.na(records$lower)
  is_survivor <- records$upper %in% Inf
  # A failure without a time has no `upper`, but neither has an empty row.
  status <- unclass(response)[records$positions, "status"]
  is_failure <- !is_survivor & (!is_blank | (!is.na(status) & status > 0))
  units <- function(rows) sum(records$count[rows], na.rm = TRUE)
  lost <- units(is_blank & is_survivor)
  lost_failures <- units(is_blank & is_failure)
  survivors <- units(is_survivor)
  if (lost <= lost_failures) {
    return(invisible())
  }
  chance <- stats::pbinom(lost - 1, lost + lost_failures,
                          survivors / (survivors + units(is_failure)),
                          lower.tail = FALSE)
  if (lost > survivors / 2 || chance < blank_survivor_level) {
    abort("blank_survivors", "The time is missing for ", format_count(lost),
          " of the ", count_of(survivors, "unit"), " that did not fail, first ",
          "at position ", records$positions[is_blank & is_survivor][1],
          ". Without them the others would seem to fail too young. A ",
          "survivor's time is the age at which it was last seen working: fill ",
          "that in, or use lifetimes_from_dates() with `as_of`. If their ages ",
          "are unknown, leave them out with `subset`.")
  }
}

# The ranges that recent dates take as whole numbers.
date_numbers <- list(
  "R's count of days since 1970" = c(9131, 24106),
  "a spreadsheet's serial numbers" = c(29221, 49674),
  "seconds since 1970" = c(7.9e8, 2.1e9),
  "years" = c(1950, 2035),
  "year, month and day" = c(19500101, 20351231)
)

# Real ages could lie in those ranges too, but would seldom all be so alike.
warn_if_dates <- function(records) {
  ages <- records$lower
  if (!is.null(records$unit) || length(ages) < 5) {
    return(invisible())
  }
  span <- c(min(ages, Inf, na.rm = TRUE), max(ages, -Inf, na.rm = TRUE))
  fits <- vapply(date_numbers, function(range) {
    span[1] >= max(range[1], span[2] / 2) && span[2] <= range[2]
  }, TRUE)
  if (any(fits) && all(ages == round(ages), na.rm = TRUE) &&
        length(unique(ages)) >= 5) {
    warn("dates_as_ages", "The times, from ", format_count(span[1]), " to ",
         format_count(span[2]), ", look like dates given as ",
         names(which(fits))[1], ". If so, use lifetimes_from_dates(). If they ",
         "are ages, say so by giving them a unit, as in ",
         "`as.difftime(x, units = \"hours\")`.")
  }
}

# In `age ~ status` the survivors would be analysed as failures.
check_no_status <- function(variables, response) {
  for (name in names(variables)) {
    if (looks_like_status(variables[[name]], name)) {
      values <- as.character(sort(unique(variables[[name]])))
      guess <- c(values[means_failure(values)], "...")[1]
      abort("status_as_group", "`", name, "` seems to say which units failed, ",
            "but every `", response, "` would be taken as a failure. Use ",
            "`lifetimes(", response, ", ", name, ", failed = ",
            if (is_text(variables[[name]])) quoted(guess) else guess,
            ") ~ 1`. If every unit did fail, write `lifetimes(", response,
            ")`.")
    }
  }
}

looks_like_status <- function(column, name) {
  values <- if (is.null(dim(column))) unique(column)
  if (length(values) > 20) {
    return(FALSE)
  }
  values <- unique(tolower(clean_text(values)))
  values <- values[!is.na(values)]
  is_named <- is_word(gsub("^.*[(]|^.*[$]|[)]", "", name),
                      "^(status|state|outcome)$",
                      survivor_words, failure_words)
  length(values) >= 2 && if (is_named) {
    any(is_word(values, survivor_words)) ||
      (length(values) == 2 &&
         all(means_survivor(values) | means_failure(values) | values == "2"))
  } else {
    # A suspension may be a part.
    any(is_word(values, "^(right )?cens(or(ed|ing)?)?$|^susp(ended)?$")) ||
      (any(is_word(values, survivor_words)) && any(means_failure(values))) ||
      (any(means_survivor(values)) && any(is_word(values, failure_words)))
  }
}

# Surv() takes the first level of a factor for censoring, whatever it says.
# `studied` are the modes about to be counted as failures.
check_censoring_level <- function(records, studied) {
  first <- records$censoring_level
  if (is.null(first)) {
    return(invisible())
  }
  is_whole_unit <- setequal(studied, records$modes)
  is_inverted <- (is_whole_unit && is_word(first, failure_words)) ||
    (any(means_survivor(studied)) && !means_survivor(first))
  if (is_inverted) {
    levels <- c(first, records$modes)
    failed <- levels[means_failure(levels)]
    if (length(failed) == 0) failed <- levels[!means_survivor(levels)]
    abort("inverted_status", "Surv() takes the first level of a factor, here ",
          quoted(first), ", for the units that did not fail, and ",
          list_words(quoted(records$modes)), " for failures. Say which mean ",
          "failure with `lifetimes(time, status, failed = ", deparse1(failed),
          ")`.")
  }
}

# Before all the modes are counted as failures without being named.
warn_if_modes_unsure <- function(records) {
  first <- records$censoring_level
  if (is.null(first)) {
    return(invisible())
  }
  is_removal <- is_word(records$modes, survivor_words,
                        "^(retired|withdrawn|removed|preventive|planned|sold)")
  is_unchosen <- !means_survivor(first) && !is.unsorted(c(first, records$modes))
  if (any(is_removal) || is_unchosen) {
    warn("unsure_modes", list_words(quoted(records$modes)), " are counted as ",
         "failures, and only ", quoted(first), ", the factor's first level, ",
         "is not. To choose, use `lifetimes(time, status, failed = )`.")
  }
}
