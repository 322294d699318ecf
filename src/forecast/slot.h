// One place in a fleet: the unit that is in it now, and those that follow it.
// Ages and times here are not logs.
#ifndef AGETEST_FORECAST_SLOT_H
#define AGETEST_FORECAST_SLOT_H

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/cancellation.h"
#include "life/life.h"

namespace agetest {

struct Policy {
  // Whether a failed unit is replaced by a new one.
  bool renews = false;
  // A unit that reaches the age `end` is replaced, or else leaves the fleet.
  double end = kInfinity;
  bool replaces = false;
};

// The means of a count, of its square and of its cube.
struct Moments {
  double first = 0;
  double second = 0;
  double third = 0;
};

struct Events {
  Moments failures;
  Moments planned;
};

// Planned replacements make a slot's hazard periodic, so its failures form
// an ordinary renewal process.
class Slot {
 public:
  // No horizon exceeds `reach`. Renewals are followed on a grid of `steps`.
  Slot(const Policy& policy, double reach, std::size_t steps);

  // `life` must outlast its use here. Call set_age() next.
  void set_life(const Life& life, const Cancellation& cancellation);
  // A unit of negative age enters service that much later.
  void set_age(double age);

  // The chance of at least one failure.
  double chance(double horizon) const;
  Events within(double horizon) const;

  // The hazard met within `horizon`, if `cumulative` gives it by age from new.
  template <class Cumulative>
  double met(double horizon, Cumulative cumulative) const {
    const double time = std::max(horizon - delay_, 0.0);
    const double count = replacements(time);
    return cumulative(age_after(time, count)) - cumulative(age_) +
           (count > 0 ? count * cumulative(policy_.end) : 0);
  }

 private:
  // The first failure, if it comes within one step of the grid: its chance, its
  // mean time, and the planned replacements before it.
  struct Failure {
    double chance;
    double time;
    double planned;
  };

  // A `time` counts from now, or from a later entry into service.
  double replacements(double time) const;
  double age_after(double time, double count) const;
  double hazard_until(double time) const;
  Failure failure_between(double from, double to, double hazard_before,
                          double hazard_after) const;
  void add_sequel(const Failure& failure, double time, Events& events) const;
  Events renewed(double time) const;

  Policy policy_;
  double reach_;
  std::size_t steps_;
  double step_;
  const Life* life_ = nullptr;
  double hazard_at_end_ = 0;
  // Without renewal: the planned replacements that are made, given the first,
  // when so many fall due.
  std::vector<Moments> made_;
  // With renewal: the events of a new unit at each point of the grid.
  std::vector<Events> from_new_;

  double age_ = 0;
  double delay_ = 0;
  double hazard_at_age_ = 0;
  Numbers hazards_;
  std::vector<Failure> failures_;
};

}  // namespace agetest

#endif
