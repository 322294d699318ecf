#include "reduction/reduction.h"

#include <algorithm>
#include <cmath>

#include "core/quick_math.h"
#include "fit/constant_rate.h"
#include "observations/rows.h"

namespace agetest {
namespace {

// How many failures share the interval of rows[first].
double count_sharing(const Rows& rows, std::size_t first) {
  double count = 0;
  for (std::size_t i = first;
       i < rows.size() && rows[i].lower == rows[first].lower &&
       rows[i].upper == rows[first].upper;
       ++i) {
    count += rows[i].count;
  }
  return count;
}

}  // namespace

// The k failures in an interval go to its (j - 1/2) / k quantiles. This row has
// those after the `earlier` ones, of the `sharing` in all.
void Reducer::place_row(const Row& row, const Fit& fit, double rate,
                        double earlier, double sharing) {
  const double factor = fit.factors[row.pattern];
  const Clock clock = fit.clock_of(row.pattern);
  const double entry = clock.time(row.entry);
  const double lower = clock.time(row.lower);
  const double width = clock.time(row.upper) - lower;
  rate *= factor;
  const double mass = quick_expm1(-rate * width);
  const double points = std::ceil(row.count * points_per_failure_);
  const double each = row.count / points;
  const double offset = reduction_.overlaps && each == 1
                            ? golden_sequence(rows_placed_++, shift_)
                            : 0.5;
  const double step = each / sharing;
  const double mean = 1 / rate;
  double level = earlier / sharing + offset * step;
  for (auto left = static_cast<std::size_t>(points); left > 0; --left) {
    const double wait =
        mass < 0 ? -quick_log1p(level * mass) * mean : level * width;
    lifetimes_.add({entry, lower + wait, each * factor, each});
    level += step;
  }
}

// From the share of those at risk that fail in the row's cell.
double Reducer::own_rate(const Row& row, double sharing) const {
  const auto first = std::upper_bound(
      departures_.begin(), departures_.end(), row.lower,
      [](double age, const Departure& at) { return age < at.age; });
  const double share =
      std::min(sharing / (first->at_risk + 0.5), sharing / (sharing + 0.5));
  return -std::log1p(-share) / (row.upper - row.lower);
}

void Reducer::place(const Rows& rows, const Fit& fit, double shift) {
  lifetimes_.clear();
  lifetimes_.reserve(rows.size());
  rows_placed_ = 0;
  shift_ = shift;
  double rate = fit.rate;
  double earlier = 0;
  double sharing = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row& row = rows[i];
    if (!row.is_interval()) {
      const Clock clock = fit.clock_of(row.pattern);
      lifetimes_.add({clock.time(row.entry), clock.time(row.lower),
                      row.count * fit.factors[row.pattern],
                      row.failed() ? row.count : 0});
      continue;
    }
    lifetimes_.mark_placed();
    if (earlier == sharing) {
      earlier = 0;
      sharing = count_sharing(rows, i);
      if (!departures_.empty()) rate = own_rate(row, sharing);
    }
    place_row(row, fit, rate, earlier, sharing);
    earlier += row.count;
  }
  lifetimes_.finish();
}

// The lifetimes keep the ages of the last placement.
void Reducer::place_repeatedly(const Rows& rows, const Fit& fit) {
  const auto size = static_cast<std::size_t>(std::round(count_failures(rows)));
  spacing_sums_.assign(size + 1, 0);
  for (std::size_t i = reduction_.placements; i-- > 0;) {
    place(rows, fit,
          static_cast<double>(i) / static_cast<double>(reduction_.placements));
    spacings_.resize(lifetimes_.size());
    lifetimes_.spacings(spacings_.data(), spacings_.size());
    for (std::size_t j = 0; j < spacings_.size(); ++j) {
      spacing_sums_[j] += spacings_[j];
    }
  }
  if (spacing_sums_.back() == 0) spacing_sums_.pop_back();
  lifetimes_.hold_spacings(spacing_sums_);
}

const Lifetimes& Reducer::reduce(const Rows& rows) {
  const Family family = reduction_.family;
  const bool is_placed = has_intervals(rows);
  departures_.clear();
  const bool is_constant =
      reduction_.covariates.terms == 0 && Clock{family}.shows_age();
  // Its rate only places failures: no statistic depends on it.
  if (is_constant && is_placed) constant_.rate = constant_rate(rows);
  const Fit& fit = is_constant ? constant_ : fitter_.fit(rows, family);
  if (reduction_.shared_spacings > 0) {
    points_per_failure_ =
        std::min(1.0, static_cast<double>(reduction_.shared_spacings) /
                          count_failures(rows));
  }
  if (reduction_.placements > 1) {
    place_repeatedly(rows, fit);
    return lifetimes_;
  }
  place(rows, fit);
  if (is_placed && family == Family::flexible && !reduction_.overlaps) {
    lifetimes_.departures(departures_);
    place(rows, fit);
  }
  return lifetimes_;
}

}  // namespace agetest
