# Every ageing class is declared once, here: its names, the inequality that
# defines it, and the classes that it lies within.
#
# An inequality is about a *measure*: a function of a `life` (class_lives.R) and
# of places `at` among its ages. It gives logarithms, with a row for each draw,
# that are level or 0 for a constant hazard. Ageing makes them rise, or makes
# them positive. The dual class has the opposite signs.

# A measure whose columns are compared with each other. Each is about the ages
# `from` one `to` another. Only the first `leading` are compared with later
# ones.
by_age <- function(values, from, to = from, leading = ncol(values)) {
  list(values = values, from = from, to = to, leading = leading)
}

# A measure whose columns are each compared with 0.
by_sign <- function(values, from, to = from) {
  list(values = values, from = from, to = to)
}

hazard_between <- function(life, at) {
  before <- c(1, at[-length(at)])
  hazards <- life$cumulative[, at, drop = FALSE] -
    life$cumulative[, before, drop = FALSE]
  by_age(log_rate(hazards, each_row(life, life$ages[at] - life$ages[before])),
         life$ages[before], life$ages[at])
}

# The average hazard so far.
average_hazard <- function(life, at) {
  by_age(log_rate(life$cumulative[, at, drop = FALSE],
                  each_row(life, life$ages[at])), life$ages[at])
}

# 1 / M(t): the failures per unit of time, if units are replaced at age t.
rate_in_service <- function(life, at) {
  by_age(log_rate(-expm1(-life$cumulative[, at, drop = FALSE]),
                  life$served[, at, drop = FALSE]), life$ages[at])
}

# That rate rises just where the hazard is above it. In the far tail it hardly
# moves, so a known law is judged by this form of the same inequality.
hazard_against_service <- function(life, at) {
  hazard <- hazard_between(life, at)
  by_sign(hazard$values[, -1, drop = FALSE] -
            rate_in_service(life, at[-length(at)])$values,
          hazard$from[-1], hazard$to[-1])
}

# 1 / m(t), for the mean residual life m.
rate_ahead <- function(life, at) {
  at <- c(1, at)
  by_age(-log(life$residual[, at, drop = FALSE]), life$ages[at])
}

# H(s + t) against H(s) + H(t), for the given `pairs` of ages.
used_against_new <- function(life, at, pairs = life$pairs) {
  hazards <- function(places) life$cumulative[, places, drop = FALSE]
  by_sign(log_ratio(life, hazards(pairs$both),
                    hazards(pairs$used) + hazards(pairs$mission)),
          life$ages[pairs$used], life$ages[pairs$both])
}

# Minus the log of the share of the mean life that is lived past each age.
hazard_of_service <- function(life, places) {
  life$cumulative[, places, drop = FALSE] +
    log(life$residual[, 1] / life$residual[, places, drop = FALSE])
}

# The mean service past a horizon, of a used unit against a new one.
service_against_new <- function(life, at) {
  is_within <- life$pairs$both <= max(at)
  pairs <- lapply(life$pairs, `[`, is_within)
  used <- c(pairs$used, pairs$mission)
  both <- rep(pairs$both, 2)
  by_sign(log_ratio(life, hazard_of_service(life, both),
                    life$cumulative[, used, drop = FALSE] +
                      hazard_of_service(life, c(pairs$mission, pairs$used))),
          life$ages[used], life$ages[both])
}

# The mean life against m(t).
mean_against_used <- function(life, at) {
  by_sign(log(life$residual[, 1] / life$residual[, at, drop = FALSE]),
          life$ages[at])
}

# The mean service past each age, against an exponential law's of the same mean.
service_against_constant <- function(life, at) {
  by_sign(log_ratio(life, hazard_of_service(life, at),
                    each_row(life, life$ages[at]) / life$residual[, 1]),
          life$ages[at])
}

t0_against_new <- function(life, at) {
  used_against_new(life, at, life$t0_pairs)
}

# The hazard up to t0, against each later one. A short stretch ends at t0.
hazard_until_t0 <- function(life, at) {
  at <- sort(union(at, life$t0_places))
  replace(hazard_between(life, at), "leading", sum(at <= max(life$t0_places)))
}

each_row <- function(life, values) {
  rep(values, each = nrow(life$cumulative))
}

# Two rates of 0 are equal.
log_rate <- function(amounts, times) {
  pmax(log(pmax(amounts, 0)) - log(times), -1e4)
}

