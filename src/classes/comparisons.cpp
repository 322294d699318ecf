#include "classes/comparisons.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

namespace agetest {
namespace {

// Writes one comparison's value in each draw.
void compare(const Comparisons& all, std::size_t which,
             std::vector<double>& gaps) {
  const auto draws_in = [&](int column) {
    return &all.values[static_cast<std::size_t>(column - 1) * (all.draws + 1) +
                       1];
  };
  const double* later = draws_in(all.later[which]);
  gaps.assign(later, later + all.draws);
  if (all.earlier[which] == 0) return;
  std::transform(gaps.begin(), gaps.end(), draws_in(all.earlier[which]),
                 gaps.begin(), std::minus<>());
}

// The band of Besag, Green, Higdon and Mengersen (1995) leaves out the same
// number of draws at both ends of every comparison. Returns the greatest number
// with which at most `outside` draws leave the band anywhere.
std::size_t draws_trimmed(const Comparisons& all, std::size_t outside) {
  std::size_t trimmed = outside / 2;
  // For each draw, the fewest draws that lie beyond it in any comparison.
  std::vector<std::size_t> depths(all.draws, trimmed);
  std::vector<double> gaps;
  std::vector<std::pair<double, std::size_t>> ranked(all.draws);
  const auto deepen = [&](auto order) {
    const auto end = ranked.begin() + static_cast<std::ptrdiff_t>(trimmed);
    std::partial_sort(ranked.begin(), end, ranked.end(), order);
    for (std::size_t rank = 0; rank < trimmed; ++rank) {
      std::size_t& depth = depths[ranked[rank].second];
      depth = std::min(depth, rank);
    }
  };
  const auto leave_band = [&] {
    return static_cast<std::size_t>(
        std::count_if(depths.begin(), depths.end(),
                      [&](std::size_t depth) { return depth < trimmed; }));
  };
  for (std::size_t i = 0; i < all.later.size() && trimmed > 0; ++i) {
    compare(all, i, gaps);
    for (std::size_t d = 0; d < all.draws; ++d) ranked[d] = {gaps[d], d};
    deepen(std::less<>());
    deepen(std::greater<>());
    while (leave_band() > outside) --trimmed;
  }
  return trimmed;
}

}  // namespace

std::vector<double> established_signs(const Comparisons& comparisons,
                                      const std::vector<double>& margins,
                                      double level) {
  const std::size_t count = comparisons.later.size();
  const auto outside = static_cast<std::size_t>(
      (1 - level) * static_cast<double>(comparisons.draws) + 1e-6);
  std::vector<double> signs(count);
  std::vector<std::size_t> against(count);
  std::vector<double> gaps;
  bool needs_band = false;
  for (std::size_t i = 0; i < count; ++i) {
    compare(comparisons, i, gaps);
    std::size_t above = 0;
    std::size_t below = 0;
    for (const double gap : gaps) {
      above += gap > margins[i] ? 1 : 0;
      below += gap < -margins[i] ? 1 : 0;
    }
    signs[i] = above > below ? 1 : -1;
    against[i] = comparisons.draws - std::max(above, below);
    needs_band |= against[i] > 0 && against[i] <= outside / 2;
  }
  const std::size_t trimmed =
      needs_band ? draws_trimmed(comparisons, outside) : 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (against[i] > trimmed) signs[i] = 0;
  }
  return signs;
}

Departures departures_of(const Comparisons& comparisons, double tolerance) {
  // Where a draw's first move one way ends, and where its last one starts.
  struct Moves {
    int first_end = std::numeric_limits<int>::max();
    int last_start = 0;
  };
  std::vector<Moves> rises(comparisons.draws);
  std::vector<Moves> falls(comparisons.draws);
  std::vector<double> gaps;
  for (std::size_t i = 0; i < comparisons.later.size(); ++i) {
    compare(comparisons, i, gaps);
    const int end = comparisons.later[i];
    const int start = comparisons.earlier[i] > 0 ? comparisons.earlier[i] : end;
    for (std::size_t d = 0; d < gaps.size(); ++d) {
      if (gaps[d] <= tolerance && gaps[d] >= -tolerance) continue;
      Moves& moves = gaps[d] > 0 ? rises[d] : falls[d];
      moves = {std::min(moves.first_end, end),
               std::max(moves.last_start, start)};
    }
  }
  Departures shares;
  const double share = 1 / static_cast<double>(comparisons.draws);
  for (std::size_t d = 0; d < comparisons.draws; ++d) {
    if (falls[d].last_start > 0) shares.fall += share;
    if (rises[d].last_start > 0) shares.rise += share;
    if (rises[d].first_end <= falls[d].last_start)
      shares.rise_then_fall += share;
    if (falls[d].first_end <= rises[d].last_start)
      shares.fall_then_rise += share;
  }
  return shares;
}

}  // namespace agetest
