# Lifetimes from columns of ages, and the help on how to enter data.

#' How to give lifetimes
#'
#' `lifetimes()` reads ages and a status from the columns of a sheet. Its result
#' goes wherever this package takes a [survival::Surv()]: alone, on the left of
#' a formula, or in a data frame. Print it to see what was understood. For the
#' survival package's own functions, convert it with [as.Surv()].
#'
#' Every function that takes lifetimes reads them in the same way. Only
#' [trend_test()] differs: it takes gaps between repairs, and no `weights`,
#' `rounding`, `cause` or `adjust`.
#'
#' | You have | Give |
#' |---|---|
#' | Ages at failure | `time` |
#' | Units still working | `lifetimes(time, status, failed = "Failed")` |
#' | Dates in a register | [lifetimes_from_dates()] |
#' | Shipments and returns | [lifetimes_from_returns()] |
#' | Rows that stand for several units | `weights = count` |
#' | Failures found at inspections | `lifetimes(to, last_working = from)` |
#' | Times rounded to a grid | `rounding = "up"` |
#' | Failure modes | `failed = c("seal", "shaft")` and `cause = "seal"` |
#' | Late entry, or split rows | `lifetimes(time, status, entry = start)` |
#' | Units that differ | `adjust = ~ load + strata(plant)` |
#' | Groups | `lifetimes(time, status) ~ group`, or `dplyr::group_by()` |
#' | A log of systems that are repaired | [lifetimes_from_repairs()] |
#' | Gaps between one system's repairs | First [trend_test()] |
#'
#' A `Surv()` of any type works too. With a formula, `weights`, `id`,
#' `resolution` and the variables in `adjust` are looked up in `data`. Otherwise
#' they are vectors.
#'
#' @section Cells:
#' Letter case and stray spaces are ignored. `""`, `"*"`, `"-"`, `"."`, `"N/A"`
#' and `"NULL"` are blanks, like `NA`. Ages may be text, with decimal commas or
#' marks between the thousands. Where a comma could be either, that is an error.
#' So is a point that may mark thousands, as in `"1.200"` beside `"950"`.
#'
#' A row with a blank `time` or `status` is dropped, and results say how many
#' were. There are two exceptions. If `failed` names every value in `status`, a
#' blank there is a unit that did not fail. And a survivor's time is the age at
#' which it was last seen working: if the blank times are mostly survivors',
#' the analysis stops, since without them every unit would seem to fail young.
#'
#' @section Counts:
#' The result with `weights` is that of the repeated rows. Weights that are not
#' whole numbers are refused, since a p-value needs the true number of failures.
#'
#' @section Inspections:
#' With `last_working`, a failure lies between that age and `time`. A blank
#' `last_working` means that the unit had failed by its first inspection, and a
#' blank `time` that it never failed. Equal ages are an exact failure. When a
#' unit is inspected must not depend on its condition.
#'
#' @section Rounded times:
#' Rounding looks like ageing, so name it whenever you know it, as
#' `rounding = "up"`, `"down"` or `"nearest"`. If some times were rounded more
#' coarsely than others, give each row's step as `resolution`.
#'
#' Censoring and entry times count as rounded too if they all lie on the grid.
#' If they are exact, as when units were seen working at an inspection, say
#' `rounding = c(failures = "up", censoring = "none")`. The printed result says
#' which was assumed.
#'
#' @section Failure modes:
#' Several values in `failed` are failure modes, and `cause` names the one to
#' study. The others censor it. The result is about that mode's own hazard among
#' the units still working, and needs no independence between modes. To count
#' them all as one, give `status` as `mode %in% c("seal", "shaft")`.
#'
#' `Surv()` takes the first level of a factor status for censoring, and the
#' other levels for modes.
#'
#' @section Late entry and split rows:
#' A unit that was not watched from new counts only from its age at `entry`. A
#' row that ends at that age is dropped, and counted as missing.
#'
#' A unit's life may be split into rows that follow one another, which changes
#' nothing. Name the unit with `id`, and rows that overlap or follow its failure
#' are caught. Without `id`, the number of units is inferred.
#'
#' @section Units that differ:
#' A mix of constant hazards falls, and can hide wear-out. With `adjust`, each
#' unit's hazard is a common one times \eqn{\exp(z'\beta)}, and the common one
#' is studied. That assumes proportional hazards. Each level of `strata()` has
#' its own factor, and all share one shape. Covariates may change between a
#' unit's rows. There must be two failures for each term, and two more.
#'
#' @section Limits:
#' At most 10 million rows, 10 million failures, \eqn{10^{15}} units and 200
#' terms. Right-truncated data, in which only the units that have failed are
#' known to exist, are not supported, and cannot be recognised from the times.
#' Units must be independent.
#'
#' @param time Ages, as numbers, text, a `difftime` or a lubridate duration: of
#'   each failure, or at which a survivor was last seen working.
#' @param status A column that says whether each unit failed. Without it, each
#'   `time` is a failure.
#' @param failed The values of `status` that mean failure. Several are failure
#'   modes. It can be left out if `status` is `TRUE` or 1 for a failure, and
#'   `FALSE` or 0 otherwise. For a labelled column, give labels or codes.
#' @param last_working Ages: when each unit was last seen working.
#' @param entry Ages: from when each unit was watched. A blank is 0, unless the
#'   column has zeros too. Then it is a missing value.
#' @return An object of class `lifetimes`, with an element for each row. It has
#'   methods for `[`, `c()`, `is.na()`, `format()` and `summary()`. In its
#'   format, `12+` is a survivor and `(3, 5]` a failure between two ages. To
#'   stack two sheets with `rbind()`, do so before reading them.
#' @seealso `vignette("from-a-sheet")` and `vignette("censored-and-rounded")`
#'   for examples, and [data_methods] for how each kind of data is analysed.
#' @examples
#' pumps <- data.frame(
#'   hours = c(410, 1290, 1750, 2030, 2480, 2915, 3000, 3000),
#'   state = c("Failed", "failed ", "Running", "FAILED", "Failed", "Failed",
#'             "Running", "Running")
#' )
#' lifetimes(pumps$hours, pumps$state, failed = "Failed")
#' set.seed(1)
#' pumps |> ifr_test(lifetimes(hours, state, failed = "Failed") ~ 1)
#'
#' # 167 parts, inspected eight times.
#' ages <- c(186, 606, 902, 1077, 1209, 1377, 1592, 1932)
#' parts <- data.frame(from = c(NA, ages), to = c(ages, NA),
#'                     count = c(5, 16, 12, 18, 18, 2, 6, 17, 73))
#' parts |> ifr_test(lifetimes(to, last_working = from) ~ 1, weights = count)
#' @export
lifetimes <- function(time, status, failed, last_working, entry) {
  if (missing(time)) abort("bad_argument", "`time` is missing: give the ages.")
  size <- NROW(time)
  given <- supplied(c("time", "last_working", "entry"), environment())
  ages <- read_age_columns(mget(given, environment()), size)
  status <- read_status(if (!missing(status)) as_column(status, "status"),
                        if (!missing(failed)) failed, size,
                        short_deparse(substitute(status)))
  entry <- ages$entry %||% numeric(size)
  if (!any(entry == 0, na.rm = TRUE)) entry[is.na(entry)] <- 0
  bounds <- if (is.null(ages$last_working)) {
    list(lower = ages$time, upper = ifelse(status$is_failed, ages$time, Inf))
  } else {
    inspected_bounds(ages$time, ages$last_working, status)
  }
  refuse_rows(bounds$lower == Inf | entry == Inf, "infinite_time", NULL,
              "The ages must be finite, but are not in ",
              advice = "Give a survivor the age at which it was last seen.")
  refuse_rows(ifelse(bounds$upper < Inf, bounds$upper, bounds$lower) < entry,
              "bad_times", NULL, "A unit's life ends before its `entry` in ")
  warn_if_many_blank(is.na(bounds$upper) & !is.na(ages$time))
  # A unit is known to be working when it enters.
  new_lifetimes(entry, pmax(bounds$lower, entry), bounds$upper, status,
                ages$unit)
}

