test_that("critical values have their size on samples from rexp()", {
  skip_on_cran()
  set.seed(1)
  samples <- 3000
  specs <- c(all_specs(), all_specs(alternative = "dual"))
  specs <- Filter(function(spec) !takes_age(declaration(spec)), unique(specs))
  statistics <- lapply(specs, core_statistic)
  sizes <- do.call(rbind, lapply(c(5, 20), function(n) {
    values <- replicate(samples, cpp_evaluate(
      observed_of(rexp(n, 1e-3)), statistics
    )$values)
    limits <- do.call(rbind, lapply(specs, critical_values, n, B = 29999))
    signs <- ifelse(limits$tail == "upper", 1, -1)
    cbind(limits, seen = rowMeans(signs * values > signs * limits$critical))
  }))
  expect_lte(max(sizes$size), 0.05 + 1e-9)
  expect_equal(sizes$seen[sizes$size == 0], sizes$size[sizes$size == 0])
  sizes <- sizes[sizes$size > 0, ]
  expect_share(sizes$seen, sizes$size, 1 / (1 / samples + 1 / 29999))
})

test_that("p-values have their size, whichever way they are found", {
  skip_on_cran()
  set.seed(2)
  specs <- list(test_spec("nwbue", alternative = "two.sided"),
                test_spec("idmttf", alternative = "dual"),
                test_spec("ifra:kochar", alternative = "two.sided"),
                test_spec("idmrl", tau = 5))
  p <- replicate(500, {
    x <- rexp(20, 0.1)
    vapply(specs, function(spec) ageing_test(x, spec, B = 99)$p.value, 0)
  })
  expect_share(rowMeans(p <= 0.1), 0.1, 500)
  expect_share(rowMeans(p <= 0.5), 0.5, 500)
})

test_that("a simulated p-value counts the data among the samples", {
  x <- seeded(rweibull(15, 1.4))
  result <- seeded(nbu_test(x, B = 999))
  null <- seeded(null_distribution("nbu", 15, B = 999))$values
  expect_equal(result$p.value, (1 + sum(null >= result$statistic)) / 1000)
  expect_equal(result$mc_se, sqrt(result$p.value * (1 - result$p.value) / 999))
  expect_equal(seeded(nbu_test(x, alternative = "nwu", B = 999))$p.value,
               (1 + sum(null <= result$statistic)) / 1000)
  expect_equal(seeded(nbu_test(x, alternative = "two", B = 999))$p.value,
               2 * result$p.value)
})

test_that("large-sample laws have the right mean and variance", {
  set.seed(3)
  specs <- c(all_specs(), list(
    test_spec("dlttf", s = 2.5), test_spec("ifra", b = 0.9),
    test_spec("idmttf", alternative = "two.sided"),
    test_spec("nbue", published = TRUE), test_spec("hnbue", published = TRUE)
  ))
  specs <- Filter(function(spec) !is.null(declaration(spec)$limit), specs)
  z <- vapply(specs, function(spec) {
    is_dear <- declaration(spec)$cost(1000) > 2e4
    n <- if (is_dear) 300 else 5000
    samples <- if (is_dear) 1000 else 2000
    limit <- summary(null_distribution(spec, n, "asymptotic"))
    values <- null_distribution(spec, n, "simulated", B = samples)$values
    squares <- (values - mean(values))^2
    c((mean(values) - limit$mean) / sd(values),
      (mean(squares) - limit$variance) / sd(squares)) * sqrt(samples)
  }, c(0, 0))
  expect_near(z, 0, 1)
})

test_that("the limit of gamma* is chi-squared, and Durbin's as published", {
  critical <- function(...) {
    critical_values("idmttf", 100, null = "asymptotic", ...)$critical
  }
  expect_equal(critical(), 1.613973, tolerance = 1e-6)
  expect_equal(critical(alternative = "dual"), critical())
  expect_equal(critical(published = TRUE), 1.5878, tolerance = 1e-4)
})

