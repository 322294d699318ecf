skip_if_not_installed("survival")

set.seed(1)
makes <- data.frame(time = c(draw_bathtub(150), rweibull(100, 3)),
                    make = rep(c("a", "b"), c(150, 100)))
bathtub <- ageing_profile(aarset$time, B = 499)
grouped <- ageing_profile(time ~ make, data = makes, B = 199)

test_that("a test's plot shades its p-value, on the side that rejects", {
  set.seed(2)
  x <- rweibull(25, 1.1)
  results <- list(dmrl_test(x), dmrl_test(x, alternative = "dual"),
                  nbu_test(x, B = 9999), nwbue_test(x, null = "asymptotic"),
                  ifr_test(x, "proschan_pyke"), bfr_t0_test(x, 1, B = 9999),
                  nbu_test(censor_at(x, 1.2), B = 9999))
  for (result in results) {
    drawing <- drawing_of(result)
    bars <- drawn(drawing, "rect")[[1]]
    areas <- tapply((bars[[3]] - bars[[1]]) * bars[[4]], bars$col == "grey78",
                    sum)
    # A thousandth of each tail is not drawn, and one bar is cut evenly.
    expect_gte(areas[["TRUE"]], 0.997)
    expect_lt(abs(areas[["FALSE"]] - result$p.value), 0.003)
    expect_equal(drawn_points(drawing)[[1]]$x, rep(result$statistic[[1]], 2))
    expect_match(drawn_text(drawing), result$method, fixed = TRUE)
    expect_match(drawn_text(drawing), result$alternative, fixed = TRUE)
  }
})

test_that("null laws plot, however coarse", {
  drawing_of(nbu_test(aarset$time, B = 9))
  drawing_of(bathtub_test(aarset$time, "aarset"))
  bars <- drawn(drawing_of(null_distribution("nbu:hollander_proschan", 3)),
                "rect")[[1]]
  expect_equal(sum((bars[[3]] - bars[[1]]) * bars[[4]]), 1)
  results <- dmrl_test(time ~ make, data = makes)
  lines <- drawn_points(drawing_of(results))
  expect_equal(vapply(lines, function(line) line$x[1], 0),
               as.data.frame(results)$statistic)
})

test_that("a profile shows the smooth hazard, its band and what was located", {
  drawing <- drawing_of(bathtub, which = "hazard", time_unit = "hours")
  table <- as.data.frame(bathtub$curve)
  expect_equal(drawn_points(drawing), list(list(x = table$age,
                                                y = table$estimate)))
  # The axis stops at five times the highest estimate.
  upper <- pmin(table$upper, 5 * max(table$estimate))
  expect_equal(drawn(drawing, "polygon")[[1]][[2]], c(table$lower, rev(upper)))
  bars <- drawn(drawing, "segments")[[1]]
  expect_equal(bars[c(1, 3)], as.list(bathtub$intervals[c("from", "to")]),
               ignore_attr = TRUE)
  axis <- drawn(drawing, "axis")[[2]]
  expect_equal(axis[[3]][match(bars[[2]], axis[[2]])], c("fall", "rise"))
  expect_gt(min(bars[[2]]), max(upper))
  expect_match(drawn_text(drawing), "Hazard (per hour), log scale",
               fixed = TRUE)
  expect_match(drawn_text(drawing), "Hazard: bathtub")
})

test_that("groups share a panel, a legend and a table of numbers at risk", {
  drawing <- drawing_of(grouped, which = "hazard")
  expect_length(drawn(drawing, "plot_new"), 1)
  expect_equal(lapply(drawn_points(drawing), `[[`, "y"),
               unname(lapply(grouped, function(profile) {
                 as.data.frame(profile$curve)$estimate
               })))
  expect_equal(trimws(drawn(drawing, "text")[[1]][[2]]), names(grouped))
  ticks <- drawn(drawing, "axis")[[1]][[2]]
  counts <- lapply(tail(drawn(drawing, "mtext"), 2), function(call) {
    as.numeric(call[[1]])
  })
  at_risk <- function(x) unname(colSums(outer(x, ticks, ">=")))
  expect_equal(counts, unname(lapply(split(makes$time, makes$make), at_risk)))
  expect_length(drawn(drawing_of(grouped), "plot_new"), 4)
})

