# The scoreboard. It judges the limits of curves, decisions and forecasts by
# coverage and width together, on random laws seen in random ways. It takes
# about two minutes. From the repository's root:
#   Rscript validation/scoreboard.R [first world] [last world]
# The tables report worlds 1 to 512, so choose priors on others, such as 1001 to
# 2024. Only the default range writes the tables. CORES sets the processes.
board <- new.env()
for (file in c("worlds.R", "judges.R")) {
  sys.source(file.path("validation", "scoreboard", file), board)
}

# A row for each statement in each world. Worlds that are refused have none.
run_scoreboard <- function(numbers, ways, cores = 1) {
  rows <- parallel::mclapply(numbers, function(number) {
    board$judge_world(board$make_world(number, ways), board$cost_failure)
  }, mc.cores = cores)
  has_failed <- vapply(rows, inherits, TRUE, "try-error")
  if (any(has_failed)) stop(rows[has_failed][[1]])
  do.call(rbind, rows)
}

# The means for each statement, within the values of the column `by`.
tabulate_scores <- function(rows, by) {
  parts <- split(rows, rows[c(by, "what")], drop = TRUE)
  do.call(rbind, lapply(unname(parts), function(part) {
    means <- colMeans(part[c("covers", "too_high", "width", "score", "regret")])
    data.frame(Statement = part$what[1], Worlds = part[[by]][1],
               Samples = length(unique(part$number)),
               t(stats::setNames(round(means, 3), c(
                 "Covers", "Too high", "Width", "Score", "Regret"
               ))), check.names = FALSE)
  }))
}

if (sys.nframe() == 0) {
  options(width = 160, agetest.threads = 1)
  arguments <- as.numeric(commandArgs(trailingOnly = TRUE))
  numbers <- if (length(arguments) == 2) arguments[1]:arguments[2] else 1:512
  cores <- as.numeric(Sys.getenv("CORES", 2))
  rows <- rbind(
    cbind(run_scoreboard(numbers, board$plain_ways, cores), set = "plain"),
    cbind(run_scoreboard(numbers, board$further_ways, cores), set = "further")
  )
  rows$size <- as.character(cut(rows$failures, c(0, 30, 100, 400, Inf), c(
    "up to 30", "31 to 100", "101 to 400", "over 400"
  )))
  tables <- list(
    scoreboard = tabulate_scores(rows, "set"),
    `scoreboard-ways` = tabulate_scores(rows, "way"),
    `scoreboard-laws` = tabulate_scores(rows, "kind"),
    `scoreboard-failures` = tabulate_scores(rows, "size")
  )
  for (name in names(tables)) {
    print(tables[[name]], row.names = FALSE)
    if (length(arguments) > 0) next
    utils::write.csv(tables[[name]], sprintf("docs/tables/%s.csv", name),
                     row.names = FALSE, quote = FALSE, na = "")
  }
}
