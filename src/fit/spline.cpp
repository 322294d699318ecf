#include "fit/spline.h"

#include <cmath>
#include <numeric>

#include "observations/merge.h"

namespace agetest {
namespace {

// An interval narrower than this share of a cell is as good as exact.
constexpr double kNarrowest = 1e-4;

// The hazard in a stretch of log age, and where in the stretch it lies.
struct Mass {
  double total;
  double mean;
  double variance;
};

// `from` and `to` count from a point where the log rate is `level`. `from` may
// be minus infinity if the slope is positive.
Mass mass_between(double from, double to, double level, double slope) {
  if (std::isinf(from)) {
    return {std::exp(level + slope * to) / slope, to - 1 / slope,
            1 / (slope * slope)};
  }
  const double half = (to - from) / 2;
  const double middle = from + half;
  const double flat = level + slope * middle;
  const double x = slope * half;
  const double xx = x * x;
  if (xx < 1e-3) {
    return {2 * half * std::exp(flat + xx / 6 * (1 - xx / 30)),
            middle + half * x / 3 * (1 - xx / 15 * (1 - xx * 2 / 21)),
            half * half / 3 * (1 - xx / 5 * (1 - xx * 10 / 63))};
  }
  const double size = std::abs(x);
  const double rest = -std::expm1(-2 * size);
  const double coth = std::copysign((2 - rest) / rest, x);
  return {std::exp(flat + size) * rest * half / size,
          middle + half * (coth - 1 / x),
          half * half * (1 / xx + 1 - coth * coth)};
}

}  // namespace

void bends_to_rates(const Numbers& knots, const double* bends, double* rates) {
  const std::size_t middle = knots.size() / 2;
  rates[middle] = bends[0];
  double slope = bends[1];
  for (std::size_t k = middle; k + 1 < knots.size(); ++k) {
    slope += bends[k + 1];
    rates[k + 1] = rates[k] + slope * (knots[k + 1] - knots[k]);
  }
  slope = bends[1];
  for (std::size_t k = middle; k > 0; --k) {
    if (k < middle) slope -= bends[k + 1];
    rates[k - 1] = rates[k] - slope * (knots[k] - knots[k - 1]);
  }
}

// Each bend turns all the knots that lie further from the middle.
void gradient_in_bends(const Numbers& knots, Numbers& gradient) {
  const std::size_t middle = knots.size() / 2;
  const Numbers in_rates = gradient;
  double later = 0;
  double later_turn = 0;
  for (std::size_t k = knots.size() - 1; k > middle; --k) {
    later += in_rates[k];
    gradient[k] = later_turn += later * (knots[k] - knots[k - 1]);
  }
  double earlier = 0;
  double earlier_turn = 0;
  for (std::size_t k = 1; k <= middle; ++k) {
    earlier += in_rates[k - 1];
    earlier_turn += earlier * (knots[k] - knots[k - 1]);
    if (k < middle) gradient[k + 1] = earlier_turn;
  }
  gradient[0] = earlier + in_rates[middle] + later;
  gradient[1] = later_turn - earlier_turn;
}

void surface_in_bends(const Numbers& knots, Surface& surface) {
  const std::size_t size = surface.gradient.size();
  gradient_in_bends(knots, surface.gradient);
  Numbers line(size);
  Numbers half_done(size * size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      line[j] = surface.at(std::max(i, j), std::min(i, j));
    }
    gradient_in_bends(knots, line);
    for (std::size_t j = 0; j < size; ++j) half_done[j * size + i] = line[j];
  }
  for (std::size_t i = 0; i < size; ++i) {
    std::copy_n(&half_done[i * size], size, line.begin());
    gradient_in_bends(knots, line);
    std::copy_n(line.begin(), i + 1, &surface.at(i, 0));
  }
}

void SplineHazard::prepare(const Rows& rows, const Numbers& knots,
                           const Numbers& edges) {
  knots_ = knots;
  start(knots.size(), edges.size());
  spans_.assign(1, {-kInfinity, edges[0] - knots[0], false});
  for (std::size_t j = 1; j < edges.size(); ++j) {
    const std::size_t k = segment_of(knots, (edges[j - 1] + edges[j]) / 2);
    const double width = edges[j] - edges[j - 1];
    const double change = width - (spans_.back().to - spans_.back().from);
    cells_[j].parameter = k;
    spans_.push_back(
        {edges[j - 1] - knots[k], edges[j] - knots[k],
         k == cells_[j - 1].parameter && std::abs(change) < 1e-6 * width});
  }
  CellFinder finder(edges);
  const auto locate = [&](double age) {
    if (age == 0) return Position{0, 0};
    const double log_age = std::log(age);
    const std::size_t j = finder.cell_of(log_age);
    const double part = (log_age - edges[j - 1]) / (edges[j] - edges[j - 1]);
    return Position{j, std::clamp(part, 0.0, 1.0)};
  };
  starts_at_zero_ = false;
  for (Row row : rows) {
    starts_at_zero_ |= row.entry == 0;
    const Position entry = locate(row.entry);
    const Position lower = locate(row.lower);
    const Position upper = row.is_interval() ? locate(row.upper) : lower;
    const double cells_between =
        static_cast<double>(upper.cell - lower.cell) + upper.part - lower.part;
    if (row.is_interval() && cells_between < kNarrowest) row.upper = row.lower;
    const Span& span = spans_[lower.cell];
    const std::size_t k = cells_[lower.cell].parameter;
    const double within =
        row.is_exact() ? span.from + lower.part * (span.to - span.from) : 0;
    add_row(row, entry, lower, upper, within / (knots[k + 1] - knots[k]));
  }
}

bool SplineHazard::fill_cells(const double* parameters) {
  if (starts_at_zero_ && !(parameters[1] > parameters[0])) return false;
  double growth = 1;
  double shift = 0;
  for (std::size_t j = starts_at_zero_ ? 0 : 1; j < cells_.size(); ++j) {
    Piece& cell = cells_[j];
    const Span& span = spans_[j];
    if (span.repeats) {
      const Piece& before = cells_[j - 1];
      cell.hazard = before.hazard * growth;
      cell.mean = before.mean + shift;
      cell.variance = before.variance;
      continue;
    }
    const std::size_t k = cell.parameter;
    const double width = knots_[k + 1] - knots_[k];
    const double slope = (parameters[k + 1] - parameters[k]) / width;
    const Mass mass = mass_between(span.from, span.to, parameters[k], slope);
    cell.hazard = mass.total;
    cell.mean = mass.mean / width;
    cell.variance = mass.variance / (width * width);
    if (j + 1 < spans_.size() && spans_[j + 1].repeats) {
      growth = std::exp(slope * (span.to - span.from));
      shift = (span.to - span.from) / width;
    }
  }
  return true;
}

}  // namespace agetest
