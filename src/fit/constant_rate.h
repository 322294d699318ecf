// The rate of a constant hazard without covariates. Every replicate of rounded
// or inspected data needs it, and the general fit would double their cost.
#ifndef AGETEST_FIT_CONSTANT_RATE_H
#define AGETEST_FIT_CONSTANT_RATE_H

#include <cmath>

#include "core/quick_math.h"
#include "observations/row.h"

namespace agetest {

// The likelihood is greatest where rate * (time survived) is the sum over the
// failures of x / (exp(x) - 1), where x is rate * (the interval's width). That
// sum is convex, so Newton's method climbs to the rate from below.
inline double constant_rate(const Rows& rows) {
  double failures = 0;
  double survived = 0;
  double widths = 0;
  for (const Row& row : rows) {
    survived += row.count * (row.lower - row.entry);
    if (!row.failed()) continue;
    failures += row.count;
    widths += row.count * (row.upper - row.lower);
  }
  double rate = failures / (survived + widths / 2);
  for (double growth = 1; growth > 1e-4;) {
    double excess = -rate * survived;
    double slope = excess;
    double x = 0;
    double share = 1;
    for (const Row& row : rows) {
      if (!row.failed()) continue;
      const double own = rate * (row.upper - row.lower);
      if (std::abs(own - x) > 1e-12 * own) {
        x = own;
        share = x > 0 ? x / quick_expm1(x) : 1;
      }
      excess += row.count * share;
      slope += row.count * share * (1 - share - x);
    }
    // If no time was survived, the rate grows until the sum underflows.
    growth = slope < 0 ? -excess / slope : 0;
    rate *= 1 + growth;
  }
  return rate;
}

}  // namespace agetest

#endif
