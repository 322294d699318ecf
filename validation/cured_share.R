# Do the 95% limits of a cured share cover, and is a share claimed where there
# is none? With a cured share, do survival's limits still cover?
#   Rscript validation/cured_share.R [multiple of the samples] [pattern of
#   cells]
library(agetest)
study <- new.env()
sys.source("validation/tables.R", study)

# The quantile functions of the units that can fail.
laws <- list(
  weibull = function(p) qweibull(p, 1.5),
  lognormal = function(p) qlnorm(p, 0, 0.8),
  gamma = function(p) qgamma(p, 0.7)
)

# The share of those that has failed when follow-up ends.
follow_ups <- c(short = 0.3, middling = 0.8, long = 0.995)

judge <- function(law, cured, follow_up, failures, way) {
  life_at <- laws[[law]]
  end <- life_at(follow_ups[[follow_up]])
  units <- round(failures / (1 - cured) / follow_ups[[follow_up]])
  life <- ifelse(runif(units) < cured, Inf, life_at(runif(units)))
  entry <- if (way == "late entry") runif(units, 0, end / 3) *
    (runif(units) < 0.7)
  exit <- if (way == "staggered") runif(units, end / 3, end) else end
  x <- if (way == "inspected") {
    visits <- c(0, end * (1:6 / 6)^2, NA)
    last <- findInterval(life, visits[-8])
    survival::Surv(visits[last], visits[last + 1], type = "interval2")
  } else if (way == "late entry") {
    is_seen <- life > entry
    survival::Surv(entry[is_seen], pmin(life, exit)[is_seen],
                   (life <= exit)[is_seen])
  } else {
    lifetimes(pmin(life, exit), life <= exit)
  }
  fit <- hazard_curve(x, law = law, cure = TRUE)
  limits <- confint(fit, "cured")
  # Where all but a thousandth of those that can fail have done so.
  ahead <- predict(fit, life_at(0.999), "survival")
  truth <- cured + 0.001 * (1 - cured)
  c(limits[1] <= cured && cured <= limits[2], limits[1] > 0,
    ahead$lower <= truth && truth <= ahead$upper, limits[2] - limits[1])
}

measure <- function(...) {
  cell <- list(...)
  judged <- replicate(study$samples_of(400), tryCatch(
    suppressWarnings(do.call(judge, cell)),
    agetest_error = function(error) rep(NA, 4)
  ))
  shares <- study$share(rowMeans(judged[1:3, ], na.rm = TRUE))
  c(list(Samples = sum(!is.na(judged[1, ])), Refused = sum(is.na(judged[1, ]))),
    stats::setNames(shares, c("Covered", "Claimed", "Survival ahead")),
    Width = signif(median(judged[4, ], na.rm = TRUE), 2))
}

cells <- rbind(
  study$grid_of(Law = "weibull", Cured = c(0, 0.1, 0.5, 0.98),
                `Follow-up` = names(follow_ups), Failures = c(10, 50, 500),
                Way = "one end"),
  study$grid_of(Law = c("lognormal", "gamma"), Cured = c(0, 0.5),
                `Follow-up` = names(follow_ups), Failures = 50,
                Way = "one end"),
  study$grid_of(Law = "weibull", Cured = c(0, 0.5),
                `Follow-up` = c("short", "long"), Failures = 100,
                Way = c("staggered", "inspected", "late entry"))
)
study$run_cells("cured-share", cells, measure)
