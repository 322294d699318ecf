#include "life/jump_sites.h"

#include <algorithm>
#include <cmath>

#include "life/density.h"

namespace agetest {
namespace {

// The odds beforehand that the hazard jumps anywhere.
constexpr double kJumpOdds = 0.25;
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

JumpSites::JumpSites(const Numbers& knots)
    : knots_(knots),
      parts_(knots.size() - 1, 1),
      first_sites_(static_cast<double>(knots.size()) - 3) {}

double JumpSites::log_odds(std::size_t site) const {
  return std::log(kJumpOdds / first_sites_ / parts_[site]);
}

std::vector<std::size_t> JumpSites::promising(const Components& smooth,
                                              double least) const {
  std::vector<std::size_t> sites;
  double total = 0;
  for (const Component& own : smooth) {
    std::size_t best_site = 0;
    double best = -kNoHope;
    for (std::size_t site = 1; has(site); ++site) {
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
  return parts_[site] < kCellsPerSegment;
}

// Wider neighbours are halved too, since the jump may lie just inside one.
std::size_t JumpSites::split(std::size_t site) {
  const int parts = parts_[site];
  if (has(site + 1) && parts_[site + 1] <= parts) halve(site + 1);
  halve(site);
  if (!has(site - 1) || parts_[site - 1] > parts) return site;
  halve(site - 1);
  return site + 1;
}

void JumpSites::halve(std::size_t site) {
  const auto next = static_cast<std::ptrdiff_t>(site) + 1;
  knots_.insert(knots_.begin() + next, (knots_[site] + knots_[site + 1]) / 2);
  const int parts = parts_[site] *= 2;
  parts_.insert(parts_.begin() + next, parts);
}

}  // namespace agetest
