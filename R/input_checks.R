# Checks the lifetimes and their companions, and says how to mend them.

check_times_type <- function(x) {
  if (NCOL(x) > 1 || length(dim(x)) > 2) {
    abort("bad_type", "`x` must have one column, not ", NCOL(x), ". Pick the ",
          "column of lifetimes, or use `lifetimes(time, status)` or a ",
          "formula. For a warranty table, use lifetimes_from_returns().")
  }
  if (inherits(x, "integer64")) {
    abort("bad_type", "`x` must be plain numbers, not 64-bit integers. ",
          "Convert it with `as.numeric(x)`.")
  }
  if (inherits(x, c("difftime", "Timespan")) ||
        (is.numeric(x) && !is.table(x))) {
    return(invisible())
  }
  abort("bad_type", "`x` must be numbers, a difftime, lifetimes(), a Surv ",
        "object or a formula, not ", conversion_advice(x))
}

conversion_advice <- function(x) {
  if (is.character(x) || is.factor(x)) {
    return(text_advice(x))
  }
  if (inherits(x, c("Date", "POSIXt"))) {
    return("dates. For start and end dates, use lifetimes_from_dates().")
  }
  if (is.table(x)) {
    return("a table. Give the times as `x`, and their counts as `weights`.")
  }
  if (is.logical(x)) {
    return(paste("logical values. If they mark the failures, use",
                 "`lifetimes(time, status)`."))
  }
  paste0(describe_value(x), ".")
}

text_advice <- function(x) {
  kind <- if (is.factor(x)) "a factor" else "text"
  paste0(kind, ". lifetimes() reads ages from text, with blanks or decimal ",
         "commas, and lifetimes_from_dates() reads dates. Or convert it with ",
         "`as.numeric(", if (is.factor(x)) "as.character(x)" else "x", ")`.")
}

difftime_units <- c("secs", "mins", "hours", "days", "weeks")

# A difftime's name for the unit if it has one, as "days" for "Day".
read_unit <- function(unit) {
  if (!is_string(unit) || unit == "") {
    return(NULL)
  }
  word <- sub("s$", "", tolower(unit))
  known <- match(word, c("sec", "min", "hour", "day", "week", "second",
                         "minute"))
  if (is.na(known)) unit else c(difftime_units, "secs", "mins")[known]
}

surv_unit <- function(inputs) {
  units <- unique(unlist(lapply(inputs[c("time", "time2")], function(input) {
    read_unit(input$units)
  })))
  if (length(units) > 1) {
    abort("bad_argument", "The two times in Surv() must have one unit, not ",
          list_words(units), ".")
  }
  units
}

# Outside a formula, Surv() has already dropped the class of its times.
check_surv_times <- function(inputs, has_two_times) {
  for (input in inputs[intersect(c("time", "time2"), names(inputs))]) {
    unknown <- setdiff(input$class, c(plain_classes, "difftime", "units",
                                      "Duration", "Interval"))
    if (length(unknown) > 0) {
      abort("bad_type", "Surv() was given times of class ", quoted(unknown[1]),
            ", which it may misread. Use lifetimes(), or plain numbers.")
    }
  }
  if (has_two_times && isTRUE(inputs[["time"]]$units %in% difftime_units) &&
        is.null(inputs$time2$units)) {
    warn("unchecked_unit", "Surv() keeps only the unit of its first time, so ",
         "the second is taken to be in ", inputs$time$units, " too. To have ",
         "it converted, use lifetimes(), or write Surv() in a formula.")
  }
}

check_per_row <- function(x, name, size) {
  if (!is.atomic(x) || length(x) != size) {
    bad_argument(name, paste("a vector with one value for each of the",
                             count_of(size, "row")), x)
  }
}

check_weights <- function(weights, size) {
  if (inherits(weights, "integer64")) weights <- as.double(weights)
  if (!is_plain_number(weights)) {
    bad_argument("weights", "whole numbers of units", weights)
  }
  check_per_row(weights, "weights", size)
  weights <- read_numbers(weights, "weights")$values
  is_bad <- weights < 0 | weights == Inf |
    abs(weights - round(weights)) > 1e-9 * pmin(weights, 1e3)
  if (any(is_bad, na.rm = TRUE)) {
    abort("bad_weights", "`weights` must be whole numbers of zero or more, ",
          "but has ", describe_offenders(weights, is_bad), ". Each says how ",
          "many units its row stands for: sampling or importance weights ",
          "would make the p-values wrong.")
  }
  if (sum(weights, na.rm = TRUE) > limits$counted_units) {
    abort("too_large", "`weights` can add up to at most ",
          format_count(limits$counted_units), " units.")
  }
  round(weights)
}

