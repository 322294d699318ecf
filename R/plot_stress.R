# The plot of life against stress.

stress_figure <- function(fits, newdata, time_unit, xlim) {
  first <- fits[[1]]
  if (length(average_unit(first)) == 0) refuse_stress_plot()
  # This checks `newdata`, and warns once if it is outside the data.
  if (!is.null(newdata)) read_units(first, newdata)
  tested <- lapply(fits, tested_stresses)
  levels <- unique(do.call(rbind, c(
    unname(tested), list(newdata[first$adjustment$variables])
  )))
  stress <- Filter(function(name) {
    is.numeric(levels[[name]]) && length(unique(levels[[name]])) > 1
  }, names(levels))
  if (length(stress) == 0) refuse_stress_plot()
  # Of several, the one with the most levels is drawn.
  stress <- stress[which.max(lengths(lapply(levels[stress], unique)))]
  xlim <- xlim %||% grDevices::extendrange(levels[[stress]], f = 0.02)
  curves <- bind_series(Map(function(fit, group) {
    life_lines(fit, group, levels, stress, xlim)
  }, fits, names(fits)))
  points <- do.call(rbind, Map(stress_points, fits, tested, stress))
  lives <- c(curves$estimate, points$estimate)
  list(
    curves = curves, facet = FALSE, xlim = xlim, log = "y",
    points = if (!is.null(points)) {
      cbind(series = factor(NA, levels(curves$series)), points)
    },
    ylim = at_least_fourfold(lives[is.finite(lives) & lives > 0]) * c(0.7, 1.5),
    xlab = stress, ylab = with_unit("Life", time_unit),
    title = paste("Life against", stress),
    subtitle = paste(c(
      paste("Bands: pointwise", format_percent(first$level), "intervals."),
      if (!is.null(points)) "Dots: failures.",
      if (any(points$crossed)) "Crosses: still working.",
      if (any(curves$dashed)) "Dashed: beyond the data.", law_caution(first)
    ), collapse = " ")
  )
}

refuse_stress_plot <- function() {
  abort("bad_argument", "`type = \"life_stress\"` needs a curve with a ",
        "numeric stress in `adjust`. If that has over ", most_stresses,
        " levels, give its range as `newdata`.")
}

# B10 and median life along the `stress`, for each value of the other variables.
life_lines <- function(fit, group, levels, stress, xlim) {
  levels[[stress]] <- 0
  others <- unique(levels)
  values <- seq(min(xlim), max(xlim), length.out = 40)
  do.call(rbind, lapply(seq_len(nrow(others)), function(i) {
    grid <- others[rep(i, length(values)), , drop = FALSE]
    grid[[stress]] <- values
    units <- new_covariates(fit$adjustment, grid)
    is_outside <- are_outside(fit, units)
    lives <- do.call(rbind, lapply(seq_along(values), function(j) {
      cbind(age = values[j], is_outside = is_outside[j],
            life_quantiles(fit, c(0.1, 0.5), units[j, ], whole_life(fit)))
    }))
    label <- unit_labels(fit$adjustment, grid[1, names(grid) != stress, FALSE])
    do.call(rbind, lapply(split(lives, lives$probability), function(own) {
      own$estimate[own$estimate == Inf] <- NA
      cbind(series = join_labels(group, label, life_names(own)[1]),
            dash_where(own, own$extrapolated | own$is_outside)[drawn_columns])
    }))
  }))
}

# The failures at each stress, and the oldest unit there that was still working.
stress_points <- function(fit, stresses, stress) {
  if (NROW(stresses) == 0 || !is.null(fit[["changes"]])) {
    return(NULL)
  }
  models <- life_models(fit)
  do.call(rbind, Map(function(unit, value) {
    rows <- do.call(rbind, lapply(models, function(model) {
      list2DF(as.list(stress_line(with_models(fit, list(model)), unit,
                                  "")$rows))
    }))
    failures <- (rows$lower / 2 + rows$upper / 2)[rows$upper < Inf]
    # To one mode, the others' failures look like units that still work.
    working <- if (length(models) == 1) rows$lower[rows$upper == Inf]
    lives <- c(failures, utils::tail(sort(working), 1))
    if (length(lives) > 0) {
      cbind(without_limits(value, lives),
            crossed = seq_along(lives) > length(failures))
    }
  }, unname(read_units(fit, stresses)), stresses[[stress]]))
}
