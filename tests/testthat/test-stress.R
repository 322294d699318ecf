# Slices of the stress test and the scoreboard, which are in the repository but
# not in the built package.
root <- test_path("..", "..")
skip_if_not(file.exists(file.path(root, "validation", "stress.R")))

load_study <- function(file) {
  before <- setwd(root)
  on.exit(setwd(before))
  script <- new.env()
  sys.source(file.path("validation", file), script)
  script
}

test_that("a slice of the stress test finds nothing false or broken", {
  script <- load_study("stress.R")
  cells <- script$stress$all_cells()
  is_quick <- cells$Size == "30" & !grepl("99%", cells$Ways)
  found <- with_options(
    script$run_stress(head(cells[is_quick, ], 16), first = 3, most = 3),
    agetest.threads = 1
  )
  expect_equal(found$broken$Statement, character())
  totals <- rowsum(found$statements[c("False", "Samples")],
                   found$statements$Statement)
  expect_equal(nrow(totals), 6)
  expect_share_at_most(totals$False / totals$Samples, 0.05, totals$Samples)
})

test_that("a slice of the scoreboard covers, in each way of observing", {
  script <- load_study("scoreboard.R")
  found <- Map(rbind,
               script$run_scoreboard(2001 + 0:31 * 3, script$board$plain_ways),
               script$run_scoreboard(2001 + 0:15 * 3,
                                     script$board$further_ways))
  outcomes <- split(found$classes$outcome, found$classes$what)
  false <- outcomes[["some false verdict"]]
  expect_share_at_most(mean(false), 0.1, length(false))
  covers <- outcomes[["turning point covers"]]
  expect_share_at_most(mean(!covers), 0.05, length(covers))
  rows <- found$limits
  totals <- script$tabulate_scores(cbind(rows, all = "all"), "all")
  expect_equal(c(nrow(totals), length(unique(rows$way))), c(8, 12))
  expect_share_at_most(1 - totals$Covers, 0.05, totals$Samples)
})

test_that("the scoreboard convicts limits that miss, or are too wide", {
  board <- load_study("scoreboard.R")$board
  # By hand: the width is 1, and the miss of 0.5 costs 20.
  found <- board$judge_limits("x", exp(c(0, 0, -9)), exp(c(1, 1, 9)),
                              exp(c(0.5, -0.5, 0)))
  expect_equal(found[c("covers", "too_high", "score")],
               data.frame(covers = c(TRUE, FALSE, TRUE),
                          too_high = c(FALSE, TRUE, FALSE),
                          score = c(1, 21, 12)))
})
