# Laws from a hazard function, which is integrated once into a table.

hazard_law <- function(law) {
  try_own(law)
  table_law(law, tabulate_hazard(function(ages) {
    suppressWarnings(call_own(law, ages))
  }, function(...) check_own(law, ...), closer = 10))
}

# A law that holds only numbers: the cumulative hazard and the hazard at some
# `nodes`, with a cubic between them.
table_law <- function(law, nodes) {
  law[c("kind", "nodes", "own")] <- list("table", nodes, NULL)
  last <- max(nodes$cumulative)
  law$reach <- if (last > 10 && !nodes$ends_life) last
  law$grid <- law[["grid"]] %||% grid_for(law)
  law
}

# Outside the nodes, age times hazard goes on as the same power of age.
table_cumulative <- function(nodes, ages) {
  size <- length(nodes$ages)
  ends <- nodes$ages[c(1, size)]
  rates <- ends * nodes$hazards[c(1, size)]
  first <- nodes$cumulative[1]
  found <- stats::splinefunH(nodes$ages, nodes$cumulative, nodes$hazards)(
    pmin(pmax(ages, ends[1]), ends[2])
  )
  is_early <- ages < ends[1] & first > 0
  found[is_early] <- first * (ages[is_early] / ends[1])^(rates[1] / first)
  is_late <- ages > ends[2]
  if (nodes$ends_life) {
    found[is_late] <- Inf
  } else if (rates[2] > 0) {
    power <- power_between(nodes, size, max(sum(nodes$ages < ends[2] / 1.1), 1))
    distance <- log(ages[is_late]) - log(ends[2])
    found[is_late] <- found[is_late] + rates[2] *
      if (abs(power) < 1e-9) distance else expm1(min(power, 1e3) * distance) /
        min(power, 1e3)
  }
  pmax(found, 0)
}

# The power of age that age times hazard follows between two nodes.
power_between <- function(nodes, i, j) {
  1 + log(nodes$hazards[i] / nodes$hazards[j]) /
    log(nodes$ages[i] / nodes$ages[j])
}

# A hazard is followed to this cumulative hazard. One that is written as density
# over survival loses its digits not far beyond.
most_tabulated <- 500

# Returns the nodes of table_law(), up to the age `oldest` at most. `check` is
# as check_own() without its law. Where most units fail, the first ages tried
# are so many times `closer`, to catch a short spike.
tabulate_hazard <- function(hazard, check, oldest = Inf, closer = 1) {
  ages <- hazard_span(hazard, check, oldest)
  ages <- exp(seq(log(ages[1]), log(ages[2]),
                  length.out = 50 * log(ages[2] / ages[1]) + 2))
  values <- hazard(ages)
  rough <- cumsum(values * c(0, diff(ages)))
  late <- which(rough > 5 & rough <= most_tabulated)
  kept <- seq_len(min(match(FALSE, values >= 0 & rough <= most_tabulated &
                              !is.na(rough)),
                      late[is_noisy(hazard, ages[late])], length(ages),
                      na.rm = TRUE))
  busy <- ages[intersect(kept, which(rough > 1e-3 & rough < 10))]
  ages <- sort(unique(c(ages[kept], if (length(busy) > 1) {
    subdivide(busy, min(closer, ceiling(6000 / length(busy))))
  })))
  nodes <- refine_hazard(hazard, ages, hazard(ages), check)
  power <- power_between(nodes, 2, 1)
  rate <- nodes$ages[1] * nodes$hazards[1]
  check("have a finite integral from age 0", nodes$hazards[1], nodes$ages[1],
        rate > 0 && !isTRUE(power > 1e-3))
  nodes$cumulative <- nodes$cumulative + if (rate > 0) rate / power else 0
  nodes
}

# The two ages between which the hazard does all that matters.
hazard_span <- function(hazard, check, oldest) {
  ages <- 10^seq(-300, 300, by = 0.25)
  ages <- c(ages[ages < oldest], if (oldest < Inf) oldest)
  values <- hazard(ages)
  rough <- cumsum(ifelse(is.na(values), 0, pmax(values, 0) * ages))
  first <- max(sum(rough < 1e-14), 1)
  typical <- match(TRUE, rough >= min(1, max(rough) / 2))
  is_past <- seq_along(ages) > first & (rough > 100 * most_tabulated |
                                          is.na(values) | values < 0)
  last <- min(match(TRUE, is_past), typical + 48, length(ages), na.rm = TRUE)
  early <- seq_len(last - 1)
  check("be zero or more", replace(values, is.na(values), 0)[early], ages,
        values[early] < 0 & !is.na(values[early]))
  if (max(rough) == 0) check("be positive at some age", hazard(1), 1, TRUE)
  ages[c(min(first, last - 1), last)]
}

# Halves each step until a parabola fits the hazard on it, and sums the steps by
# Simpson's rule. The nodes end where the hazard is no longer a finite number.
refine_hazard <- function(hazard, ages, values, check) {
  areas <- numeric(length(ages))
  left <- seq_along(ages[-1])
  right <- left + 1
  while (length(left) > 0) {
    width <- ages[right] - ages[left]
    inner <- matrix(hazard(c(ages[left] + outer(width, 1:3 / 4))), ncol = 3)
    five <- cbind(values[left], inner, values[right])
    areas[right] <- width * drop(five %*% c(1, 0, 4, 0, 1)) / 6
    misfit <- width * pmax(abs(five %*% c(3, -8, 6, 0, -1)),
                           abs(five %*% c(-1, 0, 6, -8, 3))) / 8
    fits <- misfit <= 1e-7 * areas[right] + 1e-17 & is.finite(areas[right])
    is_split <- !fits %in% TRUE & is.finite(values[left]) &
      values[left] >= 0 & width > 1e-10 * ages[right]
    added <- length(ages) + seq_len(sum(is_split))
    ages <- c(ages, (ages[left] + width / 2)[is_split])
    values <- c(values, inner[is_split, 2])
    areas <- c(areas, numeric(length(added)))
    left <- c(left[is_split], added)
    right <- c(added, right[is_split])
    if (length(ages) > 2e5) {
      check("be smooth but for some jumps", values[left[1]], ages[left[1]],
            TRUE)
    }
  }
  order <- order(ages)
  values <- values[order]
  cumulative <- cumsum(areas[order])
  end <- match(FALSE, is.finite(cumulative) & is.finite(values) & values >= 0)
  # A formula such as 1 / (1 - t) grows without limit, and then means nothing.
  ends_life <- isTRUE(end > 2 && (values[end] %in% Inf ||
                                    values[end - 1] * ages[order][end] > 1e8))
  is_underflow <- isTRUE(is.nan(values[end]) && cumulative[end - 1] > 15)
  if (!is.na(end) && !ends_life && !is_underflow) {
    check("be a number, zero or more", values[end], ages[order][end], TRUE)
  }
  kept <- seq_len(min(end - 1, length(ages), na.rm = TRUE))
  list(ages = ages[order][kept], cumulative = cumulative[kept],
       hazards = values[kept], ends_life = ends_life)
}
