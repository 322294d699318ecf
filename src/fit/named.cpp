#include "fit/named.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "observations/rows.h"

namespace agetest {

void LogStretches::read(const Rows& rows, double centre) {
  survived.clear();
  failed.clear();
  exact.clear();
  exact_count = 0;
  const auto place = [centre](double age) {
    return age > 0 ? std::log(age) - centre : -kInfinity;
  };
  for (const Row& row : rows) {
    const double lower = place(row.lower);
    if (row.lower > row.entry) {
      survived.push_back({place(row.entry), lower, row.count, row.pattern});
    }
    if (row.is_interval()) {
      failed.push_back({lower, place(row.upper), row.count, row.pattern});
    } else if (row.failed()) {
      exact.push_back({lower, lower, row.count, row.pattern});
      exact_count += row.count;
    }
  }
}

void NamedHazard::prepare(const Rows& rows, Family family, double centre) {
  law_ = &law_of(family);
  centre_ = centre;
  read(rows, centre);
}

std::vector<double> NamedHazard::starting_point(double slope) const {
  double oldest = -kInfinity;
  for (const auto& stretch : survived) oldest = std::max(oldest, stretch.to);
  const auto time_until = [&](double log_age) {
    return log_age == -kInfinity ? 0 : std::exp(slope * (log_age - oldest));
  };
  double failures = exact_count;
  double exposure = 0;
  for (const auto& stretch : survived) {
    exposure +=
        stretch.count * (time_until(stretch.to) - time_until(stretch.from));
  }
  // A last interval may be so wide that its end says nothing.
  for (const auto& stretch : failed) {
    failures += stretch.count;
    exposure += stretch.count / 2 *
                (time_until(std::min(stretch.to, oldest)) -
                 time_until(std::min(stretch.from, oldest)));
  }
  const double level = std::log(failures / exposure) - slope * oldest;
  const bool is_log_hazard = law_ == &law_of(Family::weibull);
  std::vector<double> point{
      is_log_hazard ? level : law_->index_at(std::exp(level)), slope};
  point.resize(2 + effects_.terms(), 0);
  return point;
}

double NamedHazard::move_to(const std::vector<double>& point,
                            Derivatives* derivatives) {
  const double slope = point[1];
  if (!(slope > 0)) return -kInfinity;
  shape_.slope = slope;
  effects_.predictors(point, levels_);
  for (double& level : levels_) level += point[0];
  if (derivatives != nullptr) {
    for (auto* sums : {&firsts_, &seconds_, &mixed_}) {
      sums->assign(levels_.size(), 0);
    }
    slope_first_ = exact_count / slope;
    slope_second_ = -slope_first_ / slope;
  }
  double value = exact_count * (std::log(slope) - centre_);
  for (const auto& failure : exact) {
    const Jet rate = evaluate(law_->log_rate, failure.to, failure.pattern);
    value += failure.count * (rate.term.value - failure.to);
    if (derivatives != nullptr) add_jet(rate, failure.pattern, failure.count);
  }
  return value;
}

void NamedHazard::gradient(const Local& local, Partials& partials) const {
  const double in_level = local.to.term.slope - local.from.term.slope;
  partials.assign(
      {{0, in_level}, {1, local.to.in_slope - local.from.in_slope}});
  effects_.append(2, local.stretch.pattern, in_level, partials);
}

void NamedHazard::finish(Derivatives& derivatives) {
  const auto sum = [](const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
  };
  derivatives.gradient[0] += sum(firsts_);
  derivatives.gradient[1] += slope_first_;
  derivatives.at(0, 0) += sum(seconds_);
  derivatives.at(1, 0) += sum(mixed_);
  derivatives.at(1, 1) += slope_second_;
  for (std::size_t term = 0; term < effects_.terms(); ++term) {
    derivatives.at(2 + term, 0) += effects_.total(term, seconds_);
    derivatives.at(2 + term, 1) += effects_.total(term, mixed_);
  }
  effects_.add(firsts_, seconds_, derivatives);
}

double central_log_age(const Rows& rows) {
  double sum = 0;
  for (const Row& row : rows) {
    if (!row.failed()) continue;
    sum += row.count * std::log(row.lower > 0 ? row.lower : row.upper);
  }
  return sum / count_failures(rows);
}

void NamedFitter::prepare(const Rows& rows, Family family) {
  family_ = family;
  centre_ = central_log_age(rows);
  hazard_.prepare(rows, family, centre_);
}

void NamedFitter::fit(double slope, bool holds_slope, Fit& fit) {
  fit.point = hazard_.starting_point(slope);
  const auto objective = [&](const std::vector<double>& point,
                             Derivatives& derivatives) {
    log_likelihood(hazard_, point, &derivatives);
    if (holds_slope) derivatives.hold(1);
  };
  fit.converged = newton_.maximise(objective, fit.point);
  fit.log_likelihood = newton_.derivatives().value;
  fit.clock = {family_, fit.point[0] - fit.point[1] * centre_, fit.point[1]};
  fit.rate = 1;
  if (family_ == Family::weibull) {
    hazard_.effects().factors(fit.point, fit.factors);
  } else {
    fit.factors.assign(hazard_.effects().covariates().patterns, 1);
    hazard_.effects().predictors(fit.point, fit.shifts);
  }
}

}  // namespace agetest
