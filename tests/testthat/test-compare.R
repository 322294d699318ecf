skip_if_not_installed("survival")
surv <- survival::Surv

two_shapes <- function(n, shapes = c(1, 3), scales = c(1, 1)) {
  g <- factor(rep(c("a", "b"), each = n))
  data.frame(g, time = rweibull(2 * n, shapes[g], scales[g]))
}

findings <- function(comparison) {
  comparison[c("p.values", "hazard_ratios", "by_age", "groups")]
}

test_that("the level test is the log-rank test, with a mean of two variances", {
  # By hand: a fails at 1.1 and 3.7, b at 2.3, 4.9 and 5.3, and a is censored at
  # 6.1. So b's shares at risk are 1/2, 3/5, 1/2, 2/3 and 1/2.
  shares <- c(1 / 2, 3 / 5, 1 / 2, 2 / 3, 1 / 2)
  scores <- c(0, 1, 0, 1, 1) - shares
  small <- without_grid_warning(compare_ageing(
    surv(c(1.1, 3.7, 6.1, 2.3, 4.9, 5.3), c(1, 1, 0, 1, 1, 1)) ~ gl(2, 3)
  ))
  # With so few failures the larger variance, here the information, is taken.
  expect_equal(small$tests$statistic[1],
               sum(scores)^2 / sum(shares * (1 - shares)))

  units <- seeded(two_shapes(18, c(2, 2), c(1, 1.5)))
  comparison <- compare_ageing(time ~ g, data = units)
  ranks <- survival::survdiff(surv(time) ~ g, units)
  at_null <- survival::coxph(surv(time) ~ g, units, iter.max = 0)
  squares <- sum(residuals(at_null, "schoenfeld")^2)
  expect_equal(comparison$p.values[["level"]],
               pchisq((ranks$obs - ranks$exp)[1]^2 /
                        mean(c(ranks$var[1], squares)), 1, lower.tail = FALSE))

  # The limits are the ratios at which that statistic is critical.
  ratios <- comparison$hazard_ratios
  expect_equal(ratios$hazard_ratio,
               exp(unname(coef(survival::coxph(surv(time) ~ g, units)))),
               tolerance = 1e-6)
  for (limit in c(ratios$lower, ratios$upper)) {
    held <- survival::coxph(surv(time) ~ g, units, init = log(limit),
                            iter.max = 0)
    scores <- residuals(held, "schoenfeld")
    expect_equal(sum(scores)^2 / mean(c(1 / held$var, sum(scores^2))),
                 qchisq(0.95, 1), tolerance = 1e-4)
  }
})

test_that("several groups with a covariate agree with coxph()", {
  veteran <- survival::veteran
  comparison <- compare_ageing(surv(time, status) ~ celltype, data = veteran,
                               adjust = ~age, reference = "large", level = 0.9)
  cox <- survival::coxph(
    surv(time, status) ~ age + relevel(celltype, "large"), veteran
  )
  ratios <- rbind(comparison$covariate_ratios, comparison$hazard_ratios)
  # coxph() treats ties by Efron's approximation.
  expect_relative(as.matrix(ratios[-1]),
                  exp(cbind(coef(cox), confint(cox, level = 0.9))), 0.015)
  expect_equal(comparison$tests$df, c(3, 3))
  expect_equal(comparison$groups$failures, c(31, 45, 26, 26))
  other <- compare_ageing(surv(time, status) ~ celltype, data = veteran,
                          adjust = ~age)
  expect_equal(other$p.values, comparison$p.values, tolerance = 1e-4)
  expect_equal(other$groups, comparison$groups, tolerance = 1e-4)
})

test_that("both tests keep their size at ten failures a group", {
  set.seed(1)
  g <- rep(1:2, c(15, 27))
  p <- replicate(200, {
    x <- censor_at(draw_bathtub(42), runif(42, 0, c(2, 0.7)[g]))
    samples <- (function(x) read_samples(environment())$samples)(x ~ g)
    observed <- observe_pooled(pool_samples(samples))
    test_groups(observed, count_groups(samples, observed), 1)$tests$p.value
  })
  expect_share(rowMeans(p < 0.2, na.rm = TRUE), 0.2, 200)
})

