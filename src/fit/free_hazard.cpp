#include "fit/free_hazard.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace agetest {
namespace {

// The steps need only be right within each piece, which few passes achieve.
constexpr int kSharingPasses = 6;
constexpr int kMostRounds = 8;
// A round that adds less to the log likelihood is the last.
constexpr double kSettled = 0.02;

std::size_t whole(double place) { return static_cast<std::size_t>(place); }

// The ends of the steps, from 0.
std::vector<double> failure_bounds(const Rows& rows) {
  std::vector<double> ends{0};
  std::vector<double> uppers;
  for (const Row& row : rows) {
    if (row.failed() && row.lower > ends.back()) ends.push_back(row.lower);
    if (row.is_interval()) uppers.push_back(row.upper);
  }
  std::sort(uppers.begin(), uppers.end());
  const auto added = ends.insert(ends.end(), uppers.begin(), uppers.end());
  std::inplace_merge(ends.begin(), added, ends.end());
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return ends;
}

// Turns ages into places. A step that ends in exact failures has all its hazard
// at that end, and any other has it evenly spread.
Rows place_rows(Rows rows, const std::vector<double>& ends) {
  std::vector<double> exact(ends.size() + 1);
  std::size_t next = 0;
  for (const Row& row : rows) {
    while (next < ends.size() && ends[next] < row.lower) ++next;
    if (row.is_exact()) exact[next] += row.count;
  }
  const auto place_before = [&](std::size_t end, double age) {
    const auto start = static_cast<double>(end - 1);
    if (end == ends.size() || exact[end] > 0) return start;
    return start + (age - ends[end - 1]) / (ends[end] - ends[end - 1]);
  };
  const auto place = [&](double age) {
    if (age == 0 || age == kInfinity) return age;
    const auto end = std::upper_bound(ends.begin(), ends.end(), age);
    return place_before(static_cast<std::size_t>(end - ends.begin()), age);
  };
  next = 1;
  for (Row& row : rows) {
    while (next < ends.size() && ends[next] <= row.lower) ++next;
    const bool is_exact = row.is_exact();
    row.lower = place_before(next, row.lower);
    row.upper = is_exact ? row.lower : place(row.upper);
    // Tied failures came in an unknown order within their step. Taken as
    // simultaneous, they would pull a hazard ratio towards 1 as they thicken.
    if (is_exact && exact[next - 1] > 1 && next > 1) row.lower -= 1;
    row.entry = std::min(place(row.entry), row.lower);
  }
  return rows;
}

// By step, the sum of the factors of the units that were watched through it.
std::vector<double> exposures(const Rows& rows, std::size_t steps,
                              const std::vector<double>& factors) {
  std::vector<double> sums(steps + 1);
  const auto add_until = [&sums](double place, double weight) {
    const std::size_t step = whole(place);
    const double part = place - static_cast<double>(step);
    if (step > 0) sums[step - 1] += weight * (1 - part);
    sums[step] += weight * part;
  };
  for (const Row& row : rows) {
    const double weight = row.count * factors[row.pattern];
    add_until(row.failed() ? row.upper : row.lower, weight);
    if (row.entry > 0) add_until(row.entry, -weight);
  }
  std::partial_sum(sums.rbegin(), sums.rend(), sums.rbegin());
  return sums;
}

}  // namespace

FreeHazard::FreeHazard(const Rows& rows, const Covariates& covariates,
                       std::size_t pieces)
    : CellHazard(covariates) {
  const std::vector<double> ends = failure_bounds(rows);
  rows_ = place_rows(rows, ends);
  const std::size_t steps = std::max<std::size_t>(ends.size() - 1, 1);
  hazards_.assign(steps, 1 / static_cast<double>(steps));
  share_out(std::vector<double>(covariates.patterns, 1));
  cut_pieces(pieces);
  lay_out();
  const auto integral = [](double h) { return h > 0 ? h * std::log(h) : 0; };
  double before = 0;
  for (const double total : totals_) {
    pooled_ages_.push_back((integral(before + total) - integral(before)) /
                           total);
    before += total;
  }
}

