// Where the hazard may jump. A jump is a segment of the spline that can be as
// steep as it likes. Such a *site* is halved until it is narrower than what the
// data can tell.
#ifndef AGETEST_LIFE_JUMP_SITES_H
#define AGETEST_LIFE_JUMP_SITES_H

#include <cstddef>
#include <vector>

#include "life/model.h"

namespace agetest {

class JumpSites {
 public:
  // The rows must be in standard order.
  JumpSites(const Numbers& knots, const Rows& rows);

  const Numbers& knots() const { return knots_; }

  // The outer segments go on beyond the data, and so are no sites.
  bool has(std::size_t site) const {
    return site > 0 && site + 2 < knots_.size() &&
           width(site) >= segments_[site].narrowest;
  }

  // Beforehand, of a jump there against no jump at all.
  double log_odds(std::size_t site) const;

  // The sites that fits without a jump point to. There are none unless a jump
  // may reach the log weight `least`.
  std::vector<std::size_t> promising(const Components& smooth,
                                     double least) const;

  bool can_split(std::size_t site) const;
  // Returns the site of the first half.
  std::size_t split(std::size_t site);

 private:
  struct Segment {
    // How many like it would make up the one that it came from.
    int parts = 1;
    // Tied ages were rounded, and would put a jump just before a tie. So a site
    // is at least as wide as the gaps before its tied ages.
    double narrowest = 0;
  };

  double width(std::size_t site) const {
    return knots_[site + 1] - knots_[site];
  }
  void halve(std::size_t site);

  Numbers knots_;
  std::vector<Segment> segments_;
  double first_sites_;
};

}  // namespace agetest

#endif
