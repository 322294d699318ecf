// The two estimators of Elkahlout's measure on a complete sample, with t0 as a
// multiple of the mean. They are undefined unless a lifetime is beyond t0.
#ifndef AGETEST_STATISTICS_BFR_COMPLETE_H
#define AGETEST_STATISTICS_BFR_COMPLETE_H

#include <algorithm>
#include <cstddef>
#include <vector>

#include "statistics/bfr_measure.h"
#include "statistics/kernel.h"

namespace agetest::AGETEST_PATH {

template <class V>
AGETEST_INLINE V if_defined(V value, V longest, double t0) {
  const V undefined = broadcast<V>(kUndefined);
  if (t0 <= 0) return undefined;
  return is_beyond(longest, t0) ? value : undefined;
}

template <class V>
class BfrPiecewiseKernel final : public Kernel<V> {
 public:
  explicit BfrPiecewiseKernel(const Statistic& statistic)
      : statistic_(statistic) {}

  V operator()(Sample<V>& sample) override {
    // A bootstrap changes the age between calls.
    const double t0 = statistic_.age;
    if (starts_.empty() || starts_.back() != t0) {
      starts_ = cell_starts(0, t0, sample.n(), 1);
    }
    const Column<V> times = sample.times();
    const std::size_t size = sample.size();
    PiecewiseMeasure<V> measure;
    V alive = broadcast<V>(sample.n());
    std::size_t first = 0;
    for (std::size_t j = 0; j + 1 < starts_.size(); ++j) {
      const double width = starts_[j + 1] - starts_[j];
      const Cell cell = scan(times, size, starts_[j], starts_[j + 1], first);
      const V survivors = sample.n() - cell.failed_by_end;
      measure.add((alive - survivors) / (cell.lived + survivors * width),
                  width);
      alive = survivors;
    }
    V lived{};
    for (std::size_t i = first; i < size; ++i) {
      lived += is_beyond(times[i], t0) ? times[i] - t0 : V{};
    }
    return if_defined(measure.value(alive / lived), times[size - 1], t0);
  }

 private:
  struct Cell {
    V failed_by_end;
    // The time spent in the cell by those who fail in it.
    V lived;
  };

  // `first` is an index before which no lane has a lifetime beyond `start`. On
  // return it is such an index for `end`. Lanes differ little, so few lifetimes
  // are read twice.
  AGETEST_INLINE static Cell scan(Column<V> times, std::size_t size,
                                  double start, double end,
                                  std::size_t& first) {
    constexpr std::size_t kBetweenChecks = 8;
    Cell cell{broadcast<V>(static_cast<double>(first)), V{}};
    for (std::size_t i = first; i < size;) {
      for (const std::size_t stop = std::min(i + kBetweenChecks, size);
           i < stop; ++i) {
        const V y = times[i];
        const V since_start = is_beyond(y, start) ? y - start : V{};
        cell.failed_by_end += is_beyond(y, end) ? V{} : broadcast<V>(1);
        cell.lived += is_beyond(y, end) ? V{} : since_start;
      }
      first = is_beyond(highest(times[i - 1]), end) ? first : i;
      if (is_beyond(-highest(-times[i - 1]), end)) break;
    }
    return cell;
  }

  const Statistic& statistic_;
  std::vector<double> starts_;
};

// Tied lifetimes make one jump, which is taken at the last of them. The
// published form is in the reciprocal of the spacings' unit.
template <class V>
V bfr_spacings(Sample<V>& sample, const Statistic& statistic) {
  const Column<V> times = sample.times();
  const Column<V> spacings = sample.spacings();
  const std::size_t size = sample.size();
  const double t0 = statistic.age;
  const V mean = sample.total() / sample.n();
  const V share = broadcast<V>(1 / sample.n());
  JumpMeasure<V> measure;
  V jump{};
  // From the spacing, since a difference of lifetimes would lose digits.
  V per_gap = broadcast<V>(kInfinity);
  double alive = sample.n();
  for (std::size_t i = 0; i < size; ++i, alive -= 1) {
    const V next = i + 1 < size ? spacings[i + 1] : mean;
    per_gap = spacings[i] > 0.0 ? alive * mean / spacings[i] : per_gap;
    jump += share;
    const V taken = next > 0.0 ? jump : V{};
    measure.add(is_beyond(times[i], t0), taken, taken * per_gap);
    jump = next > 0.0 ? V{} : jump;
  }
  const V value = measure.value(statistic.published);
  return if_defined(statistic.published ? value / mean : value, times[size - 1],
                    t0);
}

}  // namespace agetest::AGETEST_PATH

#endif
