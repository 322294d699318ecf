// The reverse Kaplan-Meier estimate of the censoring times, for drawing from.
#ifndef AGETEST_SIMULATION_CENSORING_ESTIMATE_H
#define AGETEST_SIMULATION_CENSORING_ESTIMATE_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/statistic.h"
#include "lifetimes/lifetimes.h"

namespace agetest {

class CensoringEstimate {
 public:
  bool is_empty() const { return steps_.size() == 1; }

  // The cumulative hazard of censoring so far.
  double hazard() const { return hazard_; }

  // Call in order of age, and then finish().
  void add(const Departure& at) {
    // No draw gets past a step this high, yet a later entrant can start above.
    constexpr double kCertain = 50;
    // Failures come first, so they are no longer at risk of censoring.
    const double share = at.censored / (at.at_risk - at.failed);
    hazard_ += share < 1 ? -std::log1p(-share) : kCertain;
    if (share < 1) last_uncertain_ = hazard_;
    steps_.push_back({hazard_, at.age});
  }

  // Builds an index that fits in the cache, which in large data the steps do
  // not.
  void finish() {
    steps_.push_back({kInfinity, kInfinity});
    const auto count = static_cast<std::uint32_t>(steps_.size());
    buckets_ = std::min(4.0 * count, 32768.0);
    buckets_per_unit_ = last_uncertain_ > 0 ? buckets_ / last_uncertain_ : 1;
    for (std::uint32_t step = 0; step < count; ++step) {
      first_step_.resize(bucket_of(steps_[step].hazard) + 1, step);
    }
    first_step_.push_back(count - 1);
  }

  // Starts to fetch what age_at(target) will read.
  void prefetch(double target) const {
    const std::size_t bucket = bucket_of(target);
    __builtin_prefetch(&steps_[first_step_[bucket]]);
    __builtin_prefetch(
        &steps_[(first_step_[bucket] + first_step_[bucket + 1]) / 2]);
    __builtin_prefetch(&steps_[first_step_[bucket + 1]]);
  }

  // The first age at which the cumulative hazard reaches `target`.
  double age_at(double target) const {
    const std::size_t bucket = bucket_of(target);
    std::size_t step = first_step_[bucket];
    for (std::size_t left = first_step_[bucket + 1] - step + 1; left > 1;
         left -= left / 2) {
      const std::size_t probe = step + left / 2;
      step = steps_[probe - 1].hazard < target ? probe : step;
    }
    return steps_[step].age;
  }

 private:
  std::size_t bucket_of(double hazard) const {
    return static_cast<std::size_t>(
        std::min(hazard * buckets_per_unit_, buckets_));
  }

  struct Step {
    double hazard;
    double age;
  };

  std::vector<Step> steps_;
  std::vector<std::uint32_t> first_step_;
  double hazard_ = 0;
  double last_uncertain_ = 0;
  double buckets_ = 0;
  double buckets_per_unit_ = 0;
};

}  // namespace agetest

#endif
