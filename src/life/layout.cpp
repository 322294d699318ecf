#include "life/layout.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace agetest {
namespace {

// Ages this close, in ratio, differ only by rounding error.
constexpr double kSameAge = 1e-13;
// The share of the knots that are spread evenly, to reach gaps in the failures.
constexpr double kEvenShare = 0.35;
// In spreads: how far the knots reach before the first failure, though hardly
// before a late start, and past the last age.
constexpr double kEarlyReach = 2.5;
constexpr double kLateReach = 12;
// The most spreads that the ages may span.
constexpr double kMostSpreads = 100;

struct Point {
  double x;
  double y;
};

// Linear in `scale(y)` between points, which are in order of x, and constant
// outside them.
template <typename Scale>
double interpolate(const std::vector<Point>& points, double x, Scale scale) {
  const auto above = std::upper_bound(
      points.begin(), points.end(), x,
      [](double value, const Point& point) { return value < point.x; });
  if (above == points.begin()) return scale(above->y);
  const Point& below = *(above - 1);
  if (above == points.end()) return scale(below.y);
  return scale(below.y) + (scale(above->y) - scale(below.y)) * (x - below.x) /
                              (above->x - below.x);
}

double log_quantile(const std::vector<Point>& quantiles, double rank) {
  return interpolate(quantiles, rank, [](double age) { return std::log(age); });
}

// The failures' distinct ages (y) against their mid-ranks from 0 to 1 (x).
// An interval counts half at each end, and one from age 0 is taken to start at
// a third of its end.
std::vector<Point> failure_quantiles(const Rows& rows, double last) {
  std::vector<Point> points;
  points.reserve(rows.size());
  for (const Row& row : rows) {
    if (!row.failed()) continue;
    const double weight = row.is_interval() ? row.count / 2 : row.count;
    const double upper = std::min(row.upper, last);
    if (row.is_interval())
      points.push_back({weight, row.lower > 0 ? row.lower : upper / 3});
    points.push_back({weight, upper});
  }
  const auto is_younger = [](const Point& a, const Point& b) {
    return a.y < b.y;
  };
  if (!std::is_sorted(points.begin(), points.end(), is_younger)) {
    std::sort(points.begin(), points.end(), is_younger);
  }
  std::size_t distinct = 0;
  for (const Point point : points) {
    if (distinct > 0 && point.y <= points[distinct - 1].y * (1 + kSameAge)) {
      points[distinct - 1].x += point.x;
    } else {
      points[distinct++] = point;
    }
  }
  if (distinct < 2) throw NoFit{"one_age"};
  points.resize(distinct);
  double before = -points.front().x / 2;
  for (Point& point : points) {
    const double weight = point.x;
    point.x = before + weight / 2;
    before += weight;
  }
  const double top = points.back().x;
  for (Point& point : points) point.x /= top;
  return points;
}

// Knots follow the failures, and crowd towards the earliest and the latest,
// since a few failures there can show infant mortality or wear-out.
Numbers inner_knots(const std::vector<Point>& quantiles, const Support& support,
                    double spread) {
  const double first = log_quantile(quantiles, 0);
  const double last = std::log(support.last);
  constexpr int kSteps = 512;
  std::vector<Point> progress;
  for (int i = 0; i <= kSteps; ++i) {
    const double share = static_cast<double>(i) / kSteps;
    const double rank = (1 - std::cos(std::acos(-1.0) * share)) / 2;
    const double u = log_quantile(quantiles, rank);
    const double even = (u - first) / (last - first);
    progress.push_back({(1 - kEvenShare) * share + kEvenShare * even, u});
  }
  progress.push_back({1, last});
  const int segments = static_cast<int>(std::lround(
      std::clamp(11 * std::pow(support.failures, 1.0 / 8), 16.0, 48.0)));
  const double closest = spread / 200;
  Numbers knots{first};
  for (int k = 1; k < segments; ++k) {
    const double u = interpolate(progress, static_cast<double>(k) / segments,
                                 [](double y) { return y; });
    if (u - knots.back() > closest && last - u > closest) knots.push_back(u);
  }
  knots.push_back(last);
  return knots;
}

}  // namespace

Support support_of(const Rows& rows) {
  Support support;
  double working = 0;
  double survivor = 0;
  double failed_by = kInfinity;
  double lived = 0;
  double watched = 0;
  for (const Row& row : rows) {
    support.start = std::min(support.start, row.entry);
    working = std::max(working, row.lower);
    failed_by = std::min(failed_by, row.upper);
    support.units += row.count;
    lived += row.count * row.lower;
    watched += row.count * (row.lower - row.entry);
    if (row.failed()) {
      support.failures += row.count;
      support.bounded_failures += row.lower > row.entry ? row.count : 0;
      support.first =
          std::min(support.first, row.lower > 0 ? row.lower : row.upper);
      support.has_left_censored |= row.lower == 0;
    } else {
      survivor = std::max(survivor, row.lower);
    }
  }
  double next = kInfinity;
  for (const Row& row : rows) {
    if (row.upper > working * (1 + kSameAge)) next = std::min(next, row.upper);
  }
  support.working = working;
  support.last = next < kInfinity ? next : working;
  support.ends_with_survivors = survivor * (1 + kSameAge) >= support.last;
  support.has_one_age = working <= failed_by * (1 + kSameAge);
  support.share_watched = lived > 0 ? watched / lived : 1;
  return support;
}

