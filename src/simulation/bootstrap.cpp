#include "simulation/bootstrap.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "observations/follow_up.h"
#include "observations/rows.h"
#include "statistics/evaluator.h"

namespace agetest {
namespace {

class BootstrapSampler final : public Sampler {
 public:
  BootstrapSampler(const BootstrapPlan& plan, const Cancellation& cancellation)
      : plan_(plan),
        cancellation_(cancellation),
        reducer_(plan.reduction, cancellation),
        evaluator_(plan.statistics, cancellation,
                   plan.reduction.shared_spacings) {
    reducer_.fitter().start_from(plan.resampler.fit());
    evaluator_.hold_mean(plan.held_mean);
  }

  void run(std::size_t block, std::size_t count, double* values) override {
    Generator generator(plan_.seed, block);
    const std::size_t columns = plan_.statistics.size();
    for (std::size_t row = 0; row < count; ++row, values += columns) {
      cancellation_.check();
      if (plan_.skips_rows) {
        const double failures =
            plan_.resampler.draw_spacings(generator, spacings_);
        lifetimes_.hold_only(spacings_, failures);
        evaluator_.evaluate(lifetimes_, values);
      } else {
        plan_.resampler.draw(generator, replicate_);
        evaluator_.evaluate(replicate_.rows, reducer_, values);
      }
    }
  }

