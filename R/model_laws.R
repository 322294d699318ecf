# Every law that can be fitted is declared once, here. Its hazard is in
# src/fit/named_laws.cpp, where each law has a level and a slope.

#' Declare a law that can be fitted
#'
#' @param words String: its name in a sentence.
#' @param parameters Function that gives the parameters that users know, with a
#'   row for each. It takes vectors: the `slope`, the `location` (the log age at
#'   which level + slope * log age is 0), and the `level` at the log age
#'   `centre`.
#' @param effect String: what the level multiplies, `"hazard"` or `"time"`.
#'   Covariates do the same by default.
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
  gamma = fitted_law("gamma", function(slope, level, centre, ...) {
    log_mean <- centre - cpp_law_constants("gamma", level, slope)
    shape <- slope * (1 + slope) / 2
    rbind(shape, rate = shape * exp(-log_mean))
  }, "time"),
  gompertz = fitted_law("Gompertz", function(slope, level, centre, ...) {
    growth <- cpp_law_constants("gompertz", level, slope)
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

# The form of a life model. A curve has the same `law`, `cure` and `effect`.
life_form <- function(law = "spline", shape = NULL, cure = FALSE,
                      effect = NULL) {
  declared <- fitted_laws[[law]]
  list(law = law, family = declared$family %||% law,
       shape = declared$shape %||% shape, cure = cure,
       effect = effect %||% declared$effect %||% "hazard")
}

form_arguments <- c("law", "shape", "cure", "effect")

# `frame` is the environment of a call that has those arguments.
read_form <- function(frame) {
  law <- read_law(frame$law)
  shape <- frame$shape
  if (!is.null(shape)) {
    shape <- check_numbers(shape, "shape", "one number from 0.001 to 1000",
                           function(x) x >= 1e-3 & x <= 1e3)
    if (law != "weibull") {
      abort("bad_argument", "`shape` is the Weibull's, and needs ",
            "`law = \"weibull\"`.")
    }
  }
  effect <- if (!is.null(frame$effect)) {
    check_choice(frame$effect, "effect", c("hazard", "time"))
  }
  form <- life_form(law, shape, check_flag(frame$cure, "cure"), effect)
  if (law == "spline" && (form$cure || scales_time(form))) {
    abort("bad_argument", if (form$cure) "`cure = TRUE`" else
            "`effect = \"time\"`", " needs a named law, such as ",
          "`law = \"weibull\"`.")
  }
  form
}

scales_time <- function(form) {
  identical(form[["effect"]], "time")
}

# As in "Weibull law with a cured share".
law_words <- function(form) {
  paste0(law_names[[form$law]], " law",
         if (isTRUE(form[["cure"]])) " with a cured share")
}

# From the level at the log age `centre` and the slope to the parameters that
# users know. Each point is a column.
known_parameters <- function(law, level, slope, centre) {
  fitted_laws[[law]]$parameters(slope = slope, level = level, centre = centre,
                                location = centre - level / slope)
}
