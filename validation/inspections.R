# Sizes, power and the profile's errors when failures are found at inspections.
#   Rscript validation/inspections.R [share of the samples] [pattern of cells]
source("validation/measure.R")
source("validation/schedules.R")

cells <- grid_of(Inspections = names(schedules), Units = c(30, 100, 1000))
sampler <- function(schedule, units, shape) {
  function() observe(schedules[[schedule]](rweibull(units, shape)))
}
# The quadratic tests would take most of the time.
wanted_for <- function(units) {
  setdiff(ids, if (units > 100) {
    c("ifr:ahmad_1975", "nbu:hollander_proschan", "nbuc:plug_in")
  })
}

if (wants("sizes")) run_cells("inspections-sizes", cells, function(schedule,
                                                                   units) {
  samples <- samples_of(if (units > 100) 3000 else 10000)
  cbind(Samples = samples, digest_sizes(average(
    samples, sampler(schedule, units, 1),
    function(observed) rejections(observed, 0.7, wanted = wanted_for(units))
  )))
})

if (wants("power")) run_cells(
  "inspections-power", cells[cells$Units <= 100, ],
  function(schedule, units) {
    draw <- function(shape) sampler(schedule, units, shape)()
    compare_power(draw, 1.5, samples_of(1000))
  }
)

if (wants("profile")) {
  run_cells("inspections-profile", cells, function(schedule, units) {
    samples <- samples_of(if (units > 100) 400 else 1000)
    claims <- function(shape, count = ceiling(samples / 4)) {
      average(count, sampler(schedule, units, shape), profile_claims)
    }
    constant <- claims(1, samples)
    columns(Samples = samples, Located = share(constant[["located"]]),
            Overall = share(constant[["overall"]]),
            `A fall, shape 3` = share(claims(3)[["fall"]]),
            `A rise, shape 0.5` = share(claims(0.5)[["rise"]]))
  })
}

# Each unit is visited every 0.2 to 0.8 until age 2.5, or on one of two plans.
plans <- c(schedules[c("common schedule", "current status")], list(
  "own schedules" = function(lifetimes) {
    units <- length(lifetimes)
    gaps <- matrix(runif(units * 13, 0.2, 0.8), units)
    visits <- gaps %*% upper.tri(diag(13), diag = TRUE)
    visits[visits > 2.5] <- NA
    passed <- rowSums(visits < lifetimes, na.rm = TRUE)
    visits <- cbind(0, visits, NA)
    between(visits[cbind(1:units, passed + 1)],
            visits[cbind(1:units, passed + 2)])
  },
  "two schedules" = function(lifetimes) {
    step <- rep_len(c(0.2, 0.31), length(lifetimes))
    last <- floor(2.5 / step)
    passed <- pmin(floor(lifetimes / step), last)
    between(passed * step, ifelse(passed < last, (passed + 1) * step, Inf))
  }
))

# Each law, with the one direction in which its hazard goes, or its shape.
turning_laws <- list(
  "safe period" = list(draw = function(n) 0.5 + rexp(n), truth = "rising"),
  "safe period and wear" = list(draw = function(n) 0.5 + rweibull(n, 1.5),
                                truth = "rising"),
  "step down" = list(truth = "falling", draw = function(n) {
    hazard <- rexp(n)
    pmax(hazard / 2, (hazard - 0.9) / 0.2 + 0.45)
  }),
  "weak subpopulation" = list(truth = "falling", draw = function(n) {
    rexp(n, ifelse(runif(n) < 0.3, 8, 0.4))
  }),
  bathtub = list(truth = "bathtub", draw = function(n) {
    pmin(rweibull(n, 0.5, 2), rweibull(n, 5, 2))
  })
)

if (wants("turns")) run_cells(
  "inspections-turns",
  grid_of(Inspections = names(plans), Law = names(turning_laws),
          Units = c(500, 5000)),
  function(plan, law, units) {
    law <- turning_laws[[law]]
    samples <- samples_of(if (units > 500) 100 else 200)
    shares <- average(
      samples, function() observe(plans[[plan]](law$draw(units))),
      function(observed) {
        settings <- core$engine_settings(core$draw_seed(), 999, 1)
        shape <- core$shape_of(core$find_intervals(observed, 0.95, settings))
        true <- c(law$truth, "undetermined",
                  if (law$truth == "bathtub") c("rising", "falling"))
        c(!shape %in% true, shape == law$truth)
      }
    )
    columns(Samples = samples, False = share(shares[1]),
            Found = share(shares[2]))
  }
)
