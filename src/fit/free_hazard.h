// A baseline of no assumed form, for tests that must hold however units age.
//
// The ages that bound a failure cut the axis into steps, each with a hazard of
// its own. Runs of steps make the pieces, whose log rates are the likelihood's
// parameters. For exact failures the steps are Breslow's estimate, so that the
// coefficients and scores are those of Cox's partial likelihood.
#ifndef AGETEST_FIT_FREE_HAZARD_H
#define AGETEST_FIT_FREE_HAZARD_H

#include <cstddef>
#include <vector>

#include "core/cancellation.h"
#include "fit/cells.h"

namespace agetest {

class FreeHazard : public CellHazard {
 public:
  // `rows` must be in standard order. There will be at most so many `pieces`.
  FreeHazard(const Rows& rows, const Covariates& covariates,
             std::size_t pieces);

  // Returns the pieces' log rates and the coefficients, at the maximum. It is
  // empty if there is none. The last coefficient is `held`, unless that is NaN.
  std::vector<double> fit(double held, const Cancellation& cancellation);

 protected:
  Position locate(double place) const;

  // Their ages are places: the number of steps before them.
  Rows rows_;
  // By piece, the mean log of the cumulative hazard of all units together.
  std::vector<double> pooled_ages_;

 private:
  bool fill_cells(const double* parameters) override;
  void share_out(const std::vector<double>& factors);
  void cut_pieces(std::size_t pieces);
  void lay_out();

  // By step.
  std::vector<double> hazards_;
  std::vector<double> failures_;
  std::vector<std::size_t> pieces_;
  std::vector<double> before_in_piece_;
  // By piece, the sum of its steps' hazards.
  std::vector<double> totals_;
};

}  // namespace agetest

#endif
