# Do a named law's 95% limits cover if the law is right, and how wide are they?
#   Rscript validation/named_laws.R [multiple of the samples] [pattern of cells]
library(agetest)
study <- new.env()
sys.source("validation/tables.R", study)

# Each law's quantile function, and its first parameter.
laws <- list(
  weibull = list(function(p) qweibull(p, 2), 2),
  lognormal = list(function(p) qlnorm(p, 0, 0.6), 0),
  loglogistic = list(function(p) (p / (1 - p))^(1 / 3), 3),
  gamma = list(function(p) qgamma(p, 3), 3),
  gompertz = list(function(p) log1p(-log1p(-p) / 0.1) / 2, 2)
)

stopped_at <- function(units, share) {
  function(life_at) {
    life <- life_at(runif(units))
    lifetimes(pmin(life, life_at(share)), life <= life_at(share))
  }
}

designs <- list(
  "5 units" = function(life_at) life_at(runif(5)),
  "30 units" = function(life_at) life_at(runif(30)),
  "100 units, half censored" = stopped_at(100, 0.5),
  "500 units, 98% censored" = stopped_at(500, 0.02),
  "60 units, late entry" = function(life_at) {
    entered <- runif(60, 0, 0.7)
    survival::Surv(life_at(entered), life_at(runif(60, entered)), rep(1, 60))
  },
  "60 units, five inspections" = function(life_at) {
    visits <- c(0, life_at(c(0.15, 0.3, 0.5, 0.7, 0.85)), Inf)
    last <- findInterval(life_at(runif(60)), visits)
    survival::Surv(ifelse(last == 1, NA, visits[last]),
                   ifelse(last == 6, NA, visits[last + 1]), type = "interval2")
  }
)

judge <- function(law, design) {
  life_at <- laws[[law]][[1]]
  fit <- hazard_curve(designs[[design]](life_at), law = law)
  shares <- c(0.01, 0.1, 0.5)
  lives <- quantile(fit, shares)
  first <- confint(fit)[1, ]
  truth <- c(laws[[law]][[2]], life_at(shares))
  c(c(first[1], lives$lower) <= truth & truth <= c(first[2], lives$upper),
    lives$upper[2] / lives$lower[2])
}

measure <- function(law, design) {
  judged <- replicate(study$samples_of(400), tryCatch(
    suppressWarnings(judge(law, design)),
    agetest_error = function(error) rep(NA, 5)
  ))
  covered <- study$share(rowMeans(judged[1:4, ], na.rm = TRUE))
  c(list(Samples = sum(!is.na(judged[1, ])), Refused = sum(is.na(judged[1, ]))),
    stats::setNames(covered, c("First parameter", "B1", "B10", "Median")),
    `B10 upper over lower` = signif(median(judged[5, ], na.rm = TRUE), 3))
}

study$run_cells("named-laws",
                study$grid_of(Law = names(laws), Data = names(designs)),
                measure)
