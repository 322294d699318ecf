// The sum of the failure times of one or more systems, when each one's gaps
// between failures are shuffled.
#ifndef AGETEST_SIMULATION_PERMUTATION_H
#define AGETEST_SIMULATION_PERMUTATION_H

#include <cstdint>
#include <vector>

#include "simulation/sampler.h"

namespace agetest {

struct PermutationPlan {
  // One system after another, with a NaN between them.
  std::vector<double> gaps;
  // If so, replicate r is the r-th of all orders, and not a random one.
  bool enumerates;
  std::uint64_t seed;
};

// `plan` must outlive the simulation.
Simulation permutation_simulation(const PermutationPlan& plan);

}  // namespace agetest

#endif
