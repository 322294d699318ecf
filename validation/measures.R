# The coverage of the 95% intervals for the measures of ageing. The true values
# are the statistics of a million exact quantiles. It takes about 5 minutes:
#   Rscript validation/measures.R [share of the samples] [pattern of cells]
source("validation/measure.R")

laws <- list(
  exponential = stats::qexp,
  `Weibull 0.5` = function(p) qweibull(p, 0.5),
  `Weibull 0.7` = function(p) qweibull(p, 0.7),
  `Weibull 1.5` = function(p) qweibull(p, 1.5),
  `Weibull 3` = function(p) qweibull(p, 3),
  `gamma 2` = function(p) qgamma(p, 2),
  `lognormal 0.5` = function(p) qlnorm(p, 0, 0.5),
  `lognormal 1` = function(p) qlnorm(p, 0, 1)
)
# `hnbue` is half of `nbue`, and has its coverage.
measured <- core$as_specs(list("ifr", "nbu", "nbuc", "nbue", "dlttf",
                               test_spec("dlttf", s = 2.5)))
kernels <- lapply(unname(measured), core$core_statistic)
measures_of <- function(observed) core$cpp_evaluate(observed, kernels)$values

cells <- grid_of(Units = c(20, 100), Law = names(laws), Samples = 4000)
run_cells("measures", cells, function(units, law, samples) {
  truth <- measures_of(observe(laws[[law]](ppoints(1e6))))
  covers <- function(observed) {
    mapply(function(spec, statistic, truth) {
      found <- list(observed = observed, statistic = statistic)
      limits <- core$estimate_measure(spec, found, 0.95)$conf.int
      limits[1] < truth && truth < limits[2]
    }, measured, measures_of(observed), truth)
  }
  samples <- samples_of(samples)
  coverage <- average(samples, function() observe(laws[[law]](runif(units))),
                      covers)
  c(list(Samples = samples), stats::setNames(share(coverage), names(measured)))
})
