// A posterior may be a long, bent ridge: along a cured share if the data are
// short, or along the slope if all units entered late. But it is nearly normal
// at each value of that parameter, so it is followed from one value to the
// next.
#ifndef AGETEST_LIFE_RIDGE_H
#define AGETEST_LIFE_RIDGE_H

#include <cstddef>
#include <vector>

#include "life/laplace.h"

namespace agetest {

constexpr std::size_t kSlope = 1;

// Normal laws at values of the parameter that `density` holds, in order. They
// cover the posterior, and are close enough for the mode to move about straight
// between them. A slope is replaced by its log, in the modes and in the areas.
std::vector<Normal> follow_ridge(const Model& model, Density& density,
                                 const Cancellation& cancellation);

}  // namespace agetest

#endif