test_that("censoring does not make mean residual life slope down", {
  life <- qexp(ppoints(2000))
  profile <- ageing_profile(censor_at(life, 4), B = 99)
  line <- drawn_points(drawing_of(profile, which = "mrl"))[[1]]
  # It is 1 at every age, and a tenth of those alive at 1.7 outlive the data.
  expect_relative(line$y, 1, 0.02)
  expect_relative(max(line$x), 4 - log(10), 0.05)

  short <- drawing_of(ageing_profile(censor_at(life, 0.5), B = 99),
                      which = "mrl")
  expect_equal(range(drawn_points(short)[[1]]$x), c(0, 0.5))
  expect_equal(drawn(short, "plotXY")[[2]][[4]], 2)
  expect_match(drawn_text(short), "Dashed: rests on ages not observed")
})

test_that("the other two views draw the profile's own numbers", {
  lines <- drawn_points(drawing_of(bathtub, which = "ttt"))
  expect_equal(lapply(lines, `[[`, "y"),
               unname(as.list(bathtub$curves$ttt[c("lower", "upper", "ttt")])))
  expect_equal(drawn_points(drawing_of(bathtub, which = "mttf"))[[1]]$y,
               as.data.frame(bathtub$curve, type = "mttf")$estimate)
})

test_that("ages that span decades get a log axis, with its numbers at risk", {
  x <- 10^seq(-1, 4, length.out = 200)
  fit <- hazard_curve(x)
  drawing <- drawing_of(fit)
  expect_equal(drawn(drawing, "plot_window")[[1]][[3]], "xy")
  ticks <- drawn(drawing, "axis")[[1]][[2]]
  expect_equal(as.numeric(tail(drawn(drawing, "mtext"), 1)[[1]][[1]]),
               unname(colSums(outer(x, ticks * (1 - 1e-9), ">="))))
  expect_equal(drawn(drawing_of(fit, log = "y"), "plot_window")[[1]][[3]], "y")
  halves <- drawing_of(compare_ageing(x ~ rep(1:2, 100)))
  expect_equal(drawn(halves, "plot_window")[[1]][[3]], "xy")
  plain <- drawing_of(hazard_curve(qexp(ppoints(5000))))
  expect_equal(drawn(plain, "plot_window")[[1]][[3]], "y")
})

test_that("a profile without a curve draws bins, and no spike", {
  stored <- readRDS(test_path("stored", "0.1.0.rds"))$profile
  stored$curves$hazard <- data.frame(from = c(0, 10, 10.001),
                                     to = c(10, 10.001, 20),
                                     failures = c(6, 1, 5),
                                     hazard = c(0.06, 100, 0.1))
  # The last two bins hold 6 failures in an exposure of 0.01 + 50.
  expect_equal(drawn_points(drawing_of(stored, which = "hazard"))[[1]],
               list(x = c(0, 10, 10, 20),
                    y = rep(c(0.06, 6 / 50.01), each = 2)))
  expect_length(drawn(drawing_of(stored), "plot_new"), 2)
})

test_that("a decision's plot marks the age, its interval and the baseline", {
  decision <- replacement_age(grouped[[2]]$curve, 1, 5)
  drawing <- drawing_of(decision)
  expect_equal(drawn_points(drawing, "p")[[1]],
               list(x = decision$age, y = decision$cost_rate))
  expect_equal(unlist(drawn(drawing, "segments")[[1]][c(1, 3)]),
               decision$age_interval, ignore_attr = TRUE)
  expect_equal(drawn(drawing, "abline")[[1]][[3]], decision$baseline_rate)
  expect_relative(min(drawn_points(drawing)[[1]]$y), decision$cost_rate, 1e-3)
  expect_match(drawn_text(drawing), "Replace at age")
  expect_match(drawn_text(drawing_of(replacement_age(decision$curve, 5, 1))),
               "Run to failure")
  drawing_of(replacement_age(life_distribution("rayleigh"), 1, c(0.5, 5, 1e6)))
})

