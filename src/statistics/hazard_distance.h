// How far the points of a probability plot stray from the fitted line.
#ifndef AGETEST_STATISTICS_HAZARD_DISTANCE_H
#define AGETEST_STATISTICS_HAZARD_DISTANCE_H

#include <algorithm>
#include <cmath>
#include <vector>

#include "observations/lifetimes.h"

namespace agetest {

// Calls visit(time, Nelson-Aalen estimate at the middle of its step, standard
// error of its log) at each failure.
template <class Visit>
void over_hazard_points(const std::vector<Departure>& departures, Visit visit) {
  double hazard = 0;
  double variance = 0;
  for (const Departure& at : departures) {
    if (at.failed == 0) continue;
    const double step = at.failed / at.at_risk;
    hazard += step;
    variance += step / at.at_risk;
    visit(at.age, hazard - step / 2, std::sqrt(variance) / (hazard - step / 2));
  }
}

// The largest distance, in standard errors. The ages must be the fitted
// cumulative hazards. The estimate starts from the fitted one at `first_entry`.
inline double hazard_distance(const std::vector<Departure>& departures,
                              double first_entry) {
  double widest = 0;
  over_hazard_points(departures, [&](double time, double hazard, double error) {
    widest = std::max(
        widest, std::abs(std::log(hazard / (time - first_entry))) / error);
  });
  return widest;
}

}  // namespace agetest

#endif
