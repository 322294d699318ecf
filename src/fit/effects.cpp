#include "fit/effects.h"

#include <cmath>

#include "lanes/vectors.h"

namespace agetest {

using portable::kWidth;
using portable::Lanes;

Effects::Effects(const Covariates& covariates)
    : covariates_(covariates),
      columns_(covariates.values.size()),
      weighted_(covariates.patterns) {
  for (std::size_t pattern = 0; pattern < covariates.patterns; ++pattern) {
    for (std::size_t term = 0; term < terms(); ++term) {
      columns_[term * covariates.patterns + pattern] =
          covariates.of(pattern)[term];
    }
  }
}

void Effects::predictors(const std::vector<double>& point,
                         std::vector<double>& values) const {
  const std::size_t size = covariates_.patterns;
  values.assign(size, 0);
  for (std::size_t term = 0; term < terms(); ++term) {
    add_multiple(point[point.size() - terms() + term], column(term), size,
                 values.data());
  }
}

void Effects::factors(const std::vector<double>& point,
                      std::vector<double>& values) const {
  predictors(point, values);
  exponentiate(values, 709);
}

double Effects::total(std::size_t term,
                      const std::vector<double>& weights) const {
  return dot(weights.data(), column(term), weights.size());
}

void Effects::add(const std::vector<double>& slopes,
                  const std::vector<double>& curvatures,
                  Derivatives& derivatives) {
  const std::size_t first = derivatives.gradient.size() - terms();
  const std::size_t size = covariates_.patterns;
  for (std::size_t term = 0; term < terms(); ++term) {
    derivatives.gradient[first + term] += total(term, slopes);
    if (!derivatives.has_hessian) continue;
    const double* z = column(term);
    std::size_t i = 0;
    for (; i + kWidth<Lanes> <= size; i += kWidth<Lanes>) {
      store_lanes(load_lanes(&curvatures[i]) * load_lanes(z + i),
                  &weighted_[i]);
    }
    for (; i < size; ++i) weighted_[i] = curvatures[i] * z[i];
    for (std::size_t other = 0; other <= term; ++other) {
      derivatives.at(first + term, first + other) += total(other, weighted_);
    }
  }
}

}  // namespace agetest
