// How simulated units would have been seen: from which age, until which, and at
// what inspections. It is read off the rows alone, so a grid of rounded times
// and the same intervals written out have the same scheme.
#ifndef AGETEST_REDUCTION_SCHEME_H
#define AGETEST_REDUCTION_SCHEME_H

#include <cstddef>
#include <vector>

#include "fit/fit.h"
#include "observations/row.h"
#include "observations/schedule.h"

namespace agetest {

// Units that are alike, and are seen alike.
struct Cohort {
  double entry;
  double end;
  double count;
  std::size_t pattern;
  // Their own inspections, unless all units share a schedule.
  Lattice inspections;
};

class Scheme {
 public:
  // `fit` is the law from which units will be drawn. With `keeps_ends`, no
  // neighbouring ends are pooled.
  Scheme(const Rows& rows, const Fit& fit, bool keeps_ends);

  // In order of their ends.
  const std::vector<Cohort>& cohorts() const { return cohorts_; }

  // The failure at which the study stops, or 0 if none does.
  double last_failure() const { return last_failure_; }

  // What would be known of a failure at this age.
  Cell record(const Cohort& cohort, double age) const;

 private:
  void add_own_schedules(const Rows& rows, std::size_t patterns);
  void add_failed(const Rows& rows, std::size_t patterns, bool keeps_pace);
  void set_horizon(double stop, const Fit& fit);
  void merge_cohorts();
  void pool_cohorts(double failures, const Fit& fit);

  std::vector<Cohort> cohorts_;
  bool is_shared_ = false;
  Schedule schedule_;
  double last_failure_ = 0;
};

}  // namespace agetest

#endif
