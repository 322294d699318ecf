#' @param rounding,resolution,data,subset,na.action,weights,id,cause,adjust How
#'   the data are read, as in [hazard_curve()].
#' @param law,shape,cure,effect The model, as in [hazard_curve()].
#' @param ... Must be empty.
