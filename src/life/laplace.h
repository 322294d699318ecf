// Normal approximations to a life model's posterior.
#ifndef AGETEST_LIFE_LAPLACE_H
#define AGETEST_LIFE_LAPLACE_H

#include "fit/newton.h"
#include "life/density.h"

namespace agetest {

// The normal law that has these derivatives at its `mode`.
Normal laplace(const Numbers& mode, const Derivatives& derivatives);

// The same for a posterior, whose mode is sought from `point`.
Normal approximate(Density& density, const Features& features, Numbers point,
                   const Cancellation& cancellation);

// The model whose modes guide a named law's sampler. With late entry a gamma's
// likelihood levels off towards a slope of 0, where the prior would raise a
// narrow peak that holds little. So only an index law's guide has that prior.
inline Model guide_for(Model model) {
  if (model.action != Action::level) model.shape_power = 0;
  return model;
}

// The lower triangular root of a covariance of the model's parameters.
class Root {
 public:
  Root(const Model& model, const Numbers& covariance);

  double log_determinant() const { return log_determinant_; }
  // Adds the root times `z` to `point`. Later entries of `z` may be left off.
  void add_product(const Numbers& z, Numbers& point) const;
  // Writes the root's transpose times `gradient`.
  void transposed_product(const Numbers& gradient, Numbers& in_z) const;

 private:
  std::size_t size_;
  Numbers columns_;
  double log_determinant_ = 0;
};

}  // namespace agetest

#endif
