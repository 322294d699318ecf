# One of each thing that a user might saveRDS(). Each release keeps a copy of
# this list in the folder "stored".
storable_results <- function() {
  set.seed(1)
  days <- agetest::liver_cancer$days
  groups <- data.frame(time = agetest::aarset$time, half = 1:2)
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
    profiles = ageing_profile(time ~ half, data = groups, B = 199)
  )
}
