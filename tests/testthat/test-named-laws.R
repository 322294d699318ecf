skip_if_not_installed("survival")
library(survival)

test_that("the named laws are survreg()'s, on every kind of data", {
  set.seed(1)
  units <- data.frame(load = runif(80), make = gl(2, 40),
                      count = sample(3, 80, replace = TRUE))
  life <- with(units, rlnorm(80, 3 + load - (make == 2), 0.6))
  responses <- list(Surv(life), censor_at(life, runif(80, 10, 60)),
                    between(life * runif(80, 0.5), life * runif(80, 1, 2)))
  for (law in c("weibull", "lognormal", "loglogistic", "exponential")) {
    for (x in responses) {
      for (terms in c(~ 1, ~ load + make)) {
        ours <- quietly(hazard_curve(x ~ 1, data = units, weights = count,
                                     law = law, adjust = terms))
        theirs <- survreg(update(terms, x ~ .), units, count, dist = law)
        slopes <- coef(theirs)[-1]
        location <- coef(theirs)[[1]]
        expect_equal(coef(ours), switch(law,
          weibull = c(shape = 1 / theirs$scale, scale = exp(location),
                      -slopes / theirs$scale),
          lognormal = c(meanlog = location, sdlog = theirs$scale, slopes),
          loglogistic = c(shape = 1 / theirs$scale, scale = exp(location),
                          slopes),
          exponential = c(rate = exp(-location), -slopes)
        ), tolerance = 1e-6)
        expect_equal(logLik(ours), logLik(theirs), ignore_attr = "nobs")
        expect_equal(nobs(ours), sum(units$count))
      }
    }
  }
})

other_laws <- c("loglogistic", "gamma", "gompertz")

test_that("other laws maximise a written-out likelihood, with late entry", {
  set.seed(3)
  for (shape in c(0.6, 3, 40)) {
    load <- runif(150)
    life <- rgamma(150, shape, shape / 50) * exp(load / 2)
    entry <- life * runif(150) * (runif(150) < 0.4)
    exit <- pmin(life, entry + runif(150, 20, 150))
    failed <- exit == life
    count <- sample(3, 150, replace = TRUE)
    for (law in other_laws) {
      for (effect in c("time", "hazard")) {
        fit <- quietly(hazard_curve(Surv(entry, exit, failed), weights = count,
                                    adjust = ~ load, law = law,
                                    effect = effect))
        is_at_means <- effect == "hazard" && law != "gompertz"
        origin <- is_at_means * weighted.mean(load, count)
        expect_maximum(fit, function(p) {
          own <- written_life(law, p, p[[3]] * (load - origin), effect)
          sum(count *
                log(ifelse(failed, own$density(exit), own$survival(exit)) /
                      own$survival(entry)))
        })
      }
    }
  }
})

test_that("other laws have the written-out likelihood of inspections", {
  set.seed(4)
  life <- rgamma(100, 4, 0.1)
  from <- 10 * floor(life / 10)
  for (law in other_laws) {
    fit <- hazard_curve(between(from, from + 10), law = law)
    likelihood <- function(p) {
      survival <- function(age) exp(-written_laws[[law]]$cumulative(age, p))
      sum(log(survival(from) - survival(from + 10)))
    }
    best <- optim(coef(fit) * 1.1, likelihood, control = list(
      fnscale = -1, parscale = coef(fit), reltol = 1e-14
    ))
    expect_equal(c(logLik(fit)), best$value)
    expect_relative(coef(fit), best$par, 1e-4)
  }
})

test_that("other laws predict by their formulas, in any unit of time", {
  x <- seeded(rgamma(60, 3, 0.01))
  ages <- c(1, 200, 900, 1200)
  for (law in other_laws) {
    fit <- hazard_curve(x, law = law)
    at <- function(f, ages) written_laws[[law]][[f]](ages, coef(fit))
    found <- predict(fit, ages)
    expect_relative(found$estimate, at("hazard", ages), 1e-6)
    expect_relative(-log(predict(fit, ages, "survival")$estimate),
                    at("cumulative", ages), 1e-6)
    shares <- c(0.001, 0.5, 0.99)
    expect_relative(at("cumulative", quantile(fit, shares)$estimate),
                    -log1p(-shares), 1e-5)
    scaled <- predict(hazard_curve(rev(x) * 1e6, law = law), ages * 1e6)
    expect_relative(unlist(scaled[2:4]) * 1e6, unlist(found[2:4]), 1e-4)
  }
})

