# The classes of known laws. The checks are from Barlow and Proschan (1975).

narrowest <- function(law) ageing_classes(law)$narrowest

test_that("exponentials in parallel are IFRA, but neither IFR nor DMRL", {
  spare <- life_parallel(exponentials(1, 2))
  found <- ageing_classes(spare)
  expect_equal(verdicts_of(spare)[c("ifra", "ifr", "dmrl", "upside_down")],
               c("holds", "fails", "fails", "holds"), ignore_attr = TRUE)
  peak <- turning_point(spare)
  expect_equal(peak$kind, "maximum")
  expect_relative(unlist(peak[-1]), 1.443635, 1e-4)
  expect_relative(predict(spare, peak$estimate)$estimate, 1.105573, 1e-6)
  # The ages given do show the fall, by the ratio given.
  fall <- found$classes[1, ]
  hazards <- predict(spare, c(fall$from, fall$to))$estimate
  expect_relative(hazards[1] / hazards[2], fall$ratio, 0.005)
  expect_gt(fall$ratio, 1.01)
  expect_match(printed(found), "IFRA and upside-down hold.*numerical check")
})

test_that("the other checks from theory hold", {
  expect_equal(narrowest(life_mixture(exponentials(1, 5))), "dfr")
  gamma <- life_distribution("gamma", shape = 0.7)
  expect_equal(narrowest(gamma), "dfr")
  expect_equal(narrowest(life_sum(gamma, gamma)), "ifr")
  expect_equal(verdicts_of(step_law(c(0, 3, 1, 3), c(1, 2, 2.5)))[c("nbu",
                                                                    "ifra")],
               c(nbu = "holds", ifra = "fails"))
  shocks <- life_shocks(function(k) 0.8^k, 3)
  expect_equal(narrowest(shocks), c("ifr", "dfr"))
  expect_relative(predict(shocks, c(0.01, 1, 100))$estimate, 0.6, 1e-6)
  expect_equal(nrow(turning_point(shocks)), 0)
})

# By how much a law with these steps in its hazard breaks each class, straight
# from the definitions, on the multiples of 0.01.
literal_breaches <- function(levels, ages, t0) {
  t <- 0:6000 / 100
  hazard <- levels[findInterval(t[-1] - 0.005, ages) + 1]
  cumulative <- c(0, cumsum(hazard) / 100)
  alive <- exp(-cumulative)
  steps <- ifelse(hazard > 0, -diff(alive) / hazard, alive[-1] / 100)
  beyond <- rev(cumsum(rev(c(steps, alive[6001] / hazard[6000]))))
  i <- 2:800
  falls <- function(values) max(cummax(values) - values)
  over_pairs <- function(f, used = i) max(outer(used, i, f))
  laplace <- function(s) {
    weights <- (exp(-s * t[-1]) * steps)[i - 1]
    max(cumsum(weights * hazard[i - 1]) / cumsum(weights) - hazard[i])
  }
  nbu <- function(a, b) cumulative[a] + cumulative[b] - cumulative[a + b - 1]
  c(ifr = falls(hazard), ifra = falls(cumulative[i] / t[i]),
    nbu = over_pairs(nbu), nbu_t0 = over_pairs(nbu, 100 * t0 + 1),
    nbuc = over_pairs(function(a, b) {
      beyond[a + b - 1] / alive[a] / beyond[b] - 1
    }),
    nbue = max(beyond[i] / alive[i] / beyond[1] - 1),
    hnbue = max(beyond[i] / beyond[1] / exp(-t[i] / beyond[1]) - 1),
    dmrl = falls(-beyond[i] / alive[i]),
    dmttf = falls((1 - alive[i]) / (beyond[1] - beyond[i])),
    dlttf = max(vapply(c(0, 0.1, 1, 10), laplace, 0)),
    bfr_t0 = max(falls(hazard[1:(100 * t0)]),
                 hazard[100 * t0] - hazard[-(1:(100 * t0))]))
}

# For each arrow, a law in the wider class that is not in the narrower. The
# first two entries are its hazard's levels and the ages of their changes.
separating_laws <- list(
  list(c(1, 3, 2.5), 1:2, c("ifr", "ifra")),
  list(c(0, 3, 1, 3), c(1, 2, 2.5), c("ifra", "nbu")),
  list(c(1, 0.5, 4), c(0.5, 0.6), c("nbu", "nbuc")),
  list(c(0, 5, 2), c(0.5, 1), c("nbuc", "nbue")),
  list(c(0, 10, 0, 10), c(0.5, 0.7, 1.4), c("nbue", "hnbue")),
  list(c(1, 0.9, 4), c(0.5, 0.6), c("ifr", "dmrl")),
  list(c(0.2, 5, 3), 1:2, c("dmrl", "nbuc")),
  list(c(1, 10, 2), 1:2, c("ifra", "dmttf")),
  list(c(1, 0.5, 4), c(0.5, 0.6), c("dmttf", "nbue")),
  list(c(1, 0.5, 4), c(0.5, 0.6), c("nbu", "nbu_t0")),
  list(c(1, 3, 2.5), 1:2, c("ifr", "bfr_t0"))
)

test_that("no arrow between the classes reverses", {
  expect_setequal(lapply(separating_laws, `[[`, 3), class_arrow_list)
  for (case in separating_laws) {
    t0 <- if (case[[3]][2] == "bfr_t0") 0.5 else 1
    found <- verdicts_of(step_law(case[[1]], case[[2]]), t0 = t0)
    expect_equal(unname(found[case[[3]]]), c("fails", "holds"),
                 label = toString(case[[3]]))
    is_broken <- literal_breaches(case[[1]], case[[2]], t0)[case[[3]]] > 1e-9
    expect_equal(unname(is_broken), c(TRUE, FALSE))
  }
})

