// Turns one seed from R into any number of random streams.
#ifndef AGETEST_CORE_STREAMS_H
#define AGETEST_CORE_STREAMS_H

#include <array>
#include <cstdint>

namespace agetest {

// Output number `index` (from 0) of Steele, Lea and Flood's SplitMix64.
inline std::uint64_t splitmix64(std::uint64_t seed, std::uint64_t index) {
  std::uint64_t z = seed + (index + 1) * 0x9E3779B97F4A7C15ULL;
  z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9ULL;
  z = (z ^ (z >> 27U)) * 0x94D049BB133111EBULL;
  return z ^ (z >> 31U);
}

using StreamState = std::array<std::uint64_t, 4>;

// SplitMix64 never repeats an output, so no two streams start alike.
inline StreamState stream_state(std::uint64_t seed, std::uint64_t stream) {
  return {splitmix64(seed, 4 * stream), splitmix64(seed, 4 * stream + 1),
          splitmix64(seed, 4 * stream + 2), splitmix64(seed, 4 * stream + 3)};
}

}  // namespace agetest

#endif
