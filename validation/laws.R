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

# The p-value of weibull_test() or lognormal_test(), without their curve.
law_chance <- function(observed, family) {
  found <- core$test_law(observed, family, core$as_spec("exponential"), 19, 1,
                         core$draw_seed())
  chance(list(p.value = found$p, B = found$B))
}

if (wants("sizes")) run_cells(
  "laws-sizes", grid_of(Data = names(views), Units = c(30, 200)),
  function(view, units) {
    samples <- samples_of(if (units > 30) 1500 else 3000)
    size <- function(family, draw) {
      share(average(samples, function() views[[view]](draw()),
                    function(x) law_chance(observe(x), family)))
    }
    columns(Samples = samples,
            Weibull = size("weibull", function() rweibull(units, 1.5)),
            Lognormal = size("lognormal",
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
    sizes <- average(samples_of(2500), function() rweibull(gaps, shape),
                     function(x) {
                       c(trend_test(x, B = 39)$p.value,
                         trend_test(x, "laplace")$p.value) <= 0.05
                     })
    columns(Samples = samples_of(2500), `Lewis-Robinson` = share(sizes[1]),
            Laplace = share(sizes[2]))
  }
)

if (wants("notes")) run_cells(
  "laws-notes", grid_of(Data = names(views), Units = 50),
  function(view, units) {
    notes <- average(samples_of(1000), function() views[[view]](rexp(units)),
                     function(x) {
                       length(suppressWarnings(dmrl_test(x, B = 19))$note)
                     })
    columns(Samples = samples_of(1000), `With a note` = share(notes))
  }
)

# Twenty systems that fail at different rates, and are watched for different
# times. Each is a renewal process, with one to six failures on average.
if (wants("fleet")) run_cells(
  "laws-fleet", grid_of(Shape = c(0.5, 1, 3)), function(shape) {
    sizes <- average(samples_of(1000), function() {
      ages <- apply(matrix(rweibull(60 * 20, shape), 60), 2, cumsum) *
        rep(runif(20, 0.5, 2), each = 60)
      ends <- runif(20, 2, 3)
      is_seen <- ages < rep(ends, each = 60)
      list(x = survival::Surv(c(ages[is_seen], ends),
                              rep(1:0, c(sum(is_seen), 20))),
           id = c(col(ages)[is_seen], 1:20))
    }, function(fleet) {
      vapply(c("lewis_robinson", "laplace"), function(method) {
        trend_test(fleet$x, method, B = 39, id = fleet$id,
                   cumulative = TRUE)$p.value <= 0.05
      }, TRUE)
    })
    columns(Samples = samples_of(1000), `Lewis-Robinson` = share(sizes[1]),
            Laplace = share(sizes[2]))
  }
)

# Large samples, whose bootstrap copies only a share of the units. In the
# register, units enter late and about a quarter fail.
thinned <- c("complete", "common schedule", "own schedules")
large_views <- c(views[thinned], list(
  register = function(x) {
    age <- runif(length(x), 0, 1.2)
    entry <- pmax(age - 0.4, 0)
    is_seen <- x > entry
    survival::Surv(entry[is_seen], pmin(x, age)[is_seen], (x <= age)[is_seen])
  }
))

if (wants("large")) run_cells(
  "laws-large",
  grid_of(Data = c(names(large_views), "covariate"), Units = 8000),
  function(view, units) {
    samples <- samples_of(500)
    size <- function(family, draw) {
      average(samples, function() {
        if (view != "covariate") {
          return(observe(large_views[[view]](draw())))
        }
        z <- rnorm(units)
        observe(censor(draw() * exp(z / 2), 1), adjust = ~z)
      }, function(observed) law_chance(observed, family))
    }
    columns(
      Samples = samples,
      Weibull = share(size("weibull", function() rweibull(units, 1.5))),
      Lognormal = share(size("lognormal", function() rlnorm(units, -0.2, 0.7)))
    )
  }
)
