// The special functions of the named laws. Worker threads may not call R's.
#ifndef AGETEST_FIT_SPECIAL_H
#define AGETEST_FIT_SPECIAL_H

#include "fit/likelihood.h"

namespace agetest {

// A law's cumulative hazard, and the log of its derivative.
struct StandardHazard {
  Term cumulative;
  Term log_rate;
};

StandardHazard normal_hazard(double z);

// The point at which the normal law's cumulative hazard is `hazard`.
double normal_point(double hazard);

// For the gamma law with mean 1, against log age. `constant` is the function
// below of its shape. A shape outside 1e-6 to 1e6 gives NaN.
StandardHazard gamma_hazard(double shape, double constant, double log_age);
// The log density of that law's log age, at 0.
double gamma_constant(double shape);
// The log age at which its cumulative hazard has this log.
double gamma_point(double shape, double constant, double log_hazard);

}  // namespace agetest

#endif
