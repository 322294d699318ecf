# A user's statistic that takes further arguments, or each unit's status.
skip_if_not_installed("survival")

# The Kaplan-Meier share that outlives half of the time on test per failure.
outlives <- function(time, status) {
  is_early <- time < sum(time) / sum(status) / 2
  prod(1 - (status / rev(seq_along(time)))[is_early])
}
kaplan_meier <- custom_test(outlives, censored = TRUE)

test_that("a censored statistic sees each unit's time and status", {
  set.seed(1)
  x <- censor_at(rweibull(60, 1.5, 10), round(runif(60, 1, 20)))
  expected <- summary(survival::survfit(x ~ 1),
                      times = sum(x[, 1]) / sum(x[, 2]) / 2)$surv
  expect_equal(ageing_statistic(x, kaplan_meier), expected)
  expect_equal(ageing_statistic(x, kaplan_meier, weights = rep(2, 60)),
               expected)
  quick <- custom_test(function(time, status) {
    vapply(seq_len(nrow(time)), function(i) outlives(time[i, ], status[i, ]), 0)
  }, vectorised = TRUE, censored = TRUE)
  run <- function(test) seeded(ageing_test(x, test, B = 199))
  expect_equal(run(quick)$p.value, run(kaplan_meier)$p.value)
  expect_equal(run(quick)$null_setting$kind, "bootstrap")
})

test_that("its null samples are censored as the study says", {
  censored_share <- custom_test(function(time, status) mean(1 - status),
                                "two.sided", censored = TRUE)
  share_under <- function(censoring) {
    null_distribution(censored_share, 40, B = 500, censoring = censoring)$values
  }
  set.seed(2)
  expect_equal(unique(share_under(NULL)), 0)
  expect_equal(unique(share_under(censor_at_failure(30))), 0.25)
  expect_share(mean(share_under(censor_at_time(1))), exp(-1), 40 * 500)
})

test_that("it holds its size, in a test and in a power study", {
  skip_on_cran()
  set.seed(3)
  # With 19 replicates, a valid test gives the least p-value once in 20.
  rejects <- replicate(600, {
    x <- censor_at(rexp(40), rexp(40, 0.5))
    ageing_test(x, kaplan_meier, B = 19)$p.value <= 0.05
  })
  expect_share(mean(rejects), 0.05, 600)
  study <- power_study(
    kaplan_meier, life_distribution("weibull", shape = 1:2, scale = 5), 40,
    censoring = list(censor_at_random(share = 0.3), censor_at_failure(30)),
    nsim = 2000
  )
  is_null <- study$parameter == 1
  # Stopped at a failure, the statistic is discrete and cannot use all its
  # level.
  expect_near(pmax(study$power[is_null], c(0, 0.05)), 0.05, study$se[is_null])
  expect_true(all(study$power[!is_null] > 0.5))
})

test_that("data that a time and a status cannot hold are refused", {
  x <- qexp(ppoints(30))
  expect_refusal(ageing_test(survival::Surv(x / 2, x, x > 0), kaplan_meier),
                 "unsuited_test", "late entry")
  expect_refusal(ageing_test(x, kaplan_meier, adjust = ~ sin(1:30)),
                 "unsuited_test", "covariates")
  expect_refusal(ageing_test(censor_at(x, 2), kaplan_meier,
                             weights = ifelse(x > 2, 1e9, 1)),
                 "unsuited_test", "so many units")
})

test_that("an argument that would have no value is refused", {
  expect_refusal(custom_test(outlives), "bad_argument", "censored = TRUE")
  expect_refusal(custom_test(function(x) 1, censored = TRUE), "bad_argument",
                 "`time` and `status`")
  expect_refusal(custom_test(function(x, k) 1, args = list(2)), "bad_argument")
  expect_refusal(custom_test(function(x, k) 1, args = list(kk = 2)),
                 "unknown_argument", "`k`")
})

test_that("tests made in a loop keep their own arguments", {
  moment <- function(x, r) mean((x / mean(x))^r)
  tests <- list()
  for (r in 2:3) {
    tests[[r - 1]] <- custom_test(moment, "lower", args = list(r = r))
  }
  expect_equal(vapply(tests, format, ""), c("moment(r = 2)", "moment(r = 3)"))
  # By hand, for the lifetimes over their mean of 2.
  expect_equal(vapply(tests, ageing_statistic, 0, x = c(1, 2, 3)),
               c(3.5, 4.5) / 3)
})

test_that("a simulated efficacy's standard error holds its bias", {
  # The coefficient of variation is efficient for the linear failure rate.
  cv <- custom_test(function(x) rowMeans((x / rowMeans(x))^2), "lower",
                    vectorised = TRUE)
  set.seed(4)
  for (n in c(100, 1000)) {
    found <- pitman_efficacy(cv, "lfr", n = n)
    expect_near(found[["lfr"]], 1, attr(found, "se"))
    expect_lt(attr(found, "se"), 10 / n)
  }
})
