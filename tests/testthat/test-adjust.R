skip_if_not_installed("survival")
surv <- survival::Surv
imotor <- survival::imotor

motors <- function(adjust, data = imotor, analyse = ifr_test, ...) {
  seeded(analyse(surv(time, status) ~ 1, data = data, adjust = adjust, ...))
}

mixed_units <- function(n, shape = 1) {
  z <- rnorm(n)
  data.frame(z, other = runif(n), site = gl(2, 1, n), status = 1,
             time = (rexp(n) * exp(-1.5 * z))^(1 / shape))
}

test_that("the motors wear out once their temperature is allowed for", {
  expect_gt(seeded(ifr_test(surv(time, status) ~ 1, data = imotor))$p.value,
            0.5)
  result <- motors(~temp)
  expect_lt(result$p.value, 0.01)
  # survreg()'s Weibull fit has a ratio of 1.145. With 17 failures and two
  # coefficients its shape is about 13% too large, which leaves 1.127.
  expect_match(printed(result), "assuming proportional hazards.* temp 1.1[23]")
  profile <- motors(~temp, analyse = ageing_profile)
  expect_equal(profile$shape, "rising")
  expect_equal(profile$overall$direction, "rising")
  fit <- survival::survreg(surv(time, status) ~ temp, imotor)
  expect_equal(profile$overall$weibull_shape, 1 / fit$scale, tolerance = 1e-6)
})

test_that("time at risk is weighted by the exponential model's hazards", {
  units <- seeded(mixed_units(30))
  units$status <- runif(30) < 0.8
  fit <- survival::survreg(surv(time, status) ~ z * site, units,
                           dist = "exponential")
  ages <- c(0, sort(units$time[units$status]), Inf)
  totals <- vapply(ages, function(age) {
    sum(pmin(units$time, age) / predict(fit))
  }, 0)
  spacings <- diff(unique(totals))
  expect_equal(motors(~ z * site, units, ageing_statistic, test = "nbu"),
               ageing_statistic(cumsum(spacings / rev(seq_along(spacings))),
                                "nbu"),
               tolerance = 1e-6)
})

test_that("ideal samples whose lives do not overlap give their hazard ratio", {
  z <- rep(0:2, each = 20)
  lives <- qweibull(ppoints(20), 4, 10^-z)
  ratio <- ifr_test(lives, adjust = ~z, B = 1)$hazard_ratios
  # Ten times the speed, at a shape of 4.
  expect_true(ratio$lower < 1e4 && ratio$upper > 1e4)
  expect_relative(log(ratio$hazard_ratio), log(1e4), 0.1)
})

test_that("the scan's ratios are those of a Poisson fit to pieces of age", {
  units <- seeded(mixed_units(100, 2))
  observed <- observed_of(surv(time, status) ~ 1, data = units,
                          adjust = ~ z + site)
  ratios <- piecewise_ratios(observed, "flexible")
  breaks <- c(0, sort(units$time)[1:9 * 10], Inf)
  pieces <- merge(units, data.frame(piece = 1:10))
  pieces <- pieces[pieces$time > breaks[pieces$piece], ]
  ends <- breaks[pieces$piece + 1]
  fit <- glm(time <= ends ~ factor(piece) + z + site, poisson, pieces,
             offset = log(pmin(time, ends) - breaks[piece]))
  expected <- exp(cbind(coef(fit), confint.default(fit)))[c("z", "site2"), ]
  expect_equal(ratios$term, rownames(expected))
  expect_equal(unname(as.matrix(ratios[-1])), unname(expected),
               tolerance = 1e-4)
})

test_that("unlike constant hazards are called falling only if unadjusted", {
  skip_on_cran()
  set.seed(1)
  p <- replicate(400, {
    units <- mixed_units(40)
    ifr_test(time ~ 1, "ttt", data = units, adjust = ~ z + other + site, B = 19,
             threads = 1)$p.value
  })
  expect_share(c(mean(p <= 0.2), mean(p > 0.8)), 0.2, 400)
  units <- mixed_units(200)
  expect_match(printed(ifr_test(units$time, "ttt", "dfr")), "mix of unlike")
  expect_match(printed(exponential_test(units$time, B = 99)), "mix of unlike")
  falling <- motors(~z, mixed_units(200, 0.5), alternative = "dfr", B = 99)
  expect_lte(falling$p.value, 0.01)
  expect_no_match(printed(falling), "mix of unlike")
})

