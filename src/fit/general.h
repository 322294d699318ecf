// The likelihood of any named law, with or without a cured share, and with
// covariates that multiply the hazard or time. It needs only the law's values.
#ifndef AGETEST_FIT_GENERAL_H
#define AGETEST_FIT_GENERAL_H

#include <array>
#include <cstddef>
#include <vector>

#include "fit/exposure.h"
#include "fit/named.h"

namespace agetest {

// Its parameters are the level at the log age `centre`, the slope, any cured
// share, and the coefficients. The covariates and history must outlive it.
class GeneralHazard : public LogStretches {
 public:
  GeneralHazard(const Rows& rows, const Covariates& covariates,
                const History& history, Family family, double centre,
                Action action, bool has_cure);

  // The rest of the public part is what log_likelihood() needs.

  // A value, and its derivatives in the level, the slope, the cured share's
  // parameter and the covariates' joint effect. `second` is a lower triangle.
  struct Jet {
    double value = 0;
    std::array<double, 4> first{};
    std::array<std::array<double, 4>, 4> second{};

    void add(const Jet& other, double weight);
  };

  struct Local {
    const Stretch<double>& stretch;
    double hazard;
  };

  double move_to(const std::vector<double>& point, Derivatives* derivatives);
  Local at(const Stretch<double>& stretch);
  void add(const Local& local, double weight);
  void gradient(const Local& local, Partials& partials);
  void finish(Derivatives& /*derivatives*/) {}

 private:
  // Of the units that can fail: the cumulative hazard, or the log hazard less
  // the covariates' predictor.
  template <bool kIsCumulative>
  double value_of(const LawAt& law, double place, double effect) const;
  template <bool kIsCumulative>
  Jet jet_of(double place, std::size_t pattern) const;
  Jet with_cure(const Jet& hazard) const;

  double cumulative(double place, std::size_t pattern, Jet& jet) const;
  double add_failure(const Stretch<double>& failure);
  void add_jet(const Jet& jet, double place, std::size_t pattern,
               double weight);

  const NamedLaw& law_;
  const Covariates& covariates_;
  Exposure exposure_;
  double centre_;
  Action action_;
  std::size_t baseline_size_;
  double log_share_ = 0;
  // With the level, and then the slope, a step lower, unmoved, and a step
  // higher.
  std::array<std::array<LawAt, 3>, 3> laws_;
  Derivatives* derivatives_ = nullptr;
  // At the ends of the last stretch.
  Jet from_;
  Jet to_;
  std::vector<double> mean_;
};

}  // namespace agetest

#endif
