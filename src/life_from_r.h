// Reads life models from the plain lists in which R stores them.
#ifndef AGETEST_LIFE_FROM_R_H
#define AGETEST_LIFE_FROM_R_H

#include <cstddef>
#include <utility>

#include "from_r.h"
#include "life/life.h"

namespace agetest {

inline void check_undamaged(bool is_whole) {
  if (!is_whole) Rcpp::stop("The fitted curve is damaged.");
}

// All but the components and the digest, which only the sampler needs.
inline Model read_model(const Rcpp::List& list) {
  Model model;
  model.family = read_family(list);
  model.support.start = number(list, "start");
  model.support.young_units = number(list, "young_units");
  model.support.first_found = number(list, "first_found");
  model.support.youth = number(list, "youth");
  model.layout = {numbers(list, "knots"), number(list, "spread")};
  model.shape = number(list, "shape");
  model.holds_shape = number(list, "holds_shape") != 0;
  model.tilt = number(list, "tilt");
  return model;
}

inline void read_posterior(const Rcpp::List& list, Model& model) {
  const Numbers weights = numbers(list, "weights");
  const Numbers bends = numbers(list, "bends");
  const Numbers jumps = numbers(list, "jumps");
  const Numbers log_priors = numbers(list, "log_priors");
  const Numbers modes = numbers(list, "modes");
  const Numbers covariances = numbers(list, "covariances");
  const std::size_t size = numbers(list, "estimate").size();
  check_undamaged(modes.size() == size * weights.size() &&
                  covariances.size() == size * modes.size());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const double* mode = &modes[i * size];
    const double* covariance = &covariances[i * size * size];
    check_undamaged(
        jumps.at(i) >= 0 &&
        (jumps[i] == 0 ||
         jumps[i] + 2 < static_cast<double>(model.baseline_size())));
    model.components.push_back(
        {weights[i],
         {bends.at(i), static_cast<std::size_t>(jumps.at(i))},
         log_priors.at(i),
         {mode, mode + size},
         {covariance, covariance + size * size}});
  }
  if (!list.containsElementNamed("digest")) return;
  const Rcpp::List digest = list["digest"];
  model.digest = {read_rows(digest["rows"]),
                  read_covariates(digest["covariates"]),
                  numbers(digest, "correction"), count(digest, "exact_size")};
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
    const Rcpp::List stored = mode["draws"];
    Model model = read_model(mode);
    Draws draws{numbers(stored, "points"), numbers(stored, "bends")};
    Numbers estimate = numbers(mode, "estimate");
    Numbers unit = numbers(mode, "unit");
    check_undamaged(estimate.size() == model.baseline_size() + unit.size() &&
                    draws.points.size() ==
                        estimate.size() * draws.bends.size());
    life.modes.emplace_back(std::move(model), std::move(estimate),
                            std::move(draws), std::move(unit),
                            count(mode, "rotation"), number(mode, "shift"));
  }
  return life;
}

}  // namespace agetest

#endif
