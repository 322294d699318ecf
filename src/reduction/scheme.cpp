#include "reduction/scheme.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "observations/follow_up.h"
#include "observations/rows.h"
#include "reduction/handovers.h"

namespace agetest {
namespace {

bool is_current_status(const Rows& rows) {
  return std::all_of(rows.begin(), rows.end(), [](const Row& row) {
    return !row.failed() || (row.is_interval() && row.lower == row.entry);
  });
}

double expected_failures(const Cohort& cohort, const Fit& fit) {
  const Clock clock = fit.clock_of(cohort.pattern);
  const double time = clock.time(cohort.end) - clock.time(cohort.entry);
  return -cohort.count *
         std::expm1(-fit.rate * fit.factors[cohort.pattern] * time);
}

auto key(const Cohort& cohort) {
  return std::tie(cohort.end, cohort.entry, cohort.pattern,
                  cohort.inspections.step, cohort.inspections.anchor);
}

}  // namespace

Scheme::Scheme(const Rows& rows, const Fit& fit, bool keeps_ends) {
  const std::size_t patterns = fit.factors.size();
  if (!intervals_overlap(rows)) {
    is_shared_ = has_intervals(rows);
    if (is_shared_) schedule_ = Schedule(rows);
    add_failed(rows, patterns, false);
    for (const Row& row : rows) {
      if (row.failed()) continue;
      cohorts_.push_back({row.entry, row.lower, row.count, row.pattern, {}});
    }
  } else if (is_current_status(rows)) {
    for (const Row& row : rows) {
      const double age = row.failed() ? row.upper : row.lower;
      cohorts_.push_back({row.entry, age, row.count, row.pattern, {0, age}});
    }
  } else {
    add_own_schedules(rows, patterns);
  }
  const double failures = count_failures(rows);
  if (stops_at_failure(rows)) {
    last_failure_ = failures;
    double stop = 0;
    for (const Row& row : rows) stop = std::max(stop, row.lower);
    set_horizon(stop, fit);
  }
  // A unit may go on from its cohort's end into another cohort.
  keeps_ends = keeps_ends || !handover_ages(rows).empty();
  merge_cohorts(keeps_ends ? kInfinity : 100 + 8 * failures, fit);
}

// With `keeps_pace`, each is inspected as often as its own interval shows.
void Scheme::add_failed(const Rows& rows, std::size_t patterns,
                        bool keeps_pace) {
  const FollowUp follow_up(rows, patterns);
  std::size_t index = 0;
  for (const Row& row : rows) {
    if (!row.failed()) continue;
    const Lattice own = keeps_pace && row.is_interval()
                            ? Lattice{row.upper, row.upper - row.lower}
                            : Lattice{};
    follow_up.share_out(
        row, golden_sequence(index++), [&](double end, double count) {
          cohorts_.push_back({row.entry, end, count, row.pattern, own});
        });
  }
}

// A survivor borrows the pace of a failure. Long intervals catch more failures,
// and that is as it should be: the pace matters only if the unit fails.
void Scheme::add_own_schedules(const Rows& rows, std::size_t patterns) {
  add_failed(rows, patterns, true);
  std::vector<double> widths;
  std::vector<double> ranks;
  double failures = 0;
  for (const Row& row : rows) {
    if (!row.failed()) continue;
    widths.push_back(row.upper - row.lower);
    ranks.push_back(failures += row.count);
  }
  std::size_t index = 0;
  for (const Row& row : rows) {
    if (row.failed()) continue;
    double left = row.count;
    for (auto parts = static_cast<int>(std::min(left, 8.0)); parts > 0;
         --parts) {
      const auto donor = std::lower_bound(ranks.begin(), ranks.end(),
                                          failures * golden_sequence(index++));
      const double count = std::round(left / parts);
      const Lattice pace{
          row.lower, widths[static_cast<std::size_t>(donor - ranks.begin())]};
      cohorts_.push_back({row.entry, row.lower, count, row.pattern, pace});
      left -= count;
    }
  }
}

// Units that a failure would stop need only be drawn up to an age by which
// enough have all but surely failed. There may be a billion of them.
void Scheme::set_horizon(double stop, const Fit& fit) {
  const double enough = last_failure_ + 6 * std::sqrt(last_failure_) + 12;
  double time = fit.clock.time(stop);
  double expected = 0;
  for (int doubling = 0; doubling < 12 && expected < enough; ++doubling) {
    time *= 2;
    const double horizon = doubling < 11 ? fit.clock.age(time) : kInfinity;
    expected = 0;
    for (Cohort& cohort : cohorts_) {
      if (cohort.end >= stop) cohort.end = std::max(horizon, stop);
      expected += expected_failures(cohort, fit);
    }
  }
}

// Merges like cohorts. If there are more than `most` it also pools
// neighbouring ends, so that a replicate's cost follows the failures.
void Scheme::merge_cohorts(double most, const Fit& fit) {
  std::sort(cohorts_.begin(), cohorts_.end(),
            [](const Cohort& a, const Cohort& b) { return key(a) < key(b); });
  const bool pools = !is_shared_ && static_cast<double>(cohorts_.size()) > most;
  std::size_t kept = 0;
  for (const Cohort& cohort : cohorts_) {
    if (cohort.end <= cohort.entry) continue;
    Cohort& last = cohorts_[kept > 0 ? kept - 1 : 0];
    if (kept > 0 && key(last) == key(cohort)) {
      last.count += cohort.count;
    } else if (kept > 0 && pools && last.entry == cohort.entry &&
               last.pattern == cohort.pattern && cohort.end < kInfinity &&
               last.inspections.step + cohort.inspections.step == 0 &&
               expected_failures(last, fit) + expected_failures(cohort, fit) <
                   0.25) {
      last.count += cohort.count;
      last.end += (cohort.end - last.end) * cohort.count / last.count;
    } else {
      cohorts_[kept++] = cohort;
    }
  }
  cohorts_.resize(kept);
}

Cell Scheme::record(const Cohort& cohort, double age) const {
  Cell cell = is_shared_ ? schedule_.cell_of(age, cohort.end)
                         : cohort.inspections.cell_of(age);
  if (!is_shared_) cell.upper = std::min(cell.upper, cohort.end);
  // Rounding error must not leave the age outside its cell.
  return {std::min(std::max(cell.lower, cohort.entry), age),
          std::max(cell.upper, age)};
}

}  // namespace agetest
