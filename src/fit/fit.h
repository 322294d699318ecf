// What a fit by maximum likelihood finds.
#ifndef AGETEST_FIT_FIT_H
#define AGETEST_FIT_FIT_H

#include <cstddef>
#include <vector>

#include "fit/law.h"

namespace agetest {

// The cumulative hazard of a pattern is rate * factors[pattern] on its clock.
struct Fit {
  Clock clock;
  double rate = 1;
  std::vector<double> factors;
  // The baseline's parameters, and then the covariates' coefficients.
  std::vector<double> point;
  double log_likelihood = 0;
  bool converged = true;
  // Covariates that scale time shift the clock's level.
  std::vector<double> shifts;

  Clock clock_of(std::size_t pattern) const {
    if (clock.shows_age() || clock.family == Family::weibull) return clock;
    return {clock.family, clock.level + shifts[pattern], clock.slope};
  }
};

}  // namespace agetest

#endif
