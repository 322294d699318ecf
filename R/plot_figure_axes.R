# The axes of a figure: their limits, ticks and scales.

is_log <- function(figure, axis) {
  grepl(axis, figure$log, fixed = TRUE)
}

add_axis <- function(figure, axis) {
  field <- function(name) paste0(axis, name)
  limits <- figure[[field("lim")]]
  if (is_log(figure, axis)) {
    values <- figure$curves[[c(x = "age", y = "estimate")[[axis]]]]
    limits[limits <= 0] <- min(values[which(values > 0)], max(limits)) / 2
    label <- figure[[field("lab")]]
    if (is_string(label) && label != "") {
      figure[[field("lab")]] <- paste0(label, ", log scale")
    }
  }
  figure[[field("lim")]] <- limits
  figure[[field("ticks")]] <- axis_ticks(figure, axis)
  figure
}

# Named by their labels. Small panels have fewer.
axis_ticks <- function(figure, axis) {
  limits <- sort(figure[[paste0(axis, "lim")]])
  count <- if (length(figure$panels) > 4) 3 else 5
  if (axis == "y" && !is.null(figure$yticks)) {
    return(spaced_ticks(figure$yticks, limits, 2.5 * count))
  }
  ticks <- ticks_within(limits, is_log(figure, axis), count)
  stats::setNames(ticks, format_ticks(ticks))
}

# Those of `ticks` that leave room for each other, with the earlier preferred.
spaced_ticks <- function(ticks, limits, most) {
  kept <- ticks[0]
  for (i in which(ticks >= limits[1] & ticks <= limits[2])) {
    has_room <- all(abs(kept - ticks[i]) > diff(limits) / most)
    if (has_room) kept <- c(kept, ticks[i])
  }
  sort(kept)
}

# All in one notation.
format_ticks <- function(ticks) {
  sizes <- abs(ticks[ticks != 0])
  is_extreme <- any(sizes < 1e-4 * (1 - 1e-9) | sizes >= 1e7)
  labels <- vapply(ticks, format, "", digits = 12, scientific = is_extreme)
  replace(labels, ticks == 0, "0")
}

ticks_within <- function(limits, log, count = 5) {
  ticks <- if (log) grDevices::axisTicks(log10(limits), TRUE, nint = count) else
    pretty(limits, count)
  slack <- 1e-9 * if (log) limits else rep(diff(limits), 2)
  ticks <- ticks[ticks >= limits[1] - slack[1] & ticks <= limits[2] + slack[2]]
  if (log && length(ticks) > count + 2) {
    # Powers of ten if there are enough, and otherwise every other tick.
    is_power <- abs(log10(ticks) - round(log10(ticks))) < 1e-9
    ticks <- ticks[if (sum(is_power) %in% 2:(count + 2)) is_power else
      c(TRUE, FALSE)]
  }
  ticks
}

# The value at a `share` of the way along an axis.
along_axis <- function(figure, axis, share) {
  limits <- figure[[paste0(axis, "lim")]]
  if (is_log(figure, axis)) limits[1] * (limits[2] / limits[1])^share else
    limits[1] + diff(limits) * share
}
