set.seed(1)
motors <- data.frame(load = runif(90, 1, 3), plant = gl(3, 1, 90, letters[1:3]))
motors$life <- rexp(90, motors$load * c(1, 2, 4))

fitted_coding <- function(adjust, data = motors) {
  observed_of(life ~ 1, data = data, adjust = adjust)$adjustment
}

# What a fit makes of `newdata`, on the covariates' own scale.
coded <- function(adjustment, newdata) {
  unname(t(t(new_covariates(adjustment, newdata)) * adjustment$scale +
             adjustment$centre))
}

test_that("new data use the functions and lists that the fit used", {
  fit <- function() {
    # The search path has both of these names too.
    sqrt <- function(x) x^2
    pi <- list(load = 10)
    ns <- splines::ns
    list(fitted_coding(~ I(sqrt(load) + pi$load)), fitted_coding(~ ns(load)))
  }
  saved <- unserialize(serialize(fit(), NULL))
  expect_equal(coded(saved[[1]], data.frame(load = 2, pi = 0)), cbind(14))
  expect_equal(coded(saved[[2]], motors[1:2, ]),
               cbind(splines::ns(motors$load)[1:2]))
  expect_length(fitted_coding(~ log(load) + strata(plant))$constants, 0)
})

test_that("a covariate keeps its unit of time", {
  motors$wait <- as.difftime(motors$load, units = "days")
  motors$built <- as.Date("2020-01-01") + 1:90
  hours <- data.frame(wait = as.difftime(48, units = "hours"))
  for (adjust in c(~ wait, ~ as.numeric(wait))) {
    adjustment <- fitted_coding(adjust, motors)
    expect_equal(coded(adjustment, hours), cbind(2))
    expect_equal(coded(adjustment, data.frame(wait = 2)), cbind(2))
  }
  expect_refusal(coded(fitted_coding(~ load), list2DF(list(load = hours$wait))),
                 "bad_argument", "plain numbers")
  expect_refusal(coded(fitted_coding(~ built, motors),
                       data.frame(built = Sys.time())), "bad_argument", "Date")
  # R picks the unit of a difference of times from its size.
  start <- as.POSIXct("2020-01-01", tz = "UTC")
  motors$end <- start + 86400 * motors$load
  expect_equal(coded(fitted_coding(~ I(end - start), motors),
                     data.frame(end = start + 6 * 3600)), cbind(0.25))
})

test_that("a factor's own contrasts are used", {
  own <- motors
  contrasts(own$plant) <- contr.sum(3)
  new <- data.frame(plant = c("c", "a"))
  for (adjustment in list(fitted_coding(~ plant, own),
                          fitted_coding(~ C(plant, contr.sum)),
                          fitted_coding(~ C(plant, sum)))) {
    expect_equal(coded(adjustment, new), rbind(c(-1, -1), c(1, 0)))
  }
  expect_equal(coded(fitted_coding(~ C(plant, contr.helmert, 1)), new),
               cbind(c(0, -1)))
  expect_equal(coded(fitted_coding(~ as.integer(plant)), new), cbind(c(3, 1)))
  log_ratios <- function(data) {
    observed <- observed_of(life ~ 1, data = data, adjust = ~ plant)
    log(piecewise_ratios(observed, "exponential")$hazard_ratio)
  }
  rates <- log(1 / tapply(motors$life, motors$plant, mean))
  expect_equal(log_ratios(own), as.vector(rates - mean(rates))[1:2],
               tolerance = 1e-6)
})

test_that("strata() can keep the missing values as a group", {
  motors$plant[1:10] <- NA
  sample <- samples_of(life ~ 1, data = motors,
                       adjust = ~ strata(plant, na.group = TRUE))[[1]]
  expect_equal(sample$missing, 0)
  expect_equal(levels(sample$covariates[[1]]), c("a", "b", "c", "NA"))
})

test_that("a covariate's name may need backticks", {
  names(motors)[1:2] <- c("peak load", "the plant")
  new <- motors[2, ]
  expect_equal(coded(fitted_coding(~ `peak load`, motors), new),
               cbind(new[[1]]))
  expect_equal(coded(fitted_coding(~ `the plant`, motors), new), cbind(1, 0))
})
