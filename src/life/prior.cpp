#include "life/prior.h"

#include <algorithm>
#include <cmath>

namespace agetest {
namespace {

// A known shape gets a normal prior with this standard deviation, in ratio.
constexpr double kHeldSpread = 1e-7;

// The line. Its level is normal, about that of a Weibull fit. A flat prior
// would let the early mode take all the failures. The slope is normal too, with
// a standard deviation of so many times its mean. A Weibull's shape times the
// spread of its failures is 1.1 to 1.6, unless covariates spread them more.
constexpr double kLevelDeviation = 5;
constexpr double kSlopeMean = 1.4;
constexpr double kSlopeDeviation = 2;

// The wandering slope. A roughness is the standard deviation of its change over
// about one spread, in the same unit. Each is so many times the one before.
// Their chances fall off as the power 1 below the typical one, and -4 above
// it.
constexpr double kLeastRoughness = 0.06;
constexpr double kRoughening = 1.8;
constexpr double kTypicalRoughness = 3.5;
// Outside the inner knots, the variance of the change is this share.
constexpr double kOutsideVariance = 0.4;

// The jumps. Each has these odds of being made among the inner knots, and
// these in each segment outside them. Its size, in log hazard, has a t law with
// four degrees of freedom. That leans towards a fall, as when weak units run
// out.
constexpr double kJumpOdds = 0.3;
constexpr double kOutsideJumpOdds = 0.03;
constexpr double kJumpCentre = -0.5;
constexpr double kJumpScale = 1.5;
// Before the median failure, the end of a safe period has so many times those
// odds. It is a large rise, with a normal law.
constexpr double kOnsetOdds = 1.5;
constexpr double kOnsetSize = 5;
constexpr double kOnsetDeviation = 2;

// Many laws are close to a Weibull. So a curve that has no jump, and is
// smoother than this, gets so much more weight. That is about a sixth of the
// prior. Without it the advised age has more regret in validation/decisions.R.
constexpr double kPlainRoughness = 0.2;
constexpr double kPlainWeight = 12;

// The early mode exists with this chance. Its shape is uniform, and the log of
// the number of failures that it would bring is too, within these bounds and up
// to this share of those seen.
constexpr double kEarlyChance = 0.9;
constexpr double kLeastEarlyShape = 0.5;
constexpr double kMostEarlyShape = 1.2;
constexpr double kLeastEarlyFailures = 0.5;
constexpr double kMostEarlyFailures = 120;
constexpr double kMostEarlyShare = 0.9;

// Before the first knot the slope is at least this share of the typical one. At
// 0, any number of failures could have come at birth.
constexpr double kLeastEarlySlope = 0.8;

// Past the data, a slope that has strayed returns towards the typical one, at
// this rate for each unit of hazard that passes. So a hazard that is dying away
// may go on dying, but one that is high does not stop short of the last units.
constexpr double kRecovery = 5;

// What a rough curve would gain by escaping the power of the shape, which sees
// only the overall slope. A jump counts as infinitely rough.
double escape_from_power(const Model& model, double roughness) {
  return std::pow(model.shape_power, 2) /
         (model.support.failures + 20 / (roughness * roughness));
}

}  // namespace

// For a named law, `matching` makes the intervals exact for complete samples,
// and nearly so when few units fail. It fades with late entry and with failures
// found at a first inspection, where a slope of 0 would fit.
double shape_power(const Support& support, double crowding) {
  const double matching = support.share_watched *
                          (1 + support.failures / support.units) *
                          support.bounded_failures / support.failures;
  return std::max(std::min(matching, support.bounded_failures / 2), crowding);
}

// A power of 1 makes a Weibull's shape exact for systems watched from new.
double repaired_shape_power(const Support& support) {
  return support.start == 0 ? std::min(1.0, support.failures / 2) : 0;
}

Term shape_prior(const Model& model, double slope) {
  if (model.holds_shape) {
    const double precision = std::pow(kHeldSpread * model.shape, -2);
    const double gap = slope - model.shape;
    return {-precision * gap * gap / 2, -precision * gap, -precision};
  }
  // A spline's slope can be negative, so the logarithm levels off near 0.
  const double knee = model.shape / (model.family == Family::spline ? 4 : 20);
  const double power = model.shape_power;
  const double x = std::max(slope / knee, 0.0);
  const double sum = 1 + x * x * x * x;
  const double square = x * x / (knee * knee * sum);
  return {-power * std::log(sum) / 4, -power * square * x * knee,
          power * square * (1 - 4 / sum)};
}

// It is flat in the log of the share that can fail, but for a factor: the part
// of those that has failed by the last age. Short data fit all long lives
// alike, and without it those would outweigh the rest. validation/cured_share.R
// shows that.
double cure_prior(const Model& model, const Numbers& point) {
  if (!(point[1] > 0)) return -kInfinity;
  const LawAt law(law_of(model.family), point[0], point[1]);
  const double hazard =
      law.cumulative(std::log(model.support.last) - model.layout.knots[0]);
  return hazard > 0 ? std::log(-std::expm1(-hazard)) : -kInfinity;
}

double least_early_slope(const Model& model) {
  return kLeastEarlySlope * model.shape;
}

SplinePrior::SplinePrior(const Model& model)
    : model_(model),
      knots_(model.layout.all_knots()),
      line_{model.level,
            std::max(kSlopeMean / model.layout.spread, model.shape)} {
  const double spread = model.layout.spread;
  const std::size_t first = model.layout.first_inner;
  const std::size_t last = model.layout.last_inner;
  const auto inner = static_cast<double>(last - first);
  // The variance of the slope's change goes by a segment's length. Among the
  // failures that is mostly its share of the knots, since the hazard can do
  // more where many fail. Outside them, its width counts for more.
  Numbers lengths;
  for (std::size_t k = 0; k + 1 < knots_.size(); ++k) {
    const bool is_inner = k >= first && k < last;
    const double share = 3 / inner;
    const double width = (knots_[k + 1] - knots_[k]) / spread / share;
    lengths.push_back(share * (is_inner ? std::pow(width, 0.2)
                                        : kOutsideVariance * std::sqrt(width)));
    jump_odds_.push_back(is_inner ? kJumpOdds / inner : kOutsideJumpOdds);
  }
  later_jump_odds_ =
      kOutsideJumpOdds * static_cast<double>(model.layout.later.size());
  jump_odds_.resize(model.baseline_size() - 1);
  for (double& odds : jump_odds_) {
    odds *=
        std::exp(-escape_from_power(model, kInfinity)) / (1 + later_jump_odds_);
  }
  for (std::size_t step = 0; step < kRoughnesses; ++step) {
    const double roughness = kLeastRoughness * std::pow(kRoughening, step);
    const double ratio = roughness / kTypicalRoughness;
    const auto changes = static_cast<double>(model.baseline_size() - 2);
    constants_[step] = std::log(ratio) - 2.5 * std::log1p(ratio * ratio) -
                       escape_from_power(model, roughness) -
                       changes * std::log(roughness);
    without_jumps_[step] = std::log1p(
        kPlainWeight / (1 + std::pow(roughness / kPlainRoughness, 2)));
    Numbers& precisions = precisions_[step];
    precisions = {std::pow(kLevelDeviation, -2),
                  std::pow(kSlopeDeviation * mean(1), -2)};
    for (std::size_t k = 2; k < knots_.size(); ++k) {
      precisions.push_back(std::pow(spread / roughness, 2) * 2 /
                           (lengths[k - 2] + lengths[k - 1]));
    }
  }
}

double SplinePrior::log_density(const Numbers& point, std::size_t roughness,
                                bool has_jumps,
                                Derivatives* derivatives) const {
  const Numbers& precisions = precisions_[roughness];
  double value =
      constants_[roughness] + (has_jumps ? 0 : without_jumps_[roughness]);
  for (std::size_t k = 0; k < model_.layout.knots.size(); ++k) {
    const double gap = point[k] - mean(k);
    value -= precisions[k] * gap * gap / 2;
    if (derivatives == nullptr) continue;
    derivatives->gradient[k] -= precisions[k] * gap;
    if (derivatives->has_hessian) derivatives->at(k, k) -= precisions[k];
  }
  return value;
}

double SplinePrior::log_density(const Jump& jump) const {
  const std::size_t segment = segment_of(model_.layout.knots, jump.log_age);
  const double x = (jump.size - kJumpCentre) / kJumpScale;
  const double y = (jump.size - kOnsetSize) / kOnsetDeviation;
  const double onset = jump.log_age < model_.layout.centre ? kOnsetOdds : 0;
  return std::log(
      jump_odds_[segment] *
      (0.375 / kJumpScale * std::pow(1 + x * x / 4, -2.5) +
       onset * std::exp(-y * y / 2) / kOnsetDeviation / std::sqrt(kFullTurn)));
}

double SplinePrior::jump_variance() { return 2 * kJumpScale * kJumpScale; }

EarlyMode SplinePrior::early_mode(const std::array<double, 2>& uniforms) const {
  const double rarity = uniforms[0] / kEarlyChance;
  const double most =
      std::min(kMostEarlyFailures, kMostEarlyShare * model_.support.failures);
  const double failures = most * std::pow(kLeastEarlyFailures / most, rarity);
  const double hazard_of_one = model_.typical_hazard / model_.support.failures;
  return {rarity < 1 ? failures * hazard_of_one : 0,
          kLeastEarlyShape + (kMostEarlyShape - kLeastEarlyShape) * uniforms[1],
          model_.layout.centre};
}

void SplinePrior::continue_spline(std::size_t roughness, Deviates& deviates,
                                  Numbers& rates, Jumps& jumps) const {
  const auto later = static_cast<double>(model_.layout.later.size());
  for (Jump& jump : jumps) {
    const double share = deviates.uniform() * (1 + 1 / later_jump_odds_);
    if (jump.size != 0 || share >= 1) continue;
    const double place = static_cast<double>(rates.size() - 1) + share * later;
    const double normal = deviates.normal();
    const double square = deviates.exponential() / 2;
    jump = {log_age_of(knots_, place),
            kJumpCentre + kJumpScale * normal /
                              std::sqrt(square + deviates.exponential() / 2)};
  }
  // A slope above 1 would be wear-out, which the prior must not invent.
  const double least = std::min(model_.shape / 2, 1.0);
  std::size_t k = rates.size() - 1;
  double slope = (rates[k] - rates[k - 1]) / (knots_[k] - knots_[k - 1]);
  double hazard = 0;
  for (; k + 1 < knots_.size(); ++k) {
    slope += deviates.normal() / std::sqrt(precisions_[roughness][k + 1]);
    slope += (std::clamp(slope, least, model_.shape) - slope) *
             (1 - std::exp(-kRecovery * hazard));
    const double width = knots_[k + 1] - knots_[k];
    rates.push_back(rates[k] + slope * width);
    double log_rate = rates[k];
    for (const Jump& jump : jumps) {
      if (jump.log_age < knots_[k]) log_rate += jump.size;
    }
    // Repaired systems never run out.
    if (!model_.is_repaired) hazard = hazard_over(log_rate, slope, width);
  }
}

}  // namespace agetest
