#include "life/laplace.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace agetest {
namespace {

// A standard error on the log hazard that no finite estimate has.
constexpr double kFlat = 300;

}  // namespace

Component laplace(const Numbers& mode, const Surface& surface) {
  Cholesky cholesky;
  if (!std::isfinite(surface.value) || !cholesky.factor(surface)) {
    throw NoFit{"no_convergence"};
  }
  Component component{surface.value, {}, 0, mode, {}};
  Numbers column;
  for (std::size_t k = 0; k < mode.size(); ++k) {
    component.weight -= std::log(cholesky.at(k, k));
    column.assign(mode.size(), 0);
    column[k] = 1;
    cholesky.solve_lower(column);
    cholesky.solve_upper(column);
    component.covariance.insert(component.covariance.end(), column.begin(),
                                column.end());
  }
  return component;
}

// The sampler corrects a mode that is a little off, so any will do.
Component climb(Density& density, const Bends& bends, Numbers point,
                const Cancellation& cancellation) {
  Newton newton(cancellation);
  newton.maximise(
      [&](const Numbers& at, Surface& surface) {
        density.posterior(at, bends, &surface);
      },
      point);
  Component component = laplace(point, newton.surface());
  component.bends = bends;
  return component;
}

// On the way to infinity, Newton's method halts where all is flat.
void check_finite(const Model& model, const Component& fit, double spread) {
  const std::size_t size = fit.mode.size();
  const auto is_unbounded = [&](std::size_t k, double unit) {
    return !(std::sqrt(fit.covariance[k * size + k]) * unit < kFlat);
  };
  for (std::size_t k = model.baseline_size(); k < size; ++k) {
    if (is_unbounded(k, 1)) throw NoFit{"infinite_effect"};
  }
  if (is_unbounded(0, 1) || (!model.holds_shape && is_unbounded(1, spread))) {
    throw NoFit{"infinite_shape"};
  }
}

const Component& heaviest(const Components& components) {
  return *std::max_element(components.begin(), components.end(),
                           [](const Component& a, const Component& b) {
                             return a.weight < b.weight;
                           });
}

double log_total(const Components& components) {
  const double most = heaviest(components).weight;
  double sum = 0;
  for (const Component& own : components) sum += std::exp(own.weight - most);
  return most + std::log(sum);
}

Components as_mixture(Components components) {
  const double least = heaviest(components).weight - kNegligible;
  Components kept;
  for (Component& own : components) {
    if (own.weight >= least) kept.push_back(std::move(own));
  }
  const double total = log_total(kept);
  for (Component& own : kept) own.weight = std::exp(own.weight - total);
  return kept;
}

}  // namespace agetest
