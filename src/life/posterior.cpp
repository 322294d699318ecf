#include "life/posterior.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "life/laplace.h"
#include "life/maximum.h"
#include "life/merged_rows.h"
#include "observations/merge.h"

namespace agetest {
namespace {

// A standard error on the log hazard that no finite estimate has.
constexpr double kFlat = 300;
// A difference in log weight that makes a roughness negligible.
constexpr double kNegligible = 7;

// On the way to infinity, Newton's method halts where all is flat. `spread` is
// that of the log ages.
void check_finite(const Model& model, const Normal& fit, double spread) {
  const std::size_t size = fit.mode.size();
  const auto is_unbounded = [&](std::size_t k, double unit) {
    return !(std::sqrt(fit.covariance[k * size + k]) * unit < kFlat);
  };
  for (std::size_t k = model.baseline_size(); k < size; ++k) {
    // With numerical derivatives it halts sooner.
    if (is_unbounded(k, model.action == Action::level ? 1 : 10))
      throw NoFit{"infinite_effect"};
  }
  if (is_unbounded(0, 1) || (!model.holds_shape && is_unbounded(1, spread))) {
    throw NoFit{"infinite_shape"};
  }
}

Maximum checked_maximum(Model& model, const MergedRows& data, bool is_rough,
                        const Cancellation& cancellation) {
  Maximum best = maximise_likelihood(model, data, is_rough, cancellation);
  model.shape = best.point[1];
  // Numerical derivatives give out on the way to a slope of 0.
  if (model.shape < kLeastShape * (best.converged ? 1 : 100)) {
    throw NoFit{"zero_shape"};
  }
  if (model.shape > kMostShape) throw NoFit{"infinite_shape"};
  // No cure lies on the boundary, which halves the chi-squared p-value.
  model.cure_p_value = std::erfc(std::sqrt(best.gain_from_cure)) / 2;
  return best;
}

void fit_named(const MergedRows& data, const Cancellation& cancellation,
               FittedModel& fitted) {
  Model& model = fitted.model;
  Maximum best = checked_maximum(model, data, false, cancellation);
  fitted.estimate = laplace(best.point, best.derivatives);
  fitted.log_likelihood = best.derivatives.value;
  // The data may say nothing of a cured share, and yet give a curve.
  if (model.has_cure) best.derivatives.hold(kCure);
  check_finite(model, laplace(best.point, best.derivatives),
               std::min(1 / model.shape, 1.0));
  if (!best.converged) throw NoFit{"no_convergence"};

  const Model guide = guide_for(model);
  Density density(guide, data);
  model.approximation = approximate(density, {}, best.point, cancellation);
  merge_for_draws(data, density, cancellation, model);
}

// The spline as a Weibull law. The prior bounds only the departures from that,
// so if this has no finite estimate then no spline has.
Numbers fit_straight(const Model& model, const MergedRows& data,
                     Density& density, const Cancellation& cancellation) {
  const Numbers& knots = model.layout.knots;
  const double spread = model.layout.spread;
  const double range = std::log(model.support.last / model.support.first);
  NamedHazard weibull(data.covariates);
  weibull.prepare(data.rows, Family::weibull, knots[knots.size() / 2]);
  Numbers point = weibull.starting_point(std::min(1 / spread, 10 / range));
  point[0] += std::log(point[1]);
  point.insert(point.begin() + 2, knots.size() - 2, 0.0);
  Newton newton(cancellation);
  const bool has_converged = newton.maximise(
      [&](const Numbers& at, Derivatives& derivatives) {
        density.likelihood(at, {}, &derivatives);
        for (std::size_t k = 2; k < knots.size(); ++k) derivatives.hold(k);
      },
      point);
  if (model.support.start == 0 && point[1] * range < 1e-2) {
    throw NoFit{"zero_shape"};
  }
  check_finite(model, laplace(point, newton.derivatives()), spread);
  if (!has_converged) throw NoFit{"no_convergence"};
  return point;
}

// Goes from stiff to rough, each fit starting from the one before.
std::vector<Normal> fit_roughnesses(Density& density, Numbers point,
                                    const Cancellation& cancellation) {
  std::vector<Normal> fits;
  double best = -kInfinity;
  Features features;
  for (; features.roughness < SplinePrior::kRoughnesses; ++features.roughness) {
    fits.push_back(approximate(density, features, point, cancellation));
    point = fits.back().mode;
    best = std::max(best, fits.back().log_area);
    if (fits.back().log_area < best - kNegligible) break;
  }
  return fits;
}

std::size_t likeliest(const std::vector<Normal>& fits) {
  return static_cast<std::size_t>(
      std::max_element(fits.begin(), fits.end(),
                       [](const Normal& a, const Normal& b) {
                         return a.log_area < b.log_area;
                       }) -
      fits.begin());
}

// The mean and covariance of the last `terms` parameters, in the mixture.
Normal mix_effects(const std::vector<Normal>& fits, std::size_t terms) {
  const Normal& best = fits[likeliest(fits)];
  const std::size_t size = best.mode.size();
  const std::size_t first = size - terms;
  double total = 0;
  for (const Normal& fit : fits)
    total += std::exp(fit.log_area - best.log_area);
  const auto weight_of = [&](const Normal& fit) {
    return std::exp(fit.log_area - best.log_area) / total;
  };
  Normal mixed{Numbers(terms), Numbers(terms * terms)};
  for (const Normal& fit : fits) {
    add_multiple(weight_of(fit), fit.mode.data() + first, terms,
                 mixed.mode.data());
  }
  for (const Normal& fit : fits) {
    for (std::size_t i = 0; i < terms; ++i) {
      for (std::size_t j = 0; j < terms; ++j) {
        mixed.covariance[i * terms + j] +=
            weight_of(fit) * (fit.covariance[(first + i) * size + first + j] +
                              (fit.mode[first + i] - mixed.mode[i]) *
                                  (fit.mode[first + j] - mixed.mode[j]));
      }
    }
  }
  return mixed;
}

void fit_spline(MergedRows& data, const Cancellation& cancellation,
                FittedModel& fitted) {
  Model& model = fitted.model;
  Layout& layout = model.layout = lay_out(data.rows, model.support);
  if (!model.is_repaired) widen_ties(data.rows);
  cover_rows(data.rows, layout);
  if (data.rows.size() > std::max(kManyRows, 4 * data.covariates.patterns)) {
    data.rows = merge_rows(data.rows,
                           split_evenly(layout.knots, layout.cells_per_segment),
                           cancellation);
  }
  // Until the shape is known, the early slope may be next to nothing.
  model.shape = 0.02 / (layout.knots.back() - layout.knots.front());
  Density whole(model, data);
  const Numbers straight = fit_straight(model, data, whole, cancellation);
  model.shape = std::max(straight[1], 0.5 / layout.spread);
  model.level = straight[0];
  const double distance = layout.centre - layout.knots[layout.knots.size() / 2];
  model.typical_hazard =
      std::exp(straight[0] + straight[1] * distance) / model.shape;

  // The rows are merged at a curve that is rough enough to be near any other.
  if (needs_merging(data)) {
    Features middling;
    middling.roughness = SplinePrior::kRoughnesses / 2;
    model.approximation = approximate(whole, middling, straight, cancellation);
  }
  merge_for_draws(data, whole, cancellation, model);

  Density merged(model, model.data);
  const std::vector<Normal> fits =
      fit_roughnesses(merged, straight, cancellation);
  model.roughness = likeliest(fits);
  model.approximation = fits[model.roughness];
  fitted.estimate = mix_effects(fits, data.covariates.terms);
}

Action action_for(const MergedRows& data, const ModelRequest& request) {
  if (request.family == Family::spline) return Action::level;
  // An index's level scales time. The Weibull's multiplies the hazard as well.
  const bool level_serves = request.scales_time || data.covariates.terms == 0 ||
                            request.family == Family::weibull;
  if (law_of(request.family).index_at != nullptr && level_serves &&
      !request.has_cure && data.history.since.empty()) {
    return Action::level;
  }
  return request.scales_time ? Action::time : Action::hazard;
}

Model new_model(const MergedRows& data, const ModelRequest& request) {
  Model model;
  model.family = request.family;
  model.action = action_for(data, request);
  model.has_cure = request.has_cure;
  model.is_repaired = !std::isnan(request.variance);
  if (model.is_repaired) model.variance = request.variance;
  model.holds_shape = !std::isnan(request.shape);
  if (model.holds_shape) model.shape = request.shape;
  model.support = support_of(data.rows);
  if (model.support.failures == 0) return model;
  // Covariates can tell a shape from ages that alone could not, but the spline
  // would have nowhere to put its knots.
  const bool needs_ages = model.family == Family::spline ||
                          (!model.holds_shape && data.covariates.terms == 0);
  if (needs_ages && model.support.has_one_age) throw NoFit{"one_age"};
  if (is_named(model.family)) model.layout.knots = {central_log_age(data.rows)};
  return model;
}

}  // namespace

FittedModel fit_roughly(const MergedRows& data, const ModelRequest& request,
                        const Cancellation& cancellation) {
  FittedModel fitted{new_model(data, request), {}};
  const Maximum best = checked_maximum(fitted.model, data, true, cancellation);
  if (!best.converged) throw NoFit{"no_convergence"};
  fitted.estimate.mode = best.point;
  fitted.log_likelihood = best.derivatives.value;
  return fitted;
}

FittedModel fit_model(MergedRows data, const ModelRequest& request,
                      const Cancellation& cancellation) {
  FittedModel fitted{new_model(data, request), {}};
  Model& model = fitted.model;
  if (model.support.failures == 0) {
    model.layout.knots = {std::log(model.support.last)};
    return fitted;
  }
  // Coefficients that act on time bring the power that they need with them.
  model.shape_power =
      model.is_repaired
          ? repaired_shape_power(model.support)
          : shape_power(model.support,
                        model.action == Action::time ? 0 : request.crowding);
  if (model.family == Family::spline) {
    fit_spline(data, cancellation, fitted);
  } else {
    fit_named(data, cancellation, fitted);
  }
  return fitted;
}

}  // namespace agetest
