# Chooses how a null distribution is found: from n and the test, never a clock.

null_choices <- c("auto", "exact", "simulated", "asymptotic")

nulls_on_offer <- function(declared) {
  c(if (!is.null(declared$exact)) "exact", "simulated",
    if (!is.null(declared$limit)) "asymptotic")
}

# Returns "exact", "simulated" or "asymptotic". A user's `B` asks to simulate
# where "auto" would approximate.
choose_null <- function(spec, failures, null, B = NULL) {
  declared <- declaration(spec)
  check_size(spec, failures)
  on_offer <- nulls_on_offer(declared)
  if (null %in% on_offer) {
    return(null)
  }
  if (null != "auto") {
    abort("no_such_null", "The test ", quoted(spec$id), " has no ", null,
          " null distribution. `null` can be ",
          list_words(quoted(c("auto", on_offer)), "or"), ".")
  }
  if ("exact" %in% on_offer) {
    return("exact")
  }
  is_dear <- is.null(B) && affordable_replicates(declared$cost(failures)) < 9999
  if (is_dear && limit_is_trusted(spec, failures)) "asymptotic" else "simulated"
}

check_size <- function(spec, failures) {
  most <- declaration(spec)$max_failures
  if (failures > most) {
    abort("too_large", "The test ", quoted(spec$id), " takes at most ",
          format_count(most), " failures, not ", format_count(failures),
          ". The class's default method has no such limit.")
  }
}

# Skewness is what slows a normal limit. At this bound its first Edgeworth term
# moves a size of 0.05 by 0.003.
limit_is_trusted <- function(spec, n) {
  declared <- declaration(spec)
  if (is.null(declared$limit) || spec$published || n < 1000) {
    return(FALSE)
  }
  is.null(declared$influence) ||
    (!takes_age(declared) && abs(influence_skewness(spec)) / sqrt(n) < 0.1)
}

formula_law <- function(spec, n, null) {
  declaration(spec)[[if (null == "exact") "exact" else "limit"]](spec, n)
}
