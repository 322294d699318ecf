ages <- c(12.3, 45.1, 7.7, 88.9, 23.4, 61.2, 34.8, 52.6)
broke <- c(TRUE, TRUE, FALSE, TRUE, TRUE, FALSE, TRUE, TRUE)
state <- ifelse(broke, "Failed", "Running")
plain <- lifetimes(ages, broke)

test_that("a status is read however it is spelt", {
  expected <- data.frame(entry = 0, lower = ages,
                         upper = ifelse(broke, ages, Inf), count = 1)
  untidy <- c("failed", " FAILED", "running ", "Failed\u00a0", "Failed",
              "Sold", "Failed", "fAiled")
  labelled <- structure(2 - broke, labels = c(Failed = 1, Running = 2))
  for (x in list(plain, lifetimes(ages, as.integer(broke)),
                 lifetimes(ages, untidy, failed = "Failed"),
                 lifetimes(ages, factor(untidy), failed = " failed"),
                 lifetimes(ages, 1 + broke, failed = 2),
                 lifetimes(ages, !broke, failed = 0),
                 lifetimes(ages, labelled, failed = "failed"),
                 lifetimes(ages, labelled, failed = 1),
                 lifetimes(ages, ifelse(broke, "x", "-"), failed = "X"))) {
    expect_equal(read_rows(x), expected)
  }
})

test_that("a status that could be misread is refused", {
  expect_refusal(lifetimes(ages, state), "bad_status",
                 "\"Failed\" \\(6\\) and \"Running\" \\(2\\)")
  expect_refusal(lifetimes(ages, 1 + broke), "bad_status", "`failed`")
  expect_refusal(lifetimes(ages, state, c("Failed", "Broken")), "bad_status",
                 "\"Broken\", which matches no")
  censored <- !broke
  expect_refusal(lifetimes(ages, censored), "bad_status", "failed = FALSE")
  expect_refusal(lifetimes(ages, failed = "Failed"), "bad_argument", "status")
  expect_refusal(lifetimes(ages, state[-1], "Failed"), "bad_argument", "8 rows")
  expect_refusal(lifetimes(ages, aarset$status), "bad_argument", "NULL")
  expect_warning(lifetimes(ages, replace(state, 1, "Faild"), "Failed"),
                 "\"Faild\"", class = "agetest_similar_status")
  expect_warning(lifetimes(ages, replace(state, 1:3, ""), "Failed"),
                 "rows 1, 2 and 3", class = "agetest_blank_status")
  expect_equal(which(is.na(lifetimes(ages, replace(state, 2, "*"), "Failed"))),
               2)
})

test_that("ages are read from text, in one style", {
  read <- function(...) read_rows(lifetimes(c(...)))$lower
  expect_equal(read(" 1.5", "2e3", "*", "-", "", " ", "N/A"), c(1.5, 2000))
  expect_equal(read("1,5", "2,250", "1.000,5"), c(1.5, 2.25, 1000.5))
  expect_equal(read("1,250", "2,000.5"), c(1250, 2000.5))
  expect_equal(read("1 250", "0,125"), c(1250, 0.125))
  expect_equal(read("1.250", "2.125"), c(1.25, 2.125))
  expect_equal(read_rows(lifetimes(factor(c(10, 9))))$lower, c(10, 9))
  expect_refusal(read("1,250", "900"), "ambiguous_number", "\"1,250\" in row 1")
  expect_refusal(read("1,5", "2.5"), "bad_type", "one way")
  expect_refusal(read("12", "Total", "15+"), "bad_type",
                 "\"Total\" in row 2 and \"15\\+\" in row 3")
  expect_refusal(read(3, -1), "negative_time", "-1 in row 2")
  expect_refusal(read(3, Inf), "infinite_time", "row 2")
  expect_refusal(lifetimes(Sys.Date()), "bad_type", "lifetimes_from_dates")
})

test_that("durations are put in one unit", {
  x <- lifetimes(as.difftime(c(36, 72), units = "hours"),
                 entry = as.difftime(c(0, 1), units = "days"))
  expect_equal(read_rows(x)$entry, c(0, 24))
  expect_equal(samples_of(x)[[1]]$unit, "hours")
})

test_that("inspections and late entry give the rows worked out by hand", {
  x <- lifetimes(c("5", "9", "*", "7", "8", "*"),
                 last_working = c(NA, 4, 6, 7, NA, NA),
                 entry = c(NA, 2, 1, NA, 3, NA))
  expect_equal(read_rows(x), data.frame(
    entry = c(0, 2, 1, 0, 3), lower = c(0, 4, 6, 7, 3),
    upper = c(5, 9, Inf, 7, 8), count = 1
  ))
  expect_equal(format(x), c("(0, 5]", "(4, 9] from 2", "6+ from 1", "7",
                            "(3, 8] from 3", "NA"))
  expect_equal(format(lifetimes(c(5, 9), c("F", "S"), "F", c(2, 4))),
               c("(2, 5]", "9+"))
  expect_equal(is.na(lifetimes(c(5, 5, 5), entry = c(0, 5, NA))),
               c(FALSE, TRUE, TRUE))
  expect_refusal(lifetimes(c(5, 3), last_working = 4), "bad_times", "row 2")
  expect_refusal(lifetimes(c(5, 3), entry = 4), "bad_times", "row 2")
  expect_refusal(lifetimes(c(5, NA), c(1, 1), last_working = 4), "bad_times",
                 "row 2")
})

