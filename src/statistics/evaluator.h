// Computes statistics on one data set at a time, observed or simulated.
#ifndef AGETEST_STATISTICS_EVALUATOR_H
#define AGETEST_STATISTICS_EVALUATOR_H

#include <cstddef>
#include <memory>
#include <unordered_map>
#include <vector>

#include "core/cancellation.h"
#include "core/statistic.h"
#include "reduction/reduction.h"
#include "statistics/kernel.h"

namespace agetest {

// A statistic's age, given in the data's unit, as a multiple of their mean.
// Keeping it there in every replicate makes a test exact on complete samples.
double age_in_means(const Statistic& statistic, const Lifetimes& lifetimes);

class Evaluator {
 public:
  // The statistics' ages are multiples of the mean lifetime. `shared_spacings`
  // is as in `Reduction`.
  Evaluator(const Statistics& statistics, const Cancellation& cancellation,
            std::size_t shared_spacings = 0);

  // These write one value per statistic.
  void evaluate(const Rows& rows, Reducer& reducer, double* values);
  void evaluate(const Lifetimes& lifetimes, double* values);

  // Takes the ages from `statistics`, where they are in the data's unit.
  void set_ages(const Statistics& statistics, const Lifetimes& lifetimes);

  // After this call, statistics that read the lifetimes take their ages as
  // multiples of `mean`, and not of each sample's own mean.
  void hold_mean(double mean) { held_mean_ = mean; }

  const Statistic& statistic(std::size_t i) const { return statistics_[i]; }

 private:
  using Kernels = std::vector<std::unique_ptr<portable::Kernel<double>>>;

  Kernels& kernels_for(std::size_t size);
  double on_lifetimes(const Statistic& statistic, const Lifetimes& lifetimes);

  Statistics statistics_;
  const Cancellation& cancellation_;
  std::size_t shared_spacings_;
  double held_mean_ = 0;
  std::unordered_map<std::size_t, Kernels> kernels_;
  portable::Workspace workspace_;
  std::vector<Departure> departures_;
};

}  // namespace agetest

#endif
