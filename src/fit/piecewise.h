// A hazard that is constant between given ages, and its fit. With one piece it
// is the exponential law.
#ifndef AGETEST_FIT_PIECEWISE_H
#define AGETEST_FIT_PIECEWISE_H

#include <cstddef>
#include <vector>

#include "fit/cells.h"
#include "fit/fit.h"

namespace agetest {

// Its parameters are the pieces' log rates.
class PiecewiseHazard final : public CellHazard {
 public:
  using CellHazard::CellHazard;

  // A piece includes the break at its end.
  void prepare(const Rows& rows, const std::vector<double>& breaks);

 private:
  bool fill_cells(const double* parameters) override;

  std::vector<double> widths_;
};

class PiecewiseFitter {
 public:
  PiecewiseFitter(const Covariates& covariates,
                  const Cancellation& cancellation)
      : hazard_(covariates), newton_(cancellation) {}

  // `fit.rate` is the failures over the time at risk.
  void fit(const Rows& rows, const std::vector<double>& breaks, Fit& fit);
  // Later fits of one piece start from the exponential fit at this `point`.
  void start_from(const std::vector<double>& point) { start_ = point; }
  const Derivatives& derivatives() const { return newton_.derivatives(); }

 private:
  PiecewiseHazard hazard_;
  Newton newton_;
  std::vector<double> start_;
};

// Up to `pieces - 1` breaks at failures' upper bounds, that share the failures
// about equally.
void quantile_breaks(const Rows& rows, std::size_t pieces,
                     std::vector<double>& breaks);

}  // namespace agetest

#endif
