// Statistics that count pairs, triples or quadruples of distinct units. A tie
// counts one half. Totals are kept as doubles, which cannot overflow.
#ifndef AGETEST_STATISTICS_COUNTS_H
#define AGETEST_STATISTICS_COUNTS_H

#include <vector>

#include "core/cancellation.h"
#include "core/statistic.h"
#include "statistics/pair_sums.h"

namespace agetest {

using TwoTerms = double __attribute__((vector_size(2 * sizeof(double))));

// One sample's values, followed by an infinite sentinel, and room to work in.
struct CountInput {
  std::vector<double> values;
  std::vector<double> scratch;
  std::vector<TwoTerms> terms;
  PairSums pair_sums;
};

// These take sorted lifetimes with mean 1.
double hollander_proschan_nbu(CountInput& input, const Statistic& statistic,
                              const Cancellation& cancellation);
double ahmad_1975(CountInput& input, const Statistic& statistic,
                  const Cancellation& cancellation);
// Half the share that outlive the statistic's age, less the share of pairs in
// which one unit outlives the other by more than that age.
double nbu_t0(CountInput& input, const Statistic& statistic,
              const Cancellation& cancellation);
// The sum of (y_i - y_j - y_k)+ over i and j < k.
double excess_over_pair_sums(CountInput& input, const Statistic& statistic,
                             const Cancellation& cancellation);

// This takes the normalised spacings, and overwrites them.
double proschan_pyke_by_merging(CountInput& input, const Statistic& statistic,
                                const Cancellation& cancellation);

}  // namespace agetest

#endif
