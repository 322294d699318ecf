#include "fit/general.h"

#include <algorithm>
#include <cmath>

namespace agetest {
namespace {

constexpr std::size_t kEffect = 3;

// Central differences with this step leave about seven digits in the first two
// derivatives.
constexpr double kStep = 2e-4;

// The odds of having failed are cut off here, so that their square is finite.
constexpr double kMostLogOdds = 300;

}  // namespace

void GeneralHazard::Jet::add(const Jet& other, double weight) {
  value += weight * other.value;
  for (std::size_t i = 0; i < first.size(); ++i) {
    first[i] += weight * other.first[i];
    for (std::size_t j = 0; j <= i; ++j) {
      second[i][j] += weight * other.second[i][j];
    }
  }
}

GeneralHazard::GeneralHazard(const Rows& rows, const Covariates& covariates,
                             const History& history, Family family,
                             double centre, Action action, bool has_cure)
    : law_(law_of(family)),
      covariates_(covariates),
      exposure_(covariates, history, centre),
      centre_(centre),
      action_(action),
      baseline_size_(has_cure ? 3 : 2) {
  read(rows, centre);
}

// `effect` is the effective place if the covariates act on time, and otherwise
// their predictor.
template <bool kIsCumulative>
double GeneralHazard::value_of(const LawAt& law, double place,
                               double effect) const {
  const bool scales_time = action_ == Action::time;
  const double at = scales_time ? effect : place;
  if (!kIsCumulative) return law.log_rate(at) - at;
  return law.cumulative(at) *
         (scales_time || effect == 0 ? 1 : std::exp(effect));
}

template <bool kIsCumulative>
GeneralHazard::Jet GeneralHazard::jet_of(double place,
                                         std::size_t pattern) const {
  const double effect = action_ == Action::time
                            ? exposure_.effective_place(place, pattern)
                            : exposure_.predictor(pattern);
  Jet jet;
  jet.value = value_of<kIsCumulative>(laws_[1][1], place, effect);
  if (derivatives_ == nullptr) return jet;

  const double slope = laws_[1][1].shape().slope;
  const std::array<double, 4> steps{
      kStep, kStep * slope, 0,
      action_ == Action::time ? kStep / std::max(slope, 1.0) : kStep};
  // The change from a step in the variables i and j, which may be the same.
  const auto change = [&](std::size_t i, std::size_t j, int sign) {
    const auto moves = [&](std::size_t k) {
      return i == k || j == k ? sign : 0;
    };
    return value_of<kIsCumulative>(laws_[1 + moves(0)][1 + moves(1)], place,
                                   effect + moves(kEffect) * steps[kEffect]) -
           jet.value;
  };
  std::array<double, 4> second_differences{};
  for (std::size_t i = 0; i < (covariates_.terms > 0 ? 4 : 2); ++i) {
    if (i == kCure) continue;
    const double above = change(i, i, 1);
    const double below = change(i, i, -1);
    second_differences[i] = above + below;
    jet.first[i] = (above - below) / (2 * steps[i]);
    jet.second[i][i] = second_differences[i] / (steps[i] * steps[i]);
    for (std::size_t j = 0; j < std::min(i, kCure); ++j) {
      jet.second[i][j] = (change(i, j, 1) + change(i, j, -1) -
                          second_differences[i] - second_differences[j]) /
                         (2 * steps[i] * steps[j]);
    }
  }
  return jet;
}

// The chain rule, through with_cured_share().
GeneralHazard::Jet GeneralHazard::with_cure(const Jet& hazard) const {
  Jet jet;
  jet.value = with_cured_share(hazard.value, log_share_);
  if (derivatives_ == nullptr) return jet;
  // The share of the survivors that can still fail.
  const double liable = std::exp(log_share_ + (jet.value - hazard.value));
  const double odds = std::expm1(std::min(jet.value, kMostLogOdds));
  for (std::size_t i = 0; i < jet.first.size(); ++i) {
    const double slope = liable * hazard.first[i];
    jet.first[i] = slope;
    for (std::size_t j = 0; j <= i; ++j) {
      jet.second[i][j] +=
          liable * hazard.second[i][j] - slope * (1 - liable) * hazard.first[j];
    }
    jet.second[std::max(i, kCure)][std::min(i, kCure)] += slope * (1 + odds);
  }
  jet.first[kCure] = odds;
  jet.second[kCure][kCure] = odds * (1 + odds);
  return jet;
}

double GeneralHazard::cumulative(double place, std::size_t pattern,
                                 Jet& jet) const {
  if (place == -kInfinity) return 0;
  jet = jet_of<true>(place, pattern);
  if (baseline_size_ > kCure) jet = with_cure(jet);
  return jet.value;
}

void GeneralHazard::add_jet(const Jet& jet, double place, std::size_t pattern,
                            double weight) {
  if (place == -kInfinity) return;
  Derivatives& derivatives = *derivatives_;
  for (std::size_t i = 0; i < baseline_size_; ++i) {
    derivatives.gradient[i] += weight * jet.first[i];
    for (std::size_t j = 0; j <= i; ++j) {
      derivatives.at(i, j) += weight * jet.second[i][j];
    }
  }
  exposure_.gradient(place, pattern, mean_);
  for (std::size_t term = 0; term < mean_.size(); ++term) {
    const std::size_t i = baseline_size_ + term;
    const double own = weight * mean_[term];
    derivatives.gradient[i] += own * jet.first[kEffect];
    for (std::size_t j = 0; j <= i; ++j) {
      derivatives.at(i, j) +=
          own * (j < baseline_size_ ? jet.second[kEffect][j]
                                    : jet.second[kEffect][kEffect] *
                                          mean_[j - baseline_size_]);
    }
  }
  exposure_.add_hessian(place, pattern, mean_, weight * jet.first[kEffect],
                        derivatives);
}

// Returns the log hazard of an exact failure.
double GeneralHazard::add_failure(const Stretch<double>& failure) {
  Jet jet = jet_of<false>(failure.to, failure.pattern);
  if (baseline_size_ > kCure) {
    const Jet hazard = jet_of<true>(failure.to, failure.pattern);
    Jet log_liable = with_cure(hazard);
    log_liable.add(hazard, -1);
    log_liable.value += log_share_;
    log_liable.first[kCure] += 1;
    jet.add(log_liable, 1);
  }
  if (derivatives_ != nullptr) {
    add_jet(jet, failure.to, failure.pattern, failure.count);
    const double* z = covariates_.of(failure.pattern);
    for (std::size_t term = 0; term < covariates_.terms; ++term) {
      derivatives_->gradient[baseline_size_ + term] += failure.count * z[term];
    }
  }
  return jet.value + exposure_.predictor(failure.pattern) - centre_;
}

double GeneralHazard::move_to(const std::vector<double>& point,
                              Derivatives* derivatives) {
  log_share_ = baseline_size_ > kCure ? point[kCure] : 0;
  if (!(point[1] > 0) || log_share_ > 0) return -kInfinity;
  derivatives_ = derivatives;
  const int reach = derivatives != nullptr ? 1 : 0;
  for (int i = -reach; i <= reach; ++i) {
    for (int j = -reach; j <= reach; ++j) {
      laws_[1 + i][1 + j] = {law_, point[0] + i * kStep,
                             point[1] * (1 + j * kStep)};
    }
  }
  exposure_.move_to(point, derivatives != nullptr);
  double value = 0;
  for (const auto& failure : exact) {
    value += failure.count * add_failure(failure);
  }
  return value;
}

GeneralHazard::Local GeneralHazard::at(const Stretch<double>& stretch) {
  return {stretch, cumulative(stretch.to, stretch.pattern, to_) -
                       cumulative(stretch.from, stretch.pattern, from_)};
}

void GeneralHazard::add(const Local& local, double weight) {
  add_jet(to_, local.stretch.to, local.stretch.pattern, weight);
  add_jet(from_, local.stretch.from, local.stretch.pattern, -weight);
}

void GeneralHazard::gradient(const Local& local, Partials& partials) {
  partials.clear();
  for (std::size_t i = 0; i < baseline_size_ + covariates_.terms; ++i) {
    partials.push_back({i, 0});
  }
  const auto add_end = [&](const Jet& jet, double place, double sign) {
    if (place == -kInfinity) return;
    exposure_.gradient(place, local.stretch.pattern, mean_);
    for (Partial& partial : partials) {
      const std::size_t i = partial.parameter;
      partial.value +=
          sign * (i < baseline_size_
                      ? jet.first[i]
                      : jet.first[kEffect] * mean_[i - baseline_size_]);
    }
  };
  add_end(to_, local.stretch.to, 1);
  add_end(from_, local.stretch.from, -1);
}

}  // namespace agetest
