# From 25 March 2019 to 3 April 2020 is 366 + 9 days.
days_between <- function(start, end, ...) {
  read_rows(lifetimes_from_dates(start, end, ...))$lower
}

register <- data.frame(
  installed = c("2000-01-01", "2000-01-01", "2000-01-11", "2000-01-21",
                "2000-01-01", "2000-01-06", ""),
  removed = c("2000-01-26", "-", "2000-01-15", " ", "2000-01-04", "9999-12-31",
              ""),
  reason = c("Failed", "", "sold", "", "Failed", "In service", "")
)

read_register <- function(d = register, as_of = "2000-01-31", ...) {
  lifetimes_from_dates(d$installed, d$removed, d$reason, "failed", as_of, ...)
}

test_that("a register gives the rows worked out by hand", {
  x <- read_register(records_from = "2000-01-08")
  expect_equal(read_rows(x), data.frame(
    entry = c(7, 7, 0, 0, 2), lower = c(25, 30, 4, 10, 25),
    upper = c(25, Inf, Inf, Inf, Inf), count = 1,
    in_service = c(FALSE, TRUE, FALSE, TRUE, TRUE)
  ))
  expect_match(printed(x), paste0("5 units.*days.*In service +3.*Retired +1 +",
                                  "\"sold\".*Missing +2.*1 row ended before"))
  expect_equal(read_rows(read_register(unit = "years"))$lower[1], 25 / 365.25)
  expect_equal(
    read_rows(with(register[1:2, ], lifetimes_from_dates(
      installed, removed, as_of = c("2000-02-01", "2000-02-02")
    )))[c("lower", "upper")],
    data.frame(lower = c(25, 32), upper = c(25, Inf))
  )
})

test_that("a register without blank ends can still tell who is in service", {
  d <- register[c(1, 3, 4), ]
  d[3, 2:3] <- c("2000-01-31", "Running")
  expect_equal(read_rows(read_register(d))$in_service, c(FALSE, FALSE, TRUE))
  x <- lifetimes_from_dates(d$installed, d$removed, d$reason, "Failed")
  expect_null(read_rows(x)$in_service)
})

test_that("impossible rows are refused with their numbers", {
  changed <- function(row, column, value) {
    register[row, column] <- value
    read_register(register)
  }
  expect_refusal(changed(3, "removed", "2000-01-10"), "bad_date",
                 "before `start` in row 3")
  expect_refusal(changed(c(2, 4), "installed", "2000-02-01"), "bad_date",
                 "after `as_of` in rows 2 and 4")
  expect_refusal(changed(2, "reason", "FAILED"), "bad_date", "blank in row 2")
  expect_refusal(changed(1, "removed", "2000-02-30"), "bad_date",
                 "\"2000-02-30\" in row 1")
  expect_refusal(with(register[-6, ], lifetimes_from_dates(installed, removed)),
                 "bad_argument", "`as_of` is missing.*rows 2 and 4")
  expect_refusal(read_register(records_from = "2001-01-01"), "bad_date")
  expect_refusal(read_register(as_of = NA), "bad_date", "`as_of` is blank")
  expect_warning(x <- changed(1, "removed", "2000-03-01"), "row 1",
                 class = "agetest_after_as_of")
  expect_equal(format(x[1]), "30+")
  twice <- register[c(1, 3, 3, 3), ]
  twice$removed[4] <- ""
  expect_warning(read_register(twice), "\"sold\" in row 4",
                 class = "agetest_undated_end")
})

