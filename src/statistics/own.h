// The kernel that stands in for a user's own statistic. It stores the sorted
// sample, with mean 1, and returns its number in the store.
#ifndef AGETEST_STATISTICS_OWN_H
#define AGETEST_STATISTICS_OWN_H

#include <array>
#include <cstddef>

#include "statistics/kernel.h"

namespace agetest::AGETEST_PATH {

template <class V>
V store_sample(Sample<V>& sample, const Statistic& statistic) {
  SampleStore& store = *statistic.store;
  std::array<double, kWidth<V>> numbers{};
  for (std::size_t lane = 0; lane < kWidth<V>; ++lane) {
    numbers[lane] = static_cast<double>(store.samples() + lane);
  }
  const std::size_t size = sample.size();
  const Column<V> times(store.add(size, kWidth<V>));
  auto time = sample.clock();
  for (std::size_t i = 0; i < size; ++i) times.set(i, time(i));
  return Column<V>(numbers.data())[0];
}

}  // namespace agetest::AGETEST_PATH

#endif
