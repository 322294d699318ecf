// Integrates survival over age. Mean residual life, the mean time to failure
// and cost rates all come from this.
#ifndef AGETEST_LIFE_SERVICE_H
#define AGETEST_LIFE_SERVICE_H

#include <cstddef>
#include <vector>

#include "life/life.h"

namespace agetest {

// What becomes of a unit that is working at the start of some stretch of age.
// With discounting, each part counts at its present value.
struct Service {
  // The mean time for which it works, and the chances that it fails or lasts.
  double served = 0;
  double failed = 0;
  double lasts = 1;

  Service then(const Service& next) const {
    if (lasts == 0) return *this;
    return {served + lasts * next.served, failed + lasts * next.failed,
            lasts * next.lasts};
  }
};

// Steps of age from `start` on: short where the estimate's cumulative hazard
// lies between `least_hazard` and certain failure, and longer outside.
class Steps {
 public:
  // The `marks` are among the steps' ends, and the short steps serve units as
  // old as `oldest`. All three are log ages.
  Steps(const LifeDraws& draws, double start, const Numbers& marks,
        double oldest, double least_hazard, double discount);

  // The log ages at which steps start or end. The first is `start`.
  const Numbers& ends() const { return ends_; }
  std::size_t end_at(double mark) const;

  // Writes the service within each step. A last entry is for all later ages.
  void pass(const Life& life, std::vector<Service>& steps);
  // The service from the start to each end, and then for ever.
  void accumulate(const Life& life, std::vector<Service>& totals);
  // The chance of failing by one of the life's modes, from the start to each
  // end. The modes' chances add up to that of any failure.
  void incidence(const Life& life, std::size_t mode, Numbers& totals);
  Service between(const Life& life, double from, double to) const;

 private:
  Service over(const double* ages, const double* hazards) const;

  double discount_;
  Numbers ends_;
  // The ends, with the middles between them.
  Numbers log_ages_;
  Numbers ages_;
  Numbers hazards_;
};

}  // namespace agetest

#endif
