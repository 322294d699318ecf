#include "observations/lifetimes.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/statistic.h"

namespace agetest {

void Lifetimes::clear() {
  units_.clear();
  survivors_.clear();
  held_spacings_.clear();
  is_placed_ = false;
}

void Lifetimes::finish() {
  const auto exits_first = [](const Unit& a, const Unit& b) -> bool {
    return a.exit < b.exit;
  };
  const auto exit_of = [](const Unit& unit) { return unit.exit; };
  unit_sorter_.sort(units_, exit_of, exits_first);
  unit_sorter_.sort(survivors_, exit_of, exits_first);
  const double last_failure = units_.empty() ? 0 : units_.back().exit;
  if (survivors_.empty() || survivors_[0].exit >= last_failure) {
    units_.insert(units_.end(), survivors_.begin(), survivors_.end());
  } else {
    merged_.resize(units_.size() + survivors_.size());
    std::merge(units_.begin(), units_.end(), survivors_.begin(),
               survivors_.end(), merged_.begin(), exits_first);
    units_.swap(merged_);
  }

  late_entries_.clear();
  double failures = 0;
  double exposure = 0;
  double last_stretch = 0;
  for (const Unit& unit : units_) {
    if (unit.entry > 0) late_entries_.push_back({unit.entry, unit.weight});
    failures += unit.failures;
    exposure += unit.weight * (unit.exit - unit.entry);
    if (unit.exit <= last_failure) continue;
    last_stretch +=
        unit.weight * (unit.exit - std::max(unit.entry, last_failure));
  }
  entry_sorter_.sort(
      late_entries_, [](const Entry& entry) { return entry.age; },
      [](const Entry& a, const Entry& b) { return a.age < b.age; });
  failures_ = std::round(failures);
  exposure_ = exposure;
  // Units whose fitted hazard is all but zero add no stretch.
  has_last_stretch_ = last_stretch * failures > 1e-7 * exposure;
}

double Lifetimes::first_entry() const {
  return late_entries_.size() < units_.size() ? 0 : late_entries_[0].age;
}

double Lifetimes::exposure_before(double age) const {
  double sum = 0;
  for (const Unit& unit : units_) {
    sum += unit.weight * (std::min(unit.exit, age) - std::min(unit.entry, age));
  }
  return sum;
}

std::size_t Lifetimes::size() const {
  if (!held_spacings_.empty()) return held_spacings_.size();
  return static_cast<std::size_t>(failures_) + (has_last_stretch_ ? 1 : 0);
}

template <class Visit>
void Lifetimes::walk_back(Visit visit) const {
  std::size_t entries = late_entries_.size();
  std::size_t present = 0;
  double at_risk = 0;
  for (std::size_t i = units_.size(); i-- > 0;) {
    const Unit& unit = units_[i];
    const double earlier = i > 0 ? units_[i - 1].exit : 0;
    at_risk += unit.weight;
    ++present;
    const double at_exit = at_risk;
    double age = unit.exit;
    double stretch = 0;
    for (; entries > 0 && late_entries_[entries - 1].age >= earlier &&
           unit.exit > earlier;
         --entries) {
      const Entry& entry = late_entries_[entries - 1];
      stretch += at_risk * (age - entry.age);
      age = entry.age;
      at_risk = --present > 0 ? std::max(at_risk - entry.weight, 0.0) : 0;
    }
    visit(unit, at_exit, stretch + at_risk * (age - earlier));
  }
}

void Lifetimes::spacings(double* spacings, std::size_t count) const {
  if (count != size()) {
    shared_spacings(spacings, count);
    return;
  }
  if (!held_spacings_.empty()) {
    std::copy(held_spacings_.begin(), held_spacings_.end(), spacings);
    return;
  }
  std::fill_n(spacings, count, 0.0);
  auto earlier = static_cast<std::size_t>(failures_);
  walk_back([&](const Unit& unit, double /*at_risk*/, double stretch) {
    earlier -= static_cast<std::size_t>(unit.failures);
    if (earlier < count) spacings[earlier] += stretch;
  });
}

void Lifetimes::hold_spacings(const std::vector<double>& spacings) {
  held_spacings_ = spacings;
  const double sum = std::accumulate(spacings.begin(), spacings.end(), 0.0);
  for (double& spacing : held_spacings_) spacing *= exposure_ / sum;
}

void Lifetimes::hold_only(const std::vector<double>& spacings,
                          double failures) {
  clear();
  held_spacings_ = spacings;
  failures_ = failures;
}

// Shares out each stretch evenly over the ranks that it spans. A unit that
// stands for several failures has their middle rank.
void Lifetimes::shared_spacings(double* spacings, std::size_t count) const {
  std::fill_n(spacings, count, 0.0);
  const auto ranks = static_cast<double>(size());
  const double per_rank = static_cast<double>(count) / ranks;
  double upper = ranks * per_rank;
  double pending = 0;
  const auto share_out = [&](double lower) {
    auto part = std::min(static_cast<std::size_t>(lower), count - 1);
    const double density = pending / (upper - lower);
    for (double from = lower; from < upper && part < count; ++part) {
      const double to = std::min(static_cast<double>(part + 1), upper);
      spacings[part] += density * (to - from);
      from = to;
    }
    upper = lower;
    pending = 0;
  };
  double earlier = failures_;
  walk_back([&](const Unit& unit, double /*at_risk*/, double stretch) {
    if (unit.failures > 0) {
      earlier -= unit.failures;
      share_out((earlier + (unit.failures + 1) / 2) * per_rank);
    }
    pending += stretch;
  });
  share_out(0);
}

double Lifetimes::age_after(double count) const {
  if (count <= 0) return 0;
  for (const Unit& unit : units_) {
    count -= unit.failures;
    if (count <= 0) return unit.exit;
  }
  return units_.back().exit;
}

void Lifetimes::departures(std::vector<Departure>& table) const {
  table.clear();
  walk_back([&](const Unit& unit, double at_risk, double /*stretch*/) {
    if (table.empty() || unit.exit < table.back().age) {
      table.push_back({unit.exit, 0, 0, 0});
    }
    Departure& at = table.back();
    at.at_risk = at_risk;
    at.failed += unit.failures;
    at.censored += unit.failures > 0 ? 0 : unit.weight;
  });
  std::reverse(table.begin(), table.end());
}

double equivalent_age(const Lifetimes& lifetimes, double age) {
  const std::size_t size = lifetimes.size();
  std::vector<double> spacings(size);
  lifetimes.spacings(spacings.data(), size);
  double remaining = lifetimes.exposure_before(age);
  double time = 0;
  for (std::size_t i = 0; i < size && remaining > 0; ++i) {
    time += std::min(spacings[i], remaining) / static_cast<double>(size - i);
    remaining -= spacings[i];
  }
  return time * static_cast<double>(size) / lifetimes.exposure();
}

}  // namespace agetest
