// The law of a fleet's count of events, from its first three cumulants.
#ifndef AGETEST_FORECAST_COUNTS_H
#define AGETEST_FORECAST_COUNTS_H

#include <vector>

#include "life/layout.h"

namespace agetest {

struct Cumulants {
  double mean = 0;
  double variance = 0;
  double third = 0;
};

// A shifted binomial, Poisson or negative binomial law. It is exact for a count
// that has one of those laws.
class CountLaw {
 public:
  // Above the variance `most_listed`, a skewed normal law stands in.
  CountLaw(const Cumulants& cumulants, double most_listed);
  // The sum of independent `parts`, each with such a law.
  explicit CountLaw(const std::vector<Cumulants>& parts);

  double at_most(double count) const;
  // A count that is not exceeded.
  double top() const;

 private:
  Cumulants cumulants_;
  // The chances of at most `least_`, `least_` + 1, and so on, if listed.
  double least_ = 0;
  Numbers totals_;
};

// The least count that reaches `share`, in an equal mixture of `laws`.
double mixture_quantile(const std::vector<CountLaw>& laws, double share);

}  // namespace agetest

#endif
