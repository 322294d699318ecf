skip_if_not_installed("survival")

set.seed(1)
sites <- data.frame(time = rweibull(360, 2), site = gl(12, 30))
curves <- hazard_curve(time ~ site, data = sites)

test_that("many groups get a panel each, with their own numbers at risk", {
  drawing <- drawing_of(curves, type = "survival")
  expect_length(drawn(drawing, "plot_new"), 12)
  expect_length(unique(drawn(drawing, "plot_window")), 1)
  texts <- lapply(drawn(drawing, "mtext"), `[[`, 1)
  expect_true(all(names(curves) %in% unlist(texts)))
  ticks <- drawn(drawing, "axis")[[1]][[2]]
  expect_equal(as.numeric(texts[[length(texts)]]),
               colSums(outer(sites$time[331:360], ticks, ">=")),
               ignore_attr = TRUE)
  expect_length(drawn(drawing_of(curves[1:4]), "plot_new"), 1)
  expect_length(drawn(drawing_of(curves, facet = FALSE), "plot_new"), 1)
  expect_length(drawn(drawing_of(curves[1:2], facet = TRUE), "plot_new"), 2)
  skip_if_not_installed("ggplot2")
  plot <- ggplot2::autoplot(curves, type = "survival", log = "x")
  expect_equal(nlevels(layers_of(plot, "GeomLine")[[1]]$PANEL), 12)
  expect_refusal(ggplot2::autoplot(curves, lgo = "x"), "unknown_argument")
})

test_that("each row of numbers at risk has its label", {
  texts <- lapply(drawn(drawing_of(curves[11:12]), "mtext"), `[[`, 1)
  expect_equal(texts[[length(texts) - 2]], c("11", "12"))
})

test_that("power under different censoring schemes is not joined", {
  law <- life_distribution("weibull", shape = 2)
  schemes <- list(NULL, censor_at_random(share = 0.5))
  for (tests in list("ifr:ttt", c("ifr:ttt", "dmrl"))) {
    study <- power_study(tests, law, c(10, 20), nsim = 100, B = 99,
                         censoring = schemes)
    lines <- lapply(drawn_points(drawing_of(study)), `[[`, "y")
    expect_setequal(lines,
                    unname(split(study$power, study[c("test", "censoring")])))
  }
})

test_that("a law that is rejected does not look like a good fit", {
  set.seed(1)
  result <- weibull_test(aarset$time, B = 199)
  drawing <- drawing_of(result)
  expect_match(drawn_text(drawing), "does not fit")
  is_outside <- with(result$points, observed < lower | observed > upper)
  expect_gt(sum(is_outside), 0)
  expect_equal(drawn(drawing, "plotXY")[[3]][[3]] == 4, is_outside)
  result$points[c("lower", "upper")] <- list(0, 1)
  expect_length(drawn(drawing_of(result), "polygon"), 0)
  result$p.value <- 0.3
  expect_length(drawn(drawing_of(result), "polygon"), 1)
})

test_that("inspected failures are drawn by Turnbull's estimate", {
  # With one inspection each, it is the isotonic regression of the outcomes.
  set.seed(2)
  age <- sort(runif(80, 0.2, 1.6))
  is_cracked <- rweibull(80, 2) < age
  x <- lifetimes(ifelse(is_cracked, age, NA),
                 last_working = ifelse(is_cracked, NA, age))
  points <- weibull_test(x, B = 19)$points
  shares <- isoreg(is_cracked)$yf[match(points$age, age)]
  expect_equal(points$observed, replace(shares, shares %in% 0:1, NA),
               tolerance = 1e-4)

  # Of 10 units, 1 fails by age 1. Of the 9 and 11 that enter then, 5 fail by 2.
  # Of the other 15, 6 fail by 3.
  x <- lifetimes(c(1, 2, 3, NA, NA), last_working = c(0, 1, 2, 3, 3),
                 entry = c(0, 0, 1, 0, 1))
  result <- lognormal_test(x, weights = c(1, 5, 6, 4, 5), B = 19)
  expect_equal(result$points$observed, 1 - cumprod(c(9 / 10, 15 / 20, 9 / 15)),
               tolerance = 1e-5)
  expect_match(drawn_text(drawing_of(result)), "Turnbull")
})

test_that("no point is drawn at an age made up for a failure at 0", {
  ages <- qweibull(ppoints(30), 1.2)
  expect_equal(weibull_test(c(0, 0, ages), B = 19)$points$age, ages)
})
