#' Coming from exptest or NSM3
#'
#' The ageing and EDF tests of exptest 1.2 and NSM3 1.20, beside this package's.
#' Give an id to [ageing_test()].
#'
#' @section Tails:
#' Both packages are two-sided by default, while the tests here are one-sided
#' unless you ask for `alternative = "two.sided"`. That doubles the smaller
#' tail, which differs from comparing absolute values when the null law is
#' skewed. Both packages default to normal approximations. `null = "asymptotic"`
#' gives those here too, though a test that has an exact law then uses its exact
#' mean and variance.
#'
#' @section exptest:
#' | Function | Id here | Differences |
#' |---|---|---|
#' | `co.exp.test` | `ifr:cox_oakes` | The same statistic. |
#' | `ep.exp.test` | `hnbue` | Theirs is \eqn{-\sqrt{48n}} times ours. |
#' | `gini.exp.test` | `ifr:ttt` | Theirs is \eqn{1 - E/(n-1)}. |
#' | `kochar.exp.test` | `ifra:kochar` | The same statistic. See (1). |
#' | `deshpande.exp.test` | `ifra` | See (2) and (3). |
#' | `hollander.exp.test` | `nbu:hollander_proschan` | See (2) and (3). |
#' | `ks.exp.test` | `exponential:kolmogorov_smirnov` | The same statistic. |
#' | `cvm.exp.test` | `exponential:cramer_von_mises` | See (4). |
#' | `epstein.exp.test` | none | Not `ifr:ttt`: it uses log spacings. |
#'
#' 1. Its normal approximation takes the mean as 0, which is far off in small
#'    samples.
#' 2. It counts a tie as 0, and agetest counts it as one half.
#' 3. Its simulated p-value is the upper tail. For the NBU statistic that is
#'    the tail of the dual, NWU.
#' 4. The statistic is the same, but its null samples are reduced to their mean
#'    before it is computed, so the p-values differ.
#'
#' @section NSM3:
#' | Function | Id here | Differences |
#' |---|---|---|
#' | `epstein`, `e.mc` | `ifr:ttt` | See (1). |
#' | `klefsjo.ifr`, `klefsjo.ifr.mc` | `ifr:klefsjo` | See (1). |
#' | `klefsjo.ifra`, `klefsjo.ifra.mc` | `ifra:klefsjo` | See (1). |
#' | `dmrl.mc` | `dmrl` | See (2). |
#' | `newbet`, `nb.mc` | `nbu:hollander_proschan` | See (2) and (3). |
#' | `tc` | `idmrl` | See (4). |
#'
#' 1. Its exact p-values come from alternating sums, which lose all accuracy as
#'    the sample grows, and for Klefsjo's tests need distinct weights.
#' 2. The default two-sided p-value of `dmrl.mc` and `nb.mc` is twice the upper
#'    tail, and can exceed 1. `newbet` gives the smaller tail, not doubled.
#' 3. Its statistic counts triples: ours times \eqn{n(n-1)(n-2)/2}. Ties count
#'    one half in both, but there only exact ones do, so the unit can matter.
#' 4. The standardised statistics agree unless times are tied.
#'
#' For the curve that NSM3's `mrl` draws, see [plot.ageing_profile()].
#'
#' @name other_packages
NULL
