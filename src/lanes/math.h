// log, exp and expm1 for both lane types. The vector forms have a relative
// error of a few times 1e-15. Each is split into two steps, for a `pipeline`:
// log(x) is log(log_parts(x)), and so on. For a scalar, the first step returns
// its argument.
#ifndef AGETEST_LANES_MATH_H
#define AGETEST_LANES_MATH_H

#include <cmath>
#include <cstdint>

#include "lanes/instructions.h"
#include "lanes/lane.h"

namespace agetest::AGETEST_PATH {

constexpr double kLog2 = 0.6931471805599453;
constexpr std::uint64_t kBitsOfOne = 0x3FF0000000000000ULL;
constexpr std::uint64_t kMantissa = 0x000FFFFFFFFFFFFFULL;

AGETEST_INLINE double log_parts(double x) { return x; }
AGETEST_INLINE double exp_parts(double x) { return x; }
AGETEST_INLINE double exp2_parts(double x) { return x * kLog2; }
AGETEST_INLINE double decay_parts(double y) { return -y; }
AGETEST_INLINE double log(double x) { return std::log(x); }
AGETEST_INLINE double exp(double x) { return std::exp(x); }
AGETEST_INLINE double expm1(double x) { return std::expm1(x); }

// The logarithm is whole + 2 atanh(s).
struct LogParts {
  Lanes whole;
  Lanes s;
};

// For normal x > 0. Zero gives about -709, so that exp(r * log(0)) vanishes.
template <bool kNegated = false>
AGETEST_INLINE LogParts log_parts(Lanes x) {
  // x = 2^k m, with m between sqrt(1/2) and sqrt(2).
  constexpr std::uint64_t kBitsOfRootHalf = 0x3FE6A09E667F3BCDULL;
  constexpr std::uint64_t kBitsOfTwoTo52 = 0x4330000000000000ULL;
  const LaneBits bits = bit_cast<LaneBits>(x) + (kBitsOfOne - kBitsOfRootHalf);
  const Lanes k =
      bit_cast<Lanes>((bits >> 52U) | kBitsOfTwoTo52) - (0x1p52 + 1023);
  const auto m = bit_cast<Lanes>((bits & kMantissa) + kBitsOfRootHalf);
  if constexpr (kNegated) return {k * -kLog2, (1.0 - m) / (m + 1.0)};
  return {k * kLog2, (m - 1.0) / (m + 1.0)};
}

// The polynomial interpolates at Chebyshev points.
AGETEST_INLINE Lanes log(LogParts parts) {
  const Lanes z = parts.s * parts.s;
  const Lanes z2 = z * z;
  const Lanes low = 2.0 + z * 0.6666666666666208;
  const Lanes middle = 0.40000000011206505 + z * 0.2857142413832416;
  const Lanes high =
      0.22222862280108716 + z * 0.18140193802865992 + z2 * 0.16621817152858928;
  return parts.whole + parts.s * (low + z2 * (middle + z2 * high));
}

AGETEST_INLINE Lanes log(Lanes x) { return log(log_parts(x)); }

// exp(r) = (even + odd) / (even - odd), to 1e-17 for |r| up to kSmallArgument.
// This is Pade's [5/5] fraction, refitted at Chebyshev points. It takes half
// the multiplications of a polynomial, and the divider works alongside them.
constexpr double kSmallArgument = kLog2 / 2;
struct ExpFraction {
  Lanes even;
  Lanes odd;
};

// The fraction for exp(unit * r). A constant `unit` costs nothing.
AGETEST_INLINE ExpFraction exp_fraction(Lanes r, double unit = 1) {
  const double u = 1 / unit;
  const double u2 = u * u;
  const Lanes z = r * r;
  return {
      30262.727021141243 * u * u2 * u2 +
          z * (3362.4349714298064 * u * u2 + z * (30.013522446782737 * u)),
      r * (15131.363510570622 * u2 * u2 + z * (420.2705265007097 * u2 + z))};
}

AGETEST_INLINE double small_expm1(double r) { return std::expm1(r); }
AGETEST_INLINE Lanes small_expm1(Lanes r) {
  const ExpFraction f = exp_fraction(r);
  return (f.odd + f.odd) / (f.even - f.odd);
}

// The exponential is power * exp(r), where power is a power of two.
struct ExpParts {
  Lanes power;
  Lanes r;
};

// Adding this rounds to an integer k and leaves k + 1023 in the low bits.
constexpr double kRounder = 0x1.8p52 + 1023;

AGETEST_INLINE Lanes power_of_two(Lanes rounded) {
  return bit_cast<Lanes>(bit_cast<LaneBits>(rounded) << 52U);
}

// For x <= 709. Anything below -708 is taken as -708.
AGETEST_INLINE ExpParts exp_parts(Lanes x) {
  constexpr double kLog2High = 0x1.62e42fee00000p-1;
  constexpr double kLog2Low = 0x1.a39ef35793c76p-33;
  x = larger(x, broadcast<Lanes>(-708));
  const Lanes rounded = x * (1 / kLog2) + kRounder;
  const Lanes k = rounded - kRounder;
  return {power_of_two(rounded), (x - k * kLog2High) - k * kLog2Low};
}

// The parts of exp(-y) for y >= 0, in fewer steps. The error is at most that of
// changing the last bit of y.
AGETEST_INLINE ExpParts decay_parts(Lanes y) {
  y = smaller(y, broadcast<Lanes>(708));
  const Lanes rounded = y * (-1 / kLog2) + kRounder;
  return {power_of_two(rounded), (rounded - kRounder) * -kLog2 - y};
}

AGETEST_INLINE Lanes exp(ExpParts parts) {
  const ExpFraction f = exp_fraction(parts.r);
  return parts.power * ((f.even + f.odd) / (f.even - f.odd));
}

AGETEST_INLINE Lanes expm1(ExpParts parts) {
  return parts.power * small_expm1(parts.r) + (parts.power - 1.0);
}

// The parts of 2^x, which is power * 2^r, take the fewest steps of all.
struct Exp2Parts {
  Lanes twice_power;
  Lanes r;
};

// For |x| <= 1021.
AGETEST_INLINE Exp2Parts exp2_parts(Lanes x) {
  const Lanes rounded = x + (kRounder + 1);
  return {power_of_two(rounded), x - (rounded - (kRounder + 1))};
}

AGETEST_INLINE Lanes expm1(Exp2Parts parts) {
  const ExpFraction f = exp_fraction(parts.r, kLog2);
  return parts.twice_power * (f.odd / (f.even - f.odd)) +
         (0.5 * parts.twice_power - 1.0);
}

AGETEST_INLINE Lanes exp(Lanes x) { return exp(exp_parts(x)); }
AGETEST_INLINE Lanes expm1(Lanes x) { return expm1(exp_parts(x)); }

}  // namespace agetest::AGETEST_PATH

#endif
