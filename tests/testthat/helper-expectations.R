# Every test, with an age for those that need one.
all_specs <- function(age = 1, ...) {
  catalogue <- ageing_tests()
  Map(function(id, parameter) {
    given <- if (parameter %in% c("tau", "t0")) setNames(list(age), parameter)
    side <- if (!startsWith(id, "exponential")) list(...)
    do.call(test_spec, c(list(id), given, side))
  }, catalogue$id, catalogue$parameter)
}

# How many standard errors `count` honest comparisons stay within, in all but
# one run in a thousand.
z_bound <- function(count = 1) qnorm(1 - 0.0005 / count)

expect_near <- function(actual, expected, se) {
  z <- abs(actual - expected) / se
  testthat::expect_lte(max(z), z_bound(length(z)))
}

# `shares` are proportions of `samples` trials each.
expect_share <- function(shares, expected, samples) {
  expect_near(shares, expected, sqrt(expected * (1 - expected) / samples))
}

expect_share_at_most <- function(shares, most, samples) {
  expect_share(pmax(shares, most), most, samples)
}

expect_relative <- function(actual, expected, tolerance) {
  testthat::expect_lte(max(abs(actual / expected - 1)), tolerance)
}

expect_refusal <- function(code, kind, regexp = NULL) {
  testthat::expect_error(code, regexp, class = paste0("agetest_", kind))
}

without_grid_warning <- function(code) {
  suppressWarnings(code, classes = "agetest_rounded_data")
}

with_options <- function(code, ...) {
  old <- options(...)
  on.exit(options(old))
  code
}

seeded <- function(code, seed = 1) {
  set.seed(seed)
  code
}

printed <- function(x) {
  paste(sub("^ {5,}", "", capture.output(print(x))), collapse = " ")
}

censor_at <- function(lifetimes, ends) {
  survival::Surv(pmin(lifetimes, ends), lifetimes <= ends)
}

draw_bathtub <- function(n) pmin(rweibull(n, 0.5, 2), rweibull(n, 5, 1))

# What the package makes of lifetimes, before any test.
observed_of <- function(x, ..., rounding = "none", resolution = NULL, data,
                        weights, id, cause, adjust) {
  observe_sample(read_samples(environment())$samples[[1]], 3)
}

rows_of <- function(...) {
  observed <- observed_of(...)
  rows <- as.data.frame(observed$rows)
  rows[1:3] <- rows[1:3] * observed$scale
  rows
}

between <- function(from, to) survival::Surv(from, to, type = "interval2")

# Finds each lifetime at the first of `ages` that follows it.
inspect_at <- function(lifetimes, ages) {
  cell <- findInterval(lifetimes, ages, left.open = TRUE) + 1
  between(c(0, ages)[cell], c(ages, Inf)[cell])
}

# The 167 parts of survival's `cracks`, as nine rows.
cracked_parts <- function() {
  cracks <- survival::cracks
  data.frame(from = c(0, cracks$days), to = c(cracks$days, NA),
             count = c(cracks$fail, 167 - sum(cracks$fail)))
}

# A result less what names its input.
unnamed <- function(result) result[names(result) != "data.name"]

piecewise_ratios <- function(observed, family) {
  hazard_ratios(observed$adjustment, piecewise_effects(observed, family), 0.95)
}

quietly <- function(code) suppressWarnings(code, "agetest_warning")

# The rate that the tests of a constant hazard fit, in the data's unit.
fitted_rate <- function(observed) {
  exp(cpp_fit(observed)$point[1]) / observed$scale
}
