// The one likelihood. With cumulative hazard H, each unit of a row adds
//   -(H(lower) - H(entry))                  for the time that it survived,
//   log h(lower)                            if it failed at that age, and
//   log(1 - exp(-(H(upper) - H(lower))))    if it failed within an interval.
//
// Repaired systems may differ by a gamma factor on their hazard, of some
// `variance`. Their failures are then all exact, and an interval stands for the
// ages at which a system was watched. With hazard L in it, and a count of 1 +
// variance * failures, it adds -log(1 + variance * L) / variance.
//
// A `Hazard` says how H depends on its parameters. It has:
//   survived, failed         the rows, as stretches of age
//   move_to(point, out)      takes the parameters, and returns the sum of the
//                            log hazards of the exact failures. If `out` is
//                            not null, derivatives will be asked for
//   at(stretch)              the stretch's `hazard`, and what the next two need
//   add(local, weight)       adds that hazard's derivatives, times `weight`
//   gradient(local, out)     writes that hazard's gradient
//   finish(out)              adds all that it has gathered to `out`
#ifndef AGETEST_FIT_LIKELIHOOD_H
#define AGETEST_FIT_LIKELIHOOD_H

#include <cmath>
#include <cstddef>
#include <vector>

#include "core/statistic.h"
#include "fit/newton.h"

namespace agetest {

// A function's value at a point, with its first two derivatives.
struct Term {
  double value;
  double slope;
  double curvature;
};

// Ages that `count` units of one pattern survived, or failed within.
template <class Place>
struct Stretch {
  Place from;
  Place to;
  double count;
  std::size_t pattern;
};

// The entries of a gradient that need not be zero, in order.
struct Partial {
  std::size_t parameter;
  double value;
};
using Partials = std::vector<Partial>;

// More hazard than this makes failure certain, to double precision.
constexpr double kCertainFailure = 700;

// The log probability of failing within a stretch that holds this much hazard.
inline Term failure_within(double hazard) {
  const double probability = -std::expm1(-hazard);
  const double odds_against =
      (hazard < 1 ? 1 - probability : std::exp(-hazard)) / probability;
  return {std::log(probability), odds_against, -odds_against / probability};
}

inline Term watched_system(double hazard, double variance) {
  const double share = 1 / (1 + variance * hazard);
  return {-std::log1p(variance * hazard) / variance, -share,
          variance * share * share};
}

// Adds `weight` times the outer product of a gradient to the Hessian.
inline void add_square(const Partials& gradient, double weight,
                       Derivatives& derivatives) {
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    const double own = weight * gradient[i].value;
    double* row = &derivatives.at(gradient[i].parameter, 0);
    for (std::size_t j = 0; j <= i; ++j) {
      row[gradient[j].parameter] += own * gradient[j].value;
    }
  }
}

// Returns the log likelihood, and writes any `derivatives` asked for.
template <class Hazard>
double log_likelihood(Hazard& hazard, const std::vector<double>& point,
                      Derivatives* derivatives = nullptr, double variance = 0) {
  if (derivatives != nullptr) derivatives->reset(point.size());
  double value = hazard.move_to(point, derivatives);
  if (std::isfinite(value)) {
    for (const auto& stretch : hazard.survived) {
      const auto local = hazard.at(stretch);
      value -= stretch.count * local.hazard;
      if (derivatives != nullptr) hazard.add(local, -stretch.count);
    }
    Partials gradient;
    for (const auto& stretch : hazard.failed) {
      const auto local = hazard.at(stretch);
      if (variance == 0 && local.hazard > kCertainFailure) continue;
      const Term term = variance > 0 ? watched_system(local.hazard, variance)
                                     : failure_within(local.hazard);
      value += stretch.count * term.value;
      if (derivatives == nullptr) continue;
      hazard.add(local, stretch.count * term.slope);
      if (!derivatives->has_hessian) continue;
      hazard.gradient(local, gradient);
      add_square(gradient, stretch.count * term.curvature, *derivatives);
    }
    if (derivatives != nullptr) hazard.finish(*derivatives);
  }
  if (!std::isfinite(value)) value = -kInfinity;
  if (derivatives != nullptr) derivatives->value = value;
  return value;
}

}  // namespace agetest

#endif
