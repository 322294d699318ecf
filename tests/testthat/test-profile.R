quick_profile <- function(x, ...) ageing_profile(x, B = 199, threads = 1, ...)

test_that("the bathtub in Aarset's data is found and explained", {
  profile <- seeded(ageing_profile(as.difftime(aarset$time, units = "hours")))
  expect_equal(profile$shape, "bathtub")
  expect_equal(profile$intervals$direction, c("falling", "rising"))
  expect_identical(as.data.frame(profile), profile$intervals)
  expect_match(printed(profile), "a bathtub.*86.1 hours")
  expect_no_match(printed(profile), "eplac|urn-in")

  best <- profile$replacement
  ages <- seq(5, 86, by = 0.5)
  mttf <- predict(profile, ages, "mttf")$estimate
  expect_relative(best$mttf, max(mttf), 1e-3)
  expect_equal(best$gain, best$mttf / mttf[length(ages)] - 1)
})

test_that("each shape is recognised in a large sample", {
  skip_on_cran()
  set.seed(1)
  clusters <- c(rexp(500), rnorm(300, 0.5, 0.03), rnorm(200, 2, 0.03))
  samples <- list(rising = rweibull(500, 2), falling = rweibull(500, 0.5),
                  bathtub = draw_bathtub(500), upside_down = rlnorm(2000),
                  mixed = clusters)
  # At this level a false claim is too rare to matter.
  shapes <- vapply(samples, function(x) {
    ageing_profile(x, level = 0.999)$shape
  }, "")
  expect_equal(unname(shapes), names(samples))
})

test_that("the shape follows from the order of the intervals", {
  shape <- function(from, to) {
    shape_of(data.frame(direction = c("falling", "rising"), from, to))
  }
  expect_equal(shape(c(0, 2), c(2, 5)), "bathtub")
  expect_equal(shape(c(2, 0), c(5, 2)), "upside_down")
  expect_equal(shape(c(0, 2), c(3, 5)), "mixed")
})

test_that("thinning the intervals hides no return to the first direction", {
  found <- list(rising = list(from = c(0, 4, 5), to = c(2, 6, 8)),
                falling = list(from = 3, to = 5))
  expect_equal(shape_of(report_intervals(found)), "mixed")
})

test_that("window scores match their formulas", {
  spacings <- seeded(rexp(30))
  totals <- c(0, cumsum(spacings))
  windows <- as.data.frame(cpp_window_scores(spacings))
  ratios <- function(from, to) {
    (totals[(from + 2):to] - totals[from + 1]) /
      (totals[to + 1] - totals[from + 1])
  }
  cube_root_score <- function(logs) {
    k <- length(logs)
    (1 - 1 / (9 * k) - mean(-logs)^(1 / 3)) * 3 * sqrt(k)
  }
  own <- function(from, to) {
    windows$score[windows$from == from & windows$to == to]
  }
  expect_equal(own(0, 12), cube_root_score(log(ratios(0, 12))))
  expect_equal(own(21, 30), -cube_root_score(log(1 - ratios(21, 30))))
  expect_equal(own(3, 11), sum(2 * ratios(3, 11) - 1) * sqrt(3 / 7))
})

test_that("false claims are as rare as promised", {
  skip_on_cran()
  set.seed(2)
  # The profile's own steps, without the curve, which takes most of its time.
  settings <- function() engine_settings(draw_seed(), 199, 1)
  located <- function(observed) {
    find_intervals(observed, 0.8, settings())$direction
  }
  errors <- replicate(300, {
    constant <- observed_of(rexp(40))
    panel <- test_panel(constant, new_setting("simulated", constant, 40), 0.8,
                        settings())
    rounded <- observed_of(ceiling(rexp(40, 1 / 5)), rounding = "up")
    c(length(located(constant)) > 0, min(panel$tests$p.adjusted) <= 0.2,
      length(located(rounded)) > 0,
      "falling" %in% located(observed_of(rweibull(40, 1.3))))
  })
  expect_share_at_most(rowMeans(errors), 0.2, 300)
  expect_share(mean(errors[1, ]), 0.2, 300)
})

test_that("ties from a fine grid are not read as a shape", {
  skip_on_cran()
  set.seed(3)
  shapes <- replicate(20, quick_profile(ceiling(rexp(4000, 1 / 400)))$shape)
  expect_lte(sum(shapes != "undetermined"), qbinom(0.999, 20, 0.05))
})

test_that("the step-down adjustment matches its definition", {
  values <- seeded(matrix(round(rnorm(200), 1), 50) + rnorm(50))
  values[1, ] <- c(2.5, 0, 1.5, 3.5)
  p <- apply(values, 2, function(column) ecdf(-column)(-column))
  order <- order(p[1, ])
  adjusted <- cummax(vapply(1:4, function(i) {
    mean(apply(p[, order[i:4], drop = FALSE], 1, min) <= p[1, order[i]])
  }, 0))
  expect_equal(cpp_step_down(values), cbind(p[1, ], adjusted[order(order)]))
})

