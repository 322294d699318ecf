// Deshpande's statistic: the share of pairs in which y_i > b y_j, where a tie
// counts one half. Parameters: b.
//
// The rank of b y_j moves by a random amount from one j to the next, so a
// cursor would often mispredict a branch. Instead, several values of j bisect
// the same short window at once, without branches. A cursor handles ties, and
// ranks that lie beyond the window.
#ifndef AGETEST_STATISTICS_DESHPANDE_H
#define AGETEST_STATISTICS_DESHPANDE_H

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "core/buffer.h"
#include "statistics/cursor.h"
#include "statistics/kernel.h"

namespace agetest::AGETEST_PATH {

template <class V>
class DeshpandeKernel final : public Kernel<V> {
 public:
  explicit DeshpandeKernel(const Statistic& statistic)
      : statistic_(statistic) {}

  V operator()(Sample<V>& sample) override {
    const std::size_t size = sample.size();
    double* values = values_.get((size + kWindow) * kLanes);
    double* lows = lows_.get((size + kWindow) * kLanes);
    const double lower = statistic_.parameters[0] * (1 - kTieTolerance);
    const V longest = broadcast<V>(2 * sample.n());
    const auto store = [&](auto& time, std::size_t i) AGETEST_LAMBDA {
      // Replace any NaN, since a search would not stop at the sentinels for it.
      const V y =
          i < size ? smaller(time(i), longest) : broadcast<V>(kInfinity);
      Column<V>(values).set(i, y);
      Column<V>(lows).set(i, lower * y);
    };
    std::array<Lane, kLanes> lanes;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      lanes[lane] = {values + lane, lows + lane, values + lane};
    }

    // Lifetimes are stored just ahead of the search, which hides their cost.
    auto time = sample.clock();
    for (std::size_t i = 0; i < kWindow; ++i) store(time, i);
    if (may_pass_itself(Column<V>(values)[0])) {
      auto ahead = time;
      for (std::size_t i = kWindow; i <= size; ++i) store(ahead, i);
    }
    std::size_t j = 0;
    for (; j + kTogether <= size; j += kTogether) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < kTogether; ++i) store(time, j + kWindow + i);
#pragma GCC unroll 2
      for (Lane& lane : lanes) add<kTogether>(lane, static_cast<Count>(j));
    }
    for (; j < size; ++j) {
      store(time, j + kWindow);
      for (Lane& lane : lanes) add<1>(lane, static_cast<Count>(j));
    }

    std::array<double, kLanes> below{};
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const auto rows_below = lanes[lane].bytes_below / kRowBytes;
      below[lane] = static_cast<double>(rows_below) +
                    0.5 * static_cast<double>(lanes[lane].ties);
    }
    const double pairs = sample.n() * (sample.n() - 1);
    return (pairs - Column<V>(below.data())[0]) / pairs;
  }

 private:
  static constexpr std::size_t kLanes = kWidth<V>;
  static constexpr auto kStride = static_cast<Count>(kLanes);
  static constexpr std::uint64_t kRowBytes = sizeof(V);
  static constexpr std::size_t kWindow = 16;
  static constexpr std::size_t kTogether = 6;
  // More than the difference between the keys of any two tied lifetimes.
  static constexpr auto kTieWidth =
      static_cast<std::uint64_t>(3 * kTieTolerance * 0x1p53);

  struct Lane {
    const double* y = nullptr;
    // For each j, the smallest value that counts as tied with b y_j.
    const double* lows = nullptr;
    const double* window = nullptr;
    // The pairs in which y_i is below b y_j, times `kRowBytes`.
    std::uint64_t bytes_below = 0;
    Count ties = 0;
    Count first_above = 0;
  };

  // Positive doubles sort as their bits do, and integers compare faster.
  AGETEST_INLINE static std::uint64_t key(const double* y) {
    return bit_cast<std::uint64_t>(*y);
  }

  // Whether some b y_j can be tied with y_j, and so with any later lifetime.
  AGETEST_INLINE bool may_pass_itself(V shortest) const {
    return statistic_.parameters[0] > 1 - 2 * kTieTolerance ||
           highest(-shortest) > -1e-290;
  }

  template <Count kCount>
  AGETEST_INLINE void add(Lane& lane, Count first) const {
    const double* window = lane.window;
    const double* lows = lane.lows + first * kStride;
    const double* at = nullptr;
    std::uint64_t addresses = 0;
#pragma GCC unroll 8
    for (Count j = 0; j < kCount; ++j) {
      const std::uint64_t low = key(lows + j * kStride);
      at = window;
#pragma GCC unroll 4
      for (Count step = kWindow / 2; step > 0; step /= 2) {
        const double* further = at + step * kStride;
        // This hides the value from the optimiser, which would otherwise turn
        // the next line into a branch.
        __asm__("" : "+r"(further));
        at = key(at + (step - 1) * kStride) < low ? further : at;
      }
      if (__builtin_expect(key(at) <= low + kTieWidth, 0)) {
        at = window = settle(lane, at, first + j);
      }
      addresses += reinterpret_cast<std::uintptr_t>(at);
    }
    lane.bytes_below +=
        addresses -
        kCount * std::uint64_t{reinterpret_cast<std::uintptr_t>(lane.y)};
    lane.window = at;
  }

  // The first lifetime from `at` on that is not below b y_j. Counts the ties.
  AGETEST_INLINE const double* settle(Lane& lane, const double* at,
                                      Count j) const {
    Cursor<kStride> cursor{(at - lane.y) / kStride, lane.first_above};
    cursor.advance(lane.y, statistic_.parameters[0] * lane.y[j * kStride]);
    lane.first_above = cursor.first_above;
    // Do not count the pair that a unit makes with itself.
    lane.ties += cursor.first_above - cursor.first_tied -
                 static_cast<Count>(cursor.first_above > j);
    return lane.y + cursor.first_tied * kStride;
  }

  const Statistic& statistic_;
  Buffer values_;
  Buffer lows_;
};

}  // namespace agetest::AGETEST_PATH

#endif
