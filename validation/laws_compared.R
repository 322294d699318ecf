# The sizes of the tests that use a named law: of groups, and of a straight
# relation. And how often a group is said to be another slowed down.
#   Rscript validation/laws_compared.R [multiple of the samples] [pattern]
library(agetest)
study <- new.env()
sys.source("validation/tables.R", study)

draws <- list(
  weibull = function(n) rweibull(n, 2),
  lognormal = function(n) rlnorm(n, 0, 0.5),
  loglogistic = function(n) exp(rlogis(n, 0, 0.3)),
  gamma = function(n) rgamma(n, 3),
  gompertz = function(n) log1p(rexp(n) / 0.1) / 2,
  exponential = rexp
)

# Each of the `levels` is stopped when about this `share` has failed.
observe <- function(law, levels, failures, share, factors = 1) {
  size <- round(failures / share)
  level <- rep(seq_len(levels), each = size)
  life <- draws[[law]](size * levels)
  end <- if (share < 1) quantile(draws[[law]](2000), share) else Inf
  factor <- rep_len(factors, levels)[level]
  data.frame(time = pmin(life, end) * factor, failed = life <= end, level)
}

rates <- function(count, judge) {
  found <- do.call(cbind, replicate(study$samples_of(count), tryCatch(
    suppressWarnings(judge()), agetest_error = function(fault) NA
  ), simplify = FALSE))
  list(samples = sum(!is.na(found[1, ])),
       shares = study$share(rowMeans(found, na.rm = TRUE)))
}

if (study$wants("groups")) {
  study$run_cells("laws-compared", rbind(
    study$grid_of(Law = names(draws), Groups = 2, Failures = c(10, 50),
                  Failed = c(1, 0.2)),
    study$grid_of(Law = "weibull", Groups = 5, Failures = c(5, 20),
                  Failed = c(1, 0.2))
  ), function(law, groups, failures, share) {
    found <- rates(600, function() {
      compare_ageing(lifetimes(time, failed) ~ level, law = law,
                     data = observe(law, groups, failures,
                                    share))$p.values <= 0.05
    })
    list(Samples = found$samples, Level = found$shares[1],
         Shape = found$shares[2])
  })
}

if (study$wants("straight")) {
  study$run_cells("straightness", study$grid_of(
    Law = c("weibull", "lognormal", "spline"), Failures = c(5, 30),
    Failed = c(1, 0.3), Bend = c(0, 0.5)
  ), function(law, failures, share, bend) {
    found <- rates(600, function() {
      data <- observe(sub("spline", "weibull", law), 3, failures, share,
                      exp(c(1, 0.5 + bend, 0)))
      hazard_curve(lifetimes(time, failed) ~ 1, data = data, adjust = ~ level,
                   law = law)$straightness$p.value[1] <= c(0.05, 0.01)
    })
    list(Samples = found$samples, `At 5%` = found$shares[1],
         Warned = found$shares[2])
  })
}

if (study$wants("slowed")) {
  pairs <- list(
    `lognormal, slowed` = function(n) {
      rlnorm(2 * n, 0, 0.5) * rep(1:2, each = n)
    },
    `bathtub, slowed` = function(n) {
      pmin(rweibull(2 * n, 0.5, 4), rweibull(2 * n, 5)) * rep(1:2, each = n)
    },
    `Weibull shapes 2 and 3` = function(n) {
      c(rweibull(n, 2), rweibull(n, 3, 1.5))
    }
  )
  study$run_cells("slowed", study$grid_of(
    Groups = names(pairs), Failures = c(50, 300)
  ), function(pair, failures) {
    found <- rates(400, function() {
      result <- compare_ageing(pairs[[pair]](failures) ~ gl(2, failures))
      if (result$p.values[["shape"]] < 0.05) !is.null(result$slowed) else NA
    })
    list(Samples = found$samples, `Called slowed` = found$shares)
  })
}
