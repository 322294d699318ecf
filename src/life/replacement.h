// The best age at which to replace units. Ages are log ages, and costs are
// shares of a failure's.
#ifndef AGETEST_LIFE_REPLACEMENT_H
#define AGETEST_LIFE_REPLACEMENT_H

#include <vector>

#include "life/quantities.h"

namespace agetest {

struct Question {
  Numbers planned_costs;
  double discount = 0;
  // The ages that may be advised.
  double youngest = -kInfinity;
  double oldest = kInfinity;
  // Savings are measured against replacing at this age: `oldest`, or infinity.
  double baseline = kInfinity;
  // A smaller saving is no reason to replace anything.
  double least_saving = 0;
  double level = 0.95;
};

struct Decision {
  // Infinite where no age saves anything on the baseline.
  Interval age;
  double cost_rate;
  double baseline_rate;
  double saving;
  double saving_lower;
  // At each of the ages shown.
  std::vector<Interval> rates;
};

struct Decisions {
  Numbers shown;
  std::vector<Decision> by_cost;
};

// The cost rate and the saving are the estimate's, and their limits come from
// the draws.
Decisions decide(const LifeDraws& draws, const Question& question,
                 const Cancellation& cancellation);

}  // namespace agetest

#endif
