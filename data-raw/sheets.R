# Simulates the three sheets of vignette("from-a-sheet"). Run from the root.

set.seed(1)
save_sheet <- function(sheet, name) {
  utils::write.csv(sheet, file.path("inst", "extdata", name), na = "",
                   row.names = FALSE, quote = FALSE)
}

# Pumps whose lives are Weibull with shape 2.5 and scale 16 years. Those that
# were gone before 2015 are not in the register.
installed <- as.Date("1995-01-01") + sort(sample(11000, 420))
failure <- installed + round(365.25 * stats::rweibull(420, 2.5, 16))
upgrade <- installed + round(365.25 * stats::rexp(420, 1 / 90))
removed <- pmin(failure, upgrade)
reason <- ifelse(failure > upgrade, "Upgrade",
                 sample(c("Failed", "failed", "FAILED "), 420, TRUE, 3:1))
is_working <- removed > "2025-12-31"
register <- data.frame(
  Tag = sprintf("P-%03d", 1:420), Site = sample(c("North", "South"), 420, TRUE),
  Installed = format(installed, "%d/%m/%Y"),
  Removed = ifelse(is_working, sample(c("", "-"), 420, TRUE, c(9, 1)),
                   format(removed, "%d/%m/%Y")),
  Reason = ifelse(is_working, "", reason)
)
save_sheet(register[removed > "2015-01-01", ], "sheet-register.csv")

# Seals inspected every 500 hours, whose lives are Weibull with shape 2 and
# scale 4,000 hours.
ends <- seq(500, 4000, by = 500)
found <- findInterval(stats::rweibull(300, 2, 4000), c(0, ends))
save_sheet(data.frame(Start = c("*", ends), End = c(ends, "*"),
                      Frequency = tabulate(found, 9)), "sheet-inspections.csv")

# Monthly shipments, whose lives are Weibull with shape 1.6 and scale 70 months.
shipped <- round(stats::runif(12, 900, 1400), -1)
returns <- t(vapply(1:12, function(i) {
  month <- i - 1 + ceiling(stats::rweibull(shipped[i], 1.6, 70))
  replace(tabulate(month, 12), seq_len(i - 1), NA)
}, numeric(12)))
colnames(returns) <- month.abb
save_sheet(data.frame(Month = month.abb, Shipped = shipped, returns),
           "sheet-warranty.csv")

# Work orders on 24 compressors, whose rates rise with age and differ. The
# records start in 2016. A compressor with no failure has a row of its own.
set.seed(4)
installed <- as.Date("2014-01-01") + sort(sample(4300, 24))
watched <- pmax(installed, as.Date("2016-01-01"))
mean_count <- function(date) (as.double(date - installed) / 900)^1.9
before <- mean_count(watched)
due <- mean_count(as.Date("2025-12-31")) - before
counts <- stats::rpois(24, stats::rgamma(24, 3, 3) * due)
machine <- rep(1:24, pmax(counts, 1))
failed <- installed[machine] +
  floor(900 * (before[machine] +
                 due[machine] * stats::runif(machine))^(1 / 1.9))
failed[counts[machine] == 0] <- NA
orders <- data.frame(Machine = sprintf("K-%02d", machine),
                     Installed = format(installed[machine], "%d/%m/%Y"),
                     Failed = format(failed, "%d/%m/%Y"))
save_sheet(orders[order(failed), ], "sheet-orders.csv")
