// Lane types. Code templated on `V` runs on one sample (V = double) or on
// several at once, one to each lane of a vector (V = Lanes).
//
// This code is compiled once per instruction set, each time in a namespace of
// its own, so that the linker cannot give AVX code to the portable path.
#ifndef AGETEST_LANES_LANE_H
#define AGETEST_LANES_LANE_H

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#ifndef AGETEST_PATH
#define AGETEST_PATH portable
#define AGETEST_VECTOR_BYTES 16
#endif

#define AGETEST_INLINE inline __attribute__((always_inline))
#define AGETEST_LAMBDA __attribute__((always_inline))

namespace agetest::AGETEST_PATH {

using Lanes = double __attribute__((vector_size(AGETEST_VECTOR_BYTES)));
using LaneBits =
    std::uint64_t __attribute__((vector_size(AGETEST_VECTOR_BYTES)));

using LaneIntegers =
    std::int64_t __attribute__((vector_size(AGETEST_VECTOR_BYTES)));

template <class V>
constexpr std::size_t kWidth = sizeof(V) / sizeof(double);

template <class V>
using Bits = std::conditional_t<kWidth<V> == 1, std::uint64_t, LaneBits>;

template <class To, class From>
AGETEST_INLINE To bit_cast(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  std::memcpy(&to, &from, sizeof(To));
  return to;
}

template <class V>
AGETEST_INLINE V broadcast(double value) {
  return value - V{};
}

template <class V>
AGETEST_INLINE V magnitude(V a) {
  return bit_cast<V>(bit_cast<Bits<V>>(a) & 0x7FFFFFFFFFFFFFFFULL);
}

// Bits as a signed integer, converted.
template <class V>
AGETEST_INLINE V to_number(Bits<V> bits) {
  if constexpr (kWidth<V> == 1) {
    return static_cast<double>(bit_cast<std::int64_t>(bits));
  } else {
    return __builtin_convertvector(bit_cast<LaneIntegers>(bits), V);
  }
}

// Adds one where a comparison holds. In lanes, a true comparison is -1.
AGETEST_INLINE std::uint64_t count_if(std::uint64_t count, bool holds) {
  return count + static_cast<std::uint64_t>(holds);
}
template <class Mask>
AGETEST_INLINE LaneBits count_if(LaneBits count, Mask holds) {
#if AGETEST_VECTOR_BYTES == 64
  return holds ? count + 1 : count;
#else
  return count - bit_cast<LaneBits>(holds);
#endif
}

// The largest of the lanes.
AGETEST_INLINE double highest(double value) { return value; }
AGETEST_INLINE double highest(Lanes lanes) {
  double value = lanes[0];
  for (std::size_t lane = 1; lane < kWidth<Lanes>; ++lane) {
    value = lanes[lane] > value ? lanes[lane] : value;
  }
  return value;
}

// A view of doubles as a sequence of `V`. It copies bytes, so the memory need
// not be aligned for vectors.
template <class V>
class Column {
 public:
  AGETEST_INLINE explicit Column(double* data) : data_(data) {}

  AGETEST_INLINE V operator[](std::size_t i) const {
    V value;
    std::memcpy(&value, data_ + i * kWidth<V>, sizeof(V));
    return value;
  }

  AGETEST_INLINE void set(std::size_t i, V value) const {
    std::memcpy(data_ + i * kWidth<V>, &value, sizeof(V));
  }

  AGETEST_INLINE double at(std::size_t i, std::size_t lane) const {
    return data_[i * kWidth<V> + lane];
  }

 private:
  double* data_;
};

}  // namespace agetest::AGETEST_PATH

#endif
