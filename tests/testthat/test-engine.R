test_that("the generator gives its known answers on every path", {
  expect_equal(cpp_stream_state(c(0, 1234567), 0),
               c("6457827717110365317", "3203168211198807973",
                 "9817491932198370423", "4593380528125082431"))
  expect_equal(cpp_stream_state(c(0, 1234567), 1)[1], "16408922859458223821")
  for (path in cpp_paths()) {
    expect_equal(
      cpp_generator_bits(path, c("1", "2", "3", "4"), 10),
      c("41943041", "58720359", "3588806011781223", "3591011842654386",
        "9228616714210784205", "9973669472204895162", "14011001112246962877",
        "12406186145184390807", "15849039046786891736", "10450023813501588000")
    )
  }
})

test_that("the vector log and exp agree with the standard library", {
  set.seed(1)
  positive <- c(exp(runif(5000, -700, 700)), runif(5000, 0.5, 2),
                1 + c(-1, 1) * 1e-12)
  real <- c(runif(5000, -700, 700), runif(5000, -1, 1), 1e-200, -1e-12)
  for (path in cpp_paths()) {
    expect_relative(cpp_vector_math(path, "log", positive), log(positive),
                    1e-14)
    expect_relative(cpp_vector_math(path, "exp", real), exp(real), 1e-14)
    expect_relative(cpp_vector_math(path, "expm1", real), expm1(real), 1e-14)
    expect_relative(cpp_vector_math(path, "sqrt", positive), sqrt(positive),
                    1e-14)
    expect_equal(cpp_vector_math(path, "sqrt", 0), 0)
    expect_lt(cpp_vector_math(path, "exp", -1e9), 1e-300)
  }
})

test_that("every path agrees with the portable one", {
  statistics <- c(
    lapply(Filter(function(spec) declaration(spec)$on_spacings, all_specs()),
           function(spec) core_statistic(spec, plain_age(spec))),
    list(core_kernel("hazard_scan", rep(30, 4)),
         core_statistic(test_spec("nwbue", r = 2)),
         core_statistic(test_spec("dlttf", s = 1)),
         core_statistic(test_spec("dlttf", published = TRUE)))
  )
  simulate_on <- function(path, lifetimes) {
    with_options(agetest.simd = path, cpp_simulate(
      spacings_model(unname(statistics), 35, 30, lifetimes),
      engine_settings(c(1, 2), 1001, 1)
    ))
  }
  weibull <- law_table(life_distribution("weibull", shape = 2)[[1]])
  for (lifetimes in list(list(), weibull)) {
    portable <- simulate_on("portable", lifetimes)
    for (path in cpp_paths()) {
      expect_lt(max(abs(simulate_on(path, lifetimes) - portable)), 1e-10)
    }
  }
  expect_error(simulate_on("vax", list()), "vax")
})

test_that("the samples are exponential, and independent across streams", {
  means <- cpp_simulate(
    spacings_model(list(core_kernel("sample_mean")), 3),
    engine_settings(c(0, 1), 1e5, 2)
  )[, 1]
  expect_gt(ks.test(3 * means, pgamma, 3)$p.value, 0.001)
  expect_near(acf(means, 300, plot = FALSE)$acf[-1], 0, 1 / sqrt(1e5))
})

test_that("the seed fixes the result, and the thread count does not matter", {
  simulate_with <- function(threads, seed = 1) {
    seeded(null_distribution("idmttf", 20, B = 10007, threads = threads),
           seed)$values
  }
  expect_identical(simulate_with(2), simulate_with(1))
  expect_false(any(simulate_with(1, seed = 2) == simulate_with(1)))
  study <- function(threads) {
    seeded(power_study(
      list("nbu", test_spec("bfr_t0", t0 = 1)), life_distribution("rayleigh"),
      20, nsim = 300, censoring = censor_at_random(share = 0.2), B = 99,
      threads = threads
    ))
  }
  expect_identical(study(2), study(1))
})

test_that("an exact test leaves R's generator alone", {
  expect_identical(seeded({
    dmrl_test(aarset$time)
    runif(1)
  }), seeded(runif(1)))
})

test_that("a worker's exception reaches R", {
  expect_error(cpp_simulate(spacings_model(list(core_kernel("nothing")), 5),
                            engine_settings(c(1, 1), 1e4, 2)), "unknown kernel")
})

test_that("a forked process can simulate after its parent has", {
  skip_on_os("windows")
  skip_on_cran()
  run <- function(seed) seeded(nbu_test(aarset$time, B = 9999), seed)$p.value
  expected <- lapply(1:2, run)
  expect_identical(parallel::mclapply(1:2, run, mc.cores = 2), expected)
})

test_that("requests past the limits are refused", {
  x <- aarset$time
  law <- life_distribution("rayleigh")
  expect_refusal(nbu_test(x, B = 1e15), "too_large", "`B`")
  expect_refusal(nbu_test(x, threads = 1e6), "too_large", "`threads`")
  expect_refusal(null_distribution("nbu", 1e12), "too_large", "`n`")
  expect_refusal(null_distribution("nbu", 10, B = 1e9), "too_large")
  expect_refusal(null_distribution("nbu", 1e7, B = 1e7), "too_large", "steps")
  expect_refusal(critical_values("nbu", c(10, 1e12)), "too_large")
  expect_refusal(power_study("nbu", law, 1e12), "too_large")
  expect_refusal(power_study("nbu", law, 1e6, nsim = 1e9), "too_large")
  expect_refusal(ageing_profile(x, B = 1e15), "too_large")
  expect_refusal(ifr_test(seq_len(1e12)), "too_large")
  expect_refusal(nbu_test(seq_len(50001), "hollander_proschan"), "too_large",
                 "at most 50,000")
})
