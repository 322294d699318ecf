# Runs the cells of a study, here or on the user's future::plan().

# Returns each cell's outcome, or the error that stopped it.
run_cells <- function(cells, design, threads, progress) {
  bar <- progress_bar(length(cells), progress && length(cells) > 1)
  on.exit(bar$close())
  if (has_workers()) {
    return(run_on_workers(cells, design, bar))
  }
  memo <- new.env()
  lapply(seq_along(cells), function(i) {
    on.exit(bar$update(i))
    tryCatch(run_cell(cells[[i]], design, threads,
                      progress && length(cells) == 1, memo), error = identity)
  })
}

# A user who has set a plan has loaded the package.
has_workers <- function() {
  isNamespaceLoaded("future") && !inherits(future::plan(), "sequential")
}

run_on_workers <- function(cells, design, bar) {
  futures <- lapply(seq_along(cells), function(i) {
    # Starting a future waits for a free worker, so this tracks the work done.
    on.exit(bar$update(max(0, i - future::nbrOfWorkers())))
    tryCatch(start_cell(cells[[i]], design), error = identity)
  })
  lapply(seq_along(futures), function(i) {
    on.exit(bar$update(i))
    if (inherits(futures[[i]], "error")) futures[[i]] else
      tryCatch(future::value(futures[[i]]), error = identity)
  })
}

start_cell <- function(cell, design) {
  # future exports what a function needs only if the expression names it.
  globals <- list2env(parent = topenv(), list(
    cell = cell, design = design, simd = getOption("agetest.simd"),
    own_lifetimes = cell$law[["own"]],
    own_censoring = censoring_law(cell$censoring)[["own"]]
  ))
  expression <- quote({
    list(own_lifetimes, own_censoring)
    run_cell_alone(cell, design, simd)
  })
  future::future(expression, globals, substitute = FALSE, seed = NULL,
                 packages = "agetest")
}

run_cell_alone <- function(cell, design, simd) {
  old <- options(agetest.simd = simd)
  on.exit(options(old))
  run_cell(cell, design, threads = 1, progress = FALSE, memo = new.env())
}

# A L'Ecuyer-CMRG state drawn from the current generator. 10407 is R's code for
# that kind, with the default normal and sampling methods.
new_r_stream <- function() {
  c(10407L, sample.int(.Machine$integer.max, 6))
}

# Evaluates `code` with R's generator on `stream`, for a user's sampler.
with_r_stream <- function(stream, code) {
  global <- globalenv()
  if (is.null(global$.Random.seed)) stats::runif(1)
  saved <- global$.Random.seed
  on.exit(global$.Random.seed <- saved)
  global$.Random.seed <- stream
  code
}

# Appears only after a second, and never moves back.
progress_bar <- function(total, is_wanted) {
  start <- proc.time()[["elapsed"]]
  bar <- NULL
  list(
    update = function(done) {
      if (!is_wanted || proc.time()[["elapsed"]] - start < 1) {
        return(invisible())
      }
      if (is.null(bar)) {
        bar <<- utils::txtProgressBar(0, total, style = 3, file = stderr())
      }
      utils::setTxtProgressBar(bar, max(done, utils::getTxtProgressBar(bar)))
    },
    close = function() if (!is.null(bar)) close(bar)
  )
}
