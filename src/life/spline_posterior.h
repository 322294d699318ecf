// Fits the spline. Its bends are independent and normal beforehand, so without
// them the law is a Weibull. Their size is not chosen but averaged over, and so
// is the place of any jump: the posterior is close to a mixture of normal laws,
// weighted by Laplace's marginal likelihood.
#ifndef AGETEST_LIFE_SPLINE_POSTERIOR_H
#define AGETEST_LIFE_SPLINE_POSTERIOR_H

#include "life/posterior.h"

namespace agetest {

// Fills in a `model` that has its support.
void fit_spline(const Rows& rows, const Covariates& covariates,
                const ModelRequest& request, const Cancellation& cancellation,
                Model& model);

}  // namespace agetest

#endif
