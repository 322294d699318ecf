# Reads a sheet's columns of text and numbers, however they were imported.

# How sheets, Minitab and SAS write an empty cell.
blank_cells <- c("", "*", "-", "--", "\u2013", "\u2014", ".", "na", "n/a",
                 "#n/a", "null")

is_text <- function(x) {
  is.character(x) || is.factor(x)
}

# Text without stray spaces, and NA for a blank.
clean_text <- function(x) {
  x <- as.character(x)
  # Plain words that are too long for a blank need nothing, and can be many.
  rows <- which(!grepl("^(?=.{5})[!-~]++(?: [!-~]++)*+\\z", x, perl = TRUE,
                       useBytes = TRUE))
  values <- unique(x[rows])
  # A file saved on Windows is often read with no encoding stated.
  text <- ifelse(validEnc(values), values, iconv(values, "latin1", "UTF-8"))
  text <- gsub("[\\h\\v\ufeff]+", " ", enc2utf8(as.character(text)),
               perl = TRUE)
  text <- trimws(text)
  text[tolower(text) %in% blank_cells] <- NA
  replace(x, rows, text[match(x[rows], values)])
}

# Applies `change` to the code points of each text that is not plain ASCII.
change_codes <- function(text, change) {
  rows <- which(nchar(text, "bytes") > nchar(text))
  replace(text, rows, vapply(text[rows], function(one) {
    intToUtf8(change(utf8ToInt(one)))
  }, ""))
}

# Full-width letters and digits as ordinary ones.
narrow_letters <- function(text) {
  change_codes(text,
               function(codes) codes - 0xfee0 * (codes %in% 0xff01:0xff5e))
}

# A data frame of one column stands for that column.
as_column <- function(x, name, size = NULL) {
  if (is.data.frame(x) && ncol(x) == 1) x <- x[[1]]
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  if (is.null(x) || !is.atomic(x) || NCOL(x) > 1) {
    abort("bad_argument", "`", name, "` must be a column of the sheet, not ",
          describe_value(x), ". Check the column's name.")
  }
  if (!is.null(size) && !length(x) %in% c(1, size)) {
    abort("bad_argument", "`", name, "` must have one value, or one for each ",
          "of the ", count_of(size, "row"), ", but has ",
          format_count(length(x)), ".")
  }
  x
}

# A column with no value in it is imported as logical.
is_empty_column <- function(x) {
  is.logical(x) && all(is.na(x))
}

# Numbers of zero or more as `values`, NA for blanks, and their `unit` if any.
read_amounts <- function(x, name, is_count = FALSE) {
  amounts <- if (is_text(x)) {
    list(values = parse_numbers(clean_text(x), name, is_count))
  } else if (is_empty_column(x)) {
    list(values = as.double(x))
  } else if (inherits(x, c("Date", "POSIXt"))) {
    abort("bad_type", "`", name, "` must hold numbers, not dates. For start ",
          "and end dates, use lifetimes_from_dates().")
  } else {
    read_numbers(x, name)
  }
  refuse_rows(amounts$values < 0, "negative_time", amounts$values,
              "`", name, "` must be zero or more, but has ")
  amounts
}

# Each way to write a number, with its decimal mark.
number_styles <- c(
  "." = "^[-+]?([0-9]*|[1-9][0-9]{0,2}([, '][0-9]{3})+)(\\.[0-9]*)?",
  "," = "^[-+]?([0-9]*|[1-9][0-9]{0,2}([. '][0-9]{3})+)(,[0-9]*)?"
)

# The whole column must be in one style. "1,234" alone could be in either.
parse_numbers <- function(text, name, is_count) {
  text <- narrow_letters(text)
  values <- unique(text)
  readings <- Map(function(pattern, mark) {
    fits <- grepl(paste0(pattern, "([eE][-+]?[0-9]+)?$|^Inf$"), values)
    digits <- gsub(if (mark == ".") "[, ']" else "[. ']", "", values)
    numbers <- suppressWarnings(as.double(chartr(",", ".", digits)))
    replace(numbers, !fits, NA)[match(text, values)]
  }, number_styles, names(number_styles))
  unread <- lapply(readings, function(numbers) is.na(numbers) & !is.na(text))
  best <- which.min(vapply(unread, sum, 0))
  refuse_rows(unread[[best]], "bad_type", text,
              "`", name, "` must hold numbers written in one way, but has ",
              advice = title_advice)
  if (any(unread[[3 - best]])) {
    return(readings[[best]])
  }
  if (is_count) {
    return(pmax(readings[[1]], readings[[2]]))
  }
  refuse_rows(
    grepl(",", text, fixed = TRUE), "ambiguous_number", text,
    "The commas in `", name, "` could be decimal commas or mark thousands: ",
    advice = paste("For decimal commas, read the file with `dec = \",\"`. For",
                   "thousands, use `gsub(\",\", \"\", x)`.")
  )
  # Decimals of a fixed length would be on every number, and seldom all end in
  # 0.
  values <- values[!is.na(values)]
  if (!all(grepl(".", values, fixed = TRUE)) ||
        (length(values) > 1 && all(endsWith(values, "0")))) {
    refuse_rows(
      readings[[1]] != readings[[2]], "ambiguous_number", text,
      "The points in `", name, "` could be decimal points or mark thousands: ",
      advice = paste("For decimal points, use `as.numeric(x)`. For thousands,",
                     "use `gsub(\".\", \"\", x, fixed = TRUE)`.")
    )
  }
  readings[[1]]
}

title_advice <- "Leave out any rows of titles, notes or totals."

# Stops if any row `is_bad`. The message ends with those rows, and their
# `values` unless NULL.
refuse_rows <- function(is_bad, kind, values, ..., advice = NULL) {
  if (any(is_bad, na.rm = TRUE)) {
    abort(kind, ..., describe_rows(is_bad, values), ".",
          if (!is.null(advice)) " ", advice)
  }
}

# "rows 3 and 7", or with values, "-2 in row 3 and -1 in row 7".
describe_rows <- function(is_bad, values = NULL) {
  bad <- which(is_bad)
  shown <- utils::head(bad, if (is.null(values)) 5 else 3)
  more <- length(bad) - length(shown)
  more <- if (more > 0) paste(format_count(more), "more")
  if (is.null(values)) {
    return(paste(if (length(bad) == 1) "row" else "rows",
                 list_words(c(shown, more))))
  }
  values <- if (is.numeric(values)) format_number(values[shown], 10) else
    quoted(as.character(values[shown]))
  list_words(c(paste(values, "in row", shown), more))
}
