#include "fit/piecewise.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "observations/rows.h"

namespace agetest {

void PiecewiseHazard::prepare(const Rows& rows,
                              const std::vector<double>& breaks) {
  start(breaks.size() + 1, breaks.size() + 1);
  // The last piece has no end, so its parts count in units of age.
  widths_.assign(cells_.size(), 1);
  for (std::size_t i = 0; i < cells_.size(); ++i) cells_[i].parameter = i;
  std::adjacent_difference(breaks.begin(), breaks.end(), widths_.begin());
  const auto locate = [&](double age) {
    const auto piece = static_cast<std::size_t>(
        std::lower_bound(breaks.begin(), breaks.end(), age) - breaks.begin());
    const double within = age - (piece > 0 ? breaks[piece - 1] : 0);
    return Position{piece, within > 0 ? within / widths_[piece] : 0};
  };
  for (const Row& row : rows) {
    const Position lower = locate(row.lower);
    add_row(row, row.entry > 0 ? locate(row.entry) : Position{0, 0}, lower,
            row.is_interval() ? locate(row.upper) : lower);
  }
}

bool PiecewiseHazard::fill_cells(const double* parameters) {
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    cells_[i].hazard = widths_[i] * std::exp(parameters[i]);
  }
  return true;
}

void PiecewiseFitter::fit(const Rows& rows, const std::vector<double>& breaks,
                          Fit& fit) {
  hazard_.prepare(rows, breaks);
  const Effects& effects = hazard_.effects();
  const auto crude_rate = [&] {
    double exposure = 0;
    for (const Row& row : rows) {
      const double exit =
          row.failed() ? (row.lower + row.upper) / 2 : row.lower;
      exposure += row.count * fit.factors[row.pattern] * (exit - row.entry);
    }
    return count_failures(rows) / exposure;
  };
  fit.clock = Clock{};
  if (breaks.empty() && !start_.empty()) {
    fit.point = start_;
  } else {
    fit.factors.assign(effects.covariates().patterns, 1);
    fit.point.assign(breaks.size() + 1, std::log(crude_rate()));
    fit.point.resize(fit.point.size() + effects.terms(), 0);
  }
  fit.converged = newton_.maximise(
      [this](const std::vector<double>& point, Derivatives& derivatives) {
        log_likelihood(hazard_, point, &derivatives);
      },
      fit.point);
  fit.log_likelihood = newton_.derivatives().value;
  effects.factors(fit.point, fit.factors);
  fit.rate = breaks.empty() ? std::exp(fit.point[0]) : crude_rate();
}

void quantile_breaks(const Rows& rows, std::size_t pieces,
                     std::vector<double>& breaks) {
  std::vector<std::pair<double, double>> failures;
  for (const Row& row : rows) {
    if (row.failed()) failures.emplace_back(row.upper, row.count);
  }
  std::sort(failures.begin(), failures.end());
  const double share = count_failures(rows) / static_cast<double>(pieces);
  breaks.clear();
  double so_far = 0;
  double next = share;
  for (const auto& [age, count] : failures) {
    so_far += count;
    if (so_far < next * (1 - 1e-9) || age == failures.back().first) continue;
    if (breaks.empty() || age > breaks.back()) breaks.push_back(age);
    next = share * (std::floor(so_far / share + 1e-9) + 1);
  }
}

}  // namespace agetest
