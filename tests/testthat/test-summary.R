skip_if_not_installed("survival")

# Weibull lives of shape 3, of which a fifth have ended.
life <- qweibull(ppoints(600), 3, 100)
fleet <- seeded(ageing_profile(censor_at(life, 60), B = 199))
page <- summary(fleet, cost_planned = 1, cost_failure = 20)

test_that("lives beyond the data are given, and marked", {
  table <- as.data.frame(page)
  lives <- table[match(c("B10 life", "Median life"), table$quantity), ]
  expect_relative(lives$estimate, qweibull(c(0.1, 0.5), 3, 100), 0.05)
  expect_equal(lives$extrapolated, c(FALSE, TRUE))
  expect_match(printed(page), "Median life +[0-9.]+ \\([^)]*\\), extrapolated")
  expect_equal(table$estimate[table$quantity == "Replacement age"],
               replacement_age(fleet, 1, 20)$age)
})

test_that("a summary forecasts the failures of the units in service", {
  # Each of the survivors is aged 60, and the default horizon is 5.
  chance <- 1 - exp((60 / 100)^3 - (65 / 100)^3)
  row <- subset(as.data.frame(summary(fleet)), quantity == "Failures to come")
  expect_equal(row$horizon, 5)
  expect_relative(row$estimate, sum(life > 60) * chance, 0.05)
  expect_true(row$extrapolated)
  complete <- ageing_profile(life[1:30 * 20], B = 99)
  expect_null(expect_silent(summary(complete))$forecast)
  expect_warning(summary(complete, horizon = 1), class = "agetest_no_fleet")
})

test_that("a summary's forecast is for the policy that it advises", {
  expect_equal(page$forecast[c("replace_at", "renew")],
               list(replace_at = page$decision$age, renew = TRUE))
  expect_equal(page$overdue, sum(life > 60))
  expect_match(printed(page), "Overdue +483 of the 483 units")
  other <- summary(fleet, 1, 20, discount = 0.05, until_age = 25)
  expect_equal(other$decision$age,
               replacement_age(fleet, 1, 20, discount = 0.05)$age)
  expect_equal(other$forecast[c("estimate", "replace_at", "until_age")],
               list(estimate = 0, replace_at = Inf, until_age = 25))
  expect_refusal(summary(fleet, discount = 0.05), "bad_argument",
                 "cost_planned")
})

test_that("a summary has the mean life, and ranks every law", {
  complete <- qgamma(ppoints(2500), 2.5)
  own <- summary(seeded(ageing_profile(complete, B = 99)))
  expect_relative(own$mean_life$estimate, 2.5, 0.01)
  expect_match(printed(own), "Mean life +2.5.*prefer the gamma law")
  laws <- own$laws[!own$laws$cure, ]
  expect_lt(max(abs(laws$AIC - vapply(names(fitted_laws), function(law) {
    AIC(hazard_curve(complete, law = law))
  }, 0))), 0.01)
  expect_true(laws$fits[laws$law == "gamma"])

  cured <- censor_at(c(qweibull(ppoints(200), 2), rep(Inf, 200)), 5)
  own <- summary(seeded(ageing_profile(cured, B = 99)))
  expect_equal(own$preferred_law, "Weibull with a cured share")
  expect_match(printed(own),
               "Weibull, cured 0.5 +shape 2.01, scale 1 [^a-z]*passes")
  expect_match(printed(summary(seeded(ageing_profile(aarset$time, B = 99)))),
               "None of the laws fits. The Gompertz comes closest")
})

test_that("a summary says which law the data prefer", {
  expect_equal(page$preferred_law, "Weibull")
  says <- function(aic, fits) {
    law <- c("exponential", "Weibull", "lognormal")
    describe_preference(data.frame(law, AIC = aic, fits))
  }
  expect_equal(says(c(30, 20, 10), TRUE), "The data prefer the lognormal law.")
  expect_match(says(c(30, 11, 10), TRUE), "laws: lognormal and Weibull")
  expect_match(says(c(30, 20, 10), FALSE), "None of the laws fits")
  expect_match(says(c(30, 20, 10), c(FALSE, TRUE, FALSE)), "but is ruled out")
  expect_match(says(c(30, NA, NA), c(TRUE, NA, NA)), "Too few")
})

test_that("the page has the verdict, the numbers and the figures", {
  for (inches in list(c(7, 5), c(8.3, 11.7), c(4, 3))) {
    drawing <- drawing_of(page, inches = inches)
    expect_length(drawn(drawing, "plot_new"), 4)
    expect_match(drawn_text(drawing), "hazard rises.*B10 life.*Expect.*repl")
  }
  expect_equal(drawn_points(drawing, "p")[[2]],
               list(x = page$lives$estimate[1], y = 0.9))
  halves <- summary(ageing_profile(life[1:80] ~ gl(2, 1, 80), B = 99))
  expect_match(drawn_text(drawing_of(halves, main = "Pumps")), "Pumps, gl.* 2")
  expect_equal(as.data.frame(halves)$group, rep(names(halves), each = 4))
})

test_that("a summary renders as Markdown", {
  skip_if_not_installed("knitr")
  text <- knitr::knit_print(page)
  expect_s3_class(text, "knit_asis")
  expect_match(text, "**How the units age.** The hazard rises", fixed = TRUE)
  expect_match(text, "\n\n|Law ", fixed = TRUE)
  expect_equal(as_markdown("a$b_c < `$d`"), "a\\$b\\_c \\< `$d`")
})
