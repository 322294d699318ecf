# Every law that can be fitted is declared once, here. Its hazard is in
# src/fit/named_laws.cpp, where each law has a level and a slope.

#' Declare a law that can be fitted
#'
#' @param words String: its name in a sentence.
#' @param parameters Function that gives the parameters that users know, with a
#'   row for each. It takes vectors: the `slope`, the `location` (the log age at
#'   which level + slope * log age is 0), and the `level` at the log age
#'   `centre`.
#' @param effect String: what covariates multiply, `"hazard"` or `"time"`.
#' @param paper Function of the share failed that is straight against log age,
#'   or `NULL` if the law has none.
#' @param family String: the law's name in C++, if that is another.
#' @param shape Number: the slope, if the law fixes it.
#' @return A list.
#' @noRd
fitted_law <- function(words, parameters, effect, paper = NULL, family = NULL,
                       shape = NULL) {
  as.list(environment())
}

shape_and_scale <- function(slope, location, ...) {
  rbind(shape = slope, scale = exp(location))
}

fitted_laws <- list(
  exponential = fitted_law(
    "exponential", function(location, ...) rbind(rate = exp(-location)),
    "hazard", family = "weibull", shape = 1
  ),
  weibull = fitted_law("Weibull", shape_and_scale, "hazard",
                       function(share) log(-log1p(-share))),
  lognormal = fitted_law("lognormal", function(slope, location, ...) {
    rbind(meanlog = location, sdlog = 1 / slope)
  }, "time", function(share) stats::qnorm(share)),
  loglogistic = fitted_law("log-logistic", shape_and_scale, "time",
                           function(share) stats::qlogis(share)),
  gompertz = fitted_law("Gompertz", function(slope, level, centre, ...) {
    growth <- cpp_law_constants("gompertz", slope)
    rbind(shape = growth * exp(-centre),
          rate = slope * exp(level - growth - centre))
  }, "hazard")
)

law_names <- vapply(fitted_laws, `[[`, "", "words")

curve_laws <- c("spline", names(fitted_laws))

read_law <- function(law) {
  # Scripts may pass on a list of choices, or abbreviate the lognormal.
  if (length(law) > 1 && all(law %in% curve_laws) && law[1] == "spline") {
    law <- "spline"
  }
  if (is_string(law) && nzchar(law) && startsWith("lognormal", law)) {
    law <- "lognormal"
  }
  check_choice(law, "law", curve_laws)
}

scales_time <- function(law) {
  law != "spline" && fitted_laws[[law]]$effect == "time"
}

# From the level at the log age `centre` and the slope to the parameters that
# users know. Each point is a column.
known_parameters <- function(law, level, slope, centre) {
  fitted_laws[[law]]$parameters(slope = slope, level = level, centre = centre,
                                location = centre - level / slope)
}
