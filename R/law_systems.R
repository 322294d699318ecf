# Laws that are built from other laws, or from shocks.

#' Mixtures, spares, systems and shocks
#'
#' Build a life law from others. The parts are independent. The result is a
#' [life_distribution()], so it can be a part in turn, and goes wherever a known
#' law does.
#'
#' | Function | The lifetime is |
#' |---|---|
#' | `life_mixture()` | That of one part, chosen at random |
#' | `life_sum()` | The sum of the parts': each is a cold spare for the last |
#' | `life_series()` | The time to the first part's failure |
#' | `life_parallel()` | The time to the last part's failure |
#' | `life_shocks()` | The time to the fatal shock, of a Poisson process |
#'
#' A sum is integrated numerically, to about five digits. A function `survives`
#' is read up to 100,000 shocks. Past that, the hazard goes on as it was going.
#'
#' @param ... Laws from [life_distribution()] or from these functions. Each law
#'   in them is one part. None can be given by a `sampler`.
#' @param weights Numbers, zero or more, one for each part: the chances of the
#'   parts, or numbers in proportion to them. By default they are equal.
#' @param name String: what to call the law in tables.
#' @param survives The chance of outliving k = 0, 1, 2, ... shocks. It is a
#'   vectorised function of k, or a vector whose last value goes on. It must
#'   start at 1, and never rise.
#' @param rate Positive number: the shocks that come per unit of time.
#' @return A [life_distribution()] with one law.
#' @seealso [ageing_classes()], [predict.life_distribution()], and
#'   `vignette("which-class")`.
#' @examples
#' pump <- life_distribution("weibull", shape = 2, scale = 1000)
#' seal <- life_distribution("exponential", rate = 1 / 5000)
#' unit <- life_series(pump, seal)
#' quantile(c(unit, life_parallel(unit, unit), life_sum(unit, unit)), 0.1)
#'
#' weak <- life_distribution("exponential", rate = 1 / 20)
#' ageing_classes(life_mixture(weak, unit, weights = c(0.05, 0.95)))
#'
#' # The third shock is fatal, and half the units fail at the second.
#' predict(life_shocks(c(1, 1, 0.5, 0), rate = 2), 1:3, "survival")
#' @export
life_mixture <- function(..., weights = NULL, name = NULL) {
  parts <- read_parts(list(...), "life_mixture()")
  weights <- check_numbers(
    weights %||% rep(1, length(parts)), "weights",
    paste(count_of(length(parts), "number"), "of zero or more, not all 0"),
    function(x) length(x) == length(parts) && min(x) >= 0 && max(x) > 0, FALSE
  )
  is_used <- weights > 0
  weights <- (weights / sum(weights))[is_used]
  law <- system_of("mixture", parts[is_used], name,
                   paste0(format_number(weights, 4), " "))
  with_grid(c(law, list(weights = weights)))
}

#' @rdname life_mixture
#' @export
life_sum <- function(..., name = NULL) {
  parts <- read_parts(list(...), "life_sum()")
  law <- system_of("sum", parts, name)
  as_laws(Reduce(function(first, second) add_laws(first, second, law), parts))
}

#' @rdname life_mixture
#' @export
life_series <- function(..., name = NULL) {
  with_grid(system_of("series", read_parts(list(...), "life_series()"), name))
}

#' @rdname life_mixture
#' @export
life_parallel <- function(..., name = NULL) {
  with_grid(system_of("parallel", read_parts(list(...), "life_parallel()"),
                      name))
}

#' @rdname life_mixture
#' @export
life_shocks <- function(survives, rate = 1, name = NULL) {
  check_law_name(name)
  rate <- check_positive(rate, "rate")
  chances <- read_survives(survives)
  law <- list(family = name %||% "shocks", parameters = list(rate = rate))
  law$label <- name %||% law_label("shocks", law$parameters)
  # Older units could have met more shocks than are listed.
  size <- length(chances)
  oldest <- if (chances[size] > 0) size - 10 * sqrt(size) else Inf
  chances <- chances[chances > 0]
  nodes <- tabulate_hazard(
    function(ages) cpp_shock_hazard(chances, ages),
    function(...) check_own(c(law, kind = "hazard"), ...), oldest
  )
  nodes[c("ages", "hazards")] <- list(nodes$ages / rate, nodes$hazards * rate)
  as_laws(table_law(law, nodes))
}

as_laws <- function(law) {
  structure(list(law), class = "life_distribution")
}

with_grid <- function(law) {
  law$grid <- grid_for(law)
  as_laws(law)
}

read_parts <- function(given, owner) {
  is_law <- vapply(given, function(part) is.list(part) && length(part) > 0,
                   TRUE)
  check_known_arguments(setdiff(argument_names(given)[!is_law], ""), "name",
                        owner)
  if (length(given) == 0) abort("bad_argument", owner, " needs some laws.")
  do.call(c, lapply(unname(given), function(part) {
    unclass(as_distribution(part, "..."))
  }))
}

