clean <- readLines(system.file("extdata", "sheet-orders.csv",
                               package = "agetest"))

read_orders <- function(lines, ...) {
  orders <- utils::read.csv(text = lines)
  log <- lifetimes_from_repairs(orders$Machine, orders$Failed, "2025-12-31",
                                "2016-01-01", orders$Installed, ...)
  observed <- observe_repairs(samples_of(log)[[1]], 0)
  systems <- observed$systems
  rows <- data.frame(lapply(systems[c("name", "from", "to")], `[`,
                            observed$repairs$system),
                     age = observed$repairs$age)
  rows[-1] <- rows[-1] * observed$scale
  list(systems = sort(systems$name),
       rows = data.frame(rows[order(rows$name, rows$age), ], row.names = NULL))
}

test_that("a log of dates gives the ages that plain R gives", {
  orders <- utils::read.csv(text = clean)
  days <- function(date) {
    as.double(as.Date(date, tryFormats = c("%d/%m/%Y", "%Y-%m-%d")) -
                as.Date(orders$Installed, "%d/%m/%Y"))
  }
  rows <- na.omit(data.frame(name = orders$Machine,
                             from = pmax(days("2016-01-01"), 0),
                             to = days("2025-12-31"),
                             age = days(orders$Failed)))
  expect_equal(read_orders(clean)$rows, rows[order(rows$name, rows$age), ],
               ignore_attr = TRUE)
  expect_length(read_orders(clean)$systems, 24)
})

test_that("a log saved in another way gives the same rows", {
  date <- "([0-9]{2})/([0-9]{2})/([0-9]{4})"
  saved <- list(
    gsub(date, "\\3-\\2-\\1", clean), gsub(date, "\\2/\\1/\\3", clean),
    append(clean, c(",,", ""), 40), gsub("^K", " K", clean),
    c(clean[1], rev(clean[-1])), sub(",$", ",-", clean)
  )
  for (lines in saved) expect_equal(read_orders(lines), read_orders(clean))
  expect_warning(read_orders(replace(clean, 9, tolower(clean[9]))),
                 class = "agetest_similar_groups")
})

test_that("a failure on the first or the last day is within the watch", {
  log <- lifetimes_from_repairs(1, c("2020-03-01 08:00", "2020-03-10 18:00"),
                                "2020-03-10", "2020-03-01", "2020-01-01")
  expect_equal(log[, "upper"], c(60 + 1 / 3, 69.75))
  expect_equal(log[1, "to"], c(to = 70), tolerance = 1e-6)
})

test_that("a log that cannot be right names the row", {
  refused <- function(words, system = c("a", "a", "b"), time = c(1, 2, NA),
                      to = 5, ...) {
    expect_error(lifetimes_from_repairs(system, time, to, ...), words,
                 class = "agetest_error")
  }
  refused("after its system's `to` in row 2", time = c(1, 6, NA))
  refused("before its system was watched in row 1", from = 1.5)
  refused("`to` must be the same .* row 2", to = c(5, 6, 5))
  refused("`to` is blank for the system in row 3", to = c(5, NA, NA))
  refused("`system` is blank for the failure in row 2", c("a", "", "b"))
  refused("ends, at `to`, before it begins in row 3", from = c(0, 0, 7))
  refused("Dates need `installed`", time = Sys.Date() + 1:3)
  expect_refusal(lifetimes_from_repairs(1:3, 1:3), "bad_argument", "`to`")
  expect_warning(lifetimes_from_repairs(1:3, 4:6, 4:6),
                 class = "agetest_no_ends")
})

test_that("no system is lost through what varies within it", {
  orders <- data.frame(system = c(1, 1, 2, 2, 3), time = c(1, 2, 3, 4, NA),
                       part = c("seal", "rod", "seal", "seal", NA),
                       site = c(1, 1, 2, 2, 2))
  orders$log <- lifetimes_from_repairs(orders$system, orders$time, 5)
  fit <- function(...) hazard_curve(..., data = orders, law = "exponential")
  expect_refusal(fit(log ~ part), "bad_argument", "`part` .* row 2")
  expect_refusal(fit(log ~ 1, adjust = ~ part), "bad_argument", "`part`")
  expect_refusal(hazard_curve(log ~ 1, data = orders,
                              subset = part %in% "seal"),
                 "bad_argument", "blank the others")
  expect_refusal(fit(log ~ 1, weights = 1:5), "bad_argument", "`weights`")
  expect_equal(coef(fit(log ~ site))$estimate, c(2 / 5, 2 / 10))
  expect_warning(hazard_curve(orders$log[-1], law = "exponential"), "system 1",
                 class = "agetest_partial_log")
  expect_silent(hazard_curve(orders$log[3:5], law = "exponential"))
  expect_refusal(c(orders$log, lifetimes(1:3)), "bad_argument", "rbind")
})
