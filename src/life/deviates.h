// A fixed stream of random numbers. With it, draws repeat exactly, and R's own
// generator is left alone.
#ifndef AGETEST_LIFE_DEVIATES_H
#define AGETEST_LIFE_DEVIATES_H

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "lanes/generator.h"

namespace agetest {

constexpr double kFullTurn = 6.283185307179586;

class Deviates {
 public:
  explicit Deviates(std::uint64_t stream) : generator_(1, stream) {}

  double uniform() { return generator_.uniform(); }
  // One of 0, 1, ..., `count` - 1.
  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>(uniform() * static_cast<double>(count));
  }
  double exponential() { return generator_.exponential(); }

  // Marsaglia's polar method, which gives two at a time.
  double normal() {
    if (has_spare_) {
      has_spare_ = false;
      return spare_;
    }
    while (true) {
      const double x = 2 * uniform() - 1;
      const double y = 2 * uniform() - 1;
      const double square = x * x + y * y;
      if (square >= 1) continue;
      const double scale = std::sqrt(-2 * std::log(square) / square);
      spare_ = y * scale;
      has_spare_ = true;
      return x * scale;
    }
  }

 private:
  portable::Generator<double> generator_;
  double spare_ = 0;
  bool has_spare_ = false;
};

}  // namespace agetest

#endif
