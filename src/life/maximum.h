// The maximum of a named law's likelihood.
#ifndef AGETEST_LIFE_MAXIMUM_H
#define AGETEST_LIFE_MAXIMUM_H

#include "core/cancellation.h"
#include "life/model.h"

namespace agetest {

// Where there is none, it is the point at which nothing was left to gain.
struct Maximum {
  Numbers point;
  Derivatives derivatives;
  bool converged = false;
  // In log likelihood, over the same model with no unit cured.
  double gain_from_cure = 0;
};

// The `model` needs its support and its knot, and any shape that it holds. If
// `is_rough`, many rows give a point that is only close, and no derivatives.
Maximum maximise_likelihood(const Model& model, const MergedRows& data,
                            bool is_rough, const Cancellation& cancellation);

}  // namespace agetest

#endif
