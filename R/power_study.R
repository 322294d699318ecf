# Power studies: the arguments, the cells, and the table of results.

#' The power of tests against given laws
#'
#' Estimates by simulation how often each test rejects, for every combination
#' of censoring scheme, law, sample size and level. All tests see the same
#' samples.
#'
#' Each sample is judged as [ageing_test()] would judge it, against the critical
#' value for its own number of failures. Where [ageing_test()] would bootstrap,
#' as on inspections or with a fixed stop, the study draws one bootstrap
#' replicate from each of many samples, and takes the critical value from those.
#' A test that takes an age (`tau` or `t0`) simulates a p-value for each sample,
#' which makes it hundreds of times slower. A sample with too few failures for a
#' test counts as not rejected. Published forms that depend on the unit use the
#' critical values of exponential lifetimes with mean 1.
#'
#' @section Running on a cluster:
#' A study is cut into cells of one law, one sample size and at most 100,000
#' samples. If you have set a `future::plan()`, the cells run on its workers,
#' with one thread each. Each cell has its own random streams, so after
#' `set.seed()` the result is the same under any plan. If a cell fails, a
#' warning names it, its rows hold `NA`, and the others are returned.
#'
#' If you give your own `sampler`, `quantile` or statistic, the workers get the
#' variables, functions and S3 methods that it names, directly or through other
#' objects. They do not get your `options()`, or a variable whose name is built
#' as the function runs. An assignment with `<<-` stays on the worker, so the
#' function must keep no state between calls.
#'
#' @param tests Ids from [ageing_tests()], a [test_spec()], a [custom_test()],
#'   or a list of these. Names, if given, label the tests.
#' @param distribution A [life_distribution()], with one law or several.
#' @param n Whole numbers: the sample sizes, in units.
#' @param alpha Numbers between 0 and 1: the levels.
#' @param nsim Whole number: the samples to draw for each law and size.
#' @param censoring `NULL`, or how the samples are censored: see [censoring].
#'   A list of these gives rows for each. Names, if given, label them.
#' @param ... Must be empty. Give a test's parameters through [test_spec()].
#' @param null String: where the critical values come from. `"auto"` takes
#'   exact ones where they exist, and otherwise simulates as [ageing_test()]
#'   does. The others are `"exact"`, `"simulated"` and `"asymptotic"`.
#' @param B Whole number: the null samples behind each simulated critical value
#'   or bootstrap. By default it is up to 99,999 for a critical value, and
#'   `10 / alpha - 1`, at least 199, for a bootstrap.
#' @param randomised Logical: give a discrete statistic exactly the size
#'   `alpha`, by rejecting at its critical value with some probability?
#' @param threads Whole number: how many threads simulate. It changes no result.
#' @param progress Logical: show a progress bar if the study takes over a
#'   second?
#' @return A data frame of class `power_study`, with one row per combination:
#'   * `test`, `distribution`, `n`, `alpha`.
#'   * `power`, and its standard error `se`, which includes the noise of a
#'     simulated critical value.
#'   * `censored`: the share of units censored.
#'   * `undefined`: the share of samples on which the test could not be run.
#'   * `family`, `parameter`: the law's family, and the value of its parameter.
#'   * `censoring`: the scheme's label, or `"none"`.
#'
#'   `print()` gives a table with a column per test, [plot()][plot.power_study]
#'   gives power curves, [paper_table()] gives a table with standard errors for
#'   `knitr::kable()`, and `as.data.frame()` gives the plain rows.
#' @seealso [sample_size()], [pitman_efficacy()], `vignette("which-test")`.
#' @examples
#' set.seed(1)
#' study <- power_study(
#'   c("ifr", "ifr:ttt"), life_distribution("weibull", shape = c(1.2, 1.5)),
#'   n = c(20, 50, 100)
#' )
#' study
#' plot(study)
#' @export
power_study <- function(tests, distribution, n, alpha = 0.05, nsim = 10000,
                        censoring = NULL, ..., null = "auto", B = NULL,
                        randomised = FALSE,
                        threads = getOption("agetest.threads", 2),
                        progress = getOption("agetest.progress",
                                             interactive())) {
  check_dots_empty("power_study()")
  laws <- as_distribution(distribution)
  design <- study_design(tests, n, alpha, nsim, censoring, null, B, randomised)
  check_work(study_work(design) * length(laws) * length(design$schemes),
             "Use a smaller `nsim`, or split the study.")
  cells <- study_cells(design, laws)
  outcomes <- run_cells(cells, design, check_threads(threads),
                        check_flag(progress, "progress"))
  failures <- report_failures(cells, outcomes)
  table <- do.call(rbind, c(
    lapply(split(seq_along(cells), vapply(cells, `[[`, 0, "scenario")),
           function(own) scenario_rows(cells[[own[1]]], outcomes[own], design)),
    make.row.names = FALSE
  ))
  structure(
    table, class = c("power_study", "data.frame"), nsim = design$nsim,
    censoring = if (length(design$schemes) == 1 &&
                      !is.null(design$schemes[[1]])) {
      format(design$schemes[[1]])
    },
    failed_cells = failures
  )
}

