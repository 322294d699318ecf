// The one bootstrap: draw from the fitted null law, observe through the scheme,
// refit, reduce to spacings, compute.
#ifndef AGETEST_SIMULATION_BOOTSTRAP_H
#define AGETEST_SIMULATION_BOOTSTRAP_H

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/statistic.h"
#include "reduction/handovers.h"
#include "reduction/reduction.h"
#include "reduction/scheme.h"
#include "simulation/binomial.h"
#include "simulation/sampler.h"

namespace agetest {

// Draws data like `rows` from the law fitted to them. Its cost follows the
// cohorts and the cells in which units fail, not the units.
class Resampler {
 public:
  Resampler(const Rows& rows, const Fit& fit, bool keeps_ends);

  // One thread's memory.
  struct Replicate {
    Rows rows;
    Rows survivors;
    Sorter<Row> sorter;
    // The units at each handover that have yet to be given a cohort.
    std::vector<double> waiting;
  };

  void draw(Generator& generator, Replicate& replicate) const;

  // The spacings of the same replicate, for a single cohort that is watched
  // until a fixed stop and has a constant hazard. Returns the failures.
  double draw_spacings(Generator& generator,
                       std::vector<double>& spacings) const;

  std::size_t cohorts() const { return spans_.size(); }

  const Fit& fit() const { return fit_; }

 private:
  // Returns how many of the `alive` units survive to the cohort's end.
  double draw_cohort(std::size_t index, double alive, Generator& generator,
                     Replicate& replicate) const;
  void stop_at_last_failure(Replicate& replicate) const;

  Fit fit_;
  Scheme scheme_;
  Handovers handovers_;
  // Each cohort's entry and end, on the fitted clock.
  std::vector<Cell> spans_;
};

// Does any of them read the gaps between censoring times?
bool reads_ends(const Statistics& statistics);

struct BootstrapPlan {
  Statistics statistics;
  Reduction reduction;
  Resampler resampler;
  // If positive, what the ages in means are multiples of in every replicate.
  double held_mean;
  std::uint64_t seed;
  // Will draw_spacings() do?
  bool skips_rows;
};

// `statistics` must have their ages in means.
BootstrapPlan plan_bootstrap(const Rows& rows, const Reduction& reduction,
                             const Statistics& statistics, std::uint64_t seed,
                             const Cancellation& cancellation);

// `plan` must outlive the simulation.
Simulation bootstrap_simulation(const BootstrapPlan& plan);

}  // namespace agetest

#endif
