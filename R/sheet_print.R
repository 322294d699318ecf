# Shows what a reader understood.

#' @export
format.lifetimes <- function(x, digits = NULL, ...) {
  records <- lifetimes_records(x)
  age <- function(field) format_number(records[[field]], digits %||% 4)
  text <- ifelse(records$upper == Inf, paste0(age("lower"), "+"), ifelse(
    records$lower == records$upper, age("lower"),
    paste0("(", age("lower"), ", ", age("upper"), "]")
  ))
  if (!is.null(records$returns)) {
    returned <- rowSums(records$returns)
    shipped <- vapply(returned + records$count, format_count, "")
    text <- paste(returned, "of", shipped, "by", age("lower"), recycle0 = TRUE)
  }
  if (is_log_of_repairs(x)) {
    text <- paste0(records$system_names[records$id], ": ", text,
                   recycle0 = TRUE)
  }
  late <- which(records$entry > 0)
  text[late] <- paste(text, "from", age("entry"))[late]
  by_mode <- which(records$mode > 0)
  text[by_mode] <- paste0(text[by_mode], ": ",
                          records$modes[records$mode[by_mode]])
  replace(as.character(text), is.na(x), "NA")
}

#' @export
as.character.lifetimes <- function(x, ...) {
  replace(format(x, digits = 15), is.na(x), NA)
}

#' @importFrom utils str
#' @export
str.lifetimes <- function(object, ...) {
  cat(" lifetimes", paste0("[1:", length(object), "]"),
      toString(format(utils::head(object, 4))),
      if (length(object) > 4) "...", "\n")
}

# One sample of all the units, and the `status` of each of its rows.
all_records <- function(x) {
  records <- c(lifetimes_records(x), list(positions = seq_along(x)))
  records <- complete_rows(add_returns(records))
  records$status <- status_text(x)[records$positions]
  records
}

# Which rows are of each kind. The last two kinds overlap the others.
kinds_of_row <- function(records) {
  is_failed <- records$upper < Inf
  c(list(Failed = is_failed),
    if (is.null(records$in_service)) list(`Not failed` = !is_failed) else
      list(`In service` = records$in_service,
           Retired = !is_failed & !records$in_service),
    list(`In intervals` = is_failed & records$lower < records$upper,
         `Entered late` = records$entry > 0))
}

#' @export
summary.lifetimes <- function(object, ...) {
  if (is_log_of_repairs(object)) {
    return(count_repairs(object))
  }
  records <- all_records(object)
  c(vapply(kinds_of_row(records), function(rows) sum(records$count[rows]), 0),
    Missing = records$missing)
}

#' @export
print.lifetimes <- function(x, ...) {
  if (is_log_of_repairs(x)) print_log(x) else print_units(x)
  say_each(attr(x, "notes"))
  if (length(x) > 0) {
    say(if (is.null(lifetimes_records(x)$returns)) "Rows: " else "Shipments: ",
        paste(format(utils::head(x, 4)), collapse = "; "),
        if (length(x) > 4) "; ...")
  }
  invisible(x)
}

print_units <- function(x) {
  records <- all_records(x)
  ages <- c(records$lower, records$upper[records$upper < Inf])
  say("Lifetimes of ", count_of(sum(records$count), "unit"),
      if (length(ages) > 0) {
        paste(c(", with ages from", format_number(min(ages)), "to",
                format_number(max(ages)), records$unit), collapse = " ")
      })
  counts <- summary(x)
  details <- vapply(kinds_of_row(records), function(rows) {
    status <- table(records$status[rows])
    if (length(status) == 0) {
      return("")
    }
    status <- status[order(-status)]
    if (length(status) == 1 && status == sum(rows)) quoted(names(status)) else
      describe_status(names(status), as.vector(status), 4)
  }, "")
  details[c("In intervals", "Entered late", "Missing")] <- c(
    "failures known only to lie between two ages",
    "counted only from their age at entry", "dropped"
  )
  shown <- names(counts)[counts > 0 | seq_along(counts) <= 2]
  writeLines(trimws(paste0(
    "  ", format(shown), "  ",
    format(vapply(counts[shown], format_count, ""), justify = "right"), "  ",
    details[shown]
  ), "right"))
}
