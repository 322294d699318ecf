#include "life/central.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "life/layout.h"

namespace agetest {
namespace {

// More draws would make the estimate no smoother to the eye.
constexpr std::size_t kMostDraws = 500;
// A cumulative hazard below this has no logarithm to speak of.
constexpr double kLeastHazard = 1e-280;

// A cumulative hazard, and how fast it grows with log age.
struct Value {
  double hazard;
  double rate;
};

// Moves the `share` of the values that is least to the front, and the share
// that is greatest to the back. Returns how many each is.
template <class Key>
std::ptrdiff_t set_ends_aside(std::vector<Value>::iterator from,
                              std::vector<Value>::iterator to, double share,
                              Key key) {
  const auto is_less = [&](const Value& a, const Value& b) {
    return key(a) < key(b);
  };
  const auto count =
      static_cast<std::ptrdiff_t>(share * static_cast<double>(to - from));
  std::nth_element(from, from + count, to, is_less);
  std::nth_element(from + count, to - count - 1, to, is_less);
  return count;
}

Value middle_of(std::vector<Value>& values) {
  const std::ptrdiff_t quarter =
      set_ends_aside(values.begin(), values.end(), 0.25,
                     [](const Value& own) { return own.hazard; });
  const auto from = values.begin() + quarter;
  const auto to = values.end() - quarter;
  if ((to - 1)->hazard >= kMostHazard) return {kInfinity, kInfinity};
  double log_hazard = 0;
  for (auto own = from; own != to; ++own) {
    log_hazard += std::log(own->hazard);
    own->rate /= own->hazard;
  }
  const double hazard = std::exp(log_hazard / static_cast<double>(to - from));
  // A few draws that have only just jumped would lift the rate at this age, and
  // so bend the curve all the way back to the age before.
  const std::ptrdiff_t few =
      set_ends_aside(from, to, 0.08, [](const Value& own) { return own.rate; });
  double slope = 0;
  for (auto own = from + few; own != to - few; ++own) slope += own->rate;
  slope /= static_cast<double>(to - from - 2 * few);
  return {hazard, std::max(hazard * slope, kLeastHazard)};
}

// The log rate half way between two ages with which they hold this `hazard`.
double middle_rate(double from, double to, double width, double hazard) {
  double middle = (from + to) / 2;
  const auto excess = [&](double at) {
    return std::log(
        (hazard_over(from, at - from, 1) + hazard_over(to, at - to, 1)) *
        width / 2 / hazard);
  };
  for (int iteration = 0; iteration < 30; ++iteration) {
    const double gap = excess(middle);
    const double step = gap * 1e-5 / (excess(middle + 1e-5) - gap);
    if (!std::isfinite(step) || std::abs(gap) < 1e-10) break;
    middle -= std::clamp(step, -2.0, 2.0);
  }
  return middle;
}

}  // namespace

Spline central_curve(const ModeDraws& draws, double start) {
  // The first of the ages is age 0.
  Numbers ages{-kInfinity};
  for (const double age : draws.knots()) {
    if (std::abs(age - start) > 1e-9 && age - ages.back() > 1e-9)
      ages.push_back(age);
  }
  const std::size_t count = std::min(draws.size(), kMostDraws);
  std::vector<std::vector<Value>> values(ages.size(),
                                         std::vector<Value>(count));
  Baseline draw;
  for (std::size_t d = 0; d < count; ++d) {
    draws.fill(d + 1, draw);
    const double before = draw.cumulative(start);
    Numbers hazards(ages.size());
    Numbers rates(ages.size());
    draw.add_cumulative(ages, hazards);
    draw.add_rates(ages, rates);
    for (std::size_t i = 0; i < ages.size(); ++i) {
      const double gap = std::max(std::abs(hazards[i] - before), kLeastHazard);
      values[i][d] = {hazards[i] >= kMostHazard ? hazards[i] : gap, rates[i]};
    }
  }

  Spline spline;
  const auto add_knot = [&](double age, double log_rate) {
    spline.knots.push_back(age);
    spline.log_rates.push_back(log_rate);
  };
  double reached = -middle_of(values[0]).hazard;
  double slope = 0;
  for (std::size_t i = 1; i < ages.size(); ++i) {
    const Value value = middle_of(values[i]);
    if (value.hazard == kInfinity) break;
    const double log_rate = std::log(value.rate);
    const double before =
        std::exchange(reached, std::copysign(value.hazard, ages[i] - start));
    const double hazard = reached - before;
    if (i == 1) {
      // One more segment sets the slope back to age 0.
      const double width = ages[2] - ages[1];
      add_knot(
          ages[1] - width,
          log_rate - width * value.rate / std::max(hazard, 1e-6 * value.rate));
    } else {
      const double width = ages[i] - ages[i - 1];
      const double last = spline.log_rates.back();
      slope = (log_rate - last) / width;
      // Less hazard than this is rounding error.
      if (hazard > 1e-9 * value.hazard) {
        add_knot(ages[i] - width / 2,
                 middle_rate(last, log_rate, width, hazard));
      }
    }
    add_knot(ages[i], log_rate);
  }
  if (spline.knots.empty()) throw NoFit{"no_convergence"};
  // And one sets the slope that goes on for ever.
  add_knot(spline.knots.back() + 1, spline.log_rates.back() + slope);
  return spline;
}

}  // namespace agetest
