#include "life/cure_path.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace agetest {
namespace {

// A step is halved if it changes the log area by more than this, or if going
// straight on misses the next mode by as much in log density.
constexpr double kMostChange = 1.5;
constexpr double kLongestStep = 0.5;
// The path ends so far below its top, or after so many tries.
constexpr double kNegligible = 10;
constexpr int kMostTries = 200;

std::optional<Normal> try_fit(Density& density, const Numbers& start,
                              const Cancellation& cancellation) {
  try {
    return approximate(density, {}, start, cancellation);
  } catch (const NoFit&) {
    return std::nullopt;
  }
}

// Goes on from the last of `path`, with a first `step` in the log share.
void extend(std::vector<Normal>& path, double step, Density& density,
            const Cancellation& cancellation) {
  double top = -kInfinity;
  for (const Normal& own : path) top = std::max(top, own.log_area);
  Numbers direction(path.back().mode.size());
  for (int attempt = 0; attempt < kMostTries; ++attempt) {
    const Normal& last = path.back();
    step = std::min(step, -last.mode[kCure]);
    if (step == 0 || last.log_area < top - kNegligible) return;
    Numbers start = last.mode;
    add_multiple(step, direction.data(), start.size(), start.data());
    start[kCure] = last.mode[kCure] + step;
    const std::optional<Normal> next = try_fit(density, start, cancellation);
    const double change =
        next ? std::max(std::abs(next->log_area - last.log_area),
                        density.posterior(next->mode, {}) -
                            density.posterior(start, {}))
             : 2 * kMostChange;
    if (!next || !(change < kMostChange)) {
      step /= 2;
      continue;
    }
    for (std::size_t k = 0; k < start.size(); ++k) {
      direction[k] = (next->mode[k] - last.mode[k]) / step;
    }
    path.push_back(*next);
    top = std::max(top, next->log_area);
    if (change < kMostChange / 4) {
      step = std::clamp(2 * step, -kLongestStep, kLongestStep);
    }
  }
}

}  // namespace

std::vector<Normal> follow_cure(const Model& model, Density& density,
                                const Cancellation& cancellation) {
  const double step = kLongestStep / std::sqrt(model.support.failures);
  std::vector<Normal> path{
      approximate(density, {}, model.approximation.mode, cancellation)};
  extend(path, -step, density, cancellation);
  std::reverse(path.begin(), path.end());
  extend(path, step, density, cancellation);
  if (path.size() < 2) throw NoFit{"no_convergence"};
  return path;
}

}  // namespace agetest
