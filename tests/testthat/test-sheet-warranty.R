shipped <- c(100, 200, 300)
returns <- rbind(c(1, 2, 3), c(NA, 4, 0), c(NA, NA, 6))

test_that("a warranty table gives the rows worked out by hand", {
  x <- lifetimes_from_returns(shipped, returns, "months")
  expected <- data.frame(
    entry = 0, lower = c(3, 2, 1, 0, 0, 0, 1, 2),
    upper = c(Inf, Inf, Inf, 1, 1, 1, 2, 3),
    count = c(94, 196, 294, 1, 4, 6, 2, 3), in_service = 1:8 <= 3
  )
  expect_equal(read_rows(x), expected)
  expect_match(printed(x), "600 units.*months.*Failed +16.*In service +584")
  sheet <- data.frame(a = c("1", "-", "", ""), b = c(2, 4, 0, NA),
                      c = c("3", " ", "6", "*"))
  expect_equal(read_rows(lifetimes_from_returns(c(shipped, NA), sheet)),
               expected)
  expect_equal(summary(lifetimes_from_returns("1,200", cbind("1.000")))[1:2],
               c(Failed = 1000, `In service` = 200))
})

test_that("each shipment can have its group, weight and covariates", {
  d <- data.frame(shipped, returns, plant = c("a", "b", "a"), z = 1:3)
  d$life <- lifetimes_from_returns(shipped, returns)
  failures <- function(sample) sum(sample$count[sample$upper < Inf])
  plants <- samples_of(life ~ plant, data = d, weights = z)
  expect_equal(sapply(plants, failures),
               c(`plant = a` = 6 + 3 * 6, `plant = b` = 2 * 4))
  sample <- samples_of(life ~ 1, data = d, subset = z > 1, adjust = ~ z)[[1]]
  expect_equal(rowsum(sample$count, sample$covariates$z)[, 1],
               c(`2` = 200, `3` = 300))
  rows <- read_rows(d$life)
  expect_equal(
    seeded(ifr_test(d$life, B = 99))$p.value,
    seeded(ifr_test(lifetimes(rows$upper, last_working = rows$lower),
                    weights = rows$count, B = 99))$p.value
  )
})

test_that("units are not followed past the warranty", {
  returns[1, 3] <- NA
  expect_warning(lifetimes_from_returns(shipped, returns), "warranty = 2",
                 class = "agetest_blank_returns")
  rows <- read_rows(lifetimes_from_returns(shipped, returns, warranty = 2))
  expect_equal(rows$lower[1:3], c(2, 2, 1))
  expect_equal(rows$in_service[1:3], c(FALSE, TRUE, TRUE))
})

# Two years of shipments. `ages` count from 0.
ages <- outer(1:24, 1:24, function(row, column) column - row)
monthly <- rep(5000, 24)

test_that("a forecast stops at the warranty's end", {
  claims <- 10 * (ages >= 0 & ages < 12)
  covered <- lifetimes_from_returns(monthly, claims, "months", warranty = 12)
  forecast <- forecast_failures(covered, 12)
  # The last 11 shipments have 1 to 11 months left, at 10 claims a month.
  expect_relative(forecast$estimate, 10 * sum(1:11), 0.01)
  expect_match(printed(forecast), "up to age 12 months, when the warranty ends")
  expect_gt(forecast_failures(covered, 12, until_age = Inf)$estimate, 1400)
  expect_equal(summary(seeded(ageing_profile(covered,
                                             B = 99)))$forecast$until_age,
               12)
  expect_warning(lifetimes_from_returns(monthly, claims), "warranty = 12",
                 class = "agetest_blank_returns")
  dying <- seeded(matrix(rpois(576, 20 * 0.6^ages * (ages >= 0)), 24))
  expect_silent(lifetimes_from_returns(monthly, dying))
})

test_that("claims that are still to come in are found, and forecast", {
  whole <- 20 * (ages >= 0)
  claims <- sweep(whole, 2, c(rep(1, 22), 0.7, 0.3), `*`)
  expect_warning(lifetimes_from_returns(monthly, claims),
                 "2 periods have only 50%",
                 class = "agetest_late_claims")
  expect_silent(lifetimes_from_returns(monthly, claims, lag = 0))
  late <- expect_silent(lifetimes_from_returns(monthly, claims, lag = 2))
  expect_equal(coef(hazard_curve(late, law = "weibull")), coef(hazard_curve(
    lifetimes_from_returns(monthly[1:22], whole[1:22, 1:22]), law = "weibull"
  )))
  forecast <- forecast_failures(late, 12)
  complete <- forecast_failures(lifetimes_from_returns(monthly, whole), 12)
  expect_relative(c(forecast$unreported, forecast$estimate),
                  sum(whole - claims) + c(0, complete$estimate), 0.015)
  expect_match(printed(forecast), "claims still to come in for the last 2")
  line <- drawn_points(drawing_of(forecast))[[1]]
  expect_equal(max(line$y), sum(claims) + forecast$estimate)
  expect_refusal(forecast_failures(late, 1, replace_at = 9), "bad_argument",
                 "lag")
  expect_refusal(lifetimes_from_returns(monthly, claims, lag = 24), "too_large")
})

test_that("tables that are right seldom get a warning", {
  set.seed(1)
  has_warned <- replicate(300, {
    means <- exp(runif(1, -1, 4)) * (pmax(ages, 0) + 1)^runif(1, -0.6, 0.6)
    claims <- matrix(rpois(576, means * (ages >= 0)), 24)
    inherits(tryCatch(lifetimes_from_returns(monthly * 10, claims),
                      warning = identity), "warning")
  })
  expect_share_at_most(mean(has_warned), 3 * returns_alarm, 300)
})

test_that("survivors, totals and running totals are caught", {
  refused <- function(sent, cells, words) {
    expect_refusal(lifetimes_from_returns(sent, cells), "bad_returns", words)
  }
  left <- shipped - rowSums(returns, na.rm = TRUE)
  refused(shipped, cbind(returns, left),
          "`returns\\[, \"left\"]` holds the units")
  refused(shipped, cbind(left, returns), "have not come back")
  totals <- colSums(returns, na.rm = TRUE)
  refused(c(600, shipped), rbind(totals, returns), "totals .* row 1")
  refused(c(shipped, 600), rbind(returns, totals), "totals .* row 4")
  refused(c(shipped, 600), rbind(returns, NA), "totals .* row 4")
  running <- t(apply(seeded(matrix(rpois(576, 2), 24)) * (ages >= 0), 1,
                     cumsum))
  expect_warning(lifetimes_from_returns(monthly, running),
                 class = "agetest_cumulative_returns")
})

test_that("a table in another layout is refused", {
  refused <- function(returns, words, ..., sent = shipped) {
    expect_refusal(lifetimes_from_returns(sent, returns, ...), "bad_returns",
                   words)
  }
  refused(rbind(c(1, 2, 3), c(4, 0, NA), c(6, NA, NA)), "not an age")
  refused(cbind(returns, c(6, 4, 6)), "total")
  refused(cbind(returns, NA), "blank")
  refused(returns, "shipped in row 1", sent = c(5, 200, 300))
  refused(returns, "`shipped` is blank", sent = c(NA, 200, 300))
  refused(returns, "above `warranty` in row 1", warranty = 2)
  expect_refusal(lifetimes_from_returns(shipped, returns / 2), "bad_weights")
  expect_refusal(lifetimes_from_returns(shipped[-1], returns), "bad_argument")
})
