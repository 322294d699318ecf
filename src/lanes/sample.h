// A complete sample, held as its normalised spacings. What several statistics
// need is derived on first use and shared between them.
#ifndef AGETEST_LANES_SAMPLE_H
#define AGETEST_LANES_SAMPLE_H

#include <cstddef>
#include <vector>

#include "core/buffer.h"
#include "core/cancellation.h"
#include "lanes/lane.h"
#include "lanes/math.h"
#include "lanes/pipeline.h"

namespace agetest::AGETEST_PATH {

// Only the papers' printed forms use lifetimes as recorded.
enum class Scale { by_mean, as_recorded };

// The memory behind a `Sample`, kept from one replicate to the next.
struct Workspace {
  Buffer spacings;
  Buffer times;
  Buffer decays;
  std::vector<double> reciprocals;
};

template <class V>
class Sample {
 public:
  Sample(std::size_t size, Workspace& workspace,
         const Cancellation& cancellation)
      : size_(size),
        workspace_(workspace),
        cancellation_(cancellation),
        spacings_(workspace.spacings.get(size * kWidth<V>)) {}

  // Call after writing new spacings, with their sum.
  AGETEST_INLINE void renew(V total) {
    total_ = total;
    has_times_ = has_decays_ = false;
  }

  AGETEST_INLINE std::size_t size() const { return size_; }
  AGETEST_INLINE double n() const { return static_cast<double>(size_); }
  AGETEST_INLINE V total() const { return total_; }
  AGETEST_INLINE Column<V> spacings() const { return spacings_; }
  const Cancellation& cancellation() const { return cancellation_; }

  // Gives the sorted lifetimes for i = 0, 1, ... in turn. They are a running
  // sum, so there is nothing to sort.
  class Clock {
   public:
    AGETEST_INLINE Clock(Column<V> spacings, const double* last_share, V factor)
        : factor_(factor), spacings_(spacings), last_share_(last_share) {}

    // A clock that gives the lifetimes times `by`. Call it on an unused clock.
    AGETEST_INLINE Clock scaled(double by) const {
      return {spacings_, last_share_, factor_ * by};
    }

    AGETEST_INLINE V operator()(std::size_t i) {
      time_ += spacings_[i] * *(last_share_ - i);
      return time_ * factor_;
    }

   private:
    V factor_;
    V time_{};
    Column<V> spacings_;
    const double* last_share_;
  };

  AGETEST_INLINE Clock clock(Scale scale = Scale::by_mean) {
    if (workspace_.reciprocals.size() < size_) extend_reciprocals();
    return {spacings_, workspace_.reciprocals.data() + size_ - 1,
            scale == Scale::by_mean ? n() / total_ : broadcast<V>(1)};
  }

  // The same lifetimes, stored.
  Column<V> times(Scale scale = Scale::by_mean) {
    if (has_times_ && scale == scale_) return times_;
    const std::size_t size = size_;
    const Column<V> times = start_times(scale);
    Clock time = clock(scale);
    for (std::size_t i = 0; i < size; ++i) times.set(i, time(i));
    return times;
  }

  // Calls visit(y, exp(-y)) on the lifetimes in order. The first call computes
  // the exponentials and visits them in one loop, so that the processor
  // overlaps the two. Later calls reuse them.
  template <class Visitor>
  AGETEST_INLINE void for_each_decay(Scale scale, Visitor visit) {
    const std::size_t size = size_;
    const Column<V> decays(workspace_.decays.get(size * kWidth<V>));
    if (has_decays_ && scale == scale_) {
      const Column<V> times = times_;
      for (std::size_t i = 0; i < size; ++i) visit(times[i], decays[i]);
      return;
    }
    const Column<V> times = start_times(scale);
    Clock time = clock(scale);
    has_decays_ = true;
    pipeline<V>(
        size,
        [&](std::size_t i) AGETEST_LAMBDA {
          const V y = time(i);
          times.set(i, y);
          return y;
        },
        [&](V y) AGETEST_LAMBDA { return decay_parts(y); },
        [&](std::size_t i, auto parts) AGETEST_LAMBDA {
          const V decay = exp(parts);
          decays.set(i, decay);
          visit(times[i], decay);
        });
  }

 private:
  void extend_reciprocals() {
    std::vector<double>& reciprocals = workspace_.reciprocals;
    while (reciprocals.size() < size_) {
      reciprocals.push_back(1 / static_cast<double>(reciprocals.size() + 1));
    }
  }

  // The column that the caller is about to fill.
  AGETEST_INLINE Column<V> start_times(Scale scale) {
    times_ = Column<V>(workspace_.times.get(size_ * kWidth<V>));
    scale_ = scale;
    has_times_ = true;
    has_decays_ = false;
    return times_;
  }

  V total_{};
  std::size_t size_;
  Workspace& workspace_;
  const Cancellation& cancellation_;
  Column<V> spacings_;
  Column<V> times_{nullptr};
  Scale scale_ = Scale::by_mean;
  bool has_times_ = false;
  bool has_decays_ = false;
};

}  // namespace agetest::AGETEST_PATH

#endif
