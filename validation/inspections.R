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
    compare_power(draw, 1.5, samples_of(2000))
  }
)

if (wants("profile")) {
  run_cells("inspections-profile", cells, function(schedule, units) {
    samples <- samples_of(if (units > 100) 500 else 2000)
    claims <- function(shape, count = ceiling(samples / 2)) {
      average(count, sampler(schedule, units, shape), profile_claims)
    }
    constant <- claims(1, samples)
    columns(Samples = samples, Located = share(constant[["located"]]),
            Overall = share(constant[["overall"]]),
            `A fall, shape 3` = share(claims(3)[["fall"]]),
            `A rise, shape 0.5` = share(claims(0.5)[["rise"]]))
  })
}
