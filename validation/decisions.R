# Measures what replacement_age() loses against the best age, how often its
# interval holds, and how often it promises a saving that is not there.
# See tables.R for the arguments.
library(agetest)
library(survival)
study <- new.env()
sys.source("validation/tables.R", study)
sys.source("validation/truth.R", study)
options(agetest.threads = 1)
cost_failure <- study$cost_failure

laws <- lapply(list(
  exponential = function(t) t,
  "Weibull(1.5)" = function(t) t^1.5,
  "Weibull(3)" = function(t) t^3,
  bathtub = function(t) sqrt(t / 8) + t^5,
  "lognormal(0.5)" = function(t) -plnorm(t, 0, 0.5, FALSE, TRUE),
  "chance and wear" = function(t) 0.3 * t + t^6,
  "Weibull(0.7)" = function(t) t^0.7
), study$tabulate_law)

censor <- function(life, end) Surv(pmin(life, end), life <= end)
lightly_censored <- function(n) {
  function(law) censor(law$age_at(rexp(n)), runif(n, 0, 4))
}
designs <- list(
  "n = 30" = lightly_censored(30),
  "n = 100" = lightly_censored(100),
  "n = 400" = lightly_censored(400),
  "90% censored" = function(law) {
    # Follow-up is uniform, up to the age that leaves a tenth failed.
    lives <- law$quantile(ppoints(1000))
    end <- uniroot(function(end) mean(pmax(1 - lives / end, 0)) - 0.1,
                   c(1e-6, 10))$root
    censor(law$age_at(rexp(400)), runif(400, 0, end))
  },
  inspections = function(law) {
    visits <- law$quantile(0.95) * (1:8) / 8
    passed <- findInterval(law$age_at(rexp(100)), visits) + 1
    Surv(c(NA, visits)[passed], c(visits, NA)[passed], type = "interval2")
  }
)

# Replaces just before a failure, or never.
kaplan_meier_age <- function(x) {
  if (attr(x, "type") != "right") {
    return(NA)
  }
  order <- order(x[, 1])
  ages <- x[order, 1]
  before <- cumprod(c(1, head(1 - x[order, 2] / rev(seq_along(ages)), -1)))
  served <- cumsum(diff(c(0, ages)) * before)
  rates <- (before + cost_failure * (1 - before)) / served
  best <- which.min(rates)
  if (best == length(ages)) Inf else ages[best]
}

weibull_age <- function(x) {
  y <- unclass(x)
  y[, -ncol(y)] <- log(y[, -ncol(y)])
  fit <- suppressWarnings(survreg.fit(
    matrix(1, nrow(y)), y, NULL, numeric(nrow(y)), NULL, survreg.control(),
    "extreme"
  ))$coefficients
  shape <- exp(-fit[[2]])
  if (!isTRUE(shape > 1)) {
    return(Inf)
  }
  hazards <- exp(seq(-10, 3, by = 0.02))
  rates <- (1 - (cost_failure - 1) * expm1(-hazards)) /
    pgamma(hazards, 1 / shape)
  exp(fit[[1]]) * hazards[which.min(rates)]^(1 / shape)
}

holds <- function(lower, truth, upper) lower <= truth & truth <= upper

measure_sample <- function(x, law) {
  fit <- hazard_curve(x)
  decision <- replacement_age(fit, 1, cost_failure)
  regret <- function(age) law$rate(age) / law$least_rate - 1
  baseline <- law$rate(decision$baseline_age)
  saving <- 1 - law$rate(min(decision$age, decision$baseline_age)) / baseline
  last <- decision$baseline_age
  c(spline = regret(decision$age),
    within = law$rate(min(decision$age, last)) /
      law$least_rate_until(last) - 1,
    kaplan_meier = regret(kaplan_meier_age(x)),
    weibull = regret(weibull_age(x)),
    too_high = decision$saving_lower > saving + 1e-9,
    positive = decision$saving_lower > 0,
    age = holds(decision$age_interval[[1]], law$best_age,
                decision$age_interval[[2]]))
}

