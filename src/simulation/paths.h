// Simulation of complete samples, with one replicate in each vector lane, on
// the widest instruction set that the processor has.
#ifndef AGETEST_SIMULATION_PATHS_H
#define AGETEST_SIMULATION_PATHS_H

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/statistic.h"
#include "core/streams.h"
#include "simulation/law.h"
#include "simulation/sampler.h"

// GCC on Windows does not align the stack for spilled AVX registers. They are
// safe there only if the assembler makes every vector move an unaligned one,
// which tools/windows-avx-flags.sh arranges.
#if defined(__x86_64__) && \
    (!defined(_WIN32) || defined(AGETEST_UNALIGNED_MOVES))
#define AGETEST_HAS_AVX_PATHS
#endif

namespace agetest {

// Replicate r of a block comes from the block's stream r % 8, whatever the
// vector width, so all paths draw the same samples.
constexpr std::size_t kStreamsPerBlock = 8;

// The first `failures` lifetimes among `units` drawn from `law`.
struct SpacingsPlan {
  Statistics statistics;
  std::size_t units = 0;
  std::size_t failures = 0;
  Law law;
  std::uint64_t seed = 0;
  // Are the statistics those of a test of the Weibull law?
  bool refits_weibull = false;
};

struct Path {
  const char* name;
  std::size_t width;
  std::unique_ptr<Sampler> (*make_sampler)(const SpacingsPlan&,
                                           const Cancellation&);
  // These two let the tests see the vector arithmetic.
  double (*apply)(const std::string& function, double x);
  std::vector<std::uint64_t> (*bits)(const StreamState&, std::size_t count);
};

namespace portable {
extern const Path kPath;
}
namespace avx2 {
extern const Path kPath;
}
namespace avx512 {
extern const Path kPath;
}

// Narrowest first.
std::vector<const Path*> available_paths();

// The path with this name, or for "auto" the best for samples of this size.
const Path& choose_path(const std::string& name, std::size_t size);

// `plan` must outlive the simulation.
Simulation spacings_simulation(const SpacingsPlan& plan, const Path& path);

}  // namespace agetest

#endif
