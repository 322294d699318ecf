# The spline's one prior: limits that are honest, narrow enough to use, and that
# no single unit can upset.
skip_if_not_installed("survival")
library(survival)

test_that("failures that have died away do not come back in a forecast", {
  # One unit in a hundred is weak, and all of those have failed.
  set.seed(7)
  t <- ifelse(runif(4000) < 0.01, rweibull(4000, 0.8, 20), Inf)
  found <- forecast_failures(lifetimes(pmin(t, 1400), t < 1400), 8760)
  expect_equal(found$lower, 0)
  expect_lt(found$estimate, 0.5)
  expect_lte(found$upper, 4)

  # Each month's units bring these claims by age, so 126 are still to come.
  claims <- c(11, 15, 13, 9, 6, 3, 2, 1, rep(0, 16))
  returns <- outer(1:24, 1:24, function(i, j) {
    claims[pmax(j - i + 1, 1)] * (j >= i)
  })
  found <- forecast_failures(
    lifetimes_from_returns(rep(2000, 24), returns, warranty = Inf), 60
  )
  expect_relative(found$estimate, 126, 0.05)
  expect_relative(c(found$lower, found$upper), qpois(c(0.025, 0.975), 126), 0.1)
})

test_that("a cured share keeps its level, and has no finite mean life", {
  set.seed(1)
  found <- replicate(20, {
    t <- ifelse(runif(500) < 0.4, Inf, rweibull(500, 1.3))
    fit <- hazard_curve(censor_at(t, runif(500, 4, 8)))
    c(unlist(predict(fit, 80, "survival", extrapolate = TRUE)[2:4]),
      unlist(predict(fit, 0, "mean_residual_life", extrapolate = TRUE)[2:4]))
  })
  expect_true(median(found[2, ]) < 0.4 && median(found[3, ]) > 0.4)
  expect_share(mean(found[1, ]), 0.4, 500 * 20)
  expect_true(all(found[6, ] == Inf))
})

test_that("early B-lives have limits that can be used", {
  found <- quietly(quantile(hazard_curve(qweibull(ppoints(20), 3, 1000)),
                            c(0.01, 0.05, 0.1)))
  truth <- qweibull(found$probability, 3, 1000)
  expect_true(all(found$lower < truth & truth < found$upper))
  expect_true(all(found$lower > truth / c(100, 10, 3)))

  # Berkson's counts of the times between alpha particles. They are nearly
  # exponential, and the first interval gives B10 as 61.5.
  edges <- c(0, 100, 300, 500, 700, 1000, 2000, 4000, NA)
  fit <- hazard_curve(between(edges[-9], edges[-1]),
                      weights = c(1609, 2424, 1770, 1306, 1213, 1528, 354, 16))
  b10 <- 100 * log(0.9) / log(1 - 1609 / 10220)
  expect_relative(unlist(quietly(quantile(fit, 0.1))[2:4]), b10, 0.25)
})

test_that("a life that may never be reached has only a lower limit", {
  t <- c(qweibull(ppoints(28), 0.5, 28), rep(1370, 4128))
  fit <- hazard_curve(Surv(t, t < 1370))
  expect_warning(found <- quantile(fit, 0.5, extrapolate = TRUE),
                 "fewer units than that", class = "agetest_extrapolation")
  expect_equal(c(found$estimate, found$upper), c(Inf, Inf))
  expect_gt(found$lower, 1370)
  expect_match(printed(fit), "Median life: at least [^ ]+, and perhaps never")
})

test_that("a guide lies beyond the data, and a cost curve within its band", {
  set.seed(2)
  advice <- replicate(12, {
    # The best age is 0.5, just where the data end.
    found <- replacement_age(censor_at(rweibull(300, 3), 0.5), 1, 4:6)
    expect_true(all(found$guide_age > 0.5, na.rm = TRUE))
    expect_true(with(found$rates, all(lower <= estimate & estimate <= upper)))
    is_unguided <- found$advice == "not_before" & is.na(found$guide_age)
    expect_equal(any(grepl("no later age", found$note)), any(is_unguided))
    is_unguided
  })
  expect_true(any(advice))
})

expect_within_limits <- function(changed, before) {
  expect_true(all(changed >= before[, 2] & changed <= before[, 3]))
}

statements_of <- function(x, ages) {
  fit <- quietly(hazard_curve(x))
  ask <- function(method, ...) {
    as.matrix(quietly(method(fit, ..., extrapolate = TRUE))[2:4])
  }
  decision <- replacement_age(fit, 1, 5)
  rbind(ask(predict, ages), ask(predict, ages, "survival"),
        ask(quantile, c(0.1, 0.5)), c(decision$age, decision$age_interval))
}

