# Installs the packages named on the command line, but for optional ones.
wanted <- grep("?", commandArgs(TRUE), fixed = TRUE, invert = TRUE,
               value = TRUE)
repos <- getOption("repos")
if (is.null(repos) || "@CRAN@" %in% repos) {
  repos <- "https://cloud.r-project.org"
}
if (length(wanted) > 0) {
  message("Building from CRAN: ", toString(wanted))
  # testthat needs fs, which would otherwise want a system library.
  Sys.setenv(USE_BUNDLED_LIBUV = 1)
  install.packages(wanted, repos = repos, Ncpus = 2, quiet = TRUE)
}
failed <- setdiff(wanted, rownames(installed.packages()))
if (length(failed) > 0) {
  stop("Could not install ", toString(failed), ". Run install.packages() in R ",
       "to see why.", call. = FALSE)
}
