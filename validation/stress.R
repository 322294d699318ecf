# The stress test. It crosses laws with ways of observing them and with sizes,
# checks what must hold of every single result, and judges the claims of
# profiles and comparisons against the truth. From the repository's root:
#   Rscript validation/stress.R [cells] [pattern of cells]
# It takes the first `cells` of the cross, in a fixed random order. The variable
# CORES sets the number of processes, and PARTS=curve leaves out all but the
# curve and the decision. With FOLDER set, each cell is saved there, and a run
# that was stopped goes on where it was. The tests run a slice of it.
stress <- new.env()
for (file in c("samples.R", "statements.R")) {
  sys.source(file.path("validation", "stress", file), stress)
}
all_parts <- c("profile", "curve", "forecast", "comparison")

# No 95% statement may be false in more than this share of a cell's samples.
tolerated <- 0.1

chance_of <- function(false, made, rate) {
  stats::pbinom(false - 1, made, rate, lower.tail = FALSE)
}

# A cell starts with `first` samples. It doubles them, up to `most`, for as long
# as a statement is false more often than 5% explains and is not yet convicted.
run_cell <- function(cell, first, most, parts = all_parts) {
  label <- paste(cell, collapse = ", ")
  set.seed(sum(utf8ToInt(label) * seq_len(nchar(label))))
  law <- stress$laws[[cell$Law]]
  ways <- strsplit(cell$Ways, " + ", fixed = TRUE)[[1]]
  sampler <- stress$sampler_of(law, ways, stress$sizes[[cell$Size]])
  if (sampler$is_costly) {
    first <- ceiling(first / 5)
    most <- most / 5
  }
  verdicts <- list()
  while (length(verdicts) < most) {
    numbers <- length(verdicts) + seq_len(max(first, length(verdicts)))
    verdicts[numbers] <- lapply(numbers, function(number) {
      age <- sampler$ages[(4 * number) %% 9 + 1]
      stress$judge_sample(sampler$draw(), law, age, stress$cost_failure, parts)
    })
    all_false <- c(unlist(lapply(verdicts, `[[`, "false")), none = NA)
    false <- tapply(all_false, names(all_false), sum, na.rm = TRUE)
    made <- tapply(!is.na(all_false), names(all_false), sum)
    is_open <- chance_of(false, made, 0.05) < 0.02 &
      chance_of(false, made, tolerated) > 1e-5
    if (!any(is_open)) break
  }
  broken <- table(unlist(lapply(verdicts, `[[`, "broken")))
  rows <- function(statements, samples, false) {
    data.frame(cell[rep(1, length(statements)), ],
               Statement = as.character(statements),
               Samples = as.numeric(samples), False = as.numeric(false),
               row.names = NULL)
  }
  list(statements = rows(names(made), made, false),
       broken = rows(names(broken), rep(length(verdicts), length(broken)),
                     broken))
}

# Returns the `statements`, worst first, and the `broken` rules. Each cell is
# saved in the `folder`, and one that is there already is not run again.
run_stress <- function(cells, first = 20, most = 80, parts = all_parts,
                       cores = 1, folder = tempfile()) {
  dir.create(folder, showWarnings = FALSE)
  results <- parallel::mclapply(seq_len(nrow(cells)), function(i) {
    name <- make.names(paste(c(cells[i, ], parts), collapse = " "))
    file <- file.path(folder, paste0(name, ".rds"))
    if (!file.exists(file)) {
      saveRDS(run_cell(cells[i, ], first, most, parts), file)
    }
    readRDS(file)
  }, mc.cores = cores, mc.preschedule = FALSE)
  stack <- function(name) do.call(rbind, lapply(results, `[[`, name))
  statements <- stack("statements")
  statements <- statements[statements$Samples > 0, ]
  statements$Share <- round(statements$False / statements$Samples, 3)
  statements$Chance <- signif(
    chance_of(statements$False, statements$Samples, tolerated), 2
  )
  list(statements = statements[order(statements$Chance), ],
       broken = stack("broken"))
}

report_stress <- function(found) {
  statements <- found$statements
  totals <- rowsum(statements[c("Samples", "False")], statements$Statement)
  cat("Worst first. `Chance` is that of so many false statements, if a tenth",
      "were.\n")
  print(utils::head(statements, 40), row.names = FALSE)
  cat("\nIn all cells. Suspicious cells have more samples, so count more.\n")
  print(cbind(totals, Share = round(totals$False / totals$Samples, 3)))
  cat("\nRules that were broken:", if (nrow(found$broken) == 0) "none", "\n")
  if (nrow(found$broken) > 0) print(found$broken, row.names = FALSE)
}

if (sys.nframe() == 0) {
  options(width = 160, agetest.threads = 1)
  arguments <- commandArgs(trailingOnly = TRUE)
  cells <- stress$all_cells()
  cells <- cells[grep(c(arguments[-1], "")[1], do.call(paste, cells)), ]
  parts <- if (nzchar(Sys.getenv("PARTS"))) Sys.getenv("PARTS") else all_parts
  found <- run_stress(utils::head(cells, as.numeric(c(arguments, 77)[1])),
                      parts = parts, cores = as.numeric(Sys.getenv("CORES", 2)),
                      folder = Sys.getenv("FOLDER", tempfile()))
  report_stress(found)
  if (length(arguments) < 2 && identical(parts, all_parts)) {
    utils::write.csv(found$statements, "docs/tables/stress.csv",
                     row.names = FALSE)
  }
}
