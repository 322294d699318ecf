# A profile in plain sentences.

# Below this many failures, even a Weibull hazard of shape 1.5 is often missed.
few_failures <- 50

#' @export
print.ageing_profile <- function(x, ...) {
  x <- upgrade(x)
  say("Ageing profile of ", short_name(x$data.name), ": ", describe_sample(x))
  say_answer(profile_verdict(x), profile_rows(x), profile_cautions(x))
  invisible(x)
}

format_age <- function(age, profile, digits = 4) {
  paste0(format_number(age, digits),
         if (!is.na(profile$time_unit)) paste0(" ", profile$time_unit))
}

shape_words <- c(
  rising = "rising", falling = "falling", bathtub = "bathtub",
  upside_down = "upside-down bathtub", mixed = "mixed",
  undetermined = "undetermined"
)

has_trend <- function(profile) {
  isTRUE(profile$overall$direction %in% c("rising", "falling"))
}

panel_rejections <- function(profile) {
  sum(profile$tests$p.adjusted <= (1 - profile$level) * (1 + 1e-9))
}

finds_nothing <- function(profile) {
  !has_trend(profile) && profile$shape == "undetermined" &&
    panel_rejections(profile) == 0
}

direction_verbs <- c(rising = "rises", falling = "falls")

# The answer, in one sentence.
profile_verdict <- function(profile) {
  verdict <- hazard_verdict(profile)
  if (is_repaired(profile)) sub("hazard", "rate of failures", verdict) else
    verdict
}

hazard_verdict <- function(profile) {
  shape <- profile$shape
  overall <- if (has_trend(profile)) profile$overall$direction else "none"
  if (profile$coarseness == "coarse") {
    "The times are too coarsely grouped to tell how the hazard changes."
  } else if (finds_nothing(profile)) {
    "No ageing was found, but that does not show that the hazard is constant."
  } else if (shape == "undetermined" && overall == "none") {
    "The hazard is not constant, but the data do not show how it changes."
  } else if (shape %in% c("undetermined", overall)) {
    paste(if (shape == overall) "The hazard" else "Overall, the hazard",
          direction_verbs[[overall]], "with age.")
  } else if (shape %in% names(direction_verbs)) {
    paste0("The hazard ", direction_verbs[[shape]], " at some ages",
           if (overall != "none") {
             paste(", but", direction_verbs[[overall]], "overall")
           }, ".")
  } else {
    switch(shape,
      bathtub = "The hazard falls and then rises with age: a bathtub.",
      upside_down = "The hazard rises and then falls: an upside-down bathtub.",
      mixed = "The hazard rises at some ages and falls at others."
    )
  }
}

profile_rows <- function(profile) {
  if (profile$coarseness != "coarse") {
    c(Overall = describe_overall(profile),
      Rises = describe_located(profile, "rising"),
      Falls = describe_located(profile, "falling"),
      Classes = if (!is_repaired(profile)) describe_classes(profile))
  }
}

profile_cautions <- function(profile) {
  if (is_repaired(profile)) {
    return(c(describe_variation(profile[["curve"]]),
             describe_adjustment(profile)))
  }
  directions <- c(profile$overall$direction, profile$intervals$direction)
  c(describe_rounding(profile),
    if (finds_nothing(profile) && profile$failures < few_failures) {
      paste0("With ", count_of(profile$failures, "failure"), ", only strong ",
             "ageing would show.")
    },
    if (profile$shape == "rising") describe_early_rise(profile),
    if ("falling" %in% directions && is.null(profile$adjustment)) {
      mixture_warning
    },
    describe_adjustment(profile))
}

# A hazard that climbs to an early peak also rises overall.
describe_early_rise <- function(profile) {
  last <- max(profile$intervals$to)
  if (isTRUE(last < mean(profile$ages))) {
    paste0("After age ", format_age(last, profile, 3), " the hazard may level ",
           "off or fall: see the plot.")
  }
}

describe_overall <- function(profile) {
  overall <- profile$overall
  if (is.na(overall$direction)) {
    return(NULL)
  }
  limits <- overall$conf.int
  # Enough digits to show on which side of 1 each limit lies.
  digits <- min(max(3, 2 - floor(log10(min(abs(limits - 1), diff(limits)))),
                    na.rm = TRUE), 7)
  shape <- overall$weibull_shape
  paste0(
    "Weibull shape ", if (shape %in% c(0, Inf)) "has no finite estimate" else
      format_number(shape, digits),
    " (", format_percent(profile$level), " interval ",
    format_number(limits[1], digits), " to ", format_number(limits[2], digits),
    "), ", format_p(overall$p.value)
  )
}

describe_located <- function(profile, direction) {
  own <- profile$intervals[profile$intervals$direction == direction, ]
  if (nrow(own) == 0) {
    return("none located")
  }
  spans <- if (nrow(own) > 2) {
    paste("within each of", nrow(own), "intervals between ages",
          describe_span(min(own$from), max(own$to)))
  } else {
    paste("somewhere between ages",
          paste(Map(describe_span, own$from, own$to),
                collapse = ", and again between "))
  }
  paste0(spans, if (!is.na(profile$time_unit)) paste0(" ", profile$time_unit),
         " (", format_percent(profile$level), " confidence)")
}

# Rounded outwards, so that the claim stays true.
describe_span <- function(from, to) {
  digits <- min(max(3, ceiling(log10(to / (to - from))) + 2), 15)
  outwards <- function(age, round, slack) {
    place <- 10^(floor(log10(if (age > 0) age else to)) + 1 - digits)
    prettyNum(format_number(round(age / place + slack) * place, digits), ",")
  }
  paste(outwards(from, floor, 1e-6), "and", outwards(to, ceiling, -1e-6))
}

describe_rounding <- function(profile) {
  switch(profile$coarseness,
    coarse = "Grouping alone looks like ageing. Give each failure's interval.",
    rounded = paste(
      "The times look rounded, which alone can make the tests reject. The",
      "other rows hold for every direction of rounding. Say which it was, with",
      "`rounding`."
    ),
    spiked = paste("Failures are heaped at some times. If that comes from how",
                   "they were recorded, the shape above cannot be trusted.")
  )
}
