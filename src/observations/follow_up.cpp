#include "observations/follow_up.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "observations/lifetimes.h"
#include "observations/rows.h"

namespace agetest {
namespace {

// An exit that an entry matches is a change of covariates. Had a failed unit
// lived on, its own might have lasted or soon changed. Assuming either makes
// one tail of a test too liberal (see validation/covariates.R). So they last
// about as long again as a lifetime, and then the unit takes another's.
void discount_changes(const Rows& rows, std::vector<Departure>& departures) {
  std::unordered_map<double, double> entries;
  for (const Row& row : rows) {
    if (row.entry > 0) entries[row.entry] += row.count;
  }
  const auto changes_at = [&entries](const Departure& at) {
    const auto found = entries.find(at.age);
    return found == entries.end() ? 0 : std::min(found->second, at.censored);
  };
  double changes = 0;
  for (const Departure& at : departures) changes += changes_at(at);
  const double ignored = changes / (changes + count_failures(rows));
  for (Departure& at : departures) at.censored -= ignored * changes_at(at);
}

}  // namespace

bool stops_at_failure(const Rows& rows) {
  double oldest = 0;
  for (const Row& row : rows) oldest = std::max(oldest, row.lower);
  double failures = 0;
  double survivors = 0;
  for (const Row& row : rows) {
    if (row.lower < oldest) continue;
    (row.failed() ? failures : survivors) += row.count;
  }
  return failures == 1 && survivors > 0 && !has_intervals(rows);
}

FollowUp::FollowUp(const Rows& rows, std::size_t patterns) {
  Lifetimes lifetimes;
  for (const Row& row : rows) {
    const double exit = row.failed() ? (row.lower + row.upper) / 2 : row.lower;
    lifetimes.add({row.entry, exit, row.count, row.failed() ? row.count : 0});
  }
  lifetimes.finish();
  std::vector<Departure> departures;
  lifetimes.departures(departures);
  const bool stops = stops_at_failure(rows);
  if (stops) departures.pop_back();
  if (patterns > 1) discount_changes(rows, departures);

  // No unit gets past a step this high, yet a later entrant can start above it.
  constexpr double kCertain = 50;
  double hazard = 0;
  for (const Departure& at : departures) {
    if (at.censored == 0) continue;
    // Failures come first, so they are no longer at risk of censoring.
    const double share = at.censored / (at.at_risk - at.failed);
    hazard += share < 1 ? -std::log1p(-share) : kCertain;
    ages_.push_back(at.age);
    hazards_.push_back(hazard);
  }
  ages_.push_back(kInfinity);
  hazards_.push_back(kInfinity);
  stops_.assign(patterns, 0);
  if (patterns > 1 && !stops) find_stops(rows, patterns);
}

void FollowUp::find_stops(const Rows& rows, std::size_t patterns) {
  std::vector<double> survivors(patterns);
  std::vector<double> oldest(patterns);
  std::vector<bool> has_left_early(patterns);
  for (const Row& row : rows) {
    oldest[row.pattern] =
        std::max(oldest[row.pattern], row.failed() ? row.upper : row.lower);
  }
  for (const Row& row : rows) {
    if (row.failed()) continue;
    survivors[row.pattern] += row.count;
    if (row.lower < oldest[row.pattern]) has_left_early[row.pattern] = true;
  }
  for (std::size_t pattern = 0; pattern < patterns; ++pattern) {
    if (survivors[pattern] > 1 && !has_left_early[pattern]) {
      stops_[pattern] = oldest[pattern];
    }
  }
}

void FollowUp::share_out(
    const Row& row, double offset,
    const std::function<void(double, double)>& take) const {
  if (stops_[row.pattern] > 0) {
    take(stops_[row.pattern], row.count);
    return;
  }
  auto step =
      hazards_.begin() +
      (std::lower_bound(ages_.begin(), ages_.end(), row.upper) - ages_.begin());
  const double before = step == hazards_.begin() ? 0 : *(step - 1);
  // Unit j takes the (j + offset) / count quantile.
  for (double given = 0; given < row.count;) {
    step = std::lower_bound(step, hazards_.end(),
                            before - std::log1p(-(given + offset) / row.count));
    const double reached = -std::expm1(before - *step) * row.count;
    const double total =
        std::clamp(std::floor(reached - offset) + 1, given + 1, row.count);
    take(ages_[static_cast<std::size_t>(step - hazards_.begin())],
         total - given);
    given = total;
  }
}

}  // namespace agetest
