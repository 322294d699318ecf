// A hazard that is a baseline times exp(z'beta), with the baseline summed in
// cells of age. Its cost is that of the rows plus that of the cells, and not
// their product. The piecewise and spline baselines fill in the cells.
#ifndef AGETEST_FIT_CELLS_H
#define AGETEST_FIT_CELLS_H

#include <cstddef>
#include <vector>

#include "fit/effects.h"
#include "fit/likelihood.h"
#include "lanes/vectors.h"
#include "observations/row.h"

namespace agetest {

// An age, as the part of a cell's hazard that comes before it.
struct Position {
  std::size_t cell;
  double part;
};

class CellHazard {
 public:
  explicit CellHazard(const Covariates& covariates) : effects_(covariates) {}
  CellHazard(const CellHazard&) = delete;
  CellHazard& operator=(const CellHazard&) = delete;
  virtual ~CellHazard() = default;

  const Effects& effects() const { return effects_; }

  // The rest of the public part is what log_likelihood() needs.
  std::vector<Stretch<Position>> survived;
  std::vector<Stretch<Position>> failed;

  struct Local {
    const Stretch<Position>& stretch;
    double hazard;
  };

  double move_to(const std::vector<double>& point, Derivatives* derivatives);

  Local at(const Stretch<Position>& stretch) const {
    const Piece& from = cells_[stretch.from.cell];
    const Piece& to = cells_[stretch.to.cell];
    return {stretch,
            factors_[stretch.pattern] * ((to.before - from.before) +
                                         (stretch.to.part * to.hazard -
                                          stretch.from.part * from.hazard))};
  }

  void add(const Local& local, double weight) {
    const Stretch<Position>& stretch = local.stretch;
    by_pattern_[stretch.pattern] += weight * local.hazard;
    weight *= factors_[stretch.pattern];
    add_until(stretch.to, stretch.pattern, weight);
    add_until(stretch.from, stretch.pattern, -weight);
  }

  void gradient(const Local& local, Partials& partials) const;
  void finish(Derivatives& derivatives);

 protected:
  // The log of a cell's hazard is a mix of one parameter and the next, whose
  // share in it is `mean`. That leaves out the `fixed` part of the hazard,
  // which no parameter moves.
  struct Piece {
    std::size_t parameter = 0;
    double hazard = 0;
    double before = 0;
    double mean = 0;
    double fixed = 0;
  };

  // Empties the tables, for a baseline with so many parameters and cells.
  void start(std::size_t parameters, std::size_t cells);
  void add_row(const Row& row, Position entry, Position lower, Position upper);
  // The same, but for the baseline's log hazard at an exact failure.
  void add_stretches(const Row& row, Position entry, Position lower,
                     Position upper);

  // Writes each cell's hazard, and its moments. Returns false if there is no
  // such baseline.
  virtual bool fill_cells(const double* parameters) = 0;

  std::vector<Piece> cells_;

 private:
  // Adds `weight` to the slope in the hazard of all ages before `end`.
  void add_until(Position end, std::size_t pattern, double weight) {
    const std::size_t place = end.cell * (crossed_terms_ + 1);
    earlier_[place] += weight;
    own_[place] += weight * end.part;
    if (crossed_terms_ == 0) return;
    const double* z = effects_.covariates().of(pattern);
    if (end.cell > 0)
      add_multiple(weight, z, crossed_terms_, &earlier_[place + 1]);
    if (end.part > 0)
      add_multiple(weight * end.part, z, crossed_terms_, &own_[place + 1]);
  }

  Effects effects_;
  std::size_t parameters_ = 0;
  // The terms whose second derivatives with the baseline are wanted.
  std::size_t crossed_terms_ = 0;
  // The exact failures' log hazards are linear in the parameters, with these
  // weights.
  std::vector<double> exact_;
  std::vector<double> factors_;
  std::vector<double> by_pattern_;
  // The likelihood's slope in a cell's hazard is its entry in `own_`, plus the
  // later cells' entries in `earlier_`. Each comes plain, and times each term.
  std::vector<double> own_;
  std::vector<double> earlier_;
  // By cell, how its two parameters have moved the hazard before it.
  std::vector<double> lower_sums_;
  std::vector<double> upper_sums_;
  // By parameter, how it moves the whole hazard.
  std::vector<double> whole_sums_;
};

}  // namespace agetest

#endif
