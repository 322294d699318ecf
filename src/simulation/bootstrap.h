// The parametric bootstrap: exponential lifetimes at the fitted rate, seen
// through the observed entry, censoring and rounding.
#ifndef AGETEST_SIMULATION_BOOTSTRAP_H
#define AGETEST_SIMULATION_BOOTSTRAP_H

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/statistic.h"
#include "lifetimes/lifetimes.h"
#include "lifetimes/rounding.h"
#include "simulation/sampler.h"

namespace agetest {

struct BootstrapPlan {
  // `lifetimes` must be sorted, and already spread if there is a grid.
  BootstrapPlan(const Lifetimes& lifetimes, const Grid& rounding,
                const Statistic& statistic, std::uint64_t stream_seed);

  // A censored unit keeps its censoring time. A failed one draws it from the
  // reverse Kaplan-Meier estimate, beyond its failure.
  struct Template {
    double entry;
    double exit;
    bool failed;
    double censoring_hazard;
  };

  Statistics statistics;
  Grid grid;
  std::uint64_t seed;
  std::size_t failures;
  double mean;
  std::vector<Template> templates;
  // The cumulative hazard of censoring, which ends in an infinite step.
  std::vector<double> censoring_ages;
  std::vector<double> censoring_hazards;
};

// `plan` must outlive the simulation.
Simulation bootstrap_simulation(const BootstrapPlan& plan);

}  // namespace agetest

#endif
