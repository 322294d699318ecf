# Merges a fleet's units into cells of like age and covariates, so that the cost
# of a forecast does not grow as units times draws.

# The most `kinds`, and the `cells` that they share. Each has at least `ages`.
# The estimate gets the first or second, and the draws the last.
cell_budgets <- list(
  fine = c(kinds = 256, cells = 3072, ages = 64),
  renewed = c(kinds = 48, cells = 384, ages = 24),
  coarse = c(kinds = 16, cells = 40, ages = 12)
)

# No cell straddles one of the ages `breaks`. `metric` is from effect_metric().
merge_cells <- function(fleet, budget, breaks, metric) {
  rows <- which(fleet$count > 0)
  age <- fleet$age[rows]
  count <- fleet$count[rows]
  kinds <- merge_kinds(fleet$covariates, fleet$kind[rows], count,
                       budget[["kinds"]], metric)
  bins <- max(budget[["cells"]] %/% nrow(kinds$covariates), budget[["ages"]])
  cell <- integer(length(age))
  used <- 0L
  for (own in split(seq_along(age), kinds$kind)) {
    cell[own] <- used + age_bins(age[own], count[own], bins, breaks)
    used <- max(cell[own])
  }
  # Offsets from a member leave a cell of one age exactly at it.
  first <- match(seq_len(used), cell)
  sums <- unname(rowsum(cbind(count, count * (age - age[first][cell])), cell))
  list(age = age[first] + sums[, 2] / sums[, 1], count = sums[, 1],
       kind = kinds$kind[first], covariates = kinds$covariates)
}

# Each unit's bin, from 1 up. No bin is wide, or holds many of the units.
age_bins <- function(age, count, bins, breaks) {
  order <- order(age, method = "radix")
  age <- age[order]
  is_first <- c(TRUE, diff(age) > 0)
  if (sum(is_first) > bins) {
    shares <- seq_len(bins / 2 - 1) / (bins / 2)
    counted <- cumsum(count[order])
    cuts <- c(age[findInterval(shares * sum(count), counted) + 1],
              age[1] + shares * (age[length(age)] - age[1]), breaks)
    is_first <- c(TRUE, diff(findInterval(age, sort(cuts))) > 0)
  }
  replace(order, order, cumsum(is_first))
}

# The mean square of the difference in log hazard between two units is the
# square of their distance, once their covariates are multiplied by this.
effect_metric <- function(curve) {
  terms <- length(average_unit(curve))
  if (terms == 0) {
    return(NULL)
  }
  squares <- Reduce(`+`, lapply(life_models(curve), function(model) {
    effects <- effects_of(model)
    recode <- function(unit) recode_unit(unit, curve$adjustment, model$coding)
    stretch <- recode(rep(1, terms)) - recode(numeric(terms))
    (effects$covariance + tcrossprod(effects$mean)) * tcrossprod(stretch)
  }))
  parts <- eigen(squares, symmetric = TRUE)
  parts$vectors %*% diag(sqrt(pmax(parts$values, 0)), terms)
}

# At most `most` kinds: their mean `covariates`, and each row's `kind`. The kind
# whose units differ most is halved, again and again.
merge_kinds <- function(covariates, kind, count, most, metric) {
  used <- unique(kind)
  kind <- match(kind, used)
  covariates <- covariates[used, , drop = FALSE]
  if (length(used) <= most) {
    return(list(covariates = covariates, kind = kind))
  }
  weights <- sum_by_pattern(count, kind)
  points <- if (is.null(metric)) covariates else covariates %*% metric
  describe <- function(rows) {
    own <- points[rows, , drop = FALSE]
    own <- sweep(own, 2, colSums(own * weights[rows]) / sum(weights[rows]))
    squares <- colSums(own^2 * weights[rows])
    is_above <- rowSums(own[, which.max(squares), drop = FALSE]) > 0
    list(rows = rows, is_above = is_above,
         spread = if (any(is_above) && !all(is_above)) sum(squares) else 0)
  }
  sets <- list(describe(seq_along(used)))
  while (length(sets) < most) {
    widest <- which.max(vapply(sets, `[[`, 0, "spread"))
    set <- sets[[widest]]
    if (set$spread == 0) break
    sets <- c(sets[-widest], lapply(split(set$rows, set$is_above), describe))
  }
  rows <- lapply(sets, `[[`, "rows")
  merged <- rep(seq_along(sets), lengths(rows))[order(unlist(rows,
                                                             FALSE, FALSE))]
  list(covariates = unname(rowsum(covariates * weights, merged)) /
         sum_by_pattern(weights, merged),
       kind = merged[kind])
}

# What the C++ core reads. The rows of `cells` must be in order of their kind.
fleet_for_core <- function(cells, life) {
  runs <- rle(cells$kind)
  units <- t(cells$covariates[runs$values, , drop = FALSE])
  list(age = cells$age / life$scale, count = cells$count,
       kind_ends = cumsum(runs$lengths),
       covariates = lapply(life$modes, function(mode) {
         as.double(recode_unit(units, life$curve$adjustment, mode$coding))
       }))
}
