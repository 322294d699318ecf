#' agetest: tests of ageing, hazard curves and replacement ages
#'
#' Do units wear out, how many will fail next, and when should they be replaced?
#' agetest answers that from their lifetimes. It is also a bench for those who
#' study tests of exponentiality against ageing classes.
#'
#' @section If you have lifetimes:
#' [lifetimes] shows how each kind of data goes in. `vignette("agetest")` is a
#' tour, and `vignette("decision")` goes from a raw table to a decision.
#'
#' | Your question | Use |
#' |---|---|
#' | Do these units age, and at what ages? | [ageing_profile()] |
#' | Which ageing class is it, and which tests suit it? | [ageing_classes()] |
#' | At what age does the hazard turn? | [turning_point()] |
#' | Can I have it all on one page? | [summary()][summary.ageing_profile] |
#' | How fast, and what is the B10 life? | [hazard_curve()] |
#' | When should I replace, and what does it save? | [replacement_age()] |
#' | How long should I burn in new units? | [burn_in()] |
#' | How many will fail next year? | [forecast_failures()] |
#' | Does one group fail more than another? | [compare_ageing()] |
#' | Will a Weibull or a lognormal do? | [weibull_test()], [lognormal_test()] |
#' | What of systems that are repaired? | [repairs] |
#' | How many units do I need? | [sample_size()] |
#'
#' @section If you study tests of ageing:
#' [ageing_tests()] lists every test. [critical_values()], [power_study()] and
#' [pitman_efficacy()] give their tables, and [paper_table()] lays those out.
#' [custom_test()] does all this for a statistic of your own: see
#' `vignette("new-statistic")`. [ageing_classes()] also classifies any
#' [life_distribution()], and [systems][life_mixture()] of them.
#'
#' The package implements five papers. Each has a vignette that recomputes its
#' tables, and says where the package departs from it.
#' * Ahmad, Alwasel and Mugdadi: [ifr_test()], [nbu_test()], [nbuc_test()],
#'   [nbue_test()] and [hnbue_test()]. See `vignette("paper-ahmad")`.
#' * Anis and Mitra: [nwbue_test()]. See `vignette("paper-anis-mitra")`.
#' * El-Arishy, Diab and El-Atfy: [dlttf_test()]. See
#'   `vignette("paper-el-arishy")`.
#' * Elkahlout: [bfr_t0_test()]. See `vignette("paper-elkahlout")`.
#' * Izadi and Fathimanesh: [idmttf_test()]. See `vignette("paper-izadi")`.
#'
#' @section Random numbers:
#' R's generator may be used from one thread only, and is slower than the
#' statistics themselves. So a simulation takes a seed from it, and gives each
#' block of samples its own xoshiro256++ stream. `set.seed()` therefore fixes
#' every result, for any number of threads. Processors with different vector
#' instructions draw the same samples, up to rounding error.
#'
#' @section Options:
#' * `agetest.threads`: the default number of threads, 2.
#' * `agetest.progress`: show a progress bar on runs of over a second? By
#'   default only in interactive use.
#' * `agetest.simd`: `"auto"`, or `"portable"`, `"avx2"` or `"avx512"` to force
#'   one set of vector instructions.
#'
#' @section Limits:
#' Larger requests are refused at once:
#' * 10 million rows or failures, and 50,000 failures for a statistic that takes
#'   \eqn{O(n^2)} time;
#' * `B` or `nsim` of a billion; `B` of 10 million where the null samples are
#'   kept, and of a million in a profile;
#' * 256 threads, and about 1e13 steps in all, which is some hours' work.
#'
#' @section Errors and warnings:
#' Each has the class `agetest_error` or `agetest_warning`, and one for its
#' cause, such as `agetest_negative_time`, `agetest_too_few_failures`,
#' `agetest_rounded_data` or `agetest_coarse_data`.
#'
#' @useDynLib agetest, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom stats quantile simulate
#' @examples
#' set.seed(1)
#' idmttf_test(aarset$time)
#' summary(ageing_profile(aarset$time), cost_planned = 1, cost_failure = 5)
"_PACKAGE"
