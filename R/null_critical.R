# Tables of critical values.

#' @rdname null_distribution
#' @param alpha Numbers between 0 and 1: the levels.
#' @return `critical_values()` returns a data frame of class `critical_values`,
#'   which [paper_table()] lays out for print. Its columns are:
#'   * `test`, `n`, `alpha`.
#'   * `critical`, `tail`: the test rejects when its statistic is strictly
#'     beyond `critical`, in that `tail`. A test that rejects in both tails has
#'     a row for each, at `alpha / 2`.
#'   * `size`: the probability of that, which is less than `alpha` for a
#'     discrete statistic.
#'   * `se`: the Monte Carlo standard error of `critical`, or 0 if it was not
#'     simulated.
#' @export
critical_values <- function(test, n, alpha = 0.05, null = "auto", B = NULL,
                            threads = getOption("agetest.threads", 2), ...,
                            censoring = NULL) {
  specs <- as_specs(test, "test", list(...), other_arguments = names(formals()))
  n <- check_count(n, "n", fewest_failures(specs), limits$units, FALSE)
  alpha <- check_probability(alpha, "alpha", FALSE)
  for (spec in specs) check_size(spec, max(n))
  # The tests share the `seed`, which is drawn only if one of them simulates.
  for_size <- function(n, seed = draw_seed()) {
    lapply(names(specs), function(label) {
      found <- find_null(specs[[label]], n, null, B, threads, censoring, seed)
      cbind(critical_rows(found, alpha), test = label)
    })
  }
  table <- do.call(rbind, unlist(lapply(n, for_size), recursive = FALSE))
  table <- table[order(match(table$test, names(specs))), ]
  row.names(table) <- NULL
  structure(table, class = c("critical_values", "data.frame"))
}

critical_rows <- function(distribution, alpha) {
  sides <- rejecting_sides(distribution$test)
  levels <- alpha / length(sides)
  check_resolvable(min(levels), distribution$B)
  law <- stored_law(distribution)
  table <- do.call(rbind, lapply(sides, function(side) {
    critical <- law$critical(levels, side)
    data.frame(n = distribution$n, alpha, critical, tail = side,
               size = beyond(law, critical, side),
               se = critical_error(law, levels, side))
  }))
  table[order(rep(seq_along(alpha), length(sides))), ]
}

# The error of a simulated tail probability, times the slope of the critical
# value over two such errors to either side.
critical_error <- function(law, levels, side) {
  if (is.null(law$values)) {
    return(0)
  }
  error <- sqrt(levels * (1 - levels) / law$size)
  looser <- pmin(levels + 2 * error, 1)
  stricter <- pmax(levels - 2 * error, 1 / (law$size + 1))
  abs(law$critical(stricter, side) - law$critical(looser, side)) * error /
    (looser - stricter)
}

check_resolvable <- function(level, replicates) {
  if (isTRUE(level * (replicates + 1) < 1 - 1e-12)) {
    abort("bad_argument", "A tail of ", format_number(level), " needs `B` of ",
          "at least ", format_count(replicates_for(level, 1)), ", not ",
          format_count(replicates), ".")
  }
}
