skip_if_not_installed("survival")
surv <- survival::Surv

test_that("the fits agree with survreg() on every kind of data", {
  set.seed(1)
  x <- rweibull(60, 1.7, 1e8)
  parts <- cracked_parts()
  cases <- list(
    list(surv(x), rep(1, 60)), list(censor_at(x, 2e8 * runif(60)), rep(1, 60)),
    list(between(ifelse(x < 4e7, NA, x * runif(60)), x * (1 + runif(60))),
         rep(1:3, 20)),
    list(between(replace(parts$from, 1, NA), parts$to), parts$count),
    list(surv(c(3, 40, 95, 130, 500, 1000), c(1, 1, 1, 1, 1, 0)),
         c(1, 1, 1, 1, 1, 2000))
  )
  for (case in cases) {
    reference <- function(law) {
      survival::survreg(case[[1]] ~ 1, weights = case[[2]], dist = law,
                        maxiter = 500, rel.tolerance = 1e-13)
    }
    run <- function(test) test(case[[1]], weights = case[[2]], B = 1)
    fit <- reference("weibull")
    expect_equal(run(weibull_test)[c("estimate", "log_likelihood")],
                 list(estimate = c(shape = 1 / fit$scale,
                                   scale = exp(coef(fit)[[1]])),
                      log_likelihood = fit$loglik[1]), tolerance = 1e-6)
    fit <- reference("lognormal")
    expect_equal(run(lognormal_test)[c("estimate", "log_likelihood")],
                 list(estimate = c(meanlog = coef(fit)[[1]], sdlog = fit$scale),
                      log_likelihood = fit$loglik[1]), tolerance = 1e-6)
    expect_equal(fitted_rate(observed_of(case[[1]], weights = case[[2]])),
                 exp(-coef(reference("exponential"))[[1]]),
                 tolerance = 1e-6)
  }
})

test_that("with delayed entry the fit maximises the conditional likelihood", {
  set.seed(2)
  entry <- runif(50)
  exit <- (entry^2 + rexp(50))^(1 / 2)
  best <- optim(c(2, 1), function(p) {
    sum(pweibull(entry, p[1], p[2], FALSE, TRUE) -
          dweibull(exit, p[1], p[2], TRUE))
  }, control = list(reltol = 1e-14))
  result <- weibull_test(surv(entry, exit, exit > 0), B = 1)
  expect_equal(unname(result$estimate), best$par, tolerance = 1e-5)
})

test_that("the Weibull statistic and its p-value match a literal bootstrap", {
  literal <- function(x) {
    score <- function(k) sum(x^k * log(x)) / sum(x^k) - 1 / k - mean(log(x))
    powers <- sort(x)^uniroot(score, c(0.1, 30), tol = 1e-10)$root
    z <- pexp(powers / mean(powers))
    -length(x) - mean((2 * seq_along(x) - 1) * log(z * (1 - rev(z))))
  }
  x <- qlnorm(ppoints(25))
  result <- seeded(weibull_test(x))
  expect_equal(result$statistic, c(A2 = literal(x)))
  expect_share(mean(replicate(3000, literal(rexp(25))) >= literal(x)),
               result$p.value, 1 / (1 / 3000 + 1 / 9999))
})

test_that("a bathtub is neither law, and each law is told from the other", {
  set.seed(3)
  expect_lt(weibull_test(aarset$time, B = 999)$p.value, 0.005)
  expect_lt(lognormal_test(aarset$time, B = 999)$p.value, 0.005)
  expect_lt(weibull_test(qlnorm(ppoints(200)), B = 999)$p.value, 0.005)
  expect_lt(lognormal_test(qweibull(ppoints(200), 2), B = 999)$p.value, 0.005)
  expect_gt(lognormal_test(qlnorm(ppoints(200)), B = 99)$p.value, 0.9)
})

test_that("the tests and the band hold their level", {
  skip_on_cran()
  set.seed(4)
  draws <- list(function(x) censor_at(x, runif(40, 0, 3)),
                function(x) inspect_at(x, c(0.4, 0.7, 1, 1.3, 1.8)))
  for (draw in draws) {
    rejected <- replicate(250, {
      results <- list(
        weibull_test(draw(rweibull(40, 2)), B = 19, level = 0.8, threads = 1),
        lognormal_test(draw(rlnorm(40, 0, 0.6)), B = 19, level = 0.8,
                       threads = 1)
      )
      vapply(results, function(result) {
        points <- result$points
        c(result$p.value <= 0.2, any(points$observed < points$lower |
                                       points$observed > points$upper))
      }, c(TRUE, TRUE))
    })
    # Inspections have no band.
    expect_share(na.omit(c(rowMeans(rejected, dims = 2))), 0.2, 250)
  }
})

test_that("the plot's points are Nelson and Aalen's, at mid-step", {
  x <- seeded(censor_at(rweibull(30, 2), runif(30, 0, 2)))
  fit <- summary(survival::survfit(x ~ 1))
  hazards <- (fit$cumhaz + c(0, head(fit$cumhaz, -1))) / 2
  result <- weibull_test(x, B = 19)
  pdf(NULL)
  on.exit(dev.off())
  expect_equal(plot(result)[1:3], data.frame(
    age = fit$time, observed = 1 - exp(-hazards),
    fitted = pweibull(fit$time, result$estimate[1], result$estimate[2])
  ))
  figure <- probability_figure(overlaid(result))
  expect_equal(unname(coef(lm(estimate ~ log(age), figure$curves))[2]),
               result$estimate[[1]])
  expect_equal(figure$yticks[["50%"]], log(log(2)))
  expect_match(figure$subtitle, "an envelope, not a confidence band")
  skip_if_not_installed("ggplot2")
  expect_equal(layers_of(ggplot2::autoplot(result), "GeomPoint")[[1]]$y,
               log(hazards))
})

test_that("data that any such law fits, or none, are refused", {
  expect_refusal(weibull_test(between(0:2, c(1, 2, Inf)), weights = 5:7),
                 "too_few_inspections", "3 ages or more")
  expect_refusal(weibull_test(rep(5, 6)), "no_fit", "fail at one age")
  expect_refusal(lognormal_test(rep(5, 6)), "no_fit")
  expect_refusal(weibull_test(1:9, metod = "x"), "unknown_argument", "`method`")
})

test_that("a summary gives the lives, the laws and, if asked, the decision", {
  x <- qweibull(ppoints(150), 2.5, 1000)
  profile <- seeded(ageing_profile(x, B = 199))
  plain <- summary(profile)
  expect_equal(plain$laws$fits[1:3], c(FALSE, TRUE, FALSE))
  expect_equal(plain$laws$AIC[2], AIC(survival::survreg(surv(x) ~ 1)))
  expect_equal(plain$lives, quantile(hazard_curve(x), c(0.1, 0.5)),
               ignore_attr = TRUE)
  expect_match(printed(plain), "B10 life.*prefer the Weibull law")
  expect_no_match(printed(plain), "eplace")
  expect_identical(summary(profile), plain)
  costed <- summary(profile, cost_planned = 1, cost_failure = 5)
  expect_equal(costed$decision$age, replacement_age(x, 1, 5)$age)
  expect_match(printed(costed), "When to replace")
  expect_refusal(summary(profile, cost_planned = 1), "bad_argument", "both")
})
