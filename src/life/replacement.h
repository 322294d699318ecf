// The best age at which to replace units, or up to which to burn them in. Ages
// are log ages, and costs are shares of a failure's in service.
#ifndef AGETEST_LIFE_REPLACEMENT_H
#define AGETEST_LIFE_REPLACEMENT_H

#include <vector>

#include "life/quantities.h"

namespace agetest {

// The costs of a unit of time and of a failure are in units of the planned
// cost.
struct BurnIn {
  // Not a logarithm. It is 0 if the question is one of replacement.
  double mission = 0;
  double cost_time = 0;
  double cost_early = 0;
};

struct Question {
  Numbers planned_costs;
  double discount = 0;
  // The ages that may be advised.
  double youngest = -kInfinity;
  double oldest = kInfinity;
  // Savings are measured against this age: `oldest` or infinity for
  // replacement, and minus infinity for burn-in.
  double baseline = kInfinity;
  // A smaller saving is no reason to replace anything.
  double least_saving = 0;
  double level = 0.95;
  BurnIn burn_in;
};

struct Decision {
  // Infinity where no age saves anything on the baseline, or for burn-in,
  // minus infinity.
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
