#include "exact/inversion.h"

#include <algorithm>
#include <cmath>

namespace agetest {
namespace {

// Golden-section search on a logarithmic scale.
double minimise(const std::function<double(double)>& f, double lowest,
                double highest) {
  constexpr double kGolden = 0.3819660112501051;
  double near = std::log(lowest);
  double far = std::log(highest);
  double best = near + kGolden * (far - near);
  double best_value = f(std::exp(best));
  for (int i = 0; i < 30; ++i) {
    const double probe = best + kGolden * (far - best);
    const double value = f(std::exp(probe));
    if (value < best_value) {
      near = best;
      best = probe;
      best_value = value;
    } else {
      far = near;
      near = probe;
    }
  }
  return std::exp(best);
}

}  // namespace

double invert(const std::function<Complex(Complex)>& log_integrand,
              double lowest, double highest) {
  constexpr double kPi = 3.141592653589793;
  // Errors are kept below exp(-kDigits) of the result.
  constexpr double kDigits = 36;
  const auto height = [&](double s) { return log_integrand(s).real(); };
  const double saddle = minimise(height, lowest, highest);
  const double peak = height(saddle);
  const double log_bound = std::min(peak + std::log(saddle), 0.0);
  if (log_bound < -745) return 0;

  const double room = highest - saddle;
  const double delta = 0.05 * std::min(saddle, room);
  const double deviation =
      std::sqrt(height(saddle + delta) - 2 * peak + height(saddle - delta)) /
      delta;
  // The error of the trapezoidal rule is a sum of tail probabilities at
  // thresholds shifted by multiples of this period. A long period makes them
  // negligible.
  const double period =
      (kDigits - log_bound) / saddle + 12 * deviation + kDigits / room;
  const double step = 2 * kPi / period;

  double sum = 0.5;
  for (double k = 1, size = 1; size > std::exp(-kDigits); k += 1) {
    const Complex term = std::exp(log_integrand({saddle, k * step}) - peak);
    sum += term.real();
    size = std::abs(term);
  }
  return std::exp(peak + std::log(sum * step / kPi));
}

}  // namespace agetest
