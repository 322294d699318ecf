# A slice of validation/stress.R, which is in the repository but not in the
# built package.
root <- test_path("..", "..")
skip_if_not(file.exists(file.path(root, "validation", "stress.R")))

load_stress <- function() {
  before <- setwd(root)
  on.exit(setwd(before))
  script <- new.env()
  sys.source(file.path("validation", "stress.R"), script)
  script
}

test_that("a slice of the stress test finds nothing false or broken", {
  script <- load_stress()
  cells <- script$stress$all_cells()
  is_quick <- cells$Size == "30" & !grepl("99%", cells$Ways)
  found <- with_options(
    script$run_stress(head(cells[is_quick, ], 16), first = 3, most = 3),
    agetest.threads = 1
  )
  expect_equal(found$broken$Statement, character())
  totals <- rowsum(found$statements[c("False", "Samples")],
                   found$statements$Statement)
  expect_equal(nrow(totals), 15)
  expect_share_at_most(totals$False / totals$Samples, 0.05, totals$Samples)
})

test_that("the stress test convicts a curve of the wrong law", {
  stress <- load_stress()$stress
  curve <- hazard_curve(qweibull(ppoints(200), 2.5))
  judge <- function(law) {
    stress$judge_curve(curve, stress$laws[[law]], NULL, 0.3)$false
  }
  expect_false(any(judge("Weibull(2.5)")))
  expect_equal(names(which(!judge("constant"))), "Jump")
})
