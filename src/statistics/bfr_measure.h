// Running sums that give Elkahlout's measure, in order of age. They serve both
// complete samples in lanes and censored data.
#ifndef AGETEST_STATISTICS_BFR_MEASURE_H
#define AGETEST_STATISTICS_BFR_MEASURE_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/statistic.h"
#include "lanes/lane.h"
#include "lanes/math.h"

namespace agetest::AGETEST_PATH {

// An age within rounding error of a boundary is not beyond it.
template <class V>
AGETEST_INLINE auto is_beyond(V age, double boundary) {
  return age * (1 - kTieTolerance) > boundary;
}

// Where the cells of the piecewise estimator start. Those from `origin` to
// `t0` are equally likely at `rate`, and the last runs on from `t0`.
inline std::vector<double> cell_starts(double origin, double t0,
                                       double failures, double rate) {
  const double count = std::max(2.0, std::round(std::cbrt(failures)));
  const double mass = std::expm1(-rate * (t0 - origin));
  std::vector<double> starts(static_cast<std::size_t>(count) + 1, t0);
  for (std::size_t j = 0; j + 1 < starts.size(); ++j) {
    const double share = static_cast<double>(j) / count;
    starts[j] = origin - std::log1p(share * mass) / rate;
  }
  return starts;
}

// The measure of a piecewise-constant hazard.
template <class V>
class PiecewiseMeasure {
 public:
  AGETEST_INLINE PiecewiseMeasure() : survival_(broadcast<V>(1)) {}

  // Takes the next cell below t0.
  AGETEST_INLINE void add(V rate, double width) {
    const V next = survival_ * exp(-width * rate);
    const V weight = (survival_ * survival_ - next * next) * 0.5;
    pairs_ += weight * (earlier_rate_ - earlier_weight_ * rate);
    earlier_weight_ += weight;
    earlier_rate_ += weight * rate;
    survival_ = next;
    last_rate_ = rate;
  }

  AGETEST_INLINE V value(V rate_after_t0) const {
    return pairs_ + 0.5 * survival_ * survival_ * survival_ *
                        (last_rate_ - rate_after_t0);
  }

 private:
  V survival_;
  V pairs_{};
  V earlier_weight_{};
  V earlier_rate_{};
  V last_rate_{};
};

// The measure of a survival curve that falls in jumps, each with a density.
template <class V>
class JumpMeasure {
 public:
  AGETEST_INLINE JumpMeasure() : survival_(broadcast<V>(1)) {}

  // Takes the next jump. `is_late` says whether it is beyond t0.
  template <class Mask>
  AGETEST_INLINE void add(Mask is_late, V jump, V density) {
    const V square = density * jump;
    const V early_jump = is_late ? V{} : jump;
    const V early_square = is_late ? V{} : square;
    squares_after_ += is_late ? square : V{};
    squares_before_ += early_square;
    survival_ -= early_jump;
    nested_ += squares_before_ * survival_ * early_jump;
    weighted_squares_ += (1.0 - survival_ * survival_) * early_square;
    density_ = is_late ? density_ : density;
  }

  // The paper has the wrong sign on two of the four terms.
  AGETEST_INLINE V value(bool published) const {
    const V common = nested_ - survival_ * squares_after_;
    const V flipped =
        0.5 * (density_ * survival_ * survival_ - weighted_squares_);
    return published ? common - flipped : common + flipped;
  }

 private:
  // These two stop changing at t0.
  V survival_;
  V density_{};
  V nested_{};
  V weighted_squares_{};
  V squares_before_{};
  V squares_after_{};
};

}  // namespace agetest::AGETEST_PATH

#endif
