// What a life law says at given ages, for the estimate and for every draw.
#ifndef AGETEST_LIFE_QUANTITIES_H
#define AGETEST_LIFE_QUANTITIES_H

#include <cstddef>
#include <cstdint>

#include "core/cancellation.h"
#include "life/life.h"

namespace agetest {

enum class Quantity : std::uint8_t {
  log_hazard,
  cumulative_hazard,
  // Where the cumulative hazard reaches each value.
  log_age,
  // The rest are integrals of survival.
  mean_residual_life,
  // The part of that which comes before the last of the ages asked for.
  life_until_last,
  // The mean time to a failure, if units are replaced at each age.
  mttf,
  // The mean time worked up to each age.
  restricted_mean
};

// The `points` are log ages, or cumulative hazards for `log_age`. Writes a
// column for each: the estimate, and then the draws. Each point is for a unit
// that has reached its log age in `given`. For an integral those must be equal.
void evaluate_draws(const LifeDraws& draws, Quantity quantity,
                    const Numbers& points, const Numbers& given, double* values,
                    const Cancellation& cancellation);

// The same for the chance of failing by one `mode` before each of the `points`.
void evaluate_incidence(const LifeDraws& draws, std::size_t mode,
                        const Numbers& points, double given, double* values,
                        const Cancellation& cancellation);

// The value at a share of the way through `values`, which it reorders.
double quantile_of(Numbers& values, double share);

struct Interval {
  double estimate;
  double lower;
  double upper;
};

// The central interval of the draws. An estimate that would fall outside it, as
// one can far from the data, is moved to its nearer end.
Interval interval_of(double estimate, Numbers& draws, double level);

// The same, for a quantity that is infinite if some units never fail. The
// estimate rests on the middle half of the draws, and is infinite if any of
// those is.
Interval summary_of(double estimate, Numbers& draws, double level);

}  // namespace agetest

#endif
