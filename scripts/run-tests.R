# Tests the installed package. An argument picks the test files by a pattern.
# Two processes take every second file each, unless CORES says otherwise.
library(testthat)
files <- sub("^test-(.*)[.]R$", "\\1", dir("tests/testthat", "^test-"))
files <- grep(c(commandArgs(TRUE), "")[1], files, value = TRUE)
cores <- as.numeric(Sys.getenv("CORES", 1 + (.Platform$OS.type == "unix")))

run_files <- function(names) {
  log <- tempfile()
  results <- as.data.frame(test_dir(
    "tests/testthat", filter = paste0("^(", paste(names, collapse = "|"), ")$"),
    package = "agetest", load_package = "installed",
    reporter = SummaryReporter$new(max_reports = 60, file = log),
    stop_on_failure = FALSE
  ))
  writeLines(readLines(log))
  results[c("failed", "error", "warning", "skipped")]
}

shares <- split(files, seq_along(files) %% cores)
results <- parallel::mclapply(shares, run_files, mc.cores = cores)
if (length(files) == 0 || !all(vapply(results, is.data.frame, TRUE))) {
  print(results)
  stop("No test was chosen, or a process died.")
}
results <- do.call(rbind, results)
has_failed <- results$failed > 0 | results$error | results$warning > 0
cat(sum(!has_failed & !results$skipped), " passed, ", sum(has_failed),
    " failed\n", sep = "")
quit(status = as.integer(any(has_failed)))
