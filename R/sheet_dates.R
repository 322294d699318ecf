# Reads a sheet's dates as seconds since 1970.

seconds_per_day <- 86400

# `columns` is a named list. Returns their `seconds` on one clock, and `notes`
# on how they were read. Those named in `sheet` are written in one way. The
# others may have been typed into the call.
read_dates <- function(columns, format, sheet = c("start", "end")) {
  check_format(format)
  cells <- Map(read_date_cells, columns, names(columns), list(format))
  is_sheet <- names(cells) %in% sheet
  order <- stated_order(format) %||% find_order(cells[is_sheet])
  check_serials(cells, is_sheet, "excel" %in% format)
  for (name in names(cells)) {
    own <- if (!name %in% sheet) find_order(cells[name])
    cells[[name]] <- settle_dates(cells[[name]], name, own %||% order)
  }
  has <- function(field) {
    any(vapply(cells[is_sheet], function(x) !all(is.na(x[[field]])), TRUE))
  }
  list(seconds = on_one_clock(cells, columns),
       is_whole_day = lapply(cells, function(x) {
         !x$is_instant & x$seconds %% seconds_per_day == 0
       }),
       notes = c(
         if (has("first") && !is.null(order)) {
           paste0("Dates were read with the ", order, " first.")
         },
         if (has("serial")) "Numbers were read as spreadsheet dates."
       ))
}

check_format <- function(format) {
  if (!is.null(format) &&
        !(is.character(format) && all(grepl("%|^excel$", format)))) {
    bad_argument("format", "a format such as \"%d/%m/%Y\", or \"excel\"",
                 format)
  }
}

# A row for each cell. `seconds` is the reading of a local clock, unless the
# cell `is_instant`. A date such as 03/04/2020 waits for settle_dates(): it has
# its `first` and `second` numbers and its `year`, and `seconds` holds only the
# time of day.
read_date_cells <- function(x, name, format) {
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
  } else if (is_text(x) || is_empty_column(x) || is_plain_number(x)) {
    text <- clean_text(if (is.numeric(x)) sprintf("%.15g", x) else x)
    values <- unique(text)
    cells <- lapply(parse_dates(values, format), `[`, match(text, values))
    cells$text <- text
  } else {
    abort("bad_type", "`", name, "` must hold dates, not ", describe_value(x),
          ". For ages, use lifetimes().")
  }
  cells
}

blank_dates <- function(size) {
  none <- rep(NA_real_, size)
  list(seconds = none, is_instant = logical(size), first = none, second = none,
       year = none, serial = none, is_short = logical(size))
}

# Text that no `format` fits is tried in the usual spellings.
parse_dates <- function(text, format) {
  stated <- rep(NA_real_, length(text))
  for (one in setdiff(format, "excel")) {
    # strptime() ignores what is left over, and would read 2019 as "%y" 20.
    read <- as.POSIXct(strptime(paste0(text, "|"), paste0(one, "|"), "UTC"))
    is_new <- is.na(stated) & !is.na(read) & as.POSIXlt(read)$year >= -900
    stated[is_new] <- as.double(read)[is_new]
  }
  cells <- parse_usual_dates(tolower(replace(text, !is.na(stated), NA)))
  cells$seconds[!is.na(stated)] <- stated[!is.na(stated)]
  cells$is_instant[!is.na(stated)] <- any(grepl("%z", format, fixed = TRUE))
  cells
}

# A matrix with the text of each group in `pattern`, or NA where it fails.
capture <- function(pattern, text) {
  found <- regexpr(pattern, text, perl = TRUE)
  starts <- attr(found, "capture.start")
  parts <- substring(text, starts, starts + attr(found, "capture.length") - 1)
  matrix(replace(parts, rep(is.na(found) | found < 0, ncol(starts)), NA),
         length(text), ncol(starts))
}

