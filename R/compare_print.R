# A comparison in plain sentences.

#' @export
print.ageing_comparison <- function(x, ...) {
  x <- upgrade(x)
  say("Comparison of ", x$data.name, ": ", describe_sample(x))
  cat("\n")
  say(describe_difference(x))
  say_rows(c(Level = describe_level(x), Shape = describe_drift(x)))
  cat("\n")
  print(comparison_table_text(x), row.names = FALSE, right = FALSE)
  for (paragraph in comparison_cautions(x)) {
    cat("\n")
    say(paragraph)
  }
  invisible(x)
}

is_established <- function(comparison, test) {
  isTRUE(comparison$p.values[[test]] < 1 - comparison$level)
}

describe_difference <- function(comparison) {
  has_drift <- is_established(comparison, "shape")
  sentences <- c(
    if (is_established(comparison, "level")) {
      paste0(if (shows_times(comparison)) describe_longest(comparison) else
        describe_worst(comparison), if (has_drift) ", on average", ".")
    },
    if (has_drift) describe_shapes(comparison),
    describe_slowing(comparison)
  )
  paste(sentences %||% "The data do not establish a difference between groups.",
        collapse = " ")
}

shows_times <- function(comparison) {
  "time_ratio" %in% names(leading_ratios(comparison))
}

describe_shapes <- function(comparison) {
  groups <- comparison$groups
  if (comparison$law != "spline") {
    return(paste0("The groups age differently: their ",
                  law_names[[comparison$law]], " shapes differ."))
  }
  paste0("The ratio of the hazards changes with age: that of ",
         groups$term[which.max(groups$drift)], " rises relative to that of ",
         groups$term[which.min(groups$drift)], ".")
}

# The groups with the longest and the shortest lives, and the factor between.
life_extremes <- function(comparison, ratios) {
  ratios <- sort(c(stats::setNames(1, comparison$reference), ratios))
  ends <- ratios[c(length(ratios), 1)]
  list(terms = names(ends), factor = format_ratio(ends[[1]] / ends[[2]]))
}

describe_longest <- function(comparison) {
  ends <- life_extremes(comparison, exp(stats::coef(comparison)))
  paste0("Units with ", ends$terms[1], " live ", ends$factor, " times as long ",
         "as those with ", ends$terms[2])
}

describe_slowing <- function(comparison) {
  slowed <- comparison[["slowed"]]
  if (!is.null(slowed)) {
    ends <- life_extremes(comparison, slowed$time_ratios)
    paste0("But ", ends$terms[1], " looks like ", ends$terms[2],
           " slowed down, with lives about ", ends$factor, " times as long: ",
           "once time is rescaled, no difference in shape is found (",
           format_p(slowed$p.value), ").")
  }
}

describe_worst <- function(comparison) {
  # Of two infinite ratios, that with the greater lower limit ranks higher.
  table <- comparison$hazard_ratios
  ratios <- stats::setNames(c(1, table$hazard_ratio),
                            c(comparison$reference, table$term))
  ratios <- ratios[order(ratios, c(1, table$lower), c(1, table$upper),
                         na.last = NA)]
  ends <- names(ratios)[c(length(ratios), 1)]
  times <- ratios[[ends[1]]] / ratios[[ends[2]]]
  if (length(ratios) == 1) {
    return("The groups' hazards differ")
  }
  if (nrow(table) == 1) {
    return(paste0(
      "Units with ", ends[1], " fail more than those with ", ends[2],
      if (is.finite(times)) {
        paste0(": their hazard is ", format_ratio(times), " times as high")
      }
    ))
  }
  paste0("Some groups fail more than others: the estimated hazard is highest ",
         "for ", ends[1], " and lowest for ", ends[2],
         if (is.finite(times)) paste(", by a factor of", format_ratio(times)))
}

# With enough digits to show on which side of 1 a ratio lies.
format_ratio <- function(ratios) {
  digits <- pmin(pmax(3, 1 - floor(log10(abs(ratios - 1)))), 7, na.rm = TRUE)
  unlist(Map(format_number, ratios, digits))
}

format_ratio_limits <- function(estimate, lower, upper) {
  text <- paste0(format_ratio(estimate), " (", format_ratio(lower), " to ",
                 format_ratio(upper), ")")
  replace(text, is.na(estimate), "unknown")
}

