# The classes and the turning points of data. validation/scoreboard.R measures
# how often they are false.
skip_if_not_installed("survival")
library(survival)

needs_mean <- with_duals(c("nbuc", "nbue", "hnbue", "dmrl", "idmrl", "nwbue"))

test_that("data that reject towards opposite classes are in neither", {
  found <- ageing_classes(Surv(time, status) ~ 1,
                          data = subset(colon, etype == 2))
  verdicts <- setNames(found$classes$verdict, found$classes$class)
  expect_equal(unname(verdicts[c("ifra", "dfr", "upside_down")]),
               c("fails", "fails", "holds"))
  expect_true(all(verdicts[needs_mean] == "open"))
  expect_match(printed(found), "Upside-down holds from age .*outlive the data")
})

test_that("large samples get their law's verdicts", {
  laws <- c(life_distribution("weibull", shape = c(2, 0.6)),
            survival_of(function(t) exp(-sqrt(t / 8) - t^5)))
  leading <- c("ifr", "dfr", "bathtub")
  for (i in seq_along(laws)) {
    found <- verdicts_of(quantile(laws[i], ppoints(3000))$estimate, t0 = 0.5)
    is_settled <- found != "open"
    expect_equal(found[is_settled], verdicts_of(laws[i], t0 = 0.5)[is_settled])
    expect_equal(found[[leading[i]]], "holds")
    expect_gt(sum(is_settled), 20)
  }
})

test_that("a class holds within its tolerance, and fails on any sure breach", {
  constant <- hazard_curve(qexp(ppoints(1e5)))
  expect_match(printed(ageing_classes(constant)), "constant to within 10%")
  expect_equal(verdicts_of(constant, tolerance = 1e-3)[["ifr"]], "open")
  slight <- ageing_classes(qweibull(ppoints(2e5), 0.985), tolerance = 0.5)
  expect_equal(slight$classes$verdict[1:2], c("fails", "holds"))
  expect_match(printed(slight), "but only by about")
})

test_that("the band is simultaneous", {
  # By hand, with 200 draws: the first column has 3 draws below 0. Alone, the
  # band leaves out 5 draws at each end. A second column that is extreme in
  # other draws cuts that to 2.
  first <- c(0, -3:-1, 1:197)
  second <- c(0, 101:200, 1:100)
  expect_equal(cpp_established_signs(first, 200, 0, 1, 0, 0.95), 1)
  expect_equal(cpp_established_signs(c(first, second), 200, c(0, 0), 1:2,
                                     c(0, 0), 0.95), c(0, 1))
})

test_that("the verdicts nest, and agree with a profile's located claims", {
  set.seed(1)
  draws <- list(draw_bathtub, rlnorm, function(n) rweibull(n, 1.5),
                function(n) c(runif(6, 0, 0.01), rweibull(n - 6, 3)))
  for (draw in draws) {
    for (size in c(40, 600)) {
      lives <- draw(size)
      profile <- ageing_profile(lives, B = 499)
      with_claims <- verdicts_of(profile, t0 = median(lives))
      expect_nested(with_claims, needs_mean)
      broken <- c(falling = "ifr", rising = "dfr")[profile$intervals$direction]
      expect_true(all(with_claims[broken] == "fails"))
      expect_true(all(verdicts_of(lives)[broken] != "holds"))
    }
  }
})

test_that("a located claim settles what the curve leaves open", {
  profile <- seeded(ageing_profile(qweibull(ppoints(200), 3), B = 199))
  expect_equal(verdicts_of(profile)[["ifr"]], "holds")
  profile$intervals <- rbind(
    data.frame(direction = "falling", from = 0, to = 1e-3),
    data.frame(direction = "rising", from = 0.2, to = 0.9)
  )
  found <- as.data.frame(ageing_classes(profile))
  expect_equal(as.list(found[1, 2:4]),
               list(verdict = "fails", from = 0, to = 1e-3))
  expect_equal(verdicts_of(profile)[["upside_down"]], "fails")
  # The claim has only the profile's confidence.
  expect_equal(verdicts_of(profile, level = 0.99)[["upside_down"]], "open")
})

test_that("the unit of time, the order and the way in change nothing", {
  lives <- seeded(draw_bathtub(150))
  found <- as.data.frame(ageing_classes(lives))
  expect_equal(as.data.frame(ageing_classes(hazard_curve(lives))), found)
  piped <- data.frame(lives) |> ageing_classes(lives ~ 1)
  expect_equal(as.data.frame(piped), found)
  turn <- turning_point(lives)
  for (unit in c(2^-700, 2^700)) {
    expect_equal(verdicts_of(rev(lives) * unit), verdicts_of(lives))
    expect_equal(turning_point(lives * unit)[-1] / unit, turn[-1],
                 tolerance = 0.02)
  }
})

