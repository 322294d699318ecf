// Matrix work on simulated null samples. It runs on the main thread.
#ifndef AGETEST_CALIBRATION_ORDER_STATISTICS_H
#define AGETEST_CALIBRATION_ORDER_STATISTICS_H

#include <algorithm>
#include <armadillo>

namespace agetest {

// The `count` largest values and any tied with them, in increasing order.
inline arma::vec upper_tail(arma::vec values, arma::uword count) {
  double* cut = values.end() - std::min(count, values.n_elem);
  std::nth_element(values.begin(), cut, values.end());
  const double least = *cut;
  double* first = std::partition(
      values.begin(), cut, [least](double value) { return value < least; });
  std::sort(first, values.end());
  return values.tail(static_cast<arma::uword>(values.end() - first));
}

// For each bound, how many of the values exceed it.
inline arma::vec counts_above(const arma::vec& values, arma::vec bounds) {
  for (double& bound : bounds) {
    bound = static_cast<double>(arma::accu(values > bound));
  }
  return bounds;
}

// For each value, how many in its column are at least as large.
inline arma::vec counts_at_least(const arma::vec& column) {
  arma::vec sorted = column;
  std::sort(sorted.begin(), sorted.end());
  arma::vec counts = column;
  for (double& value : counts) {
    const double* first = std::lower_bound(sorted.begin(), sorted.end(), value);
    value = static_cast<double>(sorted.end() - first);
  }
  return counts;
}

// Westfall and Young's step-down min-P. Row 0 of `values` is observed and the
// rest are null replicates; large values are extreme. All rows are ranked
// alike, so the level is exact. Returns raw and adjusted p-values as columns.
inline arma::mat step_down_min_p(arma::mat values) {
  const auto rows = static_cast<double>(values.n_rows);
  arma::mat p(values.n_cols, 2);
  for (arma::uword test = 0; test < values.n_cols; ++test) {
    values.col(test) = counts_at_least(values.col(test));
    p(test, 0) = values(0, test) / rows;
  }
  const arma::uvec order = arma::stable_sort_index(p.col(0));
  arma::vec smallest(values.n_rows, arma::fill::value(rows));
  for (arma::uword step = order.n_elem; step-- > 0;) {
    const arma::uword test = order(step);
    smallest = arma::min(smallest, values.col(test));
    p(test, 1) =
        static_cast<double>(arma::accu(smallest <= values(0, test))) / rows;
  }
  for (arma::uword step = 1; step < order.n_elem; ++step) {
    p(order(step), 1) = std::max(p(order(step), 1), p(order(step - 1), 1));
  }
  return p;
}

}  // namespace agetest

#endif
