#include "life/posterior.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "life/density.h"
#include "life/digest.h"
#include "observations/merge.h"

namespace agetest {
namespace {

// The *roughness* is the standard deviation of the slope's whole change, over
// the typical slope. validation/decisions.R and stress.R measure these choices.
constexpr int kRoughnesses = 20;
constexpr double kLeastRoughness = 0.02;
constexpr double kRoughening = 1.7;
constexpr double kMedianRoughness = 2;
constexpr double kWildRoughness = 10;
// A difference in log weight that makes a component negligible.
constexpr double kNegligible = 7;
// A standard error on the log hazard that no finite estimate has.
constexpr double kFlat = 300;
// More rows than this are merged before a spline is fitted.
constexpr std::size_t kManyRows = 2000;

// As a density of the logarithm: half-Cauchy, with a lighter tail. A rough
// curve could dodge the tilt for crowding by bending where the tilt does not
// look, so it is charged what it would gain.
double log_prior_of(double roughness, double crowding, double failures) {
  const double ratio = roughness / kMedianRoughness;
  const double freedom = 0.1 * roughness * roughness;
  return std::log(ratio / (1 + ratio * ratio)) - roughness / kWildRoughness -
         crowding * crowding * freedom / (2 + freedom * failures);
}

// The normal law that fits a surface at its `mode`. Its weight is the log of
// the area under the surface's exponential.
Component laplace(const Numbers& mode, const Surface& surface) {
  Cholesky cholesky;
  if (!std::isfinite(surface.value) || !cholesky.factor(surface)) {
    throw NoFit{"no_convergence"};
  }
  Component component{surface.value, 0, 0, mode, {}};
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

// For a named law, this power of the slope makes the intervals exact for
// complete samples, and nearly so when few units fail. It fades with late entry
// and with failures found at a first inspection, where a slope of 0 would fit.
double matching_tilt(const Support& support) {
  const double tilt = support.share_watched *
                      (1 + support.failures / support.units) *
                      support.bounded_failures / support.failures;
  return std::min(tilt, support.bounded_failures / 2);
}

class ModelFitter {
 public:
  ModelFitter(const Rows& rows, const Covariates& covariates,
              const ModelRequest& request, const Cancellation& cancellation)
      : rows_(rows),
        covariates_(covariates),
        request_(request),
        cancellation_(cancellation),
        newton_(cancellation) {}

  void fit_named(FittedModel& fitted) {
    Model& model = fitted.model;
    NamedFitter fitter(covariates_, cancellation_);
    fitter.prepare(rows_, model.family);
    Fit fit;
    fitter.fit(model.holds_shape ? request_.shape : 1, model.holds_shape, fit);
    model.layout.knots = {central_log_age(rows_)};
    model.shape = fit.point[1];
    if (model.shape < kLeastShape) throw NoFit{"zero_shape"};
    if (model.shape > kMostShape) throw NoFit{"infinite_shape"};
    fitted.maximum = laplace(fit.point, fitter.surface());
    fitted.log_likelihood = fit.log_likelihood;
    check_finite(model, fitted.maximum, std::min(1 / model.shape, 1.0));
    if (!fit.converged) throw NoFit{"no_convergence"};

    model.tilt = std::max(matching_tilt(model.support), request_.crowding);
    Density density(model, rows_, covariates_);
    model.components = {climb(density, fit.point, 0)};
    model.components[0].weight = 1;
    model.digest = digest(model, density, rows_, covariates_, cancellation_);
  }

  void fit_spline(Model& model) {
    model.layout = lay_out(rows_, model.support);
    const bool merges =
        rows_.size() > kManyRows && 4 * covariates_.patterns < rows_.size();
    const Rows merged =
        merges ? merge_rows(rows_,
                            cell_edges(rows_, model.layout, kCellsPerSegment),
                            cancellation_)
               : Rows{};
    const Rows& rows = merges ? merged : rows_;
    Density density(model, rows, covariates_);
    const Numbers straight = fit_straight(model, density, rows);
    model.shape = std::max(straight[1], 0.5 / model.layout.spread);
    model.tilt = request_.crowding;
    model.components = roughen(model, density, straight);
    model.digest = digest(model, density, rows, covariates_, cancellation_);
  }

 private:
  // The sampler corrects a mode that is a little off, so any will do.
  Component climb(Density& density, Numbers point, double bend) {
    newton_.maximise(
        [&](const Numbers& at, Surface& surface) {
          density.posterior(at, bend, &surface);
        },
        point);
    Component component = laplace(point, newton_.surface());
    component.bend = bend;
    return component;
  }

  // The spline without bends. The prior bounds only those, so if this has no
  // finite estimate then no spline has.
  Numbers fit_straight(const Model& model, Density& density, const Rows& rows) {
    const Numbers& knots = model.layout.knots;
    const double spread = model.layout.spread;
    const double range = knots.back() - knots.front();
    NamedHazard weibull(covariates_);
    weibull.prepare(rows, Family::weibull, knots[knots.size() / 2]);
    Numbers point = weibull.starting_point(std::min(1 / spread, 10 / range));
    point[0] += std::log(point[1]);
    point.insert(point.begin() + 2, knots.size() - 2, 0.0);
    const bool has_converged = newton_.maximise(
        [&](const Numbers& at, Surface& surface) {
          density.likelihood(at, &surface);
          for (std::size_t k = 2; k < knots.size(); ++k) surface.hold(k);
        },
        point);
    if (model.support.start == 0 && point[1] * range < 1e-2) {
      throw NoFit{"zero_shape"};
    }
    check_finite(model, laplace(point, newton_.surface()), spread);
    if (!has_converged) throw NoFit{"no_convergence"};
    return point;
  }

  // Goes from stiff to rough, each fit starting from the one before.
  std::vector<Component> roughen(const Model& model, Density& density,
                                 Numbers point) {
    const auto bends =
        std::max(static_cast<double>(model.baseline_size()) - 2, 1.0);
    std::vector<Component> components;
    double best = -kInfinity;
    for (int step = 0; step < kRoughnesses; ++step) {
      const double roughness = kLeastRoughness * std::pow(kRoughening, step);
      if (step > 0 && roughness > request_.most_roughness) break;
      Component own =
          climb(density, point, roughness * model.shape / std::sqrt(bends));
      own.log_prior =
          log_prior_of(roughness, request_.crowding, model.support.failures);
      own.weight += own.log_prior;
      point = own.mode;
      best = std::max(best, own.weight);
      if (own.weight < best - kNegligible) break;
      components.push_back(std::move(own));
    }
    std::vector<Component> kept;
    double total = 0;
    for (Component& own : components) {
      if (own.weight < best - kNegligible) continue;
      total += own.weight = std::exp(own.weight - best);
      kept.push_back(std::move(own));
    }
    for (Component& own : kept) own.weight /= total;
    return kept;
  }

  const Rows& rows_;
  const Covariates& covariates_;
  const ModelRequest& request_;
  const Cancellation& cancellation_;
  Newton newton_;
};

}  // namespace

FittedModel fit_model(const Rows& rows, const Covariates& covariates,
                      const ModelRequest& request,
                      const Cancellation& cancellation) {
  FittedModel fitted;
  Model& model = fitted.model;
  model.family = request.family;
  model.holds_shape = !std::isnan(request.shape);
  model.support = support_of(rows);
  if (model.support.failures == 0) {
    model.layout.knots = {std::log(model.support.last)};
    model.shape = request.shape;
    return fitted;
  }
  // Covariates can tell a shape from ages that alone could not, but the spline
  // would have nowhere to put its knots.
  const bool needs_ages = model.family == Family::spline ||
                          (!model.holds_shape && covariates.terms == 0);
  if (needs_ages && model.support.has_one_age) throw NoFit{"one_age"};
  ModelFitter fitter(rows, covariates, request, cancellation);
  if (model.family == Family::spline) {
    fitter.fit_spline(model);
  } else {
    fitter.fit_named(fitted);
  }
  return fitted;
}

}  // namespace agetest
