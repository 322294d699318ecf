// Distances between a sample and the exponential law with the same mean.
#ifndef AGETEST_STATISTICS_DISTANCES_H
#define AGETEST_STATISTICS_DISTANCES_H

#include <cstddef>
#include <cstdint>

#include "statistics/kernel.h"

namespace agetest::AGETEST_PATH {

// The logarithms of a running product, computed by multiplications alone. The
// product is held as a mantissa and a power of two, so it cannot underflow.
template <class V>
class LogProducts {
 public:
  AGETEST_INLINE LogProducts()
      : product_(broadcast<V>(1)), of_products_(product_) {}

  // For a normal factor > 0.
  AGETEST_INLINE void multiply(V factor) {
    const auto bits = bit_cast<Bits<V>>(product_ * factor);
    product_ = bit_cast<V>((bits & kMantissa) | kBitsOfOne);
    exponent_ += bits >> 52U;
    exponents_ += exponent_;
    of_products_ *= product_;
    ++count_;
  }

  // Mantissas are below 2, so this many factors cannot overflow. Call
  // `make_room()` after them.
  static constexpr std::size_t kRoom = 512;
  AGETEST_INLINE void make_room() {
    set_aside_ += log(of_products_);
    of_products_ = broadcast<V>(1);
  }

  AGETEST_INLINE V last() const {
    return log(product_) + kLog2 * unbiased(exponent_, count_);
  }

  // The sum of `last()` after each factor so far.
  AGETEST_INLINE V sum() const {
    return set_aside_ + log(of_products_) +
           kLog2 * unbiased(exponents_, count_ * (count_ + 1) / 2);
  }

 private:
  // Removes the bias from a sum of `terms` exponent fields.
  AGETEST_INLINE static V unbiased(Bits<V> fields, std::uint64_t terms) {
    return to_number<V>(fields - 1023 * terms);
  }

  V product_;
  V of_products_;
  V set_aside_{};
  Bits<V> exponent_{};
  Bits<V> exponents_{};
  std::uint64_t count_ = 0;
};

// With a mean of 1, A^2 = n - sum((2i - 1) log(exp(y_i) - 1)) / n, and those
// weights come from summing the logarithms of a running product. As y <= n, a
// sample within the product's room needs no guard against overflow.
template <class V, bool kGuarded>
V anderson_darling(Sample<V>& sample, const Statistic& /*statistic*/) {
  // Beyond this lifetime, log(exp(y) - 1) equals y to full precision.
  const V longest = broadcast<V>(700 / kLog2);
  auto time = sample.clock().scaled(1 / kLog2);
  V beyond_longest{};
  LogProducts<V> odds;
  pipeline<V>(
      sample.size(),
      [&](std::size_t i) AGETEST_LAMBDA {
        const V x = time(i);
        // Only the longest lifetimes can overflow, as y[i] <= n / (n - i).
        if (!kGuarded || 700 * (sample.size() - i) > sample.size()) return x;
        const V capped = smaller(x, longest);
        beyond_longest += static_cast<double>(2 * i + 1) * (x - capped);
        return capped;
      },
      [&](V x) AGETEST_LAMBDA { return exp2_parts(x); },
      [&](std::size_t i, auto parts) AGETEST_LAMBDA {
        if (kGuarded && i % LogProducts<V>::kRoom == 0) odds.make_room();
        odds.multiply(expm1(parts));
      });
  const double n = sample.n();
  const V sum =
      (2 * n + 1) * odds.last() - 2.0 * odds.sum() + kLog2 * beyond_longest;
  return sample.spacings()[0] > 0.0 ? n - sum * (1 / n)
                                    : broadcast<V>(kInfinity);
}

// These two compare the fitted survival function with the middle of each of the
// empirical one's steps.
template <class V>
V cramer_von_mises(Sample<V>& sample, const Statistic& /*statistic*/) {
  const double step = 1 / sample.n();
  V alive = broadcast<V>(sample.n() - 0.5);
  V sum{};
  sample.for_each_decay(Scale::by_mean, [&](V, V decay) AGETEST_LAMBDA {
    const V gap = decay - alive * step;
    sum += gap * gap;
    alive -= 1.0;
  });
  return sum + step / 12;
}

template <class V>
V kolmogorov_smirnov(Sample<V>& sample, const Statistic& /*statistic*/) {
  const double step = 1 / sample.n();
  V alive = broadcast<V>(sample.n() - 0.5);
  V widest{};
  sample.for_each_decay(Scale::by_mean, [&](V, V decay) AGETEST_LAMBDA {
    widest = larger(magnitude(decay - alive * step), widest);
    alive -= 1.0;
  });
  return widest + step / 2;
}

// How far the scaled total-time-on-test plot strays from the diagonal.
template <class V>
V total_time_distance(Sample<V>& sample, const Statistic& /*statistic*/) {
  const Column<V> spacings = sample.spacings();
  const V mean = sample.total() / sample.n();
  V gap{};
  V widest{};
  for (std::size_t i = 0; i < sample.size(); ++i) {
    gap += spacings[i] - mean;
    widest = larger(magnitude(gap), widest);
  }
  return widest / sample.total();
}

}  // namespace agetest::AGETEST_PATH

#endif
