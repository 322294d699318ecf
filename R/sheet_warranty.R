# Lifetimes from a table of shipments and returns.

#' Lifetimes from a warranty table
#'
#' Reads the triangle of returns by period of shipment and period of return,
#' often called a Nevada chart. The result is [lifetimes], and
#' carries its counts, so it needs no `weights`.
#'
#' Row \eqn{i} is the shipment of period \eqn{i}, and column \eqn{j} is period
#' \eqn{j} of the calendar. The cell counts failures at ages between
#' \eqn{j - i} and \eqn{j - i + 1} periods. Units that have not come back are in
#' service, at the age that the last column gives them. Every period needs its
#' row and its column, with 0 if nothing was shipped or returned. Cells with
#' \eqn{j < i} must be blank or 0, and any other blank counts as no returns.
#'
#' Claims that have not been reported yet make the hazard seem to fall. With
#' `lag`, the last columns are left out of the fit. A forecast then includes the
#' claims that are still to come in for them.
#'
#' A warning comes if the last columns fall short by more than chance explains,
#' if the returns stop abruptly at some age, or if the cells look like running
#' totals. Giving `lag` or `warranty` silences the first or the second.
#'
#' @param shipped Whole numbers: the units shipped in each period.
#' @param returns A matrix or data frame of whole numbers, with a row for each
#'   shipment and a column for each period, and no labels or totals.
#' @param unit String: the name of the period, such as `"months"`.
#' @param warranty Whole number: the age, in periods, after which failures are
#'   no longer returned. Older units count as having survived to that age, and
#'   not as in service. Forecasts count failures only up to that age.
#' @param lag Whole number: for how many of the last periods the claims are not
#'   all in yet.
#' @return An object of class `lifetimes`, with an element for each shipment.
#'   Groups, `subset` and `adjust` then have a value for each shipment.
#' @seealso [lifetimes()] for ages, [lifetimes_from_dates()] for a register, and
#'   `vignette("from-a-sheet")`.
#' @examples
#' returns <- rbind(c(3, 5, 9), c(NA, 2, 6), c(NA, NA, 4))
#' lifetimes_from_returns(c(1000, 1100, 1200), returns, unit = "months")
#' @export
lifetimes_from_returns <- function(shipped, returns, unit = NULL,
                                   warranty = Inf, lag = 0) {
  if (missing(shipped) || missing(returns)) {
    abort("bad_argument", "Give both `shipped` and `returns`.")
  }
  if (!is.null(unit) && !is_string(unit)) {
    bad_argument("unit", "the name of a period, such as \"months\"", unit)
  }
  if (!identical(warranty, Inf)) check_count(warranty, "warranty", 1, Inf)
  shipped <- read_counts(as_column(shipped, "shipped"), "shipped")
  cells <- read_returns(returns, length(shipped))
  check_count(lag, "lag", 0, ncol(cells) - 1)
  ages <- col(cells) - row(cells) + 1
  check_returns(cells, ages, shipped, warranty)
  has_ended <- missing(warranty) && warn_if_blank_when_old(cells, ages)
  cells[is.na(cells)] <- 0
  # An empty row is a period in which nothing was shipped.
  shipped[is.na(shipped)] <- 0
  is_return <- ages >= 1 & ages <= warranty & col(cells) <= ncol(cells) - lag
  table <- returns_table(cells, ages, shipped, is_return)
  if (missing(warranty) && !has_ended) warn_if_returns_stop(table)
  if (missing(lag)) warn_if_claims_late(table)
  warn_if_cumulative(cells, is_return)
  shipment_lifetimes(cells, ages, is_return, shipped, read_unit(unit), warranty,
                     lag)
}