 private:
  const BootstrapPlan& plan_;
  const Cancellation& cancellation_;
  Resampler::Replicate replicate_;
  std::vector<double> spacings_;
  Lifetimes lifetimes_;
  Reducer reducer_;
  Evaluator evaluator_;
};

// A binomial count.
double draw_share(Generator& generator, double units, double share) {
  return share < 1 ? draw_failures(generator, units, -std::log1p(-share))
                   : units;
}

// Cells do not stretch with a replicate's mean, and a statistic feels where in
// a cell its age lies. So among intervals the age stays where it was given.
double mean_to_hold(const Rows& rows, const Reduction& reduction,
                    const Statistics& statistics,
                    const Cancellation& cancellation) {
  const auto has_age = [](const Statistic& statistic) {
    return !std::isnan(statistic.age);
  };
  if (!has_intervals(rows) ||
      std::none_of(statistics.begin(), statistics.end(), has_age)) {
    return 0;
  }
  Reducer reducer(reduction, cancellation);
  const Lifetimes& lifetimes = reducer.reduce(rows);
  return lifetimes.exposure() / lifetimes.failures();
}

}  // namespace

Resampler::Resampler(const Rows& rows, const Fit& fit, bool keeps_ends)
    : fit_(fit),
      scheme_(rows, fit, keeps_ends),
      handovers_(find_handovers(rows, scheme_.cohorts())) {
  for (const Cohort& cohort : scheme_.cohorts()) {
    const Clock clock = fit.clock_of(cohort.pattern);
    spans_.push_back({clock.time(cohort.entry), clock.time(cohort.end)});
  }
}

// Steps from one failure to the next, and counts at once those that share a
// cell.
double Resampler::draw_cohort(std::size_t index, double alive,
                              Generator& generator,
                              Replicate& replicate) const {
  const Cohort& cohort = scheme_.cohorts()[index];
  const double rate = fit_.rate * fit_.factors[cohort.pattern];
  const Clock clock = fit_.clock_of(cohort.pattern);
  const double end = spans_[index].upper;
  double time = spans_[index].lower;
  while (alive > 0) {
    time += generator.exponential() / (alive * rate);
    if (!(time < end)) {
      replicate.survivors.push_back(
          {cohort.entry, cohort.end, kInfinity, alive, cohort.pattern});
      break;
    }
    const Cell cell = scheme_.record(cohort, clock.age(time));
    double failures = 1;
    if (cell.lower < cell.upper && alive > 1) {
      const double next = std::clamp(clock.time(cell.upper), time, end);
      failures += draw_failures(generator, alive - 1, rate * (next - time));
      time = next;
    }
    replicate.rows.emplace_back() = {cohort.entry, cell.lower, cell.upper,
                                     failures, cohort.pattern};
    alive -= failures;
  }
  return alive;
}

void Resampler::stop_at_last_failure(Replicate& replicate) const {
  Rows& rows = replicate.rows;
  Rows& survivors = replicate.survivors;
  const auto last = static_cast<std::size_t>(scheme_.last_failure());
  if (last == 0 || rows.size() < last) return;
  const double stop = rows[last - 1].lower;
  survivors.insert(survivors.end(),
                   rows.begin() + static_cast<std::ptrdiff_t>(last),
                   rows.end());
  rows.resize(last);
  std::size_t kept = 0;
  for (const Row& row : survivors) {
    if (row.entry >= stop) continue;
    survivors[kept++] = {row.entry, std::min(row.lower, stop), kInfinity,
                         row.count, row.pattern};
  }
  survivors.resize(kept);
}

void Resampler::draw(Generator& generator, Replicate& replicate) const {
  replicate.rows.clear();
  replicate.survivors.clear();
  std::vector<double>& waiting = replicate.waiting;
  waiting = handovers_.newcomers;
  // In order of their ends, so all units reach a handover before any leaves it.
  for (std::size_t i = 0; i < spans_.size(); ++i) {
    const Handovers::Link& link = handovers_.links[i];
    double units = scheme_.cohorts()[i].count;
    if (link.from) {
      units = draw_share(generator, waiting[*link.from], link.share);
      waiting[*link.from] -= units;
    }
    units = draw_cohort(i, units, generator, replicate);
    if (link.to) waiting[*link.to] += units;
  }
  // One cohort's failures come in order.
  if (spans_.size() > 1) standardise(replicate.rows, replicate.sorter);
  stop_at_last_failure(replicate);
  replicate.rows.insert(replicate.rows.end(), replicate.survivors.begin(),
                        replicate.survivors.end());
}

double Resampler::draw_spacings(Generator& generator,
                                std::vector<double>& spacings) const {
  spacings.clear();
  double hazard_left = fit_.rate * (spans_[0].upper - spans_[0].lower);
  const double units = scheme_.cohorts()[0].count;
  double alive = units;
  while (alive > 0) {
    const double spacing = generator.exponential();
    if (!(spacing < alive * hazard_left)) {
      spacings.push_back(alive * hazard_left);
      break;
    }
    spacings.push_back(spacing);
    hazard_left -= spacing / alive;
    alive -= 1;
  }
  return units - alive;
}

bool reads_ends(const Statistics& statistics) {
  return std::any_of(
      statistics.begin(), statistics.end(),
      [](const Statistic& statistic) { return statistic.reads_ends; });
}

BootstrapPlan plan_bootstrap(const Rows& rows, const Reduction& reduction,
                             const Statistics& statistics, std::uint64_t seed,
                             const Cancellation& cancellation) {
  Fitter fitter(reduction.covariates, cancellation);
  const bool is_flexible = reduction.family == Family::flexible;
  const Fit& fit =
      fitter.fit(rows, is_flexible ? Family::exponential : reduction.family);
  Resampler resampler(rows, fit, reads_ends(statistics));
  const auto reads_spacings = [](const Statistic& statistic) {
    return statistic.source == Source::spacings && !statistic.published;
  };
  const bool skips_rows =
      resampler.cohorts() == 1 && fit.clock.shows_age() &&
      reduction.covariates.terms == 0 && !has_intervals(rows) &&
      !stops_at_failure(rows) &&
      std::all_of(statistics.begin(), statistics.end(), reads_spacings);
  return {statistics,
          reduction,
          std::move(resampler),
          mean_to_hold(rows, reduction, statistics, cancellation),
          seed,
          skips_rows};
}

Simulation bootstrap_simulation(const BootstrapPlan& plan) {
  return {plan.statistics.size(),
          std::clamp<std::size_t>(8192 / plan.resampler.cohorts(), 1, 32),
          [&plan](const Cancellation& cancellation) {
            return std::make_unique<BootstrapSampler>(plan, cancellation);
          }};
}

}  // namespace agetest
