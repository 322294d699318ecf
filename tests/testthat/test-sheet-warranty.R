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