test_that("two Weibull shapes give their ratio at each age, and its words", {
  units <- seeded(two_shapes(1000))
  state <- .Random.seed
  comparison <- units |> compare_ageing(time ~ g)
  expect_identical(.Random.seed, state)
  expect_lt(comparison$p.values[["shape"]], 1e-10)
  expect_match(printed(comparison),
               "changes with age: that of g = b rises relative")
  ages <- c(0.4, 0.8, 1.3)
  ratios <- predict(comparison, c(ages, 50))
  errors <- log(ratios$upper / ratios$lower)[1:3] / (2 * qnorm(0.975))
  expect_near(log(ratios$estimate[1:3]), log(3 * ages^2), errors)
  expect_true(is.na(ratios$estimate[4]))
})

test_that("equal groups have independent draws", {
  time <- rep(seeded(rweibull(200, 2)), 2)
  comparison <- compare_ageing(time ~ gl(2, 200))
  ratio <- predict(comparison, 0.8)
  hazard <- predict(comparison$curves[[1]], 0.8)
  expect_equal(ratio$estimate, 1)
  expect_relative(log(ratio$upper / ratio$lower),
                  sqrt(2) * log(hazard$upper / hazard$lower), 0.15)
  expect_match(printed(comparison), "do not establish a difference")
})

test_that("with covariates, units are compared like with like", {
  set.seed(2)
  g <- gl(2, 1500)
  load <- rnorm(3000, c(0, 1.5)[g])
  # The second group is at none of the first site.
  site <- factor(ifelse(g == 1, sample(3, 3000, TRUE), sample(2:3, 3000, TRUE)))
  time <- sqrt(rexp(3000) / exp(load + c(1, 0, -1)[site]) / c(1, 2)[g])
  comparison <- compare_ageing(time ~ g, adjust = ~ load + site)
  for (ratio in list(comparison$hazard_ratios[-1],
                     predict(comparison, 0.5)[-(1:2)])) {
    expect_near(log(ratio[[1]]), log(2), log(ratio$upper / ratio$lower) / 3.92)
  }
  expect_match(printed(comparison),
               "Units with g = 2 fail more.*Adjusted for load \\+ site")
  expect_refusal(compare_ageing(time ~ g, adjust = ~g), "no_fit", "told apart")
  expect_warning(compare_ageing(time[1:60] ~ gl(2, 1, 60), adjust = ~gl(15, 4)),
                 class = "agetest_crowded_comparison")
})

test_that("the way that the data are written changes nothing", {
  units <- seeded(two_shapes(80, c(1.5, 2), c(5, 4)))
  units$time <- ceiling(units$time)
  counts <- aggregate(list(n = units$time), units, length)
  expected <- findings(compare_ageing(time ~ g, data = units, rounding = "up"))
  expect_equal(findings(compare_ageing(between(time - 1, time) ~ g,
                                       data = counts, weights = n)), expected)
  expect_equal(findings(compare_ageing(
    lifetimes(time, last_working = time - 1) ~ g, data = units[160:1, ]
  )), expected)
  expect_equal(compare_ageing(between(1e200 * (time - 1), 1e200 * time) ~ g,
                              data = units)$hazard_ratios,
               expected$hazard_ratios)

  whole <- seeded(two_shapes(30))
  halves <- rbind(cbind(whole, from = 0, to = whole$time / 2, status = 0),
                  cbind(whole, from = whole$time / 2, to = whole$time,
                        status = 1))
  expect_equal(findings(compare_ageing(surv(from, to, status) ~ g,
                                       data = halves, id = rep(1:60, 2))),
               findings(compare_ageing(time ~ g, data = whole)))
})

test_that("one inspection compares levels, and no shapes", {
  comparison <- compare_ageing(between(c(0, 5, 0, 5), c(5, NA, 5, NA)) ~
                                 gl(2, 2), weights = c(10, 90, 25, 75))
  expect_equal(comparison$hazard_ratios$hazard_ratio, log(0.75) / log(0.9),
               tolerance = 1e-6)
  expect_true(is.na(comparison$p.values[["shape"]]))
  expect_match(printed(comparison), "cannot tell whether")
})

test_that("a group with no failures has a ratio of 0, and an upper limit", {
  comparison <- compare_ageing(
    surv(c(10, 10, sqrt(2:13)), rep(0:1, c(2, 12))) ~ rep(1:2, c(1, 13)),
    weights = c(1e6, 1e6, rep(1, 12))
  )
  # Wilson's limit for none of 12 has the odds z^2 / 12.
  expect_equal(unlist(comparison$hazard_ratios[-1], use.names = FALSE),
               c(0, 0, qnorm(0.975)^2 / 12), tolerance = 1e-4)
  expect_equal(comparison$p.values[["level"]], 2 * pnorm(-sqrt(12)),
               tolerance = 1e-4)
  expect_equal(nrow(comparison$by_age), 0)
  expect_match(printed(comparison), "= 2 fail more.*fewer than 10 failures")
})

