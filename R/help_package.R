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
#' | Can I have it all on one page? | [summary()][summary.ageing_profile] |
#' | How fast, and what is the B10 life? | [hazard_curve()] |
#' | When should I replace, and what does it save? | [replacement_age()] |
#' | How many will fail next year? | [forecast_failures()] |
#' | Does one group fail more than another? | [compare_ageing()] |
#' | Will a Weibull or a lognormal do? | [weibull_test()], [lognormal_test()] |
#' | Is there one given kind of ageing? | A test in [ageing_classes] |
#' | Is a repaired system getting worse? | [trend_test()] |
#' | How many units do I need? | [sample_size()] |
#'
#' @section If you study tests of ageing:
#' [ageing_tests()] lists every test. [critical_values()], [power_study()] and
#' [pitman_efficacy()] give their tables, and [paper_table()] lays those out.
#' [custom_test()] does all this for a statistic of your own: see
#' `vignette("new-statistic")`.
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

#' The ageing classes and their tests
#'
#' Each class is a way in which units can age. The exponential law, whose hazard
#' is constant, lies on the border of all of them, and is every test's null
#' hypothesis. Each class has a *dual*, its opposite: for example, a hazard that
#' never rises in place of one that never falls.
#'
#' | Class | In plain words | Dual | Tests |
#' |---|---|---|---|
#' | IFR | The hazard never falls | DFR | [ifr_test()] |
#' | IFRA | The average hazard so far never falls | DFRA | [ifra_test()] |
#' | NBU | New is likelier to survive than used | NWU | [nbu_test()] |
#' | NBU-t0 | New outlasts a unit of age t0 | NWU-t0 | [nbu_t0_test()] |
#' | NBUC | New has more life beyond any horizon | NWUC | [nbuc_test()] |
#' | NBUE | New has more mean life than used | NWUE | [nbue_test()] |
#' | HNBUE | Lifetimes vary less than exponential | HNWUE | [hnbue_test()] |
#' | DMRL | Mean remaining life never grows | IMRL | [dmrl_test()] |
#' | DMTTF | Later replacement means more failures | IMTTF | [dmttf_test()] |
#' | DLTTF | Replacing later brings failure sooner | ILTTF | [dlttf_test()] |
#' | BFR-t0 | The hazard rises to t0, stays above | WFR-t0 | [bfr_t0_test()] |
#' | Bathtub | The hazard falls, then rises | Upside-down | [bathtub_test()] |
#' | IDMTTF | There is a best replacement age | DIMTTF | [idmttf_test()] |
#' | IDMRL | Mean remaining life grows, then shrinks | DIMRL | [idmrl_test()] |
#' | NWBUE | Used beats new, until some age | NBWUE | [nwbue_test()] |
#' | Any | The hazard is not constant | | [exponential_test()] |
#'
#' [ageing_tests()] lists the methods for each.
#'
#' @section How the classes nest:
#' An arrow leads from a class to a wider one. The duals nest in the same way.
#' ```
#' IFR --> IFRA --> NBU --> NBUC --> NBUE --> HNBUE
#' IFR --> DMRL --> NBUE
#' IFRA --> DMTTF --> NBUE
#' NBU --> NBU-t0, for every t0
#' IFR --> DLTTF
#' IFR --> BFR-t0, for every t0
#'
#' The last two lines allow a turning point at age 0 or at infinity. So those
#' classes include plain wear-out, and a bathtub that rises too little for
#' replacement ever to pay.
#'
#' A test rejects a constant hazard *in the direction of* its class. That does
#' not show that the data belong to the class: the classes overlap, and the same
#' data often make many tests reject. For a statement about shape use
#' [ageing_profile()].
#'
#' @name ageing_classes
NULL
