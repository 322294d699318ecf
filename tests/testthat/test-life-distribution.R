laws <- c(
  life_distribution("exponential", rate = 2),
  life_distribution("weibull", shape = 0.5, scale = 3),
  life_distribution("gamma", shape = 0.3),
  life_distribution("exponential_power", shape = 0.1),
  life_distribution("lognormal", sdlog = 2),
  life_distribution("lfr", theta = 2),
  life_distribution("makeham", theta = 2),
  life_distribution("pareto", alpha = 2),
  life_distribution("rayleigh"),
  life_distribution(sampler = rbeta, shape1 = 2, shape2 = 3),
  life_distribution(quantile = qchisq, df = 5)
)
cdfs <- list(
  function(t) pexp(t, 2), function(t) pweibull(t, 0.5, 3),
  function(t) pgamma(t, 0.3), function(t) pexppower(t, 0.1),
  function(t) plnorm(t, 0, 2), function(t) plfr(t, 2),
  function(t) pmakeham(t, 2), function(t) 1 - (1 + 2 * t)^-0.5,
  function(t) 1 - exp(-t^2 / 2), function(t) pbeta(t, 2, 3),
  function(t) pchisq(t, 5)
)

# With one failure observed, the mean of the spacings is n times the least life.
draw_least <- function(law, n, censoring) {
  statistic <- core_kernel("sample_mean", min_failures = 1)
  simulate_samples(list(statistic), n, law, censoring,
                   engine_settings(draw_seed(), 4000, 2))$values[, 1] / n
}

test_that("every sampler follows its distribution function", {
  set.seed(1)
  first_of_many <- list(kind = "failure", value = 1)
  p <- vapply(seq_along(laws), function(i) {
    uniforms <- list(
      cdfs[[i]](simulate(laws[i], 4000)),
      cdfs[[i]](draw_least(laws[[i]], 1, NULL)),
      cdfs[[i]](draw_least(laws[[i]], 1, censor_at_time(1e300))),
      pbeta(cdfs[[i]](draw_least(laws[[i]], 7, first_of_many)), 1, 7)
    )
    vapply(uniforms, function(u) suppressWarnings(ks.test(u, punif))$p.value, 0)
  }, numeric(4))
  expect_gt(min(p), 0.001 / length(p))
})

test_that("the engine's table matches each quantile function", {
  log_h <- seeded(runif(2000, -30, log(30)))
  for (law in Filter(Negate(is_own), laws)) {
    table <- law_table(law)
    position <- (log_h - table$start) * table$pieces_per_unit
    terms <- matrix(table$coefficients, 4)[, floor(position) + 1] *
      t(outer(position %% 1, 0:3, `^`))
    expect_relative(exp(colSums(terms)), age_at(law, exp(log_h)), 1e-6)
  }
})

test_that("there is one law per combination of parameters", {
  grid <- life_distribution("weibull", shape = 1:2, scale = c(10, 20))
  expect_length(grid, 4)
  expect_equal(format(grid[4]), "weibull(shape = 2, scale = 20)")
  expect_match(printed(grid), "4 life distributions")
  expect_equal(format(life_distribution(sampler = draw_bathtub)),
               "draw_bathtub")
})

test_that("parameters out of range are refused", {
  expect_refusal(life_distribution("weibull", shape = 0), "bad_argument",
                 "`shape`")
  expect_refusal(life_distribution("lfr", theta = c(1, -1)), "bad_argument",
                 "`theta`")
  expect_refusal(life_distribution("gamma", shape = NA), "bad_argument")
  expect_refusal(life_distribution("gamma"), "bad_argument", "needs `shape`")
  expect_refusal(life_distribution("gamma", shap = 2), "unknown_argument")
  expect_refusal(life_distribution("gamma", 2), "unknown_argument")
  expect_refusal(life_distribution("cauchy"), "bad_argument", "`family`")
  expect_refusal(life_distribution(rexp), "bad_argument", "`sampler = `")
  expect_refusal(life_distribution("weibull", shape = 1e-3), "bad_argument",
                 "double precision")
  expect_refusal(censor_at_time(1, share = 0.5), "bad_argument")
  expect_refusal(censor_at_random(share = 1), "bad_argument")
})

test_that("the order of a sampler's draws does not matter", {
  sorted <- life_distribution(sampler = function(n) sort(rexp(n)))
  expect_share(seeded(power_study("ifr:ttt", sorted, 10))$power, 0.05, 10000)
})

test_that("a sampler that misbehaves gets a clear error", {
  run <- function(sampler) {
    power_study("ifr:ttt", life_distribution(sampler = sampler), 10, nsim = 5)
  }
  expect_refusal(run(function(n) rexp(n - 1)), "bad_sampler", "50 numbers")
  expect_refusal(run(function(n) c(rexp(n - 1), NA)), "bad_sampler",
                 "NA at position 50")
  expect_refusal(run(function(n) c(-1, rexp(n - 1))), "bad_sampler",
                 "-1 at position 1")
  expect_refusal(run(function(n) rep("1", n)), "bad_sampler")
})
