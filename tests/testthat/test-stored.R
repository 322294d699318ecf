skip_if_not_installed("survival")

is_plain <- function(x) {
  (is.null(x) || is.atomic(x) || is.list(x)) &&
    all(vapply(c(if (is.list(x)) unname(unclass(x)), unname(attributes(x))),
               is_plain, TRUE))
}

test_that("results hold no closure, environment or pointer", {
  expect_true(is_plain(storable_results()))
  expect_false(is_plain(list(structure(1, hidden = sum))))
})

test_that("what each release stored is still tidied", {
  skip_if_not_installed("broom")
  for (file in list.files(test_path("stored"), full.names = TRUE)) {
    stored <- readRDS(file)
    expect_equal(broom::tidy(stored$simulated)$p.value,
                 stored$simulated$p.value)
    expect_equal(broom::tidy(stored$groups)$p.value[2],
                 stored$groups[[2]]$p.value)
    expect_equal(broom::tidy(stored$profile)$p.adjusted,
                 stored$profile$tests$p.adjusted)
    expect_equal(broom::tidy(stored$study)$power, stored$study$power)
  }
})

# What each release itself predicted from its curve, at the ages 20 and 80.
hazards_when_stored <- list("0.2.0" = c(0.01304735, 0.10069199),
                            "0.3.0" = c(0.01204036, 0.02044192),
                            "0.4.0" = c(0.011033733, 0.032109618))
# The limits of survival at 40, as version 0.3.0 or their own gave them.
limits_when_stored <- list("0.2.0" = c(0.3635, 0.6586),
                           "0.3.0" = c(0.3994, 0.6547),
                           "0.4.0" = c(0.4051, 0.6596))

test_that("what each release stored still prints, plots and converts", {
  files <- list.files(test_path("stored"), full.names = TRUE)
  expect_gt(length(files), 0)
  pdf(NULL)
  on.exit(dev.off())
  current <- storable_results()
  for (file in files) {
    stored <- readRDS(file)
    version <- sub(".rds", "", basename(file), fixed = TRUE)
    for (name in names(stored)) {
      result <- stored[[name]]
      expect_output(print(result))
      expect_true(all(names(result) %in% names(current[[name]])))
      if (!is.null(getS3method("plot", class(result)[1], optional = TRUE))) {
        expect_silent(suppressWarnings(plot(result),
                                       "agetest_unanalysed_group"))
      }
    }
    table <- as.data.frame(stored$groups)
    expect_equal(table, as.data.frame(current$groups)[names(table)])
    expect_equal(as.data.frame(stored$groups[2])$p.value, table$p.value[2])
    expect_output(print(summary(stored$profile)), "bathtub")
    if (!is.null(stored$curve)) {
      expect_relative(predict(stored$curve, c(20, 80))$estimate,
                      hazards_when_stored[[version]], 1e-5)
      alive <- predict(stored$curve, 40, "survival")
      expect_relative(c(alive$lower, alive$upper),
                      limits_when_stored[[version]], 0.03)
      again <- replacement_age(stored$curve, 1, c(3, 5))
      expect_equal(again$advice, as.data.frame(stored$decision)$advice)
      expect_equal(again$cost_rate, stored$decision$cost_rate, tolerance = 0.05)
      expect_equal(replacement_age(stored$profile, 1, 5)$cost_rate,
                   current$decision$cost_rate[2])
      expect_output(print(summary(stored$adjusted, 1, 5)), "When to replace")
    }
    expect_equal(quantile(stored$exact_null), quantile(current$exact_null))
    expect_s3_class(
      power_study(stored$spec, stored$laws, 10, nsim = 10, B = 99,
                  censoring = stored$censoring),
      "power_study"
    )
  }
})

test_that("saved curves, forecasts and comparisons give what they gave", {
  stored <- readRDS(test_path("stored", "0.3.0.rds"))
  expect_match(printed(stored$curve), "from version 0.3.0")
  expect_no_match(printed(stored$named_curve), "from version")
  today <- hazard_curve(aarset$time, law = "lognormal")
  for (level in c(0.95, 0.99)) {
    expect_equal(confint(stored$named_curve, level = level),
                 confint(today, level = level), tolerance = 0.01)
  }
  expect_equal(quantile(stored$no_failures, 0.1),
               quantile(storable_results()$no_failures, 0.1))
  fleet <- data.frame(age = 1:3)
  again <- forecast_failures(stored$forecast$curve, 1:2, fleet, TRUE, 50)
  expect_relative(again$estimate, stored$forecast$estimate, 0.01)
  expect_equal(predict(stored$comparison, stored$comparison$by_age$age[50])[3],
               stored$comparison$by_age[50, 3, drop = FALSE],
               ignore_attr = TRUE)
})

test_that("every method takes every stored result, and upgrades it only once", {
  skip_on_cran()
  skip_if_not_installed("broom")
  generics <- list(as.data.frame = as.data.frame, predict = predict,
                   quantile = quantile, confint = confint, nobs = nobs,
                   coef = coef,
                   tidy = broom::tidy, glance = broom::glance)
  for (file in list.files(test_path("stored"), full.names = TRUE)) {
    for (result in readRDS(file)) {
      upgraded <- upgrade(result)
      expect_identical(upgrade(upgraded), upgraded)
      member <- if (is_grouped(result)) analysed(result)[[1]] else result
      methods <- outer(names(generics), class(member), paste, sep = ".")
      is_defined <- rowSums(array(methods %in% ls(asNamespace("agetest")),
                                  dim(methods))) > 0
      for (generic in generics[is_defined]) {
        answer <- function(x) {
          tryCatch(quietly(generic(x)), agetest_error = conditionMessage)
        }
        expect_equal(answer(result), answer(upgraded))
      }
    }
  }
})
