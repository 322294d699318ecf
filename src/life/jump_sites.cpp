#include "life/jump_sites.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "life/density.h"

namespace agetest {
namespace {

// The odds beforehand that the hazard jumps anywhere.
constexpr double kJumpOdds = 0.5;
// A site this far short of the least log weight is not worth a fit.
constexpr double kNoHope = 4;

// The log Bayes factor for a jump, from a normal fit without one. A jump widens
// only the prior of the difference between two neighbouring bends.
double log_gain(const Component& smooth, const Numbers& knots,
                std::size_t site) {
  const std::size_t size = smooth.mode.size();
  const std::size_t k = site + 1;
  const auto covariance = [&](std::size_t i, std::size_t j) {
    return smooth.covariance[i * size + j];
  };
  const double mean = smooth.mode[k] - smooth.mode[k + 1];
  const double variance =
      covariance(k, k) + covariance(k + 1, k + 1) - 2 * covariance(k, k + 1);
  const double narrow = 2 * smooth.bends.size * smooth.bends.size;
  const double wide = narrow + jump_variance(knots, site);
  const double eased = 1 / narrow - 1 / wide;
  const double left = std::max(1 - eased * variance, narrow / wide);
  return (eased * mean * mean / left - std::log(left * wide / narrow)) / 2;
}

}  // namespace

JumpSites::JumpSites(const Numbers& knots, const Rows& rows)
    : knots_(knots),
      segments_(knots.size() - 1),
      first_sites_(static_cast<double>(knots.size()) - 3) {
  double before = 0;
  double age = 0;
  for (const Row& row : rows) {
    if (!row.is_exact()) continue;
    const bool is_tied = row.count > 1 || row.lower == age;
    if (row.lower > age) before = std::exchange(age, row.lower);
    if (!is_tied || before == 0) continue;
    const double from = std::log(before);
    const double to = std::log(age);
    const std::size_t last = segment_of(knots, to);
    for (std::size_t k = segment_of(knots, from); k <= last; ++k) {
      segments_[k].narrowest = std::max(segments_[k].narrowest, to - from);
    }
  }
}

double JumpSites::log_odds(std::size_t site) const {
  return std::log(kJumpOdds / first_sites_ / segments_[site].parts);
}

std::vector<std::size_t> JumpSites::promising(const Components& smooth,
                                              double least) const {
  std::vector<std::size_t> sites;
  double total = 0;
  for (const Component& own : smooth) {
    std::size_t best_site = 0;
    double best = -kNoHope;
    for (std::size_t site = 1; site < segments_.size(); ++site) {
      if (!has(site)) continue;
      const double weight =
          own.weight + log_odds(site) + log_gain(own, knots_, site) - least;
      total += std::exp(weight);
      if (weight > best) {
        best = weight;
        best_site = site;
      }
    }
    if (best_site > 0) sites.push_back(best_site);
  }
  if (total < 1) sites.clear();
  return sites;
}

// Large samples are merged in cells, and so cannot tell less than a cell.
bool JumpSites::can_split(std::size_t site) const {
  return has(site) && segments_[site].parts < kCellsPerSegment &&
         width(site) > 2 * segments_[site].narrowest;
}

// Wider neighbours are halved too, since the jump may lie just inside one.
std::size_t JumpSites::split(std::size_t site) {
  const int parts = segments_[site].parts;
  const auto is_wide = [&](std::size_t other) {
    return can_split(other) && segments_[other].parts <= parts;
  };
  if (is_wide(site + 1)) halve(site + 1);
  halve(site);
  if (!is_wide(site - 1)) return site;
  halve(site - 1);
  return site + 1;
}

void JumpSites::halve(std::size_t site) {
  const auto next = static_cast<std::ptrdiff_t>(site) + 1;
  knots_.insert(knots_.begin() + next, (knots_[site] + knots_[site + 1]) / 2);
  segments_[site].parts *= 2;
  const Segment half = segments_[site];
  segments_.insert(segments_.begin() + next, half);
}

}  // namespace agetest
