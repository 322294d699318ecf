// Merges rows in cells of age, so that a fit's cost stops growing with the
// number of units.
#ifndef AGETEST_OBSERVATIONS_MERGE_H
#define AGETEST_OBSERVATIONS_MERGE_H

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/cancellation.h"
#include "observations/row.h"

namespace agetest {

// Finds the cells of log ages that mostly come in order. Cell j ends at edge j.
class CellFinder {
 public:
  explicit CellFinder(const std::vector<double>& edges) : edges_(edges) {}

  // Ages beyond the outer edges count in the outer cells.
  std::size_t cell_of(double log_age) {
    if (!(edges_[cell_ - 1] < log_age && log_age <= edges_[cell_])) {
      cell_ = static_cast<std::size_t>(
          std::lower_bound(edges_.begin() + 1, edges_.end() - 1, log_age) -
          edges_.begin());
    }
    return cell_;
  }

 private:
  const std::vector<double>& edges_;
  std::size_t cell_ = 1;
};

// The `knots`, with each segment between them cut into so many even cells.
std::vector<double> split_evenly(const std::vector<double>& knots,
                                 std::size_t parts);

// Rows of one kind and pattern whose ages share their cells become one row, at
// the means of their log ages.
Rows merge_rows(const Rows& rows, const std::vector<double>& edges,
                const Cancellation& cancellation);

}  // namespace agetest

#endif
