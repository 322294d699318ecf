# The coverage of the 95% intervals for the turning points of bathtub_test() and
# idmttf_test(), and the change-over age of nwbue_test(). The true ages come
# from each law's survival function, without the package.
#   Rscript validation/turning_ages.R [share of the samples] [pattern of cells]
library(agetest)
source("validation/tables.R")
options(agetest.threads = 1)

# Each law's cumulative hazard, and whether it is in the class or in the dual.
laws <- list(
  "competing 0.5 and 5" = list(function(t) sqrt(t / 2) + t^5, "class"),
  "competing 0.7 and 3" = list(function(t) t^0.7 + t^3, "class"),
  "exponential power 0.7" = list(function(t) expm1(t^0.7), "class"),
  "lognormal 0.8" = list(function(t) {
    -plnorm(t, 0, 0.8, lower.tail = FALSE, log.p = TRUE)
  }, "dual"),
  "lognormal 1" = list(function(t) {
    -plnorm(t, lower.tail = FALSE, log.p = TRUE)
  }, "dual")
)

tabulate_law <- function(cumulative, alternative) {
  ages <- exp(seq(-30, 7, by = 5e-4))
  hazards <- cumulative(ages)
  mttf <- cumsum(exp(-hazards) * ages * 5e-4) / -expm1(-hazards)
  excess <- (mttf - mttf[length(mttf)]) * if (alternative == "class") 1 else -1
  is_finite <- is.finite(hazards) & hazards > 1e-12
  rates <- diff(hazards) / diff(ages) * if (alternative == "class") -1 else 1
  list(floor = ages[which.max(replace(rates, !is_finite[-1], NA))],
       turn = ages[which.max(excess)], change = ages[which.max(excess > 0)],
       draw = stats::approxfun(hazards[is_finite], ages[is_finite], rule = 2))
}

cells <- grid_of(Law = names(laws), Censored = c("no", "yes"), Units = 100)
run_cells("turning-ages", cells, function(name, censored, units) {
  alternative <- laws[[name]][[2]]
  law <- tabulate_law(laws[[name]][[1]], alternative)
  # Whether there is an interval other than 0 to Inf, and whether it covers.
  outcome <- function(test, x, truth) {
    limits <- suppressWarnings(
      test(x, alternative = alternative, B = 199)
    )$conf.int
    is_given <- !is.null(limits) && (limits[1] > 0 || limits[2] < Inf)
    c(is_given, if (is_given) limits[1] <= truth && truth <= limits[2] else NA)
  }
  samples <- samples_of(250)
  shares <- rowMeans(na.rm = TRUE, replicate(samples, {
    lifetimes <- law$draw(rexp(units))
    ends <- if (censored == "yes") rexp(units, 0.2 / law$draw(log(2))) else Inf
    x <- survival::Surv(pmin(lifetimes, ends), lifetimes <= ends)
    c(outcome(idmttf_test, x, law$turn), outcome(nwbue_test, x, law$change),
      outcome(bathtub_test, x, law$floor))
  }))
  columns(Samples = samples, `Turning point given` = share(shares[1]),
          `Turning point covered` = share(shares[2]),
          `Change-over given` = share(shares[3]),
          `Change-over covered` = share(shares[4]),
          `Hazard turn given` = share(shares[5]),
          `Hazard turn covered` = share(shares[6]))
})
