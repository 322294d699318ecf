// Score tests of further terms in a proportional-hazards model whose baseline
// is free. A term that `drifts` acts in proportion to the log of the pooled
// cumulative hazard, as a difference between Weibull shapes does.
#ifndef AGETEST_FIT_SCORE_H
#define AGETEST_FIT_SCORE_H

#include <cstddef>
#include <vector>

#include "core/cancellation.h"
#include "fit/newton.h"
#include "observations/row.h"

namespace agetest {

struct Score {
  // The baseline's parameters and the fitted coefficients. Empty if they have
  // no maximum.
  std::vector<double> point;
  // The likelihood there, in those and then in the tested terms' coefficients.
  Derivatives derivatives;
  // The part of its Hessian that the failures' own gradients make. It has the
  // same expectation as the whole, and is always concave.
  Derivatives squares;
};

// `fitted` and `tested` describe the same patterns. For `pieces` and `held`,
// see FreeHazard.
Score score_terms(const Rows& rows, const Covariates& fitted,
                  const Covariates& tested, bool drifts, std::size_t pieces,
                  double held, const Cancellation& cancellation);

}  // namespace agetest

#endif
