# Powers, critical values and efficacies as the wide tables that papers print.

#' A table for a paper
#'
#' Lays out powers, critical values, efficacies or a profile's p-values as a
#' wide table of text, with each simulated number followed by its Monte Carlo
#' standard error in brackets. Pass it to `knitr::kable()` for Markdown, HTML or
#' LaTeX.
#'
#' The settings that vary, and do not run `across`, label the rows. Those that
#' do not vary are left out, so state them in your caption.
#'
#' @param x A result of [power_study()], [critical_values()],
#'   [pitman_efficacy()] or [ageing_profile()]. The first two may be subsets of
#'   their rows, and the last may have groups.
#' @param across Strings: the settings that run across the columns. For powers
#'   they can be `"test"`, `"distribution"`, `"censoring"`, `"n"` and `"alpha"`;
#'   for critical values `"test"`, `"n"`, `"alpha"` and `"tail"`; for
#'   efficacies `"test"` and `"family"`; and for profiles `"test"`,
#'   `"alternative"`, `"group"` and `"p"`, which is plain or adjusted. The
#'   default is the test for powers, the test and the level for critical values,
#'   the family for efficacies, and the group and `"p"` for profiles.
#' @param digits Whole number: how many decimal places to show. The default is
#'   3, or up to 6 if the standard errors need more.
#' @param se Logical: show the standard errors? Exact numbers have none.
#' @return A data frame of strings. A combination that `x` lacks is blank.
#' @examples
#' set.seed(1)
#' paper_table(critical_values(c("nbu", "dmrl"), c(10, 20), c(0.01, 0.05)))
#'
#' study <- power_study(
#'   c("nbu", "dmrl"), life_distribution("weibull", shape = 1.5), c(20, 40),
#'   nsim = 2000, censoring = list(NULL, censor_at_failure(share = 0.5))
#' )
#' paper_table(study, across = "n")
#' @examplesIf requireNamespace("knitr", quietly = TRUE)
#' knitr::kable(paper_table(study), "latex", caption = "Power at level 0.05")
#' @export
paper_table <- function(x, across = NULL, digits = NULL, se = TRUE) {
  long <- long_table(x)
  keys <- long$keys
  digits <- check_count(digits %||% digits_for(long$se), "digits", 0, 15)
  varies <- names(keys)[vapply(keys, function(key) any(key != key[1]), TRUE)]
  across <- if (is.null(across)) {
    usual <- intersect(long$across, varies)
    if (length(usual) > 0) usual else long$across[1]
  } else {
    check_across(across, names(keys))
  }
  cells <- format_fixed(long$value, digits)
  if (check_flag(se, "se")) {
    has_error <- !is.na(long$se) & long$is_simulated
    cells[has_error] <- paste0(cells, " (", format_fixed(long$se, digits),
                               ")")[has_error]
  }
  down <- setdiff(varies, across)
  spread_cells(cells, keys[down], column_labels(keys[across]))
}

# Enough decimal places to show the largest of the standard `errors`.
digits_for <- function(errors) {
  largest <- max(errors, 0, na.rm = TRUE)
  if (largest == 0) 3 else min(max(ceiling(-log10(largest)), 3), 6)
}

check_across <- function(across, choices) {
  if (!is.character(across) || length(across) == 0) {
    bad_argument("across", list_words(quoted(choices), "or"), across)
  }
  unique(vapply(across, check_choice, "", "across", choices))
}

# Returns each `value` with its `se`, the settings that are its `keys`, and the
# keys that usually run `across`.
long_table <- function(x) {
  if (inherits(x, "pitman_efficacy")) {
    return(long_efficacies(x))
  }
  if (inherits(x, c("ageing_profile", "ageing_profile_groups"))) {
    return(long_profiles(x))
  }
  long_study(x)
}

long_study <- function(x) {
  is_power <- inherits(x, "power_study") && all(study_columns %in% names(x))
  is_critical <- inherits(x, "critical_values") &&
    all(c("test", "n", "alpha", "tail", "critical", "se") %in% names(x))
  if (!(is_power || is_critical) || nrow(x) == 0) {
    bad_argument("x", paste("a result of power_study(), critical_values(),",
                            "pitman_efficacy() or ageing_profile(), with all",
                            "its columns"),
                 unclass(x))
  }
  if (is_power) {
    return(list(keys = as.data.frame(x)[c(study_keys(x), "test")],
                value = x$power, se = x$se, is_simulated = TRUE,
                across = "test"))
  }
  # A tail is a setting only where a test has both.
  has_both <- nrow(unique(x[c("test", "tail")])) > length(unique(x$test))
  keys <- as.data.frame(x)[c("test", "n", "alpha", "tail")]
  if (!has_both) keys$tail <- ""
  list(keys = keys, value = x$critical, se = x$se, is_simulated = x$se > 0,
       across = c("test", "alpha", "tail"))
}

long_efficacies <- function(x) {
  values <- as.matrix(as.data.frame(x))
  errors <- c(rbind(attr(x, "se") %||% (0 * x), 0))
  list(keys = data.frame(test = rownames(values)[row(values)],
                         family = colnames(values)[col(values)]),
       value = c(values), se = errors, is_simulated = errors > 0,
       across = "family")
}

long_profiles <- function(x) {
  profiles <- if (is_grouped(x)) analysed(x) else list(x)
  for (group in if (is_grouped(x)) names(x)[!is_analysed(x)]) {
    warn("unanalysed_group", "The table leaves out ", group, ": ",
         x[[group]]$reason)
  }
  long <- do.call(rbind, unname(Map(function(profile, group) {
    tests <- profile$tests
    data.frame(tests[c("test", "alternative")], group, B = profile$B,
               p = rep(c("p", "adjusted p"), each = nrow(tests)),
               value = c(tests$p.value, tests$p.adjusted), row.names = NULL)
  }, profiles, argument_names(profiles))))
  list(keys = long[c("test", "alternative", "group", "p")], value = long$value,
       se = sqrt(long$value * (1 - long$value) / long$B), is_simulated = TRUE,
       across = c("group", "p"))
}

# Rounding first keeps a tiny negative number from printing as -0.000.
format_fixed <- function(values, digits) {
  trimws(formatC(round(values, digits) + 0, digits, format = "f"))
}

# Such as "ifr, n = 20, 5%".
column_labels <- function(keys) {
  if (!is.null(keys[["n"]])) {
    keys$n <- paste("n =", vapply(keys$n, format_count, ""))
  }
  if (!is.null(keys[["alpha"]])) keys$alpha <- format_percent(keys$alpha)
  do.call(paste, c(unname(keys), sep = ", "))
}

# A row for each combination of `keys`, and a column for each of `columns`, both
# in the order of their first appearance.
spread_cells <- function(cells, keys, columns) {
  rows <- do.call(paste, c(list(character(length(cells))), unname(keys)))
  places <- cbind(match(rows, unique(rows)), match(columns, unique(columns)))
  if (anyDuplicated(places)) {
    abort("bad_argument", "`x` has two rows with the same settings, so they ",
          "cannot share one table.")
  }
  wide <- matrix("", max(places[, 1]), max(places[, 2]),
                 dimnames = list(NULL, unique(columns)))
  wide[places] <- cells
  labels <- keys[!duplicated(rows), , drop = FALSE]
  labels[] <- lapply(labels, function(key) {
    if (is.numeric(key)) vapply(key, format, "", scientific = FALSE) else key
  })
  data.frame(labels, wide, row.names = NULL, check.names = FALSE)
}
