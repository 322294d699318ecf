#include "life/life.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace agetest {
namespace {

// Between landmarks, about one draw in so many jumps.
constexpr std::size_t kJumpLandmarks = 24;

}  // namespace

std::size_t Baseline::piece_of(double log_age) const {
  return static_cast<std::size_t>(
      std::lower_bound(knots_.begin(), knots_.end(), log_age) - knots_.begin());
}

double Baseline::within(std::size_t piece, double log_age) const {
  const double width = log_age - knots_[piece > 0 ? piece - 1 : 0];
  if (pieces_.empty()) {
    if (log_age == -kInfinity) return 0;
    return with_cured_share(of_liable(width), log_share_);
  }
  const Piece& own = pieces_[piece];
  const double rise = own.slope * width;
  if (piece == 0)
    return std::min(std::exp(own.log_rate + rise) / own.slope, kMostHazard);
  const bool is_plain =
      std::abs(own.log_rate) < 300 && rise < 300 && std::abs(rise) > 1e-4;
  return std::min(
      own.before + (is_plain ? own.rate * quick_expm1(rise) / own.slope
                             : hazard_over(own.log_rate, own.slope, width)),
      kMostHazard);
}

double Baseline::cumulative(double log_age) const {
  return within(piece_of(log_age), log_age) + early_.cumulative(log_age);
}

double Baseline::log_rate(double log_age) const {
  if (pieces_.empty()) {
    const double width = log_age - knots_.front();
    const double own = law_.log_rate(width) + std::log(factor_);
    if (log_share_ == 0) return own;
    const double hazard = of_liable(width);
    if (hazard == kMostHazard) return -kMostHazard;
    return own + log_share_ + with_cured_share(hazard, log_share_) - hazard;
  }
  const std::size_t piece = piece_of(log_age);
  const double own =
      pieces_[piece].log_rate +
      pieces_[piece].slope * (log_age - knots_[piece > 0 ? piece - 1 : 0]);
  const double early = own < 500 ? early_.rate(log_age) : 0;
  return early > 0 ? std::log(std::exp(own) + early) : own;
}

void Baseline::add_cumulative(const Numbers& log_ages, Numbers& sums) const {
  std::size_t piece = 0;
  for (std::size_t i = 0; i < log_ages.size(); ++i) {
    while (piece < knots_.size() && knots_[piece] < log_ages[i]) ++piece;
    const bool is_knot = !pieces_.empty() && piece < knots_.size() &&
                         knots_[piece] == log_ages[i];
    sums[i] += is_knot ? pieces_[piece + 1].before : within(piece, log_ages[i]);
    sums[i] += early_.cumulative(log_ages[i]);
  }
}

void Baseline::add_rates(const Numbers& log_ages, Numbers& sums) const {
  std::size_t piece = 0;
  for (std::size_t i = 0; i < log_ages.size(); ++i) {
    while (piece < knots_.size() && knots_[piece] < log_ages[i]) ++piece;
    const bool is_knot = piece < knots_.size() && knots_[piece] == log_ages[i];
    sums[i] += is_knot ? pieces_[piece + 1].rate + early_.rate(log_ages[i])
                       : std::exp(log_rate(log_ages[i]));
  }
}

// The last segment's slope goes on for ever.
void Baseline::set_spline(const Numbers& knots, const double* log_rates,
                          double effect, double least_slope) {
  const auto slope_of = [&](std::size_t k) {
    return (log_rates[k + 1] - log_rates[k]) / (knots[k + 1] - knots[k]);
  };
  const auto add_piece = [this](double start, double log_rate, double slope) {
    knots_.push_back(start);
    pieces_.push_back({within(pieces_.size() - 1, start), log_rate, slope});
  };
  knots_.clear();
  pieces_.assign(
      1, {0, effect + log_rates[0], std::max(slope_of(0), least_slope)});
  auto jump = jumps_.begin();
  for (std::size_t k = 0; k + 1 < knots.size(); ++k) {
    const double slope = slope_of(k);
    add_piece(knots[k], effect + log_rates[k], slope);
    for (; jump != jumps_.end() && jump->log_age < knots[k + 1]; ++jump) {
      effect += jump->size;
      add_piece(jump->log_age,
                effect + log_rates[k] + slope * (jump->log_age - knots[k]),
                slope);
    }
  }
}

double Life::cumulative(double log_age) const {
  double sum = 0;
  for (const Baseline& mode : modes) sum += mode.cumulative(log_age);
  return sum;
}

double Life::log_rate(double log_age) const {
  double sum = modes[0].log_rate(log_age);
  for (std::size_t m = 1; m < modes.size(); ++m) {
    const double own = modes[m].log_rate(log_age);
    sum = std::max(sum, own) + std::log1p(std::exp(-std::abs(sum - own)));
  }
  return sum;
}

void Life::cumulative(const Numbers& log_ages, Numbers& hazards) const {
  hazards.assign(log_ages.size(), 0);
  for (const Baseline& mode : modes) mode.add_cumulative(log_ages, hazards);
}

