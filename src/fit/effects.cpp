#include "fit/effects.h"

#include <array>
#include <cmath>
#include <cstring>

#include "lanes/math.h"

namespace agetest {
namespace {

using portable::kWidth;
using portable::Lanes;

Lanes load(const double* values) {
  Lanes lanes;
  std::memcpy(&lanes, values, sizeof(lanes));
  return lanes;
}

void store(Lanes lanes, double* values) {
  std::memcpy(values, &lanes, sizeof(lanes));
}

// Several sums at once, so that no addition waits for the one before.
double dot(const double* a, const double* b, std::size_t size) {
  std::array<Lanes, 4> sums{};
  static_assert(kWidth<Lanes> == 2);
  std::size_t i = 0;
  for (; i + 8 <= size; i += 8) {
    sums[0] += load(a + i) * load(b + i);
    sums[1] += load(a + i + 2) * load(b + i + 2);
    sums[2] += load(a + i + 4) * load(b + i + 4);
    sums[3] += load(a + i + 6) * load(b + i + 6);
  }
  const Lanes total = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  double sum = total[0] + total[1];
  for (; i < size; ++i) sum += a[i] * b[i];
  return sum;
}

}  // namespace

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
    const double beta = point[point.size() - terms() + term];
    const double* z = column(term);
    std::size_t i = 0;
    for (; i + kWidth<Lanes> <= size; i += kWidth<Lanes>) {
      store(load(&values[i]) + beta * load(z + i), &values[i]);
    }
    for (; i < size; ++i) values[i] += beta * z[i];
  }
}

void Effects::factors(const std::vector<double>& point,
                      std::vector<double>& values) const {
  predictors(point, values);
  std::size_t i = 0;
  for (; i + kWidth<Lanes> <= values.size(); i += kWidth<Lanes>) {
    store(portable::exp(portable::smaller(load(&values[i]), Lanes{} + 709)),
          &values[i]);
  }
  for (; i < values.size(); ++i) values[i] = std::exp(values[i]);
}

double Effects::total(std::size_t term,
                      const std::vector<double>& weights) const {
  return dot(weights.data(), column(term), weights.size());
}

void Effects::add(const std::vector<double>& slopes,
                  const std::vector<double>& curvatures, Surface& surface) {
  const std::size_t first = surface.gradient.size() - terms();
  const std::size_t size = covariates_.patterns;
  for (std::size_t term = 0; term < terms(); ++term) {
    surface.gradient[first + term] += total(term, slopes);
    const double* z = column(term);
    std::size_t i = 0;
    for (; i + kWidth<Lanes> <= size; i += kWidth<Lanes>) {
      store(load(&curvatures[i]) * load(z + i), &weighted_[i]);
    }
    for (; i < size; ++i) weighted_[i] = curvatures[i] * z[i];
    for (std::size_t other = 0; other <= term; ++other) {
      surface.at(first + term, first + other) += total(other, weighted_);
    }
  }
}

}  // namespace agetest
