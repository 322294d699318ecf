// The effective age of a unit whose covariates speed up time. Where they change
// during its life, the exposure accumulates (Nelson, 1980).
#ifndef AGETEST_FIT_EXPOSURE_H
#define AGETEST_FIT_EXPOSURE_H

#include <cstddef>
#include <vector>

#include "fit/effects.h"

namespace agetest {

// For each pattern of covariates: the age `since` which its units have had it,
// and if that is not 0, the `previous` pattern, which has a lower number. Both
// are empty if no covariate changes.
struct History {
  std::vector<double> since;
  std::vector<std::size_t> previous;
};

// Places are log ages, less the `centre`. The arguments must outlive it.
class Exposure {
 public:
  Exposure(const Covariates& covariates, const History& history, double centre);

  void move_to(const std::vector<double>& point, bool needs_derivatives);

  // The log of the factor that a pattern's covariates give.
  double predictor(std::size_t pattern) const { return predictors_[pattern]; }
  double effective_place(double place, std::size_t pattern) const;

  // The gradient of that place in the coefficients. It is the mean of the
  // covariates so far, weighted by exposure.
  void gradient(double place, std::size_t pattern,
                std::vector<double>& mean) const;
  // Adds `weight` times its Hessian, which is their covariance.
  void add_hessian(double place, std::size_t pattern,
                   const std::vector<double>& mean, double weight,
                   Derivatives& derivatives) const;

 private:
  bool has_changed(std::size_t pattern) const {
    return !since_.empty() && since_[pattern] > 0;
  }
  double since_change(double age, std::size_t pattern) const;

  Effects effects_;
  const History& history_;
  std::vector<double> since_;
  std::vector<double> predictors_;
  // By pattern, up to its start: the exposure, and its sums with the covariates
  // and with their products.
  std::vector<double> before_;
  std::vector<double> sums_;
  std::vector<double> products_;
};

}  // namespace agetest

#endif
