// What the R declarations ask the engine to compute.
#ifndef AGETEST_CORE_STATISTIC_H
#define AGETEST_CORE_STATISTIC_H

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "core/pivot.h"
#include "core/sample_store.h"

namespace agetest {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The value of a statistic on a sample that cannot support it.
constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

// Numbers with a relative difference below this count as tied. Otherwise
// rounding error would make ties depend on the unit of time.
constexpr double kTieTolerance = 1e-9;

// The tail that rejects.
enum class Tail { lower, upper, both };

// What a statistic is computed from.
enum class Source : std::uint8_t { spacings, lifetimes, likelihood };

struct Statistic {
  std::string kernel;
  Source source = Source::spacings;
  // True if the value is the rank of a failure, to be converted to its age.
  bool locates = false;
  // True if it depends on the gaps between censoring times.
  bool reads_ends = false;
  std::vector<double> parameters;
  // The age (t0, tau) that the statistic refers to, if any. Kernels take it as
  // a multiple of the mean lifetime.
  double age = kUndefined;
  bool published = false;
  std::size_t min_failures = 0;
  Tail tail = Tail::upper;
  // If positive, a study records this statistic's p-value, from so many
  // null samples, in place of its value.
  std::size_t bootstrap = 0;
  // True if those null samples are censored and inspected as the sample was.
  // Otherwise they are complete.
  bool resamples = false;
  Pivot pivot;
  // Only for a user's own statistic: where its samples wait for R.
  std::shared_ptr<SampleStore> store;
};

using Statistics = std::vector<Statistic>;

}  // namespace agetest

#endif
