// The law of sum(a_i D_i) / sum(D_i) for independent exponential D_i.
#ifndef AGETEST_EXACT_SIMPLEX_H
#define AGETEST_EXACT_SIMPLEX_H

#include <vector>

#include "core/cancellation.h"

namespace agetest {

// Both give the probability of exceeding `threshold`.

// The B-spline recurrence: O(n^2), positive terms only, any repeated weights.
double simplex_tail_by_recurrence(const std::vector<double>& weights,
                                  double threshold);

// O(n), for samples of several hundred or more.
double simplex_tail_by_inversion(const std::vector<double>& weights,
                                 double threshold,
                                 const Cancellation& cancellation);

}  // namespace agetest

#endif