test_that("a group that had all failed by the first look has no upper limit", {
  comparison <- compare_ageing(between(c(0, 1, 2, 0), c(1, 2, NA, 1)) ~
                                 c(1, 1, 1, 2), weights = c(12, 10, 8, 30))
  ratios <- comparison$hazard_ratios
  expect_equal(c(ratios$hazard_ratio, ratios$upper), c(Inf, Inf))
  expect_gt(ratios$lower, 1)
  expect_match(printed(comparison), "= 2 fail more than those with .* = 1")
})

test_that("several causes give a comparison each", {
  units <- seeded(two_shapes(90, c(2, 2), c(1, 0.6)))
  units$mode <- factor(rep(0:2, 60), labels = c("working", "seal", "rod"))
  compare <- function(...) {
    compare_ageing(surv(time, mode) ~ g, data = units, ...)
  }
  both <- compare(cause = c("seal", "rod"))
  expect_s3_class(both, "agetest_groups")
  expect_equal(findings(both[["cause = rod"]]), findings(
    compare_ageing(surv(time, mode == "rod") ~ g, data = units)
  ))
  expect_equal(compare()$failures, 120)
  expect_equal(as.data.frame(both, what = "tests")$cause,
               rep(c("seal", "rod"), each = 2))

  skip_if_not_installed("broom")
  expect_equal(broom::glance(both)$p.shape[2], both[[2]]$p.values[["shape"]])
  expect_equal(broom::tidy(both[[1]])$conf.low, both[[1]]$hazard_ratios$lower)
  skip_if_not_installed("dplyr")
  by_mode <- units |> dplyr::group_by(mode) |> compare_ageing(time ~ g)
  expect_equal(by_mode[["mode = rod"]]$p.values, compare_ageing(
    time ~ g, data = units, subset = mode == "rod"
  )$p.values)
})

test_that("the figure holds the ratios, and both kinds of graphics draw it", {
  units <- seeded(data.frame(time = rweibull(90, 2), g = gl(3, 30)))
  comparison <- compare_ageing(time ~ g, data = units)
  figure <- comparison_figure(overlaid(comparison), NULL)
  expect_equal(levels(figure$curves$series), c("g = 2", "g = 3"))
  expect_equal(figure$curves$upper, comparison$by_age$upper)
  apart <- compare_ageing(time + 9 * (g == 1) ~ g, data = units)
  expect_match(drawn_text(drawing_of(comparison)), "relative to g = 1")
  expect_match(drawn_text(drawing_of(apart)), "Cannot be drawn")
  skip_if_not_installed("ggplot2")
  bands <- layers_of(ggplot2::autoplot(comparison), "GeomRibbon")
  expect_equal(nrow(bands[[1]]), nrow(comparison$by_age))
})

test_that("what cannot be compared is refused, with the cause", {
  units <- seeded(two_shapes(20))
  compare <- function(...) compare_ageing(time ~ g, data = units, ...)
  expect_refusal(compare_ageing(units$time), "bad_argument", "the groups to")
  expect_refusal(compare_ageing(time ~ 1, data = units), "bad_argument")
  expect_refusal(compare_ageing(time ~ g, data = units[1:20, ]),
                 "too_few_failures", "only one group")
  expect_refusal(compare(reference = "c"), "bad_argument", "\"a\" or \"b\"")
  expect_refusal(compare(refrence = "a"), "unknown_argument", "`reference`")
  expect_refusal(compare_ageing(surv(time, time < 0) ~ g, data = units),
                 "too_few_failures")
  expect_refusal(compare_ageing(
    surv(50 * (g == "a"), 50 * (g == "a") + time, time > 0) ~ g, data = units
  ), "no_fit", "units of two groups")
})

test_that("a group with one or two failures has about the exact limits", {
  # The hazards are constant, so poisson.test() gives the reference.
  lives <- qexp(ppoints(100))
  for (failures in 1:2) {
    for (size in c(4, 100)) {
      few <- c(seq_len(failures) / (failures + 1), rep(1, size))
      units <- data.frame(time = c(pmin(lives, 1), few),
                          group = rep(1:2, c(100, length(few))))
      found <- compare_ageing(survival::Surv(time, time < 1) ~ group,
                              data = units)$hazard_ratios
      exact <- poisson.test(c(failures, sum(lives < 1)),
                            c(sum(few), sum(pmin(lives, 1))))$conf.int
      expect_relative(c(found$lower, found$upper), exact, 0.25)
    }
  }
})