# The columns as numbers in one `unit`: by default, that of the first which has
# one.
read_age_columns <- function(columns, size, unit = NULL) {
  amounts <- Map(function(column, name) {
    read_amounts(as_column(column, name, size), name)
  }, columns, names(columns))
  unit <- c(unit, unlist(lapply(amounts, `[[`, "unit"), use.names = FALSE))[1]
  c(lapply(amounts, function(own) rep_len(convert_ages(own, unit), size)),
    list(unit = unit))
}

inspected_bounds <- function(time, last_working, status) {
  time[time == Inf] <- NA
  refuse_rows(last_working > time, "bad_times", NULL,
              "`last_working` is after `time` in ",
              advice = "`time` is the age by which the unit had failed.")
  refuse_rows(is.na(time) & status$code > 0 & status$is_failed, "bad_times",
              NULL, "`status` marks a failure, but `time` is blank, in ",
              advice = "Give the age at which the failure was found.")
  is_failed <- status$is_failed & !is.na(time)
  last_seen <- ifelse(is.na(time), last_working, time)
  is_failed[is.na(last_seen) & status$code == 0] <- NA
  last_working[is.na(last_working)] <- 0
  list(lower = ifelse(is_failed, last_working, last_seen),
       upper = ifelse(is_failed, time, Inf))
}
