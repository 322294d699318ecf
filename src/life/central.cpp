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

Value middle_of(std::vector<Value>& values) {
  const auto is_less = [](const Value& a, const Value& b) {
    return a.hazard < b.hazard;
  };
  const auto quarter = static_cast<std::ptrdiff_t>(values.size() / 4);
  const auto from = values.begin() + quarter;
  const auto to = values.end() - quarter;
  std::nth_element(values.begin(), from, values.end(), is_less);
  std::nth_element(from, to - 1, values.end(), is_less);
  if ((to - 1)->hazard >= kMostHazard) return {kInfinity, kInfinity};
  double log_hazard = 0;
  double slope = 0;
  for (auto own = from; own != to; ++own) {
    log_hazard += std::log(own->hazard);
    slope += own->rate / own->hazard;
  }
  const auto size = static_cast<double>(to - from);
  const double hazard = std::exp(log_hazard / size);
  return {hazard, std::max(hazard * slope / size, kLeastHazard)};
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
