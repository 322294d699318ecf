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

double cost_rate(const Service& cycle, double planned) {
  return (cycle.failed + planned * cycle.lasts) / (cycle.served + 1e-305);
}

class Decider {
 public:
  Decider(const LifeDraws& draws, const Question& question,
          const Cancellation& cancellation)
      : draws_(draws),
        question_(question),
        steps_(draws, -kInfinity, marks(question), -kInfinity,
               least_hazard(question), question.discount),
        ends_(steps_.ends()),
        first_(std::max<std::size_t>(steps_.end_at(question.youngest), 1)),
        last_(steps_.end_at(question.oldest)),
        baseline_(question.baseline == kInfinity ? ends_.size() : last_),
        cycles_(draws.size() + 1),
        at_jumps_(cycles_.size()),
        rates_(cycles_.size()) {
    Life life;
    for (std::size_t number = 0; number < cycles_.size(); ++number) {
      cancellation.check();
      draws.fill(number, life);
      steps_.accumulate(life, cycles_[number]);
      for (const Baseline& mode : life.modes) {
        for (const Jump& jump : mode.jumps()) {
          const double age = jump.log_age;
          if (age <= ends_[first_] || age >= ends_[last_]) continue;
          at_jumps_[number].emplace_back(age, cycle_until(number, life, age));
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
      rates_[number].resize(cycles_[number].size());
      std::transform(cycles_[number].begin(), cycles_[number].end(),
                     rates_[number].begin(), [planned](const Service& cycle) {
                       return cost_rate(cycle, planned);
                     });
    }
    const double baseline = rates_[0][baseline_];
    Decision decision{
        {kInfinity, kInfinity, kInfinity}, baseline, baseline, 0, 0, {}};
    for (const std::size_t i : shown_) {
      Numbers own = of_draws([&](std::size_t d) { return rates_[d][i]; });
      decision.rates.push_back(interval_of(rates_[0][i], own, question_.level));
    }
    if (planned >= 1) return decision;

    Numbers ages = of_draws([&](std::size_t d) {
      const double own = best_age_of(d, planned);
      // At the youngest age searched, the best may be any younger one.
      return own == ends_[first_] ? -kInfinity : own;
    });
    decision.age = interval_of(advised_age(planned), ages, question_.level);
    const double age = decision.age.estimate =
        std::max(decision.age.estimate, ends_[first_]);
    // Infinity stands for the baseline's age or any later one.
    decision.age.lower = std::min(decision.age.lower, question_.baseline);
    if (age == kInfinity) return decision;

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
  static Numbers marks(const Question& question) {
    Numbers finite;
    for (const double age : {question.youngest, question.oldest}) {
      if (std::isfinite(age)) finite.push_back(age);
    }
    return finite;
  }

  // The best age has about as much hazard before it as the planned cost.
  static double least_hazard(const Question& question) {
    const double cheapest = *std::min_element(question.planned_costs.begin(),
                                              question.planned_costs.end());
    return cheapest < 1e-2 ? 1e-15 : 1e-4;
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
      return kInfinity;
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
      const double weight =
          static_cast<double>(d == 0 ? draws_.size() : 1) / own[anchor];
      for (std::size_t i = first_; i < own.size(); ++i)
        means[i] += weight * own[i];
    }
    const double age = cheapest(means);
    const double most = rates_[0][baseline_] * (1 - question_.least_saving);
    if (age < kInfinity && rate_at(0, age, planned) < most) return age;
    return kInfinity;
  }

  // A draw's best age is often that of a jump, which lies between the steps.
  double best_age_of(std::size_t number, double planned) const {
    const Numbers& rates = rates_[number];
    double best = cheapest(rates);
    double least = std::min(rates[least_of(rates)],
                            rates[baseline_] * (1 - question_.least_saving));
    for (const auto& [age, cycle] : at_jumps_[number]) {
      const double rate = cost_rate(cycle, planned);
      // A jump may lie at the very end of a step, and then wins the tie.
      if (rate > least * (1 + 1e-7)) continue;
      best = age;
      least = rate;
    }
    return best;
  }

  Service cycle_until(std::size_t number, const Life& life, double age) const {
    const std::size_t i = steps_.end_at(age) - 1;
    return cycles_[number][i].then(steps_.between(life, ends_[i], age));
  }

  double rate_at(std::size_t number, double age, double planned) {
    draws_.fill(number, life_);
    return cost_rate(cycle_until(number, life_, age), planned);
  }

  const LifeDraws& draws_;
  const Question& question_;
  Steps steps_;
  const Numbers& ends_;
  // Places among the ends. One past the last end is running to failure.
  std::size_t first_;
  std::size_t last_;
  std::size_t baseline_;
  std::vector<std::size_t> shown_;
  // For the estimate and each draw, replacement at each end.
  std::vector<std::vector<Service>> cycles_;
  std::vector<std::vector<std::pair<double, Service>>> at_jumps_;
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
