// Where a spline might have a further jump, and how large, by a normal
// approximation to its posterior. It only proposes: the chain decides.
#ifndef AGETEST_LIFE_JUMP_PROPOSAL_H
#define AGETEST_LIFE_JUMP_PROPOSAL_H

#include <cstddef>
#include <vector>

#include "life/laplace.h"

namespace agetest {

class JumpProposal {
 public:
  // `root` is that of the approximation's covariance, at this `roughness`.
  JumpProposal(const Model& model, const Density& density, const Root& root,
               std::size_t roughness);

  // Takes the mode of the parameters without the further jump. Call it first.
  void aim(const SplinePrior& prior, const Numbers& centre);

  Jump draw(const Numbers& knots, Deviates& deviates) const;
  // The log chance of the jump's segment, times the density of its size.
  double log_density(const Numbers& knots, const Jump& jump) const;

 private:
  // All are by segment. For a jump of size 1: the prior's precisions times its
  // parameters, and the variance of its size given the data.
  std::vector<Partials> pulls_;
  Numbers variances_;
  Numbers means_;
  Numbers chances_;
};

}  // namespace agetest

#endif
