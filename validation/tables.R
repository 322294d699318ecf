# Runs a study one cell at a time, and keeps its table in docs/tables/. A script
# that uses this takes two arguments: a multiple of the usual number of samples,
# and a pattern that picks the cells. Run it from the repository's root.
arguments <- commandArgs(trailingOnly = TRUE)
options(width = 200)

samples_of <- function(count) ceiling(count * as.numeric(c(arguments, 1)[1]))

# The variable PART picks one of a script's tables.
wants <- function(part) Sys.getenv("PART") %in% c("", part)

grid_of <- function(...) {
  rev(do.call(expand.grid, c(rev(list(...)), stringsAsFactors = FALSE)))
}

columns <- function(...) data.frame(..., check.names = FALSE)

share <- function(x) ifelse(is.finite(x), sprintf("%.3f", x), "")

table_path <- function(name) file.path("docs", "tables", paste0(name, ".csv"))

read_table <- function(name, ...) {
  utils::read.csv(table_path(name), check.names = FALSE, ...)
}

# Prints `rows` and writes them to the table `name`. `cells` lists all the cells
# of the study, in columns that `rows` has too. Cells that were not run keep
# their old rows. A run of only some tests (the variable TESTS) writes nothing.
write_table <- function(name, rows, cells = rows) {
  rows[] <- lapply(rows, function(column) {
    vapply(column, format, "", scientific = FALSE, USE.NAMES = FALSE)
  })
  print(knitr::kable(rows, row.names = FALSE))
  if (nzchar(Sys.getenv("TESTS"))) {
    return(invisible())
  }
  if (nrow(rows) < nrow(cells) && file.exists(table_path(name))) {
    old <- read_table(name, colClasses = "character")
    if (!identical(names(old), names(rows))) {
      stop("The columns of ", table_path(name), " have changed: run all cells.")
    }
    label <- function(table) {
      do.call(paste, Map(methods::as, table[names(cells)],
                         lapply(cells, class)))
    }
    rows <- rbind(rows, old)
    rows <- rows[stats::na.omit(match(label(cells), label(rows))), ]
  }
  has_comma <- vapply(rows, function(column) any(grepl(",", column)), TRUE)
  utils::write.csv(rows, table_path(name), quote = which(has_comma),
                   row.names = FALSE)
}

# Calls `measure` on each chosen row of `cells`, with a seed of its own. It
# returns a named list of further columns, which should include `Samples`. The
# variable CORES sets the number of processes.
run_cells <- function(name, cells, measure) {
  labels <- do.call(paste, cells)
  chosen <- grep(c(arguments[-1], "")[1], labels)
  rows <- parallel::mclapply(chosen, function(i) {
    set.seed(sum(utf8ToInt(labels[i]) * seq_len(nchar(labels[i]))))
    row <- cells[i, , drop = FALSE]
    measured <- do.call(measure, unname(as.list(row)))
    row[names(measured)] <- measured
    message(paste(row, collapse = " | "))
    row
  }, mc.cores = as.numeric(Sys.getenv("CORES", 2)), mc.preschedule = FALSE)
  has_failed <- !vapply(rows, is.data.frame, TRUE)
  if (!all(has_failed)) {
    write_table(name, do.call(rbind, rows[!has_failed]),
                cells[names(cells) != "Samples"])
  }
  if (any(has_failed)) {
    stop("These cells failed:\n", paste(labels[chosen][has_failed],
                                        rows[has_failed], collapse = "\n"))
  }
}
