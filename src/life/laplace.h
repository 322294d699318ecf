// Normal approximations to a life model's posterior, and mixtures of them.
#ifndef AGETEST_LIFE_LAPLACE_H
#define AGETEST_LIFE_LAPLACE_H

#include "fit/newton.h"
#include "life/density.h"

namespace agetest {

// A difference in log weight that makes a component negligible.
constexpr double kNegligible = 7;

// The normal law that fits a surface at its `mode`. Its weight is the log of
// the area under the surface's exponential.
Component laplace(const Numbers& mode, const Surface& surface);

// The same for a posterior, whose mode is sought from `point`.
Component climb(Density& density, const Bends& bends, Numbers point,
                const Cancellation& cancellation);

// Throws if a fit has no finite estimate. `spread` is that of the log ages.
void check_finite(const Model& model, const Component& fit, double spread);

const Component& heaviest(const Components& components);

// These two take components whose weights are logarithms. The second drops the
// negligible ones, and turns the weights into shares.
double log_total(const Components& components);
Components as_mixture(Components components);

}  // namespace agetest

#endif
