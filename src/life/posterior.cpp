#include "life/posterior.h"

#include <algorithm>
#include <cmath>

#include "life/digest.h"
#include "life/laplace.h"
#include "life/spline_posterior.h"

namespace agetest {
namespace {

// For a named law, this power of the slope makes the intervals exact for
// complete samples, and nearly so when few units fail. It fades with late entry
// and with failures found at a first inspection, where a slope of 0 would fit.
double matching_tilt(const Support& support) {
  const double tilt = support.share_watched *
                      (1 + support.failures / support.units) *
                      support.bounded_failures / support.failures;
  return std::min(tilt, support.bounded_failures / 2);
}

void fit_named(const Rows& rows, const Covariates& covariates,
               const ModelRequest& request, const Cancellation& cancellation,
               FittedModel& fitted) {
  Model& model = fitted.model;
  NamedFitter fitter(covariates, cancellation);
  fitter.prepare(rows, model.family);
  Fit fit;
  fitter.fit(model.holds_shape ? request.shape : 1, model.holds_shape, fit);
  model.layout.knots = {central_log_age(rows)};
  model.shape = fit.point[1];
  if (model.shape < kLeastShape) throw NoFit{"zero_shape"};
  if (model.shape > kMostShape) throw NoFit{"infinite_shape"};
  fitted.maximum = laplace(fit.point, fitter.surface());
  fitted.log_likelihood = fit.log_likelihood;
  check_finite(model, fitted.maximum, std::min(1 / model.shape, 1.0));
  if (!fit.converged) throw NoFit{"no_convergence"};

  model.tilt = std::max(matching_tilt(model.support), request.crowding);
  Density density(model, rows, covariates);
  model.components = as_mixture({climb(density, {}, fit.point, cancellation)});
  model.digest = digest(model, density, rows, covariates, cancellation);
}

}  // namespace

FittedModel fit_model(const Rows& rows, const Covariates& covariates,
                      const ModelRequest& request,
                      const Cancellation& cancellation) {
  FittedModel fitted;
  Model& model = fitted.model;
  model.family = request.family;
  model.holds_shape = !std::isnan(request.shape);
  model.support = support_of(rows);
  if (model.support.failures == 0) {
    model.layout.knots = {std::log(model.support.last)};
    model.shape = request.shape;
    return fitted;
  }
  // Covariates can tell a shape from ages that alone could not, but the spline
  // would have nowhere to put its knots.
  const bool needs_ages = model.family == Family::spline ||
                          (!model.holds_shape && covariates.terms == 0);
  if (needs_ages && model.support.has_one_age) throw NoFit{"one_age"};
  if (model.family == Family::spline) {
    fit_spline(rows, covariates, request, cancellation, model);
  } else {
    fit_named(rows, covariates, request, cancellation, fitted);
  }
  return fitted;
}

}  // namespace agetest
