// Computes statistics on one data set at a time, observed or simulated.
#ifndef AGETEST_STATISTICS_EVALUATOR_H
#define AGETEST_STATISTICS_EVALUATOR_H

#include <cstddef>
#include <memory>
#include <vector>

#include "core/cancellation.h"
#include "core/statistic.h"
#include "lifetimes/lifetimes.h"
#include "statistics/kernel.h"

namespace agetest {

// Whether the statistic is a function of the normalised spacings alone.
bool works_on_spacings(const Statistic& statistic);

class Evaluator {
 public:
  // `statistics` must outlive the evaluator.
  Evaluator(const Statistics& statistics, const Cancellation& cancellation);

  // Writes one value per statistic. May sort `lifetimes`.
  void evaluate(Lifetimes& lifetimes, double* values);

  // The i-th statistic as its kernel last saw it, with its age in means.
  const Statistic& on_spacings(std::size_t i) const { return on_spacings_[i]; }

 private:
  const Statistics& statistics_;
  const Cancellation& cancellation_;
  Statistics on_spacings_;
  std::vector<std::unique_ptr<portable::Kernel<double>>> kernels_;
  std::size_t kernel_size_ = 0;
  portable::Workspace workspace_;
  std::vector<Departure> departures_;
};

}  // namespace agetest

#endif
