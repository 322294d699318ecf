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

test_that("other spellings of a failure's code are joined, or pointed out", {
  failures <- function(codes) {
    summary(lifetimes(1:4, codes[c(1, 2, 3, 1)], failed = codes[1]))[["Failed"]]
  }
  for (codes in list(c("1", "0", "1.0"), c("F", "S", "\uff26"))) {
    expect_equal(expect_silent(failures(codes)), 3)
  }
  for (codes in list(c("F", "S", "Failed"), c("Y", "N", "yes"),
                     c("dead", "ok", "D"),
                     c("seal leak", "ok", "Seal-leak"))) {
    expect_warning(failures(codes), codes[3], class = "agetest_similar_status")
  }
  for (codes in list(c("relapse", "alive", "death"), c("seal", "S", "shaft"),
                     c("1", "0", "2"), c("A", "Alive", "B"))) {
    expect_equal(expect_silent(failures(codes)), 2)
  }
})

test_that("a point that may mark thousands is refused", {
  for (ages in list(c("1.200", "950", "12.500"), c("1.200", "12.500"))) {
    expect_refusal(lifetimes(ages), "ambiguous_number", "\"1.200\" in row 1")
  }
  for (ages in list(c("1.234", "12.500", NA), c("1.200", "0.950"),
                    c("1.200", "9.5", "3"))) {
    expect_equal(lifetimes(ages)[, "lower"], as.double(ages))
  }
  expect_equal(lifetimes(c("1.200", "1.000.000"))[, "lower"], c(1200, 1e6))
})

test_that("a fleet's counts are not ignored", {
  law <- life_distribution("exponential")
  expected <- function(...) {
    forecast_failures(law, 1, data.frame(age = 0, ...))$estimate
  }
  expect_relative(c(expected(Count = 180), expected(counts = 180),
                    180 * expected(n = 5, count = 1)), 180 * pexp(1), 1e-6)
  expect_refusal(expected(n = 180), "bad_argument", "`n`, but no `count`")
  weight <- rep(1:2, 25)
  expect_silent(forecast_failures(aarset$time, 1,
                                  data.frame(age = 0, weight = 1),
                                  adjust = ~ weight, law = "exponential"))
})

test_that("a suspension may be a part", {
  part <- rep(c("brake", "suspension"), 25)
  expect_length(samples_of(aarset$time ~ part), 2)
  for (words in list(c("failure", "suspension"), c("brake", "suspended"))) {
    other <- rep(words, 25)
    expect_refusal(samples_of(aarset$time ~ other), "status_as_group")
  }
  state <- part
  expect_refusal(samples_of(aarset$time ~ state), "status_as_group")
})

test_that("requests past a limit name that limit", {
  fit <- seeded(hazard_curve(rweibull(50, 2, 10)))
  expect_refusal(forecast_failures(fit, 1e4, data.frame(age = 0), renew = TRUE),
                 "too_large", "interquartile")
  units <- seeded(data.frame(life = rexp(500), matrix(rnorm(500 * 190), 500)))
  terms <- function(count) reformulate(names(units)[1 + seq_len(count)])
  expect_equal(ncol(observed_of(life ~ 1, data = units,
                                adjust = terms(190))$covariates), 190)
  expect_refusal(ifr_test(life ~ 1, data = units[1:21, ], adjust = terms(100)),
                 "too_many_terms", "100 terms")
  serial <- paste0("S", 1:2000)
  expect_refusal(ifr_test(rexp(2000) ~ serial), "too_large", "2,000 distinct")
  expect_refusal(compare_ageing(rexp(2000) ~ rep(serial[1:250], 8)),
                 "too_large",
                 "250 distinct.*At most 200")
  expect_refusal(quietly(compare_ageing(rep(5, 10) ~ rep(1:2, 5))), "no_fit",
                 "tied")
})
