# One of each thing that a user might saveRDS(). Each release keeps a copy of
# this list in the folder "stored".
storable_results <- function() {
  set.seed(1)
  days <- agetest::liver_cancer$days
  groups <- data.frame(time = agetest::aarset$time, half = 1:2)
  ages <- agetest::aarset$time
  curve <- hazard_curve(ages)
  adjusted <- ageing_profile(time ~ 1, data = groups, adjust = ~half, B = 199)
  counted <- c(5, 9, 14, 22)
  log <- lifetimes_from_repairs(rep(1:5, 10), ages, to = 90)
  modes <- lifetimes(ages, letters[groups$half], failed = c("a", "b"))
  table <- survival::Surv(0:3, c(1:3, NA), type = "interval2")
  list(
    spec = test_spec("dlttf", s = 2.5, alternative = "two.sided"),
    simulated = idmttf_test(days, B = 199),
    exact = ifr_test(days, "proschan_pyke"),
    aged = idmrl_test(days, 30, B = 199),
    bootstrapped = bfr_t0_test(days, 30, rounding = "up", B = 199),
    groups = dmrl_test(time ~ half, data = groups),
    null = null_distribution("nbu", 10, B = 199),
    exact_null = null_distribution("ifr:ttt", 10),
    laws = life_distribution("weibull", shape = 1:2),
    censoring = censor_at_random(life_distribution("rayleigh")),
    study = power_study("ifr", life_distribution("rayleigh"), 1:2 * 10,
                        nsim = 100),
    size = sample_size("ifr:ttt", life_distribution("rayleigh"), nsim = 100),
    efficacy = pitman_efficacy(c("ifr", "nbu")),
    profile = ageing_profile(agetest::aarset$time, B = 999),
    profiles = ageing_profile(time ~ half, data = groups, B = 199),
    lone_unit = ifr_test(ages ~ c(3, groups$half[-1]), B = 199),
    inspected = ifr_test(table, weights = counted, B = 199),
    inspected_profile = ageing_profile(table, weights = counted, B = 199),
    inspections = censor_at_inspections(1:3),
    adjusted = adjusted,
    summary = summary(adjusted, 1, 5),
    curve = curve,
    curves = hazard_curve(time ~ half, data = groups),
    decision = replacement_age(curve, 1, c(3, 5)),
    decisions = replacement_age(time ~ half, 1, 5, data = groups),
    forecast = forecast_failures(curve, 1:2, data.frame(age = 1:3), TRUE, 50),
    known_decision = replacement_age(life_distribution("rayleigh"), 1, 5),
    weibull = weibull_test(ages, B = 199),
    lognormals = lognormal_test(time ~ half, data = groups, B = 199),
    trend = trend_test(c(177, 65, 51, 43, 32, 27, 15)),
    trends = trend_test(time ~ half, data = groups, B = 199),
    named_curve = hazard_curve(ages, law = "lognormal"),
    no_failures = hazard_curve(lifetimes(9, FALSE), law = "weibull", shape = 2),
    comparison = compare_ageing(time ~ half, data = groups),
    measured = nbu_test(days, B = 199),
    classes = ageing_classes(curve, t0 = 40),
    system = life_sum(life_shocks(c(1, 0.5, 0)), life_parallel(
      life_distribution(hazard = sqrt), life_distribution("rayleigh")
    )),
    cured = hazard_curve(lifetimes(pmin(ages, 40), ages < 40), law = "gamma",
                         cure = TRUE),
    stressed = hazard_curve(time ~ 1, data = groups, adjust = ~half,
                            law = "gompertz", effect = "time"),
    law_comparison = compare_ageing(time ~ half, data = groups,
                                    law = "loglogistic"),
    by_mode = forecast_failures(modes, 5, data.frame(age = 1:3),
                                law = "weibull", side = "upper"),
    burn_in = burn_in(ages, 10, 0.1, 1, 50, law = "weibull"),
    repairs = log,
    overhaul = replacement_age(log, 3, 1, law = "weibull"),
    repair_forecast = forecast_failures(log, 10, law = "weibull"),
    repair_profile = ageing_profile(log, B = 199),
    sheet = lifetimes(ages, ages < 80),
    register = lifetimes_from_dates(c("2020-01-31", "2021-05-01"),
                                    c("2022-03-01", NA), as_of = "2023-01-01"),
    returns = lifetimes_from_returns(c(90, 80), rbind(c(3, 5), c(NA, 2)))
  )
}
