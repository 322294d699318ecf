skip_if_not_installed("survival")
surv <- survival::Surv

test_that("on exact times the scores are those of Cox's model", {
  set.seed(1)
  units <- data.frame(z = rnorm(45), g = gl(3, 15), entry = runif(45, 0, 0.3))
  life <- units$entry + rweibull(45, 2, exp(-units$z / 2))
  units$time <- pmin(life, runif(45, 0.4, 2))
  units$status <- units$time == life
  response <- with(units, surv(entry, time, status))
  observed <- observed_of(response, adjust = ~ z + g, data = units)
  scores <- score_terms(observed, observed$covariates, drift = TRUE)
  cox <- survival::coxph(response ~ z + g, units)
  scale <- unname(observed$adjustment$scale)
  expect_equal(scores$coefficients / scale, unname(coef(cox)), tolerance = 1e-6)
  expect_equal(solve(scores$precision) / outer(scale, scale), cox$var,
               tolerance = 1e-5)

  # The weight is the mean log of the Nelson-Aalen estimate over each jump.
  pooled <- survival::survfit(response ~ 1)
  integral <- function(h) ifelse(h > 0, h * log(h), 0)
  weights <- diff(integral(c(0, pooled$cumhaz))) / diff(c(0, pooled$cumhaz))
  weights[pooled$n.event == 0] <- 0
  reference <- survival::cox.zph(cox, transform = function(time) {
    weights[findInterval(time + 1e-12, pooled$time)]
  })
  expect_equal(score_test(scores$score, scores$information)$statistic,
               reference$table["GLOBAL", "chisq"], tolerance = 1e-5)
})

test_that("on inspections the scores are those of a cloglog regression", {
  table <- data.frame(cell = rep(1:4, 2), g = gl(2, 4),
                      failed = c(20, 14, 12, 9, 6, 15, 22, 20),
                      at_risk = c(100, 80, 66, 54, 90, 84, 69, 47))
  observed <- observed_of(
    surv(c(table$cell - 1, 4, 4), c(table$cell, NA, NA), type = "interval2"),
    adjust = ~g, data = list(g = factor(c(table$g, 1, 2))),
    weights = c(table$failed, 45, 27)
  )
  fit <- function(formula, rows = table) {
    glm(update(formula, cbind(failed, at_risk - failed) ~ .),
        binomial("cloglog"), rows, control = list(epsilon = 1e-13))
  }
  common <- fit(~ factor(cell) + g)
  scores <- score_terms(observed, observed$covariates, drift = TRUE)
  expect_equal(scores$coefficients / observed$adjustment$scale,
               coef(common)["g2"], tolerance = 1e-6)

  # The slope and curvature of the profile likelihood, by differences.
  pooled <- rowsum(table[c("failed", "at_risk")], table$cell)
  hazard <- cumsum(-log1p(-pooled$failed / pooled$at_risk))
  weights <- diff(c(0, hazard * log(hazard))) / diff(c(0, hazard))
  profile <- vapply(c(-1, 0, 1) / 100, function(drift) {
    table$shift <- drift * weights[table$cell] * (table$g == 2)
    c(logLik(fit(~ factor(cell) + g + offset(shift), table)))
  }, 0)
  expect_equal(score_test(scores$score, scores$information)$statistic,
               (diff(profile, 2) / 2)^2 / -diff(profile, differences = 2),
               tolerance = 1e-3)
})

test_that("the warning names the term that drifts, and the remedy", {
  set.seed(2)
  units <- data.frame(g = rep(c("a", "b"), each = 150), load = rnorm(300))
  x <- rweibull(300, ifelse(units$g == "a", 1, 3))
  state <- .Random.seed
  for (observed in list(
    observed_of(x, adjust = ~ load + g, data = units),
    observed_of(ceiling(x * 4), adjust = ~ load + g, data = units,
                rounding = "up")
  )) {
    expect_warning(text <- warn_if_not_proportional(observed),
                   class = "agetest_not_proportional")
    expect_match(text, "effect of `g` changes.*`~ g`.*law = \"lognormal\"")
  }
  expect_identical(.Random.seed, state)
  expect_null(warn_if_not_proportional(observed_of(x, adjust = ~ units$load)))
  expect_null(warn_if_not_proportional(observed_of(x)))
})

test_that("it warns of two shapes, and seldom where hazards are proportional", {
  set.seed(3)
  warns <- function(x, adjust) {
    length(drifting_terms(observed_of(x, adjust = adjust))) > 0
  }
  g <- gl(2, 150)
  expect_true(all(replicate(20, warns(rweibull(300, c(1, 3)[g]), ~g))))
  false <- replicate(60, {
    z <- rnorm(300)
    # A log-logistic baseline, whose hazard is a hump.
    x <- expm1(rexp(300) * exp(-z / 2 - (g == 2)))^(1 / 4)
    look <- runif(300, 0, 1.5)
    c(warns(surv(pmin(x, look), x < look), ~ z + g),
      warns(surv(ifelse(x < look, 0, look), ifelse(x < look, look, NA),
                 type = "interval2"), ~ z + g))
  })
  expect_lte(sum(false), qbinom(0.999, length(false), 0.005))
  site <- gl(40, 3)
  expect_false(warns(rweibull(120, rep(c(1, 5), each = 60)), ~site))
})

test_that("large samples raise no alarm from ties or from a slight drift", {
  g <- gl(2, 6e4)
  hazards <- rep(qexp(ppoints(6e4)), 2) / c(1, 4)[g]
  drifting <- function(x) drifting_terms(observed_of(x, adjust = ~g))
  # One group leaves early, so the mix of units changes at a stroke.
  expect_length(drifting(surv(pmin(hazards, c(9, 0.3)[g])^0.2,
                              hazards < c(9, 0.3)[g])), 0)
  expect_length(drifting(ceiling(4 * sqrt(hazards))), 0)
  expect_length(drifting(hazards^c(1, 1.03)[g]), 0)
  expect_identical(drifting(hazards^c(1, 1.15)[g]), "g")
})
