// Fits any of the families to rows, and compares the Weibull with the
// exponential.
#ifndef AGETEST_FIT_FITTER_H
#define AGETEST_FIT_FITTER_H

#include <vector>

#include "core/cancellation.h"
#include "fit/named.h"
#include "fit/piecewise.h"

namespace agetest {

// One thread's. Its arguments must outlive it.
class Fitter {
 public:
  Fitter(const Covariates& covariates, const Cancellation& cancellation)
      : covariates_(covariates),
        piecewise_(covariates, cancellation),
        named_(covariates, cancellation) {}

  const Fit& fit(const Rows& rows, Family family);

  // Later fits of its family start from `fit`, which must be near them.
  void start_from(const Fit& fit);

  // The last fit's likelihood, at its maximum.
  const Derivatives& derivatives() const;

  // The signed root of the likelihood ratio of the Weibull law against the
  // exponential: about standard normal, and positive for a rise.
  double weibull_root(const Rows& rows);

  // After weibull_root(): the shape at which the root would be `target` if that
  // shape were the null's. It is 0 or infinite if there is none in range.
  double shape_with_root(double target);

  const Fit& last() const { return fit_; }

 private:
  double root_against(double shape);

  const Covariates& covariates_;
  PiecewiseFitter piecewise_;
  NamedFitter named_;
  std::vector<double> breaks_;
  double first_slope_ = 1;
  Fit fit_;
  Fit held_;
};

}  // namespace agetest

#endif
