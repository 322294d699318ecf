#include "fit/newton.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace agetest {

void Surface::hold(std::size_t parameter) {
  for (std::size_t other = 0; other < gradient.size(); ++other) {
    at(std::max(parameter, other), std::min(parameter, other)) = 0;
  }
  gradient[parameter] = 0;
  at(parameter, parameter) = -1;
}

bool Cholesky::factor(const Surface& surface, double ridge) {
  size_ = surface.gradient.size();
  lower_.resize(size_ * size_);
  for (std::size_t i = 0; i < size_; ++i) {
    double* row = &lower_[i * size_];
    for (std::size_t j = 0; j < i; ++j) {
      const double* other = &lower_[j * size_];
      row[j] =
          -std::inner_product(row, row + j, other, surface.at(i, j)) / other[j];
    }
    const double pivot =
        ridge * (std::abs(surface.at(i, i)) + 1e-3) -
        std::inner_product(row, row + i, row, surface.at(i, i));
    if (!(pivot > 0)) return false;
    row[i] = std::sqrt(pivot);
  }
  return true;
}

bool Cholesky::factor(const Surface& surface) {
  double ridge = 1e-12;
  while (!factor(surface, ridge)) {
    ridge *= 100;
    if (ridge > 1e12) return false;
  }
  return true;
}

void Cholesky::solve_lower(std::vector<double>& x) const {
  for (std::size_t i = 0; i < size_; ++i) {
    const double* row = &lower_[i * size_];
    x[i] = -std::inner_product(row, row + i, x.begin(), -x[i]) / row[i];
  }
}

void Cholesky::solve_upper(std::vector<double>& x) const {
  for (std::size_t i = size_; i-- > 0;) {
    const double* row = &lower_[i * size_];
    x[i] /= row[i];
    for (std::size_t j = 0; j < i; ++j) x[j] -= row[j] * x[i];
  }
}

bool Newton::advance(const Objective& objective, std::vector<double>& point) {
  trial_.resize(point.size());
  // On a nearly flat stretch the full step would leap out of range.
  double length = 1;
  for (std::size_t i = 0; i < point.size(); ++i) {
    length =
        std::min(length, (4 + std::abs(point[i])) / std::abs(direction_[i]));
  }
  for (int halving = 0; halving < 40; ++halving, length /= 2) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      trial_[i] = point[i] + length * direction_[i];
    }
    cancellation_.check();
    objective(trial_, there_);
    if (there_.value > here_.value) {
      point.swap(trial_);
      std::swap(here_, there_);
      return true;
    }
  }
  return false;
}

bool Newton::maximise(const Objective& objective, std::vector<double>& point) {
  cancellation_.check();
  objective(point, here_);
  for (int iteration = 0; iteration < 200; ++iteration) {
    if (!std::isfinite(here_.value) || !cholesky_.factor(here_)) return false;
    direction_ = here_.gradient;
    cholesky_.solve_lower(direction_);
    cholesky_.solve_upper(direction_);
    const double gain = std::inner_product(direction_.begin(), direction_.end(),
                                           here_.gradient.begin(), 0.0) /
                        2;
    if (gain < 1e-9 + 1e-13 * std::abs(here_.value)) {
      // The last step needs no check, unless it runs along a flat direction.
      const auto is_small = [](double step) { return std::abs(step) < 0.01; };
      if (std::all_of(direction_.begin(), direction_.end(), is_small)) {
        for (std::size_t i = 0; i < point.size(); ++i)
          point[i] += direction_[i];
        here_.value += gain;
      }
      return true;
    }
    if (!advance(objective, point)) return gain < 1e-4;
  }
  return false;
}

}  // namespace agetest
