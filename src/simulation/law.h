// A life distribution, as the inverse of its cumulative hazard. Applied to
// sorted exponentials, that gives a sorted sample from any law without a sort.
#ifndef AGETEST_SIMULATION_LAW_H
#define AGETEST_SIMULATION_LAW_H

#include <algorithm>
#include <cstddef>
#include <vector>

namespace agetest {

// Log age as a piecewise cubic in the log of the cumulative hazard. R fits it,
// so a new family needs no C++.
struct Law {
  double start = 0;
  double pieces_per_unit = 0;
  // Four to a piece, constant term first. Empty for the standard exponential.
  std::vector<double> coefficients;

  bool is_standard() const { return coefficients.empty(); }

  double log_age(double log_hazard) const {
    const double last = static_cast<double>(coefficients.size()) / 4 - 1e-9;
    const double position =
        std::min(std::max((log_hazard - start) * pieces_per_unit, 0.0), last);
    const auto piece = static_cast<std::ptrdiff_t>(position);
    const double t = position - static_cast<double>(piece);
    const double* c = coefficients.data() + 4 * piece;
    return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
  }
};

}  // namespace agetest

#endif