test_that("random laws get the verdicts of the literal definitions", {
  set.seed(1)
  for (law in 1:25) {
    levels <- sort(exp(rnorm(4))) * exp(rnorm(4, 0, 0.7))
    ages <- sort(sample(20, 3)) / 10
    found <- verdicts_of(step_law(levels, ages), t0 = 0.7)
    breaches <- literal_breaches(levels, ages, 0.7)
    is_clear <- breaches < 1e-9 | breaches > 1e-3
    expect_equal(found[names(breaches)][is_clear] == "fails",
                 breaches[is_clear] > 1e-9)
    expect_nested(found)
  }
})

test_that("a class with a turn needs a real one, however far out", {
  turning <- with_duals(c("bathtub", "idmttf", "idmrl", "nwbue"))
  holding <- function(law) names(which(verdicts_of(law)[turning] == "holds"))
  expect_length(holding(life_distribution("weibull", shape = 2)), 0)
  expect_length(holding(exponentials(1)), 0)
  # This hazard falls and then rises without limit, and M(t) hardly turns.
  tub <- life_distribution("exponential_power", shape = 0.5)
  expect_equal(holding(tub), c("bathtub", "idmttf", "idmrl", "nwbue"))
  expect_relative(turning_point(tub)$estimate, 1, 1e-4)
  # This one peaks where survival is about 1e-23.
  expect_equal(holding(life_distribution("lognormal", sdlog = 0.1)),
               c("upside_down", "dimttf", "dimrl", "nbwue"))
  wavy <- step_law(c(2, 1, 2, 1), 1:3)
  expect_equal(unname(verdicts_of(wavy)[c("bathtub", "upside_down")]),
               c("fails", "fails"))
})

test_that("M(t) and the mean residual life turn where they should", {
  survival <- function(t) exp(-sqrt(t / 2) - t^5)
  life <- function(from, to) integrate(survival, from, to, rel.tol = 1e-11)[[1]]
  peak <- function(f) optimize(f, c(0.001, 1), maximum = TRUE, tol = 1e-9)[[1]]
  law <- survival_of(survival)
  expect_relative(turning_point(law, "mttf")$estimate,
                  peak(function(t) life(0, t) / (1 - survival(t))), 0.001)
  expect_relative(turning_point(law, "mean_residual_life")$estimate,
                  peak(function(t) life(t, 3) / survival(t)), 0.001)
  waves <- life_distribution(hazard = function(t) 2 + sin(pmin(t, 9)))
  expect_equal(turning_point(waves)$kind, c("maximum", "minimum", "maximum"))
  expect_relative(turning_point(waves)$estimate, c(1, 3, 5) * pi / 2, 1e-4)
})

test_that("rounding error, ends and jumps break no class", {
  constant <- c(
    survival_of(function(t) 1 - pexp(t)), life_distribution(quantile = qexp),
    life_sum(life_distribution("gamma", shape = c(0.5, 0.5))),
    exponentials(1e-250), life_series(exponentials(1, 2))
  )
  uniform <- survival_of(function(t) pmax(1 - t / 3, 0))
  rising <- c(
    uniform, life_sum(uniform, uniform), step_law(0:1, 2),
    life_series(life_sum(uniform, exponentials(1)), exponentials(1)),
    survival_of(function(t) (t < 2) * exp(-t)),
    life_distribution("gamma", shape = 1.001),
    life_sum(exponentials(1, 1e6)),
    life_distribution(hazard = function(t) 1 / (3 - t)),
    life_distribution(hazard = function(t) dgamma(t, 2) / (1 - pgamma(t, 2)))
  )
  for (found in ageing_classes(constant)) {
    expect_equal(found$narrowest, c("ifr", "dfr"), label = found$data.name)
  }
  for (found in ageing_classes(rising)) {
    expect_equal(found$narrowest, "ifr", label = found$data.name)
  }
})

test_that("nor do steps, or formulas that lose their digits", {
  # floor(s + t) is at least floor(s) + floor(t).
  expect_equal(narrowest(survival_of(function(t) 0.5^floor(t))), "nbu")
  expect_equal(narrowest(survival_of(function(t) 0.9^floor(t))), "nbu")
  # Each is a mixture of exponentials.
  expect_equal(narrowest(survival_of(function(t) 1 - t / (1 + t))), "dfr")
  expect_equal(narrowest(survival_of(function(t) (1 - exp(-t)) / t)), "dfr")
  expect_true("upside_down" %in%
                narrowest(survival_of(function(t) 1 - t^2 / (1 + t^2))))
})

test_that("an infinite mean life is handled, and said", {
  heavy <- ageing_classes(life_distribution("pareto", alpha = 2))
  expect_equal(heavy$narrowest, "dfr")
  expect_match(printed(heavy), "mean life is infinite")
  cured <- survival_of(function(t) 0.3 + 0.7 * exp(-t^2))
  expect_equal(unname(verdicts_of(cured)[c("upside_down", "nbue", "nwu")]),
               c("holds", "fails", "fails"))
  expect_match(printed(ageing_classes(cured)), "30% of the units never fail")
  expect_equal(nrow(turning_point(cured, "mean_residual_life")), 0)
})

test_that("what a known law cannot use is refused", {
  expect_refusal(ageing_classes(life_distribution(sampler = rexp)),
                 "bad_argument", "sampler")
  expect_refusal(ageing_classes(exponentials(1), law = "weibull"),
                 "bad_argument")
  expect_refusal(ageing_classes(exponentials(1), tolerence = 1),
                 "unknown_argument", "tolerance")
  expect_refusal(ageing_classes(exponentials(1), t0 = 1e9), "bad_argument")
})
