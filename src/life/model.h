// The life model: a baseline, the effects of covariates, and what the data
// leave open about them. R stores it as plain lists.
#ifndef AGETEST_LIFE_MODEL_H
#define AGETEST_LIFE_MODEL_H

#include <cstddef>
#include <vector>

#include "fit/law.h"
#include "life/layout.h"

namespace agetest {

// What is expected of the spline's bends beforehand.
struct Bends {
  // Their standard deviation.
  double size = 0;
  // The segment in which the hazard may jump, or 0 for none.
  std::size_t jump = 0;
};

// A normal approximation to the posterior, for one kind of bends. A named law
// has one component, and no bends.
struct Component {
  double weight = 1;
  // The kind of bends, and the log prior of that kind.
  Bends bends;
  double log_prior = 0;
  Numbers mode;
  Numbers covariance;
};

using Components = std::vector<Component>;

// Few enough rows to be evaluated for every draw.
struct Digest {
  Rows rows;
  Covariates covariates;
  // The gradient that the likelihood lost when the rows were merged.
  Numbers correction;
  // The first so many parameters are drawn from the exact posterior. The rest
  // are normal, given those.
  std::size_t exact_size = 0;
};

// The parameters are the level and slope, any bends, and then the covariates'
// coefficients. A named law has one knot: the log age at which its level holds.
struct Model {
  Family family = Family::spline;
  Support support;
  Layout layout;
  // A positive slope that is typical of the data. It sets the priors' scale.
  double shape = 1;
  bool holds_shape = false;
  // The prior has a factor of the overall slope to the power -tilt.
  double tilt = 0;
  Components components;
  Digest digest;

  std::size_t baseline_size() const {
    return family == Family::spline ? layout.knots.size() : 2;
  }
};

// Points of a model's parameters, one after another.
struct Draws {
  Numbers points;
  // The size of bend that each was drawn with.
  Numbers bends;
  // How many independent draws the weighted proposals were worth.
  double effective_size = 0;
};

}  // namespace agetest

#endif
