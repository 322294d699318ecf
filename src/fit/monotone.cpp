#include "fit/monotone.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "observations/rows.h"

namespace agetest {

RateHazard::RateHazard(const Rows& rows, const Covariates& covariates,
                       const std::vector<double>& breaks)
    : effects_(covariates), pieces_(breaks.size() + 1) {
  const Census census = take_census(rows);
  const double crude_rate = census.failures / census.time_at_risk;
  // For a single age, it has the piece that holds it.
  const auto exposure_of = [&](const Row& row, double from, double to) {
    const auto start = std::upper_bound(breaks.begin(), breaks.end(), from);
    const auto end = std::lower_bound(breaks.begin(), breaks.end(), to);
    const auto first = std::min(start, end);
    Exposure exposure{static_cast<std::size_t>(first - breaks.begin()),
                      {},
                      row.count,
                      row.pattern};
    for (auto edge = first; edge != end; from = *edge++) {
      exposure.times.push_back(crude_rate * (*edge - from));
    }
    exposure.times.push_back(crude_rate * (to - from));
    return exposure;
  };
  for (std::size_t pattern = 0; pattern < covariates.patterns; ++pattern) {
    survived.push_back({0, std::vector<double>(pieces_), 1, pattern});
  }
  for (const Row& row : rows) {
    const Exposure lived = exposure_of(row, row.entry, row.lower);
    for (std::size_t i = 0; i < lived.times.size(); ++i) {
      survived[row.pattern].times[lived.first_piece + i] +=
          row.count * lived.times[i];
    }
    if (!row.failed()) continue;
    (row.is_exact() ? exact_ : failed)
        .push_back(exposure_of(row, row.lower, row.upper));
  }
}

double RateHazard::move_to(const std::vector<double>& point,
                           Derivatives* derivatives) {
  rates_ = point.data();
  derivatives_ = derivatives;
  effects_.factors(point, factors_);
  by_pattern_.assign(factors_.size(), 0);
  double value = 0;
  for (const Exposure& failure : exact_) {
    const std::size_t piece = failure.first_piece;
    const double rate = rates_[piece];
    value += failure.count * std::log(rate * factors_[failure.pattern]);
    if (derivatives == nullptr) continue;
    derivatives->gradient[piece] += failure.count / rate;
    derivatives->at(piece, piece) -= failure.count / (rate * rate);
    const double* z = effects_.covariates().of(failure.pattern);
    for (std::size_t j = 0; j < effects_.terms(); ++j) {
      derivatives->gradient[pieces_ + j] += failure.count * z[j];
    }
  }
  return value;
}

RateHazard::Local RateHazard::at(const Exposure& exposure) const {
  return {exposure,
          factors_[exposure.pattern] *
              std::inner_product(exposure.times.begin(), exposure.times.end(),
                                 rates_ + exposure.first_piece, 0.0)};
}

void RateHazard::add(const Local& local, double weight) {
  const Exposure& own = local.exposure;
  by_pattern_[own.pattern] += weight * local.hazard;
  const double* z = effects_.covariates().of(own.pattern);
  for (std::size_t i = 0; i < own.times.size(); ++i) {
    const double slope = weight * factors_[own.pattern] * own.times[i];
    derivatives_->gradient[own.first_piece + i] += slope;
    for (std::size_t j = 0; j < effects_.terms(); ++j) {
      derivatives_->at(pieces_ + j, own.first_piece + i) += slope * z[j];
    }
  }
}

void RateHazard::gradient(const Local& local, Partials& partials) const {
  const Exposure& own = local.exposure;
  partials.clear();
  for (std::size_t i = 0; i < own.times.size(); ++i) {
    partials.push_back(
        {own.first_piece + i, factors_[own.pattern] * own.times[i]});
  }
  effects_.append(pieces_, own.pattern, local.hazard, partials);
}

void RateHazard::finish(Derivatives& derivatives) {
  effects_.add(by_pattern_, by_pattern_, derivatives);
}

// A step's derivatives are sums over its pieces.
void MonotoneFitter::evaluate(const std::vector<PieceRange>& steps,
                              const std::vector<double>& point,
                              Derivatives& derivatives) {
  std::vector<PieceRange> ranges = steps;
  for (std::size_t i = hazard_.pieces(); ranges.size() < point.size(); ++i) {
    ranges.push_back({i, i + 1});
  }
  std::vector<double> rates(hazard_.pieces() + point.size() - steps.size());
  for (std::size_t k = 0; k < ranges.size(); ++k) {
    for (std::size_t i = ranges[k].first; i < ranges[k].last; ++i) {
      rates[i] += point[k];
    }
  }
  derivatives.reset(ranges.size());
  derivatives.value = log_likelihood(hazard_, rates, &by_piece_);
  std::vector<double> sums;
  for (std::size_t k = 0; k < ranges.size(); ++k) {
    sums.assign(rates.size(), 0);
    for (std::size_t i = ranges[k].first; i < ranges[k].last; ++i) {
      derivatives.gradient[k] += by_piece_.gradient[i];
      for (std::size_t j = 0; j < sums.size(); ++j) {
        sums[j] += by_piece_.at(std::max(i, j), std::min(i, j));
      }
    }
    for (std::size_t l = 0; l <= k; ++l) {
      derivatives.at(k, l) = std::accumulate(sums.data() + ranges[l].first,
                                             sums.data() + ranges[l].last, 0.0);
    }
  }
}

double MonotoneFitter::maximise(const std::vector<PieceRange>& steps,
                                std::vector<double>& point) {
  // Overlapping intervals leave long flat ridges, and a score needs few digits.
  Newton newton(cancellation_, steps.size(), 5e-5);
  const bool has_converged = newton.maximise(
      [&](const std::vector<double>& at, Derivatives& derivatives) {
        evaluate(steps, at, derivatives);
      },
      point);
  return has_converged ? newton.derivatives().value
                       : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace agetest
