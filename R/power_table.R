# A power study as a table.

study_columns <- c("test", "distribution", "n", "alpha", "power", "se",
                   "censored", "undefined")

# The settings that tell a test's rows apart.
study_keys <- function(study) {
  c(if (length(unique(study[["censoring"]])) > 1) "censoring", "distribution",
    "n", "alpha")
}

# Blanks each label that repeats the one above it.
without_repeats <- function(labels) {
  format(ifelse(labels == c("", labels[-length(labels)]), "", labels))
}

#' @export
print.power_study <- function(x, digits = 3, ...) {
  keys <- study_keys(x)
  if (!all(study_columns %in% names(x)) || nrow(x) == 0 ||
        anyDuplicated(x[c("test", keys)])) {
    return(NextMethod())
  }
  rows <- as.data.frame(x)
  key <- do.call(paste, rows[keys])
  table <- rows[!duplicated(key), c(keys, "censored")]
  powers <- tapply(format_fixed(rows$power, digits),
                   list(factor(key, unique(key)),
                        factor(rows$test, unique(rows$test))), identity)
  table$censored <- if (any(table$censored > 0, na.rm = TRUE)) {
    format_fixed(table$censored, 2)
  }
  has_one_level <- length(unique(rows$alpha)) == 1
  if (has_one_level) table$alpha <- NULL
  labels <- intersect(keys, c("censoring", "distribution"))
  table[labels] <- lapply(table[labels], without_repeats)
  say(toString(c(
    paste0("Power", if (has_one_level) paste(" at level", rows$alpha[1])),
    if (!is.null(attr(x, "nsim"))) {
      paste("from", count_of(attr(x, "nsim"), "sample"), "each")
    },
    if (!"censoring" %in% keys) {
      attr(x, "censoring") %||% setdiff(rows[["censoring"]], "none")
    }
  )))
  print(cbind(table, powers), row.names = FALSE)
  say_study_notes(rows, attr(x, "failed_cells"))
  invisible(x)
}

say_study_notes <- function(rows, failed_cells) {
  say("Standard errors are at most ",
      format_number(max(rows$se, 0, na.rm = TRUE), 2), ".")
  undefined <- max(rows$undefined, 0, na.rm = TRUE)
  if (undefined > 0) {
    say("A test could not be run on up to ", format_percent(undefined),
        " of the samples. Those count as not rejected.")
  }
  for (message in failed_cells) say(message)
}

#' @export
as.data.frame.power_study <- function(x, row.names = NULL, optional = FALSE,
                                      ...) {
  check_frame_dots()
  data.frame(lapply(x, identity), row.names = row.names, check.names = FALSE)
}
