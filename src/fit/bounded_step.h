// Newton's step for parameters of which some must not be negative.
#ifndef AGETEST_FIT_BOUNDED_STEP_H
#define AGETEST_FIT_BOUNDED_STEP_H

#include <cstddef>
#include <vector>

namespace agetest {

// The step from `point` up the quadratic with this `gradient` and minus this
// Hessian, that keeps the first `bounded` parameters at zero or more. It is
// empty if none can be found.
std::vector<double> bounded_step(const std::vector<double>& point,
                                 std::size_t bounded,
                                 const std::vector<double>& gradient,
                                 const std::vector<double>& information);

}  // namespace agetest

#endif
