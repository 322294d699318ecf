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
#include "simulation/censoring_estimate.h"
#include "simulation/sampler.h"

namespace agetest {

struct BootstrapPlan {
  // `lifetimes` must be sorted, and already spread if there is a grid.
  BootstrapPlan(const Lifetimes& lifetimes, const Grid& rounding,
                const Statistic& statistic, std::uint64_t stream_seed);

  // A censored unit keeps its censoring time. One that would have been watched
  // for longer draws it from `censoring`, beyond its exit.
  struct Template {
    double entry;
    double exit;
    bool draws_censoring;
    double censoring_hazard;
  };

  Statistics statistics;
  Grid grid;
  std::uint64_t seed;
  std::size_t failures;
  double mean;
  std::vector<Template> templates;
  CensoringEstimate censoring;
  // Type II: the survivors were censored at the very age of the last failure.
  bool stops_at_failure = false;
  // Under censoring the fit can be matched only roughly, and the erratic
  // spacings estimator then holds its size better without it.
  bool keeps_fit = true;
};

// `plan` must outlive the simulation.
Simulation bootstrap_simulation(const BootstrapPlan& plan);

}  // namespace agetest

#endif
