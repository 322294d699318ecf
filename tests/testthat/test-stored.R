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
                            "0.3.0" = c(0.01204036, 0.02044192))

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
      width <- function(curve) {
        with(predict(curve, 40, "survival"), upper - lower)
      }
      expect_relative(width(stored$curve), width(current$curve), 0.25)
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
