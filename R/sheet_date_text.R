# Reads dates that are written as text, or as numbers.

# Text that no `format` fits is tried in the usual spellings.
parse_dates <- function(text, format) {
  text <- narrow_letters(text)
  cells <- blank_dates(length(text))
  try_reading <- function(parse, ...) {
    rows <- which(is.na(cells$seconds) & !is.na(text))
    read <- if (length(rows) > 0) parse(text[rows], ...)
    for (field in names(read)) {
      cells[[field]] <<- if (length(rows) == length(text)) read[[field]] else
        replace(cells[[field]], rows, read[[field]])
    }
  }
  written <- grep("%", format, value = TRUE)
  for (one in written) try_reading(parse_stated_dates, one)
  try_reading(parse_usual_dates)
  try_reading(parse_months)
  # A number that a format of digits does not fit is no serial number either.
  if (!any(is_digits_format(written))) {
    try_reading(parse_serials, serial_origins[[
      c(intersect(format, names(serial_origins)), "excel")[1]
    ]])
  }
  cells
}

# The fields that `parse` gives, from one reading of each value that repeats.
by_value <- function(x, parse) {
  values <- unique(x)
  if (length(values) > length(x) / 2) parse(x) else
    lapply(parse(values), `[`, match(x, values))
}

is_digits_format <- function(format) grepl("^(%[Yymd])+$", format)

parse_stated_dates <- function(text, format) {
  if (is_digits_format(format)) {
    # A number has lost any leading zero.
    width <- nchar(sub("%Y", "%Y..", format))
    text <- ifelse(nchar(text) == width - 1, paste0("0", text), text)
    text[nchar(text) != width] <- NA
  }
  months <- if (grepl("%[dejFDcxs]", format)) 0 else
    if (grepl("%[mbBh]", format)) 1 else 12
  lacks <- c(if (months > 0) "%d", if (months > 1) "%m")
  # strptime() ignores what is left over, and would read 2019 as "%y" 20.
  read <- strptime(paste0(text, "|", strrep("1|", length(lacks)),
                          recycle0 = TRUE),
                   paste0(c(format, lacks), "|", collapse = ""), "UTC")
  seconds <- replace(as.double(as.POSIXct(read)), read$year < -900, NA)
  list(seconds = seconds,
       is_instant = !is.na(seconds) & grepl("%z", format, fixed = TRUE),
       span = if (months == 0) numeric(length(text)) else
         months_span(read$year + 1900 + 0 * seconds, read$mon + 1, months))
}

# The seconds in so many `months` from the start of this one, or 0 if that is
# NA.
months_span <- function(year, month, months) {
  later <- month - 1 + months
  span <- day_seconds(year + later %/% 12, later %% 12 + 1, 1) -
    day_seconds(year, month, 1)
  replace(span, is.na(span), 0)
}

# "2020-03", "03/2020" and "March 2020".
parse_months <- function(text) {
  parts <- capture(paste0(
    "^(?|([1-9][0-9]{3})[-/ ]([0-9]{1,2}|[a-z]{3,9})|",
    "(?=(?:[0-9]{1,2}[-/]|[a-z]{3,9}[-/., ]+)([1-9][0-9]{3})$)",
    "([0-9]+|[a-z]+).*)$"
  ), tolower(text))
  year <- as.double(parts[, 1])
  month <- pmin(pmatch(parts[, 2], tolower(month.name), duplicates.ok = TRUE),
                suppressWarnings(as.double(parts[, 2])), na.rm = TRUE)
  list(seconds = day_seconds(year, month, 1),
       span = months_span(year, month, 1))
}

parse_serials <- function(text, origin) {
  serial <- replace(chartr(",", ".", text),
                    !grepl("^[0-9]{1,7}([.,][0-9]+)?$", text), NA)
  serial <- as.double(serial)
  list(serial = serial, seconds = round((serial - origin) * seconds_per_day))
}

# A matrix with the text of each group in `pattern`, or NA where it fails.
capture <- function(pattern, text) {
  found <- regexpr(pattern, text, perl = TRUE)
  starts <- attr(found, "capture.start")
  parts <- substring(text, starts, starts + attr(found, "capture.length") - 1)
  matrix(replace(parts, rep(is.na(found) | found < 0, ncol(starts)), NA),
         length(text), ncol(starts))
}

# Days and times of day each repeat far more than the two together do, and so
# are read apart.
parse_usual_dates <- function(text) {
  at <- regexpr("(?:[Tt :]|, )[0-9]{1,2}:[0-9]{2}", text, perl = TRUE)
  at[at < 0] <- nchar(text[at < 0]) + 1L
  cells <- by_value(substr(text, 1L, at - 1L), parse_days)
  clock <- by_value(substring(text, at), parse_clocks)
  cells$seconds <- cells$seconds + clock$seconds
  c(cells, clock["is_instant"])
}

parse_days <- function(text) {
  cells <- blank_dates(length(text))
  date <- sub("^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* ", "", tolower(text))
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
    !is_name[, 3]
  # The columns of the year, month and day.
  read_as <- function(is_so, columns) {
    rows <- which(is_read & is_so)
    cells$seconds[rows] <<- day_seconds(
      numbers[rows, columns[1]], numbers[rows, columns[2]],
      numbers[rows, columns[3]]
    )
  }
  read_as(is_year[, 1], 1:3)
  read_as(is_year[, 3] & is_name[, 2], 3:1)
  read_as(is_year[, 3] & is_name[, 1], c(3, 1, 2))
  open <- which(is_read & is_year[, 3] & rowSums(is_name) == 0)
  cells$seconds[open] <- 0
  cells$first[open] <- numbers[open, 1]
  cells$second[open] <- numbers[open, 2]
  cells$year[open] <- numbers[open, 3]
  cells$is_short <- is_read & rowSums(numbers > 99) == 0
  cells[c("seconds", "first", "second", "year", "is_short")]
}

# The `seconds` since midnight, or 0 for "". With a zone, they are put in UTC.
parse_clocks <- function(text) {
  parts <- capture(paste0(
    "^(?:[t :]|, )([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:[.][0-9]+)?))?",
    " ?(am|pm)? ?(z|utc|gmt|([-+])([0-9]{2}):?([0-9]{2})?)?$"
  ), tolower(text))
  number <- function(i) {
    values <- as.double(parts[, i])
    replace(values, is.na(values), 0)
  }
  hours <- number(1)
  minutes <- number(2)
  is_valid <- text == "" | (!is.na(parts[, 1]) & hours <= 24 & minutes < 60)
  hours <- ifelse(parts[, 4] %in% c("am", "pm"),
                  hours %% 12 + 12 * (parts[, 4] %in% "pm"), hours)
  offset <- ifelse(parts[, 6] %in% "-", -60, 60) * (60 * number(7) + number(8))
  seconds <- 3600 * hours + 60 * minutes + number(3) - offset
  list(seconds = replace(seconds, !is_valid, NA),
       is_instant = !parts[, 5] %in% c(NA, ""))
}

# NA for a day that the calendar does not have.
day_seconds <- function(year, month, day) {
  key <- ifelse(month > 12 | day > 31 | year > 9999, NA,
                (year * 100 + month) * 100 + day)
  keys <- unique(key)
  dates <- as.Date(sprintf("%.0f", keys), "%Y%m%d")
  as.double(dates)[match(key, keys)] * seconds_per_day
}
