# Sizes and the profile's errors on field data, where most units survive.
#   Rscript validation/field.R [share of the samples] [pattern of cells]
source("validation/measure.R")

# Each unit's end of watch, up to a factor, as `count` values.
designs <- list(
  "fixed stop" = function(count) 1,
  "staggered entry" = function(count) runif(count),
  "batches" = function(count) 1:4 / 4,
  "random" = function(count) rexp(count)
)

# A function that draws Weibull lifetimes, censored so that this many failures
# are expected. Large fleets come in 200 cohorts, as counts.
field_sampler <- function(design, censored, failures, shape = 1) {
  units <- round(failures / (1 - censored))
  usual <- designs[[design]](1e5)
  factor <- exp(uniroot(function(at) {
    mean(pweibull(exp(at) * usual, shape)) - (1 - censored)
  }, c(-30, 10), tol = 1e-8)$root)
  structure(age = factor * mean(usual) / 2, function() {
    ends <- factor * designs[[design]](min(units, 200))
    counts <- diff(round(seq(0, units, length.out = length(ends) + 1)))
    risks <- pweibull(ends, shape)
    failed <- rbinom(length(ends), counts, risks)
    ages <- qweibull(runif(sum(failed)) * rep(risks, failed), shape)
    status <- rep(1:0, c(sum(failed), length(ends)))
    observe(survival::Surv(c(ages, ends), status),
            weights = c(rep(1, sum(failed)), counts - failed))
  })
}

cells <- rbind(
  grid_of(Design = "fixed stop", Censored = 0.2, Failures = c(5, 30, 200)),
  grid_of(Design = names(designs), Censored = c(0.5, 0.9, 0.98, 0.999),
          Failures = c(5, 30, 200))
)
cells <- cells[order(cells$Design != "fixed stop"), ]

if (wants("sizes")) {
  run_cells("field-sizes", cells, function(design, censored, failures) {
    draw <- field_sampler(design, censored, failures)
    samples <- samples_of(5000)
    cbind(Samples = samples, digest_sizes(average(
      samples, draw, function(observed) rejections(observed, attr(draw, "age"))
    )))
  })
}

if (wants("profile")) {
  run_cells("field-profile", cells, function(design, censored, failures) {
    claims <- function(shape, samples) {
      average(samples_of(samples),
              field_sampler(design, censored, failures, shape), profile_claims)
    }
    constant <- claims(1, 700)
    columns(Samples = samples_of(700),
            Located = share(constant[["located"]]),
            Overall = share(constant[["overall"]]),
            `Falling, shape 1.5` = share(claims(1.5, 100)[["falling"]]),
            `Rising, shape 0.7` = share(claims(0.7, 100)[["rising"]]))
  })
}
