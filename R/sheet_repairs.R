# Lifetimes from a log of repairs.

#' Failures from a log of repairs
#'
#' Reads a log of systems that are mended and run on, with a row for each
#' failure, in any order. [hazard_curve()], [forecast_failures()],
#' [replacement_age()], [trend_test()] and [ageing_profile()] take the result.
#' [repairs] says what they then assume and give.
#'
#' @section Rows:
#' * A system that never failed needs a row too, with a blank `time`. Without it
#'   the fleet seems to fail more than it does. Any other row with a blank
#'   `time` only says how long its system was watched.
#' * `to`, `from` and `installed` belong to the system. Give each in all of its
#'   rows, or in just one.
#' * Two rows with the same `time` are two failures.
#' * A failure before `from` or after `to` is an error that gives the row.
#'
#' Cells are read as in [lifetimes()], and dates as in [lifetimes_from_dates()].
#'
#' @param system The name or number of each row's system.
#' @param time The system's age at the failure, such as its hours of use. It is
#'   not the time since the last failure.
#' @param to,from The ages at which the watch on each system ended and began.
#'   `to` is its age now, or when it was retired. A blank `from` is 0.
#' @param installed Dates: when each system was new. Then `time`, `to` and
#'   `from` are dates too.
#' @param unit String: the name of the ages' unit. With `installed` it is one of
#'   those of [lifetimes_from_dates()], and `"days"` by default.
#' @inheritParams lifetimes_from_dates
#' @return An object of class `lifetimes`, with an element for each row of the
#'   log. Groups, `subset` and `adjust` must be the same in all of a system's
#'   rows.
#' @seealso [repairs], and `vignette("from-a-sheet")`.
#' @examples
#' orders <- data.frame(machine = c("A", "B", "A", "C", "A", "B"),
#'                      hours = c(850, 1900, 2100, NA, 2650, 2400),
#'                      meter = c(3000, 2500, 3000, 1200, 3000, 2500))
#' with(orders, lifetimes_from_repairs(machine, hours, to = meter))
#' @export
lifetimes_from_repairs <- function(system, time, to, from = 0, installed, unit,
                                   format) {
  frame <- environment()
  given <- supplied(c("system", "time", "to", "from", "installed"), frame)
  if (!all(c("system", "time", "to") %in% given)) {
    abort("bad_argument", "Give `system`, `time` and `to`. `to` is the age, ",
          "or the date, up to which each system was watched. Its last failure ",
          "is no stand-in: systems would seem to fail more than they do.")
  }
  size <- max(NROW(system), NROW(time))
  if (size == 0) abort("bad_argument", "The log has no rows.")
  columns <- Map(as_column, mget(given, frame), given, size)
  systems <- read_systems(columns$system, size)
  read <- if ("installed" %in% given) repair_dates else repair_ages
  ages <- read(columns[-1], systems, if (!missing(unit)) unit,
               if (!missing(format)) format)
  check_watches(ages, systems)
  is_failure <- !is.na(ages$time)
  log <- new_lifetimes(
    0, ifelse(is_failure, ages$time, ages$to),
    ifelse(is_failure, ages$time, ages$to + Inf),
    list(code = 0), ages$unit, notes = ages$notes,
    more = list(system = systems$code, from = ages$from, to = ages$to,
                logged = tabulate(systems$code[is_failure],
                                  length(systems$names))[systems$code])
  )
  structure(log, systems = systems$names)
}

# The distinct `names`, and each row's `code` among them.
read_systems <- function(column, size) {
  if (is_labelled(column)) column <- as_group(column)
  column <- if (is_plain_number(column)) as.double(column) else
    clean_text(column)
  names <- unique(column[!is.na(column)])
  if (is.character(names)) warn_if_misspelt(list(system = names))
  list(names = names, code = rep_len(match(column, names), size))
}

# Gives every row of a system the one value that its rows have.
for_whole_system <- function(values, systems, name) {
  values <- rep_len(values, length(systems$code))
  is_given <- !is.na(values) & !is.na(systems$code)
  own <- rep(NA_real_, length(systems$names))
  own[rev(systems$code[is_given])] <- rev(values[is_given])
  own <- own[systems$code]
  refuse_rows(values != own, "bad_times", NULL,
              "`", name, "` must be the same in all of a system's rows, but ",
              "differs from an earlier one in ")
  own
}

repair_ages <- function(columns, systems, unit, format) {
  has_dates <- any(vapply(columns, inherits, TRUE, c("Date", "POSIXt")))
  if (has_dates || !is.null(format)) {
    abort("bad_argument", "Dates need `installed`: the date on which each ",
          "system was new.")
  }
  if (!is.null(unit) && !is_string(unit)) {
    bad_argument("unit", "the name of a unit, such as \"hours\"", unit)
  }
  ages <- read_age_columns(columns, length(systems$code), read_unit(unit))
  from <- for_whole_system(ages$from %||% 0, systems, "from")
  list(time = ages$time, to = for_whole_system(ages$to, systems, "to"),
       from = replace(from, is.na(from), 0), unit = ages$unit)
}

