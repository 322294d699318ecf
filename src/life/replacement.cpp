#include "life/replacement.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "life/service.h"

namespace agetest {
namespace {

// The cost curve is shown at about this many ages at most, up to the age that
// this share of the units reach.
constexpr std::size_t kMostShown = 400;
constexpr double kLastShown = 1e-4;

// Burn-in ends where a hazard has levelled off, and the usual steps are long.
// So it gets so many more, from this far before the knots and the mission.
constexpr int kBurnInSteps = 200;
constexpr double kBurnInReach = 5;

// For each unit of time with replacement, or each unit shipped with burn-in.
struct Cost {
  double of_failures;
  double of_plan;

  double total(double planned) const { return of_failures + planned * of_plan; }
};

class Decider {
 public:
  Decider(const LifeDraws& draws, const Question& question,
          const Cancellation& cancellation)
      : draws_(draws),
        question_(question),
        steps_(draws, -kInfinity, marks(draws, question), -kInfinity,
               least_hazard(question), question.discount),
        ends_(steps_.ends()),
        first_(std::max<std::size_t>(steps_.end_at(question.youngest), 1)),
        last_(steps_.end_at(question.oldest)),
        baseline_(question.baseline == kInfinity
                      ? ends_.size()
                      : steps_.end_at(question.baseline)),
        never_(std::copysign(kInfinity, burns_in(question) ? -1 : 1)),
        cycles_(draws.size() + 1),
        costs_(cycles_.size()),
        at_jumps_(cycles_.size()),
        rates_(cycles_.size()) {
    Life life;
    for (std::size_t number = 0; number < cycles_.size(); ++number) {
      cancellation.check();
      draws.fill(number, life);
      steps_.accumulate(life, cycles_[number]);
      for (std::size_t i = 0; i <= std::max(last_, baseline_); ++i) {
        const double age = ends_[std::min(i, ends_.size() - 1)];
        costs_[number].push_back(cost_of(cycles_[number][i], life, age));
      }
      for (const Baseline& mode : life.modes) {
        for (const Jump& jump : mode.jumps()) {
          const double age = jump.log_age;
          if (age <= ends_[first_] || age >= ends_[last_]) continue;
          at_jumps_[number].emplace_back(age, cost_until(number, life, age));
        }
      }
    }
    const std::size_t stride = (last_ - first_) / kMostShown + 1;
    for (std::size_t i = first_; i <= last_; i += stride) {
      shown_.push_back(i);
      if (cycles_[0][i].lasts < kLastShown && shown_.size() > 1) break;
    }
  }

  Numbers shown() const {
    Numbers ages;
    for (const std::size_t i : shown_) ages.push_back(ends_[i]);
    return ages;
  }

  Decision decide(double planned) {
    for (std::size_t number = 0; number < cycles_.size(); ++number) {
      rates_[number].resize(costs_[number].size());
      std::transform(
          costs_[number].begin(), costs_[number].end(), rates_[number].begin(),
          [planned](const Cost& cost) { return cost.total(planned); });
    }
    const double baseline = rates_[0][baseline_];
    Decision decision{{never_, never_, never_}, baseline, baseline, 0, 0, {}};
    for (const std::size_t i : shown_) {
      Numbers own = of_draws([&](std::size_t d) { return rates_[d][i]; });
      decision.rates.push_back(interval_of(rates_[0][i], own, question_.level));
    }
    if (planned >= 1 && !burns_in(question_)) return decision;

    Numbers ages = of_draws([&](std::size_t d) {
      const double own = best_age_of(d, planned);
      // At the youngest age searched, the best may be any younger one.
      return own == ends_[first_] ? -kInfinity : own;
    });
    decision.age = interval_of(advised_age(planned), ages, question_.level);
    // Infinity stands for the baseline's age or any later one.
    if (never_ > 0) {
      decision.age.lower = std::min(decision.age.lower, question_.baseline);
    }
    if (decision.age.estimate == never_) return decision;
    const double age = decision.age.estimate =
        std::max(decision.age.estimate, ends_[first_]);
    // As an upper limit, "the youngest age or any younger" is that age.
    decision.age.upper = std::max(decision.age.upper, ends_[first_]);

    Numbers savings = of_draws([&](std::size_t d) {
      return 1 - rate_at(d, age, planned) / rates_[d][baseline_];
    });
    decision.cost_rate = rate_at(0, age, planned);
    decision.saving_lower = quantile_of(savings, 1 - question_.level);
    decision.saving =
        std::max(1 - decision.cost_rate / baseline, decision.saving_lower);
    return decision;
  }

 private:
  static bool burns_in(const Question& question) {
    return question.burn_in.mission > 0;
  }

  // `service` is that up to the log `age`.
  Cost cost_of(const Service& service, const Life& life, double age) const {
    if (!burns_in(question_)) {
      const double time = service.served + 1e-305;
      return {service.failed / time, service.lasts / time};
    }
    const BurnIn& plan = question_.burn_in;
    const double end = life.cumulative(std::log(std::exp(age) + plan.mission));
    return {
        end >= kMostHazard
            ? 1
            : -std::expm1(std::min(life.cumulative(age) - end, 0.0)),
        (plan.cost_time * service.served + plan.cost_early * service.failed) /
            (service.lasts + 1e-200)};
  }

