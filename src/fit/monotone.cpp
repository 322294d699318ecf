#include "fit/monotone.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "fit/bounded_step.h"

namespace agetest {

void MonotoneFitter::Quadratic::reset(std::size_t size) {
  value = 0;
  gradient.assign(size, 0);
  information.assign(size * size, 0);
}

MonotoneFitter::MonotoneFitter(const Rows& rows, const Covariates& covariates,
                               const std::vector<double>& breaks,
                               const Cancellation& cancellation)
    : covariates_(covariates),
      cancellation_(cancellation),
      pieces_(breaks.size() + 1),
      edges_(breaks),
      survived_(covariates.patterns * pieces_),
      factors_(covariates.patterns),
      times_(pieces_) {
  edges_.insert(edges_.begin(), 0);
  edges_.push_back(kInfinity);
  double failures = 0;
  double exposure = 0;
  for (const Row& row : rows) {
    const PieceRange lived = pieces_between(row.entry, row.lower);
    for (std::size_t piece = lived.first; piece < lived.last; ++piece) {
      survived_[row.pattern * pieces_ + piece] +=
          row.count * time_in(piece, row.entry, row.lower);
    }
    exposure += row.count * (row.lower - row.entry);
    if (!row.failed()) continue;
    failures_.push_back({&row, pieces_between(row.lower, row.upper)});
    failures += row.count;
    exposure += row.count * (row.upper - row.lower) / 2;
  }
  crude_rate_ = failures / exposure;
}

// For a single age, the piece that holds it.
PieceRange MonotoneFitter::pieces_between(double from, double to) const {
  const auto first = edges_.begin() + 1;
  const auto start = std::upper_bound(first, edges_.end(), from) - first;
  const auto end = std::lower_bound(first, edges_.end(), to) - first;
  return {static_cast<std::size_t>(std::min(start, end)),
          static_cast<std::size_t>(end + 1)};
}

double MonotoneFitter::time_in(std::size_t piece, double from,
                               double to) const {
  return std::min(to, edges_[piece + 1]) - std::max(from, edges_[piece]);
}

// Adds a `function` of the hazard that a unit of this pattern meets, in these
// `times` on each piece. It fills only the lower triangle.
template <class Function>
void MonotoneFitter::add(std::size_t pattern, PieceRange range,
                         const double* times, Function function) {
  const double factor = factors_[pattern];
  double hazard = 0;
  for (std::size_t i = range.first; i < range.last; ++i) {
    hazard += factor * rates_[i] * times[i];
  }
  const Term term = function(hazard);
  by_piece_.value += term.value;
  for (std::size_t i = range.first; i < range.last; ++i) {
    by_piece_.gradient[i] += term.slope * factor * times[i];
    if (term.curvature == 0) continue;
    const double weight = term.curvature * factor * factor * times[i];
    double* row = &by_piece_.at(i, 0);
    for (std::size_t j = range.first; j <= i; ++j) row[j] -= weight * times[j];
  }
  const double mixed = term.curvature * hazard + term.slope;
  const double* z = covariates_.of(pattern);
  for (std::size_t i = 0; i < covariates_.terms; ++i) {
    by_piece_.gradient[pieces_ + i] += term.slope * hazard * z[i];
    double* row = &by_piece_.at(pieces_ + i, 0);
    for (std::size_t j = range.first; j < range.last; ++j) {
      row[j] -= mixed * z[i] * factor * times[j];
    }
    for (std::size_t j = 0; j <= i; ++j) {
      row[pieces_ + j] -= mixed * z[i] * hazard * z[j];
    }
  }
}

void MonotoneFitter::evaluate_pieces() {
  const std::size_t size = pieces_ + covariates_.terms;
  by_piece_.reset(size);
  for (std::size_t pattern = 0; pattern < covariates_.patterns; ++pattern) {
    add(pattern, {0, pieces_}, &survived_[pattern * pieces_],
        [](double hazard) {
          return Term{-hazard, -1, 0};
        });
  }
  for (const Failure& failure : failures_) {
    const Row& row = *failure.row;
    for (std::size_t i = failure.range.first; i < failure.range.last; ++i) {
      times_[i] = row.is_exact() ? 1 : time_in(i, row.lower, row.upper);
    }
    add(row.pattern, failure.range, times_.data(), [&row](double hazard) {
      const Term term = row.is_exact() ? Term{std::log(hazard), 1 / hazard,
                                              -1 / (hazard * hazard)}
                                       : failure_within(hazard);
      return Term{row.count * term.value, row.count * term.slope,
                  row.count * term.curvature};
    });
  }
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) by_piece_.at(j, i) = by_piece_.at(i, j);
  }
}

void MonotoneFitter::evaluate(const std::vector<PieceRange>& steps,
                              const std::vector<double>& point,
                              Quadratic& result) {
  cancellation_.check();
  rates_.assign(pieces_, 0);
  for (std::size_t k = 0; k < steps.size(); ++k) {
    for (std::size_t i = steps[k].first; i < steps[k].last; ++i) {
      rates_[i] += point[k];
    }
  }
  for (std::size_t pattern = 0; pattern < covariates_.patterns; ++pattern) {
    const double* z = covariates_.of(pattern);
    factors_[pattern] = std::exp(std::inner_product(
        z, z + covariates_.terms, point.data() + steps.size(), 0.0));
  }
  evaluate_pieces();

  // A step's derivatives are sums over its pieces.
  std::vector<PieceRange> ranges = steps;
  for (std::size_t i = pieces_; i < by_piece_.gradient.size(); ++i) {
    ranges.push_back({i, i + 1});
  }
  result.reset(ranges.size());
  result.value = by_piece_.value;
  std::vector<double> sums;
  for (std::size_t k = 0; k < ranges.size(); ++k) {
    sums.assign(by_piece_.gradient.size(), 0);
    for (std::size_t i = ranges[k].first; i < ranges[k].last; ++i) {
      result.gradient[k] += by_piece_.gradient[i];
      for (std::size_t j = 0; j < sums.size(); ++j) {
        sums[j] += by_piece_.at(i, j);
      }
    }
    for (std::size_t l = 0; l < ranges.size(); ++l) {
      result.at(k, l) = std::accumulate(sums.data() + ranges[l].first,
                                        sums.data() + ranges[l].last, 0.0);
    }
  }
}

double MonotoneFitter::maximise(const std::vector<PieceRange>& steps,
                                std::vector<double>& point) {
  Quadratic here;
  Quadratic there;
  std::vector<double> trial(point.size());
  evaluate(steps, point, here);
  for (int iteration = 0; iteration < 300; ++iteration) {
    const std::vector<double> step =
        bounded_step(point, steps.size(), here.gradient, here.information);
    if (step.empty()) break;
    const double promised = std::inner_product(step.begin(), step.end(),
                                               here.gradient.begin(), 0.0);
    if (promised < 1e-4 + 1e-13 * std::abs(here.value)) return here.value;
    there.value = -kInfinity;
    for (int halving = 0; halving < 60 && !(there.value > here.value);
         ++halving) {
      for (std::size_t i = 0; i < point.size(); ++i) {
        trial[i] = point[i] + std::ldexp(step[i], -halving);
        if (i < steps.size()) trial[i] = std::max(trial[i], 0.0);
      }
      evaluate(steps, trial, there);
    }
    if (!(there.value > here.value)) break;
    point.swap(trial);
    std::swap(here, there);
  }
  return std::numeric_limits<double>::quiet_NaN();
}

}  // namespace agetest
