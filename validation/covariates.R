# Sizes, power and the profile's errors when units differ, and `adjust` is
# given.
#   Rscript validation/covariates.R [share of the samples] [pattern of cells]
source("validation/measure.R")

# The covariates of `n` units, and the logs of their hazard ratios.
designs <- list(
  "one strong covariate" = function(n) {
    z <- rnorm(n)
    list(z = z, effect = 1.5 * z)
  },
  "five covariates" = function(n) {
    z <- cbind(matrix(rnorm(3 * n), n), rbinom(n, 1, 0.5), runif(n))
    list(z = z, effect = drop(z %*% c(0.5, -0.5, 0.3, 1, -1)))
  },
  "strata of ten" = function(n) {
    z <- gl(n / 10, 10)
    list(z = z, effect = rnorm(n / 10)[z])
  }
)

# Censoring takes about a third of the units.
sampler <- function(design, units, censored, shape) {
  function() {
    covariates <- designs[[design]](units)
    lifetimes <- (rexp(units) * exp(-covariates$effect))^(1 / shape)
    ends <- if (censored == "yes") runif(units, 0, 3.5) else Inf
    observe(survival::Surv(pmin(lifetimes, ends), lifetimes <= ends),
            adjust = ~z, data = covariates)
  }
}

cells <- rbind(
  grid_of(Design = names(designs)[1:2], Units = c(50, 300),
          Censored = c("no", "yes")),
  grid_of(Design = names(designs)[3], Units = c(50, 200),
          Censored = c("no", "yes"))
)

if (wants("sizes")) {
  run_cells("covariates-sizes", cells, function(design, units, censored) {
    samples <- samples_of(if (units > 50) 2500 else 5000)
    cbind(Samples = samples, digest_sizes(average(
      samples, sampler(design, units, censored, 1),
      function(observed) rejections(observed, 0.7)
    )))
  })
}

if (wants("power")) {
  run_cells("covariates-power", cells, function(design, units, censored) {
    compare_power(function(shape) sampler(design, units, censored, shape)(),
                  1.3, samples_of(if (units > 50) 200 else 800))
  })
}

if (wants("profile")) {
  run_cells("covariates-profile", cells, function(design, units, censored) {
    samples <- samples_of(if (units > 50) 500 else 1000)
    claims <- function(shape, count = ceiling(samples / 5)) {
      average(count, sampler(design, units, censored, shape),
              function(observed) profile_claims(observed, 39))
    }
    constant <- claims(1, samples)
    columns(Samples = samples, Located = share(constant[["located"]]),
            Overall = share(constant[["overall"]]),
            `A fall, shape 2` = share(claims(2)[["fall"]]))
  })
}

# Start-stop rows of units with a constant hazard times exp(0.7 z), where z
# takes a random step at each new row. A unit has about five rows.
changing_rows <- function(units, changes) {
  lengths <- matrix(if (changes == "regular") 0.25 else
                      runif(units * 80, 0.05, 0.45), units, 80)
  running_sums <- function(steps) steps %*% upper.tri(diag(80), diag = TRUE)
  z <- rnorm(units) + running_sums(matrix(rnorm(units * 80, 0, 0.3), units))
  starts <- cbind(0, running_sums(lengths))
  waits <- rexp(units * 80, exp(0.7 * z))
  rows <- data.frame(unit = c(row(z)), start = c(starts[, -81]), z = c(z),
                     failed = waits < c(lengths))
  rows$stop <- ifelse(rows$failed, rows$start + waits, starts[, -1])
  rows[ave(rows$failed, rows$unit, FUN = cumsum) == rows$failed, ]
}

if (wants("changing")) run_cells(
  "covariates-changing",
  grid_of(Changes = c("regular", "irregular"), Units = c(15, 30)),
  function(changes, units) {
    samples <- samples_of(2000)
    sizes <- average(samples, function() {
      observe(survival::Surv(start, stop, failed) ~ 1, adjust = ~z,
              data = changing_rows(units, changes), id = unit)
    }, function(observed) {
      c(profile_claims(observed, 39)[c("located", "overall")],
        rejections(observed, 0.7))
    })
    columns(Samples = samples, digest_sizes(sizes[-(1:2)]),
            Located = share(sizes[1]), Overall = share(sizes[2]))
  }
)
