// The spline baseline. With u = log(age), the *rate* of failure per unit of u
// is age * hazard, and its logarithm is linear between knots. So each segment
// is a piece of a Weibull law, whose shape is the slope. The rate may also
// jump, and an early failure mode may add to it.
#ifndef AGETEST_FIT_SPLINE_H
#define AGETEST_FIT_SPLINE_H

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/quick_math.h"
#include "fit/cells.h"

namespace agetest {

using Numbers = std::vector<double>;

// The first and last segments extend past their outer knots.
inline std::size_t segment_of(const Numbers& knots, double log_age) {
  const auto inner = knots.begin() + 1;
  return static_cast<std::size_t>(
      std::upper_bound(inner, knots.end() - 1, log_age) - inner);
}

// A spline is fitted as its level and slope at the middle knot, and its change
// of slope at each inner knot. These convert between that form and the log
// rates at the knots. They leave any later entries as they are.
void changes_to_rates(const Numbers& knots, const double* changes,
                      double* rates);
void rates_to_changes(const Numbers& knots, const double* rates,
                      double* changes);
void gradient_in_changes(const Numbers& knots, const double* in_rates,
                         double* in_changes);
void derivatives_in_changes(const Numbers& knots, Derivatives& derivatives);

// The integral of exp(log_rate + slope * u) from 0 to `width`.
inline double hazard_over(double log_rate, double slope, double width) {
  const double rise = slope * width;
  if (std::abs(rise) < 1e-4) {
    return std::exp(log_rate + rise / 2) * width * (1 + rise * rise / 24);
  }
  return std::exp(log_rate + std::max(rise, 0.0)) *
         -quick_expm1(-std::abs(rise)) / std::abs(slope);
}

// From this log age on, `size` is added to the log rate. A size of 0 is no
// jump.
struct Jump {
  double log_age = 0;
  double size = 0;
};

constexpr std::size_t kMostJumps = 3;
using Jumps = std::array<Jump, kMostJumps>;

// Those with a size, by age, and then the rest at an infinite age.
Jumps in_order(Jumps jumps);

// A few weak units, whose lives are log-logistic. They add at most `size` to
// the cumulative hazard, and half of that by the log age `centre`.
struct EarlyMode {
  double size = 0;
  double shape = 1;
  double centre = 0;

  double cumulative(double log_age) const {
    return size > 0 ? size / (1 + std::exp(shape * (centre - log_age))) : 0;
  }

  double rate(double log_age) const {
    if (size == 0) return 0;
    const double odds = std::exp(-shape * std::abs(log_age - centre));
    return size * shape * odds / ((1 + odds) * (1 + odds));
  }
};

// Its parameters are the log rates at the knots, less the jumps. The likelihood
// sees an exact failure as one somewhere in its cell. The Hessian leaves out
// the terms whose mean is 0.
class SplineHazard final : public CellHazard {
 public:
  using CellHazard::CellHazard;

  // No row may reach past the last knot. Within a cell, the hazard is taken to
  // be spread as under a Weibull law of this `shape`. A very narrow interval
  // counts as an exact failure, unless intervals are systems' `watches`.
  void prepare(const Rows& rows, const Numbers& knots, std::size_t per_segment,
               double shape, bool watches);

  // What an early mode adds to each cell.
  void tabulate(const EarlyMode& early, Numbers& hazards) const;
  // `early` is such a table, or empty. The first segment's slope goes on back
  // to age 0, or `least_slope` if that is more.
  void set_extras(const Jumps& jumps, const Numbers& early, double least_slope);

  double move_to(const Numbers& point, Derivatives* derivatives);

 private:
  void pool_exposures();
  bool fill_cells(const double* parameters) override;
  // Fills a cell that holds the jump `next`. Returns the factor by which its
  // jumps multiply the rate.
  double fill_jumping(std::size_t cell, double rate, double slope,
                      std::size_t& next);

  Numbers knots_;
  std::size_t per_segment_ = 1;
  double least_slope_ = 0;
  // Cell j ends at edge j. The first reaches back to age 0.
  Numbers edges_;
  // No unit was watched in the cells before this one.
  std::size_t first_cell_ = 0;
  // The cells that hold exact failures, and how many.
  std::vector<std::size_t> failure_cells_;
  Numbers failure_counts_;
  Numbers failure_hazards_;
  // By segment, the factor by which the rate grows across a cell.
  Numbers ratios_;
  Jumps jumps_ = in_order({});
};

}  // namespace agetest

#endif
