#include "exact/simplex.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "exact/inversion.h"

namespace agetest {
namespace {

// The log of the transform of sum(b_i D_i). Near zero it is a short series in
// the power sums of b, which spares a large sample a pass for each point.
class LogTransform {
 public:
  explicit LogTransform(const std::vector<double>& b) : b_(b) {
    for (const double weight : b) widest_ = std::max(widest_, std::abs(weight));
    // Two weights at a time, so that their chains of multiplications overlap.
    const double scale = 1 / widest_;
    for (std::size_t i = 0; i < b.size(); i += 2) {
      const double first = b[i] * scale;
      const double second = i + 1 < b.size() ? b[i + 1] * scale : 0;
      double first_power = 1;
      double second_power = 1;
      for (double& sum : sums_) {
        first_power *= first;
        second_power *= second;
        sum += first_power + second_power;
      }
    }
  }

  // The series is exact to rounding within this distance of zero.
  double reach() const { return 0.1 / widest_; }

  Complex operator()(Complex s) const {
    if (std::abs(s) > reach()) {
      LogProduct product;
      for (const double weight : b_) product.multiply(1.0 - s * weight);
      return -product.log();
    }
    Complex series = 0;
    for (std::size_t k = sums_.size(); k > 0; --k) {
      series = (series + sums_[k - 1] / static_cast<double>(k)) * s * widest_;
    }
    return series;
  }

 private:
  const std::vector<double>& b_;
  double widest_ = 0;
  std::array<double, 18> sums_{};
};

}  // namespace

double simplex_tail_by_recurrence(const std::vector<double>& weights,
                                  double threshold) {
  std::vector<double> above;
  for (const double weight : weights) {
    if (weight > threshold) above.push_back(weight - threshold);
  }
  if (above.empty()) return 0;
  std::vector<double> tails(above.size(), 1);
  for (const double weight : weights) {
    if (weight > threshold) continue;
    const double below = threshold - weight;
    double previous = 0;
    for (std::size_t k = 0; k < above.size(); ++k) {
      const double scale = 1 / (above[k] + below);
      previous = below * scale * previous + above[k] * scale * tails[k];
      tails[k] = previous;
    }
  }
  return std::min(tails.back(), 1.0);
}

double simplex_tail_by_inversion(const std::vector<double>& weights,
                                 double threshold,
                                 const Cancellation& cancellation) {
  // The event is sum(b_i D_i) > 0, or its complement if that is the rarer.
  std::vector<double> b(weights);
  for (double& weight : b) weight -= threshold;
  const bool is_likely = std::accumulate(b.begin(), b.end(), 0.0) > 0;
  if (is_likely) {
    for (double& weight : b) weight = -weight;
  }
  const double largest = *std::max_element(b.begin(), b.end());
  const double deviation =
      std::sqrt(std::inner_product(b.begin(), b.end(), b.begin(), 0.0));
  const LogTransform log_transform(b);
  const auto log_integrand = [&](Complex s) {
    cancellation.check();
    return log_transform(s) - std::log(s);
  };
  // The probability is 0 if Chernoff's bound is below the smallest double.
  const bool is_possible =
      largest > 0 && log_transform(log_transform.reach()).real() > -745;
  const double rare =
      is_possible ? invert(log_integrand, 0.1 / deviation, 1 / largest) : 0;
  return is_likely ? 1 - rare : rare;
}

}  // namespace agetest
