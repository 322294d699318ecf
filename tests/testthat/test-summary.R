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
  row <- subset(as.data.frame(page), quantity == "Failures to come")
  expect_equal(row$horizon, 5)
  expect_relative(row$estimate, sum(life > 60) * chance, 0.05)
  expect_true(row$extrapolated)
  complete <- ageing_profile(life[1:30 * 20], B = 99)
  expect_null(expect_silent(summary(complete))$forecast)
  expect_warning(summary(complete, horizon = 1), class = "agetest_no_fleet")
})

test_that("a summary says which law the data prefer", {
  expect_equal(page$preferred_law, "Weibull")
  says <- function(aic, fits) {
    law <- c("exponential", "Weibull", "lognormal")
    describe_preference(data.frame(law, AIC = aic, fits))
  }
  expect_equal(says(c(30, 20, 10), TRUE), "The data prefer the lognormal law.")
  expect_match(says(c(30, 11, 10), TRUE), "between the lognormal and Weibull")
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
  expect_equal(as.data.frame(halves)$group, rep(names(halves), each = 3))
})

test_that("a summary renders as Markdown", {
  skip_if_not_installed("knitr")
  text <- knitr::knit_print(page)
  expect_s3_class(text, "knit_asis")
  expect_match(text, "**How the units age.** The hazard rises", fixed = TRUE)
  expect_match(text, "\n\n|Law ", fixed = TRUE)
  expect_equal(as_markdown("a$b_c < `$d`"), "a\\$b\\_c \\< `$d`")
})
