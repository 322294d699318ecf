// Sums over plain arrays, two entries at a time. R's usual flags do not let the
// compiler do that by itself.
#ifndef AGETEST_LANES_VECTORS_H
#define AGETEST_LANES_VECTORS_H

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <vector>

#include "lanes/math.h"

namespace agetest {

inline portable::Lanes load_lanes(const double* values) {
  portable::Lanes lanes;
  std::memcpy(&lanes, values, sizeof(lanes));
  return lanes;
}

inline void store_lanes(portable::Lanes lanes, double* values) {
  std::memcpy(values, &lanes, sizeof(lanes));
}

// Several sums at once, so that no addition waits for the one before.
inline double dot(const double* a, const double* b, std::size_t size) {
  std::array<portable::Lanes, 4> sums{};
  static_assert(portable::kWidth<portable::Lanes> == 2);
  std::size_t i = 0;
  for (; i + 8 <= size; i += 8) {
    sums[0] += load_lanes(a + i) * load_lanes(b + i);
    sums[1] += load_lanes(a + i + 2) * load_lanes(b + i + 2);
    sums[2] += load_lanes(a + i + 4) * load_lanes(b + i + 4);
    sums[3] += load_lanes(a + i + 6) * load_lanes(b + i + 6);
  }
  const portable::Lanes total = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  double sum = total[0] + total[1];
  for (; i < size; ++i) sum += a[i] * b[i];
  return sum;
}

// Adds `factor` times `values` to `sums`.
inline void add_multiple(double factor, const double* values, std::size_t size,
                         double* sums) {
  std::size_t i = 0;
  for (; i + 2 <= size; i += 2) {
    store_lanes(load_lanes(sums + i) + factor * load_lanes(values + i),
                sums + i);
  }
  if (i < size) sums[i] += factor * values[i];
}

// Replaces each of the `values` by its exponential, or by that of `most`.
inline void exponentiate(std::vector<double>& values, double most) {
  std::size_t i = 0;
  for (; i + 2 <= values.size(); i += 2) {
    store_lanes(portable::exp(portable::smaller(load_lanes(&values[i]),
                                                portable::Lanes{} + most)),
                &values[i]);
  }
  if (i < values.size()) values[i] = std::exp(std::min(values[i], most));
}

// The sum of `weights` times the logarithms of `values`, which are positive.
inline double weighted_logs(const std::vector<double>& weights,
                            const std::vector<double>& values) {
  portable::Lanes sums{};
  std::size_t i = 0;
  for (; i + 2 <= values.size(); i += 2) {
    sums += load_lanes(&weights[i]) * portable::log(load_lanes(&values[i]));
  }
  return sums[0] + sums[1] +
         (i < values.size() ? weights[i] * std::log(values[i]) : 0);
}

}  // namespace agetest

#endif