test_that("dates are read in the usual spellings", {
  spellings <- list(
    c("2019-03-25", "2020-04-03"), c("2019/3/25", " 2020.04.03 "),
    c("20190325", "20200403"), c(20190325, 20200403),
    c("25/03/2019", "03/04/2020"), c("3/25/2019", "4/3/2020"),
    c("25.03.2019", "3-4-2020"), c("25 Mar 2019", "03-APR-2020"),
    c("March 25th, 2019", "Fri, 3 April 2020"), c("25MAR2019", "2020-Apr-03"),
    c("2019-03-25T00:00:00Z", "2020-04-03 02:00+02:00"),
    c("3/25/2019 12:00:00 AM", "4/3/2020 0:00"),
    c(43549, 43924), c("43549", "2020-04-03"),
    factor(c("2019-03-25", "2020-04-03")),
    as.Date(c("2019-03-25", "2020-04-03")),
    as.POSIXct(c("2019-03-25", "2020-04-03"), tz = "Europe/London"),
    as.POSIXlt(c("2019-03-25", "2020-04-03"), tz = "Pacific/Auckland")
  )
  for (x in spellings) {
    expect_identical(days_between(x[1], x[2]), 375)
    expect_identical(days_between(x[1], NA, as_of = "2020-04-03"), 375)
  }
})

test_that("times of day are kept, across a change of the clocks", {
  start <- as.POSIXct("2021-03-27 12:00", tz = "Europe/London")
  expect_equal(days_between(start, "2021-03-28 1:30 pm", unit = "hours"), 24.5)
  expect_equal(days_between("2021-03-27", "2021-03-28 18:00",
                            as_of = "2021-03-28"), 1.75)
})

test_that("a date that could mean two days asks for `format`", {
  expect_refusal(days_between("01/02/2020", "03/04/2020"), "ambiguous_date",
                 "day and month.*\"01/02/2020\" in row 1.*`format")
  expect_equal(days_between("01/02/2020", "03/04/2020", format = "%d/%m/%Y"),
               62)
  expect_equal(days_between("01/02/2020", "3.4.2020", format = "%m/%d/%Y",
                            as_of = "2021-01-01"), 62)
  expect_refusal(days_between("2020-01-01", NA, as_of = "03/04/2020"),
                 "ambiguous_date", "`as_of`")
  expect_refusal(days_between("25/03/2019", "04/23/2020"), "ambiguous_date",
                 "two ways")
  expect_refusal(days_between("25/03/2019", "26/03/2019", format = "%m/%d/%Y"),
                 "bad_date", "row 1")
  for (format in list(NULL, "%d/%m/%Y")) {
    expect_refusal(days_between("25/03/19", "03/04/20", format = format),
                   "ambiguous_date", "two-digit years")
  }
  expect_equal(days_between("25/03/2019", "03/04/20", format = "%d/%m/%y"), 375)
  expect_refusal(days_between("25/03/65", NA, as_of = "2020-01-01",
                              format = "%d/%m/%y"), "bad_date", "`format`")
})

test_that("numbers that may not be dates are refused", {
  expect_refusal(days_between(1985, 2003), "bad_date", "years or ages")
  expect_refusal(days_between(17980, 18355), "bad_date", "\"excel\"")
  expect_equal(days_between(17980, 18355, format = "excel"), 375)
  expect_refusal(days_between(43549, NA, as_of = 2025), "bad_date", "`as_of`")
  # 43558 is 3 April 2019, which may have been typed for 4 March.
  expect_refusal(days_between(c("43558", "25/03/2019"), "2020-04-03"),
                 "ambiguous_date", "swapped")
})

test_that("`in_service` stays with its rows", {
  set.seed(1)
  start <- as.Date("2020-01-01") + sample(60, 400, TRUE)
  end <- start + sample(90, 400, TRUE)
  as_of <- as.Date("2020-03-15")
  end[end > as_of] <- NA
  reason <- ifelse(is.na(end), "", sample(c("a", "b", "sold"), 400, TRUE))
  x <- lifetimes_from_dates(start, end, reason, c("a", "b"), as_of,
                            records_from = "2020-01-20")
  observed <- observed_of(x, cause = "a")$sample
  expect_equal(observed$units, sum(!is.na(x)))
  expect_equal(sort(with(observed, rep(lower, count * in_service))),
               sort(as.double(as_of - start[is.na(end)])))
})