test_that("leaving out any of Aarset's units upsets no estimate", {
  ages <- c(1, 20, 60, 80, 84)
  before <- statements_of(aarset$time, ages)
  for (i in which(!duplicated(aarset$time))) {
    expect_within_limits(statements_of(aarset$time[-i], ages)[, 1], before)
  }
})

test_that("nor does leaving out a unit, or moving an age, in other samples", {
  set.seed(3)
  laws <- list(function(n) rweibull(n, 2), draw_bathtub,
               function(n) 0.5 + rexp(n),
               function(n) pmin(rexp(n, 0.4), 1 + rexp(n, 1.6)))
  for (draw in rep(laws, 2)) {
    size <- sample(c(25, 60, 200), 1)
    lives <- sort(draw(size))
    ends <- runif(size, 0, 5)
    ages <- quantile(lives, c(0.2, 0.5, 0.8), names = FALSE)
    before <- statements_of(censor_at(lives, ends), ages)
    for (i in c(1, sample(size, 1), size)) {
      moved <- replace(lives, i, lives[i] * 1.02)
      for (x in list(censor_at(lives, ends)[-i], censor_at(moved, ends))) {
        expect_within_limits(statements_of(x, ages)[, 1], before)
      }
    }
  }
})

# Draws of the slopes and the jumps, from the prior in src/life/prior.cpp.
literal_prior <- function(model, count) {
  knots <- model$knots[seq_len(model$fitted_knots)]
  segments <- seq_along(knots[-1])
  is_inner <- segments > model$first_inner
  share <- 3 / sum(is_inner)
  widths <- diff(knots) / model$spread / share
  lengths <- share * ifelse(is_inner, widths^0.2, 0.4 * sqrt(widths))
  ladder <- 0.06 * 1.8^(0:11)
  escape <- function(roughness) {
    exp(-model$shape_power^2 / (model$failures + 20 / roughness^2))
  }
  roughness <- sample(ladder, count, TRUE, escape(ladder) * ladder /
                        (1 + (ladder / 3.5)^2)^2.5)
  changes <- matrix(rnorm(count * (length(knots) - 2)), count) *
    outer(roughness, sqrt(lengths[-1] / 2 + head(lengths, -1) / 2)) /
    model$spread
  middle <- length(knots) %/% 2 + 1
  typical <- max(1.4 / model$spread, model$shape)
  slopes <- cbind(0, t(apply(changes, 1, cumsum)))
  slopes <- slopes - slopes[, middle - 1] + rnorm(count, typical, 2 * typical)
  odds <- ifelse(is_inner, 0.3 / sum(is_inner), 0.03) * escape(Inf) /
    (1 + 0.03 * (length(model$knots) - length(knots)))
  jumps <- lapply(1:3, function(slot) {
    kind <- sample(c(0, segments, -segments), count, TRUE,
                   c(1, odds, 1.5 * odds))
    age <- knots[pmax(abs(kind), 1)] +
      runif(count) * diff(knots)[pmax(abs(kind), 1)]
    list(age = age, is_possible = kind >= 0 | age < model$centre,
         size = ifelse(kind > 0, 1.5 * rt(count, 4) - 0.5,
                       (kind < 0) * rnorm(count, 5, 2)))
  })
  is_smooth <- Reduce(`&`, lapply(jumps, function(jump) jump$size == 0))
  list(knots = knots, slopes = slopes, jumps = jumps,
       weights = 1 + is_smooth * 12 / (1 + (roughness / 0.2)^2))
}

