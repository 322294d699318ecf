#include "life/life.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "life/deviates.h"

namespace agetest {
namespace {

// The studies in validation/ (decisions.R, stress.R and forecasts.R) set the
// constants below.

// Past the last age, a draw's slope walks on as it did within the data. It
// turns at these distances, in spreads of the failures, and then stays.
constexpr std::array<double, 5> kTailKnots{0.15, 0.4, 1, 2, 3};
// From this distance on, the cumulative hazard grows at least as a Weibull's
// whose shape is this share of the typical one. Otherwise a few draws in which
// some units never fail would swamp the limits of the mean life.
constexpr double kFreeTail = 0.4;
constexpr double kLeastLateShape = 0.5;
// The same share before a late start, where a slope of 0 would mean infinitely
// many failures at birth.
constexpr double kLeastEarlyShape = 0.1;
// The data cannot tell how the hazard before the first failure is spread. In
// one share of the draws it comes early, as from a few weak units that the
// sample happened to miss: its slope is cut by a factor down to kFlattest. In
// another it comes late, as after a safe period.
constexpr double kShareWithWeakUnits = 0.4;
constexpr double kFlattest = 0.05;
constexpr double kShareWithSafePeriod = 0.15;
constexpr double kSteepest = 100;

// The slope of a draw's youth, or 0 if it keeps its `own`. `chance` is uniform.
double slope_of_youth(double own, double typical, double chance) {
  const double weak = chance / kShareWithWeakUnits;
  const double safe = 1 - (1 - chance) / kShareWithSafePeriod;
  if (weak < 1) {
    return std::min(own, typical) * (kFlattest + (1 - kFlattest) * weak * weak);
  }
  return safe > 0 ? std::max(own, typical) * std::pow(kSteepest, safe) : 0;
}

// The slope of a spline over the middle half of its knots.
double overall_slope(const Numbers& knots, const double* log_rates) {
  const std::size_t from = knots.size() / 4;
  const std::size_t to = knots.size() - 1 - from;
  return (log_rates[to] - log_rates[from]) / (knots[to] - knots[from]);
}

// The integral of exp(log_rate + slope * u) from 0 to `width`.
double hazard_over(double log_rate, double slope, double width) {
  const double rise = slope * width;
  if (std::abs(rise) < 1e-4) {
    return std::exp(log_rate + rise / 2) * width * (1 + rise * rise / 24);
  }
  return std::exp(log_rate + std::max(rise, 0.0)) *
         -std::expm1(-std::abs(rise)) / std::abs(slope);
}

}  // namespace

std::size_t Baseline::piece_of(double log_age) const {
  return static_cast<std::size_t>(
      std::lower_bound(knots_->begin(), knots_->end(), log_age) -
      knots_->begin());
}

double Baseline::within(std::size_t piece, double log_age) const {
  const double width = log_age - (*knots_)[piece > 0 ? piece - 1 : 0];
  if (pieces_.empty()) {
    const double index =
        lognormal_.level + lognormal_.slope * (log_age - knots_->front());
    return index < -40 ? 0 : normal_hazard(index).cumulative.value;
  }
  const Piece& own = pieces_[piece];
  return std::min(
      piece == 0 ? std::exp(own.log_rate + own.slope * width) / own.slope
                 : own.before + hazard_over(own.log_rate, own.slope, width),
      kMostHazard);
}

double Baseline::cumulative(double log_age) const {
  return within(piece_of(log_age), log_age);
}

double Baseline::log_rate(double log_age) const {
  if (pieces_.empty()) {
    const double index =
        lognormal_.level + lognormal_.slope * (log_age - knots_->front());
    return normal_hazard(index).log_rate.value + std::log(lognormal_.slope);
  }
  // At the first failure itself, the hazard is that of the ages after it.
  const std::size_t piece = piece_of(log_age + 1e-12);
  return pieces_[piece].log_rate +
         pieces_[piece].slope *
             (log_age - (*knots_)[piece > 0 ? piece - 1 : 0]);
}

void Baseline::add_cumulative(const Numbers& log_ages, Numbers& sums) const {
  std::size_t piece = 0;
  for (std::size_t i = 0; i < log_ages.size(); ++i) {
    while (piece < knots_->size() && (*knots_)[piece] < log_ages[i]) ++piece;
    const bool is_knot = !pieces_.empty() && piece < knots_->size() &&
                         (*knots_)[piece] == log_ages[i];
    sums[i] += is_knot ? pieces_[piece + 1].before : within(piece, log_ages[i]);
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

ModeDraws::ModeDraws(Model model, Numbers estimate, Draws draws, Numbers unit,
                     std::size_t rotation, double shift)
    : model_(std::move(model)),
      estimate_(std::move(estimate)),
      draws_(std::move(draws)),
      unit_(std::move(unit)),
      rotation_(rotation),
      shift_(shift),
      knots_(model_.layout.knots) {
  if (model_.family == Family::spline) {
    const auto knot_at = [this](double age) {
      const double knot = std::log(age);
      auto place = std::lower_bound(knots_.begin(), knots_.end(), knot - 1e-12);
      if (*place > knot + 1e-12) place = knots_.insert(place, knot);
      return static_cast<std::size_t>(place - knots_.begin());
    };
    youth_ = knot_at(model_.support.youth);
    first_found_ = knot_at(model_.support.first_found);
    last_ = knots_.size() - 1;
    for (const double spreads : kTailKnots) {
      knots_.push_back(knots_[last_] + spreads * model_.layout.spread);
    }
  }
  for (double& knot : knots_) knot += shift;
}

ModeDraws::ModeDraws(Numbers log_ages, Numbers log_hazards)
    : knots_(std::move(log_ages)), table_(std::move(log_hazards)) {}

void ModeDraws::fill_table(Baseline& baseline) const {
  for (std::size_t j = 0; j <= knots_.size(); ++j) {
    const std::size_t start = j > 0 ? j - 1 : 0;
    const std::size_t k = std::min(start, knots_.size() - 2);
    const double slope =
        (table_[k + 1] - table_[k]) / (knots_[k + 1] - knots_[k]);
    baseline.pieces_.push_back(
        {std::exp(table_[start]), table_[start] + std::log(slope), slope});
  }
}

// `draw` is the stored draw's number, or 0 for the estimate.
void ModeDraws::fill_spline(const double* point, double effect,
                            std::size_t draw, Baseline& baseline) const {
  const Numbers& own = model_.layout.knots;
  Numbers rates(own.size());
  bends_to_rates(own, point, rates.data());
  const auto slope_of = [&](std::size_t k) {
    return (rates[k + 1] - rates[k]) / (own[k + 1] - own[k]);
  };
  const double least = kLeastEarlyShape * model_.shape;
  std::vector<Baseline::Piece>& pieces = baseline.pieces_;

  // Few units are at risk at a late start, so the overall slope leads back from
  // there to age 0. To take the unseen hazard as zero would invent a saving.
  const double first_slope =
      model_.support.start > 0
          ? std::max(overall_slope(own, rates.data()), least)
          : std::max(slope_of(0), least / 100);
  const double first_rate =
      effect + rates[0] + first_slope * (knots_[0] - shift_ - own[0]);
  pieces.push_back({0, first_rate, first_slope});
  const auto add_piece = [&](double slope) {
    const std::size_t j = pieces.size() - 1;
    const double width = j > 0 ? knots_[j] - knots_[j - 1] : 0;
    pieces.push_back({baseline.within(j, knots_[j]),
                      pieces[j].log_rate + pieces[j].slope * width, slope});
  };
  for (std::size_t j = 0; j < last_; ++j) {
    const double middle = (knots_[j] + knots_[j + 1]) / 2 - shift_;
    add_piece(middle < own[0] ? first_slope
                              : slope_of(segment_of(own, middle)));
  }

  // The middle third of the knots span about one spread.
  Deviates deviates(draw);
  const double stride =
      draw == 0 ? 0
                : draws_.bends[draw - 1] *
                      std::sqrt(static_cast<double>(own.size()) / 3);
  double slope = pieces.back().slope;
  double start = 0;
  double turned_at = 0;
  for (std::size_t i = 0; i <= kTailKnots.size(); ++i) {
    const double end = i < kTailKnots.size() ? kTailKnots[i] : start;
    const double middle = (start + end) / 2;
    slope += stride * std::sqrt(middle - turned_at) * deviates.normal();
    add_piece(slope);
    if (start >= kFreeTail) {
      Baseline::Piece& piece = pieces.back();
      const double floor = kLeastLateShape * model_.shape;
      const double width = (end - start) * model_.layout.spread;
      const double gap = std::log(floor * piece.before) - piece.log_rate;
      piece.slope =
          std::max(slope, floor + (width > 0 && gap > 0 ? gap / width : 0));
    }
    turned_at = middle;
    start = end;
  }

  if (draw > 0) vary_youth(effect, deviates, baseline);
}

void ModeDraws::vary_youth(double effect, Deviates& deviates,
                           Baseline& baseline) const {
  std::vector<Baseline::Piece>& pieces = baseline.pieces_;
  const double chance = deviates.uniform();
  const double early = slope_of_youth(pieces[0].slope, model_.shape, chance);
  if (early == 0) return;
  if (chance < kShareWithWeakUnits) {
    // About as much hazard as gives one more failure among the young units. It
    // comes before the first failure, but not before a late start.
    const double missed =
        deviates.exponential() * std::exp(effect) / model_.support.young_units;
    const double sooner = model_.support.start > 0 ? 0 : missed;
    // Until a failure is found, they may have begun at once, where a smooth
    // curve would put them late. So here the hazard is constant.
    const double from = pieces[youth_ + 1].before + sooner;
    const double growth = std::expm1(knots_[first_found_] - knots_[youth_]);
    for (std::size_t j = first_found_ + 1; j < pieces.size(); ++j) {
      pieces[j].before += missed;
    }
    const double rate = (pieces[first_found_ + 1].before - from) / growth;
    for (std::size_t j = youth_; j < first_found_; ++j) {
      const double distance = knots_[j] - knots_[youth_];
      pieces[j + 1] = {from + rate * std::expm1(distance),
                       std::log(rate) + distance, 1};
    }
  }
  const double log_grown = std::log(pieces[youth_ + 1].before);
  for (std::size_t j = 0; j <= youth_; ++j) {
    const double distance = knots_[youth_] - knots_[j > 0 ? j - 1 : 0];
    const double log_before = log_grown - early * distance;
    pieces[j] = {std::exp(log_before), log_before + std::log(early), early};
  }
}

void ModeDraws::fill(std::size_t number, Baseline& baseline) const {
  baseline.knots_ = &knots_;
  baseline.pieces_.clear();
  if (!table_.empty()) {
    fill_table(baseline);
    return;
  }
  const std::size_t draw =
      number == 0 ? 0 : (number - 1 + rotation_) % size() + 1;
  const double* point = draw == 0
                            ? estimate_.data()
                            : &draws_.points[(draw - 1) * estimate_.size()];
  double effect = 0;
  for (std::size_t j = 0; j < unit_.size(); ++j) {
    effect += unit_[j] * point[model_.baseline_size() + j];
  }
  const double level = point[0] + effect;
  const double slope = model_.holds_shape ? model_.shape : point[1];
  if (model_.family == Family::spline) {
    fill_spline(point, effect, draw, baseline);
  } else if (model_.family == Family::lognormal) {
    baseline.lognormal_ = {Family::lognormal, level, slope};
  } else {
    baseline.pieces_.assign(2,
                            {std::exp(level), level + std::log(slope), slope});
  }
}

void LifeDraws::fill(std::size_t number, Life& life) const {
  life.modes.resize(modes.size());
  for (std::size_t m = 0; m < modes.size(); ++m) {
    modes[m].fill(number, life.modes[m]);
  }
}

}  // namespace agetest
