# Reads a sheet's dates as seconds since 1970.

seconds_per_day <- 86400

# `columns` is a named list. Returns their `seconds` on one clock, their
# `spans`, and `notes` on how they were read. Those named in `sheet` are written
# in one way. The others may have been typed into the call. A date that is known
# only to its month or year is at the start of that, and its span is the length
# of it.
read_dates <- function(columns, format, sheet = c("start", "end")) {
  check_format(format)
  cells <- Map(read_date_cells, columns, names(columns), list(format))
  is_sheet <- names(cells) %in% sheet
  order <- stated_order(format) %||% find_order(cells[is_sheet])
  origin <- intersect(format, names(serial_origins))
  check_serials(cells, is_sheet, length(origin) > 0)
  for (name in names(cells)) {
    own <- if (!name %in% sheet) find_order(cells[name])
    cells[[name]] <- settle_dates(cells[[name]], name, own %||% order)
  }
  check_plausible(cells)
  check_origin(cells, is_sheet, origin)
  list(seconds = on_one_clock(cells, columns),
       spans = lapply(cells, `[[`, "span"),
       is_whole_day = lapply(cells, function(x) {
         days <- x$seconds / seconds_per_day
         !x$is_instant & days == floor(days)
       }),
       notes = describe_dates(cells[is_sheet], order, origin))
}

describe_dates <- function(cells, order, origin) {
  has <- function(is_so) any(vapply(cells, function(x) any(is_so(x)), TRUE))
  c(if (has(function(x) !is.na(x$first)) && !is.null(order)) {
    paste0("Dates were read with the ", order, " first.")
  }, if (has(function(x) !is.na(x$serial))) {
    paste0("Numbers were read as spreadsheet dates, counted from ",
           if (identical(origin, "excel1904")) "1904." else
             "1900. For a workbook that counts from 1904, give `format = ",
           "\"excel1904\"`.")
  }, if (has(function(x) x$span > 0)) {
    "Dates that give only a month or a year were taken at its middle."
  })
}

check_format <- function(format) {
  is_serial <- format %in% names(serial_origins)
  if (!is.null(format) && !(is.character(format) && sum(is_serial) < 2 &&
                              all(grepl("%", format) | is_serial))) {
    bad_argument("format", "a format such as \"%d/%m/%Y\", or \"excel\"",
                 format)
  }
}

# A row for each cell. `seconds` is the reading of a local clock, unless the
# cell `is_instant`. A date such as 03/04/2020 waits for settle_dates(): it has
# its `first` and `second` numbers and its `year`, and `seconds` holds only the
# time of day.
read_date_cells <- function(x, name, format) {
  if (is_text(x) || is_empty_column(x) || is_plain_number(x)) {
    if (is.numeric(x)) x <- read_numbers(x, name)$values
    return(by_value(x, function(x) {
      text <- clean_text(if (is.numeric(x)) sprintf("%.15g", x) else x)
      # MySQL's way to write no date.
      text[startsWith(text, "0000-00-00")] <- NA
      c(parse_dates(text, format), list(text = text))
    }))
  }
  cells <- blank_dates(length(x))
  if (inherits(x, "Date")) {
    cells$seconds <- as.double(x) * seconds_per_day
  } else if (inherits(x, "POSIXct")) {
    local <- as.POSIXlt(x)
    # Importers give plain dates as midnights, in a zone that means nothing.
    if (any(local$hour + local$min + local$sec > 0, na.rm = TRUE)) {
      cells$seconds <- as.double(x)
      cells$is_instant[] <- TRUE
    } else {
      cells$seconds <- as.double(as.Date(local)) * seconds_per_day
    }
  } else {
    abort("bad_type", "`", name, "` must hold dates, not ", describe_value(x),
          ". For ages, use lifetimes().")
  }
  cells
}

blank_dates <- function(size) {
  none <- rep(NA_real_, size)
  list(seconds = none, is_instant = logical(size), first = none, second = none,
       year = none, serial = none, is_short = logical(size),
       span = numeric(size))
}

# Each `format` for serial numbers, with its number for the start of 1970.
serial_origins <- c(excel = 25569, excel1904 = 24107)

serial_of_1970 <- serial_origins[["excel"]]

# "day" or "month", whichever comes first in `format`, or NULL.
stated_order <- function(format) {
  first <- capture("^%([dem])[^%]*%[dem]", as.character(format))
  first <- unique(ifelse(first[!is.na(first)] == "m", "month", "day"))
  if (length(first) == 1) first
}

# "day" or "month", as a number above 12 shows, or NULL if there is none.
find_order <- function(cells) {
  example <- function(field, other) {
    for (name in names(cells)) {
      own <- cells[[name]]
      rows <- which(own[[field]] > 12)
      row <- rows[own[[field]][rows] <= 31 & own[[other]][rows] <= 12][1]
      if (!is.na(row)) {
        return(paste0(quoted(own$text[row]), " in row ", row, " of `", name,
                      "`"))
      }
    }
  }
  found <- c(day = example("first", "second"),
             month = example("second", "first"))
  if (length(found) == 2) {
    abort("ambiguous_date", "The dates are written in two ways: the day comes ",
          "first in ", found[1], ", and the month in ", found[2], ". Write ",
          "them in one way, since no `format` can tell which the others have.")
  }
  names(found)
}

settle_dates <- function(cells, name, order) {
  refuse_rows(
    cells$is_short, "ambiguous_date", cells$text,
    "`", name, "` has two-digit years, whose place and century are unknown: ",
    advice = paste("Give `format`, such as \"%d/%m/%y\" or \"%d-%b-%y\", which",
                   "reads 69 to 99 as 1969 to 1999, and 00 to 68 as 2000 on.")
  )
  if (is.null(order)) {
    refuse_rows(
      cells$first != cells$second & pmax(cells$first, cells$second) <= 12,
      "ambiguous_date", cells$text,
      "The day and month cannot be told apart in `", name, "`: ",
      advice = "Give `format = \"%d/%m/%Y\"` or `format = \"%m/%d/%Y\"`."
    )
  }
  open <- which(!is.na(cells$first))
  fields <- if (identical(order, "month")) c("first", "second") else
    c("second", "first")
  cells$seconds[open] <- cells$seconds[open] + day_seconds(
    cells$year[open], cells[[fields[1]]][open], cells[[fields[2]]][open]
  )
  refuse_rows(
    is.na(cells$seconds) & !is.na(cells$text), "bad_date", cells$text,
    "`", name, "` must hold dates, but has ",
    advice = paste("If that is how the dates are written, give their `format`.",
                   title_advice)
  )
  cells
}

# Readings of a local clock are taken in the zone of any column that has one.
on_one_clock <- function(cells, columns) {
  is_zoned <- vapply(cells, function(x) any(x$is_instant), TRUE) &
    vapply(columns, inherits, TRUE, "POSIXct")
  lapply(cells, function(own) {
    if (!any(is_zoned)) {
      return(own$seconds)
    }
    zone <- attr(columns[is_zoned][[1]], "tzone")[1] %||% ""
    local <- as.POSIXlt(.POSIXct(own$seconds, "UTC"))
    local$isdst[] <- -1L
    ifelse(own$is_instant, own$seconds, as.double(as.POSIXct(local, zone)))
  })
}
