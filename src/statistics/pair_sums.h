// Finds where the sum, or the mean, of each pair falls among sorted values.
//
// A search would mispredict a branch for most pairs. So the values are put in
// fixed point, and a table gives the rank at the start of each narrow cell.
// One comparison completes it, unless the cell is crowded or there may be a
// tie. Then a cursor decides, on the values themselves.
#ifndef AGETEST_STATISTICS_PAIR_SUMS_H
#define AGETEST_STATISTICS_PAIR_SUMS_H

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <vector>

#include "core/cancellation.h"
#include "core/statistic.h"
#include "statistics/cursor.h"

namespace agetest {

class PairSums {
 public:
  // The sum over j < k of a term that depends on where factor * (y_j + y_k)
  // falls: untied(first above, j, k) if it is surely tied with no value, and
  // otherwise tied(cursor, j, k). `y` ends in a cursor's sentinel.
  template <class Untied, class Tied>
  auto sum(const std::vector<double>& values, double factor,
           const Cancellation& cancellation, Untied untied, Tied tied) {
    using Addend = decltype(untied(0, 0, 0));
    // The total of one row is an exact integer. Rows are added as doubles,
    // which cannot overflow.
    using Total = decltype(Addend{} + 0.0);
    const double* y = values.data();
    const std::size_t size = values.size() - 1;
    if (size < 2 || !std::isnormal(y[size - 1])) return Total{} + kUndefined;
    prepare(y, size, factor);
    const Key* keys = keys_.data();
    const Key* shares = shares_.data();
    const std::uint32_t* ranks = ranks_.data();
    const Key* raised = raised_.data();
    const auto count = static_cast<Count>(size);
    const auto term = [&](Key base, Count j, Count k)
        __attribute__((always_inline)) {
      const Key sum = base + shares[k];
      Count rank = ranks[sum >> kCellBits];
      rank += static_cast<Count>(raised[rank] < sum);
      if (__builtin_expect(keys[rank] > sum, 1)) return untied(rank, j, k);
      // Each k has its own cursor, so the worst case is still quadratic.
      Cursor<>& cursor = cursors_[static_cast<std::size_t>(k)];
      cursor.first_tied = std::max(cursor.first_tied, rank);
      cursor.advance(y, factor * (y[j] + y[k]));
      return tied(cursor, j, k);
    };
    Total total{};
    // Each inner loop ends in a mispredicted branch, so it serves two values of
    // j.
    for (Count j = 0; j + 1 < count; j += 2) {
      cancellation.check();
      const Key first = shares[j] + slack_;
      const Key second = shares[j + 1] + slack_;
      Addend row = term(first, j, j + 1);
      for (Count k = j + 2; k < count; ++k) {
        const Addend earlier = term(first, j, k);
        row += earlier + term(second, j + 1, k);
      }
      total += static_cast<Total>(row);
    }
    return total;
  }

 private:
  using Key = std::uint64_t;
  static constexpr unsigned kCellBits = 32;
  static constexpr std::size_t kCellsPerValue = 16;

  static Key fixed(double x) { return static_cast<Key>(static_cast<Count>(x)); }

  void prepare(const double* y, std::size_t size, double factor) {
    const auto span =
        static_cast<double>(Key{kCellsPerValue * size} << kCellBits);
    const double scale = span / y[size - 1];
    // The slack exceeds the tolerance for ties plus all rounding error.
    slack_ = fixed(3 * kTieTolerance * span);
    keys_.resize(size + 1);
    raised_.resize(size + 1);
    shares_.resize(size);
    cursors_.assign(size, {});
    for (std::size_t i = 0; i < size; ++i) {
      keys_[i] = fixed(y[i] * scale);
      raised_[i] = keys_[i] + 2 * slack_;
      shares_[i] = fixed(factor * y[i] * scale);
    }
    keys_[size] = raised_[size] = std::numeric_limits<Key>::max();

    const Key top = std::max(raised_[size - 1], 2 * shares_[size - 1] + slack_);
    ranks_.resize((top >> kCellBits) + 1 + kBurst);
    std::uint32_t* ranks = ranks_.data();
    std::size_t cell = 0;
    for (std::size_t i = 0; i <= size; ++i) {
      const std::size_t end = (std::min(raised_[i], top) >> kCellBits) + 1;
      const auto rank = static_cast<std::uint32_t>(i);
      const std::array<std::uint32_t, 4> burst{rank, rank, rank, rank};
      // This may write past the cells of this rank, which saves a branch. The
      // next rank overwrites the excess.
      do {
#pragma GCC unroll 8
        for (std::size_t at = 0; at < kBurst; at += burst.size())
          std::memcpy(ranks + cell + at, burst.data(), sizeof burst);
        cell += kBurst;
      } while (cell < end);
      cell = end;
    }
  }

  static constexpr std::size_t kBurst = 32;

  Key slack_ = 0;
  // A pair's key has the slack added, so it may be tied with a value only if it
  // is between that value's key and its raised key.
  std::vector<Key> keys_;
  std::vector<Key> raised_;
  // What each value adds to a pair's key.
  std::vector<Key> shares_;
  std::vector<std::uint32_t> ranks_;
  std::vector<Cursor<>> cursors_;
};

}  // namespace agetest

#endif
