# The package against the figures that its source papers print. The vignettes
# paper-*.Rmd show the same comparisons, and the evidence for each exclusion.

paper_samples <- 10000

printed <- function(name) {
  utils::read.csv(system.file("extdata", paste0(name, ".csv"),
                              package = "agetest", mustWork = TRUE))
}

# Bonferroni: a correct table passes with probability at least 0.99.
z_limit <- function(z) {
  qnorm(1 - 0.01 / (2 * length(z)))
}

expect_within_error <- function(z, count) {
  testthat::expect_length(z, count)
  testthat::expect_lt(max(abs(z)), z_limit(z))
}

# The true tail beyond a simulated quantile is a uniform order statistic, so has
# a beta law. Our estimate of that tail adds its own, smaller, variance.
critical_z <- function(table, test, B = 5e5) {
  unlist(lapply(split(table, table$n), function(rows) {
    values <- null_distribution(test, rows$n[1], "simulated", B)$values
    tail <- vapply(rows$critical, function(x) mean(values > x), 0)
    rank <- rows$alpha * paper_samples
    qnorm(pbeta(tail, rank, paper_samples + 1 - rank)) /
      sqrt(1 + paper_samples / B)
  }))
}

# The paper's power has the error of its own samples and of its simulated
# critical value, whose true level misses `alpha` by a binomial error.
power_z <- function(table, tests, laws, nsim = 1e5, B = 5e5) {
  miss <- function(alpha) sqrt(alpha * (1 - alpha) / paper_samples)
  levels <- unique(table$alpha)
  study <- power_study(tests, laws, unique(table$n),
                       c(levels, levels - miss(levels), levels + miss(levels)),
                       nsim = nsim, B = B, randomised = TRUE)
  key <- function(x, alpha) paste(x$test, x$parameter, x$n, alpha)
  at <- function(shift) {
    study[match(key(table, table$alpha + shift * miss(table$alpha)),
                key(study, study$alpha)), ]
  }
  ours <- at(0)
  # Aarset's test has exact critical values, and its randomisation averages out.
  paper_variance <- ifelse(
    table$test == "bathtub:aarset", ours$se^2 * nsim / paper_samples,
    ours$power * (1 - ours$power) / paper_samples +
      ((at(1)$power - at(-1)$power) / 2)^2
  )
  # A printed power is no finer than one sample, or than its fourth decimal.
  graininess <- paper_samples^-2 + 1e-8 / 12
  (table$power - ours$power) / sqrt(paper_variance + ours$se^2 + graininess)
}

izadi_tests <- function(alternative) {
  sapply(c("idmttf", "bathtub:aarset", "bathtub"), test_spec,
         alternative = alternative, simplify = FALSE)
}

kappa_variant <- test_spec("idmttf", alternative = "dual", published = TRUE)

test_that("the printed DLTTF statistic gives the paper's Darwin figures", {
  # The paper drops the two minus signs and divides by 10.
  x <- abs(darwin$difference) / 10
  ours <- vapply(c(0.05, 2.5), function(s) {
    unname(ageing_statistic(x, test_spec("dlttf", s = s, published = TRUE)))
  }, 0)
  analyses <- printed("el-arishy-analyses")
  expect_equal(signif(ours, 6), c(0.206811, 0.0324909))
  expect_equal(signif(ours, 6), analyses$statistic[analyses$data == "darwin"])
})

test_that("El-Arishy's Table 1 reproduces to its last digit", {
  # The other columns are for tests that the package does not have.
  table <- subset(printed("el-arishy-table-1"), test == "dlttf")
  ours <- pitman_efficacy(test_spec("dlttf", published = TRUE), table$family)
  expect_length(ours, 4)
  expect_equal(round(as.vector(ours), 5), table$efficacy)
})

test_that("El-Arishy's Table 3 reproduces", {
  set.seed(1)
  test <- test_spec("dlttf", s = 0.05, published = TRUE)
  expect_within_error(critical_z(printed("el-arishy-table-3"), test), 44)
})

test_that("Ahmad's Table 7 reproduces", {
  set.seed(1)
  test <- test_spec("nbue", published = TRUE)
  expect_within_error(critical_z(printed("ahmad-table-7"), test), 63)
})

test_that("Ahmad's Table 9 reproduces", {
  set.seed(1)
  test <- test_spec("hnbue", published = TRUE)
  expect_within_error(critical_z(printed("ahmad-table-9"), test), 63)
})

test_that("Izadi's Table 1 is Durbin's approximation, to its last digit", {
  table <- printed("izadi-table-1")
  ours <- critical_values(test_spec("idmttf", published = TRUE), 100,
                          table$alpha, null = "asymptotic")
  expect_equal(round(ours$critical, 4), table$critical)
})

test_that("Izadi's Table 2 reproduces, with kappa* as its formula has it", {
  set.seed(1)
  B <- 5e5
  table <- merge(printed("izadi-table-2"), printed("izadi-table-1"))
  z <- lapply(split(table, table[c("n", "alternative")]), function(rows) {
    values <- null_distribution("idmttf", rows$n[1], "simulated", B,
                                alternative = rows$alternative[1])$values
    size <- vapply(rows$critical, function(x) mean(values > x), 0)
    (rows$size - size) / sqrt(size * (1 - size) * (1 / paper_samples + 1 / B))
  })
  expect_within_error(unlist(z), 120)
})

test_that("Izadi's Table 3 reproduces, with the variant of kappa*", {
  set.seed(1)
  table <- split(printed("izadi-table-3"), ~alternative)
  expect_within_error(c(critical_z(table$idmttf, "idmttf"),
                        critical_z(table$dimttf, kappa_variant)), 104)

  # The comparison can tell the variant from the formula.
  z <- critical_z(table$dimttf, izadi_tests("dual")$idmttf, B = 5e4)
  expect_gt(median(abs(z)), z_limit(z))
})

test_that("Izadi's Table 4 reproduces, but for four misprints", {
  set.seed(1)
  table <- printed("izadi-table-4")
  table$parameter <- table$shape

  # Excluded: gamma* at n = 10 and shape 0.7 repeats the G column beside it.
  in_cell <- table$n == 10 & table$shape == 0.7
  is_copied <- in_cell & table$test == "idmttf"
  expect_identical(table$power[is_copied],
                   table$power[in_cell & table$test == "bathtub:aarset"])

  # G at n = 60, shape 0.3 and level 0.1 is six standard errors out as printed.
  # It is compared with its two middle decimals exchanged.
  is_swapped <- table$n == 60 & table$shape == 0.3 & table$alpha == 0.1 &
    table$test == "bathtub:aarset"
  expect_identical(table$power[is_swapped], 0.9874)
  table$power[is_swapped] <- 0.9784

  laws <- life_distribution("exponential_power", shape = unique(table$shape))
  z <- power_z(table[!is_copied, ], izadi_tests("class"), laws)
  expect_within_error(z, 267)
})

test_that("Izadi's Table 5 reproduces, with the variant of kappa*", {
  set.seed(1)
  table <- printed("izadi-table-5")
  table$parameter <- table$sdlog

  # Excluded: kappa* and U* at sdlog 0.2 are illegible in our copy.
  is_illegible <- table$sdlog == 0.2 & table$test != "bathtub:aarset"
  expect_identical(is.na(table$power), is_illegible)

  tests <- replace(izadi_tests("dual"), "idmttf", list(kappa_variant))
  laws <- life_distribution("lognormal", sdlog = unique(table$sdlog))
  expect_within_error(power_z(table[!is_illegible, ], tests, laws), 234)
})