  static Numbers marks(const LifeDraws& draws, const Question& question) {
    Numbers finite;
    for (const double age : {question.youngest, question.oldest}) {
      if (std::isfinite(age)) finite.push_back(age);
    }
    // A known law's own table is finer.
    if (!burns_in(question) || draws.size() == 1) return finite;
    const double from = std::min({draws.modes[0].knots()[0], question.oldest,
                                  std::log(question.burn_in.mission)}) -
                        kBurnInReach;
    for (int i = 0; i < kBurnInSteps; ++i) {
      finite.push_back(from + (question.oldest - from) * i / kBurnInSteps);
    }
    return finite;
  }

  // The best age has about as much hazard before it as the planned cost.
  static double least_hazard(const Question& question) {
    const double cheapest = *std::min_element(question.planned_costs.begin(),
                                              question.planned_costs.end());
    return cheapest < 1e-2 || burns_in(question) ? 1e-15 : 1e-4;
  }

  template <class Function>
  Numbers of_draws(Function function) const {
    Numbers values(draws_.size());
    for (std::size_t d = 0; d < values.size(); ++d) values[d] = function(d + 1);
    return values;
  }

  std::size_t least_of(const Numbers& rates) const {
    return static_cast<std::size_t>(
        std::min_element(&rates[first_], &rates[last_] + 1) - rates.data());
  }

  // The age with the least rate, if that saves enough. Between the
  // steps it is the bottom of a parabola.
  double cheapest(const Numbers& rates) const {
    const std::size_t i = least_of(rates);
    if (!(rates[i] < rates[baseline_] * (1 - question_.least_saving)))
      return never_;
    if (i == first_ || i == last_) return ends_[i];
    const double before = ends_[i] - ends_[i - 1];
    const double after = ends_[i + 1] - ends_[i];
    const double fall = (rates[i - 1] - rates[i]) / before;
    const double rise = (rates[i + 1] - rates[i]) / after;
    // A jump in a known law has its best age just before it.
    if (!(fall + rise > 0) || rise > 1e6 * rates[i]) return ends_[i];
    return ends_[i] + (fall * after - rise * before) / (fall + rise) / 2;
  }

  // The age with the least mean cost, unless the estimate saves nothing there.
  // Each draw counts relative to its rate at the estimate's best age, so that a
  // few with very short lives do not decide. In small samples the draws alone
  // advise too late, and the estimate alone too soon, so it counts as much as
  // all of them.
  double advised_age(double planned) {
    const std::size_t anchor = least_of(rates_[0]);
    Numbers means(rates_[0].size());
    for (std::size_t d = 0; d < rates_.size(); ++d) {
      const Numbers& own = rates_[d];
      const double weight = static_cast<double>(d == 0 ? draws_.size() : 1) /
                            std::max(own[anchor], 1e-100);
      for (std::size_t i = std::min(first_, baseline_); i < own.size(); ++i)
        means[i] += weight * own[i];
    }
    const double age = cheapest(means);
    const double most = rates_[0][baseline_] * (1 - question_.least_saving);
    return age != never_ && rate_at(0, age, planned) < most ? age : never_;
  }

  // A draw's best age is often that of a jump, which lies between the steps.
  double best_age_of(std::size_t number, double planned) const {
    const Numbers& rates = rates_[number];
    double best = cheapest(rates);
    double least = std::min(rates[least_of(rates)],
                            rates[baseline_] * (1 - question_.least_saving));
    for (const auto& [age, cost] : at_jumps_[number]) {
      const double rate = cost.total(planned);
      // A jump may lie at the very end of a step, and then wins the tie.
      if (rate > least * (1 + 1e-7)) continue;
      best = age;
      least = rate;
    }
    return best;
  }

  Cost cost_until(std::size_t number, const Life& life, double age) const {
    const std::size_t i = steps_.end_at(age) - 1;
    return cost_of(cycles_[number][i].then(steps_.between(life, ends_[i], age)),
                   life, age);
  }

  double rate_at(std::size_t number, double age, double planned) {
    draws_.fill(number, life_);
    return cost_until(number, life_, age).total(planned);
  }

  const LifeDraws& draws_;
  const Question& question_;
  Steps steps_;
  const Numbers& ends_;
  // Places among the ends. One past the last end is running to failure.
  std::size_t first_;
  std::size_t last_;
  std::size_t baseline_;
  // The age that stands for doing nothing.
  double never_;
  std::vector<std::size_t> shown_;
  // For the estimate and each draw, up to each end.
  std::vector<std::vector<Service>> cycles_;
  std::vector<std::vector<Cost>> costs_;
  std::vector<std::vector<std::pair<double, Cost>>> at_jumps_;
  std::vector<Numbers> rates_;
  Life life_;
};

}  // namespace

Decisions decide(const LifeDraws& draws, const Question& question,
                 const Cancellation& cancellation) {
  Decider decider(draws, question, cancellation);
  Decisions decisions{decider.shown(), {}};
  for (const double planned : question.planned_costs) {
    cancellation.check();
    decisions.by_cost.push_back(decider.decide(planned));
  }
  return decisions;
}

}  // namespace agetest