log_ratio <- function(life, hazards, others) {
  log(pmax(hazards + life$least, life$least) /
        pmax(others + life$least, life$least))
}

# What a measure rests on, besides the hazard at the ages compared: a "new"
# unit's early life, the "tail" past the data, an "integral" of survival, "t0".
measure_table <- list(
  hazard = list(of = hazard_between),
  average = list(of = average_hazard, needs = "new"),
  used = list(of = used_against_new, needs = "new"),
  in_service = list(of = rate_in_service, slope = hazard_against_service,
                    needs = c("new", "integral")),
  ahead = list(of = rate_ahead, needs = c("tail", "integral")),
  service = list(of = service_against_new,
                 needs = c("new", "tail", "integral")),
  mean = list(of = mean_against_used, needs = c("new", "tail", "integral")),
  spread = list(of = service_against_constant,
                needs = c("new", "tail", "integral")),
  used_t0 = list(of = t0_against_new, needs = c("new", "t0")),
  hazard_t0 = list(of = hazard_until_t0, needs = c("new", "t0"))
)

#' Declare a class and its dual
#'
#' @param words,dual_words Strings: the names in full.
#' @param dual String: the dual's name in results.
#' @param measure String: an entry of `measure_table`. In the class, it never
#'   falls, or is never negative.
#' @param turns Logical: does it instead fall and then rise, or go from negative
#'   to positive?
#' @param within Strings: the next wider classes.
#' @param uses Two strings: what the class, and its dual, let a user conclude.
#' @return A list.
#' @noRd
ageing_class <- function(words, dual, dual_words, measure = NULL, turns = FALSE,
                         within = NULL, uses = NULL) {
  as.list(environment())
}

never_replace <- "so replacing a working unit does not pay"

# Replacing sooner never raises M(t) just when no discounted average of the
# hazard so far exceeds the hazard: each is a weighted mean of 1 / M at earlier
# ages. So DMTTF and DLTTF are one class under two names.
mttf_uses <- c(
  "the sooner units are replaced, the fewer fail in service",
  paste("the sooner units are replaced, the more fail in service,",
        never_replace)
)

