// Fits a hazard that is constant on each of many short pieces of age, and is
// held monotone over some runs of them.
#ifndef AGETEST_FIT_MONOTONE_H
#define AGETEST_FIT_MONOTONE_H

#include <cstddef>
#include <vector>

#include "core/cancellation.h"
#include "fit/likelihood.h"
#include "observations/row.h"

namespace agetest {

// The pieces from `first` up to `last`.
struct PieceRange {
  std::size_t first;
  std::size_t last;
};

// The hazard is a sum of steps, each of a height of zero or more over one range
// of pieces. A piece with a step of its own is free. Steps that all end
// together make a run that never falls, and steps that all start together one
// that never rises. The arguments must outlive the fitter.
class MonotoneFitter {
 public:
  // Piece i starts at breaks[i - 1], and includes the break at its end.
  MonotoneFitter(const Rows& rows, const Covariates& covariates,
                 const std::vector<double>& breaks,
                 const Cancellation& cancellation);

  // Moves `point`, the steps' heights and then the covariates' coefficients, to
  // the maximum. Returns the log likelihood there, or NaN if it was not
  // reached.
  double maximise(const std::vector<PieceRange>& steps,
                  std::vector<double>& point);

  // The failures over the time at risk.
  double crude_rate() const { return crude_rate_; }

 private:
  // The log likelihood, its gradient, and minus its Hessian.
  struct Quadratic {
    double value = 0;
    std::vector<double> gradient;
    std::vector<double> information;

    void reset(std::size_t size);
    double& at(std::size_t row, std::size_t column) {
      return information[row * gradient.size() + column];
    }
  };

  struct Failure {
    const Row* row;
    PieceRange range;
  };

  PieceRange pieces_between(double from, double to) const;
  double time_in(std::size_t piece, double from, double to) const;

  template <class Function>
  void add(std::size_t pattern, PieceRange range, const double* times,
           Function function);
  void evaluate_pieces();
  void evaluate(const std::vector<PieceRange>& steps,
                const std::vector<double>& point, Quadratic& result);

  const Covariates& covariates_;
  const Cancellation& cancellation_;
  std::size_t pieces_;
  std::vector<double> edges_;
  std::vector<Failure> failures_;
  // The time survived, by pattern and piece.
  std::vector<double> survived_;
  double crude_rate_ = 0;
  std::vector<double> rates_;
  std::vector<double> factors_;
  std::vector<double> times_;
  // In the pieces' rates and the coefficients.
  Quadratic by_piece_;
};

}  // namespace agetest

#endif
