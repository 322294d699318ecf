skip_if_not_installed("survival")
library(survival)

# Lives at low stress. At the age `raised`, the rest of each passes four times
# as fast.
step_test <- function(life, raised = 700) {
  raised <- rep_len(raised, length(life))
  late <- which(life > raised)
  data.frame(
    unit = c(seq_along(life), late), start = c(0 * life, raised[late]),
    stop = c(pmin(life, raised), (raised + (life - raised) / 4)[late]),
    failed = c(life <= raised, rep(TRUE, length(late))),
    hot = rep(0:1, c(length(life), length(late)))
  )
}

fit_steps <- function(spells, ...) {
  unit <- spells$unit
  hazard_curve(Surv(start, stop, failed) ~ 1, data = spells, id = unit,
               adjust = ~ hot, ...)
}

both <- data.frame(hot = 0:1)

test_that("exposure accumulates over a change of stress", {
  spells <- step_test(qlnorm(ppoints(600), log(1000), 0.5))
  expect_silent(fit <- fit_steps(spells, law = "lognormal"))
  expect_relative(quantile(fit, 0.5, newdata = both)$estimate, c(1000, 250),
                  0.01)
  expect_match(printed(fit), "exposure accumulates")
  shuffled <- fit_steps(spells[seeded(sample(nrow(spells))), ],
                        law = "lognormal")
  expect_equal(confint(shuffled), confint(fit))

  spells <- step_test(qweibull(ppoints(600), 2, 1000))
  fit <- fit_steps(spells, law = "weibull", effect = "time")
  expect_relative(coef(fit), c(2, 1000, -log(4)), 0.01)
  expect_match(printed(fit_steps(spells, law = "weibull")),
               "wear does not accumulate.*`effect = \"time\"`")
})

test_that("steps of any history have Nelson's likelihood", {
  set.seed(1)
  size <- 120
  spells <- data.frame(unit = rep(seq_len(size), each = 3),
                       hot = sample(0:2, 3 * size, replace = TRUE),
                       wet = rbinom(3 * size, 1, 0.5),
                       length = runif(3 * size, 5, 25))
  within_unit <- function(x) ave(x, spells$unit, FUN = cumsum) - x
  pace <- exp(0.4 * spells$hot + 0.3 * spells$wet)
  left <- rep(ifelse(runif(size) < 0.3, Inf, rgamma(size, 6, 0.2)), each = 3) -
    within_unit(spells$length * pace)
  spells$start <- within_unit(spells$length)
  spells$failed <- left < spells$length * pace
  spells$stop <- spells$start + pmin(spells$length, left / pace)
  spells <- spells[left > 0, ]
  for (law in c("lognormal", "gamma", "gompertz")) {
    for (cure in c(FALSE, law != "gompertz")) {
      fit <- quietly(hazard_curve(
        Surv(start, stop, failed) ~ 1, data = spells, id = unit, law = law,
        adjust = ~ hot + wet, effect = "time", cure = cure
      ))
      expect_maximum(fit, function(p) {
        pace <- exp(-p[["hot"]] * spells$hot - p[["wet"]] * spells$wet)
        gained <- (spells$stop - spells$start) * pace
        before <- within_unit(gained)
        own <- written_life(law, p, cured = if (cure) p[["cured"]] else 0)
        sum(log(ifelse(spells$failed, own$density(before + gained) * pace,
                       own$survival(before + gained)) / own$survival(before)))
      })
    }
  }
})

test_that("where exposure cannot accumulate, that is said", {
  spells <- step_test(qlnorm(ppoints(60), log(1000), 0.5))
  expect_warning(hazard_curve(Surv(start, stop, failed) ~ 1, data = spells,
                              adjust = ~ hot, law = "loglogistic"),
                 "`id`", class = "agetest_changing_covariates")
  expect_refusal(fit_steps(spells, law = "weibull", cure = TRUE),
                 "bad_argument",
                 "effect")
  expect_refusal(fit_steps(spells, effect = "time"), "bad_argument",
                 "named law")
  spells$hot <- spells$unit %% 2
  expect_no_match(printed(expect_silent(fit_steps(spells,
                                                  law = "loglogistic"))),
                  "accumulate")
})

test_that("an Arrhenius slope is printed apart from the hazard's", {
  fit <- function(...) {
    hazard_curve(Surv(time, status) ~ 1, data = imotor,
                 adjust = ~ I(11604.5 / (temp + 273.15)), ...)
  }
  theirs <- survreg(Surv(time, status) ~ I(11604.5 / (temp + 273.15)), imotor)
  energy <- coef(theirs)[[2]]
  weibull <- fit(law = "weibull")
  expect_equal(coef(weibull)[[3]], -energy / theirs$scale, tolerance = 1e-6)
  expect_equal(coef(fit(law = "weibull", effect = "time"))[[3]], energy,
               tolerance = 1e-6)
  expect_equal(weibull$time_ratios$log_ratio, energy, tolerance = 1e-6)
  expect_match(printed(weibull),
               "activation energy\\): .* 0.838 .*slope of the log hazard")
  for (curve in list(weibull, fit(law = "lognormal"), fit())) {
    ratios <- curve[[paste0(curve$effect, "_ratios")]]
    expect_equal(log(c(ratios$lower, ratios$upper)),
                 c(tail(confint(curve), 1)))
  }
})

test_that("a relation that is not straight is found", {
  volts <- rep(c(1, 3, 9), each = 30)
  life <- qlnorm(ppoints(30), 0, 0.3) / volts
  fit <- function(adjust, law = "lognormal") {
    hazard_curve(life, adjust = adjust, law = law)
  }
  expect_match(printed(expect_silent(fit(~ log(volts)))), "straight .* passed")
  expect_warning(bent <- fit(~ volts), class = "agetest_not_straight")
  # For complete lognormal samples, it is the F test of lack of fit.
  expect_equal(bent$straightness$p.value,
               anova(lm(log(life) ~ volts), lm(log(life) ~ factor(volts)))$P[2],
               tolerance = 1e-4)
  expect_warning(suppressWarnings(fit(~ volts, "spline"),
                                  "agetest_not_proportional"),
                 class = "agetest_not_straight")
  expect_null(fit(~ factor(volts))$straightness)
  expect_null(fit(~ volts + I(volts^2))$straightness)
})

test_that("a spline outside its stresses names the law that the data prefer", {
  volts <- rep(2:3, each = 200)
  fit <- quietly(hazard_curve(qlnorm(ppoints(200)) / volts, adjust = ~ volts))
  expect_warning(predict(fit, 0.5, newdata = data.frame(volts = 1)),
                 "proportional hazards.*prefer the lognormal")
})
