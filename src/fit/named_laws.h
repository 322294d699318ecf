// The named laws that can be fitted. Each has a level, which says how many have
// failed by a central age, and a positive slope, which says how fast its units
// fail with log age.
#ifndef AGETEST_FIT_NAMED_LAWS_H
#define AGETEST_FIT_NAMED_LAWS_H

#include <cmath>
#include <vector>

#include "fit/likelihood.h"

namespace agetest {

// A slope, and whatever a law works out from it and the level.
struct Shape {
  double slope = 1;
  double constant = 0;
  double normaliser = 0;
};

struct NamedLaw {
  // The log age counts from the one at which the level holds.
  using Function = Term (*)(double level, const Shape& shape, double log_age);

  // As R declares it, in model_laws.R.
  const char* name;
  Function cumulative;
  // The log of age times hazard, less the log of the slope.
  Function log_rate;
  // A law has one of these two. If it depends on nothing but the *index*, level
  // + slope * log age, it has the index at which it reaches a cumulative
  // hazard, and its functions give their derivatives in the level. Otherwise
  // its level is the log of its cumulative hazard, and they give only values.
  double (*index_at)(double hazard);
  Shape (*shape_for)(double level, double slope);
};

// A named law with given parameters.
class LawAt {
 public:
  LawAt() = default;
  LawAt(const NamedLaw& law, double level, double slope)
      : law_(&law),
        level_(level),
        log_slope_(std::log(slope)),
        shape_(law.shape_for != nullptr ? law.shape_for(level, slope)
                                        : Shape{slope}) {}

  const Shape& shape() const { return shape_; }
  double cumulative(double log_age) const {
    return law_->cumulative(level_, shape_, log_age).value;
  }
  // The log of age times hazard.
  double log_rate(double log_age) const {
    return law_->log_rate(level_, shape_, log_age).value + log_slope_;
  }

 private:
  const NamedLaw* law_ = nullptr;
  double level_ = 0;
  double log_slope_ = 0;
  Shape shape_;
};

// The Weibull comes first.
const std::vector<NamedLaw>& named_laws();

}  // namespace agetest

#endif
