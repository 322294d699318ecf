// The law of the number of inversions in a random order of `size` items.
#ifndef AGETEST_EXACT_KENDALL_H
#define AGETEST_EXACT_KENDALL_H

#include <cstddef>
#include <vector>

#include "core/cancellation.h"

namespace agetest {

// The distribution function at 0, 1, ..., up to the median. O(n^3).
std::vector<double> kendall_lower_half(std::size_t size);

// The same at one `count`, in O(n), for samples of several hundred or more.
double kendall_lower_tail(std::size_t size, double count,
                          const Cancellation& cancellation);

}  // namespace agetest

#endif
