# Runs lintr on each folder, with the names that its files share in scope.
library(lintr)
shared <- list(
  R = NULL, vignettes = NULL, bench = NULL, scripts = NULL, "data-raw" = NULL,
  man = NULL,
  tests = Sys.glob("tests/testthat/helper-*.R"),
  validation = file.path("validation", c("measure.R", "schedules.R"))
)

lint_folder <- function(folder) {
  if (folder == "tests") library(testthat)
  scope <- attach(NULL, name = folder)
  parent <- new.env(parent = asNamespace("agetest"))
  for (file in shared[[folder]]) sys.source(file, parent)
  list2env(as.list(parent), scope)
  files <- dir(folder, "[.]R(md)?$", full.names = TRUE, recursive = TRUE)
  lapply(setdiff(files, "R/RcppExports.R"), lint)
}

# A process for each folder keeps their names apart.
results <- parallel::mclapply(names(shared), lint_folder, mc.cores = 2,
                              mc.preschedule = FALSE)
lints <- Filter(length, unlist(results, recursive = FALSE))
for (found in lints) print(found)
quit(status = as.integer(length(lints) > 0))
