// Local tests for a rising or a falling hazard when failures are known only to
// within wide intervals. Each compares two neighbouring blocks of age by
// likelihood, so none rests on where in its interval a failure was.
#ifndef AGETEST_FIT_BLOCK_SCAN_H
#define AGETEST_FIT_BLOCK_SCAN_H

#include <cstddef>
#include <vector>

#include "core/cancellation.h"
#include "observations/row.h"

namespace agetest {

// The blocks are the pieces from `first` up to `middle`, and from `middle` up
// to `last`.
struct BlockPair {
  std::size_t first;
  std::size_t middle;
  std::size_t last;
  // The signed root of the likelihood ratio of a rate for each block against
  // one for both, with the other pieces free. Positive for a rise.
  double score;
};

// Every pair of blocks among the pieces that `breaks` make.
std::vector<BlockPair> scan_blocks(const Rows& rows,
                                   const Covariates& covariates,
                                   const std::vector<double>& breaks,
                                   const Cancellation& cancellation);

// The evidence that the hazard turns the way of `sign` (1 for a rise) somewhere
// within the pieces from `first` up to `last`. It is the root of the likelihood
// ratio of a hazard that only goes the other way there, against one that may
// also take one step the way of `sign`, at the start of piece `middle`. The
// other pieces are free. It is 0 if a fit fails.
double turn_score(const Rows& rows, const Covariates& covariates,
                  const std::vector<double>& breaks, std::size_t first,
                  std::size_t middle, std::size_t last, int sign,
                  const Cancellation& cancellation);

}  // namespace agetest

#endif
