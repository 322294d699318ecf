// The covariates' part in a likelihood. They act only through each pattern's
// predictor z'beta, so derivatives are gathered by pattern, and then spread
// over the coefficients. Those are the last of the parameters.
#ifndef AGETEST_FIT_EFFECTS_H
#define AGETEST_FIT_EFFECTS_H

#include <cstddef>
#include <vector>

#include "fit/likelihood.h"
#include "observations/row.h"

namespace agetest {

class Effects {
 public:
  explicit Effects(const Covariates& covariates);

  const Covariates& covariates() const { return covariates_; }
  std::size_t terms() const { return covariates_.terms; }

  // Writes each pattern's z'beta, or exp(z'beta).
  void predictors(const std::vector<double>& point,
                  std::vector<double>& values) const;
  void factors(const std::vector<double>& point,
               std::vector<double>& values) const;

  // The sum over the patterns of a term times their `weights`.
  double total(std::size_t term, const std::vector<double>& weights) const;

  // Takes the likelihood's first two derivatives in each predictor.
  void add(const std::vector<double>& slopes,
           const std::vector<double>& curvatures, Derivatives& derivatives);

  // Appends the gradient of something with this slope in a pattern's predictor.
  void append(std::size_t first, std::size_t pattern, double slope,
              Partials& gradient) const {
    const double* z = covariates_.of(pattern);
    for (std::size_t j = 0; j < terms(); ++j) {
      gradient.push_back({first + j, slope * z[j]});
    }
  }

 private:
  const double* column(std::size_t term) const {
    return &columns_[term * covariates_.patterns];
  }

  const Covariates& covariates_;
  // The covariates, a term at a time.
  std::vector<double> columns_;
  std::vector<double> weighted_;
};

}  // namespace agetest

#endif
