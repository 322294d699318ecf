#include "life/density.h"

#include <algorithm>
#include <cmath>

namespace agetest {
namespace {

// No failure can add this much to a log likelihood. More is the rounding error
// of a huge hazard at ages when no unit was watched.
constexpr double kMostForFailure = 1000;

// The least-squares slope of the log rates, as weights on the parameters. Each
// knot counts about as its failures do, so that no single one can move it much.
Partials overall_slope(const Model& model) {
  const Numbers& knots = model.layout.knots;
  const std::size_t first = model.layout.first_inner;
  const std::size_t last = model.layout.last_inner;
  Numbers weights(knots.size());
  double total = 0;
  double mean = 0;
  for (std::size_t k = first; k <= last; ++k) {
    const double place = (static_cast<double>(k - first) + 0.5) /
                         static_cast<double>(last - first + 1);
    total += weights[k] = std::pow(place * (1 - place), 2);
    mean += weights[k] * knots[k];
  }
  double squares = 0;
  for (std::size_t k = first; k <= last; ++k) {
    weights[k] *= knots[k] - mean / total;
    squares += weights[k] * (knots[k] - mean / total);
  }
  Numbers in_changes(knots.size());
  gradient_in_changes(knots, weights.data(), in_changes.data());
  Partials partials;
  for (std::size_t k = 1; k < knots.size(); ++k) {
    partials.push_back({k, in_changes[k] / squares});
  }
  return partials;
}

// The rows as log_likelihood() takes them for systems that differ.
Rows with_watches(Rows rows) {
  for (Row& row : rows) {
    if (row.failed() || row.lower <= row.entry) continue;
    row.upper = row.lower;
    row.lower = row.entry;
  }
  return rows;
}

}  // namespace

Density::Density(const Model& model, const MergedRows& data)
    : model_(model),
      data_(data),
      named_(data.covariates),
      spline_(data.covariates),
      held_(model.has_cure ? kCure : 0) {
  const Layout& layout = model.layout;
  const Rows watched = model.variance > 0 ? with_watches(data.rows) : Rows();
  const Rows& rows = model.variance > 0 ? watched : data.rows;
  if (model.family != Family::spline) {
    if (model.action == Action::level) {
      named_.prepare(rows, model.family, layout.knots[0]);
    } else {
      general_.emplace(rows, data.covariates, data.history, model.family,
                       layout.knots[0], model.action, model.has_cure);
    }
    overall_ = {{1, 1}};
    return;
  }
  spline_.prepare(rows, layout.knots, layout.cells_per_segment,
                  1 / layout.spread, model.variance > 0);
  prior_.emplace(model);
  if (model.shape_power > 0) overall_ = overall_slope(model);
}

// Each knot takes the share of a jump that the ages nearest to it would get.
void Density::change_jumps(Features& features) const {
  const Numbers& knots = model_.layout.knots;
  Numbers rates;
  for (const Jump& jump : features.jumps) {
    if (jump.size == 0) continue;
    rates.resize(knots.size());
    const double place = place_of(knots, jump.log_age);
    for (std::size_t k = 0; k < knots.size(); ++k) {
      rates[k] += jump.size *
                  std::clamp(static_cast<double>(k) + 0.5 - place, 0.0, 1.0);
    }
  }
  features.jumps_as_spline.resize(rates.size());
  if (rates.empty()) return;
  rates_to_changes(knots, rates.data(), features.jumps_as_spline.data());
}

void Density::change_early_mode(Features& features) const {
  spline_.tabulate(prior_->early_mode(features.early), features.early_hazards);
}

double Density::add_correction(Derivatives* derivatives) {
  if (data_.gradient.empty()) return 0;
  const std::size_t size = whole_.size();
  gaps_ = whole_;
  add_multiple(-1, data_.centre.data(), size, gaps_.data());
  double value = dot(data_.gradient.data(), gaps_.data(), size);
  if (derivatives != nullptr) {
    add_multiple(1, data_.gradient.data(), size, derivatives->gradient.data());
  }
  for (std::size_t i = size - data_.hessian.size() / size; i < size; ++i) {
    const double* row = &data_.hessian[(i - model_.baseline_size()) * size];
    const double earlier = dot(row, gaps_.data(), i);
    value += gaps_[i] * (earlier + row[i] * gaps_[i] / 2);
    if (derivatives == nullptr) continue;
    add_multiple(gaps_[i], row, i + 1, derivatives->gradient.data());
    derivatives->gradient[i] += earlier;
    if (derivatives->has_hessian)
      add_multiple(1, row, i + 1, &derivatives->at(i, 0));
  }
  return value;
}

double Density::likelihood(const Numbers& point, const Features& features,
                           Derivatives* derivatives) {
  whole_ = point;
  double value = 0;
  if (model_.family == Family::spline) {
    const Numbers& knots = model_.layout.knots;
    log_rates_ = point;
    changes_to_rates(knots, point.data(), log_rates_.data());
    spline_.set_extras(features.jumps, features.early_hazards,
                       least_early_slope(model_));
    value = log_likelihood(spline_, log_rates_, derivatives, model_.variance);
    if (value > kMostForFailure * model_.support.failures) value = -kInfinity;
    if (derivatives != nullptr) derivatives_in_changes(knots, *derivatives);
    add_multiple(1, features.jumps_as_spline.data(),
                 features.jumps_as_spline.size(), whole_.data());
  } else {
    value = general_
                ? log_likelihood(*general_, point, derivatives, model_.variance)
                : log_likelihood(named_, point, derivatives, model_.variance);
  }
  value += add_correction(derivatives);
  if (derivatives != nullptr) derivatives->value = value;
  return value;
}

double Density::posterior(const Numbers& point, const Features& features,
                          Derivatives* derivatives) {
  double value = power_ * likelihood(point, features, derivatives);
  if (power_ != 1 && derivatives != nullptr) {
    for (double& own : derivatives->gradient) own *= power_;
    for (double& own : derivatives->hessian) own *= power_;
  }
  if (prior_) {
    value +=
        prior_->log_density(point, features.roughness,
                            !features.jumps_as_spline.empty(), derivatives);
  }
  if (!overall_.empty()) {
    double slope = 0;
    for (const Partial& own : overall_)
      slope += own.value * whole_[own.parameter];
    const Term term = shape_prior(model_, slope);
    value += term.value;
    if (derivatives != nullptr) {
      for (const Partial& own : overall_) {
        derivatives->gradient[own.parameter] += term.slope * own.value;
      }
      if (derivatives->has_hessian)
        add_square(overall_, term.curvature, *derivatives);
    }
  }
  if (!std::isfinite(value)) value = -kInfinity;
  if (derivatives != nullptr) derivatives->value = value;
  if (derivatives != nullptr && held_ > 0) derivatives->hold(held_);
  return value;
}

}  // namespace agetest
