# The ageing classes, and the parameters that their tests take.

ageing_class <- function(words, dual, dual_words) {
  list(words = words, dual = dual, dual_words = dual_words)
}

class_table <- list(
  ifr = ageing_class(
    "increasing failure rate (IFR)", "dfr", "decreasing failure rate (DFR)"
  ),
  ifra = ageing_class(
    "increasing failure rate average (IFRA)",
    "dfra", "decreasing failure rate average (DFRA)"
  ),
  nbu = ageing_class(
    "new better than used (NBU)", "nwu", "new worse than used (NWU)"
  ),
  nbu_t0 = ageing_class(
    "new better than used of age t0 (NBU-t0)",
    "nwu_t0", "new worse than used of age t0 (NWU-t0)"
  ),
  nbuc = ageing_class(
    "new better than used in convex order (NBUC)",
    "nwuc", "new worse than used in convex order (NWUC)"
  ),
  nbue = ageing_class(
    "new better than used in expectation (NBUE)",
    "nwue", "new worse than used in expectation (NWUE)"
  ),
  hnbue = ageing_class(
    "harmonic new better than used in expectation (HNBUE)",
    "hnwue", "harmonic new worse than used in expectation (HNWUE)"
  ),
  dmrl = ageing_class(
    "decreasing mean residual life (DMRL)",
    "imrl", "increasing mean residual life (IMRL)"
  ),
  dmttf = ageing_class(
    "decreasing mean time to failure (DMTTF)",
    "imttf", "increasing mean time to failure (IMTTF)"
  ),
  dlttf = ageing_class(
    "decreasing Laplace transform of time to failure (DLTTF)",
    "ilttf", "increasing Laplace transform of time to failure (ILTTF)"
  ),
  nwbue = ageing_class(
    "new worse then better than used in expectation (NWBUE)",
    "nbwue", "new better then worse than used in expectation (NBWUE)"
  ),
  idmttf = ageing_class(
    "increasing then decreasing mean time to failure (IDMTTF)",
    "dimttf", "decreasing then increasing mean time to failure (DIMTTF)"
  ),
  idmrl = ageing_class(
    "increasing then decreasing mean residual life (IDMRL)",
    "dimrl", "decreasing then increasing mean residual life (DIMRL)"
  ),
  bathtub = ageing_class(
    "bathtub-shaped failure rate",
    "upside_down", "upside-down bathtub failure rate"
  ),
  bfr_t0 = ageing_class(
    "better failure rate at age t0 (BFR-t0)",
    "wfr_t0", "worse failure rate at age t0 (WFR-t0)"
  ),
  exponential = ageing_class("not exponential", NA_character_, NA_character_),
  custom = ageing_class(NA_character_, "dual", NA_character_)
)

turning_classes <- c("nwbue", "idmttf", "idmrl", "bathtub", "bfr_t0")
monotone_classes <- setdiff(names(class_table),
                            c(turning_classes, "exponential", "custom"))

# A parameter with no default is an age, in the data's unit.
parameter_table <- list(
  b = list(default = 0.44, check = check_probability),
  s = list(default = 0.05, check = function(x, name) {
    check_numbers(x, name, "one number from 1e-8 to 1000",
                  function(x) x >= 1e-8 & x <= 1000)
  }),
  r = list(default = 2.5, check = function(x, name) {
    check_numbers(x, name, "one number from 1.0001 to 10",
                  function(x) x >= 1.0001 & x <= 10)
  }),
  tau = list(check = function(x, name) check_duration(x, name)),
  t0 = list(check = function(x, name) check_duration(x, name))
)

check_duration <- function(x, name) {
  if (!inherits(x, "difftime")) {
    return(check_positive(x, name))
  }
  check_positive(as.double(x), name)
  x
}