test_that("how the covariates are coded changes nothing", {
  units <- seeded(mixed_units(50, 1.2))
  units$status <- runif(50) < 0.8
  run <- function(adjust, data = units) {
    profile <- motors(adjust, data, ageing_profile, B = 99)
    c(motors(adjust, data, B = 199)[c("statistic", "p.value")],
      profile[c("intervals", "tests", "overall")])
  }
  expected <- run(~ z + other + site)
  same <- list(
    run(~ relevel(site, "2") + I(1e6 + other) + I(-1e-200 * z)),
    run(~ z + other + strata(site), units[50:1, ]),
    run(~ z + other + I(z - 2 * other) + as.character(site) - 1)
  )
  for (found in same) expect_equal(found, expected, tolerance = 1e-5)
})

test_that("covariates may change between start-stop rows", {
  heart <- survival::heart
  run <- function(data, ...) {
    observed_of(surv(start, stop, event) ~ 1, data = data,
                adjust = ~ transplant + surgery, ...)
  }
  observed <- run(heart, id = id)
  expect_equal(c(observed$sample$units, run(heart)$sample$units), c(103, 103))
  fit <- glm(event ~ transplant + surgery, poisson, heart,
             offset = log(stop - start))
  ratios <- piecewise_ratios(observed, "exponential")
  expect_equal(ratios$hazard_ratio, unname(exp(coef(fit)[-1])),
               tolerance = 1e-6)
  late <- heart[heart$start < 50 & heart$stop > 50, ]
  split <- rbind(heart[!rownames(heart) %in% rownames(late), ],
                 transform(late, stop = 50, event = 0),
                 transform(late, start = 50))
  expect_equal(run(split)[c("rows", "covariates")],
               observed[c("rows", "covariates")])
})

test_that("a level without failures is left out, and the print says so", {
  result <- motors(~ strata(temp), B = 199)
  expected <- motors(~ strata(temp), imotor[imotor$temp > 150, ], B = 199)
  fields <- c("statistic", "p.value", "hazard_ratios")
  expect_equal(result[fields], expected[fields])
  expect_match(printed(result), "Left out: 10 units")
  expect_match(printed(motors(~ temp + I(temp / 2), B = 9)),
               "collinear with other terms: I\\(temp/2\\)")
})

test_that("what cannot be adjusted for gets a clear error", {
  units <- seeded(mixed_units(7))
  expect_refusal(motors(~ z + other + site, units), "too_many_terms",
                 "3 terms, which takes at least 8 failures, but `x` has 7")
  expect_refusal(motors("temp"), "bad_argument", "one-sided formula")
  expect_refusal(motors(~.), "bad_argument", "name its covariates")
  expect_refusal(motors(~ log(temp - 150)), "bad_argument", "must be finite")
  expect_refusal(ifr_test(1:9, adjust = ~ units$z), "bad_argument", "7 rows")
  expect_refusal(motors(~temp, method = "ttt", null = "exact"), "no_such_null",
                 "hazard ratios")
  expect_refusal(motors(~temp, analyse = bfr_t0_test, t0 = 1000,
                        method = "spacings"), "unsuited_test", "\"piecewise\"")
  imotor$temp[1:2] <- NA
  expect_equal(motors(~temp, imotor, B = 9)$missing, 2)
})

test_that("new data are coded as the fitted data were", {
  units <- seeded(mixed_units(40))
  cut <- 0.5
  observed <- observed_of(time ~ 1, data = units,
                          adjust = ~ poly(z, 2) + site + I(other > cut))
  adjustment <- observed$adjustment
  expect_equal(new_covariates(adjustment, units[which.min(units$time), ]),
               observed$covariates[observed$rows$pattern[1], , drop = FALSE])
  expect_refusal(new_covariates(adjustment, units[-1]), "bad_argument", "`z`")
  expect_refusal(new_covariates(adjustment, transform(units, site = "9")),
                 "bad_argument", "level that was fitted")
  aliased <- observed_of(time ~ 1, data = transform(units, w = 2 * z),
                         adjust = ~ z + w)$adjustment
  expect_equal(dim(new_covariates(aliased, data.frame(z = 1, w = 2))), c(1, 1))
  expect_refusal(new_covariates(aliased, data.frame(z = 1, w = 0)),
                 "bad_argument", "cannot tell the effect of `w`")
})

test_that("a term that depends on the other units is refused for new data", {
  units <- seeded(mixed_units(40))
  for_two <- function(adjust) {
    observed <- observed_of(time ~ 1, data = units, adjust = adjust)
    new_covariates(observed$adjustment, units[1:2, ])
  }
  for (adjust in c(~ I(z - mean(z)), ~ rank(z), ~ strata(z > median(z)))) {
    expect_refusal(for_two(adjust), "bad_argument", "depends on the other")
  }
  expect_equal(for_two(~ scale(z)), for_two(~z))
  units$plant <- gl(2, 1, 40)
  expect_equal(for_two(~ strata(plant)), for_two(~ relevel(plant, "1")))
})
