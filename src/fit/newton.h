// Newton's method for a few parameters. It calls no library, so that worker
// threads can refit in every replicate.
#ifndef AGETEST_FIT_NEWTON_H
#define AGETEST_FIT_NEWTON_H

#include <cstddef>
#include <functional>
#include <vector>

#include "core/cancellation.h"

namespace agetest {

// A function's value and gradient, and the lower triangle of its Hessian.
struct Derivatives {
  double value = 0;
  std::vector<double> gradient;
  std::vector<double> hessian;
  // Set this to false to be given the gradient alone. Only hazards in cells
  // allow that.
  bool has_hessian = true;

  void reset(std::size_t size) {
    value = 0;
    gradient.assign(size, 0);
    if (has_hessian) hessian.assign(size * size, 0);
  }

  double& at(std::size_t row, std::size_t column) {
    return hessian[row * gradient.size() + column];
  }
  double at(std::size_t row, std::size_t column) const {
    return hessian[row * gradient.size() + column];
  }

  // Makes the present value of one parameter its best, whatever the others do.
  void hold(std::size_t parameter);
};

// The lower triangle L for which L L' is minus a Hessian.
class Cholesky {
 public:
  // Returns false if the function is not concave, even with its diagonal
  // steepened by the share `ridge`.
  bool factor(const Derivatives& derivatives, double ridge);
  // The same, with the least ridge that will do.
  bool factor(const Derivatives& derivatives);

  std::size_t size() const { return size_; }
  double at(std::size_t row, std::size_t column) const {
    return lower_[row * size_ + column];
  }

  // Replace x by the inverse of L, or of L', times x.
  void solve_lower(std::vector<double>& x) const;
  void solve_upper(std::vector<double>& x) const;

 private:
  std::size_t size_ = 0;
  std::vector<double> lower_;
};

class Newton {
 public:
  using Objective =
      std::function<void(const std::vector<double>&, Derivatives&)>;

  // The first `bounded` parameters are kept at zero or more. It stops when less
  // than `tolerance` is left to gain.
  explicit Newton(const Cancellation& cancellation, std::size_t bounded = 0,
                  double tolerance = 1e-9)
      : cancellation_(cancellation), bounded_(bounded), tolerance_(tolerance) {}

  // Moves `point` to the maximum, and says whether it got there. Where the
  // function only approaches a bound, it stops once nothing is left to gain.
  bool maximise(const Objective& objective, std::vector<double>& point);

  const Derivatives& derivatives() const { return here_; }

 private:
  bool find_direction(const std::vector<double>& point);
  bool advance(const Objective& objective, std::vector<double>& point);

  const Cancellation& cancellation_;
  std::size_t bounded_;
  double tolerance_;
  Derivatives here_;
  Derivatives there_;
  Cholesky cholesky_;
  std::vector<double> direction_;
  std::vector<double> trial_;
};

}  // namespace agetest

#endif