test_that("everything plots, whatever the data and the page", {
  set.seed(3)
  samples <- list(
    c(0, 0.31, 2.7), c(5, 5, 5), rlnorm(3000), censor_at(rexp(50), 0.3),
    c(0, 0, 0, 0, 0, 0, 1), 1e-300 * rexp(20), 1e300 * rexp(20),
    inspect_at(rweibull(80, 2), 1:4 / 3), 1e6 + runif(30),
    survival::Surv(c(0, 0, 10, 10), c(1.1, 3, 12, 17), rep(1, 4))
  )
  for (x in samples) {
    profile <- suppressWarnings(ageing_profile(x, B = 99))
    drawing_of(profile)
    if (is.null(profile$curve)) next
    drawing_of(profile$curve, type = "survival")
    drawing_of(suppressWarnings(replacement_age(profile$curve, 1, 5)))
  }
  drawing_of(grouped, inches = c(3, 2.5))
})

test_that("a group that is left out is named", {
  profiles <- ageing_profile(time ~ make, data = makes[1:152, ], B = 99)
  pdf(NULL)
  on.exit(dev.off())
  expect_warning(plot(profiles), "make = b", class = "agetest_unanalysed_group")
})

test_that("graphical arguments are obeyed, and bad ones refused", {
  drawing <- drawing_of(bathtub, which = "hazard", main = "Mine", log = "x",
                        xlim = c(1, 50))
  expect_match(drawn_text(drawing), "Mine.*Age, log scale")
  expect_no_match(drawn_text(drawing), "Hazard, log scale")
  expect_equal(drawn(drawing, "plot_window")[[1]][c(1, 3)], list(c(1, 50), "x"),
               ignore_attr = TRUE)
  expect_refusal(plot(bathtub, which = "pie"), "bad_argument")
  expect_refusal(plot(bathtub$curve, log = TRUE), "bad_argument", "log")
})

laws <- life_distribution("weibull", shape = 1:3)
study <- power_study(c("ifr", "dmrl"), laws, c(20, 10), nsim = 100, B = 199)

test_that("a study draws each test's power in order of size", {
  rows <- as.data.frame(study)
  rows <- rows[order(rows$parameter, rows$test != "ifr", rows$n), ]
  lines <- drawn_points(drawing_of(study))
  expect_equal(unlist(lapply(lines, `[[`, "y")), rows$power)
  expect_equal(drawn_points(drawing_of(study, "parameter"))[[1]]$x, 1:3)
  drawing_of(power_study("dmrl", laws, 10, c(0.05, 0.1), nsim = 100))
})

test_that("autoplot() draws the same numbers as plot()", {
  skip_if_not_installed("ggplot2")
  expect_same_lines <- function(x, ..., transform = identity) {
    lines <- drawn_points(drawing_of(x, ...))
    layers <- do.call(rbind, layers_of(ggplot2::autoplot(x, ...), "GeomLine"))
    expect_equal(sort(layers$y),
                 sort(transform(unlist(lapply(lines, `[[`, "y")))))
  }
  expect_same_lines(grouped, which = "hazard", transform = log10)
  expect_same_lines(bathtub, which = "mttf", transform = log10)
  expect_same_lines(bathtub, which = "mrl")
  expect_same_lines(bathtub, which = "ttt")
  expect_same_lines(bathtub$curve, type = "survival")
  expect_same_lines(replacement_age(time ~ make, 1, c(3, 6), data = makes))
  expect_same_lines(null_distribution("ifr:ttt", 10))
  expect_same_lines(dmrl_test(time ~ make, data = makes))
  expect_same_lines(study)

  spans <- layers_of(ggplot2::autoplot(bathtub), "GeomPointrange")[[1]]
  expect_equal(spans$xmax, bathtub$intervals$to)
  result <- dmrl_test(aarset$time)
  expect_equal(layers_of(ggplot2::autoplot(result), "GeomRect")[[1]]$ymax,
               drawn(drawing_of(result), "rect")[[1]][[4]])
  expect_refusal(ggplot2::autoplot(bathtub, c("ttt", "mrl")), "bad_argument")
})
