#include "fit/spline.h"

#include <cmath>
#include <numeric>
#include <utility>

#include "observations/merge.h"

namespace agetest {
namespace {

// An interval narrower than this share of a cell is as good as exact.
constexpr double kNarrowest = 1e-4;
// Rates are kept below this, which is far past certain failure. One below its
// inverse has lost too many digits to be multiplied up again.
constexpr double kHugeRate = 1e200;
constexpr double kSteepestRise = 200;

// A stretch of width 1 over which the rate starts at 1 and its log grows by
// `rise`: the rate at its end, its hazard, and where that lies on average.
struct Growth {
  double ratio;
  double total;
  double mean;
};

inline Growth growth_of(double rise, double ratio) {
  if (std::abs(rise) < 1e-3) {
    return {ratio, 1 + rise * (0.5 + rise * (1.0 / 6 + rise / 24)),
            0.5 + rise / 12};
  }
  const double inverse = 1 / (rise * (ratio - 1));
  return {ratio, (ratio - 1) * (ratio - 1) * inverse,
          (ratio * (rise - 1) + 1) * inverse};
}

}  // namespace

void changes_to_rates(const Numbers& knots, const double* changes,
                      double* rates) {
  const std::size_t middle = knots.size() / 2;
  double rate = rates[middle] = changes[0];
  double slope = changes[1];
  for (std::size_t k = middle; k + 1 < knots.size(); ++k) {
    slope += changes[k + 1];
    rates[k + 1] = rate += slope * (knots[k + 1] - knots[k]);
  }
  rate = changes[0];
  slope = changes[1];
  for (std::size_t k = middle; k > 0; --k) {
    if (k < middle) slope -= changes[k + 1];
    rates[k - 1] = rate -= slope * (knots[k] - knots[k - 1]);
  }
}

void rates_to_changes(const Numbers& knots, const double* rates,
                      double* changes) {
  const std::size_t middle = knots.size() / 2;
  changes[0] = rates[middle];
  double before = 0;
  for (std::size_t k = 1; k < knots.size(); ++k) {
    const double slope = (rates[k] - rates[k - 1]) / (knots[k] - knots[k - 1]);
    if (k == middle) changes[1] = slope;
    if (k > 1) changes[k] = slope - before;
    before = slope;
  }
}

// Each change of slope turns all the knots that lie further from the middle.
void gradient_in_changes(const Numbers& knots, const double* in_rates,
                         double* in_changes) {
  const std::size_t middle = knots.size() / 2;
  double later = 0;
  double later_turn = 0;
  for (std::size_t k = knots.size() - 1; k > middle; --k) {
    later += in_rates[k];
    in_changes[k] = later_turn += later * (knots[k] - knots[k - 1]);
  }
  double earlier = 0;
  double earlier_turn = 0;
  for (std::size_t k = 1; k <= middle; ++k) {
    earlier += in_rates[k - 1];
    earlier_turn += earlier * (knots[k] - knots[k - 1]);
    if (k < middle) in_changes[k + 1] = earlier_turn;
  }
  in_changes[0] = earlier + in_rates[middle] + later;
  in_changes[1] = later_turn - earlier_turn;
}

void derivatives_in_changes(const Numbers& knots, Derivatives& derivatives) {
  const std::size_t size = derivatives.gradient.size();
  Numbers line = derivatives.gradient;
  gradient_in_changes(knots, line.data(), derivatives.gradient.data());
  if (!derivatives.has_hessian) return;
  Numbers turned(size);
  Numbers half_done(size * size);
  const auto turn_line = [&] {
    turned = line;
    gradient_in_changes(knots, line.data(), turned.data());
  };
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      line[j] = derivatives.at(std::max(i, j), std::min(i, j));
    }
    turn_line();
    for (std::size_t j = 0; j < size; ++j) half_done[j * size + i] = turned[j];
  }
  for (std::size_t i = 0; i < size; ++i) {
    std::copy_n(&half_done[i * size], size, line.begin());
    turn_line();
    std::copy_n(turned.begin(), i + 1, &derivatives.at(i, 0));
  }
}