parse_usual_dates <- function(text) {
  cells <- blank_dates(length(text))
  clock <- split_clock(text)
  date <- sub("^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* ", "", clock$date)
  date <- gsub("(?<=[0-9])(st|nd|rd|th)( of)?", "", date, perl = TRUE)
  date <- sub("^((?:18|19|20|99)[0-9]{2})([0-9]{2})([0-9]{2})$", "\\1-\\2-\\3",
              date, perl = TRUE)
  parts <- capture(paste0("^", paste(rep("([0-9]++|[a-z]++)", 3),
                                     collapse = "[-/., ]*"), "[.]?$"), date)
  numbers <- suppressWarnings(matrix(as.double(parts), ncol = 3))
  months <- matrix(pmatch(parts, tolower(month.name), duplicates.ok = TRUE),
                   ncol = 3)
  is_name <- !is.na(months) & nchar(parts) >= 3
  is_year <- !is.na(numbers) & nchar(parts) == 4 & numbers >= 1000
  numbers[is_name] <- months[is_name]
  is_read <- rowSums(is.na(numbers)) == 0 & rowSums(is_name) <= 1 &
    !is_name[, 3] & !is.na(clock$seconds)
  # The columns of the year, month and day.
  read_as <- function(is_so, columns) {
    rows <- which(is_read & is_so)
    cells$seconds[rows] <<- clock$seconds[rows] + day_seconds(
      numbers[rows, columns[1]], numbers[rows, columns[2]],
      numbers[rows, columns[3]]
    )
  }
  read_as(is_year[, 1], 1:3)
  read_as(is_year[, 3] & is_name[, 2], 3:1)
  read_as(is_year[, 3] & is_name[, 1], c(3, 1, 2))
  open <- which(is_read & is_year[, 3] & rowSums(is_name) == 0)
  cells$seconds[open] <- clock$seconds[open]
  cells$first[open] <- numbers[open, 1]
  cells$second[open] <- numbers[open, 2]
  cells$year[open] <- numbers[open, 3]
  cells$is_short <- is_read & rowSums(numbers > 99) == 0
  cells$is_instant <- clock$has_zone

  serial <- which(grepl("^[0-9]{1,7}([.,][0-9]+)?$", text))
  cells$serial[serial] <- as.double(chartr(",", ".", text[serial]))
  cells$seconds[serial] <- round((cells$serial[serial] - serial_of_1970) *
                                   seconds_per_day)
  cells
}

# Takes a time of day off the end of each date. With a zone, it is put in UTC.
split_clock <- function(text) {
  parts <- capture(paste0(
    "^(.*?)(?:[t ]|, |:)([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:[.][0-9]+)?))?",
    " ?(am|pm)? ?(z|utc|gmt|([-+])([0-9]{2}):?([0-9]{2})?)?$"
  ), text)
  number <- function(i) ifelse(parts[, i] %in% c(NA, ""), 0, parts[, i])
  hours <- as.double(number(2))
  minutes <- as.double(number(3))
  is_valid <- hours <= 24 & minutes < 60
  hours <- ifelse(parts[, 5] %in% c("am", "pm"),
                  hours %% 12 + 12 * (parts[, 5] %in% "pm"), hours)
  offset <- ifelse(parts[, 7] %in% "-", -60, 60) *
    (60 * as.double(number(8)) + as.double(number(9)))
  seconds <- 3600 * hours + 60 * minutes + as.double(number(4)) - offset
  list(date = ifelse(is.na(parts[, 1]), text, parts[, 1]),
       seconds = replace(seconds, !is_valid, NA),
       has_zone = !parts[, 6] %in% c(NA, ""))
}

# NA for a day that the calendar does not have.
day_seconds <- function(year, month, day) {
  key <- ifelse(month > 12 | day > 31, NA, (year * 100 + month) * 100 + day)
  keys <- unique(key)
  dates <- as.Date(sprintf("%.0f", keys), "%Y%m%d")
  as.double(dates)[match(key, keys)] * seconds_per_day
}

# Spreadsheets count days from the end of 1899.
serial_of_1970 <- 25569

# Small numbers could as well be years, ages or R's own count of days.
check_serials <- function(cells, is_sheet, is_stated) {
  serials <- unlist(lapply(cells[is_sheet], `[[`, "serial"))
  is_modern <- any(serials > serial_of_1970, na.rm = TRUE)
  for (i in seq_along(cells)) {
    own <- cells[[i]]
    least <- if (is_stated) 61 else if (is_modern && is_sheet[i]) 3000 else
      serial_of_1970
    refuse_rows(
      own$serial < least, "bad_date", own$serial,
      "`", names(cells)[i], "` must hold dates, but has the numbers ",
      advice = paste("If they are a spreadsheet's serial numbers, give",
                     "`format = \"excel\"`. If they are years or ages, give",
                     "each unit's age to lifetimes().")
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
      row <- match(TRUE, own[[field]] %in% 13:31 & own[[other]] <= 12)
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