test_that("a mean life that may be infinite leaves its classes unrefuted", {
  life <- seeded(rexp(300), 1)
  fit <- hazard_curve(censor_at(life, 0.02), law = "loglogistic")
  expect_lt(coef(fit)[["shape"]], 1)
  verdicts <- as.data.frame(quietly(ageing_classes(fit)))
  expect_false("fails" %in% verdicts$verdict[verdicts$class == "nwue"])
})

test_that("a covariate may have the name of a law's parameter", {
  units <- seeded(data.frame(life = rexp(30), rate = runif(30)))
  fit <- hazard_curve(life ~ 1, data = units, adjust = ~ rate,
                      law = "exponential")
  theirs <- coef(survreg(Surv(life) ~ rate, units, dist = "exponential"))
  expect_equal(coef(fit), c(rate = exp(-theirs[[1]]),
                            rate_effect = -theirs[[2]]), tolerance = 1e-6)
  expect_identical(rownames(confint(fit)), names(coef(fit)))
})

test_that("the gamma's limits hold its estimate, when all units enter late", {
  set.seed(5)
  for (i in 1:30) {
    entered <- runif(60, 0, 0.7)
    fit <- quietly(hazard_curve(
      Surv(qgamma(entered, 3), qgamma(runif(60, entered), 3), rep(1, 60)),
      law = "gamma"
    ))
    expect_gt(confint(fit)["shape", 2], coef(fit)[["shape"]])
  }
})

test_that("limits follow the slope's ridge, when all units enter at one age", {
  # Over so short a span the rate is known, and the shape hardly at all.
  ages <- c(901, 930, 950, 970, 999, 1000)
  counts <- c(1, 1, 1, 1, 1, 1000)
  fit <- hazard_curve(Surv(rep(900, 6), ages, ages < 1000), weights = counts,
                      law = "weibull")
  # The shape's posterior, with the level integrated out by hand.
  shapes <- seq(0.005, 80, by = 0.01)
  model <- fit$models[[1]]
  logs <- vapply(shapes, function(shape) {
    sum(log(shape * (ages[1:5] / 900)^shape /
              sum(counts * ((ages / 900)^shape - 1)))) -
      model$shape_power * log1p((20 * shape / model$shape)^4) / 4
  }, 0)
  shares <- cumsum(proportions(exp(logs - max(logs))))
  for (shape in c(1, 5, 15)) {
    expect_share(mean(model$draws[2, ] < shape), shares[100 * shape], 1000)
  }
})

test_that("the lognormal may be abbreviated", {
  expect_identical(hazard_curve(aarset$time, law = "log")$law, "lognormal")
})

test_that("the motors' life at a use temperature is survreg()'s", {
  fit <- hazard_curve(Surv(time, status) ~ 1, data = imotor, law = "lognormal",
                      adjust = ~ I(1 / (temp + 273.15)))
  expect_warning(lives <- quantile(fit, newdata = data.frame(temp = 130)),
                 "temp = 130")
  expect_equal(round(lives$estimate), c(21938, 47135))
  expect_equal(lives$extrapolated, c(TRUE, TRUE))
  theirs <- survreg(Surv(time, status) ~ I(1 / (temp + 273.15)), imotor,
                    dist = "lognormal")
  expect_equal(vcov(fit)[-2, -2], vcov(theirs)[1:2, 1:2], ignore_attr = TRUE,
               tolerance = 1e-4)
  expect_match(printed(fit), "scales time")
})

test_that("a lognormal regression's test gives its time ratio", {
  set.seed(2)
  z <- rep(0:3, each = 25)
  results <- replicate(40, simplify = FALSE, {
    lognormal_test(rlnorm(100, 8 - 1.5 * z, 0.5), adjust = ~ z, B = 19)
  })
  # Under the law, p-values are uniform on 1 / 20, 2 / 20 and so on.
  expect_near(mean(vapply(results, `[[`, 0, "p.value")), 0.525, sqrt(1 / 480))
  ratios <- vapply(results, function(result) result$time_ratios$time_ratio, 0)
  expect_near(mean(log(ratios)), -1.5, 0.5 / sqrt(40 * sum((z - 1.5)^2)))
})