Jumps in_order(Jumps jumps) {
  for (Jump& jump : jumps) {
    if (jump.size == 0) jump.log_age = kInfinity;
  }
  std::sort(jumps.begin(), jumps.end(),
            [](const Jump& a, const Jump& b) { return a.log_age < b.log_age; });
  return jumps;
}

void SplineHazard::prepare(const Rows& rows, const Numbers& knots,
                           std::size_t per_segment, double shape,
                           bool watches) {
  knots_ = knots;
  per_segment_ = per_segment;
  edges_ = split_evenly(knots, per_segment);
  start(knots.size(), edges_.size());
  for (std::size_t j = 1; j < edges_.size(); ++j) {
    cells_[j].parameter = (j - 1) / per_segment;
  }
  CellFinder finder(edges_);
  const auto locate = [&](double age) {
    const double log_age = std::log(age);
    if (log_age <= edges_[0]) {
      return Position{0, std::exp(shape * (log_age - edges_[0]))};
    }
    const std::size_t j = finder.cell_of(log_age);
    const double left = std::expm1(shape * (log_age - edges_[j])) /
                        std::expm1(shape * (edges_[j - 1] - edges_[j]));
    return Position{j, std::clamp(1 - left, 0.0, 1.0)};
  };
  first_cell_ = cells_.size();
  Numbers failures(cells_.size());
  for (Row row : rows) {
    const Position entry = row.entry > 0 ? locate(row.entry) : Position{0, 0};
    const Position lower = locate(row.lower);
    const Position upper = row.is_interval() ? locate(row.upper) : lower;
    const double cells_between =
        static_cast<double>(upper.cell - lower.cell) + upper.part - lower.part;
    if (row.is_interval() && cells_between < kNarrowest && !watches) {
      row.upper = row.lower;
    }
    if (row.is_exact()) failures[lower.cell] += row.count;
    // A late start lies on an edge, but for rounding.
    first_cell_ =
        std::min(first_cell_, entry.cell + (entry.part > 1 - 1e-9 ? 1 : 0));
    add_stretches(row, entry, lower, upper);
  }
  for (std::size_t j = 0; j < failures.size(); ++j) {
    if (failures[j] == 0) continue;
    failure_cells_.push_back(j);
    failure_counts_.push_back(failures[j]);
  }
  pool_exposures();
}

// Where that makes them fewer, the stretches that were survived become one for
// each pattern and cell.
void SplineHazard::pool_exposures() {
  const std::size_t cells = cells_.size();
  const std::size_t size = effects().covariates().patterns * cells;
  if (size >= survived.size()) return;
  Numbers parts(size);
  Numbers leaving(size);
  for (const Stretch<Position>& own : survived) {
    for (const auto& [end, count] :
         {std::pair{own.to, own.count}, {own.from, -own.count}}) {
      parts[own.pattern * cells + end.cell] += count * end.part;
      leaving[own.pattern * cells + end.cell] += count;
    }
  }
  survived.clear();
  double passing = 0;
  for (std::size_t i = size; i-- > 0;) {
    const std::size_t cell = i % cells;
    if (passing + parts[i] > 0) {
      survived.push_back({{cell, 0}, {cell, 1}, passing + parts[i], i / cells});
    }
    passing = cell > 0 ? passing + leaving[i] : 0;
  }
}

void SplineHazard::tabulate(const EarlyMode& early, Numbers& hazards) const {
  hazards.clear();
  if (early.size == 0) return;
  // Along a segment, the odds against a weak unit's having failed fall evenly.
  for (std::size_t k = 0; k + 1 < knots_.size(); ++k) {
    double odds = std::exp(early.shape * (early.centre - knots_[k]));
    const double width = edges_[k * per_segment_ + 1] - knots_[k];
    const double ratio = per_segment_ > 1 ? std::exp(-early.shape * width) : 1;
    for (std::size_t i = 0; i < per_segment_; ++i, odds *= ratio) {
      hazards.push_back(early.size / (1 + odds));
    }
  }
  hazards.push_back(early.cumulative(knots_.back()));
  std::adjacent_difference(hazards.begin(), hazards.end(), hazards.begin());
}

