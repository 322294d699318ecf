skip_if_not_installed("survival")
library(survival)

life <- qweibull(ppoints(40), 2, 10)

test_that("labelled columns keep their missing codes, and their slopes", {
  skip_if_not_installed("haven")
  spss <- function(x, ...) haven::labelled_spss(x, ...)
  counts <- c(1, 2, 3, 999, 2)
  for (weights in list(spss(counts, na_values = 999),
                       spss(counts, na_range = c(900, Inf)))) {
    expect_equal(observed_of(life[1:5], weights = weights)$failures, 8)
  }
  status <- spss(rep(c(1, 0, 1, 9), 10), na_values = 9)
  expect_equal(samples_of(Surv(life, status) ~ 1)[[1]]$missing, 10)
  expect_equal(summary(lifetimes(life, status, failed = 1))[c("Failed",
                                                              "Missing")],
               c(Failed = 20, Missing = 10)) |> quietly()

  dose <- haven::labelled(rep(1:4, 10), c(low = 1, high = 4))
  fit <- hazard_curve(life, adjust = ~ dose, law = "lognormal")
  theirs <- survreg(Surv(life) ~ as.numeric(dose), dist = "lognormal")
  expect_equal(coef(fit)[["dose"]], coef(theirs)[[2]], tolerance = 1e-6)
  expect_equal(quantile(fit, 0.5,
                        newdata = data.frame(dose = dose[1]))$estimate,
               exp(sum(coef(theirs))), tolerance = 1e-6)
  site <- haven::labelled(rep(1:4, 10), c(a = 1, b = 2, c = 3, d = 4))
  expect_warning(fit <- hazard_curve(life, adjust = ~ site, law = "weibull"),
                 "as.numeric", class = "agetest_labelled_covariate")
  expect_length(coef(fit), 5)
})

test_that("lifetimes are a column of a tibble, also by group", {
  skip_if_not_installed("dplyr")
  expect_match(printed(dplyr::tibble(l = lifetimes(1:3, c(1, 0, 1)))),
               "2 2\\+ *3 3")
  sheet <- dplyr::tibble(t = 1:8, g = rep(1:2, 4),
                         s = c("F", "S", "F", "S", "S", "f", "F", "gone"))
  whole <- lifetimes(sheet$t, sheet$s, failed = "F")
  by_group <- dplyr::mutate(dplyr::group_by(sheet, g),
                            l = lifetimes(t, s, failed = "F"))
  expect_equal(read_rows(by_group$l), read_rows(whole))
  expect_equal(tolower(status_text(by_group$l)), tolower(sheet$s))
  twice <- dplyr::bind_rows(by_group, dplyr::filter(by_group, t > 6))
  expect_equal(format(twice$l), format(whole[c(1:8, 7:8)]))
  expect_equal(format(dplyr::distinct(dplyr::ungroup(twice))$l), format(whole))
  expect_error(dplyr::arrange(twice, l), "not plain numbers")
})

test_that("as.Surv() gives what Surv() would, or refuses", {
  same <- function(ours, theirs) {
    expect_equal(unclass(as.Surv(ours))[, ], unclass(theirs)[, ])
    expect_equal(attr(as.Surv(ours), "type"), attr(theirs, "type"))
  }
  same(lifetimes(c(3, NA, 5), c(1, 1, 0)), Surv(c(3, NA, 5), c(1, NA, 0)))
  same(lifetimes(3:5, c(1, 1, 0), entry = 0:2), Surv(0:2, 3:5, c(1, 1, 0)))
  same(lifetimes(c(2, 4, NA, 3), last_working = c(NA, 1, 5, 3)),
       between(c(NA, 1, 5, 3), c(2, 4, NA, 3)))
  modes <- lifetimes(1:3, c("b", "ok", "a"), failed = c("a", "b"))
  same(modes, Surv(1:3, factor(c("b", "ok", "a"), c("ok", "a", "b"))))
  expect_equal(coef(coxph(as.Surv(lifetimes(time, status, failed = 2)) ~ sex,
                          lung)),
               coef(coxph(Surv(time, status) ~ sex, lung)))
  for (x in list(lifetimes(3:4, last_working = 1:2, entry = 0.5),
                 lifetimes(3:4, c("a", "b"), c("a", "b"), last_working = 1:2),
                 lifetimes_from_returns(9, cbind(1)),
                 lifetimes_from_repairs(1, 1, 2))) {
    expect_refusal(as.Surv(x), "unsupported_censoring", "cannot hold")
  }
})

test_that("every generic answers every result, or says why not", {
  skip_if_not_installed("broom")
  group <- gl(2, 1, 40)
  set.seed(1)
  profile <- ageing_profile(life, B = 99)
  curve <- hazard_curve(life, law = "weibull")
  results <- list(
    test = nbu_test(life, B = 99), trend = trend_test(sample(life), B = 99),
    law_test = weibull_test(life, B = 19), profile = profile,
    summary = summary(profile), classes = ageing_classes(curve), curve = curve,
    decision = replacement_age(curve, 1, 5),
    burn_in = burn_in(curve, 1, 1, 1, 9),
    forecast = forecast_failures(curve, 1, data.frame(age = 0)),
    comparison = compare_ageing(life ~ group),
    curves = hazard_curve(life ~ group, law = "weibull"),
    tests = nbu_test(life ~ group, B = 99)
  )
  calls <- list(
    frame = as.data.frame, glance = broom::glance, coef = coef,
    confint = confint,
    tidy = function(x) broom::tidy(x, conf.int = TRUE, conf.level = 0.95),
    vcov = function(x) vcov(x, complete = FALSE), logLik = logLik,
    slip = function(x) as.data.frame(x, waht = "tests"),
    tidy_slip = function(x) broom::tidy(x, waht = "tests")
  )
  # "+" is an answer, "-" our own refusal, and "." R's for a method that is
  # lacking.
  outcome <- function(x, call) {
    tryCatch(if (NROW(call(x)) > 0) "+" else "empty",
             agetest_error = function(fault) "-", error = function(fault) {
               if (grepl("no applicable method", fault$message)) "." else
                 fault$message
             })
  }
  found <- vapply(results, function(x) {
    paste(vapply(calls, outcome, "", x = x), collapse = "")
  }, "")
  expect_equal(found, c(
    test = "++-++..--", trend = "++--+..--", law_test = "+++++++--",
    profile = "++-++..--", summary = "++--+..--", classes = "++--+..--",
    curve = "+++++++--", decision = "++--+..--", burn_in = "++--+..--",
    forecast = "++--+..--", comparison = "+++++..--", curves = "+++++++--",
    tests = "++-++..--"
  ))
  ratios <- broom::tidy(results$comparison)
  expect_equal(log(unlist(ratios[c("estimate", "conf.low", "conf.high")])),
               c(coef(results$comparison), confint(results$comparison)),
               ignore_attr = TRUE)
  expect_equal(c(logLik(results$curves)),
               sum(vapply(results$curves, logLik, 0)))
})