test_that("the panel's raw p-values are those of the single tests", {
  tests <- seeded(ageing_profile(liver_cancer$days, B = 999))$tests
  for (i in seq_len(nrow(tests))) {
    single <- seeded(ageing_test(liver_cancer$days, tests$test[i], B = 999,
                                 alternative = tests$alternative[i],
                                 null = "simulated"))
    expect_equal(tests$p.value[i], single$p.value)
  }
  expect_true(all(tests$p.adjusted >= tests$p.value))
})

test_that("the unit, the order and the threads change no profile", {
  expected <- seeded(ageing_profile(aarset$time, threads = 1))
  for (unit in c(1e-300, 1e300)) {
    profile <- seeded(ageing_profile(rev(aarset$time) * unit, threads = 2))
    expect_equal(profile$intervals$to / unit, expected$intervals$to)
    expect_equal(profile$tests, expected$tests)
    expect_equal(profile$replacement$gain, expected$replacement$gain)
  }
})

test_that("finding nothing is never called a constant hazard", {
  text <- printed(ageing_profile(c(1.2, 3.4, 9.1, 20.5)))
  expect_match(text, "does not show that the hazard is constant")
  expect_match(text, "With 4 failures, only strong ageing would show")
  expect_no_match(text, "exponential")
})

test_that("the curves match their definitions", {
  x <- seeded(sort(rweibull(30, 2)))
  curves <- quick_profile(x)$curves
  served <- function(t) sum(pmin(x, t))
  expect_equal(curves$ttt[1:2], data.frame(
    fraction = 0:30 / 30, ttt = vapply(c(0, x), served, 0) / sum(x)
  ))
  fit <- hazard_curve(x)
  with(curves$mrl, {
    expect_equal(mrl, predict(fit, age, "mean_residual_life",
                              extrapolate = TRUE)$estimate)
    expect_equal(at_risk, colSums(outer(x, age * (1 - 1e-12), ">=")))
  })
  with(curves$mttf, {
    expect_equal(mttf, predict(fit, age, "mttf")$estimate)
    expect_equal(failures, colSums(outer(x, age * (1 + 1e-12), "<=")))
  })
  # Six bins of five failures, each with the limits of a gamma total.
  edges <- c(0, x[1:6 * 5])
  exposure <- diff(vapply(edges, served, 0))
  expect_equal(curves$hazard, data.frame(
    from = edges[-7], to = edges[-1], failures = 5, hazard = 5 / exposure,
    lower = qchisq(0.025, 10) / 2 / exposure,
    upper = qchisq(0.975, 10) / 2 / exposure
  ))
})

test_that("the band of the total-time-on-test plot has its coverage", {
  band <- seeded(ageing_profile(rexp(20)))$curves$ttt
  stays <- replicate(4000, {
    ttt <- c(0, sort(runif(19)), 1)
    all(ttt >= band$lower & ttt <= band$upper)
  })
  expect_share(mean(stays), 0.95, 1 / (1 / 4000 + 1 / 9999))
})

test_that("no table shows an age that a test has made up", {
  skip_if_not_installed("survival")
  # None of the 39 wheels inspected at age 4 had cracked.
  wheels <- survival::turbine
  none <- rep(NA, nrow(wheels))
  profile <- quick_profile(
    lifetimes(c(wheels$hours, none), last_working = c(none, wheels$hours)),
    weights = c(wheels$failed, wheels$inspected - wheels$failed)
  )
  bins <- as.data.frame(profile, what = "hazard")
  expect_equal(bins[c("to", "failures")], wheels[-1, c("hours", "failed")],
               ignore_attr = TRUE)
  expect_equal(bins$hazard[3], predict(profile, 16)$estimate)
  mttf <- as.data.frame(profile, what = "mttf")
  expect_gte(min(mttf$age), 10)
  expect_equal(mttf$failures,
               colSums(wheels$failed * outer(wheels$hours, mttf$age, "<=")))
  expect_gte(min(drawn_points(drawing_of(profile, which = "mttf"))[[1]]$x), 10)
})

test_that("printed intervals are rounded outwards", {
  profile <- seeded(ageing_profile(aarset$time))
  profile$intervals[1, c("from", "to")] <- c(20000.006, 20000.991)
  expect_match(printed(profile), "ages 20,000 and 20,001 ")
})

test_that("groups get a profile each", {
  skip_if_not_installed("survival")
  profiles <- ageing_profile(survival::Surv(time, status) ~ sex,
                             data = survival::lung, B = 199)
  expect_named(profiles, c("sex = 1", "sex = 2"))
  expect_equal(nrow(as.data.frame(profiles, what = "tests")), 44)
  expect_match(printed(profiles), "90 units, 53 failures")
})