test_that("lifetimes go wherever a Surv does", {
  skip_if_not_installed("survival")
  set.seed(1)
  d <- data.frame(entry = runif(80), z = rnorm(80), g = c("a", "b"), n = 1:2,
                  mode = sample(c("none", "seal", "shaft"), 80, TRUE))
  d$exit <- replace(d$entry + rexp(80), 3, NA)
  d$ours <- with(d, lifetimes(exit, mode, c("seal", "shaft"), entry = entry))
  d$theirs <- with(d, survival::Surv(entry, exit, factor(mode)))
  run <- function(formula, ...) {
    seeded(as.data.frame(
      ifr_test(formula, data = d, subset = z > -2, weights = n, adjust = ~ z,
               cause = c("seal", "shaft"), B = 49, ...)
    ))
  }
  expected <- suppressWarnings(run(theirs ~ g))
  expect_equal(suppressWarnings(run(ours ~ g)), expected)
  expect_equal(suppressWarnings(run(ours ~ g, na.action = na.exclude)),
               expected)
  expect_error(run(ours ~ 1, na.action = na.fail), "missing values")
  expect_refusal(ifr_test(d$ours), "unsupported_censoring", "`cause`")
  expect_equal(ageing_statistic(d["ours"], "ifr", cause = "SEAL"),
               ageing_statistic(d$theirs, "ifr", cause = "seal"))
})

test_that("lifetimes behave as a vector and as a column", {
  x <- lifetimes(ages, state, "Failed")
  expect_length(x, 8)
  expect_equal(format(x[2:3]), c("45.1", "7.7+"))
  expect_equal(format(c(rev(x)[1], tail(plain, 1), x[[3]])),
               c("52.6", "52.6", "7.7+"))
  expect_length(unique(rep(x, 2)), 8)
  expect_null(samples_of(c(x, plain))[[1]]$modes)
  expect_refusal(x / 365, "bad_type")
  expect_refusal(mean(x), "bad_type")
  expect_refusal(c(x, lifetimes(as.difftime(1, units = "days"))),
                 "bad_argument", "unit")
  first <- data.frame(life = lifetimes(1:3, c("a", "b", "b"), c("a", "b")))
  second <- data.frame(life = lifetimes(4:6, c("c", "A", "ok"), c("c", "a")))
  both <- c("1: a", "2: b", "3: b", "4: c", "5: a", "6+")
  expect_equal(format(c(first$life, second$life)), both)
  expect_equal(format(replace(first$life, 2, second$life[1])), both[c(1, 4, 3)])
  expect_output(print(first), "2: b")
  expect_output(str(first), "lifetimes \\[1:3\\]")
  skip_if_not_installed("dplyr")
  table <- dplyr::mutate(dplyr::tibble(ages, state),
                         life = lifetimes(ages, state, "Failed"))
  expect_equal(dplyr::filter(table, ages > 50)$life, x[ages > 50])
  expect_equal(format(dplyr::bind_rows(first, second)$life), both)
})

test_that("the print says what was understood", {
  x <- lifetimes(c(ages, NA), c(state, "Failed"), "failed", entry = 0:8)
  expect_equal(summary(x), c(Failed = 6, `Not failed` = 2, `In intervals` = 0,
                             `Entered late` = 7, Missing = 1))
  expect_match(printed(x), paste0("8 units.*7.7 to 88.9.*Failed +6 +\"Failed\"",
                                  ".*Not failed +2 +\"Running\".*Missing +1"))
  expect_match(printed(x[0]), "0 units")
})

test_that("the whole unit keeps its modes", {
  modes <- c("seal", "shaft", "ok", "seal", "shaft", "ok", "seal", "seal")
  x <- lifetimes(ages, modes, c("seal", "shaft"))
  sample <- samples_of(x, whole_unit = TRUE)[[1]]
  expect_equal(sample$upper, read_rows(plain)$upper)
  expect_equal(sample$mode, c(1, 2, 0, 1, 2, 0, 1, 1))
  expect_equal(select_cause(sample, "shaft"),
               samples_of(x, cause = "shaft")[[1]])
})

test_that("groups come with their values", {
  d <- data.frame(ages, mode = c("a", "b"), site = rep(c(20, 10), each = 4))
  input <- function(x, data, cause) read_samples(environment())
  expect_equal(
    input(lifetimes(ages, mode, c("a", "b")) ~ site, d, c("a", "b"))$
      group_values,
    data.frame(cause = c("a", "a", "b", "b"), site = c(10, 20))
  )
})
