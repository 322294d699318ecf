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

test_that("each estimate tends to the age that its name promises", {
  # The lognormal's hazard peaks at 0.995, and the best split tends to 3.1.
  x <- qlnorm(ppoints(5e4), 0, 0.8)
  found <- bathtub_test(x, alternative = "dual", B = 99)
  expect_relative(found$estimate, 0.995, 0.1)
  expect_true(found$conf.int[1] < 0.995 && 0.995 < found$conf.int[2])
  expect_relative(found$split, 3.1, 0.05)
  expect_equal(bathtub_test(x, alternative = "two.sided", B = 99)$estimate,
               found$estimate)

  survival <- function(t) exp(-sqrt(t / 2) - t^5)
  truth <- true_ages(survival, TRUE)[["turn"]]
  lives <- quantile(life_distribution(survival = survival), ppoints(2e4))[[2]]
  whole <- idmttf_test(lives, B = 99)
  expect_relative(whole$estimate, truth, 0.03)
  expect_equal(unname(whole$estimate), whole$split)
  # Censoring moves the best split, though not the turn of M(t).
  skip_if_not_installed("survival")
  censored <- idmttf_test(censor_at(lives, seeded(rexp(2e4, 3))), B = 99)
  expect_relative(censored$estimate, truth, 0.1)
})

test_that("Aarset's hazard turns where its curve is least", {
  found <- bathtub_test(aarset$time, B = 999)
  expect_equal(c(found$estimate, found$conf.int),
               unlist(turning_point(aarset$time)[-1]), ignore_attr = TRUE)
  expect_true(found$estimate > 10 && found$estimate < 40)
  expect_equal(found$split, 3)
  # What earlier releases stored was the split, under the other name.
  found$estimate[] <- found$split
  found[c("split", "conf.int")] <- NULL
  expect_match(printed(found), "best split = 3")
})

test_that("a power study fits no curve", {
  fits <- 0
  suppressMessages(trace("fit_life_model", function() fits <<- fits + 1,
                         print = FALSE, where = asNamespace("agetest")))
  on.exit(suppressMessages(untrace("fit_life_model",
                                   where = asNamespace("agetest"))))
  power_study("bathtub", life_distribution("rayleigh"), 30, nsim = 50, B = 199)
  bathtub_test(aarset$time, B = 99, level = NULL)
  expect_equal(fits, 0)
  bathtub_test(aarset$time, B = 99)
  expect_equal(fits, 1)
})

test_that("the ages follow the unit, and change no p-value or random number", {
  set.seed(1)
  x <- bathtub_lives(100)
  for (test in list(idmttf_test, nwbue_test, bathtub_test)) {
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
  improving <- idmttf_test(qweibull(ppoints(300), 0.5), B = 199)
  expect_equal(unname(improving$estimate), Inf)

  stopped <- survival::Surv(pmin(worn, 0.8), worn < 0.8)
  expect_null(nwbue_test(stopped, B = 199)$conf.int)
  late <- survival::Surv(rep(0.6, sum(worn > 0.6)), worn[worn > 0.6],
                         rep(1, sum(worn > 0.6)))
  expect_null(idmttf_test(late, B = 199)$conf.int)
  z <- rnorm(200)
  expect_equal(idmttf_test(worn, adjust = ~z, B = 199)$conf.int[1], 0)
  expect_null(idmttf_test(worn, alternative = "two.sided", B = 199)$conf.int)
})

test_that("groups print their change-over ages", {
  set.seed(1)
  lives <- data.frame(age = bathtub_lives(200), batch = gl(2, 100))
  expect_output(print(nwbue_test(age ~ batch, data = lives, B = 199)),
                "change-over age")
})
