#include "statistics/spacing_weights.h"

#include <array>
#include <cmath>

namespace agetest {
namespace {

double total_time_on_test(double i, double n) { return n - i; }

double hollander_proschan_nbue(double i, double n) {
  return ((n + 1) / 2 - i) / n;
}

double dmttf(double i, double n) { return (n + 1 - 2 * i) / (n - 1); }

double klefsjo_ifr(double i, double n) {
  const double weight = (n + 1) * i * (n + 1 - i) * (n + 1 - 2 * i) / 6;
  return weight * std::sqrt(7560 / n) / (n * n * n);
}

double klefsjo_ifra(double i, double n) {
  const double weight = (2 * i * i * i - 3 * i * i + i * (1 - 3 * n * (1 + n)) +
                         n * (n + 1) * (n + 2)) /
                        6;
  return weight * std::sqrt(210 / n) / (n * n);
}

double kochar(double i, double n) {
  const double survival = 1 - i / (n + 1);
  return std::sqrt(108 * n / 17) *
         (2 * survival * (1 - std::log(survival)) - 1);
}

double hollander_proschan_dmrl(double i, double n) {
  const double weight = 4 * i * i * i / 3 - 4 * n * i * i + 3 * n * n * i -
                        n * n * n / 2 + n * n / 2 - i * i / 2 + i / 6;
  return weight / (n * n * n);
}

struct LinearStatistic {
  const char* kernel;
  double (*weight)(double i, double n);
  bool weighs_lifetimes;
};

constexpr std::array<LinearStatistic, 7> kLinearStatistics{{
    {"total_time_on_test", total_time_on_test, false},
    {"hollander_proschan_nbue", hollander_proschan_nbue, false},
    {"dmttf", dmttf, false},
    {"klefsjo_ifr", klefsjo_ifr, false},
    {"klefsjo_ifra", klefsjo_ifra, false},
    {"kochar", kochar, true},
    {"hollander_proschan_dmrl", hollander_proschan_dmrl, true},
}};

}  // namespace

std::vector<double> spacing_weights(const std::string& kernel,
                                    std::size_t size) {
  for (const LinearStatistic& linear : kLinearStatistics) {
    if (kernel != linear.kernel) continue;
    std::vector<double> weights(size);
    double later = 0;
    for (std::size_t i = size; i > 0; --i) {
      const double weight =
          linear.weight(static_cast<double>(i), static_cast<double>(size));
      // A spacing is shared equally among the lifetimes that outlast it.
      later += weight;
      weights[i - 1] = linear.weighs_lifetimes
                           ? later / static_cast<double>(size - i + 1)
                           : weight;
    }
    return weights;
  }
  return {};
}

}  // namespace agetest
