# Sizes and powers of the tests of fit and of trend, and how often a test's note
# appears by chance. The powers need EWGoF.
#   Rscript validation/laws.R [share of the samples] [pattern of cells]
source("validation/measure.R")
source("validation/schedules.R")

censor <- function(lifetimes, ends) {
  survival::Surv(pmin(lifetimes, ends), lifetimes <= ends)
}
views <- c(list(
  complete = identity,
  "random censoring" = function(x) censor(x, runif(length(x), 0, 2.2)),
  "fixed stop" = function(x) censor(x, 0.8)
), schedules)

# As chance_of_rejecting(), for a result whose replicates can be undefined.
chance <- function(result) {
  min(max((0.05 - result$p.value) * (result$B + 1) + 1, 0), 1)
}

if (wants("sizes")) run_cells(
  "laws-sizes", grid_of(Data = names(views), Units = c(30, 200)),
  function(view, units) {
    samples <- samples_of(if (units > 30) 3000 else 6000)
    size <- function(test, draw) {
      share(average(samples, function() views[[view]](draw()),
                    function(x) chance(suppressWarnings(test(x, B = 19)))))
    }
    columns(Samples = samples,
            Weibull = size(weibull_test, function() rweibull(units, 1.5)),
            Lognormal = size(lognormal_test,
                             function() rlnorm(units, -0.2, 0.7)))
  }
)

laws <- list(
  lognormal = rlnorm, "gamma, shape 3" = function(n) rgamma(n, 3),
  "gamma, shape 0.3" = function(n) rgamma(n, 0.3), uniform = runif,
  bathtub = function(n) pmin(rweibull(n, 0.5, 8), rweibull(n, 5, 1))
)

cells <- grid_of(Law = names(laws))
if (wants("power")) run_cells("laws-power", cells, function(law) {
  power <- average(samples_of(400), function() laws[[law]](50), function(x) {
    c(weibull_test(x, B = 99)$p.value,
      EWGoF::WEDF.test(x, type = "AD", nsim = 99)$p.value,
      EWGoF::WNS.test(x, type = "TS", nsim = 99)$p.value) <= 0.05
  })
  columns(Samples = samples_of(400), `weibull_test()` = share(power[1]),
          `EWGoF, Anderson-Darling` = share(power[2]),
          `EWGoF, Tiku-Singh` = share(power[3]))
})

if (wants("trend")) run_cells(
  "laws-trend", grid_of(Shape = c(0.5, 1, 3), Gaps = c(10, 50)),
  function(shape, gaps) {
    sizes <- average(samples_of(5000), function() rweibull(gaps, shape),
                     function(x) {
                       c(trend_test(x, B = 39)$p.value,
                         trend_test(x, "laplace")$p.value) <= 0.05
                     })
    columns(Samples = samples_of(5000), `Lewis-Robinson` = share(sizes[1]),
            Laplace = share(sizes[2]))
  }
)

if (wants("notes")) run_cells(
  "laws-notes", grid_of(Data = names(views), Units = 50),
  function(view, units) {
    notes <- average(samples_of(3000), function() views[[view]](rexp(units)),
                     function(x) {
                       length(suppressWarnings(dmrl_test(x, B = 19))$note)
                     })
    columns(Samples = samples_of(3000), `With a note` = share(notes))
  }
)
