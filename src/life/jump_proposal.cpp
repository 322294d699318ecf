#include "life/jump_proposal.h"

#include <algorithm>
#include <cmath>

namespace agetest {

JumpProposal::JumpProposal(const Model& model, const Density& density,
                           const Root& root, std::size_t roughness) {
  const Numbers& knots = model.layout.knots;
  const Numbers& precisions = density.prior().precisions(roughness);
  const std::size_t size = model.approximation.mode.size();
  Features features;
  Numbers explained(size);
  for (std::size_t k = 0; k + 1 < knots.size(); ++k) {
    features.jumps[0] = {(knots[k] + knots[k + 1]) / 2, 1};
    density.change_jumps(features);
    const Numbers& jump = features.jumps_as_spline;
    Numbers pull(size);
    Partials& entries = pulls_.emplace_back();
    for (std::size_t i = 0; i < jump.size(); ++i) {
      pull[i] = precisions[i] * jump[i];
      if (pull[i] != 0) entries.push_back({i, pull[i]});
    }
    root.transposed_product(pull, explained);
    const double information = dot(pull.data(), jump.data(), jump.size()) -
                               dot(explained.data(), explained.data(), size);
    variances_.push_back(
        1 / (std::max(information, 0.0) + 1 / SplinePrior::jump_variance()));
  }
  means_ = chances_ = variances_;
}

void JumpProposal::aim(const SplinePrior& prior, const Numbers& centre) {
  double odds = 0;
  double total = 0;
  for (std::size_t k = 0; k < pulls_.size(); ++k) {
    double score = 0;
    for (const Partial& pull : pulls_[k]) {
      score +=
          pull.value * (centre[pull.parameter] - prior.mean(pull.parameter));
    }
    means_[k] = score * variances_[k];
    // The fourth power of this is the Bayes factor while that is small, and
    // grows more slowly, so that no approximation can rule a segment out.
    const double gain = 1 + score * means_[k] / 8;
    chances_[k] = prior.jump_odds(k) * std::sqrt(variances_[k]) * gain * gain *
                  gain * gain;
    odds += prior.jump_odds(k);
    total += chances_[k];
  }
  for (std::size_t k = 0; k < pulls_.size(); ++k) {
    chances_[k] = 0.8 * chances_[k] / total + 0.2 * prior.jump_odds(k) / odds;
  }
}

// Sizes are proposed with twice their variance.
Jump JumpProposal::draw(const Numbers& knots, Deviates& deviates) const {
  double left = deviates.uniform();
  std::size_t k = 0;
  for (; k + 1 < chances_.size(); ++k) {
    left -= chances_[k];
    if (left <= 0) break;
  }
  return {knots[k] + deviates.uniform() * (knots[k + 1] - knots[k]),
          means_[k] + std::sqrt(2 * variances_[k]) * deviates.normal()};
}

double JumpProposal::log_density(const Numbers& knots, const Jump& jump) const {
  const std::size_t k = segment_of(knots, jump.log_age);
  const double variance = 2 * variances_[k];
  return std::log(chances_[k] / std::sqrt(kFullTurn * variance)) -
         std::pow(jump.size - means_[k], 2) / variance / 2;
}

}  // namespace agetest
