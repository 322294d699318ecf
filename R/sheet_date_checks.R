# Catches dates that can be read, but cannot be meant.

# Small numbers could as well be years, ages or R's own count of days.
check_serials <- function(cells, is_sheet, is_stated) {
  serials <- unlist(lapply(cells[is_sheet], `[[`, "serial"), use.names = FALSE)
  is_modern <- any(serials > serial_of_1970, na.rm = TRUE)
  for (i in seq_along(cells)) {
    own <- cells[[i]]
    least <- if (is_stated) 61 else if (is_modern && is_sheet[i]) 3000 else
      serial_of_1970
    refuse_rows(
      own$serial < least, "bad_date", own$serial,
      "`", names(cells)[i], "` must hold dates, but has the numbers ",
      advice = if (is_stated) "Blank any that stand for no date." else paste(
        day_count_advice, "If they are a spreadsheet's serial numbers, give",
        "`format = \"excel\"`. For years or ages, give `format = \"%Y\"`, or",
        "use lifetimes()."
      )
    )
    if (!is_stated) check_not_swapped(own, names(cells)[i])
  }
}

# A spreadsheet that expects the month first turns 03/04/2020 into the wrong
# date, and leaves 13/04/2020 as text.
check_not_swapped <- function(cells, name) {
  converted <- .POSIXct(cells$seconds[!is.na(cells$serial)], "UTC")
  if (length(converted) > 0 && all(as.POSIXlt(converted)$mday <= 12)) {
    refuse_rows(
      !is.na(cells$first), "ambiguous_date", cells$text,
      "`", name, "` mixes a spreadsheet's serial numbers with text: ",
      advice = paste("The spreadsheet may have swapped the day and month of",
                     "the dates that it converted. If it did not, give",
                     "`format = \"excel\"`.")
    )
  }
}

# Databases write these for a date that is unknown.
placeholder_days <- as.double(as.Date(c(
  "1753-01-01", "1800-01-01", "1899-12-30", "1899-12-31", "1900-01-01",
  "1904-01-01", "1969-12-31", "1970-01-01", "2099-12-31", "2100-01-01"
)))

plausible_years <- c(1600, 2150)

days_per_year <- 365.25

# However it was written, a date must be plausible. `cells` are settled.
check_plausible <- function(cells) {
  days <- lapply(cells, function(own) floor(own$seconds / seconds_per_day))
  # These only bound the records, and may lie at any distance from them.
  days[c("records_from", "from")] <- NULL
  if (!is.null(days[["as_of"]])) days$end[means_no_end(days$end)] <- NA
  for (name in names(days)) {
    own <- days[[name]]
    refuse <- function(is_bad, ...) {
      if (any(is_bad, na.rm = TRUE)) {
        refuse_rows(is_bad, "bad_date", shown_dates(cells[[name]], is_bad), "`",
                    name, ...)
      }
    }
    far <- own < (plausible_years[1] - 1970) * days_per_year |
      own > (plausible_years[2] - 1970) * days_per_year
    refuse(far & !is.na(cells[[name]]$serial) & !means_no_end(own),
           "` must hold dates, but has numbers too large for a spreadsheet's: ",
           advice = paste("If they are such as 202001 or 190131, give",
                          "`format = \"%Y%m\"` or `\"%y%m%d\"`."))
    refuse(far | are_placeholders(own, unlist(days, use.names = FALSE)),
           "` has dates that can only stand for an unknown one: ",
           advice = if (name != "end") "Blank them, or correct them." else
             "For a unit in service, leave `end` blank and give `as_of`.")
    warn_if_stray(own, cells[[name]], name)
  }
}

# The text of the cells that are marked, or else their dates.
shown_dates <- function(cells, is_marked) {
  rows <- which(is_marked)
  replace(character(length(is_marked)), rows, cells[["text"]][rows] %||%
            format(.Date(floor(cells$seconds[rows] / seconds_per_day))))
}

# Such as 9999-12-31, for a unit that is still in service.
means_no_end <- function(days) {
  is_far <- (days > (2099 - 1970) * days_per_year) %in% TRUE
  dates <- as.POSIXlt(.Date(pmin(days[is_far], 3e6)))
  replace(is_far, is_far,
          dates$yday %in% c(0, 364, 365) | dates$year >= 9999 - 1900)
}

# A usual placeholder is a true date if others lie near it, unless it is also
# the commonest of its column. So is a New Year's Day among others.
are_placeholders <- function(days, all_days) {
  is_usual <- days %in% placeholder_days
  others <- if (any(is_usual)) days[!is_usual & !is.na(days)]
  if (!any(is_usual) ||
        isTRUE(mean(as.POSIXlt(.Date(others))$yday == 0) > 0.5)) {
    return(logical(length(days)))
  }
  most <- max(tabulate(match(others, others)), 2)
  is_false <- vapply(placeholder_days, function(day) {
    count <- sum(days == day, na.rm = TRUE)
    gaps <- abs(all_days[!all_days %in% placeholder_days] - day)
    count > 0 && (min(gaps, Inf, na.rm = TRUE) > 5 * days_per_year ||
                    (count > most && count < length(others)))
  }, TRUE)
  days %in% placeholder_days[is_false]
}

# A few dates that lie half a century from all the rest, as a slip in a year
# does.
warn_if_stray <- function(days, cells, name) {
  reach <- 50 * days_per_year
  if (sum(!is.na(days)) < 10 || diff(range(days, na.rm = TRUE)) <= reach) {
    return(invisible())
  }
  distinct <- sort(unique(days))
  cluster <- cumsum(c(1, diff(distinct) > reach))[match(days, distinct)]
  sizes <- tabulate(cluster)
  is_stray <- sizes[cluster] <= sum(sizes) / 10
  if (any(is_stray, na.rm = TRUE)) {
    warn("stray_date", "`", name,
         "` has dates that lie over 50 years from all the others: ",
         describe_rows(is_stray, shown_dates(cells, is_stray)), ". Check them.")
  }
}

# The years from the sheet's last date to the end of its records, if that was
# typed, and otherwise NA.
years_unrecorded <- function(cells, is_sheet) {
  last <- cells[!is_sheet][["as_of"]] %||% cells[!is_sheet][["to"]]
  now <- max(last$seconds[is.na(last$serial)], -Inf, na.rm = TRUE)
  dates <- unlist(lapply(cells[is_sheet], `[[`, "seconds"), use.names = FALSE)
  gap <- now - max(dates[dates <= now], -Inf, na.rm = TRUE)
  if (is.finite(gap)) gap / seconds_per_day / days_per_year else NA
}

# Serial numbers that count from another day end long before the records do.
check_origin <- function(cells, is_sheet, origin) {
  serials <- sum(!is.na(unlist(lapply(cells[is_sheet], `[[`, "serial"),
                               use.names = FALSE)))
  years <- if (serials > 0) years_unrecorded(cells, is_sheet) else NA
  if (isTRUE(years > 69.9)) {
    abort("bad_date", "As a spreadsheet's serial numbers, the dates all come ",
          "70 years or more before the end of the records. ", day_count_advice)
  }
  if (length(origin) == 0 && serials >= 10 && isTRUE(years >= 4 && years < 5)) {
    warn("date_origin", "The sheet's last date is four years before the end ",
         "of the records, as it would be if its workbook counted from 1904. ",
         "If so, give `format = \"excel1904\"`, and otherwise ",
         "`format = \"excel\"`.")
  }
}

day_count_advice <- paste(
  "If they came from ifelse(), they are R's count of days: use",
  "`as.Date(x, origin = \"1970-01-01\")`."
)
