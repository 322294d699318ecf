# Simulations by NSM3 and exptest, which are fetched from CRAN into a
# temporary folder. Their R files are read without installing them, since the
# ageing tests need none of NSM3's many dependencies.

fetch_peer <- function(download) {
  tryCatch({
    folder <- tempfile()
    untar(suppressWarnings(download()), exdir = folder)
    peer <- new.env()
    for (file in Sys.glob(file.path(folder, "*", "R", "*.[Rr]"))) {
      sys.source(file, peer)
    }
    peer
  }, error = function(condition) {
    message("A peer is left out: ", conditionMessage(condition))
  })
}

cran <- function() {
  url <- getOption("repos")[[1]]
  if (url == "@CRAN@") "https://cloud.r-project.org" else url
}

nsm3_jobs <- function(x) {
  peer <- fetch_peer(function() {
    download.packages("NSM3", tempdir(), repos = cran(), type = "source",
                      quiet = TRUE)[1, 2]
  })
  if (is.null(peer)) return(list())
  job <- function(name, id, alternative, count) {
    list(peer = paste0("NSM3::", name), test = id, count = count + 1,
         run = function() {
           capture.output(peer[[name]](x, alternative, exact = TRUE,
                                       min.reps = count, delta = 1,
                                       max.reps = count))
         })
  }
  list(
    job("e.mc", "ifr:ttt", "ifr", 500),
    job("klefsjo.ifr.mc", "ifr:klefsjo", "ifr", 500),
    job("klefsjo.ifra.mc", "ifra:klefsjo", "ifra", 500),
    job("dmrl.mc", "dmrl", "dmrl", 500),
    job("nb.mc", "nbu:hollander_proschan", "nbu", 30),
    list(peer = "NSM3::tc", test = test_spec("idmrl", tau = 1), count = 100,
         run = function() {
           capture.output(for (i in 1:100) peer$tc(rexp(length(x)), 1))
         })
  )
}

exptest_jobs <- function(x) {
  peer <- fetch_peer(function() {
    file <- tempfile(fileext = ".tar.gz")
    download.file(
      paste0(cran(), "/src/contrib/Archive/exptest/exptest_1.2.tar.gz"), file,
      quiet = TRUE
    )
    file
  })
  if (is.null(peer)) return(list())
  job <- function(name, id, count, ...) {
    name <- paste0(name, ".exp.test")
    list(peer = paste0("exptest::", name), test = id, count = count,
         run = function() peer[[name]](x, nrepl = count, ...))
  }
  list(
    job("co", "ifr:cox_oakes", 5000, TRUE), job("ep", "nbue", 5000, TRUE),
    job("gini", "nbue:hollander_proschan", 1000, TRUE),
    job("kochar", "ifra:kochar", 1000, TRUE),
    job("deshpande", "ifra", 100, simulate.p.value = TRUE),
    job("hollander", "nbu:hollander_proschan", 5, TRUE),
    job("cvm", "exponential:cramer_von_mises", 1000),
    job("ks", "exponential:kolmogorov_smirnov", 1000)
  )
}
