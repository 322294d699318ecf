# The errors and power of compare_ageing(), and of the check that the hazards of
# `adjust` are proportional.
#   Rscript validation/comparisons.R [share of the samples] [pattern of cells]
source("validation/tables.R")
library(agetest)
library(survival)
core <- asNamespace("agetest")

# Each law is the inverse of its cumulative hazard.
inverted <- function(cumulative) {
  ages <- exp(seq(-30, 12, length.out = 8000))
  log_age <- approxfun(log(cumulative(ages)), log(ages), rule = 2)
  function(hazards) exp(log_age(log(hazards)))
}
laws <- list(
  exponential = identity,
  bathtub = inverted(function(t) 0.4 * t^0.3 + t^5),
  hump = inverted(function(t) log1p(t^4))
)

# Each scheme observes lifetimes with these hazard `factors`. The units that are
# `other` are watched differently from the rest.
schemes <- local({
  lives <- function(law, factors) law(rexp(length(factors)) / factors)
  ends <- function(law, other) law(runif(length(other), 0, 3 - 2 * other))
  between <- function(from, to) {
    Surv(replace(from, from == 0, NA), as.double(to), type = "interval2")
  }
  inspect <- function(x, ages) {
    cell <- findInterval(x, ages) + 1
    cbind(c(0, ages)[cell], c(ages, NA)[cell])
  }
  list(
    complete = function(law, factors, other) lives(law, factors),
    censored = function(law, factors, other) {
      x <- lives(law, factors)
      end <- ends(law, other)
      Surv(pmin(x, end), x <= end)
    },
    "90% censored" = function(law, factors, other) {
      x <- lives(law, factors)
      end <- law(runif(length(other), 0, 0.28 - 0.14 * other))
      Surv(pmin(x, end), x <= end)
    },
    "late entry" = function(law, factors, other) {
      used <- runif(length(other), 0, 0.5 + other)
      x <- law(used + rexp(length(other)) / factors)
      end <- law(used + 1.5)
      Surv(law(used), pmin(x, end), x <= end)
    },
    inspections = function(law, factors, other) {
      bounds <- inspect(lives(law, factors), law(0.3 * 1:6))
      between(bounds[, 1], bounds[, 2])
    },
    "two schedules" = function(law, factors, other) {
      x <- lives(law, factors)
      bounds <- inspect(x, law(0.2 * 1:9))
      bounds[other, ] <- inspect(x[other], law(0.45 * 1:4))
      between(bounds[, 1], bounds[, 2])
    },
    "exact and inspected" = function(law, factors, other) {
      x <- lives(law, factors)
      bounds <- cbind(x, x)
      bounds[other, ] <- inspect(x[other], law(0.45 * 1:4))
      between(bounds[, 1], bounds[, 2])
    },
    "one look each" = function(law, factors, other) {
      x <- lives(law, factors)
      look <- law(runif(length(other), 0, 2.5 - other))
      between(ifelse(x <= look, 0, look), ifelse(x <= look, look, NA))
    }
  )
})

quietly <- function(code) {
  tryCatch(suppressWarnings(code), agetest_error = function(fault) NA)
}

# The covariates of `n` units, and the logs of their hazard ratios.
strata_of <- function(size) {
  function(n) {
    g <- gl(n / size, size)
    list(adjust = ~g, data = list(g = g), effect = rnorm(n / size, 0, 0.7)[g])
  }
}
designs <- list(
  "two groups" = function(n) {
    g <- gl(2, 1, n)
    list(adjust = ~g, data = list(g = g), effect = c(-0.5, 0.5)[g])
  },
  "four terms" = function(n) {
    data <- list(a = rnorm(n), b = rlnorm(n), c = rbinom(n, 1, 0.1),
                 g = gl(3, 1, n))
    list(adjust = ~ a + b + c + g, data = data,
         effect = data$a - 0.2 * data$b + data$c + c(-0.5, 0, 0.5)[data$g])
  },
  "strata of 4" = strata_of(4),
  "strata of 10" = strata_of(10),
  "strata of 20" = strata_of(20)
)

