#include "simulation/study.h"

#include <algorithm>
#include <cmath>
#include <memory>

#include "observations/rows.h"
#include "simulation/bootstrap.h"
#include "simulation/engine.h"
#include "simulation/paths.h"
#include "statistics/evaluator.h"

namespace agetest {
namespace {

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
        reducer_(reduction_, cancellation),
        evaluator_(plan.statistics, cancellation) {}

  void run(std::size_t block, std::size_t count, double* values) override {
    Generator generator(plan_.seed, block);
    const std::size_t tests = plan_.statistics.size();
    for (std::size_t row = 0; row < count; ++row, values += tests + 2) {
      draw(generator, (block * block_size(plan_) + row) * plan_.units);
      if (plan_.resamples && can_be_tested()) {
        Resampler(sample_.rows,
                  reducer_.fitter().fit(sample_.rows, Family::exponential),
                  reads_ends(plan_.statistics))
            .draw(generator, sample_);
      }
      // One seed whatever the tests, so that they change no sample.
      const std::uint64_t seed = generator.bits();
      std::fill_n(values, tests, kUndefined);
      values[tests] = values[tests + 1] = count_failures(sample_.rows);
      if (can_be_tested()) values[tests + 1] = test(seed, values);
    }
  }

 private:
  // The lifetimes in order, as far as any can be seen.
  void draw_lifetimes(Generator& generator, std::size_t offset) {
    lifetimes_.clear();
    if (plan_.lifetimes.drawn != nullptr) {
      const double* first = plan_.lifetimes.drawn + offset;
      lifetimes_.assign(first, first + plan_.units);
      std::sort(lifetimes_.begin(), lifetimes_.end());
      return;
    }
    double hazard = 0;
    for (std::size_t i = 0; i < plan_.last_failure; ++i) {
      hazard += generator.exponential() / static_cast<double>(plan_.units - i);
      lifetimes_.push_back(age_at(plan_.lifetimes.law, hazard));
      if (lifetimes_.back() > plan_.censoring.fixed) return;
    }
  }

  Row failure_at(double age) const {
    const std::vector<double>& ages = plan_.inspections;
    if (ages.empty()) return {0, age, age, 1, 0};
    const auto found = std::lower_bound(ages.begin(), ages.end(), age);
    return {0, found == ages.begin() ? 0 : *(found - 1), *found, 1, 0};
  }

  void draw(Generator& generator, std::size_t offset) {
    draw_lifetimes(generator, offset);
    const AgeSource& ends = plan_.censoring;
    Rows& rows = sample_.rows;
    rows.clear();
    std::size_t unit = 0;
    for (; unit < plan_.last_failure && !(lifetimes_[unit] > ends.fixed);
         ++unit) {
      double end = ends.fixed;
      if (std::isnan(end)) {
        end = ends.drawn != nullptr ? ends.drawn[offset + unit]
                                    : age_at(ends.law, generator.exponential());
      }
      rows.push_back(lifetimes_[unit] <= end ? failure_at(lifetimes_[unit])
                                             : Row{0, end, kInfinity, 1, 0});
    }
    if (unit < plan_.units) {
      const double stop =
          unit == plan_.last_failure ? lifetimes_[unit - 1] : ends.fixed;
      rows.push_back(
          {0, stop, kInfinity, static_cast<double>(plan_.units - unit), 0});
    }
    standardise(rows, sample_.sorter);
  }

  bool can_be_tested() const {
    const Rows& rows = sample_.rows;
    return count_failures(rows) > 0 && rows.back().lower > 0;
  }

  // Returns the number of spacings.
  double test(std::uint64_t seed, double* values) {
    const Lifetimes& lifetimes = reducer_.reduce(sample_.rows);
    evaluator_.set_ages(plan_.statistics, lifetimes);
    evaluator_.evaluate(lifetimes, values);
    for (std::size_t i = 0; i < plan_.statistics.size(); ++i) {
      const Statistic& statistic = evaluator_.statistic(i);
      if (statistic.bootstrap == 0 || std::isnan(values[i])) continue;
      values[i] = bootstrap(statistic, lifetimes.size(), values[i], seed)
                      .p_value(statistic.tail);
    }
    return static_cast<double>(lifetimes.size());
  }

  Tally bootstrap(const Statistic& statistic, std::size_t size, double observed,
                  std::uint64_t seed) {
    if (!statistic.resamples) {
      const SpacingsPlan plan{{statistic}, size, size, {}, seed};
      return tally_here(spacings_simulation(plan, choose_path("auto", size)),
                        statistic.bootstrap, observed, cancellation_);
    }
    const BootstrapPlan plan = plan_bootstrap(sample_.rows, reduction_,
                                              {statistic}, seed, cancellation_);
    return tally_here(bootstrap_simulation(plan), statistic.bootstrap, observed,
                      cancellation_);
  }

  const StudyPlan& plan_;
  const Cancellation& cancellation_;
  Reduction reduction_;
  Reducer reducer_;
  Evaluator evaluator_;
  Resampler::Replicate sample_;
  std::vector<double> lifetimes_;
};

}  // namespace

Simulation study_simulation(const StudyPlan& plan) {
  return {plan.statistics.size() + 2, block_size(plan),
          [&plan](const Cancellation& cancellation) {
            return std::make_unique<StudySampler>(plan, cancellation);
          }};
}

}  // namespace agetest
