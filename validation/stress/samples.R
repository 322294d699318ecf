# The stress test's laws and ways of observing.

truth <- new.env()
sys.source(file.path("validation", "truth.R"), truth)
cost_failure <- truth$cost_failure

# `shape` is given for Weibull laws.
new_law <- function(cumulative, shape = NA) {
  c(truth$tabulate_law(cumulative, to = 1e5, size = 1e5), shape = shape)
}

laws <- list(
  constant = new_law(function(t) t, 1),
  "safe period" = new_law(function(t) pmax(t - 0.5, 0)),
  step = new_law(function(t) 0.4 * t + 1.6 * pmax(t - 1, 0)),
  "Weibull(0.6)" = new_law(function(t) t^0.6, 0.6),
  "Weibull(2.5)" = new_law(function(t) t^2.5, 2.5),
  gamma = new_law(function(t) {
    -stats::pgamma(t, 3, 3, lower.tail = FALSE, log.p = TRUE)
  }),
  lognormal = new_law(function(t) -stats::plnorm(t, 0, 0.8, FALSE, TRUE)),
  Gompertz = new_law(function(t) 0.03 * expm1(3 * t)),
  bathtub = new_law(function(t) sqrt(t / 8) + t^5),
  "chance and wear" = new_law(function(t) 0.3 * t + t^6),
  "weak subpopulation" = new_law(function(t) {
    -log(0.15 * exp(-(t / 0.3)^1.5) + 0.85 * exp(-(t / 2)^3))
  })
)

# A cell has one or two ways, and no two of one kind.
ways <- c(
  complete = "follow-up", "fixed stop" = "follow-up", staggered = "follow-up",
  "99% censored" = "follow-up", "late entry" = "entry",
  "common inspections" = "record", "own inspections" = "record",
  "single inspection" = "record", "wide last interval" = "record",
  rounding = "record", "another mode" = "mode", strata = "differences",
  covariates = "differences"
)

# The expected failures, or the most units.
sizes <- c("8" = 8, "30" = 30, "120" = 120, "600" = 600, "100000 units" = Inf)

# The units' covariates, entries, lives, and the ends of their follow-up. Units
# with `z` of 0, and those in stratum 1, follow the law itself.
draw_units <- function(law, way, n, failures) {
  has <- function(name) name %in% way
  z <- if (has("covariates")) stats::rnorm(n) else 0
  strata <- min(40, max(2, failures %/% 4))
  stratum <- if (has("strata")) rep_len(seq_len(strata), n) else 1
  factor <- exp(0.8 * z + 0.5 * sin(stratum - 1))
  is_rare <- has("99% censored")
  end <- law$quantile(if (is_rare) 0.02 else 0.9)
  entry <- if (has("late entry")) {
    law$quantile(stats::runif(n, 0.1, 0.5) * if (is_rare) 0.02 else 1)
  } else {
    numeric(n)
  }
  follow_up <- if (has("fixed stop")) law$quantile(0.6) else
    if (has("staggered") || is_rare) stats::runif(n, entry, end) else Inf
  data.frame(
    z, stratum = factor(stratum), entry, end = follow_up,
    life = law$age_at(law$cumulative(entry) + stats::rexp(n) / factor),
    other = if (has("another mode")) {
      entry + stats::rweibull(n, 0.6, 2 * end)
    } else {
      Inf
    },
    # The inspections and the rounding are on this scale.
    span = min(end, max(follow_up))
  )
}

# Each unit is inspected at its `first` age and every `step` after, up to `end`.
inspect <- function(units, first, step, end) {
  exit <- pmin(units$life, units$other)
  visits <- floor((end - first) / step + 1e-9)
  passed <- pmin(ceiling((exit - first) / step) - 1, visits)
  units$from <- pmax(ifelse(passed < 0, 0, first + passed * step), units$entry)
  units$to <- ifelse(passed < visits, first + pmax(passed + 1, 0) * step, NA)
  units
}

