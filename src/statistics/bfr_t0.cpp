#include "statistics/bfr_t0.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace agetest {
namespace {

// Failures and exposure in cells of age. The last cell has no upper end.
class CellTable {
 public:
  // `count` cells from `origin` to `end`, equally likely at `rate`.
  CellTable(double origin, double end, std::size_t count, double rate)
      : starts_(count + 1), cells_(count + 1) {
    const double mass = std::expm1(-rate * (end - origin));
    for (std::size_t j = 0; j < count; ++j) {
      const double share = static_cast<double>(j) / static_cast<double>(count);
      starts_[j] = origin - std::log1p(share * mass) / rate;
    }
    starts_[count] = end;
  }

  void add(const Unit& unit) {
    const std::size_t last = locate(unit.exit);
    cells_[last].failures += static_cast<double>(unit.failed);
    cells_[last].exposure += unit.exit - starts_[last];
    cells_[last].net_exits += 1;
    if (unit.entry <= starts_[0]) return;
    const std::size_t first = locate(unit.entry);
    cells_[first].exposure -= unit.entry - starts_[first];
    cells_[first].net_exits -= 1;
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

bool is_beyond(double age, double t0) { return age * (1 - kTieTolerance) > t0; }

bool straddles(const Lifetimes& lifetimes, double t0) {
  const auto& units = lifetimes.units;
  return std::any_of(units.begin(), units.end(),
                     [t0](const Unit& unit) {
                       return is_beyond(t0, unit.entry) && unit.exit > 0;
                     }) &&
         std::any_of(units.begin(), units.end(), [t0](const Unit& unit) {
           return is_beyond(unit.exit, t0);
         });
}

}  // namespace

double bfr_t0_piecewise(const Lifetimes& lifetimes,
                        const Statistic& statistic) {
  if (!straddles(lifetimes, statistic.age)) return kUndefined;
  const auto failures = static_cast<double>(lifetimes.failures());
  const double rate = failures / lifetimes.exposure();
  const auto count =
      static_cast<std::size_t>(std::max(2.0, std::round(std::cbrt(failures))));
  CellTable table(lifetimes.first_entry(), statistic.age, count, rate);
  for (const Unit& unit : lifetimes.units) table.add(unit);
  const std::vector<double> rates = table.rates(rate);

  double measure = 0;
  double survival = 1;
  double earlier_weight = 0;
  double earlier_rate = 0;
  for (std::size_t j = 0; j < count; ++j) {
    const double next = survival * std::exp(-rates[j] * table.width(j));
    const double weight = (survival * survival - next * next) / 2;
    measure += weight * (earlier_rate - earlier_weight * rates[j]);
    earlier_weight += weight;
    earlier_rate += weight * rates[j];
    survival = next;
  }
  measure += std::pow(survival, 3) / 2 * (rates[count - 1] - rates[count]);
  return measure / rate;
}

double bfr_t0_spacings(const Lifetimes& lifetimes,
                       const std::vector<Departure>& departures,
                       const Statistic& statistic) {
  if (!straddles(lifetimes, statistic.age)) return kUndefined;
  double nested = 0;
  double flipped = 0;
  double squares_before = 0;
  double squares_after = 0;
  double survival_at_t0 = 1;
  double density_at_t0 = 0;
  double survival = 1;
  double previous = lifetimes.first_entry();
  for (const Departure& at : departures) {
    // The last observation counts as a failure.
    const double jump = &at == &departures.back()
                            ? survival
                            : survival * at.failed / at.at_risk;
    const double density = jump > 0 ? jump / (at.age - previous) : 0;
    survival -= jump;
    previous = at.age;
    if (is_beyond(at.age, statistic.age)) {
      squares_after += density * jump;
      continue;
    }
    squares_before += density * jump;
    nested += squares_before * survival * jump;
    flipped -= (1 - survival * survival) * density * jump / 2;
    survival_at_t0 = survival;
    density_at_t0 = density;
  }
  flipped += density_at_t0 * survival_at_t0 * survival_at_t0 / 2;
  const double common = nested - survival_at_t0 * squares_after;
  if (statistic.published) return common - flipped;
  return (common + flipped) * lifetimes.exposure() /
         static_cast<double>(lifetimes.failures());
}

}  // namespace agetest
