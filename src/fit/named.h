// The Weibull and lognormal laws, and their fit. The cumulative hazard of each
// is a fixed function of the index level + slope * log(age) + z'beta. So
// covariates scale time, which for the Weibull also multiplies the hazard.
#ifndef AGETEST_FIT_NAMED_H
#define AGETEST_FIT_NAMED_H

#include <vector>

#include "fit/effects.h"
#include "fit/fit.h"
#include "fit/likelihood.h"

namespace agetest {

// A slope beyond these stands for a likelihood with no maximum.
constexpr double kLeastShape = 1e-4;
constexpr double kMostShape = 1e7;

// Its parameters are the index at the log age `centre`, and the slope.
class NamedHazard {
 public:
  explicit NamedHazard(const Covariates& covariates) : effects_(covariates) {}

  void prepare(const Rows& rows, Family family, double centre);
  // Parameters with this slope under which about the failures seen are due.
  std::vector<double> starting_point(double slope) const;
  const Effects& effects() const { return effects_; }

  // The rest of the public part is what log_likelihood() needs. Places are log
  // ages, less the centre.
  std::vector<Stretch<double>> survived;
  std::vector<Stretch<double>> failed;

  struct Local {
    const Stretch<double>& stretch;
    Term from;
    Term to;
    double hazard;
  };

  double move_to(const std::vector<double>& point, Surface* surface);

  Local at(const Stretch<double>& stretch) const {
    const Term from = cumulative(stretch.from, stretch.pattern);
    const Term to = cumulative(stretch.to, stretch.pattern);
    return {stretch, from, to, to.value - from.value};
  }

  void add(const Local& local, double weight) {
    add_term(local.to, local.stretch.to, local.stretch.pattern, weight);
    add_term(local.from, local.stretch.from, local.stretch.pattern, -weight);
  }

  void gradient(const Local& local, Partials& partials) const;
  void finish(Surface& surface);

 private:
  Term cumulative(double log_age, std::size_t pattern) const {
    if (log_age == -kInfinity) return {0, 0, 0};
    const double index = levels_[pattern] + slope_ * log_age;
    if (family_ == Family::lognormal) return normal_hazard(index).cumulative;
    const double hazard = std::exp(index < 600 ? index : 600);
    return {hazard, hazard, hazard};
  }

  // Adds the derivatives of a function of the index at this age.
  void add_term(const Term& term, double log_age, std::size_t pattern,
                double weight) {
    if (log_age == -kInfinity) return;
    const double first = weight * term.slope;
    const double second = weight * term.curvature;
    firsts_[pattern] += first;
    seconds_[pattern] += second;
    mixed_[pattern] += second * log_age;
    slope_first_ += first * log_age;
    slope_second_ += second * log_age * log_age;
  }

  Effects effects_;
  Family family_ = Family::weibull;
  double centre_ = 0;
  std::vector<Stretch<double>> exact_;
  double exact_count_ = 0;
  double slope_ = 1;
  // By pattern: the index at the centre, the likelihood's derivatives in it,
  // and the mixed one with the slope.
  std::vector<double> levels_;
  std::vector<double> firsts_;
  std::vector<double> seconds_;
  std::vector<double> mixed_;
  double slope_first_ = 0;
  double slope_second_ = 0;
};

// The mean log age of the failures, at which a level is best known.
double central_log_age(const Rows& rows);

class NamedFitter {
 public:
  NamedFitter(const Covariates& covariates, const Cancellation& cancellation)
      : hazard_(covariates), newton_(cancellation) {}

  void prepare(const Rows& rows, Family family);
  // The slope starts from `slope`, and stays there if it is held.
  void fit(double slope, bool holds_slope, Fit& fit);
  const Surface& surface() const { return newton_.surface(); }

 private:
  NamedHazard hazard_;
  Newton newton_;
  Family family_ = Family::weibull;
  double centre_ = 0;
};

}  // namespace agetest

#endif
