# From an observed statistic to its p-value.

# `measured` comes from measure(). Returns `p`, how it was found, and the null's
# `setting`. The `seed` is drawn only if samples are simulated.
calibrate <- function(spec, measured, null, B, threads, seed = draw_seed()) {
  observed <- measured$observed
  declared <- declaration(spec)
  traits <- sample_traits(observed, measured$size)
  chosen <- choose_null(traits, spec, null, B, measured$age_in_means)
  if (null == "conditional") check_conditional(observed)
  if (null %in% c("exact", "asymptotic")) {
    check_formula_law(spec, observed, traits, null)
  }
  setting <- new_setting(chosen, observed, measured$size)
  setting$age <- measured$age_in_means
  sides <- rejecting_sides(spec)
  if (chosen %in% c("exact", "asymptotic")) {
    setting$is_plain <- is_plain_sample(observed)
    law <- formula_law(spec, setting$size, chosen)
    return(list(p = law_p_value(law, measured$statistic, sides), null = chosen,
                B = NA_real_, mc_se = NA_real_, setting = setting))
  }
  if (isTRUE(setting$data$shared_spacings > 0)) {
    shared <- cpp_evaluate(setting$data,
                           list(core_statistic(spec, measured$age)))
    setting[c("statistic", "age")] <- shared[c("values", "ages")]
  } else if (null == "auto" && is.null(B) && has_settled(declared, setting)) {
    size <- settled_size(declared)
    setting$statistic <- measured$statistic * declared$settles(setting$size) /
      declared$settles(size)
    setting$size <- size
    B <- 9999
  }
  setting$seed <- seed
  setting$keeps_ends <- kernel_properties(declared$kernel)$reads_ends
  replicates <- setting_replicates(setting, declared$cost, B)
  c(simulate_p(setting_model(spec, setting),
               setting$statistic %||% measured$statistic, length(sides),
               engine_settings(seed, replicates, threads)),
    list(null = if (chosen == "bootstrap") "simulated" else chosen,
         setting = setting))
}

# Some statistics have a limit law with no formula. At this sample size their
# scaled laws are within 0.002 of it, so huge samples simulate this size
# instead.
settled_size <- function(declared) {
  if (declared$class == "exponential") 1024 else 4096
}

has_settled <- function(declared, setting) {
  setting$kind == "spacings" && setting$size > 1e5 && !is.null(declared$settles)
}

simulate_p <- function(model, statistic, tails, settings) {
  tally <- cpp_simulate_p(model, settings, statistic)
  p <- tally[1]
  list(p = p, B = tally[2], mc_se = sqrt(p * (tails - p) / max(tally[2], 1)))
}

check_conditional <- function(observed) {
  if (!has_fixed_stop(observed) || observed$in_intervals > 0 ||
        ncol(observed$covariates) > 0) {
    abort("no_such_null", "The conditional null is for a study that stopped ",
          "at one age, with exact failures and without `adjust`. Use ",
          "`null = \"auto\"`.")
  }
}

# A user may ask for an exact or asymptotic law that is only approximate for
# these data. Refuse it where it can be badly wrong.
check_formula_law <- function(spec, observed, traits, null) {
  reason <- bootstrap_reason(traits, precision_noticed(spec))
  if (is.null(reason)) {
    return(invisible())
  }
  has_only_zeros <- is.null(observed$grid) &&
    all(observed$sample$upper %in% c(observed$sample$lower, Inf))
  objection <- if (reason == "covariates") {
    "once hazard ratios have been estimated"
  } else if (reason == "stop" || has_only_zeros) {
    NULL
  } else if (declaration(spec)$sees_spread) {
    even_spread
  } else if (observed$overlaps) {
    "for intervals that overlap"
  }
  if (!is.null(objection)) refuse_formula_law(spec, null, objection)
}

even_spread <- paste("for rounded or inspected times, whose even spread it",
                     "would notice")

refuse_formula_law <- function(spec, null, objection) {
  abort("no_such_null", "The ", null, " law of ", quoted(spec$id), " does not ",
        "hold ", objection, ". Use `null = \"auto\"`, which treats the null ",
        "samples as the data were treated.")
}
