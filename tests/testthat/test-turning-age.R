# The cumulative hazard is sqrt(t / 2) + t^5. The true ages come from
# integrate(), optimize() and uniroot() on its survival function.
bathtub_lives <- function(n) pmin(rweibull(n, 0.5, 2), rweibull(n, 5, 1))

true_ages <- function(survival, is_bathtub) {
  life <- function(from, to) integrate(survival, from, to)$value
  ages <- c(0.05, if (is_bathtub) 1 else 5)
  c(turn = optimize(function(t) life(0, t) / (1 - survival(t)), ages,
                    maximum = is_bathtub)[[1]],
    change = uniroot(function(t) life(t, Inf) / survival(t) - life(0, Inf),
                     ages)$root)
}

# A correct 99.9% interval covers for nearly every seed. Width is judged at 95%,
# since the rarest draws of a long tail have a huge mean, and so cross it at 0.
expect_near_truth <- function(limits_at, truth, widest = truth) {
  limits <- limits_at(0.999)
  expect_lt(limits[1], truth)
  expect_gt(limits[2], truth)
  expect_lt(diff(limits_at(0.95)), widest)
}

test_that("large samples give narrow intervals around the true ages", {
  set.seed(1)
  for (alternative in c("class", "dual")) {
    is_bathtub <- alternative == "class"
    x <- if (is_bathtub) bathtub_lives(5000) else rlnorm(5000)
    survival <- function(t) {
      if (is_bathtub) exp(-sqrt(t / 2) - t^5) else plnorm(t, lower.tail = FALSE)
    }
    truth <- true_ages(survival, is_bathtub)
    run <- function(test) {
      function(level) {
        test(x, alternative = alternative, B = 1999, level = level)$conf.int
      }
    }
    expect_near_truth(run(idmttf_test), truth[["turn"]])
    # The delta method gives the error of the empirical crossing. The interval
    # should be no more than half as wide again as that one's.
    age <- truth[["change"]]
    influence <- (x - age - mean(x)) * (x > age) / survival(age) - x
    hazard <- log(survival(age) / survival(age + 1e-6)) / 1e-6
    error <- sd(influence) / sqrt(5000) / abs(hazard * mean(x) - 1)
    expect_near_truth(run(nwbue_test), age, 1.5 * 2 * qnorm(0.975) * error)
  }
})

test_that("peaks and crossings are found between the ages of the grid", {
  # By hand: the parabolas peak at 2.25, before age 1 and after age 4.
  mttf <- -outer(c(2.25, 0, 9), 1:4, `-`)^2
  expect_equal(mttf_peaks(mttf, 1:4, 1), c(2.25, 0, Inf))
  expect_equal(mttf_peaks(-mttf, 1:4, -1), c(2.25, 0, Inf))
})

test_that("the ages follow the unit, and change no p-value or random number", {
  set.seed(1)
  x <- bathtub_lives(100)
  for (test in list(idmttf_test, nwbue_test)) {
    run <- function(x, ...) {
      set.seed(2)
      c(test(x, B = 999, ...), next_number = runif(1))
    }
    full <- run(x)
    plain <- run(x, level = NULL)
    expect_null(plain$conf.int)
    same <- c("p.value", "next_number")
    expect_identical(full[same], plain[same])
    expect_equal(run(1000 * x)$conf.int, 1000 * full$conf.int, tolerance = 1e-4)
    expect_true(full$conf.int[1] <= full$estimate &&
                  full$estimate <= full$conf.int[2])
  }
})

test_that("no age is claimed where the data cannot give one", {
  skip_if_not_installed("survival")
  set.seed(1)
  constant <- nwbue_test(qexp(ppoints(100)), B = 199)
  expect_equal(c(constant$conf.int), c(0, Inf))
  expect_identical(unname(constant$estimate), NA_real_)

  # Plain wear-out changes over at age 0.
  worn <- qweibull(ppoints(200), 3)
  expect_equal(unname(nwbue_test(worn, B = 199)$estimate), 0)
  expect_equal(idmttf_test(worn, B = 199)$conf.int[1], 0)

  stopped <- survival::Surv(pmin(worn, 0.8), worn < 0.8)
  expect_null(nwbue_test(stopped, B = 199)$conf.int)
  late <- survival::Surv(rep(0.6, sum(worn > 0.6)), worn[worn > 0.6],
                         rep(1, sum(worn > 0.6)))
  expect_null(idmttf_test(late, B = 199)$conf.int)
  z <- rnorm(200)
  expect_null(idmttf_test(worn, adjust = ~z, B = 199)$conf.int)
  expect_null(idmttf_test(worn, alternative = "two.sided", B = 199)$conf.int)
})

test_that("groups print their change-over ages", {
  set.seed(1)
  lives <- data.frame(age = bathtub_lives(200), batch = gl(2, 100))
  expect_output(print(nwbue_test(age ~ batch, data = lives, B = 199)),
                "change-over age")
})
