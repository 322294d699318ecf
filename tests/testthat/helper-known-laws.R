exponentials <- function(...) life_distribution("exponential", rate = c(...))

# A hazard that takes these `levels` in turn, and changes at the `ages`.
step_law <- function(levels, ages) {
  life_distribution(hazard = function(t) levels[findInterval(t, ages) + 1])
}

survival_of <- function(survival) life_distribution(survival = survival)

verdicts_of <- function(...) {
  table <- as.data.frame(ageing_classes(...))
  setNames(table$verdict, table$class)
}

# The nesting as the literature gives it (Barlow and Proschan, 1975, and the
# source papers), written out apart from the package's declarations.
class_arrow_list <- list(
  c("ifr", "ifra"), c("ifra", "nbu"), c("nbu", "nbuc"), c("nbuc", "nbue"),
  c("nbue", "hnbue"), c("ifr", "dmrl"), c("dmrl", "nbuc"), c("ifra", "dmttf"),
  c("dmttf", "nbue"), c("nbu", "nbu_t0"), c("ifr", "bfr_t0")
)

dual_of <- function(classes) {
  vapply(class_table[classes], `[[`, "", "dual", USE.NAMES = FALSE)
}

# A class that the data cannot judge stays open whatever lies within it.
expect_nested <- function(verdicts, unjudged = NULL) {
  for (pair in c(class_arrow_list, lapply(class_arrow_list, dual_of))) {
    own <- unname(verdicts[pair])
    if (anyNA(own) || pair[2] %in% unjudged) next
    testthat::expect_true((own[1] != "holds" || own[2] == "holds") &&
                            (own[2] != "fails" || own[1] == "fails"))
  }
}
