// Fits a life model: a named law, or the spline.
#ifndef AGETEST_LIFE_POSTERIOR_H
#define AGETEST_LIFE_POSTERIOR_H

#include "core/cancellation.h"
#include "life/model.h"

namespace agetest {

struct ModelRequest {
  Family family = Family::spline;
  bool scales_time = false;
  bool has_cure = false;
  // NaN unless it is known.
  double shape = 0;
  // The power of the shape that undoes what many covariates do to it, or 0.
  double crowding = 0;
  // NaN unless the rows are of repaired systems.
  double variance = 0;
};

struct FittedModel {
  Model model;
  // For a named law, at the maximum of the likelihood. For a spline, of the
  // covariates' coefficients alone, over all its roughnesses.
  Normal estimate;
  double log_likelihood = 0;
};

// Only a named law's `estimate.mode` and `log_likelihood`, as far as a ranking
// or a test needs them. A coefficient may have run off towards infinity.
FittedModel fit_roughly(const MergedRows& data, const ModelRequest& request,
                        const Cancellation& cancellation);

// Without failures, only the support and the knot are filled in.
FittedModel fit_model(MergedRows data, const ModelRequest& request,
                      const Cancellation& cancellation);

}  // namespace agetest

#endif
