#include "fit/bounded_step.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace agetest {
namespace {

// Solves, by Cholesky's method, the equations of the `free` rows and columns of
// `matrix`. `values` holds their right-hand sides, and is left with the answer.
bool solve(const std::vector<double>& matrix, std::size_t width,
           const std::vector<std::size_t>& free, std::vector<double>& values) {
  const std::size_t size = free.size();
  std::vector<double> factor(size * size);
  for (std::size_t i = 0; i < size; ++i) {
    double* row = &factor[i * size];
    for (std::size_t j = 0; j <= i; ++j) {
      const double* other = &factor[j * size];
      const double rest = matrix[free[i] * width + free[j]] -
                          std::inner_product(row, row + j, other, 0.0);
      if (j == i && !(rest > 0)) return false;
      row[j] = j < i ? rest / other[j] : std::sqrt(rest);
    }
    values[i] -= std::inner_product(row, row + i, values.begin(), 0.0);
    values[i] /= row[i];
  }
  for (std::size_t i = size; i-- > 0;) {
    values[i] /= factor[i * size + i];
    for (std::size_t j = 0; j < i; ++j) {
      values[j] -= factor[i * size + j] * values[i];
    }
  }
  return true;
}

// Heads for the top of the quadratic. A parameter that reaches zero on the way
// is held there, and the rest go on. Fails unless the quadratic is concave.
bool climb(const std::vector<double>& point, std::size_t bounded,
           const std::vector<double>& gradient,
           const std::vector<double>& information, std::vector<double>& step) {
  const std::size_t size = point.size();
  std::vector<std::size_t> free;
  for (std::size_t i = 0; i < size; ++i) {
    const bool is_held = i < bounded && point[i] == 0 && gradient[i] <= 0;
    if (!is_held && information[i * size + i] != 0) free.push_back(i);
  }
  step.assign(size, 0);
  std::vector<double> direction;
  for (;;) {
    direction.clear();
    for (const std::size_t i : free) {
      direction.push_back(gradient[i] -
                          std::inner_product(step.begin(), step.end(),
                                             &information[i * size], 0.0));
    }
    if (!solve(information, size, free, direction)) return false;
    double length = 1;
    std::size_t blocker = size;
    for (std::size_t k = 0; k < free.size() && free[k] < bounded; ++k) {
      const double room = std::max(point[free[k]] + step[free[k]], 0.0);
      if (room + length * direction[k] >= 0) continue;
      length = -room / direction[k];
      blocker = free[k];
    }
    for (std::size_t k = 0; k < free.size(); ++k) {
      step[free[k]] += length * direction[k];
    }
    if (blocker == size) return true;
    step[blocker] = -point[blocker];
    free.erase(std::find(free.begin(), free.end(), blocker));
  }
}

}  // namespace

std::vector<double> bounded_step(const std::vector<double>& point,
                                 std::size_t bounded,
                                 const std::vector<double>& gradient,
                                 const std::vector<double>& information) {
  const std::size_t size = point.size();
  std::vector<double> step;
  // Raises the diagonal until the quadratic is concave. The squared gradient
  // has its units, and serves where the function is a straight line.
  for (int power = -10; power <= 10; ++power) {
    std::vector<double> raised = information;
    for (std::size_t i = 0; i < size; ++i) {
      double& diagonal = raised[i * size + i];
      diagonal += std::pow(10.0, power) *
                  (std::abs(diagonal) + 1e-6 * gradient[i] * gradient[i]);
    }
    if (climb(point, bounded, gradient, raised, step)) return step;
  }
  return {};
}

}  // namespace agetest
