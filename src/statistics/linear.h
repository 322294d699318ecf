// Any statistic that is linear in the normalised spacings.
#ifndef AGETEST_STATISTICS_LINEAR_H
#define AGETEST_STATISTICS_LINEAR_H

#include <cstddef>
#include <utility>
#include <vector>

#include "statistics/kernel.h"

namespace agetest::AGETEST_PATH {

template <class V>
class LinearKernel final : public Kernel<V> {
 public:
  explicit LinearKernel(std::vector<double> weights)
      : weights_(std::move(weights)) {}

  V operator()(Sample<V>& sample) override {
    const Column<V> spacings = sample.spacings();
    V sum{};
    for (std::size_t i = 0; i < sample.size(); ++i) {
      sum += weights_[i] * spacings[i];
    }
    return sum / sample.total();
  }

 private:
  std::vector<double> weights_;
};

// The mean lifetime. Simulating it measures the cost of drawing alone.
template <class V>
V sample_mean(Sample<V>& sample, const Statistic& /*statistic*/) {
  return sample.total() / sample.n();
}

}  // namespace agetest::AGETEST_PATH

#endif
