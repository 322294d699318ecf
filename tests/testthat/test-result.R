test_that("each named test is its declaration", {
  catalogue <- ageing_tests()
  for (class in unique(catalogue$class)) {
    named <- getExportedValue("agetest", paste0(class, "_test"))
    own <- catalogue[catalogue$class == class, ]
    expect_equal(eval(formals(named)$method), own$method)
    for (i in seq_len(nrow(own))) {
      spec <- all_specs(30)[[own$id[i]]]
      age <- if (takes_age(declaration(spec))) spec$parameters
      result <- seeded(do.call(named, c(list(aarset$time), age, B = 99,
                                        method = own$method[i])))
      expected <- seeded(ageing_test(aarset$time, spec, B = 99))
      expect_equal(result[names(result) != "data.name"],
                   expected[names(result) != "data.name"])
      for (name in names(spec$parameters)[is.null(age)]) {
        expect_equal(formals(named)[[name]], spec$parameters[[name]])
      }
    }
  }
})

test_that("a result is an htest that says what was done", {
  result <- seeded(dlttf_test(liver_cancer$days, s = 2.5))
  expect_s3_class(result, "htest")
  expect_equal(result$data.name, "liver_cancer$days")
  expect_equal(result$parameter, c(s = 2.5))
  text <- printed(result)
  expect_match(text, "decreasing Laplace transform")
  expect_match(text, "39 units, 39 failures")
  expect_match(text, "simulated from 99,999 samples \\(standard error")
  expect_match(printed(idmttf_test(aarset$time, B = 99)), "larger `B`")
  expect_match(printed(nbu_test(aarset$time, null = "asymptotic")),
               "large-sample")
})

test_that("the alternative can be named in either way", {
  expect_equal(test_spec("ifr", alternative = "dfr"),
               test_spec("ifr:ahmad", alternative = "dual"))
  expect_equal(test_spec("bathtub", alternative = "bathtub"),
               test_spec("bathtub"))
  spec <- test_spec("dlttf", s = 2, alternative = "ilttf")
  expect_equal(format(spec), "dlttf (s = 2, ilttf)")
  expect_equal(ageing_test(aarset$time, spec, B = 9)$test, spec)
  expect_equal(test_spec(spec, s = 3)$alternative, "dual")
  expect_match(printed(spec), "increasing Laplace")
})

test_that("published forms that depend on the unit get no p-value", {
  for (id in c("ifr", "nbu", "nbuc", "nbue", "hnbue", "dlttf")) {
    expect_refusal(ageing_test(aarset$time, test_spec(id, published = TRUE)),
                   "unit_dependent")
  }
  expect_refusal(test_spec("bfr_t0", t0 = 1, published = TRUE), "bad_argument",
                 "bfr_t0:spacings")
  result <- ageing_test(aarset$time, "nwbue", published = TRUE, B = 9)
  expect_match(result$method, "as published")
})

test_that("results work with broom", {
  skip_if_not_installed("broom")
  result <- idmttf_test(aarset$time, B = 99)
  expect_equal(unname(broom::tidy(result)$estimate), unname(result$estimate))
  profile <- ageing_profile(aarset$time, B = 99)
  expect_equal(broom::tidy(profile), tibble::as_tibble(profile$tests))
  study <- power_study("ifr:ttt", life_distribution("rayleigh"), 10, nsim = 10)
  expect_identical(class(broom::tidy(study))[1], "tbl_df")
  groups <- data.frame(time = aarset$time, half = 1:2)
  expect_equal(nrow(broom::tidy(dmrl_test(time ~ half, data = groups))), 2)
})

test_that("a p-value is called exact only where it is", {
  skip_if_not_installed("survival")
  x <- seeded(rexp(200))
  says <- function(...) printed(ifr_test(..., method = "ttt"))
  expect_match(says(x), "exact p-value")
  expect_match(says(censor_at(x, sort(x)[50])), "exact p-value")
  for (text in c(says(censor_at(x, 0.1)), says(censor_at(x, rev(x) * 3)),
                 says(ceiling(x * 100), rounding = "up"))) {
    expect_match(text, "approximate p-value")
    expect_no_match(text, "exact")
  }
  expect_no_match(says(censor_at(x, 0.1) ~ gl(2, 100)), "exact")
})

test_that("a turning point's print does not claim the shape", {
  rising <- qweibull(ppoints(100), 3)
  expect_match(printed(bathtub_test(rising, B = 99)), "only rises")
  expect_no_match(printed(ifr_test(rising, B = 99)), "only rises")
})

test_that("curves, decisions and fitted laws are tidied", {
  skip_if_not_installed("generics")
  fit <- hazard_curve(aarset$time)
  results <- list(fit, replacement_age(fit, 1, 5),
                  weibull_test(aarset$time, B = 9))
  for (result in results) {
    table <- as.data.frame(result)
    expect_equal(as.data.frame(generics::tidy(result))[names(table)], table)
  }
})

test_that("a rejection points to the classes, with no caution that is amiss", {
  skip_if_not_installed("survival")
  deaths <- with(subset(survival::colon, etype == 2),
                 survival::Surv(time, status))
  towards_ifra <- seeded(ifra_test(deaths, B = 999))
  expect_lt(towards_ifra$p.value, 0.05)
  expect_match(printed(towards_ifra), "ageing_classes()", fixed = TRUE)
  expect_no_match(printed(towards_ifra), "mix of unlike")
  expect_match(printed(seeded(ifr_test(deaths, alternative = "dual", B = 999))),
               "mix of unlike")
  expect_no_match(printed(ifr_test(qexp(ppoints(50)), "ttt")), "ageing_classes")
})
