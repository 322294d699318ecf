#include "simulation/bootstrap.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "lanes/generator.h"
#include "statistics/evaluator.h"

namespace agetest {
namespace {

using Generator = portable::Generator<double>;

class BootstrapSampler final : public Sampler {
 public:
  BootstrapSampler(const BootstrapPlan& plan, const Cancellation& cancellation)
      : plan_(plan),
        evaluator_(plan.statistics, cancellation),
        waits_(plan.templates.size()) {
    replicate_.units.resize(plan.templates.size());
  }

  void run(std::size_t block, std::size_t count, double* values) override {
    Generator generator(plan_.seed, block);
    for (std::size_t row = 0; row < count; ++row) {
      draw(generator);
      if (plan_.grid.step > 0) spread(replicate_, plan_.grid, CellRate::pooled);
      evaluator_.evaluate(replicate_, values + row);
    }
  }

 private:
  static constexpr std::size_t kBatch = 64;

  void draw(Generator& generator) {
    std::vector<Unit>& units = replicate_.units;
    for (std::size_t first = 0; first < units.size(); first += kBatch) {
      draw_batch(generator, first, std::min(kBatch, units.size() - first));
    }
    // The law of a statistic on spacings depends on the number of failures.
    const double mean = works_on_spacings(plan_.statistics[0])
                            ? mean_keeping_failures(generator)
                            : mean_keeping_fit();
    const double stop = stopping_age(mean);
    for (std::size_t i = 0; i < units.size(); ++i)
      units[i] = seen(i, mean, stop);
  }

  // Unit i, whose exit so far is its censoring age, as the study would see it.
  Unit seen(std::size_t i, double mean, double stop) const {
    const Unit& unit = replicate_.units[i];
    const double lifetime = unit.entry + mean * waits_[i];
    const double limit = std::min(unit.exit, std::max(stop, unit.entry));
    // The failure that stops a study must tie with it, however it is rounded.
    return {unit.entry, lifetime < limit * (1 - 1e-15) ? lifetime : limit,
            lifetime <= limit * (1 + 1e-15)};
  }

  double stopping_age(double mean) {
    if (!plan_.stops_at_failure) return kInfinity;
    scratch_.clear();
    for (std::size_t i = 0; i < waits_.size(); ++i) {
      const Unit unit = seen(i, mean, kInfinity);
      scratch_.push_back(unit.failed ? unit.exit : kInfinity);
    }
    const auto last =
        scratch_.begin() + static_cast<std::ptrdiff_t>(plan_.failures - 1);
    std::nth_element(scratch_.begin(), last, scratch_.end());
    return *last;
  }

  // Two passes, so that the first hides the second's cache misses.
  void draw_batch(Generator& generator, std::size_t first, std::size_t count) {
    const CensoringEstimate& censoring = plan_.censoring;
    const BootstrapPlan::Template* models = &plan_.templates[first];
    std::array<double, kBatch> targets{};
    for (std::size_t i = 0; i < count; ++i) {
      if (models[i].draws_censoring && !censoring.is_empty()) {
        targets[i] = models[i].censoring_hazard + generator.exponential();
        censoring.prefetch(targets[i]);
      }
      waits_[first + i] = generator.exponential();
    }
    for (std::size_t i = 0; i < count; ++i) {
      const double limit = models[i].draws_censoring
                               ? censoring.age_at(targets[i])
                               : models[i].exit;
      replicate_.units[first + i] = {models[i].entry, limit, false};
    }
  }

  // The mean at which this replicate's fitted mean is the data's. The fit is
  // sufficient in a complete sample, which makes the test exact there; drawing
  // at the fitted mean itself would halve the size in small samples.
  double mean_keeping_fit() {
    double mean = plan_.mean;
    if (!plan_.keeps_fit) return mean;
    for (int pass = 0; pass < 2; ++pass) {
      const double stop = stopping_age(mean);
      double exposure = 0;
      std::size_t failures = 0;
      for (std::size_t i = 0; i < waits_.size(); ++i) {
        const Unit unit = seen(i, mean, stop);
        exposure += unit.exit - unit.entry;
        failures += static_cast<std::size_t>(unit.failed);
      }
      mean *=
          plan_.mean * std::max(static_cast<double>(failures), 0.5) / exposure;
    }
    return mean;
  }

  // The fitted mean, moved if need be so that the observed number fail.
  double mean_keeping_failures(Generator& generator) {
    const std::vector<Unit>& units = replicate_.units;
    if (plan_.failures == units.size()) return plan_.mean;
    scratch_.clear();
    for (std::size_t i = 0; i < units.size(); ++i) {
      scratch_.push_back(waits_[i] / (units[i].exit - units[i].entry));
    }
    const auto next =
        scratch_.begin() + static_cast<std::ptrdiff_t>(plan_.failures);
    std::nth_element(scratch_.begin(), next, scratch_.end());
    const double lowest = *std::max_element(scratch_.begin(), next);
    const double fitted = 1 / plan_.mean;
    if (lowest < fitted && fitted < *next) return plan_.mean;
    const double highest = std::isinf(*next) ? 2 * lowest : *next;
    return 1 / (lowest + generator.uniform() * (highest - lowest));
  }

  const BootstrapPlan& plan_;
  Evaluator evaluator_;
  Lifetimes replicate_;
  std::vector<double> waits_;
  std::vector<double> scratch_;
};

}  // namespace

BootstrapPlan::BootstrapPlan(const Lifetimes& lifetimes, const Grid& rounding,
                             const Statistic& statistic,
                             std::uint64_t stream_seed)
    : statistics{statistic},
      grid(rounding),
      seed(stream_seed),
      failures(lifetimes.failures()),
      mean(lifetimes.exposure() / static_cast<double>(failures)) {
  std::vector<Departure> departures;
  lifetimes.departures(departures);
  const Departure& last = departures.back();
  stops_at_failure = grid.step == 0 && last.failed == 1 && last.censored > 0;
  auto unit = lifetimes.units.begin();
  for (const Departure& at : departures) {
    const bool is_stop = stops_at_failure && &at == &last;
    for (; unit != lifetimes.units.end() && unit->exit == at.age; ++unit) {
      templates.push_back({unit->entry, unit->exit, unit->failed || is_stop,
                           censoring.hazard()});
    }
    if (at.censored > 0 && !is_stop) censoring.add(at);
  }
  censoring.finish();
  keeps_fit = censoring.is_empty() || statistic.kernel != "bfr_t0_spacings";
}

Simulation bootstrap_simulation(const BootstrapPlan& plan) {
  return {1, std::clamp<std::size_t>(8192 / plan.templates.size(), 1, 64),
          [&plan](const Cancellation& cancellation) {
            return std::make_unique<BootstrapSampler>(plan, cancellation);
          }};
}

}  // namespace agetest
