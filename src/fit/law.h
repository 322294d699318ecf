// The baseline laws that are fitted, as cumulative hazards.
#ifndef AGETEST_FIT_LAW_H
#define AGETEST_FIT_LAW_H

#include <cmath>
#include <cstdint>

#include "core/statistic.h"
#include "fit/likelihood.h"

namespace agetest {

// A `flexible` baseline is constant in pieces. It serves to find the effects
// of covariates without assuming how the units age. The `spline` is fitted only
// as a life model.
enum class Family : std::uint8_t {
  exponential,
  weibull,
  lognormal,
  flexible,
  spline
};

// The standard normal law's cumulative hazard, and the log of its hazard.
struct NormalHazard {
  Term cumulative;
  Term log_rate;
};
NormalHazard normal_hazard(double z);

// The point at which the normal law's cumulative hazard is `hazard`.
double normal_point(double hazard);

// The clock on which a law's hazard is constant. The Weibull's and the
// lognormal's are functions of z = level + slope * log(age).
struct Clock {
  Family family = Family::exponential;
  double level = 0;
  double slope = 1;

  bool shows_age() const {
    return family != Family::weibull && family != Family::lognormal;
  }

  double time(double age) const {
    if (shows_age() || age == 0 || age == kInfinity) return age;
    const double z = level + slope * std::log(age);
    return family == Family::weibull ? std::exp(z)
                                     : normal_hazard(z).cumulative.value;
  }

  double age(double time) const {
    if (shows_age() || time == 0 || time == kInfinity) return time;
    const double z =
        family == Family::weibull ? std::log(time) : normal_point(time);
    return std::exp((z - level) / slope);
  }
};

}  // namespace agetest

#endif
