// When a unit's covariates change, one row ends and another starts at the same
// age: a handover. A simulated unit can enter the later row only if it survives
// the earlier one. Rows do not say which unit they belong to, so the units that
// reach a handover are dealt at random to the cohorts that start there.
#ifndef AGETEST_REDUCTION_HANDOVERS_H
#define AGETEST_REDUCTION_HANDOVERS_H

#include <cstddef>
#include <optional>
#include <vector>

#include "observations/row.h"
#include "reduction/scheme.h"

namespace agetest {

struct Handovers {
  struct Link {
    // The handovers at the cohort's entry and at its end.
    std::optional<std::size_t> from;
    std::optional<std::size_t> to;
    // Its share of the units that the cohorts before it leave at `from`.
    double share = 1;
  };

  // One for each cohort.
  std::vector<Link> links;
  // At each handover, the units that enter the study there.
  std::vector<double> newcomers;
};

// In increasing order. There are none without covariates.
std::vector<double> handover_ages(const Rows& rows);

Handovers find_handovers(const Rows& rows, const std::vector<Cohort>& cohorts);

}  // namespace agetest

#endif
