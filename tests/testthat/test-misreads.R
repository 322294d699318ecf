set.seed(1)
age <- runif(200, 0, 10)
life <- rexp(200, 1 / 14)
fleet <- data.frame(time = pmin(life, age), broke = life < age,
                    Status = ifelse(life < age, "Failed", "Running"))

statistic_of <- function(x, ...) ageing_statistic(x, "ifr:ttt", ...)

test_that("survivors without a time are not dropped", {
  skip_if_not_installed("survival")
  blank <- ifelse(fleet$broke, life, NA)
  some <- replace(fleet$time, which(!fleet$broke)[1:30], NA)
  for (x in list(survival::Surv(blank, fleet$broke),
                 survival::Surv(0 * age, blank, fleet$broke),
                 lifetimes(blank, fleet$Status, "Failed"),
                 lifetimes(some, fleet$broke))) {
    expect_refusal(replacement_age(x, 1, 10), "blank_survivors",
                   "age at which it was last seen working")
  }
  x <- survival::Surv(blank, fleet$broke)
  expect_equal(statistic_of(x ~ 1, subset = !is.na(blank)),
               statistic_of(life[fleet$broke]))
  # Times that are lost whatever the status are ordinary missing values.
  for (lost in list(which(!fleet$broke)[1:2], 1:60)) {
    x <- survival::Surv(replace(fleet$time, lost, NA), fleet$broke)
    expect_equal(samples_of(x)[[1]]$missing, length(lost))
  }
})

test_that("a number with a class is converted or refused", {
  odd <- structure(life, class = "furlongs")
  expect_refusal(statistic_of(odd), "bad_type", "\"furlongs\"")
  expect_refusal(lifetimes(odd), "bad_type", "\"furlongs\"")
  expect_refusal(statistic_of(life, adjust = ~ odd), "bad_type", "`odd`")
  # Loading lubridate warns where the system cannot name its time zone.
  suppressWarnings(skip_if_not_installed("lubridate"))
  skip_if_not_installed("survival")
  seconds <- 1000 * life
  period <- lubridate::seconds_to_period(seconds)
  for (x in list(period, lubridate::dseconds(seconds), period ~ 1,
                 lifetimes(period), survival::Surv(period, life > 0) ~ 1)) {
    expect_equal(samples_of(x)[[1]][c("lower", "unit")],
                 list(lower = seconds, unit = "secs"))
  }
  expect_equal(samples_of(age, adjust = ~ period)[[1]]$covariates$period,
               seconds)
  expect_refusal(statistic_of(survival::Surv(period)), "bad_type", "Period")
  expect_refusal(idmrl_test(life, lubridate::days(3)), "bad_argument", "Period")
})

test_that("Surv() in a formula converts units, however it is named", {
  skip_if_not_installed("survival")
  from <- as.difftime(age / 24, units = "days")
  to <- as.difftime(age + life, units = "hours")
  made <- survival::Surv
  for (x in list(survival::Surv(from, to, fleet$broke) ~ 1,
                 made(time2 = to, event = fleet$broke, from) ~ 1)) {
    expect_equal(samples_of(x)[[1]][c("entry", "lower", "unit")],
                 list(entry = age, lower = age + life, unit = "hours"))
  }
  expect_equal(samples_of(made(from, to, type = "interval2") ~ 1)[[1]]$lower,
               age)
  expect_warning(samples_of(made(from, to, fleet$broke)), "in days too",
                 class = "agetest_unchecked_unit")
})

test_that("a factor status is never read the wrong way round", {
  skip_if_not_installed("survival")
  x <- survival::Surv(fleet$time, factor(fleet$Status))
  advice <- "lifetimes\\(time, status, failed = \"Failed\"\\)"
  expect_refusal(ifr_test(x), "inverted_status", advice)
  expect_refusal(ifr_test(x, cause = "Running"), "inverted_status", advice)
  expect_refusal(samples_of(x ~ 1, whole_unit = TRUE), "inverted_status")
  expect_refusal(ifr_test(survival::Surv(time, Status) ~ 1, data = fleet),
                 "bad_type", "lifetimes")
  with_levels <- function(..., cause = NULL) {
    mode <- factor(rep(c(...), length.out = 200), c(...))
    samples_of(survival::Surv(life, mode) ~ 1, whole_unit = TRUE,
               cause = cause)[[1]]
  }
  expect_refusal(with_levels("bearing", "OK", "seal"), "inverted_status",
                 "c\\(\"bearing\", \"seal\"\\)")
  expect_refusal(with_levels("dead", "moved"), "inverted_status")
  expect_warning(with_levels("bearing", "seal"), class = "agetest_unsure_modes")
  expect_warning(with_levels("none", "Retired", "seal"),
                 class = "agetest_unsure_modes")
  expect_equal(with_levels("none", "bearing", "seal")$upper[1:3],
               c(Inf, life[2:3]))
  expect_equal(with_levels("bearing", "OK", "seal", cause = "seal")$upper[1:3],
               c(Inf, Inf, life[3]))
})

test_that("a status is not taken for a group", {
  expect_refusal(ifr_test(time ~ Status, data = fleet), "status_as_group",
                 "lifetimes\\(time, Status, failed = \"Failed\"\\)")
  fleet$event <- as.integer(fleet$broke)
  fleet$how <- fleet$Status
  for (formula in c(time ~ event, time ~ factor(event), time ~ how)) {
    expect_refusal(ifr_test(formula, data = fleet), "status_as_group")
  }
  expect_refusal(ifr_test(time ~ 1, data = fleet, adjust = ~ event),
                 "status_as_group")
  fleet$status <- c("single", "married")
  fleet$coating <- c("none", "active")
  fleet$sex <- c("F", "M")
  for (formula in c(lifetimes(time) ~ event, time ~ status, time ~ coating,
                    time ~ sex)) {
    expect_length(samples_of(formula, data = fleet), 2)
  }
})

test_that("dates do not pass for ages", {
  dates <- as.Date("2015-01-01") + round(365 * age)
  for (x in list(as.numeric(dates), as.numeric(dates) + 25569,
                 as.numeric(as.POSIXct(dates)), as.numeric(format(dates, "%Y")),
                 lifetimes(format(dates, "%Y%m%d"), fleet$broke))) {
    expect_warning(samples_of(x), "lifetimes_from_dates",
                   class = "agetest_dates_as_ages")
  }
  expect_silent(samples_of(as.difftime(as.numeric(dates), units = "hours")))
  expect_silent(samples_of(round(qweibull(ppoints(30), 4, 16000))))
})

test_that("simulate() refuses an argument that it would ignore", {
  law <- life_distribution("exponential")
  expect_refusal(simulate(law, 5, censoring = censor_at_time(1)),
                 "unknown_argument", "`censoring`")
})

test_that("a time limit stops a simulation with an error that can be caught", {
  skip_on_cran()
  limited <- function() {
    setTimeLimit(elapsed = 0.3)
    on.exit(setTimeLimit())
    nbu_test(life, B = 1e8, threads = 1)
  }
  expect_s3_class(tryCatch(limited(), error = identity, interrupt = identity),
                  "error")
  expect_s3_class(nbu_test(life, B = 99), "htest")
})
