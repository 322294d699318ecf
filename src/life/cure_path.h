// With a cured share the posterior is far from normal: short data leave a long,
// bent ridge. But it is nearly normal at each share, so it is followed from one
// share to the next.
#ifndef AGETEST_LIFE_CURE_PATH_H
#define AGETEST_LIFE_CURE_PATH_H

#include <vector>

#include "life/laplace.h"

namespace agetest {

// Normal laws at shares that cover the posterior, in order. They are close
// enough for the mode to move about straight between them.
std::vector<Normal> follow_cure(const Model& model, Density& density,
                                const Cancellation& cancellation);

}  // namespace agetest

#endif
