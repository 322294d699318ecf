// Statistics for ageing that changes direction once.
#ifndef AGETEST_STATISTICS_TREND_CHANGE_H
#define AGETEST_STATISTICS_TREND_CHANGE_H

#include <cmath>
#include <cstddef>

#include "statistics/kernel.h"

namespace agetest::AGETEST_PATH {

// The first parameter of a statistic that differs from its dual's.
enum class Side { of_class, of_dual, both };

// The extremes of a sequence, and the splits at which they were first reached.
template <class V>
class Extremes {
 public:
  AGETEST_INLINE Extremes()
      : high_(broadcast<V>(-kInfinity)), low_(broadcast<V>(kInfinity)) {}

  AGETEST_INLINE void add(V for_high, V for_low, double split) {
    high_split_ = for_high > high_ ? broadcast<V>(split) : high_split_;
    low_split_ = for_low < low_ ? broadcast<V>(split) : low_split_;
    high_ = larger(for_high, high_);
    low_ = smaller(for_low, low_);
  }

  // The supremum for `side` once `shift` is added throughout, or its split.
  template <bool kLocate>
  AGETEST_INLINE V result(const Statistic& statistic, V shift,
                          const Sample<V>& sample) const {
    const auto side = static_cast<Side>(statistic.parameters[0]);
    const V never = broadcast<V>(-kInfinity);
    const V for_class = side == Side::of_dual ? never : high_ + shift;
    const V for_dual = side == Side::of_class ? never : -(low_ + shift);
    if constexpr (kLocate) {
      return for_class >= for_dual ? high_split_ : low_split_;
    } else {
      return larger(for_class, for_dual) * std::sqrt(sample.n()) /
             sample.total();
    }
  }

 private:
  V high_;
  V low_;
  V high_split_{};
  V low_split_{};
};

// Izadi and Fathimanesh's gamma* and kappa*. With u = (i - 1) / n and
// p = k / n, spacing i weighs 1 - 2u, and 4u - 2p more up to the split. The
// split follows spacing k + 1 for gamma* and spacing k for kappa*, because the
// measure falls between failures and jumps up at them.
template <class V, bool kLocate>
V izadi(Sample<V>& sample, const Statistic& statistic) {
  const Column<V> spacings = sample.spacings();
  const double step = 2 / sample.n();
  Extremes<V> extremes;
  if (!statistic.published) {
    extremes.add(broadcast<V>(-kInfinity), V{}, 0);
  }
  // The paper's table of kappa* was computed with gamma*'s split.
  const double dual_step = statistic.published ? 0 : step;
  V sum{};
  V moment{};
  double k = 0;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    const double twice_u = k * step;
    sum += spacings[i];
    moment += twice_u * spacings[i];
    const V before_failure = 2.0 * moment - twice_u * sum;
    k += 1;
    extremes.add(before_failure, before_failure - dual_step * sum, k);
  }
  extremes.add(broadcast<V>(-kInfinity), 2.0 * (moment - sum), k);
  return extremes.template result<kLocate>(statistic, sum - moment, sample);
}

// Na, Jeon and Park's T* and U*: spacing i weighs 2u - p up to the split k,
// and 1 + p - 2u after it.
template <class V, bool kLocate>
V na_jeon_park(Sample<V>& sample, const Statistic& statistic) {
  const Column<V> spacings = sample.spacings();
  const double step = 2 / sample.n();
  const V half_total = 0.5 * sample.total();
  Extremes<V> extremes;
  extremes.add(V{}, V{}, 0);
  V sum{};
  V moment{};
  double k = 0;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    sum += spacings[i];
    moment += (k * step) * spacings[i];
    k += 1;
    const V value = 2.0 * moment - sum + (k * step) * (half_total - sum);
    extremes.add(value, value, k);
  }
  return extremes.template result<kLocate>(statistic, sum - moment, sample);
}

// Aarset's G: the steps that the total-time-on-test plot takes to reach the
// diagonal, plus those that it takes after last being on or below it.
template <class V>
V aarset(Sample<V>& sample, const Statistic& /*statistic*/) {
  const Column<V> spacings = sample.spacings();
  const V mean = sample.total() / sample.n();
  const V low_slope = mean * (1 - kTieTolerance);
  const V high_slope = mean * (1 + kTieTolerance);
  const V never = broadcast<V>(sample.n());
  V first_above = never;
  V last_below{};
  V sum{};
  V k{};
  for (std::size_t i = 0; i + 1 < sample.size(); ++i) {
    sum += spacings[i];
    k += 1.0;
    first_above = smaller(sum >= k * low_slope ? k : never, first_above);
    last_below = larger(sum <= k * high_slope ? k : V{}, last_below);
  }
  return first_above + sample.n() - last_below;
}

// Integrals over age of the first, second and fourth powers of the survival
// function.
template <class V>
struct SurvivalPowers {
  V first;
  V second;
  V fourth;

  AGETEST_INLINE void add(V u, V length) {
    const V square = u * u;
    first += u * length;
    second += square * length;
    fourth += (square * square) * length;
  }

  // As if every `u` had been multiplied by this.
  AGETEST_INLINE void scale(double by) {
    first *= by;
    second *= by * by;
    fourth *= by * by * by * by;
  }
};

// Guess, Hollander and Proschan's statistic for a known turning point.
template <class V>
V guess(Sample<V>& sample, const Statistic& statistic) {
  auto time = sample.clock();
  const V turn = broadcast<V>(statistic.age);
  const V latest_tie = turn * (1 + kTieTolerance);
  const double step = 1 / sample.n();
  SurvivalPowers<V> before{};
  SurvivalPowers<V> after{};
  V failed{};
  V previous_early{};
  V previous_late = turn;
  // The number alive is n times the survival function. The integrals are
  // rescaled after the loop.
  V alive = broadcast<V>(sample.n());
  for (std::size_t i = 0; i < sample.size(); ++i, alive -= 1.0) {
    const V y = time(i);
    const V early = smaller(y, turn);
    const V late = larger(y, turn);
    before.add(alive, early - previous_early);
    after.add(alive, late - previous_late);
    failed += y <= latest_tie ? broadcast<V>(1) : V{};
    previous_early = early;
    previous_late = late;
  }
  before.scale(step);
  after.scale(step);
  const V p = failed * step;
  const V c = p * (0.5 * p - 1.0);
  const V measure =
      (2.0 / 3 + c) * before.first - (1.0 + c) * before.second +
      (-1.0 / 6 + p * (0.5 + p * (p * (1.0 / 3) - 0.5))) * after.first +
      (0.5 + c) * after.second + (before.fourth - after.fourth) * (1.0 / 3);
  const V variance =
      1.0 / 210 +
      p * (-1.0 / 30 +
           p * (0.1 + p * (-1.0 / 6 + p * (1.0 / 6 - p * (1.0 / 15)))));
  return measure / sqrt(variance * step);
}

}  // namespace agetest::AGETEST_PATH

#endif
