#include "simulation/paths.h"

#include <algorithm>
#include <stdexcept>

namespace agetest {

std::vector<const Path*> available_paths() {
  std::vector<const Path*> paths{&portable::kPath};
#ifdef AGETEST_HAS_AVX_PATHS
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    paths.push_back(&avx2::kPath);
    if (__builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512dq")) {
      paths.push_back(&avx512::kPath);
    }
  }
#endif
  return paths;
}

const Path& choose_path(const std::string& name, std::size_t size) {
  // A buffer holds a whole sample for each lane, so huge samples get few lanes.
  constexpr std::size_t kLargestBuffer = std::size_t{1} << 23U;
  const Path* chosen = name == "auto" ? &portable::kPath : nullptr;
  for (const Path* path : available_paths()) {
    const bool fits = path->width * size <= kLargestBuffer;
    if (name == path->name || (name == "auto" && fits)) chosen = path;
  }
  if (chosen == nullptr) throw std::invalid_argument("no such path: " + name);
  return *chosen;
}

Simulation spacings_simulation(const SpacingsPlan& plan, const Path& path) {
  const std::size_t rounds =
      std::clamp<std::size_t>(8192 / plan.failures, 1, 128);
  return {plan.statistics.size(), rounds * kStreamsPerBlock,
          [&plan, &path](const Cancellation& cancellation) {
            return path.make_sampler(plan, cancellation);
          }};
}

}  // namespace agetest
