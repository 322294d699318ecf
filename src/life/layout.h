// Finds the ages that rows cover, and lays knots and cells of age over them.
#ifndef AGETEST_LIFE_LAYOUT_H
#define AGETEST_LIFE_LAYOUT_H

#include "fit/spline.h"
#include "observations/row.h"

namespace agetest {

// Thrown when the data have no fit. R puts the reason into words.
struct NoFit {
  const char* reason;
};

struct Support {
  // The earliest entry.
  double start = kInfinity;
  // The earliest positive age that bounds a failure.
  double first = kInfinity;
  // The oldest age at which a unit was seen working. `last` is that, or the
  // inspection after it.
  double working = 0;
  double last = 0;
  // The data cannot tell how the hazard is spread over the ages before this.
  double youth = 0;
  // Nor how it is spread from there until a failure is first found, by this
  // age.
  double first_found = 0;
  double units = 0;
  // How many were at risk, on average, until a failure was first found.
  double young_units = 0;
  double failures = 0;
  // Those of the failures that were first seen working.
  double bounded_failures = 0;
  // Of all the time that the units lived. Late entry makes it less than 1.
  double share_watched = 1;
  bool has_left_censored = false;
  bool ends_with_survivors = false;
  // Would one age of failure explain every row?
  bool has_one_age = false;
};

// The rows must be in standard order.
Support support_of(const Rows& rows);

struct Layout {
  // Log ages, in increasing order.
  Numbers knots;
  // The interquartile range of the failures' log ages.
  double spread = 0;
};

Layout lay_out(const Rows& rows, const Support& support);

// Cells are even within segments, and widen beyond the outer knots.
Numbers cell_edges(const Rows& rows, const Layout& layout, int per_segment);

// Distances from 0 to `reach`, in steps that start at `step` and grow.
Numbers growing_steps(double step, double growth, double reach);

}  // namespace agetest

#endif
