#include "fit/block_scan.h"

#include <algorithm>
#include <cmath>

#include "fit/monotone.h"
#include "fit/piecewise.h"

namespace agetest {
namespace {

// Makes the `run` of pieces monotone, against the way of `sign`.
void hold_run(PieceRange run, int sign, std::vector<PieceRange>& steps) {
  for (std::size_t i = run.first; i < run.last; ++i) {
    steps[i] =
        sign > 0 ? PieceRange{run.first, i + 1} : PieceRange{i, run.last};
  }
}

}  // namespace

std::vector<BlockPair> scan_blocks(const Rows& rows,
                                   const Covariates& covariates,
                                   const std::vector<double>& breaks,
                                   const Cancellation& cancellation) {
  PiecewiseFitter fitter(covariates, cancellation);
  // Piece i starts at breaks[i - 1].
  const auto fit_merged = [&](const BlockPair& pair, Fit& fit) {
    cancellation.check();
    std::vector<double> kept;
    for (std::size_t i = 1; i <= breaks.size(); ++i) {
      if (i <= pair.first || i == pair.middle || i >= pair.last) {
        kept.push_back(breaks[i - 1]);
      }
    }
    fitter.fit(rows, kept, fit);
  };
  std::vector<BlockPair> pairs;
  Fit joint;
  Fit apart;
  for (std::size_t first = 0; first < breaks.size(); ++first) {
    for (std::size_t last = first + 2; last <= breaks.size() + 1; ++last) {
      fit_merged({first, first, last, 0}, joint);
      for (std::size_t middle = first + 1; middle < last; ++middle) {
        BlockPair pair{first, middle, last, 0};
        fit_merged(pair, apart);
        const double gain = apart.log_likelihood - joint.log_likelihood;
        if (joint.converged && gain > 0) {
          pair.score = std::copysign(
              std::sqrt(2 * gain), apart.point[first + 1] - apart.point[first]);
        }
        pairs.push_back(pair);
      }
    }
  }
  return pairs;
}

double turn_score(const Rows& rows, const Covariates& covariates,
                  const std::vector<double>& breaks, std::size_t first,
                  std::size_t middle, std::size_t last, int sign,
                  const Cancellation& cancellation) {
  MonotoneFitter fitter(rows, covariates, breaks, cancellation);
  std::vector<PieceRange> steps;
  for (std::size_t i = 0; i <= breaks.size(); ++i) steps.push_back({i, i + 1});
  hold_run({first, last}, sign, steps);
  // The first fit starts from a constant hazard.
  std::vector<double> point(steps.size() + covariates.terms);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const bool is_base = steps[i].first == first && steps[i].last == last;
    if (is_base || i < first || i >= last) point[i] = 1;
  }
  const double monotone = fitter.maximise(steps, point);

  // The second starts from the first: the steps that cross `middle` are cut
  // there, and the other run's base takes what they lose.
  const std::size_t base = sign > 0 ? middle - 1 : middle;
  for (std::size_t i = first; i < last; ++i) {
    if (steps[i].first < middle && steps[i].last > middle) {
      point[base] += point[i];
    }
  }
  hold_run({first, middle}, sign, steps);
  hold_run({middle, last}, sign, steps);
  const double gain = fitter.maximise(steps, point) - monotone;
  return gain > 0 ? std::sqrt(2 * gain) : 0;
}

}  // namespace agetest
