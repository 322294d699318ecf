// A life model's log posterior density: the one likelihood, and the priors.
#ifndef AGETEST_LIFE_DENSITY_H
#define AGETEST_LIFE_DENSITY_H

#include "fit/named.h"
#include "fit/spline.h"
#include "life/model.h"

namespace agetest {

constexpr int kCellsPerSegment = 16;

// What a jump in a segment adds to the variance of the difference between the
// bends at its two ends.
double jump_variance(const Numbers& knots, std::size_t segment);

// `model` and `covariates` must outlive it.
class Density {
 public:
  Density(const Model& model, const Rows& rows, const Covariates& covariates);

  double likelihood(const Numbers& point, Surface* surface = nullptr);

  double posterior(const Numbers& point, const Bends& bends,
                   Surface* surface = nullptr);

 private:
  double bend_prior(const Numbers& point, const Bends& bends,
                    Surface* surface) const;
  double slope_prior(const Numbers& point, Surface* surface) const;

  const Model& model_;
  NamedHazard named_;
  SplineHazard spline_;
  Numbers log_rates_;
  // The overall and the earliest slope are these weights times the parameters.
  Partials overall_;
  Partials earliest_;
};

}  // namespace agetest

#endif
