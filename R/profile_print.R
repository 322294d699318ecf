# A profile in plain sentences.

# Below this many failures, even a Weibull hazard of shape 1.5 is often missed.
few_failures <- 50

#' @export
print.ageing_profile <- function(x, ...) {
  say("Ageing profile of ", x$data.name)
  say(describe_sample(x))
  for (paragraph in c(describe_findings(x), describe_adjustment(x))) {
    cat("\n")
    say(paragraph)
  }
  invisible(x)
}

describe_findings <- function(profile) {
  if (profile$coarseness == "coarse") {
    return(paste(
      "The times are too coarsely grouped to tell how the hazard changes:",
      "grouping alone looks like ageing. Give each failure's interval."
    ))
  }
  directions <- c(profile$overall$direction, profile$intervals$direction)
  c(describe_overall(profile), describe_shape(profile),
    paste(c(describe_panel(profile), describe_uncertainty(profile)),
          collapse = " "),
    describe_rounding(profile),
    if ("falling" %in% directions && is.null(profile$adjustment)) {
      mixture_warning
    })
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

# Profiles of version 0.1.0 have no `overall`.
describe_overall <- function(profile) {
  overall <- profile$overall
  if (is.null(overall)) {
    return(NULL)
  }
  limits <- overall$conf.int
  # Enough digits to show on which side of 1 each limit lies.
  digits <- min(max(3, 2 - floor(log10(min(abs(limits - 1), diff(limits)))),
                    na.rm = TRUE), 7)
  shape <- overall$weibull_shape
  paste0(
    "Overall: ", switch(overall$direction,
      rising = "the hazard rises with age. ",
      falling = "the hazard falls with age. ",
      none = "no trend is established. "
    ),
    if (shape %in% c(0, Inf)) "The Weibull shape has no finite estimate" else
      paste("The Weibull shape is", format_number(shape, digits)),
    " (", format_percent(profile$level), " interval ",
    format_number(limits[1], digits), " to ", format_number(limits[2], digits),
    "; p ", if (overall$p.value < 1e-16) "< 1e-16" else
      paste("=", format_number(overall$p.value, 2)), ")",
    if (has_trend(profile) && shape > 0 && shape < 20) {
      paste0(": on average, doubling the age multiplies the hazard by ",
             format_number(2^(shape - 1), digits))
    }, "."
  )
}

describe_shape <- function(profile) {
  confidence <- paste(format_percent(profile$level), "confidence")
  if (profile$shape == "undetermined") {
    return(paste0(
      "Where: no rise or fall can be located at particular ages with ",
      confidence, if (has_trend(profile)) {
        ", which takes more evidence than a trend over all ages"
      }, "."
    ))
  }
  intervals <- profile$intervals
  clauses <- vapply(unique(intervals$direction), function(direction) {
    own <- intervals[intervals$direction == direction, ]
    verb <- c(rising = "rises", falling = "falls")[[direction]]
    if (nrow(own) > 3) {
      return(paste(verb, "within each of", nrow(own), "intervals",
                   describe_span(min(own$from), max(own$to), profile)))
    }
    spans <- unlist(Map(describe_span, own$from, own$to, list(profile)))
    paste(verb, "somewhere", paste(spans, collapse = ", and again "))
  }, "")
  paste(c(
    paste0("Where: with ", confidence, ", the hazard ",
           paste(clauses, collapse = "; and it "), "."),
    describe_reach(profile), describe_turn(profile)
  ), collapse = " ")
}

# Rounded outwards, so that the claim stays true.
describe_span <- function(from, to, profile) {
  digits <- min(max(4, ceiling(log10(to / (to - from))) + 2), 15)
  place <- 10^(floor(log10(to)) + 1 - digits)
  paste("between ages",
        format_number(floor(from / place + 1e-6) * place, digits), "and",
        format_age(ceiling(to / place - 1e-6) * place, profile, digits))
}

# How much of the ages observed the located claims cover.
describe_reach <- function(profile) {
  ages <- profile$ages %||% range(profile$curves$hazard[c("from", "to")])
  intervals <- profile$intervals[order(profile$intervals$from), ]
  reached <- cummax(c(ages[1], pmin(intervals$to, ages[2])))
  starts <- pmax(intervals$from, reached[-length(reached)])
  share <- sum(pmax(reached[-1] - starts, 0)) / diff(ages)
  observed <- paste0(" the ages observed (", format_number(ages[1], 4), " to ",
                     format_age(ages[2], profile), ")")
  if (share > 0.995) {
    return(paste0("That covers all or nearly all of", observed,
                  ", but need not hold at each."))
  }
  paste0("That covers ", if (share < 0.01) "under 1" else round(100 * share),
         "% of", observed, ". At the others, either direction is possible.")
}

describe_turn <- function(profile) {
  shape <- profile$shape
  if (shape %in% c("rising", "falling")) {
    return(if (has_trend(profile) && profile$overall$direction != shape) {
      "With the opposite trend overall, the hazard changes direction."
    })
  }
  paste0("Shape: ", shape_words[[shape]], switch(shape,
    bathtub = ", a fall and then a rise.",
    upside_down = ", a rise and then a fall.",
    mixed = ", in no single order of rise and fall."
  ), if (!is.null(profile$overall)) " No Weibull law describes that.")
}

panel_rejections <- function(profile) {
  sum(profile$tests$p.adjusted <= (1 - profile$level) * (1 + 1e-9))
}

describe_panel <- function(profile) {
  tests <- profile$tests
  rejections <- panel_rejections(profile)
  paste0(
    if (rejections == 0) "None" else rejections, " of the ", nrow(tests),
    " tests in the panel reject", if (rejections < 2) "s", " a constant hazard",
    " at the family-wise ", format_percent(1 - profile$level), " level ",
    "(smallest adjusted p-value ", format_number(min(tests$p.adjusted), 2), ")."
  )
}

# What can be said when the three kinds of evidence do not all agree, or are all
# absent.
describe_uncertainty <- function(profile) {
  is_found <- has_trend(profile) || profile$shape != "undetermined"
  if (panel_rejections(profile) > 0) {
    return(if (!is_found) {
      paste("That is evidence that the hazard changes, though not of how:",
            "see the plot, and `$tests`.")
    })
  }
  if (is_found) {
    return("The panel pays for trying so many, and needs stronger evidence.")
  }
  paste(c(
    "This does not show that the hazard is constant.",
    describe_ruled_out(profile$overall$conf.int),
    if (profile$failures < few_failures) {
      paste0("With ", count_of(profile$failures, "failure"), ", only strong ",
             "ageing would show.")
    }
  ), collapse = " ")
}

describe_ruled_out <- function(shapes) {
  if (is.null(shapes)) {
    return(NULL)
  }
  factors <- format_number(2^(shapes - 1))
  bounds <- c(if (shapes[1] > 0) paste("less than", factors[1]),
              if (shapes[2] < Inf) paste("more than", factors[2]))
  if (length(bounds) == 0) {
    return("The data rule out no steady trend.")
  }
  paste0("The data rule out a steady trend in which doubling the age ",
         "multiplies the hazard by ", list_words(bounds, "or"), ".")
}

describe_rounding <- function(profile) {
  switch(profile$coarseness,
    rounded = paste(
      "The times look rounded, which can make the panel's tests reject by",
      "itself. The claims above them hold for every direction of rounding. Say",
      "which it was, with `rounding`."
    ),
    spiked = paste("Failures are heaped at some times. If that comes from how",
                   "they were recorded, the shape above cannot be trusted.")
  )
}
