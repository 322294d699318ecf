#include "statistics/evaluator.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "observations/rows.h"
#include "statistics/bfr_t0.h"
#include "statistics/hazard_distance.h"
#include "statistics/registry.h"

namespace agetest {
namespace {

// Stores each unit's time for a user's own statistic, in means, and negative if
// the unit is censored. Returns the sample's number in the store.
double store_censored(const Lifetimes& lifetimes, SampleStore& store) {
  const auto count_of = [](const Unit& unit) {
    return static_cast<std::size_t>(std::lround(unit.weight));
  };
  std::size_t size = 0;
  for (const Unit& unit : lifetimes.units()) size += count_of(unit);
  const auto number = static_cast<double>(store.samples());
  const double mean = lifetimes.exposure() / lifetimes.failures();
  double* times = store.add(size, 1);
  for (const Unit& unit : lifetimes.units()) {
    times = std::fill_n(times, count_of(unit),
                        (unit.failures > 0 ? unit.exit : -unit.exit) / mean);
  }
  return number;
}

}  // namespace

double age_in_means(const Statistic& statistic, const Lifetimes& lifetimes) {
  if (std::isnan(statistic.age)) return statistic.age;
  return statistic.source == Source::spacings
             ? equivalent_age(lifetimes, statistic.age)
             : statistic.age * lifetimes.failures() / lifetimes.exposure();
}

Evaluator::Evaluator(const Statistics& statistics,
                     const Cancellation& cancellation,
                     std::size_t shared_spacings)
    : statistics_(statistics),
      cancellation_(cancellation),
      shared_spacings_(shared_spacings) {}

void Evaluator::set_ages(const Statistics& statistics,
                         const Lifetimes& lifetimes) {
  for (std::size_t i = 0; i < statistics.size(); ++i) {
    statistics_[i].age = age_in_means(statistics[i], lifetimes);
  }
}

// Kernels are cached by sample size, since replicates have few distinct sizes.
Evaluator::Kernels& Evaluator::kernels_for(std::size_t size) {
  constexpr std::size_t kMostWeights = std::size_t{1} << 20U;
  if (kernels_.count(size) == 0 && kernels_.size() * size > kMostWeights) {
    kernels_.clear();
  }
  Kernels& kernels = kernels_[size];
  kernels.resize(statistics_.size());
  return kernels;
}

double Evaluator::on_lifetimes(const Statistic& statistic,
                               const Lifetimes& lifetimes) {
  if (statistic.store) return store_censored(lifetimes, *statistic.store);
  const double age =
      statistic.age * (held_mean_ > 0
                           ? held_mean_
                           : lifetimes.exposure() / lifetimes.failures());
  if (statistic.kernel == "bfr_t0_piecewise") {
    return bfr_t0_piecewise(lifetimes, age);
  }
  lifetimes.departures(departures_);
  return statistic.kernel == "hazard_distance"
             ? hazard_distance(departures_, lifetimes.first_entry())
             : bfr_t0_spacings(lifetimes, departures_, age,
                               statistic.published);
}

void Evaluator::evaluate(const Lifetimes& lifetimes, double* values) {
  const std::size_t size =
      shared_spacings_ > 0 ? shared_spacings_ : lifetimes.size();
  portable::Sample<double> sample(size, workspace_, cancellation_);
  Kernels& kernels = kernels_for(size);
  bool has_spacings = false;

  for (std::size_t i = 0; i < statistics_.size(); ++i) {
    cancellation_.check();
    const Statistic& statistic = statistics_[i];
    if (lifetimes.failures() < static_cast<double>(statistic.min_failures)) {
      values[i] = kUndefined;
    } else if (statistic.source == Source::lifetimes) {
      values[i] = on_lifetimes(statistic, lifetimes);
    } else if (statistic.source == Source::spacings) {
      if (!has_spacings) {
        double* spacings = workspace_.spacings.get(size);
        lifetimes.spacings(spacings, size);
        sample.renew(std::accumulate(spacings, spacings + size, 0.0));
        has_spacings = true;
      }
      if (!kernels[i]) {
        kernels[i] = portable::make_kernel<double>(statistic, size);
      }
      values[i] = statistic.pivot.convert((*kernels[i])(sample),
                                          static_cast<double>(size));
    }
  }
}

void Evaluator::evaluate(const Rows& rows, Reducer& reducer, double* values) {
  std::fill_n(values, statistics_.size(), kUndefined);
  const double failures = count_failures(rows);
  // If no unit is known to have survived any time, the likelihood grows without
  // limit with the rate.
  const auto survived = [](const Row& row) { return row.lower > row.entry; };
  if (failures == 0 || std::none_of(rows.begin(), rows.end(), survived)) return;
  bool is_reduced = false;
  for (std::size_t i = 0; i < statistics_.size(); ++i) {
    if (failures < static_cast<double>(statistics_[i].min_failures)) continue;
    if (statistics_[i].source == Source::likelihood) {
      values[i] = reducer.fitter().weibull_root(rows);
    } else if (!is_reduced) {
      evaluate(reducer.reduce(rows), values);
      is_reduced = true;
    }
  }
}

}  // namespace agetest
