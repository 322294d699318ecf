// A tail probability from a moment generating function, by the trapezoidal
// rule on the line through the saddle point. There the integrand neither
// oscillates nor cancels, so the far tail keeps its relative accuracy.
#ifndef AGETEST_EXACT_INVERSION_H
#define AGETEST_EXACT_INVERSION_H

#include <complex>
#include <functional>

namespace agetest {

using Complex = std::complex<double>;

// Multiplies many factors without overflow, taking few logarithms.
class LogProduct {
 public:
  void multiply(Complex factor) {
    product_ *= factor;
    const double size = std::norm(product_);
    if (size < 1e-100 || size > 1e100) {
      log_ += std::log(product_);
      product_ = 1;
    }
  }

  Complex log() const { return log_ + std::log(product_); }

 private:
  Complex product_ = 1;
  Complex log_ = 0;
};

// The integral of exp(log_integrand(s)) / (2 pi i) along a vertical line. The
// integrand has a pole at 0, and its saddle point between `lowest` and
// `highest`. The tail sought must be the smaller one.
double invert(const std::function<Complex(Complex)>& log_integrand,
              double lowest, double highest);

}  // namespace agetest

#endif
