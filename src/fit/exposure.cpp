#include "fit/exposure.h"

#include <algorithm>
#include <cmath>

namespace agetest {

Exposure::Exposure(const Covariates& covariates, const History& history,
                   double centre)
    : effects_(covariates), history_(history), since_(history.since) {
  for (double& age : since_) age *= std::exp(-centre);
}

double Exposure::since_change(double age, std::size_t pattern) const {
  return std::max(age - since_[pattern], 0.0) * std::exp(predictors_[pattern]);
}

void Exposure::move_to(const std::vector<double>& point,
                       bool needs_derivatives) {
  effects_.predictors(point, predictors_);
  const std::size_t terms = needs_derivatives ? effects_.terms() : 0;
  before_.assign(since_.size(), 0);
  sums_.assign(since_.size() * terms, 0);
  products_.assign(sums_.size() * terms, 0);
  for (std::size_t pattern = 0; pattern < since_.size(); ++pattern) {
    if (!has_changed(pattern)) continue;
    const std::size_t previous = history_.previous[pattern];
    const double gained = since_change(since_[pattern], previous);
    const double* z = effects_.covariates().of(previous);
    before_[pattern] = before_[previous] + gained;
    for (std::size_t i = 0; i < terms; ++i) {
      const std::size_t to = pattern * terms + i;
      const std::size_t from = previous * terms + i;
      sums_[to] = sums_[from] + gained * z[i];
      for (std::size_t j = 0; j <= i; ++j) {
        products_[to * terms + j] =
            products_[from * terms + j] + gained * z[i] * z[j];
      }
    }
  }
}

double Exposure::effective_place(double place, std::size_t pattern) const {
  if (!has_changed(pattern)) return place + predictors_[pattern];
  return std::log(before_[pattern] + since_change(std::exp(place), pattern));
}

void Exposure::gradient(double place, std::size_t pattern,
                        std::vector<double>& mean) const {
  const std::size_t terms = effects_.terms();
  const double* z = effects_.covariates().of(pattern);
  mean.assign(z, z + terms);
  if (!has_changed(pattern)) return;
  const double gained = since_change(std::exp(place), pattern);
  for (std::size_t i = 0; i < terms; ++i) {
    mean[i] = (sums_[pattern * terms + i] + gained * z[i]) /
              (before_[pattern] + gained);
  }
}

void Exposure::add_hessian(double place, std::size_t pattern,
                           const std::vector<double>& mean, double weight,
                           Derivatives& derivatives) const {
  if (!has_changed(pattern)) return;
  const std::size_t terms = effects_.terms();
  const std::size_t first = derivatives.gradient.size() - terms;
  const double* z = effects_.covariates().of(pattern);
  const double gained = since_change(std::exp(place), pattern);
  for (std::size_t i = 0; i < terms; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const double product =
          products_[(pattern * terms + i) * terms + j] + gained * z[i] * z[j];
      derivatives.at(first + i, first + j) +=
          weight * (product / (before_[pattern] + gained) - mean[i] * mean[j]);
    }
  }
}

}  // namespace agetest
