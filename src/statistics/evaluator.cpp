#include "statistics/evaluator.h"

#include <cmath>
#include <numeric>

#include "statistics/bfr_t0.h"
#include "statistics/registry.h"

namespace agetest {

bool works_on_spacings(const Statistic& statistic) {
  return statistic.kernel != "bfr_t0_piecewise" &&
         statistic.kernel != "bfr_t0_spacings";
}

Evaluator::Evaluator(const Statistics& statistics,
                     const Cancellation& cancellation)
    : statistics_(statistics),
      cancellation_(cancellation),
      on_spacings_(statistics),
      kernels_(statistics.size()) {}

void Evaluator::evaluate(Lifetimes& lifetimes, double* values) {
  const std::size_t size = lifetimes.failures();
  if (size != kernel_size_) {
    for (auto& kernel : kernels_) kernel.reset();
    kernel_size_ = size;
  }
  portable::Sample<double> sample(size, workspace_, cancellation_);
  double* spacings = workspace_.spacings.get(size);
  bool has_spacings = false;

  for (std::size_t i = 0; i < statistics_.size(); ++i) {
    cancellation_.check();
    const Statistic& statistic = statistics_[i];
    if (size < statistic.min_failures) {
      values[i] = kUndefined;
    } else if (statistic.kernel == "bfr_t0_piecewise") {
      values[i] = bfr_t0_piecewise(lifetimes, statistic);
    } else if (statistic.kernel == "bfr_t0_spacings") {
      lifetimes.sort();
      lifetimes.departures(departures_);
      values[i] = bfr_t0_spacings(lifetimes, departures_, statistic);
    } else {
      if (!has_spacings) {
        lifetimes.sort();
        lifetimes.normalised_spacings(spacings);
        sample.renew(std::accumulate(spacings, spacings + size, 0.0));
        has_spacings = true;
      }
      if (!std::isnan(statistic.age)) {
        on_spacings_[i].age =
            equivalent_age(lifetimes, spacings, statistic.age);
      }
      if (!kernels_[i]) {
        kernels_[i] = portable::make_kernel<double>(on_spacings_[i], size);
      }
      values[i] = (*kernels_[i])(sample);
    }
  }
}

}  // namespace agetest
