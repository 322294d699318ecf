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
  merge_cohorts();
  const double most = 100 + 8 * std::min(failures, 100.0);
  if (!keeps_ends && !is_shared_ &&
      static_cast<double>(cohorts_.size()) > most) {
    pool_cohorts(std::max(0.25, failures / 100), fit);
    merge_cohorts();
  }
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

void Scheme::merge_cohorts() {
  std::sort(cohorts_.begin(), cohorts_.end(),
            [](const Cohort& a, const Cohort& b) { return key(a) < key(b); });
  std::size_t kept = 0;
  for (const Cohort& cohort : cohorts_) {
    if (cohort.end <= cohort.entry) continue;
    if (kept > 0 && key(cohorts_[kept - 1]) == key(cohort)) {
      cohorts_[kept - 1].count += cohort.count;
    } else {
      cohorts_[kept++] = cohort;
    }
  }
  cohorts_.resize(kept);
}

// Pools cohorts of one pattern whose ends are neighbours, until they expect
// `failures`. So a replicate's cost follows the failures, and not the rows. A
// pool's entry and end are the means on the clock, which keeps its exposure.
void Scheme::pool_cohorts(double failures, const Fit& fit) {
  std::stable_sort(
      cohorts_.begin(), cohorts_.end(),
      [](const Cohort& a, const Cohort& b) { return a.pattern < b.pattern; });
  std::size_t kept = 0;
  for (std::size_t first = 0, last = 0; first < cohorts_.size(); first = last) {
    Cohort pool = cohorts_[first];
    const Clock clock = fit.clock_of(pool.pattern);
    const double most = failures / (fit.rate * fit.factors[pool.pattern]);
    double count = 0;
    double entries = 0;
    double ends = 0;
    for (; last < cohorts_.size(); ++last) {
      const Cohort& next = cohorts_[last];
      if (next.pattern != pool.pattern || next.inspections.step > 0) break;
      const double entry = next.count * clock.time(next.entry);
      const double end = next.count * clock.time(next.end);
      if (!(ends + end - entries - entry < most)) break;
      count += next.count;
      entries += entry;
      ends += end;
    }
    if (last > first + 1) {
      pool = {clock.age(entries / count),
              clock.age(ends / count),
              count,
              pool.pattern,
              {}};
    }
    cohorts_[kept++] = pool;
    last = std::max(last, first + 1);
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
