# Lifetimes from an asset register.

#' Lifetimes from start and end dates
#'
#' Reads an asset register: when each unit went into service, and when and why
#' it came out. The result is [lifetimes], and prints what was
#' understood. It knows which units are still in service.
#'
#' @section Rows:
#' * A unit with a blank `end` is in service on `as_of`. So is one whose `end`
#'   comes after `as_of`. If no `end` is blank, so is one that ends on `as_of`
#'   without failing.
#' * A unit that ended without failing was *retired*. It counts as having
#'   survived to that age.
#' * A unit that started before `records_from` *enters late*: it counts only
#'   from its age on that date, since the units like it that had failed earlier
#'   are not in the register. Leaving this out makes the units seem to wear out.
#'   A unit that had ended before `records_from` is dropped, and counted as
#'   missing. A failure on that very day counts.
#' * A blank `start` is a missing value. `status` is read as in [lifetimes()].
#'
#' An end before its start, a start after `as_of`, and a failure without a date
#' are errors that give the rows.
#'
#' @section Dates:
#' A date may be a `Date`, a `POSIXct`, a spreadsheet's serial number, or text
#' such as `"2021-03-25"`, `"20210325"`, `"25/03/2021"`, `"3/25/2021"`,
#' `"25.03.2021"`, `"25 Mar 2021"` or `"March 25, 2021"`, with or without a time
#' of day. Whether the day or the month comes first is found from any number
#' above 12 in `start` and `end`. If there is none, or if the years have two
#' digits, you are asked for `format`. Serial numbers are taken to count from
#' 1900. Some older Mac workbooks count from 1904, and need
#' `format = "excel1904"`.
#'
#' A date may give only its month, as `"2021-03"` or `"Mar 2021"` do. For
#' `202103` or a bare year, give `format = "%Y%m"` or `"%Y"`. Such a date is
#' taken at the middle of its month or year, and a failure's age is then an
#' interval of that length.
#'
#' A date must be plausible. One outside the years 1600 to 2150 is an error, and
#' so is a placeholder such as 1900-01-01 or 1970-01-01 that stands apart from
#' the other dates. With `as_of`, an `end` such as 9999-12-31 is a unit in
#' service.
#'
#' @param start,end Dates: when each unit went into service, and came out.
#' @param status A column that says why the unit came out. Without it, each
#'   `end` is a failure.
#' @inheritParams lifetimes
#' @param as_of A date, or one for each row: when the register was last up to
#'   date. It is needed if any `end` is blank.
#' @param records_from A date, or one for each row: since when failures have
#'   been recorded.
#' @param unit String: the unit of the ages. One of `"secs"`, `"mins"`,
#'   `"hours"`, `"days"`, `"weeks"`, `"months"` and `"years"`. A year is 365.25
#'   days, and a month is a twelfth of that.
#' @param format Strings: how text dates are written, as for [strptime()], or
#'   `"excel"` or `"excel1904"` for serial numbers. Dates that it does not fit
#'   are tried in the usual spellings.
#' @return An object of class `lifetimes`, with an element for each row.
#' @seealso [lifetimes()] for ages, [lifetimes_from_returns()] for a warranty
#'   table, and `vignette("from-a-sheet")`.
#' @examples
#' register <- data.frame(
#'   installed = c("14/03/2009", "02/11/2016", "21/06/2018", "30/01/2020"),
#'   removed = c("19/08/2021", "", "05/05/2024", "-"),
#'   reason = c("Failed", "", "upgrade", "")
#' )
#' with(register, lifetimes_from_dates(
#'   installed, removed, reason, failed = "failed", as_of = "2025-12-31",
#'   records_from = "2015-01-01", unit = "years"
#' ))
#' @export
lifetimes_from_dates <- function(start, end, status, failed, as_of,
                                 records_from, unit = "days", format) {
  if (missing(start) || missing(end)) {
    abort("bad_argument", "Give both `start` and `end`.")
  }
  unit <- check_choice(unit, "unit", names(unit_seconds))
  frame <- environment()
  size <- NROW(start)
  given <- supplied(c("start", "end", "as_of", "records_from"), frame)
  columns <- Map(as_column, mget(given, frame), given, size)
  dates <- read_dates(columns, if (!missing(format)) format)
  status <- read_status(if (!missing(status)) as_column(status, "status"),
                        if (!missing(failed)) failed, size,
                        short_deparse(substitute(status)))
  spans <- register_spans(dates, status, size)
  ages <- lapply(spans[intersect(c("entry", "lower", "upper", "now"),
                                 names(spans))], `/`,
                 unit_seconds[[unit]])
  new_lifetimes(ages$entry, ages$lower, ages$upper,
                status, unit, spans$in_service, notes = dates$notes,
                age_now = ages$now)
}