test_that("a named law's quantities are those of R's own functions", {
  fit <- hazard_curve(Surv(hours, status) ~ 1, data = genfan, law = "lognormal")
  law <- function(f, x, ...) f(x, coef(fit)[[1]], coef(fit)[[2]], ...)
  survival <- function(ages) law(plnorm, ages, lower.tail = FALSE)
  ages <- c(2000, 30000)
  at <- function(type, ...) predict(fit, ages, type, ...)$estimate
  expect_silent(found <- predict(fit, ages))
  expect_equal(found$extrapolated, c(FALSE, TRUE))
  expect_equal(found$estimate, law(dlnorm, ages) / survival(ages))
  expect_equal(at("survival", given = 1500), survival(ages) / survival(1500))
  expect_equal(quantile(fit, 0.3, given = 1500)$estimate,
               law(qlnorm, 0.7 * survival(1500), lower.tail = FALSE))
  served <- vapply(ages, function(age) integrate(survival, 0, age)$value, 0)
  expect_relative(at("mttf"), served / (1 - survival(ages)), 1e-5)
  mean_life <- exp(coef(fit)[[1]] + coef(fit)[[2]]^2 / 2)
  expect_relative(at("mean_residual_life"),
                  (mean_life - served) / survival(ages), 1e-4)
  expect_warning(held <- predict(fit, ages, extrapolate = FALSE), "extrapolate")
  expect_equal(is.na(held$estimate), c(FALSE, TRUE))
  expect_refusal(predict(fit, 1000, given = 1500), "bad_argument", "from new")
})

test_that("a known shape has the chi-squared limits, from no failures up", {
  none <- hazard_curve(Surv(1000, 0), weights = 20, law = "weibull", shape = 2)
  expect_equal(confint(none)["scale", ],
               c(sqrt(2 * 2e7 / qchisq(0.95, 2)), Inf), ignore_attr = TRUE)
  expect_equal(round(confint(none)[2, 1]), 2584)
  expect_equal(unlist(predict(none, 1000, "survival")[2:4]),
               c(estimate = 1, lower = 0.05^(1 / 20), upper = 1))
  expect_match(printed(none), "B10 life: at least 839.*one-sided")
  expect_refusal(replacement_age(none, 1, 5), "too_few_failures", "no failures")

  ages <- c(300, 700, rep(1000, 5))
  some <- hazard_curve(Surv(ages, ages < 1000), law = "weibull", shape = 2,
                       level = 0.9)
  expect_equal(coef(some), c(shape = 2, scale = sqrt(sum(ages^2) / 2)))
  expect_equal(confint(some)["scale", ],
               sqrt(2 * sum(ages^2) / qchisq(c(0.95, 0.05), c(6, 4))),
               ignore_attr = TRUE)
  expect_equal(attr(logLik(some), "df"), 1)
  adjusted <- hazard_curve(Surv(time, status) ~ 1, data = imotor,
                           adjust = ~ temp, law = "weibull", shape = 2)
  theirs <- survreg(Surv(time, status) ~ temp, imotor, scale = 0.5)
  expect_equal(coef(adjusted)[["temp"]], -2 * coef(theirs)[["temp"]],
               tolerance = 1e-6)
})

test_that("a test of fit serves as a curve of its law", {
  x <- seeded(rweibull(50, 3))
  tested <- weibull_test(x, B = 19)
  fit <- hazard_curve(x, law = "weibull")
  expect_equal(coef(tested), tested$estimate)
  for (method in c(predict, quantile, vcov, confint, logLik, nobs)) {
    expect_equal(method(tested), method(fit))
  }
  known <- do.call(life_distribution, c("weibull", as.list(coef(fit))))
  expect_relative(replacement_age(tested, 1, 5)$age,
                  replacement_age(known, 1, 5)$age, 0.02)
})

test_that("what a law cannot do is refused", {
  x <- aarset$time
  expect_refusal(hazard_curve(x, law = "frechet"), "bad_argument", "law")
  expect_refusal(hazard_curve(x, shape = 2), "bad_argument", "weibull")
  expect_refusal(hazard_curve(x, law = "weibull", shape = 0), "bad_argument")
  spline <- hazard_curve(x)
  expect_refusal(coef(spline), "bad_argument", "named law")
  expect_refusal(logLik(spline), "bad_argument", "named law")
  expect_refusal(replacement_age(spline, 1, 5, law = "weibull"), "bad_argument",
                 "hazard_curve")
  expect_refusal(confint(hazard_curve(x, law = "weibull"), "rate"),
                 "bad_argument", "parm")
  expect_refusal(quietly(hazard_curve(c(5, 5, 5), law = "lognormal")), "no_fit")
})

test_that("a known shape's limits have 2d degrees of freedom at a failure", {
  # The classical limits for a sample that is complete, or stopped at a failure.
  lives <- sqrt(c(3, 5, 6, 10, 14))
  for (working in c(0, 3)) {
    times <- c(lives, rep(lives[5], working))
    fit <- hazard_curve(lifetimes(times, seq_along(times) <= 5),
                        law = "weibull", shape = 2)
    expect_relative(c(confint(fit, "scale")),
                    sqrt(2 * sum(times^2) / qchisq(c(0.975, 0.025), 10)), 1e-6)
  }
})
