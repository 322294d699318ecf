# Which ageing classes hold: the function that users call.

#' Which ageing classes hold?
#'
#' Says which ageing classes the units belong to, which they do not, and which
#' the data leave open. It works on lifetimes, and on any known law. A test of
#' ageing cannot answer this: it only rejects a constant hazard, and the same
#' data often reject it towards a class and towards its opposite.
#'
#' @section The classes:
#' Each class is a way in which units can age. It has a *dual*, its opposite:
#' for example, a hazard that never rises in place of one that never falls. The
#' exponential law, whose hazard is constant, is in every class and dual that
#' has no turn.
#'
#' | Class | In plain words | Dual | Tests |
#' |---|---|---|---|
#' | IFR | The hazard never falls | DFR | [ifr_test()] |
#' | IFRA | The average hazard so far never falls | DFRA | [ifra_test()] |
#' | NBU | New is likelier to survive than used | NWU | [nbu_test()] |
#' | NBUC | New has more life beyond any horizon | NWUC | [nbuc_test()] |
#' | NBUE | New has more mean life than used | NWUE | [nbue_test()] |
#' | HNBUE | Lifetimes vary less than exponential | HNWUE | [hnbue_test()] |
#' | DMRL | Mean remaining life never grows | IMRL | [dmrl_test()] |
#' | DMTTF | Later replacement means more failures | IMTTF | [dmttf_test()] |
#' | DLTTF | The same class as DMTTF | ILTTF | [dlttf_test()] |
#' | Bathtub | The hazard falls, then rises | Upside-down | [bathtub_test()] |
#' | IDMTTF | There is a best replacement age | DIMTTF | [idmttf_test()] |
#' | IDMRL | Mean remaining life grows, then shrinks | DIMRL | [idmrl_test()] |
#' | NWBUE | Used beats new, until some age | NBWUE | [nwbue_test()] |
#' | NBU-t0 | New outlasts a unit of age t0 | NWU-t0 | [nbu_t0_test()] |
#' | BFR-t0 | The hazard rises to t0, stays above | WFR-t0 | [bfr_t0_test()] |
#'
#' [ageing_tests()] lists the methods of each test, and [exponential_test()]
#' aims at no class. `vignette("which-class")` gives the inequalities.
#'
#' An arrow leads from a class to a wider one. The duals nest in the same way.
#' ```
#' IFR --> IFRA --> NBU --> NBUC --> NBUE --> HNBUE
#' IFR --> DMRL --> NBUC
#' IFRA --> DMTTF = DLTTF --> NBUE
#' NBU --> NBU-t0, and IFR --> BFR-t0, for every t0
#' ```
#' Here bathtub, IDMTTF, IDMRL, NWBUE and their duals need a real turn, so a
#' monotone law is in none of them. Their tests also reject on monotone laws.
#'
#' @section Verdicts from data:
#' Each class is an inequality, which is checked on every draw of the
#' [hazard_curve()].
#' * A class **fails** if a simultaneous band of confidence `level` shows that
#'   its inequality is broken somewhere, by however little.
#' * Otherwise it **holds** if, with that confidence, the inequality is nowhere
#'   broken by more than the `tolerance`. That is checked at ten ages, from the
#'   5th to the 95th percentile of the failures (or less far in a small sample),
#'   and on the hazard's averages between them and from age 0. It says nothing
#'   of later ages, or of a change that is much shorter than those steps. A
#'   class with a turn also needs both its directions to be established.
#' * Otherwise it is **open**. That is no evidence for it, nor against it.
#'
#' A class fails with any wider one, and holds with any narrower one. But those
#' that need the mean life stay open if many units outlive the data. Those that
#' compare with a new unit stay open if no unit was watched from near new.
#'
#' Given a profile, each rise or fall that it located counts too, so more may be
#' settled. With a named `law`, the verdicts assume that law at all ages.
#'
#' @section Verdicts on a known law:
#' This is a numerical check, and no proof. It compares some thousands of ages,
#' from where one unit in 100 million has failed to as far into the tail as the
#' law can be computed. The print gives those ages, and the least departure that
#' it would see. It also misses a change that is very brief. `level` and
#' `tolerance` play no part.
#'
#' If the mean life is infinite, DMRL, NBUC, NBUE and HNBUE fail, and their
#' duals hold trivially.
#'
#' @template model
#' @param x Lifetimes, as for [hazard_curve()]; a result of that function, of
#'   [ageing_profile()], [weibull_test()] or [lognormal_test()]; or a
#'   [life_distribution()]. Several laws give results by group.
#' @param level Number from 0.5 to 0.999: the confidence of each verdict. If `x`
#'   is a curve or a profile, the default is its own.
#' @param tolerance Positive number: the share by which a class that holds may
#'   yet be broken. No data can show that a hazard never falls at all.
#' @param t0 Positive number in the data's unit, or a `difftime`: the age for
#'   NBU-t0 and BFR-t0. Without it they are left out.
#' @param newdata With `adjust`, a data frame with one row: the covariates of
#'   the unit meant.
#' @return A list of class `ageing_classes`, or for groups a named list of them,
#'   of class `ageing_classes_groups`.
#'   * `classes`: the data frame that `as.data.frame()` gives. It has `class`
#'     and `verdict`: `"holds"`, `"fails"` or `"open"`. `from` and `to` are the
#'     ages over which the class holds, or between which it is seen to fail.
#'     `ratio` estimates the factor by which its inequality is broken there.
#'   * `narrowest`: the classes that hold and contain no other that does.
#'   * `ages`: the ages that were compared, `from` and `to`.
#'   * `level`, `tolerance`, `t0`, `data.name`, and `note`: the cautions that
#'     are printed.
#' @references Barlow, R. E. and Proschan, F. (1975). *Statistical Theory of
#'   Reliability and Life Testing*. Holt, Rinehart and Winston.
#' @seealso [plot.ageing_classes()], [turning_point()], and
#'   `vignette("which-class")`.
#' @examples
#' classes <- ageing_classes(aarset$time)
#' classes
#' plot(classes)
#' head(as.data.frame(classes))
#'
#' # Two units with constant hazards, in parallel.
#' ageing_classes(life_parallel(life_distribution("exponential", rate = 1:2)))
#' @export
ageing_classes <- function(x, ..., level = 0.95, tolerance = 0.1, t0 = NULL,
                           newdata = NULL, rounding = "none", resolution = NULL,
                           data, subset, na.action, weights, id, cause, adjust,
                           law = "spline", shape = NULL, cure = FALSE,
                           effect = NULL) {
  accept_pipe()
  frame <- environment()
  level <- if (!missing(level)) check_curve_level(level)
  tolerance <- check_positive(tolerance, "tolerance")
  if (!is.null(t0)) t0 <- check_duration(t0, "t0")
  if (!missing(x) && inherits(x, "life_distribution")) {
    check_no_sample(frame, "ageing_classes()", "known law.", "newdata")
    return(classes_of_laws(x, in_unit(t0, "t0", NULL)))
  }
  for_each_fit(frame, level, "ageing_classes()", function(fit) {
    classes_of_fit(fit, level, tolerance, t0, newdata)
  }, "ageing_classes_groups")
}