unit_seconds <- c(secs = 1, mins = 60, hours = 3600, days = 86400,
                  weeks = 604800, months = 2629800, years = 31557600)

# Each unit's age at `entry` and the bounds on its life, in seconds, and whether
# it is `in_service`.
register_spans <- function(dates, status, size) {
  at <- lapply(dates$seconds, rep_len, size)
  span <- lapply(dates$spans, rep_len, size)
  # The last moment that each date may stand for.
  last_of <- function(name) {
    at[[name]] +
      pmax(span[[name]] - 1, (seconds_per_day - 1) * dates$is_whole_day[[name]])
  }
  has_start <- !is.na(at$start)
  is_open <- is.na(at$end)
  check_register(at, status)
  refuse_rows(last_of("end") < at$start, "bad_date", NULL,
              "`end` is before `start` in ", advice = date_advice)
  is_failed <- status$is_failed & !is_open
  exit <- at$end + span$end / 2
  in_service <- NULL
  if (!is.null(at$as_of)) {
    last <- last_of("as_of")
    # A register that is up to date for a month is so at the end of it.
    now <- at$as_of + pmax(span$as_of - seconds_per_day, 0)
    refuse_rows(at$start > last, "bad_date", NULL,
                "`start` is after `as_of` in ", advice = date_advice)
    is_later <- !is_open & at$end > last
    warn_if_later_failures(is_later & is_failed)
    in_service <- is_open | is_later |
      (!any(is_open & has_start) & last_of("end") >= at$as_of &
         is_failed %in% FALSE)
    exit <- ifelse(in_service & (is_open | is_later | span$end > 0), now, exit)
    is_failed[in_service] <- FALSE
  }
  warn_if_many_blank(is.na(is_failed) & has_start)
  warn_if_undated(status, is_open & has_start)
  # Nothing shows that an empty row is a survivor.
  is_failed[!has_start & is_open & status$code == 0] <- NA
  start <- at$start + span$start / 2
  spans <- life_bounds(pmax((at$records_from %||% start) - start, 0),
                       exit - start, is_failed,
                       pmax(span$start, span$end),
                       last_of("end") >= (at$records_from %||% -Inf))
  spans$in_service <- in_service
  if (!is.null(at$as_of)) spans$now <- pmax(now - start, 0)
  spans
}

# A failure's age is known to within its `width`. If it `is_recorded`, it came
# after the unit's entry, though both may have one date.
life_bounds <- function(entry, exit, is_failed, width, is_recorded) {
  upper <- ifelse(is_failed, pmax(exit + width / 2, 0), Inf)
  exit <- pmax(exit, 0)
  is_tied <- which(is_recorded & upper <= entry & entry > 0)
  entry[is_tied] <- pmax(upper[is_tied] - seconds_per_day / 2, 0)
  lower <- ifelse(is_failed %in% TRUE & width > 0,
                  pmax(exit - width / 2, entry), exit)
  list(entry = entry, lower = lower, upper = upper)
}

date_advice <- "Check those dates, and that `format` reads them as meant."

check_register <- function(at, status) {
  for (name in intersect(c("as_of", "records_from"), names(at))) {
    refuse_rows(is.na(at[[name]]) & !is.na(at$start), "bad_date", NULL,
                "`", name, "` is blank for ")
  }
  if (any(at$records_from >= at$as_of, na.rm = TRUE)) {
    abort("bad_date", "`records_from` must come before `as_of`.")
  }
  refuse_rows(
    is.na(at$end) & status$code > 0 & status$is_failed, "bad_date", NULL,
    "A failure needs its date, but `end` is blank in ",
    advice = paste("If only the period of a failure is known, use lifetimes()",
                   "with `last_working`.")
  )
  if (is.null(at$as_of)) {
    refuse_rows(
      is.na(at$end) & !is.na(at$start), "bad_argument", NULL,
      "`as_of` is missing, and `end` is blank in ",
      advice = paste("Those units are still in service: give `as_of`, the date",
                     "on which the register was last up to date.")
    )
  }
}

warn_if_later_failures <- function(is_later) {
  if (any(is_later, na.rm = TRUE)) {
    warn("after_as_of", "The failures in ", describe_rows(is_later), " come ",
         "after `as_of`. Those units are taken as in service on that date.")
  }
}

# Looks for a status such as "Scrapped", which has an end date in most rows.
warn_if_undated <- function(status, is_open) {
  count <- function(rows) tabulate(status$code[rows], length(status$values))
  is_ending <- count(!is_open) > count(is_open) & !means_survivor(status$values)
  is_undated <- is_open & status$code %in% which(is_ending)
  if (any(is_undated)) {
    warn("undated_end", "`end` is blank for ",
         describe_rows(is_undated, c(NA, status$values)[status$code + 1]),
         ", although most units with that status have one. They are taken as ",
         "in service on `as_of`.")
  }
}
