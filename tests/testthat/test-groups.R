skip_if_not_installed("survival")
surv <- survival::Surv
lung <- survival::lung

ttt <- function(formula, data = lung) {
  ifr_test(formula, "ttt", data = data, B = 99)
}

test_that("a group that cannot be analysed gets a row with its reason", {
  results <- seeded(ttt(surv(time, status) ~ ph.ecog))
  table <- as.data.frame(results)
  expect_equal(table$units, as.vector(table(lung$ph.ecog)))
  expect_equal(is.na(table$p.value), c(FALSE, FALSE, FALSE, TRUE))
  expect_equal(is.na(table$reason), c(TRUE, TRUE, TRUE, FALSE))
  expect_equal(table$statistic[2], unname(
    ttt(surv(time, status) ~ 1, lung[lung$ph.ecog %in% 1, ])$statistic
  ))
  expect_match(printed(results), "ph.ecog = 3 was not analysed: .* 3 failures")
  expect_warning(
    values <- ageing_statistic(surv(time, status) ~ ph.ecog, "nbu",
                               data = lung),
    "NA for ph.ecog = 3", class = "agetest_unanalysed_group"
  )
  expect_equal(unname(is.na(values)), is.na(table$p.value))
  expect_refusal(ttt(surv(time, status) ~ sex, lung[c(1, 2, 7), ]),
                 "too_few_failures", "No group can be analysed")
})

test_that("every kind of result by group copes with such a group", {
  formula <- surv(time, status) ~ ph.ecog
  profiles <- ageing_profile(formula, data = lung, B = 99)
  results <- list(profiles, weibull_test(formula, data = lung, B = 19))
  for (result in c(results, list(summary(profiles)))) {
    expect_match(printed(result), "ph.ecog = 3 was not analysed")
  }
  for (result in results) {
    expect_match(tail(as.data.frame(result)$reason, 1), "at least 3 failures")
  }
})

test_that("a number on the right says that it was taken as groups", {
  expect_warning(ttt(surv(time, status) ~ age), "42 distinct.*adjust = ~ age",
                 class = "agetest_continuous_group")
  expect_refusal(ttt(surv(time, status) ~ seq_along(age)), "continuous_group")
  expect_match(printed(ttt(surv(time, status) ~ ph.ecog)),
               "Each value of ph.ecog was taken as a group")
  expect_no_match(printed(ttt(surv(time, status) ~ factor(ph.ecog))),
                  "Each value")
})

test_that("labelled groups show their labels", {
  # As haven reads a column from SPSS or Stata.
  lung$sex <- structure(lung$sex, labels = c(women = 2, men = 1),
                        class = c("haven_labelled", "vctrs_vctr", "double"))
  expect_named(ttt(surv(time, status) ~ sex, lung),
               c("sex = men", "sex = women"))
})

test_that("a level that is NA is a group", {
  lung$weighed <- addNA(factor(lung$wt.loss > 5))
  results <- ttt(surv(time, status) ~ weighed, lung)
  expect_equal(results[["weighed = NA"]]$units, sum(is.na(lung$wt.loss)))
  expect_equal(attr(results, "ungrouped"), 0)
})

test_that("survival's special terms get a right answer or a clear error", {
  expect_equal(
    as.data.frame(seeded(ttt(surv(time, status) ~ strata(sex))))[-(1:2)],
    as.data.frame(seeded(ttt(surv(time, status) ~ sex)))[-(1:2)]
  )
  terms <- c("cluster(inst)", "survival::cluster(inst)", "frailty(inst)",
             "frailty.gamma(inst)", "tt(age)", "pspline(age)", "ridge(age)",
             "sex + offset(age)")
  for (term in terms) {
    expect_refusal(ttt(reformulate(term, quote(surv(time, status)))),
                   "unsupported_term", "cannot hold")
    expect_refusal(ifr_test(time ~ 1, data = lung, adjust = reformulate(term)),
                   "unsupported_term", "`adjust` cannot hold")
  }
})

plants <- data.frame(
  hours = c(aarset$time, 5), line = c(rep(1:2, 25), 3L),
  opened = as.Date("2020-01-01") + c(rep(1:2, 25), 3),
  group = factor(c(rep(c("b", "a"), 25), "c"), c("c", "b", "a"))
)

test_that("tables of groups have the grouping variables in their own types", {
  tests <- ifr_test(hours ~ line + opened + group, data = plants,
                    method = "ttt")
  table <- as.data.frame(tests)
  expect_identical(table$group, names(tests))
  expect_identical(table$line, 1:3)
  expect_identical(table$opened, as.Date("2020-01-01") + 1:3)
  expect_identical(table$group_value, plants$group[c(1, 2, 51)])
  expect_identical(is.na(table$reason), c(TRUE, TRUE, FALSE))
  expect_equal(nrow(merge(plants, table, by = "line")), 51)
  lives <- quantile(hazard_curve(hours ~ line, data = plants), c(0.3, 0.5))
  expect_identical(lives$line, c(1L, 1L, 2L, 2L, 3L))
})

test_that("`[` keeps the class, and the groups' own values", {
  tests <- ifr_test(hours ~ line, data = plants, method = "ttt")
  expect_s3_class(tests, c("ageing_test_groups", "agetest_groups"), TRUE)
  for (kept in list(tests[2:1], rev(tests[-3]), tests[paste("line =", 2:1)])) {
    expect_identical(class(kept), class(tests))
    expect_identical(as.data.frame(kept)$line, 2:1)
    expect_identical(kept[[1]], tests[[2]])
  }
  expect_output(print(tests[3]), "line = 3 was not analysed")
  expect_match(as.data.frame(tests[3])$reason, "failures")
  expect_equal(nrow(as.data.frame(tests[0])), 0)
  expect_error(tests["line = 4"], "among the groups",
               class = "agetest_bad_argument")
})

test_that("a new kind of result needs only a class name", {
  skip_if_not_installed("broom")
  tests <- ifr_test(hours ~ line, data = plants, method = "ttt")
  renamed <- map_groups(tests, identity, "new_groups")
  expect_output(print(renamed), "line = 2.*line = 3 was not analysed")
  expect_s3_class(renamed[1:2], "new_groups")
  expect_identical(as.data.frame(renamed), as.data.frame(tests))
  expect_named(broom::tidy(renamed[1:2]),
               c("group", "line", names(broom::tidy(tests[[1]]))))
  expect_equal(broom::glance(renamed)$p.value[2], tests[[2]]$p.value)
})
