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

// Stirling's series, after enough steps up for it to be exact.
double gamma_constant(double shape) {
  double steps = 0;
  double k = shape;
  while (k < 20) {
    steps += 1 - (k + 1) * std::log1p(1 / k);
    k += 1;
  }
  const double w = 1 / (k * k);
  return steps + std::log(k / 6.283185307179586) / 2 -
         (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w / 1680))) / k;
}

// A series gives the share failed early in life, and a continued fraction the
// share surviving later.
StandardHazard gamma_hazard(double shape, double constant, double log_age) {
  // Beyond these shapes the series is too slow, or rounding swamps the share
  // surviving.
  if (!(shape >= 1e-6 && shape <= 1e6) || std::isnan(log_age)) {
    const Term none{kUndefined, kUndefined, kUndefined};
    return {none, none};
  }
  // Where it would overflow, the cumulative hazard must still grow: or else a
  // unit that entered late would live at no cost to the likelihood.
  const double beyond = std::max(log_age - 500, 0.0);
  log_age = std::min(log_age, 500.0);
  const double x = shape * std::exp(log_age);
  const double log_density = constant + shape * (log_age - std::expm1(log_age));
  double cumulative = 0;
  double log_rate = 0;
  // The derivative of the log rate.
  double steepness = 0;
  if (x < shape + 1) {
    double term = 1 / shape;
    double sum = term;
    for (int n = 1; term > 1e-17 * sum; ++n) {
      term *= x / (shape + n);
      sum += term;
    }
    cumulative = -std::log1p(-std::exp(log_density) * sum);
    log_rate = log_density + cumulative;
    steepness = shape - x + std::exp(log_rate);
  } else {
    // The rate is x + 1 - shape, plus this fraction, by Lentz's method.
    double tail = 1 / (x + 3 - shape);
    double above = kInfinity;
    double below = tail;
    for (int n = 2; n < 100000; ++n) {
      const double top = n * (shape - n);
      const double bottom = x + 2 * n + 1 - shape;
      below = 1 / (bottom + top * below);
      above = bottom + top / above;
      tail *= above * below;
      if (std::abs(above * below - 1) < 1e-15) break;
    }
    steepness = 1 + (shape - 1) * tail;
    log_rate = std::log(x - shape + steepness);
    cumulative = (log_rate - log_density) * (1 + beyond);
  }
  const double rate = std::exp(log_rate);
  return {{cumulative, rate, rate * steepness},
          {log_rate, steepness, rate * steepness - x}};
}

// Newton's method on the log of the cumulative hazard, within a bracket.
double gamma_point(double shape, double constant, double log_hazard) {
  const double reach = (1 + std::abs(log_hazard)) * (2 + 2 / shape);
  double below = -reach;
  double above = reach;
  double at = 0;
  for (int iteration = 0; iteration < 200; ++iteration) {
    const Term own = gamma_hazard(shape, constant, at).cumulative;
    const double gap = log_hazard - std::log(own.value);
    if (std::isnan(gap)) return gap;
    const double next = at + gap * own.value / own.slope;
    if (std::abs(gap) < 1e-9) return next;
    (gap > 0 ? below : above) = at;
    at = next > below && next < above ? next : (below + above) / 2;
  }
  return at;
}

}  // namespace agetest
