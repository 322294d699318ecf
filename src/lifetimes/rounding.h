// Spreads times that were recorded on a grid back over their cells.
#ifndef AGETEST_LIFETIMES_ROUNDING_H
#define AGETEST_LIFETIMES_ROUNDING_H

#include "core/statistic.h"
#include "lifetimes/lifetimes.h"

namespace agetest {

struct Grid {
  // Cells run from origin + j * step. A step of 0 means no rounding.
  double step = 0;
  double origin = 0;
  // The age at which the study stopped. Censoring there is exact.
  double end = kInfinity;
  bool censoring_is_rounded = false;
};

// The exponential law by which the times in a cell are placed.
enum class CellRate {
  // One rate for all cells: right for the null hypothesis.
  pooled,
  // Each cell's own: adds no rise or fall that the counts do not show.
  local
};

// Puts the k failures in each cell at the (j - 1/2) / k quantiles there, and
// the censored units likewise. Only the cell of each exit matters on entry.
// Leaves `lifetimes` sorted.
void spread(Lifetimes& lifetimes, const Grid& grid, CellRate cell_rate);

}  // namespace agetest

#endif
