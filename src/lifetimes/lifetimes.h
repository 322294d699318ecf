// Censored and truncated data, and their reduction to a complete sample.
#ifndef AGETEST_LIFETIMES_LIFETIMES_H
#define AGETEST_LIFETIMES_LIFETIMES_H

#include <cstddef>
#include <vector>

#include "lifetimes/unit.h"
#include "lifetimes/unit_sorter.h"

namespace agetest {

// The units that leave observation at one age.
struct Departure {
  double age;
  double at_risk;
  double failed;
  double censored;
};

class Lifetimes {
 public:
  std::vector<Unit> units;

  // Sorts by exit, failures first. The functions marked "sorted" need this.
  void sort();

  std::size_t failures() const;
  double exposure() const;
  double first_entry() const;

  // The total time at risk before `age`.
  double exposure_before(double age) const;

  // Sorted. The total time at risk between successive failures: under a
  // constant hazard, independent exponentials whatever the censoring.
  void normalised_spacings(double* spacings) const;

  // Sorted. The risk table.
  void departures(std::vector<Departure>& table) const;

  // Sorted. How many units have entered before `age`.
  std::size_t entered_before(double age) const;

 private:
  // The entry ages above zero, in order.
  std::vector<double> late_entries_;
  UnitSorter sorter_;
};

// Where `age` falls in the complete sample with these `spacings`, in means.
double equivalent_age(const Lifetimes& lifetimes, const double* spacings,
                      double age);

}  // namespace agetest

#endif
