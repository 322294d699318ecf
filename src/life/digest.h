// Shrinks the data to what the sampler can afford for each of its proposals.
#ifndef AGETEST_LIFE_DIGEST_H
#define AGETEST_LIFE_DIGEST_H

#include "core/cancellation.h"
#include "life/density.h"

namespace agetest {

// `whole` is the density of `rows`, to which `model` has been fitted.
Digest digest(const Model& model, Density& whole, const Rows& rows,
              const Covariates& covariates, const Cancellation& cancellation);

// A rougher likeness, for a search that needs many fits. Many patterns of
// covariates become one term: their effect at `point`.
Digest sketch(const Layout& layout, const Numbers& point, const Rows& rows,
              const Covariates& covariates, const Cancellation& cancellation);

}  // namespace agetest

#endif
