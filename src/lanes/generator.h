// Blackman and Vigna's xoshiro256++, with one stream in each lane. R's own
// generator cannot be called from a worker thread.
#ifndef AGETEST_LANES_GENERATOR_H
#define AGETEST_LANES_GENERATOR_H

#include <cstddef>
#include <cstdint>

#include "core/streams.h"
#include "lanes/lane.h"
#include "lanes/math.h"

namespace agetest::AGETEST_PATH {

template <class V>
class Generator {
 public:
  // Lane i runs the stream `first_stream + i`.
  AGETEST_INLINE Generator(std::uint64_t seed, std::uint64_t first_stream) {
    for (std::size_t lane = 0; lane < kWidth<V>; ++lane) {
      start(lane, stream_state(seed, first_stream + lane));
    }
  }

  AGETEST_INLINE void start(std::size_t lane, const StreamState& state) {
    if constexpr (kWidth<V> == 1) {
      a_ = state[0], b_ = state[1], c_ = state[2], d_ = state[3];
    } else {
      a_[lane] = state[0], b_[lane] = state[1];
      c_[lane] = state[2], d_[lane] = state[3];
    }
  }

  AGETEST_INLINE Bits<V> bits() {
    const Bits<V> result = rotate(a_ + d_, 23) + a_;
    const Bits<V> shifted = b_ << 17U;
    c_ ^= a_;
    d_ ^= b_;
    b_ ^= c_;
    a_ ^= d_;
    c_ ^= shifted;
    d_ = rotate(d_, 45);
    return result;
  }

  // Strictly between 0 and 1.
  AGETEST_INLINE V uniform() {
    return bit_cast<V>((bits() >> 12U) | kBitsOfOne) - (1 - 0x1p-53);
  }

  AGETEST_INLINE V exponential() { return -log(uniform()); }

 private:
  AGETEST_INLINE static Bits<V> rotate(Bits<V> x, unsigned by) {
    return (x << by) | (x >> (64U - by));
  }

  Bits<V> a_{};
  Bits<V> b_{};
  Bits<V> c_{};
  Bits<V> d_{};
};

}  // namespace agetest::AGETEST_PATH

#endif
