# Judges the verdicts of ageing_classes() and the turning point. The truth comes
# from each class's inequality, written out on the world's own law.

# The mean time worked up to each age, and the mean life left there. A law whose
# hazard has died away by the last age has an infinite mean.
integrate_law <- function(law) {
  ages <- exp(seq(log(1e-9), log(1e6), length.out = 12000))
  alive <- exp(-cummax(pmin(law$cumulative(pmin(ages, 60)), 700)))
  is_cured <- alive[12000] > 1e-3 && law$hazard(60) < 1e-3
  # Past age 60, survival goes on as the same power of age.
  power <- if (is_cured) 0 else min(60 * law$hazard(60), 700, na.rm = TRUE)
  alive <- alive * pmax(ages / 60, 1)^-power
  steps <- diff(c(0, ages)) * (alive + c(1, utils::head(alive, -1))) / 2
  beyond <- c(rev(cumsum(rev(steps)))[-1], 0)
  list(served = stats::approxfun(ages, cumsum(steps), rule = 2),
       beyond = stats::approxfun(ages, beyond, rule = 2), mean = sum(steps),
       is_endless = power <= 1)
}

# For each measure, log values that ageing makes rise (`by_age`) or makes
# positive (`by_sign`).
true_measures <- function(law, integrals, ages) {
  cumulative <- function(t) law$cumulative(t) + 1e-12
  beyond <- function(t) log(integrals$beyond(t))
  pairs <- expand.grid(s = ages, t = ages)
  pairs <- pairs[pairs$s + pairs$t <= max(ages), ]
  both <- pairs$s + pairs$t
  residual <- beyond(ages) + cumulative(ages)
  mean <- log(integrals$mean)
  spent <- function(t) pmax(mean - beyond(t), 0) + 1e-4
  rate <- function(amount, time) log(pmax(amount / time, 1e-9))
  measures <- list(
    ifr = list(by_age = rate(law$hazard(ages), 1)),
    ifra = list(by_age = rate(law$cumulative(ages), ages)),
    dmttf = list(by_age = rate(-expm1(-law$cumulative(ages)),
                               integrals$served(ages))),
    nbu = list(by_sign = log((cumulative(both) + 1e-12) /
                               (cumulative(pairs$s) + cumulative(pairs$t)))),
    dmrl = list(by_age = -residual), nbue = list(by_sign = mean - residual),
    nbuc = list(by_sign = log(spent(both) /
                                (cumulative(pairs$t) + spent(pairs$s)))),
    hnbue = list(by_sign = log(spent(ages) / (ages / integrals$mean + 1e-4)))
  )
  if (integrals$is_endless) {
    measures[c("dmrl", "nbue", "nbuc", "hnbue")] <- list(list(by_sign = -1))
  }
  measures
}

# The greatest fall of a measure, and the lesser half of its greatest hump.
breaches <- function(measure, sign) {
  if (is.null(measure$by_age)) {
    values <- c(0, sign * measure$by_sign, 0)
    return(c(fall = max(-values), hump = max(pmin(cummax(values), -values))))
  }
  values <- sign * measure$by_age
  c(fall = max(cummax(values) - values),
    hump = max(values - pmax(cummin(values), rev(cummin(rev(values))))))
}

measure_of_class <- c(
  ifr = "ifr", ifra = "ifra", nbu = "nbu", nbuc = "nbuc", nbue = "nbue",
  hnbue = "hnbue", dmrl = "dmrl", dmttf = "dmttf", dlttf = "dmttf",
  bathtub = "ifr", idmttf = "dmttf", idmrl = "dmrl", nwbue = "nbue"
)

# A breach below this is the error of the tables above.
no_breach <- 1e-3

# For each class and then its dual: by how much its inequality is broken among
# the `ages`, and whether it has any turn that it needs.
true_classes <- function(law, integrals, ages) {
  measures <- true_measures(law, integrals, ages)
  do.call(rbind, Map(function(measure, turns) {
    own <- rbind(breaches(measures[[measure]], 1),
                 breaches(measures[[measure]], -1))
    cbind(breach = own[, 1 + turns],
          has_turn = !turns | rev(own[, "hump"]) > no_breach)
  }, measure_of_class, seq_along(measure_of_class) > 9))
}

# "holds" is false if the class is broken by over a tenth within the ages named,
# or lacks its turn. "fails" is false if it is not broken at any age observed.
judge_classes <- function(curve, world) {
  found <- agetest::ageing_classes(curve, newdata = world$newdata)
  said <- found$classes$verdict
  law <- world$law
  integrals <- integrate_law(law)
  ages_between <- function(from, to) {
    shares <- -expm1(-law$cumulative(c(from, to)))
    inner <- law$age_at(-log1p(-seq(shares[1], shares[2], length.out = 30)))
    sort(c(from, to, inner[inner > from & inner < to]))
  }
  named <- true_classes(law, integrals,
                        ages_between(found$ages[[1]], found$ages[[2]]))
  last <- min(curve$ages[["to"]], law$age_at(30))
  seen <- true_classes(law, integrals, sort(c(
    min(found$ages[[1]], last) * 2^-(1:10), ages_between(found$ages[[1]], last)
  )))
  could_hold <- named[, "breach"] <= log(1.1) & seen[, "has_turn"]
  is_member <- seen[, "breach"] <= no_breach & seen[, "has_turn"]
  is_false <- ifelse(said == "holds", !could_hold, said == "fails" & is_member)
  rows <- function(what, is_asked, outcome) {
    data.frame(what, class = found$classes$class, outcome)[is_asked, ]
  }
  is_within <- named[, "breach"] <= no_breach & named[, "has_turn"]
  rbind(
    rows("false holds", !could_hold, said == "holds"),
    rows("false fails", is_member, said == "fails"),
    rows("holds for a member", is_within, said == "holds"),
    rows("fails for a non-member", !is_within, said == "fails"),
    rows("fails for a clear non-member", named[, "breach"] > log(1.1),
         said == "fails"),
    data.frame(what = "some false verdict", class = "any",
               outcome = any(is_false))
  )
}

# Each interval is judged against the true turns of its kind. A law that has
# none is covered only by an open limit.
judge_turns <- function(curve, world) {
  law <- world$law
  ages <- exp(seq(log(1e-4), log(min(60, law$age_at(30))), length.out = 4000))
  integrals <- integrate_law(law)
  truths <- list(
    hazard = law$hazard(ages),
    mttf = integrals$served(ages) / pmax(-expm1(-law$cumulative(ages)), 1e-12),
    mean_residual_life = integrals$beyond(ages) * exp(law$cumulative(ages))
  )
  do.call(rbind, Map(function(values, type) {
    turns <- agetest::turning_point(curve, type, newdata = world$newdata)
    turns <- turns[!is.na(turns$kind), ]
    covers <- unlist(Map(function(kind, lower, upper) {
      signed <- log(pmax(values, 1e-9)) * if (kind == "maximum") 1 else -1
      is_inside <- ages >= lower & ages <= upper
      # The greatest value inside must be matched by none just outside.
      is_near <- ages >= lower / 1.01 & ages <= upper * 1.01
      any(is_inside) && max(signed[is_inside]) >= max(signed[is_near]) - 1e-6
    }, turns$kind, turns$lower, turns$upper))
    if (nrow(turns) > 0) {
      data.frame(what = "turning point covers", class = type, outcome = covers)
    }
  }, truths, names(truths)))
}
