// The failures and planned replacements to come in a fleet. Ages and times here
// are not logs.
#ifndef AGETEST_FORECAST_FORECAST_H
#define AGETEST_FORECAST_FORECAST_H

#include <cstddef>
#include <vector>

#include "core/cancellation.h"
#include "forecast/slot.h"
#include "life/quantities.h"

namespace agetest {

// Cells of like units. Those of one kind have the same covariates, and come
// together.
struct Fleet {
  Numbers ages;
  Numbers counts;
  std::vector<std::size_t> kind_ends;
  // For each mode, the covariates of one kind after another.
  std::vector<Numbers> covariates;
};

struct Outlook {
  Numbers horizons;
  Policy policy;
};

// For each horizon.
struct Forecast {
  std::vector<Interval> failures;
  std::vector<Interval> planned;
};

// The estimate uses the `fine` cells, and the draws the `coarse` ones. Throws
// NoFit if the horizon spans too many renewals to follow.
Forecast forecast(LifeDraws& draws, const Fleet& fine, const Fleet& coarse,
                  const Outlook& outlook, double level,
                  const Cancellation& cancellation);

// For each cell, the estimate's chance of a failure within the last horizon.
Numbers failure_chances(LifeDraws& draws, const Fleet& fleet,
                        const Outlook& outlook,
                        const Cancellation& cancellation);

// For each horizon, the estimate's failures by each mode, and then those at
// ages outside `youngest` to `oldest`. Only their ratios are accurate.
Numbers failure_parts(LifeDraws& draws, const Fleet& fleet,
                      const Outlook& outlook, double youngest, double oldest,
                      const Cancellation& cancellation);

}  // namespace agetest

#endif
