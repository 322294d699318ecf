#include "lifetimes/lifetimes.h"

#include <algorithm>
#include <numeric>

#include "core/statistic.h"

namespace agetest {

void Lifetimes::sort() {
  sorter_.sort(units);
  late_entries_.clear();
  for (const Unit& unit : units) {
    if (unit.entry > 0) late_entries_.push_back(unit.entry);
  }
  std::sort(late_entries_.begin(), late_entries_.end());
}

std::size_t Lifetimes::failures() const {
  std::size_t count = 0;
  for (const Unit& unit : units) count += static_cast<std::size_t>(unit.failed);
  return count;
}

double Lifetimes::exposure() const { return exposure_before(kInfinity); }

double Lifetimes::first_entry() const {
  double first = kInfinity;
  for (const Unit& unit : units) first = std::min(first, unit.entry);
  return first;
}

double Lifetimes::exposure_before(double age) const {
  double sum = 0;
  for (const Unit& unit : units) {
    sum += std::min(unit.exit, age) - std::min(unit.entry, age);
  }
  return sum;
}

void Lifetimes::normalised_spacings(double* spacings) const {
  auto entry = late_entries_.begin();
  auto at_risk = static_cast<double>(units.size() - late_entries_.size());
  double age = 0;
  double since_failure = 0;
  for (const Unit& unit : units) {
    for (; entry != late_entries_.end() && *entry <= unit.exit; ++entry) {
      since_failure += at_risk * (*entry - age);
      age = *entry;
      at_risk += 1;
    }
    since_failure += at_risk * (unit.exit - age);
    age = unit.exit;
    at_risk -= 1;
    if (unit.failed) {
      *spacings++ = since_failure;
      since_failure = 0;
    }
  }
}

void Lifetimes::departures(std::vector<Departure>& table) const {
  table.clear();
  auto entry = late_entries_.begin();
  auto at_risk = static_cast<double>(units.size() - late_entries_.size());
  for (const Unit& unit : units) {
    if (table.empty() || unit.exit > table.back().age) {
      for (; entry != late_entries_.end() && *entry < unit.exit; ++entry) {
        at_risk += 1;
      }
      table.push_back({unit.exit, at_risk, 0, 0});
    }
    (unit.failed ? table.back().failed : table.back().censored) += 1;
    at_risk -= 1;
  }
}

std::size_t Lifetimes::entered_before(double age) const {
  const auto later =
      std::lower_bound(late_entries_.begin(), late_entries_.end(), age);
  return units.size() - static_cast<std::size_t>(late_entries_.end() - later);
}

double equivalent_age(const Lifetimes& lifetimes, const double* spacings,
                      double age) {
  const std::size_t size = lifetimes.failures();
  const double mean = std::accumulate(spacings, spacings + size, 0.0) /
                      static_cast<double>(size);
  double remaining = lifetimes.exposure_before(age);
  double time = 0;
  for (std::size_t i = 0; i < size && remaining > 0; ++i) {
    time += std::min(spacings[i], remaining) / static_cast<double>(size - i);
    remaining -= spacings[i];
  }
  return time / mean;
}

}  // namespace agetest
