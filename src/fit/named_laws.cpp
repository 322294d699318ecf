#include "fit/named_laws.h"

#include <algorithm>
#include <cmath>

#include "fit/special.h"

namespace agetest {
namespace {

double index_of(double level, const Shape& shape, double log_age) {
  return level + shape.slope * log_age;
}

// A hazard that the level multiplies, from its logarithm.
Term multiplied(double log_hazard) {
  const double hazard = std::exp(log_hazard < 600 ? log_hazard : 600);
  return {hazard, hazard, hazard};
}

Term weibull_cumulative(double level, const Shape& shape, double log_age) {
  return multiplied(index_of(level, shape, log_age));
}

Term weibull_log_rate(double level, const Shape& shape, double log_age) {
  return {index_of(level, shape, log_age), 1, 0};
}

Term lognormal_cumulative(double level, const Shape& shape, double log_age) {
  return normal_hazard(index_of(level, shape, log_age)).cumulative;
}

Term lognormal_log_rate(double level, const Shape& shape, double log_age) {
  return normal_hazard(index_of(level, shape, log_age)).log_rate;
}

// log(1 + exp(z)).
Term log_one_plus_odds(double z) {
  const double odds = std::exp(-std::abs(z));
  return {std::max(z, 0.0) + std::log1p(odds), (z > 0 ? 1 : odds) / (1 + odds),
          odds / ((1 + odds) * (1 + odds))};
}

Term loglogistic_cumulative(double level, const Shape& shape, double log_age) {
  return log_one_plus_odds(index_of(level, shape, log_age));
}

Term loglogistic_log_rate(double level, const Shape& shape, double log_age) {
  const Term term = log_one_plus_odds(-index_of(level, shape, log_age));
  return {-term.value, term.slope, -term.curvature};
}

// The gamma's own shape. A small one goes as the slope, like a Weibull's, and a
// large one as its square, like a lognormal's precision. So one prior serves.
double gamma_order(double slope) { return slope * (1 + slope) / 2; }

// Its constant is the central log age, less that of the mean.
Shape gamma_shape(double level, double slope) {
  const double order = gamma_order(slope);
  const double normaliser = gamma_constant(order);
  return {slope, gamma_point(order, normaliser, level), normaliser};
}

StandardHazard gamma_at(const Shape& shape, double log_age) {
  return gamma_hazard(gamma_order(shape.slope), shape.normaliser,
                      shape.constant + log_age);
}

Term gamma_cumulative(double /*level*/, const Shape& shape, double log_age) {
  return {gamma_at(shape, log_age).cumulative.value, 0, 0};
}

Term gamma_log_rate(double /*level*/, const Shape& shape, double log_age) {
  return {gamma_at(shape, log_age).log_rate.value - std::log(shape.slope), 0,
          0};
}

// log((exp(x) - 1) / x).
double log_mean_growth(double x) {
  if (std::abs(x) < 1e-8) return x / 2;
  return std::max(x, 0.0) + std::log(-std::expm1(-std::abs(x)) / std::abs(x));
}

// The Gompertz's hazard grows as exp(constant * age). Its slope is that of its
// log cumulative hazard, as a Weibull's is. A slope below 1 is a hazard that
// dies away.
Shape gompertz_shape(double /*level*/, double slope) {
  double growth = slope > 1 ? slope - 1 : 2 * std::log(slope);
  for (int iteration = 0; iteration < 100; ++iteration) {
    const double gain = std::abs(growth) < 1e-4
                            ? 0.5 - growth / 12
                            : 1 / growth - 1 / std::expm1(growth);
    const double step = (std::log(slope) + log_mean_growth(-growth)) / gain;
    growth += step;
    if (std::abs(step) < 1e-14 * (1 + std::abs(growth))) break;
  }
  return {slope, growth, log_mean_growth(growth)};
}

double gompertz_exponent(const Shape& shape, double log_age) {
  return shape.constant * std::exp(std::min(log_age, 600.0));
}

Term gompertz_cumulative(double level, const Shape& shape, double log_age) {
  return multiplied(level + std::min(log_age, 600.0) - shape.normaliser +
                    log_mean_growth(gompertz_exponent(shape, log_age)));
}

Term gompertz_log_rate(double level, const Shape& shape, double log_age) {
  return {level + log_age + gompertz_exponent(shape, log_age) - shape.constant,
          0, 0};
}

}  // namespace

const std::vector<NamedLaw>& named_laws() {
  static const std::vector<NamedLaw> kLaws{
      {"weibull", weibull_cumulative, weibull_log_rate,
       [](double hazard) { return std::log(hazard); }, nullptr},
      {"lognormal", lognormal_cumulative, lognormal_log_rate, normal_point,
       nullptr},
      {"loglogistic", loglogistic_cumulative, loglogistic_log_rate,
       [](double hazard) { return hazard + std::log(-std::expm1(-hazard)); },
       nullptr},
      {"gamma", gamma_cumulative, gamma_log_rate, nullptr, gamma_shape},
      {"gompertz", gompertz_cumulative, gompertz_log_rate, nullptr,
       gompertz_shape}};
  return kLaws;
}

}  // namespace agetest
