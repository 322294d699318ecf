# The scoreboard. It judges the limits of curves, decisions and forecasts by
# coverage and width together, and the verdicts on the ageing classes, on random
# laws seen in random ways. It takes a few minutes. From the repository's root:
#   Rscript validation/scoreboard.R [first world] [last world]
# The tables report worlds 1 to 512, so choose priors on others, such as 1001 to
# 2024. Only the default range writes the tables. CORES sets the processes.
board <- new.env()
for (file in c("worlds.R", "judges.R", "classes.R")) {
  sys.source(file.path("validation", "scoreboard", file), board)
}

# Two tables, of `limits` and of `classes`, with a row for each statement in
# each world. Worlds that are refused have none.
run_scoreboard <- function(numbers, ways, cores = 1) {
  judges <- list(
    limits = function(curve, world) {
      board$judge_limits_of(curve, world, board$cost_failure)
    },
    classes = function(curve, world) {
      rbind(board$judge_classes(curve, world), board$judge_turns(curve, world))
    }
  )
  found <- parallel::mclapply(numbers, function(number) {
    board$judge_world(board$make_world(number, ways), judges)
  }, mc.cores = cores)
  has_failed <- vapply(found, inherits, TRUE, "try-error")
  if (any(has_failed)) stop(found[has_failed][[1]])
  lapply(c(limits = 1, classes = 2), function(part) {
    do.call(rbind, lapply(found, `[[`, part))
  })
}

# The share of each outcome, within the values of the columns `by`.
tabulate_outcomes <- function(rows, by) {
  shares <- stats::aggregate(rows["outcome"], rows[c(by, "what")], mean)
  counts <- stats::aggregate(rows["outcome"], rows[c(by, "what")], length)
  data.frame(Statement = shares$what, stats::setNames(shares[by], names(by)),
             Samples = counts$outcome, Share = round(shares$outcome, 3))
}

# How often each of the classes without a turn is settled, with its dual.
tabulate_settled <- function(rows) {
  pairs <- c(ifr = "dfr", ifra = "dfra", nbu = "nwu", dmttf = "imttf")
  rows$class <- rep(names(pairs), 2)[match(rows$class, c(names(pairs), pairs))]
  rows$size <- c("under 50", NA, "over 300")[
    findInterval(rows$failures, c(0, 50, 301))
  ]
  tabulate_outcomes(rows[grepl("member", rows$what), ],
                    c(Class = "class", Failures = "size"))
}

# The exponential is in every class without a turn.
judge_exponential <- function(numbers, cores) {
  do.call(rbind, parallel::mclapply(numbers, function(number) {
    set.seed(number)
    units <- round(board$log_uniform(12, 1500))
    ends <- if (number %% 2 == 0) Inf else stats::runif(units, 0, 3)
    lives <- stats::rexp(units)
    found <- agetest::ageing_classes(
      agetest::lifetimes(pmin(lives, ends), lives <= ends)
    )
    data.frame(what = "some class fails on the exponential", class = "any",
               set = "plain",
               outcome = "fails" %in% found$classes$verdict[1:18])
  }, mc.cores = cores))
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
  sets <- lapply(list(plain = board$plain_ways, further = board$further_ways),
                 function(ways) run_scoreboard(numbers, ways, cores))
  stacked <- function(part) {
    do.call(rbind, Map(cbind, lapply(sets, `[[`, part), set = names(sets)))
  }
  rows <- stacked("limits")
  classes <- stacked("classes")
  exponential <- judge_exponential(numbers, cores)
  rows$size <- as.character(cut(rows$failures, c(0, 30, 100, 400, Inf), c(
    "up to 30", "31 to 100", "101 to 400", "over 400"
  )))
  tables <- list(
    scoreboard = tabulate_scores(rows, "set"),
    `scoreboard-ways` = tabulate_scores(rows, "way"),
    `scoreboard-laws` = tabulate_scores(rows, "kind"),
    `scoreboard-failures` = tabulate_scores(rows, "size"),
    `scoreboard-classes` = tabulate_outcomes(
      rbind(classes[names(exponential)], exponential),
      c(Class = "class", Worlds = "set")
    ),
    `scoreboard-settled` = tabulate_settled(classes[classes$set == "plain", ])
  )
  for (name in names(tables)) {
    print(tables[[name]], row.names = FALSE)
    if (length(arguments) > 0) next
    utils::write.csv(tables[[name]], sprintf("docs/tables/%s.csv", name),
                     row.names = FALSE, quote = FALSE, na = "")
  }
}
