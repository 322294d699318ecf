# The result of a test, and how it prints.

new_test_result <- function(spec, measured, data_name, calibration, note) {
  observed <- measured$observed
  parameter <- unlist(spec$parameters)
  if (!is.nan(measured$age)) parameter[1] <- measured$age * observed$scale
  fields <- c(
    list(
      statistic = stats::setNames(measured$statistic, statistic_name(spec)),
      parameter = parameter,
      p.value = calibration$p,
      estimate = measured$interval$estimate,
      conf.int = measured$interval$conf.int,
      split = measured$split,
      alternative = alternative_words(spec),
      method = test_title(spec),
      data.name = data_name,
      note = note
    ),
    calibration[c("null", "B", "mc_se")],
    sample_facts(observed), adjustment_facts(observed),
    list(test = spec,
         null_setting = c(calibration$setting, trend = measured$trend))
  )
  structure(Filter(Negate(is.null), fields), class = c("ageing_test", "htest"))
}

# The number of spacings that the null law is for.
null_size <- function(result) {
  result$null_setting$size %||% result$failures
}

# True if the exact law holds for these data, and is not an approximation.
has_exact_p <- function(result) {
  result$null == "exact" && result$null_setting$is_plain %||%
    (result$units == result$failures && result$rounding == "none")
}

describe_null <- function(result) {
  if (is.na(result$B)) {
    return(if (has_exact_p(result)) "exact p-value" else c(
      exact = "approximate p-value, from the law for complete, untied samples",
      asymptotic = "p-value from the large-sample law"
    )[[result$null]])
  }
  setting <- result$null_setting
  kind <- setting$kind
  paste0(
    "p-value ", c(spacings = "simulated", bootstrap = "bootstrapped",
                  conditional = "simulated conditionally")[[kind]],
    " from ", count_of(result$B, "sample"),
    if (kind == "spacings" && !is.null(setting$statistic)) {
      " of the large-sample law"
    }, " (standard error ", format_number(result$mc_se, 2), ")"
  )
}

# Has the test found a hazard that falls, among units taken to be alike? One
# that rejects towards wear-out or a turn has not, whatever the trend.
finds_unadjusted_fall <- function(result) {
  spec <- result$test
  class <- declaration(spec)$class
  trend_falls <- isTRUE(result$null_setting$trend < -2)
  is_falling <- if (result$p.value > verdict_level) {
    trend_falls && length(result$note) > 0
  } else if (class %in% monotone_classes && spec$alternative != "two.sided") {
    spec$alternative == "dual"
  } else {
    trend_falls && !class %in% turning_classes
  }
  is.null(result$adjustment) && is_falling
}

# What a rejection does not show, or NULL.
class_caution <- function(result) {
  class <- declaration(result$test)$class
  if (result$p.value > verdict_level) {
    NULL
  } else if (class %in% turning_classes) {
    paste("A hazard that only rises, or only falls, can also give this result:",
          "ageing_classes() tells them apart.")
  } else {
    paste0(if (class %in% monotone_classes) {
      "That does not show that the units are in the class. "
    }, "ageing_classes() says which classes hold.")
  }
}

beyond_simulation <- paste("No simulated sample was as extreme: a larger `B`",
                           "may give less.")

# A note for when the p-value could not have been much smaller, or NULL.
describe_floor <- function(result) {
  spec <- result$test
  sides <- rejecting_sides(spec)
  if (isTRUE(result$p.value * (result$B + 1) < length(sides) + 0.5)) {
    return(beyond_simulation)
  }
  if (result$null == "asymptotic" || is.null(declaration(spec)$exact)) {
    return(NULL)
  }
  law <- if (result$failures <= 1e5) {
    formula_law(spec, null_size(result), "exact")
  }
  if (!isTRUE(law$discrete)) {
    return(NULL)
  }
  smallest <- min(vapply(sides, function(side) {
    law_p_value(law, law$support[1 + (side == "upper")], sides)
  }, 0))
  if (smallest > 0.001) {
    paste0("With ", count_of(result$failures, "failure"), " this test cannot ",
           "give a p-value below ", format_number(smallest), ".")
  }
}

# The level at which a print gives its verdict, unless the result has its own.
verdict_level <- 0.05

describe_verdict <- function(hypothesis, p, alpha = verdict_level) {
  is_rejected <- p <= alpha * (1 + 1e-9)
  paste0(hypothesis, " is ", if (length(p) == 1 && !is_rejected) "not ",
         "rejected at the ", format_percent(alpha), " level",
         if (length(p) > 1) {
           paste(" in", sum(is_rejected), "of", length(p), "groups")
         }, ".")
}

# "shape = 2, scale = 10", or NULL.
describe_values <- function(values, digits) {
  if (length(values) > 0) {
    toString(paste(names(values), "=", format_number(values, digits)))
  }
}

