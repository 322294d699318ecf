// From rows to lifetimes: fit the null law, and give each failure that is known
// only to within an interval an age there.
#ifndef AGETEST_REDUCTION_REDUCTION_H
#define AGETEST_REDUCTION_REDUCTION_H

#include <cstddef>
#include <vector>

#include "fit/fitter.h"
#include "observations/lifetimes.h"
#include "observations/row.h"

namespace agetest {

struct Reduction {
  Covariates covariates;
  // Under `flexible`, the failures in a cell follow that cell's own rate, which
  // adds no rise or fall that the counts do not show.
  Family family = Family::exponential;
  // Do the data's intervals overlap? Then no two rows use the same quantiles.
  bool overlaps = false;
  // The spacings are the mean of so many placements, which take evenly spaced
  // quantiles of each interval. One alone adds noise to a small sample.
  std::size_t placements = 1;
  // If positive, the failures are summed up in this many spacings, so that the
  // work does not grow with the counts.
  std::size_t shared_spacings = 0;
};

// One thread's. Its arguments must outlive it.
class Reducer {
 public:
  Reducer(const Reduction& reduction, const Cancellation& cancellation)
      : reduction_(reduction), fitter_(reduction.covariates, cancellation) {}

  // The lifetimes' ages are on the fitted clock.
  const Lifetimes& reduce(const Rows& rows);

  Fitter& fitter() { return fitter_; }

 private:
  // `shift` turns each row's quantiles, as a share of the gap between them.
  void place(const Rows& rows, const Fit& fit, double shift = 0);
  void place_repeatedly(const Rows& rows, const Fit& fit);
  void place_row(const Row& row, const Fit& fit, double rate, double earlier,
                 double sharing);
  double own_rate(const Row& row, double sharing) const;

  const Reduction& reduction_;
  Fitter fitter_;
  Fit constant_{{}, 1, {1}, {}, 0, true, {}};
  Lifetimes lifetimes_;
  std::vector<Departure> departures_;
  std::vector<double> spacings_;
  std::vector<double> spacing_sums_;
  double points_per_failure_ = 1;
  double shift_ = 0;
  std::size_t rows_placed_ = 0;
};

}  // namespace agetest

#endif
