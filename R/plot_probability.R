# The probability plot of a fitted curve.

# The scales of the paper on which a `law` is straight, as parts of a figure.
paper_scales <- function(law) {
  if (is.null(fitted_laws[[law]]$paper)) law <- "weibull"
  straighten <- function(share) {
    fitted_laws[[law]]$paper(pmin(pmax(share, 1e-300), 1 - 1e-16))
  }
  ticks <- c(0.5, 0.1, 0.01, 0.9, 10^(-3:-15), 0.99, 0.25, 0.75, 0.9999,
             3 * 10^(-2:-15))
  list(log = "x", y_of = straighten,
       yticks = stats::setNames(straighten(ticks), format_percent(ticks)),
       ylab = paste0("Share failed, ", law_names[[law]], " scale"))
}

paper_figure <- function(fits, newdata, time_unit, xlim) {
  first <- fits[[1]]
  lines <- do.call(c, unname(Map(paper_lines, fits, names(fits),
                                 list(newdata))))
  names(lines) <- make.unique(vapply(lines, `[[`, "", "label"))
  scales <- paper_scales(first$law)
  points <- series_of(lines, line_points)
  lives <- series_of(lines, function(line) {
    life_quantiles(line$curve, c(0.1, 0.5), line$unit, whole_life(line$curve))
  })
  is_asked <- !is.null(xlim)
  xlim <- paper_ages(lines, points, lives, xlim)
  ages <- exp(seq(log(min(xlim)), log(max(xlim)), length.out = 120))
  curves <- series_of(lines, function(line) line_shares(line, ages))
  ylim <- paper_shares(points$observed, curves$estimate, is_asked)
  curves[c("estimate", "lower", "upper")] <-
    lapply(curves[c("estimate", "lower", "upper")], scales$y_of)
  marks <- lives[which(lives$estimate >= min(xlim) &
                         lives$estimate <= max(xlim) &
                         lives$probability <= ylim[2]), ]
  heights <- scales$y_of(ylim)
  is_split <- length(lines) > most_stress_lines
  # Several lines leave no corner free.
  if (length(lines) > 1 && !is_split) {
    heights[1] <- heights[1] - 0.06 * length(lines) * diff(heights)
  }
  c(scales, list(
    curves = curves, xlim = xlim, ylim = heights,
    points = if (!is.null(points)) {
      cbind(points["series"],
            without_limits(points$age, scales$y_of(points$observed)))
    },
    marks = data.frame(series = marks$series, age = marks$estimate,
                       estimate = scales$y_of(marks$probability),
                       from = marks$lower,
                       to = pmin(marks$upper, 2 * max(xlim))),
    corner = series_of(lines, function(line) {
      data.frame(text = line_estimates(line, length(lines) == 1))
    }),
    facet = is_split, xlab = with_unit("Age", time_unit),
    title = name_lone_series("Probability plot", curves$series),
    subtitle = paste(c(
      paste("Band: pointwise", format_percent(first$level), "confidence."),
      if (nrow(marks) > 0) "Circles: B10 and median life.",
      if (any(curves$dashed)) "Dashed: beyond the data.", law_caution(first),
      unique(unlist(lapply(lines, `[[`, "note"))), rounding_caution(fits)
    ), collapse = " ")
  ))
}

whole_life <- function(curve) {
  read_view(curve, extrapolate = TRUE)
}

# By default: the points, the last age of their units, and the B10 and median
# lives of the units that have no points.
paper_ages <- function(lines, points, lives, xlim) {
  has_rows <- lengths(lapply(lines, `[[`, "rows")) > 0
  ages <- c(points$age, lives$estimate[!has_rows[lives$series]],
            unlist(lapply(lines[has_rows], function(line) {
              max(line$rows$lower)
            })))
  ages <- ages[is.finite(ages) & ages > 0]
  if (length(ages) == 0) ages <- lines[[1]]$curve$ages[["to"]]
  usual <- at_least_fourfold(range(ages) * c(1 / 1.5, 1.3))
  if (is.null(xlim)) usual else
    ifelse(xlim > 0, xlim, min(usual, max(xlim) / 2))
}