# `prefixes` go before the parts' labels.
system_of <- function(kind, parts, name, prefixes = "") {
  check_law_name(name)
  labels <- paste0(prefixes, vapply(parts, `[[`, "", "label"))
  accuracy <- max(vapply(parts, law_accuracy, 0))
  if (accuracy == sum_accuracy[["alone"]]) accuracy <- sum_accuracy[["as_part"]]
  list(kind = kind, family = name %||% kind, parameters = list(),
       label = name %||% paste0(kind, "(", toString(labels), ")"),
       parts = parts, reach = min(vapply(parts, law_reach, 0)),
       accuracy = accuracy)
}

# Minus the log of a weighted sum of survival functions, from their `hazards`.
summed_survival <- function(hazards, weights) {
  least <- do.call(pmin, hazards)
  least - log(Reduce(`+`, Map(function(own, weight) weight * exp(least - own),
                              hazards, weights)))
}

# Each of these has one formula that keeps its digits early in life, and one
# that does in the tail.
mixture_cumulative <- function(hazards, weights) {
  failed <- Reduce(`+`, Map(function(own, weight) -weight * expm1(-own),
                            hazards, weights))
  ifelse(failed < 0.5, -log1p(-pmin(failed, 0.5)),
         summed_survival(hazards, weights))
}

parallel_cumulative <- function(hazards) {
  log_failed <- Reduce(`+`, lapply(hazards, log_complement))
  ifelse(log_failed < -1e-20, -log_complement(-log_failed),
         summed_survival(hazards, 1))
}

# The steps in its parts' grids put ripples of less than this in a sum's hazard.
# As a part of a system it is also read between its nodes, which is rougher.
sum_accuracy <- c(alone = 1e-3, as_part = 5e-3)

# The sum of two lifetimes, with the name and accuracy of `law`.
add_laws <- function(first, second, law) {
  grids <- lapply(list(first, second), function(part) {
    grid <- grid_for(part, min(law_reach(part), most_tabulated + 50))
    # The last step goes on for ever, so a hazard that has died must be 0 there.
    size <- length(grid$ages)
    if (never_failing(grid) > 0) {
      grid$cumulative[size - 1] <- grid$cumulative[size]
    }
    grid
  })
  law$accuracy <- sum_accuracy[["alone"]]
  grid <- law$grid <- law_grid(function(ages) {
    pmin(cpp_add_lifetimes(grids[[1]]$ages, grids[[1]]$cumulative,
                           grids[[2]]$ages, grids[[2]]$cumulative, ages),
         most_hazard)
  }, min(law$reach, most_tabulated), law$label, 1e-4)
  # A cubic cannot follow a jump at the very end, so the life ends there.
  size <- length(grid$ages)
  ends_life <- grid$cumulative[size] > min(law$reach, most_tabulated)
  nodes <- lapply(grid, `[`, 2:(size - ends_life))
  if (length(nodes$ages) == 1) nodes <- Map(c, list(ages = nodes$ages / 2,
                                                    cumulative = 0), nodes)
  # In units of the median age, the cubic's coefficients cannot overflow.
  unit <- stats::median(nodes$ages)
  nodes$hazards <- stats::splinefun(nodes$ages / unit, nodes$cumulative,
                                    "hyman")(nodes$ages / unit, 1) / unit
  if (never_failing(grid) > 0) nodes$hazards[length(nodes$ages)] <- 0
  nodes$ends_life <- ends_life
  table_law(law[names(law) != "parts"], nodes)
}

most_shocks <- 1e5

# A function's chances from k = 0, until they are 0 or there are too many.
tabulate_survives <- function(survives) {
  for (size in c(100, 3000, most_shocks)) {
    chances <- survives(0:size)
    if (!is.numeric(chances) || length(chances) != size + 1) {
      abort("bad_law", "`survives` must return one number for each k.")
    }
    end <- match(TRUE, abs(chances) < 1e-300)
    if (!is.na(end)) {
      return(c(chances[seq_len(end - 1)], 0))
    }
  }
  chances
}

# The chances from k = 0. A vector's last goes on until its hazard has died.
read_survives <- function(survives) {
  chances <- if (is.function(survives)) tabulate_survives(survives) else
    check_numbers(survives, "survives", "a function, or up to 100,000 chances",
                  function(x) length(x) <= most_shocks, FALSE)
  is_bad <- is.na(chances) | chances < 0 | diff(c(1, chances)) > 1e-12
  is_bad[1] <- !isTRUE(abs(chances[1] - 1) < 1e-12)
  if (any(is_bad)) {
    k <- which.max(is_bad)
    abort("bad_law", "`survives` must be 1 for no shock, and then never rise ",
          "or pass 0. But for k = ", k - 1, " it is ",
          format_number(chances[k], 7), ".")
  }
  last <- chances[length(chances)]
  if (last > 1 - 1e-6) abort("bad_law", "With this `survives`, no unit fails.")
  cummin(c(chances, if (!is.function(survives)) {
    rep(last, length(chances) + 3000)
  }))
}
