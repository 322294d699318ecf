# The size of every test on complete, lightly censored and rounded samples.
#   Rscript validation/sizes.R [share of the samples] [pattern of cells]
source("validation/measure.R")
source("validation/scenarios.R")

scenarios <- c(list(complete = rexp), censoring_scenarios, rounding_scenarios,
               combined_scenarios)
cells <- rbind(
  grid_of(Data = "complete", Units = c(5, 20, 100), Samples = 4000),
  grid_of(Data = names(censoring_scenarios), Units = 50, Samples = 4000),
  grid_of(Data = c(names(rounding_scenarios), names(combined_scenarios)),
          Units = 100, Samples = 3000)
)

run_cells("sizes", cells, function(name, units, samples) {
  draw <- scenarios[[name]]
  rounding <- c(attr(draw, "rounding"), "none")[1]
  samples <- samples_of(samples)
  cbind(Samples = samples, digest_sizes(average(
    samples, function() observe(draw(units), rounding = rounding),
    function(observed) rejections(observed, 0.5)
  )))
})