# The lines' ends count in full only if the user `is_asked` for those ages.
paper_shares <- function(observed, fitted, is_asked) {
  least <- min(observed, if (is_asked) pmax(fitted, 1e-6), 0.1) / 2
  most <- max(observed, pmin(fitted, 0.99), 4 * least)
  c(least, min(1.5 * most, 1 - (1 - most) / 3))
}

# More stresses than this would hide each other.
most_stress_lines <- 8

# A line has a `label`, a `curve` and a `unit`, and perhaps the `rows` behind
# its points and a `note`.
paper_lines <- function(fit, group, newdata) {
  models <- life_models(fit)
  tested <- if (is.null(fit[["changes"]])) tested_units(fit)
  if (length(tested) > most_stress_lines) tested <- NULL
  asked <- if (!is.null(newdata)) read_units(fit, newdata)
  lines <- lapply(models, function(model) {
    curve <- with_models(fit, list(model))
    own <- c(if (is.null(tested)) list(pooled_line(curve)) else
               Map(stress_line, list(curve), tested, names(tested)),
             lines_without_points(curve,
                                  asked[!names(asked) %in% names(tested)]))
    lapply(own, function(line) {
      line$label <- join_labels(group, line$label,
                                if (length(models) > 1) mode_label(model))
      if (length(models) > 1) {
        line$note <- c(line$note, "Each mode is as if it acted alone.")
      }
      line
    })
  })
  whole <- if (length(models) > 1 && is.null(fit$adjustment)) {
    list(list(label = join_labels(group, "any mode"), curve = fit,
              unit = numeric()))
  }
  unname(c(do.call(c, lines), whole))
}

lines_without_points <- function(curve, units) {
  Map(function(unit, label) list(label = label, curve = curve, unit = unit),
      units, names(units))
}

# The stresses of the data, as in read_units(), or NULL if there were many.
tested_units <- function(curve) {
  stresses <- tested_stresses(curve)
  if (NROW(stresses) > 0) read_units(curve, stresses)
}

# In order, and less any that the fit left out.
tested_stresses <- function(curve) {
  stresses <- curve[["stresses"]]
  if (length(stresses) == 0) {
    return(NULL)
  }
  stresses <- stresses[do.call(order, unname(stresses)), , drop = FALSE]
  is_fitted <- vapply(seq_len(nrow(stresses)), function(i) {
    !is.null(tryCatch(new_covariates(curve$adjustment,
                                     stresses[i, , drop = FALSE]),
                      agetest_bad_argument = function(fault) NULL))
  }, TRUE)
  stresses[is_fitted, , drop = FALSE]
}

# A curve of one model keeps its data as few rows. These are in the data's unit.
kept_rows <- function(curve) {
  model <- life_models(curve)[[1]]
  rows <- model$merged$rows
  if (length(rows$lower) > 0) rescale(rows, 1 / model$scale)[names(rows)]
}

stress_line <- function(curve, unit, label) {
  model <- life_models(curve)[[1]]
  rows <- kept_rows(curve)
  if (!is.null(rows)) {
    gaps <- t(model$merged$covariates) -
      recode_unit(unit, curve$adjustment, model$coding)
    is_own <- colSums(abs(gaps))[rows$pattern] < 1e-8
    rows <- if (any(is_own)) lapply(rows, `[`, is_own)
  }
  list(label = label, curve = curve, unit = unit, rows = rows)
}

pooled_line <- function(curve) {
  line <- list(label = "", curve = curve, unit = average_unit(curve),
               rows = kept_rows(curve))
  if (length(line$unit) > 0 && !is.null(line$rows)) {
    for (age in c("entry", "lower", "upper")) {
      line$rows[[age]] <- equivalent_ages(curve, line$rows[[age]],
                                          line$rows$pattern)
    }
    line$label <- "average unit"
    line$note <- "Ages are moved to those of a unit at the mean covariates."
  }
  line
}