# Applies `analyse` to each curve, or result with a curve, that the call whose
# environment is `frame` was given or has the data for.
for_each_fit <- function(frame, level, owner, analyse, class = NULL) {
  curves <- curves_for(frame, level, owner)
  fits <- if (inherits(frame$x, fitted_classes)) upgrade(frame$x) else curves
  analyse_curves(fits, analyse, class)
}

classes_of_laws <- function(laws, t0) {
  results <- lapply(as_distribution(laws, "x"), classes_of_law, t0)
  if (length(results) == 1) results[[1]] else
    structure(results, names = make.unique(format(laws)), ungrouped = 0,
              class = c("ageing_classes_groups", "agetest_groups"))
}

classes_of_law <- function(law, t0) {
  life <- judged_law(law, t0)
  never <- never_failing(grid_of(law))
  note <- if (life$residual[1, 1] == Inf) {
    paste0(if (never > 0) {
      paste("About", format_share(never), "of the units never fail, so the")
    } else {
      "The"
    }, " mean life is infinite. Then DMRL, NBUC, NBUE and HNBUE fail, and ",
    "their duals hold trivially.")
  }
  new_classes(life, NA_real_, life$accuracy, t0, note, data.name = law$label,
              time_unit = NA_character_)
}

classes_of_fit <- function(fit, level = NULL, tolerance = 0.1, t0 = NULL,
                           newdata = NULL) {
  curve <- curve_at_level(curve_of(fit), level)
  check_not_repaired(curve, "An ageing class",
                     "To see where their rate rises, use ageing_profile().")
  t0 <- in_curve_unit(t0, "t0", curve)
  unit <- read_one_unit(curve, newdata)
  life <- judged_curve(curve, unit, t0)
  # A claim of the profile counts only if it has the confidence asked for.
  located <- if (inherits(fit, "ageing_profile") && fit$level >= curve$level) {
    fit$intervals
  }
  new_classes(life, curve$level, tolerance, t0,
              class_cautions(curve, life$lacks, newdata), located,
              data.name = curve$data.name, time_unit = curve$time_unit,
              sample = describe_sample(curve), law = curve$law,
              cure = curve$cure,
              is_adjusted = !is.null(curve$adjustment))
}

curve_at_level <- function(curve, level) {
  if (curve$failures == 0) {
    abort("too_few_failures", "With no failures, the data say nothing of how ",
          "the units age.")
  }
  curve$level <- level %||% curve$level
  with_draws(curve)
}

read_one_unit <- function(curve, newdata) {
  units <- read_units(curve, newdata)
  if (length(units) > 1) {
    abort("bad_argument", "`newdata` must have one row here, not ",
          format_count(length(units)), ".")
  }
  units[[1]]
}

new_classes <- function(life, level, tolerance, t0, note, located = NULL, ...) {
  classes <- if (is.null(t0)) setdiff(listed_classes, c("nbu_t0", "bfr_t0"))
  table <- class_verdicts(life, classes %||% listed_classes,
                          if (is.na(level)) 0.5 else level, tolerance, located)
  structure(
    list(classes = table,
         narrowest = narrowest_of(table$class[table$verdict == "holds"]),
         ages = stats::setNames(life$ages[range(life$core %||% life$at)],
                                c("from", "to")),
         level = level, tolerance = tolerance, t0 = t0 %||% NA_real_,
         note = as.character(note), ...),
    class = "ageing_classes"
  )
}

# Those of `classes` that contain no other.
narrowest_of <- function(classes) {
  nesting <- class_nesting[classes, classes, drop = FALSE]
  classes[colSums(nesting & !t(nesting)) == 0]
}

#' @rdname ageing_classes
#' @param row.names,optional Ignored.
#' @export
as.data.frame.ageing_classes <- function(x, row.names = NULL, optional = FALSE,
                                         ...) {
  check_frame_dots()
  x$classes
}
