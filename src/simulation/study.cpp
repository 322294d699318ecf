#include "simulation/study.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "lanes/generator.h"
#include "simulation/bootstrap.h"
#include "simulation/engine.h"
#include "simulation/paths.h"
#include "statistics/evaluator.h"

namespace agetest {
namespace {

using Generator = portable::Generator<double>;

std::size_t block_size(const StudyPlan& plan) {
  return std::clamp<std::size_t>(8192 / plan.units, 1, 64);
}

double age_at(const Law& law, double hazard) {
  return law.is_standard() ? hazard : std::exp(law.log_age(std::log(hazard)));
}

class StudySampler final : public Sampler {
 public:
  StudySampler(const StudyPlan& plan, const Cancellation& cancellation)
      : plan_(plan),
        cancellation_(cancellation),
        evaluator_(plan.statistics, cancellation) {}

  void run(std::size_t block, std::size_t count, double* values) override {
    Generator generator(plan_.seed, block);
    const std::size_t tests = plan_.statistics.size();
    for (std::size_t row = 0; row < count; ++row, values += tests + 1) {
      draw(generator, (block * block_size(plan_) + row) * plan_.units);
      evaluator_.evaluate(sample_, values);
      // One seed whatever the tests, so that they change no sample.
      const std::uint64_t seed = generator.bits();
      for (std::size_t i = 0; i < tests; ++i) {
        if (plan_.statistics[i].bootstrap == 0 || std::isnan(values[i]))
          continue;
        values[i] =
            bootstrap(i, values[i], seed).p_value(plan_.statistics[i].tail);
      }
      values[tests] = static_cast<double>(sample_.failures());
    }
  }

 private:
  // Lifetimes from a law are drawn in order, so a complete sample is sorted.
  void draw(Generator& generator, std::size_t offset) {
    std::vector<Unit>& units = sample_.units;
    lifetimes_.resize(plan_.units);
    if (plan_.lifetimes.drawn != nullptr) {
      std::copy_n(plan_.lifetimes.drawn + offset, plan_.units,
                  lifetimes_.begin());
      std::sort(lifetimes_.begin(), lifetimes_.end());
    } else {
      double hazard = 0;
      for (std::size_t i = 0; i < plan_.units; ++i) {
        hazard +=
            generator.exponential() / static_cast<double>(plan_.units - i);
        lifetimes_[i] = age_at(plan_.lifetimes.law, hazard);
      }
    }
    units.clear();
    const double stop = lifetimes_[plan_.last_failure - 1];
    for (std::size_t i = 0; i < plan_.units; ++i) {
      const double limit = std::min(stop, censoring_age(generator, offset + i));
      const bool failed = i < plan_.last_failure && lifetimes_[i] <= limit;
      units.push_back({0, failed ? lifetimes_[i] : limit, failed});
    }
    sample_.sort();
  }

  double censoring_age(Generator& generator, std::size_t index) const {
    const AgeSource& source = plan_.censoring;
    if (source.drawn != nullptr) return source.drawn[index];
    if (!std::isnan(source.fixed)) return source.fixed;
    return age_at(source.law, generator.exponential());
  }

  Tally bootstrap(std::size_t i, double observed, std::uint64_t seed) {
    const Statistic& statistic = plan_.statistics[i];
    if (works_on_spacings(statistic)) {
      const std::size_t size = sample_.failures();
      const SpacingsPlan plan{
          {evaluator_.on_spacings(i)}, size, size, {}, seed};
      return tally_here(spacings_simulation(plan, choose_path("auto", size)),
                        statistic.bootstrap, observed, cancellation_);
    }
    const BootstrapPlan plan(sample_, Grid{}, statistic, seed);
    return tally_here(bootstrap_simulation(plan), statistic.bootstrap, observed,
                      cancellation_);
  }

  const StudyPlan& plan_;
  const Cancellation& cancellation_;
  Evaluator evaluator_;
  Lifetimes sample_;
  std::vector<double> lifetimes_;
};

}  // namespace

Simulation study_simulation(const StudyPlan& plan) {
  return {plan.statistics.size() + 1, block_size(plan),
          [&plan](const Cancellation& cancellation) {
            return std::make_unique<StudySampler>(plan, cancellation);
          }};
}

}  // namespace agetest
