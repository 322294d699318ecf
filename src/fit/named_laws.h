// The named laws that can be fitted. Each has a level, to which covariates add,
// and a positive slope, which says how fast its units fail with log age.
#ifndef AGETEST_FIT_NAMED_LAWS_H
#define AGETEST_FIT_NAMED_LAWS_H

#include <vector>

#include "fit/likelihood.h"

namespace agetest {

// A slope, and whatever constant a law works out from it.
struct Shape {
  double slope = 1;
  double constant = 0;
};

struct NamedLaw {
  // The log age counts from the one at which the level holds. The derivatives
  // are in the level.
  using Function = Term (*)(double level, const Shape& shape, double log_age);

  // As R declares it, in model_laws.R.
  const char* name;
  Function cumulative;
  // The log of age times hazard, less the log of the slope.
  Function log_rate;
  // Does the level multiply the hazard? If not, it scales time.
  bool multiplies_hazard;
  // Only for a law that depends on nothing but the *index*, level + slope * log
  // age: the index at which it reaches a cumulative hazard. The other laws'
  // derivatives in the slope are taken numerically.
  double (*index_at)(double hazard);
  double (*constant_for)(double slope);

  Shape shape(double slope) const {
    return {slope, constant_for != nullptr ? constant_for(slope) : 0};
  }
};

// The Weibull comes first.
const std::vector<NamedLaw>& named_laws();

}  // namespace agetest

#endif
