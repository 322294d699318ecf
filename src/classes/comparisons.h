// What the draws of a life law say of a set of inequalities. Each inequality
// compares two values of a draw, or one value with 0.
#ifndef AGETEST_CLASSES_COMPARISONS_H
#define AGETEST_CLASSES_COMPARISONS_H

#include <cstddef>
#include <vector>

namespace agetest {

struct Comparisons {
  // Column after column. Each holds the estimate's value, and then the draws'.
  const std::vector<double>& values;
  std::size_t draws;
  // A comparison is its `later` column less its `earlier` one. The columns
  // count from 1, in order of age. An `earlier` of 0 stands for the value 0.
  const std::vector<int>& earlier;
  const std::vector<int>& later;
};

// For each comparison, 1 if a simultaneous band at this `level` lies above
// its margin, -1 if it lies below minus that, and otherwise 0.
std::vector<double> established_signs(const Comparisons& comparisons,
                                      const std::vector<double>& margins,
                                      double level);

// The shares of the draws that have each of these, by more than a tolerance.
struct Departures {
  double fall = 0;
  double rise = 0;
  double rise_then_fall = 0;
  double fall_then_rise = 0;
};

Departures departures_of(const Comparisons& comparisons, double tolerance);

}  // namespace agetest

#endif