test_that("the chain draws from the posterior that the help describes", {
  skip_on_cran()
  # Six units are too few for a normal approximation, and few enough for the
  # reference: draws from the prior, weighted by the likelihood written out.
  set.seed(4)
  lives <- c(0.21, 0.58, 0.66, 0.93, 1.1, 1.9)
  fit <- hazard_curve(lives, level = 0.999)
  model <- fit$spline
  count <- 1e5
  prior <- literal_prior(model, count)
  knots <- prior$knots
  grid <- approx(knots, n = 6 * length(knots) - 5)$y
  middles <- grid[-1] - diff(grid) / 2
  log_rates <- prior$slopes %*% outer(seq_along(knots[-1]), middles,
    function(k, u) pmin(pmax(u - knots[k], 0), diff(knots)[k])
  )
  weights <- prior$weights
  for (jump in prior$jumps) {
    weights <- weights * jump$is_possible
    log_rates <- log_rates + jump$size * outer(jump$age, middles, `<`)
  }
  pieces <- cbind(1 / pmax(prior$slopes[, 1], 0.8 * model$shape),
                  exp(log_rates) * rep(diff(grid), each = count))
  spline <- pieces %*% upper.tri(diag(length(grid)), TRUE)
  at <- function(hazards, ages) {
    hazards %*% vapply(log(ages), function(u) {
      apply(diag(length(grid)), 1, function(e) approx(grid, e, u, rule = 2)$y)
    }, grid)
  }
  # The level is drawn around where it fits, and weighted by its prior.
  shift <- 0.7 * rt(count, 3) - 0.3
  level <- shift + log(6 / rowSums(at(spline, lives)))
  spline <- spline * exp(level)
  middle <- length(knots) %/% 2 + 1
  weights <- weights / dt((shift + 0.3) / 0.7, 3) * dnorm(
    level + drop(prior$slopes %*% (diff(knots) * (knots[-1] <= knots[middle]))),
    model$level, 5
  )
  early <- (runif(count) < 0.9) * 0.5 * 10.8^runif(count) *
    model$typical_hazard / 6 *
    plogis(outer(runif(count, 0.5, 1.2), grid - model$centre))
  whole <- spline + early
  cell <- findInterval(log(lives), knots, left.open = TRUE, all.inside = TRUE)
  before <- at(whole, exp(knots[cell]))
  in_cells <- at(whole, exp(knots[cell + 1])) - before
  # With so few failures, each segment is one cell of the likelihood.
  clock <- function(log_ages) exp(log_ages / model$spread)
  parts <- (clock(log(lives)) - clock(knots[cell])) / diff(clock(knots))[cell]
  reached <- before + in_cells * rep(parts, each = count)
  inner <- seq(model$first_inner + 1, length(knots))
  place <- ppoints(length(inner), 0.5)
  near <- pmin(6 * inner - 5, length(middles))
  overall <- lm.wfit(cbind(1, middles[near]), t(log_rates[, near]),
                     (place * (1 - place))^2)$coefficients[2, ]
  weights <- weights * exp(rowSums(log(pmax(in_cells, 0)) - reached)) *
    (1 + (4 * pmax(overall, 0) / model$shape)^4)^(-model$shape_power / 4)
  weights[!is.finite(weights)] <- 0
  ages <- c(0.15, 0.6, 1.5)
  drawn <- life_values(fit, "cumulative_hazard", ages)[-1, ]
  shares <- c(0.05, 0.5, 0.95)
  below <- vapply(1:3, function(i) {
    is_below <- outer(c(at(whole, ages[i])), quantile(drawn[, i], shares), `<`)
    colSums(weights * is_below, na.rm = TRUE) / sum(weights)
  }, shares)
  # A tenth of the chain's 20,000 draws count as independent.
  effective <- 1 / (sum(weights^2) / sum(weights)^2 + 1 / 2000)
  expect_gt(effective, 1000)
  expect_share(c(below), rep(shares, 3), effective)
})

test_that("failures that tie at the end of a study invent no wear-out", {
  # Whole months, for a year. The hazard is 1 / 60, and 819 units survive.
  months <- ceiling(qexp(ppoints(1000), 1 / 60))
  found <- quietly(forecast_failures(censor_at(months, 12), 3))
  due <- 819 * pexp(3, 1 / 60)
  expect_relative(found$estimate, due, 0.2)
  expect_lt(found$upper, 2 * due)
  # Two tied ages still have a curve.
  expect_s3_class(quietly(hazard_curve(c(1, 1, 1, 2, 2))), "hazard_curve")
})

test_that("a chain on very few failures stays near the data", {
  # The first sample once led it to log rates of 1e18.
  entry <- c(0.743755104561958, 0.962752918377352, 0.728708634486311,
             0.394470592967396)
  life <- c(1.18373104107168, 1.42625454692784, 0.914736770505553,
            0.67079217230171)
  set.seed(5)
  for (sample in 1:15) {
    fit <- hazard_curve(Surv(entry, life, life > 0))
    # Every unit failed, which takes a hazard of the order of 1.
    hazard <- -log(predict(fit, max(life), "survival", given = min(entry))[[2]])
    expect_true(hazard > 0.3 && hazard < 30)
    entry <- runif(4, 0.3, 1)
    life <- entry + rexp(4, 3)
  }
})
