# Prints the first table of docs/validation.md: the worst case in docs/tables/
# for each promise. It simulates nothing.
#   Rscript validation/worst.R
source("validation/tables.R")

# The cell in which one of the `measured` columns is furthest in the direction
# of `worse`. Only the rows for which `keep` is true count.
worst <- function(promise, name, measured, keep = function(table) TRUE,
                  worse = max) {
  table <- read_table(name)
  table <- table[keep(table), ]
  values <- apply(table[measured], 1, worse, na.rm = TRUE)
  at <- match(worse(values), values)
  cell <- table[at, seq_len(match("Samples", names(table)) - 1), drop = FALSE]
  is_named <- vapply(cell, is.numeric, TRUE) | cell %in% c("yes", "no")
  where <- ifelse(is_named, paste(tolower(names(cell)), cell), unlist(cell))
  columns(Promise = promise, Worst = share(values[at]),
          `Standard error` = share(sqrt(values[at] * (1 - values[at]) /
                                          table$Samples[at])),
          Where = toString(where),
          Table = sprintf("[%s](tables/%s.csv)", name, name))
}

sizes <- c("Smooth max", "With an age max", "Counts max")
claims <- c("Located", "Overall")
is_false_claim <- function(table) table$Claim %in% c("any shape", "a fall")
is_curve <- function(table) grepl("hazard", table$Statement)

rows <- rbind(
  worst("A test rejects a constant hazard in at most 5% of samples", "sizes",
        sizes),
  worst("... when most units survive", "field-sizes", sizes),
  worst("... at inspections", "inspections-sizes", sizes),
  worst("... with `adjust`", "covariates-sizes", sizes),
  worst("... with covariates that change", "covariates-changing", sizes),
  worst("... with a large-sample law", "approximations", c("Class", "Dual")),
  worst("Each claim of the profile is false in at most 5%", "profile", "Share",
        is_false_claim),
  worst("... when most units survive", "field-profile", claims),
  worst("... at inspections", "inspections-profile", claims),
  worst("... at inspections, on laws that are not Weibull", "inspections-turns",
        "False"),
  worst("... with `adjust`", "covariates-profile", claims),
  worst("The interval for a measure of ageing covers 95%, at 100 units",
        "measures", names(read_table("measures"))[-(1:3)],
        function(table) table$Units == 100, min),
  worst("... for the hazard's turn, where most samples reject", "turning-ages",
        "Hazard turn covered",
        function(table) table$`Hazard turn given` > 0.5, min),
  worst("... for the turn of M(t), where most samples reject", "turning-ages",
        "Turning point covered",
        function(table) table$`Turning point given` > 0.5, min),
  worst("... for a change-over age, where most samples reject", "turning-ages",
        "Change-over covered",
        function(table) table$`Change-over given` > 0.5, min),
  worst("The bound on a saving is too high in at most 5%", "decisions-regret",
        "Too high"),
  worst("The best age's interval covers 95%", "decisions-regret", "Age",
        worse = min),
  worst("A curve's limits cover 95%, on each kind of law", "scoreboard-laws",
        "Covers", is_curve, min),
  worst("... in each way of observing", "scoreboard-ways", "Covers", is_curve,
        min),
  worst("Single statements in hard cases are false in at most 5%", "hard-cases",
        "False"),
  worst("A verdict on a class is false in at most 5%", "scoreboard-classes",
        "Share", function(table) startsWith(table$Statement, "false")),
  worst("A named law's limits cover 95%, if the law is right", "named-laws",
        c("First parameter", "B1", "B10", "Median"), worse = min),
  worst("The limits of a cured share cover 95%", "cured-share", "Covered",
        worse = min),
  worst("A cured share is falsely claimed in at most 5%", "cured-share",
        "Claimed", function(table) table$Cured == 0),
  worst("The bound on a saving from burn-in is too high in at most 5%",
        "burn-in", "Bound too high"),
  worst("The best burn-in's interval covers 95%", "burn-in",
        "Best time covered",
        worse = min),
  worst("A straight relation is rejected in at most 5%", "straightness",
        "At 5%",
        function(table) table$Bend == 0),
  worst("A forecast's 90% limits hold, a quarter of the oldest age ahead",
        "forecasts", "Spline", function(table) table$Horizon < 1, min),
  worst("For repaired systems, the mean count and the forecast cover 95%",
        "repairs", c("Mean count", "Forecast"), worse = min),
  worst("... and a false trend or saving is claimed in at most 5%",
        "repairs-profile", c("Located", "Overall", "False saving")),
  worst("A comparison finds a false difference in at most 5%",
        "comparisons-sizes", c("Level", "Shape")),
  worst("... with `adjust`", "comparisons-adjusted", c("Level", "Shape")),
  worst("... with a named law", "laws-compared", c("Level", "Shape")),
  worst("The interval for a hazard ratio covers 95%", "comparisons-ratios",
        "Interval", worse = min),
  worst("A test of fit rejects its own law in at most 5%", "laws-sizes",
        c("Weibull", "Lognormal")),
  worst("The Lewis-Robinson test finds a false trend in at most 5%",
        "laws-trend", "Lewis-Robinson"),
  worst("... in a fleet", "laws-fleet", "Lewis-Robinson"),
  worst("A note seldom appears by chance", "laws-notes", "With a note")
)
# Without kable's padding, which would make each change touch every line.
lines <- knitr::kable(rows, row.names = FALSE)
writeLines(trimws(gsub("-{3,}", "--", gsub(" *[|] *", " | ", lines))))
