#include "forecast/slot.h"

#include <algorithm>
#include <cmath>

namespace agetest {
namespace {

// A replacement that is due at the horizon counts, whatever the rounding.
constexpr double kSlack = 1e-9;
// The chance of outliving this much hazard is nothing.
constexpr double kLastHazard = 25;

// Adds `weight` times the moments of `count` + `shift`.
void add_shifted(const Moments& count, double shift, double weight,
                 Moments& sum) {
  sum.first += weight * (count.first + shift);
  sum.second += weight * (count.second + shift * (2 * count.first + shift));
  sum.third +=
      weight * (count.third +
                shift * (3 * count.second + shift * (3 * count.first + shift)));
}

Moments blend(const Moments& from, const Moments& to, double share) {
  return {from.first + share * (to.first - from.first),
          from.second + share * (to.second - from.second),
          from.third + share * (to.third - from.third)};
}

// With the chance `again`, a count is `shift` more than a copy of itself.
// `known` has its moments with that copy taken as 0.
Moments solve_for(const Moments& known, double shift, double again) {
  const double first = known.first / (1 - again);
  const double second =
      (known.second + 2 * again * shift * first) / (1 - again);
  return {first, second,
          (known.third + 3 * again * shift * (second + shift * first)) /
              (1 - again)};
}

}  // namespace

Slot::Slot(const Policy& policy, double reach, std::size_t steps)
    : policy_(policy),
      reach_(reach),
      steps_(policy.renews ? steps : 0),
      step_(reach / static_cast<double>(steps)) {}

double Slot::replacements(double time) const {
  return policy_.replaces ? std::floor((age_ + time) / policy_.end + kSlack)
                          : 0;
}

double Slot::age_after(double time, double count) const {
  return count > 0 ? std::max(age_ + time - count * policy_.end, 0.0)
                   : std::min(age_ + time, policy_.end);
}

double Slot::hazard_until(double time) const {
  const double count = replacements(time);
  const double age = age_after(time, count);
  const double last = life_->cumulative(std::log(age));
  const double own = count > 0 ? hazard_at_end_ : last;
  if (own >= kMostHazard && age_ < policy_.end && time > 0) return own;
  return std::max(own - hazard_at_age_, 0.0) +
         (count > 0 ? (count - 1) * hazard_at_end_ + last : 0);
}

// The mean time is that under a constant hazard.
Slot::Failure Slot::failure_between(double from, double to,
                                    double hazard_before,
                                    double hazard_after) const {
  const double hazard = std::max(hazard_after - hazard_before, 0.0);
  const double fails = -std::expm1(-hazard);
  const double share = hazard < 1e-3
                           ? 0.5 - hazard / 12
                           : std::max(1 / hazard - (1 - fails) / fails, 1e-3);
  const double time = from + share * (to - from);
  return {std::exp(-hazard_before) * fails, time, replacements(time)};
}

void Slot::set_age(double age) {
  delay_ = std::max(-age, 0.0);
  age_ = std::clamp(age, 0.0, policy_.end);
  hazard_at_age_ = life_->cumulative(std::log(age_));
  hazards_.assign(1, 0);
  failures_.clear();
  for (std::size_t i = 0; i < steps_ && hazards_[i] < kLastHazard; ++i) {
    const double from = static_cast<double>(i) * step_;
    if (!policy_.replaces && age_ + from >= policy_.end) break;
    hazards_.push_back(hazard_until(from + step_));
    failures_.push_back(
        failure_between(from, from + step_, hazards_[i], hazards_[i + 1]));
  }
}

void Slot::set_life(const Life& life, const Cancellation& cancellation) {
  life_ = &life;
  if (policy_.replaces) {
    hazard_at_end_ = life.cumulative(std::log(policy_.end));
    const double lasts = std::exp(-hazard_at_end_);
    double reached = 1;
    made_.assign(1, {});
    for (std::size_t i = 0; i < std::size_t(reach_ / policy_.end) + 3; ++i) {
      const auto k = static_cast<double>(i);
      made_.push_back({made_[i].first + reached,
                       made_[i].second + reached * (2 * k + 1),
                       made_[i].third + reached * (3 * k * (k + 1) + 1)});
      reached *= lasts;
    }
  }
  if (!policy_.renews) return;

  // The renewal equation. A failure in the first step leads back, in part, to
  // the very point that is being found.
  set_age(0);
  const Failure first = failures_[0];
  const double again = first.chance * (1 - first.time / step_);
  from_new_.assign(steps_ + 2, {});
  for (std::size_t i = 1; i <= steps_; ++i) {
    cancellation.check();
    const Events known = renewed(static_cast<double>(i) * step_);
    from_new_[i] = {solve_for(known.failures, 1, again),
                    solve_for(known.planned, first.planned, again)};
  }
}

void Slot::add_sequel(const Failure& failure, double time,
                      Events& events) const {
  const double place = std::max(time - failure.time, 0.0) / step_;
  const auto below = static_cast<std::size_t>(place);
  const double share = place - static_cast<double>(below);
  const Events& from = from_new_[below];
  const Events& to = from_new_[below + 1];
  add_shifted(blend(from.failures, to.failures, share), 1, failure.chance,
              events.failures);
  if (!policy_.replaces) return;
  add_shifted(blend(from.planned, to.planned, share), failure.planned,
              failure.chance, events.planned);
}

Events Slot::renewed(double time) const {
  const std::size_t whole = std::min(
      static_cast<std::size_t>(time / step_ + kSlack), failures_.size());
  const double hazard = hazard_until(time);
  Events events;
  for (std::size_t i = 0; i < whole; ++i)
    add_sequel(failures_[i], time, events);
  add_sequel(failure_between(static_cast<double>(whole) * step_, time,
                             hazards_[whole], hazard),
             time, events);
  add_shifted({}, replacements(time), std::exp(-hazard), events.planned);
  return events;
}

double Slot::chance(double horizon) const {
  return horizon > delay_ ? -std::expm1(-hazard_until(horizon - delay_)) : 0;
}

Events Slot::within(double horizon) const {
  if (horizon <= delay_) return {};
  if (policy_.renews) return renewed(horizon - delay_);
  const double fails = chance(horizon);
  Events events{{fails, fails, fails}, {}};
  if (policy_.replaces) {
    const auto due = static_cast<std::size_t>(replacements(horizon - delay_));
    const bool is_spent = hazard_at_end_ >= kMostHazard && age_ < policy_.end;
    add_shifted(made_[due], 0,
                is_spent ? 0 : std::exp(hazard_at_age_ - hazard_at_end_),
                events.planned);
  }
  return events;
}

}  // namespace agetest
