#include "observations/merge.h"

#include <cmath>
#include <cstdint>
#include <unordered_map>

namespace agetest {

std::vector<double> split_evenly(const std::vector<double>& knots,
                                 std::size_t parts) {
  std::vector<double> edges;
  for (std::size_t k = 0; k + 1 < knots.size(); ++k) {
    const double width = (knots[k + 1] - knots[k]) / static_cast<double>(parts);
    for (std::size_t i = 0; i < parts; ++i) {
      edges.push_back(knots[k] + static_cast<double>(i) * width);
    }
  }
  edges.push_back(knots.back());
  return edges;
}

Rows merge_rows(const Rows& rows, const std::vector<double>& edges,
                const Cancellation& cancellation) {
  // Beside the true cells there is one for age 0, one for infinity, and one for
  // an upper bound that equals the lower.
  const std::uint64_t cells = edges.size() + 2;
  CellFinder entries(edges);
  CellFinder lowers(edges);
  CellFinder uppers(edges);
  const auto locate = [&](double& age, CellFinder& finder) -> std::uint64_t {
    if (age == kInfinity) return cells - 1;
    const bool is_zero = age == 0;
    age = is_zero ? -kInfinity : std::log(age);
    return is_zero ? 0 : finder.cell_of(age);
  };
  std::unordered_map<std::uint64_t, std::size_t> places;
  Rows merged;
  for (Row row : rows) {
    cancellation.check();
    const bool is_exact = row.is_exact();
    std::uint64_t key = row.pattern * cells + locate(row.entry, entries);
    key = key * cells + locate(row.lower, lowers);
    key = key * cells + (is_exact ? cells - 2 : locate(row.upper, uppers));
    if (is_exact) row.upper = row.lower;
    const auto [place, is_new] = places.try_emplace(key, merged.size());
    if (is_new) {
      merged.push_back(row);
      continue;
    }
    Row& mean = merged[place->second];
    mean.count += row.count;
    for (double Row::*age : {&Row::entry, &Row::lower, &Row::upper}) {
      if (row.*age == mean.*age) continue;
      mean.*age += (row.*age - mean.*age) * row.count / mean.count;
    }
  }
  for (Row& row : merged) {
    for (double* age : {&row.entry, &row.lower, &row.upper}) {
      *age = std::exp(*age);
    }
  }
  return merged;
}

}  // namespace agetest
