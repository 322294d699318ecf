// A life model's log posterior density: the one likelihood, and the prior.
#ifndef AGETEST_LIFE_DENSITY_H
#define AGETEST_LIFE_DENSITY_H

#include <array>
#include <optional>

#include "fit/general.h"
#include "fit/spline.h"
#include "life/prior.h"

namespace agetest {

// What is unknown about a spline besides its parameters. Given these, its
// posterior is close to normal.
struct Features {
  std::size_t roughness = 0;
  Jumps jumps;
  // The parameters of the spline that comes closest to the jumps alone, or
  // nothing if there are none.
  Numbers jumps_as_spline;
  // The early mode, as the prior's uniform numbers and as its hazard by cell.
  std::array<double, 2> early{1, 0.5};
  Numbers early_hazards;
};

// `model` and `data` must outlive it.
class Density {
 public:
  Density(const Model& model, const MergedRows& data);

  double likelihood(const Numbers& point, const Features& features,
                    Derivatives* derivatives = nullptr);
  // It leaves out the priors of the jumps and of a cured share.
  double posterior(const Numbers& point, const Features& features,
                   Derivatives* derivatives = nullptr);

  // The posterior's derivatives take one parameter as given: any cured share,
  // or the one named here. The level, which is 0, stands for none.
  void hold(std::size_t parameter) { held_ = parameter; }
  std::size_t held() const { return held_; }

  // Raises the likelihood in the posterior to a power.
  void temper(double power) { power_ = power; }

  // These are for a spline. The last two bring `features` up to date.
  const SplinePrior& prior() const { return *prior_; }
  void change_jumps(Features& features) const;
  void change_early_mode(Features& features) const;

 private:
  double add_correction(Derivatives* derivatives);

  const Model& model_;
  const MergedRows& data_;
  NamedHazard named_;
  std::optional<GeneralHazard> general_;
  SplineHazard spline_;
  std::optional<SplinePrior> prior_;
  // The overall slope is these weights times the parameters.
  Partials overall_;
  std::size_t held_;
  double power_ = 1;
  Numbers log_rates_;
  // The last point, with its jumps.
  Numbers whole_;
  Numbers gaps_;
};

}  // namespace agetest

#endif
