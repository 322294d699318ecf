hours <- c(12.3, 45.1, 7.7, 88.9, 23.4, 61.2, 34.8)

ttt <- function(...) ifr_test(..., method = "ttt")

test_that("every form of complete data gives one answer", {
  expected <- ttt(hours)$p.value
  frame <- data.frame(hours)
  forms <- list(frame, matrix(hours), setNames(hours, letters[1:7]),
                as.difftime(hours, units = "hours"), I(hours), ts(hours))
  for (x in forms) expect_identical(ttt(x)$p.value, expected)
  expect_identical(ttt(hours ~ 1, data = frame)$p.value, expected)
  expect_identical(ttt(hours ~ 1)$p.value, expected)
})

test_that("missing values are dropped and counted", {
  result <- ttt(c(NA, hours, NaN))
  expect_identical(result$p.value, ttt(hours)$p.value)
  expect_equal(result[c("units", "missing")], list(units = 7, missing = 2))
  expect_match(printed(result), "2 missing values dropped")
})

test_that("bad times are refused with their positions", {
  expect_refusal(dlttf_test(darwin$difference), "negative_time",
                 "-67 at position 2 and -48 at position 15")
  expect_refusal(ttt(c(NA, 1, Inf, 3)), "infinite_time", "Inf at position 3")
  expect_refusal(ttt(-(1:9)), "negative_time", "and 6 more")
  expect_refusal(ttt(c(0, 0, 0)), "all_zero")
  expect_refusal(ttt(c(1, 2, NA)), "too_few_failures", "at least 3")
  expect_refusal(ttt(numeric()), "too_few_failures")
  expect_refusal(ifr_test(hours[1:3], "ahmad_1975"), "too_few_failures",
                 "at least 4")
})

test_that("a zero lies below the recording step, or far below all times", {
  expect_equal(rows_of(c(hours, 0, 0))[1, ],
               data.frame(entry = 0, lower = 0, upper = 0.1, count = 2))
  expect_equal(rows_of(c(sqrt(hours), 0))$upper[1], sqrt(7.7) / 1000)
  skip_if_not_installed("survival")
  for (spec in all_specs(30)[names(all_specs()) != "bfr_t0:spacings"]) {
    expect_equal(ageing_statistic(c(hours, 0), spec),
                 ageing_statistic(between(c(hours, 0), c(hours, 0.1)), spec))
  }
  expect_gt(ageing_statistic(c(hours, 0), "bfr_t0:spacings", t0 = 30)^2, 0)
})

test_that("nothing is coerced to numbers", {
  expect_refusal(ttt(c("1", "2", "3")), "bad_type", "as.numeric\\(x\\)")
  expect_refusal(ttt(c("1,5", "2,5", "3")), "bad_type", "decimal commas")
  expect_refusal(ttt(factor(hours)), "bad_type", "as.character")
  expect_refusal(ttt(hours > 20), "bad_type", "logical")
  expect_refusal(ttt(as.Date("2020-01-01") + 1:5), "bad_type", "dates")
  expect_refusal(ttt(as.POSIXct("2020-01-01") + 1:5), "bad_type", "dates")
  expect_refusal(ttt(table(c(1, 1, 2, 3))), "bad_type", "table")
  expect_refusal(ttt(as.list(hours)), "bad_type")
  expect_refusal(ttt(NULL), "bad_type")
  expect_refusal(ttt(cbind(hours, 1)), "bad_type", "one column")
  expect_refusal(ttt(data.frame(hours, status = 1)), "bad_type", "one column")
})

test_that("a misspelt or misplaced argument is an error", {
  expect_refusal(ifr_test(hours, alternatve = "dfr"), "unknown_argument",
                 "Did you mean `alternative`")
  expect_refusal(ageing_test(hours, "nbu", s = 2), "unknown_argument")
  expect_refusal(ageing_test(hours, "dlttf", 2), "unknown_argument")
  expect_refusal(ageing_profile(hours, levle = 0.9), "unknown_argument")
  expect_refusal(ageing_test(hours, "ifr:tt"), "unknown_test", "ifr:ttt")
  expect_refusal(ifra_test(hours, b = 0.5, method = "kochar"),
                 "unknown_argument", "`b`")
  expect_refusal(ifr_test(hours, alternative = "nwu"), "bad_argument", "dfr")
  expect_refusal(ifr_test(hours, data = aarset), "bad_argument", "formula")
  expect_refusal(ifr_test(time ~ 1, aarset), "bad_argument", "data = ")
  expect_refusal(ageing_profile(time ~ 1, aarset), "unknown_argument",
                 "data = ")
  expect_refusal(exponential_test(hours, alternative = "dual"), "bad_argument")
  expect_refusal(idmrl_test(hours), "bad_argument", "`tau` is required")
  expect_refusal(ifr_test(), "bad_argument", "`x` is missing")
})

