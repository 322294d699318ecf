skip_if_not_installed("survival")
library(survival)

weibull_paper <- function(share) log(-log1p(-share))

paper_of <- function(fit, ...) {
  curve_figure(overlaid(fit), "probability", NULL, NULL, ...)
}

test_that("the points are median ranks, on the fitted line's paper", {
  life <- c(31, 52, 68, 90, 123)
  fit <- hazard_curve(life, law = "weibull")
  drawing <- drawing_of(fit, type = "probability")
  points <- drawn_points(drawing, "p")
  expect_equal(points[[1]],
               list(x = life, y = weibull_paper((1:5 - 0.3) / 5.4)))
  expect_equal(points[[2]], list(x = quantile(fit)$estimate,
                                 y = weibull_paper(c(0.1, 0.5))))
  expect_match(drawn_text(drawing), "Weibull scale.*shape 2.5.*scale 82.*B10 3")
  line <- paper_of(fit)$curves
  expect_equal(line$estimate, coef(fit)[[1]] * log(line$age / coef(fit)[[2]]))
  expect_equal(line$upper,
               weibull_paper(1 - predict(fit, line$age, "survival")$lower))
})

test_that("censoring adjusts the ranks as Johnson's rule does", {
  # By hand: each rank adds (6 - the last) / (1 + the units from there on).
  ranks <- c(1, 1 + 5 / 4, 2.25 + 3.75 / 2)
  fit <- hazard_curve(Surv(c(31, 52, 68, 90, 123), c(1, 0, 1, 0, 1)),
                      law = "lognormal")
  expect_equal(paper_of(fit)$points$estimate, qnorm((ranks - 0.3) / 5.4))
})

test_that("inspections give the shares found failed", {
  parts <- cracked_parts()
  fit <- hazard_curve(between(parts$from, parts$to), weights = parts$count)
  points <- paper_of(fit)$points
  expect_equal(points$age, cracks$days)
  expect_equal(points$estimate, weibull_paper(cumsum(cracks$fail) / 167),
               tolerance = 1e-4)
})

test_that("each stress and each mode has its line and its points", {
  fit <- hazard_curve(Surv(time, status) ~ 1, data = imotor, law = "lognormal",
                      adjust = ~ I(1 / (temp + 273.15)))
  figure <- paper_of(fit)
  expect_equal(levels(figure$curves$series), paste("temp =",
                                                   c(150, 170, 190, 220)))
  expect_equal(figure$points$age[figure$points$series == "temp = 190"],
               c(408, 1344, 1440))
  median <- quantile(fit, 0.5, newdata = data.frame(temp = 190))$estimate
  expect_match(figure$corner$text[3], paste("meanlog", signif(log(median), 3)))

  life <- qweibull(ppoints(40), 2)
  modes <- paper_of(hazard_curve(lifetimes(life, rep(c("a", "b"), 20),
                                           failed = c("a", "b")),
                                 law = "weibull"))
  expect_equal(levels(modes$curves$series), c("a", "b", "any mode"))
  expect_equal(modes$points$age[modes$points$series == "b"], life[1:20 * 2])
})

test_that("many stresses are moved to the mean, and many rows are thinned", {
  set.seed(1)
  load <- runif(3000, -1, 1)
  life <- sample(qweibull(ppoints(3000), 2)) * exp(load - mean(load))
  for (law in c("weibull", "gamma", "spline")) {
    points <- paper_of(hazard_curve(life, adjust = ~ load, law = law))$points
    expect_lt(nrow(points), 1000)
    # Kolmogorov's bound at 0.1%. Ages that were not moved stray by 0.13.
    expect_lt(max(abs(exp(-exp(points$estimate)) - exp(-points$age^2))),
              1.95 / sqrt(3000))
  }
})

test_that("life is drawn against stress, out to the stress of use", {
  fit <- hazard_curve(Surv(time, status) ~ 1, data = imotor, law = "lognormal",
                      adjust = ~ I(1 / (temp + 273.15)))
  figure <- quietly(curve_figure(overlaid(fit), "life_stress",
                                 data.frame(temp = 130), NULL))
  median <- figure$curves[figure$curves$series == "Median life", ]
  expect_lt(min(median$age), 130)
  theirs <- survreg(Surv(time, status) ~ I(1 / (temp + 273.15)), imotor,
                    dist = "lognormal")
  expect_relative(median$estimate,
                  predict(theirs, data.frame(temp = median$age)),
                  1e-5)
  expect_true(all(median$dashed[median$age < 149]))
  expect_equal(sum(figure$points$crossed), 4)
  expect_match(drawn_text(drawing_of(fit, type = "life_stress")),
               "against temp")
  expect_refusal(plot(hazard_curve(aarset$time), type = "life_stress"),
                 "bad_argument", "adjust")
})

test_that("every curve goes past the data where xlim asks", {
  life <- qweibull(ppoints(40), 2)
  fit <- hazard_curve(life)
  for (type in c(curve_types, "probability")) {
    lines <- drawn_points(drawing_of(fit, type = type, xlim = c(0.1, 3)))
    expect_equal(max(unlist(lapply(lines, `[[`, "x"))), 3)
  }
  lines <- drawn_points(drawing_of(seeded(ageing_profile(life, B = 99)),
                                   which = "hazard", xlim = c(0, 3)))
  expect_equal(max(unlist(lapply(lines, `[[`, "x"))), 3)
})

test_that("ggplot2 draws the same probability plot", {
  skip_if_not_installed("ggplot2")
  fit <- hazard_curve(aarset$time ~ gl(2, 1, 50), law = "loglogistic")
  plot <- ggplot2::autoplot(fit, type = "probability")
  figure <- paper_of(fit)
  expect_equal(layers_of(plot, "GeomPoint")[[1]]$y, figure$points$estimate)
  expect_equal(layers_of(plot, "GeomText")[[1]]$label, figure$corner$text)
})