warns <- function(x, adjust, data) {
  quietly(!is.null(core$warn_if_not_proportional(
    core$observe_sample(core$read_samples(environment())$samples[[1]], 3)
  )))
}

if (wants("check")) {
  cells <- rbind(
    grid_of(Design = names(designs)[1:2], Data = names(schemes),
            Units = c(80, 400)),
    grid_of(Design = names(designs)[3:5], Data = names(schemes)[c(1, 2, 5, 8)],
            Units = 400),
    columns(Design = "shapes 1 and 3", Data = "complete", Units = c(60, 300))
  )
  run_cells("comparisons-check", cells, function(design, data, units) {
    samples <- samples_of(300)
    list(Samples = samples, Warns = share(mean(na.rm = TRUE, vapply(
      seq_len(samples), function(i) {
        if (design == "shapes 1 and 3") {
          g <- gl(2, units / 2)
          return(warns(rweibull(units, c(1, 3)[g]), ~g, list(g = g)))
        }
        drawn <- designs[[design]](units)
        x <- schemes[[data]](laws[[i %% 3 + 1]], exp(drawn$effect),
                             drawn$effect > 0)
        warns(x, drawn$adjust, drawn$data)
      }, TRUE
    ))))
  })
}

# The two p-values of compare_ageing(), without the reading of a formula and the
# curves, which take most of its time.
p_values <- function(x, g) {
  rows <- c(core$read_records(x), list(pattern = as.integer(g)))
  observed <- c(core$standard_rows(rows), list(
    group = seq_len(nlevels(g)), covariates = matrix(0, nlevels(g), 0)
  ))
  groups <- list2DF(list(failures = tapply(rows$upper < Inf, g, sum)))
  core$test_groups(observed, groups, 1)$tests$p.value
}

adjusted_p_values <- function(x, adjust) {
  input <- core$read_samples(environment())
  observed <- core$observe_pooled(core$pool_samples(input$samples))
  groups <- core$count_groups(input$samples, observed)
  core$test_groups(observed, groups, 1)$tests$p.value
}

# A column for each sample, of those that could be analysed.
simulate <- function(samples, once, size) {
  vapply(seq_len(samples), function(i) {
    rep_len(as.double(quietly(once(i))), size)
  }, numeric(size))
}

rejected <- function(p) rowMeans(p < 0.05, na.rm = TRUE)

# Groups of the sizes that expect so many `failures` each. Every second one is
# watched differently.
groups_for <- function(data, failures, count = 2) {
  failed <- vapply(c(FALSE, TRUE), function(other) {
    x <- schemes[[data]](identity, rep(1, 2e4), rep(other, 2e4))
    mean(core$read_records(x)$upper < Inf)
  }, 0)
  factor(rep(seq_len(count), round(failures / rep_len(failed, count))))
}

is_other <- function(g) as.integer(g) %% 2 == 0

# On exact times the tests depend on ranks alone, and so not on the law.
if (wants("sizes")) {
  cells <- rbind(
    grid_of(Data = "censored", Law = names(laws), Groups = 2, Failures = 10),
    grid_of(Data = names(schemes)[-2], Law = "bathtub", Groups = 2,
            Failures = 10),
    grid_of(Data = names(schemes), Law = "hump", Groups = 2, Failures = 50),
    grid_of(Data = names(schemes)[c(1:3, 5)], Law = "hump", Groups = 5,
            Failures = 10)
  )
  run_cells("comparisons-sizes", cells, function(data, law, groups, failures) {
    samples <- samples_of(2000)
    g <- groups_for(data, failures, groups)
    sizes <- rejected(simulate(samples, function(i) {
      p_values(schemes[[data]](laws[[law]], rep(1, length(g)), is_other(g)), g)
    }, 2))
    list(Samples = samples, Level = share(sizes[1]), Shape = share(sizes[2]))
  })
}

