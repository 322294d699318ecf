// Fits a life model: a named law, or the spline.
#ifndef AGETEST_LIFE_POSTERIOR_H
#define AGETEST_LIFE_POSTERIOR_H

#include "core/cancellation.h"
#include "life/model.h"

namespace agetest {

struct ModelRequest {
  Family family = Family::spline;
  // NaN unless it is known.
  double shape = 0;
  // The tilt that undoes what many covariates do to the shape, or 0.
  double crowding = 0;
  // At 0 the spline is all but a Weibull, and has no jump.
  double most_roughness = kInfinity;
};

struct FittedModel {
  Model model;
  // For a named law, the maximum of the likelihood itself.
  Component maximum;
  double log_likelihood = 0;
};

// Without failures, only the support and the knot are filled in.
FittedModel fit_model(const Rows& rows, const Covariates& covariates,
                      const ModelRequest& request,
                      const Cancellation& cancellation);

}  // namespace agetest

#endif
