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

// log((exp(x) - 1) / x).
double log_mean_growth(double x);

}  // namespace agetest

#endif
