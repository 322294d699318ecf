// The one signature of a statistic on a complete sample.
#ifndef AGETEST_STATISTICS_KERNEL_H
#define AGETEST_STATISTICS_KERNEL_H

#include "core/statistic.h"
#include "lanes/sample.h"

namespace agetest::AGETEST_PATH {

// A kernel is built from a `Statistic` and a sample size, for one thread.
template <class V>
class Kernel {
 public:
  virtual ~Kernel() = default;
  virtual V operator()(Sample<V>& sample) = 0;
};

// Most statistics need no set-up, and are plain functions.
template <class V>
class FunctionKernel final : public Kernel<V> {
 public:
  using Function = V (*)(Sample<V>&, const Statistic&);

  FunctionKernel(Function function, const Statistic& statistic)
      : function_(function), statistic_(statistic) {}

  V operator()(Sample<V>& sample) override {
    return function_(sample, statistic_);
  }

 private:
  Function function_;
  const Statistic& statistic_;
};

inline Scale scale_of(const Statistic& statistic) {
  return statistic.published ? Scale::as_recorded : Scale::by_mean;
}

}  // namespace agetest::AGETEST_PATH

#endif
