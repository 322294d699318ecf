// The baseline laws that are fitted, as cumulative hazards.
#ifndef AGETEST_FIT_LAW_H
#define AGETEST_FIT_LAW_H

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>

#include "core/statistic.h"
#include "fit/named_laws.h"

namespace agetest {

// A `flexible` baseline is constant in pieces. It serves to find the effects
// of covariates without assuming how the units age. The `spline` is fitted only
// as a life model. The other named_laws() follow the Weibull, in their order.
enum class Family : std::uint8_t { exponential, flexible, spline, weibull };

inline bool is_named(Family family) { return family >= Family::weibull; }

inline const NamedLaw& law_of(Family family) {
  return named_laws()[static_cast<std::size_t>(family) -
                      static_cast<std::size_t>(Family::weibull)];
}

inline Family family_named(const std::string& name) {
  auto number = static_cast<std::size_t>(Family::weibull);
  for (const NamedLaw& law : named_laws()) {
    if (name == law.name) return static_cast<Family>(number);
    ++number;
  }
  throw std::invalid_argument("unknown law: " + name);
}

// What a model's covariates do: add to a named law's level, multiply the
// hazard, or speed up time.
enum class Action : std::uint8_t { level, hazard, time };

// With a cured share, this parameter follows a named law's level and slope. It
// is the log of the share that can fail.
constexpr std::size_t kCure = 2;

// The cumulative hazard of all units, from that of the share that can fail.
inline double with_cured_share(double hazard, double log_share) {
  if (log_share == 0) return hazard;
  const double failed = -std::exp(log_share) * std::expm1(-hazard);
  if (failed < 0.5) return -std::log1p(-failed);
  return -std::log(std::exp(log_share - hazard) - std::expm1(log_share));
}

// The clock on which a law's hazard is constant. Of the named laws, only those
// with an index have one.
struct Clock {
  Family family = Family::exponential;
  double level = 0;
  double slope = 1;

  bool shows_age() const { return !is_named(family); }

  double time(double age) const {
    if (shows_age() || age == 0 || age == kInfinity) return age;
    return law_of(family).cumulative(level, {slope}, std::log(age)).value;
  }

  double age(double time) const {
    if (shows_age() || time == 0 || time == kInfinity) return time;
    return std::exp((law_of(family).index_at(time) - level) / slope);
  }
};

}  // namespace agetest

#endif
