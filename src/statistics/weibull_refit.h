// The bootstrap of a Weibull fit to a complete or Type II sample, on lanes. Its
// null law depends only on the counts, so exponential samples serve.
#ifndef AGETEST_STATISTICS_WEIBULL_REFIT_H
#define AGETEST_STATISTICS_WEIBULL_REFIT_H

#include <cstddef>

#include "core/buffer.h"
#include "statistics/kernel.h"

namespace agetest::AGETEST_PATH {

// Replaces a sample, the first failures among so many units, by its cumulative
// hazards under the Weibull law that fits it best.
template <class V>
class WeibullRefit {
 public:
  explicit WeibullRefit(std::size_t units)
      : units_(static_cast<double>(units)) {}

  void operator()(Sample<V>& sample) {
    const std::size_t size = sample.size();
    const Column<V> spacings = sample.spacings();
    // Log ages, less the last one's, so that no power of an age overflows.
    const Column<V> logs(logs_.get(size * kWidth<V>));
    V age{};
    for (std::size_t i = 0; i < size; ++i) {
      age += spacings[i] * (1 / at_risk(i));
      logs.set(i, age);
    }
    const V per_last = 1.0 / age;
    V mean_log{};
    for (std::size_t i = 0; i < size; ++i) {
      logs.set(i, log(logs[i] * per_last));
      mean_log += logs[i] * (1 / sample.n());
    }

    const V shape = best_shape(logs, size, mean_log);
    V previous{};
    V total{};
    for (std::size_t i = 0; i < size; ++i) {
      const V hazard = larger(exp(shape * logs[i]), previous);
      spacings.set(i, (hazard - previous) * at_risk(i));
      total += spacings[i];
      previous = hazard;
    }
    sample.renew(total);
  }

 private:
  double at_risk(std::size_t i) const {
    return units_ - static_cast<double>(i);
  }

  // At the maximum, 1 / shape is the mean of all units' log ages, weighted by
  // age^shape, less the failures' plain mean. Newton's method finds 1 / shape.
  V best_shape(Column<V> logs, std::size_t size, V mean_log) const {
    V spread = broadcast<V>(1);
    for (int iteration = 0; iteration < 100; ++iteration) {
      const V shape = 1.0 / spread;
      // The survivors have a log age of 0, and so a weight of 1.
      V weights = broadcast<V>(at_risk(size));
      V firsts{};
      V seconds{};
      for (std::size_t i = 0; i < size; ++i) {
        const V weight = exp(shape * logs[i]);
        weights += weight;
        firsts += weight * logs[i];
        seconds += weight * logs[i] * logs[i];
      }
      const V mean = firsts / weights;
      const V variance = seconds / weights - mean * mean;
      const V step =
          (mean - mean_log - spread) / (1.0 + variance * shape * shape);
      spread += step;
      if (!(highest(magnitude(step / spread)) > 1e-5)) break;
    }
    return 1.0 / spread;
  }

  double units_;
  Buffer logs_;
};

// hazard_distance() of the sample that a refit leaves. Its parameter is the
// number of units.
template <class V>
V refit_distance(Sample<V>& sample, const Statistic& statistic) {
  const Column<V> spacings = sample.spacings();
  // The fitted cumulative hazards of all units sum to the number of failures.
  const V unit = sample.n() / sample.total();
  double at_risk = statistic.parameters[0];
  double hazard = 0;
  double variance = 0;
  V time{};
  V widest_square{};
  for (std::size_t i = 0; i < sample.size(); ++i, at_risk -= 1) {
    const double step = 1 / at_risk;
    hazard += step;
    variance += step * step;
    time += spacings[i] * step;
    const double middle = hazard - step / 2;
    const V gap = log(time * unit * (1 / middle));
    widest_square =
        larger(gap * gap * (middle * middle / variance), widest_square);
  }
  return sqrt(widest_square);
}

}  // namespace agetest::AGETEST_PATH

#endif
