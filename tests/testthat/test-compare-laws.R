skip_if_not_installed("survival")
library(survival)

apart <- data.frame(
  life = c(qweibull(ppoints(10), 20, 100), qweibull(ppoints(10), 6, 200)),
  make = gl(2, 10, labels = c("A", "B"))
)

test_that("a law compares groups whose failures do not overlap", {
  expect_match(printed(compare_ageing(life ~ make, data = apart)),
               "hardly overlap.*`law`")
  ours <- compare_ageing(life ~ make, data = apart, law = "weibull")
  fits <- list(survreg(Surv(life) ~ 1, apart),
               survreg(Surv(life) ~ make, apart))
  own <- by(apart, apart$make, function(units) {
    c(logLik(survreg(Surv(life) ~ 1, units)))
  })
  expect_equal(ours$tests$statistic,
               2 * diff(c(vapply(fits, logLik, 0), sum(own))), tolerance = 1e-6)
  expect_lt(ours$p.values[["shape"]], 0.005)
  expect_equal(ours$time_ratios$log_ratio, coef(fits[[2]])[[2]],
               tolerance = 1e-6)
  expect_equal(coef(ours),
               c(`make = B` = -coef(fits[[2]])[[2]] / fits[[2]]$scale),
               tolerance = 1e-6)
  expect_match(printed(ours), "Weibull shapes differ.*assume the Weibull")
})

test_that("for lognormal samples, the p-values are the classical ones", {
  set.seed(1)
  units <- data.frame(make = gl(3, 8), load = runif(24))
  units$life <- with(units,
                     rlnorm(24, load + (make == 2) / 2, c(0.3, 0.3, 0.6)[make]))
  ours <- compare_ageing(life ~ make, data = units, law = "lognormal")
  expect_equal(ours$p.values[["level"]],
               anova(lm(log(life) ~ make, units))$P[1],
               tolerance = 1e-5)
  # Bartlett's own correction differs from ours in the second order.
  expect_relative(ours$p.values[["shape"]],
                  bartlett.test(log(life) ~ make, units)$p.value, 0.15)
  adjusted <- compare_ageing(life ~ make, data = units, law = "lognormal",
                             adjust = ~ load)
  theirs <- lm(log(life) ~ load + make, units)
  expect_equal(adjusted$p.values[["level"]], anova(theirs)$P[2],
               tolerance = 1e-5)
  expect_equal(unname(coef(adjusted)), unname(coef(theirs)[3:4]),
               tolerance = 1e-6)
  expect_equal(c(confint(adjusted)), log(unlist(adjusted$time_ratios[3:4])),
               ignore_attr = TRUE)
  expect_match(printed(adjusted), "Time ratio")
})

test_that("a group that is another slowed down is said to be", {
  make <- gl(2, 200)
  slowed <- compare_ageing(qlnorm(ppoints(200), 0, 0.5) *
                             as.integer(make) ~ make)
  expect_equal(unname(slowed$slowed$time_ratios), 2)
  expect_match(printed(slowed), "make = 2 looks like make = 1 slowed down")
  expect_no_match(printed(slowed), "age differently")
  shapes <- compare_ageing(qweibull(ppoints(200), c(1, 3)[make],
                                    as.integer(make)) ~ make)
  expect_lt(shapes$p.values[["shape"]], 0.001)
  expect_null(shapes$slowed)
})

test_that("a law compares a group that has no failures", {
  ours <- compare_ageing(Surv(life, make == "A") ~ make, data = apart,
                         law = "exponential")
  # The ratio of two Poisson likelihoods.
  exposure <- rowsum(apart$life, apart$make)
  expect_equal(ours$tests$statistic,
               c(20 * log(sum(exposure) / exposure[1]), NA))
  expect_match(printed(ours), "has none to test")
})

test_that("no law gives a finite ratio to a group without failures", {
  life <- c(pmin(seeded(rweibull(60, 2, 60)), 90), rep(90, 30))
  group <- gl(3, 30)
  for (law in c("gamma", "gompertz")) {
    ours <- compare_ageing(Surv(life, life < 90) ~ group, law = law)
    expect_identical(coef(ours)[["group = 3"]], -Inf)
    log <- lifetimes_from_repairs(1:90, ifelse(life < 90, life, NA), 90)
    expect_refusal(hazard_curve(log, adjust = ~ group, law = law), "no_fit")
  }
})