// Newton's method on the log of the hazard, within a shrinking bracket.
double Life::log_age_at(double hazard, double near) const {
  constexpr double kFarthest = 2000;
  if (cumulative(kFarthest) < hazard) return kInfinity;
  double below = -kFarthest;
  double above = kFarthest;
  double at = near;
  for (int iteration = 0; iteration < 200; ++iteration) {
    const double reached = cumulative(at);
    (reached < hazard ? below : above) = at;
    const double gap = std::log(hazard / reached);
    if (std::abs(gap) < 1e-13 || above - below < 1e-13) break;
    const double step = gap * std::exp(std::log(reached) - log_rate(at));
    const bool is_safe =
        at + step > below && at + step < above && iteration % 8 != 7;
    at = is_safe ? at + step : (below + above) / 2;
  }
  return at;
}

ModeDraws::ModeDraws(StoredModel model, Numbers unit, std::size_t rotation,
                     double shift)
    : model_(std::move(model)),
      unit_(std::move(unit)),
      size_(model_.draws.size() / model_.draw_size()),
      rotation_(rotation),
      shift_(shift) {
  for (double& knot : model_.knots) knot += shift;
  for (double& knot : model_.central_knots) knot += shift;
  landmarks_ = model_.knots;
  if (model_.family == Family::spline) add_jump_landmarks();
}

ModeDraws::ModeDraws(Numbers log_ages, Numbers log_hazards)
    : landmarks_(std::move(log_ages)), table_(std::move(log_hazards)) {}

Jumps ModeDraws::jumps_of(const double* draw) const {
  const double* own = draw + model_.knots.size() + 2;
  Jumps jumps;
  for (std::size_t i = 0; i < kMostJumps; ++i) {
    jumps[i] = {own[2 * i] + shift_, own[2 * i + 1]};
  }
  return in_order(jumps);
}

void ModeDraws::add_jump_landmarks() {
  Numbers ages;
  for (std::size_t d = 0; d < size_; ++d) {
    for (const Jump& jump : jumps_of(&model_.draws[d * model_.draw_size()])) {
      if (jump.size != 0) ages.push_back(jump.log_age);
    }
  }
  std::sort(ages.begin(), ages.end());
  const Numbers& knots = model_.knots;
  const std::size_t stride = size_ / kJumpLandmarks + 1;
  for (std::size_t i = 0; i + stride < ages.size(); i += stride / 2 + 1) {
    const std::size_t k = segment_of(knots, ages[i]);
    if (ages[i + stride] - ages[i] > (knots[k + 1] - knots[k]) / 2) continue;
    landmarks_.insert(landmarks_.end(), {ages[i], ages[i + stride]});
    i += stride - stride / 2 - 1;
  }
  std::sort(landmarks_.begin(), landmarks_.end());
  landmarks_.erase(std::unique(landmarks_.begin(), landmarks_.end()),
                   landmarks_.end());
}

void ModeDraws::fill_table(Baseline& baseline) const {
  const Numbers& knots = baseline.knots_ = landmarks_;
  for (std::size_t j = 0; j <= knots.size(); ++j) {
    const std::size_t start = j > 0 ? j - 1 : 0;
    const std::size_t k = std::min(start, knots.size() - 2);
    const double slope =
        (table_[k + 1] - table_[k]) / (knots[k + 1] - knots[k]);
    baseline.pieces_.push_back(
        {std::exp(table_[start]), table_[start] + std::log(slope), slope});
  }
}

void ModeDraws::fill_named(const double* point, double effect,
                           Baseline& baseline) const {
  const auto on = [&](Action action) {
    return model_.action == action ? effect : 0;
  };
  baseline.knots_.assign(1, model_.knots[0] - on(Action::time));
  baseline.law_ = {
      law_of(model_.family), point[0] + on(Action::level),
      std::isnan(model_.known_slope) ? point[1] : model_.known_slope};
  baseline.factor_ = std::exp(on(Action::hazard));
  baseline.log_share_ = model_.has_cure ? point[kCure] : 0;
}

void ModeDraws::fill(std::size_t number, Baseline& baseline) const {
  baseline.pieces_.clear();
  baseline.jumps_ = in_order({});
  baseline.early_ = {};
  if (!table_.empty()) {
    fill_table(baseline);
    return;
  }
  const std::size_t size =
      number == 0 ? model_.estimate.size() : model_.draw_size();
  const double* point =
      number == 0 ? model_.estimate.data()
                  : &model_.draws[(number - 1 + rotation_) % size_ * size];
  const double effect =
      dot(unit_.data(), point + size - unit_.size(), unit_.size());
  if (model_.family == Family::spline && number == 0) {
    baseline.set_spline(model_.central_knots, model_.central_rates.data(),
                        effect, 0);
  } else if (model_.family == Family::spline) {
    const double* early = point + model_.knots.size();
    baseline.jumps_ = jumps_of(point);
    baseline.early_ = {early[0] * std::exp(effect), early[1],
                       model_.centre + shift_};
    baseline.set_spline(model_.knots, point, effect, model_.least_slope);
  } else {
    fill_named(point, effect, baseline);
  }
}

void LifeDraws::fill(std::size_t number, Life& life) const {
  life.modes.resize(modes.size());
  for (std::size_t m = 0; m < modes.size(); ++m) {
    modes[m].fill(number, life.modes[m]);
  }
}

}  // namespace agetest
