// The life model: a baseline, the effects of covariates, and what the data
// leave open about them. R stores it as plain lists.
#ifndef AGETEST_LIFE_MODEL_H
#define AGETEST_LIFE_MODEL_H

#include <cstddef>
#include <vector>

#include "fit/exposure.h"
#include "fit/law.h"
#include "life/layout.h"

namespace agetest {

// A normal approximation, and the log of the area under what it approximates.
struct Normal {
  Numbers mode;
  Numbers covariance;
  double log_area = 0;
};

// The data, in few enough rows to be evaluated for every draw.
struct MergedRows {
  Rows rows;
  Covariates covariates;
  History history;
  // What the likelihood lost in the merging, as seen from the point `centre`:
  // a gradient, and for each covariate a row of the Hessian. Either may be
  // empty.
  Numbers centre;
  Numbers gradient;
  Numbers hessian;
};

// The parameters are the level and slope, a spline's changes of slope or a
// named law's cured share, and then the covariates' coefficients. A named law
// has one knot: the log age at which its level holds.
struct Model {
  Family family = Family::spline;
  Action action = Action::level;
  bool has_cure = false;
  // The likelihood-ratio test's, that no unit is cured.
  double cure_p_value = 1;
  // For repaired systems, each failure is a row that enters at its own age, and
  // each system one that survives. See likelihood.h for their `variance`.
  bool is_repaired = false;
  double variance = 0;
  Support support;
  Layout layout;
  // A positive slope that is typical of the data, or the one that is known.
  double shape = 1;
  bool holds_shape = false;
  // The prior has a factor of the overall slope to the power -shape_power.
  double shape_power = 0;
  // For a spline: a Weibull fit's log rate at the middle knot and cumulative
  // hazard at the layout's centre, and the roughness that the data favour.
  double level = 0;
  double typical_hazard = 0;
  std::size_t roughness = 0;
  // Of the posterior, given any cured share. For a spline, it is given that
  // roughness and no jump.
  Normal approximation;
  MergedRows data;

  std::size_t baseline_size() const {
    if (family == Family::spline) return layout.knots.size();
    return has_cure ? 3 : 2;
  }
};

}  // namespace agetest

#endif
