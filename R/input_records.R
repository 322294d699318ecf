# From the lifetimes that the user gave to records: one for each of their rows.
# input_rows.R says what the fields mean.

read_records <- function(x, weights = NULL, id = NULL) {
  if (is.data.frame(x) && ncol(x) == 1) x <- x[[1]]
  size <- NROW(x)
  if (size > limits$units) {
    abort("too_large", "`x` can hold at most ", format_count(limits$units),
          " rows, not ", format_count(size), ".")
  }
  records <- if (inherits(x, "lifetimes")) {
    lifetimes_records(x)
  } else if (inherits(x, "Surv")) {
    surv_records(x)
  } else {
    plain_records(x)
  }
  records$count <- records$count %||% rep(1, size)
  if (!is.null(weights)) {
    weights <- check_weights(weights, size)
    records$count <- records$count * weights
    if (!is.null(records$returns)) records$returns <- records$returns * weights
  }
  records$positions <- seq_len(size)
  if (!is.null(id)) {
    check_per_row(id, "id", size)
    if (is_labelled(id)) id <- as_group(id)
    records$id <- if (is.object(id)) as.character(id) else id
  }
  records
}

plain_records <- function(x) {
  check_times_type(x)
  times <- read_numbers(x, "x")
  list(entry = numeric(length(times$values)), lower = times$values,
       upper = times$values, unit = times$unit, truncated = FALSE)
}

# Classes that add only labels or a shape to their numbers.
plain_classes <- c("AsIs", "ts", "table", "xtabs", "labelled", "haven_labelled",
                   "haven_labelled_spss", "pillar_num", "pillar_vctr",
                   "vctrs_vctr", "zoo", "matrix", "array", "numeric", "double",
                   "integer")

is_plain_number <- function(x) {
  is.numeric(x) && all(oldClass(x) %in% plain_classes)
}

# Doubles as `values`, and their `unit` if they have one. What another class
# stores need not be the number that it shows, so an unknown one is refused.
read_numbers <- function(x, name) {
  if (isS4(x) && inherits(x, "Timespan")) {
    # lubridate's periods, durations and intervals.
    return(list(values = as.numeric(x), unit = "secs"))
  }
  unit <- attr(x, "units", exact = TRUE)
  if (inherits(x, "units") && length(unit$denominator) == 0) {
    symbols <- c(s = "secs", h = "hours", d = "days")
    unit <- paste(unit$numerator, collapse = " ")
    if (unit %in% names(symbols)) unit <- symbols[[unit]]
  } else if (!inherits(x, "difftime") && !is_plain_number(x)) {
    abort("bad_type", "`", name, "` must be plain numbers or a difftime, not ",
          describe_value(x), ".", if (is.object(x)) {
            " Convert it with `as.numeric()`, and check the result."
          })
  }
  values <- as.double(unclass(x))
  if (is.object(x)) values[is_missing_code(x)] <- NA
  list(values = values, unit = read_unit(unit))
}

# A labelled column may declare some codes as missing. haven need not be loaded
# to say so.
is_missing_code <- function(x) {
  codes <- as.vector(unclass(x))
  range <- attr(x, "na_range", exact = TRUE) %||% c(NA, NA)
  is.na(codes) | codes %in% attr(x, "na_values", exact = TRUE) |
    (codes >= range[1] & codes <= range[2]) %in% TRUE
}

# The values of read_numbers() in `unit`. Plain numbers are taken to be in it.
convert_ages <- function(ages, unit) {
  if (is.null(ages$unit) || ages$unit == unit) {
    return(ages$values)
  }
  if (!all(c(ages$unit, unit) %in% difftime_units)) {
    abort("bad_argument", "The times must have one unit, not ", ages$unit,
          " and ", unit, ".")
  }
  ages$values * unit_seconds[[ages$unit]] / unit_seconds[[unit]]
}

surv_records <- function(x) {
  type <- attr(x, "type")
  columns <- unclass(x)
  truncated <- type %in% c("counting", "mcounting")
  time <- as.double(columns[, 1 + truncated])
  status <- as.double(columns[, ncol(columns)])
  inputs <- attr(x, "inputAttributes")
  check_surv_times(inputs, truncated || type == "interval")
  records <- list(
    entry = if (truncated) as.double(columns[, 1]) else numeric(length(time)),
    lower = time, upper = time + c(0, Inf)[1L + (status == 0)],
    unit = surv_unit(inputs), truncated = truncated
  )
  if (anyNA(time)) records$upper[which(status == 0)] <- Inf
  if (type == "left") {
    records$lower[which(status == 0)] <- 0
    records$upper <- ifelse(is.na(status), NA, time)
  } else if (type == "interval") {
    records$lower[which(status == 2 | (status == 3 & time == -Inf))] <- 0
    records$upper <- ifelse(status == 3, columns[, 2], records$upper)
  } else if (type %in% c("mright", "mcounting")) {
    records$mode <- status
    records$modes <- attr(x, "states")
    records$censoring_level <- attr(x, "censoring_level") %||%
      inputs$event$levels[1]
  } else if (!type %in% c("right", "counting")) {
    abort("unsupported_censoring", "`x` is a Surv object of the unknown type ",
          quoted(type), ".")
  }
  records$upper <- as.double(records$upper)
  records
}
