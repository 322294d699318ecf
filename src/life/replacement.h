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
  // No unit is known to have failed before this age.
  double safe_until = -kInfinity;
  // An age at which the data pin down the cost rate.
  double anchor = 0;
  // A smaller saving is no reason to replace anything.
  double least_saving = 0;
  // Of the cost rates' intervals, of the best age's, and of the saving's bound.
  double level = 0.95;
  double age_level = 0.95;
  double bound_level = 0.95;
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

// Takes the age that saves most on average over the draws. Its cost rate and
// saving are the estimate's.
Decisions decide(const LifeDraws& draws, const Question& question,
                 const Cancellation& cancellation);

}  // namespace agetest

#endif
