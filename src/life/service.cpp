#include "life/service.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "life/layout.h"

namespace agetest {
namespace {

// A short step changes neither the age nor the cumulative hazard by a larger
// ratio than the exponential of this.
constexpr double kShortStep = 0.2;
constexpr double kStepGrowth = 1.3;
// Few units outlive this much more hazard.
constexpr double kEndOfLife = 12;
// In log age: how far the long steps reach, and the most that a double holds.
constexpr double kEarlyReach = 25;
constexpr double kLateReach = 200;
constexpr double kOldest = 700;

double middle_of(double from, double to) {
  return from == -kInfinity ? to - 1 : (from + to) / 2;
}

}  // namespace

Steps::Steps(const LifeDraws& draws, double start, const Numbers& marks,
             double oldest, double least_hazard, double discount)
    : discount_(discount), ends_(marks) {
  for (const ModeDraws& mode : draws.modes) {
    ends_.insert(ends_.end(), mode.knots().begin(), mode.knots().end());
  }
  Life life;
  draws.fill(0, life);
  const double near = draws.modes[0].knots()[0];
  const auto end_after = [&](double from) {
    return std::min(
        life.log_age_at(life.cumulative(from) * 1.01 + kEndOfLife, near),
        std::max(from, near) + kLateReach);
  };
  // Only the last steps depend on `oldest`, so it changes no earlier result.
  const double end = end_after(start);
  const double top = end_after(std::max(start, oldest));
  double at = std::min(std::max({life.log_age_at(least_hazard, near),
                                 end - 2 * kLateReach, start}),
                       end);
  const double longest = kShortStep + (end - at) / 200;
  for (const double distance :
       growing_steps(std::min(kShortStep, (end - at) / 50 + 1e-12), kStepGrowth,
                     kEarlyReach)) {
    ends_.push_back(at - distance);
  }
  double step = kShortStep;
  // A known law's own table is finer than these steps would be.
  while (at < top && draws.size() > 1) {
    const double most =
        std::max(life.cumulative(at), least_hazard) * std::exp(kShortStep);
    step = std::min(2 * step, longest);
    while (step > 1e-12 && life.cumulative(at + step) > most) step *= 0.75;
    ends_.push_back(at);
    at += step;
  }
  for (const double distance : growing_steps(step, kStepGrowth, kLateReach)) {
    if (draws.size() > 1) ends_.push_back(top + distance);
  }
  const auto is_outside = [start](double age) {
    return age < start || age > kOldest;
  };
  ends_.erase(std::remove_if(ends_.begin(), ends_.end(), is_outside),
              ends_.end());
  ends_.push_back(start);
  std::sort(ends_.begin(), ends_.end());
  ends_.erase(std::unique(ends_.begin(), ends_.end()), ends_.end());

  for (const double age : ends_) {
    if (!log_ages_.empty())
      log_ages_.push_back(middle_of(log_ages_.back(), age));
    log_ages_.push_back(age);
  }
  for (const double log_age : log_ages_) ages_.push_back(std::exp(log_age));
}

std::size_t Steps::end_at(double mark) const {
  return static_cast<std::size_t>(
      std::lower_bound(ends_.begin(), ends_.end() - 1, mark) - ends_.begin());
}

// Takes the hazard as constant over each half of the step, and over the whole.
// Richardson's extrapolation from the two leaves an error of the fourth order.
Service Steps::over(const double* ages, const double* hazards) const {
  if (hazards[2] >= kMostHazard) return {0, 1, 0};
  std::array<Service, 2> halves;
  std::array<double, 2> lost{};
  for (std::size_t i = 0; i < 2; ++i) {
    const double time = ages[i + 1] - ages[i];
    const double hazard = std::max(hazards[i + 1] - hazards[i], 0.0);
    const double decay = hazard + discount_ * time;
    lost[i] = -std::expm1(-decay);
    const double share = decay > 1e-200 ? lost[i] / decay : 1;
    halves[i] = {time * share, hazard * share, 1 - lost[i]};
  }
  const Service fine = halves[0].then(halves[1]);
  const double time = ages[2] - ages[0];
  const double hazard = std::max(hazards[2] - hazards[0], 0.0);
  const double decay = hazard + discount_ * time;
  const double share =
      decay > 1e-200 ? (lost[0] + halves[0].lasts * lost[1]) / decay : 1;
  const auto improved = [](double by_halves, double whole) {
    return std::max(by_halves + (by_halves - whole) / 3, by_halves / 2);
  };
  return {improved(fine.served, time * share),
          improved(fine.failed, hazard * share), fine.lasts};
}

void Steps::pass(const Life& life, std::vector<Service>& steps) {
  life.cumulative(log_ages_, hazards_);
  steps.clear();
  for (std::size_t i = 0; i + 2 < ages_.size(); i += 2) {
    steps.push_back(over(&ages_[i], &hazards_[i]));
  }
  // Beyond the steps, age times survival is taken to decay as it last did. If
  // it does not decay, the mean life is infinite.
  const std::size_t last = ages_.size() - 1;
  const double rate = (hazards_[last] - hazards_[last - 2]) /
                      (log_ages_[last] - log_ages_[last - 2]);
  const double interest = discount_ * ages_[last];
  const double decay = rate + interest - 1;
  steps.push_back({decay > 1e-4 ? ages_[last] / decay : kInfinity,
                   interest > 0 ? rate / (rate + interest) : 1, 0});
}

void Steps::accumulate(const Life& life, std::vector<Service>& totals) {
  pass(life, totals);
  Service total;
  for (Service& step : totals) step = std::exchange(total, total.then(step));
  totals.push_back(total);
}

// A step's failures are shared as its hazard is, and extrapolated as in over().
void Steps::incidence(const Life& life, std::size_t mode, Numbers& totals) {
  life.cumulative(log_ages_, hazards_);
  Numbers own(log_ages_.size());
  life.modes[mode].add_cumulative(log_ages_, own);
  const auto failed = [&](std::size_t from, std::size_t to) {
    const double hazard = hazards_[to] - hazards_[from];
    if (!(hazard > 0)) return 0.0;
    return -std::expm1(-hazard) * std::exp(hazards_[0] - hazards_[from]) *
           (own[to] - own[from]) / hazard;
  };
  totals.assign(1, 0);
  for (std::size_t i = 0; i + 2 < log_ages_.size(); i += 2) {
    const double by_halves = failed(i, i + 1) + failed(i + 1, i + 2);
    totals.push_back(totals.back() + by_halves +
                     (by_halves - failed(i, i + 2)) / 3);
  }
}

Service Steps::between(const Life& life, double from, double to) const {
  std::array<double, 3> ages{from, middle_of(from, to), to};
  std::array<double, 3> hazards{};
  for (std::size_t i = 0; i < ages.size(); ++i) {
    hazards[i] = life.cumulative(ages[i]);
    ages[i] = std::exp(ages[i]);
  }
  return over(ages.data(), hazards.data());
}

}  // namespace agetest
