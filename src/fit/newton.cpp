#include "fit/newton.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace agetest {

void Derivatives::hold(std::size_t parameter) {
  for (std::size_t other = 0; other < gradient.size(); ++other) {
    at(std::max(parameter, other), std::min(parameter, other)) = 0;
  }
  gradient[parameter] = 0;
  at(parameter, parameter) = -1;
}

bool Cholesky::factor(const Derivatives& derivatives, double ridge) {
  size_ = derivatives.gradient.size();
  lower_.resize(size_ * size_);
  for (std::size_t i = 0; i < size_; ++i) {
    double* row = &lower_[i * size_];
    for (std::size_t j = 0; j < i; ++j) {
      const double* other = &lower_[j * size_];
      row[j] = -std::inner_product(row, row + j, other, derivatives.at(i, j)) /
               other[j];
    }
    const double pivot =
        ridge * (std::abs(derivatives.at(i, i)) + 1e-3) -
        std::inner_product(row, row + i, row, derivatives.at(i, i));
    if (!(pivot > 0)) return false;
    row[i] = std::sqrt(pivot);
  }
  return true;
}

bool Cholesky::factor(const Derivatives& derivatives) {
  double ridge = 1e-12;
  while (!factor(derivatives, ridge)) {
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

// Heads for the top of the quadratic. A parameter that reaches its bound on the
// way is held there, and the rest go on.
bool Newton::find_direction(const std::vector<double>& point) {
  const auto solve = [this](const Derivatives& derivatives,
                            std::vector<double>& step) {
    if (!cholesky_.factor(derivatives)) return false;
    step = derivatives.gradient;
    cholesky_.solve_lower(step);
    cholesky_.solve_upper(step);
    return true;
  };
  if (bounded_ == 0) return solve(here_, direction_);
  Derivatives& rest = there_ = here_;
  for (std::size_t i = 0; i < bounded_; ++i) {
    // Where the function is a straight line, the step must still have an end.
    rest.at(i, i) -=
        1e-10 * (1e-6 * rest.gradient[i] * rest.gradient[i] - rest.at(i, i));
    if (point[i] == 0 && rest.gradient[i] <= 0) rest.hold(i);
  }
  direction_.assign(point.size(), 0);
  while (solve(rest, trial_)) {
    double length = 1;
    std::size_t blocker = bounded_;
    for (std::size_t i = 0; i < bounded_; ++i) {
      const double room = std::max(point[i] + direction_[i], 0.0);
      if (room + length * trial_[i] >= 0) continue;
      length = -room / trial_[i];
      blocker = i;
    }
    for (std::size_t i = 0; i < point.size(); ++i) {
      direction_[i] += length * trial_[i];
      rest.gradient[i] *= 1 - length;
    }
    if (blocker == bounded_) return true;
    direction_[blocker] = -point[blocker];
    rest.hold(blocker);
  }
  return false;
}

bool Newton::advance(const Objective& objective, std::vector<double>& point) {
  trial_.resize(point.size());
  // On a nearly flat stretch the full step would leap out of range.
  double length = 1;
  for (std::size_t i = bounded_; i < point.size(); ++i) {
    length =
        std::min(length, (4 + std::abs(point[i])) / std::abs(direction_[i]));
  }
  for (int halving = 0; halving < 60; ++halving, length /= 2) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      trial_[i] = point[i] + length * direction_[i];
      if (i < bounded_) trial_[i] = std::max(trial_[i], 0.0);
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
    if (!std::isfinite(here_.value) || !find_direction(point)) return false;
    const double gain = std::inner_product(direction_.begin(), direction_.end(),
                                           here_.gradient.begin(), 0.0) /
                        2;
    if (gain < tolerance_ + 1e-13 * std::abs(here_.value)) {
      // The last step needs no check, unless it runs along a flat direction.
      const auto is_small = [](double step) { return std::abs(step) < 0.01; };
      if (bounded_ == 0 &&
          std::all_of(direction_.begin(), direction_.end(), is_small)) {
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