# The modes to study one by one, or NULL for all failures together.
read_causes <- function(cause, records, whole_unit) {
  modes <- records$modes
  if (is.null(modes)) {
    if (!is.null(cause)) {
      abort("bad_argument", "`cause` needs failure modes. Give several as ",
            "`failed` in lifetimes(), or use `Surv(time, mode)` with a factor ",
            "whose first level means censored.")
    }
    return(NULL)
  }
  level <- records$censoring_level
  known <- paste0("The failure modes are ", list_words(quoted(modes)),
                  if (!is.null(level)) {
                    paste0(", and ", quoted(level), ", the first level, ",
                           "stands for censoring. If it should not, use ",
                           "`lifetimes(time, status, failed = )`")
                  }, ".")
  if (is.null(cause)) {
    check_censoring_level(records, modes)
    if (whole_unit) {
      warn_if_modes_unsure(records)
      return(NULL)
    }
    abort("unsupported_censoring", "`x` has failure modes",
          if (!is.null(level)) {
            ", as a multi-state Surv object, which a factor status makes"
          }, ". Name the mode to study with `cause`. ", known, " To count ",
          "them as one, give the status as TRUE or FALSE.")
  }
  found <- if (is.atomic(cause)) match_text(cause, modes)
  if (length(found) == 0 || anyNA(found)) {
    abort("bad_argument", "`cause` must name failure modes, not ",
          describe_value(if (is.factor(cause)) as.character(cause) else cause),
          ". ", known)
  }
  causes <- modes[unique(found)]
  check_censoring_level(records, causes)
  causes
}

# Like match(), but then tries again without regard to case.
match_text <- function(x, table) {
  found <- match(x, table)
  ifelse(is.na(found), match(tolower(clean_text(x)), tolower(table)), found)
}

check_times <- function(sample) {
  offenders <- function(times, is_bad) {
    describe_offenders(times, is_bad, sample$positions)
  }
  for (times in sample[c("lower", "upper", "entry")]) {
    if (min(times, 0) < 0) {
      abort("negative_time", "`x` must hold times of zero or more, but has ",
            "negative ones: ", offenders(times, times < 0), ".")
    }
  }
  times <- sample$lower
  if (max(times, 0) == Inf) {
    abort("infinite_time", "`x` must hold finite times, but has ",
          offenders(times, times == Inf), ". Give a unit that has not failed ",
          "as censored, with `Surv(time, status)`.")
  }
}

check_failures <- function(failures, least, sample) {
  if (failures < least) {
    abort("too_few_failures", "`x` must hold at least ", least, " failures",
          if (!is.null(sample$cause)) paste(" by", quoted(sample$cause)),
          ", but has ", if (failures == 0) "no failures" else failures,
          " among ", count_of(sample$units, "unit"),
          if (sample$missing > 0) {
            paste0(" (", count_of(sample$missing, "missing value"), " dropped)")
          }, ".")
  }
  if (failures > limits$units) {
    abort("too_large", "`x` can hold at most ", format_count(limits$units),
          " failures, not ", format_count(failures), ".")
  }
}

# The inspections must show the survival at `least` ages or more.
check_inspections <- function(observed, least, purpose) {
  rows <- observed$rows
  if (observed$in_intervals < observed$failures) {
    return(invisible())
  }
  ages <- unique(c(rows$lower, rows$upper))
  ages <- sort(ages[ages > observed$first_entry & ages < Inf])
  if (length(ages) < least) {
    abort("too_few_inspections", "The units were seen at ",
          if (length(ages) == 1) "a single inspection age, " else "the ages ",
          list_words(format_in_unit(ages, observed)), ", so there is nothing ",
          "to test: ", purpose, " fits the share that had failed by then. It ",
          "takes inspections at ", least, " ages or more.")
  }
  if (!any(rows$lower > rows$entry)) {
    abort("too_few_inspections", "Every unit had failed by its first ",
          "inspection, so there is nothing to test: no unit is known to have ",
          "survived for any time.")
  }
}
