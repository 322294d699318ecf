# Errors and warnings with classes, and the wording that they share.

abort <- function(kind, ...) {
  stop(errorCondition(
    paste0(...),
    class = c(paste0("agetest_", kind), "agetest_error")
  ))
}

warn <- function(kind, ...) {
  warning(warningCondition(
    paste0(...),
    class = c(paste0("agetest_", kind), "agetest_warning")
  ))
}

# Evaluates `code`, putting `context` before the package's own conditions.
in_context <- function(context, code) {
  prefix <- function(condition) {
    condition$message <- paste0(context, ": ", conditionMessage(condition))
    condition
  }
  withCallingHandlers(
    code,
    agetest_error = function(condition) stop(prefix(condition)),
    agetest_warning = function(condition) {
      warning(prefix(condition))
      invokeRestart("muffleWarning")
    }
  )
}

format_count <- function(x) {
  format(x, big.mark = ",", scientific = x >= 1e10, trim = TRUE)
}

format_number <- function(x, digits = 3) {
  # Nobody can count five zeros after the point.
  vapply(signif(x, digits), function(one) {
    format(one, digits = digits,
           scientific = if (isTRUE(one != 0 && abs(one) < 1e-5)) TRUE else 4)
  }, "")
}

format_percent <- function(x) {
  paste0(format_number(100 * x, 4), "%")
}

# "p = 0.03", or "p < 0.001" where more digits would decide nothing.
format_p <- function(p) {
  # With two digits, 0.0504 would read as significant.
  digits <- ifelse(signif(p, 2) %in% c(0.1, 0.05, 0.01), 3, 2)
  ifelse(p < 0.001, "p < 0.001",
         paste("p =", unlist(Map(format_number, p, digits))))
}

count_of <- function(n, noun) {
  paste0(format_count(n), " ", noun, if (n != 1) "s")
}

list_words <- function(words, conjunction = "and") {
  last <- length(words)
  if (last < 2) {
    return(paste(words, collapse = ""))
  }
  paste(paste(words[-last], collapse = ", "), conjunction, words[last])
}

quoted <- function(words) {
  encodeString(words, quote = "\"")
}

describe_value <- function(x) {
  if (is.null(x)) {
    return("NULL")
  }
  if (!is.atomic(x) || is.object(x)) {
    return(paste("an object of class", quoted(class(x)[1])))
  }
  if (length(x) == 0 || length(x) > 5) {
    return(paste("a", mode(x), "vector of length", length(x)))
  }
  toString(if (is.character(x)) quoted(x) else as.character(x))
}

# "-2 at position 3, -1 at position 7 and 4 more"
describe_offenders <- function(values, is_bad, positions = seq_along(values)) {
  bad <- which(is_bad)
  shown <- utils::head(bad, 3)
  list_words(c(
    paste(format_number(values[shown], 7), "at position", positions[shown]),
    if (length(bad) > 3) paste(format_count(length(bad) - 3), "more")
  ))
}

say <- function(..., indent = 0) {
  writeLines(strwrap(paste0(...), width = min(getOption("width"), 80),
                     indent = indent, exdent = indent))
}

say_each <- function(lines) {
  for (line in lines) say(line)
}

# Indented rows of text, each after its name.
say_rows <- function(rows) {
  labels <- paste0("  ", format(names(rows)), "  ")
  width <- min(getOption("width"), 80) - nchar(labels[1])
  for (i in seq_along(rows)) {
    lines <- strwrap(rows[[i]], max(width, 20))
    blank <- strrep(" ", nchar(labels[i]))
    writeLines(paste0(c(labels[i], rep(blank, length(lines) - 1)), lines))
  }
}

# A result's `answer`, its named `rows` of numbers, and then any `cautions`.
say_answer <- function(answer, rows = NULL, cautions = NULL) {
  cat("\n")
  say(answer)
  say_rows(rows)
  say_each(cautions)
}

# Cuts a long call at the start of a result's `data.name` to two arguments.
short_name <- function(name) {
  characters <- strsplit(name, "")[[1]]
  depth <- cumsum((characters == "(") - (characters == ")"))
  end <- match(TRUE, characters == ")" & depth == 0)
  cut <- which(characters == "," & depth == 1)[2]
  if (!isTRUE(end > 45 && cut < end)) name else
    paste0(substr(name, 1, cut), " ...", substring(name, end))
}
