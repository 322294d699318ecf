#include "exact/simplex.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "exact/inversion.h"

namespace agetest {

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
  const auto log_integrand = [&](Complex s) {
    cancellation.check();
    LogProduct product;
    for (const double weight : b) product.multiply(1.0 - s * weight);
    return -product.log() - std::log(s);
  };
  const double rare =
      largest > 0 ? invert(log_integrand, 0.1 / deviation, 1 / largest) : 0;
  return is_likely ? 1 - rare : rare;
}

}  // namespace agetest
