# From a life's measures to a verdict on each class.

# Straight lines between ages put errors of less than this in an integral.
integral_accuracy <- 1e-4

# Far out, a law's grid can pass over jumps in its survival. For each unit of
# cumulative hazard, that puts at most this error in the mean life left.
missed_jumps <- 1e-3

margin_for <- function(declared, accuracy) {
  max(accuracy, if ("integral" %in% declared$needs) integral_accuracy)
}

# A row for each class and its dual, with its `verdict`. `from` and `to` are the
# ages over which it holds, or that show it to fail, and `ratio` is by how much
# it fails. `located` holds a profile's rises and falls.
class_verdicts <- function(life, classes, level, tolerance, located = NULL) {
  used <- vapply(class_table[classes], `[[`, "", "measure")
  findings <- lapply(measure_table[unique(used)], judge_measure, life, level,
                     tolerance)
  findings$hazard <- with_located(findings$hazard, located)
  sides <- unlist(Map(function(class, found) {
    judge <- if (class$turns) judge_turning else judge_monotone
    lapply(c("fall", "rise"), judge, found, is.null(life$core))
  }, unname(class_table[classes]), findings[used]), recursive = FALSE)
  shown <- t(vapply(sides, function(side) side$shown %||% no_witness,
                    no_witness))
  is_judged <- !vapply(findings[used], is.null, TRUE)
  verdicts <- stats::setNames(vapply(sides, `[[`, "", "verdict"),
                              with_duals(classes))
  if (is.null(life$core)) verdicts <- with_one_side(verdicts)
  nest_verdicts(names(verdicts), unname(verdicts), shown,
                rep(is_judged, each = 2), held_ages(life))
}

# Only the exponential is both HNBUE and HNWUE. So a law that is IFR and not DFR
# is not HNWUE, even if it is too near the exponential for the check to see
# that.
with_one_side <- function(verdicts) {
  holds <- verdicts[c("ifr", "dfr")] == "holds"
  if (sum(holds) == 1) verdicts[c("hnwue", "hnbue")[holds]] <- "fails"
  verdicts
}

no_witness <- c(from = NA_real_, to = NA_real_, ratio = NA_real_)

held_ages <- function(life) {
  if (is.null(life$core)) c(0, Inf) else life$ages[range(life$core)]
}

# What is established of a measure: a "fall" and a "rise", each with the ages
# that show it, and whether one comes before the other. `absent` says which of
# those nearly all the draws lack. Returns NULL if the life cannot tell.
judge_measure <- function(declared, life, level, tolerance) {
  needs <- declared$needs
  if (any(needs %in% life$lacks)) {
    return(NULL)
  }
  measure <- (if (is.null(life$core)) declared$slope) %||% declared$of
  measure_at <- function(at) {
    compare_columns(with_endless(measure(life, at), life, needs))
  }
  own <- measure_at(if ("tail" %in% needs) life$at_tail else life$at)
  if (length(own$later) == 0) {
    return(list())
  }
  margin <- margin_for(declared, life$accuracy)
  hazards <- life$cumulative[1, match(own$to[own$later], life$ages)]
  slack <- missed_jumps * ("tail" %in% needs && isTRUE(life$has_jumps))
  signs <- cpp_established_signs(own$values, nrow(own$values) - 1, own$earlier,
                                 own$later, margin + slack * hazards, level)
  start <- ifelse(own$earlier > 0, own$earlier, own$later)
  comes_first <- function(sign) {
    min(own$later[signs == sign], Inf) <= max(start[signs == -sign], 0)
  }
  found <- list(fall = witness(own, start, signs == -1, hazards),
                rise = witness(own, start, signs == 1, hazards),
                rise_then_fall = comes_first(1),
                fall_then_rise = comes_first(-1))
  # An infinite mean life breaks a class at no particular age.
  if (all("tail" %in% needs, any(signs == -1), life$residual[1, 1] == Inf)) {
    found$fall <- no_witness
  }
  if (!is.null(life$core)) {
    if (!identical(life$core, life$at)) own <- measure_at(life$core)
    shares <- cpp_departures(own$values, nrow(own$values) - 1, own$earlier,
                             own$later, max(log1p(tolerance), margin))
    found$absent <- c("fall", "rise", "rise_then_fall",
                      "fall_then_rise")[shares <= 1 - level + 1e-9]
  }
  found
}

