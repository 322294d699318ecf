#include "forecast/counts.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>

namespace agetest {
namespace {

// Chances below this, beside the mode's, are left out.
constexpr double kNegligible = 1e-13;
// A shift this close to a whole number is one.
constexpr double kSlack = 1e-4;
// In standard deviations.
constexpr double kWidestNormal = 8;
// The skewed normal law is monotone up to this skewness.
constexpr double kMostSkewness = 0.35;

// The chances of `least`, `least` + 1, and so on.
struct Chances {
  double least = 0;
  Numbers values{1};
};

// The three laws share the recursion p(k + 1) / p(k) = (a k + b) / (k + 1).
Chances shifted_chances(double whole_mean, double variance, double shift) {
  const double mean = whole_mean - shift;
  const double a = 1 - mean / variance;
  const double b = mean * mean / variance;
  const double middle = std::floor(mean);
  Chances chances{middle};
  Numbers& values = chances.values;
  while (chances.least > 0 && values.back() > kNegligible) {
    --chances.least;
    values.push_back(values.back() * (chances.least + 1) /
                     (a * chances.least + b));
  }
  std::reverse(values.begin(), values.end());
  for (double k = middle; a * k + b > 0 && values.back() > kNegligible;) {
    values.push_back(values.back() * (a * k + b) / (k + 1));
    ++k;
  }
  const double total = std::accumulate(values.begin(), values.end(), 0.0);
  for (double& value : values) value /= total;
  chances.least += shift;
  return chances;
}

Chances mix(const Chances& left, const Chances& right, double weight) {
  Chances both{std::min(left.least, right.least), {}};
  const auto add = [&both](const Chances& own, double share) {
    const auto start = static_cast<std::size_t>(own.least - both.least);
    both.values.resize(std::max(both.values.size(), start + own.values.size()));
    for (std::size_t i = 0; i < own.values.size(); ++i) {
      both.values[start + i] += share * own.values[i];
    }
  };
  add(left, 1 - weight);
  add(right, weight);
  return both;
}

// The shift sets the third cumulant. It must be whole, so the two nearest are
// mixed. A count that is skewed to the left is turned round first.
Chances chances_of(const Cumulants& count) {
  // No whole number with this mean varies less.
  const double fraction = count.mean - std::floor(count.mean);
  const double variance = std::max(count.variance, fraction * (1 - fraction));
  if (variance < kNegligible) return {std::round(count.mean)};
  const bool is_turned = count.third < 0;
  const double mean = is_turned ? -count.mean : count.mean;
  const double above = 2 * variance / (1 + std::abs(count.third) / variance);
  double shift =
      std::min(std::floor(mean - above + kSlack), std::ceil(mean) - 1);
  if (!is_turned) shift = std::max(shift, 0.0);
  Chances chances = shifted_chances(mean, variance, shift);
  const double rest = mean - shift;
  const double weight = (rest - above) * (rest - 1) / above;
  if (rest > 1 && weight > kSlack) {
    chances = mix(chances, shifted_chances(mean, variance, shift + 1), weight);
  }
  if (is_turned) {
    std::reverse(chances.values.begin(), chances.values.end());
    chances.least =
        1 - chances.least - static_cast<double>(chances.values.size());
  }
  return chances;
}

Chances convolve(const Chances& left, const Chances& right) {
  Numbers sums(left.values.size() + right.values.size() - 1);
  for (std::size_t j = 0; j < right.values.size(); ++j) {
    for (std::size_t i = 0; i < left.values.size(); ++i) {
      sums[i + j] += left.values[i] * right.values[j];
    }
  }
  const auto matters = [](double chance) { return chance > kNegligible / 100; };
  const auto first = std::find_if(sums.begin(), sums.end(), matters);
  const auto last = std::find_if(sums.rbegin(), sums.rend(), matters).base();
  return {left.least + right.least + static_cast<double>(first - sums.begin()),
          Numbers(first, last)};
}

Numbers running_totals(Numbers values) {
  std::partial_sum(values.begin(), values.end(), values.begin());
  return values;
}

}  // namespace

CountLaw::CountLaw(const Cumulants& cumulants, double most_listed)
    : cumulants_(cumulants) {
  if (cumulants.variance > most_listed) return;
  Chances chances = chances_of(cumulants);
  least_ = chances.least;
  totals_ = running_totals(std::move(chances.values));
}

CountLaw::CountLaw(const std::vector<Cumulants>& parts) {
  Chances sum;
  for (const Cumulants& part : parts) sum = convolve(sum, chances_of(part));
  least_ = sum.least;
  totals_ = running_totals(std::move(sum.values));
}

double CountLaw::top() const {
  return totals_.empty()
             ? cumulants_.mean + kWidestNormal * std::sqrt(cumulants_.variance)
             : least_ + static_cast<double>(totals_.size() - 1);
}

double CountLaw::at_most(double count) const {
  if (count >= top()) return 1;
  if (!totals_.empty()) {
    return count < least_ ? 0
                          : totals_[static_cast<std::size_t>(count - least_)];
  }
  const double deviation = std::sqrt(cumulants_.variance);
  const double z = (count + 0.5 - cumulants_.mean) / deviation;
  if (z < -kWidestNormal) return 0;
  const double skewness =
      std::clamp(cumulants_.third / (cumulants_.variance * deviation),
                 -kMostSkewness, kMostSkewness);
  return std::erfc((skewness / 6 * (z * z - 1) - z) / std::sqrt(2.0)) / 2;
}

double mixture_quantile(const std::vector<CountLaw>& laws, double share) {
  const double needed = (share - 1e-11) * static_cast<double>(laws.size());
  double below = -1;
  double above = 0;
  for (const CountLaw& law : laws) above = std::max(above, law.top());
  above = std::ceil(above);
  while (true) {
    const double middle = std::floor((below + above) / 2);
    if (!(middle > below && middle < above)) return above;
    double total = 0;
    for (const CountLaw& law : laws) total += law.at_most(middle);
    (total < needed ? below : above) = middle;
  }
}

}  // namespace agetest
