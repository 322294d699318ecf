# Runs the cells of a study, here or on the user's future::plan().

# Returns each cell's outcome, or the error that stopped it.
run_cells <- function(cells, design, threads, progress) {
  bar <- progress_bar(length(cells), progress && length(cells) > 1)
  on.exit(bar$close())
  with_r_stream(seeded_r_stream(cells[[1]]$null_seed), try_own_laws(cells))
  if (has_workers()) {
    # The search evaluates lazy arguments, which may draw random numbers.
    session <- with_r_stream(
      cells[[1]]$stream, session_needs(functions_in(list(cells, design$specs)))
    )
    return(run_on_workers(cells, design, session, bar))
  }
  memo <- new.env()
  lapply(seq_along(cells), function(i) {
    on.exit(bar$update(i))
    tryCatch(run_cell(cells[[i]], design, threads,
                      progress && length(cells) == 1, memo), error = identity)
  })
}

# Calls each of the user's samplers once, so that its lazy arguments get their
# values here, and the same ones under any plan. The cells report any failure.
try_own_laws <- function(cells) {
  for (cell in cells) {
    for (law in Filter(is_own, list(cell$law, censoring_law(cell$censoring)))) {
      try(suppressWarnings(draw_lifetimes(law, 10)), silent = TRUE)
    }
  }
}

# A user who has set a plan has loaded the package.
has_workers <- function() {
  isNamespaceLoaded("future") && !inherits(future::plan(), "sequential")
}

run_on_workers <- function(cells, design, session, bar) {
  futures <- lapply(seq_along(cells), function(i) {
    # Starting a future waits for a free worker, so this tracks the work done.
    on.exit(bar$update(max(0, i - future::nbrOfWorkers())))
    tryCatch(start_cell(cells[[i]], design, session), error = identity)
  })
  lapply(seq_along(futures), function(i) {
    on.exit(bar$update(i))
    if (inherits(futures[[i]], "error")) futures[[i]] else
      tryCatch(future::value(futures[[i]]), error = identity)
  })
}

# Everything is sent as one object. future puts each global that it is given
# into the worker's workspace, where ours would mask the user's. It may also
# replace the environment of a global that is a function.
start_cell <- function(cell, design, session) {
  task <- list(run = run_task, cell = cell, design = design, session = session,
               simd = getOption("agetest.simd"))
  future::future(quote(.agetest_task$run(.agetest_task)), globalenv(),
                 substitute = FALSE, globals = list(.agetest_task = task),
                 packages = "agetest", seed = NULL)
}

run_task <- function(task) {
  old <- options(agetest.simd = task$simd)
  on.exit(options(old))
  with_session(task$session, run_cell(task$cell, task$design, threads = 1,
                                      progress = FALSE, memo = new.env()))
}

# Evaluates `code` with the objects that session_needs() found in the workspace,
# and then restores the workspace. The user's own process, or a fork of it, has
# them already.
with_session <- function(session, code) {
  for (name in session$namespaces) requireNamespace(name, quietly = TRUE)
  workspace <- globalenv()
  is_there <- vapply(names(session$objects), function(name) {
    exists(name, workspace) &&
      identical(get(name, workspace), session$objects[[name]])
  }, TRUE)
  lent <- session$objects[!is_there]
  masked <- mget(intersect(as.character(names(lent)), names(workspace)),
                 workspace)
  on.exit({
    rm(list = intersect(as.character(names(lent)), names(workspace)),
       envir = workspace)
    list2env(masked, workspace)
  })
  list2env(lent, workspace)
  code
}

# A L'Ecuyer-CMRG state drawn from the current generator. 10407 is R's code for
# that kind, with the default normal and sampling methods.
new_r_stream <- function() {
  c(10407L, sample.int(.Machine$integer.max, 6))
}

# The same from a seed of the engine's, with no draw from R's generator.
seeded_r_stream <- function(seed) {
  parallel::nextRNGStream(c(10407L, as.integer(seed %% 2^31), 1:4))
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
