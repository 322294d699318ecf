// A bucket sort by a finite age. A comparison sort mispredicts so many branches
// that it would take half the time of a bootstrap replicate.
#ifndef AGETEST_CORE_SORTER_H
#define AGETEST_CORE_SORTER_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace agetest {

template <class Item>
class Sorter {
 public:
  // `precedes` must order by `age` first.
  template <class Age, class Precedes>
  void sort(std::vector<Item>& items, Age age, Precedes precedes) {
    if (std::is_sorted(items.begin(), items.end(), precedes)) return;
    const std::size_t size = items.size();
    if (size <= kMostItems || !deal(items.data(), size, age, kParts, size)) {
      sort_part(items.data(), size, age, precedes);
      return;
    }
    std::copy_n(dealt_.begin(), size, items.begin());
    const std::vector<std::uint32_t> ends = starts_;
    std::size_t start = 0;
    for (const std::size_t end : ends) {
      sort_part(items.data() + start, end - start, age, precedes);
      start = end;
    }
  }

 private:
  // Larger samples do not fit in the cache, so they are first split into parts.
  static constexpr std::size_t kMostItems = 16384;
  static constexpr std::size_t kParts = 1024;
  // Insertion sort is too slow in buckets with more items than this.
  static constexpr std::size_t kFullestBucket = 32;

  template <class Age, class Precedes>
  void sort_part(Item* items, std::size_t size, Age age, Precedes precedes) {
    if (size < 2) return;
    if (size > kMostItems ||
        !deal(items, size, age, 4 * size, kFullestBucket)) {
      std::sort(items, items + size, precedes);
      return;
    }
    for (std::size_t i = 0; i < size; ++i) {
      std::size_t place = i;
      for (; place > 0 && precedes(dealt_[i], items[place - 1]); --place) {
        items[place] = items[place - 1];
      }
      items[place] = dealt_[i];
    }
  }

  // Leaves the items in dealt_, bucket by bucket, and each bucket's end in
  // starts_. Returns false if the ages do not spread out.
  template <class Age>
  bool deal(const Item* items, std::size_t size, Age age, std::size_t buckets,
            std::size_t fullest) {
    double youngest = age(items[0]);
    double oldest = youngest;
    for (std::size_t i = 1; i < size; ++i) {
      youngest = std::min(youngest, age(items[i]));
      oldest = std::max(oldest, age(items[i]));
    }
    const double scale = static_cast<double>(buckets - 1) / (oldest - youngest);
    if (!std::isnormal(scale)) return false;
    const auto bucket_of = [&](const Item& item) -> std::uint32_t {
      const double place = (age(item) - youngest) * scale;
      return static_cast<std::uint32_t>(std::max(0.0, place));
    };
    starts_.assign(buckets, 0);
    for (std::size_t i = 0; i < size; ++i) {
      if (++starts_[bucket_of(items[i])] > fullest) return false;
    }
    std::uint32_t next = 0;
    for (std::uint32_t& start : starts_) {
      start = std::exchange(next, next + start);
    }
    if (dealt_.size() < size) dealt_.resize(size);
    for (std::size_t i = 0; i < size; ++i) {
      dealt_[starts_[bucket_of(items[i])]++] = items[i];
    }
    return true;
  }

  std::vector<std::uint32_t> starts_;
  std::vector<Item> dealt_;
};

}  // namespace agetest

#endif
