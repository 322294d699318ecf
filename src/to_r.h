// Writes tables for R.
#ifndef AGETEST_TO_R_H
#define AGETEST_TO_R_H

#include <RcppArmadillo.h>

#include <algorithm>
#include <vector>

#include "from_r.h"
#include "observations/row.h"

namespace agetest {

// One field of each item.
template <class Item, class Field>
Rcpp::NumericVector column(const std::vector<Item>& items, Field Item::*field) {
  Rcpp::NumericVector values = Rcpp::no_init(static_cast<int>(items.size()));
  std::transform(
      items.begin(), items.end(), values.begin(),
      [field](const Item& item) { return static_cast<double>(item.*field); });
  return values;
}

// R counts them from 1.
inline Rcpp::IntegerVector patterns_of(const Rows& rows) {
  Rcpp::IntegerVector patterns = Rcpp::no_init(static_cast<int>(rows.size()));
  std::transform(
      rows.begin(), rows.end(), patterns.begin(),
      [](const Row& row) { return static_cast<int>(row.pattern) + 1; });
  return patterns;
}

// Shares what columns it can with the `recorded` rows, since fresh memory is
// much of what a large sample costs.
inline Rcpp::List write_rows(const Rows& rows, const Rcpp::List& recorded) {
  const auto shared = [&](const char* name, double Row::*field) {
    const Rcpp::NumericVector given = recorded[name];
    // With no rows merged, only their order has changed.
    const bool is_same =
        static_cast<std::size_t>(given.size()) == rows.size() &&
        !given.hasAttribute("names") && is_constant(given);
    return is_same ? given : column(rows, field);
  };
  const Rcpp::NumericVector lower = column(rows, &Row::lower);
  const bool is_exact = std::all_of(
      rows.begin(), rows.end(), [](const Row& row) { return row.is_exact(); });
  Rcpp::List table = Rcpp::List::create(
      Rcpp::_["entry"] = shared("entry", &Row::entry), Rcpp::_["lower"] = lower,
      Rcpp::_["upper"] = is_exact ? lower : column(rows, &Row::upper),
      Rcpp::_["count"] = shared("count", &Row::count));
  if (recorded.containsElementNamed("pattern")) {
    table["pattern"] = patterns_of(rows);
  }
  return table;
}

}  // namespace agetest

#endif
