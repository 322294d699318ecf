// Draws from a life model's posterior. The normal approximations fail where the
// likelihood is flat on one side and a wall on the other, as with a wide last
// interval. So they only propose, with heavier tails, and the proposals are
// resampled by their exact density. If few get any weight, MCMC spreads them.
#ifndef AGETEST_LIFE_SAMPLER_H
#define AGETEST_LIFE_SAMPLER_H

#include <cstddef>

#include "core/cancellation.h"
#include "life/model.h"

namespace agetest {

// The draws come in a random order. A model that has no digest of its data gets
// them from the normal approximations themselves.
Draws draw_posterior(const Model& model, std::size_t count,
                     const Cancellation& cancellation);

}  // namespace agetest

#endif
