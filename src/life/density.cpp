#include "life/density.h"

#include <cmath>

namespace agetest {
namespace {

// A known shape gets a normal prior with this standard deviation, in ratio.
constexpr double kHeldSpread = 1e-7;
// The earliest slope is kept away from 0 on this scale, as a share of the
// typical one. At 0, any failures before the first inspection could be put at
// age 0, and no mode would exist.
constexpr double kBarrier = 0.05;
// The standard deviation of a jump in the log hazard, beforehand.
constexpr double kJumpSize = 2;

// The least-squares slope of the log rates, as weights on them. Each knot
// counts about as its failures do, so that no single one can move it much.
Numbers fitted_slope(const Numbers& knots) {
  const auto size = static_cast<double>(knots.size());
  Numbers weights;
  double total = 0;
  double mean = 0;
  for (const double knot : knots) {
    const double place = (static_cast<double>(weights.size()) + 0.5) / size;
    weights.push_back(std::pow(place * (1 - place), 2));
    total += weights.back();
    mean += weights.back() * knot;
  }
  double squares = 0;
  for (std::size_t k = 0; k < knots.size(); ++k) {
    weights[k] *= knots[k] - mean / total;
    squares += weights[k] * (knots[k] - mean / total);
  }
  for (double& weight : weights) weight /= squares;
  return weights;
}

// From a slope's weights on the log rates to those on the stored parameters.
Partials in_bends(const Numbers& knots, Numbers weights) {
  weights.resize(knots.size());
  gradient_in_bends(knots, weights);
  Partials partials;
  for (std::size_t k = 1; k < knots.size(); ++k) {
    partials.push_back({k, weights[k]});
  }
  return partials;
}

// Adds a function of one slope to any `surface`, and returns its value.
template <class Function>
double add_term(const Partials& slope, const Numbers& point, Surface* surface,
                Function function) {
  double value = 0;
  for (const Partial& own : slope) value += own.value * point[own.parameter];
  const Term term = function(value);
  if (surface != nullptr) {
    for (const Partial& own : slope) {
      surface->gradient[own.parameter] += term.slope * own.value;
    }
    add_square(slope, term.curvature, *surface);
  }
  return term.value;
}

}  // namespace

double jump_variance(const Numbers& knots, std::size_t segment) {
  return std::pow(2 * kJumpSize / (knots[segment + 1] - knots[segment]), 2);
}

Density::Density(const Model& model, const Rows& rows,
                 const Covariates& covariates)
    : model_(model), named_(covariates), spline_(covariates) {
  const Numbers& knots = model.layout.knots;
  if (model.family != Family::spline) {
    named_.prepare(rows, model.family, knots[0]);
    overall_ = {{1, 1}};
    return;
  }
  spline_.prepare(rows, knots,
                  cell_edges(rows, model.layout, kCellsPerSegment));
  overall_ = in_bends(knots, fitted_slope(knots));
  const double per_width = 1 / (knots[1] - knots[0]);
  if (model.support.start == 0) {
    earliest_ = in_bends(knots, {-per_width, per_width});
  }
}

double Density::likelihood(const Numbers& point, Surface* surface) {
  if (model_.family != Family::spline) {
    return log_likelihood(named_, point, surface);
  }
  log_rates_ = point;
  bends_to_rates(model_.layout.knots, point.data(), log_rates_.data());
  const double value = log_likelihood(spline_, log_rates_, surface);
  if (surface != nullptr) surface_in_bends(model_.layout.knots, *surface);
  return value;
}

double Density::bend_prior(const Numbers& point, const Bends& bends,
                           Surface* surface) const {
  const auto normal = [](double variance) {
    return [variance](double x) {
      return Term{-(x * x / variance + std::log(variance)) / 2, -x / variance,
                  -1 / variance};
    };
  };
  const std::size_t size = model_.baseline_size();
  if (size == 2) return 0;
  const double variance = bends.size * bends.size;
  const std::size_t before = bends.jump > 0 ? bends.jump + 1 : size;
  const Term at_zero = normal(variance)(0);
  double value = 0;
  for (std::size_t k = 2; k < size; ++k) {
    if (k == before || k == before + 1) continue;
    value += at_zero.value + at_zero.curvature * point[k] * point[k] / 2;
    if (surface == nullptr) continue;
    surface->gradient[k] += at_zero.curvature * point[k];
    surface->at(k, k) += at_zero.curvature;
  }
  if (bends.jump == 0) return value;
  // The bends into and out of a jump nearly cancel.
  const double half = std::sqrt(0.5);
  const double added = jump_variance(model_.layout.knots, bends.jump) / 2;
  return value +
         add_term({{before, half}, {before + 1, half}}, point, surface,
                  normal(variance)) +
         add_term({{before, half}, {before + 1, -half}}, point, surface,
                  normal(variance + added));
}

double Density::slope_prior(const Numbers& point, Surface* surface) const {
  const double shape = model_.shape;
  const auto held = [shape](double slope) {
    const double precision = std::pow(kHeldSpread * shape, -2);
    const double gap = slope - shape;
    return Term{-precision * gap * gap / 2, -precision * gap, -precision};
  };
  // A spline's slope can be negative, so the logarithm levels off near 0.
  const double knee = shape / (model_.family == Family::spline ? 4 : 20);
  const auto tilted = [knee, tilt = model_.tilt](double slope) {
    const double x = std::max(slope / knee, 0.0);
    const double sum = 1 + x * x * x * x;
    const double square = x * x / (knee * knee * sum);
    return Term{-tilt * std::log(sum) / 4, -tilt * square * x * knee,
                tilt * square * (1 - 4 / sum)};
  };
  const auto barred = [shape](double slope) {
    const double height = kBarrier * shape / slope;
    return Term{-height, height / slope, -2 * height / (slope * slope)};
  };
  if (model_.holds_shape) return add_term(overall_, point, surface, held);
  return add_term(overall_, point, surface, tilted) +
         (earliest_.empty() ? 0 : add_term(earliest_, point, surface, barred));
}

double Density::posterior(const Numbers& point, const Bends& bends,
                          Surface* surface) {
  double value = likelihood(point, surface);
  if (value == -kInfinity) return value;
  value += bend_prior(point, bends, surface) + slope_prior(point, surface);
  if (!std::isfinite(value)) value = -kInfinity;
  if (surface != nullptr) surface->value = value;
  return value;
}

}  // namespace agetest
