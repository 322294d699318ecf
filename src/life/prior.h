// All that the life model believes before it sees the data. ?life_model says it
// in plain words. validation/scoreboard.R chose the spline's constants.
#ifndef AGETEST_LIFE_PRIOR_H
#define AGETEST_LIFE_PRIOR_H

#include <array>
#include <cstddef>

#include "life/deviates.h"
#include "life/model.h"

namespace agetest {

// The power of the shape in a model's prior. `crowding` is the power that
// undoes what many covariates do to the shape, or 0.
double shape_power(const Support& support, double crowding);

// The same for repaired systems.
double repaired_shape_power(const Support& support);

// The log prior of the overall slope, which for a named law without a cured
// share is all the prior that there is.
Term shape_prior(const Model& model, double slope);

// What a cured share adds to the log prior of a named law's parameters.
double cure_prior(const Model& model, const Numbers& point);

// The prior also has a lump where no unit is cured. One of fixed size would
// swamp the small shares that only a large sample can show. So it is sized to
// leave it this posterior chance.
inline double chance_of_no_cure(const Model& model) {
  return model.cure_p_value;
}

// Before its first knot, a spline's slope is at least this.
double least_early_slope(const Model& model);

// The spline's log rate is a line, plus a slope that wanders at random, plus a
// few jumps. An early failure mode may add to the hazard.
class SplinePrior {
 public:
  // How far the slope wanders is one of so many *roughnesses*.
  static constexpr std::size_t kRoughnesses = 12;

  // `model` must outlive it.
  explicit SplinePrior(const Model& model);

  // Given the roughness, the parameters are independent and normal.
  double mean(std::size_t parameter) const {
    return parameter < 2 ? line_[parameter] : 0;
  }
  const Numbers& precisions(std::size_t roughness) const {
    return precisions_[roughness];
  }
  // The log prior of the parameters and the roughness. Adds its derivatives to
  // any `derivatives`.
  double log_density(const Numbers& point, std::size_t roughness,
                     bool has_jumps, Derivatives* derivatives) const;

  // The odds that one of the `kMostJumps` is made in a segment, against its
  // being made later or not at all. Within the segment, its log age is uniform.
  double jump_odds(std::size_t segment) const { return jump_odds_[segment]; }
  // The log of those odds, times the density of the size.
  double log_density(const Jump& jump) const;
  static double jump_variance();

  // The early mode, from two numbers that are uniform on (0, 1).
  EarlyMode early_mode(const std::array<double, 2>& uniforms) const;

  // Draws what happens at the later knots: appends their log rates to `rates`,
  // and may make those of the `jumps` that have not been made.
  void continue_spline(std::size_t roughness, Deviates& deviates,
                       Numbers& rates, Jumps& jumps) const;

 private:
  const Model& model_;
  // With the later ones.
  Numbers knots_;
  // The means of the level and the slope.
  std::array<double, 2> line_;
  Numbers jump_odds_;
  double later_jump_odds_ = 0;
  // By roughness. The precisions go on through the later knots.
  std::array<Numbers, kRoughnesses> precisions_;
  std::array<double, kRoughnesses> constants_{};
  std::array<double, kRoughnesses> without_jumps_{};
};

}  // namespace agetest

#endif
