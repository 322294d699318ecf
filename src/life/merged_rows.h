// Shrinks the data to what a sampler can afford at each of its steps.
#ifndef AGETEST_LIFE_MERGED_ROWS_H
#define AGETEST_LIFE_MERGED_ROWS_H

#include "core/cancellation.h"
#include "life/density.h"

namespace agetest {

bool needs_merging(const MergedRows& data);

// Sets the model's `data`, and may widen its cells. `whole` is the density of
// `data`, and if that needs merging, the model's approximation has been fitted
// to it.
void merge_for_draws(const MergedRows& data, Density& whole,
                     const Cancellation& cancellation, Model& model);

}  // namespace agetest

#endif
