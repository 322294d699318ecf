// One possible life law, at all ages: the estimate, or a draw. All ages here
// are log ages.
#ifndef AGETEST_LIFE_LIFE_H
#define AGETEST_LIFE_LIFE_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "fit/law.h"
#include "fit/spline.h"

namespace agetest {

// A cumulative hazard is cut off here, far past certain failure.
constexpr double kMostHazard = 1e250;

// One failure mode's hazard: a named law's, or pieces of Weibull laws and
// perhaps an early mode.
class Baseline {
 public:
  double cumulative(double log_age) const;
  // The log of age times hazard.
  double log_rate(double log_age) const;
  // Adds the cumulative hazard at `log_ages`, which are in order, to `sums`.
  void add_cumulative(const Numbers& log_ages, Numbers& sums) const;

  // The same for the rate, of a baseline that is in pieces.
  void add_rates(const Numbers& log_ages, Numbers& sums) const;

  // Where the hazard jumps, by age. Those not made are at an infinite age.
  const Jumps& jumps() const { return jumps_; }

 private:
  friend class ModeDraws;

  // Piece j ends at knot j. The first reaches back to age 0, and the last has
  // no end. `before` and `log_rate` hold at its start, or at the first knot.
  struct Piece {
    double before;
    double log_rate;
    double slope;
    double rate = std::exp(log_rate);
  };

  std::size_t piece_of(double log_age) const;
  double within(std::size_t piece, double log_age) const;
  void set_spline(const Numbers& knots, const double* log_rates, double effect,
                  double least_slope);

  double of_liable(double width) const {
    return std::min(factor_ * law_.cumulative(width), kMostHazard);
  }

  // A named law has no pieces. Its level holds at the first knot. The units
  // that can fail have `factor_` times its hazard, and their share has this
  // log.
  LawAt law_;
  double factor_ = 1;
  double log_share_ = 0;
  Numbers knots_;
  std::vector<Piece> pieces_;
  Jumps jumps_ = in_order({});
  EarlyMode early_;
};

// A unit's hazard is the sum of its modes'.
struct Life {
  std::vector<Baseline> modes;

  double cumulative(double log_age) const;
  double log_rate(double log_age) const;
  void cumulative(const Numbers& log_ages, Numbers& hazards) const;
  // Where the cumulative hazard reaches `hazard`, or infinity if it never does.
  // The search starts `near`.
  double log_age_at(double hazard, double near) const;
};

// A fitted model, as far as its lives need it. See sampler.h for the `draws`.
struct StoredModel {
  Family family = Family::spline;
  Action action = Action::level;
  bool has_cure = false;
  Numbers knots;
  Numbers draws;
  // A named law's parameters, or a spline's coefficients.
  Numbers estimate;
  // A named law's slope, if it is known, and otherwise NaN.
  double known_slope = 0;
  // The rest is a spline's. Its estimate has knots of its own.
  double least_slope = 0;
  double centre = 0;
  Numbers central_knots;
  Numbers central_rates;

  std::size_t draw_size() const {
    return estimate.size() +
           (family == Family::spline ? knots.size() + 2 + 2 * kMostJumps : 0);
  }
};

// The estimate and the draws of one mode, for units with given covariates.
class ModeDraws {
 public:
  // Draw i here is stored draw i + `rotation`, so that modes or groups can be
  // paired independently. `shift` is added to the model's log ages.
  ModeDraws(StoredModel model, Numbers unit, std::size_t rotation,
            double shift);
  // A known law, from a table in which both columns increase.
  ModeDraws(Numbers log_ages, Numbers log_hazards);

  std::size_t size() const { return size_; }
  // The model's knots, and more ages where many of the draws jump.
  const Numbers& knots() const { return landmarks_; }
  void set_unit(const double* covariates) {
    unit_.assign(covariates, covariates + unit_.size());
  }

  // Number 0 is the estimate, and the draws count from 1.
  void fill(std::size_t number, Baseline& baseline) const;

 private:
  void add_jump_landmarks();
  void fill_table(Baseline& baseline) const;
  void fill_named(const double* point, double effect, Baseline& baseline) const;
  Jumps jumps_of(const double* draw) const;

  StoredModel model_;
  Numbers unit_;
  std::size_t size_ = 1;
  std::size_t rotation_ = 0;
  double shift_ = 0;
  Numbers landmarks_;
  Numbers table_;
};

// Modes with the same number of draws.
struct LifeDraws {
  std::vector<ModeDraws> modes;

  std::size_t size() const { return modes[0].size(); }
  void fill(std::size_t number, Life& life) const;
};

}  // namespace agetest

#endif
