// The likelihood of a named law that has an index, to which any covariates add,
// and its fit. It is quick enough to bootstrap. general.h has the other models.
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

// Rows as stretches whose places are log ages, less a centre.
struct LogStretches {
  std::vector<Stretch<double>> survived;
  std::vector<Stretch<double>> failed;
  std::vector<Stretch<double>> exact;
  double exact_count = 0;

  void read(const Rows& rows, double centre);
};

// Its parameters are the level at the log age `centre`, and the slope.
class NamedHazard : public LogStretches {
 public:
  explicit NamedHazard(const Covariates& covariates) : effects_(covariates) {}

  void prepare(const Rows& rows, Family family, double centre);
  // Parameters with this slope under which about the failures seen are due.
  std::vector<double> starting_point(double slope) const;
  const Effects& effects() const { return effects_; }

  // The rest of the public part is what log_likelihood() needs.

  // A function of the parameters: its value and its derivatives in the level,
  // and then those that involve the slope.
  struct Jet {
    Term term;
    double in_slope;
    double mixed;
    double slope_curvature;
  };

  struct Local {
    const Stretch<double>& stretch;
    Jet from;
    Jet to;
    double hazard;
  };

  double move_to(const std::vector<double>& point, Derivatives* derivatives);

  Local at(const Stretch<double>& stretch) const {
    const Jet from = evaluate(law_->cumulative, stretch.from, stretch.pattern);
    const Jet to = evaluate(law_->cumulative, stretch.to, stretch.pattern);
    return {stretch, from, to, to.term.value - from.term.value};
  }

  void add(const Local& local, double weight) {
    add_jet(local.to, local.stretch.pattern, weight);
    if (local.stretch.from == -kInfinity) return;
    add_jet(local.from, local.stretch.pattern, -weight);
  }

  void gradient(const Local& local, Partials& partials) const;
  void finish(Derivatives& derivatives);

 private:
  Jet evaluate(NamedLaw::Function function, double log_age,
               std::size_t pattern) const {
    if (log_age == -kInfinity) return {};
    const Term term = function(levels_[pattern], shape_, log_age);
    return {term, term.slope * log_age, term.curvature * log_age,
            term.curvature * log_age * log_age};
  }

  void add_jet(const Jet& jet, std::size_t pattern, double weight) {
    firsts_[pattern] += weight * jet.term.slope;
    seconds_[pattern] += weight * jet.term.curvature;
    mixed_[pattern] += weight * jet.mixed;
    slope_first_ += weight * jet.in_slope;
    slope_second_ += weight * jet.slope_curvature;
  }

  Effects effects_;
  const NamedLaw* law_ = nullptr;
  double centre_ = 0;
  Shape shape_;
  // By pattern: the level at the centre, the likelihood's derivatives in it,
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
  const Derivatives& derivatives() const { return newton_.derivatives(); }

 private:
  NamedHazard hazard_;
  Newton newton_;
  Family family_ = Family::weibull;
  double centre_ = 0;
};

}  // namespace agetest

#endif
