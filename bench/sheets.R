# Measures the speeds of reading dates in docs/speed.md. From the repository's
# root, with the package installed, on a quiet machine:
#   Rscript bench/sheets.R
library(agetest)
timing <- new.env()
sys.source("bench/timing.R", timing)
set.seed(1)

register_row <- function(spelling, n = 1e6) {
  starts <- .POSIXct(round(runif(n, 1e9, 1.3e9)), "UTC")
  start <- format(starts, spelling)
  end <- format(starts + round(runif(n, 0, 3e8)), spelling)
  seconds <- timing$best_times(
    function() lifetimes_from_dates(start, end),
    function() lapply(list(start, end), as.POSIXct, "UTC", format = spelling),
    rounds = 3
  )
  data.frame(Dates = start[1], Seconds = seconds[1],
             `Ours / as.POSIXct()` = seconds[1] / seconds[2],
             check.names = FALSE)
}

timing$report("A register of a million units", lapply(
  c("%Y-%m-%d %H:%M:%S", "%d/%m/%Y %H:%M", "%Y-%m-%d"), register_row
))