# With an infinite mean life, a law is in the dual of each class that needs the
# mean, and in no other.
with_endless <- function(measure, life, needs) {
  is_endless <- life$residual[, 1] == Inf
  if ("tail" %in% needs && any(is_endless)) {
    values <- measure$values
    measure$values[is_endless, ] <- -col(values)[is_endless, ]
  }
  measure
}

# More columns than this come only from a known law.
most_paired <- 40

# Adds the columns that are compared, `earlier` and `later`. Of many, it is
# enough to compare each with the next, and with the extremes on either side.
compare_columns <- function(measure) {
  size <- ncol(measure$values)
  leading <- measure[["leading"]]
  pairs <- if (is.null(leading)) {
    cbind(numeric(size), seq_len(size))
  } else if (size <= most_paired) {
    which(upper.tri(diag(size)), TRUE)
  } else {
    neighbours <- cbind(2:size - 1, 2:size)
    Reduce(rbind, init = neighbours, lapply(c(1, -1), function(sign) {
      values <- sign * measure$values[1, ]
      before <- place_of_maximum(values)[pmin(2:size - 1, leading)]
      after <- size + 1 - rev(place_of_maximum(rev(values)))
      cbind(c(before, 2:size - 1), c(2:size, after[-1]))
    }))
  }
  pairs <- pairs[pairs[, 1] <= (leading %||% 0), , drop = FALSE]
  c(measure, list(earlier = pairs[, 1], later = pairs[, 2]))
}

# Where the greatest value so far was first reached.
place_of_maximum <- function(values) {
  greatest <- cummax(values)
  match(greatest, greatest)
}

# Of the comparisons that are `chosen`, a large one that many units reach.
witness <- function(measure, start, chosen, hazards) {
  if (!any(chosen)) {
    return(NULL)
  }
  estimates <- c(0, measure$values[1, ])
  sizes <- abs(estimates[measure$later + 1] - estimates[measure$earlier + 1])
  best <- which(chosen)[which.max((log(sizes + 1e-300) - hazards / 4)[chosen])]
  c(from = measure$from[start[best]], to = measure$to[measure$later[best]],
    ratio = exp(sizes[best]))
}

with_located <- function(found, intervals) {
  if (NROW(intervals) == 0) {
    return(found)
  }
  for (move in c("fall", "rise")) {
    own <- intervals[startsWith(intervals$direction, substr(move, 1, 3)), ]
    if (nrow(own) > 0) {
      found[[move]] <- c(from = own$from[1], to = own$to[1], ratio = NA)
    }
  }
  found$fall_then_rise <- found$fall_then_rise || precedes(intervals, "falling")
  found$rise_then_fall <- found$rise_then_fall || precedes(intervals, "rising")
  found
}

# The verdict on a class, which a "fall" breaks, or on its dual, which a "rise"
# does. Of a known law nothing is open.
judge_monotone <- function(move, found, is_known) {
  if (!is.null(found[[move]])) {
    return(list(verdict = "fails", shown = found[[move]]))
  }
  holds <- length(found) > 0 && (is_known || move %in% found$absent)
  list(verdict = if (holds) "holds" else "open")
}

# With a turn, that `move` must come first, and must not return.
judge_turning <- function(move, found, is_known) {
  other <- setdiff(c("fall", "rise"), move)
  breach <- paste0(other, "_then_", move)
  if (isTRUE(found[[breach]])) {
    return(list(verdict = "fails",
                shown = c(range(found$fall[1:2], found$rise[1:2]), NA)))
  }
  has_turn <- isTRUE(found[[paste0(move, "_then_", other)]])
  list(verdict = if (is_known) c("fails", "holds")[1 + has_turn] else
    if (has_turn && breach %in% found$absent) "holds" else "open")
}

# A class fails with any wider one. It holds with any narrower one, if the data
# cover the part of life that it needs.
nest_verdicts <- function(classes, verdicts, shown, is_judged, held) {
  nesting <- class_nesting[classes, classes]
  fails <- verdicts == "fails"
  for (i in which(!fails & drop(nesting %*% fails) > 0)) {
    shown[i, 1:2] <- shown[match(TRUE, nesting[i, ] & fails), 1:2]
    verdicts[i] <- "fails"
  }
  holds <- is_judged & drop((verdicts == "holds") %*% nesting) > 0
  verdicts[holds] <- "holds"
  shown[holds, 1:2] <- rep(held, each = sum(holds))
  list2DF(list(class = classes, verdict = verdicts, from = shown[, 1],
               to = shown[, 2], ratio = shown[, 3]))
}
