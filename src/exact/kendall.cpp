#include "exact/kendall.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "exact/inversion.h"

namespace agetest {

// Item m adds 0 to m - 1 inversions, uniformly. Differences of running sums
// would cancel in the upper tail, so that half is copied from the lower.
std::vector<double> kendall_lower_half(std::size_t size) {
  std::vector<double> mass(size * (size - 1) / 4 + 1);
  std::vector<double> cumulative(mass.size(), 1);
  for (std::size_t m = 2; m <= size; ++m) {
    const std::size_t most = m * (m - 1) / 2;
    const std::size_t needed = std::min(m * (m + 1) / 4 + 1, mass.size());
    for (std::size_t k = 0; k <= most / 2; ++k) {
      mass[k] = (cumulative[k] - (k >= m ? cumulative[k - m] : 0)) /
                static_cast<double>(m);
    }
    for (std::size_t k = most / 2 + 1; k < needed; ++k) {
      mass[k] = k <= most ? mass[most - k] : 0;
    }
    std::partial_sum(mass.data(), mass.data() + needed, cumulative.begin());
  }
  return cumulative;
}

double kendall_lower_tail(std::size_t size, double count,
                          const Cancellation& cancellation) {
  const auto log_integrand = [&](Complex s) {
    cancellation.check();
    // 1 - exp(-s), without cancellation.
    const Complex drop = 2.0 * std::exp(-s / 2.0) * std::sinh(s / 2.0);
    Complex geometric_sum = 0;
    LogProduct product;
    for (std::size_t m = 1; m <= size; ++m) {
      geometric_sum += 1.0 - drop * geometric_sum;
      product.multiply(geometric_sum * (1 / static_cast<double>(m)));
    }
    return product.log() + s * count - std::log(drop);
  };
  const double deviation = std::pow(static_cast<double>(size), 1.5) / 6;
  return invert(log_integrand, 0.1 / deviation, 40);
}

}  // namespace agetest
