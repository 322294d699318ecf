// std::log1p and std::expm1 take three times as long as std::log and std::exp.
// These use them only near 0, and keep 14 digits.
#ifndef AGETEST_CORE_QUICK_MATH_H
#define AGETEST_CORE_QUICK_MATH_H

#include <cmath>

namespace agetest {

inline double quick_log1p(double x) {
  return std::abs(x) < 0.01 ? std::log1p(x) : std::log(1 + x);
}

inline double quick_expm1(double x) {
  return std::abs(x) < 0.01 ? std::expm1(x) : std::exp(x) - 1;
}

}  // namespace agetest

#endif