p_of_test <- function(comparison, test) {
  p <- comparison$p.values[[test]]
  if (p < 0.001) "(p < 0.001)" else paste0("(p = ", format_number(p, 2), ")")
}

describe_level <- function(comparison) {
  paste(c(
    if (is_established(comparison, "level")) "the hazards differ" else
      "no difference is established",
    if (is_established(comparison, "shape")) "on average over the ages",
    p_of_test(comparison, "level")
  ), collapse = " ")
}

describe_drift <- function(comparison) {
  is_named <- comparison$law != "spline"
  if (is.na(comparison$p.values[["shape"]])) {
    return(if (comparison$law == "exponential") "the law has none to test" else
      "these data cannot tell whether the groups age differently")
  }
  if (!is_established(comparison, "shape")) {
    return(paste(if (is_named) "no difference between the shapes" else
      "no change with age in the ratio of the hazards", "is established",
      p_of_test(comparison, "shape")))
  }
  paste0(if (is_named) "the shapes differ " else
           "the ratio of the hazards changes with age ",
         p_of_test(comparison, "shape"),
         if (nrow(comparison$groups) == 2) describe_ends(comparison))
}

# The ratio at a young age and at an old one.
describe_ends <- function(comparison) {
  table <- comparison$by_age
  table <- table[table$lower > 0 & table$upper < Inf, ]
  if (nrow(table) == 0) {
    return(NULL)
  }
  # The band flares at both ends, where the ratio says little.
  widths <- log(table$upper / table$lower)
  span <- range(table$age[widths <= 2 * min(widths)])
  ages <- pmin(pmax(signif(span, 2), min(table$age)), max(table$age))
  ends <- ratios_by_age(comparison, ages)
  paste0(". For ", ends$term[1], " the ratio is ", list_words(paste(
    format_ratio_limits(ends$estimate, ends$lower, ends$upper), "at age",
    format_age(ages, comparison, 3)
  )))
}

comparison_table_text <- function(comparison) {
  groups <- comparison$groups
  ratios <- leading_ratios(comparison)
  kind <- if (shows_times(comparison)) "Time ratio" else
    if (is_established(comparison, "shape")) "Average ratio" else "Hazard ratio"
  text <- format_ratio_limits(ratios[[2]], ratios$lower, ratios$upper)
  aligned <- function(counts, heading) {
    formatC(vapply(counts, format_count, ""), width = max(
      nchar(c(heading, vapply(counts, format_count, "")))
    ))
  }
  stats::setNames(
    list2DF(list(groups$term, aligned(groups$units, "Units"),
                 aligned(groups$failures, "Failures"),
                 c(text, "1 (reference)")[match(groups$term, ratios$term,
                                                nrow(groups))])),
    c("Group", "Units", "Failures",
      paste0(kind, " (", format_percent(comparison$level), " interval)"))
  )
}

# From so many failures in each group, the tests' sizes have been measured.
calibrated_failures <- 10

comparison_cautions <- function(comparison) {
  groups <- comparison$groups
  few <- groups$term[groups$failures < calibrated_failures]
  curves <- if (!is.null(comparison$curves)) analysed(comparison$curves)
  c(
    if (comparison$law != "spline") {
      paste0("These tests assume the ", law_words(comparison),
             " in every group.")
    } else if (isTRUE(comparison$overlaps_little)) {
      paste("The groups' failures hardly overlap in age, so their shapes can",
            "hardly be compared without a law. Give one as `law`.")
    },
    if (length(few) > 0) {
      paste0("With fewer than ", calibrated_failures, " failures in ",
             if (length(few) > 3) count_of(length(few), "group") else
               list_words(few), ", the p-values and limits are rough, and a ",
             "real difference is easily missed.")
    },
    describe_adjustment(list(adjustment = comparison$adjustment,
                             hazard_ratios = comparison$covariate_ratios)),
    unique(unlist(lapply(curves, `[[`, "not_proportional"))),
    if (is_string(comparison$cause)) {
      paste0("The hazards are of failure by ", comparison$cause, " among the ",
             "units still working. A group that loses more units in other ",
             "ways can have the higher hazard and yet fewer such failures.")
    },
    rounding_caution(list(comparison)),
    if (comparison$ungrouped > 0) {
      paste(count_of(comparison$ungrouped, "row"),
            "dropped for a missing group.")
    }
  )
}