study_design <- function(tests, n, alpha, nsim, censoring, null, B,
                         randomised) {
  specs <- as_specs(tests)
  least <- fewest_failures(specs)
  design <- list(
    specs = specs,
    n = unique(check_count(n, "n", least, limits$units, single = FALSE)),
    alpha = unique(check_probability(alpha, "alpha", single = FALSE)),
    nsim = check_count(nsim, "nsim", 1, limits$replicates),
    schemes = as_schemes(censoring),
    null = check_choice(null, "null", null_choices),
    B = if (!is.null(B)) check_count(B, "B", 2, limits$stored_replicates),
    randomised = check_flag(randomised, "randomised")
  )
  for (scheme in design$schemes) last_failure(scheme, min(design$n))
  most <- max(vapply(design$schemes, last_failure, 0, max(design$n)))
  is_inspected <- length(unlist(lapply(design$schemes, inspection_ages))) > 0
  for (spec in specs) {
    check_size(spec, most)
    if (design$null != "auto") check_on_offer(spec, design$null)
    if (is_inspected) check_inspected(spec, design$null)
    check_resolvable(min(design$alpha) / length(rejecting_sides(spec)), B)
  }
  design$statistics <- lapply(unname(specs), function(spec) {
    core_statistic(spec, plain_age(spec), inner_replicates(spec, design))
  })
  design
}

check_inspected <- function(spec, null) {
  declared <- declaration(spec)
  if (declared$needs_density) {
    refuse_density(spec, "inspections hide those gaps")
  }
  if (declared$sees_spread && null %in% c("exact", "asymptotic")) {
    refuse_formula_law(spec, null, even_spread)
  }
}

# `...` goes to as_spec().
as_specs <- function(tests, name = "tests", ...) {
  if (inherits(tests, "test_spec")) tests <- list(tests)
  if (length(tests) == 0 || !(is.character(tests) || is.list(tests))) {
    bad_argument(name, paste("ids, or a list of ids, test_spec()s and",
                             "custom_test()s"), tests)
  }
  specs <- lapply(tests, as_spec, ..., name = name)
  labels <- argument_names(specs)
  labels[labels == ""] <- vapply(specs, format, "")[labels == ""]
  stats::setNames(specs, make.unique(labels))
}

fewest_failures <- function(specs) {
  max(vapply(specs, function(spec) declaration(spec)$min_failures, 0))
}

# The size of the bootstrap that each sample needs, or 0.
inner_replicates <- function(spec, design) {
  if (!takes_age(declaration(spec)) || depends_on_unit(spec) ||
        design$null == "asymptotic") {
    return(0)
  }
  design$B %||% max(199, replicates_for(design$alpha, 10))
}

study_work <- function(design) {
  sum(unlist(Map(function(spec, statistic) {
    declaration(spec)$cost(design$n) *
      (design$nsim * (1 + statistic$bootstrap) + design$B %||% 999)
  }, design$specs, design$statistics)))
}

# All randomness is drawn here, so that where a cell runs changes nothing.
study_cells <- function(design, laws) {
  null_seed <- draw_seed()
  stream <- new_r_stream()
  cells <- list()
  for (scenario in study_scenarios(design, laws)) {
    for (nsim in split_count(design$nsim, 1e5)) {
      stream <- parallel::nextRNGStream(stream)
      cells[[length(cells) + 1]] <- c(scenario, list(
        nsim = nsim, seed = draw_seed(), null_seed = null_seed, stream = stream
      ))
    }
  }
  cells
}

# One for each combination of censoring scheme, law and sample size.
study_scenarios <- function(design, laws) {
  scenarios <- list()
  for (scheme in names(design$schemes)) {
    for (law in laws) {
      censoring <- resolve_censoring(design$schemes[[scheme]], law)
      if (!is_own(law)) law$table <- law_table(law)
      for (n in design$n) {
        number <- length(scenarios) + 1
        scenarios[[number]] <- list(scenario = number, law = law, n = n,
                                    scheme = scheme, censoring = censoring)
      }
    }
  }
  scenarios
}

# Warns about the cells that failed, and returns what it said. If all failed
# there is nothing to keep, so that is an error.
report_failures <- function(cells, outcomes) {
  has_failed <- vapply(outcomes, inherits, TRUE, "error")
  messages <- unique(unlist(Map(function(cell, error) {
    paste0("The cell ", cell$law$label, ", n = ", cell$n,
           if (!is.null(cell$censoring)) paste0(", ", cell$scheme), " failed: ",
           conditionMessage(error))
  }, cells[has_failed], outcomes[has_failed])))
  if (all(has_failed)) {
    own_kind <- grep("^agetest_", class(outcomes[[1]]), value = TRUE)
    abort(unique(c("failed_cell", sub("agetest_", "", own_kind))), messages[1])
  }
  if (any(has_failed)) {
    warn("failed_cell", paste(utils::head(messages, 3), collapse = "\n"),
         "\nThe rows of ", count_of(length(messages), "failed cell"),
         " hold NA. See attr(, \"failed_cells\").")
  }
  messages
}

# The rows for one law and size, from the outcomes of its cells.
scenario_rows <- function(cell, outcomes, design) {
  levels <- length(design$alpha)
  rows <- list(
    test = rep(names(design$specs), each = levels),
    distribution = cell$law$label, n = cell$n, alpha = design$alpha,
    power = NA_real_, se = NA_real_, censored = NA_real_, undefined = NA_real_,
    family = cell$law$family,
    parameter = c(unlist(cell$law$parameters), NA_real_)[[1]],
    censoring = cell$scheme
  )
  if (!any(vapply(outcomes, inherits, TRUE, "error"))) {
    mean_of <- function(name) {
      Reduce(`+`, lapply(outcomes, `[[`, name)) / design$nsim
    }
    # Samples that share a critical value share its error.
    shifts <- do.call(rbind, lapply(outcomes, `[[`, "shifts"))
    shifts <- rowsum(shifts, rownames(shifts)) / design$nsim
    rows$power <- mean_of("rejections")
    rows$se <- sqrt(pmax(mean_of("squares") - rows$power^2, 0) / design$nsim +
                      colSums(shifts^2))
    rows$censored <- 1 - mean_of("failures") / cell$n
    rows$undefined <- rep(mean_of("undefined"), each = levels)
  }
  list2DF(lapply(rows, rep_len, length(rows$test)))
}