# The ages at which an average unit has run the same risk as units of these
# `patterns` have at `ages`.
equivalent_ages <- function(curve, ages, patterns) {
  model <- life_models(curve)[[1]]
  merged <- model$merged
  effects <- estimated_effects(model, merged$covariates)
  if (model$family == "spline" || model$action == "hazard") {
    # Covariates act on the units that can fail, and draws are not needed.
    if (model$has_cure) model$estimate[3] <- 0
    model$draws <- model$draws[, 1:2]
    curve <- with_models(curve, list(replace(model, "merged", NULL)))
    own <- which(ages > 0 & ages < Inf)
    if (length(own) == 0) {
      return(ages)
    }
    hazards <- life_values(curve, "cumulative_hazard", ages[own])[1, ] *
      exp(effects[patterns[own]])
    logs <- life_values(curve, "log_age", hazards)[1, ]
    return(replace(ages, own, pmin(exp(logs), 1e3 * curve$ages[["to"]])))
  }
  paces <- exp(effects / if (model$action == "time") 1 else model$shape)
  since <- (merged$history$since %||% numeric(length(paces))) * model$scale
  before <- numeric(length(paces))
  for (i in which(since > 0)) {
    previous <- merged$history$previous[i]
    before[i] <- before[previous] +
      (since[i] - since[previous]) * paces[previous]
  }
  before[patterns] + (ages - since[patterns]) * paces[patterns]
}

line_points <- function(line) {
  rows <- line$rows
  if (!any(rows$upper < Inf)) {
    return(NULL)
  }
  hazard_at <- function(ages) {
    life_values(line$curve, "cumulative_hazard", ages, line$unit)[1, ]
  }
  curve <- line$curve
  shares <- if (curve$in_intervals > curve$at_zero) turnbull_shares else
    median_ranks
  points <- shares(rows, hazard_at)
  points[which(points$observed > 0), c("age", "observed")]
}

line_shares <- function(line, ages) {
  table <- curve_at(line$curve, ages, "cumulative_hazard", line$unit,
                    whole_life(line$curve))
  limits <- c("estimate", "lower", "upper")
  table[limits] <- -expm1(-table[limits])
  seen <- if (is.null(line$rows)) line$curve$ages else
    c(line$rows$entry, line$rows$lower, line$rows$upper)
  seen <- range(seen[is.finite(seen)])
  is_new <- is.null(line$rows) && length(line$unit) > 0
  dash_where(table, is_new | ages < seen[1] | ages > seen[2])[drawn_columns]
}

# The text for the corner. A line that `is_alone` has room for limits.
line_estimates <- function(line, is_alone) {
  curve <- line$curve
  b10 <- life_quantiles(curve, 0.1, line$unit, whole_life(curve))
  values <- rbind(parameters_at(curve, line$unit),
                  B10 = unlist(b10[c("estimate", "lower", "upper")]))
  if (is_alone) {
    return(paste(rownames(values), ifelse(values[, 2] == Inf, "not reached",
                                          apply(values, 1, format_limits))))
  }
  values <- values[is.finite(values[, 1]), , drop = FALSE]
  paste0(if (nchar(line$label) > 20) short_labels(line$label) else line$label,
         ": ", toString(paste(rownames(values), format_number(values[, 1]))))
}

# A named law's parameters and their limits, for one kind of unit.
parameters_at <- function(curve, unit) {
  models <- life_models(curve)
  model <- models[[1]]
  if (curve$law == "spline" || length(models) > 1 || curve$failures == 0 ||
        (holds_only_at_means(curve) && any(unit != 0))) {
    return(NULL)
  }
  # With this origin, the unit's covariates are all 0.
  terms <- model$coding$terms
  if (length(terms) > 0) {
    model$coding$centre[terms] <- -model$coding$scale[terms] *
      recode_unit(unit, curve$adjustment, model$coding)
  }
  values <- law_parameters(model, curve, cbind(model$estimate, model$draws))
  values <- values[seq_len(nrow(values) - length(terms)), , drop = FALSE]
  `rownames<-`(limits_of(t(values), curve$level), rownames(values))
}
