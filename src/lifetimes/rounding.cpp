#include "lifetimes/rounding.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace agetest {
namespace {

struct Cell {
  double lower;
  double upper;

  double width() const { return upper - lower; }
  double middle() const { return (lower + upper) / 2; }
};

Cell cell_of(double age, const Grid& grid) {
  const double lower =
      grid.origin + std::floor((age - grid.origin) / grid.step) * grid.step;
  return {std::max(lower, 0.0), std::min(lower + grid.step, grid.end)};
}

bool is_rounded(const Unit& unit, const Grid& grid) {
  return unit.failed || (grid.censoring_is_rounded && unit.exit < grid.end);
}

// An exponential lifetime falls short of its cell's middle, on average, by
// rate * width^2 / 12. Solve failures / rate = exposure - that shortfall.
double pooled_rate(double failures, double exposure_to_middles,
                   double squared_widths) {
  const double product = failures * squared_widths / 3;
  const double root = std::sqrt(
      std::max(exposure_to_middles * exposure_to_middles - product, 0.0));
  return 2 * failures / (exposure_to_middles + root);
}

// `decay` is the rate times the cell's width.
void place(std::vector<Unit*>& members, const Cell& cell, double decay) {
  const double mass = std::expm1(-decay);
  const auto count = static_cast<double>(members.size());
  double rank = 0.5;
  for (Unit* unit : members) {
    const double level = rank / count;
    const double share = decay > 0 ? -std::log1p(level * mass) / decay : level;
    const double lower = std::max(cell.lower, unit->entry);
    unit->exit = lower + share * (cell.upper - lower);
    rank += 1;
  }
  members.clear();
}

}  // namespace

void spread(Lifetimes& lifetimes, const Grid& grid, CellRate cell_rate) {
  std::vector<Unit>& units = lifetimes.units;
  double exposure = 0;
  double squared_widths = 0;
  for (Unit& unit : units) {
    if (is_rounded(unit, grid)) {
      const Cell cell = cell_of(unit.exit, grid);
      unit.exit = cell.middle();
      squared_widths += cell.width() * cell.width();
    }
    exposure += std::max(unit.exit - unit.entry, 0.0);
  }
  const double rate = pooled_rate(static_cast<double>(lifetimes.failures()),
                                  exposure, squared_widths);
  lifetimes.sort();

  std::vector<Unit*> failed;
  std::vector<Unit*> censored;
  for (std::size_t first = 0, last = 0; first < units.size(); first = last) {
    const double middle = units[first].exit;
    for (; last < units.size() && units[last].exit == middle; ++last) {
      if (!is_rounded(units[last], grid)) continue;
      (units[last].failed ? failed : censored).push_back(&units[last]);
    }
    const Cell cell = cell_of(middle, grid);
    double decay = rate * cell.width();
    if (cell_rate == CellRate::local) {
      const auto at_risk =
          static_cast<double>(lifetimes.entered_before(cell.upper) - first);
      decay = -std::log1p(-static_cast<double>(last - first) / (at_risk + 0.5));
    }
    place(failed, cell, decay);
    place(censored, cell, decay);
  }
  lifetimes.sort();
}

}  // namespace agetest
