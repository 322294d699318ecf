// Fits a hazard that is constant on each of many short pieces of age, and is
// held monotone over some runs of them.
#ifndef AGETEST_FIT_MONOTONE_H
#define AGETEST_FIT_MONOTONE_H

#include <cstddef>
#include <vector>

#include "core/cancellation.h"
#include "fit/effects.h"
#include "fit/likelihood.h"
#include "observations/row.h"

namespace agetest {

// The pieces from `first` up to `last`.
struct PieceRange {
  std::size_t first;
  std::size_t last;
};

// Its parameters are the pieces' rates themselves, which may be 0. They count
// in units of the failures over the time at risk.
class RateHazard {
 public:
  // Piece i starts at breaks[i - 1], and includes the break at its end.
  RateHazard(const Rows& rows, const Covariates& covariates,
             const std::vector<double>& breaks);

  std::size_t pieces() const { return pieces_; }

  // The rest of the public part is what log_likelihood() needs.
  struct Exposure {
    std::size_t first_piece;
    // The time in that piece, and in the next ones.
    std::vector<double> times;
    double count;
    std::size_t pattern;
  };
  std::vector<Exposure> survived;
  std::vector<Exposure> failed;

  struct Local {
    const Exposure& exposure;
    double hazard;
  };

  double move_to(const std::vector<double>& point, Derivatives* derivatives);
  Local at(const Exposure& exposure) const;
  void add(const Local& local, double weight);
  void gradient(const Local& local, Partials& partials) const;
  void finish(Derivatives& derivatives);

 private:
  Effects effects_;
  std::size_t pieces_;
  std::vector<Exposure> exact_;
  const double* rates_ = nullptr;
  Derivatives* derivatives_ = nullptr;
  std::vector<double> factors_;
  std::vector<double> by_pattern_;
};

// The hazard is a sum of steps, each of a height of zero or more over one range
// of pieces. A piece with a step of its own is free. Steps that all end
// together make a run that never falls, and steps that all start together one
// that never rises. The arguments must outlive the fitter.
class MonotoneFitter {
 public:
  MonotoneFitter(const Rows& rows, const Covariates& covariates,
                 const std::vector<double>& breaks,
                 const Cancellation& cancellation)
      : hazard_(rows, covariates, breaks), cancellation_(cancellation) {}

  // Moves `point`, the steps' heights and then the covariates' coefficients, to
  // the maximum. Returns the log likelihood there, or NaN if it was not
  // reached. A constant hazard has a height of about 1.
  double maximise(const std::vector<PieceRange>& steps,
                  std::vector<double>& point);

 private:
  void evaluate(const std::vector<PieceRange>& steps,
                const std::vector<double>& point, Derivatives& derivatives);

  RateHazard hazard_;
  const Cancellation& cancellation_;
  Derivatives by_piece_;
};

}  // namespace agetest

#endif
