// Work on life laws that are given as tables of their cumulative hazard. The
// hazard is taken to be constant between two ages of a table.
#ifndef AGETEST_LAWS_TABLES_H
#define AGETEST_LAWS_TABLES_H

#include <vector>

namespace agetest {

// The cumulative hazard is 0 at the first of the `ages`.
struct HazardTable {
  const std::vector<double>& ages;
  // For each age in turn, the cumulative hazard of each of some laws.
  const std::vector<double>& hazards;
};

// Both are laid out as the table's `hazards` are.
struct SurvivalIntegrals {
  // The mean time for which a unit works from the first age to each.
  std::vector<double> served;
  // The mean life left at each age.
  std::vector<double> residual;
};

// Past the last age, survival goes on falling as the same power of age. If that
// is too slow, the mean life is infinite.
SurvivalIntegrals integrate_survival(const HazardTable& table);

// The cumulative hazard of the sum of two lifetimes, at `ages`. Each table
// holds one law, starts at age 0, and keeps its last hazard for ever.
std::vector<double> add_lifetimes(const HazardTable& first,
                                  const HazardTable& second,
                                  const std::vector<double>& ages);

// The hazard at `ages`, if shocks come at rate 1 and a unit outlives k of them
// with the chance survives[k]. None outlives more than are listed.
std::vector<double> shock_hazard(const std::vector<double>& survives,
                                 const std::vector<double>& ages);

}  // namespace agetest

#endif
