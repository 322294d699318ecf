#include "simulation/bootstrap.h"

#include <algorithm>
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
  void draw(Generator& generator) {
    std::vector<Unit>& units = replicate_.units;
    for (std::size_t i = 0; i < units.size(); ++i) {
      const BootstrapPlan::Template& model = plan_.templates[i];
      units[i] = {model.entry, censoring_age(model, generator), false};
      waits_[i] = generator.exponential();
    }
    // The law of a statistic on spacings depends on the number of failures.
    const double mean = works_on_spacings(plan_.statistics[0])
                            ? mean_keeping_failures(generator)
                            : mean_keeping_fit();
    for (std::size_t i = 0; i < units.size(); ++i) {
      const double lifetime = units[i].entry + mean * waits_[i];
      units[i].failed = lifetime < units[i].exit;
      units[i].exit = std::min(lifetime, units[i].exit);
    }
  }

  double censoring_age(const BootstrapPlan::Template& model,
                       Generator& generator) const {
    const std::vector<double>& hazards = plan_.censoring_hazards;
    if (!model.failed) return model.exit;
    if (hazards.size() == 1) return kInfinity;
    const double target = model.censoring_hazard + generator.exponential();
    // The first step to pass the target, found without branching.
    std::size_t step = 0;
    for (std::size_t left = hazards.size(); left > 1; left -= left / 2) {
      const std::size_t probe = step + left / 2;
      step = hazards[probe - 1] < target ? probe : step;
    }
    return plan_.censoring_ages[step];
  }

  // The mean at which this replicate's fitted mean is the data's. The fit is
  // sufficient in a complete sample, which makes the test exact there; drawing
  // at the fitted mean itself would halve the size in small samples.
  double mean_keeping_fit() const {
    const std::vector<Unit>& units = replicate_.units;
    double mean = plan_.mean;
    for (int pass = 0; pass < 2; ++pass) {
      double exposure = 0;
      std::size_t failures = 0;
      for (std::size_t i = 0; i < units.size(); ++i) {
        const double wait = mean * waits_[i];
        const double limit = units[i].exit - units[i].entry;
        exposure += std::min(wait, limit);
        failures += static_cast<std::size_t>(wait < limit);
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
    rates_.clear();
    for (std::size_t i = 0; i < units.size(); ++i) {
      rates_.push_back(waits_[i] / (units[i].exit - units[i].entry));
    }
    const auto next =
        rates_.begin() + static_cast<std::ptrdiff_t>(plan_.failures);
    std::nth_element(rates_.begin(), next, rates_.end());
    const double lowest = *std::max_element(rates_.begin(), next);
    const double fitted = 1 / plan_.mean;
    if (lowest < fitted && fitted < *next) return plan_.mean;
    const double highest = std::isinf(*next) ? 2 * lowest : *next;
    return 1 / (lowest + generator.uniform() * (highest - lowest));
  }

  const BootstrapPlan& plan_;
  Evaluator evaluator_;
  Lifetimes replicate_;
  std::vector<double> waits_;
  std::vector<double> rates_;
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
  // No draw gets past a step this high, yet a later entrant can start above it.
  constexpr double kCertain = 50;
  std::vector<Departure> departures;
  lifetimes.departures(departures);
  auto unit = lifetimes.units.begin();
  double hazard = 0;
  for (const Departure& at : departures) {
    for (; unit != lifetimes.units.end() && unit->exit == at.age; ++unit) {
      templates.push_back({unit->entry, unit->exit, unit->failed, hazard});
    }
    if (at.censored == 0) continue;
    // Failures come first, so they are no longer at risk of censoring.
    const double share = at.censored / (at.at_risk - at.failed);
    hazard += share < 1 ? -std::log1p(-share) : kCertain;
    censoring_ages.push_back(at.age);
    censoring_hazards.push_back(hazard);
  }
  censoring_ages.push_back(kInfinity);
  censoring_hazards.push_back(kInfinity);
}

Simulation bootstrap_simulation(const BootstrapPlan& plan) {
  return {1, std::clamp<std::size_t>(8192 / plan.templates.size(), 1, 64),
          [&plan](const Cancellation& cancellation) {
            return std::make_unique<BootstrapSampler>(plan, cancellation);
          }};
}

}  // namespace agetest