repair_dates <- function(columns, systems, unit, format) {
  unit <- check_choice(unit %||% "days", "unit", names(unit_seconds))
  dates <- read_dates(columns, format, names(columns)[lengths(columns) > 1])
  # A month or a year stands for its middle, but a watch takes in all of it.
  parts <- c(time = 0.5, installed = 0, from = 0, to = 1)[names(columns)]
  dates$seconds <- Map(function(seconds, span, part) seconds + span * part,
                       dates$seconds, dates$spans, parts)
  time <- rep_len(dates$seconds$time, length(systems$code))
  others <- setdiff(names(columns), "time")
  at <- Map(for_whole_system, dates$seconds[others], list(systems), others)
  refuse_rows(is.na(at$installed) & !is.na(systems$code), "bad_date", NULL,
              "`installed` is blank for the system in ")
  from <- pmax(at$from %||% NA, at$installed, na.rm = TRUE)
  # A date without a time of day stands for the whole of that day.
  slack <- function(name) {
    (seconds_per_day - 1) * all(dates$is_whole_day[[name]], na.rm = TRUE)
  }
  time <- ifelse(time < from & time + slack("time") >= from, from, time)
  to <- at$to + slack("to") * (slack("time") == 0)
  in_unit <- function(date) (date - at$installed) / unit_seconds[[unit]]
  # A failure without a system has no age, but must not pass for a blank.
  list(time = replace(in_unit(time), is.na(systems$code) & !is.na(time), 0),
       to = in_unit(to), from = in_unit(from), unit = unit, notes = dates$notes)
}

check_watches <- function(ages, systems) {
  has_system <- !is.na(systems$code)
  refuse_rows(!has_system & !is.na(ages$time), "bad_id", NULL,
              "`system` is blank for the failure in ")
  refuse_rows(has_system & !is.finite(ages$to), "bad_times", NULL,
              "`to` is blank for the system in ",
              advice = "Give the age, or the date, up to which it was watched.")
  refuse_rows(ages$to < ages$from, "bad_times", NULL,
              "The watch ends, at `to`, before it begins in ")
  refuse_rows(ages$time > ages$to, "bad_times", NULL,
              "A failure comes after its system's `to` in ")
  refuse_rows(ages$time < ages$from, "bad_times", NULL,
              "A failure comes before its system was watched in ",
              advice =
                "`time` is the system's age, not the time since a repair.")
  refuse_rows(!is.na(ages$time) & ages$to == ages$from, "bad_times", NULL,
              "A system fails, but is watched for no time, in ")
  at_end <- unique(systems$code[which(ages$time == ages$to)])
  warn_if_no_ends(length(at_end), length(systems$names))
}

# So many systems of a fleet were watched only until their last failure.
warn_if_no_ends <- function(ended, systems) {
  if (ended == systems && systems > 1) {
    warn("no_ends", "Every system's record ends at its last failure. If they ",
         "ran on after it, or others never failed, the rate of failures will ",
         "be too high. Give lifetimes_from_repairs() the end of each watch as ",
         "`to`.")
  }
}

is_log_of_repairs <- function(x) {
  !is.null(attr(x, "systems", exact = TRUE))
}

# The counts that summary() gives.
count_repairs <- function(log) {
  table <- lifetimes_table(log)[!is.na(log), , drop = FALSE]
  is_failure <- table[, "upper"] < Inf
  systems <- function(rows) length(unique(table[rows, "system"]))
  c(Systems = systems(seq_along(is_failure)), Repairs = sum(is_failure),
    `Never failed` = systems(seq_along(is_failure)) - systems(is_failure),
    `Watched late` = systems(table[, "from"] > 0), Missing = sum(is.na(log)))
}

print_log <- function(log) {
  counts <- count_repairs(log)
  say("Log of ", count_of(counts[["Repairs"]], "repair"), " on ",
      count_of(counts[["Systems"]], "system"), if (counts[["Systems"]] > 0) {
        paste(c(", watched up to age",
                format_number(max(log[, "to"], na.rm = TRUE)),
                attr(log, "unit", exact = TRUE)), collapse = " ")
      })
  say_rows(c(
    `Never failed` = count_of(counts[["Never failed"]], "system"),
    `Watched late` = if (counts[["Watched late"]] > 0) {
      paste0(count_of(counts[["Watched late"]], "system"),
             ", counted only from the age `from`")
    },
    Missing = if (counts[["Missing"]] > 0) {
      paste(count_of(counts[["Missing"]], "empty row"), "dropped")
    }
  ))
}
