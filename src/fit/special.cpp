#include "fit/special.h"

#include <algorithm>
#include <cmath>

namespace agetest {

StandardHazard normal_hazard(double z) {
  constexpr double kRootHalf = 0.7071067811865476;
  constexpr double kLogRootTwoPi = 0.9189385332046728;
  const double minus_log_density = z * z / 2 + kLogRootTwoPi;
  double cumulative = 0;
  if (z < 0) {
    cumulative = -std::log1p(-std::erfc(-z * kRootHalf) / 2);
  } else if (z < 35) {
    cumulative = -std::log(std::erfc(z * kRootHalf) / 2);
  } else {
    const double w = 1 / (z * z);
    cumulative =
        minus_log_density + std::log(z / (1 - w * (1 - w * (3 - 15 * w))));
  }
  const double log_rate = cumulative - minus_log_density;
  const double rate = std::exp(log_rate);
  const double growth = rate * (rate - z);
  return {{cumulative, rate, growth}, {log_rate, rate - z, growth - 1}};
}

// Newton's method on the log of the cumulative hazard, which is concave.
double normal_point(double hazard) {
  const auto rough = [](double minus_log_tail) {
    const double t = std::sqrt(2 * minus_log_tail);
    return t - std::log1p(1.9 * t) / t;
  };
  hazard = std::max(hazard, 1e-290);
  double z =
      hazard > 0.69 ? rough(hazard) : -rough(-std::log(-std::expm1(-hazard)));
  for (int iteration = 0; iteration < 30; ++iteration) {
    const Term at = normal_hazard(z).cumulative;
    const double step = std::log(hazard / at.value) * at.value / at.slope;
    z += step;
    if (std::abs(step) < 1e-6) break;
  }
  return z;
}

double log_mean_growth(double x) {
  if (std::abs(x) < 1e-8) return x / 2;
  return std::max(x, 0.0) + std::log(-std::expm1(-std::abs(x)) / std::abs(x));
}

}  // namespace agetest
