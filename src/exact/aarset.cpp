#include "exact/aarset.h"

#include <array>
#include <cmath>

namespace agetest {
namespace {

// The Poisson mass at its mean m. Past 1,000, Stirling's series gives it to
// full precision.
class PoissonModes {
 public:
  PoissonModes() {
    small_[0] = 1;
    for (std::size_t m = 1; m < small_.size(); ++m) {
      const auto before = static_cast<double>(m - 1);
      small_[m] = small_[m - 1] *
                  std::exp((m > 1 ? before * std::log1p(1 / before) : 0) - 1);
    }
  }

  double operator()(std::size_t m) const {
    if (m < small_.size()) return small_[m];
    const double u = 1 / static_cast<double>(m);
    return std::sqrt(u * 0.15915494309189535) *
           (1 - u * (1.0 / 12 - u * (1.0 / 288 + u * (139.0 / 51840))));
  }

 private:
  std::array<double, 1001> small_{};
};

}  // namespace

// With P(k; m) the Poisson mass at k for a mean of m, the mass at g is
// 2 P(g - 2; g) P(n - g + 1; n - g) / (g P(n - 1; n)).
void aarset_masses(std::size_t size, double* masses) {
  static const PoissonModes mode;
  const double factor = 2 / mode(size);
  long double total = 0;
  for (std::size_t value = 2; value <= size; ++value) {
    const auto g = static_cast<double>(value);
    const auto rest = static_cast<double>(size - value);
    masses[value - 2] = factor * (g - 1) * rest / (g * g * (rest + 1)) *
                        mode(value) * mode(size - value);
    total += masses[value - 2];
  }
  masses[size - 1] = static_cast<double>(1 - total);
}

}  // namespace agetest
