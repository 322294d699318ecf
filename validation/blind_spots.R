# Maps what each test misses, in both directions, on complete samples. It takes
# under a minute:
#   Rscript validation/blind_spots.R
library(agetest)
study <- new.env()
sys.source("validation/tables.R", study)
options(agetest.threads = 1)
set.seed(1)

weibull <- function(shape) life_distribution("weibull", shape = shape)
gamma_law <- function(shape) life_distribution("gamma", shape = shape)
pareto <- function(alpha) life_distribution("pareto", alpha = alpha)
lognormal <- function(sdlog) life_distribution("lognormal", sdlog = sdlog)
exp_power <- function(shape) {
  life_distribution("exponential_power", shape = shape)
}
own <- function(sampler) life_distribution(sampler = sampler)
shift <- function(by) own(function(n) by + rexp(n))
# This share of the units fails 1,000 times as fast as the rest.
weak <- function(share) {
  own(function(n) rexp(n, ifelse(runif(n) < share, 1000, 1)))
}
competing <- function(early, late) {
  own(function(n) pmin(rweibull(n, early, 2), rweibull(n, late, 1)))
}

laws <- list(
  rising = list(
    `Weibull 1.5` = weibull(1.5), `Weibull 5` = weibull(5),
    `Weibull 20` = weibull(20), `Weibull 100` = weibull(100),
    `gamma 2` = gamma_law(2), `gamma 100` = gamma_law(100),
    `LFR 5` = life_distribution("lfr", theta = 5),
    `shift 0.2` = shift(0.2), `shift 10` = shift(10),
    `life limit` = own(function(n) qexp(runif(n) * pexp(2)))
  ),
  falling = list(
    `Weibull 0.7` = weibull(0.7), `Weibull 0.25` = weibull(0.25),
    `Weibull 0.1` = weibull(0.1), `gamma 0.5` = gamma_law(0.5),
    `gamma 0.05` = gamma_law(0.05), `Pareto 0.5` = pareto(0.5),
    `Pareto 2` = pareto(2), `Pareto 10` = pareto(10), `10% weak` = weak(0.1),
    `50% weak` = weak(0.5)
  ),
  bathtub = list(
    `exp. power 0.1` = exp_power(0.1), `exp. power 0.3` = exp_power(0.3),
    `exp. power 0.5` = exp_power(0.5), `competing 0.5, 5` = competing(0.5, 5),
    `competing 0.2, 20` = competing(0.2, 20)
  ),
  `upside-down` = list(
    `lognormal 0.1` = lognormal(0.1), `lognormal 0.5` = lognormal(0.5),
    `lognormal 0.8` = lognormal(0.8), `lognormal 2` = lognormal(2),
    `lognormal 4` = lognormal(4)
  )
)
directions <- c(rising = "class", falling = "dual", bathtub = "class",
                `upside-down` = "dual")
opposite <- c(class = "dual", dual = "class")

catalogue <- ageing_tests()
omnibus_ids <- grep("^exponential", catalogue$id, value = TRUE)
turning_ids <- grep("^(nwbue|idmttf|idmrl|bathtub)", catalogue$id, value = TRUE)
monotone_ids <- setdiff(catalogue$id, c(omnibus_ids, turning_ids))
aged_ids <- catalogue$id[catalogue$parameter %in% c("tau", "t0")]

# Where the mean residual life turns, among the first 95% of failures.
turning_age <- function(ages, shape) {
  left <- rev(seq_along(ages))
  residual <- (rev(cumsum(rev(ages))) / left - ages)[left > 0.05 * max(left)]
  ages[which.max(if (shape == "bathtub") residual else -residual)]
}

spec_for <- function(id, alternative, law, shape) {
  if (id %in% omnibus_ids) {
    return(test_spec(id))
  }
  if (!id %in% aged_ids) {
    return(test_spec(id, alternative = alternative))
  }
  ages <- sort(simulate(law, 1e5))
  if (id == "idmrl") {
    test_spec(id, tau = turning_age(ages, shape), alternative = alternative)
  } else {
    test_spec(id, t0 = median(ages), alternative = alternative)
  }
}

# A matrix of tests by laws. A test that takes an age bootstraps every sample,
# so it gets a fifth as many.
power_of <- function(ids, shape, alternative, n, chosen = TRUE) {
  laws <- laws[[shape]][chosen]
  nsim <- if (n < 1000) 2000 else 500
  power <- matrix(NA, length(ids), length(laws), FALSE, list(ids, names(laws)))
  plain <- setdiff(ids, aged_ids)
  if (length(plain) > 0) {
    specs <- lapply(plain, spec_for, alternative)
    power[plain, ] <- power_study(specs, laws, n, nsim = nsim,
                                  B = 2 * nsim - 1)$power
  }
  for (id in intersect(ids, aged_ids)) {
    power[id, ] <- vapply(laws, function(law) {
      power_study(spec_for(id, alternative, law, shape), law, n,
                  nsim = nsim / 5, B = 99)$power
    }, 0)
  }
  power
}

# A row for each test and law. The largest samples are drawn only where
# `is_notable` says so, given the shares rejected in the others.
map_shares <- function(shape, ids, alternative, is_notable) {
  small <- power_of(ids, shape, alternative, 20)
  medium <- power_of(ids, shape, alternative, 100)
  large <- NA * small
  chosen <- is_notable(small, medium)
  for (id in ids[rowSums(chosen) > 0]) {
    large[id, chosen[id, ]] <- power_of(id, shape, alternative, 1000,
                                        chosen[id, ])
  }
  study$columns(Hazard = shape, Test = ids[row(small)],
                Law = colnames(small)[col(small)],
                `n = 20` = study$share(c(small)),
                `n = 100` = study$share(c(medium)),
                `n = 1000` = study$share(c(large)))
}

is_missed <- function(small, medium) {
  below <- function(power, most) {
    sweep(power < most, 2, apply(power, 2, max) >= 0.9, `&`)
  }
  is_fading <- below(medium, 0.7) & medium < small - 0.1
  below(medium, 0.2) | below(small, 0.1) | is_fading
}

maps <- lapply(names(directions), function(shape) {
  is_monotone <- shape %in% c("rising", "falling")
  ids <- if (is_monotone) monotone_ids else turning_ids
  list(misses = map_shares(shape, c(ids, omnibus_ids), directions[[shape]],
                           is_missed),
       reversals = map_shares(shape, ids, opposite[[directions[[shape]]]],
                              function(small, medium) {
                                is_monotone & pmax(small, medium) > 0.1
                              }))
})
study$write_table("blind-spots", do.call(rbind, lapply(maps, `[[`, "misses")))
study$write_table("wrong-direction",
                  do.call(rbind, lapply(maps, `[[`, "reversals")))