# `is_return` marks the `cells` that a fit counts.
shipment_lifetimes <- function(cells, ages, is_return, shipped, unit, warranty,
                               lag) {
  late <- rowSums(cells[, -seq_len(ncol(cells) - lag), drop = FALSE])
  by_age <- matrix(0, nrow(cells), min(ncol(cells) - lag, warranty))
  by_age[cbind(row(cells)[is_return], ages[is_return])] <- cells[is_return]
  reached <- ages[, ncol(ages) - lag]
  read <- new_lifetimes(
    0, pmin(pmax(reached, 0), warranty), Inf, list(code = 0), unit,
    in_service = reached <= warranty, count = shipped - rowSums(by_age),
    returns = by_age, age_now = reached,
    more = if (lag > 0) list(reported = late),
    notes = if (lag > 0) {
      paste0("Fits leave out the last ", count_of(lag, "period"), ", with ",
             count_of(sum(late), "claim"), " so far.")
    }
  )
  structure(read, terms = if (warranty < Inf || lag > 0) {
    list(age = as.double(warranty), lag = as.double(lag))
  })
}

read_counts <- function(x, name) {
  counts <- read_amounts(x, name, is_count = TRUE)$values
  refuse_rows(counts != round(counts) | counts > limits$counted_units,
              "bad_weights", counts,
              "`", name, "` must be whole numbers of units, but has ")
  counts
}

read_returns <- function(returns, size) {
  if (length(dim(returns)) != 2 || min(dim(returns)) == 0) {
    bad_argument("returns", paste("a matrix or data frame with a column for",
                                  "each period"), returns)
  }
  if (nrow(returns) != size) {
    abort("bad_argument", "`returns` must have a row for each of the ",
          count_of(size, "shipment"), ", but has ", nrow(returns), ".")
  }
  labels <- if (is.null(colnames(returns))) seq_len(ncol(returns)) else
    quoted(colnames(returns))
  labels <- paste0("returns[, ", labels, "]")
  cells <- vapply(seq_along(labels), function(j) {
    read_counts(if (is.data.frame(returns)) returns[[j]] else
      as.vector(returns[, j]), labels[j])
  }, numeric(size))
  matrix(cells, size, dimnames = list(NULL, labels))
}

check_returns <- function(cells, ages, shipped, warranty) {
  last <- ncol(cells)
  if (all(is.na(cells[, last]))) {
    abort("bad_returns", "The last column, `", colnames(cells)[last], "`, is ",
          "blank. Leave it out if that period has not been recorded, or fill ",
          "it with 0 if nothing came back.")
  }
  cells[is.na(cells)] <- 0
  totals <- rowSums(cells)
  if (last > 2 && sum(totals > 0) > 1 && all(2 * cells[, last] == totals)) {
    abort("bad_returns", "The last column, `", colnames(cells)[last], "`, is ",
          "the total of the others. Leave it out.")
  }
  check_no_margins(cells, shipped)
  refuse_rows(
    rowSums(cells * (ages < 1)) > 0, "bad_returns", NULL,
    "`returns` has units that came back before they were shipped, in ",
    advice = paste("Column j must be period j of the calendar, not an age, so",
                   "that row i starts in column i. Leave out labels, totals",
                   "and empty rows.")
  )
  refuse_rows(is.na(shipped) & totals > 0, "bad_returns", NULL,
              "`shipped` is blank, although units came back, in ")
  refuse_rows(totals > shipped, "bad_returns", NULL,
              "More units came back than were shipped in ",
              advice = "Each cell must count one period, not a running total.")
  refuse_rows(rowSums(cells * (ages > warranty)) > 0, "bad_returns", NULL,
              "Units came back at an age above `warranty` in ",
              advice = "Blank those cells, or raise `warranty`.")
}

# Adds a record for each cell of a warranty table that has returns. Until then
# each shipment is one record, so that it lines up with the user's data.
add_returns <- function(records) {
  if (is.null(records$returns)) {
    return(records)
  }
  counts <- records$returns[records$positions, , drop = FALSE]
  cells <- which(counts > 0, arr.ind = TRUE)
  size <- length(records$lower)
  records <- take_rows(records, c(seq_len(size), cells[, 1]))
  new <- size + seq_len(nrow(cells))
  records$lower[new] <- ifelse(is.na(records$lower[new]), NA, cells[, 2] - 1)
  records$upper[new] <- cells[, 2]
  records$count[new] <- counts[cells]
  if (!is.null(records$in_service)) records$in_service[new] <- FALSE
  if (!is.null(records$reported)) records$reported[new] <- 0
  records$returns <- NULL
  records
}