class_table <- list(
  ifr = ageing_class(
    "increasing failure rate (IFR)", "dfr", "decreasing failure rate (DFR)",
    "hazard", within = c("ifra", "dmrl", "bfr_t0"),
    uses = c(paste("an older unit is never safer than a younger one, so",
                   "burn-in cannot help, and replacing by age may"),
             paste("an older unit is never less safe than a younger one,",
                   never_replace))
  ),
  ifra = ageing_class(
    "increasing failure rate average (IFRA)",
    "dfra", "decreasing failure rate average (DFRA)",
    "average", within = c("nbu", "dmttf"),
    uses = c(paste("the average hazard so far never falls, so a new unit is at",
                   "least as safe as a used one, and burn-in cannot help"),
             paste("the average hazard so far never rises,", never_replace))
  ),
  nbu = ageing_class(
    "new better than used (NBU)", "nwu", "new worse than used (NWU)",
    "used", within = c("nbuc", "nbu_t0"),
    uses = c(paste("a new unit is at least as likely as a used one to last any",
                   "mission, so burn-in cannot help"),
             paste("a used unit is at least as likely as a new one to last any",
                   "mission,", never_replace))
  ),
  nbu_t0 = ageing_class(
    "new better than used of age t0 (NBU-t0)",
    "nwu_t0", "new worse than used of age t0 (NWU-t0)", "used_t0",
    uses = c("a new unit is at least as safe as one of age t0",
             "a unit of age t0 is at least as safe as a new one")
  ),
  nbuc = ageing_class(
    "new better than used in convex order (NBUC)",
    "nwuc", "new worse than used in convex order (NWUC)",
    "service", within = "nbue",
    uses = c(paste("past any horizon, a new unit gives at least the mean",
                   "service of a used one"),
             paste("past any horizon, a used unit gives at least the mean",
                   "service of a new one,", never_replace))
  ),
  nbue = ageing_class(
    "new better than used in expectation (NBUE)",
    "nwue", "new worse than used in expectation (NWUE)",
    "mean", within = "hnbue",
    uses = c("a new unit has at least the mean life of a used one",
             paste("a used unit has at least the mean life of a new one,",
                   never_replace))
  ),
  hnbue = ageing_class(
    "harmonic new better than used in expectation (HNBUE)",
    "hnwue", "harmonic new worse than used in expectation (HNWUE)", "spread",
    uses = c("lifetimes vary no more than exponential ones of the same mean",
             "lifetimes vary no less than exponential ones of the same mean")
  ),
  dmrl = ageing_class(
    "decreasing mean residual life (DMRL)",
    "imrl", "increasing mean residual life (IMRL)", "ahead", within = "nbuc",
    uses = c("of two units, the younger has at least as much mean life left",
             paste("of two units, the older has at least as much mean life",
                   "left,", never_replace))
  ),
  dmttf = ageing_class(
    "decreasing mean time to failure (DMTTF)",
    "imttf", "increasing mean time to failure (IMTTF)",
    "in_service", within = c("dlttf", "nbue"), uses = mttf_uses
  ),
  dlttf = ageing_class(
    "decreasing Laplace transform of time to failure (DLTTF)",
    "ilttf", "increasing Laplace transform of time to failure (ILTTF)",
    "in_service", within = "dmttf", uses = mttf_uses
  ),
  nwbue = ageing_class(
    "new worse then better than used in expectation (NWBUE)",
    "nbwue", "new better then worse than used in expectation (NBWUE)",
    "mean", turns = TRUE,
    uses = c("up to some age, a used unit has more mean life than a new one",
             "past some age, a used unit has more mean life than a new one")
  ),
  idmttf = ageing_class(
    "increasing then decreasing mean time to failure (IDMTTF)",
    "dimttf", "decreasing then increasing mean time to failure (DIMTTF)",
    "in_service", turns = TRUE,
    uses = c("one age of replacement gives the fewest failures in service",
             "one age of replacement gives the most failures in service")
  ),
  idmrl = ageing_class(
    "increasing then decreasing mean residual life (IDMRL)",
    "dimrl", "decreasing then increasing mean residual life (DIMRL)",
    "ahead", turns = TRUE,
    uses = c("one length of burn-in leaves the most mean life",
             "units of one age have the least mean life left")
  ),
  bathtub = ageing_class(
    "bathtub-shaped failure rate",
    "upside_down", "upside-down bathtub failure rate", "hazard", turns = TRUE,
    uses = c(paste("the hazard falls and then rises, so burn-in and replacing",
                   "by age may both pay"),
             paste("the hazard rises and then falls, so units that outlive its",
                   "peak grow safer"))
  ),
  bfr_t0 = ageing_class(
    "better failure rate at age t0 (BFR-t0)",
    "wfr_t0", "worse failure rate at age t0 (WFR-t0)", "hazard_t0",
    uses = c("the hazard rises up to t0, and never again falls below that",
             "the hazard falls up to t0, and never again rises above that")
  ),
  exponential = ageing_class("not exponential", NA_character_, NA_character_),
  custom = ageing_class(NA_character_, "dual", NA_character_)
)

# The tests of these classes look for a change at some age.
turning_classes <- c("nwbue", "idmttf", "idmrl", "bathtub", "bfr_t0")
monotone_classes <- setdiff(names(class_table),
                            c(turning_classes, "exponential", "custom"))

# The order in which results list the classes, each before its dual.
listed_classes <- c("ifr", "ifra", "nbu", "nbuc", "nbue", "hnbue", "dmrl",
                    "dmttf", "dlttf", "bathtub", "idmttf", "idmrl", "nwbue",
                    "nbu_t0", "bfr_t0")

with_duals <- function(classes) {
  c(rbind(classes, vapply(class_table[classes], `[[`, "", "dual")))
}

# Does the class of each row lie within that of each column? Each does in
# itself.
class_nesting <- local({
  names <- with_duals(listed_classes)
  nesting <- diag(length(names))
  dimnames(nesting) <- list(names, names)
  for (class in listed_classes) {
    wider <- with_duals(class_table[[class]]$within)
    nesting[cbind(rep_len(with_duals(class), length(wider)), wider)] <- 1
  }
  for (step in 1:3) nesting <- nesting %*% nesting
  nesting > 0
})

# As they are printed: "IFR", "NBU-t0", "bathtub".
class_labels <- function(classes) {
  labels <- sub("_T0", "-t0", toupper(classes))
  is_word <- classes %in% c("bathtub", "upside_down")
  replace(labels, is_word, sub("_", "-", classes[is_word]))
}