test_that("what the data did not see stays open", {
  lives <- qweibull(ppoints(3000), 3)
  fleet <- verdicts_of(censor_at(lives, 0.45))
  expect_equal(fleet[["ifra"]], "holds")
  expect_true(all(fleet[needs_mean] == "open"))
  old <- lives[lives > 0.7]
  late <- hazard_curve(Surv(rep(0.7, length(old)), old, old > 0))
  expect_equal(unname(verdicts_of(late)[c("ifr", "ifra", "nbu", "dmrl")]),
               c("holds", "open", "open", "holds"))
  expect_warning(turn <- turning_point(late, "mttf"), "from near new",
                 class = "agetest_extrapolation")
  expect_true(all(is.na(turn)))
  # A named law speaks for all ages.
  named <- ageing_classes(censor_at(lives, 0.45), law = "weibull")
  expect_equal(named$classes$verdict[named$classes$class == "nbue"], "holds")
  expect_match(printed(named), "If the Weibull law is right, IFR holds")
  # Nor is anything claimed of the ages before a first inspection.
  weak <- c(qexp(ppoints(900), 100), qweibull(ppoints(2100), 5))
  inspected <- ageing_classes(inspect_at(weak, 4:7 / 5))
  expect_equal(inspected$ages[["from"]], 0.8)
  expect_match(printed(inspected), "at those ages")
})

test_that("every kind of data that a curve takes has classes", {
  set.seed(2)
  lives <- rweibull(400, 2.5)
  z <- rnorm(400)
  cases <- list(
    list(inspect_at(lives, 1:8 / 5)),
    list(ceiling(10 * lives), rounding = "up"),
    list(lives * exp(z / 3), adjust = ~z, newdata = data.frame(z = 1)),
    list(lifetimes(lives, rep(c("a", "b"), 200), c("a", "b"))),
    list(between(0:5, c(1:5, NA)), weights = diff(c((0:5)^2, 1e4)) * 1e5),
    list(as.difftime(lives, units = "days"),
         t0 = as.difftime(12, units = "hours"))
  )
  for (case in cases) {
    found <- do.call(verdicts_of, case)
    expect_equal(found[["dfr"]], "fails")
    expect_true(found[["ifr"]] != "fails")
    expect_nested(found, needs_mean)
  }
  expect_true(all(verdicts_of(c(1.13, 2.57, 7.01)) == "open"))
  expect_refusal(ageing_classes(lifetimes(9, FALSE), law = "exponential"),
                 "too_few_failures")
})

test_that("groups get their own verdicts and turning points", {
  units <- data.frame(time = c(qweibull(ppoints(200), 3), qlnorm(ppoints(900)),
                               1), make = rep(c("a", "b", "c"), c(200, 900, 1)))
  found <- ageing_classes(time ~ make, data = units)
  table <- as.data.frame(found)
  expect_equal(table$verdict[table$class %in% "ifr"], c("holds", "fails"))
  expect_match(table$reason[table$make == "c"], "failure")
  expect_match(printed(found), "make = c was not analysed")
  turns <- turning_point(time ~ make, data = units)
  # The standard lognormal's hazard peaks at 0.618.
  peak <- turns[turns$make == "b", ]
  expect_true(peak$kind == "maximum" && peak$lower < 0.618 &&
                0.618 < peak$upper)
  expect_false("a" %in% turns$make)
  skip_if_not_installed("generics")
  expect_equal(generics::glance(found)$narrowest[1], "ifr")
})

test_that("a bathtub's turning point is found, with an interval of use", {
  # The hazard 0.5 / sqrt(2 t) + 5 t^4 is least where t^4.5 is this.
  truth <- (1 / (80 * sqrt(2)))^(2 / 9)
  lives <- vapply(qexp(ppoints(400)), function(hazard) {
    uniroot(function(t) sqrt(t / 2) + t^5 - hazard, c(0, 2), tol = 1e-12)$root
  }, 0)
  found <- turning_point(lives)[1, ]
  expect_equal(found$kind, "minimum")
  expect_true(found$lower < truth && truth < found$upper)
  expect_lt(found$upper / found$lower, 5)
})

test_that("a profile and its summary print a line of classes", {
  profile <- seeded(ageing_profile(qweibull(ppoints(200), 3), B = 199))
  line <- "Classes  IFR holds from age [0-9.]+ to [0-9.]+; DFR fails; see"
  expect_match(printed(profile), line)
  expect_match(printed(summary(profile)), line)
  expect_equal(nrow(profile$tests), 22)
})

test_that("the diagram gives each verdict in words", {
  found <- ageing_classes(life_parallel(exponentials(1, 2)), t0 = 1)
  text <- drawn_text(drawing_of(found))
  for (label in c("IFR\nfails", "IFRA\nholds", "DMTTF = DLTTF\nholds",
                  "IMTTF = ILTTF\nfails", "NBU-t0\nholds")) {
    expect_match(text, label, fixed = TRUE)
  }
  expect_equal(nrow(class_diagram(found)$arrows), 2 * length(class_arrow_list))
  skip_if_not_installed("ggplot2")
  expect_equal(nrow(layers_of(ggplot2::autoplot(found), "GeomRect")[[1]]), 28)
})
