// Binomial counts in time that hardly grows with the number of trials. The
// standard library's differ between platforms, and call std::lgamma.
#ifndef AGETEST_SIMULATION_BINOMIAL_H
#define AGETEST_SIMULATION_BINOMIAL_H

#include <algorithm>
#include <cmath>

#include "core/quick_math.h"
#include "lanes/generator.h"

namespace agetest {

using Generator = portable::Generator<double>;

// Box and Muller's method.
inline double draw_normal(Generator& generator) {
  const double radius = std::sqrt(2 * generator.exponential());
  return radius * std::cos(6.283185307179586 * generator.uniform());
}

// Marsaglia and Tsang's method, for a shape of at least 1.
inline double draw_gamma(Generator& generator, double shape) {
  const double d = shape - 1.0 / 3;
  for (;;) {
    const double z = draw_normal(generator);
    const double step = z / std::sqrt(9 * d);
    if (step <= -1) continue;
    const double excess = step * (3 + step * (3 + step));
    if (generator.exponential() >
        d * (excess - 3 * std::log1p(step)) - z * z / 2) {
      return d * (1 + excess);
    }
  }
}

// How many of `units` fail within this much cumulative hazard, if few are
// expected. It inverts the distribution function.
inline double draw_few(Generator& generator, double units, double hazard) {
  const double odds = quick_expm1(hazard);
  double chance = std::exp(-units * hazard);
  double left = generator.uniform() - chance;
  double failures = 0;
  while (left > 0 && chance > 1e-18 * left && failures < units) {
    chance *= odds * (units - failures) / (failures + 1);
    left -= chance;
    failures += 1;
  }
  return failures;
}

// The same for any number. Each pass leaps to an order statistic near the
// answer, which has a beta law.
inline double draw_failures(Generator& generator, double units, double hazard) {
  double failures = 0;
  while (units * std::min(hazard, 1.0) > 16) {
    const double rank = std::max(std::floor(-std::expm1(-hazard) * units), 1.0);
    const double below = draw_gamma(generator, rank);
    const double reached =
        std::log1p(below / draw_gamma(generator, units + 1 - rank));
    if (reached <= hazard) {
      failures += rank;
      units -= rank;
      hazard -= reached;
    } else {
      units = rank - 1;
      hazard = -std::log1p(-std::expm1(-hazard) / std::expm1(-reached));
    }
  }
  if (hazard > 1) {
    // Most fail, so count the survivors.
    return failures + units -
           draw_few(generator, units, -std::log1p(-std::exp(-hazard)));
  }
  return failures + draw_few(generator, units, hazard);
}

}  // namespace agetest

#endif
