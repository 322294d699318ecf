// Draws from a life model's posterior. The draws are points, one after another.
// They repeat exactly.
#ifndef AGETEST_LIFE_SAMPLER_H
#define AGETEST_LIFE_SAMPLER_H

#include <cstddef>

#include "core/cancellation.h"
#include "life/model.h"

namespace agetest {

// A named law's parameters, in a random order.
Numbers draw_named(const Model& model, std::size_t count,
                   const Cancellation& cancellation);

// A spline's log rates at all its knots, the size and shape of its early mode,
// each jump's log age and size, and the covariates' coefficients. The order is
// random.
Numbers draw_spline(const Model& model, std::size_t count,
                    const Cancellation& cancellation);

}  // namespace agetest

#endif
