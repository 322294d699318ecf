# Life laws that are known: the built-in families, and how any law is made,
# listed and sampled.

# `age_at` inverts the `cumulative` hazard. A default of NA marks a parameter
# that must be given.
life_family <- function(cumulative, age_at, ...) {
  list(cumulative = cumulative, age_at = age_at, defaults = list(...))
}

life_families <- list(
  exponential = life_family(function(t, rate) t * rate,
                            function(h, rate) h / rate, rate = 1),
  weibull = life_family(function(t, shape) t^shape,
                        function(h, shape) h^(1 / shape), shape = NA),
  gamma = life_family(function(t, shape) {
    -stats::pgamma(t, shape, lower.tail = FALSE, log.p = TRUE)
  }, function(h, shape) {
    stats::qgamma(-h, shape, lower.tail = FALSE, log.p = TRUE)
  }, shape = NA),
  exponential_power = life_family(
    function(t, shape) exppower_family$cumulative(t, shape),
    function(h, shape) exppower_family$inverse(h, shape), shape = NA
  ),
  lognormal = life_family(function(t, sdlog) {
    -stats::plnorm(t, 0, sdlog, lower.tail = FALSE, log.p = TRUE)
  }, function(h, sdlog) {
    stats::qlnorm(-h, 0, sdlog, lower.tail = FALSE, log.p = TRUE)
  }, sdlog = 1),
  lfr = life_family(function(t, theta) lfr_family$cumulative(t, theta),
                    function(h, theta) lfr_family$inverse(h, theta),
                    theta = NA),
  makeham = life_family(function(t, theta) makeham_family$cumulative(t, theta),
                        function(h, theta) makeham_family$inverse(h, theta),
                        theta = NA),
  pareto = life_family(function(t, alpha) log1p(alpha * t) / alpha,
                       function(h, alpha) expm1(alpha * h) / alpha, alpha = NA),
  rayleigh = life_family(function(t) t^2 / 2, function(h) sqrt(2 * h))
)

#' Life distributions that are known
#'
#' Describes a life law: one for each combination of parameter values. List
#' several with `c()`, or [build a system][life_mixture()] from them. A law has
#' [ageing_classes()], a [replacement_age()] and
#' [predictions][predict.life_distribution], and goes into
#' [forecast_failures()], [power_study()] and [sample_size()].
#'
#' | `family` | Parameter | Survival function |
#' |---|---|---|
#' | `"exponential"` | `rate` (1) | \eqn{\exp(-rate \cdot t)} |
#' | `"weibull"` | `shape` | \eqn{\exp(-t^{shape})} |
#' | `"gamma"` | `shape` | as in [pgamma()] |
#' | `"exponential_power"` | `shape` | \eqn{\exp(1 - \exp(t^{shape}))} |
#' | `"lognormal"` | `sdlog` (1) | as in [plnorm()] |
#' | `"lfr"` | `theta` | \eqn{\exp(-t - \theta t^2 / 2)} |
#' | `"makeham"` | `theta` | \eqn{\exp(-t - \theta (t + e^{-t} - 1))} |
#' | `"pareto"` | `alpha` | \eqn{(1 + \alpha t)^{-1/\alpha}} |
#' | `"rayleigh"` | | \eqn{\exp(-t^2 / 2)} |
#'
#' Every family also takes `scale` (1), which multiplies the lifetimes. It
#' matters only beside other times, such as a censoring time or `t0`.
#'
#' @section A law of your own:
#' Give its `survival`, `hazard` or `quantile` function. Survival must start at
#' 1 and never rise. It need not reach 0: then some units never fail, and
#' `simulate()` gives them a lifetime of `Inf`. A hazard must be zero or more,
#' and `Inf` past any age that no unit outlives.
#'
#' A function is followed as far into the tail as it keeps its digits. So
#' `pweibull(t, 2, lower.tail = FALSE)` reaches much further than
#' `1 - pweibull(t, 2)`. A `hazard` is read at steps of about a thousandth of
#' the age, so give a law with shorter spikes by its `survival`. A `sampler`
#' serves only for simulations.
#'
#' @param family String: a family from the table.
#' @param ... Numeric vectors, by name: the parameters. With a function of your
#'   own, they are passed to it.
#' @param sampler Instead of `family`, a function of `n` that draws `n`
#'   independent lifetimes, in any order. It is called for large batches.
#' @param quantile Instead of `family`, a vectorised function of `p` that gives
#'   the lifetimes' quantiles.
#' @param name String: what to call your own law in tables.
#' @param survival,hazard Instead of `family`, a vectorised function of age.
#' @return A list of class `life_distribution`, with one element per law.
#'   `simulate(x, nsim)` draws a matrix of lifetimes with a column for each.
#' @examples
#' c(life_distribution("weibull", shape = c(1.2, 1.5)),
#'   life_distribution("lfr", theta = 2))
#'
#' bathtub <- function(n) pmin(rweibull(n, 0.5, 2), rweibull(n, 5, 1))
#' life_distribution(sampler = bathtub)
#'
#' life_distribution(hazard = function(t, k) 0.1 / sqrt(t) + t^k, k = 2:3)
#' @export
life_distribution <- function(family, ..., sampler = NULL, quantile = NULL,
                              name = NULL, survival = NULL, hazard = NULL) {
  own <- Filter(Negate(is.null), list(survival = survival, hazard = hazard,
                                      sampler = sampler, quantile = quantile))
  parameters <- list(...)
  if (!is.null(sampler %||% quantile)) {
    # Their parameters may have any name.
    is_parameter <- names(own) %in% c("survival", "hazard") &
      vapply(own, is.numeric, TRUE)
    parameters <- c(parameters, own[is_parameter])
    own <- own[!is_parameter]
  }
  if (length(own) != missing(family)) {
    abort("bad_argument", "Give one of `family`, `survival`, `hazard`, ",
          "`sampler` and `quantile`.")
  }
  check_law_name(name)
  if (missing(family)) {
    given <- do.call(substitute, list(as.name(names(own))))
    law <- own_law(own[[1]], names(own), parameters)
    law$family <- name %||% if (is.name(given)) deparse(given) else "custom"
  } else {
    law <- list(family = read_family(family))
    parameters <- family_parameters(law$family, parameters)
  }
  grid <- expand.grid(parameters, KEEP.OUT.ATTRS = FALSE)
  laws <- lapply(seq_len(max(nrow(grid), 1)), function(i) {
    law$parameters <- as.list(grid[i, , drop = FALSE])
    law$label <- law_label(name %||% law$family, law$parameters)
    switch(law_kind(law), family = check_representable(law),
           survival = survival_law(law), hazard = hazard_law(law), law)
  })
  structure(laws, class = "life_distribution")
}

