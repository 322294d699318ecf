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
  double units = 0;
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
  // Log ages, in increasing order. The `later` ones lie beyond all the rows, so
  // that the data say nothing of the spline there.
  Numbers knots;
  Numbers later;
  // The *inner* knots, from the first of these to the second, reach from the
  // first failure to the oldest age at which a unit was seen working.
  std::size_t first_inner = 0;
  std::size_t last_inner = 0;
  // The median and the interquartile range of the failures' log ages. The
  // second is the unit of the spline's prior.
  double centre = 0;
  double spread = 0;
  // The likelihood sums the hazard in cells.
  std::size_t cells_per_segment = 1;

  Numbers all_knots() const {
    Numbers all = knots;
    all.insert(all.end(), later.begin(), later.end());
    return all;
  }
};

// The rows must be in standard order.
Layout lay_out(const Rows& rows, const Support& support);

// Makes knots of as many of the later ones as the rows reach.
void cover_rows(const Rows& rows, Layout& layout);

// Exact ages that tie were rounded, and a curve could fit them with spikes. So
// each becomes an interval, which reaches half way to the nearest other exact
// age. Units that were censored within it outlived the tie, and move to its
// end. That time was never seen, so such an interval is as short as the least
// gap between exact ages. The rows must be in standard order, and do not stay
// so.
void widen_ties(Rows& rows);

// A *place* counts along the knots: 2.5 is half way from knot 2 to knot 3.
double place_of(const Numbers& knots, double log_age);
double log_age_of(const Numbers& knots, double place);

// Distances from 0 to `reach`, in steps that start at `step` and grow.
Numbers growing_steps(double step, double growth, double reach);

}  // namespace agetest

#endif
