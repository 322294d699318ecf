#include "fit/fitter.h"

#include <algorithm>
#include <cmath>

#include "observations/rows.h"

namespace agetest {

void Fitter::start_from(const Fit& fit) {
  if (!fit.clock.shows_age()) {
    first_slope_ = fit.clock.slope;
  } else if (covariates_.terms > 0) {
    piecewise_.start_from(fit.point);
  }
}

const Fit& Fitter::fit(const Rows& rows, Family family) {
  if (is_named(family)) {
    named_.prepare(rows, family);
    named_.fit(first_slope_, false, fit_);
    return fit_;
  }
  breaks_.clear();
  if (family == Family::flexible && covariates_.terms > 0) {
    const double pieces = std::clamp(std::sqrt(count_failures(rows)), 3., 30.);
    quantile_breaks(rows, static_cast<std::size_t>(pieces), breaks_);
  }
  piecewise_.fit(rows, breaks_, fit_);
  return fit_;
}

const Derivatives& Fitter::derivatives() const {
  return fit_.clock.shows_age() ? piecewise_.derivatives()
                                : named_.derivatives();
}

double Fitter::weibull_root(const Rows& rows) {
  piecewise_.fit(rows, {}, held_);
  fit(rows, Family::weibull);
  const double gain = std::max(fit_.log_likelihood - held_.log_likelihood, 0.0);
  return std::copysign(std::sqrt(2 * gain), fit_.clock.slope - 1);
}

double Fitter::root_against(double shape) {
  named_.fit(shape, true, held_);
  const double gain = fit_.log_likelihood - held_.log_likelihood;
  // A shape under which the data underflow is ruled out.
  const double root =
      std::isfinite(gain) ? std::sqrt(2 * std::max(gain, 0.0)) : 1e3;
  return std::copysign(root, fit_.clock.slope - shape);
}

// The root falls with the log of the shape, nearly in a straight line, so the
// Illinois form of false position needs few fits.
double Fitter::shape_with_root(double target) {
  const double least = std::log(kLeastShape);
  const double most = std::log(kMostShape);
  const auto excess = [&](double at) {
    return root_against(std::exp(at)) - target;
  };
  double near = std::clamp(std::log(fit_.clock.slope), least, most);
  double near_excess = excess(near);
  double far = near;
  double far_excess = near_excess;
  for (double step = std::copysign(0.2, near_excess);
       near_excess * far_excess > 0; step *= 2) {
    if (step > 0 ? far >= most : far <= least) return step > 0 ? kInfinity : 0;
    near = far;
    near_excess = far_excess;
    far = std::clamp(far + step, least, most);
    far_excess = excess(far);
  }
  for (int i = 0; i < 60 && std::abs(far_excess) > 1e-7; ++i) {
    const double next =
        far - far_excess * (far - near) / (far_excess - near_excess);
    const double next_excess = excess(next);
    if (next_excess * far_excess < 0) {
      near = far;
      near_excess = far_excess;
    } else {
      near_excess /= 2;
    }
    far = next;
    far_excess = next_excess;
  }
  return std::exp(far);
}

}  // namespace agetest
