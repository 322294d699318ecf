#include "statistics/bfr_t0.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "statistics/bfr_measure.h"

namespace agetest {
namespace {

using portable::is_beyond;

// Failures and exposure in cells of age. The last cell has no upper end.
class CellTable {
 public:
  explicit CellTable(std::vector<double> starts)
      : starts_(std::move(starts)), cells_(starts_.size()) {}

  void add(const Unit& unit) {
    const std::size_t last = locate(unit.exit);
    cells_[last].failures += unit.failures;
    cells_[last].exposure += unit.weight * (unit.exit - starts_[last]);
    cells_[last].net_exits += unit.weight;
    if (unit.entry <= starts_[0]) return;
    const std::size_t first = locate(unit.entry);
    cells_[first].exposure -= unit.weight * (unit.entry - starts_[first]);
    cells_[first].net_exits -= unit.weight;
  }

  // Each cell's rate, or `otherwise` for a cell where nobody was at risk.
  std::vector<double> rates(double otherwise) const {
    std::vector<double> rates(cells_.size());
    double crossing = 0;
    for (std::size_t j = cells_.size(); j-- > 0;) {
      const double whole = crossing > 0 ? crossing * width(j) : 0;
      const double exposure = cells_[j].exposure + whole;
      const bool is_empty = exposure <= kTieTolerance * whole;
      rates[j] = is_empty ? otherwise : cells_[j].failures / exposure;
      crossing += cells_[j].net_exits;
    }
    return rates;
  }

  double width(std::size_t j) const { return starts_[j + 1] - starts_[j]; }

 private:
  struct Cell {
    double failures = 0;
    double exposure = 0;
    double net_exits = 0;
  };

  // Cells include their upper end. The search has no branch to mispredict.
  std::size_t locate(double age) const {
    const double lowered = age * (1 - kTieTolerance);
    std::size_t cell = 0;
    for (std::size_t left = starts_.size(); left > 1; left -= left / 2) {
      const std::size_t probe = cell + left / 2;
      cell = starts_[probe] < lowered ? probe : cell;
    }
    return cell;
  }

  std::vector<double> starts_;
  std::vector<Cell> cells_;
};

bool straddles(const Lifetimes& lifetimes, double t0) {
  const auto& units = lifetimes.units();
  return std::any_of(units.begin(), units.end(),
                     [t0](const Unit& unit) {
                       return is_beyond(t0, unit.entry) && unit.exit > 0;
                     }) &&
         std::any_of(units.begin(), units.end(), [t0](const Unit& unit) {
           return is_beyond(unit.exit, t0);
         });
}

}  // namespace

double bfr_t0_piecewise(const Lifetimes& lifetimes, double t0) {
  if (!straddles(lifetimes, t0)) return kUndefined;
  const double failures = lifetimes.failures();
  const double rate = failures / lifetimes.exposure();
  CellTable table(
      portable::cell_starts(lifetimes.first_entry(), t0, failures, rate));
  for (const Unit& unit : lifetimes.units()) table.add(unit);
  const std::vector<double> rates = table.rates(rate);

  portable::PiecewiseMeasure<double> measure;
  for (std::size_t j = 0; j + 1 < rates.size(); ++j) {
    measure.add(rates[j], table.width(j));
  }
  return measure.value(rates.back()) / rate;
}

double bfr_t0_spacings(const Lifetimes& lifetimes,
                       const std::vector<Departure>& departures, double t0,
                       bool published) {
  if (!straddles(lifetimes, t0)) return kUndefined;
  portable::JumpMeasure<double> measure;
  double survival = 1;
  double previous = lifetimes.first_entry();
  for (const Departure& at : departures) {
    // The last observation counts as a failure.
    const double jump = &at == &departures.back()
                            ? survival
                            : survival * at.failed / at.at_risk;
    // In the paper's estimator, a censoring time sets the density to zero until
    // the next failure. Skip it where that would bias the result: when failures
    // were placed inside intervals, and when units are withdrawn at t0.
    const bool is_at_t0 = !is_beyond(t0, at.age) && !is_beyond(at.age, t0);
    if (jump == 0 && (lifetimes.is_placed() || (is_at_t0 && !published))) {
      continue;
    }
    const double density = jump > 0 ? jump / (at.age - previous) : 0;
    survival -= jump;
    previous = at.age;
    measure.add(is_beyond(at.age, t0), jump, density);
  }
  const double value = measure.value(published);
  if (published) return value;
  return value * lifetimes.exposure() / lifetimes.failures();
}

}  // namespace agetest