# What every test prints. `basis` says where the p-value comes from.
print_test <- function(x, sample, answer, rows, basis, cautions, digits) {
  say(x$method)
  say(short_name(x$data.name), ": ", sample)
  statistic <- paste0(
    describe_values(c(x$statistic, x[["parameter"]]), digits), ", p-value ",
    if (x$p.value < 1e-16) "< 1e-16" else
      paste("=", format_number(x$p.value, max(1, digits - 1)))
  )
  say_answer(answer, c(Alternative = x$alternative, Statistic = statistic, rows,
                       Basis = basis), cautions)
  invisible(x)
}

#' @export
print.ageing_test <- function(x, digits = 4, ...) {
  x <- upgrade(x)
  limits <- x$conf.int
  estimate <- if (isTRUE(!is.na(x$estimate))) {
    paste0(describe_values(x$estimate, digits), if (!is.null(limits)) {
      paste0(" (", format_percent(attr(limits, "conf.level")), " interval ",
             paste(format_number(limits, digits - 1), collapse = " to "), ")")
    })
  }
  print_test(
    x, describe_sample(x), describe_verdict("A constant hazard", x$p.value),
    c(Estimate = estimate), describe_null(x),
    c(describe_floor(x), describe_adjustment(x), sprintf("Note: %s", x$note),
      class_caution(x), if (finds_unadjusted_fall(x)) mixture_warning), digits
  )
}

#' @export
as.data.frame.ageing_test <- function(x, row.names = NULL, optional = FALSE,
                                      ...) {
  check_frame_dots()
  data.frame(
    test = format(x$test), x[c("units", "failures", "missing")],
    statistic = unname(x$statistic), p.value = x$p.value,
    estimate = unname(x$estimate %||% NA_real_), x[c("null", "B", "mc_se")],
    note = c(x$note, NA_character_)[1], lower = x$conf.int[1] %||% NA_real_,
    upper = x$conf.int[2] %||% NA_real_, row.names = row.names
  )
}

#' @export
print.ageing_test_groups <- function(x, digits = 4, ...) {
  x <- upgrade(x)
  results <- analysed(x)
  if (length(results) == 0) {
    return(print.agetest_groups(x))
  }
  table <- labelled_table(x)
  is_approximate <- vapply(results, function(result) {
    result$null == "exact" && !has_exact_p(result)
  }, TRUE)
  table$null[is_analysed(x)][is_approximate] <- "approximate"
  if (is.null(declaration(results[[1]]$test)$pair_terms)) {
    names(table)[names(table) == "estimate"] <-
      declaration(results[[1]]$test)$turn$name %||% "turning point"
  } else {
    # The estimate is the statistic, so its limits go beside that.
    table$estimate <- NULL
    others <- setdiff(names(table), c("lower", "upper"))
    table <- table[append(others, c("lower", "upper"),
                          match("statistic", others))]
  }
  print_groups(x, "A constant hazard", table, digits, function(result) {
    c(describe_floor(result), result$note)
  }, c(unique(unlist(lapply(results, class_caution))),
       if (any(vapply(results, finds_unadjusted_fall, TRUE))) mixture_warning))
}

# In print, the label `group` is enough.
labelled_table <- function(groups) {
  as.data.frame(structure(groups, group_values = NULL))
}

# The `table` of an htest by group, and then what `remarks_on` each result says.
print_groups <- function(x, hypothesis, table, digits, remarks_on,
                         closing = NULL) {
  results <- analysed(x)
  if (length(results) == 0) {
    return(print.agetest_groups(x))
  }
  first <- results[[1]]
  say(first$method)
  say(short_name(attr(x, "data_name")))
  say_answer(
    describe_verdict(hypothesis, vapply(results, `[[`, 0, "p.value"),
                     1 - first[["level"]] %||% (1 - verdict_level)),
    c(Alternative = first$alternative,
      Parameter = describe_values(first[["parameter"]], digits))
  )
  cat("\n")
  if (all(table$missing == 0)) table$missing <- NULL
  table$p.value <- format.pval(table$p.value, digits = max(1, digits - 1))
  table$mc_se <- signif(table$mc_se, 2)
  names(table)[names(table) == "statistic"] <- names(first$statistic)
  is_shown <- !vapply(table, function(column) all(is.na(column)), TRUE) &
    !names(table) %in% c("test", "B", "note", "reason")
  print(table[is_shown], digits = digits, row.names = FALSE)
  cat("\n")
  for (group in names(results)) {
    result <- results[[group]]
    say_each(sprintf("%s: %s", group, c(
      if (isTRUE(result$rounding != "none")) describe_sample(result),
      describe_adjustment(result), remarks_on(result)
    )))
  }
  say_unanalysed(x)
  say_ungrouped(x)
  say_each(c(closing,
             "The p-values are not adjusted for the number of groups."))
  invisible(x)
}
