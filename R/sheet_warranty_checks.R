# Catches warranty tables that could be read, but not as they were meant.

# A table that is right gets each of the warnings with about this chance.
returns_alarm <- 0.002

# A column of survivors, or a row of totals. Blank `cells` are 0 here.
check_no_margins <- function(cells, shipped) {
  totals <- rowSums(cells)
  is_shipment <- (shipped > 0) %in% TRUE
  for (j in unique(c(1, ncol(cells)))) {
    is_rest <- ncol(cells) > 1 && sum(is_shipment) > 1 &&
      all((totals == shipped & cells[, j] > 0)[is_shipment])
    if (is_rest) {
      abort("bad_returns", "The column `", colnames(cells)[j], "` holds the ",
            "units that have not come back, since each row adds up to its ",
            "shipment. Leave it out.")
    }
  }
  others <- matrix(colSums(cells), nrow(cells), ncol(cells), TRUE) - cells
  sums_returns <- rowSums(cells != others) == 0 & sum(totals > 0) > 2
  sums_shipped <- 2 * shipped == sum(shipped, na.rm = TRUE) &
    sum(is_shipment) > 2
  is_unrecorded <- totals == 0 & seq_along(totals) > ncol(cells)
  refuse_rows(
    (sums_returns & !sums_shipped %in% FALSE) | (sums_shipped & is_unrecorded),
    "bad_returns", NULL, "The totals of the other shipments are in ",
    advice = "Leave that row out."
  )
}

# Blanks at all the highest ages may mean that nothing was recorded there.
# Returns whether it warned.
warn_if_blank_when_old <- function(cells, ages) {
  oldest <- max(ages[!is.na(cells)])
  if (oldest < ncol(cells)) warn_of_warranty("is blank", oldest)
  oldest < ncol(cells)
}

warn_of_warranty <- function(state, oldest) {
  warn("blank_returns", "`returns` ", state, " at every age above ",
       count_of(oldest, "period"), ", which is read as no failures. If the ",
       "warranty ends there, give `warranty = ", oldest, "`. If nothing ",
       "came back, give `warranty = Inf`.")
}

# The cells that count: their `age`, `period`, `returns` and units `at_risk`.
returns_table <- function(cells, ages, shipped, is_return) {
  before <- t(apply(cbind(0, cells), 1, cumsum))[, -ncol(cells) - 1]
  data.frame(age = ages[is_return], period = col(cells)[is_return],
             returns = cells[is_return],
             at_risk = (shipped - before)[is_return])
}

# Compares the last three ages with returns with the three after them.
warn_if_returns_stop <- function(table) {
  oldest <- max(table$age[table$returns > 0], 0)
  is_before <- table$age %in% (oldest - 0:2)
  before <- sum(table$at_risk[is_before])
  after <- sum(table$at_risk[table$age %in% (oldest + 1:3)])
  # The hazard may be falling, and so the last age counts at most thrice.
  returns <- min(sum(table$returns[is_before]),
                 3 * sum(table$returns[table$age == oldest]))
  if (isTRUE((before / (before + after))^returns < returns_alarm)) {
    warn_of_warranty("has none", oldest)
  }
}

# Compares the last one, two or three periods with the earlier ones, age by age.
# The variance grows by as much as the earlier periods vary.
warn_if_claims_late <- function(table) {
  last <- max(table$period)
  lags <- seq_len(min(3, max(last - 3, 0)))
  found <- vapply(lags, function(lag) {
    is_late <- table$period > last - lag
    sums <- rowsum(cbind(table$returns, table$at_risk) * !is_late, table$age)
    is_known <- sums[table$age, 2] > 0
    expected <- ifelse(is_known,
                       table$at_risk * (sums[, 1] / sums[, 2])[table$age], 0)
    periods <- rowsum(cbind(table$returns * is_known, expected), table$period)
    earlier <- periods[seq_len(last - lag), , drop = FALSE]
    spread <- sum((earlier[, 1] - earlier[, 2])^2 / earlier[, 2],
                  na.rm = TRUE) / (last - lag - 1)
    late <- colSums(periods[-seq_len(last - lag), , drop = FALSE])
    # The expected count is itself estimated.
    noise <- sum((rowsum(expected * is_late, table$age)^2 / sums[, 1]),
                 na.rm = TRUE)
    c(score = (late[[1]] + 0.5 - late[[2]]) /
        sqrt(max(spread, 1) * (late[[2]] + noise)),
      share = late[[1]] / late[[2]])
  }, numeric(2))
  worst <- which.min(found[1, ])
  if (isTRUE(found[1, worst] < stats::qnorm(returns_alarm))) {
    periods <- if (worst == 1) "period has" else paste(worst, "periods have")
    warn("late_claims", "The last ", periods, " only ",
         format_share(found[2, worst]), " of the claims that the earlier ones ",
         "lead us to expect. If some are still to come in, give `lag`: the ",
         "number of periods that are incomplete. If none are, give `lag = 0`.")
  }
}

# Counts that never fall from one period to the next, though chance would often
# make them.
warn_if_cumulative <- function(cells, is_return) {
  is_step <- is_return[, -1] & is_return[, -ncol(cells)]
  earlier <- cells[, -ncol(cells)][is_step]
  later <- cells[, -1][is_step]
  chances <- stats::pnorm((later - earlier + 0.5) / sqrt(later + earlier),
                          log.p = TRUE)
  if (all(later >= earlier) && any(later > earlier) &&
        sum(chances) < log(returns_alarm)) {
    warn("cumulative_returns", "No row of `returns` ever falls, so its cells ",
         "look like running totals. Each must count one period alone: if they ",
         "do not, take the differences along each row.")
  }
}