check_law_name <- function(name) {
  if (!is.null(name) && !is_string(name)) bad_argument("name", "a string", name)
}

read_family <- function(family) {
  if (is.function(family)) {
    abort("bad_argument", "`family` must be a name. Pass your own function as ",
          "`survival = `, `hazard = `, `sampler = ` or `quantile = `.")
  }
  check_choice(family, "family", names(life_families))
}

own_law <- function(own, kind, parameters) {
  if (!is.function(own)) bad_argument(kind, "a function", own)
  names <- argument_names(parameters)
  check_known_arguments(names, setdiff(names, ""), "life_distribution()")
  for (name in names) {
    check_numbers(parameters[[name]], name, "numbers", is.finite, FALSE)
  }
  list(kind = kind, own = own)
}

# law_cumulative() lists the kinds.
law_kind <- function(law) {
  law[["kind"]] %||% "family"
}

# Is it any law but a built-in family? Its lifetimes are then drawn in R.
is_own <- function(law) {
  law_kind(law) != "family"
}

family_parameters <- function(family, given) {
  defaults <- life_families[[family]]$defaults
  check_known_arguments(argument_names(given), c(names(defaults), "scale"),
                        paste("The family", quoted(family)))
  parameters <- utils::modifyList(defaults, given)
  Map(function(value, name) {
    if (!name %in% names(given) && is.na(value)) {
      abort("bad_argument", "The family ", quoted(family), " needs `", name,
            "`.")
    }
    if (name != "theta") check_positive(value, name, single = FALSE) else
      check_numbers(value, name, "zero or more", function(x) x >= 0, FALSE)
  }, parameters, names(parameters))
}

law_label <- function(name, parameters) {
  if (length(parameters) == 0) {
    return(name)
  }
  values <- format_number(unlist(parameters), 7)
  paste0(name, "(", toString(paste(names(parameters), "=", values)), ")")
}

# The age at which a built-in law's cumulative hazard reaches `h`.
age_at <- function(law, h) {
  call_family(law, "age_at", h) * family_scale(law)
}

call_family <- function(law, name, x) {
  own <- law$parameters[names(law$parameters) != "scale"]
  do.call(life_families[[law$family]][[name]], c(list(x), own))
}

family_scale <- function(law) {
  law$parameters[["scale"]] %||% 1
}