# The means of what `measure` gives, over the samples that are not refused.
means_of <- function(samples, measure) {
  samples <- study$samples_of(samples)
  results <- do.call(rbind, lapply(seq_len(samples), function(i) {
    tryCatch(suppressWarnings(measure(), "agetest_warning"),
             agetest_error = function(condition) NULL)
  }))
  c(Samples = nrow(results), colMeans(results))
}

measure_design <- function(design, name) {
  law <- laws[[name]]
  means <- means_of(200, function() measure_sample(designs[[design]](law), law))
  regrets <- means[c("kaplan_meier", "weibull", "spline", "within")]
  shares <- means[c("too_high", "positive", "age")]
  stats::setNames(
    c(means[["Samples"]], sub("NA", "", sprintf("%.2f", 100 * regrets)),
      study$share(shares)),
    c("Samples", "Kaplan-Meier", "Weibull", "Spline", "Within data", "Too high",
      "Positive", "Age")
  )
}

# Each draws from a Weibull law of this shape, and returns the decision.
in_strata <- function(size, failed) {
  function(shape) {
    strata <- if (failed == 1) 40 else 200 / size
    stratum <- factor(rep(seq_len(strata), each = size))
    life <- rweibull(length(stratum), shape)
    x <- censor(life, qweibull(failed, shape))
    replacement_age(x, 1, cost_failure, adjust = ~ stratum)
  }
}
traps <- list(
  "late entry" = function(shape) {
    entry <- runif(200, 0.5, 1.5)
    life <- (entry^shape + rexp(200))^(1 / shape)
    replacement_age(Surv(entry, pmin(life, entry + 1), life <= entry + 1), 1,
                    cost_failure)
  },
  "wide intervals" = function(shape) {
    visits <- c(0.1, 0.2, 0.5, 1, 1e3)
    passed <- findInterval(rweibull(200, shape), visits) + 1
    replacement_age(Surv(c(0, visits)[passed], c(visits, NA)[passed],
                         type = "interval2"), 1, cost_failure)
  },
  "strata of 2" = in_strata(2, 1), "strata of 5" = in_strata(5, 1),
  "strata of 2, 80% censored" = in_strata(2, 0.2),
  "strata of 5, 80% censored" = in_strata(5, 0.2)
)

measure_trap <- function(trap, shape) {
  means <- means_of(100, function() {
    c(saving = traps[[trap]](shape)$saving_lower > 0)
  })
  list(Samples = means[["Samples"]], Positive = study$share(means[["saving"]]))
}

# Statements that lean on ages with no failures. Each says if it was false.
unseen <- list(
  "mean life, lognormal(1.5), 7% outlive the data" = function() {
    found <- predict(hazard_curve(censor(rlnorm(1000, 0, 1.5), 9.15)), 0,
                     "mean_residual_life")
    !holds(found$lower, exp(1.5^2 / 2), found$upper)
  },
  "saving, 30 units, 2% early failures, cost ratio 1000" = function() {
    survival <- function(t) 0.98 * exp(-t^3) + 0.02 * exp(-t / 0.02)
    rate <- function(age) {
      (1000 - 999 * survival(age)) / integrate(survival, 0, min(age, 4))$value
    }
    life <- ifelse(runif(30) < 0.02, rexp(30, 50), rweibull(30, 3))
    found <- replacement_age(life, 1, 1000)
    found$saving_lower > 1 - rate(found$age) / rate(Inf) + 1e-9
  }
)

measure_unseen <- function(name) {
  means <- means_of(300, function() c(false = unseen[[name]]()))
  list(Samples = means[["Samples"]], False = study$share(means[["false"]]))
}

if (study$wants("unseen")) {
  study$run_cells("decisions-unseen", study$grid_of(Statement = names(unseen)),
                  measure_unseen)
}
if (study$wants("savings")) {
  study$run_cells("decisions-savings",
                  study$grid_of(Data = names(traps), Shape = c(1, 0.7)),
                  measure_trap)
}
if (study$wants("regret")) {
  study$run_cells("decisions-regret",
                  study$grid_of(Data = names(designs), Law = names(laws)),
                  measure_design)
}
