# The rows that a reader made, as a plain data frame.
read_rows <- function(x) {
  records <- all_records(x)
  as.data.frame(records[intersect(
    c("entry", "lower", "upper", "count", "in_service"), names(records)
  )])
}

samples_of <- function(x, ..., data, subset, weights, id, cause, adjust,
                       whole_unit = FALSE) {
  accept_pipe()
  read_samples(environment(), whole_unit, TRUE)$samples
}

# The example register, from the `lines` of its file.
read_register <- function(lines) {
  samples_of(
    lifetimes_from_dates(Installed, Removed, Reason, failed = "Failed",
                         as_of = "2025-12-31", records_from = "2015-01-01") ~
      Site,
    data = utils::read.csv(text = lines)
  )
}
