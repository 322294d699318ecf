# How the benchmark times and reports.

# The best of several runs of each job. They take turns, so that a busy moment
# cannot favour one of them.
best_times <- function(..., rounds = 5, collect = TRUE) {
  jobs <- list(...)
  times <- replicate(rounds, vapply(jobs, function(job) {
    if (collect) gc(full = FALSE)
    start <- Sys.time()
    job()
    as.double(Sys.time() - start, units = "secs")
  }, 0))
  setNames(apply(matrix(times, length(jobs)), 1, min), names(jobs))
}

# A table with a `name` is also written to docs/tables/.
report <- function(title, rows, name = NULL) {
  cat("\n### ", title, "\n", sep = "")
  table <- do.call(rbind, rows)
  is_number <- vapply(table, is.numeric, TRUE)
  table[is_number] <- lapply(table[is_number], signif, 3)
  if (!is.null(name)) {
    write.csv(table, file.path("docs", "tables", paste0(name, ".csv")),
              row.names = FALSE, na = "refused")
  }
  table[is_number] <- lapply(table[is_number], function(column) {
    text <- vapply(column, format, "", big.mark = ",", scientific = FALSE)
    ifelse(is.na(column), "refused", text)
  })
  print(knitr::kable(table, row.names = FALSE,
                     align = ifelse(is_number, "r", "l")))
}

# The peak memory, in MB, of a fresh R process that runs `code`. Linux only.
peak_memory <- function(code) {
  script <- tempfile(fileext = ".R")
  writeLines(c(
    "library(agetest)", paste0("invisible(", deparse1(code), ")"),
    "cat(grep('VmHWM', readLines('/proc/self/status'), value = TRUE))"
  ), script)
  output <- system2(file.path(R.home("bin"), "Rscript"), script, stdout = TRUE)
  as.numeric(gsub("[^0-9]", "", output)) / 1024
}
