hours <- c(12.3, 45.1, 7.7, 88.9, 23.4, 61.2, 34.8)
sites <- data.frame(t = c(hours, hours[-1]^2 / 7), g = rep(c("a", "b"), 7:6))

ttt <- function(...) ifr_test(..., method = "ttt")

test_that("a data frame can be piped in before a formula", {
  frame <- data.frame(time = hours, n = 1:7, other = 0)
  expected <- ifr_test(time ~ 1, "ttt", data = frame, subset = n > 1)
  expect_equal(frame |> ifr_test(time ~ 1, "ttt", subset = n > 1), expected)
  expect_equal(frame |> ageing_test(time ~ 1, "ifr:ttt", subset = n > 1),
               expected)
  expect_equal(frame |> ageing_statistic(time ~ 1, "nbu", weights = n),
               ageing_statistic(rep(hours, 1:7), "nbu"))
  expect_equal((frame |> idmrl_test(time ~ 1, 30, B = 9))$parameter,
               c(tau = 30))
  for (analyse in list(ageing_profile, weibull_test, lognormal_test, trend_test,
                       hazard_curve)) {
    expect_equal(seeded(frame |> analyse(time ~ 1)),
                 seeded(analyse(time ~ 1, data = frame)))
  }
  expect_equal(frame["time"] |> ifr_test("ttt") |> unnamed(),
               unnamed(ttt(hours)))
})

test_that("arguments after a piped formula keep their meaning", {
  expected <- seeded(replacement_age(t ~ 1, 1, 5, data = sites))
  expect_equal(seeded(sites |> replacement_age(t ~ 1, 1, 5)), expected)
  expect_equal(seeded(sites |> replacement_age(t ~ 1, cost_f = 5, 1)), expected)
  expect_equal(seeded(sites |> replacement_age(cost_planned = 1, t ~ 1, 5)),
               expected)
  expect_refusal(sites |> replacement_age(t ~ 1, 1), "bad_argument", "both")
  expect_refusal(sites |> replacement_age(t ~ 1, 1, 5, 7), "unknown_argument")
  expect_refusal(sites |> hazard_curve(t ~ 1, levle = 0.9), "unknown_argument",
                 "hazard_curve.*`level`")
  # The formula first lands in `b`, which this method does not have.
  expect_equal(seeded(sites |> ifra_test(t ~ 1, method = "kochar", B = 9)),
               seeded(ifra_test(t ~ 1, method = "kochar", B = 9, data = sites)))
  expect_equal((sites |> ifra_test(t ~ 1, B = 9))$parameter, c(b = 0.44))
  expect_equal(sites |> ageing_statistic(t ~ 1, s = 2, "dlttf"),
               ageing_statistic(sites$t, "dlttf", s = 2))
  expect_equal(sites |> ttt(t ~ 1, "dfr"), ttt(t ~ 1, "dfr", data = sites))
})

test_that("a piped call evaluates each argument once, where it was written", {
  evaluated <- 0
  counted <- function(value) {
    evaluated <<- evaluated + 1
    value
  }
  counted(sites) |> ifr_test(counted(t ~ 1), counted("ttt"))
  expect_equal(evaluated, 3)
  k <- "a"
  elsewhere <- list2env(list(k = "b", method = "ttt"))
  arguments <- alist(sites, t ~ 1, method, subset = g == k)
  expect_equal(do.call(ifr_test, arguments, envir = elsewhere)$units, 6)
  skip_if_not_installed("dplyr")
  `%>%` <- dplyr::`%>%`
  expect_equal((function(k) sites %>% ttt(t ~ 1, subset = g == k))("b")$units,
               6)
  summarised <- function(method) {
    dplyr::summarise(dplyr::group_by(sites, g),
                     p = (data.frame(t) |> ifr_test(t ~ 1, method))$p.value)
  }
  expect_equal(summarised("ttt")$p[1], ttt(hours)$p.value)
})

test_that("a data frame that dplyr has grouped gives grouped results", {
  skip_if_not_installed("dplyr")
  sites$shift <- 1
  grouped <- dplyr::group_by(sites, g)
  expected <- ttt(t ~ g, data = sites)
  expect_equal(grouped |> ttt(t ~ 1), expected)
  expect_equal(grouped |> ttt(t ~ g), expected)
  expect_equal(ttt(t ~ 1, data = grouped), expected)
  expect_equal(grouped |> ttt(t ~ shift), ttt(t ~ g + shift, data = sites))
  expect_equal(grouped |> ttt(t ~ 1, subset = t > 8),
               ttt(t ~ g, data = sites, subset = t > 8))
})
