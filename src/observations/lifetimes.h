// Units with an age for every failure, and their normalised spacings.
#ifndef AGETEST_OBSERVATIONS_LIFETIMES_H
#define AGETEST_OBSERVATIONS_LIFETIMES_H

#include <cstddef>
#include <vector>

#include "core/sorter.h"

namespace agetest {

// Like units at risk from `entry` to `exit`. Their `weight` is their number
// times the factor on their hazard. Either all fail at `exit`, or none.
struct Unit {
  double entry;
  double exit;
  double weight;
  double failures;
};

// The units that leave observation at one age.
struct Departure {
  double age;
  double at_risk;
  double failed;
  // The weight of those that leave without failing.
  double censored;
};

class Lifetimes {
 public:
  void clear();
  void reserve(std::size_t units) { units_.reserve(units); }

  // Call finish() after the last.
  void add(Unit unit) {
    // push_back() would copy it through the stack, at three times the cost.
    (unit.failures > 0 ? units_ : survivors_).emplace_back() = unit;
  }
  void finish();

  // Have some failures been given ages within their intervals?
  void mark_placed() { is_placed_ = true; }
  bool is_placed() const { return is_placed_; }

  // In order of exit, failures first.
  const std::vector<Unit>& units() const { return units_; }
  double failures() const { return failures_; }
  double exposure() const { return exposure_; }
  double first_entry() const;

  // The total time at risk before `age`.
  double exposure_before(double age) const;

  // The number of spacings: one for each failure, and one more for any time at
  // risk after the last.
  std::size_t size() const;

  // The total time at risk between successive failures: under a constant
  // hazard, independent exponentials whatever the censoring. With fewer than
  // size() of them, each is that for an equal share of the failures.
  void spacings(double* spacings, std::size_t count) const;

  // Until clear(), the spacings are in proportion to these.
  void hold_spacings(const std::vector<double>& spacings);

  // Keeps no units. Then only size(), failures() and spacings() have a meaning.
  void hold_only(const std::vector<double>& spacings, double failures);

  // The age at which the first `count` spacings end.
  double age_after(double count) const;

  // The risk table.
  void departures(std::vector<Departure>& table) const;

 private:
  struct Entry {
    double age;
    double weight;
  };

  // From the oldest exit down, calls visit(unit, weight at risk there, time at
  // risk since the exit before). Adding up the survivors in this direction
  // loses no digits to a huge cohort that left early.
  template <class Visit>
  void walk_back(Visit visit) const;

  void shared_spacings(double* spacings, std::size_t count) const;

  std::vector<Unit> units_;
  std::vector<Unit> survivors_;
  std::vector<Unit> merged_;
  std::vector<Entry> late_entries_;
  std::vector<double> held_spacings_;
  Sorter<Unit> unit_sorter_;
  Sorter<Entry> entry_sorter_;
  double failures_ = 0;
  double exposure_ = 0;
  bool has_last_stretch_ = false;
  bool is_placed_ = false;
};

// Where `age` falls in the complete sample with the same spacings, in means.
double equivalent_age(const Lifetimes& lifetimes, double age);

}  // namespace agetest

#endif
