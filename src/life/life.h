// One possible life law, at all ages: the estimate, or a draw. This is the one
// place that says what happens before and after the ages that were observed.
// All ages here are log ages.
#ifndef AGETEST_LIFE_LIFE_H
#define AGETEST_LIFE_LIFE_H

#include <cstddef>
#include <vector>

#include "life/deviates.h"
#include "life/model.h"

namespace agetest {

// A cumulative hazard is cut off here, far past certain failure.
constexpr double kMostHazard = 1e250;

// One failure mode's hazard: lognormal, or pieces of Weibull laws.
class Baseline {
 public:
  double cumulative(double log_age) const;
  // The log of age times hazard.
  double log_rate(double log_age) const;
  // Adds the cumulative hazard at `log_ages`, which are in order, to `sums`.
  void add_cumulative(const Numbers& log_ages, Numbers& sums) const;

 private:
  friend class ModeDraws;

  // Piece j ends at knot j. The first reaches back to age 0, and the last has
  // no end. `before` and `log_rate` hold at its start, or at the first knot.
  struct Piece {
    double before;
    double log_rate;
    double slope;
  };

  std::size_t piece_of(double log_age) const;
  double within(std::size_t piece, double log_age) const;

  // The lognormal's level holds at the first knot.
  Clock lognormal_;
  const Numbers* knots_ = nullptr;
  std::vector<Piece> pieces_;
};

// A unit's hazard is the sum of its modes'.
struct Life {
  std::vector<Baseline> modes;

  double cumulative(double log_age) const;
  double log_rate(double log_age) const;
  void cumulative(const Numbers& log_ages, Numbers& hazards) const;
  // Where the cumulative hazard reaches `hazard`. The search starts `near`.
  double log_age_at(double hazard, double near) const;
};

// The estimate and the draws of one mode, for units with given covariates.
class ModeDraws {
 public:
  // Draw i here is stored draw i + `rotation`, so that modes or groups can be
  // paired independently. `shift` is added to the model's log ages.
  ModeDraws(Model model, Numbers estimate, Draws draws, Numbers unit,
            std::size_t rotation, double shift);
  // A known law, from a table in which both columns increase.
  ModeDraws(Numbers log_ages, Numbers log_hazards);

  std::size_t size() const {
    return std::max<std::size_t>(draws_.bends.size(), 1);
  }
  const Numbers& knots() const { return knots_; }
  void set_unit(const double* covariates) {
    unit_.assign(covariates, covariates + unit_.size());
  }

  // Number 0 is the estimate, and the draws count from 1. `baseline` points
  // into this object.
  void fill(std::size_t number, Baseline& baseline) const;

 private:
  void fill_table(Baseline& baseline) const;
  void vary_youth(double effect, Deviates& deviates, Baseline& baseline) const;
  void fill_spline(const double* point, double effect, std::size_t draw,
                   Baseline& baseline) const;

  Model model_;
  Numbers estimate_;
  Draws draws_;
  Numbers unit_;
  std::size_t rotation_ = 0;
  double shift_ = 0;
  // The model's knots, with those that the two ends need.
  Numbers knots_;
  std::size_t youth_ = 0;
  std::size_t first_found_ = 0;
  std::size_t last_ = 0;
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