test_that("arguments out of range are refused", {
  for (B in list(0, 10.5, NA, "99", c(9, 99))) {
    expect_refusal(nbu_test(hours, B = B), "bad_argument", "`B`")
  }
  expect_refusal(dlttf_test(hours, s = 0), "bad_argument", "`s`")
  expect_refusal(nwbue_test(hours, r = 1), "bad_argument", "`r`")
  expect_refusal(ifra_test(hours, b = 1), "bad_argument", "`b`")
  expect_refusal(nbu_test(hours, threads = 0), "bad_argument", "`threads`")
  expect_refusal(nbu_test(hours, null = "normal"), "bad_argument", "`null`")
})

test_that("a formula takes data, subset and na.action", {
  frame <- data.frame(time = c(hours, NA, 2 * hours + 0.05),
                      site = rep(c("a", "b"), c(8, 7)))
  wanted <- "a"
  result <- ifr_test(time ~ 1, "ttt", data = frame, subset = site == wanted)
  expect_identical(result$p.value, ttt(hours)$p.value)
  expect_equal(result$missing, 1)
  expect_equal(ttt(time ~ 1, data = frame, subset = -(1:8))$units, 7)
  expect_equal(ttt(time ~ 1, data = frame, na.action = na.omit)$missing, 1)
  expect_error(ttt(time ~ 1, data = frame, na.action = na.fail), "missing")
  expect_refusal(ttt(time ~ 1, data = frame, subset = c(TRUE, FALSE)),
                 "bad_argument", "`subset`")
  expect_refusal(ttt(time ~ 1, data = frame, subset = 1 * (site == "a")),
                 "bad_argument", "`subset`")
  expect_s3_class(ttt(time ~ . - site, data = frame), "htest")
  expect_refusal(ttt(~time, data = frame), "bad_argument", "left")
  frame$time[10] <- -1
  expect_refusal(ttt(time ~ site, data = frame), "negative_time",
                 "group site = b.*position 10")
})

test_that("groups are tested one by one", {
  frame <- data.frame(time = c(hours, NA, hours^2, 5),
                      site = c(rep(c("a", "b"), c(8, 7)), NA), shift = 1)
  groups <- ttt(time ~ site, data = frame)
  table <- as.data.frame(groups)
  expect_equal(table$group, c("site = a", "site = b"))
  expect_equal(table$p.value, c(ttt(hours)$p.value, ttt(hours^2)$p.value))
  expect_equal(table$missing, c(1, 0))
  expect_match(printed(groups), "1 row dropped for a missing group")
  expect_named(ttt(time ~ site + shift, data = frame),
               c("site = a, shift = 1", "site = b, shift = 1"))
  expect_named(ageing_statistic(time ~ site, "nbu", data = frame), table$group)
})

test_that("the data sets are as documented", {
  skip_if_not_installed("boot")
  expect_equal(darwin$difference, boot::darwin$y)
  expect_equal(sum(aarset$time), 2284.3)
  expect_equal(dim(liver_cancer), c(39, 1))
})

test_that("the option na.action is followed", {
  frame <- data.frame(time = c(hours, NA))
  run <- function(...) ttt(time ~ 1, data = frame, ...)
  expect_error(with_options(run(), na.action = "na.fail"), "missing values")
  expect_equal(
    with_options(run(na.action = na.omit), na.action = "na.fail")$missing, 1
  )
  expect_equal(run(na.action = function(d) d[-1, , drop = FALSE])$missing, 2)
})

test_that("weights are found in the data, or where the caller has them", {
  formula <- time ~ 1
  n <- rep(1, 7)
  run <- function(n) ttt(formula, data = data.frame(time = hours), weights = n)
  expect_equal(suppressWarnings(run(rep(2, 7)))$units, 14)
  expect_equal(ttt(formula, data = data.frame(time = hours, n = c(0, n[-1])),
                   weights = n)$units, 6)
})

test_that("units of time are kept and converted", {
  skip_if_not_installed("survival")
  Surv <- survival::Surv # nolint: object_name_linter.
  frame <- data.frame(from = as.difftime(c(0, 0, 0, 1, 0, 2, 1),
                                         units = "days"),
                      to = as.difftime(hours, units = "hours"), failed = TRUE)
  result <- idmrl_test(Surv(from, to, failed) ~ 1, data = frame, B = 9,
                       tau = as.difftime(2, units = "days"), subset = to > from)
  expect_equal(result$time_unit, "hours")
  expect_equal(result$parameter, c(tau = 48))
  expect_equal(rows_of(Surv(from, to, failed) ~ 1, data = frame[-6, ])$entry,
               c(0, 0, 0, 0, 24, 24))
  # Hmisc's way to give a unit.
  days <- structure(hours, units = "Day")
  week <- as.difftime(1, units = "weeks")
  for (x in list(days, Surv(days, rep(1, 7)))) {
    expect_equal(idmrl_test(x, 4 * week, B = 9)$parameter, c(tau = 28))
  }
  expect_refusal(idmrl_test(structure(hours, units = "Month"), week),
                 "bad_argument", "\"Month\"")
})
