// The functions that R calls for laws and ageing classes: conversions
// only. Each is too quick to need interrupting, and so needs nothing of Rcpp.
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "classes/comparisons.h"
#include "fit/law.h"
#include "laws/tables.h"

using namespace agetest;

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_established_signs(const std::vector<double>& values,
                                          int draws,
                                          const std::vector<int>& earlier,
                                          const std::vector<int>& later,
                                          const std::vector<double>& margins,
                                          double level) {
  return established_signs(
      {values, static_cast<std::size_t>(draws), earlier, later}, margins,
      level);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_departures(const std::vector<double>& values, int draws,
                                   const std::vector<int>& earlier,
                                   const std::vector<int>& later,
                                   double tolerance) {
  const Departures shares = departures_of(
      {values, static_cast<std::size_t>(draws), earlier, later}, tolerance);
  return {shares.fall, shares.rise, shares.rise_then_fall,
          shares.fall_then_rise};
}

// [[Rcpp::export(rng = false)]]
std::vector<std::vector<double>> cpp_integrate_survival(
    const std::vector<double>& ages, const std::vector<double>& hazards) {
  SurvivalIntegrals found = integrate_survival({ages, hazards});
  return {std::move(found.served), std::move(found.residual)};
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_add_lifetimes(const std::vector<double>& first_ages,
                                      const std::vector<double>& first_hazards,
                                      const std::vector<double>& second_ages,
                                      const std::vector<double>& second_hazards,
                                      const std::vector<double>& ages) {
  return add_lifetimes({first_ages, first_hazards},
                       {second_ages, second_hazards}, ages);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_shock_hazard(const std::vector<double>& survives,
                                     const std::vector<double>& ages) {
  return shock_hazard(survives, ages);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_law_constants(const std::string& name,
                                      std::vector<double> levels,
                                      const std::vector<double>& slopes) {
  const NamedLaw& law = law_of(family_named(name));
  for (std::size_t i = 0; i < levels.size(); ++i) {
    levels[i] = LawAt(law, levels[i], slopes.at(i)).shape().constant;
  }
  return levels;
}
