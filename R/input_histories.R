# Covariates that scale time, and change during a life. A unit's exposure then
# depends on all that it has been through, so that becomes part of its pattern.

# Makes a pattern of each distinct history, and adds the `history`: the age
# `since` which each pattern held, and the `previous` one. A unit's first
# covariates are taken to have held from age 0, and each to hold until the next.
number_histories <- function(sample) {
  if (is.null(sample$pattern) || !anyDuplicated(sample$id)) {
    return(sample)
  }
  order <- order(match(sample$id, sample$id), sample$entry)
  pattern <- sample$pattern[order]
  is_first <- !duplicated(sample$id[order])
  starts <- which(is_first | c(TRUE, diff(pattern) != 0))
  if (all(is_first[starts])) {
    return(sample)
  }
  # A spell is a run of one unit's rows that have one pattern.
  spells <- seq_along(starts)
  step <- spells - cummax(spells * is_first[starts])
  since <- sample$entry[order][starts] * (step > 0)
  number <- integer(length(spells))
  used <- 0L
  for (own in split(spells, step)) {
    before <- if (step[own[1]] > 0) number[own - 1] else integer(length(own))
    key <- Reduce(combined_key, list(before, pattern[starts[own]], since[own]),
                  rep(1L, length(own)))
    number[own] <- used + match(key, unique(key))
    used <- max(number[own])
  }
  sample$pattern[order] <- number[findInterval(seq_along(order), starts)]
  first <- match(seq_len(used), number)
  sample$patterns <- sample$patterns[pattern[starts[first]], , drop = FALSE]
  sample$history <- list(since = since[first],
                         previous = number[first - (step[first] > 0)])
  sample
}

# What the fit reads. A history needs every pattern, even one without rows.
with_history <- function(observed) {
  history <- observed$sample[["history"]]
  if (is.null(history) || ncol(observed$covariates) == 0) {
    return(observed)
  }
  covariates <- pattern_covariates(observed$adjustment,
                                   observed$sample$patterns)
  if (anyNA(covariates)) refuse_separation()
  rows <- observed$rows
  rows$pattern <- observed$pattern_numbers[rows$pattern]
  history$since <- history$since / observed$scale
  list(rows = rows, covariates = covariates, history = history)
}

# Returns NULL, or a sentence for the print.
check_changes <- function(observed, form) {
  if (!isTRUE(observed$covariates_change)) {
    return(NULL)
  }
  if (!is.null(observed$sample[["history"]])) {
    return(paste("Where covariates change during a life, the exposure",
                 "accumulates. Results are for covariates that stay the same."))
  }
  if (form$cure && !scales_time(form) && !is.null(observed$sample$id)) {
    abort("bad_argument", "Some units' covariates change during their lives. ",
          "With `cure = TRUE`, that needs `effect = \"time\"`.")
  }
  text <- paste(
    "Some units' covariates change during their lives. After a change, a unit",
    "is given the hazard of one that always had the new values, so wear does",
    "not accumulate. For a step-stress test, give hazard_curve() `id`, a named",
    "`law` and `effect = \"time\"`."
  )
  if (scales_time(form) || form$cure) warn("changing_covariates", text)
  text
}