Layout lay_out(const Rows& rows, const Support& support) {
  const auto quantiles = failure_quantiles(rows, support.last);
  Layout layout;
  layout.spread = log_quantile(quantiles, 0.75) - log_quantile(quantiles, 0.25);
  if (layout.spread < 1e4 * kSameAge) throw NoFit{"one_age"};
  // One age far from the rest must not make the prior's unit minute.
  const double range = std::log(support.last) - log_quantile(quantiles, 0);
  layout.spread = std::max(layout.spread, range / kMostSpreads);
  layout.centre = log_quantile(quantiles, 0.5);
  Numbers& knots = layout.knots =
      inner_knots(quantiles, support, layout.spread);
  const double first = knots.front();
  const double last = knots.back();
  const double reach =
      std::clamp(first - std::log(support.start), layout.spread / 20,
                 kEarlyReach * layout.spread);
  for (const double distance : growing_steps(layout.spread / 4, 2, reach)) {
    knots.insert(knots.begin(), first - distance);
    ++layout.first_inner;
  }
  layout.last_inner = std::max(
      segment_of(knots, std::log(support.working) - 1e-9 * layout.spread) + 1,
      (layout.first_inner + knots.size()) / 2);
  double most = support.last;
  for (const Row& row : rows) {
    if (row.failed()) most = std::max(most, row.upper);
  }
  for (const double distance :
       growing_steps(layout.spread / 12, 1.8,
                     std::log(2 * most) - last + kLateReach * layout.spread)) {
    layout.later.push_back(last + distance);
  }
  layout.cells_per_segment = static_cast<std::size_t>(
      std::lround(std::clamp(std::cbrt(support.failures) / 3.8, 1.0, 5.0)));
  return layout;
}

void cover_rows(const Rows& rows, Layout& layout) {
  double most = 0;
  for (const Row& row : rows) {
    most = std::max(most, row.failed() ? row.upper : row.lower);
  }
  while (layout.knots.back() < std::log(most) - 1e-9 * layout.spread) {
    layout.knots.push_back(layout.later.front());
    layout.later.erase(layout.later.begin());
  }
}

void widen_ties(Rows& rows) {
  // Each distinct exact age: where its rows start, and its failures.
  struct Age {
    Rows::iterator first;
    double age;
    double failures;
  };
  std::vector<Age> ages;
  ages.reserve(rows.size());
  double least_gap = kInfinity;
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    if (!row->is_exact()) continue;
    const double before = ages.empty() ? 0 : ages.back().age;
    if (row->lower > before * (1 + kSameAge)) {
      ages.push_back({row, row->lower, 0});
      least_gap = std::min(least_gap, row->lower - before);
    }
    if (!ages.empty()) ages.back().failures += row->count;
  }
  // Two ages would give two intervals, which one age between them explains.
  if (ages.size() < 3) return;
  for (std::size_t i = 0; i < ages.size(); ++i) {
    if (ages[i].failures <= 1) continue;
    const double age = ages[i].age;
    const bool is_last = i + 1 == ages.size();
    const auto end = is_last ? rows.end() : ages[i + 1].first;
    double half = std::min(age - (i > 0 ? ages[i - 1].age : 0),
                           is_last ? age : ages[i + 1].age - age) /
                  2;
    const auto outlives = [&](const Row& row) {
      return !row.failed() && row.lower < age + half;
    };
    if (std::any_of(ages[i].first, end, outlives)) half = least_gap / 2;
    for (auto row = ages[i].first; row != end; ++row) {
      if (outlives(*row)) row->lower = age + half;
      if (!row->is_exact()) continue;
      row->lower = std::max(age - half, row->entry);
      row->upper = age + half;
    }
  }
}

double place_of(const Numbers& knots, double log_age) {
  const std::size_t k = segment_of(knots, log_age);
  return static_cast<double>(k) +
         (log_age - knots[k]) / (knots[k + 1] - knots[k]);
}

double log_age_of(const Numbers& knots, double place) {
  const auto k = static_cast<std::size_t>(place);
  return knots[k] +
         (place - static_cast<double>(k)) * (knots[k + 1] - knots[k]);
}

Numbers growing_steps(double step, double growth, double reach) {
  Numbers distances;
  double distance = step;
  while (distance + step / 2 < reach) {
    distances.push_back(distance);
    step *= growth;
    distance += step;
  }
  if (reach > 0) distances.push_back(reach);
  return distances;
}

}  // namespace agetest
