// The spline baseline. With u = log(age), the *rate* of failure per unit of u
// is age * hazard, and its logarithm is linear between knots and beyond them.
// So each segment is a piece of a Weibull law, whose shape is the slope.
#ifndef AGETEST_FIT_SPLINE_H
#define AGETEST_FIT_SPLINE_H

#include <algorithm>
#include <cstddef>
#include <vector>

#include "fit/cells.h"

namespace agetest {

using Numbers = std::vector<double>;

// The first and last segments extend past their outer knots.
inline std::size_t segment_of(const Numbers& knots, double log_age) {
  const auto inner = knots.begin() + 1;
  return static_cast<std::size_t>(
      std::upper_bound(inner, knots.end() - 1, log_age) - inner);
}

// A spline is stored as its level and slope at the middle knot, and its *bend*,
// or change of slope, at each inner knot. These three convert between that form
// and the log rates at the knots. They leave any later entries as they are.
void bends_to_rates(const Numbers& knots, const double* bends, double* rates);
void gradient_in_bends(const Numbers& knots, Numbers& gradient);
void surface_in_bends(const Numbers& knots, Surface& surface);

// Its parameters are the log rates at the knots.
class SplineHazard final : public CellHazard {
 public:
  using CellHazard::CellHazard;

  // `edges` are log ages that include the knots, and span the rows.
  void prepare(const Rows& rows, const Numbers& knots, const Numbers& edges);

 private:
  // A cell's ends, counted from the knot at which its segment starts.
  struct Span {
    double from;
    double to;
    // Is it the cell before, moved along the same segment?
    bool repeats;
  };

  bool fill_cells(const double* parameters) override;

  Numbers knots_;
  std::vector<Span> spans_;
  bool starts_at_zero_ = false;
};

}  // namespace agetest

#endif
