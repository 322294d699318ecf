#include "life/layout.h"

#include <algorithm>
#include <cmath>

namespace agetest {
namespace {

// Ages this close, in ratio, differ only by rounding error.
constexpr double kSameAge = 1e-13;
// The share of the knots that are spread evenly, to reach gaps in the failures.
constexpr double kEvenShare = 0.2;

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
// An interval counts half at each end.
std::vector<Point> failure_quantiles(const Rows& rows, double last) {
  std::vector<Point> points;
  points.reserve(rows.size());
  for (const Row& row : rows) {
    if (!row.failed()) continue;
    const bool has_two_ends = row.is_interval() && row.lower > 0;
    const double weight = has_two_ends ? row.count / 2 : row.count;
    if (has_two_ends) points.push_back({weight, row.lower});
    points.push_back({weight, std::min(row.upper, last)});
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
      std::clamp(10 * std::pow(support.failures, 1.0 / 6), 16.0, 56.0)));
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

void add_early_knots(const Support& support, double spread, Numbers& knots) {
  if (support.start > 0) {
    const double start = std::log(support.start);
    if (knots[0] - start > (knots[1] - knots[0]) / 2) {
      knots.insert(knots.begin(), start);
    } else {
      knots[0] = start;
    }
  } else if (support.has_left_censored) {
    // The hazard may bend before the first inspection too.
    knots.insert(knots.begin(), {knots[0] - spread, knots[0] - spread / 3});
  }
}

// The age that half of the units were seen to reach. Rows are in order.
double median_reached(const Rows& rows) {
  double left = 0;
  for (const Row& row : rows) left += row.lower > 0 ? row.count / 2 : 0;
  for (const Row& row : rows) {
    if (row.lower > 0 && (left -= row.count) <= 0) return row.lower;
  }
  return kInfinity;
}

double mean_at_risk(const Rows& rows, double from, double to) {
  double time = 0;
  for (const Row& row : rows) {
    const double left = std::min(row.failed() ? row.upper : row.lower, to);
    time += row.count * std::max(left - row.entry, 0.0);
  }
  return time / (to - from);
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
  support.young_units = mean_at_risk(rows, support.start, failed_by);
  support.last = next < kInfinity ? next : working;
  support.ends_with_survivors = survivor * (1 + kSameAge) >= support.last;
  support.has_one_age = working <= failed_by * (1 + kSameAge);
  support.youth = support.start > 0
                      ? support.start
                      : std::min(support.first, median_reached(rows));
  support.first_found = support.youth == support.first || support.start > 0
                            ? std::min(failed_by, support.last)
                            : support.youth;
  support.share_watched = lived > 0 ? watched / lived : 1;
  return support;
}

Layout lay_out(const Rows& rows, const Support& support) {
  const auto quantiles = failure_quantiles(rows, support.last);
  Layout layout;
  layout.spread = log_quantile(quantiles, 0.75) - log_quantile(quantiles, 0.25);
  if (layout.spread < 1e4 * kSameAge) throw NoFit{"one_age"};
  layout.knots = inner_knots(quantiles, support, layout.spread);
  add_early_knots(support, layout.spread, layout.knots);
  return layout;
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

Numbers cell_edges(const Rows& rows, const Layout& layout, int per_segment) {
  double least = kInfinity;
  double most = 0;
  for (const Row& row : rows) {
    for (const double age : {row.entry, row.lower, row.upper}) {
      if (age > 0) least = std::min(least, age);
      if (age < kInfinity) most = std::max(most, age);
    }
  }
  const Numbers& knots = layout.knots;
  Numbers edges = knots;
  for (std::size_t k = 0; k + 1 < knots.size(); ++k) {
    const double width = (knots[k + 1] - knots[k]) / per_segment;
    for (int i = 1; i < per_segment; ++i) edges.push_back(knots[k] + i * width);
  }
  const double step = layout.spread / (6.0 * per_segment);
  const double growth = 1 + 2.4 / per_segment;
  for (const double distance :
       growing_steps(step, growth, knots.front() - std::log(least))) {
    edges.push_back(knots.front() - distance);
  }
  for (const double distance :
       growing_steps(step, growth, std::log(most) - knots.back())) {
    edges.push_back(knots.back() + distance);
  }
  std::sort(edges.begin(), edges.end());
  const auto are_same = [step](double a, double b) {
    return b - a <= 1e-9 * step;
  };
  edges.erase(std::unique(edges.begin(), edges.end(), are_same), edges.end());
  return edges;
}

}  // namespace agetest
