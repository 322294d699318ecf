#include "life/ridge.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace agetest {
namespace {

// A step is halved if it changes the log area by more than this, or if going
// straight on misses the next mode by as much in log density.
constexpr double kMostChange = 1.5;
constexpr double kFirstStep = 0.05;
constexpr double kLongestStep = 0.5;
// The path ends so far below its top, or after so many tries.
constexpr double kNegligible = 10;
constexpr int kMostTries = 200;

Numbers as_point(Numbers place, const Density& density) {
  if (density.held() == kSlope) place[kSlope] = std::exp(place[kSlope]);
  return place;
}

std::optional<Normal> try_fit(Density& density, const Numbers& start,
                              const Cancellation& cancellation) {
  try {
    Normal normal =
        approximate(density, {}, as_point(start, density), cancellation);
    if (density.held() == kSlope) {
      normal.mode[kSlope] = start[kSlope];
      normal.log_area += start[kSlope];
    }
    return normal;
  } catch (const NoFit&) {
    return std::nullopt;
  }
}

// Goes on from the last of `path`, with a first `step` in the held parameter.
void extend(std::vector<Normal>& path, double step, Density& density,
            const Cancellation& cancellation) {
  const std::size_t held = density.held();
  const auto height = [&](const Numbers& place) {
    return density.posterior(as_point(place, density), {});
  };
  double top = -kInfinity;
  for (const Normal& own : path) top = std::max(top, own.log_area);
  Numbers direction(path.back().mode.size());
  for (int attempt = 0; attempt < kMostTries; ++attempt) {
    const Normal& last = path.back();
    if (held == kCure) step = std::min(step, -last.mode[held]);
    if (step == 0 || last.log_area < top - kNegligible) return;
    Numbers start = last.mode;
    add_multiple(step, direction.data(), start.size(), start.data());
    start[held] = last.mode[held] + step;
    const std::optional<Normal> next = try_fit(density, start, cancellation);
    const double change =
        next ? std::max(std::abs(next->log_area - last.log_area),
                        height(next->mode) - height(start))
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

std::vector<Normal> follow_ridge(const Model& model, Density& density,
                                 const Cancellation& cancellation) {
  Numbers start = model.approximation.mode;
  if (density.held() == kSlope) start[kSlope] = std::log(start[kSlope]);
  const std::optional<Normal> first = try_fit(density, start, cancellation);
  if (!first) throw NoFit{"no_convergence"};
  std::vector<Normal> path{*first};
  extend(path, -kFirstStep, density, cancellation);
  std::reverse(path.begin(), path.end());
  extend(path, kFirstStep, density, cancellation);
  if (path.size() < 2) throw NoFit{"no_convergence"};
  return path;
}

}  // namespace agetest