test_that("\"auto\" decides from n and the test", {
  chosen <- function(id, n, B = NULL) {
    choose_null(null_traits(n), as_spec(id), "auto", B)
  }
  expect_equal(chosen("ifr:ttt", 1e6), "exact")
  expect_equal(chosen("nwbue", 1e4), "simulated")
  expect_equal(chosen("nbu", 1e6), "asymptotic")
  expect_equal(chosen("nbu", 1e6, B = 999), "simulated")
  expect_equal(chosen("bathtub", 1e6), "simulated")
  expect_equal(chosen(test_spec("nwbue", r = 8), 1e6), "simulated")
  expect_equal(chosen(test_spec("nwbue", published = TRUE), 1e6), "simulated")
  expect_equal(nbu_test(liver_cancer$days)$B, 99999)
  expect_refusal(nbu_test(liver_cancer$days, null = "exact"), "no_such_null")
})

test_that("one rule says when to bootstrap", {
  chosen <- function(test, ...) choose_null(null_traits(50, ...), as_spec(test))
  expect_equal(chosen("ifr:ttt", "narrow"), "exact")
  expect_equal(chosen("ifr:ttt", "wide"), "bootstrap")
  expect_equal(chosen("ifr:cox_oakes", "narrow"), "bootstrap")
  expect_equal(chosen("ifr:ttt", is_adjusted = TRUE), "bootstrap")
  expect_equal(chosen("ifr:ttt", feels_stop = TRUE), "bootstrap")
  expect_equal(chosen("ifr", is_complete = FALSE), "simulated")
  expect_equal(chosen(test_spec("bfr_t0", t0 = 1), is_complete = FALSE),
               "bootstrap")
  expect_equal(chosen(test_spec("ifr", published = TRUE), "wide"), "simulated")
})

test_that("the profile's panel keeps its power on many finely rounded times", {
  # Their spacings are pooled, so the law of complete samples is far too wide.
  times <- ceiling(200 * qweibull(ppoints(3e4), 1.03))
  expect_lt(ifr_test(times, method = "ttt", rounding = "up")$p.value, 1e-6)
  set.seed(1)
  panel <- ageing_profile(times, rounding = "up", B = 199)$tests
  expect_equal(panel$p.value[panel$test == "ifr:ttt"], c(1 / 200, 1))
})

test_that("a null distribution summarises itself", {
  exact <- null_distribution("ifr:ttt", 3)
  # The triangular law on (0, 2).
  q <- seq(0, 1, by = 1e-4)
  expect_equal(
    unlist(summary(exact)[c("mean", "variance", "normal_distance")]),
    c(mean = 1, variance = 1 / 6,
      normal_distance = max(abs(q^2 / 2 - pnorm(q, 1, sqrt(1 / 6))))),
    tolerance = 1e-4
  )
  expect_match(printed(exact), "n = 3: exact")
  simulated <- seeded(null_distribution("nwbue", 10, B = 999))
  values <- simulated$values
  expect_equal(summary(simulated)$normal_distance,
               unname(ks.test(values, pnorm, mean(values),
                              sd(values))$statistic))
  expect_equal(quantile(simulated, 0.1), c("10%" = sort(values)[100]))
})

test_that("critical values come for each size, level and tail", {
  table <- critical_values("ifr:ttt", c(3, 10), c(0.02, 0.1))
  expect_equal(table$n, c(3, 3, 10, 10))
  expect_equal(table$alpha, c(0.02, 0.1, 0.02, 0.1))
  expect_equal(table$critical[1], 1.8)
  expect_equal(critical_values("ifr:ttt", 3, 0.04,
                               alternative = "two.sided")$critical, c(0.2, 1.8))
  # Of 24 orders, 1 has six inversions and 3 have five.
  discrete <- critical_values("ifr:proschan_pyke", 4, c(0.01, 0.05, 0.2))
  expect_equal(discrete$critical, c(6, 5, 4))
  expect_equal(discrete$size, c(0, 1, 4) / 24)
  expect_refusal(critical_values("nbu", 10, 1e-4, B = 999), "bad_argument",
                 "at least 9,999")
})