void SplineHazard::set_extras(const Jumps& jumps, const Numbers& early,
                              double least_slope) {
  least_slope_ = least_slope;
  jumps_ = in_order(jumps);
  for (std::size_t j = first_cell_; j < cells_.size(); ++j) {
    cells_[j].fixed = early.empty() ? 0 : early[j];
  }
}

double SplineHazard::fill_jumping(std::size_t cell, double rate, double slope,
                                  std::size_t& next) {
  const std::size_t k = cells_[cell].parameter;
  double from = edges_[cell - 1];
  double grown = 1;
  double factor = 1;
  double total = 0;
  double moment = 0;
  while (true) {
    const bool jumps = next < kMostJumps && jumps_[next].log_age < edges_[cell];
    const double width = (jumps ? jumps_[next].log_age : edges_[cell]) - from;
    const Growth growth = growth_of(
        slope * width, std::exp(std::min(slope * width, kSteepestRise)));
    const double hazard = grown * factor * width * growth.total;
    total += hazard;
    moment += hazard * (from - knots_[k] + growth.mean * width);
    if (!jumps) break;
    from += width;
    grown *= growth.ratio;
    factor *= std::exp(jumps_[next++].size);
  }
  cells_[cell].hazard = cells_[cell].fixed + rate * total;
  cells_[cell].mean = moment / total / (knots_[k + 1] - knots_[k]);
  return factor;
}

bool SplineHazard::fill_cells(const double* parameters) {
  const double share = 1 / static_cast<double>(per_segment_);
  ratios_.resize(knots_.size() - 1);
  for (std::size_t k = 0; k < ratios_.size(); ++k) {
    ratios_[k] = share * (parameters[k + 1] - parameters[k]);
  }
  exponentiate(ratios_, kSteepestRise);
  double rate = 0;
  std::size_t next = 0;
  std::size_t cell = 1;
  for (std::size_t k = 0; k + 1 < knots_.size(); ++k) {
    if (!(rate > 1 / kHugeRate && rate < kHugeRate)) {
      double log_rate = parameters[k];
      for (std::size_t i = 0; i < next; ++i) log_rate += jumps_[i].size;
      rate = std::min(std::exp(log_rate), kHugeRate);
    }
    const double width = share * (knots_[k + 1] - knots_[k]);
    const double rise = share * (parameters[k + 1] - parameters[k]);
    if (k == 0) {
      const double slope = std::max(rise / width, least_slope_);
      cells_[0].hazard = cells_[0].fixed + rate / slope;
      cells_[0].mean = slope > least_slope_ ? -share / rise : 0;
    }
    const Growth growth = growth_of(rise, ratios_[k]);
    double mean = share * growth.mean;
    for (std::size_t i = 0; i < per_segment_; ++i, ++cell, mean += share) {
      if (next < kMostJumps && jumps_[next].log_age < edges_[cell]) {
        rate *= fill_jumping(cell, rate, rise / width, next);
      } else {
        cells_[cell].hazard = cells_[cell].fixed + rate * width * growth.total;
        cells_[cell].mean = mean;
      }
      rate = std::min(rate * growth.ratio, kHugeRate);
    }
  }
  // Hazard that no unit met would only cost digits.
  for (std::size_t j = 0; j < first_cell_; ++j) cells_[j].hazard = 0;
  return true;
}

double SplineHazard::move_to(const Numbers& point, Derivatives* derivatives) {
  const double value = CellHazard::move_to(point, derivatives);
  failure_hazards_.resize(failure_cells_.size());
  for (std::size_t i = 0; i < failure_cells_.size(); ++i) {
    const Piece& cell = cells_[failure_cells_[i]];
    failure_hazards_[i] = cell.hazard;
    if (derivatives == nullptr) continue;
    const double slope = failure_counts_[i] * (1 - cell.fixed / cell.hazard);
    derivatives->gradient[cell.parameter] += slope * (1 - cell.mean);
    derivatives->gradient[cell.parameter + 1] += slope * cell.mean;
  }
  return value + weighted_logs(failure_counts_, failure_hazards_);
}

}  // namespace agetest
