// Reads life models from the plain lists in which R stores them.
#ifndef AGETEST_LIFE_FROM_R_H
#define AGETEST_LIFE_FROM_R_H

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "from_r.h"
#include "life/life.h"
#include "life/prior.h"

namespace agetest {

inline void check_undamaged(bool is_whole) {
  if (!is_whole) Rcpp::stop("The fitted curve is damaged.");
}

// In the order of `Action`.
constexpr std::array<const char*, 3> kActions{"level", "hazard", "time"};

inline Action read_action(const Rcpp::List& list) {
  const auto* const found =
      std::find(kActions.begin(), kActions.end(), text(list, "action"));
  check_undamaged(found != kActions.end());
  return static_cast<Action>(found - kActions.begin());
}

// The `rows`, the `covariates`, and any `history` of those.
inline MergedRows read_data(const Rcpp::List& list) {
  MergedRows data;
  data.rows = read_rows(list["rows"]);
  data.covariates = read_covariates(list["covariates"]);
  if (!list.containsElementNamed("history")) return data;
  const Rcpp::List history = list["history"];
  data.history.since = numbers(history, "since");
  for (const double number : numbers(history, "previous")) {
    check_undamaged(number >= 1 &&
                    number <=
                        static_cast<double>(data.history.previous.size() + 1));
    data.history.previous.push_back(static_cast<std::size_t>(number) - 1);
  }
  check_undamaged(data.history.since.size() == data.covariates.patterns &&
                  data.history.previous.size() == data.covariates.patterns);
  return data;
}

// What the samplers need.
inline Model read_model(const Rcpp::List& list) {
  Model model;
  model.family = read_family(list);
  model.action = read_action(list);
  model.has_cure = number(list, "has_cure") != 0;
  model.is_repaired = list.containsElementNamed("variance");
  if (model.is_repaired) model.variance = number(list, "variance");
  if (model.has_cure) {
    model.cure_p_value = number(list, "cure_p_value");
    model.support.last = number(list, "last");
  }
  model.layout.knots = numbers(list, "knots");
  model.shape = number(list, "shape");
  model.holds_shape = number(list, "holds_shape") != 0;
  model.shape_power = number(list, "shape_power");
  model.approximation = {numbers(list, "mode"), numbers(list, "covariance")};
  const Rcpp::List merged = list["merged"];
  MergedRows& data = model.data = read_data(merged);
  data.centre = numbers(merged, "centre");
  data.gradient = numbers(merged, "gradient");
  data.hessian = numbers(merged, "hessian");
  if (model.family == Family::spline) {
    Layout& layout = model.layout;
    const std::size_t fitted = count(list, "fitted_knots");
    check_undamaged(fitted > 2 && fitted <= layout.knots.size());
    layout.later.assign(layout.knots.data() + fitted,
                        layout.knots.data() + layout.knots.size());
    layout.knots.resize(fitted);
    layout.first_inner = count(list, "first_inner");
    layout.last_inner = count(list, "last_inner");
    layout.centre = number(list, "centre");
    layout.spread = number(list, "spread");
    layout.cells_per_segment = count(list, "cells_per_segment");
    model.support.failures = number(list, "failures");
    model.level = number(list, "level");
    model.typical_hazard = number(list, "typical_hazard");
    model.roughness = count(list, "roughness");
    check_undamaged(model.roughness < SplinePrior::kRoughnesses &&
                    layout.cells_per_segment > 0 &&
                    layout.first_inner < layout.last_inner &&
                    layout.last_inner < fitted);
  }
  const std::size_t size = model.baseline_size() + data.covariates.terms;
  check_undamaged(model.approximation.mode.size() == size &&
                  model.approximation.covariance.size() == size * size &&
                  data.centre.size() == data.gradient.size() &&
                  (data.centre.empty() || data.centre.size() == size) &&
                  data.hessian.size() <= data.covariates.terms * size);
  return model;
}

// A spline that has no `central` curve yet can give only its draws.
inline StoredModel read_stored_model(const Rcpp::List& list) {
  StoredModel model;
  model.family = read_family(list);
  model.action = read_action(list);
  model.has_cure = number(list, "has_cure") != 0;
  model.knots = numbers(list, "knots");
  model.draws = numbers(list, "draws");
  model.estimate = numbers(list, "estimate");
  model.known_slope =
      number(list, "holds_shape") != 0 ? number(list, "shape") : R_NaN;
  if (model.family == Family::spline) {
    model.least_slope = number(list, "least_slope");
    model.centre = number(list, "centre");
    check_undamaged(model.knots.size() > 1);
  }
  if (list.containsElementNamed("central")) {
    const Rcpp::List central = list["central"];
    model.central_knots = numbers(central, "knots");
    model.central_rates = numbers(central, "log_rates");
  }
  check_undamaged(!model.draws.empty() && !model.knots.empty() &&
                  model.draw_size() > 1 &&
                  model.draws.size() % model.draw_size() == 0);
  return model;
}

// A list with an entry for each mode: see life_draws() in R.
inline LifeDraws read_life_draws(const Rcpp::List& modes) {
  LifeDraws life;
  for (R_xlen_t m = 0; m < modes.size(); ++m) {
    const Rcpp::List mode = modes[m];
    if (mode.containsElementNamed("log_hazards")) {
      life.modes.emplace_back(numbers(mode, "log_ages"),
                              numbers(mode, "log_hazards"));
      continue;
    }
    StoredModel model = read_stored_model(mode);
    Numbers unit = numbers(mode, "unit");
    const bool is_spline = model.family == Family::spline;
    check_undamaged(model.estimate.size() == unit.size() + (is_spline ? 0 : 2) +
                                                 (model.has_cure ? 1 : 0) &&
                    model.central_knots.size() == model.central_rates.size() &&
                    (!is_spline || model.central_knots.size() > 1));
    life.modes.emplace_back(std::move(model), std::move(unit),
                            count(mode, "rotation"), number(mode, "shift"));
  }
  return life;
}

}  // namespace agetest

#endif