# Adds the ages `from` and `to` that bound each exit. `to` is NA for a survivor.
record <- function(units, way) {
  n <- nrow(units)
  span <- units$span[1]
  end <- pmin(units$end, span)
  exit <- pmin(units$life, units$other)
  units <- switch(c(intersect(way, names(ways)[ways == "record"]), "")[1],
    "common inspections" = inspect(units, span / 6, span / 6, end),
    "own inspections" = {
      step <- span * stats::runif(n, 0.1, 0.35)
      inspect(units, units$entry + step * stats::runif(n), step, end)
    },
    "single inspection" = {
      visit <- stats::runif(n, units$entry, end)
      inspect(units, visit, 2 * span, visit)
    },
    "wide last interval" = {
      units <- inspect(units, span / 6, span / 6, pmin(end, 0.7 * span))
      # Units that are followed to the end are all found failed, long after.
      units$to[is.na(units$to) & units$end == Inf] <- 1e4 * span
      units
    },
    rounding = {
      step <- span / 12
      last_visit <- floor(units$end / step) * step
      units$from <- ceiling(pmin(exit, last_visit) / step - 1e-9) * step
      units$to <- ifelse(exit <= units$from, units$from, NA)
      units
    },
    cbind(units, from = pmin(exit, units$end),
          to = ifelse(exit <= units$end, exit, NA))
  )
  units$status <- ifelse(is.na(units$to), "working",
                         ifelse(units$life < units$other, "failed", "other"))
  # A unit that left before it could first be seen is lost, whatever its fate.
  is_seen <- if ("rounding" %in% way) {
    round(units$from / span * 12) > ceiling(units$entry / span * 12)
  } else {
    units$from > units$entry | units$status != "working"
  }
  units[is_seen, ]
}

# A function that draws one sample of a cell, and gives the arguments that
# describe it to the package, or NULL if no unit failed. `ages` are the deciles
# of its true failure ages.
sampler_of <- function(law, way, failures) {
  draw <- function(n) record(draw_units(law, way, n, min(failures, 1e5)), way)
  pilot <- draw(2e4)
  is_failed <- pilot$status == "failed"
  n <- min(1e5, ceiling(failures / (sum(is_failed) / 2e4)))
  list(
    ages = stats::quantile(pilot$life[is_failed], 1:9 / 10, names = FALSE),
    is_costly = n * (1 + 20 * ("strata" %in% way)) > 5e4,
    draw = function() arguments_for(draw(n), way)
  )
}

arguments_for <- function(units, way) {
  modes <- intersect(c("failed", "other"), units$status)
  if (!"failed" %in% modes) {
    return(NULL)
  }
  is_rounded <- "rounding" %in% way
  if (is_rounded) {
    units$entry <- ceiling(units$entry / units$span * 12) * units$span / 12
  }
  units$x <- agetest::lifetimes(units$to, units$status, modes, units$from,
                                units$entry)
  c(
    list(x = x ~ 1, data = units),
    if (length(modes) > 1) list(cause = "failed"),
    if (is_rounded) {
      list(rounding = c(failures = "up", censoring = "none"),
           resolution = units$span[1] / 12)
    },
    if ("strata" %in% way) list(adjust = ~ stratum),
    if ("covariates" %in% way) list(adjust = ~ z)
  )
}

# Every cell of the cross, in a fixed random order. The largest size takes most
# of the time, so it comes up a fifth as often as each of the others.
all_cells <- function() {
  pairs <- utils::combn(names(ways)[-1], 2)
  pairs <- pairs[, ways[pairs[1, ]] != ways[pairs[2, ]]]
  cells <- expand.grid(
    Law = names(laws), Size = names(sizes),
    Ways = c(names(ways), paste(pairs[1, ], pairs[2, ], sep = " + ")),
    stringsAsFactors = FALSE
  )
  lots <- (seq_len(nrow(cells))^2 * sqrt(2)) %% 1
  cells[order(lots * ifelse(sizes[cells$Size] == Inf, 5, 1)), c(1, 3, 2)]
}
