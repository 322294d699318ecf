// Shrinks the data to what a sampler can afford at each of its steps.
#ifndef AGETEST_LIFE_MERGED_ROWS_H
#define AGETEST_LIFE_MERGED_ROWS_H

#include "core/cancellation.h"
#include "life/density.h"

namespace agetest {

// More rows than this are merged in cells before a fit that is slow.
constexpr std::size_t kManyRows = 2000;

bool needs_merging(const MergedRows& data);

// Enough of the data for a named law's fit to come very near its maximum.
MergedRows merged_finely(const MergedRows& data, const Model& model,
                         const Cancellation& cancellation);

// A sample of the rows, for data whose covariates leave none to merge. The
// failures and the survivors keep their totals.
MergedRows thinned(const MergedRows& data);

// Sets the model's `data`, and may widen its cells. `whole` is the density of
// `data`, and if that needs merging, the model's approximation has been fitted
// to it.
void merge_for_draws(const MergedRows& data, Density& whole,
                     const Cancellation& cancellation, Model& model);

}  // namespace agetest

#endif
