// Runs a count on each lane in turn, since lanes would branch differently.
#ifndef AGETEST_STATISTICS_COUNT_KERNEL_H
#define AGETEST_STATISTICS_COUNT_KERNEL_H

#include <array>
#include <cstddef>

#include "statistics/counts.h"
#include "statistics/kernel.h"

namespace agetest::AGETEST_PATH {

enum class Counted { lifetimes, spacings };

template <class V>
class CountKernel final : public Kernel<V> {
 public:
  using Function = double (*)(CountInput&, const Statistic&,
                              const Cancellation&);

  CountKernel(Function function, Counted counted, const Statistic& statistic)
      : function_(function), counted_(counted), statistic_(statistic) {}

  V operator()(Sample<V>& sample) override {
    const Column<V> values =
        counted_ == Counted::lifetimes ? sample.times() : sample.spacings();
    const std::size_t size = sample.size();
    input_.values.resize(size + 1);
    std::array<double, kWidth<V>> results{};
    for (std::size_t lane = 0; lane < kWidth<V>; ++lane) {
      for (std::size_t i = 0; i < size; ++i) {
        input_.values[i] = values.at(i, lane);
      }
      input_.values[size] = kInfinity;
      results[lane] = function_(input_, statistic_, sample.cancellation());
    }
    return Column<V>(results.data())[0];
  }

 private:
  Function function_;
  Counted counted_;
  const Statistic& statistic_;
  CountInput input_;
};

}  // namespace agetest::AGETEST_PATH

#endif
