read_ends <- function(...) read_rows(lifetimes_from_dates(...))

start <- as.Date("2010-01-01") + 1:60 * 20
end <- start + round(qweibull(ppoints(60), 3, 2000))

test_that("a date may give only its month or its year", {
  spellings <- list(
    `%Y%m` = c(202001, 201912, 202103, 202001),
    `%m%Y` = c(12020, 122019, 32021, 12020),
    `%Y-%m` = c("2020-01", "2019-12", "2021-03", "2020-01"),
    `%b %Y` = c("Jan 2020", "Dec 2019", "Mar 2021", "Jan 2020"),
    `%m/%Y` = c("1/2020", "12/2019", "03/2021", "01/2020")
  )
  for (format in names(spellings)) {
    x <- spellings[[format]]
    # From mid-month to mid-month, give or take half of 31 days.
    expected <- data.frame(lower = c(425, 31) - 15.5, upper = c(425, 31) + 15.5)
    expect_equal(read_ends(x[1:2], x[3:4], format = format)[2:3], expected)
    if (is.character(x)) expect_equal(read_ends(x[1:2], x[3:4])[2:3], expected)
  }
  years <- read_ends(c(2001, 2005, 2001), c(2003, 2005, NA), as_of = 2006,
                     format = "%Y")
  expect_equal(years$lower, c(730 - 182.5, 0, 2190 - 182.5))
  expect_equal(years$upper, c(730 + 182.5, 182.5, Inf))
  expect_equal(read_ends(c(190131, 50131), c(190301, 50301),
                         format = "%y%m%d")$upper,
               c(29, 29))
  expect_equal(read_ends("2020-03-28", "2020-03")[2:3],
               data.frame(lower = 0, upper = 4))
  expect_refusal(read_ends(202001, 202103), "bad_date", "%Y%m")
  expect_refusal(read_ends(202001, 44256, format = "%Y%m"), "bad_date", "44256")
})

test_that("months give the law that the days would", {
  set.seed(1)
  start <- as.Date("2010-01-01") + sample(3000, 4000, TRUE)
  end <- start + rweibull(4000, 1.5, 300)
  shape <- function(...) {
    coef(hazard_curve(lifetimes_from_dates(...), law = "weibull"))
  }
  # Half a standard error of the shape is 0.6%.
  expect_relative(shape(format(start, "%Y-%m"), format(end, "%Y-%m")),
                  shape(start, end), 0.012)
})

test_that("placeholders are refused, and true dates on those days are not", {
  for (day in c("1800-01-01", "1899-12-30", "1900-01-01", "1970-01-01",
                "1001-05-05")) {
    expect_refusal(read_ends(replace(start, 3:7, day), end), "bad_date",
                   paste0("`start` .*", day, "\" in row 3"))
  }
  for (day in c("9999-01-01", "2099-12-31")) {
    ends <- replace(end, 3:7, day)
    expect_refusal(read_ends(start, ends), "bad_date", "`end` blank")
    expect_equal(quietly(read_ends(start, ends,
                                   as_of = "2025-01-01"))$in_service,
                 1:60 %in% 3:7)
  }
  old <- start - 15000
  expect_silent(read_ends(replace(old, 3, "1970-01-01"), end))
  expect_refusal(read_ends(replace(old, 3:7, "1970-01-01"), end), "bad_date")
  expect_silent(read_ends(paste0(1:9 * 10 + 1890,
                                 "-01-01"), rep("2000-05-05", 9)))
  expect_silent(read_ends(start, end, records_from = "1900-01-01"))
  expect_warning(read_ends(start, replace(end, 9, "2105-03-03")), "row 9",
                 class = "agetest_stray_date")
  expect_refusal(lifetimes_from_repairs(1:60, end, end + 9, installed =
                                          replace(start, 2, "1900-01-01")),
                 "bad_date")
})

test_that("R's count of days is not taken for a spreadsheet's", {
  days <- ifelse(end < "2016-01-01", end, NA)
  expect_refusal(read_ends(start, days, as_of = "2016-01-01"), "bad_date",
                 "ifelse")
  expect_refusal(read_ends(as.double(start), days, as_of = "2016-01-01",
                           format = "excel"), "bad_date", "ifelse")
})

test_that("serial numbers may count from 1904", {
  open <- replace(end, end > "2016-01-01", NA)
  serial <- function(dates) as.double(dates - as.Date("1904-01-01"))
  read <- function(...) {
    lifetimes_from_dates(serial(start), serial(open), as_of = "2016-01-01", ...)
  }
  expect_equal(read_rows(read(format = "excel1904")),
               read_ends(start, open, as_of = "2016-01-01"))
  expect_warning(wrong <- read(), "excel1904", class = "agetest_date_origin")
  expect_match(printed(wrong), "counted from 1900")
  expect_silent(read(format = "excel"))
})

test_that("a failure on the first day of the records counts", {
  rows <- read_ends(rep("2000-01-01", 3),
                    c("2000-01-10", "2000-01-11", "2000-01-12"),
                    records_from = "2000-01-11")
  expect_equal(rows[1:3],
               data.frame(entry = c(9.5, 10), lower = 10:11, upper = 10:11))
  months <- read_ends(rep("2000-01-01", 2), c("2000-05", "2000-06"),
                      records_from = "2000-06-01")
  expect_equal(unlist(months[1:3]), c(entry = 152, lower = 152, upper = 182))
})

test_that("a register in any spelling reads the same, or names the cause", {
  writers <- c(
    lapply(c("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y%m%d",
             "%d %b %Y",
             "%B %d, %Y", "%d/%m/%y", "%Y-%m-%d 00:00:00", "%y%m%d", "%d%m%Y"),
           function(style) function(dates) format(dates, style)),
    identity, as.double, function(dates) as.double(dates) + 25569,
    function(dates) as.double(format(dates, "%Y%m%d")),
    function(dates) as.double(format(dates, "%y%m%d")),
    function(dates) as.POSIXct(format(dates), tz = "Asia/Tokyo"),
    function(dates) chartr("012", "\uff10\uff11\uff12", format(dates))
  )
  codes <- list(c("F", "f", " F", "\uff26"), c("F", "Failed"),
                c("1", "1.0", "1,0"),
                c("Y", "yes"), c("Failed", "FAILED", "Failed."),
                c("yes", "TRUE"))
  set.seed(1)
  outcomes <- replicate(300, {
    start <- as.Date("2003-01-01") + sample(5000, 25)
    end <- start + sample(3000, 25)
    end[end > "2020-06-30"] <- NA
    is_failed <- !is.na(end) & runif(25) < 0.8
    own <- sample(codes, 1)[[1]]
    status <- replace(rep("0", 25), is_failed,
                      sample(own, sum(is_failed), TRUE))
    write <- sample(writers, 1)[[1]]
    ends <- write(end)
    if (is.character(ends)) {
      ends[is.na(ends)] <- sample(c("", "-", "0000-00-00", "9999-12-31"), 1)
    }
    tryCatch({
      rows <- read_ends(write(start), ends, status, own[1], "2020-06-30")
      ages <- as.double(replace(end, is.na(end), "2020-06-30") - start)
      if (identical(rows$lower, ages) &&
            identical(rows$upper < Inf, is_failed)) "same" else
        "misread"
    }, agetest_error = function(fault) "told",
             agetest_warning = function(fault) "told")
  })
  expect_equal(sum(outcomes == "misread"), 0)
  expect_gt(sum(outcomes == "same"), 50)
})
