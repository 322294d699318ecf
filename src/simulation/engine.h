// Runs a simulation and keeps either its values or only their tally.
#ifndef AGETEST_SIMULATION_ENGINE_H
#define AGETEST_SIMULATION_ENGINE_H

#include <cstddef>

#include "core/statistic.h"
#include "simulation/runner.h"
#include "simulation/sampler.h"

namespace agetest {

// How the replicates compare with an observed value. A tie counts on both
// sides, and a replicate whose statistic is undefined on neither.
struct Tally {
  std::size_t at_most = 0;
  std::size_t at_least = 0;
  std::size_t defined = 0;

  void add(double observed, const double* values, std::size_t count);
  double p_value(Tail tail) const;
};

// Copies `rows` replicates, as a sampler wrote them, into a column-major matrix
// whose columns are `height` long.
void copy_replicates(const double* values, std::size_t rows,
                     std::size_t columns, double* matrix, std::size_t height);

// Fills a column-major matrix with one row per replicate.
void simulate_values(const Simulation& simulation, std::size_t replicates,
                     std::size_t threads, const Watcher& watcher,
                     double* matrix);

// For a simulation with one column. Its memory does not grow with `replicates`.
Tally simulate_tally(const Simulation& simulation, std::size_t replicates,
                     double observed, std::size_t threads,
                     const Watcher& watcher);

// The same on the calling thread, for a bootstrap inside a simulation.
Tally tally_here(const Simulation& simulation, std::size_t replicates,
                 double observed, const Cancellation& cancellation);

}  // namespace agetest

#endif