// Sets each step's hazard to its failures over its exposure. A failure within
// an interval stands for a Poisson count of at least 1, which the steps there
// share in proportion to their hazards.
void FreeHazard::share_out(const std::vector<double>& factors) {
  const std::size_t steps = hazards_.size();
  const std::vector<double> exposure = exposures(rows_, steps, factors);
  std::vector<double> cumulative(steps + 1);
  std::vector<double> changes;
  bool has_intervals = true;
  for (int pass = 0; pass < kSharingPasses && has_intervals; ++pass) {
    std::partial_sum(hazards_.begin(), hazards_.end(), cumulative.begin() + 1);
    changes.assign(steps + 1, 0);
    failures_.assign(steps, 0);
    has_intervals = false;
    for (const Row& row : rows_) {
      if (!row.failed() || row.upper == 0) continue;
      const std::size_t to = whole(row.upper);
      if (row.is_exact()) {
        failures_[to - 1] += row.count;
        continue;
      }
      has_intervals = true;
      const std::size_t from = whole(row.lower);
      const double factor = factors[row.pattern];
      const double hazard =
          std::max(cumulative[to] - cumulative[from], hazards_[from]);
      const double rate = row.count * factor / -std::expm1(-factor * hazard);
      if (to == from + 1) {
        failures_[from] += rate * hazards_[from];
      } else {
        changes[from] += rate;
        changes[to] -= rate;
      }
    }
    double rate = 0;
    for (std::size_t i = 0; i < steps; ++i) {
      rate += changes[i];
      failures_[i] += std::max(rate, 0.0) * hazards_[i];
      hazards_[i] = exposure[i] > 0 ? failures_[i] / exposure[i] : 0;
    }
  }
}

// The pieces share the failures about equally, and each has some.
void FreeHazard::cut_pieces(std::size_t pieces) {
  const double share =
      std::accumulate(failures_.begin(), failures_.end(), 0.0) /
      static_cast<double>(pieces);
  double so_far = 0;
  double last = -1;
  std::size_t count = 0;
  for (const double failures : failures_) {
    const double slot = std::floor((so_far + failures / 2) / share);
    if (failures > 1e-3 * std::min(share, 1.0) && slot > last) {
      ++count;
      last = slot;
    }
    pieces_.push_back(std::max<std::size_t>(count, 1) - 1);
    so_far += failures;
  }
}

Position FreeHazard::locate(double place) const {
  if (place == 0) return {0, 0};
  const std::size_t step = whole(std::ceil(place)) - 1;
  const std::size_t piece = pieces_[step];
  const double within = before_in_piece_[step] +
                        (place - static_cast<double>(step)) * hazards_[step];
  return {piece, within > 0 ? within / totals_[piece] : 0};
}

void FreeHazard::lay_out() {
  totals_.assign(pieces_.back() + 1, 0);
  before_in_piece_.clear();
  for (std::size_t step = 0; step < hazards_.size(); ++step) {
    before_in_piece_.push_back(totals_[pieces_[step]]);
    totals_[pieces_[step]] += hazards_[step];
  }
  start(totals_.size(), totals_.size());
  for (std::size_t i = 0; i < cells_.size(); ++i) cells_[i].parameter = i;
  for (const Row& row : rows_) {
    const Position lower = locate(row.lower);
    add_row(row, locate(row.entry), lower,
            row.is_interval() ? locate(row.upper) : lower);
  }
}

bool FreeHazard::fill_cells(const double* parameters) {
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    cells_[i].hazard = totals_[i] * std::exp(parameters[i]);
  }
  return true;
}

std::vector<double> FreeHazard::fit(double held,
                                    const Cancellation& cancellation) {
  Newton newton(cancellation);
  std::vector<double> point(totals_.size() + effects().terms());
  const bool holds = !std::isnan(held);
  if (holds) point.back() = held;
  std::vector<double> factors;
  for (int round = 1;; ++round) {
    const double first = log_likelihood(*this, point);
    const bool converged = newton.maximise(
        [this, holds](const std::vector<double>& trial,
                      Derivatives& derivatives) {
          log_likelihood(*this, trial, &derivatives);
          if (holds) derivatives.hold(trial.size() - 1);
        },
        point);
    if (!converged) return {};
    if (round == kMostRounds || newton.derivatives().value - first < kSettled) {
      return point;
    }
    for (std::size_t step = 0; step < hazards_.size(); ++step) {
      hazards_[step] *= std::exp(point[pieces_[step]]);
    }
    std::fill_n(point.begin(), totals_.size(), 0);
    effects().factors(point, factors);
    share_out(factors);
    lay_out();
  }
}

}  // namespace agetest
