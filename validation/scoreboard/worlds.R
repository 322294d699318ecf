# The scoreboard's worlds. Each is a random life law, seen in one of twelve
# ways, with 12 to 1,500 failures. Its number is its seed.

truth <- new.env()
sys.source(file.path("validation", "truth.R"), truth)
cost_failure <- truth$cost_failure

log_uniform <- function(low, high) exp(stats::runif(1, log(low), log(high)))

# Each kind takes the random numbers `p`, and returns a cumulative hazard.
kinds <- list(
  plain = function(p) {
    list(
      function(t) t^p$shape,
      function(t) -stats::plnorm(t, 0, p$sdlog, FALSE, TRUE),
      function(t) {
        -stats::pgamma(t, p$shape, p$shape, lower.tail = FALSE, log.p = TRUE)
      },
      function(t) p$share * expm1(p$steep * t / 2),
      function(t) log1p(t^p$steep)
    )[[sample(5, 1)]]
  },
  "two modes" = function(p) function(t) 2 * p$share * t^p$early + t^p$steep,
  mixture = function(p) {
    function(t) {
      -log(p$share * exp(-(t / (p$age / 3))^p$shape) +
             (1 - p$share) * exp(-t^(p$steep / 2)))
    }
  },
  cure = function(p) {
    function(t) -log1p(2 * p$share * expm1(-(t / p$age)^p$shape))
  },
  "safe period" = function(p) function(t) pmax(t - p$age, 0)^max(p$shape, 1),
  step = function(p) {
    function(t) (pmin(t, p$age) + p$ratio * pmax(t - p$age, 0)) / sqrt(p$ratio)
  },
  "two steps" = function(p) {
    function(t) {
      between <- pmin(pmax(t, p$age), 2 * p$age) - p$age
      (t + (p$ratio - 1) * between) / sqrt(p$ratio)
    }
  },
  wavy = function(p) {
    function(t) {
      wave <- cos(p$phase) - cos(2 * p$steep * t + p$phase)
      (t + 0.7 * wave / (2 * p$steep))^min(p$shape, 2)
    }
  }
)

# The order of the random numbers is part of every world's definition.
random_law <- function(kind) {
  p <- list(
    shape = log_uniform(0.6, 4), steep = stats::runif(1, 2, 6),
    share = stats::runif(1, 0.05, 0.4), age = stats::runif(1, 0.2, 0.8),
    ratio = log_uniform(3, 10)^sample(c(-1, 1), 1, prob = c(1, 2)),
    sdlog = stats::runif(1, 0.4, 1.2), phase = stats::runif(1, 0, 2 * pi),
    early = stats::runif(1, 0.5, 1.1)
  )
  truth$tabulate_law(kinds[[kind]](p), 1e-9, 60, 6000)
}

plain_ways <- c("complete", "random stop", "fixed stop", "fleet", "late entry",
                "inspections", "own inspections", "one look")
further_ways <- c("covariate", "strata", "rounding", "failure modes")

# Units with their true `life`, and the ages `lower` and `upper` that bound it.
# Those with `z` of 0 in stratum 1 follow the law itself. `end` is about where
# the observation stops, and `is_endless` says that some units never fail.
draw_units <- function(n, law, way, end, is_endless, strata) {
  z <- if (way == "covariate") stats::rnorm(n) else 0
  stratum <- rep_len(seq_len(strata), n)
  life <- law$age_at(stats::rexp(n) / exp(0.8 * z + 0.5 * sin(stratum - 1)))
  stop <- switch(way,
    complete = rep(if (is_endless) end else Inf, n),
    "fixed stop" = , inspections = , rounding = rep(end, n),
    stats::runif(n, 0.05, 1.2) * end
  )
  entry <- if (way == "late entry") pmax(stop - 0.4 * end, 0) else 0
  visits <- switch(way, inspections = 8, "one look" = 1, rounding = 24,
                   "own inspections" = sample(2:6, n, TRUE))
  lower <- upper <- life
  if (!is.null(visits)) {
    lower <- floor(life / (stop / visits)) * (stop / visits)
    upper <- lower + stop / visits
  }
  is_failed <- life <= stop
  # Of two modes, "a" takes over as the units age.
  mode <- if (way != "failure modes") "a" else
    ifelse(stats::runif(n) < pmin(life / end, 0.9), "a", "b")
  units <- data.frame(
    entry, lower = ifelse(is_failed, lower, stop),
    upper = ifelse(is_failed, upper, Inf), life, z, stratum = factor(stratum),
    status = ifelse(is_failed, mode, "working")
  )
  units[life > entry, ]
}

# What the package is told of the `units`, as arguments to hazard_curve().
describe_units <- function(units, way, end) {
  is_failed <- units$upper < Inf
  # A rounded age is recorded as the end of its step.
  last_working <- if (way == "rounding") pmin(units$upper, end) else units$lower
  units$x <- agetest::lifetimes(
    ifelse(is_failed, units$upper, NA), units$status,
    intersect(c("a", "b"), units$status), last_working, units$entry
  )
  c(list(x = x ~ 1, data = units), switch(way,
    covariate = list(adjust = ~z), strata = list(adjust = ~stratum),
    rounding = list(rounding = c(failures = "up", censoring = "none"),
                    resolution = end / 24)
  ))
}

# `ways` is one of the two lists above.
make_world <- function(number, ways = plain_ways) {
  set.seed(number)
  kind <- names(kinds)[number %% 8 + 1]
  way <- ways[number %/% 8 %% length(ways) + 1]
  law <- random_law(kind)
  end <- if (way == "fleet") {
    law$quantile(log_uniform(0.03, 0.3))
  } else if (kind == "cure") {
    law$quantile(0.95) * stats::runif(1, 1, 3)
  } else {
    law$quantile(stats::runif(1, 0.5, 0.97))
  }
  failures <- log_uniform(12, 1500)
  strata <- if (way == "strata") min(max(failures %/% 8, 2), 20) else 1
  draw <- function(n) draw_units(n, law, way, end, kind == "cure", strata)
  units <- draw(ceiling(failures / (sum(draw(4000)$upper < Inf) / 4000)))
  list(number = number, kind = kind, way = way, law = law, units = units,
       arguments = describe_units(units, way, end),
       newdata = if (way %in% c("covariate", "strata")) {
         data.frame(z = 0, stratum = "1")
       })
}
