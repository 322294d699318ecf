# Reads a column that says which units failed.

# These lists never decide how a status is read. They only catch a status that
# is about to be read the wrong way round.
survivor_words <- paste0(
  "^(right )?(cens(or(ed|ing)?)?|susp(ended|ensions?)?|(still )?(running|",
  "working|alive|operating|in (service|use|operation))|operational|active|",
  "surviv(ed|or|ing)|unfailed|(not|no|non) ?(failed|failure|event)|event free)$"
)
failure_words <- paste0(
  "^(fail(s|ed|ures?)?|dead|death|died|deceased|broken?|event|faulty?)$"
)
# These mean the same only in a column that is known to be a status.
short_survivor_words <- "^(0|c|s|no|none|ok|okay|good|false)$"
short_failure_words <- "^(1|f|y|yes|true)$"

is_word <- function(x, ...) {
  grepl(paste(..., sep = "|"), chartr("_.-", "   ", tolower(clean_text(x))))
}

means_survivor <- function(x) is_word(x, survivor_words, short_survivor_words)
means_failure <- function(x) is_word(x, failure_words, short_failure_words)

# Returns the column's distinct `values`, those that mean failure as `modes`,
# and for each row its `code` among the values (0 for a blank) and whether it
# `is_failed` (NA if unknown). `label` is the column as the user wrote it.
read_status <- function(status, failed, size, label) {
  if (is.null(status)) {
    if (!is.null(failed)) {
      abort("bad_argument", "`failed` names values of `status`, which is ",
            "missing.")
    }
    return(list(code = numeric(size), is_failed = rep(TRUE, size)))
  }
  status <- as_column(status, "status", size)
  column <- tabulate_status(status)
  if (is.null(failed)) {
    check_status_is_flag(status, column, label)
    modes <- which(column$values %in% c("1", "TRUE"))
  } else {
    modes <- match_failed(failed, status, column)
  }
  column$code <- rep_len(column$code, size)
  is_failed <- column$code %in% modes
  # Where only the failures are marked, a blank is a unit that did not fail.
  if (is.null(failed) || any(column$code > 0 & !is_failed)) {
    is_failed[column$code == 0] <- NA
  }
  list(code = column$code, is_failed = is_failed, values = column$values,
       modes = column$values[modes])
}

# What is left of a code without its case and the width of its letters. "1.0" is
# the number 1.
status_key <- function(text) {
  sub("^([0-9]+)[.,]0+$", "\\1", tolower(narrow_letters(text)))
}

# Values that have one key are one, spelt as it most often is.
tabulate_status <- function(status) {
  text <- clean_text(if (is_labelled(status)) as_group(status) else status)
  spellings <- unique(c(text, clean_text(levels(status))))
  spellings <- spellings[!is.na(spellings)]
  spelling <- match(text, spellings)
  values <- spellings[order(-tabulate(spelling, length(spellings)), spellings,
                            method = "radix")]
  values <- values[!duplicated(status_key(values))]
  code <- match(status_key(spellings), status_key(values))[spelling]
  list(values = values, code = replace(code, is.na(code), 0))
}

# '"Running" (80) and "Failed" (20)'
describe_status <- function(values, counts, most = 12) {
  words <- paste0(quoted(values), " (", vapply(counts, format_count, ""), ")")
  words <- words[counts > 0]
  if (length(words) == 0) {
    return("only blanks")
  }
  list_words(c(utils::head(words, most), if (length(words) > most) {
    paste(format_count(length(words) - most), "more")
  }))
}

describe_column <- function(column) {
  describe_status(column$values, tabulate(column$code, length(column$values)))
}

# Only TRUE and FALSE, or 1 and 0, can do without `failed`.
check_status_is_flag <- function(status, column, label) {
  is_flag <- is.logical(status) ||
    (is.numeric(status) && all(column$values %in% c("0", "1")))
  if (!is_flag) {
    guess <- column$values[is_word(column$values, failure_words)]
    abort("bad_status", "Say with `failed` which values of `status` mean ",
          "failure", if (length(guess) == 1) {
            paste0(", as in `failed = ", quoted(guess), "`")
          }, ". It has ", describe_column(column), ".")
  }
  # "cens" is left out, since in R's data sets its 1 is a failure.
  name <- sub("^([[:alnum:]_.]+[$])?(is[_.])?", "", label)
  if (is_word(name, survivor_words) && tolower(name) != "cens") {
    flags <- if (is.logical(status)) c("FALSE", "TRUE") else 0:1
    abort("bad_status", "`status` is `", label, "`, in which ", flags[2],
          " may mark the survivors. If so, give `failed = ", flags[1],
          "`, and otherwise `failed = ", flags[2], "`.")
  }
}

# The places of `failed` among the column's values.
match_failed <- function(failed, status, column) {
  if (!is.atomic(failed) || length(failed) == 0 || anyNA(clean_text(failed))) {
    bad_argument("failed", "the values of `status` that mean failure", failed)
  }
  if (is.logical(status) && is.numeric(failed)) failed <- failed != 0
  if (is.numeric(status) && is.logical(failed)) failed <- as.double(failed)
  wanted <- status_key(clean_text(failed))
  modes <- match(wanted, status_key(column$values))
  if (is_labelled(status)) {
    by_code <- column$code[match(wanted, tolower(as.vector(unclass(status))))]
    modes[is.na(modes)] <- by_code[is.na(modes)]
  }
  unmatched <- as.character(failed)[is.na(modes)]
  if (length(unmatched) > 0) {
    abort("bad_status", "`failed` has ", quoted(unmatched[1]),
          ", which matches no value of `status`. That has ",
          describe_column(column), ".")
  }
  warn_if_more_failures(column, modes)
  unique(modes)
}

# "Faild", "F" or "Seal failure" beside "Failed" would silently count as
# survivors.
warn_if_more_failures <- function(column, modes) {
  values <- status_key(column$values)
  named <- values[modes]
  bare <- function(text) gsub("[[:punct:] ]", "", plain_letters(text))
  initials <- function(text) substr(text[grepl("^[a-z]", text)], 1, 1)
  stems <- substr(named[is_word(named, failure_words)], 1, 4)
  is_alike <- bare(values) %in% bare(named) & grepl("[a-z]", values) |
    values %in% initials(named) |
    substr(values, 1, 1) %in% intersect(named, letters) |
    (any(means_failure(named)) & means_failure(values)) |
    (length(stems) > 0 & grepl(paste(stems, collapse = "|"), values))
  alike <- setdiff(which(is_alike & !means_survivor(values)), modes)
  counts <- tabulate(column$code, length(values))[alike]
  if (any(counts > 0)) {
    warn("similar_status", "`status` also has ",
         describe_status(column$values[alike], counts), ", which `failed` ",
         "does not name. Those units are taken not to have failed.")
  }
}

# Rows with an age but no status are dropped. A few are ordinary missing values,
# but over a tenth are more likely the survivors.
warn_if_many_blank <- function(is_blank) {
  if (sum(is_blank) > max(1, length(is_blank) / 10)) {
    warn("blank_status", "`status` is blank in ", describe_rows(is_blank),
         ", which are dropped as missing. If those units did not fail, fill ",
         "in their status: without them the hazard will be too high.")
  }
}
