// Sorts units by exit, failures first. Half of a bootstrap replicate's time
// would otherwise go to a comparison sort's mispredicted branches.
#ifndef AGETEST_LIFETIMES_UNIT_SORTER_H
#define AGETEST_LIFETIMES_UNIT_SORTER_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "lifetimes/unit.h"

namespace agetest {

class UnitSorter {
 public:
  void sort(std::vector<Unit>& units) {
    const auto precedes = [](const Unit& a, const Unit& b) -> bool {
      if (a.exit != b.exit) return a.exit < b.exit;
      return a.failed != b.failed ? a.failed : a.entry < b.entry;
    };
    if (std::is_sorted(units.begin(), units.end(), precedes)) return;
    if (!deal_into_buckets(units)) {
      std::sort(units.begin(), units.end(), precedes);
      return;
    }
    for (std::size_t i = 0; i < dealt_.size(); ++i) {
      std::size_t place = i;
      for (; place > 0 && precedes(dealt_[i], units[place - 1]); --place) {
        units[place] = units[place - 1];
      }
      units[place] = dealt_[i];
    }
  }

 private:
  // Larger samples would leave the cache, and fuller buckets make the
  // insertions quadratic.
  static constexpr std::size_t kMostUnits = 16384;
  static constexpr std::uint32_t kFullestBucket = 32;

  // Leaves the units nearly in order in dealt_, or returns false.
  bool deal_into_buckets(const std::vector<Unit>& units) {
    if (units.size() > kMostUnits) return false;
    double last_exit = 0;
    for (const Unit& unit : units) last_exit = std::max(last_exit, unit.exit);
    const std::size_t buckets = 4 * units.size();
    const double scale = static_cast<double>(buckets - 1) / last_exit;
    if (!std::isnormal(scale)) return false;
    const auto bucket_of = [scale](const Unit& unit) -> std::uint32_t {
      return static_cast<std::uint32_t>(std::max(0.0, unit.exit * scale));
    };
    starts_.assign(buckets, 0);
    for (const Unit& unit : units) {
      if (++starts_[bucket_of(unit)] > kFullestBucket) return false;
    }
    std::uint32_t next = 0;
    for (std::uint32_t& start : starts_)
      start = std::exchange(next, next + start);
    dealt_.resize(units.size());
    for (const Unit& unit : units) dealt_[starts_[bucket_of(unit)]++] = unit;
    return true;
  }

  std::vector<std::uint32_t> starts_;
  std::vector<Unit> dealt_;
};

}  // namespace agetest

#endif
