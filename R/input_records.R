# From the lifetimes that the user gave to records: one for each of their rows.
# input_rows.R says what the fields mean.

read_records <- function(x, weights = NULL, id = NULL) {
  if (is.data.frame(x) && ncol(x) == 1) x <- x[[1]]
  size <- NROW(x)
  if (size > limits$units) {
    abort("too_large", "`x` can hold at most ", format_count(limits$units),
          " rows, not ", format_count(size), ".")
  }
  records <- if (inherits(x, "Surv")) surv_records(x) else plain_records(x)
  records$count <- if (is.null(weights)) rep(1, size) else
    check_weights(weights, size)
  records$positions <- seq_len(size)
  if (!is.null(id)) {
    check_per_row(id, "id", size)
    records$id <- if (is.object(id)) as.character(id) else id
  }
  records
}

plain_records <- function(x) {
  check_times_type(x)
  times <- as.double(unclass(x))
  # A labelled column may declare some codes as missing.
  if (is.object(x)) times[is.na(x)] <- NA
  list(entry = numeric(length(times)), lower = times, upper = times,
       unit = read_unit(attr(x, "units", exact = TRUE)), truncated = FALSE)
}

surv_records <- function(x) {
  type <- attr(x, "type")
  columns <- unname(unclass(x))
  truncated <- type %in% c("counting", "mcounting")
  time <- as.double(columns[, 1 + truncated])
  status <- columns[, ncol(columns)]
  inputs <- attr(x, "inputAttributes")
  records <- list(
    entry = if (truncated) as.double(columns[, 1]) else numeric(length(time)),
    lower = time, upper = ifelse(status == 0, Inf, time),
    unit = surv_unit(inputs), truncated = truncated
  )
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
