weibull <- life_distribution("weibull", shape = 1.5)

test_that("several censoring schemes give what each gives alone", {
  schemes <- list(NULL, half = censor_at_failure(share = 0.5),
                  life_distribution("rayleigh"))
  set.seed(1)
  study <- power_study("nbu", weibull, 30, nsim = 4000, censoring = schemes)
  expect_equal(study$censoring,
               c("none", "half", "random censoring from rayleigh"))
  alone <- do.call(rbind, lapply(schemes, function(scheme) {
    power_study("nbu", weibull, 30, nsim = 4000, censoring = scheme)
  }))
  expect_near(study$power, alone$power, sqrt(study$se^2 + alone$se^2))
  expect_equal(study$censored[1:2], c(0, 0.5))
  expect_match(printed(study), "censoring +distribution.* half ")
  expect_match(printed(study[2, ]), "each, half")
  expect_refusal(power_study("nbu", weibull, 30, censoring = list(NULL, 0.2)),
                 "bad_argument", "`censoring`")
})

test_that("critical values carry their Monte Carlo error", {
  set.seed(2)
  table <- critical_values("ifr:ttt", rep(10, 200), null = "simulated", B = 999)
  expect_near(sd(table$critical) / sqrt(mean(table$se^2)), 1, 1 / sqrt(2 * 199))
  expect_equal(critical_values("ifr:ttt", 10)$se, 0)
})

test_that("a paper's table puts each number in its place", {
  study <- seeded(power_study(c(A = "ifr:ttt", B = "dmrl"), weibull, c(10, 20),
                              nsim = 500))
  cells <- matrix(sprintf("%.3f (%.3f)", study$power, study$se), 2)
  expect_equal(paper_table(study),
               data.frame(n = c("10", "20"), A = cells[1, ], B = cells[2, ]))
  expect_equal(paper_table(study[-1, ], "n", digits = 1, se = FALSE)$`n = 10`,
               c(sprintf("%.1f", study$power[2]), ""))
  # For n = 3, E is triangular on (0, 2), and Delta is E - 1.
  table <- critical_values(c("ifr:ttt", "dmttf"), 3, c(0.02, 0.08))
  expect_equal(unlist(paper_table(table)),
               c(`ifr:ttt, 2%` = "1.800", `ifr:ttt, 8%` = "1.600",
                 `dmttf, 2%` = "0.800", `dmttf, 8%` = "0.600"))
  both <- critical_values("dmttf", 3, 0.04, alternative = "two.sided")
  expect_equal(unlist(paper_table(both)), c(lower = "-0.800", upper = "0.800"))
  expect_equal(paper_table(pitman_efficacy(c("nbue", "nbu")))$lfr,
               c("0.866", "0.581", "1.000"))
  expect_refusal(paper_table(rbind(study, study)), "bad_argument", "two rows")
  expect_refusal(paper_table(study, "shape"), "bad_argument", "`across`")
  expect_refusal(paper_table(aarset), "bad_argument", "`x`")
})

test_that("profiles give their p-values, with a column for each group", {
  units <- data.frame(time = c(aarset$time, 9), half = c(rep(1:2, 25), 3))
  profiles <- seeded(ageing_profile(time ~ half, data = units, B = 199))
  expect_warning(table <- paper_table(profiles, digits = 3, se = FALSE),
                 "half = 3", class = "agetest_unanalysed_group")
  expect_equal(dim(table), c(22, 6))
  expect_equal(table[["half = 2, adjusted p"]],
               sprintf("%.3f", profiles[[2]]$tests$p.adjusted))
  expect_named(paper_table(profiles[[1]]),
               c("test", "alternative", "p", "adjusted p"))
})
