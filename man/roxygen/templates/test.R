#' @param x The [lifetimes], or a formula with groups on its right.
#' @param method String: which statistic to use. See Details.
#' @param null,B,threads How the p-value is found, as in [ageing_test()].
#' @inheritParams ageing_test
#' @param rounding,resolution,data,subset,na.action,weights,id,cause,adjust How
#'   the data are read, as in [ageing_test()].
#' @param ... Must be empty.
#' @return An `htest`, or one for each group. [ageing_test()] describes its
#'   fields, any measure of ageing, and the notation.
#' @seealso [data_methods] for censored, rounded and adjusted data,
#'   [ageing_classes] for the classes, and `vignette("which-test")`.
