// Puts a statistic from samples of different sizes on one scale. Replicates
// differ in their number of failures, and the null law depends on it.
#ifndef AGETEST_CORE_PIVOT_H
#define AGETEST_CORE_PIVOT_H

#include <algorithm>
#include <cstddef>
#include <vector>

namespace agetest {

struct Pivot {
  // For each sample size, in increasing order: the null mean on complete
  // samples, and the spreads above and below it. There are at least three
  // sizes, or none if values are to be left as they are.
  std::vector<double> sizes;
  std::vector<double> means;
  std::vector<double> above;
  std::vector<double> below;
  // The size on whose scale the values are given.
  double target = 0;

  double convert(double value, double size) const {
    if (sizes.empty() || size == target) return value;
    const double excess = value - mean_at(size);
    const std::vector<double>& spreads = excess > 0 ? above : below;
    return mean_at(target) +
           excess * spread_at(spreads, target) / spread_at(spreads, size);
  }

 private:
  // The first of `count` neighbouring sizes around `size`.
  std::size_t first_near(double size, std::size_t count) const {
    const auto later = static_cast<std::size_t>(
        std::upper_bound(sizes.begin(), sizes.end(), size) - sizes.begin());
    return std::min(std::max<std::size_t>(later, 1) - 1, sizes.size() - count);
  }

  // Interpolates by a parabola, which is exact for a statistic that counts
  // pairs.
  double mean_at(double size) const {
    const double* x = &sizes[first_near(size, 3)];
    const double* y = &means[first_near(size, 3)];
    const double first = (y[1] - y[0]) / (x[1] - x[0]);
    const double second = (y[2] - y[1]) / (x[2] - x[1]);
    return y[0] + (size - x[0]) * (first + (size - x[1]) * (second - first) /
                                               (x[2] - x[0]));
  }

  double spread_at(const std::vector<double>& spreads, double size) const {
    const std::size_t i = first_near(size, 2);
    const double share =
        std::clamp((size - sizes[i]) / (sizes[i + 1] - sizes[i]), 0.0, 1.0);
    return spreads[i] + share * (spreads[i + 1] - spreads[i]);
  }
};

}  // namespace agetest

#endif
