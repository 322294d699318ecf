# The kinds of unit that an adjusted curve is asked about.

average_unit_note <- paste(
  "This is for a unit whose covariates are all at their means. Give `newdata`",
  "for the units that you have."
)

# Covariates are centred.
average_unit <- function(curve) {
  numeric(length(curve$covariate_range) / 2)
}

# A list with each unit's covariates, named if they come from `newdata`.
read_units <- function(curve, newdata) {
  if (is.null(newdata)) {
    return(list(average_unit(curve)))
  }
  if (is.null(curve$adjustment)) {
    abort("bad_argument", "`newdata` works only for a curve fitted with ",
          "`adjust`.")
  }
  if (!is.data.frame(newdata) || nrow(newdata) == 0) {
    bad_argument("newdata", "a data frame with at least one row", newdata)
  }
  covariates <- new_covariates(curve$adjustment, newdata)
  units <- lapply(seq_len(nrow(covariates)), function(i) covariates[i, ])
  names(units) <- unit_labels(curve$adjustment, newdata)
  warn_if_outside(curve, covariates, "newdata", paste("at", names(units)))
  units
}

# For each row of `covariates`: does it go outside those of the data?
are_outside <- function(curve, covariates) {
  range <- curve$covariate_range
  colSums(t(covariates) < range[1, ] - 1e-8 |
            t(covariates) > range[2, ] + 1e-8) > 0
}

# `places` say where each row of `covariates` is in the argument `name`.
warn_if_outside <- function(curve, covariates, name, places) {
  is_outside <- are_outside(curve, covariates)
  if (any(is_outside)) {
    warn("extrapolation", "`", name, "` goes outside the covariates in the ",
         "data, first ", places[is_outside][1], ". The result assumes that ",
         "their effect continues in the same way.",
         describe_spline_reach(curve))
  }
}

# Labels such as "temp = 150, plant = north".
unit_labels <- function(adjustment, newdata) {
  used <- newdata[intersect(adjustment$variables, names(newdata))]
  parts <- Map(function(column, name) {
    paste(name, "=", if (is.numeric(column)) format_number(column, 6) else
      as.character(column))
  }, used, names(used))
  do.call(paste, c(unname(parts), sep = ", "))
}

map_units <- function(units, compute) {
  bar <- progress_bar(length(units), shows_progress() && length(units) > 1)
  on.exit(bar$close())
  lapply(seq_along(units), function(i) {
    on.exit(bar$update(i))
    compute(units[[i]])
  })
}

for_each_unit <- function(units, tabulate) {
  tables <- map_units(units, tabulate)
  if (is.null(names(units))) {
    return(tables[[1]])
  }
  cbind(unit = rep(names(units), vapply(tables, nrow, 0L)),
        do.call(rbind, tables))
}
