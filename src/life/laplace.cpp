#include "life/laplace.h"

#include <algorithm>
#include <cmath>

namespace agetest {

Normal laplace(const Numbers& mode, const Derivatives& derivatives) {
  Cholesky cholesky;
  if (!std::isfinite(derivatives.value) || !cholesky.factor(derivatives)) {
    throw NoFit{"no_convergence"};
  }
  Normal normal{mode, {}, derivatives.value};
  Numbers column;
  for (std::size_t k = 0; k < mode.size(); ++k) {
    normal.log_area -= std::log(cholesky.at(k, k));
    column.assign(mode.size(), 0);
    column[k] = 1;
    cholesky.solve_lower(column);
    cholesky.solve_upper(column);
    normal.covariance.insert(normal.covariance.end(), column.begin(),
                             column.end());
  }
  return normal;
}

// The samplers correct a mode that is a little off, so any will do.
Normal approximate(Density& density, const Features& features, Numbers point,
                   const Cancellation& cancellation) {
  Newton newton(cancellation, 0, 1e-4);
  newton.maximise(
      [&](const Numbers& at, Derivatives& derivatives) {
        density.posterior(at, features, &derivatives);
      },
      point);
  return laplace(point, newton.derivatives());
}

// A covariate's column points the way that its effect does, so that its sign
// cannot change the draws.
Root::Root(const Model& model, const Numbers& covariance)
    : size_(model.approximation.mode.size()), columns_(covariance.size()) {
  Derivatives derivatives;
  derivatives.reset(size_);
  add_multiple(-1, covariance.data(), covariance.size(),
               derivatives.hessian.data());
  Cholesky cholesky;
  if (!cholesky.factor(derivatives, 0) && !cholesky.factor(derivatives)) {
    throw NoFit{"no_convergence"};
  }
  for (std::size_t j = 0; j < size_; ++j) {
    const bool is_reversed =
        j >= model.baseline_size() && model.approximation.mode[j] < 0;
    for (std::size_t i = j; i < size_; ++i) {
      columns_[j * size_ + i] = (is_reversed ? -1 : 1) * cholesky.at(i, j);
    }
    log_determinant_ += std::log(cholesky.at(j, j));
  }
}

void Root::add_product(const Numbers& z, Numbers& point) const {
  for (std::size_t j = 0; j < z.size(); ++j) {
    // From an even row, so that each load finds a pair as it was stored.
    const std::size_t from = j - j % 2;
    add_multiple(z[j], &columns_[j * size_ + from], size_ - from, &point[from]);
  }
}

void Root::transposed_product(const Numbers& gradient, Numbers& in_z) const {
  for (std::size_t j = 0; j < in_z.size(); ++j) {
    in_z[j] = dot(&columns_[j * size_ + j], &gradient[j], size_ - j);
  }
}

}  // namespace agetest