# The likelihood ratio for two Weibull shapes against one, each group having its
# own scale.
weibull_ratio <- function(time, status, g) {
  profile <- function(shape, own) {
    failures <- sum(status[own])
    failures * log(shape / sum(time[own]^shape)) +
      shape * sum(log(time[own & status]))
  }
  best <- function(f) optimize(f, c(0.05, 30), maximum = TRUE)$objective
  2 * (best(function(shape) profile(shape, g == 1)) +
         best(function(shape) profile(shape, g == 2)) -
         best(function(shape) profile(shape, g == 1) + profile(shape, g == 2)))
}

# The ratio rejects too often in small samples, so it is also given its true
# critical value.
if (wants("power")) {
  cells <- columns(Units = c(10, 25, 50, 50, 100, 500),
                   `Second shape` = c(2.5, 2, 1.5, 1.5, 1.5, 1.5),
                   `Second scale` = c(1, 1, 1, 2, 1, 0.5),
                   `Study ends` = c(Inf, Inf, Inf, Inf, 1, 0.15))
  run_cells("comparisons-power", cells, function(units, shape, scale, end) {
    samples <- samples_of(1000)
    g <- gl(2, units)
    draw <- function(shapes) {
      x <- rweibull(2 * units, shapes[g], c(1, scale)[g])
      list(time = pmin(x, end), status = x < end, g = g)
    }
    null <- replicate(samples, do.call(weibull_ratio, draw(c(1, 1))))
    powers <- rowMeans(simulate(samples, function(i) {
      own <- draw(c(1, shape))
      ratio <- do.call(weibull_ratio, own)
      c(isTRUE(p_values(Surv(own$time, own$status), g)[2] < 0.05),
        ratio > qchisq(0.95, 1), ratio > quantile(null, 0.95))
    }, 3))
    list(Samples = samples, Power = share(powers[1]),
         `Likelihood ratio` = share(powers[2]),
         `At its true size` = share(powers[3]),
         `Share of that` = share(powers[1] / powers[3]))
  })
}

# With a hazard ratio of 2: how often its interval holds it, how often the band
# does on average over the ages, and the size of the test of shape.
if (wants("ratios")) {
  cells <- grid_of(Data = names(schemes)[2:5], Failures = c(10, 60))
  run_cells("comparisons-ratios", cells, function(data, failures) {
    samples <- samples_of(200)
    g <- groups_for(data, failures)
    holds <- function(table) mean(table$lower <= 2 & table$upper >= 2)
    shares <- rowMeans(na.rm = TRUE, simulate(samples, function(i) {
      x <- schemes[[data]](laws[[i %% 3 + 1]], 1 + is_other(g), is_other(g))
      found <- compare_ageing(x ~ g, reference = 1)
      c(holds(found$hazard_ratios), holds(found$by_age),
        found$p.values[["shape"]] < 0.05)
    }, 3))
    list(Samples = samples, Interval = share(shares[1]),
         Band = share(shares[2]), Shape = share(shares[3]))
  })
}

# Sizes with `adjust`, where the groups differ in a covariate or share strata.
if (wants("adjusted")) {
  cells <- columns(Design = c("a confounder", paste("strata of", c(4, 10, 20))),
                   Units = c(40, 120, 120, 120))
  run_cells("comparisons-adjusted", cells, function(design, units) {
    samples <- samples_of(1000)
    g <- gl(2, 1, units)
    size <- as.numeric(gsub("\\D", "", design))
    sizes <- rejected(simulate(samples, function(i) {
      z <- if (design == "a confounder") rnorm(units, is_other(g)) else
        gl(units / size, size)
      effect <- if (is.factor(z)) rnorm(nlevels(z), 0, 0.7)[z] else z
      adjusted_p_values(laws$hump(rexp(units) * exp(-effect)) ~ g, ~z)
    }, 2))
    list(Samples = samples, Level = share(sizes[1]), Shape = share(sizes[2]))
  })
}