check_representable <- function(law) {
  ages <- age_at(law, c(1e-6, 50))
  if (!isTRUE(ages[1] > 1e-290 && ages[2] < 1e290)) {
    abort("bad_argument", "The law ", law$label, " has lifetimes too ",
          "small or too large for double precision.")
  }
  law
}

draw_lifetimes <- function(law, n, may_be_infinite = FALSE) {
  if (!is_own(law)) {
    return(age_at(law, stats::rexp(n)))
  }
  if (!is.null(law[["grid"]])) {
    return(draw_from_grid(law, n, may_be_infinite))
  }
  # runif() has 32 bits, which would tie values in a large sample.
  first <- if (law$kind == "sampler") n else
    (floor(stats::runif(n) * 2^20) + stats::runif(n)) / 2^20
  values <- do.call(law$own, c(list(first), law$parameters))
  fault <- function(...) {
    abort("bad_sampler", "The `", law$kind, "` of ", law$label, " must ", ...)
  }
  if (!is.numeric(values) || length(values) != n) {
    fault("return ", count_of(n, "number"), ", not ", describe_value(values),
          ".")
  }
  is_bad <- is.na(values) | values < 0 | (values == Inf & !may_be_infinite)
  if (any(is_bad)) {
    fault("return finite times that are not missing or negative, but gave ",
          describe_offenders(values, is_bad), ".")
  }
  # Shuffle, since the batch is cut into samples and a sampler may return a
  # mixture one component after another.
  as.double(if (law$kind == "sampler") values[sample.int(n)] else values)
}

draw_from_grid <- function(law, n, may_be_infinite) {
  if (!may_be_infinite && never_failing(law$grid) > 0) {
    abort("bad_argument", "Under the law ", law$label, " some units never ",
          "fail, so a study must end. Give `censoring` by time.")
  }
  grid_ages(law$grid, stats::rexp(n))
}

# A built-in law as the engine reads it: log age as a piecewise cubic in the
# log of the cumulative hazard, accurate to about 1e-8.
law_table <- function(law) {
  if (!is.null(law[["table"]])) {
    return(law$table)
  }
  if (law$family == "exponential" && age_at(law, 1) == 1) {
    return(list())
  }
  pieces <- 1024
  ends <- c(-60, log(50))
  knots <- seq(ends[1], ends[2], length.out = 3 * pieces + 1)
  log_age <- pmax(log(age_at(law, exp(knots))), -690)
  by_piece <- matrix(log_age[outer(1:4, 3 * (seq_len(pieces) - 1), `+`)], 4)
  list(start = ends[1], pieces_per_unit = pieces / diff(ends),
       coefficients = as.vector(solve(outer(0:3 / 3, 0:3, `^`), by_piece)))
}

as_distribution <- function(distribution, name = "distribution") {
  is_laws <- function(x) inherits(x, "life_distribution")
  if (!is_laws(distribution) && is.list(distribution) &&
        all(vapply(distribution, is_laws, TRUE))) {
    distribution <- do.call(c, unname(distribution))
  }
  if (!is_laws(distribution) || length(distribution) == 0) {
    bad_argument(name, "made by life_distribution()", distribution)
  }
  distribution
}

as_one_law <- function(distribution, name = "distribution") {
  distribution <- as_distribution(distribution, name)
  if (length(distribution) != 1) {
    abort("bad_argument", "`", name, "` must hold one law, not ",
          length(distribution), ".")
  }
  distribution[[1]]
}

#' @export
c.life_distribution <- function(...) {
  parts <- lapply(list(...), function(part) unclass(as_distribution(part)))
  structure(do.call(c, unname(parts)), class = "life_distribution")
}

#' @export
`[.life_distribution` <- function(x, i) {
  laws <- unclass(x)[i]
  if (any(lengths(laws) == 0)) bad_argument("i", "positions of laws in `x`", i)
  structure(laws, class = "life_distribution")
}

#' @export
format.life_distribution <- function(x, ...) {
  vapply(x, `[[`, "", "label")
}

#' @export
print.life_distribution <- function(x, ...) {
  writeLines(c(paste0(count_of(length(x), "life distribution"), ":"),
               paste0("  ", format(x))))
  invisible(x)
}

#' @export
simulate.life_distribution <- function(object, nsim = 1, seed = NULL, ...) {
  check_dots_empty("simulate() for a life distribution")
  if (!is.null(seed)) bad_argument("seed", "NULL (use set.seed())", seed)
  nsim <- check_count(nsim, "nsim", 1, limits$units)
  matrix(vapply(object, draw_lifetimes, numeric(nsim), nsim, TRUE), nsim,
         dimnames = list(NULL, format(object)))
}
