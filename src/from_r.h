// Reads the plain lists that R passes to the bindings. R has validated them.
#ifndef AGETEST_FROM_R_H
#define AGETEST_FROM_R_H

#include <RcppArmadillo.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "core/statistic.h"
#include "reduction/reduction.h"
#include "simulation/study.h"

namespace agetest {

inline double number(const Rcpp::List& list, const char* name) {
  return Rcpp::as<double>(list[name]);
}

inline std::size_t count(const Rcpp::List& list, const char* name) {
  return static_cast<std::size_t>(number(list, name));
}

inline std::string text(const Rcpp::List& list, const char* name) {
  return Rcpp::as<std::string>(list[name]);
}

inline std::vector<double> numbers(const Rcpp::List& list, const char* name) {
  return Rcpp::as<std::vector<double>>(list[name]);
}

// Two 32-bit halves, since R has no 64-bit integer.
inline std::uint64_t read_seed(const Rcpp::NumericVector& halves) {
  return static_cast<std::uint64_t>(halves[0]) << 32U |
         static_cast<std::uint64_t>(halves[1]);
}

inline Statistic read_statistic(const Rcpp::List& list) {
  const std::string tail = text(list, "tail");
  Statistic statistic;
  statistic.kernel = text(list, "kernel");
  statistic.parameters = numbers(list, "parameters");
  statistic.age = number(list, "age");
  statistic.published = number(list, "published") != 0;
  statistic.min_failures = count(list, "min_failures");
  statistic.bootstrap = count(list, "bootstrap");
  statistic.resamples = number(list, "resamples") != 0;
  statistic.locates = number(list, "locates") != 0;
  statistic.reads_ends = number(list, "reads_ends") != 0;
  const std::string source = text(list, "source");
  if (source == "lifetimes") statistic.source = Source::lifetimes;
  if (source == "likelihood") statistic.source = Source::likelihood;
  if (tail == "lower") statistic.tail = Tail::lower;
  if (tail == "both") statistic.tail = Tail::both;
  if (list.containsElementNamed("pivot")) {
    const Rcpp::List pivot = list["pivot"];
    statistic.pivot = {numbers(pivot, "sizes"), numbers(pivot, "means"),
                       numbers(pivot, "above"), numbers(pivot, "below"),
                       number(pivot, "target")};
  }
  return statistic;
}

inline Statistics read_statistics(const Rcpp::List& lists) {
  Statistics statistics;
  for (R_xlen_t i = 0; i < lists.size(); ++i) {
    statistics.push_back(read_statistic(lists[i]));
  }
  return statistics;
}

inline bool is_constant(const Rcpp::NumericVector& values) {
  return std::adjacent_find(values.begin(), values.end(),
                            std::not_equal_to<>()) == values.end();
}

// `pattern` may be absent. It counts from 1, as does any `order` of the rows.
inline Rows read_rows(const Rcpp::List& list, const int* order = nullptr) {
  const Rcpp::NumericVector entry = list["entry"];
  const Rcpp::NumericVector lower = list["lower"];
  const Rcpp::NumericVector upper = list["upper"];
  const Rcpp::NumericVector count = list["count"];
  const bool has_patterns = list.containsElementNamed("pattern");
  const Rcpp::IntegerVector pattern = has_patterns
                                          ? Rcpp::IntegerVector(list["pattern"])
                                          : Rcpp::IntegerVector();
  const R_xlen_t size = lower.size();
  Rows rows;
  rows.reserve(size);
  // Out of order, each column read is a miss of the cache.
  const R_xlen_t entry_step = order != nullptr && is_constant(entry) ? 0 : 1;
  const R_xlen_t count_step = order != nullptr && is_constant(count) ? 0 : 1;
  const double* entries = entry.begin();
  const double* lowers = lower.begin();
  const double* uppers = upper.begin();
  const double* counts = count.begin();
  for (R_xlen_t place = 0; place < size; ++place) {
    const R_xlen_t i = order != nullptr ? order[place] - 1 : place;
    rows.push_back(
        {entries[i * entry_step], lowers[i], uppers[i], counts[i * count_step],
         has_patterns ? static_cast<std::size_t>(pattern[i] - 1) : 0});
  }
  return rows;
}

// A matrix with a row for each pattern.
inline Covariates read_covariates(const Rcpp::NumericMatrix& matrix) {
  Covariates covariates;
  covariates.patterns = static_cast<std::size_t>(matrix.nrow());
  covariates.terms = static_cast<std::size_t>(matrix.ncol());
  for (int i = 0; i < matrix.nrow(); ++i) {
    for (int j = 0; j < matrix.ncol(); ++j) {
      covariates.values.push_back(matrix(i, j));
    }
  }
  return covariates;
}

inline Family read_family(const Rcpp::List& list) {
  const std::string family = text(list, "family");
  if (family == "exponential") return Family::exponential;
  if (family == "flexible") return Family::flexible;
  return family == "spline" ? Family::spline : family_named(family);
}

inline Reduction read_reduction(const Rcpp::List& list) {
  Reduction reduction;
  reduction.covariates = read_covariates(list["covariates"]);
  reduction.family = read_family(list);
  reduction.overlaps = number(list, "overlaps") != 0;
  reduction.placements = count(list, "placements");
  reduction.shared_spacings = count(list, "shared_spacings");
  return reduction;
}

// An empty list is the standard exponential. `list` must outlive the result.
inline AgeSource read_ages(const Rcpp::List& list) {
  AgeSource source;
  if (list.containsElementNamed("drawn")) source.drawn = REAL(list["drawn"]);
  if (list.containsElementNamed("fixed")) source.fixed = number(list, "fixed");
  if (list.containsElementNamed("coefficients")) {
    source.law = {number(list, "start"), number(list, "pieces_per_unit"),
                  numbers(list, "coefficients")};
  }
  return source;
}

}  // namespace agetest

#endif
